"""Crossover: children from the tracks of two parents."""

from searoom.model import Record, Records, jitable, kernel, merged
from searoom.planner._population import Population, give_nodes
from searoom.planner._problem import Problem
from searoom.planner._random import chance, pick, uniform

_MIXED_TRACK_CHANCE = 0.35
_FRESH_TRACK_CHANCE = 0.6


@kernel
def breed(problem: Problem, population: Population, families: Records) -> None:
    """Each row of `families` is a child and its two parents."""
    for k in range(len(families)):
        _breed(problem, population, families[k, 0], (families[k, 1], families[k, 2]))


@merged
def _breed(problem: Problem, population: Population, child: int, parents: tuple[int, int]) -> None:
    """Exchange whole tracks; then perhaps cross one ship's two tracks, or send a ship back to start again."""
    planned, rows, random = len(problem.ships), population.rows, population.random[child]
    second_share, manoeuvring, chosen = 0.5 if chance(random, 0.5) else 2 / max(planned, 4), 0, -1
    for place in range(planned):
        source = rows[parents[1] if chance(random, second_share) else parents[0], place]
        count = population.scores[source].node_count
        give_nodes(population, rows[child, place], population.nodes[source, :count])
        population.scores[rows[child, place]].vain_tries = population.scores[source].vain_tries // 2
        if count != problem.ships[place].reference_count:
            manoeuvring += 1
            chosen = place if pick(random, manoeuvring) == 0 else chosen
    if chosen < 0:
        return
    if chance(random, _MIXED_TRACK_CHANCE):
        one, other, spare = rows[parents[0], chosen], rows[parents[1], chosen], population.nodes[rows[child, -1]]
        first = population.nodes[one, : population.scores[one].node_count]
        second = population.nodes[other, : population.scores[other].node_count]
        if _alike(first, second):
            count = intermediate(first, second, uniform(random, -0.25, 1.25), spare)
        else:
            count = one_point(first, second, 1 + pick(random, len(first) - 1), spare)
        if count > 0:
            give_nodes(population, rows[child, chosen], spare[:count])
    elif chance(random, _FRESH_TRACK_CHANCE) and not problem.ships[chosen].alone:
        _send_back(problem, population, rows[child], chosen, random)


@jitable
def _send_back(problem: Problem, population: Population, rows: Records, place: int, random: Record) -> None:
    """To her reference track, and some of her threats to theirs."""
    give_nodes(population, rows[place], problem.references[place, : problem.ships[place].reference_count])
    for threat in problem.threats[place, : problem.ships[place].threat_count]:
        other = threat.ship
        if other < len(problem.ships) and chance(random, 0.4):
            give_nodes(population, rows[other], problem.references[other, : problem.ships[other].reference_count])


@jitable
def _alike(first: Records, second: Records) -> bool:
    alike = len(first) == len(second)
    for k in range(len(first)):
        alike = alike and first[k].waypoint == second[k].waypoint
    return alike


@jitable
def intermediate(first: Records, second: Records, share: float, nodes: Records) -> int:
    """Fill `nodes`, each a share of the way from the first track's to the second's. Returns their count."""
    for k in range(len(first)):
        nodes[k] = first[k]
        nodes[k].x_nm += share * (second[k].x_nm - first[k].x_nm)
        nodes[k].y_nm += share * (second[k].y_nm - first[k].y_nm)
    return len(first)


@jitable
def one_point(first: Records, second: Records, cut: int, nodes: Records) -> int:
    """The first track before node `cut`, then the second from its next node nearer to the goal; 0 for no room."""
    waypoint, goal, joins = 0, first[len(first) - 1], len(second) - 1
    for k in range(cut):
        nodes[k], waypoint = first[k], max(waypoint, first[k].waypoint)
    for k in range(len(second) - 1, 0, -1):
        if 0 <= second[k].waypoint <= waypoint:
            break
        joins = k if _apart_squared(second[k], goal) < _apart_squared(first[cut - 1], goal) else joins
    count = cut + len(second) - joins
    if count > len(nodes):
        return 0
    for k in range(cut, count):
        nodes[k] = second[joins + k - cut]
    return count


@jitable
def _apart_squared(node: Record, other: Record) -> float:
    return float((node.x_nm - other.x_nm) ** 2 + (node.y_nm - other.y_nm) ** 2)
