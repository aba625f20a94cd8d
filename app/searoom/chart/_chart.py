"""A scenario's chart: overlays, over cells with the larger scale on top, over the built-in shoreline."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np
import shapely
import shapely.affinity
from shapely.geometry.base import BaseGeometry

from searoom.chart._cell import Cell
from searoom.chart._dangers import HAZARDS, danger_of
from searoom.chart._exchange import ChartFile, group_cells, sources_at
from searoom.chart._geo import GeoBox, Geometries, geometries, merged, onto, polygons_of, simple_parts, without
from searoom.chart._kinds import cell_files_in, is_overlay, read_overlay
from searoom.chart._osm import with_lane_areas
from searoom.chart._passage import BESIDE_NM, Notice, may_be_noticed, notices_of
from searoom.chart._scheme import SCHEME_KINDS, SchemePart, scheme_parts
from searoom.chart._sheet import SKIN_OF_THE_EARTH, Feature, Sheet
from searoom.chart._shoreline import land_in
from searoom.model import METRES_PER_NM, Bounds, Floats, Plane, Scenario

ChartProgress = Callable[[str], None]

CHART_EDGE_DEG = 0.05  # the longest edge of a cell or the shoreline that is taken as straight on a plane
WIDENING_NM = 10 / METRES_PER_NM  # a cell's dangers are symbols for things that have a size and an error

SCHEME_REACH_NM = 200.0
_READ_AT_ONCE = 4  # so few cells are read as the chart loads, and their faults are told then
_BESIDE_DEG = 0.002  # about a cable
_CHANNELS = ("FAIRWY", "DRGARE")
_TILE_DEG = 0.25
_CHARTS_KEPT = 8
_MANY_FILES = 200
_MANY_FILES_GOOD_S = 30.0


@dataclass(frozen=True, eq=False)
class Chart:
    """Safe to share between threads. A cell of a large folder is read when first needed, which may raise InputError."""

    overlays: tuple[Sheet, ...] = ()
    cells: tuple[Cell, ...] = ()
    shoreline: bool = True
    air_draught_m: float | None = None  # what is overhead and no higher than this is a danger

    def dangers(self, plane: Plane, bounds: Bounds, depth_m: float) -> Geometries:
        """All within the bounds that a ship needing `depth_m` must keep off: single polygons, lines and points.

        They are valid and never simplified, and may overlap and reach past the bounds.
        """
        box = GeoBox.covering(plane, bounds)
        sheets = self.sheets_in(box)
        drawn = (f.shape for sheet in self.overlays for f in sheet.near(box) if danger_of(f, depth_m))
        found = [onto(plane, geometries(*drawn)), self._shore(plane, box, sheets)]
        found += [_cell_dangers(sheet, _above(sheet, sheets), plane, depth_m, self.air_draught_m) for sheet in sheets]
        parts = simple_parts(np.concatenate(found))
        return parts[shapely.intersects(shapely.envelope(parts), shapely.box(*bounds))]

    def what_danger(
        self, plane: Plane, x_nm: float, y_nm: float, depth_m: float, within_nm: float = 0.001
    ) -> str | None:
        """The nearest danger within reach of a place, in words such as "land" or "a shoal of 4 m"."""
        place = shapely.Point(x_nm, y_nm)
        box = GeoBox.covering(plane, Bounds.around(x_nm, y_nm, within_nm + WIDENING_NM))
        found = []
        for name, rank, shapes, width_nm in self._named_dangers(plane, box, depth_m):
            distance_nm = float(shapely.distance(simple_parts(shapes), place).min(initial=np.inf))
            if distance_nm - width_nm <= within_nm:
                found.append((distance_nm, rank, name))
        return min(found)[2] if found else None

    def has_soundings_under(self, depth_m: float, line: shapely.LineString) -> bool:
        """Whether water that is less deep, but never dry, lies along a line in degrees."""
        near = line.buffer(_BESIDE_DEG)
        box = GeoBox(*near.bounds)
        features = (feature for sheet in (*self.overlays, *self.sheets_in(box)) for feature in sheet.near(box))
        deciding = [
            feature.shape for feature in features if danger_of(feature, depth_m) and not danger_of(feature, 0.0)
        ]
        turns = (shapely.affinity.translate(near, turn.west - box.west) for turn in box.turns())
        return any(shapely.intersects(each, geometries(*deciding)).any() for each in turns)

    def notices(self, plane: Plane, line: shapely.LineString) -> list[Notice]:
        """What a line passes under, through or against, in its order."""
        box = GeoBox.covering(plane, Bounds(*line.buffer(BESIDE_NM).bounds))
        shown = self._shown(plane, box, may_be_noticed)
        found = [notice for feature, shapes in shown for notice in notices_of(feature, shapes, plane, line)]
        return sorted(found, key=lambda notice: notice.along_nm)

    def fairways(self, plane: Plane, bounds: Bounds) -> Geometries:
        """The fairways and dredged channels within the bounds, as single polygons, which may reach past them.

        Those that touch are joined, so that the seam between two reaches is not taken for a channel's side.
        """
        shown = self._shown(plane, GeoBox.covering(plane, bounds), lambda feature: feature.kind in _CHANNELS)
        areas = polygons_of(np.concatenate([geometries(), *(shapes for _, shapes in shown)]))
        joined = polygons_of(geometries(shapely.union_all(areas)))
        within: Geometries = joined[shapely.intersects(joined, shapely.box(*bounds))]
        return within

    def features(
        self, plane: Plane, bounds: Bounds, wanted: Callable[[Feature], bool]
    ) -> list[tuple[Feature, BaseGeometry]]:
        """Those near the bounds, with each single shape that shows of them on the plane."""
        shown = self._shown(plane, GeoBox.covering(plane, bounds), wanted)
        return [(feature, shape) for feature, shapes in shown for shape in simple_parts(shapes)]

    def notes(self, lat: float, lon: float) -> list[str]:
        """What the readers left out or assumed. Of many cells, only those at the place are looked into."""
        cells = self.cells if len(self.cells) <= _READ_AT_ONCE else self.cells_in(GeoBox(lon, lat, lon, lat))
        sheets = (*self.overlays, *(cell.sheet() for cell in cells))
        return [f"{sheet.name}: {note}" for sheet in sheets for note in sheet.notes]

    def scheme(self, plane: Plane) -> tuple[SchemePart, ...]:
        return _scheme(self, plane)

    def has_depths(self, lat: float, lon: float) -> bool:
        box = GeoBox(lon, lat, lon, lat)
        areas = [sheet.cover for sheet in self.sheets_in(box)]
        areas += [feature.shape for sheet in self.overlays for feature in sheet.near(box) if feature.kind == "DEPARE"]
        return any(shapely.intersects_xy(area, turn.west, lat) for area in areas if area for turn in box.turns())

    def cells_in(self, box: GeoBox) -> list[Cell]:
        return [self.cells[index] for index in np.flatnonzero(box.meets(self._cell_boxes))]

    def sheets_in(self, box: GeoBox) -> list[Sheet]:
        return [cell.sheet() for cell in self.cells_in(box)]

    @cached_property
    def _cell_boxes(self) -> Floats:
        return np.array([cell.box for cell in self.cells]).reshape(-1, 4)

    def _shown(
        self, plane: Plane, box: GeoBox, wanted: Callable[[Feature], bool]
    ) -> Iterator[tuple[Feature, Geometries]]:
        """Features near a box, each with what a larger scale does not hide of it."""
        sheets = self.sheets_in(box)
        for sheet in (*self.overlays, *sheets):
            for feature in filter(wanted, sheet.near(box)):
                yield feature, _visible(feature, sheet, sheets, plane)

    def _shore(self, plane: Plane, box: GeoBox, sheets: Sequence[Sheet]) -> Geometries:
        if not self.shoreline:
            return geometries()
        return _uncovered(onto(plane, land_in(box), CHART_EDGE_DEG), sheets, plane)

    def _named_dangers(self, plane: Plane, box: GeoBox, depth_m: float) -> Iterator[tuple[str, int, Geometries, float]]:
        """Each one's name, its rank where several lie at one place, its shapes, and how far it is widened."""
        sheets = self.sheets_in(box)
        yield (
            "land",
            0,
            _uncovered(_land_round(plane, _tile_of(box)), sheets, plane) if self.shoreline else geometries(),
            0.0,
        )
        for sheet in (*self.overlays, *sheets):
            for feature in sheet.near(box):
                if name := danger_of(feature, depth_m, self.air_draught_m):
                    rank = 0 if feature.kind == "LNDARE" else 1 if feature.kind in HAZARDS else 2
                    yield name, rank, _visible(feature, sheet, sheets, plane), WIDENING_NM if sheet.cover else 0.0


