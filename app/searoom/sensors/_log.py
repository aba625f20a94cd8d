"""An NMEA 0183 log, a recording or an AIS table, heard as a live watch would hear it, and open at any time."""

import math
import re
import threading
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from searoom.io import InputError, ReadProgress, unwatched
from searoom.model import Scenario
from searoom.sensors._ais_packing import mmsi_mark
from searoom.sensors._log_clock import DAY_S
from searoom.sensors._log_file import LogFile, read_log_file
from searoom.sensors._own import OwnShip
from searoom.sensors._particulars import Particulars
from searoom.sensors._picture import SensorPicture, Target
from searoom.sensors._plot import Plot
from searoom.sensors._scenario import sensed_scenario
from searoom.sensors._stretch import STRETCH_LINES, LogStretch

_STRETCHES_KEPT = 4
_NAMES_IN_A_NOTE = 3
_LOST_MATTERS_WITHIN_NM = 2.0  # the coastal domain's reach
_LOST_MATTERS_WITHIN_S = 3600.0
_TIME_OF_DAY = re.compile(r"(?:(\d{4}-\d\d-\d\d)[T ])?([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?Z?", re.ASCII)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def clock_text(t_s: float) -> str:
    return f"{_EPOCH + timedelta(seconds=t_s % DAY_S):%H:%M:%S}"


class NoOwnShipError(InputError):
    """A log from ashore. `file` can still show the traffic."""

    def __init__(self, file: LogFile, cause: str) -> None:
        super().__init__(file.path, None, cause)
        self.file = file


def read_log(path: Path, own_mmsi: int | None = None, progress: ReadProgress = unwatched) -> "Log":
    """With `own_mmsi`, that ship is own ship, whether or not the log was made on board her."""
    return _hear(read_log_file(path, own_mmsi, progress), own_mmsi, progress)


def read_for_replay(path: Path, own_mmsi: int | None, usual: Particulars) -> tuple[LogFile, Particulars]:
    """A log, which need have no own ship, and her particulars: the recorded ones, or else the usual handling."""
    file = read_log_file(path, own_mmsi)
    particulars = file.particulars[-1][1] if file.particulars else replace(usual, name=None, mmsi=None, ashore=False)
    if own_mmsi and own_mmsi != particulars.mmsi:
        ashore = _hear(file, own_mmsi).ashore
        particulars = replace(Particulars() if ashore else particulars, mmsi=own_mmsi, ashore=ashore)
    return file, particulars


def _hear(file: LogFile, own_mmsi: int | None, progress: ReadProgress = unwatched) -> "Log":
    recorded = file.particulars[-1][1] if file.particulars else None
    if own_mmsi is None and recorded:
        return Log(file, recorded.mmsi, recorded.ashore, progress)
    log = Log(file, own_mmsi, file.from_ashore, progress)
    return Log(file, own_mmsi, True, progress) if log.made_elsewhere else log


