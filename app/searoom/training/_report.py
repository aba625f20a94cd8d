"""A run in which the cooperating ships follow their advice, as JSON."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from searoom.model import Scenario, Track, side_of
from searoom.planner import Order, Plan, PlanStatus, ShipPlan, plan_json
from searoom.rules import actions_of, steps_of
from searoom.training._helm import LASTING_S
from searoom.training._judge import first_manoeuvre_s, spells_of
from searoom.training._run import Run

_LEAST_ORDERED_DEG = 1.0
_OUT_OF_HAND = {"script": "Her script", "wrong_way": "Turning the wrong way", "late": "Acting late"}


def simulate_json(scenario: Scenario, seed: int = 0) -> dict[str, Any]:
    return plan_json(as_sailed(Run.of(scenario, seed, con="advice").sailed()))


def as_sailed(run: Run) -> Plan:
    """A finished run in the form of a plan, with the status that the review gives its tracks."""
    run = _with_all_bound_for_their_goals(run)
    scene, parts = run.voyage.scene, []
    ships = scene.scenario.ships
    end_s = max([run.end_s, *(track.end_s for ship, track in zip(ships, run.tracks, strict=True) if ship.route)])
    for index, ship in enumerate(ships):
        track = run.tracks[index].until(end_s)
        parts.append(ShipPlan(ship.name, track, ship.cooperates, tuple(_orders(run, index, track))))
    findings = [finding for spell in spells_of(run, end_s) for finding in spell.findings()]
    findings.sort(key=lambda finding: not finding.unsafe)
    status: PlanStatus = "unsafe" if any(each.unsafe for each in findings) else "departs" if findings else "safe"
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
        if ship.route and track.end_s >= LASTING_S
        else track
        for index, (ship, track) in enumerate(zip(voyage.scene.scenario.ships, last.tracks, strict=True))
    )
    return replace(run, moments=(*run.moments[:-1], replace(last, tracks=tracks)))


def _orders(run: Run, index: int, track: Track) -> Iterator[Order]:
    """What she really did, each with the reason that her plan gave at the time."""
    scene = run.voyage.scene
    for action in actions_of(track):
        order = Order(float(action.t_s), float(action.end_s), _reason(run, index, action.t_s, action.is_turn), "ship")
        if not action.is_turn:
            yield replace(order, speed_kn=float(action.outcome))
        elif abs(action.change) >= _LEAST_ORDERED_DEG:
            for t_s, end_s, turn_deg in steps_of(track, action):
                course_deg = scene.true_course(track.at(end_s))
                yield Order(t_s, end_s, order.reason, order.cause, side_of(turn_deg), course_deg, turn_deg)


def _reason(run: Run, index: int, t_s: float, is_turn: bool) -> str:
    moment, ship = run.moment_at(t_s + 0.5), run.voyage.scene.scenario.ships[index]
    in_force = moment.in_force_apart if index in moment.apart else moment.in_force
    if ship.behaviour == "wrong_way" and t_s > first_manoeuvre_s(run, index):
        return "Back to her route"
    if ship.behaviour and (ship.behaviour != "late" or index in moment.apart):
        return _OUT_OF_HAND[ship.behaviour]
    orders = in_force.parts[index].orders if in_force and index in in_force.ships else ()
    alike = (order for order in orders if (order.side is not None) == is_turn)
    nearest = min(alike, key=lambda order: abs(in_force.t_s + order.t_s - t_s) if in_force else 0, default=None)
    return nearest.reason if nearest else "Following the route"
