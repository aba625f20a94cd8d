"""Seeds for confined water: the cheapest way over a grid, where turning and hugging a danger cost extra."""

import math

import numpy as np

from searoom.chart import Raster, sound
from searoom.model import Floats, Records, jitable, kernel, record

_MOST_CELLS = 250_000
_STEPS = ((0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1))  # east and north, clockwise
_TURN_COST_CELLS = 1.0  # for each 45°
_AGROUND_COST = 60.0

_CELL = record(cost="f8", came_by="i4", done="?")
_OPEN = record(estimate="f8", cell="i8")


def grid_paths(
    raster: Raster, start: Floats, course_deg: float, goal: Floats, berths_nm: tuple[float, ...]
) -> list[Floats]:
    """For each berth that she would like to give dangers, the corners of a way from start to goal, if there is one."""
    stride = math.ceil(math.sqrt(raster.clearance_nm.size / _MOST_CELLS))
    paths = [_path(raster, stride, start, course_deg, goal, berth_nm) for berth_nm in berths_nm]
    if stride > 1:  # a channel may be narrower than the coarse grid
        paths.append(_path(raster, (stride + 2) // 3, start, course_deg, goal, min(berths_nm)))
    return [path for path in paths if path is not None]


def _path(
    raster: Raster, stride: int, start: Floats, course_deg: float, goal: Floats, berth_nm: float
) -> Floats | None:
    grid, step_nm = np.ascontiguousarray(raster.clearance_nm[::stride, ::stride]), stride * raster.cell_nm
    corner = np.array([raster.west_nm, raster.south_nm]) + raster.cell_nm / 2
    (from_x, from_y), (to_x, to_y) = (np.rint((end - corner) / step_nm).astype(int).tolist() for end in (start, goal))
    cells = np.zeros(grid.shape, _CELL)
    cells["cost"] = np.inf
    cells[from_y, from_x] = 0.0, round(course_deg / 45) % 8, False
    if not _explore(grid, cells, np.empty(grid.size, _OPEN), (from_x, from_y), (to_x, to_y), step_nm, berth_nm):
        return None
    walked, came_by = [(to_x, to_y)], cells["came_by"]
    while walked[-1] != (from_x, from_y):
        x, y = walked[-1]
        east, north = _STEPS[came_by[y, x]]
        walked.append((x - east, y - north))
    points = np.vstack([start, corner + step_nm * np.array(walked[-2:0:-1]).reshape(-1, 2), goal])
    kept = np.zeros(len(points), bool)
    _pull_taut(raster, points, kept, berth_nm)
    return points[kept]


@kernel
def _explore(
    grid: Records,
    cells: Records,
    heap: Records,
    start: tuple[int, int],
    goal: tuple[int, int],
    step_nm: float,
    berth_nm: float,
) -> bool:
    """A* over the grid. Near its ends she may touch what the raster takes for danger."""
    rows, columns = grid.shape
    size = _push(heap, 0, 0.0, start[1] * columns + start[0])
    while size > 0:
        y, x = divmod(heap[0].cell, columns)
        size, here = _pop(heap, size), cells[y, x]
        if (x, y) == goal:
            return True
        if here.done:
            continue
        here.done = True
        near_an_end = min(abs(x - start[0]) + abs(y - start[1]), abs(x - goal[0]) + abs(y - goal[1])) < 6
        for way in range(8):
            next_x, next_y = x + _STEPS[way][0], y + _STEPS[way][1]
            if not (0 <= next_x < columns and 0 <= next_y < rows) or cells[next_y, next_x].done or size == len(heap):
                continue
            length, clear_nm = math.sqrt(2) if way % 2 else 1.0, grid[next_y, next_x]
            afloat = clear_nm > 0 and clear_nm + grid[y, x] >= 0.7 * length * step_nm
            if afloat or near_an_end:
                turn = abs(way - here.came_by)
                hugging = 4 * max(1 - clear_nm / berth_nm, 0.0) ** 2 if afloat else _AGROUND_COST
                cost = here.cost + length * (1 + hugging) + _TURN_COST_CELLS * min(turn, 8 - turn) ** 2
                there = cells[next_y, next_x]
                if cost < there.cost:
                    there.cost, there.came_by = cost, way
                    size = _push(
                        heap,
                        size,
                        cost + 1.05 * math.hypot(goal[0] - next_x, goal[1] - next_y),
                        next_y * columns + next_x,
                    )
    return False


@jitable
def _push(heap: Records, size: int, estimate: float, cell: int) -> int:
    k = size
    while k > 0 and heap[(k - 1) // 2].estimate > estimate:
        heap[k] = heap[(k - 1) // 2]
        k = (k - 1) // 2
    heap[k].estimate, heap[k].cell = estimate, cell
    return size + 1


@jitable
def _pop(heap: Records, size: int) -> int:
    last, k = size - 1, 0
    while 2 * k + 1 < last:
        child = 2 * k + 2 if 2 * k + 2 < last and heap[2 * k + 2].estimate < heap[2 * k + 1].estimate else 2 * k + 1
        if heap[child].estimate >= heap[last].estimate:
            break
        heap[k] = heap[child]
        k = child
    heap[k] = heap[last]
    return last


@kernel
def _pull_taut(raster: Raster, points: Floats, kept: Records, berth_nm: float) -> None:
    """Keep only the corners that are needed: a straight line may replace a stretch if it is not much closer in."""
    first, last = 0, len(points) - 1
    kept[0] = True
    while first < last:
        reached, walked_close_nm = first + 1, 0.0
        for k in range(first + 1, last + 1):
            there = points[k, 0], points[k, 1]
            walked_close_nm += sound(raster, (points[k - 1, 0], points[k - 1, 1]), there, berth_nm, False)[1]
            aground_nm, close_nm, _ = sound(raster, (points[first, 0], points[first, 1]), there, berth_nm, True)
            if aground_nm == 0 and close_nm <= 1.2 * walked_close_nm + 0.1 * berth_nm:
                reached = k
        first, kept[reached] = reached, True
