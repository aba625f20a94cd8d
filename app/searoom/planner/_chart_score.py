"""Scoring one track of the search against the chart: dangers, schemes and channels."""

import math

from searoom.chart import Raster, sound_track
from searoom.model import (
    DANGER_IF_HELD_S,
    Record,
    Records,
    inlined,
    jitable,
    length_nm,
    state_at,
    state_of,
    store,
)
from searoom.planner._fitness import FAULT_COST
from searoom.planner._problem import Problem
from searoom.rules import (
    PARDONED_NM,
    Channels,
    judge_scheme,
    miles_in,
    off_side,
    passes_behind,
    scheme_factor,
)

_UNTIDY_COST = 0.08
_OFF_SIDE_COST = 0.15  # of a whole track along the wrong edge of a channel, besides any fault
_CLOSE_COST = 0.02
_INSIDE_MARGIN_COST = 2 * FAULT_COST
_RASTER_ERRS_CELLS = 1.5
_HUGGING_COST, _HUGGING_NM = 0.012, 0.15  # the most that she pays to keep her berth, and the miles that cost half of it


@inlined
def score_chart(problem: Problem, place: int, knots: Records, score: Record, violations: Records) -> None:
    """Dangers, schemes and channels, for as much of the track as `charted_part` takes."""
    ship = problem.ships[place]
    if ship.raster < 0 and len(problem.scheme.parts) + problem.channels.reaches.size + problem.channels.bars.size == 0:
        return
    until_s = max(knots[len(knots) - 1].t_s - ship.uncharted_s, score.manoeuvred_s + DANGER_IF_HELD_S, 1.0)
    last = len(knots) - 1
    while last > 1 and knots[last - 1].t_s >= until_s:
        last -= 1
    whole = state_of(knots[last])
    store(knots[last], state_at(knots, until_s))  # a kernel cannot copy them, so they are cut and mended
    _score_charted(problem, place, knots[: last + 1], score, violations)
    _score_channels(problem.channels, place, ship.alone or problem.duties[place].in_channel, knots[: last + 1], score)
    store(knots[last], whole)


@jitable
def _score_charted(problem: Problem, place: int, knots: Records, score: Record, violations: Records) -> None:
    ship, weights = problem.ships[place], problem.weights
    sailed_nm = max(length_nm(knots), 1e-6)
    if ship.raster >= 0:
        raster = Raster(problem.rasters[ship.raster], weights.west_nm, weights.south_nm, weights.cell_nm)
        score.aground_nm, close_nm, score.danger_s = sound_track(raster, knots, weights.margin_nm)
        score.static_factor = max(1 - score.aground_nm / sailed_nm, 0.0) ** 2
        score.blemishes += close_nm + min(100 * close_nm, _CLOSE_COST)
        surely_nm = weights.margin_nm - _RASTER_ERRS_CELLS * weights.cell_nm
        if close_nm > 0 and surely_nm > 0 and not ship.alone:  # the final check would find a departure
            inside_nm = sound_track(raster, knots, surely_nm)[1]
            score.blemishes += _INSIDE_MARGIN_COST * min(100 * inside_nm, 1.0)
        if ship.berth_nm > weights.margin_nm:
            hugging_nm = sound_track(raster, knots, ship.berth_nm)[1]
            score.blemishes += _HUGGING_COST * hugging_nm / (hugging_nm + _HUGGING_NM)
    count, along_nm, untidy_nm = judge_scheme(problem.scheme, problem.open_parts[place], knots, violations)
    penalties, worst = 0.0, 0.0
    for violation in violations[:count]:
        penalties += weights.scheme_penalty_scale * violation.penalty
        if violation.length_nm / PARDONED_NM[violation.fault] > worst:
            worst, score.violation_s = violation.length_nm / PARDONED_NM[violation.fault], violation.t_s
            score.violation_fault = violation.fault
            score.violation_direction_deg = problem.scheme.parts[violation.part].direction_deg
    for fault in range(len(PARDONED_NM) if count else 0):
        excess_nm = miles_in(violations[:count], fault) - 0.6 * PARDONED_NM[fault]
        score.scheme_faults += 1 + excess_nm / (1 + excess_nm) if excess_nm > 0 else 0.0
    score.scheme_factor = scheme_factor(penalties, min(along_nm / sailed_nm, 1.0), weights.lane_encouragement)
    score.blemishes += _UNTIDY_COST * max(untidy_nm - ship.reference_untidy_nm, 0.0) / sailed_nm


@jitable
def _score_channels(channels: Channels, place: int, well_over: bool, knots: Records, score: Record) -> None:
    """Her reference track, and one that meets a ship there, is drawn `well_over`. Others need only keep their side."""
    side, faults = off_side(channels.reaches[place], knots), 0.0
    if side.middling_nm > 0:
        score.blemishes += _OFF_SIDE_COST * (side.middling_nm if well_over else side.astray_nm) / length_nm(knots)
    if side.excess > 0.6:
        faults, score.off_side_s, score.aside_nm = 1 + side.excess / (4 + side.excess), side.worst_s, side.aside_nm
    for bar in channels.bars[place]:
        t_s, aside_nm = passes_behind(bar, knots) if bar.length_nm > 0 else (math.inf, 0.0)
        if t_s < math.inf:
            faults, score.off_side_s, score.aside_nm = faults + 1 + min(abs(aside_nm), 1.0), t_s, aside_nm
    if channels.binding[place]:
        score.scheme_faults += faults
    else:
        score.blemishes += _OFF_SIDE_COST * faults
