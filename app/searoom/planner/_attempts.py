"""Further searches, for when the first leaves a fault or a costly detour."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from searoom.model import Records
from searoom.planner._display_seeds import display_seeds
from searoom.planner._problem import Task
from searoom.planner._search import Best, Search
from searoom.planner._speed import speed_options, worth_keeping, worth_slowing_on_bridge
from searoom.planner._track_score import furthest_aside_nm
from searoom.rules import Obligations

Seeds = Sequence[Mapping[int, Records]]

_CROWD = 12
_FRESH_STARTS = 3  # shared among the ships; a narrow way is missed about one time in three
_SLOWER_STILL_COST = 0.01
_EFFORT_OF_THE_REST = 0.25


@dataclass(frozen=True)
class Attempts:
    """`show` is told of each search that takes the lead."""

    obligations: Obligations
    references: Mapping[int, Records]
    new_task: Callable[[], Task]
    search: Callable[[Task, Seeds], Search]
    go_on: Callable[[], bool]
    show: Callable[[Best], None]

    def improve(self, first: Search) -> Search:
        """The search whose best set is to be kept."""
        if first.best.sound and len(first.task.planned) > _CROWD:
            return first  # one ship's detour is then too small a part of the whole
        return self._as_the_display_shows(self._with_speed(self._other_way_round(first)))

    def _other_way_round(self, search: Search) -> Search:
        """A costly detour may hide a narrow way on the other side, which the search is then made to look at."""
        scene, best, (index, fitness) = self.obligations.scene, search.best, search.worst_ship()
        settings = scene.scenario.settings
        if (
            scene.scenario.restricted
            or scene.scenario.on_bridge
            or fitness >= settings.slow_below_fitness
            or not self.go_on()
        ):
            return search
        aside_nm = {side: furthest_aside_nm(best.tracks[index].knots, side, math.inf) for side in (1.0, -1.0)}
        side, half_width_nm = min(aside_nm, key=aside_nm.__getitem__), 1 / scene.hulls[index].domain.per_nm_abeam
        if aside_nm[side] > half_width_nm or not best.sound or self.obligations.of_ship[index].piloted:
            return search
        task = self.new_task()
        task.problem.ships[task.planned.index(index)].tries_aside_nm = side * half_width_nm
        _attend_to(task, [index])
        rest = {other: nodes for other, nodes in best.nodes.items() if other != index}
        for _ in range(max(_FRESH_STARTS // len(task.planned), 1)):
            attempt = self.search(task, [rest] * settings.population)
            if attempt.best.cost < search.best.cost:
                search = self._shown(attempt)
            if not self.go_on():
                break
        return search

    def _with_speed(self, turning: Search) -> Search:
        """Change some ships' speeds, where turns will not do."""
        search, on_bridge = turning, self.obligations.scene.scenario.on_bridge
        for shares in speed_options(self.obligations, turning):
            if not self.go_on() or (search is not turning and search.best.sound and not on_bridge):
                break
            attempt = self._with_shares(turning, shares)
            better = search is turning or attempt.best.cost < search.best.cost - _SLOWER_STILL_COST
            worth_it = (
                worth_slowing_on_bridge(attempt, turning) if on_bridge else worth_keeping(attempt.best, turning.best)
            )
            if better and worth_it:
                search = self._shown(attempt)
        return search

    def _as_the_display_shows(self, search: Search) -> Search:
        best, own = search.best, self.obligations.scene.own
        at_fault = own in best.nodes and (own in best.breached or best.scores[own].conduct_faults > 0)
        if not at_fault or not self.go_on():
            return search
        share, tracks = display_seeds(self.obligations, self.references[own])
        if not tracks:
            return search
        task = self.new_task()
        task.problem.ships[task.planned.index(own)].speed_share = share
        attempt = self.search(task, [{**best.nodes, own: nodes} for nodes in tracks] * 6)
        return self._shown(attempt) if worth_keeping(attempt.best, best) else search

    def _with_shares(self, search: Search, shares: Mapping[int, float]) -> Search:
        task, kept = self.new_task(), search.best.nodes
        for index, ship in zip(task.planned, task.problem.ships, strict=True):
            if index in shares:
                ship.speed_share, ship.tries_slowing = shares[index], search.best.sound
        if search.best.sound:
            _attend_to(task, shares)
        afresh = {index: nodes for index, nodes in kept.items() if index not in shares}
        attempt = self.search(task, [kept, *[afresh, kept] * 12])
        # Her old detour crowds out a track that only slows, which takes longer to shape.
        for _ in range(0 if task.scene.scenario.on_bridge else (_FRESH_STARTS - 1) // len(task.planned)):
            if self.go_on():
                attempt = min(attempt, self.search(task, [afresh] * 24), key=lambda each: each.best.cost)
        return attempt

    def _shown(self, search: Search) -> Search:
        self.show(search.best)
        return search


def _attend_to(task: Task, ships: Collection[int]) -> None:
    """The others have good tracks already, and need only make way."""
    task.problem.ships["effort"] = [1.0 if index in ships else _EFFORT_OF_THE_REST for index in task.planned]
