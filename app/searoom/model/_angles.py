"""Angles in degrees, clockwise: alterations and relative bearings are positive to starboard."""

import math

from searoom.model._compiled import jitable


@jitable
def wrap_deg(degrees: float) -> float:
    """The same direction, from -180 up to 180."""
    return degrees - 360.0 * math.floor((degrees + 180.0) / 360.0)


@jitable
def bearing_deg(east: float, north: float) -> float:
    return math.degrees(math.atan2(east, north)) % 360.0


def side_of(alteration_deg: float) -> str:
    return "starboard" if alteration_deg > 0 else "port"
