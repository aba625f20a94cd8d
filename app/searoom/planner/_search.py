"""The evolutionary cycle: operators and mutation, evaluation, succession and crossover."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from searoom.model import THREADS, Record, Records, Track, copied
from searoom.planner._crossover import breed
from searoom.planner._evolve import Work, evolve
from searoom.planner._fitness import FAULT_COST, STRICT_FAULT_COST, track_fitness
from searoom.planner._plan import Generation
from searoom.planner._population import Population
from searoom.planner._problem import Task
from searoom.rules import G

_TRIES, _TRIES_AMONG_MANY = 60, 46  # for each track in a generation; with many ships, borrowing does the rest
_GROWING_UP = 3  # generations from one succession to the next, so that no child is judged unimproved
_LATE = 25
_FEW_SHIPS = 4
_SHIPS_TO_BORROW = 3
_BOLD_CHANCE, _BOLD_PRICES, _STIFFENING = 0.5, (0.04, 0.3), 4.0
_KEPT_APART = 21
_PATIENCE = 12
_PATIENCE_WHEN_HARD = 26
_UTMOST_PATIENCE = 55
_COSTLY_LOSS = 0.035  # of fitness, for each ship that manoeuvres; a cheap plan leaves little to find
_GAIN_PER_SHIP = 4e-4
_LEAP = 0.035  # of the cost; less is only polish


def workers() -> Executor:
    return ThreadPoolExecutor(THREADS, thread_name_prefix="searoom-search")


def _meets_sector_g(task: Task) -> bool:
    return bool((task.problem.threats["sector"] == G).any())


@dataclass(frozen=True, eq=False)
class Best:
    """A set of tracks, by the ships' indices in the scenario."""

    cost: float
    fitness: float
    clear: bool
    lawful: bool
    nodes: Mapping[int, Records]
    tracks: Mapping[int, Track]
    scores: Mapping[int, Record]
    breached: frozenset[int]

    @property
    def sound(self) -> bool:
        return self.clear and self.lawful


