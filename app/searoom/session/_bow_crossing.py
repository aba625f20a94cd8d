"""Where and when a target crosses own heading line, if both hold on."""

import cmath
import math
from typing import NamedTuple

from searoom.rules import TargetRow
from searoom.session._picture import Picture

_PARALLEL_KN = 0.05  # across the line: less is lost in the sensors' rounding
_LATEST_H = 6.0


class BowCrossing(NamedTuple):
    range_nm: float  # negative astern
    in_s: float


def bow_crossing(picture: Picture, row: TargetRow) -> BowCrossing | None:
    """None if she has crossed already or will not for hours, or if her motion is not known."""
    if row.cpa_nm is None:
        return None
    own = picture.scenario.own
    heading_deg = picture.heading_deg(own)
    bow_deg = own.course_deg if heading_deg is None else heading_deg

    def from_bow(size: float, true_deg: float) -> complex:
        return cmath.rect(size, math.radians(true_deg - bow_deg))  # ahead, and to starboard

    place_nm = from_bow(row.range_nm, row.bearing_deg)
    motion_kn = from_bow(row.speed_kn or 0.0, row.course_deg or 0.0) - from_bow(own.speed_kn, own.course_deg)
    if abs(motion_kn.imag) < _PARALLEL_KN or not 0 <= (hours := -place_nm.imag / motion_kn.imag) <= _LATEST_H:
        return None
    return BowCrossing(place_nm.real + hours * motion_kn.real, 3600 * hours)
