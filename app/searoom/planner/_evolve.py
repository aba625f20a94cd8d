"""The kernel of a generation: try operators on each track of a set, and keep what makes the set better."""

import math
from typing import NamedTuple

from searoom.model import Reason, Record, Records, inlined, jitable, kernel, merged, relative_bearing_deg, state_at
from searoom.planner._chart_score import score_chart
from searoom.planner._draft import Draft, heading_step_deg
from searoom.planner._fitness import (
    FAULT_COST,
    USUAL_PRICES,
    Prices,
    breach_cost,
    conduct_faults,
    measure_breach,
    track_cost,
    track_fitness,
    unheld_cost,
)
from searoom.planner._mutation import delete_node, insert_node, join_nodes, shift_node, split_node
from searoom.planner._operators import (
    avoid,
    drop_needless_node,
    insert_manoeuvre,
    insert_speed_change,
    mend_violation,
    round_turns,
    step_aside,
)
from searoom.planner._population import Population, give_nodes
from searoom.planner._problem import Problem
from searoom.planner._random import any_scale, chance, pick, uniform
from searoom.planner._track_score import sail_row
from searoom.rules import G, PortTurn, Tracks, barring_port_turn, diagram_turn_deg, governing_threat, knots_of

_ROUNDS = 4  # the ships take turns, so that none has the sea to herself
_TIRING, _LEAST_EFFORT = 120.0, 0.25


class Work(NamedTuple):
    tries: int  # for each track
    lateness: float  # from 0 to 1 as the run goes on
    borrows: bool  # tracks come from the other individuals, which must lie still, and not from the operators


@kernel
def evolve(problem: Problem, population: Population, chosen: Records, work: Work) -> None:
    """Evaluate and improve the chosen individuals."""
    planned = len(problem.ships)
    for individual in chosen:
        prices = Prices(population.individuals[individual].fault_price, population.individuals[individual].breach_price)
        _refresh(problem, population, individual)
        for turn in range(_ROUNDS * planned if work.tries else 0):
            _work_on(problem, population, individual, (turn + individual) % planned, work, prices)
        _sum_up(problem, population, individual)


@merged
def _work_on(problem: Problem, population: Population, individual: int, place: int, work: Work, prices: Prices) -> None:
    """Worse tracks mutate more, and those that have long been tried in vain mutate less."""
    rows = population.rows[individual]
    cost = before = _cost_of(problem, population, individual, place, prices)
    if not _can_gain(problem, population, rows[place], place, cost):
        return
    vain_tries = population.scores[rows[place]].vain_tries
    effort = (
        min(0.6 + 15 * cost, 2.0) * problem.ships[place].effort * max(1 / (1 + vain_tries / _TIRING), _LEAST_EFFORT)
    )
    tries = len(population.individuals) if work.borrows else math.ceil(effort * work.tries / _ROUNDS)
    for turn in range(tries):
        if work.borrows:
            drafted = _borrow(problem, population, individual, place, turn, cost)
        else:
            drafted = _draft_trial(problem, population, individual, place, work.lateness)
        if drafted:
            cost = _keep_if_better(problem, population, individual, place, cost, prices)
    vain_tries += 0 if work.borrows else tries
    population.scores[rows[place]].vain_tries = vain_tries if before - cost < 1e-4 + 0.002 * cost else 0


@inlined
def _borrow(problem: Problem, population: Population, individual: int, place: int, lender: int, cost: float) -> bool:
    """Copy another set's track for this ship to the spare row, if it may cost less. Returns whether it did."""
    row, shuns = population.rows[lender, place], population.individuals[individual].shuns_round_turns
    score, standing = population.scores[row], population.scores[population.rows[individual, place]]
    if score.economy == standing.economy or (shuns and not population.individuals[lender].shuns_round_turns):
        return False
    give_nodes(population, population.rows[individual, -1], population.nodes[row, : score.node_count])
    return track_cost(problem.weights, problem.ships[place], score, USUAL_PRICES) < cost


@inlined
def _can_gain(problem: Problem, population: Population, row: int, place: int, cost: float) -> bool:
    ship = problem.ships[place]
    on_reference = population.scores[row].node_count == ship.reference_count and cost < 0.1
    return bool(ship.alone or not on_reference or cost - population.scores[row].blemishes > 0.01)


