"""A stretch of a log, heard through once and then open at any line.

A long log is never heard whole. A picture depends only on the last minutes, and on each ship's last word before them.
"""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator

from searoom.sensors._decoder import Counts
from searoom.sensors._log_file import LogFile
from searoom.sensors._receiver import Receiver

STRETCH_LINES = 35_000
_LEAD_IN_S, _REMEMBERED_S = 4 * 60.0, 2 * 3600.0
_MOST_LEAD_IN_LINES = 50_000
_LINES_PER_SNAPSHOT = 500
_PARTS_WITHIN = 12  # lines, of the first part of a message
# Who speaks, of whom: the kind of AIS message and the MMSI, a radar's target, or a gateway's group and ship.
_SUBJECT = re.compile(
    rb"VD[MO],(\d),1,[^,]*,[^,]*,(.{7})|(?:TTM|TLL|TLB),[^,]*|DIN,01F(?:80[EF]|81[01]|B[01].),.{12}(.{10})"
)


class LogStretch:
    """`start_s` and `end_s` span the part of it in which own ship is known."""

    def __init__(self, file: LogFile, number: int, own_mmsi: int | None, ashore: bool) -> None:
        self._file, receiver = file, Receiver(own_mmsi, ashore)
        first, last = number * STRETCH_LINES, min((number + 1) * STRETCH_LINES, len(file.lines))
        for line in _leading_to(file, first):
            receiver.hear(*file.line_at(line))
        before = receiver.counts()
        self._snapshots = [(first, receiver.copy())]
        self.start_s, self.end_s = self._hear_through(receiver, first, last)
        self.tracker, self.lines, after = receiver.tracker, last - first, receiver.counts()
        self.counts = Counts(after.used - before.used, after.ignored - before.ignored, after.causes - before.causes)
        self._cursor = (last, receiver)

    def receiver_after(self, lines: int) -> Receiver:
        heard, receiver = self._snapshots[bisect_right(self._snapshots, lines, key=lambda kept: kept[0]) - 1]
        heard, receiver = self._cursor if heard <= self._cursor[0] <= lines else (heard, receiver.copy())
        for number in range(heard, lines):
            receiver.hear(*self._file.line_at(number))
        self._cursor = (lines, receiver)
        return receiver

    def _hear_through(self, receiver: Receiver, first: int, last: int) -> tuple[float, float]:
        file, own = self._file, receiver.tracker.own
        times_s = [*file.times_s[first : last + 1].tolist(), math.inf]
        start_s, end_s, snapshot_due = math.inf, -math.inf, first + _LINES_PER_SNAPSHOT
        for number, t_s, next_s in zip(range(first, last), times_s, times_s[1:], strict=False):
            receiver.hear(file.lines[number], file.sources[number], t_s)
            if next_s > t_s and own.is_known(t_s):
                start_s, end_s = min(start_s, t_s), t_s
            if number + 1 == snapshot_due:
                self._snapshots.append((number + 1, receiver.copy()))
                snapshot_due += max(_LINES_PER_SNAPSHOT, 4 * len(receiver.tracker.ais))
        return start_s, end_s


def _leading_to(file: LogFile, first: int) -> Iterator[int]:
    """The numbers of the lines that a receiver must have heard, to go on from `first`."""
    if first == 0:
        return
    t_s = float(file.times_s[first])
    whole_from = min(max(file.heard_by(t_s - _LEAD_IN_S), first - _MOST_LEAD_IN_LINES), first)
    last_words = {}
    for number in range(min(file.heard_by(t_s - _REMEMBERED_S), whole_from), whole_from):
        if found := _SUBJECT.search(file.lines[number]):
            last_words[found[2] or found[0][:10] + (found[3] or b"")] = number, found[1]
    for number, parts in sorted(last_words.values()):
        yield number
        if parts == b"2":
            following = range(number + 1, min(number + _PARTS_WITHIN, whole_from))
            yield from (each for each in following if b",2,2," in file.lines[each])
    yield from range(whole_from, first)
