"""Evaluating a track, and what a set of tracks costs.

A product of factors can prefer a slight breach to a long detour, so the search lowers a cost in tiers: running
aground and breaching a domain outweigh any fault against the rules, which outweighs any loss of fitness.
"""

import math
from typing import NamedTuple

from searoom.chart import Raster, sound_track
from searoom.model import (
    CUSTOM_WORTH_S,
    DANGER_IF_HELD_S,
    HELD_CLEAR_S,
    HOLD_S,
    HOLD_WHILE_CLOSING_S,
    LONGEST_TURN_DEG,
    ORDER_WORTH_S,
    SEARCH_TOLERANCE_NM,
    Floats,
    Record,
    Records,
    approach_within,
    domain_against,
    held_until,
    jitable,
    length_nm,
    sail,
    state_at,
    state_of,
    store,
)
from searoom.planner._draft import heading_step_deg
from searoom.planner._population import Population
from searoom.planner._problem import Problem
from searoom.rules import (
    PARDONED_NM,
    Channels,
    Lapse,
    PortTurn,
    Tracks,
    find_actions,
    judge_conduct,
    judge_scheme,
    knots_of,
    mark_routine,
    miles_in,
    off_side,
    passes_behind,
    scheme_factor,
)

FAULT_COST = 2.0
STRICT_FAULT_COST = 300.0  # for an individual that looks for a way out only among lawful tracks
SLOWING_COST = 0.02

_IMPOSSIBLE_COST = 1e5
_GROUNDING_COST = 300.0
_BREACH_COST = 30.0
_EARLY_COST = 0.008
_DELAY_IN_LANE = 0.1  # following a ship down a lane is better than leaving it to pass her
_EARLY_AS_AN_ORDER_S = 8 * 60.0
_ODD_HEADING_COST = 0.02
_UNHELD_COST = 0.3  # more than any loss of time, and less than a fault
_HURRIED_S = 120.0
_SLIGHT_DEG = 8.0
_ORDERS_ENOUGH = 4
_FEINT_COST, _FEINT_NM = 0.04, 0.15
_UNTIDY_COST = 0.08
_OFF_SIDE_COST = 0.15  # of a whole track along the wrong edge of a channel, besides any fault
_UNUSUAL_SIDE_COST = 0.02  # less than a feint to the usual side
_PORT_AGAINST_RULE = 4.0  # faults: of all the ways that are clear, it is the last
_CLOSE_COST = 0.02
_HUGGING_COST, _HUGGING_NM = 0.012, 0.15  # the most that she pays to keep her berth, and the miles that cost half of it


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


@jitable
def measure_breach(problem: Problem, scores: Records, tracks: Tracks, place: int, other: int, breach: Record) -> None:
    hulls, limit = problem.hulls, problem.limits[place, other]
    reach_nm = max(
        domain_against(hulls[place], hulls[other]).reach_nm, domain_against(hulls[other], hulls[place]).reach_nm
    )
    breach.depth = breach.tightness = 0.0
    if limit > 0 and _can_meet(scores[tracks.rows[place]].box_nm, scores[tracks.rows[other]].box_nm, 2 * reach_nm):
        wanted, knots, other_knots = (
            limit + problem.spares[place, other],
            knots_of(tracks, place),
            knots_of(tracks, other),
        )
        meeting = approach_within(hulls[place], knots, hulls[other], other_knots, limit, wanted)
        used = wanted - max(meeting.factor, limit)
        breach.tightness = used * (
            problem.weights.tight_cost + problem.weights.last_room_cost * used / max(wanted - limit, 1e-9)
        )
        if meeting.factor < limit:  # the time inside decides among tracks that begin inside
            breach.depth = limit - meeting.factor + 0.04 * math.log1p(meeting.exposure_s / 600)
            breach.at_s = meeting.at_s


