"""Gives an area to a lane that is only a line, by looking to either side of it for its limits.

The work is done on Mercator's projection, where OpenStreetMap's lines are straight and angles are true. A point is a
complex number, east and north, in minutes of longitude.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.chart._geo import Geometries, geometries, mend, polygons_of, without
from searoom.chart._sheet import ASSUMED_WIDTH, Feature
from searoom.model import Floats

# All ours.
DEFAULT_LANE_WIDTH_NM = 1.0  # but no wider than the lane is long
FARTHEST_LIMIT_NM = 5.0  # from the lane's line; and no farther than the line is long, unless within a mile
FARTHEST_LONE_LIMIT_NM = 3.0  # where there is none on the other side
ALONGSIDE_DEG = 40.0  # a boundary at a larger angle crosses the lane, or ends it
LOPSIDED = 4.0  # a limit so many times farther than the other side's belongs to something else
GAP = 2.0  # so many times the usual width is a look through a gap in the limit
JUNCTION_DEG = 10.0  # where lanes that differ by more overlap, neither direction holds

_LEAST_SEEN = 0.25  # of a lane's length, for a limit to count
_STRAIGHT_NM = 0.02
_LOOK_EVERY_NM, _MOST_LOOKS = 0.25, 100
_TOUCHING_NM = 0.002
_EDGES_AT_ONCE = 2000

Points = NDArray[np.complex128]


class _Edges(NamedTuple):
    starts: Points
    runs: Points
    lanes: NDArray[np.intp]  # whose line it is part of, or -1 for a limit
    of_zone: NDArray[np.bool_]
    tree: shapely.STRtree


class _Looks(NamedTuple):
    """Places along a lane, and at each the way to port. That is askew toward a bend, so that the legs meet."""

    places: Points
    to_port: Points  # one mile off the line
    flows: Points
    legs: NDArray[np.intp]


class _Piece(NamedTuple):
    lane: Feature
    outline: Points
    flow: complex
    assumed: bool


def is_lane_line(feature: Feature) -> bool:
    return feature.kind == "TSSLPT" and isinstance(feature.shape, shapely.LineString)


def line_direction_deg(line: BaseGeometry) -> float:
    first, *_, last = _points(_mercator(shapely.get_coordinates(line)))
    return _direction_deg(last - first)


def lane_areas(features: Sequence[Feature]) -> dict[Feature, list[Feature]]:
    """For each lane that is a line, an area for each of its legs, with that leg's direction."""
    lanes = list(filter(is_lane_line, features))
    if not lanes:
        return {}
    limits = [feature for feature in features if feature.kind in ("TSEZNE", "TSELNE", "TSSBND", "ISTZNE")]
    lines = shapely.simplify(_flat(lanes), _STRAIGHT_NM)
    corners = [_points(shapely.get_coordinates(shapely.remove_repeated_points(line))) for line in lines]
    edges, pieces = _edges(lines, limits), list[_Piece]()
    arriving = {line[-1]: line[-2] for line in corners}
    leaving = {line[0]: line[1] for line in corners}
    for number, (lane, line) in enumerate(zip(lanes, corners, strict=True)):
        if np.diff(line).all():
            looks = _looks(line, arriving.get(line[0]), leaving.get(line[-1]))
            pieces += _pieces(lane, number, looks, edges)
    crossings = [feature for feature in features if feature.kind in ("TSSCRS", "TSSRON", "PRCARE")]
    return {lane: [] for lane in lanes} | _features(pieces, _flat(crossings))


def _mercator(degrees: Floats) -> Floats:
    lon, lat = degrees.T
    return np.column_stack([60 * lon, 60 * np.degrees(np.arcsinh(np.tan(np.radians(np.clip(lat, -89, 89)))))])


def _degrees(minutes: Floats) -> Floats:
    east, north = minutes.T / 60
    return np.column_stack([east, np.degrees(np.arctan(np.sinh(np.radians(north))))])


def _mile(places: Points) -> Floats:
    return np.asarray(np.cosh(np.radians(places.imag / 60)))


def _points(xy: Floats) -> Points:
    return np.asarray(xy[:, 0] + 1j * xy[:, 1])


def _direction_deg(run: complex) -> float:
    return math.degrees(math.atan2(run.real, run.imag)) % 360


def _flat(features: Sequence[Feature]) -> Geometries:
    return shapely.transform(geometries(*(feature.shape for feature in features)), _mercator)


