"""A real ship's reports as a track that can be judged: her true places, with her yaw taken out of her courses."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from searoom.model import STOPPED_BELOW_KN, Floats, Plane, Track, make_state
from searoom.sensors import History

STEP_S = 10.0
_LONGEST_GAP_S = 10 * 60.0  # between two reports, for the way between them to be known
_LEAST_TURN_DEG, _LEAST_CHANGE_KN = 10.0, 1.5
_STEADY = 0.3  # of the least change
_SMOOTHED_STEPS, _STEADY_STEPS = 5, 7


@dataclass(frozen=True, eq=False)
class RealTrack:
    """At every `STEP_S` of Unix time. Longitudes and courses run on rather than wrap."""

    history: History
    t_s: Floats
    lat: Floats
    lon: Floats
    course_deg: Floats
    speed_kn: Floats

    def step_at(self, t_s: float) -> int:
        return min(max(round((t_s - self.t_s[0]) / STEP_S), 0), len(self.t_s) - 1)

    def steady_since_s(self, t_s: float) -> float:
        """That time, or the start of the turn that she is then in."""
        step = self.step_at(t_s)
        while step and self.course_deg[step - 1] != self.course_deg[step]:
            step -= 1
        return float(self.t_s[step])

    def on(self, plane: Plane, from_s: float, until_s: float) -> Track:
        """On a clock that begins at `from_s`."""
        part = slice(self.step_at(from_s), self.step_at(until_s) + 1)
        lat, lon, true_deg = self.lat[part], (self.lon[part] + 180) % 360 - 180, self.course_deg[part]
        grid_deg = true_deg - true_deg[0] + plane.grid_course(float(lat[0]), float(lon[0]), float(true_deg[0] % 360))
        rows = np.column_stack([self.t_s[part] - from_s, *plane.xy(lat, lon), grid_deg, self.speed_kn[part]])
        return Track.through([make_state(*row) for row in rows.tolist()])


def real_tracks(history: History) -> Iterator[RealTrack]:
    """One for each time that she was heard without a long silence."""
    rows = history.rows
    for part in np.split(rows, np.flatnonzero(np.diff(rows[:, 0]) > _LONGEST_GAP_S) + 1) if len(rows) else ():
        heard_s, lat, lon, course_deg, speed_kn = part.T
        t_s = np.arange(np.ceil(heard_s[0] / STEP_S), np.floor(heard_s[-1] / STEP_S) + 1) * STEP_S
        if len(t_s) > 1:
            steering = speed_kn >= 2 * STOPPED_BELOW_KN if speed_kn.max() >= 2 * STOPPED_BELOW_KN else slice(1)
            courses_deg = np.interp(t_s, heard_s[steering], np.unwrap(course_deg[steering], period=360))
            place = np.interp(t_s, heard_s, lat), np.interp(t_s, heard_s, np.unwrap(lon, period=360))
            speeds_kn = _in_legs(np.interp(t_s, heard_s, speed_kn), _LEAST_CHANGE_KN)
            yield RealTrack(history, t_s, *place, _in_legs(courses_deg, _LEAST_TURN_DEG), speeds_kn)


def _in_legs(values: Floats, least_change: float) -> Floats:
    """Steady, but for even changes where they really changed by `least_change` or more."""
    smooth = np.median(sliding_window_view(np.pad(values, _SMOOTHED_STEPS // 2, "edge"), _SMOOTHED_STEPS), axis=1)
    legs, noise, begun, last = smooth.copy(), _STEADY * least_change, 0, len(values) - 1
    while begun < last:
        level = np.median(smooth[begun : begun + _STEADY_STEPS])
        leaves = begun + 1 + int(np.argmax(np.append(abs(smooth[begun + 1 :] - level) > least_change, True)))
        if leaves > last:
            legs[begun:] = np.median(smooth[begun:])
            break
        way, ends, steadies = np.sign(smooth[leaves] - level), leaves - 1, leaves
        while ends > begun and (way * (smooth[ends] - smooth[max(ends - _STEADY_STEPS, begun) : ends])).max() > noise:
            ends -= 1
        while (
            steadies < last and (way * (smooth[steadies : steadies + _STEADY_STEPS] - smooth[steadies])).max() > noise
        ):
            steadies += 1
        legs[begun : ends + 1], legs[ends + 1 : steadies], begun = np.median(smooth[begun : ends + 1]), np.nan, steadies
    known = np.flatnonzero(~np.isnan(legs))
    even: Floats = np.interp(np.arange(len(legs)), known, legs[known])
    return even
