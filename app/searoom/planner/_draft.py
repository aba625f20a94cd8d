"""A copy of a track's nodes that an operator is changing, and the edits that all operators are made of.

Each edit takes the count of nodes and returns the new count, which is 0 if the edit could not be made.
"""

import math
from typing import NamedTuple

from searoom.model import (
    HEADING_STEP_DEG,
    HOLD_S,
    Record,
    Records,
    State,
    give_order,
    jitable,
    state_at,
    state_of,
    steer,
    turning_s,
)
from searoom.planner._random import chance, noise, uniform
from searoom.rules import least_turn_deg

SETTLE_S = 2.0  # a node lies at least this far beyond the end of a turn


class Draft(NamedTuple):
    """`knots` is the track that the nodes made before they were changed."""

    nodes: Records
    knots: Records
    hull: Record
    ship: Record
    duties: Record
    random: Record


@jitable
def is_free(draft: Draft, k: int) -> bool:
    """Whether a node may be moved: her start, her waypoints and her goal may not."""
    free: bool = draft.nodes[k].waypoint < 0
    return free


@jitable
def turn_begins(draft: Draft, k: int) -> State:
    return state_of(draft.knots[draft.nodes[k].knot])


@jitable
def turn_ends(draft: Draft, k: int) -> State:
    return state_of(draft.knots[draft.nodes[k].steady_knot])


@jitable
def leg_at(draft: Draft, count: int, t_s: float) -> int:
    """The node that she has last reached at a time; never the goal."""
    k = 0
    while k + 2 < count and draft.knots[draft.nodes[k + 1].knot].t_s <= t_s:
        k += 1
    return k


@jitable
def insert_after(draft: Draft, count: int, k: int, x_nm: float, y_nm: float, reason: int, fly_by: bool) -> int:
    nodes = draft.nodes
    if count == 0 or count == len(nodes):
        return 0
    for later in range(count, k, -1):
        nodes[later] = nodes[later - 1]
    node = nodes[k + 1]
    node.x_nm, node.y_nm, node.reason, node.waypoint = x_nm, y_nm, reason, -1
    node.fly_by, node.round_turn = fly_by, False
    node.knot = node.steady_knot = nodes[k + 2].knot
    return count + 1


@jitable
def remove(draft: Draft, count: int, k: int) -> int:
    """The leg that replaces two is sailed at the passage speed of the second."""
    nodes = draft.nodes
    if count == 0 or not 0 < k < count - 1:
        return 0
    if not is_free(draft, k):
        nodes[k - 1].speed_kn = nodes[k].speed_kn if k > 1 else nodes[0].speed_kn
    for later in range(k, count - 1):
        nodes[later] = nodes[later + 1]
    return count - 1


@jitable
def put_wheel_over_at(draft: Draft, k: int, state: State) -> None:
    node = draft.nodes[k]
    node.x_nm, node.y_nm, node.fly_by, node.waypoint = state.x_nm, state.y_nm, False, -1


@jitable
def leave_track(draft: Draft, count: int, t_s: float, reason: int) -> tuple[int, int, State]:
    """Make a node where she is at about this time, once her decision time is over. Also its place, and her state."""
    t_s = max(t_s, draft.duties.decision_s + 0.5)
    k = leg_at(draft, count, t_s)
    begins, ends = turn_begins(draft, k), turn_ends(draft, k)
    state = state_at(draft.knots, max(t_s, ends.t_s + (SETTLE_S if ends.t_s > 0 else 0.0)))
    if t_s < ends.t_s and chance(draft.random, 0.6):  # instead of this turn
        if k > 0 and begins.t_s >= draft.duties.decision_s:
            put_wheel_over_at(draft, k, begins)
            draft.nodes[k].reason = reason
            return count, k, begins
        if k == 0:
            state = steer(draft.hull, begins, give_order(draft.hull, begins, 0.0, draft.nodes[0].speed_kn), t_s)
    if state.t_s >= draft.knots[draft.nodes[k + 1].knot].t_s:
        return 0, k, state
    return insert_after(draft, count, k, state.x_nm, state.y_nm, reason, False), k + 1, state


