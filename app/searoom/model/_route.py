"""What a ship would do anyway: her route, its bends and its speeds."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from searoom.model._angles import bearing_deg, wrap_deg
from searoom.model._compiled import Records
from searoom.model._domain import METRES_PER_NM
from searoom.model._legs import along_leg
from searoom.model._motion import held_on, holding_on, with_order
from searoom.model._passage import NODE, Reason, make_node, track_through
from searoom.model._plane import WGS84
from searoom.model._scene import Scene, made_good_state
from searoom.model._ship import Ship, Waypoint
from searoom.model._thresholds import STOPPED_BELOW_KN
from searoom.model._track import Track, held_until

# A plan ends here on a long passage: the plane grows untrue, and no advice holds for days.
REACH_NM = 200.0
_REACH_H = 24.0
_STAGE_NM = 20.0  # a long leg is cut into stages, which follow its curve and give her somewhere to rejoin it
_ON_COURSE_DEG = 2.0
_MOST_NODES = 120
_NO_BEND_NM = 0.005


def under_way(scene: Scene, index: int) -> bool:
    """Whether she makes way, or is own ship and about to by her route."""
    ship = scene.scenario.ships[index]
    ordered_kn = (ship.route[0].speed_kn or 0.0) if ship.route else 0.0
    return not ship.stopped or (index == scene.own and not ship.moored and ordered_kn >= STOPPED_BELOW_KN)


def cooperates(scene: Scene, index: int) -> bool:
    return scene.scenario.ships[index].cooperates and under_way(scene, index)


def lie_together(scene: Scene, one: int, other: int) -> bool:
    """Ships that sensors find both at rest, as in a harbour, are no danger to each other however close they lie."""
    return scene.scenario.open_ended and not under_way(scene, one) and not under_way(scene, other)


def has_goal(scene: Scene, index: int) -> bool:
    """Whether she is bound somewhere. Only a ship that cooperates leaves the scene there."""
    return cooperates(scene, index) or (bool(scene.scenario.ships[index].route) and under_way(scene, index))


def safe_speed_kn(scene: Scene, index: int) -> float:
    """The safe speed that was set, or steerage way after a fog signal; else infinity."""
    scenario = scene.scenario
    limit_kn = scenario.safe_speed_kn if scenario.safe_speed_kn and scenario.ships[index].cooperates else math.inf
    if index == scene.own and scenario.fog_signal_ahead and scenario.restricted:
        return min(limit_kn, scenario.settings.steerage_kn)
    return limit_kn


def speed_limit_kn(scene: Scene, index: int) -> float:
    """The most that she can and may do."""
    ship = scene.scenario.ships[index]
    return max(min(max(ship.top_speed_kn, scene.starts[index].speed_kn), safe_speed_kn(scene, index)), STOPPED_BELOW_KN)


def route_nodes(scene: Scene, index: int) -> Records:
    """Her start, her waypoints and her goal."""
    if index == scene.own and scene.own_way is not None:
        return scene.own_way.copy()
    ship, start = scene.scenario.ships[index], scene.starts[index]
    points, speeds_kn = [(start.x_nm, start.y_nm)], [start.speed_kn]
    for waypoint in within_reach(ship):
        point = scene.plane.xy(waypoint.lat, waypoint.lon)
        if math.dist(point, points[-1]) > 0.001:
            points.append(point)
            speeds_kn.append(speeds_kn[-1] if waypoint.speed_kn is None else waypoint.speed_kn)
    if len(points) == 1:
        at_goal = start.x_nm + 0.001 * start.east, start.y_nm + 0.001 * start.north
        points.append(at_goal if ship.route else held_until(start, scene.horizon_s)[1:3])
        speeds_kn.append(start.speed_kn)
    points, speeds_kn = _thinned(points, speeds_kn)
    onward_kn = np.clip([*speeds_kn[1:], speeds_kn[-1]], STOPPED_BELOW_KN, speed_limit_kn(scene, index))
    rows = [make_node(*point, onward_kn[k], Reason.ROUTE, k) for k, point in enumerate(points)]
    return _with_correction_put_off(scene, index, np.array(rows, NODE))


def _thinned(
    points: list[tuple[float, float]], speeds_kn: list[float]
) -> tuple[list[tuple[float, float]], list[float]]:
    """A recorded track taken as a route has points that are no bends, and each would slow the search."""
    if len(points) <= _MOST_NODES:
        return points, speeds_kn
    ends = [0, *(k for k in range(1, len(points) - 1) if speeds_kn[k] != speeds_kn[k + 1]), len(points) - 1]
    numbered = np.column_stack([points, np.arange(len(points))])
    stretches = [shapely.LineString(numbered[first : last + 1]) for first, last in pairwise(ends)]
    corners = shapely.get_coordinates(shapely.simplify(stretches, _NO_BEND_NM, preserve_topology=False), include_z=True)
    kept = np.unique(corners[:, 2]).astype(int)[:_MOST_NODES]
    return [points[k] for k in kept], [speeds_kn[k] for k in kept]


def _with_correction_put_off(scene: Scene, index: int, nodes: Records) -> Records:
    """A ship within a degree or two of her course is on it, and trims it only after the decision time."""
    start, aim = made_good_state(scene.starts[index]), nodes[1]
    off_deg = abs(wrap_deg(bearing_deg(aim.x_nm - start.x_nm, aim.y_nm - start.y_nm) - start.course_deg))
    run_nm = start.speed_kn * (scene.scenario.decision_time_s + scene.hulls[index].lag_s + 1) / 3600
    far = math.hypot(aim.x_nm - start.x_nm, aim.y_nm - start.y_nm) > 3 * run_nm
    if not (far and _ON_COURSE_DEG / 4 < off_deg < _ON_COURSE_DEG):
        return nodes
    held = make_node(
        start.x_nm + run_nm * start.east, start.y_nm + run_nm * start.north, nodes[0].speed_kn, Reason.ROUTE
    )
    nodes = np.insert(nodes, 1, np.array([held], NODE))
    nodes[1].fly_by = False
    return nodes


def intended_track(scene: Scene, index: int, duration_s: float | None = None) -> Track:
    """Her track if she does not manoeuvre. Unless she cooperates, it lasts `duration_s`: by default the horizon."""
    duration_s = scene.horizon_s if duration_s is None else duration_s
    if not has_goal(scene, index):
        return holding_on(scene.starts[index], duration_s)
    return route_track(scene, index) if cooperates(scene, index) else held_on(route_track(scene, index), duration_s)


def route_track(scene: Scene, index: int) -> Track:
    """Her track as far as her goal."""
    hull = scene.hulls[index]
    track = track_through(hull, scene.starts[index], route_nodes(scene, index))
    if cooperates(scene, index) or not scene.scenario.ships[index].stops_at_end:
        return track
    stopping_s = track.at(track.end_s).speed_kn / hull.acceleration_kn_s
    from_s = max(track.end_s - stopping_s / 2, float(track.knots["t_s"][-2]))  # on the last leg, to end at her goal
    return with_order(hull, track, from_s, 0.0, 0.0, from_s + track.at(from_s).speed_kn / hull.acceleration_kn_s)


def within_reach(ship: Ship) -> Iterator[Waypoint]:
    """Her waypoints, with long legs in stages, as far as a plan reaches."""
    fastest_kn = max([ship.speed_kn, *(waypoint.speed_kn or 0.0 for waypoint in ship.route)])
    left_nm = min(REACH_NM, _REACH_H * max(fastest_kn, STOPPED_BELOW_KN))
    before = Waypoint(ship.lat, ship.lon)
    for waypoint in ship.route:
        leg_nm = max(WGS84.inv(before.lon, before.lat, waypoint.lon, waypoint.lat)[2] / METRES_PER_NM, 1e-9)
        staged = waypoint.leg == "rhumb_line" or (len(ship.route) > 1 and leg_nm > 2 * _STAGE_NM)
        stages = math.ceil(leg_nm / _STAGE_NM) if staged else 1
        for stage in range(1, stages):
            if stage * leg_nm / stages < left_nm:
                yield along_leg(before, waypoint, stage / stages)
        if leg_nm > left_nm:
            yield along_leg(before, waypoint, left_nm / leg_nm)
            return
        yield waypoint
        before, left_nm = waypoint, left_nm - leg_nm