@jitable
def _refresh(problem: Problem, population: Population, individual: int) -> None:
    """Evaluate a set in which tracks have been replaced."""
    rows, breaches, planned = population.rows[individual], population.breaches[individual], len(problem.ships)
    tracks, stale = Tracks(population.knots, population.counts, rows), False
    for place in range(planned):
        score = population.scores[rows[place]]
        if score.stale:
            stale = True
            sail_row(problem, population, place, rows[place])
            score_chart(problem, place, knots_of(tracks, place), score, population.violations[individual])
    for place in range(planned if stale else 0):
        score, hulls = population.scores[rows[place]], problem.hulls
        score.lapses, score.conduct_faults = conduct_faults(problem, population, individual, place)
        score.unheld = unheld_cost(problem, population, individual, place)
        for other in range(place + 1, len(hulls)):
            measure_breach(problem, population.scores, tracks, place, other, breaches[place, other])
            if other < planned:
                breaches[other, place] = breaches[place, other]


@inlined
def _answers_to(problem: Problem, place: int, other: int) -> bool:
    """Whether a ship's conduct depends on another's track."""
    for threat in problem.threats[place, : problem.ships[place].threat_count]:  # noqa: SIM110
        if threat.ship == other:
            return True
    return False


@inlined
def _cost_of(problem: Problem, population: Population, individual: int, place: int, prices: Prices) -> float:
    """All of a set's cost that one ship's track has a part in."""
    rows, weights = population.rows[individual], problem.weights
    cost = track_cost(weights, problem.ships[place], population.scores[rows[place]], prices)
    for other in range(len(problem.hulls)):
        cost += breach_cost(population.breaches[individual, place, other], other >= weights.first_idle, prices)
        if other < len(problem.ships) and _answers_to(problem, other, place):
            cost += prices.fault * population.scores[rows[other]].conduct_faults
    return cost


@merged
def _keep_if_better(
    problem: Problem, population: Population, individual: int, place: int, old_cost: float, prices: Prices
) -> float:
    """Put the track on trial in the ship's place if it costs less, and return the cost of the one that stays."""
    rows, breaches, planned = population.rows[individual], population.breaches[individual], len(problem.ships)
    rows[place], rows[-1] = rows[-1], rows[place]
    cost = _trial_cost(problem, population, individual, place, old_cost, prices)
    if not cost < old_cost:
        rows[place], rows[-1] = rows[-1], rows[place]
        return old_cost
    for other in range(len(problem.hulls)):
        breaches[place, other] = breaches[planned, other]
        if other < planned:
            breaches[other, place] = breaches[planned, other]
            if _answers_to(problem, other, place):
                score = population.scores[rows[other]]
                score.lapses, score.conduct_faults = conduct_faults(problem, population, individual, other)
    return cost


@merged
def _trial_cost(
    problem: Problem, population: Population, individual: int, place: int, bound: float, prices: Prices
) -> float:
    """The cheap tests come first, and the evaluation stops once the cost has passed `bound`."""
    rows, weights, ship = population.rows[individual], problem.weights, problem.ships[place]
    tracks, score = Tracks(population.knots, population.counts, rows), population.scores[rows[place]]
    sail_row(problem, population, place, rows[place])
    if not track_cost(weights, ship, score, prices) < bound:
        return math.inf
    standing, breaches = population.scores[rows[-1]], population.breaches[individual, len(problem.ships)]
    blocker = score.blocker = standing.blocker
    measure_breach(problem, population.scores, tracks, place, blocker, breaches[blocker])
    breaching = breach_cost(breaches[blocker], blocker >= weights.first_idle, prices)
    if track_cost(weights, ship, score, prices) + breaching >= bound:
        return math.inf
    score.lapses, score.conduct_faults = conduct_faults(problem, population, individual, place)
    if track_cost(weights, ship, score, prices) + breaching >= bound:
        return math.inf
    score_chart(problem, place, knots_of(tracks, place), score, population.violations[individual])
    score.unheld = unheld_cost(problem, population, individual, place)
    cost = track_cost(weights, ship, score, prices) + breaching
    for other in range(len(breaches)):
        if other != blocker and cost < bound:
            measure_breach(problem, population.scores, tracks, place, other, breaches[other])
            cost += breach_cost(breaches[other], other >= weights.first_idle, prices)
            standing.blocker = other if cost >= bound else standing.blocker
    for other in range(len(problem.ships)):
        if cost < bound and _answers_to(problem, other, place):
            cost += prices.fault * conduct_faults(problem, population, individual, other)[1]
    return cost


