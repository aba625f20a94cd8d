"""Who is dangerous, what to do, by when, and why."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from searoom.rules import Finding
from searoom.session import Advice, HelmOrder
from searoom.ui.common import Situation, Theme, faded, font, label, pen, tooltip
from searoom.ui.panels._threat_line import ThreatLine
from searoom.wording import advice_words, last_moment_text

_TITLES = {
    "clear": "✓ CLEAR",
    "caution": "▲ CAUTION",
    "close": "▲ CLOSE PASS",
    "danger": "✕ DANGER",
    "planning": "PLANNING…",
    "withdrawn": "NO ADVICE",
}
_FINDINGS_IN_FULL = 2


class LevelBand(QWidget):
    """The level, told by word, colour and pattern; whether an order is due; and the last moment to act."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.level, self.remark, self.due = "withdrawn", "", False
        self.setFixedHeight(26)

    @property
    def title(self) -> str:
        if not self.due:
            return _TITLES[self.level]
        return "▶ ACT NOW" if self.level == "clear" else f"{_TITLES[self.level]} · ACT NOW"

    def say(self, level: str, remark: str = "", due: bool = False) -> None:
        if (level, remark, due) != (self.level, self.remark, self.due):
            self.level, self.remark, self.due = level, remark, due
            self.setAccessibleName(f"{self.title} {remark}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = self._theme.colours
        plain = {"clear": colours.safe, "caution": colours.caution}.get(self.level, colours.faint)
        fill = {"close": colours.caution, "danger": colours.danger}.get(self.level, plain if self.due else None)
        ink = colours.on_status if fill else plain
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), fill or faded(ink, 0.16))
            if self.level == "danger":
                painter.fillRect(self.rect(), QBrush(QColor(0, 0, 0, 70), Qt.BrushStyle.BDiagPattern))
            inner = self.rect().adjusted(10, 0, -8, 0)
            painter.setPen(ink)
            painter.setFont(font(14, bold=True))
            painter.drawText(inner, Qt.AlignmentFlag.AlignVCenter, self.title)
            room_px = inner.width() - painter.fontMetrics().horizontalAdvance(self.title) - 10
            painter.setPen(ink if fill else colours.text)
            painter.setFont(font(12))
            remark = painter.fontMetrics().elidedText(self.remark, Qt.TextElideMode.ElideLeft, room_px)
            painter.drawText(inner, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, remark)


class HelmArrow(QWidget):
    """The side of the order, to be seen from across the bridge."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.side = 0  # 1 is starboard
        self.setFixedSize(46, 50)
        self.hide()

    def follow(self, orders: Sequence[HelmOrder]) -> None:
        self.side = next((1 if order.alteration_deg > 0 else -1 for order in orders if order.side), 0)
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
        self.threat, self.band, self.arrow = ThreatLine(situation, theme), LevelBand(theme), HelmArrow(theme)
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
        for signal in (
            situation.picture_changed,
            situation.advice_worker.progressed,
            situation.advice_worker.changed,
            situation.snapshot_worker.snapshot_changed,
            situation.snapshot_worker.moments_changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def status(self) -> str:
        return self.advice.status if self.advice else self.band.level

    def _refresh(self) -> None:
        situation, snapshot = self._situation, self._situation.snapshot
        reason = situation.withheld or str(situation.advice_worker.refusal or situation.snapshot_worker.refusal)
        if reason or snapshot is None or snapshot.advice is None:
            if self.advice:
                self._strike(True)
            self.advice = None
            self.arrow.follow(())
            if situation.picture and situation.picture.withheld:
                self._forget()
            self.band.say("withdrawn" if reason else "planning")
            _say(self.reason, reason)
            return
        if self.advice is None:
            self._strike(False)
        self.advice, words, last = snapshot.advice, advice_words(snapshot), situation.snapshot_worker.last_moment
        self.band.say(self.advice.level, last_moment_text(last, snapshot.picture) if last else "", self.advice.due)
        _say(self.reason, "")
        _say(self.headline, words.headline)
        _say(self.lines, "\n".join(words.lines))
        _say(self.warnings, "\n".join(_in_short(words.warnings, self.advice.findings)))
        self.warnings.setToolTip(tooltip("\n".join(words.warnings[:20])))
        self.arrow.follow(self.advice.leading)

    def _strike(self, struck: bool) -> None:
        for each in (self.headline, self.lines, self.warnings):
            lettering = each.font()
            lettering.setStrikeOut(struck)
            each.setFont(lettering)
            each.setEnabled(not struck)

    def _forget(self) -> None:
        for each in (self.headline, self.lines, self.warnings):
            _say(each, "")


def _in_short(warnings: Sequence[str], findings: Sequence[Finding]) -> Sequence[str]:
    """Of many findings, the worst and the titles of the rest. Every caution shows: one may be of a ship left out."""
    if len(findings) <= _FINDINGS_IN_FULL:
        return warnings
    titles = dict.fromkeys(finding.rule for finding in findings[1:])
    return [
        warnings[0],
        f"+{len(findings) - 1} more in Details (Ctrl+D): {', '.join(titles)}",
        *warnings[len(findings) :],
    ]


def _say(where: QLabel, text: str) -> None:
    where.setText(text)
    where.setVisible(bool(text))
