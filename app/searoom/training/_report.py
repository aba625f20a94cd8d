"""A run in which the cooperating ships follow their advice, as JSON."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from searoom.model import Scenario, Track, route_track
from searoom.planner import Order, Plan, Purpose, ShipPlan, status_of, turn_orders
from searoom.rules import Threat, actions_of
from searoom.session import snapshot_of_plan
from searoom.training._helm import LASTING_S
from searoom.training._judge import first_manoeuvre_s, spells_of
from searoom.training._run import Run
from searoom.wording import plan_json

_LEAST_ORDERED_DEG = 1.0


def simulate_json(scenario: Scenario, seed: int = 0) -> dict[str, Any]:
    run = Run.of(scenario, seed, con="advice").sailed()
    first = run.moment_at(0.0).in_force
    return plan_json(as_sailed(run), snapshot_of_plan(first.plan) if first else None)


def as_sailed(run: Run) -> Plan:
    """A finished run in the form of a plan, with the status that the review gives its tracks."""
    run = _with_all_bound_for_their_goals(run)
    scene, parts = run.voyage.scene, []
    ships = scene.scenario.ships
    goals_s = [
        route_track(scene, k).end_s if ship.route and not ship.cooperates else math.inf for k, ship in enumerate(ships)
    ]
    end_s = max(
        [
            run.end_s,
            *filter(math.isfinite, goals_s),
            *(track.end_s for ship, track in zip(ships, run.tracks, strict=True) if ship.route and ship.cooperates),
        ]
    )
    for index, ship in enumerate(ships):
        track = run.tracks[index].until(end_s)
        parts.append(
            ShipPlan(ship.name, track, ship.cooperates, tuple(_orders(run, index, track)), goal_s=goals_s[index])
        )
    findings = [finding for spell in spells_of(run, end_s) for finding in spell.findings()]
    findings.sort(key=lambda finding: not finding.unsafe)
    status = status_of(findings)
    plans = list(dict.fromkeys(in_force.plan for moment in run.moments for in_force in moment.plans_in_force))
    return replace(
        plans[0],
        scene=scene,
        status=status,
        ships=tuple(parts),
        findings=tuple(findings),
        generations=sum(plan.generations for plan in plans),
        first_safe_s=None if status == "unsafe" else plans[0].first_safe_s,
        compute_s=sum(plan.compute_s for plan in plans),
    )


def _with_all_bound_for_their_goals(run: Run) -> Run:
    """A target that is still going the wrong way when own ship arrives then makes for her route."""
    last, voyage = run.moments[-1], run.voyage
    tracks = tuple(
        voyage.back_to_route(index, last.tracks, run.end_s, last.passed)
        if ship.route and (ship.cooperates or ship.behaviour) and track.end_s >= LASTING_S
        else track
        for index, (ship, track) in enumerate(zip(voyage.scene.scenario.ships, last.tracks, strict=True))
    )
    return replace(run, moments=(*run.moments[:-1], replace(last, tracks=tracks)))


def _orders(run: Run, index: int, track: Track) -> Iterator[Order]:
    """What she really did, each with the purpose that her plan gave at the time."""
    for action in actions_of(track):
        order = Order(float(action.t_s), float(action.end_s), *_purpose(run, index, action.t_s, action.is_turn))
        if not action.is_turn:
            yield replace(order, speed_kn=float(action.outcome))
        elif abs(action.change) >= _LEAST_ORDERED_DEG:
            yield from turn_orders(order, run.voyage.scene, track, action)


def _purpose(run: Run, index: int, t_s: float, is_turn: bool) -> tuple[Purpose, Threat | None]:
    moment, ship = run.moment_at(t_s + 0.5), run.voyage.scene.scenario.ships[index]
    in_force = moment.in_force_apart if index in moment.apart else moment.in_force
    if ship.behaviour == "wrong_way" and t_s > first_manoeuvre_s(run, index):
        return "after_wrong_way", None
    if ship.behaviour and (ship.behaviour != "late" or index in moment.apart):
        return ship.behaviour, None
    orders = in_force.parts[index].orders if in_force and index in in_force.ships else ()
    alike = (order for order in orders if (order.side is not None) == is_turn)
    nearest = min(alike, key=lambda order: abs(in_force.t_s + order.t_s - t_s) if in_force else 0, default=None)
    return (nearest.purpose, nearest.threat) if nearest else ("route", None)
