"""A cell that has been found, and is read only when its area is needed."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from weakref import WeakValueDictionary

from searoom.chart._exchange import CellFiles
from searoom.chart._geo import GeoBox
from searoom.chart._s57 import read_cell, read_extent
from searoom.chart._sheet import Sheet
from searoom.chart._updates import check_records, ordered_parts

MAX_CELLS_IN_MEMORY = 20

_SCHEME_CLASSES = {68, 96, 145, 147, 148, 149, 150}  # the codes of the classes in SCHEME_KINDS
_in_memory: WeakValueDictionary[CellFiles, Sheet] = WeakValueDictionary()
_READING = threading.Lock()


@dataclass(frozen=True)
class Cell:
    files: CellFiles
    box: GeoBox

    @classmethod
    def located(cls, files: CellFiles) -> "Cell":
        """By the catalogue, where there is one."""
        listed = {listing.box for listing in files.listed if listing.box}
        return cls(files, listed.pop() if len(listed) == 1 else _extent(files))

    @classmethod
    def read(cls, files: CellFiles) -> "Cell":
        return cls(files, _sheet(files).box)

    def sheet(self, progress: Callable[[str], None] | None = None) -> Sheet:
        if progress and self.files not in _in_memory:
            progress(f"Reading {self.files.name}")
        return _sheet(self.files)

    def has_scheme(self) -> bool:
        """It follows the records through the updates, and so raises InputError if they are not sound."""
        return _has_scheme(self.files)


_kept = lru_cache(maxsize=MAX_CELLS_IN_MEMORY)(read_cell)
_extent = lru_cache(maxsize=20_000)(read_extent)


def _sheet(files: CellFiles) -> Sheet:
    if sheet := _in_memory.get(files):  # without waiting for another cell to be read
        return sheet
    with _READING:  # so that two threads that want one cell read it once
        sheet = _in_memory[files] = _kept(files)
    return sheet


@lru_cache(maxsize=20_000)
def _has_scheme(files: CellFiles) -> bool:
    return bool(check_records(files, ordered_parts(files)) & _SCHEME_CLASSES)
