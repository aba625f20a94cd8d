"""A log's or a recording's lines, each with the time at which it was heard."""

import heapq
import json
import math
import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from searoom.io import (
    MAX_LINE_CHARS,
    MAX_LOG_BYTES,
    InputError,
    ReadProgress,
    marked_encoding,
    read_bytes,
    read_head,
    unwatched,
)
from searoom.model import Floats
from searoom.sensors._log_clock import line_times, watched
from searoom.sensors._particulars import Particulars
from searoom.sensors._recording import ADVICE, MARKER, OWN, VERSION, GivenAdvice
from searoom.sensors._sentence import Sentence, sentences_in
from searoom.sensors._table_columns import ais_header

_LATEST_S = 7e9  # about the year 2190
_MAX_SOURCES = 100
_HEAD_BYTES = 65_536
_SPELT_LINE_END = re.compile(rb"<0x0[AD]>", re.IGNORECASE)  # as a plotter's debug window writes them
_MARKUP = re.compile(rb'\s*(<[?!]|\{\s*("|$)|\[\s*([{"]|$))')


@dataclass(frozen=True, eq=False)
class LogFile:
    """`lines`, `sources` and `times_s` go together. Only a recording has advice and particulars."""

    path: Path
    lines: list[bytes]
    sources: list[str]
    times_s: Floats
    notes: list[str] = field(default_factory=list)
    advice: list[GivenAdvice] = field(default_factory=list)
    particulars: list[tuple[float, Particulars]] = field(default_factory=list)
    from_ashore: bool = False  # it is known to hold no instruments

    def entries(self) -> Iterator["Heard"]:
        """Its lines and own particulars, in order of time."""
        lines = map(Heard, self.times_s.tolist(), self.sources, self.lines)
        return heapq.merge(
            (Heard(t_s, OWN, each) for t_s, each in self.particulars), lines, key=lambda heard: heard.t_s
        )

    def line_at(self, number: int) -> tuple[bytes, str, float]:
        """With its source and its time, as a receiver hears it."""
        return self.lines[number], self.sources[number], float(self.times_s[number])

    def heard_by(self, t_s: float) -> int:
        """How many lines."""
        return int(np.searchsorted(self.times_s, t_s, "right"))

    def advice_at(self, t_s: float) -> GivenAdvice | None:
        """The advice that was on the screen."""
        given = bisect_right(self.advice, t_s, key=lambda advice: advice.t_s)
        return self.advice[given - 1] if given else None

    def particulars_at(self, t_s: float) -> Particulars:
        first = self.particulars[0][1] if self.particulars else Particulars()
        return next((given for since_s, given in reversed(self.particulars) if since_s <= t_s), first)


def looks_like_log(head: bytes) -> bool:
    """Whether a file's first few kilobytes are NMEA 0183, a recording or an AIS table."""
    lines = _lines(head)
    is_xml = bool(lines) and lines[0].startswith(b"<") and any(b"</" in line or b"/>" in line for line in lines)
    if not lines or is_xml or _MARKUP.match(lines[0]):  # XML or JSON may quote NMEA
        return False
    if ais_header(_text(head)):
        return True
    sentences = [found for line in lines for found in sentences_in(line) if isinstance(found, Sentence)]
    unchecked = sum(len(found.kind) == 3 and len(found.fields) > 1 for found in sentences)
    return is_recording(lines) or any(found.checked for found in sentences) or 2 * unchecked >= len(lines)


def read_log_file(path: Path, own_mmsi: int | None = None, progress: ReadProgress = unwatched) -> LogFile:
    """Of a table, only the ships near `own_mmsi` are kept."""
    notes: list[str] = []
    if header := ais_header(_text(read_head(path, _HEAD_BYTES))):
        from searoom.sensors._table import read_table

        lines, times_s, notes = read_table(path, header, own_mmsi, progress)
        return LogFile(path, lines, ["table"] * len(lines), times_s, notes, from_ashore=True)
    lines = _lines(read_bytes(path, MAX_LOG_BYTES))
    if not lines:
        raise InputError(path, None, "the file is empty")
    if is_recording(lines):
        return _read_recording(path, lines, progress)
    if max(map(len, lines)) > MAX_LINE_CHARS:
        lines = [line[-MAX_LINE_CHARS:] for line in lines]
    return LogFile(path, lines, ["log"] * len(lines), line_times(lines, notes, progress), notes)


def _text(head: bytes) -> str:
    return head.decode(marked_encoding(head) or "utf-8", errors="replace")


def _lines(data: bytes) -> list[bytes]:
    """NMEA is bytes, and noise among them must not stop the reading. Only an editor's Unicode is undone."""
    if encoding := marked_encoding(data):
        data = data.decode(encoding, errors="replace").encode("latin-1", errors="replace")
    if _SPELT_LINE_END.search(data, 0, _HEAD_BYTES):
        data = _SPELT_LINE_END.sub(b"", data)
    return [stripped for line in data.splitlines() if (stripped := line.strip(b" \t\0\x1a"))]


def is_recording(lines: list[bytes]) -> bool:
    return lines[0].lower().startswith(MARKER)


def check_version(source: str | Path, first_line: bytes) -> None:
    version = first_line[len(MARKER) :].strip()
    if not version.isdigit() or len(version) > 9:
        raise InputError(source, "line 1", "the recording's format version is not a number")
    if int(version) > VERSION:
        raise InputError(
            source, "line 1", f"format version {int(version)} is newer than this Searoom reads ({VERSION})"
        )


class Heard(NamedTuple):
    """A line of a recording or of a stream. One that is damaged has no time."""

    t_s: float
    source: str
    content: bytes | GivenAdvice | Particulars


class RecordingReader:
    def __init__(self) -> None:
        self._names: dict[bytes, str] = {}

    def read(self, entry: bytes) -> Heard:
        try:
            stamp, name, *rest = entry.split(b"\t", 2)
            t_s, source = float(stamp), self._names.get(name) or name.decode(errors="replace").strip()
            if not 0 <= t_s < _LATEST_S:
                raise ValueError("not a time")
            if source == ADVICE:
                return Heard(t_s, source, GivenAdvice.from_json(t_s, rest[0]))
            if source == OWN:
                return Heard(t_s, source, Particulars.from_dict(json.loads(rest[0])))
            if source.startswith("#"):
                return Heard(t_s, source, b"")
            source = (
                self._names.setdefault(name, source)
                if name in self._names or len(self._names) < _MAX_SOURCES
                else "log"
            )
            return Heard(t_s, source, rest[0][-MAX_LINE_CHARS:])
        except (ValueError, IndexError, OverflowError, RecursionError):
            return Heard(math.nan, "log", b"?")  # to be counted as damaged


def _read_recording(path: Path, lines: list[bytes], progress: ReadProgress) -> LogFile:
    check_version(path, lines[0])
    heard, sources, times_s, advice, particulars = [], [], [], [], []
    for t_s, source, content in map(RecordingReader().read, watched(lines[1:], progress)):
        if isinstance(content, GivenAdvice):
            advice.append(content)
        elif isinstance(content, Particulars):
            particulars.append((t_s, content))
        elif not source.startswith("#"):
            heard.append(content)
            sources.append(source)
            times_s.append(t_s)
    if np.isnan(times_s).all():
        raise InputError(path, None, "nothing was recorded in it")
    steady_s = np.nan_to_num(np.fmax.accumulate(times_s), nan=float(np.nanmin(times_s)))
    return LogFile(path, heard, sources, steady_s, [], advice, particulars)