@jitable
def heading_step_deg(duties: Record) -> float:
    return HEADING_STEP_DEG if duties.on_bridge else 1.0


@jitable
def lawful_course_deg(draft: Draft, state: State, course_deg: float, strictly: bool) -> float:
    """The nearest true course in round figures that, if `strictly`, is reached by a turn within her limits."""
    duties, offset_deg = draft.duties, draft.ship.true_less_grid_deg
    side, size_deg = math.copysign(1.0, course_deg - state.course_deg), abs(course_deg - state.course_deg)
    least_deg = least_turn_deg(duties)
    most_deg = math.inf if duties.restricted else duties.max_turn_deg
    if not strictly:
        least_deg, most_deg = 0.0, math.inf
    step_deg, true_deg = (
        heading_step_deg(duties),
        state.course_deg + side * min(max(size_deg, least_deg), most_deg) + offset_deg,
    )
    whole_deg = step_deg * round(true_deg / step_deg) - offset_deg
    size_deg = side * (whole_deg - state.course_deg)
    rounded: float = whole_deg + side * step_deg * (int(size_deg < least_deg - 1e-6) - int(size_deg > most_deg + 1e-6))
    return rounded


@jitable
def lay_off(draft: Draft, k: int, state: State, course_deg: float, hold_s: float) -> State:
    """Where she gets to if at node `k` she turns to a course, and then holds it."""
    node = draft.nodes[k]
    node.round_turn = course_deg - state.course_deg > 179
    helm = give_order(draft.hull, state, course_deg - state.course_deg, node.speed_kn * node.speed_share)
    return steer(draft.hull, state, helm, turning_s(state, helm) + max(hold_s, SETTLE_S))


@jitable
def lay_again(draft: Draft, first: int, last: int, spread: float) -> None:
    """Lay a run of free nodes off anew, with some times and courses changed by about `spread` of their range."""
    random, strictly = draft.random, not draft.duties.piloted or chance(draft.random, 0.3)
    step_deg = heading_step_deg(draft.duties)
    state, was = turn_ends(draft, first - 1), turn_begins(draft, first)
    begins_s = was.t_s + (noise(random, 400 * spread) if chance(random, 0.5) else 0.0)
    begins_s = max(begins_s, draft.duties.decision_s + 0.5)
    state = lay_off_straight(draft, first - 1, state, begins_s - state.t_s)
    for k in range(first, last):
        before, after, next_turn = turn_begins(draft, k), turn_ends(draft, k), turn_begins(draft, k + 1)
        course_deg, hold_s = state.course_deg, next_turn.t_s - after.t_s
        if abs(after.course_deg - before.course_deg) > 0.02:
            course_deg = after.course_deg + (
                noise(random, 30 * spread + uniform(random, 0.0, 1.2 * step_deg * (spread > 0)))
                if chance(random, 0.4)
                else 0.0
            )
            course_deg = lawful_course_deg(draft, state, course_deg, strictly)
        least_s = HOLD_S + 0.5 if hold_s >= HOLD_S and k == first else SETTLE_S
        hold_s = max(hold_s + (noise(random, 600 * spread) if chance(random, 0.6) else 0.0), least_s)
        put_wheel_over_at(draft, k, state)
        state = lay_off(draft, k, state, course_deg, hold_s)
    put_wheel_over_at(draft, last, state)


@jitable
def lay_off_straight(draft: Draft, k: int, state: State, hold_s: float) -> State:
    node = draft.nodes[k]
    helm = give_order(draft.hull, state, 0.0, node.speed_kn * node.speed_share)
    return steer(draft.hull, state, helm, max(hold_s, SETTLE_S if state.t_s > 0 else 0.5))


@jitable
def free_run(draft: Draft, count: int, k: int) -> tuple[int, int]:
    """The first and last of the free nodes in a row with node `k`."""
    first = last = k
    while is_free(draft, first - 1):
        first -= 1
    while last + 2 < count and is_free(draft, last + 1):
        last += 1
    return first, last
