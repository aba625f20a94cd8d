"""Looking back on a passage: each of its encounters, debriefed as the run of an exercise is."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from searoom.chart import with_sea_room
from searoom.files import Opened, watch_terms
from searoom.io import InputError, ReadProgress, unwatched
from searoom.model import LIKELY_COLLISION, Scenario, Ship, TimedOrder, held_on
from searoom.rules import actions_of
from searoom.sensors import OwnShip, histories
from searoom.training._account import Account, account_until
from searoom.training._debrief import Debrief
from searoom.training._encounter import Encounter
from searoom.training._examiner import fault_of
from searoom.training._helm import LASTING_S
from searoom.training._meetings import Meeting, as_at, meetings_of, ranges_nm
from searoom.training._real_track import RealTrack, real_tracks
from searoom.training._run import Run
from searoom.training._score import Fault
from searoom.training._staging import exercise_from
from searoom.training._voyage import Voyage

Terms = Callable[[Scenario], Scenario]

_BYSTANDERS_NM, _MOST_BYSTANDERS = 3.0, 6
_BEYOND_S = 20 * 60.0  # the advice makes for where she would be so long after the encounter


@dataclass(frozen=True, eq=False)
class Reviewed:
    """One encounter. Its debrief's clock begins at `debrief.clock_s`."""

    mmsi: int | None
    debrief: Debrief

    @property
    def encounter(self) -> Encounter:
        return self.debrief.sailed.encounters[0]

    @property
    def closest_s(self) -> float:
        """In Unix time."""
        return (self.debrief.clock_s or 0.0) + self.encounter.passing.t_s


@dataclass(frozen=True, eq=False)
class Review:
    opened: Opened
    encounters: tuple[Reviewed, ...]  # in order of time


def review_of(opened: Opened, terms: Terms = lambda same: same, progress: ReadProgress = unwatched) -> Review:
    """`terms` are what the officer has set besides the options."""
    if opened.log is None:
        raise InputError(opened.path, None, "is not a log, a recording or an AIS table, so it has no passage to review")
    own_history, others = histories(opened.log, lambda share: progress(0.4 * share))
    tracks = [track for history in others for track in real_tracks(history)]
    options = watch_terms(replace(opened.options, route=None))
    cast, meetings = partial(_cast, opened, lambda sensed: terms(options(sensed))), list[Meeting]()
    for own in real_tracks(own_history):
        for number, hers in enumerate(tracks):
            progress(0.4 + 0.1 * number / len(tracks))
            meetings += meetings_of(own, hers, partial(cast, own))
    reviewed = []
    for number, meeting in enumerate(sorted(meetings, key=lambda each: each.closest_s)):
        progress(0.5 + 0.5 * number / len(meetings))
        players = [meeting.hers, *_bystanders(meeting, tracks)]
        debrief = _debrief(meeting, cast(meeting.own, meeting.closest_s, players), players)
        reviewed.append(Reviewed(meeting.hers.history.mmsi, debrief))
    return Review(opened, tuple(reviewed))


def exercise_of(reviewed: Reviewed) -> Scenario:
    """From the start of the encounter, with the other ships doing again what they did."""
    run, end_s = reviewed.debrief.sailed.run, reviewed.debrief.sailed.end_s
    scene, ships = run.voyage.scene, [run.scenario.own]
    for ship, track in zip(run.scenario.ships[1:], run.tracks[1:], strict=True):
        script = tuple(
            TimedOrder(round(each.t_s), round(scene.true_course(track.at(each.end_s))) % 360)
            if each.is_turn
            else TimedOrder(round(each.t_s), speed_kn=round(float(each.outcome), 1))
            for each in actions_of(track.until(end_s))
        )
        ships.append(replace(ship, behaviour="script" if script else None, script=script))
    began = datetime.fromtimestamp(reviewed.debrief.clock_s or 0.0, UTC)
    return exercise_from(replace(run.scenario, ships=tuple(ships)), f"{run.scenario.name}, {began:%Y-%m-%d %H:%M}")


def review_json(review: Review) -> dict[str, Any]:
    return {"encounters": list(map(_encounter_json, review.encounters))}


def _encounter_json(reviewed: Reviewed) -> dict[str, Any]:
    encounter, debrief, threat = reviewed.encounter, reviewed.debrief, reviewed.encounter.threat
    advised = debrief.advised.encounter_with(encounter.name, 0.0)

    def time(t_s: float) -> str:
        return f"{datetime.fromtimestamp((debrief.clock_s or 0.0) + t_s, UTC):%Y-%m-%dT%H:%M:%SZ}"

    def told(actions: Sequence[tuple[float, str]]) -> list[dict[str, str]]:
        return [{"time": time(t_s), "text": text} for t_s, text in actions]

    return {
        "mmsi": reviewed.mmsi,
        "name": encounter.name,
        "time": time(encounter.passing.t_s),
        "least_nm": round(encounter.passing.cpa_nm, 3),
        "still_closing": encounter.cut_short,
        "least_factor": round(encounter.passing.factor, 3),
        **{name: getattr(threat, name, None) for name in ("encounter", "duty", "rule", "sector")},
        "own_actions": told(encounter.actions),
        "her_actions": told(encounter.her_actions),
        "advised": told(advised.actions if advised else ()),
        "findings": [fault.to_dict() | {"time": time(fault.t_s)} for fault in debrief.faults],
    }