def _edges(lines: Geometries, limits: Sequence[Feature]) -> _Edges:
    shapes = np.concatenate([lines, _flat(limits)])
    is_area = shapely.get_dimensions(shapes) == 2
    shapes[is_area] = shapely.boundary(shapes[is_area])
    parts, owners = shapely.get_parts(shapes, return_index=True)
    xy, part = shapely.get_coordinates(parts, return_index=True)
    first = np.flatnonzero((part[1:] == part[:-1]) & np.diff(xy, axis=0).any(axis=1))
    owners, points = owners[part[first]], _points(xy)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(np.stack([xy[first], xy[first + 1]], axis=1))))
    lanes = np.where(owners < len(lines), owners, -1)
    return _Edges(points[first], points[first + 1] - points[first], lanes, is_area[owners], tree)


def _looks(line: Points, before: complex | None, after: complex | None) -> _Looks:
    """`before` and `after` are the nearest corners of the lanes that it continues, if it does."""
    runs = np.diff(line)
    lead = runs[0] if before is None else line[0] - before
    tail = runs[-1] if after is None else after - line[-1]
    flows = np.concatenate([[lead or runs[0]], runs, [tail or runs[-1]]])
    flows /= abs(flows)
    counts = np.clip(np.ceil(abs(runs) / _mile(line[1:]) / _LOOK_EVERY_NM), 2, _MOST_LOOKS).astype(int) + 1
    legs = np.repeat(np.arange(len(runs)), counts)
    shares = (np.arange(len(legs)) - (np.cumsum(counts) - counts)[legs]) / (counts[legs] - 1)
    flow = flows[1:-1]
    bends = np.angle(flows[1:] / flows[:-1])
    slants = np.tan(np.where(abs(bends) <= math.pi / 2, bends, 0.0) / 2)  # a hairpin's mitre would have no end
    slant = (1 - shares) * slants[legs] - shares * slants[legs + 1]
    places = line[legs] + shares * runs[legs]
    return _Looks(places, flow[legs] * (1j + slant) * _mile(places), flow[legs], legs)


def _nearest(looks: _Looks, number: int, edges: _Edges, reach_nm: float) -> tuple[Floats, Floats]:
    """The miles to a limit, and half way to another lane's line. Each has a row for port and one for starboard."""
    ends = np.concatenate([looks.places + reach_nm * looks.to_port, looks.places - reach_nm * looks.to_port])
    near = edges.tree.query(shapely.box(ends.real.min(), ends.imag.min(), ends.real.max(), ends.imag.max()))
    near = near[edges.lanes[near] != number]
    found = np.full((2, 2, len(looks.places)), np.inf)
    for first in range(0, len(near), _EDGES_AT_ONCE):
        some = near[first : first + _EDGES_AT_ONCE]
        starts = (edges.starts[some] - looks.places[:, None]) / looks.to_port[:, None]
        runs = edges.runs[some] / looks.to_port[:, None]
        look, edge = np.nonzero((starts.imag * (starts.imag + runs.imag) <= 0) & (runs.imag != 0))
        start, run, edge = starts[look, edge], runs[look, edge], some[edge]
        off_nm = start.real - run.real * start.imag / run.imag
        alongside = abs(np.cos(np.angle(edges.runs[edge] / looks.flows[look]))) > math.cos(math.radians(ALONGSIDE_DEG))
        counts = (alongside | edges.of_zone[edge]) & (abs(off_nm) > _TOUCHING_NM) & (abs(off_nm) <= reach_nm)
        where = (edges.lanes[edge] >= 0).astype(int), (off_nm < 0).astype(int), look
        np.minimum.at(found, where, np.where(counts, abs(off_nm), np.inf))
    limits_nm, lanes_nm = found
    return np.where(limits_nm <= lanes_nm, limits_nm, np.inf), np.where(lanes_nm < limits_nm, lanes_nm / 2, np.inf)


