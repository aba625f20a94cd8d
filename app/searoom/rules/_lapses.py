"""A ship's lapses of conduct as findings, each with its source. A limit of ours is never cited as a Rule."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from searoom.model import KNOT, Records, Scene, Track, relative_bearing_deg
from searoom.rules._actions import actions_of
from searoom.rules._conduct import FAULT, Lapse, Tracks, judge, pardon_slight
from searoom.rules._diagram import SECTORS, diagram_turn_deg
from searoom.rules._finding import Authority, Finding
from searoom.rules._obligations import Obligation
from searoom.rules._threat import Threat

HOUSE_LIMIT, DIAGRAM = "House limit", "Diagram"


def lapses(
    scene: Scene, index: int, obligation: Obligation, tracks: Sequence[Track], reference: Track, leeway: float
) -> Iterator[Finding]:
    """`reference` is what she would have done anyway."""
    track, threats = tracks[index], obligation.threats
    records, theirs = threats_for_kernels(obligation, tracks)
    actions, faults = actions_of(track, reference, leeway), np.zeros(64, FAULT)
    pardon_slight(actions, min(scene.starts[index].speed_kn, obligation.limit_kn))
    for fault in faults[: judge(obligation.duties(scene, leeway), records, actions, track.knots, theirs, faults)]:
        lapse, threat, state = (
            Lapse(fault.lapse),
            threats[fault.threat] if fault.threat >= 0 else None,
            track.at(fault.t_s),
        )
        settings, title = scene.scenario.settings, _title(lapse, threat, scene.scenario.restricted)
        limits = (
            (0.0, obligation.limit_kn) if lapse == Lapse.TOO_FAST else (settings.min_turn_deg, settings.max_turn_deg)
        )
        if threat and threat.sector:
            bearing_deg = relative_bearing_deg(state, tracks[threat.index].at(fault.t_s))
            limits = diagram_turn_deg(SECTORS.index(threat.sector), bearing_deg, settings.diagram == "original")
        source: Authority = "house" if title == HOUSE_LIMIT else "diagram" if title == DIAGRAM else "rule"
        found = Finding(scene.name(index), "lapse", title, source, float(fault.t_s), *state[1:3], lapse=lapse)
        yield replace(found, other=threat and threat.name, value=float(fault.value), limits=limits, threat=threat)


def threats_for_kernels(obligation: Obligation, tracks: Sequence[Track]) -> tuple[Records, Tracks]:
    threats = obligation.threats
    counts = np.array([len(tracks[threat.index].knots) for threat in threats], np.int64)
    knots = np.zeros((len(threats), counts.max(initial=1)), KNOT)
    for row, threat in enumerate(threats):
        knots[row, : counts[row]] = tracks[threat.index].knots
    records = obligation.threat_records({threat.index: row for row, threat in enumerate(threats)})
    return records, Tracks(knots, counts, np.arange(len(threats), dtype=np.int64))


def _title(lapse: Lapse, threat: Threat | None, restricted: bool) -> str:
    if lapse == Lapse.TOO_FAST:
        return "Rule 19(b)" if restricted else "Rule 6"
    if threat is None or lapse == Lapse.ADDS_SPEED:
        return HOUSE_LIMIT
    if lapse == Lapse.NO_ACTION:
        return threat.rule
    if restricted:
        return "Rule 19(d)(i)" if lapse == Lapse.TO_PORT else DIAGRAM
    if lapse == Lapse.TO_PORT:
        return "Rule 17(c)" if not threat.owed else "Rule 14" if threat.rule == "Rule 14" else HOUSE_LIMIT
    if lapse == Lapse.CROSSES_AHEAD:
        return "Rule 15" if threat.rule == "Rule 15" else HOUSE_LIMIT
    return HOUSE_LIMIT if lapse == Lapse.LATE else "Rule 17(a)"
