"""A remembered place that holds charts, and which of them a scenario needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from searoom.chart._cell import Cell
from searoom.chart._chart import SCHEME_REACH_NM, ChartProgress
from searoom.chart._exchange import ChartFile, group_cells, sources_at
from searoom.chart._geo import GeoBox
from searoom.chart._kinds import cell_files_in, is_overlay, read_overlay
from searoom.io import InputError
from searoom.model import Bounds, Floats, Plane, Scenario

_SQUARE_DEG = 1.0  # the charts in use change only as own ship passes from one square to the next
_NEAR_NM = 90.0  # from the middle of her square
_STEP_NM = 30.0
_FARTHEST_NM = 600.0


@dataclass(frozen=True)
class ChartLibrary:
    """A folder, a ZIP, a cell or an overlay. A cell that cannot be used is left out, and its fault is kept."""

    path: Path
    cells: tuple[Cell, ...] = ()
    overlay_boxes: tuple[GeoBox, ...] = ()
    faults: tuple[str, ...] = ()
    spoiled: frozenset[Path] = frozenset()  # the files, or whole ZIPs, that hold a faulty cell

    @cached_property
    def boxes(self) -> Floats:
        return np.array([*(cell.box for cell in self.cells), *self.overlay_boxes]).reshape(-1, 4)

    def paths_for(self, area: GeoBox) -> list[Path]:
        """What to add to the charts of a scenario in that area."""
        near = np.flatnonzero(area.meets(self.boxes))
        if not self.faults:
            return [self.path] if len(near) else []
        files = (source for index in near for source in self.cells[index].files.files)
        return [source.path for source in files if source.name.endswith(".000") and source.path not in self.spoiled]

    def without(self, sources: Sequence[ChartFile], fault: InputError) -> "ChartLibrary":
        text = f"{fault} (so nothing in that ZIP is used)" if any(source.member for source in sources) else str(fault)
        return replace(self, faults=(*self.faults, text), spoiled=self.spoiled | {source.path for source in sources})


def index_library(
    path: Path, area: GeoBox | None, progress: ChartProgress, cancelled: Callable[[], bool]
) -> ChartLibrary:
    """Finds where each cell lies, and checks the updates of those in the area. It never raises InputError."""
    library = ChartLibrary(path)
    try:
        sources = sources_at(path)
        if is_overlay(path):
            return replace(library, overlay_boxes=tuple(GeoBox(*box) for box in read_overlay(path).boxes.tolist()))
        found = group_cells(cell_files_in(path, sources))
    except InputError as fault:
        return library.without((), fault)
    cells = []
    for number, files in enumerate(found, 1):
        if cancelled():
            break
        if number % 10 == 0:
            progress(f"Looking through {path.name}: cell {number} of {len(found)}")
        try:
            cell = Cell.located(files)
            if area and area.meets(np.array([cell.box])).any():
                cell.has_scheme()
            cells.append(cell)
        except InputError as fault:
            library = library.without(files.files, fault)
    return replace(library, cells=tuple(cells))


def area_of(scenario: Scenario) -> GeoBox:
    """Where own ship may go: round her, as far as she can sail in the horizon, and along her route."""
    own = scenario.own
    plane = _square_of(scenario)
    reach_nm = own.top_speed_kn * scenario.horizon_min / 60
    if own.route:
        lat, lon = np.array([(point.lat, point.lon) for point in own.route]).T
        reach_nm = max(reach_nm, float(np.abs(plane.xy(lat, lon)).max()))
    return _around(plane, min(_NEAR_NM + _STEP_NM * (reach_nm // _STEP_NM), _FARTHEST_NM))


def scheme_area_of(scenario: Scenario) -> GeoBox:
    """Where cells are looked into for a scheme, and so must be sound."""
    return _around(_square_of(scenario), SCHEME_REACH_NM + _NEAR_NM)


def _square_of(scenario: Scenario) -> Plane:
    return Plane(*(round(degrees / _SQUARE_DEG) * _SQUARE_DEG for degrees in (scenario.own.lat, scenario.own.lon)))


@lru_cache(maxsize=16)
def _around(plane: Plane, reach_nm: float) -> GeoBox:
    return GeoBox.covering(plane, Bounds.around(0.0, 0.0, reach_nm))
