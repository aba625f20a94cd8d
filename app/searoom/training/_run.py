"""A run of an exercise. It follows from the scenario, the seed and the orders alone, and knows no wall clock.

Every ship always has a track, so the picture at any time costs no search. Searches happen only in `advanced`,
which a caller may run ahead of its clock and on another thread: a Run never changes.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from searoom.model import Plane, Scenario, Track
from searoom.rules import actions_of
from searoom.training._casualty import Casualty, casualty_in
from searoom.training._helm import Con, ConOrder
from searoom.training._look_round import Cancelled, look_round, with_next_look
from searoom.training._moment import Moment, PlanInForce, first_moment, seen_by_own
from searoom.training._voyage import Voyage

_LEAST_EVENT_DEG = 5.0
_EVENTS_APART_S = 15.0
_MOST_WATCHED = 3


@dataclass(frozen=True, eq=False)
class Run:
    scenario: Scenario
    seed: int
    orders: tuple[ConOrder, ...]  # in order of time
    voyage: Voyage
    moments: tuple[Moment, ...]

    @classmethod
    def of(cls, scenario: Scenario, seed: int = 0, orders: tuple[ConOrder, ...] = (), con: Con = "route") -> "Run":
        """`con` is what own ship steers by until the first order."""
        voyage = Voyage.of(scenario)
        return cls(scenario, seed, (), voyage, (first_moment(voyage, con),)).with_orders(orders)

    @classmethod
    def on(cls, voyage: Voyage, con: Con = "route") -> "Run":
        return cls(voyage.scene.scenario, 0, (), voyage, (first_moment(voyage, con),))

    @classmethod
    def as_sailed(
        cls, scenario: Scenario, voyage: Voyage, tracks: tuple[Track, ...], orders: tuple[ConOrder, ...] = ()
    ) -> "Run":
        """One that is over, and of which only the tracks and the orders are known. Nobody shared a plan."""
        targets = frozenset(range(len(tracks))) - {voyage.scene.own}
        moment = replace(first_moment(voyage, "helm"), tracks=tracks, next_look_s=math.inf)
        erred = frozenset(k for k in targets if scenario.ships[k].behaviour == "wrong_way")
        moment = replace(moment, obeyed=len(orders), apart=targets, erred=erred)
        return cls(scenario, 0, orders, replace(voyage, advised=False), (moment,))

    @classmethod
    def among(
        cls, scenario: Scenario, plane: Plane, tracks: Sequence[Track], seed: int = 0, con: Con = "route"
    ) -> "Run":
        """One in which the targets sail these tracks, whatever own ship does."""
        own = scenario.own
        ships = tuple(ship if ship is own else replace(ship, behaviour="script", script=()) for ship in scenario.ships)
        voyage = Voyage.of(replace(scenario, ships=ships), plane)
        unhindered = tuple(voyage.unhindered[k] if k == voyage.scene.own else track for k, track in enumerate(tracks))
        return replace(cls.on(replace(voyage, unhindered=unhindered), con), scenario=scenario, seed=seed)

    @property
    def tracks(self) -> tuple[Track, ...]:
        """Final until `settled_s`, and beyond that as now intended."""
        return self.moments[-1].tracks

    @property
    def own_track(self) -> Track:
        return self.tracks[self.voyage.scene.own]

    @property
    def settled_s(self) -> float:
        """The time of the next decision that has yet to be worked out."""
        order = self._next_order()
        return min(self.moments[-1].next_look_s, order.t_s if order else math.inf)

    @property
    def end_s(self) -> float:
        """When own ship arrives, or the time is up, as far as is now known."""
        return min(self.own_track.end_s, self.voyage.limit_s)

    @cached_property
    def casualty(self) -> Casualty | None:
        """Own ship's first, on the tracks as they now are. It has happened only once the run is settled that far."""
        return casualty_in(self.voyage, self.tracks, 0.0, self.end_s)

    def moment_at(self, t_s: float) -> Moment:
        return self.moments[max(bisect_right(self.moments, t_s, key=lambda moment: moment.t_s) - 1, 0)]

    def order_at(self, t_s: float) -> ConOrder | None:
        """The last that was given by then."""
        return next((order for order in reversed(self.orders) if order.t_s <= t_s), None)

    def scenario_at(self, t_s: float) -> Scenario:
        """The exercise as it would be if it began at this time."""
        moment = self.moment_at(t_s)
        ships = self.voyage.ships_at(moment.tracks, t_s, moment.passed).values()
        scripts = (tuple(replace(line, t_s=line.t_s - t_s) for line in s.script if line.t_s >= t_s) for s in ships)
        return self.voyage.picture([replace(s, script=each) for s, each in zip(ships, scripts, strict=True)], t_s)

    def picture_at(self, t_s: float) -> Scenario:
        """The traffic as own ship's adviser may know it."""
        moment, voyage = self.moment_at(t_s), self.voyage
        ships = seen_by_own(voyage, voyage.ships_at(moment.tracks, t_s, moment.passed), moment, self.seed, t_s)
        return voyage.picture(list(ships.values()), t_s)

    def plan_at(self, t_s: float) -> PlanInForce | None:
        """The advice in force, unless a look round is overdue by then."""
        moment = self.moment_at(t_s)
        return moment.in_force if t_s < moment.next_look_s else None

    def advanced(self, cancelled: Cancelled | None = None) -> "Run":
        """One decision further; or this run, if it is at its end or the search was cancelled."""
        last, order = self.moments[-1], self._next_order()
        if order and order.t_s < last.next_look_s:
            moment = self._obeying(last, order)
        elif math.isfinite(last.next_look_s):
            moment = look_round(self.voyage, last, self.seed, cancelled)
        else:
            return self
        return self if cancelled and cancelled() else replace(self, moments=(*self.moments, moment))

    def sailed(self, until_s: float = math.inf, cancelled: Cancelled | None = None) -> "Run":
        """With every decision up to a time worked out."""
        run = self
        while run.settled_s <= until_s and (further := run.advanced(cancelled)) is not run:
            run = further
        return run

    def without_idle_advice(self) -> "Run":
        """The same run, and much quicker to sail on, if no ship's track hangs on the advice."""
        ships, own = self.voyage.scene.scenario.ships, self.voyage.scene.own
        heeding = (s.cooperates or s.behaviour in ("late", "wrong_way") for k, s in enumerate(ships) if k != own)
        cons = (self.moments[-1].con, *(order.con for order in self.orders[self.moments[-1].obeyed :]))
        return self if any(heeding) or "advice" in cons else replace(self, voyage=replace(self.voyage, advised=False))

    def with_order(self, order: ConOrder) -> "Run":
        """Go on differently from the order's time: later orders are forgotten. This never searches."""
        last = self.order_at(order.t_s)
        if last and last.t_s == order.t_s and last.con == order.con == "helm":  # a course, and then a speed
            if order.course_deg is None:
                order = replace(order, course_deg=last.course_deg, side=last.side)
            if order.speed_kn is None:
                order = replace(order, speed_kn=last.speed_kn)
        earlier = tuple(each for each in self.orders if each.t_s < order.t_s)
        kept = tuple(each for each in self.moments if each.t_s <= order.t_s and each.obeyed <= len(earlier))
        run = replace(self, orders=(*earlier, order), moments=kept)
        return run.advanced() if order.t_s < kept[-1].next_look_s else run

    def events_s(self) -> tuple[float, ...]:
        """Orders, advised manoeuvres, the turns and closest approaches of the ships that matter, and the weather."""
        times_s = {order.t_s + order.delay_s for order in self.orders} | {self.voyage.change_s}
        watched = {self.voyage.scene.own}
        for moment in self.moments:
            if in_force := moment.in_force:
                own, until_s = in_force.plan.own, math.inf if moment is self.moments[-1] else moment.next_look_s
                watched |= {in_force.ships[threat.index] for threat in own.threats[:_MOST_WATCHED]}
                ahead_s = [each.t_s - in_force.plan.lag_s for each in own.orders]
                ahead_s += [each.t_s for each in own.passings[:_MOST_WATCHED]]
                times_s |= {in_force.t_s + in_s for in_s in ahead_s if 1 < in_s <= until_s - in_force.t_s + 1}
        for index in watched:
            actions = actions_of(self.tracks[index])
            times_s |= set(actions["t_s"][~actions["is_turn"] | (abs(actions["change"]) > _LEAST_EVENT_DEG)].tolist())
        events_s = [0.0]
        for t_s in sorted(times_s):
            if events_s[-1] + _EVENTS_APART_S < t_s < self.end_s:
                events_s.append(t_s)
        return tuple(events_s[1:])

    def with_orders(self, orders: tuple[ConOrder, ...]) -> "Run":
        """For a run that has not begun."""
        return replace(self, orders=tuple(sorted(orders, key=lambda order: order.t_s)))

    def _next_order(self) -> ConOrder | None:
        obeyed = self.moments[-1].obeyed
        return self.orders[obeyed] if obeyed < len(self.orders) else None

    def _obeying(self, last: Moment, order: ConOrder) -> Moment:
        voyage, own, t_s = self.voyage, self.voyage.scene.own, order.t_s
        moment = replace(last, t_s=t_s, con=order.con, obeyed=last.obeyed + 1)
        if t_s >= self.end_s:
            return moment
        if order.con == "advice":  # which must be for where she really is
            return replace(moment, next_look_s=t_s)
        track = voyage.obeying(order, last.tracks, last.passed, under_helm=last.con == "helm")
        return with_next_look(voyage, replace(moment, tracks=(*last.tracks[:own], track, *last.tracks[own + 1 :])))
