"""Crossover: children from the tracks of two parents."""

import numpy as np

from searoom.model import Records
from searoom.planner._population import Population
from searoom.planner._problem import Problem

_MIXED_TRACK_CHANCE = 0.35
_FRESH_TRACK_CHANCE = 0.6


def breed(
    problem: Problem, population: Population, child: int, parents: tuple[int, int], random: np.random.Generator
) -> None:
    """Exchange whole tracks; then perhaps cross one ship's two tracks, or send a ship back to start again."""
    planned, rows = len(problem.ships), population.rows
    from_second = random.random(planned) < random.choice([0.5, 2 / max(planned, 4)])
    sources, targets = (
        np.where(from_second, rows[parents[1], :planned], rows[parents[0], :planned]),
        rows[child, :planned],
    )
    population.nodes[targets] = population.nodes[sources]
    counts = population.scores["node_count"][targets] = population.scores["node_count"][sources]
    population.scores["stale"][targets] = True
    population.scores["vain_tries"][targets] = population.scores["vain_tries"][sources] // 2
    manoeuvring = np.flatnonzero(counts != problem.ships["reference_count"])
    if len(manoeuvring) == 0:
        return
    place = int(random.choice(manoeuvring))
    first, second = (population.nodes_of(parent, place) for parent in parents)
    if random.random() < _MIXED_TRACK_CHANCE:
        alike = len(first) == len(second) and (first["waypoint"] == second["waypoint"]).all()
        mixed = intermediate(first, second, random.uniform(-0.25, 1.25)) if alike else one_point(first, second, random)
        population.set_nodes(child, place, mixed)
    elif random.random() < _FRESH_TRACK_CHANCE and not problem.ships[place].alone:
        threats = problem.threats[place, : problem.ships[place].threat_count]["ship"].tolist()
        for each in [place, *(other for other in threats if other < planned and random.random() < 0.4)]:
            population.set_nodes(child, each, problem.references[each, : problem.ships[each].reference_count])


def intermediate(first: Records, second: Records, share: float) -> Records:
    """Each node a share of the way from the first track's to the second's."""
    nodes = first.copy()
    for name in ("x_nm", "y_nm"):
        nodes[name] += share * (second[name] - first[name])
    return nodes


def one_point(first: Records, second: Records, random: np.random.Generator) -> Records:
    """The first track as far as one of its nodes, then the second from its next node nearer to the goal."""
    cut = int(random.integers(1, len(first)))
    to_go_nm = [np.hypot(nodes["x_nm"] - first[-1].x_nm, nodes["y_nm"] - first[-1].y_nm) for nodes in (first, second)]
    passed = np.flatnonzero((second["waypoint"] >= 0) & (second["waypoint"] <= first["waypoint"][:cut].max()))[-1]
    ahead = np.flatnonzero((to_go_nm[1] < to_go_nm[0][cut - 1]) & (np.arange(len(second)) > passed))
    return np.concatenate([first[:cut], second[ahead[0] if len(ahead) else -1 :]])
