"""Finds S-57 cells and their updates: beside a file, in a folder or an exchange set, or in a ZIP."""

import math
import os
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from searoom.chart._geo import GeoBox
from searoom.chart._iso8211 import UNIT_END, DamagedError, is_iso8211, records
from searoom.io import MAX_CHART_FILES, MAX_FILE_BYTES, InputError, member_head, member_names, read_head

CATALOGUE = "CATALOG.031"

_CELL_FILE = re.compile(r"[^.].*\.\d{3}")
_S63_FILES = {"SERIAL.ENC", "PERMIT.TXT"}


@dataclass(frozen=True)
class ChartFile:
    """A file, or a member of a ZIP, as it was when it was found."""

    path: Path
    member: str = ""
    stamp: tuple[int, int] = (0, 0)

    def __str__(self) -> str:
        return f"{self.path}, {self.member}" if self.member else str(self.path)

    @property
    def name(self) -> str:
        return (PurePosixPath(self.member.replace("\\", "/")) if self.member else self.path).name.upper()

    def read(self, most_bytes: int) -> bytes:
        return member_head(self.path, self.member, most_bytes) if self.member else read_head(self.path, most_bytes)


class Listing(NamedTuple):
    """A catalogue's line for one file."""

    name: str
    box: GeoBox | None
    checksum: int | None


@dataclass(frozen=True)
class CellFiles:
    name: str
    files: tuple[ChartFile, ...]  # base cells and updates, perhaps of several editions
    listed: tuple[Listing, ...] = ()
    in_s63_set: bool = False


def is_cell_file(name: str) -> bool:
    return bool(_CELL_FILE.fullmatch(name)) and name.upper() != CATALOGUE


def sources_at(path: Path) -> tuple[ChartFile, ...]:
    """The files that a chart path stands for. It opens none of them, so it is quick."""
    try:
        if path.is_dir():
            return _walk(path)
        itself = _source(path)
        if path.name.upper() == CATALOGUE:
            return _walk(path.parent)
        if not is_cell_file(path.name):
            return (itself,)
        # Some exchange sets give each update a folder of its own: CELL/edition/update/CELL.00n.
        folders = [path.parent]
        if path.parent.name.isdigit():
            folders = [folder for folder in path.parent.parent.iterdir() if folder.name.isdigit() and folder.is_dir()]
        stem = path.stem.upper()
        beside = (
            Path(entry.path)
            for folder in folders
            for entry in _entries(folder)
            if entry.name[:-4].upper() == stem and is_cell_file(entry.name)
        )
        return tuple(map(_source, sorted(beside)))
    except OSError as error:
        cause = "there is no such file" if isinstance(error, FileNotFoundError) else error.strerror
        raise InputError(path, None, f"the chart cannot be opened ({cause})") from error


def members_of(archive: ChartFile) -> tuple[ChartFile, ...]:
    members = (ChartFile(archive.path, name, archive.stamp) for name in member_names(archive.path))
    return tuple(member for member in members if _belongs(member.name))


def group_cells(sources: Iterable[ChartFile]) -> list[CellFiles]:
    """One entry a cell, however many copies of it there are. A cell that is listed but absent has no files."""
    files: dict[str, list[ChartFile]] = defaultdict(list)
    listed: dict[str, list[Listing]] = defaultdict(list)
    encrypted = False
    for source in dict.fromkeys(sources):
        if source.name == CATALOGUE:
            for listing in _read_catalogue(source):
                listed[listing.name[:-4]].append(listing)
        elif source.name in _S63_FILES:
            encrypted = True
        else:
            files[source.name[:-4]].append(source)
    return [CellFiles(name, tuple(files[name]), tuple(listed[name]), encrypted) for name in sorted({*files, *listed})]


def _read_catalogue(source: ChartFile) -> list[Listing]:
    data = source.read(MAX_FILE_BYTES)
    try:
        if not is_iso8211(data):
            raise DamagedError("it is not an S-57 catalogue")
        lines = [fields[b"CATD"][12:].split(UNIT_END) for fields in records(data) if b"CATD" in fields]
    except DamagedError as error:
        raise InputError(str(source), None, str(error)) from error
    listings = (_listing([part.decode("latin-1") for part in line]) for line in lines if len(line) > 7)
    return [listing for listing in listings if is_cell_file(listing.name)]


def _listing(line: list[str]) -> Listing:
    file, _, _, kind_and_south, west, north, east, checksum = line[:8]
    try:
        box: GeoBox | None = _box(float(west), float(kind_and_south[3:]), float(east), float(north))
    except ValueError:
        box = None
    name = re.split(r"[\\/]", file)[-1].upper()
    return Listing(name, box, int(checksum, 16) if re.fullmatch("[0-9A-Fa-f]{8}", checksum) else None)


def _box(west: float, south: float, east: float, north: float) -> GeoBox | None:
    if not math.isfinite(west + east) or not -90 <= south < north <= 90:
        return None
    return GeoBox(west, south, east + 360 * (east < west), north)


def _walk(top: Path) -> tuple[ChartFile, ...]:
    found, folders, seen, count = [], [top], {top.resolve()}, 0
    while folders:
        for entry in _entries(folders.pop()):
            if (count := count + 1) > MAX_CHART_FILES:
                cause = f"the folder holds more than {MAX_CHART_FILES:,} files; choose the charts' own"
                raise InputError(top, None, cause)
            if entry.name.startswith((".", "$")) or entry.name == "System Volume Information":
                continue
            if entry.is_dir():
                real = os.path.realpath(entry) if entry.is_symlink() else entry.path
                if Path(real) not in seen:
                    seen.add(Path(real))
                    folders.append(Path(real))
            elif _belongs(entry.name.upper()) or entry.name.upper().endswith(".ZIP"):
                found.append(Path(entry.path))
    return tuple(map(_source, sorted(found)))


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    with os.scandir(folder) as entries:
        return list(entries)


def _belongs(name: str) -> bool:
    return is_cell_file(name) or name == CATALOGUE or name in _S63_FILES


def _source(path: Path) -> ChartFile:
    status = path.stat()
    return ChartFile(path, "", (status.st_mtime_ns, status.st_size))
