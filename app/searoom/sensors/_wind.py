"""The true wind's direction, which decides between two sailing vessels (Rule 12)."""

from typing import NamedTuple

from searoom.model import CALM_KN, STOPPED_BELOW_KN
from searoom.sensors._plot import course_and_speed, velocity
from searoom.sensors._reports import Wind

_AVERAGE_OVER_S = 60.0
_STEADY = 0.7  # the length of the mean of its directions. Under this it is all round the compass


class MeanWind(NamedTuple):
    t_s: float
    direction: complex

    @classmethod
    def of(cls, before: "MeanWind | None", t_s: float, from_deg: float) -> "MeanWind":
        direction = velocity(from_deg, 1.0)
        if before is None or t_s - before.t_s > _AVERAGE_OVER_S:
            return cls(t_s, direction)
        share = max(t_s - before.t_s, 0.0) / _AVERAGE_OVER_S
        return cls(t_s, before.direction + share * (direction - before.direction))

    def from_deg(self, t_s: float) -> float | None:
        known = t_s - self.t_s <= _AVERAGE_OVER_S and abs(self.direction) >= _STEADY
        return course_and_speed(self.direction)[0] if known else None


def true_wind_deg(wind: Wind, heading_deg: float | None, motion: tuple[float, float] | None) -> float | None:
    """`motion` is her course and speed. None in a calm, or where the report needs something that is not known."""
    if heading_deg is None and motion and motion[1] >= STOPPED_BELOW_KN:
        heading_deg = motion[0]
    from_deg, speed_kn = wind.from_deg, wind.speed_kn
    if wind.frame != "north":
        if heading_deg is None:
            return None
        from_deg += heading_deg
    if wind.frame == "apparent":
        if motion is None or speed_kn is None:
            return None
        from_deg, speed_kn = course_and_speed(velocity(from_deg, speed_kn) - velocity(*motion))
    return None if speed_kn is not None and speed_kn < CALM_KN else from_deg % 360
