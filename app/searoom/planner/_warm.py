"""Compiling the kernels, or loading them from the cache, ahead of need."""

import threading
from functools import cache
from pathlib import Path

import numpy as np
import shapely

from searoom.chart import first_danger_s, rasterise, sound_along
from searoom.ctpa import compute_display
from searoom.model import Bounds, Scenario, Scene, Ship, cache_folder, intended_track, route_nodes
from searoom.planner._grid_search import grid_paths
from searoom.planner._outcome import checked_plan
from searoom.planner._problem import make_task
from searoom.planner._search import Search, workers
from searoom.planner._waters import Waters
from searoom.rules import Obligations, judge_channels

_CROSSING = Scenario("", "good", (Ship("A", 0, 0, 0, 12), Ship("B", 0.05, 0.05, 270, 12)), shoreline=False)
_TO_THE_FIRST_CHILD = 4  # generations
_LOADING = threading.Lock()


def is_warm() -> bool:
    """Whether the kernels are in the cache, so that loading them takes under a second."""
    return _marker().exists()


def warm_up() -> None:
    """Compile or load every kernel."""
    load_kernels()
    try:
        _marker().parent.mkdir(parents=True, exist_ok=True)
        _marker().touch()
    except OSError:
        pass  # then they are compiled again at the next start


def load_kernels() -> None:
    """Those of the planner, so that a run's times and its time limit leave them out."""
    with _LOADING:
        _load_kernels()


@cache
def _load_kernels() -> None:
    scene = Scene.of(_CROSSING)
    obligations, track = Obligations.of(scene), intended_track(scene, 0)
    task = make_task(obligations, {k: route_nodes(scene, k) for k in (0, 1)}, [], Waters.round(scene, {0: track}))
    with workers() as pool:
        search = Search(task, [], 2, np.random.default_rng(0), pool)
        for _ in range(_TO_THE_FIRST_CHILD):
            search.step()
    best = search.best
    checked_plan(obligations, best.nodes, best.scores)
    raster = rasterise(np.array([shapely.box(-0.1, -0.1, 0.1, 0.1)]), Bounds(-1.0, -1.0, 1.0, 1.0), 900)
    grid_paths(raster, np.array([-0.6, 0.0]), 90.0, np.array([0.6, 0.0]), (0.1,))
    sound_along(raster, track.knots, 0.05)
    first_danger_s(raster, track.knots, 0.0)
    judge_channels(task.problem.channels.reaches[0], task.problem.channels.bars[0], track.knots, np.zeros((0, 2)))
    compute_display(_CROSSING, 3)


def _marker() -> Path:
    return cache_folder() / "complete"
