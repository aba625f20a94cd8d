"""The kernels of the display: the least approach factor, and any grounding, for every pixel.

A manoeuvre is a stretch in which course or speed changes, then a straight run. The run is solved for each pixel in
closed form. The stretches are shared: turning for 40° is the first part of turning for 41°, and so with slowing.
So they are sailed once, into a table by alteration and speed, in which each pixel looks up its own.
"""

import math
from typing import NamedTuple

import numpy as np

from searoom.chart import Raster, sound
from searoom.model import (
    Floats,
    Helm,
    Record,
    Records,
    State,
    between,
    changing_speed_s,
    give_order,
    held_until,
    jitable,
    kernel,
    least_factor_between,
    over_ground_kn,
    record,
    state_of,
    steer,
    turning_s,
)
from searoom.rules import bow_crossing

FACTOR_CEILING = 2.0
_TABLE_ERROR = 0.003  # the most that reading between the table's cells can flatter a factor

PIXEL = record(factor="f4", aground="?", crosses_ahead="?")


class Sweep(NamedTuple):
    """Own ship at the end of the decision time, and the targets, each as the two knots of her straight track."""

    hull: Record
    start: State
    horizon_s: float
    grounding_s: float
    raster: Raster
    margin_nm: float
    hulls: Records
    targets: Records
    near_count: int  # the first so many can matter before own ship is steady again
    not_ahead_of: Records  # the targets whose bows she must not cross
    plots: Records  # rows, with a column a target: x and y at time 0, miles east and north an hour, 1 / reach squared


@jitable
def _stretch(sweep: Sweep, k: int, own: tuple[State, State]) -> tuple[State, State]:
    first, last = sweep.targets[k, 0], sweep.targets[k, 1]
    return between(first, last, own[0].t_s), between(first, last, own[1].t_s)


@jitable
def _grounds(sweep: Sweep, start: State, end: State) -> bool:
    if start.t_s >= sweep.grounding_s or end.t_s <= start.t_s or len(sweep.raster.clearance_nm) == 0:
        return False
    share = min((sweep.grounding_s - start.t_s) / (end.t_s - start.t_s), 1.0)
    reached = start.x_nm + share * (end.x_nm - start.x_nm), start.y_nm + share * (end.y_nm - start.y_nm)
    return sound(sweep.raster, (start.x_nm, start.y_nm), reached, sweep.margin_nm, True)[2] < math.inf


@jitable
def _sail_into(sweep: Sweep, helm: Helm, cells: Records, step_s: float) -> None:
    """Obey `helm`, and after each step leave the worst so far in the next of `cells`."""
    state, factor, aground, crosses = sweep.start, FACTOR_CEILING, False, False
    for k in range(1, len(cells)):
        own = state, steer(sweep.hull, state, helm, min(step_s, sweep.horizon_s - state.t_s))
        for target in range(sweep.near_count):
            factor = least_factor_between(sweep.hull, own, sweep.hulls[target], _stretch(sweep, target, own), factor)
        aground = aground or _grounds(sweep, own[0], own[1])
        cells[k].factor, cells[k].aground = min(cells[k].factor, factor), cells[k].aground or aground
        for target in sweep.not_ahead_of:
            crosses = crosses or bow_crossing(own, _stretch(sweep, target, own))[0] > 0
        cells[k].crosses_ahead |= crosses
        state = own[1]


@kernel
def fill_table(sweep: Sweep, table: Records, alteration_deg: float, speed_kn: float) -> None:
    """One quarter of the manoeuvres: rows turn ever further toward `alteration_deg`, columns go to `speed_kn`."""
    hull, start = sweep.hull, sweep.start
    turns, speeds = table.shape[0] - 1, table.shape[1] - 1
    utmost = give_order(hull, start, alteration_deg, speed_kn)
    for column in range(speeds + 1):
        helm = give_order(hull, start, alteration_deg, start.speed_kn + (speed_kn - start.speed_kn) * column / speeds)
        _sail_into(sweep, helm, table[:, column], turning_s(start, utmost) / turns)
    for row in range(turns + 1):
        helm = give_order(hull, start, alteration_deg * row / turns, speed_kn)
        _sail_into(sweep, helm, table[row, :], changing_speed_s(hull, start, utmost) / speeds)


