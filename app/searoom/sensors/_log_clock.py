"""When each line of a log was heard. Most lines do not say, and those that do may be wrong."""

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from searoom.io import ReadProgress, unwatched
from searoom.model import Floats
from searoom.sensors._decoder import Decoder
from searoom.sensors._reports import AisMark, AisPosition, Fix, Report
from searoom.sensors._sentence import Damaged, Sentence, sentences_in

DAY_S = 86_400.0

_TIME_FIELDS = {"RMC": 0, "GGA": 0, "GNS": 0, "GLL": 4, "ZDA": 0}
_TELLS_TIME = re.compile(rb"\$..(?:RMC|GGA|GNS|GLL|ZDA|(?:DIN|PGN),01F(?:010|805)),", re.IGNORECASE)
_TIME = re.compile(r"([01]\d|2[0-3])([0-5]\d)([0-5]\d(?:\.\d*)?|60)", re.ASCII)
# Unix time in seconds or milliseconds: in a tag block, before the sentence, or after it.
_UNIX_STAMP = re.compile(rb"(?:^|[\\,]c:|\*\w\w,(?:[^,]*,)*?)([1-3]\d{9})(\.\d+|\d{3})?(?!\d)")
_WRITTEN_STAMP = re.compile(rb"\W?(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?)")
_GATEHOUSE_STAMP = re.compile(rb"\$PGHP,1,(\d{4}),(\d\d?),(\d\d?),([01]?\d|2[0-3]),([0-5]?\d),([0-5]?\d),")
_PLACES_OWN_SHIP = re.compile(
    rb"RMC,|GGA,|GLL,|GNS,|VDO,|,01F80[15],|VDM,1,1,[^,]*,[^,]*,4", re.IGNORECASE
)  # or a base station
_STAMPED_AT_LEAST = 4  # one line in so many, for stamps to be the clock without question
_LINES_AT_A_TIME = 50_000
_STEP_S = 60.0  # a clock that moves more at once has jumped
_WITNESSES = 5
_SPREAD_OVER_S = 3.0


class _Tick(NamedTuple):
    line: int
    seconds: float  # since 1970 if dated, else since midnight
    dated: bool


def line_times(lines: Sequence[bytes], notes: list[str], progress: ReadProgress = unwatched) -> Floats:
    """UTC seconds, never decreasing, by the best clock that the log has. A few stamps among many lines are none."""
    ticks = stamped = list(_stamps(watched(lines, lambda share: progress(0.3 * share))))
    if 2 * len(stamped) <= len(lines):
        fixed = list(_satellite_times(watched(lines, lambda share: progress(0.3 + 0.6 * share))))
        ticks = stamped if len(stamped) > 4 * len(fixed) else fixed
        if not fixed and _STAMPED_AT_LEAST * len(stamped) < len(lines):
            remarks: list[str] = []
            told = _ais_times(watched(lines, lambda _: progress(0.9)), remarks)
            if not stamped or (told[0].dated and len(told) > len(stamped)):
                ticks = told
                notes += remarks
    at, times_s = _steady(ticks)
    times = np.asarray(times_s)[np.maximum(np.searchsorted(at, np.arange(len(lines)), "right") - 1, 0)]
    if ticks is not stamped or _STAMPED_AT_LEAST * len(stamped) < len(lines):  # else a stamp is its next lines' too
        _spread_over_gaps(times, np.asarray(at), np.asarray(times_s))
    return times


def watched(lines: Sequence[bytes], progress: ReadProgress) -> Iterator[bytes]:
    for first in range(0, len(lines), _LINES_AT_A_TIME):
        progress(first / len(lines))
        yield from lines[first : first + _LINES_AT_A_TIME]


def _stamps(lines: Iterable[bytes]) -> Iterator[_Tick]:
    for number, line in enumerate(lines):
        if line[-3:-2] == b"*" and line[:1] in b"$!" and not line.startswith(b"$PGHP"):
            continue
        if found := _UNIX_STAMP.search(line):
            yield _Tick(number, int(found[1]) + float(b"0." + (found[2] or b"").lstrip(b".")), True)
        elif found := _WRITTEN_STAMP.match(line):
            with suppress(ValueError):
                moment = datetime.fromisoformat(found[1].decode())
                yield _Tick(number, moment.replace(tzinfo=moment.tzinfo or UTC).timestamp(), True)
        elif (found := _GATEHOUSE_STAMP.search(line)) and (midnight_s := _date_s(*found.group(3, 2, 1))) is not None:
            yield _Tick(number, midnight_s + 3600 * int(found[4]) + 60 * int(found[5]) + int(found[6]), True)


