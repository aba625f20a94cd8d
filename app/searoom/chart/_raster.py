"""The danger raster: for each cell, how far every point of it is sure to be from any danger.

A cell that a danger touches at all is a danger, so a rock smaller than a cell is never lost.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.chart._chart import Chart
from searoom.model import Bounds, Floats, Plane, Records, jitable, kernel

_FINEST_CELL_NM = 0.004
_GATHERED_STEP_NM = 16.0
_FAR = 1e6
_POLYGON, _POINT = 3, 0  # shapely's type ids


class Raster(NamedTuple):
    """Rows run north and columns east. With no rows there is no danger anywhere; else outside is a danger."""

    clearance_nm: NDArray[np.float32]
    west_nm: float
    south_nm: float
    cell_nm: float


OPEN_SEA = Raster(np.zeros((0, 0), np.float32), 0.0, 0.0, 1.0)


def danger_raster(chart: Chart, plane: Plane, bounds: Bounds, depth_m: float, cells: int) -> Raster:
    """A raster of about `cells` cells that covers `bounds`, with room to serve again as the ship moves on."""
    width_nm = max(bounds.east_nm - bounds.west_nm, bounds.north_nm - bounds.south_nm)
    return _raster(chart, plane, _rounded_out(bounds, 2.0 ** math.floor(math.log2(width_nm / 8))), depth_m, cells)


def dangers_within(chart: Chart, plane: Plane, bounds: Bounds, depth_m: float) -> NDArray[Any]:
    """The chart's dangers, which are slow to gather and so are kept."""
    dangers = _dangers(chart, plane, _rounded_out(bounds, _GATHERED_STEP_NM), depth_m)
    within: NDArray[Any] = dangers[shapely.intersects(shapely.envelope(dangers), shapely.box(*bounds))]
    return within


@lru_cache(maxsize=6)
def _raster(chart: Chart, plane: Plane, bounds: Bounds, depth_m: float, cells: int) -> Raster:
    return rasterise(dangers_within(chart, plane, bounds, depth_m), bounds, cells)


@lru_cache(maxsize=16)
def _dangers(chart: Chart, plane: Plane, bounds: Bounds, depth_m: float) -> NDArray[Any]:
    return chart.dangers(plane, bounds, depth_m)


def _rounded_out(bounds: Bounds, step_nm: float) -> Bounds:
    west, south = (step_nm * math.floor(edge / step_nm) for edge in bounds[:2])
    east, north = (step_nm * math.ceil(edge / step_nm) for edge in bounds[2:])
    return Bounds(west, south, east, north)


def rasterise(dangers: NDArray[Any], bounds: Bounds, cells: int) -> Raster:
    if len(dangers) == 0:
        return OPEN_SEA
    width_nm, height_nm = bounds.east_nm - bounds.west_nm, bounds.north_nm - bounds.south_nm
    cell_nm = max(math.sqrt(width_nm * height_nm / cells), _FINEST_CELL_NM)
    shape = math.ceil(height_nm / cell_nm), math.ceil(width_nm / cell_nm)
    outlines, others = edges_of(dangers)
    corner = np.array([bounds.west_nm, bounds.south_nm] * 2)
    grid = np.full(shape, _FAR, np.float32)
    _fill(grid, np.zeros(shape, np.int16), (outlines - corner) / cell_nm)
    _trace(grid, (np.vstack([outlines, others]) - corner) / cell_nm)
    _spread(grid, cell_nm, np.empty(shape[1]), np.empty(shape[1], np.int64), np.empty(shape[1] + 1))
    return Raster(grid, bounds.west_nm, bounds.south_nm, cell_nm)