@jitable
def _look_up(table: Records, turn_share: float, speed_share: float) -> tuple[float, bool, bool]:
    down, across = turn_share * (table.shape[0] - 1), speed_share * (table.shape[1] - 1)
    row, column = min(int(down), table.shape[0] - 2), min(int(across), table.shape[1] - 2)
    factor, aground, crosses = 0.0, False, False
    for k in range(2):
        left, right = table[row + k, column], table[row + k, column + 1]
        weight = down - row if k else 1 - (down - row)
        factor += weight * (left.factor + (across - column) * (right.factor - left.factor))
        aground = aground or left.aground or right.aground
        crosses = crosses or left.crosses_ahead or right.crosses_ahead
    return factor - _TABLE_ERROR, aground, crosses


@jitable
def _bound_factors(sweep: Sweep, steady: State, bounds: Records) -> None:
    """The square of a factor that each target's is sure to exceed on the run. Without a branch, it is done in bulk."""
    f4, plots = np.float32, sweep.plots
    from_h, left_h = f4(steady.t_s / 3600), f4((sweep.horizon_s - steady.t_s) / 3600)
    own_x_nm, own_y_nm = f4(steady.x_nm), f4(steady.y_nm)
    ground_kn = over_ground_kn(steady)
    own_east_kn, own_north_kn = f4(ground_kn[0]), f4(ground_kn[1])
    for k in range(len(bounds)):
        x_nm, y_nm = plots[0, k] + from_h * plots[2, k] - own_x_nm, plots[1, k] + from_h * plots[3, k] - own_y_nm
        east_kn, north_kn = plots[2, k] - own_east_kn, plots[3, k] - own_north_kn
        hours = -(x_nm * east_kn + y_nm * north_kn) / (east_kn * east_kn + north_kn * north_kn + f4(1e-12))
        hours = hours if hours > f4(0) else f4(0)
        hours = hours if hours < left_h else left_h
        x_nm, y_nm = x_nm + hours * east_kn, y_nm + hours * north_kn
        bounds[k] = (x_nm * x_nm + y_nm * y_nm) * plots[4, k]


@kernel
def sweep_pixels(
    sweep: Sweep,
    tables: Records,
    top_kn: float,
    alterations_deg: Floats,
    speeds_kn: Floats,
    pixels: Records,
    bounds: Records,
) -> None:
    """Worsen each pixel by its manoeuvre. `tables` is by side (starboard last) and by speed (faster last)."""
    hull, start, worst = sweep.hull, sweep.start, 0
    for k in range(len(pixels)):
        pixel, helm = pixels[k], give_order(hull, start, alterations_deg[k], speeds_kn[k])
        faster = speeds_kn[k] > start.speed_kn
        speed_share = (speeds_kn[k] - start.speed_kn) / (top_kn - start.speed_kn if faster else -start.speed_kn - 1e-9)
        table = tables[int(alterations_deg[k] > 0), int(faster)]
        factor, aground, crosses = _look_up(table, abs(alterations_deg[k]) / 180, speed_share)
        factor = min(factor, pixel.factor)
        busy_s = min(max(turning_s(start, helm), changing_speed_s(hull, start, helm)), sweep.horizon_s - start.t_s)
        steady = steer(hull, start, helm, busy_s)
        run = steady, held_until(steady, sweep.horizon_s)
        _bound_factors(sweep, steady, bounds)
        first = worst  # a neighbouring pixel's worst target is likely to be this one's, and then rules most out
        for turn in range(len(bounds)):
            target = first if turn == 0 else 0 if turn == first else turn
            if bounds[target] < factor * factor:
                last = state_of(sweep.targets[target, 1])
                hers = least_factor_between(
                    hull, run, sweep.hulls[target], (held_until(last, steady.t_s), last), factor
                )
                factor, worst = hers, target if hers < factor else worst
        for target in sweep.not_ahead_of:
            crosses = crosses or bow_crossing(run, _stretch(sweep, target, run))[0] > 0
        pixel.crosses_ahead |= crosses
        pixel.factor = max(factor, 0.0) if not math.isnan(factor) else 0.0
        pixel.aground = pixel.aground or aground or _grounds(sweep, run[0], run[1])