def _satellite_times(lines: Iterable[bytes]) -> Iterator[_Tick]:
    with_checksums = False
    for number, line in enumerate(lines):
        if not _TELLS_TIME.search(line) or line.startswith(b"#"):
            continue
        for sentence in sentences_in(line):
            if not isinstance(sentence, Sentence):
                continue
            if sentence.kind in ("PCDIN", "PGN"):
                yield from _gateway_time(number, sentence)
            elif len(sentence.fields) > _TIME_FIELDS.get(sentence.kind, 99):
                with_checksums |= sentence.checked
                found = _TIME.fullmatch(sentence.fields[_TIME_FIELDS[sentence.kind]])
                if found and sentence.checked == with_checksums:
                    midnight_s = _midnight_s(sentence)
                    seconds = 3600 * int(found[1]) + 60 * int(found[2]) + float(found[3])
                    yield _Tick(number, seconds + (midnight_s or 0.0), midnight_s is not None)


def _gateway_time(number: int, sentence: Sentence) -> Iterator[_Tick]:
    from searoom.sensors._n2k import utc_in

    with suppress(Damaged):
        if (utc_s := utc_in(sentence)) is not None:
            yield _Tick(number, utc_s, True)


def _midnight_s(sentence: Sentence) -> float | None:
    fields = sentence.fields
    if sentence.kind == "RMC" and len(fields) > 8 and fields[1] == "A":
        return _date_s(fields[8][:2], fields[8][2:4], fields[8][4:])
    return _date_s(*fields[1:4]) if sentence.kind == "ZDA" and len(fields) > 3 else None


@lru_cache(maxsize=16)
def _date_s(day: str | bytes, month: str | bytes, year: str | bytes) -> float | None:
    try:
        full_year = int(year) if len(year) == 4 else 1980 + (int(year) - 80) % 100  # GPS began in 1980
        return datetime(full_year, int(month), int(day), tzinfo=UTC).timestamp() if 1980 <= full_year < 2200 else None
    except (ValueError, OverflowError):
        return None


def _ais_times(lines: Iterable[bytes], notes: list[str]) -> list[_Tick]:
    """For a log without a clock: base stations tell the time, and own position comes about once a second."""
    decoder, stations = Decoder(), []
    fixes: dict[object, list[int]] = {}
    for number, line in enumerate(lines):
        for report in decoder.decode(line) if _PLACES_OWN_SHIP.search(line) else ():
            if isinstance(report, AisMark) and report.utc_s is not None:
                stations.append(_Tick(number, report.utc_s, True))
            elif isinstance(report, Fix):
                fixes.setdefault((report.talker, report.speed_kn is None), []).append(number)
            elif isinstance(report, AisPosition) and report.from_own_unit:
                fixes.setdefault(report.mmsi, []).append(number)
    if len(stations) > _WITNESSES or (stations and not fixes):
        notes.append("The log has no clock of its own: its times are those of the AIS base stations in it.")
        return stations
    if not fixes:
        notes.append("The log tells no time: all of it is taken as one instant.")
        return [_Tick(0, 0.0, False)]
    notes.append("The log tells no time: own position is taken to come once a second, from 00:00:00.")
    commonest: list[int] = max(fixes.values(), key=len)
    return [_Tick(number, float(count), False) for count, number in enumerate(commonest)]


def _apart_s(earlier_s: float, later_s: float) -> float:
    """By the time of day, the shorter way round midnight."""
    return (later_s - earlier_s + DAY_S / 2) % DAY_S - DAY_S / 2


def _first_sound(ticks: list[_Tick], apart_s: Callable[[float, float], float]) -> int:
    """The first tick that one of the next two agrees with."""
    for k, tick in enumerate(ticks[:_WITNESSES]):
        if any(abs(apart_s(tick.seconds, later.seconds)) < 3600 for later in ticks[k + 1 : k + 3]):
            return k
    return 0


