"""The one motion model: a ship turns and changes speed, both at once and each at her own steady rate.

She moves through the water, and the current sets her over the ground. She answers an order after her hull's `lag_s`:
a rate of turn that builds up with a time constant leaves her, once it has, where a steady
turn begun that much later would.
"""

import math
from typing import NamedTuple

import numpy as np

from searoom.model._compiled import Record, Records, inlined, jitable, joined, kernel
from searoom.model._thresholds import STOPPED_BELOW_KN
from searoom.model._track import KNOT, State, Track, held_until, over_ground_kn, state_of, store

# How far a chord may stray from the curve that it stands for.
SEARCH_TOLERANCE_NM = 0.001
FINE_TOLERANCE_NM = 0.00004
_TURN_STEP_DEG_PER_ROOT_NM = 200.0  # 6° a chord in the search, 1.3° in a fine track
_SETTLED = 1e-9


class Helm(NamedTuple):
    """An order being carried out. The course is unwrapped, so it also says which way she turns."""

    course_deg: float
    speed_kn: float
    turn_rate_deg_s: float


@inlined
def turn_rate_deg_s(hull: Record, speed_kn: float) -> float:
    """The rate of a turn begun at this speed."""
    rate_deg_s: float = hull.turn_rate_deg_s
    if hull.turn_radius_nm > 0:
        return min(rate_deg_s, math.degrees(max(speed_kn, STOPPED_BELOW_KN) / 3600 / hull.turn_radius_nm))
    return rate_deg_s


@jitable
def turning_radius_nm(hull: Record, speed_kn: float) -> float:
    kept: float = 1 - hull.turn_speed_loss
    return kept * speed_kn / 3600 / math.radians(turn_rate_deg_s(hull, speed_kn))


@inlined
def give_order(hull: Record, state: State, alteration_deg: float, speed_kn: float) -> Helm:
    return Helm(state.course_deg + alteration_deg, speed_kn, turn_rate_deg_s(hull, state.speed_kn))


@inlined
def turning_s(state: State, helm: Helm) -> float:
    return abs(helm.course_deg - state.course_deg) / helm.turn_rate_deg_s


@inlined
def changing_speed_s(hull: Record, state: State, helm: Helm) -> float:
    acceleration_kn_s: float = hull.acceleration_kn_s
    return abs(helm.speed_kn - state.speed_kn) / acceleration_kn_s


@inlined
def steer(hull: Record, state: State, helm: Helm, duration_s: float) -> State:
    """Her exact state after obeying `helm` for a time."""
    turn_s, change_s, done_s = turning_s(state, helm), changing_speed_s(hull, state, helm), 0.0
    turn_deg_s = math.copysign(helm.turn_rate_deg_s, helm.course_deg - state.course_deg)
    gain_kn_s = math.copysign(hull.acceleration_kn_s, helm.speed_kn - state.speed_kn)
    for ends_s in (min(turn_s, change_s), max(turn_s, change_s), math.inf):  # both changing, then one, then neither
        until_s = min(ends_s, duration_s)
        if until_s > done_s:
            course_deg = helm.course_deg - turn_deg_s * max(turn_s - until_s, 0.0)
            speed_kn = helm.speed_kn - gain_kn_s * max(change_s - until_s, 0.0)
            state = _change_evenly(state, until_s - done_s, course_deg, speed_kn, hull.turn_speed_loss)
            done_s = until_s
    return state


@inlined
def _change_evenly(state: State, step_s: float, course_deg: float, speed_kn: float, turn_loss: float) -> State:
    hours, turned = step_s * (1 / 3600), math.radians(course_deg - state.course_deg)
    east, north = state.east, state.north
    if turned != 0:
        east, north = math.sin(math.radians(course_deg)), math.cos(math.radians(course_deg))
    if abs(turned) < 1e-4:
        run_nm = hours * (state.speed_kn + speed_kn) / 2
        x_nm, y_nm = run_nm * (state.east + east) / 2, run_nm * (state.north + north) / 2
    else:  # the integral of a steadily changing speed along a steadily changing course
        per_radian = 1 / turned
        scale, gain_kn = (1 - turn_loss) * hours * per_radian, (speed_kn - state.speed_kn) * per_radian
        x_nm = scale * (state.speed_kn * state.north - speed_kn * north + gain_kn * (east - state.east))
        y_nm = scale * (speed_kn * east - state.speed_kn * state.east + gain_kn * (north - state.north))
    x_nm, y_nm = x_nm + state.x_nm + hours * state.set_east_kn, y_nm + state.y_nm + hours * state.set_north_kn
    return State(
        state.t_s + step_s, x_nm, y_nm, course_deg, speed_kn, east, north, state.set_east_kn, state.set_north_kn
    )


