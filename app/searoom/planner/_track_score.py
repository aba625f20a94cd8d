"""Sailing one track of the search, and scoring its economy and how seamanlike its orders are."""

import math

from searoom.model import (
    CRAWL_KN,
    HOLD_S,
    HOLD_WHILE_CLOSING_S,
    LONGEST_TURN_DEG,
    SEARCH_TOLERANCE_NM,
    Record,
    Records,
    inlined,
    jitable,
    length_nm,
    sail,
)
from searoom.planner._draft import heading_step_deg
from searoom.planner._fitness import FAULT_COST, SLOWING_COST
from searoom.planner._population import Population
from searoom.planner._problem import Problem
from searoom.rules import (
    find_actions,
    mark_routine,
)

_EARLY_COST = 0.008
_DELAY_IN_LANE = 0.1  # following a ship down a lane is better than leaving it to pass her
_DELAY_BESIDE_DETOUR = 0.6  # at 1, chance would decide between slowing and a detour with a token slowing
_EARLY_AS_AN_ORDER_S = 8 * 60.0
_LATE_AS_AN_ORDER_S = 4 * 60.0  # past the range at which the diagram has her act
_ODD_HEADING_COST = 0.02
_HURRIED_S = 120.0
_SLIGHT_DEG = 8.0
_ORDERS_ENOUGH = 4
_FEINT_COST, _FEINT_NM = 0.04, 0.15


@inlined
def sail_row(problem: Problem, population: Population, place: int, row: int) -> None:
    """Sail a row's nodes and score its economy. The other factors are left at their best, for now."""
    ship, score, weights = problem.ships[place], population.scores[row], problem.weights
    nodes, knots = population.nodes[row, : score.node_count], population.knots[row]
    knots[0] = problem.reference_knots[place, 0]
    count = sail(problem.hulls[place], nodes, knots, SEARCH_TOLERANCE_NM)
    population.counts[row], knots = max(count, 1), knots[: max(count, 1)]
    _bound(knots, score)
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
        duties = problem.duties[place]
        delay *= _DELAY_IN_LANE if duties.in_scheme else 1.0 if duties.on_bridge else _DELAY_BESIDE_DETOUR
        score.blemishes += SLOWING_COST + delay


@jitable
def _bound(knots: Records, score: Record) -> None:
    box_nm, fastest_kn = score.box_nm, CRAWL_KN
    west_nm, south_nm, east_nm, north_nm = math.inf, math.inf, -math.inf, -math.inf
    for knot in knots:
        west_nm, east_nm = min(west_nm, knot.x_nm), max(east_nm, knot.x_nm)
        south_nm, north_nm = min(south_nm, knot.y_nm), max(north_nm, knot.y_nm)
        fastest_kn = max(fastest_kn, knot.speed_kn)
    score.fastest_kn = fastest_kn + abs(knots[0].set_east_kn) + abs(knots[0].set_north_kn)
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
    if duties.on_bridge and duties.restricted and ship.closes_s < began_s < ship.closest_s and not ship.alone:
        score.blemishes += ship.alteration_cost * min((began_s - ship.closes_s) / _LATE_AS_AN_ORDER_S, 1.0)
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
