"""Who is dangerous, in one line above the advice."""

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from searoom.rules import TargetRow
from searoom.ui.common import Situation, Theme, font
from searoom.wording import miles, minutes_text, three_figures

_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
_NOT_JUDGED = "Targets are not assessed"
_SIGN = (QPointF(16, 6), QPointF(22.5, 19), QPointF(9.5, 19))


class ThreatLine(QWidget):
    """The first urgent ship of the target list, or else the first dangerous one. A click selects her."""

    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation, self._theme = situation, theme
        self.name: str | None = None
        self.words, self.urgent = _NOT_JUDGED, False
        self.setFixedHeight(26)
        self.setToolTip("The most dangerous target, if both ships hold on")
        situation.snapshot_worker.rows_changed.connect(self._refresh)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._situation.select(self.name)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, room = self._theme.colours, self.rect().adjusted(10, 0, -8, 0)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), colours.panel)
            painter.setFont(font(12))
            if self.name:
                self._paint_name(painter, self.name, room)
            painter.setPen(self._ink if self.name else colours.faint)
            painter.drawText(room, _LEFT, self.words)

    @property
    def _ink(self) -> QColor:
        return self._theme.colours.danger if self.urgent else self._theme.colours.caution

    def _paint_name(self, painter: QPainter, name: str, room: QRect) -> None:
        """Takes what it uses from `room`. The name gives way to the figures."""
        words_px = painter.fontMetrics().horizontalAdvance(self.words)
        painter.save()
        painter.setPen(self._ink)
        painter.setBrush(self._ink if self.urgent else Qt.BrushStyle.NoBrush)
        painter.drawPolygon(list(_SIGN))
        painter.setFont(font(14, bold=True))
        room.setLeft(29)
        name = painter.fontMetrics().elidedText(
            name.removeprefix("MMSI "), Qt.TextElideMode.ElideRight, room.width() - words_px - 10
        )
        painter.drawText(room, _LEFT, name)
        room.setLeft(room.left() + painter.fontMetrics().horizontalAdvance(name) + 10)
        painter.restore()

    def _refresh(self) -> None:
        situation = self._situation
        dangerous = situation.picture.dangerous(situation.snapshot_worker.rows or ()) if situation.picture else []
        before, self.urgent = (self.name, self.words, self.urgent), any(map(situation.is_urgent, dangerous[:1]))
        if dangerous:
            more = f" · +{len(dangerous) - 1} more" if len(dangerous) > 1 else ""
            self.name, self.words = dangerous[0].name, _figures(dangerous[0]) + more
        else:
            self.name = None
            self.words = _NOT_JUDGED if situation.snapshot_worker.rows is None else "No dangerous target"
        if before != (self.name, self.words, self.urgent):
            self.setAccessibleName(f"{self.name or ''} {self.words}")
            self.update()


def _figures(row: TargetRow) -> str:
    place = f"{three_figures(row.bearing_deg)} {miles(row.range_nm)} nm"
    if row.cpa_nm is None:
        return f"{place} · motion unknown"
    if row.tcpa_min is None or row.tcpa_min <= 0:
        return f"{place} · {'range steady' if row.tcpa_min is None else 'opening'}"
    return f"{place} · CPA {miles(row.cpa_nm)} nm in {minutes_text(60 * row.tcpa_min)}"
