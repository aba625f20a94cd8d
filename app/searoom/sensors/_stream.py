"""NMEA or a recording that is read as it comes, as from standard input."""

import codecs
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain

from searoom.io import InputError, marked_encoding
from searoom.sensors._log_clock import StreamClock
from searoom.sensors._log_file import Heard, RecordingReader, check_version, is_recording
from searoom.sensors._sentence import LineSplitter

_READ_BYTES = 65_536
_MOST_BEFORE_THE_CLOCK = 10_000


class Stream:
    """`is_recording` is known once the first line has come."""

    def __init__(self, name: str, read: Callable[[int], bytes]) -> None:
        self._name, self._lines = name, _lines(read)
        self._first = next(self._lines, None)
        if self._first is None:
            raise InputError(name, None, "nothing came")
        self.is_recording = is_recording([self._first])

    def entries(self) -> Iterator[Heard]:
        assert self._first
        if self.is_recording:
            check_version(self._name, self._first)
            yield from map(RecordingReader().read, self._lines)
            return
        clock, waiting = StreamClock(), deque[bytes](maxlen=_MOST_BEFORE_THE_CLOCK)
        for line in chain([self._first], self._lines):
            waiting.append(line)
            if (t_s := clock.hear(line)) is not None:
                yield from (Heard(t_s, "log", waiting.popleft()) for _ in range(len(waiting)))
        yield from (Heard(0.0, "log", line) for line in waiting)


def _lines(read: Callable[[int], bytes]) -> Iterator[bytes]:
    splitter, data = LineSplitter(), read(_READ_BYTES)
    encoding = marked_encoding(data)
    decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
    while data:
        lines = splitter.feed(decoder.decode(data).encode("latin-1", "replace") if decoder else data)
        yield from filter(None, (line.strip(b" \t\0\x1a") for line in lines))
        data = read(_READ_BYTES)
    yield from (line.strip() for line in splitter.finish())
