"""Paints many shapes at once, in pixels, no finer than a pixel shows."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from PySide6.QtCore import QByteArray, QDataStream, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen

from searoom.chart import Geometries, simple_parts
from searoom.model import Floats
from searoom.ui.basemap._styles import Style
from searoom.ui.common import View, faded, polygon

_TOLERANCE_PX = 0.35
_SPECK_PX = 1.5
_BLEED_PX = 8
_POINTS_A_STROKE = 200  # the time to stroke a wide line grows faster than its length
_POINTS_A_FILL = 4000
_ELEMENT = np.dtype([("kind", ">i4"), ("x", ">f8"), ("y", ">f8")])


class Canvas:
    def __init__(self, painter: QPainter, view: View, colours: dict[str, QColor]) -> None:
        self.painter, self.view, self.colours = painter, view, colours
        self._box = (-_BLEED_PX, -_BLEED_PX, view.width_px + _BLEED_PX, view.height_px + _BLEED_PX)

    def draw(self, shapes: Geometries, style: Style) -> None:
        parts = simple_parts(shapes)
        if not len(parts):
            return
        parts = shapely.transform(parts, self.view.pixels)
        is_area = shapely.get_dimensions(parts) == 2
        outlines = np.concatenate([shapely.get_rings(parts[is_area]), parts[~is_area]])
        if is_area.any() and (style.fill or style.hatch):
            self._fill(parts[is_area], style)
        if style.line:
            self._stroke(outlines, style)

    def _fill(self, areas: Geometries, style: Style) -> None:
        """Not smoothed, or the seams between areas would show."""
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        brushes = [QBrush(faded(self.colours[style.fill], style.opacity))] if style.fill else []
        if style.hatch:
            brushes.append(QBrush(self.colours[style.hatch], Qt.BrushStyle.BDiagPattern))
        rings, owners = shapely.get_rings(shapely.orient_polygons(areas), return_index=True)
        points, ring_of = shapely.get_coordinates(rings, return_index=True)
        starts = np.diff(ring_of, prepend=-1) != 0
        # Points in one half-pixel, and points beyond the edge, are run together. Neighbours still meet exactly.
        points = np.round(points * 2) / 2
        keep = starts | _needed(points, self._box) | np.roll(starts, -1)
        points, starts, owner_of = points[keep], starts[keep], owners[ring_of[keep]]
        for first, last in _runs(np.flatnonzero(np.diff(owner_of, prepend=-1)), len(points), _POINTS_A_FILL):
            path = _path(points[first:last], starts[first:last])
            path.setFillRule(Qt.FillRule.WindingFill)
            for brush in brushes:
                self.painter.fillPath(path, brush)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _stroke(self, lines: Geometries, style: Style) -> None:
        west, north, east, south = shapely.bounds(lines).T
        speck = np.maximum(east - west, south - north) < _SPECK_PX
        pen = QPen(faded(self.colours[style.line], style.opacity), style.width_px)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        if style.dashes:
            pen.setDashPattern(list(style.dashes))
        shown = simple_parts(shapely.clip_by_rect(lines[~speck], *self._box))
        points, line_of = shapely.get_coordinates(
            shapely.simplify(shown, _TOLERANCE_PX, preserve_topology=False), return_index=True
        )
        starts = np.diff(line_of, prepend=-1) != 0
        for first in range(0, len(points) - 1, _POINTS_A_STROKE):
            piece = slice(first, first + _POINTS_A_STROKE + 1)
            self.painter.strokePath(_path(points[piece], starts[piece]), pen)
        if speck.any() and style.fill:  # an islet never vanishes, however far off it is seen from
            self.painter.setPen(QPen(pen.color(), _SPECK_PX))
            self.painter.drawPoints(polygon(np.column_stack([west[speck], north[speck]])))


def _needed(points: Floats, box: tuple[int, int, int, int]) -> np.ndarray:
    """Leaves out a point that repeats the last, or lies with both its neighbours in one region beyond the box."""
    x, y = points.T
    region = (x < box[0]) + 2 * (y < box[1]) + 4 * (x > box[2]) + 8 * (y > box[3])
    beyond = (region > 0) & (region == np.roll(region, 1)) & (region == np.roll(region, -1))
    needed: np.ndarray = ~beyond & ((x != np.roll(x, 1)) | (y != np.roll(y, 1)) | (region > 0))
    return needed


def _runs(firsts: np.ndarray, count: int, size: int) -> Iterator[tuple[int, int]]:
    """Spans of about `size` points that begin only at `firsts`."""
    return pairwise([*firsts[np.diff(firsts // size, prepend=-1) > 0].tolist(), count])


def _path(points: Floats, starts: np.ndarray) -> QPainterPath:
    """Through a stream, since a call for each point would take a hundred times as long."""
    elements = np.empty(len(points), _ELEMENT)
    elements["kind"], elements["x"], elements["y"] = ~starts, points[:, 0], points[:, 1]
    elements["kind"][0] = 0
    data = QByteArray(len(points).to_bytes(4, "big") + elements.tobytes() + bytes(8))
    path = QPainterPath()
    QDataStream(data) >> path
    return path
