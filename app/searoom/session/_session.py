"""A session: pictures in, snapshots out. It knows nothing of Qt or of the wall clock."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import Literal

from searoom.model import Scenario
from searoom.planner import Plan, Progress, SearchOptions
from searoom.rules import Fixed
from searoom.session._advice import Advice
from searoom.session._adviser import Adviser
from searoom.session._committed import CommittedAdviser
from searoom.session._picture import Picture
from searoom.session._snapshot import Snapshot, snapshot_of_plan

Effort = Literal["full", "brief"]

# A search is bounded by generations, since a time limit would make the advice depend on the computer.
_FIRST_GENERATIONS, _LATER_GENERATIONS, _LEAST_GENERATIONS = 600, 200, 4
_BRIEF_GENERATIONS = 12  # for advice that is not being taken, or that was unsafe and is searched again and again
_ON_WATCH_GENERATIONS = 120
_FEW_SHIPS = 4  # with more to plan for, later searches are shorter


class Session:
    """All that is remembered from one picture to the next. `copy.copy` gives one that goes its own way."""

    def __init__(self, seed: int = 0, generations: int | None = None, time_limit_s: float | None = None) -> None:
        self._seed, self._generations, self._time_limit_s = seed, generations, time_limit_s
        self._adviser: Adviser | CommittedAdviser = Adviser()
        self._last: Picture | None = None

    def __copy__(self) -> "Session":
        twin = Session(self._seed, self._generations, self._time_limit_s)
        twin._adviser, twin._last = copy(self._adviser), self._last
        return twin

    @property
    def fixed(self) -> Fixed:
        return self._adviser.fixed

    def look(self, picture: Picture) -> Snapshot:
        """It never raises: a failure withdraws the advice, and the next picture begins afresh."""
        try:
            return Snapshot.of(self.planned(picture))
        except Exception as error:
            self._adviser, self._last = Adviser(), None
            return Snapshot(replace(picture, plan=None), Advice.withdrawn(""), error)

    def planned(
        self,
        picture: Picture,
        *,
        effort: Effort | None = None,
        progress: Progress | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> Picture:
        """The picture with its plan: the last one if that still holds. `progress` is called only by a search."""
        if picture.withheld or picture.own_lost:
            return replace(picture, plan=None)
        most, reached = self._most_generations(picture, effort), 0

        def count(generations: int, best: Plan | None) -> None:
            nonlocal reached
            reached = generations
            if progress:
                progress(generations, best)

        def enough() -> bool:
            return reached >= most or bool(cancelled and cancelled())

        options = SearchOptions(self._seed, self._time_limit_s or math.inf, None, count, enough, interim=False)
        if not isinstance(self._adviser, kind := _adviser_for(picture.scenario)):
            self._adviser = kind()
        plan = self._adviser.advise(picture.scenario, picture.clock_s, options)
        self._last = replace(picture, plan=plan, plan_clock_s=picture.clock_s, fixed=self._adviser.fixed)
        return self._last

    def _most_generations(self, picture: Picture, effort: Effort | None) -> int:
        scenario, last = picture.scenario, self._last.plan if self._last else None
        most = self._generations or (_ON_WATCH_GENERATIONS if scenario.open_ended else _FIRST_GENERATIONS)
        if last is None:
            return most
        brief = effort == "brief" or (effort is None and last.status == "unsafe" and not last.in_doubt)
        crowd = max(sum(ship.cooperates for ship in scenario.ships), _FEW_SHIPS)
        return min(
            most, max((_BRIEF_GENERATIONS if brief else _LATER_GENERATIONS) * _FEW_SHIPS // crowd, _LEAST_GENERATIONS)
        )


def first_look(scenario: Scenario, options: SearchOptions) -> Snapshot:
    """At one instant, with nothing remembered. Bad input raises InputError."""
    return snapshot_of_plan(first_plan(scenario, options))


def first_plan(scenario: Scenario, options: SearchOptions) -> Plan:
    return _adviser_for(scenario)().advise(scenario, 0.0, options)


def _adviser_for(scenario: Scenario) -> type[Adviser] | type[CommittedAdviser]:
    return CommittedAdviser if CommittedAdviser.serves(scenario) else Adviser
