"""Whole plans: the papers' cases, and the situations that they leave out."""

import threading
from dataclasses import replace

import numba
import numpy as np
import pytest
import shapely

import stepping
from searoom.chart import load_chart
from searoom.model import Settings, Ship, Waypoint, holding_on, length_nm
from searoom.planner._planner import plan
from searoom.rules import scheme_layout
from searoom.training._helm import altered
from searoom.wording import finding_text, plan_json, reason_text
from seaway import OCEANS, converging, example, in_fog, in_sight, moved, overlay, random_encounter, ship

OWN = converging("Own", 0, 12, 30)


def safe_plan(scenario, **options):
    found = plan(scenario, **options)
    assert (found.status, found.findings) == ("safe", ())
    assert stepping.faults_of(scenario, plan_json(found)) == []
    return found


def first_sides(found):
    return [next((order.side for order in part.orders if order.for_ships), None) for part in found.ships]


@pytest.mark.parametrize(
    ("number", "name", "sides"),
    [
        (0, "01-a-a", ["starboard", "starboard"]),
        (1, "02-b-g", ["starboard", "starboard"]),
        (2, "03-c-g", ["port", "starboard"]),
        (3, "04-d-g", [None, "starboard"]),
        (4, "05-e-a", [None, "starboard"]),
        (5, "06-f-a", [None, "starboard"]),
    ],
)
def test_the_six_pairs_in_fog_turn_as_in_the_paper_in_any_ocean(number, name, sides):
    scenario = moved(example(f"fog/{name}"), OCEANS[number], 67 * number)
    assert first_sides(safe_plan(scenario, generations=15)) == sides


def test_in_sight_as_in_the_papers():
    assert first_sides(safe_plan(example("in-sight/head-on"))) == ["starboard", "starboard"]
    assert first_sides(safe_plan(example("in-sight/open-water-six")))[:4] == ["starboard", None, None, None]


def test_the_give_way_ship_passes_astern_with_two_orders_and_their_reasons():
    found = safe_plan(in_sight(OWN, converging("Other", 270, 12, 30)))
    assert [reason_text(order) for order in found.own.orders] == [
        "Rule 15: Other, crossing",
        "Back to the route",
    ]
    assert found.ships[1].orders == ()
    assert found.own.factors.fitness == pytest.approx(found.own.reference.end_s / found.own.track.end_s, abs=0.001)


def test_the_stand_on_ship_acts_late_and_not_to_port_when_the_other_does_not():
    found = safe_plan(in_sight(OWN, converging("Other", 90, 12, 30, cooperates=False)))
    first = found.own.orders[0]
    assert first.side != "port" and first.t_s >= found.own.threats[0].breach_s - 15 * 60 - 2


@pytest.mark.parametrize("seed", range(24))
def test_a_plan_that_is_not_called_unsafe_is_clear_by_time_stepping(seed, tmp_path):
    scenario = random_encounter(seed, 2 + seed % 4, hopeless=seed % 4 == 3, folder=tmp_path if seed % 3 == 0 else None)
    found = plan(scenario, seed=seed, generations=1 + seed % 6)
    faults = stepping.faults_of(scenario, plan_json(found))
    assert found.status == "unsafe" or faults == []


@pytest.mark.parametrize("seed", range(16))
def test_the_orders_when_obeyed_give_the_track_that_was_checked(seed):
    found = plan(random_encounter(seed, 2 + seed % 5), seed=seed, generations=1 + seed % 4)
    scene = found.scene
    for index, (part, told) in enumerate(zip(found.ships, plan_json(found)["ships"], strict=True)):
        track, speed_kn = holding_on(scene.starts[index], part.track.end_s), scene.starts[index].speed_kn
        for order in told["orders"]:
            turning_deg = track.at(track.end_s).course_deg - track.at(order["t_s"]).course_deg
            speed_kn = order.get("speed_kn", speed_kn)
            track = altered(scene, index, track, order["t_s"], order.get("alteration_deg", turning_deg), speed_kn)
        end = track.at(part.track.end_s)
        assert np.hypot(*(part.track.xy_nm[-1] - (end.x_nm, end.y_nm))) < 0.01 * length_nm(part.track.knots)


def test_time_stepping_does_find_the_faults_of_a_bad_plan():
    scenario = in_sight(converging("Own", 0, 12, 1), converging("Other", 180, 12, 1))
    found = plan(scenario, generations=2)
    assert found.status == "unsafe" and "Own and Other: factor" in stepping.faults_of(scenario, plan_json(found))[0]


def test_the_same_seed_and_generations_give_the_same_plan():
    runs = [plan(example("fog/07-four-ships"), seed=seed, generations=4) for seed in (1, 1, 2)]
    ships = [plan_json(run)["ships"] for run in runs]
    assert ships[0] == ships[1] != ships[2] and runs[0].generations == 4


