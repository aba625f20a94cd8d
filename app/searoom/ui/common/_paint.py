"""Drawing many things with few calls."""

from typing import cast

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF
from shiboken6 import Shiboken, VoidPtr

from searoom.model import Floats

DASHED, DOTTED = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_POINT_BYTES = 16  # two doubles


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
