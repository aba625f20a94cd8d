"""A sheet made ready for drawing: on the plane, and sorted by how its objects are drawn."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.chart import (
    CHART_EDGE_DEG,
    HAZARDS,
    MAX_CELLS_IN_MEMORY,
    GeoBox,
    Geometries,
    Sheet,
    danger_of,
    geometries,
    land_in,
    merged,
    onto,
    polygons_of,
    simple_parts,
)
from searoom.model import Bounds, Floats, Plane
from searoom.ui.basemap._styles import MAJOR_LIGHT_NM, SAFETY_CONTOUR, Style, style_of

Indices = NDArray[np.intp]

FARTHEST_NM = 3000.0  # beyond this the plane no longer looks like the globe

_COARSE_SHORE_NM_PER_PX = 0.06
_EDGE_NM = 0.001
_CREEK_MARKS = ("BOYLAT", "BOYSPP", "BCNLAT", "BCNSPP", "LIGHTS", *HAZARDS)
_BESIDE_SAFE_WATER_DEG = 0.012
_CREEK_SCALES = 1.5


@dataclass(frozen=True, eq=False)
class Layers:
    """Arrays have a row for each of the sheet's features."""

    sheet: Sheet
    shapes: Geometries
    boxes: Floats
    least_scale: Floats  # the smallest scale at which the producer would have it shown
    cover: BaseGeometry | None
    styled: dict[Style, Indices]
    safety_contour: Geometries
    dangerous: NDArray[np.bool_]
    isolated: NDArray[np.bool_]  # a danger in water that is otherwise safe

    def within(self, bounds: Bounds) -> NDArray[np.bool_]:
        west, south, east, north = self.boxes.T
        return np.asarray((west <= bounds[2]) & (east >= bounds[0]) & (south <= bounds[3]) & (north >= bounds[1]))


def layers_of(sheet: Sheet, plane: Plane, depth_m: float) -> Layers:
    """Only the latest of each sheet is kept, or a long passage would fill the memory with old planes."""
    return _maker(sheet)(plane, depth_m)


@lru_cache(maxsize=MAX_CELLS_IN_MEMORY)
def _maker(sheet: Sheet) -> Callable[[Plane, float], Layers]:
    return lru_cache(maxsize=1)(partial(_layers, sheet))


def _layers(sheet: Sheet, plane: Plane, depth_m: float) -> Layers:
    features, in_overlay = sheet.features, sheet.cover is None
    shapes = _overlay_shapes(sheet, plane) if in_overlay else onto(plane, sheet.shapes, CHART_EDGE_DEG)
    cover = None if sheet.cover is None else onto(plane, geometries(sheet.cover), CHART_EDGE_DEG)[0]
    styled: dict[Style, list[int]] = defaultdict(list, {SAFETY_CONTOUR: []})
    for index in np.flatnonzero(shapely.get_dimensions(shapes) > 0):
        if style := style_of(features[index], depth_m, in_overlay=in_overlay, with_limits=bool(sheet.credit)):
            styled[style].append(int(index))
    dangerous = np.array([danger_of(feature, depth_m) is not None for feature in features], bool)
    kinds = np.array([feature.kind for feature in features], str)
    safe_water = merged(polygons_of(sheet.shapes[np.isin(kinds, ("DEPARE", "DRGARE")) & ~dangerous]))
    shapely.prepare(safe_water)
    isolated = np.isin(kinds, list(HAZARDS)) & dangerous
    isolated[isolated] = shapely.intersects(safe_water, sheet.shapes[isolated])
    least_scale = np.array([feature.attributes.get("SCAMIN", np.inf) for feature in features], float)
    if sheet.scale:  # from afar, the marks of creeks that own ship cannot enter would bury her own
        marks = np.flatnonzero(np.isin(kinds, _CREEK_MARKS))
        marks = marks[[features[index].attributes.get("VALNMR", 0) < MAJOR_LIGHT_NM for index in marks]]
        in_creeks = marks[~shapely.dwithin(safe_water, sheet.shapes[marks], _BESIDE_SAFE_WATER_DEG)]
        least_scale[in_creeks] = np.minimum(least_scale[in_creeks], _CREEK_SCALES * sheet.scale)
    return Layers(
        sheet,
        shapes,
        np.asarray(shapely.bounds(shapes)).reshape(-1, 4),
        least_scale,
        cover,
        {style: np.array(styled[style], np.intp) for style in sorted(styled)},
        _safety_contour(onto(plane, polygons_of(geometries(safe_water)), CHART_EDGE_DEG), cover),
        dangerous,
        isolated,
    )


def _overlay_shapes(sheet: Sheet, plane: Plane) -> Geometries:
    """An overlay may span the world, whose far side has no place on the plane."""
    near = GeoBox.covering(plane, Bounds.around(0.0, 0.0, FARTHEST_NM)).meets(sheet.boxes)
    shapes = np.full(len(near), shapely.Polygon())
    shapes[near] = onto(plane, sheet.shapes[near])
    return shapes


def _safety_contour(safe_water: Geometries, cover: BaseGeometry | None) -> Geometries:
    """The edge of safe water, but for where that is only the edge of the cell."""
    if cover is None:
        return geometries()
    return simple_parts(shapely.intersection(shapely.boundary(safe_water), cover.buffer(-_EDGE_NM)))


def shore_in(plane: Plane, bounds: Bounds, nm_per_px: float) -> Geometries:
    """The world shoreline, in a box that stays the same through small pans, turns and zooms."""
    step_nm = 2.0 ** np.ceil(np.log2(128 * nm_per_px))
    low, high = np.floor(np.divide(bounds[:2], step_nm)), np.ceil(np.divide(bounds[2:], step_nm))
    return _shore(plane, Bounds(*(step_nm * np.r_[low, high]).tolist()), coarse=nm_per_px > _COARSE_SHORE_NM_PER_PX)


@lru_cache(maxsize=4)
def _shore(plane: Plane, bounds: Bounds, *, coarse: bool) -> Geometries:
    return onto(plane, land_in(GeoBox.covering(plane, bounds), "h" if coarse else "f"), CHART_EDGE_DEG)