def test_a_cancelled_run_gives_the_best_so_far_checked():
    stop, seen = threading.Event(), []

    def progress(generation, best):
        seen.append(best)
        if generation == 3:
            stop.set()

    found = plan(example("fog/02-b-g"), progress=progress, cancelled=stop.is_set)
    assert found.generations == 3 and any(best is not None for best in seen)
    assert [each.number for each in found.history] == sorted(each.number for each in found.history)


def test_she_rejoins_a_route_of_several_waypoints():
    own = ship("Own", 0, 0, 0, 12, via=[(0, 12), (8, 16), (8, 24)])
    found = safe_plan(in_sight(own, ship("Other", 0, 10, 180, 12, cooperates=False)))
    assert shapely.LineString(found.own.track.xy_nm).distance(shapely.Point(8, 16)) < 0.3
    assert reason_text(found.own.orders[-1]) == "Following the route"


def test_in_fog_she_first_slows_to_a_safe_speed():
    found = safe_plan(in_fog(ship("Own", 0, 0, 0, 18), ship("Other", 0, 14, 180, 8), safe_speed_kn=10), generations=9)
    assert (found.own.orders[0].speed_kn, reason_text(found.own.orders[0])) == (10, "Rule 19(b): safe speed")


def test_a_fog_signal_ahead_brings_her_down_to_steerage_way():
    first = safe_plan(in_fog(OWN, fog_signal_ahead=True)).own.orders[0]
    assert (first.t_s, first.speed_kn, reason_text(first)[:10]) == (0, pytest.approx(3), "Rule 19(e)")


def test_close_quarters_ahead_in_fog_bring_her_down_to_steerage_way():
    found = plan(in_fog(ship("Own", 0, 0, 0), ship("Other", 0.3, 1.2, 190, 3, cooperates=False)))
    assert found.status == "unsafe"
    assert any(order.t_s < 6 and order.speed_kn == pytest.approx(3) for order in found.own.orders)


@pytest.mark.parametrize("weather", [in_fog, in_sight])
def test_with_no_room_to_turn_she_slows(tmp_path, weather):
    walls = [("land", shapely.box(x_nm, -9, x_nm + 0.3, -1.5)) for x_nm in (-0.45, 0.15)]
    other = converging("Other", 95 if weather is in_fog else 270, 12, 20, cooperates=False)
    own = ship("Own", 0, -4, 0, 12, via=[(0, 5)])
    charts, few = overlay(tmp_path / "cut.geojson", *walls), Settings(population=8)
    found = safe_plan(weather(own, other, domain="coastal", charts=charts, decision_time_min=1, settings=few))
    assert found.own.orders[0].speed_kn < 12 and found.own.track.at(found.end_s).speed_kn == 12


def test_a_passage_among_many_islets_is_found(tmp_path):
    random = np.random.default_rng(3)
    islets = [("land", shapely.Point(point).buffer(0.35, 3)) for point in random.uniform((-4, 2.5), (4, 11), (60, 2))]
    found = safe_plan(in_sight(ship("Own", 0, 0, 0, 8, via=[(0, 13)]), charts=overlay(tmp_path / "i.geojson", *islets)))
    assert length_nm(found.own.track.knots) < 15
    assert {order.purpose for order in found.own.orders} - {"channel_side"} == {"danger"}  # the gaps are narrow water
    assert found.history[0].fitness <= found.history[-1].fitness == 1


def test_a_shallower_draught_takes_a_shorter_way(tmp_path):
    charts = overlay(tmp_path / "bank.geojson", ("depth_area", shapely.box(-3, 4, 3, 5), {"depth_m": 7}))
    ships = (ship("Own", 0, 0, 0, via=[(0, 10)], draught_m=draught_m) for draught_m in (5, 9))
    shallow, deep = (safe_plan(in_sight(own, charts=charts)).own for own in ships)
    assert shallow.orders == () and length_nm(deep.track.knots) > 11.5


def test_a_shore_with_no_depths_gets_a_wide_berth(tmp_path):
    island = shapely.Point(0.3, 5).buffer(1)
    scenario = in_sight(ship("Own", 0, 0, 0, via=[(0, 12)]), charts=overlay(tmp_path / "c.geojson", ("land", island)))
    found = safe_plan(scenario)
    assert island.distance(shapely.LineString(found.own.track.xy_nm)) > 0.2
    assert found.notes == ()


@pytest.mark.parametrize("sounded", [False, True])
def test_a_route_close_to_a_shore_with_no_depths_is_kept_and_remarked_on(tmp_path, sounded):
    depths = [("depth_area", shapely.box(-5, -5, 5, 15), {"depth_m": 30})] * sounded
    charts = overlay(tmp_path / "c.geojson", ("land", shapely.box(0.1, 4, 1, 5)), *depths)
    found = safe_plan(in_sight(ship("Own", 0, 0, 0, via=[(0, 12)]), charts=charts))
    assert found.own.orders == ()
    assert ["passes 0.10 nm off" in note for note in plan_json(found)["notes"] if "draught" not in note] == (
        [] if sounded else [True]
    )


