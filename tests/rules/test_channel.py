"""Rule 9, and the marks."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from chart.cell_maker import sea
from rules.by_hand import advised, sailed, the_threat
from searoom.model import Passing, Plane, Scene, Settings, intended_track
from searoom.rules import channel_departures, review
from searoom.wording import advice_words, finding_text
from seaway import EQUATOR, in_fog, in_sight, overlay, ship

BRIDGE = Settings(style="bridge")
WINDING = shapely.LineString([(0, -2), (0, 4), (3, 7), (3, 12)])


@pytest.fixture(scope="module")
def fairway(tmp_path_factory):
    return overlay(tmp_path_factory.mktemp("chart") / "fairway.geojson", ("fairway", shapely.box(-0.3, -2, 0.3, 12)))


def banks(folder, middle, width_nm):
    land = shapely.box(-4, -1, 7, 11).difference(middle.buffer(width_nm / 2))
    return overlay(folder / "banks.geojson", *(("land", each) for each in land.geoms))


def northbound(x_nm, speed_kn=10, **more):
    return ship("Own", x_nm, 0, 0, speed_kn, via=[(x_nm, 10)], **more)


def departures(scenario):
    scene = Scene.of(scenario)
    return list(channel_departures(scene, 0, intended_track(scene, 0)))


def east_of(track, y_nm):
    x_nm, north_nm = track.xy_nm[np.argsort(track.xy_nm[:, 1])].T
    return np.interp(y_nm, north_nm, x_nm)


@pytest.mark.parametrize("weather", [in_sight, in_fog])
@pytest.mark.parametrize(("x_nm", "departs"), [(0.15, False), (0.0, True), (-0.15, True), (-0.6, False)])
def test_rule_9a_binds_a_ship_that_is_in_a_fairway_and_not_on_its_starboard_side(fairway, weather, x_nm, departs):
    found = departures(weather(northbound(x_nm), charts=fairway))
    assert [(each.rule, each.source) for each in found] == [("Rule 9(a)", "rule")] * departs


def test_rule_9a_does_not_bind_a_ship_that_crosses(fairway):
    assert departures(in_sight(ship("Own", -3, 2, 60, via=[(3, 5.5)]), charts=fairway)) == []


@pytest.mark.parametrize(
    ("width_nm", "x_nm", "length_m", "departs"),
    [(0.8, -0.2, 150, True), (0.8, 0.0, 150, False), (0.8, -0.2, 12, False), (2.0, -0.5, 300, False)],
)
def test_rule_9a_water_is_narrow_by_her_size(tmp_path, width_nm, x_nm, length_m, departs):
    charts = banks(tmp_path, shapely.LineString([(0, -2), (0, 12)]), width_nm)
    assert len(departures(in_sight(northbound(x_nm, length_m=length_m), charts=charts))) == departs


def test_rule_9a_a_gap_between_two_islands_is_no_channel(tmp_path):
    islands = (("land", shapely.Point(x_nm, 5).buffer(0.6)) for x_nm in (-1, 1))
    assert departures(in_sight(northbound(-0.2), charts=overlay(tmp_path / "gap.geojson", *islands))) == []


def test_rule_9a_a_one_way_lane_has_no_sides(tmp_path):
    area = shapely.box(-0.3, -2, 0.3, 12)
    charts = overlay(tmp_path / "lane.geojson", ("fairway", area), ("lane", area, {"direction_deg": 0}))
    assert departures(in_sight(northbound(-0.15), charts=charts)) == []


@pytest.mark.parametrize("settings", [Settings(), BRIDGE])
def test_rule_9a_she_is_brought_to_her_own_side_and_stays_in_the_fairway(fairway, settings):
    snapshot = advised(in_sight(northbound(-0.15), charts=fairway, domain="fujii", settings=settings))
    track = snapshot.picture.plan.own.track
    assert snapshot.advice.status == "safe" and all(0.03 < east_of(track, y_nm) < 0.3 for y_nm in (4, 5, 6, 7))
    assert "Rule 9(a): keeping to the starboard side of the channel" in advice_words(snapshot).lines


def test_rule_9a_two_ships_pass_port_to_port_in_winding_water(tmp_path):
    own = ship("Own", 0, 0, 0, via=[(0, 4), (3, 7), (3, 10)])
    her = ship("Her", 3, 10, 180, via=[(3, 7), (0, 4), (0, 0)])
    plan = advised(in_sight(own, her, charts=banks(tmp_path, WINDING, 0.7), domain="fujii")).picture.plan
    assert plan.status == "safe" and east_of(plan.ships[1].track, 5.5) < 1.5 < east_of(plan.own.track, 5.5)


def test_rule_9a_on_a_watch_with_no_route_she_is_cautioned_only_when_a_ship_is_coming(fairway):
    def cautions(x_nm, *others):
        watch = in_sight(ship("Own", x_nm, 2, 0), *others, charts=fairway, domain="fujii", settings=BRIDGE)
        advice = advised(replace(watch, open_ended=True)).advice
        assert advice.orders == () and advice.status == "safe"
        return [caution.kind for caution in advice.cautions]

    def coming(x_nm):
        return ship("Her", x_nm, 4.5, 180, cooperates=False)

    assert (cautions(-0.15, coming(0.2)), cautions(-0.15), cautions(0.15, coming(-0.2))) == (["channel_side"], [], [])


def test_in_a_channel_a_small_turn_breaks_no_limit_of_ours(fairway):
    ships = northbound(0.05), ship("Her", -0.05, 7, 180, cooperates=False)
    for weather in (in_sight, in_fog):
        assert review(*sailed(weather(*ships, charts=fairway, domain="fujii"), (8, 8), (12, -8))) == []


@pytest.mark.parametrize(
    ("own", "her_length_m", "expected"),
    [
        ({"length_m": 12}, 150, ("give way", "Rule 9(b)")),
        ({"status": "sailing"}, 150, ("give way", "Rule 9(b)")),
        ({"status": "fishing"}, 150, ("give way", "Rule 9(c)")),
        ({}, 150, ("give way", "Rule 9(d)")),
        ({}, 25, ("stand on", "Rule 17")),
        ({"status": "restricted"}, 150, ("stand on", "Rule 18")),
    ],
)
def test_rule_9b_c_d_a_ship_that_is_confined_to_the_channel_is_not_impeded(fairway, own, her_length_m, expected):
    ships = ship("Own", 2.15, 4, 270, 6, **own), ship("Her", 0.15, 0, 0, 12, length_m=her_length_m, cooperates=False)
    threat = the_threat(in_sight(*ships, charts=fairway, domain="fujii"))
    assert (threat.duty, threat.rule) == expected
    assert the_threat(in_sight(*ships, domain="fujii")).duty == "stand on"


def test_rule_9d_she_crosses_astern_of_a_ship_in_the_channel(fairway):
    ships = ship("Own", 2.15, 4, 270, 6, via=[(-3, 4)]), ship("Her", 0.15, 0, 0, 12, cooperates=False)
    plan = advised(in_sight(*ships, charts=fairway, domain="fujii", settings=BRIDGE), 4000).picture.plan
    own = plan.own.track.sample(np.arange(0, plan.own.track.end_s, 5.0))
    crossing = np.argmax(own.x_nm < 0.15)
    assert plan.status == "safe" and own.y_nm[crossing] < 12 * own.t_s[crossing] / 3600


def test_rule_34c_overtaking_in_a_channel_has_its_signal(fairway):
    ships = northbound(0.15, 14), ship("Her", 0.1, 1.7, 0, 7, cooperates=False)
    advice = advised(in_sight(*ships, charts=fairway, domain="fujii", settings=BRIDGE)).advice
    assert advice.signals == (f"overtaking_to_{advice.orders[0].side}", advice.orders[0].side)


def buoyed(folder, *marks, shoal=None, **system):
    """Each mark is its class, its place in miles, and its attributes."""
    cell, box = sea("ZZ5MARKS", (-30.2, -0.1, -29.8, 0.3)), shapely.box(-30.2, -0.1, -29.8, 0.3)
    if system:
        cell.add("M_NSYS", box, **system)
    for kind, x_nm, y_nm, attributes in marks:
        cell.add(kind, shapely.Point(EQUATOR.lat_lon(float(x_nm), float(y_nm))[::-1]), **attributes)
    if shoal:
        cell.add("UWTROC", shapely.Point(EQUATOR.lat_lon(*shoal)[::-1]), VALSOU=1)
    return (cell.write(folder),)


def wrongly_passed(charts, x_nm, southbound=False, **more):
    own = ship("Own", x_nm, 10, 180, via=[(x_nm, 0)], **more) if southbound else northbound(x_nm, **more)
    return [each.mark.kind for each in departures(in_sight(own, charts=charts))]


@pytest.mark.parametrize(
    ("region", "colour", "kind", "wrong_x_nm"),
    [(1, 3, "port", -0.2), (1, 4, "starboard", 0.2), (2, 3, "starboard", 0.2), (2, 4, "port", -0.2)],
)
def test_a_lateral_mark_in_regions_a_and_b(tmp_path, region, colour, kind, wrong_x_nm):
    charts = buoyed(tmp_path, ("BOYLAT", 0, 5, {"COLOUR": colour}), MARSYS=region, ORIENT=0)
    assert wrongly_passed(charts, wrong_x_nm) == wrongly_passed(charts, wrong_x_nm, southbound=True) == [kind]
    assert wrongly_passed(charts, -wrong_x_nm) == wrongly_passed(charts, wrong_x_nm, length_m=12) == []


@pytest.mark.parametrize(
    "marks",
    [
        [("BOYLAT", 0, 5, {"CATLAM": 1, "OBJNAM": "Nord 3"}), ("BOYLAT", -2, 9, {"CATLAM": 1, "OBJNAM": "Nord 5"})],
        [("BOYLAT", 0, 5, {"CATLAM": 1}), ("BOYLAT", 0.5, 5, {"CATLAM": 2})],
        [("BCNLAT", 0, 5, {"CATLAM": 1}), ("BCNLAT", 0.5, 5, {"CATLAM": 2})],
    ],
)
def test_the_direction_of_buoyage_is_told_by_numbers_or_by_a_pair(tmp_path, marks):
    charts = buoyed(tmp_path, *marks)
    assert (wrongly_passed(charts, -0.2), wrongly_passed(charts, 0.2)) == (["port"], [])


def test_a_lone_lateral_mark_is_judged_by_its_danger_or_else_not_at_all(tmp_path):
    mark = "BOYLAT", 0, 5, {"CATLAM": 1}
    assert wrongly_passed(buoyed(tmp_path / "deep", mark), -0.1) == []
    assert wrongly_passed(buoyed(tmp_path / "rock", mark, shoal=(-0.25, 5.0)), -0.1, length_m=12) == ["port"]


@pytest.mark.parametrize("settings", [Settings(), BRIDGE])
def test_she_is_led_east_of_an_east_cardinal_mark(tmp_path, settings):
    charts = buoyed(tmp_path, ("BOYCAR", 0, 5, {"CATCAM": 2, "OBJNAM": "Bank"}))
    scenario = in_sight(northbound(-0.3), charts=charts, settings=settings)
    (finding,) = departures(scenario)
    assert finding.source == "house" and "wrong side of the east cardinal mark Bank" in finding_text(finding)
    snapshot = advised(scenario)
    assert snapshot.advice.orders[0].purpose == "mark_side" and east_of(snapshot.picture.plan.own.track, 5) > 0.04


def test_a_mark_that_is_too_near_to_plan_for_is_a_caution(tmp_path):
    charts = buoyed(tmp_path, ("BOYCAR", 0, 0.6, {"CATCAM": 2}))
    assert [each.kind for each in advised(in_sight(northbound(-0.3), charts=charts)).advice.cautions] == ["mark_side"]


def test_rule_9a_two_ships_meet_in_a_buoyed_channel_of_a_real_cell(shared):
    """In the south of San Francisco Bay. Both routes lie on one line, along the north-east bank."""
    bay = Plane(37.6, -122.25)
    alike = {"plane": bay, "length_m": 100, "draught_m": 6, "air_draught_m": 30}
    ships = (
        ship("Own", -2.6, 1.5, 129, via=[(2.2, -2.4)], **alike),
        ship("Her", 2.2, -2.4, 309, via=[(-2.6, 1.5)], **alike),
    )
    scenario = in_sight(*ships, charts=(shared / "real" / "enc" / "ENC_ROOT",), domain="fujii")
    assert [each.rule for each in departures(scenario)] == ["Rule 9(a)"]
    snapshot = advised(scenario)
    own, hers = (part.track for part in snapshot.picture.plan.ships)
    t_s = Passing.of("", own, hers, 0).t_s
    we, she = own.at(t_s), hers.at(t_s)
    assert (she.x_nm - we.x_nm) * we.north - (she.y_nm - we.y_nm) * we.east < -0.1  # she is to port
    assert snapshot.advice.status == "safe" and snapshot.advice.level in ("clear", "caution")
