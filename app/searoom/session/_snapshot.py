"""All that is shown of one moment. Whatever shows or stores a snapshot decides nothing."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from searoom.ctpa import Display, Trial, compute_display
from searoom.model import DUE_S, SAME_SPEED_KN, SPARE_ERRORS, Contact, Passing, Ship, wrap_deg
from searoom.planner import Plan
from searoom.rules import Memory, TargetRow, Threat, list_targets
from searoom.session._advice import Advice, HelmOrder
from searoom.session._advising import advice_for
from searoom.session._picture import Picture, everyone

_SAME_TIME_S = 45.0
_SAME_HEADING_DEG = 2.0
_QUIET_PICTURE_S = 2.5
_NEAR_NM = 12.0
_SOON_IN_MANOEUVRE_S = 60.0
_SOON_S = 6.5 * 60  # the usual times to decide are shorter
_LEAST_STEERED_KN = 1.0  # slower, her course over the ground is noise


class LastMoment(NamedTuple):
    """How long there is to act: within the rules, or failing that to keep clear. With neither, nothing is clear."""

    kind: Literal["lawful", "clear", "none"]
    in_s: float = 0.0


@dataclass
class _WorkedOut:
    """What is slow to find in a crowd, and seldom changes when a picture's new plan comes."""

    targets: list[TargetRow] | None = None
    display: tuple[object, Display] | None = None  # and what it was asked for


@dataclass(frozen=True, eq=False)
class Snapshot:
    """`picture` carries the plan in force. There is no advice while the first plan is still being sought."""

    picture: Picture
    advice: Advice | None
    failure: Exception | None = None  # what withdrew the advice

    @classmethod
    def of(cls, picture: Picture, earlier: "Snapshot | None" = None) -> "Snapshot":
        """An `earlier` snapshot of the same traffic lends what it has worked out, where that is still true."""
        if picture.withheld or picture.own_lost:
            return cls(replace(picture, plan=None), Advice.withdrawn(picture.withheld))
        snapshot = cls(picture, advice_for(picture, picture.plan) if picture.plan else None)
        if earlier and earlier._has_targets_of(picture):
            mine, lent = snapshot._worked_out, earlier._worked_out
            mine.targets, mine.display = lent.targets, lent.display
        return snapshot

    @property
    def targets(self) -> list[TargetRow]:
        """Most dangerous first. Without own position there are none to give."""
        picture, known = self.picture, self._worked_out
        if known.targets is None:
            known.targets = [] if picture.own_lost else list_targets(picture.scenario, picture.fixed)
        return known.targets

    def display(self, size: int, *, grounding: bool = True, as_in_papers: bool = False) -> Display:
        """Drawn for the moment of the first order, which it marks; or as the papers have it, at the decision time."""
        advice = self.advice
        if as_in_papers or advice is None or advice.stance in ("withdrawn", "ended", "no_safe_track"):
            return self._unmarked(size, grounding, Memory(self.picture.fixed or {}), None)
        display = self._unmarked(size, grounding, self._memory, advice.leading[0].in_s if advice.leading else None)
        turn = next((order for order in advice.leading if order.heading_deg is not None), None)
        own = display.scene.own_ship
        speed_kn = next((order.speed_kn for order in advice.leading if order.speed_kn is not None), own.speed_kn)
        if turn is None or turn.heading_deg is None:
            return display.marking(own.course_deg, speed_kn)
        round_deg = (turn.heading_deg - own.course_deg) % 360 if turn.alteration_deg > 180 else None
        return display.marking(turn.heading_deg, speed_kn, round_deg)

    def last_moment(self, display: Display) -> LastMoment | None:
        """None where there is no limit. A plan that passed the check is itself proof of time until its first order."""
        white_s, clear_s = display.last_moments()
        advice = self.advice
        if advice and advice.status != "unsafe":
            proven_s = next((order.in_s for order in advice.orders if order.threat or order.purpose == "danger"), None)
            if proven_s is not None:
                clear_s = max(clear_s or 0.0, proven_s)
                white_s = max(white_s or 0.0, proven_s) if advice.status == "safe" else None
        elif advice and advice.leading:  # what is clear was not found, so nothing may be put off for it
            return LastMoment("none") if clear_s is None else LastMoment("clear", max(clear_s, advice.leading[0].in_s))
        if white_s is not None:
            return None if math.isinf(white_s) else LastMoment("lawful", white_s)
        if clear_s is None:
            return LastMoment("none")
        return None if math.isinf(clear_s) else LastMoment("clear", clear_s)

    def with_time_gone(self, last: LastMoment, gone_s: float) -> LastMoment:
        """A last moment that was found a little earlier."""
        order_s = self.advice.leading[0].in_s if self.advice and self.advice.leading else 0.0
        return last._replace(in_s=max(last.in_s - gone_s, min(order_s, last.in_s), 0.0))

    def order_that_averts(self, marked: Trial) -> HelmOrder | None:
        """The display holds a course for good. This later order of a clear plan ends it before it leads into danger."""
        advice = self.advice
        if advice is None or advice.status == "unsafe" or marked.verdict in "WL":
            return None
        trouble_s = marked.danger_s if marked.verdict == "G" else marked.breach_s
        return next((order for order in advice.orders[len(advice.leading) :] if order.in_s < trouble_s), None)

    @property
    def is_for_later(self) -> bool:
        """Whether the first order, and so the display, is so far off that it says little about acting now."""
        advice = self.advice
        if advice is None or not advice.leading:
            return False
        return advice.holding or advice.leading[0].in_s > (_SOON_IN_MANOEUVRE_S if self._has_begun else _SOON_S)

    def passings_from(self, in_s: float) -> list[Passing]:
        """Of the threats and the near ships if the advice is followed, worst first, timed from a moment ahead."""
        plan, at_s = self.picture.plan, self.picture.clock_s - self.picture.plan_clock_s + in_s
        return [each._replace(t_s=each.t_s - at_s) for each in plan.own.passings] if plan else []

    def may_stand_for(self, later: Picture) -> bool:
        """On a quiet watch a picture may stay for one turn of a radar's antenna.

        An alarm, a new ship, and an alteration by own ship or a near target never wait.
        """
        advice, shown = self.advice, self.picture
        if advice is None or advice.level not in ("clear", "caution") or advice.stance != "hold":
            return False
        if advice.threats or advice.orders or shown.alarms or later.alarms or later.withheld or later.own_lost:
            return False
        if later.symbols.keys() != shown.symbols.keys() or not 0 <= later.clock_s - shown.clock_s < _QUIET_PICTURE_S:
            return False
        near = {shown.scenario.own.name, *(row.name for row in self.targets if row.range_nm < _NEAR_NM)}
        before = {ship.name: ship for ship in everyone(shown.scenario)}
        return all(_holds_on(before.get(ship.name), ship) for ship in everyone(later.scenario) if ship.name in near)

    def says_the_same_as(self, last: "Snapshot") -> bool:
        """Whether the advice, the level and the alarms are as they were, but for the passing of time."""
        if self._gist != last._gist or self.advice is None or last.advice is None:
            return self._gist == last._gist
        gone_s = self.picture.clock_s - last.picture.clock_s
        return all(_is_same(new, old, gone_s) for new, old in zip(self.advice.orders, last.advice.orders, strict=True))

    @cached_property
    def _worked_out(self) -> _WorkedOut:
        return _WorkedOut()

    def _has_targets_of(self, picture: Picture) -> bool:
        """A new plan fixes the duties toward the threats, nearly always as the target list has them already."""
        rows, own = self._worked_out.targets, picture.scenario.own.name
        if rows is None or picture.scenario is not self.picture.scenario or self.picture.own_lost:
            return False
        old, new = self.picture.fixed or {}, picture.fixed or {}
        listed = {(own, row.name): row.threat for row in rows if row.threat}
        before, now = listed | old, listed | new
        return all(
            pair in before and pair in now and _duty(before[pair]) == _duty(now[pair])
            for pair in before.keys() | now.keys()
            if pair[0] == own
        )

    def _unmarked(self, size: int, grounding: bool, memory: Memory, delay_s: float | None) -> Display:
        known, asked = self._worked_out, (size, grounding, replace(memory, fixed={}), delay_s and round(delay_s, 1))
        if known.display is None or known.display[0] != asked:
            scenario = self.picture.scenario
            known.display = asked, compute_display(scenario, size, grounding=grounding, memory=memory, delay_s=delay_s)
        return known.display[1]

    @property
    def _gist(self) -> object:
        alarms, advice = {(alarm.kind, alarm.key) for alarm in self.picture.alarms}, self.advice
        if advice is None:
            return alarms, bool(self.picture.withheld)
        cautions = [(caution.kind, caution.names) for caution in advice.cautions]
        return alarms, advice.status, advice.level, advice.stance, len(advice.orders), cautions

    @property
    def _has_begun(self) -> bool:
        plan, elapsed_s = self.picture.plan, self.picture.clock_s - self.picture.plan_clock_s
        return plan is not None and any(order.t_s + DUE_S < elapsed_s for order in plan.own.manoeuvres())

    @property
    def _memory(self) -> Memory:
        """A manoeuvre that has begun was judged when it did."""
        picture, plan, begun = self.picture, self.picture.plan, self._has_begun
        assert plan
        acted_for = {plan.own.name: frozenset(part.name for part in plan.ships)} if begun else plan.memory.acted_for
        return Memory(picture.fixed or {}, {}, acted_for, frozenset(acted_for) if begun else plan.memory.turning)


