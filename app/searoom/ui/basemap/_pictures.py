"""Shows the latest pictures of the chart wherever the view has moved since they were drawn."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QTransform

from searoom.model import Plane
from searoom.ui.basemap._colours import chart_colours
from searoom.ui.basemap._render import Rendering
from searoom.ui.common import View


def show_pictures(painter: QPainter, view: View, renderings: Sequence[Rendering]) -> None:
    """The newest is the last, and the older fill in round it."""
    placed = [(each, _onto(view.plane, each) * view.transform) for each in renderings]
    newest, transform = placed[-1]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    if newest.frame.view.rect.contains(transform.inverted()[0].mapRect(view.rect)):
        placed = placed[-1:]
    else:  # what is not yet drawn must not pass for open sea
        painter.fillRect(view.rect, chart_colours(newest.content.palette)["no_data"])
    for each, transform in placed:
        _draw(painter, each, transform)
    painter.restore()


def _onto(plane: Plane, rendering: Rendering) -> QTransform:
    """A picture on the last plane serves, moved and turned, until one on the new plane is ready."""
    view = rendering.frame.view
    if view.plane == plane:
        return rendering.frame.from_pixels
    x, y = plane.xy(*view.plane.lat_lon(view.x_nm + np.array([0.0, 1, 0]), view.y_nm + np.array([0.0, 0, 1])))
    moved = QTransform(x[1] - x[0], y[1] - y[0], x[2] - x[0], y[2] - y[0], x[0], y[0])
    return rendering.frame.from_pixels * QTransform.fromTranslate(-view.x_nm, -view.y_nm) * moved


def _draw(painter: QPainter, rendering: Rendering, transform: QTransform) -> None:
    shifted = abs(transform.m11() - 1) < 2e-4 and abs(transform.m12()) < 1e-3
    if shifted:  # by whole pixels, which is sharp and quick
        middle, ratio = rendering.frame.view.rect.center(), rendering.frame.pixel_ratio
        shift = (transform.map(middle) - middle) * ratio
        transform = QTransform.fromTranslate(round(shift.x()) / ratio, round(shift.y()) / ratio)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, not shifted)
    painter.setWorldTransform(transform)
    painter.drawImage(QPointF(), rendering.image)
