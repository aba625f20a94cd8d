"""An order that the officer has given goes on until he is told another. New orders keep it, or replace it at once."""

import math
from collections.abc import Iterator
from dataclasses import replace

from searoom.model import DUE_S, HEADING_STEP_DEG, UNHEEDED_S, side_of, wrap_deg
from searoom.planner import Order
from searoom.session._commitment import Commitment, Told, timed
from searoom.session._prospects import Course, Prospects, without_return

# A countermand asks for enough that she can be seen to answer it. Until then it stays on show.
_CHECKED_BY_DEG, _CHECKED_BY_KN = 10.0, 1.0


def allowing_for_given(prospects: Prospects, before: Commitment, course: Course) -> Course:
    """`course`, mended where it would drop in silence an order of `before` that is being carried out."""
    for told in before.pending:
        if _is_given(before, told, prospects.now_s) and not _is_replaced(prospects, course.commitment, told):
            ways = (prospects.off_danger(prospects.course(each)) for each in _ways(prospects, course.commitment, told))
            course = max(ways, key=lambda way: (prospects.outcome(way), -len(way.troubles)))
    return course


def _is_given(before: Commitment, told: Told, now_s: float) -> bool:
    """Officer and ship may both be slow, so an order that is due is taken as given until it counts as unheeded."""
    under_way = told.begun and (told.order.side is None or not before.is_steady(now_s))
    return under_way or 0 <= now_s - told.clock_s < UNHEEDED_S


def _is_replaced(prospects: Prospects, commitment: Commitment, told: Told) -> bool:
    return any(_are_alike(each, told) and each.clock_s < prospects.now_s + DUE_S for each in commitment.pending)


def _are_alike(one: Told, other: Told) -> bool:
    return (one.order.side is None) == (other.order.side is None)


def _ways(prospects: Prospects, commitment: Commitment, told: Told) -> Iterator[Commitment]:
    """In the order in which they are liked: the next order comes now; this one stands; it is countermanded."""
    now_s, lag_s, outward = prospects.now_s, prospects.lag_s, without_return(commitment.pending)
    due = [each for each in outward if each.clock_s < now_s + DUE_S]
    later = timed([each for each in outward if each not in due], now_s, lag_s)
    if told.order.side is None:
        commitment = replace(commitment, ordered_kn=told.order.speed_kn)

    def leading(first: Told | Order, rest: list[Order]) -> Commitment:
        pending = (*due, first) if isinstance(first, Told) else prospects.told([replace(first, t_s=lag_s)], due)
        return prospects.with_return(replace(commitment, pending=prospects.told(rest, pending)))

    successor = next((order for order in later if (order.side is None) == (told.order.side is None)), None)
    if successor and successor.for_ships:
        yield leading(successor, [order for order in later if order is not successor])
    yield leading(told, later)
    yield from (leading(order, later) for order in _countermands(prospects, commitment, told))


def _countermands(prospects: Prospects, commitment: Commitment, told: Told) -> Iterator[Order]:
    own, order = prospects.own, told.order
    threat = order.threat or next(iter(commitment.given_way), None)
    check = Order(0.0, 0.0, order.purpose if not order.for_route else "same_threat" if threat else "traffic", threat)
    if order.speed_kn is None:
        aim_deg = own.course_deg + (-_CHECKED_BY_DEG if order.side == "starboard" else _CHECKED_BY_DEG)
        heading_deg = HEADING_STEP_DEG * round(aim_deg / HEADING_STEP_DEG) % 360
        turn_deg = wrap_deg(heading_deg - own.course_deg)
        yield replace(check, side=side_of(turn_deg), heading_deg=heading_deg, alteration_deg=turn_deg)
        return
    yield prospects.resumption(commitment, 0.0)
    speed_kn = round(own.speed_kn - math.copysign(_CHECKED_BY_KN + 0.5, order.speed_kn - told.from_kn))
    if 0 < speed_kn < commitment.passage_kn:
        yield replace(check, speed_kn=float(speed_kn))
