"""Targets that act late, or turn the wrong way."""

import math
from dataclasses import replace

from searoom.model import Scene, Ship, Track, closest_point, range_nm
from searoom.planner import Plan, ShipPlan
from searoom.rules import find_threats, held_tracks
from searoom.training._helm import LASTING_S, altered
from searoom.training._moment import Moment
from searoom.training._voyage import Voyage

_LATE_LEAD_S, _LATE_RANGE_NM = 4 * 60.0, 3.0
_WRONG_TURN_DEG, _LEAST_WRONG_DEG, _MOST_WRONG_DEG = 45.0, 30.0, 90.0
_WRONG_FOR_S = 15 * 60.0  # at the least


def acting_late(voyage: Voyage, moment: Moment, ships: dict[int, Ship]) -> set[int]:
    """The late ships for which the time has at last come."""
    busy = {voyage.scene.own, *moment.apart}
    waiting = [k for k, ship in ships.items() if ship.behaviour == "late" and ship.route and k not in busy]
    if not waiting:
        return set()
    scene = Scene.of(voyage.picture(list(ships.values()), moment.t_s))
    return {k for k in waiting if _is_late(scene, list(ships).index(k))}


def with_wrong_turns(voyage: Voyage, moment: Moment) -> Moment:
    """A ship errs once, and makes for her route again when own ship is past."""
    assert moment.in_force
    scene, t_s, tracks, erred = voyage.scene, moment.t_s, list(moment.tracks), set(moment.erred)
    for index, part in moment.in_force.parts.items():
        ship, track = scene.scenario.ships[index], tracks[index]
        if ship.behaviour != "wrong_way" or index == scene.own:
            continue
        if index not in erred and (turn := _wrong_turn(moment.in_force.plan, part)):
            turn_s = min(max(moment.in_force.t_s + turn[0], t_s), track.end_s)
            tracks[index] = altered(scene, index, track, turn_s, turn[1], track.at(turn_s).speed_kn)
            erred.add(index)
        elif ship.route and track.end_s >= LASTING_S and _has_erred_enough(track, tracks[scene.own], t_s):
            tracks[index] = voyage.back_to_route(index, tracks, t_s, moment.passed)
    return replace(moment, tracks=tuple(tracks), erred=frozenset(erred))


def _has_erred_enough(track: Track, own: Track, t_s: float) -> bool:
    steady_s, closing = track.knots["t_s"][-2], closest_point(own.at(t_s), track.at(t_s))[1] > 0
    return bool(t_s > steady_s + _WRONG_FOR_S and not closing)


def _is_late(scene: Scene, index: int) -> bool:
    threats, starts = find_threats(scene, index, held_tracks(scene)), scene.starts
    if scene.scenario.restricted:
        return any(range_nm(starts[index], starts[threat.index]) < _LATE_RANGE_NM for threat in threats)
    return any(threat.breach_s < _LATE_LEAD_S for threat in threats)


def _wrong_turn(plan: Plan, part: ShipPlan) -> tuple[float, float] | None:
    """When, and how far: her advised turn to the other side or, with none advised, to port in mid-encounter."""
    if turn := next((order for order in part.orders if order.for_ships and order.side), None):
        size_deg = min(max(abs(turn.alteration_deg), _LEAST_WRONG_DEG), _MOST_WRONG_DEG)
        return turn.t_s, -math.copysign(size_deg, turn.alteration_deg)
    threat = min(part.threats, key=lambda threat: threat.name != plan.own.name, default=None)
    return (threat.breach_s / 2, -_WRONG_TURN_DEG) if threat else None
