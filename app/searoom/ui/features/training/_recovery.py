"""Unsaved work is copied aside as it changes, and offered again after a crash."""

import json
import secrets
from contextlib import suppress
from pathlib import Path

from platformdirs import user_state_path
from PySide6.QtCore import QEvent, QLockFile, QObject, QTimer
from PySide6.QtWidgets import QMessageBox

from searoom.files import check_format, scenario_from_dict, scenario_to_dict
from searoom.io import InputError, read_json, write_atomically
from searoom.ui.common import message_box
from searoom.ui.shell import Bridge

_FORMAT, _VERSION = "searoom-draft", 1
_COPY_WITHIN_MS = 1000


def drafts_folder() -> Path:
    return user_state_path("searoom", appauthor=False) / "drafts"


class Recovery(QObject):
    """Each window locks its draft, so one whose lock can be taken was left by a window that is gone."""

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge, self._document = bridge, bridge.document
        self._draft = drafts_folder() / f"{secrets.token_hex(6)}.json"
        self._lock = _lock_of(self._draft)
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
            _remove(self._draft)
            return
        draft = {"format": _FORMAT, "version": _VERSION, "path": path and str(path)}
        try:
            self._draft.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_atomically(self._draft, json.dumps(draft | {"scenario": scenario_to_dict(scenario)}))
        except (OSError, InputError) as error:
            self._bridge.notices.post("draft", f"Unsaved work would be lost in a crash. {error}", "warning")

    def _close(self) -> None:
        self._due.stop()
        self._copy()
        self._lock.unlock()

    def _offer(self) -> None:
        for draft in sorted(drafts_folder().glob("*.json")):
            lock = _lock_of(draft)
            if draft != self._draft and lock.tryLock(0):
                lock.unlock()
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
                _remove(draft)

        text = f"Searoom ended with unsaved changes to “{scenario.name}”. They have been recovered."
        box = message_box(self._bridge.window, "Recovered work", text)
        box.addButton("Restore", QMessageBox.ButtonRole.AcceptRole).clicked.connect(restore)
        box.addButton("Discard", QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: _remove(draft))
        box.addButton("Ask next time", QMessageBox.ButtonRole.RejectRole)
        box.open()


def _lock_of(draft: Path) -> QLockFile:
    lock = QLockFile(str(draft.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # it is stale only once its process has ended
    return lock


def _remove(draft: Path) -> None:
    with suppress(OSError):
        draft.unlink()
