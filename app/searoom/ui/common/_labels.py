"""Labels that do not cover each other.

They are placed in plain numbers. PySide gives up the interpreter each time it frees a point or a rectangle, and
the window then waits behind every worker to get it back.
"""

import math
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from searoom.ui.common._theme import faded
from searoom.ui.common._view import View
from searoom.ui.common._widgets import font

_MOST_LABELS = 45
_LONGEST_LABEL_PX = 520
_MARGIN_PX = 2

_Box = tuple[float, float, float, float]  # left, top, right, bottom


class _Label(NamedTuple):
    rank: int
    x_px: float
    y_px: float
    text: str
    rgba: int
    bold: bool
    gap_px: float
    side_deg: float


class Labels:
    """A frame's labels. Each goes beside its anchor where it covers no other, lowest rank first, or not at all."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._wanted: list[_Label] = []
        self._taken: list[_Box] = []
        self.placed: list[tuple[str, QRectF]] = []

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Labels) and (self._wanted, self._taken) == (other._wanted, other._taken)

    def copy(self) -> "Labels":
        twin = Labels(self._view)
        twin._wanted, twin._taken = self._wanted.copy(), self._taken.copy()
        return twin

    def add(
        self,
        rank: int,
        anchor: QPointF,
        text: str,
        colour: QColor,
        *,
        bold: bool = False,
        gap_px: float = 6,
        side_deg: float = 90,
    ) -> None:
        """`side_deg` is the direction on the screen that is tried first."""
        x_px, y_px = anchor.x(), anchor.y()
        if 0 <= x_px <= self._view.width_px and 0 <= y_px <= self._view.height_px:
            self._wanted.append(_Label(rank, x_px, y_px, text, colour.rgba(), bold, gap_px, side_deg))

    def keep_clear(self, centre: QPointF, reach_px: float) -> None:
        x_px, y_px = centre.x(), centre.y()
        self._taken.append((x_px - reach_px, y_px - reach_px, x_px + reach_px, y_px + reach_px))

    def keep_out_of(self, box: QRectF) -> None:
        self._taken.append((box.left(), box.top(), box.right(), box.bottom()))

    def paint(self, painter: QPainter) -> None:
        fonts, taken = (font(11), font(12, bold=True)), self._taken.copy()
        metrics, ink, baseline = [QFontMetricsF(each) for each in fonts], QColor(), QPointF()
        painter.setBrush(faded(self._view.colours.sea, 0.7))
        for label in sorted(self._wanted, key=lambda label: label.rank)[:_MOST_LABELS]:
            measure = metrics[label.bold]
            text = measure.elidedText(label.text.replace("\n", " "), Qt.TextElideMode.ElideRight, _LONGEST_LABEL_PX)
            width_px, height_px = measure.horizontalAdvance(text) + 2 * _MARGIN_PX, measure.height()
            if box := self._room(label, width_px, height_px, taken):
                taken.append(box)
                self.placed.append((text, QRectF(box[0], box[1], width_px, height_px)))
                painter.setPen(Qt.PenStyle.NoPen)
                painter.drawRoundedRect(self.placed[-1][1], 3, 3)
                ink.setRgba(label.rgba)
                baseline.setX(box[0] + _MARGIN_PX)
                baseline.setY(box[1] + measure.ascent())
                painter.setFont(fonts[label.bold])
                painter.setPen(ink)
                painter.drawText(baseline, text)
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _room(self, label: _Label, width_px: float, height_px: float, taken: list[_Box]) -> _Box | None:
        for turn_deg in (0, 180, -45, 45, -135, 135):
            angle = math.radians(label.side_deg + turn_deg)
            across, down = math.sin(angle), -math.cos(angle)
            reach_px = label.gap_px + (abs(across) * width_px + abs(down) * height_px) / 2
            left, top = label.x_px + across * reach_px - width_px / 2, label.y_px + down * reach_px - height_px / 2
            right, bottom = left + width_px, top + height_px
            in_view = left >= 0 and top >= 0 and right <= self._view.width_px and bottom <= self._view.height_px
            if in_view and not any(
                box[0] < right and left < box[2] and box[1] < bottom and top < box[3] for box in taken
            ):
                return left, top, right, bottom
        return None
