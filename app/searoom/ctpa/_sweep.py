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
    KNOT,
    Floats,
    Helm,
    Record,
    Records,
    State,
    between,
    changing_speed_s,
    give_order,
    held_until,
    inlined,
    jitable,
    kernel,
    least_factor_between,
    merged,
    over_ground_kn,
    range_nm,
    reach_between_nm,
    record,
    state_of,
    steer,
    store,
    turning_s,
)
from searoom.rules import bow_crossing

FACTOR_CEILING = 1.3  # above the room that the best manoeuvre keeps to spare, no factor changes the display
_TABLE_ERROR = 0.003  # the most that reading between the table's cells can flatter a factor

PIXEL = record(factor="f4", aground="?", crosses_ahead="?")

_BLOCK = 32  # pixels that are judged together
_X, _Y, _EAST, _NORTH, _FROM, _FACTOR, _SPARE = range(7)  # rows of `SweepScratch.runs`


class SweepScratch(NamedTuple):
    runs: Records  # a block's straight runs in single precision, row after row
    steady: Records  # the knots at which they begin
    order: Records  # in which to try the targets

    @classmethod
    def of(cls, target_count: int) -> "SweepScratch":
        return cls(np.zeros((_SPARE + 1) * _BLOCK, np.float32), np.zeros(_BLOCK, KNOT), np.arange(target_count))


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


@inlined
def _stretch(sweep: Sweep, k: int, own: tuple[State, State]) -> tuple[State, State]:
    first, last = sweep.targets[k, 0], sweep.targets[k, 1]
    return between(first, last, own[0].t_s), between(first, last, own[1].t_s)


@inlined
def _grounds(sweep: Sweep, start: State, end: State) -> bool:
    if start.t_s >= sweep.grounding_s or end.t_s <= start.t_s or len(sweep.raster.clearance_nm) == 0:
        return False
    share = min((sweep.grounding_s - start.t_s) / (end.t_s - start.t_s), 1.0)
    reached = start.x_nm + share * (end.x_nm - start.x_nm), start.y_nm + share * (end.y_nm - start.y_nm)
    return sound(sweep.raster, (start.x_nm, start.y_nm), reached, sweep.margin_nm, True)[2] < math.inf


class _Sailed(NamedTuple):
    """Where a manoeuvre has brought her, and the worst of it so far."""

    state: State
    factor: float
    aground: bool
    crosses_ahead: bool


@inlined
def _sail_on(sweep: Sweep, helm: Helm, so_far: _Sailed, until_s: float, far_until_s: Floats) -> _Sailed:
    """One step. A target is passed over until the time at which she could first matter."""
    state, factor, aground, crosses = so_far
    own = state, steer(sweep.hull, state, helm, min(until_s, sweep.horizon_s) - state.t_s)
    fastest_kn = max(state.speed_kn, helm.speed_kn) + abs(state.set_east_kn) + abs(state.set_north_kn)
    for target in range(sweep.near_count):
        if own[1].t_s > far_until_s[target]:
            hers, her_hull = _stretch(sweep, target, own), sweep.hulls[target]
            factor = least_factor_between(sweep.hull, own, her_hull, hers, factor)
            spare_nm = range_nm(own[1], hers[1]) - factor * reach_between_nm(sweep.hull, her_hull)
            east_kn, north_kn = over_ground_kn(hers[1])
            closing_kn = fastest_kn + math.sqrt(east_kn**2 + north_kn**2) + 1e-9
            far_until_s[target] = own[1].t_s + 3600 * spare_nm / closing_kn
    for target in sweep.not_ahead_of:
        crosses = crosses or bow_crossing(own, _stretch(sweep, target, own))[0] > 0
    return _Sailed(own[1], factor, aground or _grounds(sweep, own[0], own[1]), crosses)


@jitable
def _fill_branches(sweep: Sweep, table: Records, utmost: Helm, turn_ends_first: bool, far_until_s: Floats) -> None:
    """The manoeuvres in which one change ends first. Until then each is the utmost one, which is sailed only once."""
    start, trunk = sweep.start, _Sailed(sweep.start, FACTOR_CEILING, False, False)
    turns, speeds = table.shape[0] - 1, table.shape[1] - 1
    turn_s, change_s = turning_s(start, utmost) / turns, changing_speed_s(sweep.hull, start, utmost) / speeds
    branches, branch_s, steps, step_s = (
        (turns, turn_s, speeds, change_s) if turn_ends_first else (speeds, change_s, turns, turn_s)
    )
    for branch in range(branches + 1):
        course_deg, speed_kn = utmost.course_deg, utmost.speed_kn
        if turn_ends_first:
            course_deg = start.course_deg + (course_deg - start.course_deg) * branch / branches
        else:
            speed_kn = start.speed_kn + (speed_kn - start.speed_kn) * branch / branches
        for target in range(sweep.near_count):
            far_until_s[target] = -math.inf
        sailed = trunk = _sail_on(sweep, utmost, trunk, start.t_s + branch * branch_s, far_until_s)
        for step in range(steps + 1):
            if step * step_s >= branch * branch_s:
                helm = Helm(course_deg, speed_kn, utmost.turn_rate_deg_s)
                sailed = _sail_on(sweep, helm, sailed, start.t_s + step * step_s, far_until_s)
                cell = table[branch, step] if turn_ends_first else table[step, branch]
                cell.factor, cell.aground, cell.crosses_ahead = sailed.factor, sailed.aground, sailed.crosses_ahead


