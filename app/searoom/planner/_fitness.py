"""What a set of tracks costs.

A product of factors can prefer a slight breach to a long detour, so the search lowers a cost in tiers: running
aground and breaching a domain outweigh any fault against the rules, which outweighs any loss of fitness.
"""

import math
from typing import NamedTuple

from searoom.model import (
    CUSTOM_WORTH_S,
    HELD_CLEAR_S,
    ORDER_WORTH_S,
    Floats,
    Record,
    Records,
    approach_within,
    held_until,
    inlined,
    jitable,
    reach_between_nm,
    state_at,
    store,
)
from searoom.planner._population import Population
from searoom.planner._problem import Problem
from searoom.rules import (
    Lapse,
    PortTurn,
    Tracks,
    judge_conduct,
    knots_of,
)

FAULT_COST = 2.0
STRICT_FAULT_COST = 300.0  # for an individual that looks for a way out only among lawful tracks
SLOWING_COST = 0.02

_IMPOSSIBLE_COST = 1e5
_GROUNDING_COST = 300.0
_BREACH_COST = 30.0
_UNHELD_COST = 0.3  # more than any loss of time, and less than a fault
_UNUSUAL_SIDE_COST = 0.02  # less than a feint to the usual side
_PORT_AGAINST_RULE = 4.0  # faults: of all the ways that are clear, it is the last


class Prices(NamedTuple):
    """What an individual pays while it evolves. It is always ranked at the usual prices."""

    fault: float
    breach: (
        float  # for each unit of depth, so that a young one can slip toward a narrow gap; infinite for the full cost
    )


USUAL_PRICES = Prices(FAULT_COST, math.inf)


@jitable
def track_fitness(weights: Record, ship: Record, score: Record) -> float:
    """Without the collision avoidance factor, which is 1 for any track that is clear."""
    compliance: float = max(1 - weights.rule_penalty * score.lapses, 0.0) * score.scheme_factor
    fitness: float = score.economy * score.static_factor * compliance / ship.reference_fitness
    return fitness


@jitable
def track_cost(weights: Record, ship: Record, score: Record, prices: Prices) -> float:
    fitness = track_fitness(weights, ship, score)  # what would beat her reference track was already found untidy
    cost: float = ship.weight * (1 - (fitness if ship.alone else min(fitness, 1.0))) + score.blemishes + score.unheld
    cost += prices.fault * (score.scheme_faults + score.conduct_faults) + _IMPOSSIBLE_COST * score.impossible
    if score.aground_nm > 0:
        cost += _GROUNDING_COST * (1 + score.aground_nm)
    return float(cost)


@jitable
def breach_cost(breach: Record, idle: bool, prices: Prices) -> float:
    depth: float = breach.depth
    if depth <= 0:
        return float(breach.tightness)
    if prices.breach < math.inf:
        return prices.breach * depth
    return prices.fault * (2 + 2 * depth) if idle else _BREACH_COST + 100 * depth + 400 * depth * depth


@jitable
def _can_meet(box_nm: Floats, other_box_nm: Floats, within_nm: float) -> bool:
    gaps_nm = (
        box_nm[0] - other_box_nm[2],
        box_nm[1] - other_box_nm[3],
        other_box_nm[0] - box_nm[2],
        other_box_nm[1] - box_nm[3],
    )
    return bool(max(gaps_nm) < within_nm)


@inlined
def measure_breach(problem: Problem, scores: Records, tracks: Tracks, place: int, other: int, breach: Record) -> None:
    hulls, limit = problem.hulls, problem.limits[place, other]
    reach_nm = reach_between_nm(hulls[place], hulls[other])
    breach.depth = breach.tightness = 0.0
    if limit > 0 and _can_meet(scores[tracks.rows[place]].box_nm, scores[tracks.rows[other]].box_nm, 2 * reach_nm):
        wanted, knots, other_knots = (
            limit + problem.spares[place, other],
            knots_of(tracks, place),
            knots_of(tracks, other),
        )
        closing_kn = scores[tracks.rows[place]].fastest_kn + scores[tracks.rows[other]].fastest_kn
        meeting = approach_within(hulls[place], knots, hulls[other], other_knots, limit, wanted, closing_kn)
        used = wanted - max(meeting.factor, limit)
        breach.tightness = used * (
            problem.weights.tight_cost + problem.weights.last_room_cost * used / max(wanted - limit, 1e-9)
        )
        if meeting.factor < limit:  # the time inside decides among tracks that begin inside
            breach.depth = limit - meeting.factor + 0.04 * math.log1p(meeting.exposure_s / 600)
            breach.at_s = meeting.at_s


@inlined
def unheld_cost(problem: Problem, population: Population, individual: int, place: int) -> float:
    """In the bridge style an officer who misses an order must be no worse off for the one before it."""
    if not problem.duties[place].on_bridge or problem.ships[place].alone:
        return 0.0
    rows, held = population.rows[individual], population.held[individual]
    tracks, hulls = Tracks(population.knots, population.counts, rows), problem.hulls
    actions, cost = population.actions[rows[place], : population.scores[rows[place]].action_count], 0.0
    for k in range(1, len(actions)):
        if actions[k - 1].routine or actions[k].t_s < actions[k - 1].end_s:
            continue
        missed = state_at(knots_of(tracks, place), actions[k].t_s)
        store(held[0], missed)
        store(held[1], held_until(missed, missed.t_s + HELD_CLEAR_S))
        for other in range(problem.weights.first_idle):
            limit = problem.limits[place, other]
            if limit > 0:
                hers = knots_of(tracks, other)
                factor = approach_within(hulls[place], held, hulls[other], hers, limit, limit, math.inf).factor
                cost += _UNHELD_COST * (1 + limit - factor) * (factor < limit)
    return cost


@inlined
def conduct_faults(problem: Problem, population: Population, individual: int, place: int) -> tuple[int, float]:
    """How many lapses a ship of this set has, and what they weigh."""
    ship, rows, faults = problem.ships[place], population.rows[individual], population.faults[individual]
    if ship.alone:
        return 0, 0.0
    tracks, row = Tracks(population.knots, population.counts, rows), rows[place]
    actions, threats = (
        population.actions[row, : population.scores[row].action_count],
        problem.threats[place, : ship.threat_count],
    )
    count, weight = judge_conduct(problem.duties[place], threats, actions, knots_of(tracks, place), tracks, faults), 0.0
    lapses = count
    for fault in faults[:count]:
        weight += (1 + fault.size) * _weight_of(fault, threats, ship, problem.duties[place])
        lapses -= fault.lapse == Lapse.UNUSUAL_SIDE.value
    return lapses, weight


@jitable
def _weight_of(fault: Record, threats: Records, ship: Record, duties: Record) -> float:
    """What no Rule asks for is not worth a long detour."""
    custom = fault.lapse in (Lapse.OFF_DIAGRAM.value, Lapse.COURSE_AND_SPEED.value, Lapse.LARGE_TURN.value)
    order: float = ship.alteration_cost / FAULT_COST
    if custom and duties.on_bridge:
        return CUSTOM_WORTH_S / ORDER_WORTH_S * order
    if fault.lapse == Lapse.UNUSUAL_SIDE.value:
        return order if duties.on_bridge else _UNUSUAL_SIDE_COST / FAULT_COST if ship.raster >= 0 else 1.0
    to_port = fault.lapse == Lapse.TO_PORT.value and not duties.restricted
    return _PORT_AGAINST_RULE if to_port and threats[fault.threat].port_turn == PortTurn.AGAINST_RULE.value else 1.0
