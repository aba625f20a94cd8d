"""What a first start offers."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from searoom.ui.common import font, label

_CHOICE_PX = 290
_CAVEAT = "Searoom advises, and never steers. It is not an approved ECDIS or radar."


class StartPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.buttons: dict[str, QPushButton] = {}
        title, self._choices, self._column = label("What do you want to do?"), QHBoxLayout(), QVBoxLayout(self)
        title.setFont(font(26, bold=True))
        self._choices.setSpacing(24)
        self._choices.addStretch()
        self._choices.addStretch()
        self._column.setSpacing(28)
        self._column.addStretch(2)
        self._column.addWidget(title, alignment=Qt.AlignmentFlag.AlignCenter)
        self._column.addLayout(self._choices)
        self._column.addStretch(3)
        self._column.addWidget(label(_CAVEAT, role="faint"), alignment=Qt.AlignmentFlag.AlignCenter)

    def add_choice(self, title: str, explanation: str, chosen: Callable[[], object], *, first: bool = False) -> None:
        choice, words, column = self._button(title, chosen), label(explanation, wrap=True), QVBoxLayout()
        choice.setFont(font(18, bold=True))
        choice.setFixedSize(_CHOICE_PX, 84)
        words.setFixedWidth(_CHOICE_PX)
        words.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        column.setSpacing(8)
        column.addWidget(choice)
        column.addWidget(words)
        self._choices.insertLayout(1 if first else self._choices.count() - 1, column)

    def add_aside(self, title: str, chosen: Callable[[], object]) -> None:
        self._column.insertWidget(3, self._button(title, chosen), alignment=Qt.AlignmentFlag.AlignCenter)

    def _button(self, title: str, chosen: Callable[[], object]) -> QPushButton:
        self.buttons[title] = QPushButton(title)
        self.buttons[title].clicked.connect(lambda: chosen())
        return self.buttons[title]
