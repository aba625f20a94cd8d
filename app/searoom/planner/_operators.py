"""The specialised operators, each aimed at one thing that is wrong with a track."""

import math
from enum import IntEnum

from searoom.model import HOLD_S, Reason, Record, State, jitable, state_at, wrap_deg
from searoom.planner._draft import (
    Draft,
    free_run,
    insert_after,
    is_free,
    lawful_course_deg,
    lay_again,
    lay_off,
    leave_track,
    leg_at,
    remove,
    turn_begins,
    turn_ends,
)
from searoom.planner._mutation import STARBOARD_CHANCE
from searoom.planner._random import any_scale, chance, pick, uniform
from searoom.rules import AGAINST, IN_INSHORE, IN_ZONE


class Sidestep(IntEnum):
    INSERT_SEGMENT = 0
    INSERT_NODE = 1
    SHIFT_FIRST = 2
    SHIFT_SECOND = 3
    SHIFT_SEGMENT = 4


@jitable
def insert_manoeuvre(draft: Draft, count: int, t_s: float, alteration_deg: float, clear_s: float) -> int:
    """A turn at `t_s`, held so that it shows; perhaps a leg or two more until about `clear_s`; and the return."""
    random = draft.random
    count, k, state = leave_track(draft, count, t_s, Reason.SHIP.value)
    if count == 0:
        return 0
    rarer = 0.25 if draft.duties.on_bridge else 1.0  # one alteration and one return
    first_deg, legs = state.course_deg, 1 + int(chance(random, 0.55 * rarer)) + int(chance(random, 0.25 * rarer))
    course_deg = lawful_course_deg(draft, state, first_deg + alteration_deg, chance(random, 0.9))
    if alteration_deg > 180:
        first_deg += 360.0
    for leg in range(legs):
        longest_s = max(1.2 * (clear_s - state.t_s), 0.0) + 600
        hold_s = (
            uniform(random, 0.0, longest_s) if leg > 0 or chance(random, 0.4) else any_scale(random, 5.0, longest_s) - 4
        )
        state = lay_off(draft, k, state, course_deg, HOLD_S + hold_s)
        count, k = insert_after(draft, count, k, state.x_nm, state.y_nm, Reason.SHIP.value, False), k + 1
        if count == 0:
            return 0
        back_deg = (first_deg - course_deg) * uniform(random, 0.2, 1.5) - math.copysign(15.0 * leg, alteration_deg)
        course_deg = lawful_course_deg(draft, state, course_deg + back_deg, True)
    return _rejoin(draft, count, k, state.t_s)


@jitable
def _rejoin(draft: Draft, count: int, k: int, t_s: float) -> int:
    """From node `k`, make for what is still ahead: the next node, or the leg that leads to it."""
    until_s = t_s + uniform(draft.random, -300.0, 900.0)
    while k + 2 < count and turn_begins(draft, k + 1).t_s < until_s:
        count = remove(draft, count, k + 1)
    if k + 2 < count and chance(draft.random, 0.4) and t_s < until_s < turn_begins(draft, k + 1).t_s:
        on_leg = state_at(draft.knots, until_s)
        return insert_after(draft, count, k, on_leg.x_nm, on_leg.y_nm, Reason.ROUTE.value, True)
    return count


@jitable
def insert_speed_change(draft: Draft, count: int, t_s: float, until_s: float, share: float) -> int:
    """Go to a share of her speed, and resume where she would have been at `until_s`."""
    resumed, last, _ = leave_track(draft, count, until_s, Reason.SHIP.value)
    count, last = (resumed, last) if resumed > 0 else (count, count - 1)
    longer, first, _ = leave_track(draft, count, t_s, Reason.SHIP.value)
    for node in draft.nodes[first : last + longer - count]:
        node.speed_share = share
    return longer


@jitable
def sidestep_for(draft: Draft, count: int, t_s: float) -> int:
    """Which way of stepping aside there is time for, before and after the trouble at `t_s`."""
    k = leg_at(draft, count, t_s)
    before_s, after_s = t_s - turn_ends(draft, k).t_s, turn_begins(draft, k + 1).t_s - t_s
    turn_s = 30 / draft.hull.turn_rate_deg_s + HOLD_S
    if min(before_s, after_s) > 1.5 * turn_s:
        return Sidestep.INSERT_SEGMENT.value
    if min(before_s, after_s) > turn_s:
        return Sidestep.INSERT_NODE.value
    if before_s < after_s / 2:
        return Sidestep.SHIFT_FIRST.value
    return Sidestep.SHIFT_SECOND.value if after_s < before_s / 2 else Sidestep.SHIFT_SEGMENT.value


