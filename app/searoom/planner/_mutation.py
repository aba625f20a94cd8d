"""Random mutation: insert, split, join, shift or delete a node."""

from searoom.model import Reason, jitable, state_at
from searoom.planner._draft import (
    Draft,
    free_run,
    insert_after,
    is_free,
    lawful_course_deg,
    lay_again,
    lay_off,
    leave_track,
    put_wheel_over_at,
    remove,
    turn_begins,
    turn_ends,
)
from searoom.planner._random import any_scale, chance, noise, pick, uniform

STARBOARD_CHANCE = 0.65


@jitable
def _free_node(draft: Draft, count: int) -> int:
    """Any free node, or 0 if there is none."""
    start = pick(draft.random, count)
    for step in range(count):
        if is_free(draft, (start + step) % count):
            return (start + step) % count
    return 0


@jitable
def insert_node(draft: Draft, count: int) -> int:
    """A lawful turn off a leg, held for a while; it may take the place of the turn that would have come next."""
    random, end_s = draft.random, turn_begins(draft, count - 1).t_s
    count, k, state = leave_track(draft, count, uniform(random, 0.0, end_s), Reason.CHANCE.value)
    if count == 0:
        return 0
    alteration_deg = uniform(random, 10.0, 45.0) * (1 if chance(random, STARBOARD_CHANCE) else -1)
    course_deg = lawful_course_deg(draft, state, state.course_deg + alteration_deg, True)
    end = lay_off(draft, k, state, course_deg, any_scale(random, 100.0, max((end_s - state.t_s) / 2, 200.0)))
    count = insert_after(draft, count, k, end.x_nm, end.y_nm, Reason.CHANCE.value, False)
    if count > 0 and is_free(draft, k + 2) and chance(random, 0.7):
        return remove(draft, count, k + 2)
    return count


@jitable
def split_node(draft: Draft, count: int) -> int:
    """One turn becomes two, with a leg across its corner. The converse of joining."""
    random, k = draft.random, _free_node(draft, count)
    if k == 0:
        return 0
    begins_s, ends_s, cut_s = turn_begins(draft, k).t_s, turn_ends(draft, k).t_s, any_scale(random, 40.0, 600.0)
    from_s, until_s = begins_s - cut_s * uniform(random, 0.5, 1.5), ends_s + cut_s * uniform(random, 0.0, 1.5)
    if from_s <= max(turn_ends(draft, k - 1).t_s, draft.duties.decision_s) or until_s >= turn_begins(draft, k + 1).t_s:
        return 0
    put_wheel_over_at(draft, k, state_at(draft.knots, from_s))
    rejoins = state_at(draft.knots, until_s)
    return insert_after(draft, count, k, rejoins.x_nm, rejoins.y_nm, draft.nodes[k].reason, True)


@jitable
def join_nodes(draft: Draft, count: int) -> int:
    """Two or three neighbours become one: where their outer legs meet, else halfway between them."""
    k = _free_node(draft, count)
    if k == 0 or not is_free(draft, k + 1):
        return 0
    if is_free(draft, k + 2) and chance(draft.random, 0.5):
        count = remove(draft, count, k + 1)
    node, second, before, after = draft.nodes[k], draft.nodes[k + 1], turn_begins(draft, k), turn_begins(draft, k + 2)
    across = before.east * after.north - before.north * after.east
    if abs(across) > 0.1 and chance(draft.random, 0.6):
        run_nm = ((after.x_nm - before.x_nm) * after.north - (after.y_nm - before.y_nm) * after.east) / across
        node.x_nm, node.y_nm, node.fly_by = (
            before.x_nm + run_nm * before.east,
            before.y_nm + run_nm * before.north,
            True,
        )
    else:
        node.x_nm, node.y_nm = (node.x_nm + second.x_nm) / 2, (node.y_nm + second.y_nm) / 2
    return remove(draft, count, k + 1)


@jitable
def shift_node(draft: Draft, count: int, reach: float) -> int:
    """Change the times and courses that lead to some nodes; `reach` is the most, as a share of their range."""
    random, k = draft.random, _free_node(draft, count)
    if k == 0:
        return 0
    spread, (first, last) = any_scale(random, 0.004, reach), free_run(draft, count, k)
    if k > first and chance(random, 0.5 if draft.duties.piloted else 0.1):
        x_nm, y_nm = noise(random, 1.5 * spread), noise(random, 1.5 * spread)
        for node in draft.nodes[k : min(k + 1 + pick(random, 2), last + 1)]:
            node.x_nm, node.y_nm = node.x_nm + x_nm, node.y_nm + y_nm
    elif last - first < 4 and chance(random, 0.5):
        lay_again(draft, first, last, spread)
    else:
        lay_again(draft, max(k - pick(random, 3), first), k, spread)
    return count


@jitable
def delete_node(draft: Draft, count: int) -> int:
    """A free node; or the waypoint after one, which she need not go back for."""
    k = _free_node(draft, count)
    return remove(draft, count, k + 1 if k > 0 and k + 2 < count and chance(draft.random, 0.3) else k)
