"""Each operator does its job. They run here as plain Python, on the very code that the search compiles."""

import numpy as np
import pytest
import shapely

from searoom.chart import load_chart
from searoom.model import NODE, Reason, Scene, make_node, route_nodes, track_through
from searoom.planner._crossover import breed, intermediate, one_point
from searoom.planner._draft import Draft
from searoom.planner._mutation import delete_node, insert_node, join_nodes, shift_node, split_node
from searoom.planner._operators import (
    Sidestep,
    drop_needless_node,
    insert_manoeuvre,
    insert_speed_change,
    mend_violation,
    round_turns,
    sidestep_for,
    step_aside,
)
from searoom.planner._population import SCORE, Population
from searoom.planner._problem import make_task
from searoom.planner._random import RANDOM_STATE
from searoom.planner._waters import Waters
from searoom.rules import Obligations, actions_of, scheme_layout
from seaway import in_sight, overlay, ship

SEEDS = range(1, 13)
DOG_LEG = (0, 2), (2, 6), (2, 12), (0, 16)


class Bench:
    """A ship bound 20 nm north at 10 kn, by way of some corners."""

    def __init__(self, *corners, goal=(0, 20), others=(), **more):
        course_deg = np.degrees(np.arctan2(*(corners or [goal])[0]))
        self.scene = Scene.of(in_sight(ship("Own", 0, 0, course_deg, via=[goal]), *others, **more))
        obligations = Obligations.of(self.scene)
        routes = {index: route_nodes(self.scene, index) for index in obligations.of_ship}
        self.task = make_task(obligations, routes, [], Waters.round(self.scene, {0: obligations.references[0]}))
        free = np.array([make_node(x_nm, y_nm, 10, Reason.CHANCE) for x_nm, y_nm in corners], NODE)
        self.nodes = np.concatenate([routes[0][:1], free, routes[0][1:]])
        self.track = self.sail(self.nodes)

    def sail(self, nodes):
        return track_through(self.scene.hulls[0], self.scene.starts[0], nodes)

    def draft(self, seed=1):
        problem, random = self.task.problem, np.array([(seed * 48271**3 % (2**31 - 1),)], RANDOM_STATE)[0]
        nodes = np.concatenate([self.nodes, np.zeros(8, NODE)])
        return Draft(nodes, self.track.knots, problem.hulls[0], problem.ships[0], problem.duties[0], random)

    def results(self, operator, *arguments):
        """The nodes and the track that an operator makes, for each throw of the random on which it makes one."""
        made = []
        for draft in map(self.draft, SEEDS):
            if count := operator(draft, len(self.nodes), *arguments):
                made.append((nodes := draft.nodes[:count], self.sail(nodes)))
                assert made[-1][1].xy_nm[-1] == pytest.approx(self.track.xy_nm[-1], abs=0.02)
        assert len(made) >= 3
        return made


def places(nodes):
    return list(zip(nodes["x_nm"].round(3).tolist(), nodes["y_nm"].round(3).tolist(), strict=True))


def test_a_manoeuvre_is_made_on_time_held_so_that_it_shows_and_returned_from():
    for nodes, track in Bench().results(insert_manoeuvre, 600.0, 40.0, 1500.0):
        first, second = actions_of(track)[:2]
        assert (first.t_s, first.change) == pytest.approx((600, 40), abs=0.1)
        assert second.t_s - first.end_s >= 180
        assert set(nodes["reason"][1:-1]) == {Reason.SHIP}


def test_no_manoeuvre_begins_inside_the_decision_time():
    assert all(actions_of(track)[0].t_s >= 360 for _, track in Bench().results(insert_manoeuvre, 0.0, 40.0, 1500.0))


def test_a_change_of_speed_is_undone_when_clear():
    for _, track in Bench().results(insert_speed_change, 600.0, 1800.0, 0.5):
        assert [track.at(t_s).speed_kn for t_s in (590, 1500, track.end_s)] == pytest.approx([10, 5, 10])


@pytest.mark.parametrize(
    ("corners", "y_nm", "expected"),
    [
        (DOG_LEG, 9, Sidestep.INSERT_SEGMENT),
        (DOG_LEG, 7.1, Sidestep.INSERT_NODE),
        (DOG_LEG, 6.4, Sidestep.SHIFT_FIRST),
        (DOG_LEG, 11.6, Sidestep.SHIFT_SECOND),
        (((0, 2), (2, 8.4), (2, 9.6), (0, 16)), 9, Sidestep.SHIFT_SEGMENT),
    ],
)
def test_the_time_left_picks_the_way_of_stepping_aside(corners, y_nm, expected):
    bench = Bench(*corners)
    t_s = np.interp(y_nm, bench.track.knots["y_nm"], bench.track.knots["t_s"])
    assert sidestep_for(bench.draft(), len(bench.nodes), t_s) == expected


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        (Sidestep.SHIFT_FIRST, [(3, 6), (2, 12)]),
        (Sidestep.SHIFT_SECOND, [(2, 6), (3, 12)]),
        (Sidestep.SHIFT_SEGMENT, [(3, 6), (3, 12)]),
    ],
)
def test_shifting_the_ends_of_a_leg(how, expected):
    for nodes, _ in Bench(*DOG_LEG).results(step_aside, 3400.0, how, 1.0, Reason.DANGER):
        assert places(nodes)[2:4] == expected