@jitable
def running_s(hull: Record, state: State, speed_kn: float, distance_nm: float) -> float:
    """How long a straight run over the ground takes while her speed goes to `speed_kn`, which must not be zero."""
    east_kn, north_kn = over_ground_kn(state)
    from_kn = math.sqrt(east_kn**2 + north_kn**2)
    to_kn = max(speed_kn + from_kn - state.speed_kn, min(speed_kn, STOPPED_BELOW_KN))
    rate_kn_s = math.copysign(hull.acceleration_kn_s, to_kn - from_kn)
    change_s = (to_kn - from_kn) / rate_kn_s
    change_nm = change_s * (from_kn + to_kn) / 7200
    if distance_nm >= change_nm:
        return change_s + (distance_nm - change_nm) / to_kn * 3600
    return (math.sqrt(max(from_kn**2 + 7200 * rate_kn_s * distance_nm, 0.0)) - from_kn) / rate_kn_s


@jitable
def lay_knots(hull: Record, knots: Records, count: int, helm: Helm, duration_s: float, tolerance_nm: float) -> int:
    """Extend a track of `count` knots by obeying `helm` for a time. Returns the new count, or 0 for no room."""
    state = state_of(knots[count - 1])
    until_s = state.t_s + duration_s
    while until_s - state.t_s > 1e-6:
        if count == len(knots):
            return 0
        step_s, swerve_kn_s = until_s - state.t_s, 0.0
        turn_s, change_s = turning_s(state, helm), changing_speed_s(hull, state, helm)
        if turn_s > 1e-6:
            step_deg = _TURN_STEP_DEG_PER_ROOT_NM * math.sqrt(tolerance_nm)
            step_s = min(step_s, turn_s, step_deg / helm.turn_rate_deg_s)
            swerve_kn_s += state.speed_kn * math.radians(helm.turn_rate_deg_s)
        if change_s > 1e-6:
            step_s = min(step_s, change_s)
            swerve_kn_s += hull.acceleration_kn_s
        if swerve_kn_s > 0:
            step_s = min(step_s, math.sqrt(8 * 3600 * tolerance_nm / swerve_kn_s))
        steps = int(min(turn_s, until_s - state.t_s) / step_s - 1e-6) if change_s <= _SETTLED else 0
        if steps > 1:
            if count + steps > len(knots):
                return 0
            state = _lay_arc(knots[count : count + steps], state, helm, step_s, hull.turn_speed_loss)
            count += steps
        else:
            state = steer(hull, state, helm, step_s)
            store(knots[count], state)
            count += 1
    return count


@inlined
def _lay_arc(knots: Records, state: State, helm: Helm, step_s: float, turn_loss: float) -> State:
    """Equal steps of a turn at a steady speed. Each is the last one rotated, which spares it a sine and a cosine."""
    step_deg = math.copysign(step_s * helm.turn_rate_deg_s, helm.course_deg - state.course_deg)
    turned, hours = math.radians(step_deg), step_s / 3600
    sine, cosine, radius_nm = math.sin(turned), math.cos(turned), (1 - turn_loss) * hours * state.speed_kn / turned
    for knot in knots:
        east, north = state.east * cosine + state.north * sine, state.north * cosine - state.east * sine
        state = State(
            state.t_s + step_s,
            state.x_nm + radius_nm * (state.north - north) + hours * state.set_east_kn,
            state.y_nm + radius_nm * (east - state.east) + hours * state.set_north_kn,
            state.course_deg + step_deg,
            state.speed_kn,
            east,
            north,
            state.set_east_kn,
            state.set_north_kn,
        )
        store(knot, state)
    return state


@kernel
def _lay_manoeuvre(
    hull: Record, knots: Records, delay_s: float, alteration_deg: float, speed_kn: float, duration_s: float
) -> int:
    start = state_of(knots[0])
    held = give_order(hull, start, 0.0, start.speed_kn)
    count = lay_knots(hull, knots, 1, held, min(delay_s, duration_s), FINE_TOLERANCE_NM)
    helm = give_order(hull, start, alteration_deg, speed_kn)
    return lay_knots(hull, knots, count, helm, duration_s - delay_s, FINE_TOLERANCE_NM)


def manoeuvre(
    hull: Record, start: State, delay_s: float, alteration_deg: float, speed_kn: float, duration_s: float
) -> Track:
    """Hold on for a delay, then alter course and speed, then hold on until `duration_s` after the start."""
    room = 512
    while True:
        knots = np.empty(room, KNOT)
        knots[0] = tuple(start)
        order = float(delay_s), float(alteration_deg), float(speed_kn), float(duration_s)
        if count := _lay_manoeuvre(hull, knots, *order):
            return Track(knots[:count].copy())
        room *= 4


def holding_on(start: State, duration_s: float) -> Track:
    return Track.through([start, held_until(start, start.t_s + duration_s)])


def held_on(track: Track, until_s: float) -> Track:
    """The track, and then its last course and speed until a time."""
    if track.end_s >= until_s:
        return track
    return Track(joined([track.knots, holding_on(track.at(track.end_s), until_s - track.end_s).knots[1:]], KNOT))


def with_order(hull: Record, track: Track, t_s: float, alteration_deg: float, speed_kn: float, until_s: float) -> Track:
    """The track until `t_s`, then a manoeuvre, and then holding on until `until_s`."""
    return track.then(manoeuvre(hull, track.at(t_s), 0.0, alteration_deg, speed_kn, until_s - t_s))
