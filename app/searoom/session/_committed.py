"""Advice as a commitment: watching, announced, turning, holding, returning. Orders are kept while they are clear.

This serves the bridge style, where no other ship follows our plan. The orders themselves come from the planner.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

from searoom.model import (
    ANNOUNCED_S,
    OFF_ROUTE_DEG,
    ORDER_WORTH_S,
    UNHEEDED_S,
    Scenario,
    Scene,
    closest_point,
    wrap_deg,
)
from searoom.planner import Note, Plan, SearchOptions, carried_on, load_kernels
from searoom.rules import Fixed, Threat
from searoom.session._adviser import now_called, still_fixed
from searoom.session._commitment import Commitment, is_return
from searoom.session._countermands import allowing_for_given
from searoom.session._evidence import CLEAR, Evidence, evidence_s, kinds_of
from searoom.session._prospects import Course, Prospects, without_return
from searoom.session._replanning import Replanning
from searoom.session._way_home import WayHome

_LONGEST_GAP_S = 15 * 60.0
_WORTH_CHANGING = 0.1  # in the factor of a way out that is not clear
_HULLS_TOUCH = 0.1  # under this factor the sensors cannot tell one outcome from another
_ROOM_TO_DROP_AN_ORDER = 0.5  # of the room to spare
_UNHEEDED_KEPT_S = 90.0
_CHANGE_TOLD_S = 2 * 60.0


class CommittedAdviser:
    """Its attributes are replaced and never changed, so a shallow copy is a snapshot."""

    def __init__(self) -> None:
        self._begin()

    def _begin(self) -> None:
        self.fixed: Fixed = {}
        self._commitment, self._way_home, self._evidence = Commitment(), WayHome(), Evidence()
        self._last: Plan | None = None
        self._change: tuple[float, Note] | None = None
        self._clock_s, self._decided_s, self._needless_s = -math.inf, math.inf, math.inf

    @staticmethod
    def serves(scenario: Scenario) -> bool:
        others = (ship for ship in scenario.ships if ship is not scenario.own)
        alone = not any(ship.cooperates and not ship.stopped for ship in others)
        return scenario.on_bridge and alone and scenario.own.cooperates and not scenario.own.stopped

    def advise(self, scenario: Scenario, clock_s: float, options: SearchOptions) -> Plan:
        load_kernels()
        if self._last and not (
            0 <= clock_s - self._clock_s <= _LONGEST_GAP_S and self._last.own.name == scenario.own.name
        ):
            self._begin()
        scene, last = carried_on(Scene.of(scenario)), self._last
        commitment = self._commitment.seeing(scene.own_ship, clock_s)
        if last:
            called = now_called(last, scenario)
            self.fixed = still_fixed(scene, self.fixed, called, {last.own.name} if commitment.pending else set())
            commitment = _among(scene, commitment, called, clock_s - self._clock_s)
        prospects = Prospects(scene, commitment, self.fixed, clock_s)
        self._way_home, homing = self._way_home.kept(prospects, commitment)
        course = allowing_for_given(prospects, commitment, prospects.course_with_bend(homing))
        course = self._unless_needless(prospects, course)
        if self._is_unheeded(course.commitment, clock_s):
            return self._remembered(self._afresh(prospects, course, options), clock_s, doubt=False)
        evidence, call = self._evidence.weighed(prospects, course, first=last is None)
        if call == "search" and self._way_home.doubted_s < math.inf:  # a later return may be all that is needed
            self._way_home, later = WayHome(clock_s), prospects.course(prospects.with_return(course.commitment))
            course = allowing_for_given(prospects, course.commitment, later)
            evidence, call = self._evidence.weighed(prospects, course, first=False)
        self._evidence = evidence
        if call == "search":
            course = self._searched(prospects, course, options)
        return self._remembered(course, clock_s, doubt=call == "doubt")

    def _is_unheeded(self, commitment: Commitment, now_s: float) -> bool:
        rested_s = now_s - self._evidence.searched_s
        overdue = commitment.overdue_s(now_s) > UNHEEDED_S and rested_s > _UNHEEDED_KEPT_S
        return overdue or (commitment.is_tangled(now_s) and rested_s > 0)

    def _afresh(self, prospects: Prospects, kept: Course, options: SearchOptions) -> Course:
        """The officer has let an order go by. It stands while it is clear and she must still act now, and no longer."""
        now_s, commitment = prospects.now_s, kept.commitment.unheeded()
        if commitment.ordered_kn is None:
            commitment = replace(commitment, passage_kn=prospects.own.speed_kn)
        anew = Prospects(prospects.scene, commitment, self.fixed, now_s)
        found = anew.course(anew.with_return(commitment))
        if found.troubles or commitment.ordered_kn is not None:
            found = self._choice(anew, found, self._replanned(anew, found, options))
        found = allowing_for_given(anew, replace(kept.commitment, pending=kept.commitment.gaining_on(now_s)), found)
        outward = without_return(found.commitment.pending)
        still_due = bool(outward) and outward[0].clock_s - now_s < UNHEEDED_S
        better = prospects.outcome(kept).beats(outcome := anew.outcome(found), 0.0)
        better |= outcome.factor < _HULLS_TOUCH and _is_in_extremis(prospects, kept)
        if not kept.commitment.is_tangled(now_s) and (better or (still_due and not kept.troubles)):
            self._evidence = Evidence.after_search(prospects, kept)
            return kept
        self._evidence, self._way_home = Evidence.after_search(anew, found), WayHome(now_s)
        self._change = now_s, Note("unheeded" if outward else "needless")
        announced = still_due or bool(commitment.given_way)
        return found._replace(commitment=replace(found.commitment, announced=announced))

    def _replanned(self, prospects: Prospects, kept: Course, options: SearchOptions) -> Course:
        if options.progress:
            options.progress(0, None)
        now_s = prospects.now_s
        self._decided_s = min(self._decided_s, now_s + prospects.scene.scenario.decision_time_s)
        return Replanning(prospects, options, max(self._decided_s - now_s, 0.0)).instead_of(kept)

    def _unless_needless(self, prospects: Prospects, course: Course) -> Course:
        """Orders are dropped once she has for a while been clear without them, whoever has acted."""
        commitment, now_s = course.commitment, prospects.now_s
        outward, check = without_return(commitment.pending), prospects.check(commitment)
        avoiding = (
            outward
            and outward[0].order.for_ships
            and all(each.order.for_ships or each.order.returns for each in outward)
        )
        answering = avoiding and (
            not commitment.is_steady(now_s) or 0 <= now_s - outward[0].clock_s < 2 * prospects.lag_s
        )
        into_lane = avoiding and check.meets_a_scheme and outward[0].order.alteration_deg * commitment.side < 0
        if (
            not avoiding
            or into_lane
            or answering
            or commitment.is_slowed()
            or not check.is_clear(prospects.held(), _ROOM_TO_DROP_AN_ORDER)
        ):
            self._needless_s = math.inf
            return course
        self._needless_s = min(self._needless_s, now_s)
        if now_s - self._needless_s < evidence_s(prospects.scene.scenario):
            return course
        off_deg = abs(wrap_deg(outward[0].from_deg - prospects.own.course_deg))
        turned = outward[0].begun or commitment.has_acted() or off_deg > OFF_ROUTE_DEG
        freed = (
            replace(commitment, pending=(), lapses=(), found_so=True, steady_s=commitment.moved_s)
            if turned
            else commitment.ended()
        )
        free, self._needless_s = prospects.course(prospects.with_return(freed)), math.inf
        if free.plan.status == "unsafe" or free.cost_s > course.cost_s or len(free.troubles) > len(course.troubles):
            return course
        if commitment.announced and not turned:
            self._change = now_s, Note("needless")
        return free

    def _searched(self, prospects: Prospects, kept: Course, options: SearchOptions) -> Course:
        found = self._replanned(prospects, kept, options)
        chosen = self._choice(prospects, kept, found)
        self._evidence = Evidence.after_search(prospects, chosen)
        if kept.commitment.announced and (note := _change_between(kept, chosen)):
            self._change = prospects.now_s, note
        return chosen._replace(plan=replace(chosen.plan, generations=found.plan.generations))

    def _choice(self, prospects: Prospects, kept: Course, found: Course) -> Course:
        """What she was told stands unless the new is really better. Neither may be worse than holding on."""
        old, new = prospects.outcome(kept), prospects.outcome(found)
        if new == CLEAR:
            mends = old != CLEAR or kinds_of(found.troubles) < kinds_of(kept.troubles)
            unheard = not kept.commitment.announced and len(found.troubles) <= len(kept.troubles)
            return found if mends or unheard or found.cost_s < kept.cost_s - ORDER_WORTH_S else kept
        if new.factor < _HULLS_TOUCH and _is_in_extremis(prospects, kept):
            return kept
        if prospects.outcome_if_held.beats(max(old, new), 0.0):
            held = prospects.course(prospects.with_return(replace(kept.commitment, pending=(), lapses=())))
            held = allowing_for_given(prospects, kept.commitment, prospects.off_danger(held))
            if prospects.outcome(held).beats(max(old, new), 0.0):
                return held
        if kept.grounds and not kept.commitment.pending and new >= old:
            return found  # even an order that only makes her strike more gently
        told_so = bool(self._evidence.accepted) and not prospects.outcome_if_held.beats(old, 0.0)
        return found if new.beats(old, _WORTH_CHANGING * told_so) else kept

    def _remembered(self, course: Course, now_s: float, doubt: bool) -> Plan:
        commitment, plan = course.commitment, course.plan
        near = any(not told.order.for_route and told.clock_s - now_s <= ANNOUNCED_S for told in commitment.pending)
        self._commitment = replace(commitment, announced=commitment.announced or near)
        if not (plan.own.threats or commitment.pending):
            self._decided_s = math.inf
        self.fixed = {(plan.own.name, threat.name): threat for threat in plan.own.threats} | self.fixed
        changes = [self._change[1]] if self._change and now_s - self._change[0] < _CHANGE_TOLD_S else []
        notes = (*changes, *[Note("doubt")] * doubt, *plan.notes)
        self._last = replace(plan, notes=notes, ordered_deg=commitment.ordered_deg(plan.scene.own_ship))
        self._clock_s = now_s
        return self._last


def _is_in_extremis(prospects: Prospects, kept: Course) -> bool:
    """Holding on, the ships strike. Her order may no longer prevent that, but nobody would take it back now."""
    held = prospects.outcome_if_held
    afloat = prospects.outcome(kept).afloat_min >= held.afloat_min
    return held.factor < _HULLS_TOUCH and afloat and bool(without_return(kept.commitment.pending))


def _among(scene: Scene, commitment: Commitment, called: Mapping[str, str], elapsed_s: float) -> Commitment:
    """With each threat as she is now called and placed. It ends when she is home, or they are past."""
    places = {scene.name(k): k for k in range(len(scene.starts))}

    def aged(threat: Threat | None) -> Threat | None:
        if threat is None or (index := places.get(called.get(threat.name, ""))) is None:
            return None
        tcpa_s = closest_point(scene.starts[scene.own], scene.starts[index])[1]
        breach_s, closest_s = max(threat.breach_s - elapsed_s, 0.0), tcpa_s if tcpa_s > 0 else -1.0
        return replace(threat, index=index, name=scene.name(index), breach_s=breach_s, closest_s=closest_s)

    commitment = replace(
        commitment,
        pending=tuple(
            told._replace(order=replace(told.order, threat=aged(told.order.threat))) for told in commitment.pending
        ),
        given_way=tuple(filter(None, map(aged, commitment.given_way))),
        lapses=tuple(replace(each, t_s=max(each.t_s - elapsed_s, 0.0)) for each in commitment.lapses),
    )
    home = commitment.last_turn is not None and is_return(commitment.last_turn)
    past = commitment.home_deg is None and all(threat.closest_s < 0 for threat in commitment.given_way)
    return commitment.ended() if not commitment.pending and (home or past) else commitment


def _change_between(kept: Course, chosen: Course) -> Note | None:
    old, new = ([told for told in each.commitment.pending if not told.order.for_route] for each in (kept, chosen))
    if not new or new[0] in old:
        return None
    if not kept.plan.own_dangers:
        return Note("shorter")
    trouble = kept.plan.own_dangers[0]
    other_side = chosen.commitment.side * kept.commitment.side < 0
    return Note("other_side" if other_side else "more", name=trouble.other or trouble.danger)
