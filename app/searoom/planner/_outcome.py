"""From the search's best set to a Plan: sailed finely, and checked apart from the search."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from searoom.model import (
    SECTOR_RANGE_NM,
    WAITING_RANGE_NM,
    Fleet,
    Passing,
    Record,
    Records,
    Scene,
    Track,
    cooperates,
    has_goal,
    held_on,
    intended_track,
    range_nm,
    relative_bearing_deg,
    route_track,
    track_through,
)
from searoom.planner._orders import orders_of
from searoom.planner._plan import Factors, Note, Order, Plan, ShipPlan, status_of
from searoom.planner._problem import scheme_compliance
from searoom.rules import Finding, Obligations, Threat, charted_part, danger_finding, find_threats, governing, review

_NEAR_FACTOR = 2.0
_MOST_PASSINGS = 8
_AT_GOAL_NM = 0.1


def checked_plan(
    obligations: Obligations,
    nodes: Mapping[int, Records],
    scores: Mapping[int, Record],
    close_quarters: bool = False,
    leeway: float = 1.0,
    own_track: Track | None = None,
) -> Plan:
    """The plan in which the cooperating ships sail these nodes, or own ship that track.

    Its counts and times are left for the caller.
    """
    scene, nodes = obligations.scene, {index: each.copy() for index, each in nodes.items()}
    tracks = list(obligations.references)
    for index, each in nodes.items():
        tracks[index] = track_through(scene.hulls[index], scene.starts[index], each)
    tracks[scene.own] = own_track or tracks[scene.own]
    goals_s = [_goal_s(obligations, index, track) for index, track in enumerate(tracks)]
    findings = review(scene, tracks := _until_the_last_goal(scene, tracks, goals_s), obligations, leeway)
    status, fleet, ships = status_of(findings), Fleet(scene.hulls, tracks), []
    for index, track in enumerate(tracks):
        part = ShipPlan(scene.name(index), track, index in nodes, goal_s=goals_s[index])
        if index in nodes or index == scene.own:
            meetings = fleet.approaches(scene.hulls[index], track)
            meetings["factor"][index] = np.inf
            threats = obligations.of_ship[index].threats if index in nodes else find_threats(scene, index, tracks)
            part = replace(part, threats=threats, passings=passings_of(scene, index, tracks, meetings, threats))
        if index in nodes:
            reference, sailed = (
                obligations.references[index],
                None if own_track and index == scene.own else nodes[index],
            )
            given = orders_of(obligations, index, track, sailed, close_quarters and index == scene.own, leeway)
            orders = tuple(sorted(given, key=lambda order: order.t_s))
            factors = _factors(scene, index, reference, scores[index], meetings, findings)
            part = replace(part, orders=orders, factors=factors, reference=reference, nodes=sailed)
            part = replace(part, time_lost_s=track.end_s - reference.end_s)
        ships.append(part)
    fitness = float(np.mean([part.factors.fitness for part in ships if part.factors] or [float(status == "safe")]))
    return Plan(scene, status, tuple(ships), tuple(findings), tuple(_notes(scene, ships)), fitness, 0, None, 0.0)


def _goal_s(obligations: Obligations, index: int, track: Track) -> float:
    scene = obligations.scene
    if cooperates(scene, index):
        return charted_part(scene, index, track, obligations.references[index]).end_s
    return route_track(scene, index).end_s if has_goal(scene, index) else math.inf


def _until_the_last_goal(scene: Scene, tracks: Sequence[Track], goals_s: Sequence[float]) -> list[Track]:
    """The ships that do not cooperate are there for as long as any other."""
    planned = [cooperates(scene, index) for index in range(len(tracks))]
    ends_s = [track.end_s if sails else goal_s for track, sails, goal_s in zip(tracks, planned, goals_s, strict=True)]
    lasting = scene.scenario.open_ended or not planned[scene.own]
    end_s = max([scene.horizon_s * lasting, *filter(math.isfinite, ends_s)])
    return [
        track if sails else held_on(track, end_s).until(end_s) for track, sails in zip(tracks, planned, strict=True)
    ]


def passings_of(
    scene: Scene, index: int, tracks: Sequence[Track], meetings: Records, threats: Sequence[Threat]
) -> tuple[Passing, ...]:
    factors, named = meetings["factor"], {threat.index for threat in threats}
    near = [k for k in np.argsort(factors).tolist() if k in named or factors[k] < _NEAR_FACTOR][:_MOST_PASSINGS]
    return tuple(Passing.of(scene.name(k), tracks[index], tracks[k], factors[k]) for k in near)


def _factors(
    scene: Scene, index: int, reference: Track, score: Record, meetings: Records, findings: Sequence[Finding]
) -> Factors:
    economy = min(intended_track(scene, index).end_s / reference.end_s, 1.0) if reference.end_s else 1.0
    reference_fitness = max(economy * scheme_compliance(scene, reference), 0.05)
    count = sum(each.ship == scene.name(index) and each.kind in ("lapse", "not_clear_alone") for each in findings)
    avoidance, compliance = np.minimum(meetings["factor"], 1).prod(), 1 - scene.scenario.settings.rule_penalty * count
    five = [
        float(each) for each in (score.economy, score.static_factor, avoidance, max(compliance, 0), score.scheme_factor)
    ]
    return Factors(
        five[0], five[1], five[2], five[3], five[4], reference_fitness, float(np.prod(five)) / reference_fitness
    )


def _notes(scene: Scene, ships: Sequence[ShipPlan]) -> Iterator[Note]:
    scenario, own = scene.scenario, ships[scene.own]
    goal = scenario.own.route[-1] if scenario.own.route and own.cooperates and scene.own_way is None else None
    if goal and np.hypot(*(own.track.xy_nm[-1] - scene.plane.xy(goal.lat, goal.lon))) > _AT_GOAL_NM:
        yield Note("long_route")
    if scene.uncharted_s and not scenario.own.route and (ahead := danger_finding(scene, scene.own, own.track)):
        yield Note("danger_ahead", ahead.t_s)
    first = next(iter(own.manoeuvres()), None)
    if first and own.threats and scenario.restricted and first.side:
        yield from _notes_on_turn(own, ships, first)


def _notes_on_turn(own: ShipPlan, ships: Sequence[ShipPlan], turn: Order) -> Iterator[Note]:
    threat = governing(own.threats)
    state, hers = own.track.at(turn.t_s), ships[threat.index].track.at(turn.t_s)
    if range_nm(state, hers) > 0.1 + (SECTOR_RANGE_NM if threat.owed else WAITING_RANGE_NM):
        yield Note("early_action", range_nm(state, hers))
    if threat.sector == "E" and turn.alteration_deg < 0 and relative_bearing_deg(state, hers) > 180:
        yield Note("toward_quarter", name=threat.name)