def edges_of(shapes: NDArray[Any]) -> tuple[Floats, Floats]:
    """Rows of x, y, x, y: the polygons' edges with the inside to their left, then those of lines and points."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    kinds = shapely.get_type_id(parts)
    rings = shapely.get_rings(shapely.orient_polygons(parts[kinds == _POLYGON]))
    points = shapely.get_coordinates(parts[kinds == _POINT])
    lines = _edges_along(parts[(kinds != _POLYGON) & (kinds != _POINT)])
    return _edges_along(rings), np.vstack([lines, np.hstack([points, points])])


def _edges_along(lines: NDArray[Any]) -> Floats:
    xy, line = shapely.get_coordinates(lines, return_index=True)
    edges: Floats = np.hstack([xy[:-1], xy[1:]])[line[:-1] == line[1:]]
    return edges


@kernel
def _fill(grid: Records, winding: Records, edges: Floats) -> None:
    """Zero the cells whose centres lie inside a polygon."""
    rows, columns = grid.shape
    for k in range(len(edges)):
        x0, y0, x1, y1 = edges[k, 0], edges[k, 1], edges[k, 2], edges[k, 3]
        for row in range(max(math.ceil(min(y0, y1) - 0.5), 0), min(math.ceil(max(y0, y1) - 0.5), rows)):
            column = max(math.ceil(x0 + (x1 - x0) * (row + 0.5 - y0) / (y1 - y0) - 0.5), 0)
            if column < columns:
                winding[row, column] += 1 if y1 < y0 else -1
    for row in range(rows):
        depth = 0
        for column in range(columns):
            depth += winding[row, column]
            if depth != 0:
                grid[row, column] = 0.0


@kernel
def _trace(grid: Records, edges: Floats) -> None:
    """Zero every cell that an edge touches, and the rim, beyond which nothing is known."""
    rows, columns = grid.shape
    for k in range(len(edges)):
        x0, y0, x1, y1 = edges[k, 0], edges[k, 1], edges[k, 2], edges[k, 3]
        low, high = min(y0, y1), max(y0, y1)
        for row in range(max(math.floor(low), 0), min(math.floor(high) + 1, rows)):
            enters, leaves = x0, x1
            if high > low:
                enters = x0 + (x1 - x0) * (max(row, low) - y0) / (y1 - y0)
                leaves = x0 + (x1 - x0) * (min(row + 1, high) - y0) / (y1 - y0)
            first, last = math.floor(min(enters, leaves)), math.floor(max(enters, leaves))
            for column in range(max(first, 0), min(last + 1, columns)):
                grid[row, column] = 0.0
    for row in range(rows):
        grid[row, 0] = grid[row, columns - 1] = 0.0
    for column in range(columns):
        grid[0, column] = grid[rows - 1, column] = 0.0


@kernel
def _spread(grid: Records, cell_nm: float, heights: Floats, apexes: Records, borders: Floats) -> None:
    """Turn zeros into distances: along the columns, then by the lower envelope of parabolas along each row."""
    rows, columns = grid.shape
    for row in range(1, rows):
        for column in range(columns):
            grid[row, column] = min(grid[row, column], grid[row - 1, column] + np.float32(1))
    for row in range(rows - 2, -1, -1):
        for column in range(columns):
            grid[row, column] = min(grid[row, column], grid[row + 1, column] + np.float32(1))
    for row in range(rows):
        top, apexes[0], borders[0], heights[0] = 0, 0, -math.inf, 0.0
        for column in range(1, columns):
            heights[column] = np.float64(grid[row, column]) ** 2 + column * column
            while True:
                meet = (heights[column] - heights[apexes[top]]) / (2 * (column - apexes[top]))
                if meet > borders[top]:
                    break
                top -= 1
            top += 1
            apexes[top], borders[top] = column, meet
        borders[top + 1], top = math.inf, 0
        for column in range(columns):
            while borders[top + 1] < column:
                top += 1
            between_centres = math.sqrt(heights[apexes[top]] + column * (column - 2 * apexes[top]))
            grid[row, column] = max(between_centres - 1.4143, 0.0) * cell_nm  # less both cells' half diagonals


@jitable
def clearance_nm(raster: Raster, x_nm: float, y_nm: float) -> float:
    rows, columns = raster.clearance_nm.shape
    if rows == 0:
        return math.inf
    row, column = (y_nm - raster.south_nm) / raster.cell_nm, (x_nm - raster.west_nm) / raster.cell_nm
    if not (0 <= row < rows and 0 <= column < columns):
        return 0.0
    return float(raster.clearance_nm[int(row), int(column)])


@jitable
def sound(
    raster: Raster, start: tuple[float, float], end: tuple[float, float], margin_nm: float, stop_inside: bool
) -> tuple[float, float, float]:
    """Along a line: the miles on dangers, the miles inside the margin weighted by how far, and where it is worst.

    The last is the share of the way at which the clearance is least, or infinite if it keeps the margin.
    """
    run_x_nm, run_y_nm = end[0] - start[0], end[1] - start[1]
    length_nm = max(math.sqrt(run_x_nm**2 + run_y_nm**2), 1e-9)
    aground_nm, close_nm, worst_share, least_nm, done_nm = 0.0, 0.0, math.inf, margin_nm + 1e-9, 0.0
    while done_nm < length_nm:
        share = done_nm / length_nm
        clear_nm = clearance_nm(raster, start[0] + share * run_x_nm, start[1] + share * run_y_nm)
        step_nm = min(max(clear_nm - margin_nm, raster.cell_nm, aground_nm / 8), length_nm - done_nm)
        if clear_nm < least_nm:
            least_nm, worst_share = clear_nm, share
        if clear_nm <= 0:
            aground_nm += step_nm
        if stop_inside and worst_share < math.inf:
            break
        if clear_nm < margin_nm:
            close_nm += step_nm * (1 - clear_nm / margin_nm)
        done_nm += step_nm
    return aground_nm, close_nm, worst_share


@kernel
def first_danger_s(raster: Raster, knots: Records, margin_nm: float) -> float:
    """When a track first touches a danger or comes inside the margin; infinite if it never does."""
    for k in range(1, len(knots)):
        start, end = knots[k - 1], knots[k]
        share = sound(raster, (start.x_nm, start.y_nm), (end.x_nm, end.y_nm), margin_nm, True)[2]
        if share < math.inf:
            return float(start.t_s + share * (end.t_s - start.t_s))
    return math.inf


def margin_from(raster: Raster, x_nm: float, y_nm: float, margin_nm: float) -> float:
    """The margin that a ship here can be held to: none if she is inside it already, as in a harbour."""
    return margin_nm if clearance_nm(raster, x_nm, y_nm) > margin_nm else 0.0


@jitable
def sound_track(raster: Raster, knots: Records, margin_nm: float) -> tuple[float, float, float]:
    """The miles on dangers, the weighted miles inside the margin, and the time of the worst stretch."""
    aground_nm, close_nm, worst, worst_s = 0.0, 0.0, 0.0, math.inf
    for k in range(1, len(knots) if len(raster.clearance_nm) else 0):
        start, end = knots[k - 1], knots[k]
        on_nm, near_nm, share = sound(raster, (start.x_nm, start.y_nm), (end.x_nm, end.y_nm), margin_nm, False)
        aground_nm, close_nm = aground_nm + on_nm, close_nm + near_nm
        if on_nm + near_nm > worst:
            worst, worst_s = on_nm + near_nm, start.t_s + share * (end.t_s - start.t_s)
    return aground_nm, close_nm, worst_s


@kernel
def sound_along(raster: Raster, knots: Records, margin_nm: float) -> tuple[float, float, float]:
    return sound_track(raster, knots, margin_nm)
