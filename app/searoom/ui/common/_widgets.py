"""Small widgets in which users' text stays text."""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QLabel, QMenu, QMessageBox, QSizePolicy, QToolButton, QWidget

from searoom.ui.common._theme import TEXT_PX

Entry = tuple[str, bool, Callable[[], object]]  # of a menu: its text, whether it is ticked, and what it does


def font(size_px: int = TEXT_PX, *, bold: bool = False) -> QFont:
    made = QApplication.font()
    made.setPixelSize(size_px)
    made.setBold(bold)
    return made


def label(text: str = "", *, role: str = "", wrap: bool = False) -> QLabel:
    """A plain-text label. The roles are `faint`, `caution` and `danger`."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    return made


def button(text: str, tip: str = "", pressed: Callable[[], object] | None = None) -> QToolButton:
    made = QToolButton()
    made.setText(menu_text(text))
    made.setToolTip(tooltip(tip))
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if pressed:
        made.clicked.connect(lambda: pressed())
    return made


def tooltip(text: str) -> str:
    """Text for a tooltip, which would otherwise guess whether it is markup."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def message_box(parent: QWidget, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def is_confirmed(parent: QWidget, title: str, question: str) -> bool:
    choice, box = QMessageBox.StandardButton, message_box(parent, title, question)
    box.setStandardButtons(choice.Yes | choice.No)
    box.setDefaultButton(choice.No)
    return box.exec() == choice.Yes


class ElidedLabel(QLabel):
    """One line of plain text that gives way when room is short."""

    def __init__(self, role: str = "", align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setAlignment(align | Qt.AlignmentFlag.AlignVCenter)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def say(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)


class WrappedLabel(QLabel):
    """A bold line of plain text in a bar. One that is too long becomes two smaller lines, so the bar does not jump."""

    def __init__(self, size_px: int = TEXT_PX) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._large, self._small = font(size_px, bold=True), font(11, bold=True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFont(self._large)
        self.setFixedHeight(2 * QFontMetrics(self._small).lineSpacing() + 2)

    def say(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            self.setToolTip(tooltip(text))
            self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:  # a new palette's style sheet puts back the first font
            QTimer.singleShot(0, self, self._fit)

    def _fit(self) -> None:
        needed_px = QFontMetrics(self._large).horizontalAdvance(self.text()) + max(self.indent(), 0) + 6
        self.setFont(self._large if needed_px <= self.width() else self._small)


def fill_when_shown(menu: QMenu, entries: Callable[[], Iterable[Entry]]) -> None:
    def fill() -> None:
        menu.clear()
        for text, ticked, choose in entries():
            action = menu.addAction(menu_text(text))
            action.setCheckable(ticked)
            action.setChecked(ticked)
            action.triggered.connect(lambda _=False, choose=choose: choose())

    menu.aboutToShow.connect(fill)


class Choice(QToolButton):
    """Shows a setting, and drops a menu of the others."""

    def __init__(self, tip: str, entries: Callable[[], Iterable[Entry]]) -> None:
        super().__init__()
        self.setToolTip(tooltip(tip))
        self.setAccessibleName(tip)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMenu(QMenu(self))
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        fill_when_shown(self.menu(), entries)

    def say(self, text: str) -> None:
        self.setText(f"{menu_text(text)} ▾")
