"""Lateral and cardinal marks, and the side of each that a ship does not pass on.

A chart says which hand a lateral mark is, but seldom which way the buoyage runs. That is worked out from what lies
round it, and a mark for which nothing tells it is left out. Places and directions are complex: x + iy.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart._chart import Chart
from searoom.chart._geo import Geometries
from searoom.chart._sheet import codes
from searoom.model import MARK_GUARDS_NM, Bounds, Plane

MarkKind = Literal["port", "starboard", "north", "east", "south", "west"]

_LATERAL, _CARDINAL, _SYSTEM = ("BOYLAT", "BCNLAT"), ("BOYCAR", "BCNCAR"), "M_NSYS"
_HANDS: dict[object, MarkKind] = {1: "port", 2: "starboard"}  # CATLAM. A preferred-channel mark has water on both sides
_QUADRANTS: dict[object, MarkKind] = {1: "north", 2: "east", 3: "south", 4: "west"}  # CATCAM
_SAFE_SIDES_DEG = {"north": 0.0, "east": 90.0, "south": 180.0, "west": 270.0}
_RED, _GREEN, _REGION_A, _REGION_B = 3, 4, 1, 2  # COLOUR and MARSYS
_HANDS_BY_COLOUR: dict[object, MarkKind] = {
    (_REGION_A, _RED): "port",
    (_REGION_A, _GREEN): "starboard",
    (_REGION_B, _RED): "starboard",
    (_REGION_B, _GREEN): "port",
}
_NUMBERED = re.compile(r"(\D*)(\d{1,4})\s?[A-Za-z]?")
NEXT_MARK_NM = 5.0  # the farthest that the next mark of a channel is looked for
_NUMBERS_APART = 4
_BESIDE_FAIRWAY_NM = 0.1
_BEACON_NM = 0.015  # a beacon is itself charted as a danger, no larger than this
_GATE_NM = 1.0
_SHOAL_BESIDE_NM = 0.3


class Mark(NamedTuple):
    name: str
    kind: MarkKind
    place: complex
    behind: complex  # the direction from it in which a ship does not pass
    danger_nm: float  # to a danger that way, or infinite
    room_nm: float  # to another fairway that way, or infinite
    water_nm: float  # the width of the water on its proper side, or infinite


class _Buoy(NamedTuple):
    name: str
    kind: MarkKind
    place: complex
    series: tuple[str, ...]  # how its name begins, which the marks of one channel share
    number: int | None
    buoyage_deg: float | None  # the direction of buoyage, where the chart gives it


def marks_in(chart: Chart, plane: Plane, bounds: Bounds, shapes: Geometries, fairways: Geometries) -> list[Mark]:
    """`shapes` are the dangers. They and the fairways reach a mile or more beyond the bounds."""
    around = Bounds.around(np.array(bounds[::2]), np.array(bounds[1::2]), NEXT_MARK_NM)
    buoys, marks, fairway = list(_buoys(chart, plane, around)), [], shapely.union_all(fairways)
    places = shapely.MultiPoint([_point(buoy.place) for buoy in buoys])
    beacons = (shapely.minimum_bounding_radius(shapes) < _BEACON_NM) & shapely.intersects(shapes, places)
    dangers = shapely.union_all(shapes[~beacons])
    shapely.prepare(dangers)
    for buoy in buoys:
        x_nm, y_nm = buoy.place.real, buoy.place.imag
        if not (bounds.west_nm <= x_nm < bounds.east_nm and bounds.south_nm <= y_nm < bounds.north_nm):
            continue
        if shapely.intersects_xy(dangers, x_nm, y_nm):  # she cannot pass behind it anyway
            continue
        if buoy.kind in _SAFE_SIDES_DEG:
            behind = -_direction(plane, buoy.place, _SAFE_SIDES_DEG[buoy.kind])
        else:
            behind = _behind_lateral(buoy, buoys, plane, dangers, fairway)
        if behind:
            beyond = buoy.place + _BESIDE_FAIRWAY_NM * behind
            room_nm = _BESIDE_FAIRWAY_NM + _run_nm(beyond, behind, fairway)
            edges = fairway.boundary if _out_of(fairway, buoy.place) else dangers
            water_nm = _run_nm(buoy.place - _BEACON_NM * behind, -behind, edges)
            marks.append(Mark(*buoy[:3], behind, _run_nm(buoy.place, behind, dangers), room_nm, water_nm))
    return marks


def _buoys(chart: Chart, plane: Plane, bounds: Bounds) -> Iterator[_Buoy]:
    found = chart.features(plane, bounds, lambda feature: feature.kind in (*_LATERAL, *_CARDINAL, _SYSTEM))
    systems = [(feature.attributes, shape) for feature, shape in found if feature.kind == _SYSTEM]
    for feature, shape in found:
        if feature.kind == _SYSTEM or not isinstance(shape, shapely.Point):
            continue
        local = {name: value for given, area in systems if area.covers(shape) for name, value in given.items()}
        attributes = feature.attributes
        if feature.kind in _CARDINAL:
            kind = _QUADRANTS.get(attributes.get("CATCAM"))
        elif "CATLAM" in attributes:
            kind = _HANDS.get(attributes["CATLAM"])
        else:
            kind = _HANDS_BY_COLOUR.get((attributes.get("MARSYS", local.get("MARSYS")), *codes(attributes, "COLOUR")))
        if kind:
            numbered = _NUMBERED.fullmatch(feature.name.strip())
            series, number = (tuple(numbered[1].split()[:2]), int(numbered[2])) if numbered else ((), None)
            yield _Buoy(feature.name, kind, complex(shape.x, shape.y), series, number, local.get("ORIENT"))


def _behind_lateral(
    buoy: _Buoy, buoys: Sequence[_Buoy], plane: Plane, dangers: BaseGeometry, fairway: BaseGeometry
) -> complex:
    """By the best witness that there is; 0 if there is none, or the depths speak against it."""
    if abs(outward := _out_of(fairway, buoy.place)):
        return outward
    upstream = _by_numbers(buoy, buoys)
    if not upstream and buoy.buoyage_deg is not None:
        upstream = _direction(plane, buoy.place, buoy.buoyage_deg)
    behind = upstream * (1j if buoy.kind == "port" else -1j) or _away_from_mate(buoy, buoys)
    if not behind:
        toward_shoal = _toward(dangers, buoy.place)
        return _unit(toward_shoal) if abs(toward_shoal) < _SHOAL_BESIDE_NM else 0j
    before_nm, behind_nm = (_run_nm(buoy.place, way, dangers) for way in (-behind, behind))
    return 0j if before_nm < min(behind_nm / 2, _SHOAL_BESIDE_NM) else behind


def _out_of(fairway: BaseGeometry, place: complex) -> complex:
    """For a mark at the edge of a fairway, the way out of it."""
    if fairway.is_empty or not shapely.dwithin(fairway.boundary, _point(place), _BESIDE_FAIRWAY_NM):
        return 0j
    near = fairway.intersection(_point(place).buffer(1.5 * _BESIDE_FAIRWAY_NM)).centroid
    inward, to_edge = complex(near.x, near.y) - place, _toward(fairway.boundary, place)
    square = _unit(to_edge) or _unit(inward)
    return -square if (square * inward.conjugate()).real > 0 else square


def _by_numbers(buoy: _Buoy, buoys: Sequence[_Buoy]) -> complex:
    """The direction of buoyage. In both regions, marks are numbered from seaward."""
    if buoy.number is None:
        return 0j
    steps = [
        (each.number - buoy.number, each.place - buoy.place)
        for each in buoys
        if (each.kind, each.series) == (buoy.kind, buoy.series) and each.number is not None
    ]
    runs = [(step, run) for step, run in steps if 0 < abs(step) <= _NUMBERS_APART and abs(run) < NEXT_MARK_NM]
    onward, back = (min((run for step, run in runs if step * way > 0), key=abs, default=0j) for way in (1, -1))
    return _unit(_unit(onward) - _unit(back))


def _away_from_mate(buoy: _Buoy, buoys: Sequence[_Buoy]) -> complex:
    """The channel lies between two marks of opposite hands."""
    runs = (buoy.place - each.place for each in buoys if each.kind in _HANDS.values() and each.kind != buoy.kind)
    return _unit(min((run for run in runs if abs(run) < _GATE_NM), key=abs, default=0j))


def _direction(plane: Plane, place: complex, true_deg: float) -> complex:
    grid = math.radians(plane.grid_course(*plane.lat_lon(place.real, place.imag), float(true_deg)))
    return complex(math.sin(grid), math.cos(grid))


def _run_nm(place: complex, way: complex, shape: BaseGeometry) -> float:
    """From a place to a shape in one direction. It is infinite beyond what a mark may guard."""
    met = shapely.LineString([_point(place), _point(place + MARK_GUARDS_NM * way)]).intersection(shape)
    return math.inf if met.is_empty else float(met.distance(_point(place)))


def _toward(shape: BaseGeometry, place: complex) -> complex:
    return 0j if shape.is_empty else complex(*shapely.shortest_line(shape, _point(place)).coords[0]) - place


def _point(place: complex) -> shapely.Point:
    return shapely.Point(place.real, place.imag)


def _unit(run: complex) -> complex:
    return run / abs(run) if abs(run) > 1e-9 else 0j
