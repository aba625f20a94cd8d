"""A ship that has given way may be left running beside the other, with no way home. She slows, and lets her go on."""

from collections.abc import Iterator
from dataclasses import replace

from searoom.model import DECISION_ON_WATCH_S, HOLD_S, TURN_WORTH_S
from searoom.planner import Order
from searoom.session._commitment import Commitment
from searoom.session._prospects import Course, Prospects

_SHARES = (0.5, 0.3)  # of her passage speed
_RESUMES_AFTER_S = (0.0, 300.0, 600.0, 1200.0)  # her turn for home


def or_dropping_astern(prospects: Prospects, found: Course) -> Course:
    """`found`, unless slowing on her present course brings her home much sooner."""
    commitment = found.commitment
    if found.cost_s < 2 * TURN_WORTH_S or not commitment.has_acted() or commitment.is_slowed():
        return found
    steady = replace(commitment, pending=tuple(told for told in commitment.pending if told.begun))
    ways = (next(_clear_ways(prospects, steady, share), found) for share in _SHARES)
    best = min(ways, key=lambda way: way.cost_s)
    return best if best.cost_s < found.cost_s - TURN_WORTH_S else found


def _clear_ways(prospects: Prospects, steady: Commitment, share: float) -> Iterator[Course]:
    check, t_s = prospects.check(steady), prospects.lag_s + DECISION_ON_WATCH_S
    threat = max(steady.given_way, key=lambda each: each.closest_s)
    speed_kn = max(round(share * steady.passage_kn), prospects.scene.scenario.settings.steerage_kn)
    if speed_kn > steady.passage_kn - 1:
        return
    slowed = prospects.told([Order(t_s, t_s, "same_threat", threat, speed_kn=float(speed_kn))], steady.pending)
    orders = prospects.orders(slowed)
    from_s = max([t_s, *(order.end_s for order in check.steering.away(orders)[1] if order.side)]) + HOLD_S
    back = check.earliest_return(orders, from_s, from_s + prospects.scene.horizon_s, 1.0, steady.given_way)
    if back is None:
        return
    for after_s in _RESUMES_AFTER_S:
        homeward = [back, prospects.resumption(steady, back.t_s + after_s)]
        way = prospects.course(replace(steady, pending=prospects.told(homeward, slowed)))
        if not way.troubles and check.is_clear(way.steered.track, 0.5):
            yield way
