"""Who is dangerous, what to do, by when, and why."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLayout, QSizePolicy, QVBoxLayout, QWidget

from searoom.session import Advice, HelmOrder
from searoom.ui.common import Situation, Theme, button, faded, font, label, message_box, pen
from searoom.ui.panels._threat_line import ThreatLine
from searoom.wording import advice_words, in_plain_words, last_moment_text, picture_time

_TITLES = {
    "clear": "✓ CLEAR",
    "caution": "▲ CAUTION",
    "close": "▲ CLOSE PASS",
    "danger": "✕ DANGER",
    "planning": "PLANNING…",
    "withdrawn": "NO ADVICE",
}
_MARGIN_PX, _SPACING_PX = 8, 3
_MOST_WARNINGS = 20
_LINES_BESIDE_ARROW = 3  # with fewer, it would take room from the words


class LevelBand(QWidget):
    """The level, told by word, colour and pattern; whether an order is due; and the last moment to act."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.level, self.remark, self.due = "withdrawn", "", False
        self._proviso = ""
        self.setFixedHeight(26)

    @property
    def title(self) -> str:
        if not self.due:
            return f"{_TITLES[self.level]} {self._proviso}".strip() if self.level == "clear" else _TITLES[self.level]
        return "▶ ACT NOW" if self.level == "clear" else f"{_TITLES[self.level]} · ACT NOW"

    def say(self, level: str, remark: str = "", due: bool = False, proviso: str = "") -> None:
        if (level, remark, due, proviso) != (self.level, self.remark, self.due, self._proviso):
            self.level, self.remark, self.due, self._proviso = level, remark, due, proviso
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
        self.setFixedSize(46, 48)
        self.hide()

    def follow(self, orders: Sequence[HelmOrder]) -> None:
        self.side = next((1 if order.alteration_deg > 0 else -1 for order in orders if order.side), 0)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, shaft = self._theme.colours.advised, QPainterPath(QPointF(-14, 47))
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
    wants_height = Signal(int)  # to show every word

    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation = situation
        self.advice: Advice | None = None  # None unless it is in force
        self.threat, self.band, self.arrow = ThreatLine(situation, theme), LevelBand(theme), HelmArrow(theme)
        self.reason, self.warnings = label(wrap=True), label(role="caution", wrap=True)
        self.headline, self.lines = label(wrap=True), label(wrap=True)
        self.headline.setFont(font(20, bold=True))
        self.warnings.setFont(font(12))
        self.more = button("", "Read the whole advice", self._show_all)
        self.more.setFont(font(12, bold=True))
        self.more.setFixedHeight(20)
        self.more.hide()
        self._words: tuple[str, Sequence[str], Sequence[str]] = "", (), ()  # the headline, the lines, the warnings
        self._side = 0
        self._page = page = QWidget()
        words = QVBoxLayout(page)
        words.setContentsMargins(_MARGIN_PX, _SPACING_PX, _MARGIN_PX, _SPACING_PX)
        words.setSpacing(_SPACING_PX)
        beside = QHBoxLayout()
        beside.addWidget(self.lines, stretch=1)
        beside.addWidget(self.arrow)
        words.addWidget(self.reason)
        words.addWidget(self.headline)
        words.addLayout(beside)
        words.addWidget(self.warnings)
        words.addWidget(self.more, alignment=Qt.AlignmentFlag.AlignLeft)
        words.addStretch()
        page.setBackgroundRole(page.palette().ColorRole.Base)
        page.setAutoFillBackground(True)
        holder = QWidget()  # with no layout, so that long words cannot make the window grow
        holder.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        page.setParent(holder)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.threat, self.band, holder):
            column.addWidget(part, stretch=part is holder)
        self.setMinimumHeight(160)
        situation.cleared.connect(self._forget)
        theme.changed.connect(lambda: self._strike(self.advice is None))  # a new style sheet puts back the first font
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
            self._say_all(reason, *self._words)
            return
        if self.advice is None:
            self._strike(False)
        self.advice, words, last = snapshot.advice, advice_words(snapshot), situation.snapshot_worker.last_moment
        remark = last_moment_text(last, snapshot.picture) if last else ""
        must_act = any(order.threat for order in self.advice.orders) and not self.advice.holding
        proviso = "FOR NOW" if self.advice.stance == "watching" else "IF YOU ACT" if must_act else ""
        self.band.say(self.advice.level, remark, self.advice.due, proviso)
        self.arrow.follow(() if self.advice.holding else self.advice.leading)  # beside "Hold" it would say to turn
        lines, warnings = (list(map(in_plain_words, each)) for each in (words.lines, words.warnings))
        findings, cautions = warnings[: len(self.advice.findings)], warnings[len(self.advice.findings) :]
        # A caution may be of a ship that is left out, so it goes before all but the worst finding.
        self._say_all("", words.headline, lines, [*findings[:1], *cautions, *findings[1:]])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _say_all(self, reason: str, headline: str, lines: Sequence[str], warnings: Sequence[str]) -> None:
        if (reason, self.arrow.side, (headline, lines, warnings)) != (self.reason.text(), self._side, self._words):
            self._words, self._side = (headline, lines, warnings), self.arrow.side
            _say(self.reason, reason)
            _say(self.headline, headline)
            self.wants_height.emit(self._heads_px + self._show_some(len(lines), min(len(warnings), _MOST_WARNINGS)))
            self._fit()

    @property
    def _heads_px(self) -> int:
        return self.threat.height() + self.band.height()

    def _fit(self) -> None:
        """What has no room is counted. The first warning is the last to go."""
        room_px = self.height() - self._heads_px
        lines, warnings = len(self._words[1]), min(len(self._words[2]), _MOST_WARNINGS)
        while self._show_some(lines, warnings) > room_px and lines + warnings:
            if warnings > 2 or (warnings > 1 and lines <= 3) or not lines:
                warnings -= 1
            else:
                lines -= 1
        self._page.resize(self.width(), room_px)

    def _show_some(self, lines: int, warnings: int) -> int:
        """The answer is the height that they take."""
        _, all_lines, all_warnings = self._words
        _say(self.lines, "\n".join(all_lines[:lines]))
        _say(self.warnings, "\n".join(all_warnings[:warnings]))
        self.arrow.setVisible(self.arrow.side != 0 and lines >= min(len(all_lines), _LINES_BESIDE_ARROW))
        left_out = {"warning": len(all_warnings) - warnings, "line": len(all_lines) - lines}
        counts = [f"{count} more {what}{'s' * (count > 1)}" for what, count in left_out.items() if count]
        self.more.setText(f"{'▲ ' * bool(left_out['warning'])}{' and '.join(counts)}…")
        self.more.setVisible(bool(counts))
        for layout in self._page.findChildren(QLayout):
            layout.invalidate()
        return self._page.heightForWidth(self.width())

    def _show_all(self) -> None:
        headline, lines, warnings = self._words
        listed = [f"▲ {each}" for each in warnings[:_MOST_WARNINGS]]
        rest = [f"{len(warnings) - len(listed)} more are in Details (Ctrl+D)."] * (len(warnings) > len(listed))
        title = f"The advice at {picture_time(picture)}" if (picture := self._situation.picture) else "The advice"
        box = message_box(self, title, "\n".join([f"{title}:", headline, *lines, "", *listed, *rest]))
        box.setModal(False)  # an alarm must still be answered
        box.show()

    def _strike(self, struck: bool) -> None:
        self.more.setEnabled(not struck)
        for each in (self.headline, self.lines, self.warnings):
            lettering = each.font()
            lettering.setStrikeOut(struck)
            each.setFont(lettering)
            each.setEnabled(not struck)

    def _forget(self) -> None:
        self._say_all(self.reason.text(), "", (), ())


def _say(where: QLabel, text: str) -> None:
    where.setText(text)
    where.setVisible(bool(text))
