"""The local plane on which everything is computed: x east and y north, in nautical miles."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from pyproj import Geod, Proj

from searoom.model._domain import METRES_PER_NM

Floats = NDArray[np.float64]
Values = TypeVar("Values", float, Floats)

WGS84 = Geod(ellps="WGS84")
_ORIGIN_STEP_DEG = 0.25
_PROBE_M = 100.0


class Bounds(NamedTuple):
    """A box on the plane."""

    west_nm: float
    south_nm: float
    east_nm: float
    north_nm: float

    @classmethod
    def around(cls, x_nm: float | Floats, y_nm: float | Floats, margin_nm: float) -> "Bounds":
        west, south, east, north = (float(v) for v in (np.min(x_nm), np.min(y_nm), np.max(x_nm), np.max(y_nm)))
        return cls(west - margin_nm, south - margin_nm, east + margin_nm, north + margin_nm)


@dataclass(frozen=True)
class Plane:
    """An azimuthal equidistant projection. Its grid north is true north at the origin only."""

    lat: float
    lon: float

    @classmethod
    def near(cls, lat: float, lon: float) -> "Plane":
        """A plane that stays the same as a ship moves a few miles, so that what was built on it can be kept."""
        return cls(*(round(degrees / _ORIGIN_STEP_DEG) * _ORIGIN_STEP_DEG for degrees in (lat, lon)))

    def xy(self, lat: Values, lon: Values) -> tuple[Values, Values]:
        x_m, y_m = _projection(self.lat, self.lon)(lon, lat)
        return x_m / METRES_PER_NM, y_m / METRES_PER_NM

    def lat_lon(self, x_nm: Values, y_nm: Values) -> tuple[Values, Values]:
        lon, lat = _projection(self.lat, self.lon)(x_nm * METRES_PER_NM, y_nm * METRES_PER_NM, inverse=True)
        return lat, lon

    def grid_course(self, lat: Values, lon: Values, true_deg: Values) -> Values:
        lon_ahead, lat_ahead, _ = WGS84.fwd(lon, lat, true_deg, lat * 0 + _PROBE_M)
        (x, y), (x_ahead, y_ahead) = self.xy(lat, lon), self.xy(lat_ahead, lon_ahead)
        course: Values = np.degrees(np.arctan2(x_ahead - x, y_ahead - y)) % 360
        return course

    def true_course(self, x_nm: Values, y_nm: Values, grid_deg: Values) -> Values:
        probe_nm, radians = _PROBE_M / METRES_PER_NM, np.radians(grid_deg)
        lat, lon = self.lat_lon(x_nm, y_nm)
        lat_ahead, lon_ahead = self.lat_lon(x_nm + probe_nm * np.sin(radians), y_nm + probe_nm * np.cos(radians))
        course: Values = WGS84.inv(lon, lat, lon_ahead, lat_ahead)[0] % 360
        return course


@lru_cache(maxsize=32)
def _projection(lat: float, lon: float) -> Proj:
    return Proj(proj="aeqd", lat_0=lat, lon_0=lon, ellps="WGS84")
