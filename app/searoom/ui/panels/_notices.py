"""Notices above the chart. They cover nothing and stop nothing, and each can be put away."""

from collections.abc import Callable
from typing import Literal

from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from searoom.ui.common import button, font, label

Urgency = Literal["note", "warning", "fault"]
_LONGEST_TEXT = 700


class Notices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.texts: dict[str, str] = {}
        self._frames: dict[str, QFrame] = {}
        self._put_away: dict[str, set[str]] = {}  # lines, which stay away until the key is cleared
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self.hide()

    def post(
        self, key: str, text: str, level: Urgency = "note", remedy: tuple[str, Callable[[], object]] | None = None
    ) -> None:
        """Show a notice in place of the last one with this key. `remedy` is a button's text and what it does."""
        text = "\n".join(line for line in text.splitlines() if line not in self._put_away.get(key, ())).strip()
        if text == self.texts.get(key):
            return
        self._remove(key)
        if not text:
            return
        frame = QFrame()
        frame.setProperty("role", level)
        row = QHBoxLayout(frame)
        row.setContentsMargins(8, 1, 3, 1)
        words = label(text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…", wrap=True)
        words.setFont(font(12))
        words.setMinimumWidth(1)  # a long path must not widen the window
        row.addWidget(words, stretch=1)
        if remedy:
            row.addWidget(button(remedy[0], pressed=remedy[1]))
        if not (level == "fault" and remedy):
            row.addWidget(button("×", "Put this notice away", lambda: self._dismiss(key)))
        self.texts[key], self._frames[key] = text, frame
        self._column.addWidget(frame)
        frame.show()
        self.show()

    def clear(self, key: str) -> None:
        self._put_away.pop(key, None)
        self._remove(key)

    def button(self, key: str) -> QToolButton | None:
        """The remedy's, or else the one that puts the notice away."""
        return self._frames[key].findChild(QToolButton)

    def _remove(self, key: str) -> None:
        if frame := self._frames.pop(key, None):
            del self.texts[key]
            frame.hide()
            frame.deleteLater()
            self.setVisible(bool(self._frames))

    def _dismiss(self, key: str) -> None:
        self._put_away.setdefault(key, set()).update(self.texts[key].splitlines())
        self._remove(key)
