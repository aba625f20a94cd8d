"""New orders for a ship that has some already. The search starts from those that stand, and keeps to her side."""

import math
from dataclasses import replace

from searoom.model import (
    DANGER_IF_FOLLOWED_S,
    DANGERS_AHEAD_S,
    HOLD_S,
    Scene,
)
from searoom.planner import (
    BINDING_SIDE_COST,
    Carried,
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
from searoom.session._telling import as_told

_FAR_FROM_TROUBLE_S = 14 * 60.0  # an order so long before it is not what must change
_OTHER_SIDE_BETTER_BY = 0.1


class Replanning:
    """`decided_s` is how long from now her decision time lasts at the most."""

    def __init__(self, prospects: Prospects, options: SearchOptions, decided_s: float) -> None:
        self._prospects, self._options, self._decided_s = prospects, options, decided_s

    def instead_of(self, kept: Course) -> Course:
        """The side changes only where it breaches and the other does not, or where it leads to a collision."""
        commitment = kept.commitment
        side = commitment.side if commitment.announced else 0.0
        standing = replace(commitment, pending=self._standing(kept))
        found = self._searched(standing, side, kept)
        if any(not told.begun and told not in found.commitment.pending for told in standing.pending[:1]):
            # The search took that order as given and judged only what follows it, so it may not undo it.
            standing = replace(standing, pending=())
            found = self._searched(standing, side, kept)
        if standing.is_slowed() and standing.stays_slowed():
            found = max(found, self._searched(self._resuming(standing), side, kept), key=self._prospects.merit)
        if (outcome := self._prospects.outcome(found)) == CLEAR:
            return allowing_for_given(self._prospects, commitment, or_dropping_astern(self._prospects, found))
        if not side:
            return found
        other = self._searched(replace(standing, pending=(), side=0.0), -side, kept)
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
        if is_routeless(self._prospects.scene) and any(each.other is None for each in kept.troubles):
            return ()  # her way off a danger is found afresh
        early_s = _trouble_s(kept) - _FAR_FROM_TROUBLE_S if commitment.announced else -math.inf
        return tuple(told for told in commitment.pending if told.begun or told.clock_s - now_s < early_s)

    def _searched(self, standing: Commitment, side: float, kept: Course) -> Course:
        prospects, name = self._prospects, self._prospects.own.name
        scene, steered = self._scene_along(standing)
        waiting = [order.end_s for order in steered.orders[: steered.given] if order.t_s > prospects.lag_s]
        turning = standing.is_turning()
        acted = turning or bool(waiting) or standing.has_acted()
        # A first turn is judged as one, also after slowing or after a turn to the other side.
        answered = frozenset(threat.name for threat in standing.given_way if standing.side)
        acted_for = {name: answered} if acted else {}
        decided_s = {name: 0.0 if acted else self._decided_s}
        # A turn under way is finished and shown to the others, if there is time to answer the trouble afterwards.
        shown_s = [order.end_s + HOLD_S for order in steered.orders[: steered.given] if order.side and order.t_s < 1]
        bound_s = max([0.0, *waiting, *(t_s for t_s in shown_s if t_s < _trouble_s(kept) - _FAR_FROM_TROUBLE_S)])
        memory = Memory(prospects.fixed, decided_s, acted_for, frozenset([name] * turning), bound_s)
        with workers() as pool:
            carried = Carried(memory, sides={scene.own: side * BINDING_SIDE_COST * (not waiting)})
            found = PlanningRun(scene, self._options, carried, pool).plan()
        course = allowing_for_given(prospects, kept.commitment, as_told(prospects, standing, found))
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


def _trouble_s(course: Course) -> float:
    return min((each.ahead_s if each.unsafe else each.t_s for each in course.troubles), default=0.0)
