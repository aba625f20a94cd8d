"""An authority's table of AIS positions, as the lines of a shore log."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from searoom.io import MAX_TABLE_BYTES, MAX_TABLE_ROWS, InputError, ReadProgress, TitleRow, check_size
from searoom.model import METRES_PER_NM, STOPPED_BELOW_KN, WGS84, Floats
from searoom.sensors._ais_packing import position_line, static_line
from searoom.sensors._nmea import MAX_SPEED_KN
from searoom.sensors._table_columns import NEEDED
from searoom.sensors._table_rows import ROW, Neighbourhood, Static, TableRows

_T, _MMSI, _LAT, _LON, _SPEED, _COURSE, _HEADING, _STATUS = range(len(ROW))
_TWELVE_BITS_DEG = 409.6  # a course that was read as a signed number of 12 bits is so much too low
_STATIC_EVERY_S = 1800.0
_LONGEST_BASELINE_S = 600.0
_ROWS_AT_A_TIME = 100_000


def read_table(
    path: Path, header: TitleRow, own_mmsi: int | None, progress: ReadProgress
) -> tuple[list[bytes], Floats, list[str]]:
    """The lines, their times, and notes. With own ship named, only the ships near her are kept."""
    if missing := [name for name in NEEDED if name not in header.columns]:
        raise InputError(path, f"line {header.line}", f"the AIS table has no column for the {missing[0]}")
    check_size(path, MAX_TABLE_BYTES)
    table, neighbourhood, begun = TableRows(path, header), None, 0.0
    if own_mmsi is not None:
        if len(hers := table.of_ship(own_mmsi, lambda share: progress(0.2 * share))):
            neighbourhood, begun = Neighbourhood(hers), 0.2
        else:
            spoilt = f": her {table.damaged:,} rows have a bad MMSI, time or position" if table.damaged else ""
            raise InputError(path, None, f"has no position of MMSI {own_mmsi} that can be read{spoilt}")
    rows = table.near(neighbourhood, lambda share: progress(begun + (0.85 - begun) * share))
    if not len(rows):
        raise InputError(path, table.first_damage or None, "the table has no row with an MMSI, a time and a position")
    notes = [*header.doubts, *_remarks(table, rows)]
    rows = _with_motion(rows[np.lexsort((rows[:, _T], rows[:, _MMSI]))], header, notes)
    rows = rows[np.argsort(rows[:, _T], kind="stable")]
    lines, times_s = list[bytes](), np.zeros(2 * len(rows))
    for t_s, line in _lines(rows, table.statics, lambda share: progress(0.85 + 0.15 * share)):
        times_s[len(lines)] = t_s
        lines.append(line)
    return lines, times_s[: len(lines)].copy(), notes


def _remarks(table: TableRows, rows: Floats) -> Iterator[str]:
    ships = len(np.unique(rows[:, _MMSI]))
    if table.cut_short:
        yield f"Only the first {MAX_TABLE_ROWS:,} rows are read until own ship is named."
    elif len(rows) < table.count:
        yield f"Of the table's {table.count:,} rows, {len(rows):,} of {ships:,} ships are near enough to be kept."
    else:
        yield f"The table has {table.count:,} rows of {ships:,} ships."
    if table.damaged:
        yield f"Damaged rows skipped: {table.damaged:,}. The first is {table.first_damage}."
    if table.month_first is None:
        yield "The dates could have the day or the month first. The day is taken to be first."


def _with_motion(rows: Floats, header: TitleRow, notes: list[str]) -> Floats:
    """`rows` are by ship and then by time. What a row lacks is taken from her past, and never from her future."""
    course_deg = rows[:, _COURSE]
    if (negative := course_deg < 0).any():
        signed = course_deg[negative].max() > 360.05 - _TWELVE_BITS_DEG
        course_deg[negative] += 360.0 if signed else _TWELVE_BITS_DEG
        course_deg[course_deg > 359.95] = np.nan
        notes.append(f"Negative courses are taken to be {360 if signed else _TWELVE_BITS_DEG:g}° too low.")
    same_ship = np.diff(rows[:, _MMSI], prepend=-1) == 0
    if "speed" not in header.columns:
        _from_positions(rows, same_ship)
        notes.append("The table has no speeds: each ship's motion is taken from her last two positions.")
        return rows
    if "course" not in header.columns:
        course_deg[:] = rows[:, _HEADING]
        notes.append("The table has no courses: each ship's heading is taken for her course.")
    repeats = same_ship & (np.diff(rows[:, [_LAT, _LON]], axis=0, prepend=np.nan) == 0).all(axis=1)
    padding = np.isnan(rows[:, [_SPEED, _COURSE]]).all(axis=1) & (repeats | np.roll(repeats, -1))
    if padding.all() or not padding.any():
        return rows
    notes.append(f"Rows that have no speed and only repeat a position are skipped: {padding.sum():,}.")
    reports: Floats = rows[~padding]
    return reports


def _from_positions(rows: Floats, same_ship: Floats) -> None:
    before = np.roll(rows, 1, axis=0)
    course_deg, _, run_m = WGS84.inv(before[:, _LON], before[:, _LAT], rows[:, _LON], rows[:, _LAT])
    span_s = rows[:, _T] - before[:, _T]
    span_s[np.logical_not(same_ship) | (span_s < 1) | (span_s > _LONGEST_BASELINE_S)] = np.nan
    speed_kn = run_m / METRES_PER_NM * 3600 / span_s
    rows[:, _SPEED] = np.where(speed_kn <= MAX_SPEED_KN, speed_kn, np.nan)
    made_deg = np.where(rows[:, _SPEED] >= STOPPED_BELOW_KN, course_deg % 360, np.nan)
    rows[:, _COURSE] = np.where(np.isnan(rows[:, _COURSE]), made_deg, rows[:, _COURSE])


def _lines(rows: Floats, statics: dict[int, Static], progress: ReadProgress) -> Iterator[tuple[float, bytes]]:
    named = {mmsi: static_line(mmsi, *static) for mmsi, static in statics.items()}
    named_s: dict[int, float] = {}
    for first in range(0, len(rows), _ROWS_AT_A_TIME):
        progress(first / len(rows))
        part = rows[first : first + _ROWS_AT_A_TIME]
        figures = np.round(part[:, [_MMSI, _SPEED, _COURSE, _HEADING, _STATUS]] * (1, 10, 10, 1, 1))
        figures[:, 2:4] %= (3600, 360)
        whole = np.where(np.isnan(figures), (0, 1023, 3600, 511, -1), figures).astype(int).tolist()
        for (t_s, lat, lon), (mmsi, speed, course, heading, status) in zip(
            part[:, [_T, _LAT, _LON]].tolist(), whole, strict=True
        ):
            if t_s - named_s.get(mmsi, 0.0) > _STATIC_EVERY_S:
                named_s[mmsi] = t_s
                yield t_s, named[mmsi]
            yield t_s, position_line(mmsi, lat, lon, speed, course, heading, None if status < 0 else status)
