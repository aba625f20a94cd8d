"""The file of the user's own no-go areas and schemes: a GeoJSON overlay like any other."""

import json
from pathlib import Path
from typing import Any

from searoom.chart import OVERLAY_VERSION, VERSION_KEY, Feature, entries_of, overlay_features
from searoom.io import read_json, write_atomically
from searoom.model import WGS84

_DECIMALS = 7


def drawn_entry(kind: str, corners: list[tuple[float, float]]) -> dict[str, Any]:
    """From latitudes and longitudes. A lane's traffic runs along its first side. Raises InputError if it is broken."""
    points = [[round(lon, _DECIMALS), round(lat, _DECIMALS)] for lat, lon in corners]
    properties: dict[str, Any] = {"kind": kind}
    if kind == "lane":
        properties["direction_deg"] = round(flow_deg(*corners[:2]), 1) % 360
    if kind == "separation_line":
        geometry: dict[str, Any] = {"type": "LineString", "coordinates": points}
    else:
        geometry = {"type": "Polygon", "coordinates": [[*points, points[0]]]}
    entry = {"type": "Feature", "properties": properties, "geometry": geometry}
    list(overlay_features(entry, Path()))
    return entry


def flow_deg(start: tuple[float, float], end: tuple[float, float]) -> float:
    """The true direction halfway along a side."""
    onward_deg, _, length_m = WGS84.inv(start[1], start[0], end[1], end[0])
    return float(WGS84.fwd(start[1], start[0], onward_deg, length_m / 2)[2] + 180) % 360


def start_drawings(path: Path, entries: list[Any]) -> None:
    _write(path, {"type": "FeatureCollection", VERSION_KEY: OVERLAY_VERSION, "features": entries})


def add_drawing(path: Path, entry: dict[str, Any]) -> None:
    document = _read(path)
    entries_of(document).append(entry)
    _write(path, document | {VERSION_KEY: OVERLAY_VERSION})


def remove_drawing(path: Path, feature: Feature) -> Any:
    """Returns what it removed, if that was still there. The file may have been edited since it was drawn."""
    document = _read(path)
    entries = entries_of(document)
    for index in reversed(range(len(entries))):
        if any(
            (each.kind, each.shape) == (feature.kind, feature.shape) for each in overlay_features(entries[index], path)
        ):
            removed = entries.pop(index)
            _write(path, document)
            return removed
    return None


def copy_drawings(path: Path, to: Path) -> None:
    _write(to, _read(path))


def _read(path: Path) -> Any:
    """A file that cannot be understood is never written over."""
    document = read_json(path)
    list(overlay_features(document, path))
    if entries_of(document) == [document]:  # a bare feature
        return {"type": "FeatureCollection", "features": [document]}
    return document


def _write(path: Path, document: Any) -> None:
    write_atomically(path, json.dumps(document, ensure_ascii=False, indent=1) + "\n")
