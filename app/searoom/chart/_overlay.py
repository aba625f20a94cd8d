"""Chart overlays in GeoJSON: land, depths, no-go areas, fairways and schemes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart._sheet import NO_GO, Feature, Sheet
from searoom.io import InputError, name_key, nearest_name, parse_choice, parse_number, quoted
from searoom.model import Floats

VERSION_KEY, OVERLAY_VERSION = "searoom_version", 1
OVERLAY_KINDS = {
    "land": "LNDARE",
    "depth_area": "DEPARE",
    "no_go": NO_GO,
    "lane": "TSSLPT",
    "separation_zone": "TSEZNE",
    "separation_line": "TSELNE",
    "inshore_zone": "ISTZNE",
    "precautionary_area": "PRCARE",
    "fairway": "FAIRWY",
}
MAX_FEATURES = 100_000

_SHAPES = ("Point", "LineString", "Polygon")
_GEOMETRIES = (*_SHAPES, *(f"Multi{name}" for name in _SHAPES), "GeometryCollection")
_WGS84_NAMES = ("CRS84", "4326")


def overlay_sheet(document: Any, path: Path, notes: list[str]) -> Sheet:
    features = tuple(overlay_features(document, path))
    return Sheet(path.name, features, path=path, notes=tuple(notes), drawn=VERSION_KEY in document)


def overlay_features(document: Any, path: Path) -> Iterator[Feature]:
    try:
        entries = entries_of(document)
    except ValueError as error:
        raise InputError(path, None, str(error)) from None
    for number, entry in enumerate(entries, 1):
        place = f"feature {number}"
        try:
            properties = _member(entry, "properties")
            name = optional_member(properties, "name")
            place += f" ({quoted(name)})" if name else ""
            kind = parse_choice(_member(properties, "kind"), OVERLAY_KINDS)
            place += f", {kind}"
            attributes = _attributes(kind, properties) | ({"OBJNAM": str(name)} if name else {})
            for shape in geojson_shapes(_member(entry, "geometry")):
                _check_dimension(kind, shape)
                yield Feature(OVERLAY_KINDS[kind], shape, attributes)
        except ValueError as error:
            raise InputError(path, place, str(error)) from None


def entries_of(document: Any) -> list[Any]:
    kind = name_key(str(optional_member(document, "type")))
    if kind not in ("feature", "featurecollection"):
        raise ValueError('this is not a chart: a GeoJSON overlay has "type": "FeatureCollection"')
    version = optional_member(document, VERSION_KEY)
    if version is not None and parse_number(version) > OVERLAY_VERSION:
        raise ValueError(f"the overlay is of version {version}, which needs a newer Searoom")
    system = optional_member(document, "crs")
    if system and not any(name in str(system).upper() for name in _WGS84_NAMES):
        raise ValueError("its positions are not on WGS 84: save it as EPSG:4326")
    entries = [document] if kind == "feature" else _list(_member(document, "features"), "features")
    if len(entries) > MAX_FEATURES:
        raise ValueError(f"it has more than the limit of {MAX_FEATURES:,} features")
    return entries


def optional_member(members: Any, name: str) -> Any:
    if not isinstance(members, dict):
        return None
    values = [value for key, value in members.items() if key == name or name_key(key) == name_key(name)]
    if len(values) > 1:
        raise ValueError(f'"{name}" is given twice')
    return values[0] if values else None


def _member(members: Any, name: str) -> Any:
    """Other members are let be, since a GIS adds its own."""
    value = optional_member(members, name)
    if value is None or value == "":
        keys = members if isinstance(members, dict) else ()
        misspelt = [key for key in keys if name_key(key) != name_key(name) and nearest_name(key, [name])]
        raise ValueError(f'it has no "{name}"' + (f'; is "{misspelt[0]}" meant to be that?' if misspelt else ""))
    return value


def _list(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError(f"its {what} must be a list, not {quoted(value)}")
    return value


def _attributes(kind: str, properties: Any) -> dict[str, Any]:
    if kind == "lane":
        return {"ORIENT": _number(properties, "direction_deg", 0, 360) % 360}
    if kind == "depth_area":
        return {"DRVAL1": _number(properties, "depth_m", -100, 11_000)}
    return {}


def _number(properties: Any, name: str, low: float, high: float) -> float:
    value = _member(properties, name)
    try:
        number = parse_number(value, high)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if not low <= number <= high:
        raise ValueError(f"{name} is {number:g}, but must be from {low:g} to {high:g}")
    return number


def _check_dimension(kind: str, shape: BaseGeometry) -> None:
    needed = "LineString" if kind == "separation_line" else "Polygon"
    if kind not in ("land", "no_go") and shape.geom_type != needed:
        raise ValueError(f"it must be a {needed}, not a {shape.geom_type}")


def geojson_shapes(geometry: Any) -> list[BaseGeometry]:
    kind = parse_choice(_member(geometry, "type"), _GEOMETRIES)
    if kind == "GeometryCollection":
        shapes = [
            shape for inner in _list(_member(geometry, "geometries"), "geometries") for shape in geojson_shapes(inner)
        ]
    else:
        coordinates = _list(_member(geometry, "coordinates"), "coordinates")
        parts = coordinates if kind.startswith("Multi") else [coordinates]
        shapes = [_shape(kind.removeprefix("Multi"), part) for part in parts]
    if not shapes:
        raise ValueError("its geometry is empty")
    return shapes


def _shape(kind: str, coordinates: Any) -> BaseGeometry:
    if kind == "Point":
        return shapely.Point(_points([coordinates])[0])
    if kind == "LineString":
        points = _points(coordinates)
        if len(np.unique(points, axis=0)) < 2:
            raise ValueError("a line needs two points or more")
        return shapely.LineString(points)
    rings = [_points(ring) for ring in _list(coordinates, "rings")]
    if not rings or any(len(np.unique(ring, axis=0)) < 3 for ring in rings):
        raise ValueError("the polygon is broken: an outline needs three corners or more")
    for hole in rings[1:]:
        hole[:, 0] += 360 * round((rings[0][:, 0].mean() - hole[0, 0]) / 360)
    polygon = shapely.Polygon(rings[0], rings[1:])
    if not polygon.is_valid:
        fault, _, where = shapely.is_valid_reason(polygon).rstrip("]").partition("[")
        lon, lat = map(float, where.split()[:2])
        fault = "its outline crosses itself" if "intersection" in fault else fault.lower()
        raise ValueError(f"the polygon is broken: {fault} at latitude {lat:.5f}, longitude {lon:.5f}")
    return polygon


def _points(positions: Any) -> Floats:
    """Longitudes run on past 180°, so that an edge goes the short way round."""
    for position in _list(positions, "coordinates"):
        if not isinstance(position, list) or not 2 <= len(position) <= 4:
            raise ValueError(f"{quoted(position)} is not a position: [longitude, latitude]")
    points = np.array([(parse_number(position[0]), parse_number(position[1])) for position in positions]).reshape(-1, 2)
    for lon, lat in points[(np.abs(points) > (360, 90)).any(axis=1)][:1]:
        raise ValueError(f"[{lon:g}, {lat:g}] is not on the globe: a position is [longitude, latitude] in degrees")
    steps = np.diff(points[:, 0])
    turns = np.where((np.abs(steps) > 180) & (np.abs(steps) != 360), -np.round(steps / 360), 0)
    points[1:, 0] += 360 * np.cumsum(turns)
    return points
