"""A track's turns and changes of speed, as orders with their reasons."""

from collections.abc import Iterator

from searoom.model import Reason, Record, Records, Track, intended_track, side_of
from searoom.planner._plan import Cause, Order
from searoom.rules import Obligations, actions_of, governing, steps_of

_LEAST_ORDERED_DEG = 1.0
_LEAST_ROUTINE_DEG = 3.0  # less is for the helmsman or the autopilot


def orders_of(
    obligations: Obligations, index: int, track: Track, nodes: Records, close_quarters: bool, leeway: float
) -> Iterator[Order]:
    """`nodes` have been sailed into `track`. `close_quarters` says that she slows by Rule 19(e)."""
    scene = obligations.scene
    actions = actions_of(track, obligations.references[index], leeway)
    by_route = actions_of(track, intended_track(scene, index), leeway)["routine"]
    manoeuvring = slowed = obligations.of_ship[index].acted_for is not None
    for k, action in enumerate(actions):
        later = actions[k + 1 :][actions[k + 1 :]["is_turn"] == action.is_turn]
        t_s, end_s = float(action.t_s), float(action.end_s)
        if not action.is_turn:
            reason, cause = _speed_reason(obligations, index, action, bool(by_route[k]), close_quarters)
            resumes, slowed = slowed and bool(action.routine), not action.routine
            yield Order(t_s, end_s, reason, cause, speed_kn=float(action.outcome), returns=resumes)
            continue
        node = nodes[abs(track.knots["t_s"][nodes["knot"]] - action.t_s).argmin()]
        if by_route[k] and action.routine:
            reason, cause = "Following the route", "route"
        elif action.routine or (manoeuvring and node.reason in (Reason.DANGER, Reason.SCHEME)):
            reason, cause = _pilotage_reason(obligations, index, node)
        elif manoeuvring and (len(later) == 0 or later[0].routine):
            reason, cause = "Past and clear: back to the route", "route"
        else:
            reason, cause = _avoiding_reason(obligations, index, action.t_s, first=not manoeuvring)
        returns, manoeuvring = manoeuvring and cause != "ship", not action.routine
        if abs(action.change) >= (_LEAST_ROUTINE_DEG if action.routine else _LEAST_ORDERED_DEG):
            for t_s, end_s, turn_deg in steps_of(track, action):
                course_deg = scene.true_course(track.at(end_s))
                yield Order(t_s, end_s, reason, cause, side_of(turn_deg), course_deg, turn_deg, None, returns)


def _pilotage_reason(obligations: Obligations, index: int, node: Record) -> tuple[str, Cause]:
    if obligations.of_ship[index].in_scheme and node.reason != Reason.DANGER:
        return "Rule 10: following the traffic scheme", "scheme"
    return "Keeping off land and shoals", "danger"


def _avoiding_reason(obligations: Obligations, index: int, t_s: float, first: bool) -> tuple[str, Cause]:
    obligation = obligations.of_ship[index]
    threats = [threat for threat in obligation.threats if threat.closest_s >= t_s] or obligation.threats
    calling = [threat for threat in threats if threat.owed or not threat.she_acts] or threats
    if not calling:
        return "Rule 8: keeping clear of other traffic", "ship"
    threat = governing(calling)
    return threat.grounds if first else f"Keeping clear of {threat.name}", "ship"


def _speed_reason(
    obligations: Obligations, index: int, action: Record, by_route: bool, close_quarters: bool
) -> tuple[str, Cause]:
    scene = obligations.scene
    scenario, slowing = scene.scenario, action.change < 0
    if slowing and action.routine and index == scene.own and scenario.fog_signal_ahead and scenario.restricted:
        return "Rule 19(e): fog signal forward of the beam", "ship"
    if slowing and action.routine and scenario.safe_speed_kn and abs(action.outcome - scenario.safe_speed_kn) < 0.05:
        return f"{'Rule 19(b)' if scenario.restricted else 'Rule 6'}: safe speed", "route"
    if action.routine:
        return "The route's speed" if by_route and action.t_s == 0 else "Resuming the passage speed", "route"
    if close_quarters and slowing:
        return "Rule 19(e): close quarters forward of the beam", "ship"
    return _avoiding_reason(obligations, index, action.t_s, first=True)
