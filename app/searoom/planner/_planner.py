"""Planning: reference tracks, the search, the fallbacks on speed, and the final check."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from searoom.chart import load_chart
from searoom.model import Fleet, Records, Scenario, Scene, Track, route_nodes, track_through
from searoom.planner._attempts import Attempts
from searoom.planner._close_quarters import slowed_for_close_quarters
from searoom.planner._far_ships import refuse_far_ships
from searoom.planner._obstacles import with_obstacle
from searoom.planner._open_end import carried_on, clear_of_dangers
from searoom.planner._outcome import checked_plan
from searoom.planner._plan import Generation, Plan
from searoom.planner._problem import Task, make_task
from searoom.planner._references import find_reference, is_sound, needs_pilot
from searoom.planner._search import Best, Search, workers
from searoom.planner._warm import load_kernels
from searoom.planner._waters import Waters
from searoom.planner._way_out import better_way_out
from searoom.rules import Memory, Obligations

Progress = Callable[[int, Plan | None], None]

_REPORT_EVERY_S = 0.4
_MOST_TRACKS_IN_POPULATION = 360
_LEAST_POPULATION = 6
_STEERING_LEEWAY = 7.0  # a real ship yaws, and advice that she is following is not reworded for that
_FIRST_OTHERS = 30
_NEAR_FACTOR_NM = 2.5  # a ship that passes within this much of her domain is in the search from the start


@dataclass(frozen=True)
class Carried:
    """What a run takes over from the last plan. Nodes are by the ships' indices in the new scenario."""

    memory: Memory = field(default_factory=Memory)
    nodes: Mapping[int, Records] = field(default_factory=dict)
    references: Mapping[int, Records | None] = field(default_factory=dict)  # None: her route was best
    sides: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True)
class SearchOptions:
    seed: int = 0
    time_limit_s: float | None = None
    generations: int | None = None
    progress: Progress | None = None
    cancelled: Callable[[], bool] | None = None
    interim: bool = True  # whether `progress` is now and then given the best plan so far
    specialised: bool = True  # these two are switched off only to measure what they are worth
    seeded: bool = True


