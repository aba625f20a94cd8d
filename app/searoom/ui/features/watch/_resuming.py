"""A live watch keeps its terms on disk. If it ends without the officer ending it, the next start offers to resume."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QMessageBox

from searoom.files import WatchState, read_watch_state
from searoom.io import InputError
from searoom.ui.common import KeptFile, discard, message_box
from searoom.ui.features.watch._source import LiveSource
from searoom.ui.shell import Bridge


class Resuming(QObject):
    def __init__(self, parent: QObject, bridge: Bridge, resume: Callable[[WatchState], bool]) -> None:
        super().__init__(parent)
        self._bridge, self._resume, self._file = bridge, resume, KeptFile("watches")
        self._gist: object = None
        bridge.closing.connect(self._file.release)
        if bridge.attended:
            QTimer.singleShot(0, self, self._offer)

    def keep(self, source: LiveSource) -> None:
        picture = source.report.look.picture if source.report else None
        if not (picture and self._bridge.attended):
            return
        sources = tuple(map(str, source.addresses))
        state = WatchState.of(sources, picture.scenario, source.has_typed_current, self._bridge.options)
        if state.gist != self._gist:
            self._gist = state.gist
            try:
                self._file.write(state.to_dict())
            except (OSError, InputError) as error:
                self._bridge.notices.post(
                    "resume", f"This watch could not be resumed after a crash. {error}", "warning"
                )

    def forget(self) -> None:
        """The officer has ended the watch."""
        self._gist = None
        discard(self._file.path)

    def _offer(self) -> None:
        for path in self._file.left_by_others():
            try:
                self._ask(path, read_watch_state(path))
                return
            except InputError as error:
                self._bridge.notices.post("resume", f"The last watch cannot be resumed. {error}", "warning")

    def _ask(self, path: Path, state: WatchState) -> None:
        def resume() -> None:
            try:
                if self._resume(state):
                    self._file.write(state.to_dict())  # lest she die again before the first picture
                    discard(path)
            except (OSError, InputError) as error:
                self._bridge.complain(f"The watch cannot be resumed. {error}")

        text = (
            f"Searoom stopped during a watch on {', '.join(state.sources)}. Its route, charts and settings were kept."
        )
        box = message_box(self._bridge.window, "Resume the watch", text)
        accept = box.addButton("Resume the watch", QMessageBox.ButtonRole.AcceptRole)
        accept.clicked.connect(resume)
        box.setDefaultButton(accept)
        box.addButton("Discard", QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: discard(path))
        box.addButton("Ask next time", QMessageBox.ButtonRole.RejectRole)
        box.open()