def _middle(values: Floats) -> float:
    return float(np.sort(values)[len(values) // 2])


def _side(seen_nm: Floats, legs: NDArray[np.intp], along_nm: Floats) -> Floats | None:
    """One side's distance all along the lane, carried across the gaps in what was seen."""
    good = np.isfinite(seen_nm)
    if good.mean() < _LEAST_SEEN:
        return None
    usual_nm = _middle(seen_nm[good])
    for leg in np.unique(legs[seen_nm > GAP * usual_nm]):  # a leg that is wide all along is no gap
        of_leg = legs == leg
        leg_nm = _middle(seen_nm[of_leg])
        good[of_leg] &= seen_nm[of_leg] <= GAP * (max(leg_nm, usual_nm) if math.isfinite(leg_nm) else usual_nm)
    return np.minimum(np.interp(along_nm, along_nm[good], seen_nm[good]), seen_nm)


def _half_widths(looks: _Looks, number: int, edges: _Edges) -> tuple[Floats, bool]:
    """To port and to starboard, and whether they are only assumed."""
    along_nm = np.concatenate([[0.0], np.cumsum(abs(np.diff(looks.places)) / _mile(looks.places[1:]))])
    limits_nm, halfway_nm = _nearest(looks, number, edges, min(FARTHEST_LIMIT_NM, max(along_nm[-1], 1.0)))
    seen_nm = np.minimum(limits_nm, halfway_nm)
    sides = [_side(each, looks.legs, along_nm) for each in seen_nm]
    usual_nm = [math.inf if side is None else _middle(side) for side in sides]
    trusted = [each <= LOPSIDED * min(usual_nm) and math.isfinite(each) for each in usual_nm]
    limited = np.isfinite(limits_nm).mean(axis=1) >= _LEAST_SEEN
    found = [side for side, is_trusted in zip(sides, trusted, strict=True) if is_trusted and side is not None]
    if not (limited & trusted).any() or (len(found) == 1 and min(usual_nm) > FARTHEST_LONE_LIMIT_NM):
        return np.minimum(seen_nm, min(DEFAULT_LANE_WIDTH_NM, along_nm[-1]) / 2), True
    return np.minimum(seen_nm, [found[0], found[-1]]), False  # a lane's line is its middle, so one side gives both


def _pieces(lane: Feature, number: int, looks: _Looks, edges: _Edges) -> Iterator[_Piece]:
    (port_nm, starboard_nm), assumed = _half_widths(looks, number, edges)
    port, starboard = looks.places + port_nm * looks.to_port, looks.places - starboard_nm * looks.to_port
    starts = np.flatnonzero(np.diff(looks.legs, prepend=-1)).tolist()
    for first, last in zip(starts, [*starts[1:], len(looks.legs)], strict=True):
        outline = np.concatenate([starboard[first:last], port[first:last][::-1]])
        yield _Piece(lane, outline, complex(looks.flows[first]), assumed)


def _features(pieces: list[_Piece], crossings: Geometries) -> dict[Feature, list[Feature]]:
    found: dict[Feature, list[Feature]] = defaultdict(list)
    if not pieces:
        return found
    points = np.concatenate([piece.outline for piece in pieces])
    owners = np.repeat(np.arange(len(pieces)), [len(piece.outline) for piece in pieces])
    rings = shapely.linearrings(points.real, points.imag, indices=owners)
    areas = mend(shapely.simplify(mend(np.asarray(shapely.polygons(rings))), _TOUCHING_NM))
    areas = without(areas, shapely.union_all(crossings))  # in which no one direction holds
    areas, junctions = _cut_junctions(areas, np.array([piece.flow for piece in pieces]))
    for shapes, directed in ((areas, True), (junctions, False)):
        parts, owners = shapely.get_parts(mend(shapely.transform(shapes, _degrees)), return_index=True)
        kept = shapely.area(parts) > (_STRAIGHT_NM / 60) ** 2 / 4
        for part, piece in zip(parts[kept], (pieces[k] for k in owners[kept]), strict=True):
            attributes = dict(piece.lane.attributes)
            attributes |= {"ORIENT": round(_direction_deg(piece.flow), 1) % 360} if directed else {}
            attributes |= {ASSUMED_WIDTH: DEFAULT_LANE_WIDTH_NM} if piece.assumed else {}
            found[piece.lane] += [Feature("TSSLPT", polygon, attributes) for polygon in _polygons(part)]
    return found


def _polygons(shape: BaseGeometry) -> Sequence[BaseGeometry]:
    return [shape] if isinstance(shape, shapely.Polygon) else list(polygons_of(geometries(shape)))


def _cut_junctions(areas: Geometries, flows: Points) -> tuple[Geometries, Geometries]:
    """Each area less where a lane of another direction overlaps it; and those overlaps, as S-57 has them."""
    one, other = shapely.STRtree(areas).query(areas, "intersects")
    differ = (one < other) & (abs(np.angle(flows[one] / flows[other])) > math.radians(JUNCTION_DEG))
    one, other = one[differ], other[differ]
    shared = shapely.intersection(areas[one], areas[other])
    real = shapely.area(shared) > _STRAIGHT_NM * shapely.length(shared) / 4  # not a sliver along a common side
    cut, junctions = areas.copy(), np.full(len(areas), shapely.Polygon())
    for first, second in zip(one[real], other[real], strict=True):
        junctions[first] = junctions[first].union(cut[first].intersection(areas[second]).buffer(0))
        cut[first], cut[second] = cut[first].difference(areas[second]), cut[second].difference(areas[first])
    return cut, junctions
