"""When the orders that she has are to be planned again. A change that is not urgent waits for evidence."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from searoom.model import ACTS_BEFORE_BREACH_S, ANNOUNCED_S, EVIDENCE_S, GIVE_WAY_LEAD_S, RADAR_EVIDENCE_S, Scenario
from searoom.planner import Outcome
from searoom.rules import Finding
from searoom.session._prospects import Course, Prospects

Call = Literal["keep", "doubt", "search"]

CLEAR = Outcome(math.inf, 1.0)
_URGENT_FACTOR = 0.85
_TURN_AWAITED_S = 4 * 60.0
_REFRESH_S, _FRESH_S = 3 * 60.0, 20.0  # of orders that are not yet announced, and of those about to be
_LEAST_BAD_KEPT_S, _SLIPPING_KEPT_S, _SLIPPED = 90.0, 30.0, 0.05
_DETOUR_S, _DETOUR_KEPT_S = 8 * 60.0, 120.0  # a way home that has grown so much longer is planned again
_LONGEST_COST_S = 3600.0


@dataclass(frozen=True)
class Evidence:
    searched_s: float = -math.inf
    doubted_s: float = math.inf
    accepted: frozenset[object] = frozenset()  # the troubles that the last search could not mend
    outcome: Outcome = CLEAR  # and how bad they were
    cost_s: float = 0.0
    in_extremis: bool = False  # the last search kept her orders, though holding on seemed no worse

    @classmethod
    def after_search(cls, prospects: Prospects, found: Course) -> "Evidence":
        outcome, cost_s = prospects.outcome(found), min(found.cost_s, _LONGEST_COST_S)
        return cls(
            prospects.now_s, math.inf, kinds_of(found.troubles), outcome, cost_s, _is_outdone(prospects, found, outcome)
        )

    def weighed(self, prospects: Prospects, course: Course, first: bool) -> tuple["Evidence", Call]:
        now_s, rested_s = prospects.now_s, prospects.now_s - self.searched_s
        outcome = prospects.outcome(course) if course.troubles else CLEAR
        troubles = [each for each in course.troubles if each.kind != "breach" or outcome.factor < 1]
        if not troubles:
            cost_s = self.cost_s if course.commitment.pending or course.commitment.given_way else 0.0
            return Evidence(self.searched_s, cost_s=cost_s), "search" if self._is_stale(course, now_s) else "keep"
        soonest_s, turning = min(each.ahead_s for each in troubles), _is_anyone_turning(course)
        doubted = replace(self, doubted_s=min(self.doubted_s, now_s))
        if turning and not first and soonest_s > GIVE_WAY_LEAD_S and now_s - doubted.doubted_s < _TURN_AWAITED_S:
            return doubted, "doubt"  # a plan made against a ship in mid-turn would not last
        if kinds_of(troubles) <= self.accepted:
            if _is_outdone(prospects, course, outcome) and (rested_s > _SLIPPING_KEPT_S or not self.in_extremis):
                return self, "search"
            kept_s = _SLIPPING_KEPT_S if self.outcome.factor - outcome.factor > _SLIPPED else _LEAST_BAD_KEPT_S
            return self, "search" if course.plan.status == "unsafe" and rested_s > kept_s else "keep"
        unheard_of = soonest_s > ANNOUNCED_S + ACTS_BEFORE_BREACH_S and not course.commitment.announced
        urgent = outcome.factor < _URGENT_FACTOR or any(each.aground for each in troubles)
        urgent |= course.commitment.overdue_s(now_s) > 2 * prospects.lag_s  # her own delay needs no more evidence
        borne_out = now_s - doubted.doubted_s >= evidence_s(prospects.scene.scenario)
        return doubted, "search" if first or unheard_of or urgent or borne_out else "doubt"

    def _is_stale(self, course: Course, now_s: float) -> bool:
        """Of orders that are still clear."""
        commitment, rested_s = course.commitment, now_s - self.searched_s
        if not commitment.announced and (ahead := [told for told in commitment.pending if told.order.for_ships]):
            return rested_s > (_FRESH_S if ahead[0].clock_s - now_s <= ANNOUNCED_S else _REFRESH_S)
        detour = course.cost_s > self.cost_s + _DETOUR_S and commitment.is_steady(now_s)
        return detour and rested_s > _DETOUR_KEPT_S and not _is_anyone_turning(course)


def evidence_s(scenario: Scenario) -> float:
    by_radar = any(ship.error_kn and ship.mmsi is None for ship in scenario.ships)
    return RADAR_EVIDENCE_S if by_radar else EVIDENCE_S


def kinds_of(findings: Iterable[Finding]) -> frozenset[object]:
    return frozenset((each.unsafe, each.other, each.violation) for each in findings)


def _is_outdone(prospects: Prospects, course: Course, outcome: Outcome) -> bool:
    return course.steered.given > 0 and prospects.outcome_if_held.beats(outcome, _SLIPPED / 2)


def _is_anyone_turning(course: Course) -> bool:
    """Among the ships that she passes near."""
    near = {passing.other for passing in course.plan.own.passings}
    return any(ship.manoeuvring and ship.name in near for ship in course.plan.scene.scenario.ships)