@jitable
def _sum_up(problem: Problem, population: Population, individual: int) -> None:
    summary, rows, weights = population.individuals[individual], population.rows[individual], problem.weights
    summary.cost, summary.fitness, summary.clear, summary.lawful = 0.0, 0.0, True, True
    for place in range(len(problem.ships)):
        ship, score, avoidance = problem.ships[place], population.scores[rows[place]], 1.0
        summary.cost += track_cost(weights, ship, score, USUAL_PRICES)
        summary.clear &= score.aground_nm == 0 and score.impossible == 0
        summary.lawful &= score.scheme_faults == 0 and score.conduct_faults == 0
        for other in range(len(problem.hulls)):
            breach = population.breaches[individual, place, other]
            depth, idle = breach.depth, other >= weights.first_idle
            summary.cost += breach_cost(breach, idle, USUAL_PRICES) if other > place else 0.0
            summary.clear &= idle or depth == 0
            summary.lawful &= not idle or depth == 0
            avoidance *= 1.0 if idle else max(1 - depth, 0.0)
        summary.fitness += ship.weight * track_fitness(weights, ship, score) * avoidance / len(problem.ships)


@merged
def _draft_trial(problem: Problem, population: Population, individual: int, place: int, lateness: float) -> bool:
    """Make a changed copy of a ship's nodes in the spare row. Returns whether there is one."""
    rows, ship, random = population.rows[individual], problem.ships[place], population.random[individual]
    score, tracks = population.scores[rows[place]], Tracks(population.knots, population.counts, rows)
    breaches, worst = population.breaches[individual, place], 0
    for other in range(len(breaches)):
        worst = other if breaches[other].depth > breaches[worst].depth else worst
    breach, specialised = breaches[worst], problem.weights.specialised
    troubled = breach.depth > 0 or score.conduct_faults > 0
    afresh = specialised and not ship.alone and chance(random, 0.5 if troubled else 0.3 - 0.15 * lateness)
    nodes, count, knots = population.nodes[rows[place]], score.node_count, knots_of(tracks, place)
    if afresh:
        nodes, count = problem.references[place], ship.reference_count
        knots = problem.reference_knots[place, : ship.reference_knot_count]
    draft = Draft(population.nodes[rows[-1]], knots, problem.hulls[place], ship, problem.duties[place], random)
    for k in range(count):
        draft.nodes[k] = nodes[k]
    if afresh:
        count = _start_afresh(draft, count, problem.threats[place, : ship.threat_count], tracks, breach)
    elif specialised and chance(random, 0.4):
        count = _mend(draft, count, score, breach, problem.hulls[worst].domain.reach_nm, lateness)
    else:
        count = _mutate(draft, count, lateness)
    population.scores[rows[-1]].node_count = count
    for node in draft.nodes[: count if population.individuals[individual].shuns_round_turns else 0]:
        if node.round_turn:
            return False
    return bool(count > 0)


