"""Going through an AIS table, which may be far larger than memory, for the rows that matter to one ship."""

import math
from array import array
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path

import numpy as np

from searoom.io import MAX_TABLE_ROWS, RANGES, InputError, ReadProgress, TitleRow, as_written, lines_of, unwatched
from searoom.model import Floats
from searoom.sensors._nmea import MAX_SPEED_KN
from searoom.sensors._reports import NO_STATUS
from searoom.sensors._table_columns import (
    date_order,
    number_in,
    ship_type,
    station_class,
    status_code,
    unix_time,
    within,
)

ROW = ("t_s", "mmsi", "lat", "lon", "speed_kn", "course_deg", "heading_deg", "status")  # NaN: not known, or class B

_NEAR_NM = 24.0
_CELLS_PER_DEG = 5
_SAMPLE_ROWS = 5000
_SLOT_S, _SLOTS_BEFORE = 1800, 2  # ships are kept from a while before own ship is near them
_MOTION = ("speed", "course", "heading", "status", "kind of station", "message")
_STATIC = ("name", "type of ship", "length", "draught", "bow", "stern", "port", "starboard")

Static = tuple[str, int, tuple[int, ...], float]


class Neighbourhood:
    """Squares of the sea, each with the half hours in which own ship is near it."""

    def __init__(self, own_rows: Floats) -> None:
        self.slots: dict[tuple[int, int], set[int]] = {}
        visits = np.unique(np.floor(own_rows[:, [0, 2, 3]] * (1 / _SLOT_S, _CELLS_PER_DEG, _CELLS_PER_DEG)), axis=0)
        round_the_world = 360 * _CELLS_PER_DEG
        for slot, north, east in visits.astype(int).tolist():
            rows = math.ceil(_NEAR_NM / 60 * _CELLS_PER_DEG)
            columns = math.ceil(rows / math.cos(math.radians(min((abs(north) + rows + 1) / _CELLS_PER_DEG, 88))))
            for up, along in product(range(north - rows, north + rows + 1), range(east - columns, east + columns + 1)):
                square = up, (along + round_the_world // 2) % round_the_world - round_the_world // 2
                self.slots.setdefault(square, set()).update(range(slot - _SLOTS_BEFORE, slot + 2))


class TableRows:
    """The counts are those of the last reading."""

    def __init__(self, path: Path, header: TitleRow) -> None:
        self._path, self._header = path, header
        self.count = self.damaged = 0
        self.first_damage = ""
        self.cut_short = False
        self.statics: dict[int, Static] = {}
        sample = (header.cells(line) for line in islice(self._lines(unwatched), _SAMPLE_ROWS))
        self.month_first = date_order([self._time_in(cells) for cells in sample if len(cells) >= self._least_cells])

    def of_ship(self, mmsi: int, progress: ReadProgress) -> Floats:
        digits = str(mmsi)
        rows = self._read((line for line in self._lines(progress) if digits in line), None)
        hers: Floats = rows[rows[:, 1] == mmsi]
        return hers

    def near(self, neighbourhood: Neighbourhood | None, progress: ReadProgress) -> Floats:
        return self._read(self._lines(progress), neighbourhood)

    @property
    def _least_cells(self) -> int:
        columns = self._header.columns
        return 1 + max(columns.get(name, 0) for name in ("MMSI", "time", "date", "latitude", "longitude"))

    def _lines(self, progress: ReadProgress) -> Iterator[str]:
        return islice((line for lines in lines_of(self._path, progress) for line in lines), self._header.line, None)

    def _time_in(self, cells: list[str]) -> str:
        columns = self._header.columns
        time = cells[columns["time"]]
        return f"{cells[columns['date']].strip()} {time.strip()}" if "date" in columns and len(time) < 13 else time

    def _read(self, lines: Iterator[str], neighbourhood: Neighbourhood | None) -> Floats:
        header, rows, floor = self._header, array("d"), math.floor
        columns, delimiter, least = header.columns, header.delimiter, self._least_cells
        at_lat, at_lon, slots_of = columns["latitude"], columns["longitude"], neighbourhood and neighbourhood.slots.get
        self.count, self.damaged, self.first_damage = 0, 0, ""
        seen: dict[int, list[str]] = {}
        for number, line in enumerate(lines, header.line + 1):
            cells = header.cells(line) if '"' in line else line.split(delimiter, least)
            try:
                lat, lon = number_in(cells[at_lat]), number_in(cells[at_lon])
                self.count += 1
                slots = slots_of((floor(lat * _CELLS_PER_DEG), floor(lon * _CELLS_PER_DEG))) if slots_of else None
                if slots_of and not slots:
                    continue
                t_s = unix_time(self._time_in(cells), bool(self.month_first))
                if slots and t_s // _SLOT_S not in slots:
                    continue
                self._keep(rows, seen, t_s, lat, lon, header.cells(line))
            except (ValueError, IndexError, OverflowError):
                if line.strip(f"{delimiter} \0\x1a") and header.cells(line) != header.titles:
                    self.damaged, self.first_damage = self.damaged + 1, self.first_damage or f"line {number}"
                continue
            if len(rows) > MAX_TABLE_ROWS * len(ROW):
                if neighbourhood:
                    raise InputError(self._path, None, f"has over the limit of {MAX_TABLE_ROWS:,} rows near own ship")
                self.cut_short = True
                break
        return np.frombuffer(rows).reshape(-1, len(ROW))

    def _keep(
        self, rows: "array[float]", seen: dict[int, list[str]], t_s: float, lat: float, lon: float, cells: list[str]
    ) -> None:
        columns = self._header.columns
        cells += [""] * (max(len(self._header.titles) - len(cells), 0) + 1)  # the last is for a column that it lacks
        speed, course, heading, status, kind, message = (cells[columns.get(name, -1)] for name in _MOTION)
        mmsi, station = int(number_in(cells[columns["MMSI"]])), station_class(kind, message)
        if not 0 <= mmsi <= RANGES["mmsi"][1] or not (abs(lat) <= 91 and abs(lon) <= 181):
            raise ValueError("impossible value")
        if station is None or abs(lat) > 90 or abs(lon) > 180:
            return
        motion = within(speed, 0, MAX_SPEED_KN), within(course, -360, 359.99), within(heading, 0, 359.99)
        code = None if station == "B" and status_code(status) in (0, NO_STATUS) else status_code(status)
        rows.extend([t_s, mmsi, lat, lon, *(math.nan if each is None else each for each in (*motion, code))])
        if seen.get(mmsi) != (static := [cells[columns.get(name, -1)] for name in _STATIC]):
            seen[mmsi] = static
            self.statics[mmsi] = _static(static, self.statics.get(mmsi))


def _static(cells: list[str], known: Static | None) -> Static:
    """What a row adds to what is known of a ship."""
    name, kind, length, draught, *sides = cells
    sides_m = tuple(round(within(each, 0, 511) or 0) for each in sides)
    if not sum(sides_m[:2]):
        length_m = round(within(length, 0, 1022) or 0)
        sides_m = length_m // 2, length_m - length_m // 2, 0, 0
    name = "" if name.strip().lower() in ("unknown", "nan", "null") else as_written(name).strip()
    old = known or ("", 0, (0, 0, 0, 0), 0.0)
    return (
        name or old[0],
        ship_type(kind) or old[1],
        sides_m if any(sides_m) else old[2],
        within(draught, 0, 25.5) or old[3],
    )