@pytest.mark.parametrize(("how", "count"), [(Sidestep.INSERT_NODE, 1), (Sidestep.INSERT_SEGMENT, 2)])
def test_inserting_a_node_or_a_segment_takes_her_round_the_trouble(how, count):
    for nodes, track in Bench().results(step_aside, 3600.0, how, -1.0, Reason.DANGER):
        assert [x_nm for x_nm, _ in places(nodes)].count(-1) == count
        assert shapely.LineString(track.xy_nm).distance(shapely.Point(0, 10)) > 0.8


@pytest.mark.parametrize(
    ("goal", "part"),
    [
        ((8, 12), ("lane", shapely.box(3, -9, 5, 30), {"direction_deg": 0})),
        ((12, 7), ("lane", shapely.box(5, -9, 7, 30), {"direction_deg": 0})),
        ((0, 20), ("lane", shapely.box(-0.4, 8, 0.4, 12), {"direction_deg": 180})),
        ((0, 20), ("inshore_zone", shapely.box(-0.4, 9, 0.4, 11))),
        ((0, 20), ("separation_zone", shapely.box(-0.2, 9, 0.2, 11))),
    ],
    ids=["slanting", "askew", "against the flow", "inshore", "zone"],
)
def test_a_violation_is_mended(tmp_path, goal, part):
    bench = Bench(goal=goal, charts=overlay(tmp_path / "tss.geojson", part))
    layout = scheme_layout(load_chart(bench.scene.scenario), bench.scene.plane)
    (violation,), score = layout.judge(bench.track)[0], np.zeros(1, SCORE)[0]
    score.violation_s, score.violation_fault = violation.t_s, violation.fault
    score.violation_direction_deg = layout.scheme.parts[violation.part].direction_deg
    left_nm = [layout.judge(track)[0]["length_nm"].sum() for _, track in bench.results(mend_violation, score)]
    assert min(left_nm) == 0 < violation.length_nm


def test_the_needless_node_is_the_one_dropped():
    for nodes, _ in Bench((0, 2), (2, 6), (2.05, 9), (2, 12)).results(drop_needless_node):
        assert places(nodes)[1:-1] == [(0, 2), (2, 6), (2, 12)]


def test_a_slight_turn_is_rounded_to_a_lawful_one():
    for _, track in Bench((0, 2), (0.7, 8), (-1, 14)).results(round_turns):
        assert actions_of(track)[0].change == pytest.approx(15, abs=0.1)


def test_an_inserted_node_makes_a_lawful_turn_more_often_to_starboard():
    turns_deg = np.array([actions_of(track)[0].change for _, track in Bench().results(insert_node)])
    assert (abs(turns_deg) > 14.9).all() and (turns_deg > 0).mean() > 0.5


def test_joining_makes_a_corner_of_two_and_splitting_two_of_one():
    joined = [places(nodes)[1:-1] for nodes, _ in Bench(*DOG_LEG).results(join_nodes)]
    assert [(0, 2), (3.5, 9), (0, 16)] in joined and all(len(corners) < 4 for corners in joined)
    bench = Bench((0, 2), (4, 10))
    assert all(len(nodes) == 5 and track.end_s < bench.track.end_s + 1 for nodes, track in bench.results(split_node))


def test_a_shift_is_smaller_late_in_the_run():
    bench = Bench(*DOG_LEG)
    moves = [
        np.mean([abs(nodes["y_nm"] - bench.nodes["y_nm"]).max() for nodes, _ in bench.results(shift_node, reach)])
        for reach in (5.0, 0.01)
    ]
    assert moves[0] > 1.5 * moves[1] > 0


def test_deleting_takes_one_free_node():
    for nodes, _ in Bench(*DOG_LEG).results(delete_node):
        assert len(nodes) == 5 and set(places(nodes)[1:-1]) < set(DOG_LEG)


def test_crossing_two_tracks():
    east, west = Bench(*DOG_LEG).nodes, Bench((0, 2), (-4, 7), (-4, 13), (0, 17)).nodes
    child = np.zeros(12, east.dtype)
    assert places(child[: intermediate(east, west, 0.5, child)])[2:4] == [(-1, 6.5), (-1, 12.5)]
    children = [places(child[: one_point(east, west, cut, child)]) for cut in range(1, len(east))]
    assert one_point(east, west, 3, child[:6]) == 0
    assert [(0, 0), (0, 2), (2, 6), (-4, 7), (-4, 13), (0, 17), (0, 20)] in children
    assert all(child[-1] == (0, 20) and np.all(np.diff(np.array(child)[:, 1]) > 0) for child in children)


def test_a_child_takes_whole_tracks_from_both_parents():
    bench, random = Bench(others=[ship("Other", 30, 0, 0, via=[(30, 20)])]), np.random.default_rng(0)
    population, speeds_kn = Population.of_references(bench.task, 3, random), set()
    population.nodes["speed_kn"][population.rows[1, :2]] = 5
    for _ in range(60):
        breed(bench.task.problem, population, np.array([[2, 0, 1]]))
        speeds_kn.add(tuple(population.nodes_of(2, place)[0].speed_kn for place in range(2)))
    assert speeds_kn == {(10, 10), (10, 5), (5, 10), (5, 5)}