@jitable
def _start_afresh(draft: Draft, count: int, threats: Records, tracks: Tracks, breach: Record) -> int:
    """From her reference track: nothing at all, or the manoeuvre that the rules ask for, or now and then any."""
    random, ship, duties = draft.random, draft.ship, draft.duties
    if chance(random, 0.03):
        return count
    k, clear_s = governing_threat(threats, 0.0), ship.closest_s
    t_s = uniform(random, duties.decision_s if chance(random, 0.5) else ship.opens_s, ship.closes_s)
    if chance(random, 0.5):
        t_s = ship.opens_s + 0.5 if chance(random, 0.6) else duties.decision_s
    if k < 0 and breach.depth > 0:
        t_s, clear_s = uniform(random, 0.0, breach.at_s), breach.at_s
    if ship.speed_share != 1 and chance(random, 0.5):
        return insert_speed_change(draft, count, t_s, t_s + any_scale(random, 60.0, clear_s + 900), ship.speed_share)
    least_deg = max(duties.min_turn_deg, duties.first_turn_deg)
    most_deg = 120.0 if duties.restricted else duties.max_turn_deg
    side = -1 if chance(random, 0.08 if barring_port_turn(threats, 0.0) >= 0 else 0.45) else 1
    if abs(ship.kept_side) > FAULT_COST and chance(random, 0.5):
        side, most_deg = (1 if ship.kept_side > 0 else -1), 120.0
    elif chance(random, 0.08):
        most_deg = 170.0
    elif duties.restricted and k >= 0 and threats[k].port_turn == PortTurn.FREE.value and chance(random, 0.3):
        side, most_deg = -1, 90.0  # she is overtaking
    elif duties.restricted and k >= 0:
        bearing_deg = relative_bearing_deg(state_at(draft.knots, t_s), state_at(knots_of(tracks, threats[k].ship), t_s))
        least_deg, most_deg = diagram_turn_deg(threats[k].sector, bearing_deg, duties.original_diagram)
        side, least_deg, most_deg = (1, least_deg, most_deg) if most_deg > 0 else (-1, -most_deg, -least_deg)
        if threats[k].sector == G and not duties.on_bridge and chance(random, 0.35):
            least_deg, most_deg = 270.0, 420.0
    size_deg = (
        least_deg + heading_step_deg(duties) / 2 if chance(random, 0.25) else uniform(random, least_deg, most_deg)
    )
    return insert_manoeuvre(draft, count, t_s, side * size_deg, clear_s)


@jitable
def _mend(draft: Draft, count: int, score: Record, breach: Record, reach_nm: float, lateness: float) -> int:
    random = draft.random
    if score.danger_s < math.inf and chance(random, 0.7):
        return avoid(
            draft, count, score.danger_s, any_scale(random, 0.02, 0.3 + 3 * score.aground_nm), Reason.DANGER.value
        )
    if draft.ship.speed_share != 1 and chance(random, 0.1):  # resume sooner
        end_s = draft.knots[len(draft.knots) - 1].t_s
        return insert_speed_change(draft, count, uniform(random, 0.0, end_s), end_s, 1.0)
    if breach.depth > 0 and chance(random, 0.85):
        t_s = breach.at_s - any_scale(random, 300.0, 2400.0)
        if draft.ship.speed_share != 1 and chance(random, 0.3):
            return insert_speed_change(
                draft, count, t_s, max(t_s, 0.0) + any_scale(random, 300.0, 2400.0), draft.ship.speed_share
            )
        if chance(random, 0.5):
            return insert_manoeuvre(
                draft, count, t_s, uniform(random, 15.0, 60.0) * (2 * pick(random, 2) - 1), breach.at_s
            )
        return avoid(
            draft, count, breach.at_s, reach_nm * breach.depth * any_scale(random, 0.5, 4.0), Reason.SHIP.value
        )
    if score.violation_s < math.inf and chance(random, 0.6):
        return mend_violation(draft, count, score)
    if score.off_side_s < math.inf and chance(random, 0.6):
        aside_nm = score.aside_nm * uniform(random, 0.7, 1.6)
        return step_aside(draft, count, score.off_side_s, pick(random, 5), aside_nm, Reason.CHANNEL.value)
    if chance(random, 0.1):
        return drop_needless_node(draft, count) if chance(random, 0.6) else round_turns(draft, count)
    return _mutate(draft, count, lateness)


@jitable
def _mutate(draft: Draft, count: int, lateness: float) -> int:
    """Late in the run shifts dominate, and shrink."""
    if chance(draft.random, 0.7 + 0.15 * lateness):
        return shift_node(draft, count, 1.0 - 0.6 * lateness)
    which = pick(draft.random, 4)
    if which < 2:
        return insert_node(draft, count) if which == 0 else split_node(draft, count)
    return join_nodes(draft, count) if which == 2 else delete_node(draft, count)
