"""Reference tracks: each ship's best track with no other ship there."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import cycle, islice

import numpy as np

from searoom.chart import clearance_nm, load_chart, sound_along
from searoom.model import (
    NODE,
    Floats,
    Reason,
    Record,
    Records,
    Scene,
    State,
    Track,
    held_until,
    made_good_state,
    make_node,
    route_nodes,
    track_through,
    turning_radius_nm,
)
from searoom.planner._channel_seeds import channel_seeds
from searoom.planner._grid_search import grid_paths
from searoom.planner._plan import Generation
from searoom.planner._problem import alone_task
from searoom.planner._scheme_tracks import predefined_tracks
from searoom.planner._search import Search
from searoom.planner._waters import Waters
from searoom.rules import charted_part, danger_finding, routeing_departures, scheme_layout

_POPULATION = 12
_LANE_WORTH_A_LOOK_NM = 2.0
_MORE_ROOM = 3.0
_HELD_SEEDS = 100
_WORTH_A_TURN = 0.02


def needs_pilot(scene: Scene, index: int, intended: Track) -> bool:
    """Whether the chart may give her a better track than her route. A sound passage plan is left alone."""
    layout = scheme_layout(load_chart(scene.scenario), scene.plane)
    if len(scene.scenario.ships[index].route) == 1 and layout.near(intended, _LANE_WORTH_A_LOOK_NM):
        return True
    return not is_sound(scene, index, intended)


def is_sound(scene: Scene, index: int, track: Track) -> bool:
    track = charted_part(scene, index, track)
    return danger_finding(scene, index, track) is None and not routeing_departures(scene, index, track)


def find_reference(
    scene: Scene,
    index: int,
    decision_s: float,
    random: np.random.Generator,
    pool: Executor,
    go_on: Callable[[], bool],
    seeded: bool = True,
    specialised: bool = True,
) -> tuple[Records | None, list[Generation]]:
    """The nodes of her reference track, or None if nothing is better than her route; and how the search went."""
    route = route_nodes(scene, index)
    intended = track_through(scene.hulls[index], scene.starts[index], route)
    in_scheme = scheme_layout(load_chart(scene.scenario), scene.plane).near(intended, _LANE_WORTH_A_LOOK_NM)
    by_scheme = _scheme_seeds(scene, index, route, intended, decision_s) if seeded and in_scheme else []
    waters = Waters.round(scene, {index: intended}, detours=by_scheme)
    seeds = _danger_seeds(scene, index, route, intended, decision_s, waters) if seeded else []
    if seeds is None:
        waters = Waters.round(scene, {index: intended}, _MORE_ROOM, by_scheme)
        seeds = _danger_seeds(scene, index, route, intended, decision_s, waters) or []
    seeds += [
        moved for nodes in (seeds or [route]) if seeded for moved in channel_seeds(scene, index, nodes, decision_s)
    ]
    seeds += by_scheme
    task = alone_task(scene, index, decision_s, in_scheme, waters, max(map(len, seeds), default=0))
    task.problem.weights.specialised = specialised
    as_routed = Search(task, [], 1, random, pool).best
    candidates = [{index: nodes} for nodes in (route, *seeds)]
    if len(candidates) > _POPULATION:
        candidates = Search(task, candidates, len(candidates), random, pool).ranked_nodes(_POPULATION)
    search = Search(task, list(islice(cycle(candidates), _POPULATION)), _POPULATION, random, pool)
    history = [search.generation]
    history += [search.generation for changed in search.run(go_on) if changed]
    worth_leaving = search.best.fitness > as_routed.fitness + _WORTH_A_TURN or not is_sound(scene, index, intended)
    if not worth_leaving or search.best.cost >= as_routed.cost - 1e-3:
        return None, []
    fitness = search.best.fitness or 1.0
    return search.best.nodes[index], [replace(each, fitness=each.fitness / fitness) for each in history]


def _nodes_by(route: Records, decided: Floats, tracks: Sequence[Floats]) -> list[Records]:
    """For each track: her start, the point at which she has decided, its corners and her goal."""
    corner = make_node(decided[0], decided[1], route[0].speed_kn, Reason.SCHEME)
    kinds = np.array([route.item(0), corner, corner, route.item(-1)], NODE)
    kinds[1].fly_by = False
    seeds = [kinds.repeat([1, 1, len(corners), 1]) for corners in tracks]
    for nodes, corners in zip(seeds, tracks, strict=True):
        nodes["x_nm"][2:-1], nodes["y_nm"][2:-1] = corners.T
    return seeds


def _decided_at(scene: Scene, index: int, intended: Track, decision_s: float) -> Floats:
    """Where she is when her decision time ends, if she holds her course until then."""
    start = scene.starts[index]
    faster = start._replace(speed_kn=max(start.speed_kn, intended.at(decision_s).speed_kn))
    return np.array(held_until(faster, decision_s + 1)[1:3])


def _scheme_seeds(scene: Scene, index: int, route: Records, intended: Track, decision_s: float) -> list[Records]:
    decided = _decided_at(scene, index, intended, decision_s)
    tracks = predefined_tracks(scheme_layout(load_chart(scene.scenario), scene.plane), decided, intended.xy_nm[-1])
    seeds = _nodes_by(route, decided, tracks)
    start = made_good_state(scene.starts[index])
    return seeds + [held for nodes in seeds[:_HELD_SEEDS] for held in _holding_on(start, nodes)]


def _holding_on(start: State, nodes: Records) -> Iterator[Records]:
    """The same track, but holding her present course until it meets one of the later legs."""
    points = (nodes["x_nm"] - start.x_nm + 1j * (nodes["y_nm"] - start.y_nm)) / complex(start.east, start.north)
    points = points.tolist()
    for k in range(2, len(nodes) - 1):
        run = points[k + 1] - points[k]
        share = -points[k].imag / run.imag if abs(run.imag) > 0.1 * abs(run) else math.inf
        if -0.5 < share < 1 and (ahead_nm := (points[k] + share * run).real) > points[1].real:
            held = nodes.take([0, *range(k, len(nodes))])
            held[1].x_nm, held[1].y_nm = start.x_nm + ahead_nm * start.east, start.y_nm + ahead_nm * start.north
            yield held


def _danger_seeds(
    scene: Scene, index: int, route: Records, intended: Track, decision_s: float, waters: Waters
) -> list[Records] | None:
    """Ways round the dangers on each leg of her route; None if there is no way through these waters."""
    raster, start, margin_nm = waters.raster_of(index), scene.starts[index], scene.scenario.settings.margin_nm
    if sum(sound_along(raster, intended.knots, margin_nm)[:2]) == 0:
        return []
    radius_nm = turning_radius_nm(scene.hulls[index], start.speed_kn)
    berths_nm = tuple(margin_nm + 0.02 + share * radius_nm for share in (0.1, 0.3, 0.8))
    decided = _decided_at(scene, index, intended, decision_s)
    stops = [k for k in range(1, len(route) - 1) if route[k].waypoint > 0 and _afloat(waters, index, route[k])]
    stops = [0, *stops, len(route) - 1]
    seeds = [[route[:1]] for _ in range(len(berths_nm) + 1)]
    for before, after in zip(stops, stops[1:], strict=False):  # noqa: RUF007
        ends = np.array([(node.x_nm, node.y_nm) for node in route[[before, after]]])
        leg = Track(intended.knots[route[before].knot : route[after].knot + 1])
        paths: Sequence[Floats] = []
        if after > before + 1 + (before == 0) or sum(sound_along(raster, leg.knots, margin_nm)[:2]) > 0:
            course_deg = start.course_deg if before == 0 else math.degrees(math.atan2(*(ends[1] - ends[0])))
            paths = grid_paths(raster, decided if before == 0 else ends[0], course_deg, ends[1], berths_nm)
            if not paths:
                return None
        for k, seed in enumerate(seeds):
            corners = paths[k % len(paths)][int(before > 0) : -1] if paths else np.zeros((0, 2))
            rows = [make_node(x_nm, y_nm, route[before].speed_kn, Reason.DANGER) for x_nm, y_nm in corners]
            seed += [np.array(rows, NODE), route[after : after + 1]]
            seed[-2]["fly_by"][:1] = before > 0
    return [np.concatenate(seed) for seed in seeds]


def _afloat(waters: Waters, index: int, node: Record) -> bool:
    return clearance_nm(waters.raster_of(index), node.x_nm, node.y_nm) > 0
