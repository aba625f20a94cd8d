"""The final check, and the debrief's judge: all that is wrong with a set of tracks.

It shares nothing with the search but the rules themselves: it takes finished tracks, every ship however far off,
and the true shapes of the chart.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from searoom.chart import load_chart
from searoom.model import (
    LIKELY_COLLISION,
    Fleet,
    Record,
    Scene,
    Track,
    held_on,
    lie_together,
    relative_bearing_deg,
    under_way,
)
from searoom.rules._channel_layout import channel_departures
from searoom.rules._conduct import Lapse
from searoom.rules._dangers import charted_part, danger_finding
from searoom.rules._diagram import forward_of_beam
from searoom.rules._finding import Finding, FindingKind
from searoom.rules._lapses import HOUSE_LIMIT, lapses
from searoom.rules._obligations import Obligations
from searoom.rules._scheme import PARDONED_NM, Violation, miles_in
from searoom.rules._scheme_layout import scheme_layout


def review(
    scene: Scene, tracks: Sequence[Track], obligations: Obligations | None = None, leeway: float = 1.0
) -> list[Finding]:
    """Breaches and groundings, then departures from the rules, of own ship and of every ship that cooperates.

    All tracks begin at the scene's start. Each unit of `leeway` pardons half a degree, or two seconds.
    """
    obligations = obligations or Obligations.of(scene)
    judged = sorted({scene.own, *obligations.of_ship})
    charted = {index: charted_part(scene, index, tracks[index], obligations.references[index]) for index in judged}
    findings = list(breaches(scene, tracks, judged))
    findings += filter(None, (danger_finding(scene, k, charted[k]) for k in judged if under_way(scene, k)))
    for index, obligation in obligations.of_ship.items():
        made = lapses(scene, index, obligation, tracks, obligations.references[index], leeway)
        must_slow = close_quarters_ahead(scene, index, tracks[index], tracks) is not None
        findings += (each for each in made if not (must_slow and each.lapse == Lapse.COURSE_AND_SPEED))
        findings += routeing_departures(scene, index, charted[index])
        breached = {finding.other for finding in findings if finding.unsafe and finding.ship == scene.name(index)}
        for other, meeting in obligations.not_alone(index, tracks[index]).items():
            if scene.name(other) not in breached:
                findings.append(_meeting(scene, index, other, tracks[index], meeting, "not_clear_alone", HOUSE_LIMIT))
    return worst_first(scene, findings)


def worst_first(scene: Scene, findings: Iterable[Finding]) -> list[Finding]:
    own = scene.name(scene.own)
    return sorted(findings, key=lambda each: (not each.unsafe, own not in (each.ship, each.other), each.t_s))


def sailed_on(scene: Scene, track: Track) -> Track:
    """Own ship's track. On a watch she does not leave the sea where it ends."""
    return held_on(track, scene.horizon_s) if scene.scenario.open_ended else track


def breaches(scene: Scene, tracks: Sequence[Track], judged: Sequence[int]) -> Iterator[Finding]:
    tracks = [sailed_on(scene, track) if index == scene.own else track for index, track in enumerate(tracks)]
    fleet, done = Fleet(scene.hulls, tracks), set()
    for index in sorted(judged, key=lambda index: index != scene.own):
        done.add(index)
        meetings = fleet.approaches(scene.hulls[index], tracks[index])
        for other in np.flatnonzero(~(meetings["factor"] >= 1)).tolist():
            if other not in done and not lie_together(scene, index, other):
                yield _meeting(scene, index, other, tracks[index], meetings[other], "breach", "Domain")


def _meeting(
    scene: Scene, index: int, other: int, track: Track, meeting: Record, kind: FindingKind, title: str
) -> Finding:
    found = Finding(scene.name(index), kind, title, "house", *track.at(meeting.at_s)[:3], scene.name(other))
    return replace(found, value=float(meeting.factor), ahead_s=float(meeting.breach_s))


def close_quarters_ahead(scene: Scene, index: int, track: Track, tracks: Sequence[Track]) -> int | None:
    """Rule 19(e): in fog, a ship forward of her beam with which this track does not avoid close quarters."""
    if not scene.scenario.restricted:
        return None
    meetings, start = Fleet(scene.hulls, tracks).approaches(scene.hulls[index], track), scene.starts[index]
    close = np.flatnonzero((meetings["factor"] < LIKELY_COLLISION) & (meetings["at_s"] > 0)).tolist()
    ahead = (k for k in close if k != index and forward_of_beam(relative_bearing_deg(start, scene.starts[k])))
    return next(ahead, None)


def routeing_departures(scene: Scene, index: int, track: Track) -> list[Finding]:
    """From Rule 10, from Rule 9(a), and from the marks."""
    return [*scheme_departures(scene, index, track), *channel_departures(scene, index, track)]


def scheme_departures(scene: Scene, index: int, track: Track) -> Iterator[Finding]:
    """By miles sailed, since a penalty is divided by the length of its leg, and a long leg could hide one."""
    found = scheme_layout(load_chart(scene.scenario), scene.plane).judge(track)[0]
    departing = (
        found[[miles_in(found, fault) > PARDONED_NM[fault] for fault in found["fault"]]] if len(found) else found
    )
    for kind in map(Violation, dict.fromkeys(departing["kind"].tolist())):
        rows = departing[departing["kind"] == kind]
        place, length_nm = track.at(rows[rows["length_nm"].argmax()].t_s)[:3], float(rows["length_nm"].sum())
        yield Finding(scene.name(index), "scheme", _paragraph(kind), "rule", *place, value=length_nm, violation=kind)


def _paragraph(violation: Violation) -> str:
    if violation in (Violation.LANE_CROSSED, Violation.LANE_CROSS_TRANSITED):
        return "Rule 10(c)"
    if violation <= Violation.INSHORE_CROSSED:
        return "Rule 10(d)"
    return "Rule 10(e)" if violation <= Violation.ZONE_CROSSED else "Rule 10(b)"