@jitable
def step_aside(draft: Draft, count: int, t_s: float, how: int, starboard_nm: float, reason: int) -> int:
    """Move the track to one side where she would meet a ship or a danger."""
    k, there = leg_at(draft, count, t_s), state_at(draft.knots, t_s)
    x_nm, y_nm = starboard_nm * there.north, -starboard_nm * there.east
    if how >= Sidestep.SHIFT_FIRST.value:
        moved = False
        for j in range(k + int(how == Sidestep.SHIFT_SECOND.value), k + 2 - int(how == Sidestep.SHIFT_FIRST.value)):
            if is_free(draft, j) and is_free(draft, j - 1):
                node, moved = draft.nodes[j], True
                node.x_nm, node.y_nm, node.reason = node.x_nm + x_nm, node.y_nm + y_nm, reason
        if moved:
            return count
    half_nm = abs(starboard_nm) * any_scale(draft.random, 0.5, 3.0) if how == Sidestep.INSERT_SEGMENT.value else 0.0
    return _pass_through(draft, count, there, (there.x_nm + x_nm, there.y_nm + y_nm), there.course_deg, half_nm, reason)


@jitable
def _pass_through(
    draft: Draft, count: int, there: State, point: tuple[float, float], course_deg: float, half_nm: float, reason: int
) -> int:
    """Lead the leg that she is on `there` through a point: by one node, or by a segment on a course."""
    random, k = draft.random, leg_at(draft, count, there.t_s)
    if not is_free(draft, k) or chance(random, 0.4):
        from_s = turn_ends(draft, k).t_s
        count, k, _ = leave_track(
            draft, count, from_s + (there.t_s - from_s) * max(uniform(random, -0.5, 0.8), 0.0), reason
        )
    elif is_free(draft, k - 1) and chance(random, 0.4):
        count, k = remove(draft, count, k), k - 1
    east, north = math.sin(math.radians(course_deg)), math.cos(math.radians(course_deg))
    for side in range(-1 if half_nm > 0 else 1, 2, 2):
        along_nm = side * half_nm * uniform(random, 0.6, 1.4)
        count, k = (
            insert_after(draft, count, k, point[0] + along_nm * east, point[1] + along_nm * north, reason, True),
            k + 1,
        )
    if count > 0 and k + 2 < count and chance(random, 0.4):
        return remove(draft, count, k + 1)
    return count


@jitable
def avoid(draft: Draft, count: int, t_s: float, size_nm: float, reason: int) -> int:
    random = draft.random
    how = sidestep_for(draft, count, t_s) if chance(random, 0.5) else pick(random, 5)
    side = 1 if chance(random, STARBOARD_CHANCE if reason == Reason.SHIP.value else 0.5) else -1
    return step_aside(draft, count, t_s, how, side * size_nm, reason)


@jitable
def mend_violation(draft: Draft, count: int, score: Record) -> int:
    """Bring the leg along the lane or square across it; or take it out of water where she may not be."""
    random, there, fault = draft.random, state_at(draft.knots, score.violation_s), score.violation_fault
    no_way_through = fault == IN_INSHORE or math.isnan(score.violation_direction_deg)
    if no_way_through or (fault in (AGAINST, IN_ZONE) and chance(random, 0.6)):
        return avoid(draft, count, score.violation_s, any_scale(random, 0.1, 4.0), Reason.SCHEME.value)
    off_deg = wrap_deg(there.course_deg - score.violation_direction_deg)
    along = fault != IN_ZONE and abs(off_deg) < uniform(random, 30.0, 60.0)
    course_deg = score.violation_direction_deg + (0.0 if along else math.copysign(90.0, off_deg))
    point = there.x_nm, there.y_nm
    return _pass_through(draft, count, there, point, course_deg, any_scale(random, 0.6, 4.0), Reason.SCHEME.value)


@jitable
def slightest_turn(draft: Draft, count: int) -> int:
    """The free node with the least turn and no change of speed, or 0."""
    least_deg, found = math.inf, 0
    for k in range(1, count - 1):
        turn_deg = abs(turn_ends(draft, k).course_deg - turn_begins(draft, k).course_deg)
        if is_free(draft, k) and turn_deg < least_deg and draft.nodes[k].speed_share == draft.nodes[k - 1].speed_share:
            least_deg, found = turn_deg, k
    return found


@jitable
def drop_needless_node(draft: Draft, count: int) -> int:
    return remove(draft, count, slightest_turn(draft, count))


@jitable
def round_turns(draft: Draft, count: int) -> int:
    """Make the slightest turn, and those in a row with it, lawful and whole degrees."""
    k = slightest_turn(draft, count)
    if k == 0:
        return 0
    first, last = free_run(draft, count, k)
    lay_again(draft, first, last, 0.0)
    return count
