"""The population: sets of tracks, all kept in one pool of rows."""

from typing import NamedTuple

import numpy as np

from searoom.model import KNOT, NODE, Record, Records, Track, copied, inlined, record
from searoom.planner._problem import Task
from searoom.planner._random import MODULUS, RANDOM_STATE
from searoom.rules import ACTION, FAULT, VIOLATION

_KNOTS_PER_SPARE_NODE = 25

SCORE = record(
    node_count="i4",
    action_count="i4",
    stale="?",  # its nodes have changed since it was sailed
    vain_tries="i4",  # since it was last much improved
    blocker="i4",  # the ship that last spoilt a trial
    box_nm=("f8", 4),  # west, south, east and north
    fastest_kn="f8",  # over the ground, or more
    manoeuvred_s="f8",  # when her last manoeuvre ends
    economy="f8",
    static_factor="f8",
    scheme_factor="f8",
    lapses="i4",
    impossible="f8",  # acting inside the decision time, or a track with no end
    aground_nm="f8",
    scheme_faults="f8",
    conduct_faults="f8",
    unheld="f8",  # what it costs that her orders are not clear if held
    blemishes="f8",  # the small costs that make a track seamanlike
    danger_s="f8",  # when she is nearest to a danger; infinite if she keeps the margin
    violation_s="f8",  # and the same for her worst violation of a scheme
    violation_fault="i4",
    violation_direction_deg="f8",
    off_side_s="f8",  # and for being on the wrong side of a channel or a mark
    aside_nm="f8",  # how far to starboard she should then be
)

BREACH = record(depth="f8", at_s="f8", tightness="f8")  # the last: what using up the room to spare costs

INDIVIDUAL = record(
    cost="f8", fitness="f8", clear="?", lawful="?", fault_price="f8", breach_price="f8", shuns_round_turns="?"
)


class Population(NamedTuple):
    """An individual's ships have `rows` in the pool; its last row is spare, for the track on trial."""

    individuals: Records
    rows: Records
    breaches: Records  # by individual, planned ship (the last is the one on trial) and other track
    random: Records
    faults: Records  # scratch
    violations: Records
    held: Records
    # The pool:
    scores: Records
    nodes: Records
    knots: Records
    counts: Records
    actions: Records

    @classmethod
    def of_references(cls, task: Task, size: int, random: np.random.Generator) -> "Population":
        """Individuals in which every ship keeps to her reference track."""
        problem, planned, given = task.problem, len(task.planned), len(task.given)
        own_rows = given + np.arange(size * (planned + 1)).reshape(size, planned + 1)
        rows = np.hstack([own_rows[:, :-1], np.tile(np.arange(given), (size, 1)), own_rows[:, -1:]]).astype(np.int64)
        pool, most_nodes = given + own_rows.size, problem.references.shape[1]
        spare_knots = _KNOTS_PER_SPARE_NODE * (most_nodes - problem.ships["reference_count"].min())
        most_knots = max([problem.reference_knots.shape[1] + spare_knots, *(len(track.knots) for track in task.given)])
        population = cls(
            np.zeros(size, INDIVIDUAL),
            rows,
            np.zeros((size, planned + 1, planned + given), BREACH),
            np.zeros(size, RANDOM_STATE),
            np.zeros((size, 16), FAULT),
            np.zeros((size, 64), VIOLATION),
            np.zeros((size, 2), KNOT),
            np.zeros(pool, SCORE),
            np.zeros((pool, most_nodes), NODE),
            np.zeros((pool, most_knots), KNOT),
            np.zeros(pool, np.int64),
            np.zeros((pool, 2 * most_nodes + 2), ACTION),
        )
        population.scores["box_nm"] = -np.inf, -np.inf, np.inf, np.inf
        population.scores["fastest_kn"] = np.inf
        population.random["state"] = random.integers(1, MODULUS, size)
        for row, track in enumerate(task.given):
            population.knots[row, : len(track.knots)], population.counts[row] = track.knots, len(track.knots)
        for place in range(planned):
            population.nodes[rows[:, place]] = problem.references[place]
            population.scores["node_count"][rows[:, place]] = problem.ships[place].reference_count
        population.scores["stale"] = True
        return population

    def nodes_of(self, individual: int, place: int) -> Records:
        row = self.rows[individual, place]
        return self.nodes[row, : self.scores[row].node_count]

    def track_of(self, individual: int, place: int) -> Track:
        row = self.rows[individual, place]
        return Track(copied(self.knots[row, : self.counts[row]]))

    def set_nodes(self, individual: int, place: int, nodes: Records) -> None:
        """Give a ship these nodes, if there is room for them."""
        if len(nodes) <= self.nodes.shape[1]:
            row = self.rows[individual, place]
            self.nodes[row, : len(nodes)] = nodes
            _mark_changed(self.scores[row], len(nodes))


@inlined
def give_nodes(population: Population, row: int, nodes: Records) -> None:
    for k in range(len(nodes)):
        population.nodes[row, k] = nodes[k]
    _mark_changed(population.scores[row], len(nodes))


@inlined
def _mark_changed(score: Record, node_count: int) -> None:
    score.node_count, score.stale, score.vain_tries = node_count, True, 0
