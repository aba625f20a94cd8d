"""An NMEA 0183 log or a recording, heard once through as a live watch would hear it, and then open at any time."""

import math
import re
import threading
from bisect import bisect_right
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from searoom.io import InputError
from searoom.model import Scenario
from searoom.sensors._log_clock import DAY_S
from searoom.sensors._log_file import LogFile, looks_like_log, read_log_file
from searoom.sensors._own import OwnShip
from searoom.sensors._particulars import Particulars
from searoom.sensors._picture import SensorPicture, Target
from searoom.sensors._plot import Plot
from searoom.sensors._receiver import Receiver
from searoom.sensors._scenario import sensed_scenario

__all__ = ["Log", "clock_text", "looks_like_log", "read_for_replay", "read_log"]

_LINES_PER_SNAPSHOT = 500
_NAMES_IN_A_NOTE = 3
_LOST_MATTERS_WITHIN_NM = 2.0  # the coastal domain's reach
_LOST_MATTERS_WITHIN_S = 3600.0
_TIME_OF_DAY = re.compile(r"(?:(\d{4}-\d\d-\d\d)[T ])?([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?Z?", re.ASCII)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def clock_text(t_s: float) -> str:
    return f"{_EPOCH + timedelta(seconds=t_s % DAY_S):%H:%M:%S}"


def read_log(path: Path, own_mmsi: int | None = None) -> "Log":
    """With `own_mmsi`, that ship is own ship, whether or not the log was made on board her."""
    return _hear(read_log_file(path), own_mmsi)


def read_for_replay(path: Path, own_mmsi: int | None, usual: Particulars) -> tuple[LogFile, Particulars]:
    """A log, which need have no own ship, and her particulars: the recorded ones, or else the usual handling."""
    file = read_log_file(path)
    particulars = file.particulars[-1][1] if file.particulars else replace(usual, name=None, mmsi=None, ashore=False)
    if own_mmsi and own_mmsi != particulars.mmsi:
        ashore = _hear(file, own_mmsi).ashore
        particulars = replace(Particulars() if ashore else particulars, mmsi=own_mmsi, ashore=ashore)
    return file, particulars


def _hear(file: LogFile, own_mmsi: int | None) -> "Log":
    recorded = file.particulars[-1][1] if file.particulars else None
    if own_mmsi is None and recorded:
        return Log(file, recorded.mmsi, recorded.ashore)
    log = Log(file, own_mmsi, ashore=False)
    return Log(file, own_mmsi, ashore=True) if log.made_elsewhere else log


