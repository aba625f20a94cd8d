"""What to do, by when, and why."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QVBoxLayout, QWidget

from searoom.planner._advice import Advice, advise
from searoom.ui._situation import Situation
from searoom.ui._theme import Theme, faded
from searoom.ui._widgets import font, label
from searoom.ui._words import duration

_TITLES = {
    "safe": "✓ SAFE",
    "departs": "▲ DEPARTS FROM RULES",
    "unsafe": "✕ UNSAFE",
    "planning": "PLANNING…",
    "withdrawn": "NO ADVICE",
}


class StatusBand(QWidget):
    """The plan's status, told by word, colour and pattern, and the last moment to act."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.status, self.remark = "withdrawn", ""
        self.setFixedHeight(26)

    def say(self, status: str, remark: str = "") -> None:
        if (status, remark) != (self.status, self.remark):
            self.status, self.remark = status, remark
            self.setAccessibleName(f"{_TITLES[status]} {remark}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = self._theme.colours
        fill = {"departs": colours.caution, "unsafe": colours.danger}.get(self.status)
        ink = colours.on_status if fill else colours.safe if self.status == "safe" else colours.faint
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), fill or faded(ink, 0.16))
            if self.status == "unsafe":
                painter.fillRect(self.rect(), QBrush(QColor(0, 0, 0, 70), Qt.BrushStyle.BDiagPattern))
            inner, title = self.rect().adjusted(10, 0, -8, 0), _TITLES[self.status]
            painter.setPen(ink)
            painter.setFont(font(14, bold=True))
            painter.drawText(inner, Qt.AlignmentFlag.AlignVCenter, title)
            room_px = inner.width() - painter.fontMetrics().horizontalAdvance(title) - 10
            painter.setPen(ink if fill else colours.text)
            painter.setFont(font(12))
            remark = painter.fontMetrics().elidedText(self.remark, Qt.TextElideMode.ElideLeft, room_px)
            painter.drawText(inner, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, remark)


class AdvicePanel(QWidget):
    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation = situation
        self.advice: Advice | None = None  # None unless it is in force
        self.band = StatusBand(theme)
        self.reason, self.warnings = label(wrap=True), label(role="caution", wrap=True)
        self.headline, self.lines = label(wrap=True), label(wrap=True)
        self.headline.setFont(font(18, bold=True))
        self.warnings.setFont(font(12))
        page = QWidget()
        words = QVBoxLayout(page)
        words.setContentsMargins(10, 5, 6, 4)
        words.setSpacing(3)
        for each in (self.reason, self.headline, self.lines, self.warnings):
            words.addWidget(each)
        words.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        scroll.setWidget(page)
        page.setBackgroundRole(page.palette().ColorRole.Base)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.band)
        column.addWidget(scroll)
        self.setMinimumHeight(130)
        situation.cleared.connect(self._forget)
        situation.counsel.changed.connect(self._strike_if_stale)
        for signal in (
            situation.picture_changed,
            situation.counsel.progressed,
            situation.counsel.offered,
            situation.survey.display_changed,
            situation.survey.moments_changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def status(self) -> str:
        return self.band.status

    def _strike_if_stale(self) -> None:
        if self._situation.counsel.plan is None:
            self._refresh()

    def _refresh(self) -> None:
        situation, counsel = self._situation, self._situation.counsel
        reason = situation.withheld or str(counsel.refusal or "")
        if reason or counsel.plan is None:
            if self.advice:
                self._strike(True)
            self.advice = None
            if situation.picture and situation.picture.withheld:
                self._forget()
            self.band.say("withdrawn" if reason else "planning")
            _say(self.reason, reason)
            return
        if self.advice is None:
            self._strike(False)
        elapsed_s = 0.0 if counsel.following else situation.elapsed_s  # the adviser words it afresh for each picture
        self.advice = advice = advise(counsel.plan, situation.survey.display, elapsed_s)
        self.band.say(advice.status, self._last_moment())
        _say(self.reason, "")
        _say(self.headline, advice.headline)
        _say(self.lines, "\n".join(advice.lines))
        _say(self.warnings, "\n".join(advice.warnings))

    def _last_moment(self) -> str:
        white_s, clear_s = self._situation.survey.last_moments() or (math.inf, math.inf)
        if white_s is not None:
            return "" if math.isinf(white_s) else f"Last moment to act: {duration(white_s)}"
        if clear_s is None:
            return "No single manoeuvre is clear"
        return "" if math.isinf(clear_s) else f"Last clear manoeuvre: {duration(clear_s)}"

    def _strike(self, struck: bool) -> None:
        for each in (self.headline, self.lines, self.warnings):
            lettering = each.font()
            lettering.setStrikeOut(struck)
            each.setFont(lettering)
            each.setEnabled(not struck)

    def _forget(self) -> None:
        for each in (self.headline, self.lines, self.warnings):
            _say(each, "")


def _say(where: QLabel, text: str) -> None:
    where.setText(text)
    where.setVisible(bool(text))
