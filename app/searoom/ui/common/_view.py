"""Where things fall on the screen."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from searoom.model import Bounds, Floats, Plane
from searoom.ui.common._theme import Colours


@dataclass(frozen=True)
class View:
    """One frame's mapping from the plane to the chart's pixels. Screen angles are clockwise from straight up."""

    plane: Plane
    x_nm: float  # at the middle
    y_nm: float
    px_per_nm: float
    up_deg: float  # the grid direction that points up
    width_px: int
    height_px: int
    colours: Colours

    @cached_property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width_px, self.height_px)

    @cached_property
    def transform(self) -> QTransform:
        """From the plane to pixels."""
        moved = QTransform.fromTranslate(self.width_px / 2, self.height_px / 2).rotate(-self.up_deg)
        return moved.scale(self.px_per_nm, -self.px_per_nm).translate(-self.x_nm, -self.y_nm)

    @cached_property
    def bounds(self) -> Bounds:
        box = self.transform.inverted()[0].mapRect(self.rect)
        return Bounds(box.left(), box.top(), box.right(), box.bottom())

    @cached_property
    def _affine(self) -> tuple[Floats, Floats]:
        t = self.transform
        return np.array([[t.m11(), t.m12()], [t.m21(), t.m22()]]), np.array([t.dx(), t.dy()])

    def pixels(self, xy_nm: Floats, plane: Plane | None = None) -> Floats:
        """Rows of x and y on this plane, or on another, as rows of pixels."""
        if plane is not None and plane != self.plane:
            xy_nm = np.column_stack(self.plane.xy(*plane.lat_lon(xy_nm[:, 0], xy_nm[:, 1])))
        matrix, shift = self._affine
        pixels: Floats = xy_nm @ matrix + shift
        return pixels

    def point(self, lat: float, lon: float) -> QPointF:
        return self.transform.map(QPointF(*self.plane.xy(lat, lon)))

    def xy(self, point: QPointF) -> tuple[float, float]:
        on_plane = self.transform.inverted()[0].map(point)
        return on_plane.x(), on_plane.y()

    def lat_lon(self, point: QPointF) -> tuple[float, float]:
        return self.plane.lat_lon(*self.xy(point))

    def screen_deg(self, lat: float, lon: float, true_deg: float) -> float:
        return float(self.plane.grid_course(lat, lon, true_deg)) - self.up_deg

    def towards(self, lat: float, lon: float, true_deg: float, distance_nm: float) -> QPointF:
        """The point at a true bearing and a range from a position."""
        return self.point(lat, lon) + heading(self.screen_deg(lat, lon, true_deg)) * (distance_nm * self.px_per_nm)


def heading(screen_deg: float) -> QPointF:
    """One pixel in a direction."""
    return QPointF(math.sin(math.radians(screen_deg)), -math.cos(math.radians(screen_deg)))
