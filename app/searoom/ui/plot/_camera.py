"""Where the chart looks: its plane, middle, range scale and orientation."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QSize

from searoom.model._angles import wrap_deg
from searoom.model._plane import Plane
from searoom.ui._theme import Colours
from searoom.ui.plot._options import RANGES_NM
from searoom.ui.plot._traffic import Traffic
from searoom.ui.plot._view import View, heading

_KEEP_PLANE_NM = 40
_LOOK_AHEAD = 0.3  # of the range scale: own ship is put off centre, as on a radar
_NEW_COURSE_DEG = 15  # in course up the chart stands still through less than this
_FARTHEST_NM = 2000
_FEW_SHIPS = 60


class Camera:
    def __init__(self) -> None:
        self.plane = Plane(0.0, 0.0)
        self.x_nm = self.y_nm = self.up_deg = 0.0
        self.range_nm = 12.0  # from the middle to the nearer edge
        self.following = True
        self._ahead_deg: float | None = None  # on the screen
        self._course_deg: float | None = None

    def view(self, size: QSize, colours: Colours) -> View:
        px_per_nm = max(min(size.width(), size.height()), 2) / 2 / self.range_nm
        return View(self.plane, self.x_nm, self.y_nm, px_per_nm, self.up_deg, size.width(), size.height(), colours)

    def keep_plane_near(self, lat: float, lon: float, *, afresh: bool = False) -> None:
        """The plane changes seldom, since the base map must then be made again."""
        if afresh or not math.hypot(*self.plane.xy(lat, lon)) < _KEEP_PLANE_NM:
            middle = self.plane.lat_lon(self.x_nm, self.y_nm)
            self.plane, self._course_deg = Plane.near(lat, lon), None
            self.look_at(*self.plane.xy(*middle))

    def look_at(self, x_nm: float, y_nm: float) -> None:
        self.x_nm, self.y_nm = (min(max(nm, -_FARTHEST_NM), _FARTHEST_NM) for nm in (x_nm, y_nm))

    def follow(self) -> None:
        self.following, self._ahead_deg, self._course_deg = True, None, None

    def aim(self, traffic: Traffic, orientation: str) -> None:
        course_deg = float(traffic.course_deg[traffic.own])
        if self._course_deg is None or abs(wrap_deg(course_deg - self._course_deg)) > _NEW_COURSE_DEG:
            self._course_deg = course_deg
        up_deg = {"course up": self._course_deg, "head up": traffic.heading_deg[traffic.own]}
        self.up_deg = round(float(up_deg.get(orientation, traffic.north_deg)), 1)
        if self.following:
            if self._ahead_deg is None:
                self._ahead_deg = course_deg - self.up_deg
            ahead = heading(self._ahead_deg + self.up_deg) * (_LOOK_AHEAD * self.range_nm)
            x_nm, y_nm = traffic.xy_nm[traffic.own].tolist()
            self.x_nm, self.y_nm = x_nm + ahead.x(), y_nm - ahead.y()

    def fit(self, traffic: Traffic, orientation: str, size: QSize, colours: Colours) -> None:
        """Take the smallest range scale that shows own ship's domain and, in a scenario, all the ships."""
        scenario = traffic.picture.scenario
        few = len(scenario.ships) <= _FEW_SHIPS and not traffic.picture.marks
        wanted = traffic.xy_nm if few else traffic.xy_nm[[traffic.own]]
        least_nm = 1.4 * max(scenario.domain_of(scenario.own))
        for range_nm in RANGES_NM[:-1]:
            self.range_nm = range_nm
            self.aim(traffic, orientation)
            view = self.view(size, colours)
            inner = view.rect.adjusted(15, 15, -15, -30)
            if range_nm >= max(least_nm, 1.5) and all(inner.contains(QPointF(*at)) for at in view.pixels(wanted)):
                break

    def zoom(self, steps: int) -> None:
        """Positive steps are inward."""
        self.range_nm = RANGES_NM[int(np.clip(RANGES_NM.index(self.range_nm) - steps, 0, len(RANGES_NM) - 1))]
