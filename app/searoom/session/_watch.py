"""A watch: lines in, and at any moment the picture, its scenario and its alarms out. The caller keeps the clock."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from searoom.model import Scenario
from searoom.sensors import STALE_AFTER_S, OwnShip, Particulars, Receiver, Recorder, SensorPicture, sensed_scenario
from searoom.session._alarms import Alarm, Alarms, Limits
from searoom.session._risk import risks_in

_AIS_SILENT_AFTER_S = 360.0  # two reports of a ship at rest
_CHANGE_OF_SOURCE_SHOWN_S = 60.0


@dataclass(frozen=True)
class Look:
    """With own position stale, `picture.fault` says so and `scenario` has her where she last was."""

    picture: SensorPicture
    scenario: Scenario | None  # None until own ship has been known
    own_name: str  # alarms are hers, even while the officer looks from another bridge
    alarms: tuple[Alarm, ...]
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
        self._last: SensorPicture | None = None
        self._own: OwnShip | None = None
        self._had_heading = False
        self._change_of_source: tuple[float, str] | None = None

    def hear(self, line: bytes, source: str, t_s: float) -> None:
        if self._recorder:
            self._recorder.line(t_s, source, line)
        self.receiver.hear(line, source, t_s)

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
        tracker = self.receiver.tracker
        picture = self._last = tracker.picture(t_s, self._last)
        self.alarms.judge_sensors(t_s, {**self._sensor_faults(picture), **(source_faults or {})})
        self._own = picture.own or self._own
        scenario, own_name = self._scenario(picture)
        if picture.own and scenario:
            ours = scenario if scenario.own.name == own_name else scenario.seen_from(own_name)
            self.alarms.judge_targets(t_s, picture.own, picture.targets, risks_in(ours))
        else:
            self.alarms.suspend()
        tracker.kept = self.alarms.watched_keys
        kept = tuple(filter(self.alarms.keeps, picture.targets))
        if len(kept) < len(picture.targets):
            picture = replace(picture, targets=kept)
            scenario, own_name = self._scenario(picture)
        return Look(picture, scenario, own_name, self.alarms.active, self.alarms.in_harbour)

    def _scenario(self, picture: SensorPicture) -> tuple[Scenario | None, str]:
        if self._own is None:
            return None, ""
        sensed = sensed_scenario(picture, self._own, self._particulars, self.name)
        return self._terms(sensed), sensed.own.name

    def _sensor_faults(self, picture: SensorPicture) -> dict[str, str]:
        t_s, own, tracker, faults = picture.t_s, picture.own, self.receiver.tracker, {}
        self._began_s = t_s if self._began_s is None else self._began_s
        if picture.fault and (self._own or t_s - self._began_s > STALE_AFTER_S):
            faults["position"] = picture.fault
        if own:
            if self._own and own.sender != self._own.sender:
                self._change_of_source = t_s, f"Own position now comes from {own.sender}, not {self._own.sender}"
            if own.heading_deg is None and self._had_heading:
                faults["heading"] = "Own heading is lost"
            self._had_heading |= own.heading_deg is not None
        if self._change_of_source and t_s - self._change_of_source[0] < _CHANGE_OF_SOURCE_SHOWN_S:
            faults["change of source"] = self._change_of_source[1]
        if datum_fault := tracker.datum_fault(t_s):
            faults["datum"] = datum_fault
        if tracker.ais_heard_s is not None and t_s - tracker.ais_heard_s > _AIS_SILENT_AFTER_S:
            faults["AIS"] = f"No AIS has been heard for {(t_s - tracker.ais_heard_s) / 60:.0f} min"
        if self._recorder and self._recorder.fault:
            faults["recording"] = f"The recording has stopped. {self._recorder.fault}"
        return faults