def _tile_of(box: GeoBox) -> GeoBox:
    low, high = np.floor(np.divide(box[:2], _TILE_DEG)), np.ceil(np.divide(box[2:], _TILE_DEG))
    return GeoBox(*(np.append(low, high) * _TILE_DEG).tolist())


@lru_cache(maxsize=64)
def _land_round(plane: Plane, tile: GeoBox) -> Geometries:
    """Kept, since cutting even a little out of a continent is slow."""
    return onto(plane, land_in(tile), CHART_EDGE_DEG)


def _above(sheet: Sheet, sheets: Sequence[Sheet]) -> tuple[Sheet, ...]:
    return tuple(other for other in sheets if other.hides(sheet))


def _uncovered(shapes: Geometries, sheets: Sequence[Sheet], plane: Plane) -> Geometries:
    if not sheets or not len(shapes):
        return shapes
    cover = shapely.union_all(geometries(*(sheet.cover for sheet in sheets if sheet.cover)))
    return without(shapes, onto(plane, geometries(cover), CHART_EDGE_DEG)[0])


def _visible(feature: Feature, sheet: Sheet, sheets: Sequence[Sheet], plane: Plane) -> Geometries:
    if sheet.cover is None:
        return onto(plane, geometries(feature.shape))
    return _uncovered(onto(plane, geometries(feature.shape), CHART_EDGE_DEG), _above(sheet, sheets), plane)