@jitable
def sail_row(problem: Problem, population: Population, place: int, row: int) -> None:
    """Sail a row's nodes and score its economy. The other factors are left at their best, for now."""
    ship, score, weights = problem.ships[place], population.scores[row], problem.weights
    nodes, knots = population.nodes[row, : score.node_count], population.knots[row]
    knots[0] = problem.reference_knots[place, 0]
    count = sail(problem.hulls[place], nodes, knots, SEARCH_TOLERANCE_NM)
    population.counts[row], knots = max(count, 1), knots[: max(count, 1)]
    _bound(knots, score.box_nm)
    found = find_actions(knots, population.actions[row])
    score.stale, score.action_count, score.lapses = False, max(found, 0), 0
    actions = population.actions[row, : score.action_count]
    mark_routine(actions, problem.usual[place, : ship.usual_count], knots[0].speed_kn, 0.0)
    score.aground_nm = score.scheme_faults = score.conduct_faults = score.unheld = 0.0
    score.static_factor, score.danger_s, score.violation_s, score.off_side_s = 1.0, math.inf, math.inf, math.inf
    score.scheme_factor = max(weights.lane_encouragement, 1.0) if len(problem.scheme.parts) else 1.0
    last, goal = knots[len(knots) - 1], nodes[len(nodes) - 1]
    arrives = count > 0 and found >= 0 and abs(last.x_nm - goal.x_nm) + abs(last.y_nm - goal.y_nm) < 0.02
    score.impossible, score.economy = 0.0 if arrives else 5.0, min(ship.direct_s / max(last.t_s, 1e-3), 1.0)
    score.blemishes = _straying_cost(nodes, problem.routes[place, : ship.route_count], ship.direct_nm)
    _score_actions(ship, problem.duties[place], actions, score)
    if ship.tries_aside_nm != 0:
        side = math.copysign(1.0, ship.tries_aside_nm)
        score.impossible += 1e-5 * max(abs(ship.tries_aside_nm) - furthest_aside_nm(knots, side, ship.closest_s), 0.0)
    slowed = False
    for node in nodes[:-1]:
        slowed = slowed or node.speed_share != 1
    if slowed:  # a ship that had to slow is judged by length, yet should resume when she can
        score.economy = min(ship.direct_nm / max(length_nm(knots), 1e-6), 1.0)
        delay = abs(score.economy - ship.direct_s / max(last.t_s, 1e-3))
        score.blemishes += SLOWING_COST + delay * (_DELAY_IN_LANE if problem.duties[place].in_scheme else 1.0)


@jitable
def _bound(knots: Records, box_nm: Floats) -> None:
    west_nm, south_nm, east_nm, north_nm = math.inf, math.inf, -math.inf, -math.inf
    for knot in knots:
        west_nm, east_nm = min(west_nm, knot.x_nm), max(east_nm, knot.x_nm)
        south_nm, north_nm = min(south_nm, knot.y_nm), max(north_nm, knot.y_nm)
    box_nm[0], box_nm[1], box_nm[2], box_nm[3] = west_nm, south_nm, east_nm, north_nm


@jitable
def _score_actions(ship: Record, duties: Record, actions: Records, score: Record) -> None:
    began_s, slowed_s, steady_s, side, odd_course = math.inf, math.inf, -math.inf, 0.0, False
    orders, last_deg, score.manoeuvred_s = 0, 0.0, -math.inf
    for action in actions:
        score.blemishes += 3 * ship.alteration_cost * action.paused
        if not action.routine:
            began_s, orders = min(began_s, action.t_s), orders + 1
            score.manoeuvred_s = max(score.manoeuvred_s, action.end_s)
            score.blemishes += ship.alteration_cost
            if not action.is_turn and action.outcome < ship.speed_share * (action.outcome - action.change) + 0.1:
                slowed_s = min(slowed_s, action.t_s)
        elif action.is_turn and duties.piloted and not duties.in_scheme:
            score.blemishes += ship.alteration_cost / 2  # one turn that serves both for land and for a ship is better
        if action.is_turn:
            # All but her last course can be in round figures.
            score.blemishes += odd_course * (_ODD_HEADING_COST if duties.on_bridge else 2e-4)
            steps = (action.outcome + ship.true_less_grid_deg) / heading_step_deg(duties)
            odd_course = not action.routine and abs(steps - round(steps)) * heading_step_deg(duties) > 0.05
            if not action.routine:
                side = side if side != 0 else action.change
                score.impossible += duties.on_bridge and abs(action.change) > LONGEST_TURN_DEG
                fussy = 2 * (action.t_s - steady_s < _HURRIED_S) + 4 * (abs(action.change) < _SLIGHT_DEG)
                fussy += duties.on_bridge and action.t_s - steady_s < HOLD_WHILE_CLOSING_S
                taken_back = action.change * last_deg < 0 and action.t_s - steady_s < HOLD_S and not duties.in_channel
                score.blemishes += FAULT_COST * (duties.on_bridge and taken_back)
                score.blemishes += fussy * ship.alteration_cost + abs(action.change) * ship.cost_per_deg
            steady_s, last_deg = action.end_s, action.change
    if not duties.piloted:
        score.blemishes += ship.alteration_cost * max(orders - _ORDERS_ENOUGH, 0) ** 2
        score.blemishes += (4 * ship.alteration_cost if duties.on_bridge else _FEINT_COST) * _feints(actions)
    if began_s < duties.decision_s - 1e-3:
        score.impossible += 1.0
    if began_s < ship.opens_s - 5 and not ship.alone:
        score.blemishes += _EARLY_COST * min(0.7 + (ship.opens_s - began_s) / 3000, 1.2)
        score.blemishes += (
            duties.on_bridge * ship.alteration_cost * min((ship.opens_s - began_s) / _EARLY_AS_AN_ORDER_S, 2.0)
        )
    if side * ship.kept_side < 0:
        score.blemishes += abs(ship.kept_side)
    if ship.tries_slowing and slowed_s == math.inf:
        score.impossible += 0.5


