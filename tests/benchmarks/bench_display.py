"""The display's speed, beside a plain compiled loop that steps every pixel against every target every 10 s."""

import math
import time
from dataclasses import replace
from statistics import median

import numba
import numpy as np

from searoom.ctpa import compute_display
from searoom.model import Scene
from seaway import example

SIZE = 401
STEP_S = 10.0


def run() -> None:
    forty = example("display/forty-targets")
    for label, scenario in (("5 targets", replace(forty, ships=forty.ships[:6])), ("40 targets", forty)):
        displays = [compute_display(scenario, SIZE) for _ in range(15)]
        took_s = median(each.compute_s for each in displays)
        print(f"{SIZE} pixels, {label}: {1000 * took_s:.0f} ms, or {1 / took_s:.0f} a second")
    _plain(forty, 3, displays[0].delay_s)
    began = time.perf_counter()
    factors = _plain(forty, SIZE, displays[0].delay_s)
    plain_s = time.perf_counter() - began
    print(f"the plain loop: {plain_s:.1f} s, or {plain_s / took_s:.0f} times as long")
    flattered = np.sum((displays[0].factors >= 1) & (factors < 0.99))
    print(f"pixels shown clear that the plain loop finds in a domain: {flattered}")


def _plain(scenario, size, delay_s):
    scene, own = Scene.of(scenario), scenario.own
    starts = np.array([start[1:5] for start in scene.starts])
    domains = np.array([scenario.domain_of(ship) for ship in scenario.ships])
    rates = own.turn_rate_deg_s, own.acceleration_kn_min / 60
    return _step_all(starts, domains, size, own.top_speed_kn, own.course_deg, delay_s, scene.horizon_s, *rates)


@numba.njit
def _factor(domain, course_deg, east_nm, north_nm):
    sine, cosine = math.sin(math.radians(course_deg)), math.cos(math.radians(course_deg))
    half_length, half_width = (domain[0] + domain[1]) / 2, (domain[2] + domain[3]) / 2
    x, y = (east_nm * sine + north_nm * cosine) / half_length, (east_nm * cosine - north_nm * sine) / half_width
    centre_x, centre_y = domain[0] / half_length - 1, domain[2] / half_width - 1
    room, lean = 1 - centre_x**2 - centre_y**2, x * centre_x + y * centre_y
    return (math.sqrt(lean**2 + room * (x**2 + y**2)) - lean) / room


@numba.njit
def _step_all(starts, domains, size, top_kn, true_deg, delay_s, horizon_s, turn_deg_s, gain_kn_s):
    factors = np.full((size, size), np.inf)
    velocities = starts[:, 3:] * np.column_stack((np.sin(np.radians(starts[:, 2])), np.cos(np.radians(starts[:, 2]))))
    for row, column in np.ndindex(size, size):
        east, north = (2 * column + 1) / size - 1, 1 - (2 * row + 1) / size
        if math.hypot(east, north) > 1:
            continue
        x_nm, y_nm, course_deg, speed_kn = starts[0]
        new_deg = course_deg + (math.degrees(math.atan2(east, north)) - true_deg + 180) % 360 - 180
        for t_s in np.arange(0.0, horizon_s, STEP_S):
            for k in range(1, len(starts)):
                east_nm = starts[k, 0] + velocities[k, 0] * t_s / 3600 - x_nm
                north_nm = starts[k, 1] + velocities[k, 1] * t_s / 3600 - y_nm
                mine = _factor(domains[0], course_deg, east_nm, north_nm)
                factors[row, column] = min(
                    factors[row, column], mine, _factor(domains[k], starts[k, 2], -east_nm, -north_nm)
                )
            acting_s = min(max(t_s + STEP_S - delay_s, 0.0), STEP_S)
            turn_deg = min(max(new_deg - course_deg, -turn_deg_s * acting_s), turn_deg_s * acting_s)
            gain_kn = min(max(top_kn * math.hypot(east, north) - speed_kn, -gain_kn_s * acting_s), gain_kn_s * acting_s)
            run_nm, heading = (speed_kn + gain_kn / 2) * STEP_S / 3600, math.radians(course_deg + turn_deg / 2)
            x_nm, y_nm = x_nm + run_nm * math.sin(heading), y_nm + run_nm * math.cos(heading)
            course_deg, speed_kn = course_deg + turn_deg, speed_kn + gain_kn
    return factors
