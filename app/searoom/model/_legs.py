"""The two kinds of leg: the great circle and the rhumb line."""

import math
from dataclasses import replace

from searoom.model._angles import wrap_deg
from searoom.model._plane import WGS84
from searoom.model._ship import Waypoint


def along_leg(start: Waypoint, end: Waypoint, share: float) -> Waypoint:
    """The point this share of the way along the leg that leads to `end`."""
    if end.leg == "great_circle":
        azimuth_deg, _, length_m = WGS84.inv(start.lon, start.lat, end.lon, end.lat)
        lon, lat, _ = WGS84.fwd(start.lon, start.lat, azimuth_deg, share * length_m)
        return replace(end, lat=lat, lon=lon, name=None)
    lat = start.lat + share * (end.lat - start.lat)
    span = _meridional_parts(end.lat) - _meridional_parts(start.lat)
    if abs(span) > 1e-9:
        share = (_meridional_parts(lat) - _meridional_parts(start.lat)) / span
    return replace(end, lat=lat, lon=wrap_deg(start.lon + share * wrap_deg(end.lon - start.lon)), name=None)


def _meridional_parts(lat: float) -> float:
    sine, eccentricity = math.sin(math.radians(min(max(lat, -89.999), 89.999))), math.sqrt(WGS84.es)
    return math.atanh(sine) - eccentricity * math.atanh(eccentricity * sine)