def _steady(ticks: list[_Tick]) -> tuple[list[int], list[float]]:
    """The lines that tell the time, and the time. A jump counts only if the ticks that follow bear it out. One
    backwards, as where logs were joined, leads into the next day."""
    ticks = ticks[_first_sound(ticks, _apart_s) :]
    dated = [tick for tick in ticks if tick.dated]
    anchor = dated[_first_sound(dated, operator.sub)] if dated else None
    at, times_s, now_s = [], [], ticks[0].seconds
    for k, tick in enumerate(ticks):
        step_s = _apart_s(now_s, tick.seconds)
        if abs(step_s) > _STEP_S:
            witnesses = [witness.seconds for witness in ticks[k + 1 : k + 1 + _WITNESSES]]
            doubted = any(abs(_apart_s(now_s, seen_s)) < abs(_apart_s(tick.seconds, seen_s)) for seen_s in witnesses)
            if doubted or not (witnesses or 0 < step_s < 3600):
                continue
            step_s %= DAY_S
            if anchor is None and tick.dated:
                step_s = max(step_s, tick.seconds - now_s)
        elif anchor is None and tick.dated and tick.seconds - now_s > DAY_S / 2 and _is_borne_out(ticks, k):
            step_s = tick.seconds - now_s  # the logger was off for a whole number of days
        now_s += max(step_s, 0.0)
        at.append(tick.line)
        times_s.append(now_s)
        if tick is anchor:  # all that went before knew only the time of day
            days_s = DAY_S * round((tick.seconds - now_s) / DAY_S)
            times_s, now_s, anchor = [t_s + days_s for t_s in times_s], now_s + days_s, None
    return at, times_s


def _is_borne_out(ticks: list[_Tick], k: int) -> bool:
    dated = [each for each in ticks[k + 1 : k + 4 * _WITNESSES] if each.dated]
    return len(dated) >= _WITNESSES and all(abs(each.seconds - ticks[k].seconds) < 3600 for each in dated)


def _spread_over_gaps(times: Floats, at: Floats, ticks_s: Floats) -> None:
    """Where lines went on coming between two ticks, they came evenly. Where next to none did, the logger was off."""
    lines, spans_s = np.diff(at), np.diff(ticks_s)
    if (moving := spans_s > 0).any():
        least_per_s = 0.1 * np.median(lines[moving] / spans_s[moving])
        for k in np.flatnonzero((spans_s > _SPREAD_OVER_S) & (lines > least_per_s * spans_s)):
            times[at[k] : at[k + 1]] = np.linspace(ticks_s[k], ticks_s[k + 1], lines[k], endpoint=False)


class StreamClock:
    """The time of lines that are still coming, so that none can wait for what follows it."""

    def __init__(self) -> None:
        self.t_s: float | None = None
        self._stamped = self._dated = self._ticking = False
        self._doubted_s: float | None = None
        self._decoder = Decoder()

    def hear(self, line: bytes) -> float | None:
        stamp = next(_stamps([line]), None)
        if tick := stamp or (None if self._stamped else next(_satellite_times([line]), None)):
            self._take(tick, stamp is not None)
        elif not self._ticking and any(map(_is_own_fix, self._decoder.decode(line))):
            self.t_s = 0.0 if self.t_s is None else self.t_s + 1  # as for a log that tells no time
        return self.t_s

    def _take(self, tick: _Tick, stamped: bool) -> None:
        if self.t_s is None or not self._ticking or (tick.dated and not self._dated):
            self.t_s, self._ticking, self._dated, self._stamped = tick.seconds, True, tick.dated, stamped
            return
        step_s = _apart_s(self.t_s, tick.seconds)
        borne_out = self._doubted_s is not None and 0 < _apart_s(self._doubted_s, tick.seconds) <= 3 * _STEP_S
        if abs(step_s) > _STEP_S and not borne_out:
            self._doubted_s = tick.seconds
        else:
            self.t_s += step_s % DAY_S if abs(step_s) > _STEP_S else max(step_s, 0.0)
            self._doubted_s = None


def _is_own_fix(report: Report) -> bool:
    return isinstance(report, Fix) or (isinstance(report, AisPosition) and report.from_own_unit)
