"""From the orders that a search has found to those that an officer is told."""

import math
from collections.abc import Sequence
from dataclasses import replace

from searoom.model import (
    DANGERS_AHEAD_S,
    HEADING_STEP_DEG,
    OFF_ROUTE_DEG,
    SAME_COURSE_DEG,
    SAME_SPEED_KN,
    Scene,
    wrap_deg,
)
from searoom.planner import Order, Plan, is_routeless
from searoom.session._commitment import Commitment, Told
from searoom.session._prospects import Course, Prospects

_SPEED_STANDS_S = 90.0


def as_told(prospects: Prospects, standing: Commitment, found: Plan) -> Course:
    """The search's orders as far as the last that is needed, in round figures if those do as well."""
    orders = [order for order in found.own.orders if not _is_safe_speed(order)]
    orders = [_as_enlarged(_as_it_leads(prospects, order, standing, found), standing) for order in orders]
    stands = [told for told in standing.pending if any(_is_same(order, told, prospects) for order in orders)]
    orders = [order for order in orders if not any(_is_same(order, told, prospects) for told in stands)]
    orders = [order for order in orders if order.t_s >= 1 or order.for_ships or not order.side]
    if not any(order.for_ships and not order.side for order in (*orders, *(told.order for told in stands))):
        orders = [
            order for order in orders if order.side or order.purpose == "danger" or standing.ordered_kn is not None
        ]
    needed = max((k + 1 for k, order in enumerate(orders) if _is_needed(order, prospects.scene)), default=0)
    outward, back = orders[:needed], next((order for order in orders[needed:] if order.side), None)
    outward = [order for order in outward if not (_is_slight(order) or _is_superseded(order, outward))]
    turn = next((order for order in outward if order.for_ships and order.side), None)
    if (turn or standing.side) and (home := next((each for each in outward if each.purpose == "route"), None)):
        outward[outward.index(home)] = replace(home, purpose="past_and_clear", returns=True)
    threats = {threat.index: threat for threat in (*standing.given_way, *found.own.threats)}
    home_deg = standing.home_deg
    if is_routeless(prospects.scene) and outward:
        piloted = any(order.purpose == "danger" for order in outward)
        home_deg = None if piloted else round(prospects.own.course_deg) % 360 if home_deg is None else home_deg
    last_s = max((order.end_s for order in outward), default=math.inf)
    lapses = [each for each in found.findings if each.kind == "lapse" and (each.t_s <= last_s or each.source == "rule")]
    standing = replace(
        standing,
        side=math.copysign(1, turn.alteration_deg) if turn and not (stands and standing.side) else standing.side,
        given_way=tuple(threats.values()) if turn or any(order.for_ships for order in outward) else standing.given_way,
        lapses=(*(standing.lapses if standing.has_acted() or stands else ()), *lapses),
        home_deg=home_deg,
    )
    courses = []
    for step_deg in (HEADING_STEP_DEG, 1.0):
        pending = prospects.told([_rounded(order, step_deg) for order in outward], stands)
        courses.append(prospects.course(prospects.with_return(replace(standing, pending=pending), back)))
        if len(courses[0].plan.findings) == len(standing.lapses):
            break
    rounded, exact = courses[0], courses[-1]
    worse = len(rounded.plan.findings) > len(exact.plan.findings) or prospects.outcome(exact).beats(
        prospects.outcome(rounded), 0.02
    )
    course = prospects.off_danger(exact if worse else rounded)
    if is_routeless(prospects.scene) and course.plan.own_dangers and not found.own_dangers:
        return max(course, _as_searched(prospects, standing, stands, orders), key=prospects.merit)
    return course


def _as_it_leads(prospects: Prospects, order: Order, standing: Commitment, found: Plan) -> Order:
    """The search takes the last turn before her way home for the return, even one that leads further off."""
    if order.side is None:
        resumes = standing.is_slowed() and order.purpose == "passage_speed"
        return (
            replace(order, returns=(order.speed_kn or 0.0) > standing.passage_kn - SAME_SPEED_KN) if resumes else order
        )
    home = prospects.check(standing).steering.return_order(found.own.track.at(order.t_s))
    if order.purpose != "past_and_clear" or home is None:
        return order
    if home.side == order.side or abs(wrap_deg(home.alteration_deg - order.alteration_deg)) < abs(home.alteration_deg):
        return order
    closing = [each for each in (*found.own.threats, *standing.given_way) if each.closest_s >= order.t_s]
    threat = next(iter(closing), None)
    return replace(order, purpose="same_threat" if threat else "traffic", threat=threat, returns=False)


def _as_searched(prospects: Prospects, standing: Commitment, stands: Sequence[Told], orders: Sequence[Order]) -> Course:
    """Where her old course leads ashore, the search's way on from the encounter takes the place of a return."""
    onward = [
        order if order.for_ships or not order.side else replace(order, purpose="danger", returns=False)
        for order in orders
        if order.t_s < DANGERS_AHEAD_S
    ]
    told = (prospects.told([_rounded(each, step) for each in onward], stands) for step in (HEADING_STEP_DEG, 1))
    courses = (prospects.course(replace(standing, pending=each, home_deg=None)) for each in told)
    return max(courses, key=prospects.merit)


def _is_safe_speed(order: Order) -> bool:
    return order.purpose in ("safe_speed", "safe_speed_in_fog", "fog_signal")


def _as_enlarged(order: Order, standing: Commitment) -> Order:
    """Turning on the same way is still the avoiding turn that she is in, even if it is the last before her route."""
    begun = next((told.order for told in standing.pending if told.begun and told.order.side), None)
    if begun and begun.for_ships and order.for_route and order.side == begun.side and order.t_s < 1:
        return replace(order, purpose=begun.purpose, threat=begun.threat, returns=False)
    return order


def _is_slight(order: Order) -> bool:
    """A correction that the search's legs need, and that no officer would order."""
    return bool(order.side) and (order.for_route or order.returns) and abs(order.alteration_deg) < OFF_ROUTE_DEG


def _is_superseded(order: Order, orders: Sequence[Order]) -> bool:
    """A speed that the next would replace before she had begun to answer it."""
    later = orders[orders.index(order) + 1 :]
    return not order.side and any(not each.side and each.t_s - order.t_s < _SPEED_STANDS_S for each in later)


def _is_needed(order: Order, scene: Scene) -> bool:
    """The turn for home, her route's bends and the speed that a turn took are not the search's to order."""
    if order.side is None:
        return order.for_ships or order.returns or order.purpose == "danger"
    return not order.for_route and not (order.returns and is_routeless(scene))


def _is_same(order: Order, told: Told, prospects: Prospects) -> bool:
    in_s = 0.0 if told.begun else max(told.clock_s - prospects.now_s, 0.0) + prospects.lag_s
    if order.side != told.order.side or abs(order.t_s - in_s) > prospects.lag_s + 5:
        return False
    if order.heading_deg is None or told.order.heading_deg is None:
        return abs((order.speed_kn or 0.0) - (told.order.speed_kn or 0.0)) < SAME_SPEED_KN
    return abs(wrap_deg(order.heading_deg - told.order.heading_deg)) <= SAME_COURSE_DEG


def _rounded(order: Order, step_deg: float) -> Order:
    if order.heading_deg is None:
        return replace(order, speed_kn=round((order.speed_kn or 0.0) * 2) / 2 if step_deg > 1 else order.speed_kn)
    heading_deg = step_deg * round(order.heading_deg / step_deg)
    return replace(
        order, heading_deg=heading_deg % 360, alteration_deg=order.alteration_deg + heading_deg - order.heading_deg
    )
