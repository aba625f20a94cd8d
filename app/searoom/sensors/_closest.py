"""The closest point of approach of two plots."""

import math

from searoom.model import closest_point, make_state
from searoom.sensors._plot import Plot


def closest_approach(own: Plot, other: Plot) -> tuple[float, float, float]:
    """The range, the CPA and the TCPA in seconds, on a plane round own ship."""
    bearing_deg, range_nm, convergence_deg = own.sight(other)
    x_nm, y_nm = range_nm * math.sin(math.radians(bearing_deg)), range_nm * math.cos(math.radians(bearing_deg))
    hers = make_state(0.0, x_nm, y_nm, (other.course_deg or 0.0) - convergence_deg, other.speed_kn or 0.0)
    return range_nm, *closest_point(make_state(0.0, 0.0, 0.0, own.course_deg or 0.0, own.speed_kn or 0.0), hers)