def test_a_goal_on_land_is_said_to_be_so(tmp_path):
    charts = overlay(tmp_path / "land.geojson", ("land", shapely.box(-1, 4, 1, 6)))
    found = plan(in_sight(ship("Own", 0, 0, 0, via=[(0, 5)]), charts=charts), time_limit_s=0.3)
    assert found.status == "unsafe" and finding_text(found.findings[0]).startswith("Own's goal lies on land")


@pytest.mark.parametrize(
    ("name", "least_share", "most_turns"),
    [
        ("a-through", 0.7, 2),
        ("b-leave-and-cross", 0.3, 3),
        ("d-join", 0.4, 3),
        ("e-cross-and-join", 0.5, 3),
        ("f-leave", 0.4, 2),
    ],
)
def test_routes_through_a_scheme_use_their_lanes_with_few_turns(name, least_share, most_turns):
    found = safe_plan(scenario := example(f"tss/route-{name}"))
    along_nm = scheme_layout(load_chart(scenario), found.scene.plane).judge(found.own.track)[1]
    assert along_nm / length_nm(found.own.track.knots) >= least_share and len(found.own.orders) <= most_turns


def test_she_goes_far_round_an_inshore_zone_that_lies_across_her_way():
    gulf = example("tss/route-d-join")
    own = replace(gulf.own, lat=54.52, lon=18.834, course_deg=356, route=(Waypoint(54.745, 18.81),))
    found = safe_plan(replace(gulf, ships=(own,)))
    assert {order.purpose for order in found.own.orders} == {"scheme"}


def test_she_goes_round_a_whole_scheme_rather_than_cross_its_inshore_zone(tmp_path):
    lanes = [("lane", shapely.box(0, -6, side, 6), {"direction_deg": 90 - 90 * side}) for side in (-1, 1)]
    charts = overlay(tmp_path / "c.geojson", *lanes, ("inshore_zone", shapely.box(1, -6, 3, 6)))
    found = safe_plan(in_sight(ship("Own", -6, 1, 90, via=[(8, 1)]), charts=charts))
    assert found.own.track.xy_nm[:, 1].max() > 6


def test_with_no_lawful_way_past_an_inshore_zone_she_departs_and_says_so(tmp_path):
    walls = [("land", shapely.box(side, -20, 30 * side, 20)) for side in (-1, 1)]
    charts = overlay(tmp_path / "c.geojson", *walls, ("inshore_zone", shapely.box(-1, 0.5, 1, 9.5)))
    found = plan(in_sight(ship("Own", 0, 0, 20, via=[(0, 10)]), charts=charts, decision_time_min=0))
    assert (found.status, {finding.rule for finding in found.findings}) == ("departs", {"Rule 10(d)"})


def test_a_deep_ship_finds_her_way_up_a_winding_channel_of_a_real_cell(shared):
    def passage(draught_m):
        own = Ship("Own", 38.83, -76.425, 140, 8, route=(Waypoint(38.879, -76.267),), draught_m=draught_m)
        charts = (shared / "real" / "enc" / "US4MD81M" / "US4MD81M.000",)
        found = plan(in_sight(replace(own, turn_rate_deg_s=0.5), charts=charts, decision_time_min=1))
        assert found.status == "safe"
        return length_nm(found.own.track.knots)

    assert passage(8) > passage(3) + 0.1


def test_in_a_full_lane_only_the_fast_ship_slows():
    found = safe_plan(replace(example("tss/slow-down"), settings=Settings(population=8)))
    assert [part.track.knots["speed_kn"].min() for part in found.ships] == pytest.approx([10.5, 12, 12])


def test_a_departure_is_named_with_its_cause():
    others = [ship(f"Abreast {k}", 0.9 * k, 0, 0, 12, cooperates=False) for k in (1, 2)]
    scenario = in_sight(ship("Own", 0, 0, 0, 12), ship("Other", 0.1, 4, 180, 12, cooperates=False), *others)
    found = plan(replace(scenario, settings=Settings(population=6)))
    assert found.status == "departs" and "No lawful way was found, because of" in finding_text(found.findings[0])


def test_a_far_ship_that_the_manoeuvre_would_meet_is_still_cleared():
    crowd = [ship(f"Moored {k}", -0.5, 0.25 * k - 6, 0, 0, moored=True, cooperates=False) for k in range(45)]
    safe_plan(
        in_sight(
            OWN,
            converging("Other", 180, 12, 30, cooperates=False),
            *crowd,
            ship("Stopped", 1.6, 0, 0, 0, cooperates=False),
        )
    )


def test_nothing_is_compiled_after_warming_up(tmp_path):
    plan(example("imazu/01"), generations=1)
    with numba.core.event.install_recorder("numba:compile") as recorder:
        plan(random_encounter(0, 2, folder=tmp_path), generations=1)
        plan(example("fog/08-a-a-island"), generations=1)
        plan(example("tss/west-round-hel"), generations=1)
    assert recorder.buffer == []
