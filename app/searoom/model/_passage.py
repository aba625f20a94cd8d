"""Sailing a row of nodes: the helmsman who turns toward each in its turn."""

import math
from enum import IntEnum

import numpy as np

from searoom.model._angles import bearing_deg, wrap_deg
from searoom.model._compiled import Record, Records, jitable, kernel, record
from searoom.model._motion import (
    FINE_TOLERANCE_NM,
    changing_speed_s,
    give_order,
    lay_knots,
    running_s,
    steer,
    turning_radius_nm,
    turning_s,
)
from searoom.model._track import KNOT, State, Track, over_ground_kn, state_of


class Reason(IntEnum):
    """Why a node exists."""

    ROUTE = 0
    DANGER = 1
    SHIP = 2
    SCHEME = 3
    CHANCE = 4
    CHANNEL = 5  # her side of it, or of a mark


NODE = record(
    x_nm="f8",
    y_nm="f8",
    speed_kn="f8",  # her passage speed from here to the next node
    speed_share="f8",  # the share of it that she keeps
    reason="i4",
    waypoint="i4",  # its place in her route, or -1
    fly_by="?",  # she turns before it, so as to join the next leg; else she puts the wheel over at it
    round_turn="?",  # to starboard, the long way
    # Filled in by sailing:
    knot="i4",  # where the turn begins
    steady_knot="i4",  # where it ends
)

CRAWL_KN = 0.05  # a leg needs some speed, and this stands for none
_SHARPEST_FLY_BY_DEG = 120.0
_LEAST_ROUND_TURN_DEG = 120.0


def make_node(x_nm: float, y_nm: float, speed_kn: float, reason: Reason, waypoint: int = -1) -> tuple[object, ...]:
    """A row for an array of NODE, which she flies by at her passage speed."""
    return x_nm, y_nm, speed_kn, 1.0, int(reason), waypoint, True, False, 0, 0


@jitable
def _tangent_turn_deg(ahead_nm: float, abeam_nm: float, radius_nm: float) -> float:
    """The turn toward positive `abeam_nm`, 0 to 360, that faces a point; NaN if it is inside the turning circle."""
    straight_squared = ahead_nm**2 + abeam_nm * (abeam_nm - 2 * radius_nm)
    if straight_squared < -1e-12:
        return math.nan
    straight_nm, inward_nm = math.sqrt(max(straight_squared, 0.0)), abeam_nm - radius_nm
    turn_deg = math.degrees(
        math.atan2(inward_nm * straight_nm + ahead_nm * radius_nm, ahead_nm * straight_nm - inward_nm * radius_nm)
    )
    return turn_deg + 360.0 if turn_deg < -1e-6 else max(turn_deg, 0.0)


@jitable
def _way_over_ground(state: State) -> tuple[float, float]:
    """Its sine and cosine. A ship too slow to stem the current is steered as if there were none."""
    set_squared = state.set_east_kn**2 + state.set_north_kn**2
    if set_squared == 0 or 1.2 * set_squared > state.speed_kn**2:
        return state.east, state.north
    east_kn, north_kn = over_ground_kn(state)
    speed_kn = math.sqrt(east_kn**2 + north_kn**2)
    return east_kn / speed_kn, north_kn / speed_kn


@jitable
def _course_made_good_deg(state: State) -> float:
    if state.set_east_kn == 0 and state.set_north_kn == 0:
        return state.course_deg
    east, north = _way_over_ground(state)
    return bearing_deg(east, north)


