"""The chart's graticule, scale bar, north arrow and caption."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from searoom.model import Floats, format_latitude, format_longitude
from searoom.ui.common import View, draw_centred, draw_path, faded, font, heading, pen

DISCLAIMER = "Advice only: not an approved ECDIS"
_STEPS_MINUTES = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800)
_BAR_NM = (0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 20)
_LINES_APART_PX = 150
_POINTS_A_LINE = 25


def paint_graticule(painter: QPainter, view: View) -> None:
    west, south, east, north = view.bounds
    x_nm, y_nm = np.meshgrid(np.linspace(west, east, 3), np.linspace(south, north, 3))
    lat, lon = view.plane.lat_lon(x_nm.ravel(), y_nm.ravel())
    lon = lon[4] + (lon - lon[4] + 180) % 360 - 180
    apart_minutes = _LINES_APART_PX / view.px_per_nm
    along_lat, along_lon = (np.linspace(each.min(), each.max(), _POINTS_A_LINE) for each in (lat, lon))
    painter.setFont(font(10))
    for value, decimals in _round_values(lat, apart_minutes):
        _paint_line(painter, view, np.full(_POINTS_A_LINE, value), along_lon, format_latitude(value, decimals))
    for value, decimals in _round_values(lon, apart_minutes / max(math.cos(math.radians(lat[4])), 0.01)):
        _paint_line(painter, view, along_lat[::-1], np.full(_POINTS_A_LINE, value), format_longitude(value, decimals))


def _round_values(degrees: Floats, apart_minutes: float) -> list[tuple[float, int]]:
    step = next((step for step in _STEPS_MINUTES if step >= apart_minutes), _STEPS_MINUTES[-1])
    first, last = math.ceil(degrees.min() * 60 / step), math.floor(degrees.max() * 60 / step)
    return [(count * step / 60, int(step < 1)) for count in range(first, last + 1)]


def _paint_line(painter: QPainter, view: View, lat: Floats, lon: Floats, text: str) -> None:
    pixels = view.pixels(np.column_stack(view.plane.xy(lat, lon)))
    painter.setPen(pen(faded(view.colours.faint, 0.22)))
    draw_path(painter, pixels)
    run = np.abs(pixels[-1] - pixels[0])
    axis = int(run[1] > run[0])  # a line that runs across is named at the left edge, and one that runs down at the top
    pixels = pixels[np.argsort(pixels[:, axis])]
    crossing_px = float(np.interp(0.0, pixels[:, axis], pixels[:, 1 - axis]))
    painter.setPen(view.colours.faint)
    if axis == 1:
        if 0 < crossing_px < view.width_px - painter.fontMetrics().horizontalAdvance(text) - 3:
            painter.drawText(QPointF(crossing_px + 3, 12), text)
    elif 28 < crossing_px < view.height_px - 50:
        painter.drawText(QPointF(3, crossing_px - 3), text)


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
