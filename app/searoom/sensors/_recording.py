"""A watch on disk: every line as it was heard, with its time and source, and the advice that was given.

    # searoom-recording 1
    1767225600.250<tab>tcp://bridge:10110<tab>$GPRMC,...
    1767225601.000<tab>#advice<tab>{"status": "safe", "headline": "...", "lines": [...]}
    1767225601.000<tab>#own<tab>{"length_m": 120, ...}

Each line stands alone, so a file that was cut off anywhere reads up to there.
"""

import itertools
import json
import os
import queue
import threading
import time
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO, NamedTuple

from platformdirs import user_data_path

from searoom.io import InputError
from searoom.sensors._disk_space import DiskSpace
from searoom.sensors._particulars import Particulars

MARKER = b"# searoom-recording"
VERSION = 1
ADVICE, OWN, LOOK = "#advice", "#own", "#look"

_SYNC_EVERY_S = 0.4
_PART_BYTES = 128 * 2**20  # so that each part opens in reasonable time


class GivenAdvice(NamedTuple):
    t_s: float
    status: str
    headline: str
    lines: tuple[str, ...]

    @classmethod
    def from_json(cls, t_s: float, text: bytes) -> "GivenAdvice":
        """Raises ValueError where the line is damaged."""
        match json.loads(text):
            case {"status": str(status), "headline": str(headline), "lines": list(lines)}:
                return cls(t_s, status, headline, tuple(map(str, lines)))
        raise ValueError("not advice")


class Recorder:
    """Writes from a thread of its own, so that a slow disk never holds up the watch. It overwrites nothing: where
    `path` exists, and when a file has grown large, it goes on in "name-2", "name-3" and so on. It pauses before
    the disk is full, and goes on in a new part when there is room again."""

    def __init__(self, path: Path, part_bytes: int = _PART_BYTES) -> None:
        self.fault: InputError | None = None  # while it is set, nothing is written
        self._disk = DiskSpace(path.parent)
        self._first_path, self._part_bytes = path, part_bytes
        self._waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._own = b""
        self._closing = threading.Event()
        try:
            self.path, self._file = self._begin_part()
        except OSError as error:
            raise _fault(path, error) from None
        self._thread = threading.Thread(target=self._run, name="recorder", daemon=True)
        self._thread.start()

    @property
    def warning(self) -> str:
        """Empty while the disk has room enough."""
        return f"The disk is nearly full: {summary}" if (summary := self._disk.summary) else ""

    def line(self, t_s: float, source: str, line: bytes) -> None:
        self._put(t_s, " ".join(source.lstrip("#").split()), line)

    def advice(self, advice: GivenAdvice) -> None:
        words = {"status": advice.status, "headline": advice.headline, "lines": advice.lines}
        self._put(advice.t_s, ADVICE, json.dumps(words).encode())

    def particulars(self, t_s: float, particulars: Particulars) -> None:
        self._own = self._put(t_s, OWN, json.dumps(asdict(particulars)).encode())

    def close(self) -> None:
        self._closing.set()
        self._thread.join()

    def _put(self, t_s: float, source: str, content: bytes) -> bytes:
        entry = b"%.3f\t%s\t%s\n" % (t_s, source.encode(errors="replace"), content)
        if self.fault is None:
            self._waiting.put(entry)
        return entry

    def _begin_part(self) -> tuple[Path, BinaryIO]:
        first = self._first_path
        numbered = (first.with_stem(f"{first.stem}-{number}") for number in itertools.count(2))
        path = next(path for path in itertools.chain([first], numbered) if not path.exists())
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("xb")
        file.write(b"%s %d\n%s" % (MARKER, VERSION, self._own))
        return path, file

    def _run(self) -> None:
        try:
            while self._write_part() and self._wait_for_room():
                self.path, self._file = self._begin_part()
                self.fault = None
        except OSError as error:
            self.fault = _fault(self.path, error)

    def _write_part(self) -> bool:
        """Whether another part must follow."""
        try:
            with self._file as file:
                while file.tell() < self._part_bytes and not self._disk.is_full:
                    began, closing = time.monotonic(), self._closing.is_set()
                    file.write(b"".join([self._waiting.get() for _ in range(self._waiting.qsize())]))
                    file.flush()
                    os.fsync(file.fileno())
                    if closing:
                        return False
                    self._disk.measure()
                    self._closing.wait(_SYNC_EVERY_S - (time.monotonic() - began))
        except OSError:
            self._disk.measure()  # another program may have filled it all at once
            if not self._disk.is_full:
                raise
        return True

    def _wait_for_room(self) -> bool:
        """False if it is closed first."""
        while self._disk.is_full:
            self.fault = InputError(None, None, "It goes on when the disk has room")
            if self._closing.wait(_SYNC_EVERY_S):
                return False
            self._disk.measure()
        return True


def _fault(path: Path, error: OSError) -> InputError:
    return InputError(path, None, f"cannot be recorded to ({error.strerror or error})")


def recordings_folder() -> Path:
    return user_data_path("searoom", appauthor=False) / "recordings"


def new_recorder() -> Recorder:
    return Recorder(recordings_folder() / f"watch-{datetime.now(UTC):%Y%m%d-%H%M%S}.nmea")