@jitable
def _turn_toward_deg(hull: Record, state: State, speed_kn: float, aim: Record, round_turn: bool, must: bool) -> float:
    """The alteration that leaves her heading for `aim`. NaN if it is too close to turn for, unless she must."""
    x_nm, y_nm = aim.x_nm - state.x_nm, aim.y_nm - state.y_nm
    east, north = _way_over_ground(state)
    ahead_nm, abeam_nm = x_nm * east + y_nm * north, x_nm * north - y_nm * east
    in_current = state.set_east_kn != 0 or state.set_north_kn != 0
    if speed_kn <= CRAWL_KN:
        return 0.0
    if abs(abeam_nm) < 1e-7 and ahead_nm > -1e-7 and not round_turn:
        return 0.0
    radius_nm = turning_radius_nm(hull, state.speed_kn)
    side = 1.0 if round_turn or abeam_nm >= 0 else -1.0
    turn_deg = _tangent_turn_deg(ahead_nm, side * abeam_nm, radius_nm)
    if not must and aim.fly_by and ahead_nm < 0 and math.hypot(x_nm, y_nm) < 2 * radius_nm:
        return math.nan  # overrun in a tight string of waypoints
    if math.isnan(turn_deg):
        if not must:
            return math.nan
        side = -side
        turn_deg = _tangent_turn_deg(ahead_nm, side * abeam_nm, radius_nm)
    if round_turn and turn_deg < _LEAST_ROUND_TURN_DEG:
        turn_deg += 360.0
    alteration_deg = side * turn_deg
    for _ in range(8 if in_current or speed_kn != state.speed_kn else 0):  # either changes her circle
        helm = give_order(hull, state, alteration_deg, speed_kn)
        end = steer(hull, state, helm, turning_s(state, helm))
        error_deg = wrap_deg(bearing_deg(aim.x_nm - end.x_nm, aim.y_nm - end.y_nm) - _course_made_good_deg(end))
        if abs(error_deg) < 1e-4:
            break
        alteration_deg += error_deg
    return alteration_deg


@jitable
def _run_to_nm(hull: Record, state: State, nodes: Records, k: int) -> float:
    """How far she runs straight before the wheel goes over for node `k`."""
    node = nodes[k]
    east, north = _way_over_ground(state)
    run_nm: float = (node.x_nm - state.x_nm) * east + (node.y_nm - state.y_nm) * north
    if node.fly_by and k + 1 < len(nodes):
        onward_deg = bearing_deg(nodes[k + 1].x_nm - node.x_nm, nodes[k + 1].y_nm - node.y_nm)
        bend_deg = min(abs(wrap_deg(onward_deg - _course_made_good_deg(state))), _SHARPEST_FLY_BY_DEG)
        radius_nm = turning_radius_nm(hull, nodes[k - 1].speed_kn * nodes[k - 1].speed_share)
        run_nm -= radius_nm * math.tan(math.radians(bend_deg) / 2)
    return max(run_nm, 0.0)


@jitable
def sail(hull: Record, nodes: Records, knots: Records, tolerance_nm: float) -> int:
    """Lay the track from `knots[0]` by way of the nodes. Returns the count of knots, or 0 for no room."""
    count = 1
    for k in range(len(nodes) - 1):
        node, state = nodes[k], state_of(knots[count - 1])
        speed_kn = node.speed_kn * node.speed_share
        node.knot = node.steady_knot = count - 1
        alteration_deg = _turn_toward_deg(hull, state, speed_kn, nodes[k + 1], node.round_turn, k + 2 == len(nodes))
        if math.isnan(alteration_deg):
            continue
        helm = give_order(hull, state, alteration_deg, speed_kn)
        count = lay_knots(hull, knots, count, helm, turning_s(state, helm), tolerance_nm)
        if count == 0:
            return 0
        node.steady_knot, state = count - 1, state_of(knots[count - 1])
        run_s = running_s(hull, state, speed_kn, _run_to_nm(hull, state, nodes, k + 1))
        if speed_kn <= CRAWL_KN:  # she stops where her way carries her
            run_s = changing_speed_s(hull, state, helm)
        count = lay_knots(hull, knots, count, helm, run_s, tolerance_nm)
        if count == 0:
            return 0
    goal = nodes[len(nodes) - 1]
    goal.knot = goal.steady_knot = count - 1
    return count


@kernel
def _sail(hull: Record, nodes: Records, knots: Records, tolerance_nm: float) -> int:
    return sail(hull, nodes, knots, tolerance_nm)


def track_through(hull: Record, start: State, nodes: Records, tolerance_nm: float = FINE_TOLERANCE_NM) -> Track:
    """The track by way of `nodes`, whose `knot` and `steady_knot` then point into it."""
    room = 1024
    while True:
        knots = np.empty(room, KNOT)
        knots[0] = tuple(start)
        if count := _sail(hull, nodes, knots, tolerance_nm):
            return Track(knots[:count].copy())
        room *= 4