@kernel
def fill_table(sweep: Sweep, table: Records, alteration_deg: float, speed_kn: float, scratch: Floats) -> None:
    """One quarter of the manoeuvres: rows turn ever further toward `alteration_deg`, columns go to `speed_kn`."""
    for turn_ends_first in (False, True):
        _fill_branches(
            sweep, table, give_order(sweep.hull, sweep.start, alteration_deg, speed_kn), turn_ends_first, scratch
        )


@inlined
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


@inlined
def _may_worsen(sweep: Sweep, target: int, runs: Records) -> bool:
    """Mark the runs whose factor a target may lower. Without a branch, it is done in bulk."""
    f4, plots, marked = np.float32, sweep.plots, False
    x0_nm, y0_nm, her_east_kn, her_north_kn = plots[0, target], plots[1, target], plots[2, target], plots[3, target]
    per_nm_squared, horizon_h = plots[4, target], f4(sweep.horizon_s / 3600)
    for k in range(_BLOCK):
        x_nm, y_nm = x0_nm - runs[_X * _BLOCK + k], y0_nm - runs[_Y * _BLOCK + k]
        east_kn, north_kn = her_east_kn - runs[_EAST * _BLOCK + k], her_north_kn - runs[_NORTH * _BLOCK + k]
        hours = -(x_nm * east_kn + y_nm * north_kn) / (east_kn * east_kn + north_kn * north_kn + f4(1e-12))
        hours = hours if hours > runs[_FROM * _BLOCK + k] else runs[_FROM * _BLOCK + k]
        hours = hours if hours < horizon_h else horizon_h
        x_nm, y_nm = x_nm + hours * east_kn, y_nm + hours * north_kn
        spare = (x_nm * x_nm + y_nm * y_nm) * per_nm_squared - runs[_FACTOR * _BLOCK + k] * runs[_FACTOR * _BLOCK + k]
        runs[_SPARE * _BLOCK + k] = spare
        marked |= bool(spare < f4(0))
    return marked


@inlined
def _begin_run(steady: State, factor: float, runs: Records, k: int) -> None:
    """Note her straight run, as if she had been on it since time 0."""
    east_kn, north_kn = over_ground_kn(steady)
    hours = steady.t_s / 3600
    runs[_X * _BLOCK + k], runs[_Y * _BLOCK + k] = steady.x_nm - hours * east_kn, steady.y_nm - hours * north_kn
    runs[_EAST * _BLOCK + k], runs[_NORTH * _BLOCK + k] = east_kn, north_kn
    runs[_FROM * _BLOCK + k], runs[_FACTOR * _BLOCK + k] = hours, factor


@kernel
def sweep_pixels(
    sweep: Sweep,
    tables: Records,
    top_kn: float,
    alterations_deg: Floats,
    speeds_kn: Floats,
    pixels: Records,
    scratch: SweepScratch,
) -> None:
    """Worsen each pixel by its manoeuvre. `tables` is by side (starboard last) and by speed (faster last)."""
    hull, start, runs = sweep.hull, sweep.start, scratch.runs
    for first in range(0, len(pixels), _BLOCK):
        block = pixels[first : first + _BLOCK]
        for k in range(len(block)):
            alteration_deg, speed_kn = alterations_deg[first + k], speeds_kn[first + k]
            pixel, helm, faster = block[k], give_order(hull, start, alteration_deg, speed_kn), speed_kn > start.speed_kn
            speed_share = (speed_kn - start.speed_kn) / (top_kn - start.speed_kn if faster else -start.speed_kn - 1e-9)
            table = tables[int(alteration_deg > 0), int(faster)]
            factor, aground, crosses = _look_up(table, abs(alteration_deg) / 180, speed_share)
            busy_s = min(max(turning_s(start, helm), changing_speed_s(hull, start, helm)), sweep.horizon_s - start.t_s)
            steady = steer(hull, start, helm, busy_s)
            run = steady, held_until(steady, sweep.horizon_s)
            store(scratch.steady[k], steady)
            _begin_run(steady, min(factor, pixel.factor), runs, k)
            for target in sweep.not_ahead_of:
                crosses = crosses or bow_crossing(run, _stretch(sweep, target, run))[0] > 0
            pixel.crosses_ahead |= crosses
            pixel.aground = pixel.aground or aground or _grounds(sweep, run[0], run[1])
        _meet_on_runs(sweep, scratch, len(block))
        for k in range(len(block)):
            factor = runs[_FACTOR * _BLOCK + k]
            block[k].factor = max(factor, 0.0) if not math.isnan(factor) else 0.0


@merged
def _meet_on_runs(sweep: Sweep, scratch: SweepScratch, count: int) -> None:
    """Targets that were the worst for the last block go first: they are likely to be so again, and rule most out."""
    runs, order = scratch.runs, scratch.order
    for turn in range(len(order)):
        target, worsened = order[turn], False
        if not _may_worsen(sweep, target, runs):
            continue
        last, her_hull = state_of(sweep.targets[target, 1]), sweep.hulls[target]
        for k in range(count):
            if runs[_SPARE * _BLOCK + k] < 0:
                steady, factor = state_of(scratch.steady[k]), float(np.float64(runs[_FACTOR * _BLOCK + k]))
                run, hers = (steady, held_until(steady, sweep.horizon_s)), (held_until(last, steady.t_s), last)
                least = least_factor_between(sweep.hull, run, her_hull, hers, factor)
                runs[_FACTOR * _BLOCK + k], worsened = least, worsened or least < factor
        for earlier in range(turn if worsened else 0, 0, -1):
            order[earlier], order[earlier - 1] = order[earlier - 1], target
