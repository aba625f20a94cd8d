"""Own motion without the waves in it."""

import math
from typing import NamedTuple

_AVERAGE_OVER_S = 20.0
_LEAST_STEP_S = 0.5  # a burst of sentences is one reading
_LEEWAY = 2.0  # times the jitter
_JITTER_GROWS_KN = 0.1


class Damped(NamedTuple):
    """An average of velocities that strays from the last reading by no more than the readings jitter.

    A yacht's course swings with every wave, and every CPA with it. A ship's does not, nor does a steady turn jitter,
    so there the last reading stands and nothing lags.
    """

    t_s: float
    velocity_kn: complex
    reading_kn: complex
    step_kn: complex = 0j
    jitter_kn: float = 0.0

    def after(self, t_s: float, reading_kn: complex) -> "Damped":
        span_s, step_kn = t_s - self.t_s, reading_kn - self.reading_kn
        share = 1 - math.exp(-max(span_s, 0.0) / _AVERAGE_OVER_S)
        # One sudden change is a manoeuvre, so it adds little to the jitter.
        kink_kn = min(abs(step_kn - self.step_kn), 3 * self.jitter_kn + _JITTER_GROWS_KN)
        jitter_kn = self.jitter_kn + share * (kink_kn - self.jitter_kn)
        lag_kn = (1 - share) * (self.velocity_kn - reading_kn)
        allowed_kn = _LEEWAY * min(jitter_kn, self.jitter_kn)
        if abs(lag_kn) > allowed_kn:
            lag_kn *= allowed_kn / abs(lag_kn)
        if span_s < _LEAST_STEP_S:
            return self._replace(velocity_kn=reading_kn + lag_kn)
        return Damped(t_s, reading_kn + lag_kn, reading_kn, step_kn, jitter_kn)
