"""Where Rule 9 may apply: fairways, dredged channels and narrow water, with the marks. It is worked out by tiles."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.chart._chart import Chart
from searoom.chart._geo import geometries, polygons_of
from searoom.chart._marks import Mark, marks_in
from searoom.chart._passage import one_way_deg
from searoom.chart._reaches import REACH, reaches_in
from searoom.chart._scheme import SCHEME_KINDS
from searoom.model import NARROW_NM, Bounds, Floats, Plane, Records, joined

_TILE_NM = 8.0
_BEYOND_NM = 2.5  # a tile looks so far round itself, to tell a channel from a gap
_BANK_STEP_NM = 0.05
_ISLET_NM = 0.1  # anything smaller stands in a channel, and is not its bank
_WIDEST_WATER_NM = 1.3 * NARROW_NM[1]  # a narrow channel may open out for a while
_WIDEST_FAIRWAY_NM = 4.0
_FAIRWAY_STEPS_NM = 0.003, 0.1


class Waterways(NamedTuple):
    reaches: Records
    marks: tuple[Mark, ...]


def waterways_near(chart: Chart, plane: Plane, xy_nm: Floats, within_nm: float, depth_m: float) -> Waterways:
    """For a ship that needs a depth: all within a distance of a line or a place, and some beyond."""
    if len(xy_nm) > 1:
        xy_nm = shapely.get_coordinates(shapely.LineString(xy_nm).segmentize(max(within_nm, 1.0)))
    corners = xy_nm[:, None] + list(product((-within_nm, within_nm), repeat=2))
    tiles = sorted(set(map(tuple, (corners.reshape(-1, 2) // _TILE_NM).astype(int).tolist())))
    found = [_tile(chart, plane, *tile, depth_m if chart.cells or chart.overlays else 0.0) for tile in tiles]
    return Waterways(joined((each.reaches for each in found), REACH), sum((each.marks for each in found), ()))


@lru_cache(maxsize=512)
def _tile(chart: Chart, plane: Plane, column: int, row: int, depth_m: float) -> Waterways:
    x_nm, y_nm = _TILE_NM * np.array([[column, column + 1], [row, row + 1]])
    tile, around = Bounds.around(x_nm, y_nm, 0.0), Bounds.around(x_nm, y_nm, _BEYOND_NM)
    box, fairways = shapely.box(*around), chart.fairways(plane, around)
    dangers = polygons_of(shapely.intersection(polygons_of(chart.dangers(plane, around, depth_m)), box))
    banks = shapely.union_all(dangers[2 * shapely.minimum_bounding_radius(dangers) > _ISLET_NM])
    charted = [_of_fairway(each, box) for each in fairways]
    reaches = np.concatenate([_of_narrow_water(banks, box, charted), *charted])
    reaches = reaches[(reaches["x_nm"] // _TILE_NM == column) & (reaches["y_nm"] // _TILE_NM == row)]
    if len(reaches):  # where traffic goes one way, a channel has no sides
        one_way = chart.features(plane, around, lambda each: each.kind in SCHEME_KINDS or one_way_deg(each) is not None)
        reaches = reaches[~_touch(reaches, shapely.GeometryCollection([shape for _, shape in one_way]), 0.5)]
    marks = marks_in(chart, plane, tile, dangers, fairways) if chart.cells else []
    return Waterways(reaches, tuple(marks))


def _of_fairway(fairway: BaseGeometry, box: BaseGeometry) -> Records:
    step_nm = float(np.clip(2 * fairway.area / fairway.length / 3, *_FAIRWAY_STEPS_NM))  # a third of its mean width
    reaches = reaches_in(fairway, fairway.boundary.intersection(box), step_nm, _WIDEST_FAIRWAY_NM)
    reaches["charted"] = True
    return reaches


def _of_narrow_water(banks: BaseGeometry, box: BaseGeometry, charted: list[Records]) -> Records:
    """Where a fairway leads through it, the fairway's sides are the ones that count."""
    if banks.is_empty:
        return np.zeros(0, REACH)
    reaches = reaches_in(box.difference(banks), banks.boundary, _BANK_STEP_NM, _WIDEST_WATER_NM)
    middles = [shapely.points(each["x_nm"], each["y_nm"]) for each in charted]
    return reaches[~_touch(reaches, shapely.GeometryCollection(np.concatenate([geometries(), *middles]).tolist()), 1.5)]


def _touch(reaches: Records, shape: BaseGeometry, half_widths: float) -> NDArray[np.bool_]:
    middles = shapely.points(reaches["x_nm"], reaches["y_nm"])
    near: NDArray[np.bool_] = shapely.distance(middles, shape) <= half_widths * reaches["half_width_nm"]
    return near