class HeardLog:
    """A log's stretches, each heard when it is first wanted."""

    def __init__(self, file: LogFile, own_mmsi: int | None = None, ashore: bool = True) -> None:
        self.file, self.path, self.own_mmsi, self.ashore = file, file.path, own_mmsi, ashore
        self._stretches: dict[int, LogStretch] = {}
        self._lock = threading.RLock()

    def everything_at(self, t_s: float) -> SensorPicture:
        heard = self.file.heard_by(t_s)
        with self._lock:
            return self._stretch_at(t_s).receiver_after(heard).tracker.picture(t_s)

    def _stretch_at(self, t_s: float) -> LogStretch:
        return self._stretch(max(self.file.heard_by(t_s) - 1, 0) // STRETCH_LINES)

    def _stretch(self, number: int) -> LogStretch:
        with self._lock:
            stretch = self._stretches.pop(number, None) or LogStretch(self.file, number, self.own_mmsi, self.ashore)
            self._stretches = {**dict(list(self._stretches.items())[1 - _STRETCHES_KEPT :]), number: stretch}
            return stretch


class Log(HeardLog):
    """`start_s` and `end_s` are UTC seconds, and span the part of the log in which own ship is known."""

    def __init__(self, file: LogFile, own_mmsi: int | None, ashore: bool, progress: ReadProgress = unwatched) -> None:
        super().__init__(file, own_mmsi, ashore)
        numbers = range(math.ceil(len(file.lines) / STRETCH_LINES))
        first = self._first_with_own_ship(numbers, progress)
        if first is None:
            raise self._no_own_ship(self._stretch(0))
        last = self._first_with_own_ship(reversed(numbers), progress) or first
        self.start_s, self.end_s, self.counts = first.start_s, last.end_s, last.counts
        self.made_elsewhere = not ashore and first.tracker.misfits + last.tracker.misfits > 0
        self._notes = list(file.notes)
        if own_mmsi and not (first.tracker.heard_own_mmsi or last.tracker.heard_own_mmsi):
            self._notes.append(f"MMSI {own_mmsi} is not in the log: own ship is the one whose instruments it holds.")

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
            write = _date_and_clock if self.end_s - self.start_s >= DAY_S or found[1] else clock_text
            span = f"{write(self.start_s)} to {write(self.end_s)} UTC"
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
        notes, stretch = [*self._notes, *scenario.notes], self._stretch_at(picture.t_s)
        if damaged := stretch.counts.damaged:
            of = (
                f"log's {stretch.lines:,}"
                if stretch.lines == len(self.file.lines)
                else f"{stretch.lines:,} round this time"
            )
            notes.insert(len(self.file.notes), f"Damaged lines skipped: {damaged:,} of the {of}.")
        if lost := [target.name for target in picture.targets if target.lost]:
            more = f" and {len(lost) - _NAMES_IN_A_NOTE} more" if len(lost) > _NAMES_IN_A_NOTE else ""
            notes.append(f"Lost, and carried on by dead reckoning: {', '.join(lost[:_NAMES_IN_A_NOTE])}{more}.")
        if given := self.file.advice_at(picture.t_s):
            notes.append(f"Advice given at {clock_text(given.t_s)} ({given.status}): {given.headline}")
        return replace(scenario, notes=tuple(notes))

    def sensed_at(self, t_s: float) -> SensorPicture:
        """As nobody acknowledges anything here, a lost target stays while she would still come close."""
        picture = self.everything_at(t_s)
        kept = (
            t for t in picture.targets if not t.lost or t.lately_heard or (picture.own and _closing(picture.own, t))
        )
        return replace(picture, targets=tuple(kept))

    def _first_with_own_ship(self, numbers: Iterable[int], progress: ReadProgress) -> LogStretch | None:
        marks = [] if self.ashore else [rb"RMC,|GGA,|GLL,|GNS,|VDO,|,01F80"]
        marks += [re.escape(mmsi_mark(self.own_mmsi)), rb",01F8"] if self.own_mmsi else []
        may_place_her = re.compile(b"|".join(marks) or b"(?!)", re.IGNORECASE).search
        for number in numbers:
            progress(1.0)
            lines = self.file.lines[number * STRETCH_LINES : (number + 1) * STRETCH_LINES]
            if any(map(may_place_her, lines)) and (stretch := self._stretch(number)).start_s <= stretch.end_s:
                return stretch
        return None

    def _no_own_ship(self, stretch: LogStretch) -> InputError:
        if not stretch.counts.used:
            return InputError(self.path, None, f"holds no position, AIS or radar sentences ({stretch.counts})")
        if stretch.tracker.own.position:
            return InputError(self.path, None, "has own position, but never her course and speed")
        if self.own_mmsi:
            return InputError(self.path, None, f"has no position of MMSI {self.own_mmsi}")
        cause = "has no own position (RMC, GGA, GLL or VDO). For a log from ashore, name own ship with --own-mmsi"
        return NoOwnShipError(self.file, cause)


def _date_and_clock(t_s: float) -> str:
    return f"{_EPOCH + timedelta(seconds=t_s):%Y-%m-%dT%H:%M:%S}"


def _closing(own: OwnShip, target: Target) -> bool:
    from searoom.sensors._closest import closest_approach  # numba is slow to import, and a conversion seldom needs it

    _, cpa_nm, tcpa_s = closest_approach(Plot(0.0, own.lat, own.lon, own.course_deg, own.speed_kn), target.plot)
    return cpa_nm < _LOST_MATTERS_WITHIN_NM and 0 < tcpa_s < _LOST_MATTERS_WITHIN_S
