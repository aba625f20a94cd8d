"""Files that a window keeps up to date, and that the next start finds if that window did not end well."""

import json
import secrets
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_state_path
from PySide6.QtCore import QLockFile

from searoom.io import write_atomically


def state_folder(kind: str) -> Path:
    return user_state_path("searoom", appauthor=False) / kind


class KeptFile:
    """Each window locks its own, so one whose lock can be taken was left by a window that is gone."""

    def __init__(self, kind: str) -> None:
        self.path = state_folder(kind) / f"{secrets.token_hex(6)}.json"
        self._lock = _lock_of(self.path)

    def write(self, document: dict[str, Any]) -> None:
        """Raises OSError or InputError."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        write_atomically(self.path, json.dumps(document))

    def release(self) -> None:
        self._lock.unlock()

    def left_by_others(self) -> Iterator[Path]:
        for path in sorted(self.path.parent.glob("*.json")):
            lock = _lock_of(path)
            if path != self.path and lock.tryLock(0):
                lock.unlock()
                yield path


def discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # it is stale only once its process has ended
    return lock
