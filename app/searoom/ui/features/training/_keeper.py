"""Saving a run. The orders are written at once, and the tracks as soon as they have been sailed to the end."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject

from searoom.io import InputError
from searoom.training import Run, SavedRun, write_run
from searoom.ui.shell import Bridge


class RunKeeper(QObject):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge, self._worker = bridge, bridge.worker("run keeper")
        self._waiting: dict[Path, tuple[SavedRun, Run | None]] = {}
        bridge.closing.connect(self._finish)

    def keep(self, saved: SavedRun, run: Run | None, path: Path) -> bool:
        try:
            write_run(saved, path)
        except InputError as error:
            self._bridge.complain(error)
            return False
        self._waiting.pop(path, None)
        if not saved.exam:
            self._waiting[path] = saved, run
            self._complete_next()
        return True

    def _complete_next(self) -> None:
        if self._worker.busy or not self._waiting:
            return
        path, entry = next(iter(self._waiting.items()))

        def take(found: SavedRun | InputError) -> None:
            if self._waiting.get(path) is entry:
                del self._waiting[path]
                self._write(found, path)
            self._complete_next()

        self._worker.submit(lambda request: entry[0].recorded(entry[1], request.cancelled), take, take)

    def _write(self, found: SavedRun | InputError, path: Path) -> None:
        try:
            if isinstance(found, InputError):
                raise found
            write_run(found, path)
        except InputError as error:
            self._bridge.notices.post("kept", f"The run is saved without its tracks. {error}", "warning")

    def _finish(self) -> None:
        self._worker.drop()
        for path, (saved, run) in self._waiting.items():
            with suppress(InputError):
                write_run(saved.recorded(run), path)
