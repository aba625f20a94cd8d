"""Who is dangerous, what to do, by when, and why."""

import math

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from searoom.planner import Advice, Plan, advise
from searoom.ui.common import Situation, Theme, faded, font, label, pen, tooltip
from searoom.ui.panels._threat_line import ThreatLine
from searoom.wording import duration

_TITLES = {
    "safe": "✓ SAFE PLAN",
    "departs": "▲ DEPARTS FROM RULES",
    "unsafe": "✕ UNSAFE",
    "planning": "PLANNING…",
    "withdrawn": "NO ADVICE",
}
_FINDINGS_IN_FULL = 2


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


class HelmArrow(QWidget):
    """The side of the order, to be seen from across the bridge. It is read from the words, so the two cannot differ."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.side = 0  # 1 is starboard
        self.setFixedSize(46, 50)
        self.hide()

    def follow(self, headline: str) -> None:
        self.side = ("STARBOARD" in headline) - ("PORT" in headline)
        self.setVisible(self.side != 0)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, shaft = self._theme.colours.route, QPainterPath(QPointF(-14, 47))
        shaft.lineTo(-14, 34)
        shaft.quadTo(-14, 16, 5, 16)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.width() / 2, 0)
            painter.scale(self.side, 1)
            painter.strokePath(shaft, pen(ink, 7))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(ink)
            painter.drawPolygon([QPointF(3, 4), QPointF(20, 16), QPointF(3, 28)])


class AdvicePanel(QWidget):
    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation = situation
        self.advice: Advice | None = None  # None unless it is in force
        self.threat, self.band, self.arrow = ThreatLine(situation, theme), StatusBand(theme), HelmArrow(theme)
        self.reason, self.warnings = label(wrap=True), label(role="caution", wrap=True)
        self.headline, self.lines = label(wrap=True), label(wrap=True)
        self.headline.setFont(font(20, bold=True))
        self.warnings.setFont(font(12))
        page = QWidget()
        words = QVBoxLayout(page)
        words.setContentsMargins(10, 5, 6, 4)
        words.setSpacing(3)
        beside = QHBoxLayout()
        beside.addWidget(self.lines, stretch=1)
        beside.addWidget(self.arrow)
        words.addWidget(self.reason)
        words.addWidget(self.headline)
        words.addLayout(beside)
        words.addWidget(self.warnings)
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
        for part in (self.threat, self.band, scroll):
            column.addWidget(part)
        self.setMinimumHeight(150)
        situation.cleared.connect(self._forget)
        situation.advice_worker.changed.connect(self._strike_if_stale)
        for signal in (
            situation.picture_changed,
            situation.advice_worker.progressed,
            situation.advice_worker.offered,
            situation.display_worker.display_changed,
            situation.display_worker.moments_changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def status(self) -> str:
        return self.band.status

    def _strike_if_stale(self) -> None:
        if self._situation.advice_worker.plan is None:
            self._refresh()

    def _refresh(self) -> None:
        situation, advice_worker = self._situation, self._situation.advice_worker
        reason = situation.withheld or str(advice_worker.refusal or "")
        if reason or advice_worker.plan is None:
            if self.advice:
                self._strike(True)
            self.advice = None
            self.arrow.follow("")
            if situation.picture and situation.picture.withheld:
                self._forget()
            self.band.say("withdrawn" if reason else "planning")
            _say(self.reason, reason)
            return
        if self.advice is None:
            self._strike(False)
        elapsed_s = (
            0.0 if advice_worker.following else situation.elapsed_s
        )  # the adviser words it afresh for each picture
        self.advice = advice = advise(advice_worker.plan, situation.display_worker.display, elapsed_s)
        self.band.say(advice.status, self._last_moment())
        _say(self.reason, "")
        _say(self.headline, advice.headline)
        _say(self.lines, "\n".join(advice.lines))
        _say(self.warnings, "\n".join(_in_short(advice, advice_worker.plan)))
        self.warnings.setToolTip(tooltip("\n".join(advice.warnings[:20])))
        self.arrow.follow(advice.headline)

    def _last_moment(self) -> str:
        white_s, clear_s = self._situation.display_worker.last_moments() or (math.inf, math.inf)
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


def _in_short(advice: Advice, plan: Plan) -> list[str]:
    """Of many findings, the worst and the rules of the rest. Every note shows: one may be of a ship left out."""
    if len(plan.findings) <= _FINDINGS_IN_FULL:
        return list(advice.warnings)
    worst, *rest = plan.findings
    rules, texts = dict.fromkeys(finding.rule for finding in rest), {finding.text for finding in plan.findings}
    more = f"+{len(rest)} more in Details (Ctrl+D): {', '.join(rules)}"
    return [worst.text, more, *(text for text in advice.warnings if text not in texts)]


def _say(where: QLabel, text: str) -> None:
    where.setText(text)
    where.setVisible(bool(text))
