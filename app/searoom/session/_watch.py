"""A watch: lines in, and at any moment the picture, its scenario and its alarms out. The caller keeps the clock."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from searoom.io import InputError
from searoom.model import FIRST_REPORTS_S, Scenario
from searoom.rules import aground_if_held
from searoom.sensors import STALE_AFTER_S, OwnShip, Particulars, Receiver, Recorder, SensorPicture, sensed_scenario
from searoom.session._alarms import Alarm, AlarmCause, Alarms, Limits
from searoom.session._held_room import HeldRoom
from searoom.session._picture import Picture
from searoom.session._risk import risks_in
from searoom.session._symbols import picture_of

_CHANGE_OF_SOURCE_SHOWN_S = 60.0
_HEARD_AGAIN_WITHIN_S = 200.0  # even a ship at anchor


@dataclass(frozen=True)
class Look:
    """With own position stale, `sensed.fault` says so and the picture has her where she last was."""

    sensed: SensorPicture
    picture: Picture | None  # None until own ship has been known
    alarms: tuple[Alarm, ...]  # own ship's, even while the officer looks from another bridge
    in_harbour: bool


class Watch:
    def __init__(self, particulars: Particulars, limits: Limits, name: str = "Watch") -> None:
        self.name = name
        self.alarms = Alarms(limits)
        self._terms: Callable[[Scenario], Scenario] = lambda scenario: scenario
        self._particulars = particulars
        self._recorder: Recorder | None = None
        self.begin_again()

    def begin_again(self) -> None:
        """Forget all that was heard, and keep what the officer has set."""
        self.receiver = Receiver(self._particulars.mmsi, self._particulars.ashore)
        self.alarms = Alarms(self.alarms.limits)
        self._began_s: float | None = None
        self._first_heard_s, self._woke_s = math.inf, -math.inf
        self._last: SensorPicture | None = None
        self._own: OwnShip | None = None
        self._had_heading = False
        self._held_room = HeldRoom()
        self._change_of_source: tuple[float, str] | None = None

    def hear(self, line: bytes, source: str, t_s: float) -> None:
        if self._recorder:
            self._recorder.line(t_s, source, line)
        self._first_heard_s = min(self._first_heard_s, t_s)
        self.receiver.hear(line, source, t_s)

    def wake(self, t_s: float) -> None:
        """Nothing was heard for a while, since the computer slept. That is no reason to think the ships gone."""
        self._first_heard_s = self._woke_s = t_s

    def set_terms(self, terms: Callable[[Scenario], Scenario]) -> None:
        """What the officer has set for every picture: the visibility, the domain, the route."""
        self._terms = terms

    def set_particulars(self, particulars: Particulars, t_s: float) -> None:
        self._particulars = particulars
        self.receiver.tracker.set_own(particulars.mmsi, particulars.ashore)
        if self.receiver.tracker.own.position is None:
            self._own, self._had_heading, self._began_s = None, False, None
        self.record_with(self._recorder, t_s)

    def record_with(self, recorder: Recorder | None, t_s: float) -> None:
        self._recorder = recorder
        if recorder:
            recorder.particulars(t_s, self._particulars)

    def look(self, t_s: float, source_faults: Mapping[str, str] | None = None) -> Look:
        tracker, just_woken = self.receiver.tracker, t_s - self._woke_s < _HEARD_AGAIN_WITHIN_S
        picture = self._last = tracker.picture(t_s, self._last)
        failed = (
            Alarm("sensor", name, "source", t_s, t_s, detail=cause) for name, cause in (source_faults or {}).items()
        )
        self.alarms.judge_sensors(t_s, [*self._sensor_faults(picture), *failed])
        self.alarms.judge_beacons(t_s, picture.targets)
        self._own = picture.own or self._own
        scenario, own_name = self._scenario(picture)
        if picture.own and scenario:
            ours = scenario if scenario.own.name == own_name else scenario.seen_from(own_name)
            self.alarms.judge_targets(t_s, picture.own, picture.targets, risks_in(ours))
            with suppress(InputError):  # a chart that cannot be read withdraws the advice, which says why
                self.alarms.judge_grounding(t_s, aground_if_held(ours, self.alarms.grounding_within_s))
        else:
            self.alarms.suspend()
        tracker.kept = self.alarms.watched_keys
        kept = picture.targets if just_woken else tuple(filter(self.alarms.keeps, picture.targets))
        if len(kept) < len(picture.targets):
            picture = replace(picture, targets=kept)
            scenario, own_name = self._scenario(picture)
        alarms = self.alarms.active
        return Look(
            picture,
            picture_of(scenario, picture, own_name, alarms) if scenario else None,
            alarms,
            self.alarms.in_harbour,
        )

    def _scenario(self, picture: SensorPicture) -> tuple[Scenario | None, str]:
        if self._own is None:
            return None, ""
        sensed = sensed_scenario(picture, self._own, self._particulars, self.name)
        if picture.t_s - self._first_heard_s < FIRST_REPORTS_S and not picture.blind_spots:
            sensed = replace(sensed, blind_spots=("not_heard_yet", *sensed.blind_spots))
        scenario = self._terms(replace(sensed, sea_room=self._held_room.room))
        return self._held_room.fitted(scenario, picture.t_s), sensed.own.name

    def _sensor_faults(self, picture: SensorPicture) -> Iterator[Alarm]:
        t_s, own, tracker = picture.t_s, picture.own, self.receiver.tracker

        def fault(cause: AlarmCause, detail: str = "", ahead_s: float = math.inf) -> Alarm:
            return Alarm("sensor", cause, cause, t_s, t_s, detail=detail, ahead_s=ahead_s)

        self._began_s = t_s if self._began_s is None else self._began_s
        if picture.fault and (self._own or t_s - self._began_s > STALE_AFTER_S):
            yield fault("position", picture.fault)
        if own:
            if self._own and own.sender != self._own.sender:
                self._change_of_source = t_s, own.sender
            if own.heading_deg is None and self._had_heading:
                yield fault("heading")
            self._had_heading |= own.heading_deg is not None
        if self._change_of_source and t_s - self._change_of_source[0] < _CHANGE_OF_SOURCE_SHOWN_S:
            yield fault("change_of_source", self._change_of_source[1])
        if datum_fault := tracker.datum_fault(t_s):
            yield fault("datum", datum_fault)
        if tracker.ais_heard_s is not None and "ais_silent" in picture.blind_spots:
            yield fault("ais", ahead_s=tracker.ais_heard_s - t_s)
        if self._recorder and (stopped := self._recorder.fault):
            yield fault("recording", str(stopped))
        if self._recorder and (warning := self._recorder.warning):
            yield fault("disk", warning)
