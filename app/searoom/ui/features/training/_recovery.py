"""Unsaved work is copied aside as it changes, and offered again after a crash."""

from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QMessageBox

from searoom.files import check_format, scenario_from_dict, scenario_to_dict
from searoom.io import InputError, read_json
from searoom.ui.common import KeptFile, discard, message_box
from searoom.ui.shell import Bridge

_FORMAT, _VERSION = "searoom-draft", 1
_COPY_WITHIN_MS = 1000


class Recovery(QObject):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge, self._document = bridge, bridge.document
        self._draft = KeptFile("drafts")
        self._user_is_closing = False
        self._due = QTimer(self, singleShot=True, interval=_COPY_WITHIN_MS)
        self._due.timeout.connect(self._copy)
        self._document.changed.connect(self._copy_soon)
        self._document.saved.connect(self._copy)
        bridge.closing.connect(self._close)
        bridge.window.installEventFilter(self)
        QTimer.singleShot(0, self, self._offer)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A user who closes the window is asked about unsaved work. Any other end keeps the draft."""
        if event.type() != QEvent.Type.Close:
            return False
        self._user_is_closing = True
        watched.event(event)
        self._user_is_closing = False
        return True

    def _copy_soon(self) -> None:
        if not self._due.isActive():
            self._due.start()

    def _copy(self) -> None:
        scenario, path = self._document.scenario, self._document.path
        if not (scenario and self._document.unsaved) or self._user_is_closing:
            discard(self._draft.path)
            return
        draft = {"format": _FORMAT, "version": _VERSION, "path": path and str(path)}
        try:
            self._draft.write(draft | {"scenario": scenario_to_dict(scenario)})
        except (OSError, InputError) as error:
            self._bridge.notices.post("draft", f"Unsaved work would be lost in a crash. {error}", "warning")

    def _close(self) -> None:
        self._due.stop()
        self._copy()
        self._draft.release()

    def _offer(self) -> None:
        for draft in self._draft.left_by_others():
            try:
                self._ask_about(draft)
                return
            except InputError as error:
                self._bridge.notices.post("draft", f"Unsaved work could not be recovered. {error}", "warning")

    def _ask_about(self, draft: Path) -> None:
        document = read_json(draft)
        check_format(document, draft, _FORMAT, _VERSION)
        scenario, path = scenario_from_dict(document.get("scenario"), draft), document.get("path")

        def restore() -> None:
            if self._bridge.open_scenario(scenario, Path(path) if isinstance(path, str) else None, unsaved=True):
                self._copy()
                discard(draft)

        text = f"Searoom ended with unsaved changes to “{scenario.name}”. They have been recovered."
        box = message_box(self._bridge.window, "Recovered work", text)
        box.addButton("Restore", QMessageBox.ButtonRole.AcceptRole).clicked.connect(restore)
        box.addButton("Discard", QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: discard(draft))
        box.addButton("Ask next time", QMessageBox.ButtonRole.RejectRole)
        box.open()