def _cast(opened: Opened, terms: Terms, own: RealTrack, t_s: float, others: Sequence[RealTrack]) -> Scenario:
    """The ships as the sensors knew them at a time, with their names as they were last heard."""
    assert opened.log
    sensed = opened.log.everything_at(t_s)
    scenario = terms(opened.log.sensed_scenario(sensed, sensed.own or OwnShip(0.0, 0.0, 0.0, 0.0, None, None, "")))
    known = {ship.name: ship for ship in scenario.ships}
    by_key = {target.key: known[target.name] for target in sensed.targets if target.name in known}
    ships, taken = [as_at(scenario.own, own, t_s)], {scenario.own.name}
    for track in others:
        name = track.history.name
        while name in taken:
            name += "′"
        taken.add(name)
        ship = by_key.get(track.history.key) or Ship("", 0, 0, 0, 0, cooperates=False, mmsi=track.history.mmsi)
        ships.append(as_at(replace(ship, name=name), track, t_s))
    return with_sea_room(replace(scenario, ships=tuple(ships), contacts=(), current=None, open_ended=False, notes=()))


def _bystanders(meeting: Meeting, tracks: Sequence[RealTrack]) -> list[RealTrack]:
    """The other ships for which the advice must have allowed."""
    near = {}
    for track in tracks:
        if track is not meeting.hers and track.t_s[0] <= meeting.from_s < track.t_s[-1]:
            t_s, off_nm = ranges_nm(meeting.own, track)
            near[track] = off_nm[(t_s >= meeting.from_s) & (t_s <= meeting.until_s)].min(initial=math.inf)
    return [track for track in sorted(near, key=near.__getitem__)[:_MOST_BYSTANDERS] if near[track] < _BYSTANDERS_NM]


def _debrief(meeting: Meeting, scenario: Scenario, others: Sequence[RealTrack]) -> Debrief:
    from_s, length_s, real = meeting.from_s, meeting.until_s - meeting.from_s, (meeting.own, *others)
    own, *targets = (as_at(ship, track, from_s) for ship, track in zip(scenario.ships, real, strict=True))
    ships = own, *(replace(ship, behaviour="script") for ship in targets)
    scenario = replace(scenario, ships=ships, horizon_min=(length_s + _BEYOND_S) / 60, decision_time_min=1.0)
    voyage = Voyage.of(replace(scenario, name=f"{own.name} and {targets[0].name}"))
    tracks = tuple(held_on(each.on(voyage.scene.plane, from_s, meeting.until_s), LASTING_S) for each in real)
    fixed = {(own.name, targets[0].name): meeting.threat} if meeting.threat.sighting else {}
    voyage = replace(voyage, unhindered=(voyage.unhindered[0], *tracks[1:]), fixed=fixed)
    sailed = _with_her_alone(
        account_until(Run.as_sailed(voyage.scene.scenario, voyage, tracks), length_s, always=targets[0].name), meeting
    )
    advised = account_until(Run.on(voyage, con="advice").sailed(length_s), length_s, always=targets[0].name)
    advised = _with_her_alone(advised, meeting)
    faults = [*(fault_of(each, sailed, advised) for each in sailed.findings), *_duty_failed(sailed)]
    return Debrief(sailed, advised, length_s, tuple(sorted(faults, key=lambda fault: fault.t_s)), from_s)


def _with_her_alone(account: Account, meeting: Meeting) -> Account:
    """The others have encounters of their own. Nor is it known why a real ship turns where no ship makes her."""
    hers = next(each for each in account.encounters if each.index == 1)
    findings = tuple(each for each in account.findings if each.other == hers.name)
    return replace(account, encounters=(replace(hers, threat=hers.threat or meeting.threat),), findings=findings)


def _duty_failed(sailed: Account) -> Iterator[Fault]:
    """She may have been no threat until own ship turned, and then no other finding names the duty."""
    (encounter,) = sailed.encounters
    threat, passing = encounter.threat, encounter.passing
    if (
        threat
        and threat.owed
        and passing.factor < LIKELY_COLLISION
        and all(each.source != "rule" for each in sailed.findings)
    ):
        text = f"It was for own ship to keep clear of {encounter.name}, and she did not."
        yield Fault(threat.rule, text, passing.t_s, encounter.name, False, 0, "rule", "early")
