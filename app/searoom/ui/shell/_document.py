"""The scenario that is open, with its file and its undo history."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from searoom.model import Scenario


class Document(QObject):
    """`changed(continues)` follows every edit, undo and redo; `continues` is true for the steps of a gesture."""

    changed = Signal(bool)
    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.scenario: Scenario | None = None
        self.path: Path | None = None  # where Save writes; None for an example, an import or new work
        self.history = QUndoStack(self)

    @property
    def unsaved(self) -> bool:
        return not self.history.isClean()

    def load(self, scenario: Scenario | None, path: Path | None = None, *, unsaved: bool = False) -> None:
        self.path = path
        self.history.clear()
        if unsaved:
            self.history.resetClean()
        self.put(scenario, continues=False)

    def edit(self, what: str, scenario: Scenario, gesture: object = None) -> None:
        """One step of undo. Edits in a row with the same `gesture` object, such as one drag, are one step."""
        if scenario != self.scenario:
            self.history.push(_Edit(self, what, scenario, gesture))

    def put(self, scenario: Scenario | None, *, continues: bool) -> None:
        self.scenario = scenario
        self.changed.emit(continues)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, what: str, after: Scenario, gesture: object) -> None:
        super().__init__(what)
        self._document, self._before, self._after, self._gesture = document, document.scenario, after, gesture
        self._in_gesture = gesture is not None

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        continues, self._in_gesture = self._in_gesture, False
        self._document.put(self._after, continues=continues)

    def undo(self) -> None:
        self._document.put(self._before, continues=False)