class Search:
    """One run. The same task, seeds and random numbers give the same sets in every generation."""

    def __init__(
        self, task: Task, seeds: Sequence[Mapping[int, Records]], size: int, random: np.random.Generator, pool: Executor
    ) -> None:
        """Each of `seeds` replaces some reference tracks in one individual."""
        self.task, self.generations = task, 0
        self.last_hope = False  # no other search is to follow
        self._random, self._pool = random, pool
        self._gained_in = self._leapt_in = _GROWING_UP
        self._population = Population.of_references(task, size, random)
        for individual, seed in zip(range(size), seeds, strict=False):
            for place, index in enumerate(task.planned):
                if index in seed:
                    self._population.set_nodes(individual, place, seed[index])
        # A round turn is easy to find, and would crowd out a better manoeuvre that takes longer to shape.
        self._population.individuals["shuns_round_turns"][size // 2 :] = size > 3 and _meets_sector_g(task)
        self._population.individuals["shuns_round_turns"] |= task.scene.scenario.on_bridge
        self._population.individuals["breach_price"] = math.inf
        self._evolve(0)
        self.best = self._copy_of(self._ranking()[0])
        self._cost_at_gain = self._cost_at_leap = self.best.cost

    @property
    def settled(self) -> bool:
        """Whether the best set is good enough, or has stopped getting better."""
        best, ships = self.best, self.task.problem.ships
        manoeuvring = sum(
            len(best.nodes[k]) != ship.reference_count for k, ship in zip(self.task.planned, ships, strict=True)
        )
        if best.sound and not manoeuvring and not ships[0].alone:
            return True
        loss = (1 - best.fitness) * len(ships)
        slowed = len(ships) <= _FEW_SHIPS and (ships["speed_share"] < 1).any()  # her fitness hides the time lost
        costly = best.sound and (slowed or loss > _COSTLY_LOSS * manoeuvring) and not ships[0].alone
        troubled = not (best.sound or ships["hopeless"].any())
        if costly and self.generations - self._leapt_in < _PATIENCE_WHEN_HARD:
            return False  # a cheaper way of another kind takes longer to find than this one takes to polish
        patience = _PATIENCE_WHEN_HARD if troubled else _PATIENCE
        if (troubled and self.last_hope) or (ships["tries_aside_nm"].any() and len(ships) <= _FEW_SHIPS):
            patience = _UTMOST_PATIENCE
        return self.generations - self._gained_in >= patience

    @property
    def generation(self) -> Generation:
        tracks = {self.task.scene.name(index): track for index, track in self.best.tracks.items()}
        return Generation(self.generations, self.best.fitness, self.best.clear, tracks)

    def run(self, go_on: Callable[[], bool]) -> Iterator[bool]:
        """Generations until it settles. Each yields whether the best set has changed."""
        while not self.settled and go_on():
            yield self.step()

    def step(self) -> bool:
        if self.generations > 0 and self.generations % _GROWING_UP == 0:
            self._succeed()
        self.generations += 1
        self._evolve(_TRIES if len(self.task.planned) <= _FEW_SHIPS else _TRIES_AMONG_MANY)
        prices = self._population.individuals["breach_price"]
        prices *= math.inf if (self.generations + 1) % _GROWING_UP == 0 else _STIFFENING
        leader = self._ranking()[0]
        cost = self._population.individuals[leader].cost
        if not cost < self.best.cost:
            return False
        self.best = self._copy_of(leader)
        # While in trouble, a cost is large, and only a real change in it is progress.
        noise = (0.0025 if self.best.sound else 0.004) * cost
        if self._cost_at_gain - cost > _GAIN_PER_SHIP * math.sqrt(len(self.task.planned)) + noise:
            self._cost_at_gain, self._gained_in = cost, max(self.generations, _GROWING_UP)
        if self._cost_at_leap - cost > _LEAP * cost:
            self._cost_at_leap, self._leapt_in = cost, max(self.generations, _GROWING_UP)
        return True

    def worst_ship(self) -> tuple[int, float]:
        """In the best set: her index, and her track's fitness."""
        problem, scores = self.task.problem, self.best.scores
        ships = zip(self.task.planned, problem.ships, strict=True)
        fitness, index = min((track_fitness(problem.weights, ship, scores[index]), index) for index, ship in ships)
        return index, fitness

    def ranked_nodes(self, count: int) -> list[dict[int, Records]]:
        return [dict(self._copy_of(individual).nodes) for individual in self._ranking()[:count]]

    def _ranking(self) -> list[int]:
        return np.argsort(self._population.individuals["cost"], kind="stable").tolist()  # type: ignore[no-any-return]

    def _succeed(self) -> None:
        """The better half stay, and their children take the others' places."""
        shunning = self._population.individuals["shuns_round_turns"]
        shunning &= self.generations < _KEPT_APART or self.task.scene.scenario.on_bridge
        families = []
        for tribe in (False, True):
            ranking = [individual for individual in self._ranking() if shunning[individual] == tribe]
            survivors = ranking[: (len(ranking) + 1) // 2]
            for child in ranking[len(survivors) :]:
                first, second = (survivors[int(len(survivors) * self._random.random() ** 1.5)] for _ in range(2))
                families.append((child, first, second))
                if len(self.task.planned) <= _FEW_SHIPS and self._random.random() < _BOLD_CHANCE:
                    price = math.exp(self._random.uniform(*np.log(_BOLD_PRICES)))
                    self._population.individuals[child].breach_price = price
        breed(self.task.problem, self._population, np.array(families, np.int64).reshape(-1, 3))

    def _evolve(self, tries: int) -> None:
        individuals, leader = self._population.individuals, self._ranking()[0]
        everyone = np.arange(len(individuals), dtype=np.int64)
        strict = (everyone % 2 == 1) & ((everyone != leader) | (self.generations <= _GROWING_UP))
        individuals["fault_price"] = np.where(strict, STRICT_FAULT_COST, FAULT_COST)
        lateness, shares = min(self.generations / _LATE, 1.0), THREADS * (2 if len(self.task.planned) > 2 else 1)

        def evolve_share(share: Records) -> None:
            evolve(self.task.problem, self._population, share, Work(tries, lateness, False))

        # In pairs, so that each share has as many strict individuals as lenient ones.
        list(self._pool.map(evolve_share, (everyone[everyone // 2 % shares == k] for k in range(shares))))
        if tries and len(self.task.planned) >= _SHIPS_TO_BORROW:  # or each would have to find every ship's best
            evolve(
                self.task.problem, self._population, np.array(self._ranking()[:1], np.int64), Work(1, lateness, True)
            )

    def _copy_of(self, individual: int) -> Best:
        population, planned = self._population, list(enumerate(self.task.planned))
        summary, depths = population.individuals[individual], population.breaches[individual]["depth"]
        return Best(
            float(summary.cost),
            float(summary.fitness),
            bool(summary.clear),
            bool(summary.lawful),
            {index: copied(population.nodes_of(individual, place)) for place, index in planned},
            {index: population.track_of(individual, place) for place, index in planned},
            dict(
                zip(self.task.planned, population.scores.take(population.rows[individual, : len(planned)]), strict=True)
            ),
            frozenset(index for place, index in planned if depths[place].any()),
        )
