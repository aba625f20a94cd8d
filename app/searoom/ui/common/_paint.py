"""Drawing many things with few calls."""

from typing import NamedTuple, cast

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QPolygonF
from shiboken6 import Shiboken, VoidPtr

from searoom.model import Floats
from searoom.ui.common._theme import faded
from searoom.ui.common._view import View, heading
from searoom.ui.common._widgets import font

DASHED, DOTTED = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_POINT_BYTES = 16  # two doubles
_MOST_LABELS = 45
_LONGEST_LABEL_PX = 520


def pen(colour: QColor, width_px: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(colour, width_px, style, Qt.PenCapStyle.FlatCap)


def polygon(pixels: Floats) -> QPolygonF:
    """Filled through its memory, which shiboken's type stubs do not describe."""
    points = QPolygonF()
    if len(pixels):
        points.resize(len(pixels))
        memory = VoidPtr(points.data(), _POINT_BYTES * len(pixels), True)  # type: ignore[call-arg, arg-type]
        np.frombuffer(cast(bytearray, memory), np.float64)[:] = pixels.ravel()
    return points


def draw_segments(painter: QPainter, starts: Floats, ends: Floats) -> None:
    """Qt reads the array in place, as lines of four doubles: making an object of each costs more than drawing it."""
    lines = np.empty((len(starts), 4), np.float64)
    lines[:, :2], lines[:, 2:] = starts, ends
    if len(lines):
        painter.drawLines(cast(QLineF, Shiboken.wrapInstance(lines.ctypes.data, QLineF)), len(lines))


def draw_path(painter: QPainter, pixels: Floats) -> None:
    painter.drawPolyline(polygon(pixels))


def draw_cross(painter: QPainter, centre: QPointF, reach_px: float) -> None:
    for corner in (QPointF(reach_px, reach_px), QPointF(reach_px, -reach_px)):
        painter.drawLine(centre - corner, centre + corner)


def draw_centred(painter: QPainter, centre: QPointF, text: str) -> None:
    painter.drawText(QRectF(centre.x() - 200, centre.y() - 20, 400, 40), Qt.AlignmentFlag.AlignCenter, text)


def directions(screen_deg: Floats) -> Floats:
    radians = np.radians(screen_deg)
    return np.column_stack([np.sin(radians), -np.cos(radians)])


class _Label(NamedTuple):
    rank: int
    anchor: QPointF
    text: str
    colour: QColor
    bold: bool
    gap_px: float
    side_deg: float


class Labels:
    """A frame's labels. Each goes beside its anchor where it covers no other, lowest rank first, or not at all."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._wanted: list[_Label] = []
        self._taken: list[QRectF] = []
        self.placed: list[tuple[str, QRectF]] = []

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
        if self._view.rect.contains(anchor):
            self._wanted.append(_Label(rank, anchor, text, colour, bold, gap_px, side_deg))

    def keep_clear(self, centre: QPointF, reach_px: float) -> None:
        self.keep_out_of(QRectF(centre.x() - reach_px, centre.y() - reach_px, 2 * reach_px, 2 * reach_px))

    def keep_out_of(self, box: QRectF) -> None:
        self._taken.append(box)

    def paint(self, painter: QPainter) -> None:
        fonts = font(11), font(12, bold=True)
        metrics = [QFontMetricsF(each) for each in fonts]
        painter.setBrush(faded(self._view.colours.sea, 0.7))
        for label in sorted(self._wanted, key=lambda label: label.rank)[:_MOST_LABELS]:
            measure = metrics[label.bold]
            text = measure.elidedText(label.text, Qt.TextElideMode.ElideRight, _LONGEST_LABEL_PX)
            if box := self._room(label, measure.horizontalAdvance(text) + 4, measure.height()):
                self._taken.append(box)
                self.placed.append((text, box))
                painter.setPen(Qt.PenStyle.NoPen)
                painter.drawRoundedRect(box, 3, 3)
                painter.setFont(fonts[label.bold])
                painter.setPen(label.colour)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _room(self, label: _Label, width_px: float, height_px: float) -> QRectF | None:
        whole = self._view.rect
        for turn_deg in (0, 180, -45, 45, -135, 135):
            side = heading(label.side_deg + turn_deg)
            reach_px = label.gap_px + (abs(side.x()) * width_px + abs(side.y()) * height_px) / 2
            box = QRectF(0, 0, width_px, height_px)
            box.moveCenter(label.anchor + side * reach_px)
            if whole.contains(box) and not any(map(box.intersects, self._taken)):
                return box
        return None