def _duty(threat: Threat) -> Threat:
    """All but the times and the place in the fleet, which each picture finds anew."""
    return replace(threat, index=0, breach_s=0.0, closest_s=0.0, factor=0.0)


def _holds_on(before: Ship | Contact | None, now: Ship | Contact) -> bool:
    """A change within her sensor's error is noise."""
    if before is None or before.speed_kn is None or now.speed_kn is None:
        return before is not None and before.speed_kn == now.speed_kn
    noise_kn = SPARE_ERRORS * now.error_kn if isinstance(now, Ship) else 0.0
    turned_deg = abs(wrap_deg((now.course_deg or 0.0) - (before.course_deg or 0.0)))
    steady = turned_deg < _SAME_HEADING_DEG or math.radians(turned_deg) * now.speed_kn < noise_kn
    return abs(now.speed_kn - before.speed_kn) < max(SAME_SPEED_KN, noise_kn) and (
        steady or now.speed_kn < _LEAST_STEERED_KN
    )


def _is_same(new: HelmOrder, old: HelmOrder, gone_s: float) -> bool:
    return (
        (new.side, new.in_s == 0) == (old.side, old.in_s == 0)
        and abs(new.in_s - max(old.in_s - gone_s, 0.0)) < _SAME_TIME_S
        and abs(wrap_deg((new.heading_deg or 0.0) - (old.heading_deg or 0.0))) < _SAME_HEADING_DEG
        and abs((new.speed_kn or 0.0) - (old.speed_kn or 0.0)) < SAME_SPEED_KN
    )


def snapshot_of_plan(plan: Plan) -> Snapshot:
    """At the plan's start."""
    return Snapshot.of(Picture(plan.scene.scenario, plan=plan))
