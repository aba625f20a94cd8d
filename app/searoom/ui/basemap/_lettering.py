"""Soundings and names, none of which is written over another or over a symbol."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

_CELL_PX = 4
_DECIMALS_BELOW_M = 31
_LONGEST_NAME = 40


def sounding_figures(depth_m: float) -> tuple[str, str]:
    """Metres and tenths, rounded towards the danger."""
    tenths = abs(math.floor(depth_m * 10 + 1e-6))
    return str(tenths // 10), str(tenths % 10) if tenths % 10 and depth_m < _DECIMALS_BELOW_M else ""


class Lettering:
    def __init__(self, painter: QPainter, width_px: int, height_px: int) -> None:
        self._painter = painter
        self._taken = np.zeros((height_px // _CELL_PX + 1, width_px // _CELL_PX + 1), bool)
        self._figures, self._tenths, self._upright, self._sloping = _font(11), _font(8), _font(11), _font(12, True)

    def reserve(self, x: float, y: float, radius_px: float) -> None:
        self._cells(QRectF(x - radius_px, y - radius_px, 2 * radius_px, 2 * radius_px))[:] = True

    def claim(self, box: QRectF) -> bool:
        cells = self._cells(box)
        if not cells.size or cells.any():
            return False
        cells[:] = True
        return True

    def sounding(self, x: float, y: float, depth_m: float, colour: QColor) -> None:
        if self.claim(QRectF(x - 8, y - 5, 16, 11)):
            self.figures(x, y, depth_m, colour)

    def figures(self, x: float, y: float, depth_m: float, colour: QColor) -> None:
        metres, tenths = sounding_figures(depth_m)
        metres_px = QFontMetricsF(self._figures).horizontalAdvance(metres)
        width_px = metres_px + 4.5 * len(tenths)
        left = x - width_px / 2
        self._write(left, y + 4, metres, self._figures, colour)
        if tenths:
            self._write(left + metres_px, y + 6, tenths, self._tenths, colour)
        if depth_m < 0:  # a drying height is underlined
            self._painter.drawLine(QPointF(left, y + 6), QPointF(left + metres_px, y + 6))

    def beside(self, x: float, y: float, text: str, colour: QColor) -> None:
        width_px = QFontMetricsF(self._upright).horizontalAdvance(text)
        for left, top in ((x + 11, y - 14), (x - 11 - width_px, y - 14), (x - 11 - width_px, y + 2), (x + 17, y + 2)):
            if self.claim(QRectF(left, top, width_px, 11)):
                self._write(left, top + 10, text, self._upright, colour)
                return

    def name(self, x: float, y: float, text: str, colour: QColor, *, of_water: bool, room_px: float) -> None:
        """Water's names slope and land's are upright, as on paper."""
        text, font = " ".join(text.split())[:_LONGEST_NAME], self._sloping if of_water else self._upright
        width_px = QFontMetricsF(font).horizontalAdvance(text)
        if width_px < room_px and self.claim(QRectF(x - width_px / 2 - 4, y - 8, width_px + 8, 16)):
            self._write(x - width_px / 2, y + 4, text, font, colour)

    def _write(self, x: float, y: float, text: str, font: QFont, colour: QColor) -> None:
        self._painter.setFont(font)
        self._painter.setPen(colour)
        self._painter.drawText(QPointF(x, y), text)

    def _cells(self, box: QRectF) -> np.ndarray:
        top, bottom, left, right = (int(v // _CELL_PX) for v in (box.top(), box.bottom(), box.left(), box.right()))
        return self._taken[max(top, 0) : max(bottom + 1, 0), max(left, 0) : max(right + 1, 0)]


def _font(size_px: int, italic: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size_px)
    font.setItalic(italic)
    return font
