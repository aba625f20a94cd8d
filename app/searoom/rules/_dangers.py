"""Checking a track against the true shapes of the chart's dangers."""

import math

import numpy as np
import shapely

from searoom.chart import Geometries, dangers_within, load_chart
from searoom.model import Bounds, Scene, Track, minutes_text
from searoom.rules._finding import Finding

TOUCHING_NM = 0.006  # half a ship's beam
SOUNDED_BERTH_NM = 0.15  # what she keeps from a danger where that costs little
UNSOUNDED_BERTH_NM = 0.25  # for a shore with no depths, which may shoal and may be drawn that far out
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
        return load_chart(scenario).what_danger(scene.plane, x_nm, y_nm, depth_m) or "a danger"

    if ends_nm[0] <= TOUCHING_NM:
        text = f"{name} starts on {what(ends[0])}."
    elif ends_nm[1] <= TOUCHING_NM:
        text = f"{name}'s goal lies on {what(ends[1])}; she grounds in {minutes_text(state.t_s)}."
    elif unsafe:
        text = f"{name} runs onto {what(place)} in {minutes_text(state.t_s)}."
    else:
        off_nm = math.floor(100 * shapely.distance(judged, dangers).min() + 0.05) / 100  # never up to the margin itself
        text = f"{name} passes {off_nm:.2f} nm off {what(place)}, inside the margin of {margin_nm:g} nm."
    return Finding(name, "Danger", text, state.t_s, state.x_nm, state.y_nm, unsafe)


def unsounded_pass_nm(scene: Scene, index: int, track: Track) -> float | None:
    """How close she passes a danger where the chart has no depths, if that is well inside the berth."""
    line = shapely.LineString(track.xy_nm)
    dangers = _dangers_near(scene, index, line, 0.8 * UNSOUNDED_BERTH_NM)
    if len(dangers) == 0:
        return None
    gap = min(shapely.shortest_line(line, dangers), key=shapely.length)
    sounded = load_chart(scene.scenario).has_depths(*scene.plane.lat_lon(*gap.coords[0]))
    is_finding = gap.length < max(scene.scenario.settings.margin_nm, TOUCHING_NM)
    return None if sounded or is_finding else float(gap.length)


def _dangers_near(scene: Scene, index: int, line: shapely.LineString, within_nm: float) -> Geometries:
    scenario, (x_nm, y_nm) = scene.scenario, shapely.get_coordinates(line).T
    bounds, depth_m = Bounds.around(x_nm, y_nm, within_nm + 0.1), scenario.depth_needed_m(scenario.ships[index])
    dangers = dangers_within(load_chart(scenario), scene.plane, bounds, depth_m)
    shapely.prepare(line)
    near: Geometries = dangers[shapely.dwithin(line, dangers, within_nm)]
    return near
