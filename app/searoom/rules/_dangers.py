"""Checking a track against the true shapes of the chart's dangers."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart import Geometries, Raster, danger_chart, danger_raster, dangers_within, load_chart
from searoom.model import (
    DANGER_IF_HELD_S,
    DREDGED_MARGIN_NM,
    TOUCHING_NM,
    UNSOUNDED_BERTH_NM,
    Bounds,
    Scenario,
    Scene,
    Track,
    holding_on,
)
from searoom.rules._actions import actions_of
from searoom.rules._finding import Finding

_RASTER_CELLS = 600_000
_PORT_NM = 0.3  # round a start or a goal that is itself inside the margin


def danger_finding(scene: Scene, index: int, track: Track) -> Finding | None:
    """Where she first grounds; else where she first comes inside the margin; else None."""
    scenario, name, margin_nm = scene.scenario, scene.name(index), scene.scenario.settings.margin_nm
    line = shapely.LineString(track.xy_nm)
    dangers = _dangers_near(scene, index, line, max(margin_nm, TOUCHING_NM))
    if len(dangers) == 0:
        return None
    ends = np.asarray(shapely.points(track.xy_nm[[0, -1]]))
    ends_nm = shapely.distance(ends[:, None], dangers).min(axis=1)
    unsafe = bool(shapely.dwithin(line, dangers, TOUCHING_NM).any())
    judged = line if unsafe else line.difference(shapely.MultiPoint(list(ends[ends_nm < margin_nm])).buffer(_PORT_NM))
    if not unsafe and not (tight := tight_fairways(scene, Bounds(*line.bounds))).is_empty:
        hugged = shapely.union_all(shapely.buffer(dangers, DREDGED_MARGIN_NM, quad_segs=2))
        judged = judged.difference(tight.difference(hugged))
    near = shapely.intersection(dangers, judged.buffer(1.01 * TOUCHING_NM if unsafe else 0.98 * margin_nm))
    points = np.asarray(shapely.points(shapely.get_coordinates(near)))
    if len(points) == 0 and not unsafe:
        return None
    along_nm = shapely.line_locate_point(line, points) if len(points) else np.zeros(1)
    sailed_nm = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(track.xy_nm, axis=0).T))])
    state = track.at(float(np.interp(along_nm.min(), sailed_nm, track.knots["t_s"])))
    place = points[along_nm.argmin()] if len(points) else ends[0]

    def what(point: shapely.Point) -> str:
        nearest = dangers[shapely.distance(point, dangers).argmin()]
        x_nm, y_nm = shapely.get_coordinates(shapely.shortest_line(nearest, point))[0]
        depth_m = scenario.depth_needed_m(scenario.ships[index])
        chart = danger_chart(scenario, scenario.ships[index])
        return chart.what_danger(scene.plane, x_nm, y_nm, depth_m) or "a danger"

    found = Finding(name, "aground", "Danger", "house", state.t_s, state.x_nm, state.y_nm, ahead_s=state.t_s)
    if ends_nm[0] <= TOUCHING_NM:
        return replace(found, kind="starts_aground", danger=what(ends[0]))
    if ends_nm[1] <= TOUCHING_NM and scenario.ships[index].route:
        return replace(found, kind="goal_aground", danger=what(ends[1]))
    if unsafe:
        return replace(found, danger=what(place))
    off_nm = float(shapely.distance(judged, dangers).min())
    return replace(found, kind="near_danger", danger=what(place), value=off_nm, limits=(margin_nm, math.inf))


def tight_fairways(scene: Scene, bounds: Bounds) -> BaseGeometry:
    """Those in which she cannot keep both her own side and the usual margin. There the margin is less."""
    scenario = scene.scenario
    fairways = load_chart(scenario).fairways(scene.plane, bounds) if scenario.charts else np.zeros(0, object)
    widths_nm = 2 * shapely.area(fairways) / shapely.length(fairways)
    return shapely.union_all(fairways[widths_nm < 4 * scenario.settings.margin_nm])


def charted_part(scene: Scene, index: int, track: Track, reference: Track | None = None) -> Track:
    """As much of a track as is judged against the chart. No manoeuvre is excused for being near its end."""
    if index != scene.own or not scene.uncharted_s:
        return track
    actions = actions_of(track, reference or track)
    steady_s = actions["end_s"][~actions["routine"]].max(initial=-math.inf)
    return track.until(max(track.end_s - scene.uncharted_s, steady_s + DANGER_IF_HELD_S, track.knots["t_s"][0] + 1.0))


def aground_if_held(scenario: Scenario, within_s: float) -> Finding | None:
    """Where own ship grounds within a time, if she makes way and holds her course and speed."""
    if scenario.own.stopped:
        return None
    alone = Scene.of(replace(scenario, ships=(replace(scenario.own, route=()),)))
    finding = danger_finding(alone, 0, holding_on(alone.starts[0], within_s))
    return finding if finding and finding.unsafe else None


def unsounded_pass_nm(scene: Scene, index: int, track: Track) -> float | None:
    """How close she passes a danger where the chart has no depths, if that is well inside the berth."""
    line = shapely.LineString(track.xy_nm)
    charted = replace(scene, scenario=replace(scene.scenario, hazards=()))  # a zone has its own room
    dangers = _dangers_near(charted, index, line, 0.8 * UNSOUNDED_BERTH_NM)
    if len(dangers) == 0:
        return None
    gap = min(shapely.shortest_line(line, dangers), key=shapely.length)
    sounded = danger_chart(scene.scenario).has_depths(*scene.plane.lat_lon(*gap.coords[0]))
    is_finding = gap.length < max(scene.scenario.settings.margin_nm, TOUCHING_NM)
    return None if sounded or is_finding else float(gap.length)


def _dangers_near(scene: Scene, index: int, line: shapely.LineString, within_nm: float) -> Geometries:
    scenario, (x_nm, y_nm) = scene.scenario, shapely.get_coordinates(line).T
    bounds, depth_m = Bounds.around(x_nm, y_nm, within_nm + 0.1), scenario.depth_needed_m(scenario.ships[index])
    dangers = dangers_within(danger_chart(scenario, scenario.ships[index]), scene.plane, bounds, depth_m)
    shapely.prepare(line)
    near: Geometries = dangers[shapely.dwithin(line, dangers, within_nm)]
    return near


def raster_round(scene: Scene, duration_s: float) -> Raster:
    """Own ship's dangers, as far as she can get in a time."""
    scenario, start = scene.scenario, scene.starts[scene.own]
    reach_nm = (max(scenario.own.top_speed_kn, start.speed_kn) + math.hypot(*start[-2:])) * duration_s / 3600 + 0.5
    bounds, depth_m = Bounds.around(start.x_nm, start.y_nm, reach_nm), scenario.depth_needed_m(scenario.own)
    return danger_raster(danger_chart(scenario, scenario.own), scene.plane, bounds, depth_m, _RASTER_CELLS)
