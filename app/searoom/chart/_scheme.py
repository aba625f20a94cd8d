"""The parts of a traffic separation scheme, on a plane."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import shapely

from searoom.chart._geo import Geometries, simple_parts
from searoom.chart._sheet import Feature
from searoom.model import Plane

SchemeKind = Literal["lane", "separation_zone", "separation_line", "inshore_zone", "precautionary_area"]

SCHEME_KINDS: dict[str, SchemeKind] = {
    "TSSLPT": "lane",
    "TSEZNE": "separation_zone",
    "TSELNE": "separation_line",
    "ISTZNE": "inshore_zone",
    "PRCARE": "precautionary_area",
    "TSSCRS": "precautionary_area",  # a crossing
    "TSSRON": "precautionary_area",  # a roundabout
}


@dataclass(frozen=True)
class SchemePart:
    kind: SchemeKind
    shape: shapely.Polygon | shapely.LineString
    direction_deg: float | None = None  # of a lane, from the plane's grid north
    name: str = ""


def scheme_parts(feature: Feature, shapes: Geometries, plane: Plane) -> Iterator[SchemePart]:
    """`shapes` is what shows of the feature on the plane."""
    kind, true_deg = SCHEME_KINDS[feature.kind], feature.attributes.get("ORIENT")
    if kind == "lane" and true_deg is None:
        kind = "precautionary_area"  # S-57 gives no direction to the part of a lane where lanes meet
    for shape in simple_parts(shapes):
        if isinstance(shape, shapely.LineString if kind == "separation_line" else shapely.Polygon):
            direction_deg = None
            if kind == "lane" and true_deg is not None:
                lat, lon = plane.lat_lon(shape.centroid.x, shape.centroid.y)
                direction_deg = float(plane.grid_course(lat, lon, float(true_deg)))
            yield SchemePart(kind, shape, direction_deg, feature.name)
