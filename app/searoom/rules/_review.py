"""The final check, and the debrief's judge: all that is wrong with a set of tracks, in words.

It shares nothing with the search but the rules themselves: it takes finished tracks, every ship however far off,
and the true shapes of the chart.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from searoom.chart import load_chart
from searoom.model import (
    KNOT,
    Fleet,
    Record,
    Scene,
    Track,
    factor_text,
    lie_together,
    minutes_text,
    relative_bearing_deg,
    side_of,
    under_way,
)
from searoom.rules._actions import actions_of
from searoom.rules._conduct import FAULT, Lapse, Tracks, judge
from searoom.rules._dangers import danger_finding
from searoom.rules._diagram import SECTORS, diagram_turn_deg
from searoom.rules._finding import Finding
from searoom.rules._in_sight import AHEAD_NM
from searoom.rules._obligations import Obligation, Obligations
from searoom.rules._scheme import PARDONED_NM, Violation, miles_in
from searoom.rules._scheme_layout import scheme_layout
from searoom.rules._threat import Threat

VIOLATION_WORDS = {
    Violation.INSHORE_ENTERED: ("10(d)", "enters an inshore traffic zone"),
    Violation.INSHORE_TRANSITED: ("10(d)", "transits an inshore traffic zone"),
    Violation.INSHORE_EXITED: ("10(d)", "leaves an inshore traffic zone"),
    Violation.INSHORE_CROSSED: ("10(d)", "crosses an inshore traffic zone"),
    Violation.ZONE_ENTERED: ("10(e)", "enters a separation zone"),
    Violation.ZONE_TRANSITED: ("10(e)", "transits a separation zone"),
    Violation.ZONE_EXITED: ("10(e)", "leaves a separation zone"),
    Violation.ZONE_CROSSED: ("10(e)", "crosses a separation zone or line other than square"),
    Violation.LANE_ENTERED: ("10(b)", "enters a lane on a wrong heading"),
    Violation.LANE_TRANSITED: ("10(b)", "transits a lane on a wrong heading"),
    Violation.LANE_EXITED: ("10(b)", "leaves a lane on a wrong heading"),
    Violation.LANE_CROSSED: ("10(c)", "crosses a lane other than square"),
    Violation.LANE_CROSS_TRANSITED: ("10(c)", "cuts through a lane at a slant"),
    Violation.LANE_WRONG_DIRECTION: ("10(b)", "goes against the flow of a lane"),
}


def review(
    scene: Scene, tracks: Sequence[Track], obligations: Obligations | None = None, leeway: float = 1.0
) -> list[Finding]:
    """Breaches and groundings, then departures from the rules, of own ship and of every ship that cooperates.

    All tracks begin at the scene's start. Each unit of `leeway` pardons half a degree, or two seconds.
    """
    obligations = obligations or Obligations.of(scene)
    judged = sorted({scene.own, *obligations.of_ship})
    findings = list(_breaches(scene, tracks, judged))
    findings += filter(None, (danger_finding(scene, k, tracks[k]) for k in judged if under_way(scene, k)))
    for index, obligation in obligations.of_ship.items():
        findings += _lapses(obligations, index, obligation, tracks, leeway)
        findings += scheme_departures(scene, index, tracks[index])
        breached = {finding.other for finding in findings if finding.unsafe and finding.ship == scene.name(index)}
        for other, meeting in obligations.not_alone(index, tracks[index]).items():
            if scene.name(other) not in breached:
                text = f"is not clear of {scene.name(other)} if she holds on (factor {factor_text(meeting.factor)})"
                findings.append(_at(scene, index, tracks[index], meeting.at_s, "Rule 19(d)", text, scene.name(other)))
    own = scene.name(scene.own)
    return sorted(findings, key=lambda each: (not each.unsafe, own not in (each.ship, each.other), each.t_s))


def _at(
    scene: Scene, index: int, track: Track, t_s: float, rule: str, text: str, other: str | None, unsafe: bool = False
) -> Finding:
    state, name = track.at(t_s), scene.name(index)
    return Finding(name, rule, f"{name} {text}.", float(t_s), state.x_nm, state.y_nm, unsafe, other)


def _breaches(scene: Scene, tracks: Sequence[Track], judged: list[int]) -> Iterator[Finding]:
    fleet, done = Fleet(scene.hulls, tracks), set()
    for index in sorted(judged, key=lambda index: index != scene.own):
        done.add(index)
        meetings = fleet.approaches(scene.hulls[index], tracks[index])
        for other in np.flatnonzero(~(meetings["factor"] >= 1)).tolist():
            if other not in done and not lie_together(scene, index, other):
                meeting, name = meetings[other], scene.name(other)
                when = f"in {minutes_text(meeting.breach_s)}" if meeting.breach_s > 0 else "already"
                text = f"and {name}: domain breached {when}, factor {factor_text(meeting.factor)}"
                yield _at(scene, index, tracks[index], meeting.at_s, "Domain", text, name, unsafe=True)


def scheme_departures(scene: Scene, index: int, track: Track) -> Iterator[Finding]:
    """By miles sailed, since a penalty is divided by the length of its leg, and a long leg could hide one."""
    found = scheme_layout(load_chart(scene.scenario), scene.plane).judge(track)[0]
    departing = (
        found[[miles_in(found, fault) > PARDONED_NM[fault] for fault in found["fault"]]] if len(found) else found
    )
    for kind in dict.fromkeys(departing["kind"].tolist()):
        rows, (rule, text) = departing[departing["kind"] == kind], VIOLATION_WORDS[kind]
        t_s, length_nm = rows[rows["length_nm"].argmax()].t_s, max(rows["length_nm"].sum(), 0.1)
        yield _at(scene, index, track, t_s, f"Rule {rule}", f"{text}, for {length_nm:.1f} nm", None)


def _lapses(
    obligations: Obligations, index: int, obligation: Obligation, tracks: Sequence[Track], leeway: float
) -> Iterator[Finding]:
    scene, track, threats = obligations.scene, tracks[index], obligation.threats
    counts = np.array([len(tracks[threat.index].knots) for threat in threats], np.int64)
    theirs = Tracks(
        np.zeros((len(threats), counts.max(initial=1)), KNOT), counts, np.arange(len(threats), dtype=np.int64)
    )
    for row, threat in enumerate(threats):
        theirs.knots[row, : counts[row]] = tracks[threat.index].knots
    records = obligation.threat_records({threat.index: row for row, threat in enumerate(threats)})
    actions, faults = actions_of(track, obligations.references[index], leeway), np.zeros(64, FAULT)
    for fault in faults[: judge(obligation.duties(scene, leeway), records, actions, track.knots, theirs, faults)]:
        if fault.threat < 0:
            yield _at(scene, index, track, fault.t_s, *_in_words(scene, fault), None)
        else:
            threat = threats[fault.threat]
            bearing_deg = relative_bearing_deg(track.at(fault.t_s), tracks[threat.index].at(fault.t_s))
            yield _at(scene, index, track, fault.t_s, *_in_words_for(scene, fault, threat, bearing_deg), threat.name)


def _in_words(scene: Scene, fault: Record) -> tuple[str, str]:
    """The rule, and what she did, for a lapse that concerns no one ship."""
    settings, turn = scene.scenario.settings, f"{abs(fault.value):.0f}° to {side_of(fault.value)}"
    return {
        Lapse.NO_REASON: ("Rule 8", "manoeuvres with no threat of her own"),
        Lapse.SHORT_HOLD: ("Rule 8(b)", f"holds her first new course for only {minutes_text(fault.value)}"),
        Lapse.SLIGHT_TURN: ("Rule 8(b)", f"alters only {turn}, too little to be readily apparent"),
        Lapse.LARGE_TURN: ("Rule 8", f"alters {turn}, more than the limit of {settings.max_turn_deg:g}°"),
    }[fault.lapse]


def _in_words_for(scene: Scene, fault: Record, threat: Threat, bearing_deg: float) -> tuple[str, str]:
    name, turn = threat.name, f"{abs(fault.value):.0f}° to {side_of(fault.value)}"
    shared = {
        Lapse.NO_ACTION: (threat.rule, f"must keep clear of {name} and does not act"),
        Lapse.ADDS_SPEED: ("Rule 8(e)", f"adds speed with {name} forward of the beam"),
    }
    if threat.sector:
        original = scene.scenario.settings.diagram == "original"
        least_deg, most_deg = diagram_turn_deg(SECTORS.index(threat.sector), bearing_deg, original)
        small_deg, large_deg = sorted([abs(least_deg), abs(most_deg)])
        asked = f"{small_deg:.0f}° to {large_deg:.0f}° to {side_of(least_deg + most_deg)}"
        her = f"{name} in sector {threat.sector}"
        return (shared | {
            Lapse.NO_REASON: ("Rule 19(d)", f"manoeuvres though {her} is the one to act"),
            Lapse.LATE: ("Rule 19(d)", f"waits until {name} is {fault.value:.1f} nm off"),
            Lapse.OFF_DIAGRAM: ("Rule 19(d)", f"alters {turn} for {her}, where the diagram asks for {asked}"),
            Lapse.TO_PORT: ("Rule 19(d)(i)", f"turns to port with {name} forward of the beam"),
            Lapse.COURSE_AND_SPEED: ("Rule 19(d)", f"changes both course and speed for {her}"),
        })[fault.lapse]  # fmt: skip
    before = f"{minutes_text(max(fault.value, 0))} before the breach"
    aside = " (the rule allows either side, but Searoom asks for starboard)" if threat.rule == "Rule 13" else ""
    return (shared | {
        Lapse.NO_REASON: ("Rule 17(a)", f"manoeuvres though she is the stand-on ship to {name}"),
        Lapse.LATE: ("Rule 16", f"gives way to {name} only {before}"),
        Lapse.EARLY: ("Rule 17(a)", f"stops standing on for {name} {before}"),
        Lapse.TO_PORT: (threat.rule if threat.owed else "Rule 17(c)", f"turns to port first for {name}{aside}"),
        Lapse.CROSSES_AHEAD: ("Rule 15", f"crosses {AHEAD_NM - fault.value:.1f} nm ahead of {name}"),
    })[fault.lapse]  # fmt: skip
