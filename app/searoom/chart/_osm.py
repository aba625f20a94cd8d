"""Traffic separation schemes from OpenStreetMap's seamark tags."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart._geo import geometries, mend, polygons_of
from searoom.chart._lane_widths import DEFAULT_LANE_WIDTH_NM, is_lane_line, lane_areas, line_direction_deg
from searoom.chart._osm_files import TYPE_TAG, Element
from searoom.chart._sheet import ASSUMED_WIDTH, Feature, Sheet, tally
from searoom.io import MAX_NAME_CHARS, InputError, parse_number, quoted
from searoom.model import wrap_deg

OSM_CREDIT = "© OpenStreetMap contributors"

_KINDS = {
    "separation_lane": "TSSLPT",
    "separation_zone": "TSEZNE",
    "separation_line": "TSELNE",
    "separation_boundary": "TSSBND",
    "separation_crossing": "TSSCRS",
    "separation_roundabout": "TSSRON",
    "inshore_traffic_zone": "ISTZNE",
    "precautionary_area": "PRCARE",
}
_LINES = ("TSELNE", "TSSBND")
_NOT_IN_FORCE = {"historic", "not_in_use", "disused", "proposed", "planned"}


@dataclass
class _Doubts:
    """The names of the features that could not be taken as they are."""

    foreign: list[str] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)
    withdrawn: list[str] = field(default_factory=list)
    unclosed: list[str] = field(default_factory=list)
    aimless: list[str] = field(default_factory=list)

    def notes(self) -> list[str]:
        kinds = [f"{count} {name}" for name, count in Counter(self.foreign).most_common()]
        return [
            *tally("Left out, as no part of a scheme", kinds, len(self.foreign)),
            *tally("Left out, as not understood", self.broken),
            *tally("Left out, as not in force", self.withdrawn),
            *tally("Areas whose outline is not closed, taken only as lines", self.unclosed),
            *tally("Lanes with no direction, taken as precautionary areas", self.aimless),
        ]


def osm_sheet(path: Path, elements: Iterable[Element], notes: list[str]) -> Sheet:
    """Its lanes are still lines: see `with_lane_areas`."""
    doubts, features = _Doubts(), []
    for element in elements:
        seamark = element.tags.get(TYPE_TAG, "")
        kind = _KINDS.get(seamark.lower().replace(" ", "_"))
        if kind is None:
            doubts.foreign.append(quoted(seamark) if seamark else "with no seamark:type")
        elif element.tags.get("seamark:status", "").lower() in _NOT_IN_FORCE:
            doubts.withdrawn.append(_title(element))
        else:
            try:
                features += [each for shape in element.shapes() for each in _features(kind, shape, element, doubts)]
            except ValueError as error:
                doubts.broken.append(f"{_title(element)}: {error}")
    if not features:
        cause = doubts.broken[0] if doubts.broken else "nothing in force has a seamark:type such as separation_lane"
        raise InputError(path, None, f"no traffic separation scheme was found in it ({cause})")
    return Sheet(path.name, tuple(features), path=path, notes=(*notes, *doubts.notes()), credit=OSM_CREDIT)


def with_lane_areas(sheets: Sequence[Sheet]) -> list[Sheet]:
    """All at once, since GDAL puts a scheme's lines in one file and its zones in another."""
    features = [feature for sheet in sheets if sheet.credit for feature in sheet.features]
    areas = lane_areas(features)
    return [_widened(sheet, areas) if sheet.credit else sheet for sheet in sheets]


def _widened(sheet: Sheet, areas: dict[Feature, list[Feature]]) -> Sheet:
    features = tuple(part for feature in sheet.features for part in areas.get(feature, [feature]))
    lanes = list(filter(is_lane_line, sheet.features))
    assumed = [_where(lane) for lane in lanes if any(ASSUMED_WIDTH in part.attributes for part in areas[lane])]
    notes = tally(f"Lanes with no limit beside them, taken as up to {DEFAULT_LANE_WIDTH_NM:g} nm wide", assumed)
    notes += tally(
        "Lanes left out, as having no area of their own", [_where(lane) for lane in lanes if not areas[lane]]
    )
    return replace(sheet, features=features, notes=(*sheet.notes, *notes))


def _where(lane: Feature) -> str:
    lon, lat = lane.shape.coords[0]
    return quoted(lane.name) if lane.name else f"at {lat:.2f}, {lon:.2f}"


def _name(element: Element) -> str:
    return (element.tags.get("seamark:name") or element.tags.get("name", ""))[:MAX_NAME_CHARS]


def _title(element: Element) -> str:
    return f"{element.place} ({quoted(name)})" if (name := _name(element)) else element.place


def _features(kind: str, shape: BaseGeometry, element: Element, doubts: _Doubts) -> list[Feature]:
    attributes: dict[str, Any] = {"OBJNAM": name} if (name := _name(element)) else {}
    if isinstance(shape, shapely.Point):
        raise ValueError("it is only a point")
    if kind in _LINES:
        lines = shapely.get_rings(shape) if isinstance(shape, shapely.Polygon) else [shape]
        return [Feature(kind, shapely.LineString(line.coords), attributes) for line in lines]
    stated_deg = _stated_deg(element) if kind == "TSSLPT" else None
    if areas := _areas(shape):
        if kind == "TSSLPT" and stated_deg is None:
            doubts.aimless.append(_title(element))
        return [
            Feature(kind, area, attributes | ({} if stated_deg is None else {"ORIENT": stated_deg})) for area in areas
        ]
    if kind != "TSSLPT":
        doubts.unclosed.append(_title(element))
        return [Feature("TSELNE" if kind == "TSEZNE" else "TSSBND", shape, attributes)]
    backward = element.tags.get("oneway") == "-1"
    if stated_deg is not None:
        backward = abs(wrap_deg(stated_deg - line_direction_deg(shape))) > 90
    return [Feature(kind, shape.reverse() if backward else shape, attributes)]


def _stated_deg(element: Element) -> float | None:
    stated = element.tags.get("seamark:separation_lane:orientation")
    return parse_number(stated.rstrip("°"), 360) % 360 if stated else None


def _areas(shape: BaseGeometry) -> list[BaseGeometry]:
    """OpenStreetMap has no polygons: an area is a line that closes."""
    if isinstance(shape, shapely.Polygon):
        return [shape]
    if not shape.is_closed or len(shape.coords) < 4:
        return []
    return list(polygons_of(mend(geometries(shapely.Polygon(shape.coords)))))
