"""Where the chart looks: its plane, middle, range scale and orientation."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QTransform

from searoom.model import Plane, wrap_deg
from searoom.ui.common import Colours, View, directions, heading
from searoom.ui.plot._options import RANGES_NM
from searoom.ui.plot._traffic import Traffic

_KEEP_PLANE_NM = 40
_LOOK_AHEAD = 0.3  # of the range scale: own ship is put off centre, as on a radar
_MOST_LEAD = 0.7
_LEAST_FITTED_NM = 1.5
_EDGE_PX = 30
_NEW_COURSE_DEG = 15  # in course up the chart stands still through less than this
_FARTHEST_NM = 2000
_TRAFFIC_NM = 6.0
_FEW_SHIPS = 60
_RUN_SHOWN_MIN = 40
_LOOK_OUT_NM, _FARTHEST_FITTED_NM = 6.0, 12.0


class Camera:
    def __init__(self) -> None:
        self.plane = Plane(0.0, 0.0)
        self.x_nm = self.y_nm = self.up_deg = 0.0
        self.range_nm = 12.0  # from the middle to the nearer edge
        self.following = True
        self.shape = 1.0, 1.0  # half the chart's width and height, in range scales
        self._lead: QPointF | None = None  # from own ship to the middle, on the screen, in range scales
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
        self.following, self._lead, self._course_deg = True, None, None

    def aim(self, traffic: Traffic, orientation: str) -> None:
        course_deg = float(traffic.course_deg[traffic.own])
        if self._course_deg is None or abs(wrap_deg(course_deg - self._course_deg)) > _NEW_COURSE_DEG:
            self._course_deg = course_deg
        up_deg = {"course up": self._course_deg, "head up": traffic.heading_deg[traffic.own]}
        self.up_deg = round(float(up_deg.get(orientation, traffic.north_deg)), 1)
        if self.following:
            if self._lead is None:
                self._lead = heading(course_deg - self.up_deg) * _LOOK_AHEAD
            most = _MOST_LEAD * np.array(self.shape)  # a panel may have narrowed the chart since
            lead = QPointF(*np.clip((self._lead.x(), self._lead.y()), -most, most))
            lead = QTransform().rotate(self.up_deg).map(lead) * self.range_nm
            x_nm, y_nm = traffic.xy_nm[traffic.own].tolist()
            self.x_nm, self.y_nm = x_nm + lead.x(), y_nm - lead.y()

    def fit(self, traffic: Traffic, orientation: str, size: QSize, colours: Colours) -> None:
        """Take the smallest range scale that shows own domain, and a scenario's ships or the sensors' closing ones."""
        scenario = traffic.picture.scenario
        least_nm = max(1.4 * max(scenario.domain_of(scenario.own)), _LEAST_FITTED_NM)
        self.range_nm = next((nm for nm in RANGES_NM if nm >= least_nm), RANGES_NM[-1])
        self.follow()
        self.aim(traffic, orientation)
        if not traffic.has_own:
            self.range_nm = max(self.range_nm, _TRAFFIC_NM)
            return
        if len(scenario.ships) > _FEW_SHIPS or traffic.picture.utc:
            wanted_nm = _closing_within_nm(traffic, min(scenario.domain_of(scenario.own)))
            self.range_nm = max(self.range_nm, next(nm for nm in RANGES_NM if nm >= wanted_nm))
            return
        own_nm = traffic.xy_nm[traffic.own]
        run_nm = scenario.own.speed_kn * min(scenario.horizon_min, _RUN_SHOWN_MIN) / 60
        course = np.radians(traffic.course_deg[traffic.own])
        wanted = np.vstack([traffic.xy_nm, own_nm + run_nm * np.array([np.sin(course), np.cos(course)])])
        for range_nm in [nm for nm in RANGES_NM[:-1] if nm >= self.range_nm]:
            self.range_nm = range_nm
            view = self.view(size, colours)
            pixels, half = view.pixels(wanted), np.array([view.width_px, view.height_px]) / 2
            lead_px = (pixels.min(axis=0) + pixels.max(axis=0)) / 2 - pixels[traffic.own]
            lead_px = lead_px.clip(-_MOST_LEAD * half, _MOST_LEAD * half)
            self._lead = QPointF(*lead_px / (view.px_per_nm * self.range_nm))
            if (np.abs(pixels - pixels[traffic.own] - lead_px) < half - _EDGE_PX).all():
                break

    def zoom(self, steps: int) -> None:
        """Positive steps are inward."""
        self.range_nm = RANGES_NM[int(np.clip(RANGES_NM.index(self.range_nm) - steps, 0, len(RANGES_NM) - 1))]


def _closing_within_nm(traffic: Traffic, reach_nm: float) -> float:
    """The range of the farthest ship under way that will soon be within `reach_nm`. With none, a look-out's."""
    places_nm = traffic.xy_nm - traffic.xy_nm[traffic.own]
    velocities_kn = np.nan_to_num(directions(traffic.course_deg) * (1, -1) * traffic.speed_kn[:, None])
    hours = np.linspace(0, _RUN_SHOWN_MIN / 60, 41)[:, None, None]
    least_nm = np.linalg.norm(places_nm + hours * (velocities_kn - velocities_kn[traffic.own]), axis=2).min(axis=0)
    ranges_nm = np.hypot(*places_nm[(least_nm < reach_nm) & ~traffic.sleeping].T)
    return min(float(ranges_nm.max(initial=0)) or _LOOK_OUT_NM, _FARTHEST_FITTED_NM)