def plan(
    scenario: Scenario,
    *,
    seed: int = 0,
    time_limit_s: float | None = None,
    generations: int | None = None,
    progress: Progress | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Plan:
    """The best set of tracks that was found, with its status from the final check.

    `progress` is called after each generation, now and then with the best plan so far. A run that is cancelled
    returns that. Given `generations`, it runs just so many, and the same seed then gives the same plan.
    """
    return plan_with(scenario, SearchOptions(seed, time_limit_s, generations, progress, cancelled))


def plan_with(scenario: Scenario, options: SearchOptions) -> Plan:
    load_kernels()
    load_chart(scenario)
    with workers() as pool:
        return PlanningRun(Scene.of(scenario), options, Carried(), pool).plan()


class PlanningRun:
    """One planning run."""

    def __init__(self, scene: Scene, options: SearchOptions, carried: Carried, pool: Executor) -> None:
        self._began, self._options, self._carried, self._pool = time.perf_counter(), options, carried, pool
        self._random = np.random.default_rng(abs(options.seed))
        refuse_far_ships(scene)
        self._scene = clear_of_dangers(carried_on(scene), carried.memory)
        self._generations, self._reported_s = 0, -math.inf
        self._first_safe_s: float | None = None
        self._history: list[Generation] = []
        self._pilotage: list[Generation] = []  # the history of the last search for a reference track
        self._shown_cost = math.inf
        self._obligations = Obligations.of(self._scene, memory=carried.memory)
        self.piloted = self._find_references()
        self._references = {k: self.piloted.get(k, route_nodes(self._scene, k)) for k in self._obligations.of_ship}
        if self.piloted:
            hulls, starts = self._scene.hulls, self._scene.starts
            tracks = {k: track_through(hulls[k], starts[k], nodes) for k, nodes in self.piloted.items()}
            self._obligations = Obligations.of(self._scene, tracks, carried.memory)

    def decision_s(self, index: int) -> float:
        return self._obligations.of_ship[index].decision_s

    def as_carried(self) -> Plan:
        """The last plan, checked against this picture."""
        self._pilotage = []
        if not self._references:
            return self._finished(None)
        search = Search(self._task(self._near_ships()), [self._carried.nodes], 1, self._random, self._pool)
        return self._finished(search.best, leeway=_STEERING_LEEWAY)

    def plan(self) -> Plan:
        if not self._references:
            return self._finished(None)
        others, seeds, doubted = self._near_ships(), [self._carried.nodes] * 2, None
        while True:
            new_task, quietly = partial(self._task, others), partial(self._search, shown=False)
            show = partial(self._show, regardless=True)
            attempts = Attempts(self._obligations, self._references, new_task, quietly, self._go_on, show)
            search = attempts.improve(self._search(new_task(), seeds))
            search.last_hope = True
            while (self._options.generations is not None or not search.settled) and self._go_on():
                self._after_generation(search, search.step())
            found = self._finished(search.best)
            # A ship that was thought too far off to matter has turned up in the final check.
            met, known = {finding.other for finding in found.findings}, {*others, *self._references}
            missed = [k for k, part in enumerate(found.ships) if part.name in met and k not in known]
            if not missed and found.status == "departs" and search.best.sound and doubted is None and self._go_on():
                # Rarely, the final check finds a lapse that the search did not. A fresh search may end elsewhere.
                doubted, seeds, self._shown_cost = (found, search.best), [self._carried.nodes] * 2, math.inf
                continue
            if not missed or not self._go_on():
                return self._at_its_best(*(doubted if doubted and found.status != "safe" else (found, search.best)))
            others, seeds, self._shown_cost = [*others, *missed], [search.best.nodes], math.inf

    def _at_its_best(self, found: Plan, best: Best) -> Plan:
        kept_side = self._carried.sides.get(self._scene.own, 0.0)
        if track := better_way_out(found, self._obligations, kept_side):
            found = self._finished(best, own_track=track)
        if track := slowed_for_close_quarters(found, self._obligations, kept_side):
            found = self._finished(best, close_quarters=True, own_track=track)
        return with_obstacle(found, self._obligations)

    def _find_references(self) -> dict[int, Records]:
        scene, options, found = self._scene, self._options, {}
        for index, obligation in self._obligations.of_ship.items():
            nodes, intended = self._carried.references.get(index), self._obligations.references[index]
            track = intended if nodes is None else track_through(scene.hulls[index], scene.starts[index], nodes)
            if index == scene.own and scene.own_way is not None and not scene.scenario.own.route:
                continue  # her way was made to keep off the dangers
            if index not in self._carried.references or not is_sound(scene, index, track):
                helps, nodes = (options.seeded, options.specialised), None
                if needs_pilot(scene, index, intended):
                    nodes, self._pilotage = find_reference(
                        scene, index, obligation.decision_s, self._random, self._pool, self._in_time, *helps
                    )
            if nodes is not None:
                found[index] = nodes
        return found

    def _near_ships(self) -> list[int]:
        """The ships that do not cooperate and are worth the search's time."""
        scene, references = self._scene, self._obligations.references
        fleet, spare_nm = Fleet(scene.hulls, references), np.full(len(references), np.inf)
        reach_nm = np.where(scene.hulls["moored"], 1.0, scene.hulls["domain"]["reach_nm"])
        for index in self._references:
            spare_nm = np.minimum(
                spare_nm, (fleet.approaches(scene.hulls[index], references[index])["factor"] - 1) * reach_nm
            )
        near = [
            k for k in np.argsort(spare_nm).tolist() if k not in self._references and spare_nm[k] < 2 * _NEAR_FACTOR_NM
        ]
        threats = {threat.index for each in self._obligations.of_ship.values() for threat in each.threats}
        return sorted({*near[:_FIRST_OTHERS], *(threats - set(self._references))})

    def _task(self, others: Sequence[int]) -> Task:
        tracks = {k: self._obligations.references[k] for k in self._references}
        waters = Waters.round(self._scene, tracks).opened_along(tracks)
        most_nodes = max(map(len, self._carried.nodes.values()), default=0)
        task = make_task(self._obligations, self._references, others, waters, most_nodes)
        for index, ship in zip(task.planned, task.problem.ships, strict=True):
            ship.kept_side = self._carried.sides.get(index) or ship.kept_side
        task.problem.weights.specialised = self._options.specialised
        return task

    def _search(self, task: Task, seeds: Sequence[Mapping[int, Records]], shown: bool = True) -> Search:
        size = min(
            self._scene.scenario.settings.population,
            max(_MOST_TRACKS_IN_POPULATION // len(task.planned), _LEAST_POPULATION),
        )
        search = Search(task, seeds, max(size, 2), self._random, self._pool)
        if shown:
            self._show(search.best)
        for changed in search.run(self._go_on):
            self._after_generation(search, changed and shown)
        return search

    def _after_generation(self, search: Search, changed: bool) -> None:
        self._generations += 1
        if changed:
            self._show(search.best)
        elif self._options.progress:
            self._options.progress(self._generations, None)

    def _show(self, best: Best, regardless: bool = False) -> None:
        if not regardless and best.cost >= self._shown_cost:
            return
        self._shown_cost, now_s = best.cost, time.perf_counter() - self._began
        tracks = {self._scene.name(index): track for index, track in best.tracks.items()}
        self._history.append(Generation(self._generations, best.fitness, best.clear, tracks))
        newly_safe = best.clear and self._first_safe_s is None
        if newly_safe:
            self._first_safe_s = now_s
        if self._options.progress:
            due = (newly_safe or now_s - self._reported_s > _REPORT_EVERY_S) and self._generations > 0
            due = due and self._options.interim
            self._reported_s = now_s if due else self._reported_s
            self._options.progress(self._generations, self._finished(best) if due else None)

    def _in_time(self) -> bool:
        options = self._options
        limit_s = options.time_limit_s or (math.inf if options.generations else self._scene.scenario.time_limit_s)
        return time.perf_counter() - self._began < limit_s and not (options.cancelled and options.cancelled())

    def _go_on(self) -> bool:
        most = self._options.generations
        return (most is None or self._generations < most) and (self._generations == 0 or self._in_time())

    def _finished(
        self, best: Best | None, close_quarters: bool = False, leeway: float = 1.0, own_track: Track | None = None
    ) -> Plan:
        nodes, scores = (best.nodes, best.scores) if best else ({}, {})
        found = checked_plan(self._obligations, nodes, scores, close_quarters, leeway, own_track)
        compute_s = time.perf_counter() - self._began
        first_safe_s = None if found.status == "unsafe" else self._first_safe_s or compute_s
        found = replace(found, first_safe_s=first_safe_s, compute_s=compute_s, memory=self._carried.memory)
        found = replace(found, lag_s=float(self._scene.hulls[self._scene.own].lag_s))
        if self._pilotage and not self._generations and len(self._references) == 1:  # that search was the whole plan
            return replace(found, generations=self._pilotage[-1].number, history=tuple(self._pilotage))
        return replace(found, generations=self._generations, history=tuple(self._history))