@jitable
def _feints(actions: Records) -> bool:
    """Whether she shows a turn to one side and then goes further to the other, which misleads those who watch her."""
    for k in range(len(actions)):
        first = actions[k]
        if first.is_turn and not first.routine and abs(first.change) < 180:
            was, shown_nm = math.radians(first.outcome - first.change), _FEINT_NM
            for later in actions[k + 1 :]:
                if later.routine and later.is_turn:
                    break
                starboard_nm = (later.x_nm - first.x_nm) * math.cos(was) - (later.y_nm - first.y_nm) * math.sin(was)
                aside_nm = starboard_nm * math.copysign(1.0, first.change)
                if -aside_nm > 1.2 * shown_nm:
                    return True
                shown_nm = max(shown_nm, aside_nm)
            break
    return False


@jitable
def furthest_aside_nm(knots: Records, side: float, until_s: float) -> float:
    """From the straight way between her start and her goal; `side` is 1 for starboard and -1 for port."""
    start, goal, furthest = knots[0], knots[len(knots) - 1], 0.0
    run_x_nm, run_y_nm = goal.x_nm - start.x_nm, goal.y_nm - start.y_nm
    for knot in knots:
        if knot.t_s <= until_s:
            furthest = max(furthest, side * ((knot.x_nm - start.x_nm) * run_y_nm - (knot.y_nm - start.y_nm) * run_x_nm))
    return furthest / max(math.hypot(run_x_nm, run_y_nm), 1e-9)


@jitable
def _straying_cost(nodes: Records, route: Records, direct_nm: float) -> float:
    """Passing wide of a waypoint costs more than cutting that corner can save."""
    cost, last = 0.0, 0
    for k in range(1, len(nodes)):
        if nodes[k].waypoint >= 0:
            widest_nm = 0.0
            for missed in route[1:-1]:
                if nodes[last].waypoint < missed.waypoint < nodes[k].waypoint:
                    widest_nm, cost = max(widest_nm, _off_nm(missed, nodes[last : k + 1])), cost + 0.001
            cost, last = cost + 2.5 * widest_nm / direct_nm, k
    return cost


@jitable
def _off_nm(point: Record, nodes: Records) -> float:
    least_nm = math.inf
    for k in range(1, len(nodes)):
        x_nm, y_nm = point.x_nm - nodes[k - 1].x_nm, point.y_nm - nodes[k - 1].y_nm
        run_x_nm, run_y_nm = nodes[k].x_nm - nodes[k - 1].x_nm, nodes[k].y_nm - nodes[k - 1].y_nm
        share = min(max((x_nm * run_x_nm + y_nm * run_y_nm) / max(run_x_nm**2 + run_y_nm**2, 1e-12), 0.0), 1.0)
        least_nm = min(least_nm, math.hypot(x_nm - share * run_x_nm, y_nm - share * run_y_nm))
    return least_nm


