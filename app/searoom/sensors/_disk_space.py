"""The room that is left for recordings. Nothing is deleted here: a recording may be evidence."""

import math
import shutil
from contextlib import suppress
from pathlib import Path

# Ours. Each is the less of so many bytes and a share of the disk, so that a small disk can still be used.
_WARN_BELOW_BYTES, _WARN_BELOW_SHARE = 2e9, 0.2
_STOP_BELOW_BYTES, _STOP_BELOW_SHARE = 5e8, 0.05
_CLEAR_BY = 1.2  # times each limit
_RETOLD_AFTER_SHARE = 0.05  # of the free space, so that the words do not change while they are read


class DiskSpace:
    def __init__(self, folder: Path) -> None:
        self.is_full = False
        self.summary = ""  # empty unless space is low
        self._folder, self._told_bytes = folder, math.inf

    def measure(self) -> None:
        """A disk that does not say is taken to be as it was."""
        with suppress(OSError):
            # The officer may make room by moving the whole folder away.
            nearest = next(path for path in (self._folder, *self._folder.absolute().parents) if path.exists())
            total_bytes, _, free_bytes = shutil.disk_usage(nearest)
            warn_bytes = min(_WARN_BELOW_BYTES, _WARN_BELOW_SHARE * total_bytes)
            stop_bytes = min(_STOP_BELOW_BYTES, _STOP_BELOW_SHARE * total_bytes)
            self.is_full = free_bytes < stop_bytes * (_CLEAR_BY if self.is_full else 1.0)
            if free_bytes >= warn_bytes * (_CLEAR_BY if self.summary else 1.0):
                self.summary, self._told_bytes = "", math.inf
            elif abs(free_bytes - self._told_bytes) > _RETOLD_AFTER_SHARE * free_bytes:
                self._told_bytes = free_bytes
                self.summary = (
                    f"{_size(free_bytes)} is free, and recordings take {_size(self._recorded_bytes())}. "
                    f"Move or delete old ones in {self._folder}"
                )

    def _recorded_bytes(self) -> int:
        total_bytes = 0
        for path in self._folder.glob("*.nmea"):
            with suppress(OSError):  # it has just been moved
                total_bytes += path.stat().st_size
        return total_bytes


def _size(size_bytes: float) -> str:
    return f"{size_bytes / 1e9:.1f} GB" if size_bytes >= 1e9 else f"{size_bytes / 1e6:.0f} MB"
