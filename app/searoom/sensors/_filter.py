"""A ship's velocity with the noise averaged out. A change too large to be noise is followed at once."""

import math
from typing import NamedTuple

from searoom.model import AIS_ERROR_DEG, AIS_ERROR_KN, RADAR_ERROR_DEG, RADAR_ERROR_KN, STOPPED_BELOW_KN
from searoom.sensors._plot import Plot, course_and_speed, velocity

_GATE = 3.2  # standard deviations
_FOLLOWS_FOR_S = 20.0  # after a manoeuvre is seen, since she may still be in it
_MANOEUVRE_DEG = 8.0  # the error of her course while she is in one
_LEAST_SPEED_KN = 3.0  # the error across her course is never less than at this speed


class Noise(NamedTuple):
    """A sensor's errors, and how long it takes to average them out."""

    course_deg: float
    speed_kn: float
    memory_s: float
    left: float  # the share of the error that averaging leaves


AIS_NOISE = Noise(AIS_ERROR_DEG, AIS_ERROR_KN, 45.0, 0.6)
RADAR_NOISE = Noise(RADAR_ERROR_DEG, RADAR_ERROR_KN, 180.0, 0.7)


class Filtered(NamedTuple):
    t_s: float
    velocity_kn: complex
    steady_from_s: float
    noise: Noise

    @classmethod
    def of(cls, before: "Filtered | None", plot: Plot, noise: Noise) -> "Filtered | None":
        """After this report. None while her motion is not known."""
        if plot.course_deg is None or plot.speed_kn is None:
            return None
        reading_kn = velocity(plot.course_deg, plot.speed_kn)
        if before is None or not before._explains(reading_kn):
            return cls(plot.t_s, reading_kn, plot.t_s + _FOLLOWS_FOR_S * (before is not None), noise)
        step_s, steady_s = max(plot.t_s - before.t_s, 0.0), min(plot.t_s - before.steady_from_s, noise.memory_s)
        share = step_s / (step_s + steady_s) if steady_s > 0 else 1.0
        return cls(
            plot.t_s, before.velocity_kn + share * (reading_kn - before.velocity_kn), before.steady_from_s, noise
        )

    @property
    def manoeuvring(self) -> bool:
        return self.t_s < self.steady_from_s and abs(self.velocity_kn) >= _LEAST_SPEED_KN

    @property
    def error_kn(self) -> float:
        if self.manoeuvring:
            return math.radians(_MANOEUVRE_DEG) * abs(self.velocity_kn)
        settled = min(max(self.t_s - self.steady_from_s, 0.0) / self.noise.memory_s, 1.0)
        return math.hypot(self._across_kn, self.noise.speed_kn) * (1 - settled * (1 - self.noise.left))

    def applied_to(self, plot: Plot) -> Plot:
        same = abs(self.velocity_kn - velocity(plot.course_deg or 0.0, plot.speed_kn or 0.0)) < 1e-9
        return plot if same or not self.velocity_kn else Plot(*plot[:3], *course_and_speed(self.velocity_kn))

    @property
    def _across_kn(self) -> float:
        return math.radians(self.noise.course_deg) * max(abs(self.velocity_kn), _LEAST_SPEED_KN)

    def _explains(self, reading_kn: complex) -> bool:
        if abs(self.velocity_kn) < STOPPED_BELOW_KN:
            return False
        change_kn = (reading_kn - self.velocity_kn) / self.velocity_kn * abs(self.velocity_kn)
        return max(abs(change_kn.real) / self.noise.speed_kn, abs(change_kn.imag) / self._across_kn) < _GATE
