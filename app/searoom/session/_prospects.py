"""One picture, as a ship that is committed to her orders must look at it: what comes of each set of orders."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from searoom.model import (
    HELD_CLEAR_S,
    HOLD_S,
    HOLD_WHILE_CLOSING_S,
    ORDER_WORTH_S,
    SAME_SPEED_KN,
    Scene,
    Track,
    holding_on,
    safe_speed_kn,
)
from searoom.planner import (
    BEND_TOLD_S,
    Order,
    Outcome,
    Plan,
    Purpose,
    Recheck,
    Steered,
    Steering,
    is_routeless,
    orders_off_danger,
    status_of,
)
from searoom.rules import Finding, Fixed, Memory, worst_first
from searoom.session._commitment import Commitment, Told, is_return, timed

_ROOM_WORTH_S = 3 * 60.0  # she waits no longer than this for the second half of her room to spare
_RESUMPTION_STEP_S = 60.0


class Course(NamedTuple):
    """A commitment, and what comes of it in this picture."""

    commitment: Commitment
    steered: Steered
    plan: Plan

    @property
    def troubles(self) -> list[Finding]:
        """What is wrong with it, other than the lapses that it was made with."""
        return [each for each in self.plan.findings if each.kind != "lapse"]

    @property
    def grounds(self) -> bool:
        return any(each.aground for each in self.plan.own_dangers)

    @property
    def cost_s(self) -> float:
        """The time that it loses, and that its orders are worth."""
        return (
            math.inf
            if self.steered.strays
            else self.plan.own.time_lost_s + ORDER_WORTH_S * len(self.commitment.pending)
        )


class Prospects:
    def __init__(self, scene: Scene, commitment: Commitment, fixed: Fixed, now_s: float) -> None:
        self.scene, self.fixed, self.now_s = scene, fixed, now_s
        self.own, self.lag_s = scene.own_ship, float(scene.hulls[scene.own].lag_s)
        self._settling, self._speed_kn = commitment.settling(self.own, now_s), commitment.speed_kn(self.own)
        self._first = commitment
        self._checks: dict[float | None, Recheck] = {}

    def check(self, commitment: Commitment) -> Recheck:
        if (home_deg := commitment.home_deg) not in self._checks:
            self._checks[home_deg] = Recheck(Steering(self.scene, self._speed_kn, home_deg), self.fixed)
        return self._checks[home_deg]

    def orders(self, pending: Sequence[Told]) -> list[Order]:
        """With what needs no telling, or no planning: the end of her last turn, and a safe speed."""
        orders = [*self._settling, *self._safe_speed(), *timed(pending, self.now_s, self.lag_s)]
        return sorted(orders, key=lambda order: order.t_s)

    def steered(self, commitment: Commitment) -> Steered:
        steering, orders = self.check(commitment).steering, self.orders(commitment.pending)
        away = steering.away(orders)
        off_route = steering.return_order(away[0].at(max([0.0, *(order.end_s for order in away[1])]))) is not None
        homing = bool(commitment.pending) and not commitment.pending[-1].order.for_ships
        steered = steering.sail(orders, stays_away=off_route and self.scene.scenario.open_ended and not homing)
        settling = len(self._settling)
        return steered._replace(orders=steered.orders[settling:], given=steered.given - settling)

    def course(self, commitment: Commitment) -> Course:
        steered, check = self.steered(commitment), self.check(commitment)
        named = {threat.index for threat in commitment.given_way}
        threats = [*commitment.given_way, *(threat for threat in check.threats if threat.index not in named)]
        plan = check.plan(steered, threats)
        findings = worst_first(self.scene, [*plan.findings, *commitment.lapses])
        acted = frozenset(threat.name for threat in commitment.given_way)
        under_way = commitment.is_turning() or (commitment.has_acted())
        turning = frozenset([self.own.name] if commitment.is_turning() else ())
        memory = Memory(self.fixed, {}, {self.own.name: acted} if under_way else {}, turning)
        return Course(
            commitment, steered, replace(plan, status=status_of(findings), findings=tuple(findings), memory=memory)
        )

    def outcome(self, course: Course) -> Outcome:
        return self.check(course.commitment).outcome(course.steered.track)

    def merit(self, course: Course) -> tuple[Outcome, bool, int, float]:
        """The greater is the better. A danger may lie further off than the outcome looks."""
        broken = sum(each.source == "rule" for each in course.plan.findings)
        return self.outcome(course), not course.plan.own_dangers, -broken, -course.cost_s

    @cached_property
    def outcome_if_held(self) -> Outcome:
        return self.check(self._first).outcome(holding_on(self.scene.starts[self.scene.own], self.scene.horizon_s))

    def told(self, orders: Sequence[Order], before: Sequence[Told]) -> tuple[Told, ...]:
        """Orders as they are answered, put on the clock after those `before`."""
        pending = list(before)
        for order in orders:
            state = self.check(self._first).steering.away(self.orders(pending))[0].at(order.t_s)
            turning = order.t_s < 1 and self.lag_s > 0
            clock_s = self.now_s + max(order.t_s - self.lag_s, 0.0)
            pending.append(Told(clock_s, order, self.scene.true_course(state), state.speed_kn, turning))
        return tuple(pending)

    def with_return(self, commitment: Commitment, searched: Order | None = None, notice_s: float = 0.0) -> Commitment:
        """With a turn for home after the last order, as soon as that is clear and lawful, in place of any that it has.

        Where none is clear, the time of one that was `searched` serves.
        """
        outward = self._with_resumption(commitment, without_return(commitment.pending))
        check, orders = self.check(commitment), self.orders(outward)
        away, sailed = check.steering.away(orders)
        steady_s = max(
            [commitment.steady_s - self.now_s, *(order.end_s for order in sailed if order.side), -HOLD_WHILE_CLOSING_S]
        )
        from_s = max(
            [self.lag_s, *(order.end_s + 1 for order in sailed if order.side), *(order.t_s + 1 for order in sailed)]
        )
        if commitment.given_way:
            closing = any(
                check.is_closing(threat, away.at(max(steady_s + HOLD_S, 0.0))) for threat in commitment.given_way
            )
            from_s = max(from_s, steady_s + (HOLD_WHILE_CLOSING_S if closing else HOLD_S) + self.lag_s)
        from_s = max(from_s, notice_s + self.lag_s)
        if check.steering.return_order(away.at(from_s)) is None:
            return replace(commitment, pending=outward)

        def earliest(by_rule_10: bool) -> Order | None:
            sought = partial(
                check.earliest_return, orders, from_s, given_way=commitment.given_way, by_rule_10=by_rule_10
            )
            roomy = sought(from_s + self.scene.horizon_s, 1.0)
            return sought(roomy.t_s - _ROOM_WORTH_S if roomy else from_s + self.scene.horizon_s, 0.5) or roomy

        back = earliest(check.meets_a_scheme)
        if searched and back is None:
            back = check.steering.return_order(away.at(max(searched.t_s, from_s)))
        if back is None and check.meets_a_scheme:
            back = earliest(False)
        if back and not (commitment.given_way or outward):
            back = replace(back, purpose="route", returns=False)
        return replace(commitment, pending=self.told([back] if back else [], outward))

    def resumption(self, commitment: Commitment, t_s: float) -> Order:
        return Order(t_s, t_s, "passage_speed", speed_kn=round(commitment.passage_kn * 2) / 2, returns=True)

    def _with_resumption(self, commitment: Commitment, outward: tuple[Told, ...]) -> tuple[Told, ...]:
        """A ship that is slowed for others is told when to resume: as soon as that is clear, or they are past."""
        if not replace(commitment, pending=outward).stays_slowed():
            return outward
        check = self.check(commitment)
        from_s = max([self.lag_s, *(order.t_s for order in self.orders(outward))]) + HOLD_S
        past_s = max([from_s, *(threat.closest_s + HOLD_S for threat in commitment.given_way)])
        for t_s in np.arange(from_s, from_s + self.scene.horizon_s, _RESUMPTION_STEP_S).tolist():
            away = check.steering.away([*self.orders(outward), self.resumption(commitment, t_s)])[0]
            if check.is_clear(away.since(t_s).until(t_s + HELD_CLEAR_S), 1.0):
                return self.told([self.resumption(commitment, t_s)], outward)
        return self.told([self.resumption(commitment, min(past_s, from_s + self.scene.horizon_s))], outward)

    def off_danger(self, course: Course) -> Course:
        """With no route, orders that lead ashore are followed by those that lead off again, or by a stop."""
        if not (is_routeless(self.scene) and course.grounds):
            return course
        outward, best = without_return(course.commitment.pending), course
        for kept in dict.fromkeys((len(outward), sum(told.begun for told in outward))):
            away, sailed = self.check(course.commitment).steering.away(self.orders(outward[:kept]))
            steady_s = max([0.0, *(order.end_s for order in sailed)])
            orders = orders_off_danger(self.scene, Memory(self.fixed), away, steady_s)
            piloted = self.course(replace(course.commitment, pending=self.told(orders, outward[:kept]), home_deg=None))
            if self.outcome(piloted) >= self.outcome(best):
                best = piloted
            if not best.grounds:
                break
        return best

    def course_with_bend(self, commitment: Commitment) -> Course:
        """With the next bend of her route among her orders, if it is near."""
        course = self.course(commitment)
        if any(is_return(told) and not told.begun and told.clock_s <= self.now_s for told in commitment.pending):
            return course  # if she is late with it, that turn is trimmed, and no second is heaped on it
        bends = course.steered.orders[course.steered.given :]
        near = [order for order in bends[:1] if order.side and order.t_s < BEND_TOLD_S]
        return self.course(replace(commitment, pending=self.told(near, commitment.pending))) if near else course

    def held(self) -> Track:
        """If she carries out no further order."""
        return self.check(self._first).steering.away(self.orders(()))[0].until(self.scene.horizon_s)

    def _safe_speed(self) -> list[Order]:
        scenario, limit_kn = self.scene.scenario, safe_speed_kn(self.scene, self.scene.own)
        if self._speed_kn <= limit_kn + SAME_SPEED_KN:
            return []
        purpose: Purpose = "safe_speed_in_fog" if scenario.restricted else "safe_speed"
        return [
            Order(self.lag_s, 0.0, purpose if limit_kn == scenario.safe_speed_kn else "fog_signal", speed_kn=limit_kn)
        ]


def without_return(pending: Sequence[Told]) -> tuple[Told, ...]:
    """The last turn for home is left out, unless she has begun it."""
    homing = pending and is_return(pending[-1]) and not pending[-1].begun
    return tuple(pending[:-1] if homing else pending)