@lru_cache(maxsize=64)
def _cell_dangers(
    sheet: Sheet, above: tuple[Sheet, ...], plane: Plane, depth_m: float, air_draught_m: float | None
) -> Geometries:
    """Merged, so that the many shoals, soundings and piles inside one outline cost nothing further."""
    if above:
        return _uncovered(_cell_dangers(sheet, (), plane, depth_m, air_draught_m), above, plane)
    found = [feature for feature in sheet.features if danger_of(feature, depth_m, air_draught_m)]
    ground = merged(polygons_of(geometries(*(f.shape for f in found if f.kind in SKIN_OF_THE_EARTH))))
    others = simple_parts(geometries(*(f.shape for f in found if f.kind not in SKIN_OF_THE_EARTH or not f.shape.area)))
    shapely.prepare(ground)
    shapes = simple_parts(np.concatenate([geometries(ground), others[~shapely.covers(ground, others)]]))
    return simple_parts(shapely.buffer(onto(plane, shapes, CHART_EDGE_DEG), WIDENING_NM, quad_segs=4))


@lru_cache(maxsize=8)
def _scheme(chart: Chart, plane: Plane) -> tuple[SchemePart, ...]:
    box = GeoBox.covering(plane, Bounds.around(0.0, 0.0, SCHEME_REACH_NM))
    few = len(chart.cells) <= _READ_AT_ONCE
    parts: list[SchemePart] = []
    for sheet in (*chart.overlays, *(cell.sheet() for cell in chart.cells_in(box) if few or cell.has_scheme())):
        for feature in sheet.near(box):
            if feature.kind in SCHEME_KINDS:
                others = chart.sheets_in(GeoBox(*feature.shape.bounds)) if sheet.cover else []
                parts += scheme_parts(feature, _visible(feature, sheet, others, plane), plane)
    return tuple(parts)


_charts: dict[tuple[tuple[tuple[ChartFile, ...], ...], bool], Chart] = {}
_found: dict[Path, tuple[float, tuple[ChartFile, ...]]] = {}
_LOADING = threading.Lock()


def load_chart(scenario: Scenario, progress: ChartProgress | None = None) -> Chart:
    """The same object for as long as the scenario's chart files stay as they are."""
    key = tuple(map(_sources, scenario.charts)), scenario.shoreline
    if chart := _charts.get(key):
        return chart
    chart = _load(dict(zip(scenario.charts, key[0], strict=True)), scenario.shoreline, progress or (lambda _: None))
    with _LOADING:
        if len(_charts) >= _CHARTS_KEPT:
            del _charts[next(iter(_charts))]
        return _charts.setdefault(key, chart)


def _sources(path: Path) -> tuple[ChartFile, ...]:
    """A folder so large that looking through it takes time is not looked through again at once."""
    good_until, sources = _found.get(path, (0.0, ()))
    if time.monotonic() >= good_until:
        sources = sources_at(path)
        if len(sources) > _MANY_FILES:
            _found[path] = time.monotonic() + _MANY_FILES_GOOD_S, sources
    return sources


def _load(paths: dict[Path, tuple[ChartFile, ...]], shoreline: bool, progress: ChartProgress) -> Chart:
    overlays: list[Sheet] = []
    cell_sources: list[ChartFile] = []
    for path, sources in paths.items():
        progress(f"Opening {path.name}")
        if is_overlay(path):
            overlays.append(read_overlay(path))
        else:
            cell_sources += cell_files_in(path, sources)
    found = group_cells(cell_sources)
    cells = []
    for number, files in enumerate(found, 1):
        progress(f"Reading {files.name}, cell {number} of {len(found)}")
        cells.append(Cell.read(files) if len(found) <= _READ_AT_ONCE else Cell.located(files))
    return Chart(tuple(with_lane_areas(overlays)), tuple(cells), shoreline)
