"""On a watch, own ship's way goes on beyond the end of her route, and with no route it leads clear of dangers."""

import math
from dataclasses import replace

import numpy as np

from searoom.model import (
    DANGERS_AHEAD_S,
    NODE,
    Fleet,
    Reason,
    Scene,
    Track,
    cooperates,
    held_on,
    holding_on,
    length_nm,
    make_node,
    route_nodes,
    route_track,
    track_through,
)
from searoom.planner._way_ahead import way_ahead
from searoom.rules import Memory, danger_finding

_AFTER_THE_LAST_THREAT_S = 15 * 60.0
_AT_THE_END_NM = 0.3  # so near her last waypoint, its bearing says nothing of where she goes next


def carried_on(scene: Scene) -> Scene:
    """The scene with a way for own ship that lasts until the horizon, and until every threat is past."""
    if not (scene.scenario.open_ended and cooperates(scene, scene.own)) or scene.own_way is not None:
        return scene
    route, hull, start = route_nodes(scene, scene.own), scene.hulls[scene.own], scene.starts[scene.own]
    routed = track_through(hull, start, route)
    if not scene.scenario.own.route:
        return _with_horizon(scene, routed)
    if length_nm(routed.knots) < _AT_THE_END_NM or routed.end_s < 1:
        route, routed = route[:1], holding_on(start, 1.0)
    scene = _with_horizon(scene, routed)
    if routed.end_s >= scene.horizon_s:
        return scene
    whole = held_on(routed, scene.horizon_s)
    x_nm, y_nm = whole.xy_nm[-1]
    beyond = np.array([make_node(x_nm, y_nm, route[-1].speed_kn, Reason.ROUTE, route[-1].waypoint + 1)], NODE)
    return replace(scene, own_way=np.append(route, beyond), uncharted_s=whole.end_s - routed.end_s)


def is_routeless(scene: Scene) -> bool:
    """Whether own ship is bound nowhere that we know of. In a scenario she is bound for the horizon."""
    return scene.scenario.open_ended and not scene.scenario.own.route


def _with_horizon(scene: Scene, track: Track) -> Scene:
    """Moved out, if a breach would be going on at the horizon or soon after."""
    further_s = 2 * scene.horizon_s
    fleet = Fleet(scene.hulls, [holding_on(start, further_s) for start in scene.starts])
    meetings = fleet.approaches(scene.hulls[scene.own], held_on(track, further_s))
    meetings["breach_s"][scene.own] = math.inf
    last_s = meetings["at_s"][meetings["breach_s"] < scene.horizon_s].max(initial=0.0) + _AFTER_THE_LAST_THREAT_S
    if last_s <= scene.horizon_s:
        return scene
    return replace(scene, scenario=replace(scene.scenario, horizon_min=float(last_s) / 60))


def clear_of_dangers(scene: Scene, memory: Memory) -> Scene:
    """With no route, and a danger ahead, the scene with a way that keeps own ship off it."""
    if not (is_routeless(scene) and cooperates(scene, scene.own)) or scene.own_way is not None:
        return scene
    if danger_finding(scene, scene.own, route_track(scene, scene.own)) is None:
        return scene
    way = way_ahead(scene, memory)
    track = track_through(scene.hulls[scene.own], scene.starts[scene.own], way)
    ahead = danger_finding(scene, scene.own, track)
    out_of_sight = ahead is not None and ahead.t_s > DANGERS_AHEAD_S
    return replace(scene, own_way=way, uncharted_s=track.end_s - DANGERS_AHEAD_S if out_of_sight else 0.0)
