"""New orders for a ship that has some already. The search starts from those that stand, and keeps to her side."""

import math
from collections.abc import Sequence
from dataclasses import replace

from searoom.model import (
    DANGER_IF_FOLLOWED_S,
    DANGERS_AHEAD_S,
    HEADING_STEP_DEG,
    HOLD_S,
    OFF_ROUTE_DEG,
    SAME_COURSE_DEG,
    SAME_SPEED_KN,
    Scene,
    wrap_deg,
)
from searoom.planner import (
    BINDING_SIDE_COST,
    Carried,
    Order,
    Plan,
    PlanningRun,
    SearchOptions,
    Steered,
    is_routeless,
    workers,
)
from searoom.rules import Memory
from searoom.session._commitment import Commitment, Told, is_return
from searoom.session._countermands import allowing_for_given
from searoom.session._dropping_astern import or_dropping_astern
from searoom.session._evidence import CLEAR
from searoom.session._level import collides
from searoom.session._prospects import Course, Prospects

_FAR_FROM_TROUBLE_S = 14 * 60.0  # an order so long before it is not what must change
_OTHER_SIDE_BETTER_BY = 0.1
_SPEED_STANDS_S = 90.0


class Replanning:
    """`decided_s` is how long from now her decision time lasts at the most."""

    def __init__(self, prospects: Prospects, options: SearchOptions, decided_s: float) -> None:
        self._prospects, self._options, self._decided_s = prospects, options, decided_s

    def instead_of(self, kept: Course) -> Course:
        """The side changes only where it breaches and the other does not, or where it leads to a collision."""
        commitment = kept.commitment
        side = commitment.side if commitment.announced else 0.0
        standing = replace(commitment, pending=self._standing(kept))
        found = self._searched(standing, side, commitment)
        if any(not told.begun and told not in found.commitment.pending for told in standing.pending[:1]):
            # The search took that order as given and judged only what follows it, so it may not undo it.
            standing = replace(standing, pending=())
            found = self._searched(standing, side, commitment)
        if standing.is_slowed() and standing.stays_slowed():
            found = max(found, self._searched(self._resuming(standing), side, commitment), key=self._prospects.merit)
        if (outcome := self._prospects.outcome(found)) == CLEAR:
            return allowing_for_given(self._prospects, commitment, or_dropping_astern(self._prospects, found))
        if not side:
            return found
        other = self._searched(replace(standing, pending=(), side=0.0), -side, commitment)
        better = self._prospects.outcome(other)
        desperate = outcome.afloat_min < math.inf or collides(
            found.plan.scene, found.steered.track, DANGER_IF_FOLLOWED_S
        )
        return other if better == CLEAR or (desperate and better.beats(outcome, _OTHER_SIDE_BETTER_BY)) else found

    def _resuming(self, standing: Commitment) -> Commitment:
        """The search never adds speed to a slowed ship's way, so that a turn at full speed needs one of its own."""
        prospects, turns = self._prospects, [told for told in standing.pending if told.order.side and told.begun]
        pending = prospects.told([prospects.resumption(standing, prospects.lag_s)], turns)
        return replace(standing, pending=pending, ordered_kn=prospects.own.speed_kn)

    def _standing(self, kept: Course) -> tuple[Told, ...]:
        """The orders that she has begun, and those announced that come well before the trouble."""
        commitment, now_s = kept.commitment, self._prospects.now_s
        found = kept.troubles
        trouble_s = min((each.ahead_s if each.unsafe else each.t_s for each in found), default=0.0)
        if is_routeless(self._prospects.scene) and any(each.other is None for each in found):
            return ()  # her way off a danger is found afresh
        early_s = trouble_s - _FAR_FROM_TROUBLE_S if commitment.announced else -math.inf
        return tuple(told for told in commitment.pending if told.begun or told.clock_s - now_s < early_s)

    def _searched(self, standing: Commitment, side: float, before: Commitment) -> Course:
        prospects, name = self._prospects, self._prospects.own.name
        scene, steered = self._scene_along(standing)
        waiting = [order.end_s for order in steered.orders[: steered.given] if order.t_s > prospects.lag_s]
        turning = standing.is_turning()
        acted = turning or bool(waiting) or standing.has_acted()
        # A first turn is judged as one, also after slowing or after a turn to the other side.
        answered = frozenset(threat.name for threat in standing.given_way if standing.side)
        acted_for = {name: answered} if acted else {}
        decided_s = {name: 0.0 if acted else self._decided_s}
        memory = Memory(prospects.fixed, decided_s, acted_for, frozenset([name] * turning), max(waiting, default=0.0))
        with workers() as pool:
            carried = Carried(memory, sides={scene.own: side * BINDING_SIDE_COST * (not waiting)})
            found = PlanningRun(scene, self._options, carried, pool).plan()
        course = allowing_for_given(prospects, before, self._committed(standing, found))
        own = replace(course.plan.own, factors=found.own.factors, reference=found.own.reference)
        ships = tuple(own if part is course.plan.own else part for part in course.plan.ships)
        notes = (*course.plan.notes, *(note for note in found.notes if note.kind in ("long_route", "toward_quarter")))
        plan = replace(found, scene=course.plan.scene, status=course.plan.status, findings=course.plan.findings)
        first_safe_s = None if plan.status == "unsafe" else found.first_safe_s or found.compute_s
        return course._replace(
            plan=replace(plan, ships=ships, notes=notes, memory=course.plan.memory, first_safe_s=first_safe_s)
        )

    def _scene_along(self, standing: Commitment) -> tuple[Scene, Steered]:
        """In which her way, if she is told nothing more, is that of the orders that stand."""
        prospects, scene = self._prospects, self._prospects.scene
        check = prospects.check(standing)
        if not is_routeless(scene) and not (standing.pending and is_return(standing.pending[-1])):
            away, sailed = check.steering.away(prospects.orders(standing.pending))
            closest_s = [threat.closest_s for threat in (*check.threats, *standing.given_way)]
            held_s = max([prospects.lag_s, *closest_s, *(order.end_s for order in sailed)]) + HOLD_S * bool(closest_s)
            back = check.steering.return_order(away.at(held_s)) if standing.given_way or standing.pending else None
            back = back or check.steering.return_order(
                away.at(max([prospects.lag_s, *(order.end_s for order in sailed)]))
            )
            homeward = [back] if back else []
            homeward += [prospects.resumption(standing, held_s)] * standing.stays_slowed()
            steered = check.steering.sail([*prospects.orders(standing.pending), *homeward])
            steered = steered._replace(given=len(sailed))
        else:
            steered = check.steering.sail(prospects.orders(standing.pending))
        if not is_routeless(scene):
            return replace(scene, own_way=steered.nodes), steered
        if not standing.pending:
            return scene, steered
        return replace(
            scene, own_way=steered.nodes, uncharted_s=max(steered.track.end_s - DANGERS_AHEAD_S, 0.0)
        ), steered

    def _committed(self, standing: Commitment, found: Plan) -> Course:
        """The search's orders as far as the last that is needed, in round figures if those do as well."""
        prospects, orders = self._prospects, [order for order in found.own.orders if not _is_safe_speed(order)]
        orders = [_as_enlarged(self._as_it_leads(order, standing, found), standing) for order in orders]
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
        lapses = [
            each for each in found.findings if each.kind == "lapse" and (each.t_s <= last_s or each.source == "rule")
        ]
        standing = replace(
            standing,
            side=math.copysign(1, turn.alteration_deg) if turn and not (stands and standing.side) else standing.side,
            given_way=tuple(threats.values())
            if turn or any(order.for_ships for order in outward)
            else standing.given_way,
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
        worse = len(rounded.plan.findings) > len(exact.plan.findings) or self._prospects.outcome(exact).beats(
            self._prospects.outcome(rounded), 0.02
        )
        course = prospects.off_danger(exact if worse else rounded)
        if is_routeless(prospects.scene) and course.plan.own_dangers and not found.own_dangers:
            return max(course, self._as_searched(standing, stands, orders), key=prospects.merit)
        return course

    def _as_it_leads(self, order: Order, standing: Commitment, found: Plan) -> Order:
        """The search takes the last turn before her way home for the return, even one that leads further off."""
        if order.side is None:
            resumes = standing.is_slowed() and order.purpose == "passage_speed"
            return (
                replace(order, returns=(order.speed_kn or 0.0) > standing.passage_kn - SAME_SPEED_KN)
                if resumes
                else order
            )
        home = self._prospects.check(standing).steering.return_order(found.own.track.at(order.t_s))
        if order.purpose != "past_and_clear" or home is None:
            return order
        if home.side == order.side or abs(wrap_deg(home.alteration_deg - order.alteration_deg)) < abs(
            home.alteration_deg
        ):
            return order
        closing = [each for each in (*found.own.threats, *standing.given_way) if each.closest_s >= order.t_s]
        threat = next(iter(closing), None)
        return replace(order, purpose="same_threat" if threat else "traffic", threat=threat, returns=False)

    def _as_searched(self, standing: Commitment, stands: Sequence[Told], orders: Sequence[Order]) -> Course:
        """Where her old course leads ashore, the search's way on from the encounter takes the place of a return."""
        prospects = self._prospects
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
