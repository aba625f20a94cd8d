"""A route as a spreadsheet's table of waypoints."""

import csv
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from searoom.files._fields import clean_name
from searoom.files._route import Route, RoutePoint, check_count, leg_speed
from searoom.io import (
    MAX_ROUTE_BYTES,
    MAX_WAYPOINTS,
    InputError,
    TitleRow,
    decode,
    find_header,
    read_bytes,
    within_range,
)
from searoom.model import Waypoint, parse_latitude, parse_longitude, parse_position

Value = TypeVar("Value")

_EXPONENT = re.compile(r"-?\d[.,]\d+e[+-]\d\d?", re.IGNORECASE)  # in a position, E would be east
_TITLES = {
    "latitude": ("latitude", "lat", "latdeg"),
    "longitude": ("longitude", "lon", "long", "lng", "londeg"),
    "position": ("position", "latlon", "latlong"),
    "name": ("name", "waypointname", "wpname", "wptname", "waypoint", "wpt", "wp"),
    "speed": ("plannedspeed", "legspeed", "speed", "speedkn", "sog", "knots"),
}


def route_header(text: str) -> TitleRow | None:
    return find_header(
        text, _TITLES, lambda columns: {"latitude", "longitude"} <= columns.keys() or "position" in columns
    )


def route_from_table(path: Path, notes: list[str]) -> Route:
    """Legs are rhumb lines. A row's speed is that on the leg to it."""
    text = decode(read_bytes(path, MAX_ROUTE_BYTES), path, notes)
    header, points = route_header(text), list[RoutePoint]()
    if header is None:
        raise InputError(path, None, "has no row of titles, such as Latitude and Longitude, near its top")
    notes += header.doubts
    for number, cells in _rows(path, text, header):
        if any(cells[len(header.titles) :]):
            cause = "has more cells than there are titles. A number with a decimal comma must be in quotes"
            raise InputError(path, f"line {number}", cause)
        row = _Row(path, number, {name: cells[k] for name, k in header.columns.items() if k < len(cells) and cells[k]})
        if row.has_a_place:
            points.append(RoutePoint(row.waypoint("latitude" in header.columns and "longitude" in header.columns)))
        elif any(cells):
            notes.append(f"Line {number} has no position, and is skipped.")
        if len(points) + len(notes) > MAX_WAYPOINTS:
            raise InputError(path, None, f"the route has more rows than the limit of {MAX_WAYPOINTS}")
    check_count(len(points), path)
    return Route(path.name.partition(".")[0] or path.name, tuple(points))


def _rows(path: Path, text: str, header: TitleRow) -> Iterator[tuple[int, list[str]]]:
    """With the number of each row's last line: a cell in quotes may have several."""
    lines = [f"{line}\n" for line in text.split("\n")[header.line :]]
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield header.line + reader.line_num, [_plain(cell.strip()) for cell in cells]
    except csv.Error as error:
        raise InputError(path, f"line {header.line + reader.line_num}", f"is not a row of a table: {error}") from None


def _plain(cell: str) -> str:
    return f"{float(cell.replace(',', '.')):.9f}" if _EXPONENT.fullmatch(cell) else cell


class _Row:
    def __init__(self, path: Path, line: int, cells: dict[str, str]) -> None:
        self._path, self._line, self._cells = path, line, cells
        self.has_a_place = bool(cells.keys() & {"latitude", "longitude", "position"})

    def waypoint(self, apart: bool) -> Waypoint:
        if apart:
            lat, lon = self._read("latitude", parse_latitude), self._read("longitude", parse_longitude)
        else:
            lat, lon = self._read("position", parse_position)
        self._read("latitude", lambda _: within_range("lat", lat))
        speed_kn = self._read("speed", lambda text: leg_speed(text.lower().removesuffix("kn") or 0))
        return Waypoint(lat, lon, speed_kn, self._read("name", clean_name) or None, "rhumb_line")

    def _read(self, column: str, parse: Callable[[str], Value]) -> Value:
        try:
            return parse(self._cells.get(column, ""))
        except ValueError as error:
            raise InputError(self._path, f"line {self._line}, {column}", str(error)) from None