@jitable
def score_chart(problem: Problem, place: int, knots: Records, score: Record, violations: Records) -> None:
    """Dangers, schemes and channels, for as much of the track as `charted_part` takes."""
    ship = problem.ships[place]
    if ship.raster < 0 and len(problem.scheme.parts) + problem.channels.reaches.size + problem.channels.bars.size == 0:
        return
    until_s = max(knots[len(knots) - 1].t_s - ship.uncharted_s, score.manoeuvred_s + DANGER_IF_HELD_S, 1.0)
    last = len(knots) - 1
    while last > 1 and knots[last - 1].t_s >= until_s:
        last -= 1
    whole = state_of(knots[last])
    store(knots[last], state_at(knots, until_s))  # a kernel cannot copy them, so they are cut and mended
    _score_charted(problem, place, knots[: last + 1], score, violations)
    _score_channels(problem.channels, place, ship.alone or problem.duties[place].in_channel, knots[: last + 1], score)
    store(knots[last], whole)


@jitable
def _score_charted(problem: Problem, place: int, knots: Records, score: Record, violations: Records) -> None:
    ship, weights = problem.ships[place], problem.weights
    sailed_nm = max(length_nm(knots), 1e-6)
    if ship.raster >= 0:
        raster = Raster(problem.rasters[ship.raster], weights.west_nm, weights.south_nm, weights.cell_nm)
        score.aground_nm, close_nm, score.danger_s = sound_track(raster, knots, weights.margin_nm)
        score.static_factor = max(1 - score.aground_nm / sailed_nm, 0.0) ** 2
        score.blemishes += close_nm + min(100 * close_nm, _CLOSE_COST)
        if ship.berth_nm > weights.margin_nm:
            hugging_nm = sound_track(raster, knots, ship.berth_nm)[1]
            score.blemishes += _HUGGING_COST * hugging_nm / (hugging_nm + _HUGGING_NM)
    count, along_nm, untidy_nm = judge_scheme(problem.scheme, problem.open_parts[place], knots, violations)
    penalties, worst = 0.0, 0.0
    for violation in violations[:count]:
        penalties += weights.scheme_penalty_scale * violation.penalty
        if violation.length_nm / PARDONED_NM[violation.fault] > worst:
            worst, score.violation_s = violation.length_nm / PARDONED_NM[violation.fault], violation.t_s
            score.violation_fault = violation.fault
            score.violation_direction_deg = problem.scheme.parts[violation.part].direction_deg
    for fault in range(len(PARDONED_NM) if count else 0):
        excess_nm = miles_in(violations[:count], fault) - 0.6 * PARDONED_NM[fault]
        score.scheme_faults += 1 + excess_nm / (1 + excess_nm) if excess_nm > 0 else 0.0
    score.scheme_factor = scheme_factor(penalties, min(along_nm / sailed_nm, 1.0), weights.lane_encouragement)
    score.blemishes += _UNTIDY_COST * max(untidy_nm - ship.reference_untidy_nm, 0.0) / sailed_nm


@jitable
def _score_channels(channels: Channels, place: int, well_over: bool, knots: Records, score: Record) -> None:
    """Her reference track, and one that meets a ship there, is drawn `well_over`. Others need only keep their side."""
    side, faults = off_side(channels.reaches[place], knots), 0.0
    if side.middling_nm > 0:
        score.blemishes += _OFF_SIDE_COST * (side.middling_nm if well_over else side.astray_nm) / length_nm(knots)
    if side.excess > 0.6:
        faults, score.off_side_s, score.aside_nm = 1 + side.excess / (4 + side.excess), side.worst_s, side.aside_nm
    for bar in channels.bars[place]:
        t_s, aside_nm = passes_behind(bar, knots) if bar.length_nm > 0 else (math.inf, 0.0)
        if t_s < math.inf:
            faults, score.off_side_s, score.aside_nm = faults + 1 + min(abs(aside_nm), 1.0), t_s, aside_nm
    if channels.binding[place]:
        score.scheme_faults += faults
    else:
        score.blemishes += _OFF_SIDE_COST * faults


@jitable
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
                factor = approach_within(hulls[place], held, hulls[other], knots_of(tracks, other), limit, limit).factor
                cost += _UNHELD_COST * (1 + limit - factor) * (factor < limit)
    return cost


@jitable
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
