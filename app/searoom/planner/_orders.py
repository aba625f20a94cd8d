"""A track's turns and changes of speed, as orders with their purposes."""

from collections.abc import Iterator
from dataclasses import replace

from searoom.model import CRAWL_KN, Reason, Record, Records, Scene, Track, intended_track, side_of
from searoom.planner._plan import Order, Purpose
from searoom.rules import Obligations, actions_of, channel_departures, charted_part, danger_finding, governing, steps_of

_LEAST_ORDERED_DEG = 1.0
_LEAST_ROUTINE_DEG = 3.0  # less is for the helmsman or the autopilot


def orders_of(
    obligations: Obligations, index: int, track: Track, nodes: Records | None, close_quarters: bool, leeway: float
) -> Iterator[Order]:
    """Any `nodes` have been sailed into `track`. `close_quarters` says that she slows by Rule 19(e)."""
    scene = obligations.scene
    actions = actions_of(track, obligations.references[index], leeway)
    by_route = actions_of(track, intended_track(scene, index), leeway)["routine"]
    piloted_ahead = index == scene.own and scene.own_way is not None and not scene.scenario.own.route
    manoeuvring = slowed = obligations.of_ship[index].acted_for is not None
    for k, action in enumerate(actions):
        later = actions[k + 1 :][actions[k + 1 :]["is_turn"] == action.is_turn]
        order = Order(float(action.t_s), float(action.end_s), "route")
        if not action.is_turn:
            order = _for_speed(order, obligations, index, action, bool(by_route[k]), close_quarters)
            resumes, slowed = slowed and bool(action.routine), not action.routine
            speed_kn = float(action.outcome) if action.outcome > 2 * CRAWL_KN else 0.0
            yield replace(order, speed_kn=speed_kn, returns=resumes and order.purpose != "danger")
            continue
        reason = Reason.SHIP
        if nodes is not None:
            reason = nodes[abs(track.knots["t_s"][nodes["knot"]] - action.t_s).argmin()].reason
        if by_route[k] and action.routine:
            order = replace(order, purpose="danger" if piloted_ahead else "route")
        elif action.routine or (manoeuvring and reason in (Reason.DANGER, Reason.SCHEME, Reason.CHANNEL)):
            order = replace(order, purpose=_for_the_water(obligations, index, order.t_s, reason))
        elif manoeuvring and (len(later) == 0 or later[0].routine):
            order = replace(order, purpose="past_and_clear")
        else:
            order = _avoiding(order, obligations, index, first=not manoeuvring)
        order, manoeuvring = replace(order, returns=manoeuvring and not order.for_ships), not action.routine
        if abs(action.change) >= (_LEAST_ROUTINE_DEG if action.routine else _LEAST_ORDERED_DEG):
            yield from turn_orders(order, scene, track, action)


def turn_orders(order: Order, scene: Scene, track: Track, turn: Record) -> Iterator[Order]:
    """One for each step of the turn, with the purpose of `order`."""
    for t_s, end_s, turn_deg in steps_of(track, turn):
        steady, timed = track.at(end_s), replace(order, t_s=t_s, end_s=end_s, side=side_of(turn_deg))
        courses = scene.true_course(steady), scene.over_ground(steady)[0]
        yield replace(timed, heading_deg=courses[0], course_deg=courses[1], alteration_deg=turn_deg)


def _for_the_water(obligations: Obligations, index: int, t_s: float, reason: Reason) -> Purpose:
    """Why she is off her route, where it is not for a ship."""
    scene = obligations.scene
    if obligations.of_ship[index].in_scheme and reason not in (Reason.DANGER, Reason.CHANNEL):
        return "scheme"
    routed = charted_part(scene, index, intended_track(scene, index))
    if reason != Reason.CHANNEL and danger_finding(scene, index, routed):
        return "danger"
    nearest = min(channel_departures(scene, index, routed), key=lambda each: abs(each.t_s - t_s), default=None)
    if nearest:
        return "mark_side" if nearest.mark else "channel_side"
    return "channel_side" if reason == Reason.CHANNEL else "danger"


def _avoiding(order: Order, obligations: Obligations, index: int, first: bool) -> Order:
    scene, obligation = obligations.scene, obligations.of_ship[index]
    threats = [threat for threat in obligation.threats if threat.closest_s >= order.t_s] or obligation.threats
    if calling := [threat for threat in threats if threat.owed or not threat.she_acts] or threats:
        return replace(order, purpose="threat" if first else "same_threat", threat=governing(calling))
    ashore = danger_finding(scene, index, charted_part(scene, index, obligations.references[index]))
    return replace(order, purpose="danger" if ashore else "traffic")


def _for_speed(
    order: Order, obligations: Obligations, index: int, action: Record, by_route: bool, close_quarters: bool
) -> Order:
    scene = obligations.scene
    scenario, slowing = scene.scenario, action.change < 0
    if not action.routine:
        order = _avoiding(order, obligations, index, first=True)
        return replace(order, purpose="close_quarters") if close_quarters and slowing else order
    if action.outcome < 2 * CRAWL_KN:
        return replace(order, purpose="danger")
    if slowing and index == scene.own and scenario.fog_signal_ahead and scenario.restricted:
        return replace(order, purpose="fog_signal")
    if slowing and scenario.safe_speed_kn and abs(action.outcome - scenario.safe_speed_kn) < 0.05:
        return replace(order, purpose="safe_speed_in_fog" if scenario.restricted else "safe_speed")
    return replace(order, purpose="route_speed" if by_route and action.t_s == 0 else "passage_speed")