class Log:
    """`start_s` and `end_s` are UTC seconds, and span the part of the log in which own ship is known."""

    def __init__(self, file: LogFile, own_mmsi: int | None, ashore: bool) -> None:
        self.file, self.path, self.own_mmsi, self.ashore = file, file.path, own_mmsi, ashore
        receiver = Receiver(own_mmsi, ashore)
        self._snapshots = [(0, receiver.copy())]
        self.start_s, self.end_s = self._hear_through(receiver)
        self.counts = receiver.counts()
        self.made_elsewhere = receiver.tracker.misfits > 0
        self._cursor = (len(file.lines), receiver)
        self._lock = threading.Lock()
        self._notes = list(file.notes)
        if self.counts.damaged:
            self._notes.append(f"Damaged lines skipped: {self.counts.damaged:,} of the log's {len(file.lines):,}.")
        if own_mmsi and not receiver.tracker.heard_own_mmsi:
            self._notes.append(f"MMSI {own_mmsi} is not in the log: own ship is the one whose instruments it holds.")
        if self.start_s > self.end_s:
            raise InputError(self.path, None, self._why_no_own_ship(receiver))

    def time_of(self, text: str) -> float:
        """The first moment of the log at which the UTC clock shows HH:MM:SS. A date may go before, as 2025-06-30T."""
        found = _TIME_OF_DAY.fullmatch(text.strip())
        if not found:
            raise InputError(self.path, None, f'"{text[:40]}" is not a time: write it as HH:MM:SS, in UTC')
        of_day_s = 3600 * int(found[2]) + 60 * int(found[3]) + float(found[4] or 0)
        first_s = math.floor(self.start_s)
        t_s = first_s + (of_day_s - first_s) % DAY_S
        if found[1]:
            try:
                t_s = datetime.fromisoformat(found[1]).replace(tzinfo=UTC).timestamp() + of_day_s
            except ValueError:
                raise InputError(self.path, None, f"there is no such date as {found[1]}") from None
        if not first_s <= t_s <= self.end_s:
            span = f"{clock_text(self.start_s)} to {clock_text(self.end_s)} UTC"
            raise InputError(self.path, text, f"is outside the log, which has own ship from {span}")
        return max(t_s, self.start_s)

    def picture_at(self, t_s: float) -> Scenario:
        """Raises InputError in a gap where own position is stale."""
        picture = self.sensed_at(t_s)
        if picture.own is None:
            raise InputError(self.path, clock_text(t_s), f"{picture.fault}. Choose another time.")
        return self.sensed_scenario(picture, picture.own)

    def sensed_scenario(self, picture: SensorPicture, own: OwnShip) -> Scenario:
        particulars = self.file.particulars_at(picture.t_s)
        if self.own_mmsi != particulars.mmsi and self.ashore:
            particulars = Particulars()  # they are another ship's
        scenario = sensed_scenario(picture, own, particulars, f"{self.path.name} at {clock_text(picture.t_s)} UTC")
        notes = [*self._notes, *scenario.notes]
        if lost := [target.name for target in picture.targets if target.lost]:
            more = f" and {len(lost) - _NAMES_IN_A_NOTE} more" if len(lost) > _NAMES_IN_A_NOTE else ""
            notes.append(f"Lost, and carried on by dead reckoning: {', '.join(lost[:_NAMES_IN_A_NOTE])}{more}.")
        if given := self.file.advice_at(picture.t_s):
            notes.append(f"Advice given at {clock_text(given.t_s)} ({given.status}): {given.headline}")
        return replace(scenario, notes=tuple(notes))

    def sensed_at(self, t_s: float) -> SensorPicture:
        """As nobody acknowledges anything here, a lost target stays while she would still come close."""
        with self._lock:
            picture = self._receiver_after(self.file.heard_by(t_s)).tracker.picture(t_s)
        kept = (
            t for t in picture.targets if not t.lost or t.lately_heard or (picture.own and _closing(picture.own, t))
        )
        return replace(picture, targets=tuple(kept))

    def _hear_through(self, receiver: Receiver) -> tuple[float, float]:
        file, own = self.file, receiver.tracker.own
        times_s = [*file.times_s.tolist(), math.inf]
        start_s, end_s, snapshot_due = math.inf, -math.inf, _LINES_PER_SNAPSHOT
        for heard, (line, source, t_s) in enumerate(zip(file.lines, file.sources, times_s, strict=False), start=1):
            receiver.hear(line, source, t_s)
            if times_s[heard] > t_s and own.is_known(t_s):
                start_s, end_s = min(start_s, t_s), t_s
            if heard == snapshot_due:
                self._snapshots.append((heard, receiver.copy()))
                snapshot_due += max(_LINES_PER_SNAPSHOT, 4 * len(receiver.tracker.ais))
        return start_s, end_s

    def _receiver_after(self, lines: int) -> Receiver:
        heard, receiver = self._snapshots[bisect_right(self._snapshots, lines, key=lambda kept: kept[0]) - 1]
        heard, receiver = self._cursor if heard <= self._cursor[0] <= lines else (heard, receiver.copy())
        for number in range(heard, lines):
            receiver.hear(self.file.lines[number], self.file.sources[number], float(self.file.times_s[number]))
        self._cursor = (lines, receiver)
        return receiver

    def _why_no_own_ship(self, receiver: Receiver) -> str:
        if not self.counts.used:
            return f"holds no position, AIS or radar sentences ({self.counts})"
        if receiver.tracker.own.position:
            return "has own position, but never her course and speed"
        if self.own_mmsi:
            return f"has no position of MMSI {self.own_mmsi}"
        return "has no own position (RMC, GGA, GLL or VDO). For a log from ashore, name own ship with --own-mmsi"


def _closing(own: OwnShip, target: Target) -> bool:
    from searoom.sensors._closest import closest_approach  # numba is slow to import, and a conversion seldom needs it

    _, cpa_nm, tcpa_s = closest_approach(Plot(0.0, own.lat, own.lon, own.course_deg, own.speed_kn), target.plot)
    return cpa_nm < _LOST_MATTERS_WITHIN_NM and 0 < tcpa_s < _LOST_MATTERS_WITHIN_S
