"""Shows the latest pictures of the chart wherever the view has moved since they were drawn."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from searoom.model._plane import Plane
from searoom.ui.basemap._colours import chart_colours
from searoom.ui.basemap._render import Rendering

_WORLD_NM = 11_000.0
_KEPT = 3


class ChartItem(QGraphicsItem):
    def __init__(self, parent: QGraphicsItem, painting: Callable[[QPainter], None]) -> None:
        super().__init__(parent)
        self.setZValue(-1)
        self.plane: Plane | None = None
        self.renderings: list[Rendering] = []  # oldest first; the older fill in round the newest
        self._painting = painting

    def add(self, rendering: Rendering) -> None:
        alike = [old for old in self.renderings if old.content == rendering.content]
        self.renderings = [*alike, rendering][-_KEPT:]
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(-_WORLD_NM, -_WORLD_NM, 2 * _WORLD_NM, 2 * _WORLD_NM)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        self._painting(painter)
        if not self.renderings:
            return
        to_screen, screen = painter.worldTransform(), screen_of(painter)
        placed = [(each, self._to_plane(each) * to_screen) for each in self.renderings]
        newest, transform = placed[-1]
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if newest.frame.view.rect.contains(transform.inverted()[0].mapRect(screen)):
            placed = placed[-1:]
        else:  # what is not yet drawn must not pass for open sea
            painter.setWorldTransform(QTransform())
            painter.fillRect(screen, chart_colours(newest.content.palette)["no_data"])
        for each, transform in placed:
            _draw(painter, each, transform)
        painter.restore()

    def _to_plane(self, rendering: Rendering) -> QTransform:
        """A picture on the last plane serves, moved and turned, until one on the new plane is ready."""
        view = rendering.frame.view
        if self.plane is None or view.plane == self.plane:
            return rendering.frame.from_pixels
        x, y = self.plane.xy(*view.plane.lat_lon(view.x_nm + np.array([0.0, 1, 0]), view.y_nm + np.array([0.0, 0, 1])))
        moved = QTransform(x[1] - x[0], y[1] - y[0], x[2] - x[0], y[2] - y[0], x[0], y[0])
        return rendering.frame.from_pixels * QTransform.fromTranslate(-view.x_nm, -view.y_nm) * moved


def screen_of(painter: QPainter) -> QRectF:
    device = painter.device()
    ratio = 1.0 if isinstance(device, QWidget) else device.devicePixelRatio()
    return QRectF(0, 0, device.width() / ratio, device.height() / ratio)


def _draw(painter: QPainter, rendering: Rendering, transform: QTransform) -> None:
    shifted = abs(transform.m11() - 1) < 2e-4 and abs(transform.m12()) < 1e-3
    if shifted:  # by whole pixels, which is sharp and quick
        middle, ratio = rendering.frame.view.rect.center(), rendering.frame.pixel_ratio
        shift = (transform.map(middle) - middle) * ratio
        transform = QTransform.fromTranslate(round(shift.x()) / ratio, round(shift.y()) / ratio)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, not shifted)
    painter.setWorldTransform(transform)
    painter.drawImage(QPointF(), rendering.image)
