"""The turns and changes of speed in a track, and which of them she would have made anyway."""

import math

import numpy as np

from searoom.model import Record, Records, Track, jitable, kernel, record, wrap_deg

ACTION = record(
    t_s="f8",
    end_s="f8",
    x_nm="f8",
    y_nm="f8",
    change="f8",  # degrees to starboard, or knots
    outcome="f8",  # the new course or speed
    is_turn="?",
    paused="?",  # made in steps
    routine="?",
)

_PAUSE_S = 65.0  # turning on after a shorter pause is the same turn
_STEADYING_S = 5.0
_LEAST_TURN_DEG = 0.02
_STEERING_DEG = 0.4  # for each unit of leeway: keeping a course, and no alteration
_LEAST_CHANGE_KN = 0.01


@jitable
def find_actions(knots: Records, actions: Records) -> int:
    """Fill `actions` in order of time. Returns their count, or -1 for no room."""
    count, turn, change = 0, -1, -1
    for k in range(1, len(knots)):
        before, after = knots[k - 1], knots[k]
        turned_deg, gained_kn = after.course_deg - before.course_deg, after.speed_kn - before.speed_kn
        if count + 2 > len(actions):
            return -1
        if abs(turned_deg) > 1e-7:
            turn = _extend(actions, count, turn, before, after.t_s, turned_deg, _PAUSE_S)
            actions[turn].is_turn, actions[turn].outcome = True, after.course_deg
            count = max(count, turn + 1)
        if abs(gained_kn) > 1e-7:
            change = _extend(actions, count, change, before, after.t_s, gained_kn, 1.0)
            actions[change].is_turn, actions[change].outcome = False, after.speed_kn
            count = max(count, change + 1)
    kept = 0
    for k in range(count):
        if abs(actions[k].change) > (_LEAST_TURN_DEG if actions[k].is_turn else _LEAST_CHANGE_KN):
            actions[kept] = actions[k]
            kept += 1
    return kept


@jitable
def _extend(actions: Records, count: int, last: int, knot: Record, end_s: float, change: float, pause_s: float) -> int:
    """Add a change to the last action of its kind if it continues that, else to a new one. Returns which."""
    if last < 0 or knot.t_s - actions[last].end_s > pause_s or change * actions[last].change < 0:
        last, action = count, actions[count]
        action.t_s, action.end_s, action.x_nm, action.y_nm = knot.t_s, knot.t_s, knot.x_nm, knot.y_nm
        action.change, action.paused, action.routine = 0.0, False, False
    action = actions[last]
    action.paused = action.paused or knot.t_s > action.end_s
    action.change, action.end_s = action.change + change, end_s
    return last


@jitable
def mark_routine(actions: Records, usual: Records, start_kn: float, leeway: float) -> None:
    """Mark those that match the `usual` actions of her reference track; more loosely when she is rejoining it."""
    on_route = True
    for action in actions:
        if not action.is_turn:
            action.routine = abs(action.outcome - start_kn) < 0.05 and action.change > 0
        else:
            action.routine = abs(action.change) < _STEERING_DEG * leeway
        for other in usual:
            if other.is_turn and action.is_turn:
                off_nm = math.sqrt((other.x_nm - action.x_nm) ** 2 + (other.y_nm - action.y_nm) ** 2)
                off_deg = abs(wrap_deg(other.outcome - action.outcome))
                within_nm = 0.03 + 0.02 * leeway if on_route else 1.0
                within_deg = 0.05 + 0.01 * abs(other.change) + 0.5 * leeway + (0.0 if on_route else 3.0)
                action.routine |= (
                    off_nm < within_nm and off_deg < within_deg and abs(action.change) < 180 + abs(other.change)
                )
            elif other.is_turn == action.is_turn:
                action.routine |= abs(other.outcome - action.outcome) < 0.05
        if action.is_turn:
            on_route = action.routine


@kernel
def _find_and_mark(knots: Records, actions: Records, usual: Records, leeway: float) -> int:
    count = find_actions(knots, actions)
    mark_routine(actions[:count], usual, knots[0].speed_kn, leeway)
    return count


def actions_of(track: Track, reference: Track | None = None, leeway: float = 1.0) -> Records:
    """The track's actions, marked as routine where the reference track has them too."""
    actions = np.zeros(2 * len(track.knots), ACTION)
    usual = actions[:0] if reference is None else actions_of(reference)
    return actions[: _find_and_mark(track.knots, actions, usual, leeway)].copy()


def steps_of(track: Track, turn: Record) -> list[tuple[float, float, float]]:
    """The start, the end and the degrees of each part of a turn. The rules see one turn, but each needs its order."""
    if not turn.paused:
        return [(float(turn.t_s), float(turn.end_s), float(turn.change))]
    knots = track.knots[(track.knots["t_s"] >= turn.t_s) & (track.knots["t_s"] <= turn.end_s)]
    t_s, course_deg = knots["t_s"].tolist(), knots["course_deg"].tolist()
    steps, first = [], 0
    for k in range(1, len(knots) - 1):
        steady_until = max(j for j in range(k, len(knots)) if abs(course_deg[j] - course_deg[k]) < 1e-7)
        either_side_deg = min(abs(course_deg[k] - course_deg[first]), abs(course_deg[-1] - course_deg[k]))
        if k > first and t_s[steady_until] - t_s[k] > _STEADYING_S and either_side_deg >= 1:
            steps.append((t_s[first], t_s[k], course_deg[k] - course_deg[first]))
            first = steady_until
    return [*steps, (t_s[first], t_s[-1], course_deg[-1] - course_deg[first])]
