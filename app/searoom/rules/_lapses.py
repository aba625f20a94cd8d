"""A ship's lapses of conduct as findings, each with its source. A limit of ours is never cited as a Rule."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from searoom.model import KNOT, Records, Scene, Track, relative_bearing_deg
from searoom.rules._actions import actions_of
from searoom.rules._conduct import FAULT, Lapse, Tracks, judge, least_turn_deg, pardon_slight
from searoom.rules._diagram import SECTORS, diagram_turn_deg
from searoom.rules._finding import Authority, Finding
from searoom.rules._obligations import Obligation
from searoom.rules._threat import Threat

HOUSE_LIMIT, DIAGRAM = "House limit", "Diagram"


def lapses(
    scene: Scene, index: int, obligation: Obligation, tracks: Sequence[Track], reference: Track, leeway: float
) -> Iterator[Finding]:
    """`reference` is what she would have done anyway."""
    track, threats, duties = tracks[index], obligation.threats, obligation.duties(scene, leeway)
    records, theirs = threats_for_kernels(obligation, tracks)
    actions, faults = actions_of(track, reference, leeway), np.zeros(64, FAULT)
    pardon_slight(actions, min(scene.starts[index].speed_kn, obligation.limit_kn))
    for fault in faults[: judge(duties, records, actions, track.knots, theirs, faults)]:
        lapse, state, value = Lapse(fault.lapse), track.at(fault.t_s), float(fault.value)
        threat = threats[fault.threat] if fault.threat >= 0 else None
        least_deg = least_turn_deg(duties) if abs(value) < least_turn_deg(duties) else duties.first_turn_deg
        limits = (0.0, obligation.limit_kn) if lapse == Lapse.TOO_FAST else (least_deg, duties.max_turn_deg)
        bearing_deg = relative_bearing_deg(state, tracks[threat.index].at(fault.t_s)) if threat else None
        if threat and threat.sector and bearing_deg is not None:
            limits = diagram_turn_deg(SECTORS.index(threat.sector), bearing_deg, duties.original_diagram)
        if lapse == Lapse.LATE:
            limits = duties.latest_nm if duties.restricted else duties.lead_s, math.inf
        elif lapse == Lapse.EARLY:
            limits = 0.0, duties.stand_on_lead_s
        title = _speed_rule(scene, index) if lapse == Lapse.TOO_FAST else _title(lapse, threat)
        source: Authority = "house" if title == HOUSE_LIMIT else "diagram" if title == DIAGRAM else "rule"
        found = Finding(scene.name(index), "lapse", title, source, float(fault.t_s), *state[1:3], lapse=lapse)
        found = replace(found, other=threat and threat.name, threat=threat, bearing_deg=bearing_deg)
        yield replace(found, value=value, limits=(float(limits[0]), float(limits[1])))


def threats_for_kernels(obligation: Obligation, tracks: Sequence[Track]) -> tuple[Records, Tracks]:
    threats = obligation.threats
    counts = np.array([len(tracks[threat.index].knots) for threat in threats], np.int64)
    knots = np.zeros((len(threats), counts.max(initial=1)), KNOT)
    for row, threat in enumerate(threats):
        knots[row, : counts[row]] = tracks[threat.index].knots
    records = obligation.threat_records({threat.index: row for row, threat in enumerate(threats)})
    return records, Tracks(knots, counts, np.arange(len(threats), dtype=np.int64))


def _speed_rule(scene: Scene, index: int) -> str:
    scenario = scene.scenario
    if not scenario.restricted:
        return "Rule 6"
    return "Rule 19(e)" if scenario.fog_signal_ahead and index == scene.own else "Rule 19(b)"


def _title(lapse: Lapse, threat: Threat | None) -> str:
    """The Rules give no minutes, miles or degrees: a lapse that rests on such a figure is not theirs."""
    if threat is None or lapse == Lapse.ADDS_SPEED:
        return HOUSE_LIMIT
    if lapse == Lapse.NO_ACTION:
        return HOUSE_LIMIT if threat.doubt else threat.rule
    if threat.sector:
        return {Lapse.TO_PORT: "Rule 19(d)(i)", Lapse.TOWARD: "Rule 19(d)(ii)"}.get(lapse, DIAGRAM)
    if lapse == Lapse.TO_PORT:
        return threat.port_rule or HOUSE_LIMIT
    if lapse == Lapse.CROSSES_AHEAD and threat.rule == "Rule 15":
        return threat.rule
    return "Rule 17(a)" if lapse == Lapse.NO_REASON and threat.duty == "stand on" else HOUSE_LIMIT
