"""Where a ship was at one time, and the little plotting that is done between two reports."""

import math
from typing import NamedTuple

from searoom.model import METRES_PER_NM, WGS84, Contact, Ship

_JUMP_NM = 0.5  # beyond the way that she can have made: a delayed report, or a change of antenna
_SPEED_TO_SPARE_KN = 30.0
_BASELINE_S = 10.0  # over less, the positions' noise swamps the way made


class Plot(NamedTuple):
    t_s: float
    lat: float
    lon: float
    course_deg: float | None = None
    speed_kn: float | None = None

    @classmethod
    def of(cls, ship: Ship | Contact) -> "Plot":
        return cls(0.0, ship.lat, ship.lon, ship.course_deg, ship.speed_kn)

    def can_reach(self, later: "Plot") -> bool:
        """Whether one ship can have made both reports."""
        speed_kn = max(self.speed_kn or 0.0, later.speed_kn or 0.0) + _SPEED_TO_SPARE_KN
        return self.distance_nm(later) <= _JUMP_NM + speed_kn * abs(later.t_s - self.t_s) / 3600

    def distance_nm(self, other: "Plot") -> float:
        """Rough and quick: for gates, never for a CPA."""
        east_deg = ((other.lon - self.lon + 180) % 360 - 180) * math.cos(math.radians(self.lat))
        return 60 * math.hypot(east_deg, other.lat - self.lat)

    def reckoned(self, t_s: float) -> "Plot":
        """By dead reckoning. With her motion unknown she stays where she was."""
        if self.course_deg is None or not self.speed_kn or t_s == self.t_s:
            return Plot(t_s, *self[1:])
        lat, lon = self.offset(self.course_deg, self.speed_kn * (t_s - self.t_s) / 3600)
        return Plot(t_s, lat, lon, self.course_deg, self.speed_kn)

    def offset(self, bearing_deg: float, range_nm: float) -> tuple[float, float]:
        lon, lat, _ = WGS84.fwd(self.lon, self.lat, bearing_deg, range_nm * METRES_PER_NM)
        return lat, lon

    def bearing_and_range(self, other: "Plot") -> tuple[float, float]:
        return self.sight(other)[:2]

    def sight(self, other: "Plot") -> tuple[float, float, float]:
        """Her bearing and range, and how much more the line between us bears at her end than at ours."""
        bearing_deg, back_deg, range_m = WGS84.inv(self.lon, self.lat, other.lon, other.lat)
        return bearing_deg % 360, range_m / METRES_PER_NM, back_deg + 180 - bearing_deg


def made_good(baseline: Plot | None, now: Plot, span_s: float = _BASELINE_S) -> Plot:
    """The next baseline for a ship that reports positions alone. Its motion is hers since the one before."""
    if baseline is None or not baseline.can_reach(now):
        return Plot(now.t_s, now.lat, now.lon)
    if now.t_s - baseline.t_s < span_s:
        return baseline
    course_deg, run_nm = baseline.bearing_and_range(now)
    return Plot(now.t_s, now.lat, now.lon, course_deg, run_nm * 3600 / (now.t_s - baseline.t_s))


def velocity(course_deg: float, speed_kn: float) -> complex:
    """North is real and east imaginary, so that the argument is the course."""
    return speed_kn * complex(math.cos(math.radians(course_deg)), math.sin(math.radians(course_deg)))


def course_and_speed(velocity_kn: complex) -> tuple[float, float]:
    return math.degrees(math.atan2(velocity_kn.imag, velocity_kn.real)) % 360, abs(velocity_kn)
