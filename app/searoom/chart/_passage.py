"""What a track meets on the chart that is no danger, but that the officer ought to be told of."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart._catalogue import meaning_of
from searoom.chart._dangers import OVERHEAD, caution_of, clearance_m
from searoom.chart._geo import Geometries, geometries, simple_parts
from searoom.chart._sheet import ASSUMED_WIDTH, Feature
from searoom.model import Plane, wrap_deg

OPPOSED_DEG = 120.0  # ours: farther than this from a route's direction, she meets its traffic rather than crosses it
OPPOSED_NM = 0.1  # ours: for less, she only clips a corner
BESIDE_NM = 0.05  # ours: a track so near a point passes through it

ONE_WAY, _TWO_WAY = (1, 2, 3), 4  # TRAFIC

NoticeKind = Literal["overhead", "charted_area", "against_route", "lane_width"]


class Notice(NamedTuple):
    along_nm: float
    kind: NoticeKind
    name: str
    value: float | None = None  # a clearance in metres, a route's true direction, or a lane's width in miles


def one_way_deg(feature: Feature) -> float | None:
    """The true direction of a lane or a route whose traffic goes one way."""
    traffic = feature.attributes.get("TRAFIC")
    if feature.kind in ("TSSLPT", "RCTLPT", "DWRTPT"):
        one_way = traffic != _TWO_WAY
    else:
        one_way = traffic in ONE_WAY and meaning_of(feature.kind).when == "one_way"
    return feature.attributes.get("ORIENT") if one_way else None


def may_be_noticed(feature: Feature) -> bool:
    return (
        feature.kind in OVERHEAD
        or ASSUMED_WIDTH in feature.attributes
        or meaning_of(feature.kind).when == "one_way"
        or caution_of(feature) is not None
    )


def notices_of(feature: Feature, shapes: Geometries, plane: Plane, line: shapely.LineString) -> Iterator[Notice]:
    """`shapes` is what shows of the feature on the plane."""
    parts = simple_parts(shapes)
    points = shapely.get_dimensions(parts) == 0
    parts[points] = shapely.buffer(parts[points], BESIDE_NM)
    inside = simple_parts(shapely.intersection(parts, line))
    if not len(inside):
        return
    along_nm = float(np.min(shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(inside)))))
    meaning = meaning_of(feature.kind)
    if feature.kind in OVERHEAD:
        yield Notice(along_nm, "overhead", meaning.name, clearance_m(feature))
    elif ASSUMED_WIDTH in feature.attributes:
        yield Notice(along_nm, "lane_width", "a traffic lane", feature.attributes[ASSUMED_WIDTH])
    elif name := caution_of(feature):
        yield Notice(along_nm, "charted_area", name)
    elif (true_deg := one_way_deg(feature)) is not None:
        place = inside[0].centroid
        grid_deg = float(plane.grid_course(*plane.lat_lon(place.x, place.y), float(true_deg)))
        if _opposed_nm(line, shapely.union_all(parts), grid_deg) > min(OPPOSED_NM, line.length / 2):
            yield Notice(along_nm, "against_route", meaning.name, true_deg)


def _opposed_nm(line: shapely.LineString, area: BaseGeometry, grid_deg: float) -> float:
    corners = shapely.get_coordinates(line)
    courses_deg = np.degrees(np.arctan2(*np.diff(corners, axis=0).T))
    opposed = [k for k, course_deg in enumerate(courses_deg) if abs(wrap_deg(course_deg - grid_deg)) > OPPOSED_DEG]
    legs = geometries(*(shapely.LineString(corners[k : k + 2]) for k in opposed))
    return float(shapely.length(shapely.intersection(legs, area)).sum())
