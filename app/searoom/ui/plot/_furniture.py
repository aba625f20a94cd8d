"""The chart's graticule, scale bar, north arrow and caption."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPolygonF

from searoom.model import Floats, format_latitude, format_longitude
from searoom.ui.common import View, draw_centred, faded, font, heading, pen, polygon

DISCLAIMER = "Advice only: not an approved ECDIS"
_STEPS_MINUTES = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800)
_BAR_NM = (0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 20)
_LINES_APART_PX = 150
_ALONG_A_LINE = np.linspace(0, 1, 25)[:, None]


class Graticule:
    """The meridians and parallels of one view. `name_boxes` are where their names are written."""

    def __init__(self, view: View) -> None:
        self.view, self._font = view, font(10)
        self.name_boxes: list[QRectF] = []
        self._lines: list[QPolygonF] = []
        self._names: list[tuple[QPointF, str]] = []
        west, south, east, north = view.bounds
        x_nm, y_nm = np.meshgrid(np.linspace(west, east, 3), np.linspace(south, north, 3))
        lat, lon = view.plane.lat_lon(x_nm.ravel(), y_nm.ravel())
        lon = lon[4] + (lon - lon[4] + 180) % 360 - 180
        apart_minutes = _LINES_APART_PX / view.px_per_nm
        parallels = _round_values(lat, apart_minutes)
        meridians = _round_values(lon, apart_minutes / max(math.cos(math.radians(lat[4])), 0.01))
        # Each line by the latitude and longitude of its two ends, so that one call puts them all on the plane.
        ends = [(value, lon.min(), value, lon.max()) for value, _ in parallels]
        ends += [(lat.max(), value, lat.min(), value) for value, _ in meridians]
        first, last = np.array(ends, float).reshape(-1, 2, 1, 2).transpose(1, 0, 2, 3)
        points = (first + (last - first) * _ALONG_A_LINE).reshape(-1, 2)
        lines = view.pixels(np.column_stack(view.plane.xy(*points.T))).reshape(-1, len(_ALONG_A_LINE), 2)
        texts = [*(format_latitude(*each) for each in parallels), *(format_longitude(*each) for each in meridians)]
        for pixels, text in zip(lines, texts, strict=True):
            self._lines.append(polygon(pixels))
            self._name(pixels, text)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(pen(faded(self.view.colours.faint, 0.22)))
        for line in self._lines:
            painter.drawPolyline(line)
        painter.setFont(self._font)
        painter.setPen(self.view.colours.faint)
        for at, text in self._names:
            painter.drawText(at, text)

    def _name(self, pixels: Floats, text: str) -> None:
        """A line that runs across is named at the left edge, and one that runs down at the top."""
        across_px, down_px = (pixels[-1] - pixels[0]).tolist()
        axis = int(abs(down_px) > abs(across_px))
        pixels = pixels if (across_px, down_px)[axis] > 0 else pixels[::-1]
        crossing_px = float(np.interp(0.0, pixels[:, axis], pixels[:, 1 - axis]))
        at = QPointF(crossing_px + 3, 12) if axis else QPointF(3, crossing_px - 3)
        box = QFontMetricsF(self._font).boundingRect(text).translated(at)
        if self.view.rect.adjusted(0, -1, 0, -50).contains(box) and not any(map(box.intersects, self.name_boxes)):
            self._names.append((at, text))
            self.name_boxes.append(box)


def _round_values(degrees: Floats, apart_minutes: float) -> list[tuple[float, int]]:
    step = next((step for step in _STEPS_MINUTES if step >= apart_minutes), _STEPS_MINUTES[-1])
    first, last = math.ceil(degrees.min() * 60 / step), math.floor(degrees.max() * 60 / step)
    return [(count * step / 60, int(step < 1)) for count in range(first, last + 1)]


def margins(view: View) -> tuple[QRectF, QRectF]:
    """What the caption and the scale bar cover."""
    return QRectF(0, view.height_px - 18, view.width_px, 18), QRectF(0, view.height_px - 38, 220, 20)


def paint_margins(painter: QPainter, view: View, caption: str, north_deg: float | None) -> None:
    colours, bottom_px = view.colours, view.height_px
    painter.setFont(font(11))
    strip = margins(view)[0]
    painter.fillRect(strip, faded(colours.sea, 0.8))
    painter.setPen(colours.faint)
    strip.adjust(8, 0, -8, 0)
    painter.drawText(strip, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, DISCLAIMER)
    room_px = round(strip.width()) - painter.fontMetrics().horizontalAdvance(DISCLAIMER) - 16
    caption = painter.fontMetrics().elidedText(caption, Qt.TextElideMode.ElideRight, room_px)
    painter.drawText(strip, Qt.AlignmentFlag.AlignVCenter, caption)

    bar_nm = next((nm for nm in reversed(_BAR_NM) if nm * view.px_per_nm <= 170), _BAR_NM[0])
    bar = QRectF(8.5, bottom_px - 30.5, bar_nm * view.px_per_nm, 4)
    painter.setPen(pen(colours.own))
    painter.drawRect(bar)
    painter.fillRect(bar.adjusted(0, 0, -bar.width() / 2, 0), colours.own)
    painter.drawText(bar.bottomRight() + QPointF(6, 2), f"{bar_nm:g} nm")

    if north_deg is not None:
        centre, north = QPointF(view.width_px - 34, 50), heading(north_deg)
        painter.setPen(pen(colours.own, 1.5))
        painter.drawLine(centre - north * 14, centre + north * 14)
        for side_deg in (-155, 155):
            painter.drawLine(centre + north * 14, centre + north * 14 + heading(north_deg + side_deg) * 9)
        draw_centred(painter, centre + north * 23, "N")
