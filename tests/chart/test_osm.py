"""Schemes from OpenStreetMap: how they are read, how wide their lanes are, and what a ship in one is told."""

import re

import pytest
import shapely

import searoom
from chart.cell_maker import PLANE, feature, scenario_on, write_overlay
from chart.osm_maker import as_gdal_has_it, line, osm_xml, place, seamark, strait
from searoom.chart import load_chart, looks_like_chart
from searoom.io import InputError
from searoom.model import Scenario, Scene, Ship, Waypoint, route_track
from searoom.rules import scheme_departures

NORTHBOUND = seamark("separation_lane", line((0, -6), (0, 6)))


def chart_of(tmp_path, *features):
    return load_chart(scenario_on(write_overlay(tmp_path / "osm.geojson", *features), shoreline=False))


def lane_across(chart, y_nm=0.0, direction_deg=0):
    """Where the lanes of one direction begin and end, from west to east."""
    lanes = [p.shape for p in chart.scheme(PLANE) if p.kind == "lane" and round(p.direction_deg) % 360 == direction_deg]
    west, _, east, _ = shapely.union_all(lanes).intersection(shapely.LineString([(-20, y_nm), (20, y_nm)])).bounds
    return pytest.approx((west, east), abs=0.02)


def bound(charts, start, *route, course_deg=0.0):
    own = Ship("Own", *start, course_deg, 12.0, True, tuple(Waypoint(*each) for each in route))
    return Scenario("Strait", "good", (own,), decision_time_min=0, charts=tuple(charts), shoreline=False)


def departures(scenario):
    scene = Scene.of(scenario)
    return [finding.violation.name for finding in scheme_departures(scene, 0, route_track(scene, 0))]


@pytest.mark.parametrize("form", ["plain", "other_tags", "nested", "underscores", "xml", "utf-16 xml"])
def test_each_form_gives_the_same_scheme(tmp_path, form):
    features = strait()
    if form.endswith("xml"):
        (path := tmp_path / "export").write_text(osm_xml(features), "utf-8" if form == "xml" else "utf-16")
    else:
        written = {
            "plain": lambda each: each,
            "other_tags": as_gdal_has_it,
            "nested": lambda each: each | {"properties": {"type": "way", "tags": each["properties"]}},
            "underscores": lambda each: each | {"properties": {"Seamark_Type": each["properties"]["seamark:type"]}},
        }[form]
        path = write_overlay(tmp_path / "export.json", *map(written, features))
    chart = load_chart(scenario_on(path))
    assert looks_like_chart(path)
    assert sorted(part.kind for part in chart.scheme(PLANE)) == ["lane", "lane", "separation_zone"]
    assert (lane_across(chart), lane_across(chart, direction_deg=180)) == ((0.5, 2.5), (-2.5, -0.5))
    assert chart.notes(40, -30) == []


def test_a_lane_finds_its_zone_in_another_file(tmp_path):
    zone = seamark("separation_zone", shapely.Polygon(line((-1, -6), (-2, -6), (-2, 6), (-1, 6))))
    lines = write_overlay(tmp_path / "lines.json", NORTHBOUND, seamark("separation_line", line((2, -6), (2, 6))))
    assert lane_across(load_chart(scenario_on(lines, write_overlay(tmp_path / "areas.json", zone)))) == (-1, 2)


@pytest.mark.parametrize(
    ("limits", "across_nm"),
    [
        pytest.param([[(0.8, -6), (0.8, 6)]], (-0.8, 0.8), id="one side gives both"),
        pytest.param([[(0.6, -6), (0.6, 6)], [(-4, -6), (-4, 6)]], (-0.6, 0.6), id="a far limit is another's"),
        pytest.param([[(1, -6), (1, -1)], [(1, 1), (1, 6)], [(4, -6), (4, 6)]], (-1, 1), id="a gap"),
        pytest.param([[(1, -6), (1, 6)], [(-2, -1), (2, 1.2)]], (-1, 1), id="a boundary across"),
        pytest.param([[(1, -6), (3, 6)], [(-1, -6), (-1, 6)]], (-1, 2), id="a funnel"),
    ],
)
def test_a_lanes_width(tmp_path, limits, across_nm):
    chart = chart_of(tmp_path, NORTHBOUND, *(seamark("separation_boundary", line(*each)) for each in limits))
    assert lane_across(chart) == across_nm
    assert chart.notes(40, -30) == []


def test_opposed_lanes_with_nothing_between_them_meet_half_way(tmp_path):
    chart = chart_of(tmp_path, *strait()[:4])
    assert (lane_across(chart), lane_across(chart, direction_deg=180)) == ((0, 2.5), (-2.5, 0))


def test_a_lane_with_no_limits_has_a_stated_width_and_a_caution(tmp_path):
    chart = chart_of(tmp_path, NORTHBOUND)
    assert lane_across(chart) == (-0.5, 0.5)
    assert "taken as up to 1 nm wide: 1 (at 39.90, -30.00)" in chart.notes(40, -30)[0]
    inside, outside = (bound([chart.overlays[0].path], place(x, -3), place(x, 3)) for x in (0, 3))
    assert "width is not charted: up to 1 nm is assumed" in str(searoom.plan(inside).to_dict()["advice"]["cautions"])
    assert searoom.plan(outside).to_dict()["advice"]["cautions"] == []


@pytest.mark.parametrize("tags", [{"oneway": "-1"}, {"seamark:separation_lane:orientation": "180"}])
def test_tags_may_say_that_a_lane_is_drawn_backward(tmp_path, tags):
    chart = chart_of(tmp_path, seamark("separation_lane", line((0, -6), (0, 6)), **tags))
    assert lane_across(chart, direction_deg=180) == (-0.5, 0.5)


def test_what_cannot_be_used_is_counted_and_named(tmp_path):
    chart = chart_of(
        tmp_path,
        *strait(),
        seamark("wreck", shapely.Point(-30, 40)),
        seamark("separation_lane", shapely.Point(-30, 40), name="Dot"),
        seamark("separation_zone", line((9, 0), (9, 1))) | {"geometry": None},
        seamark("separation_lane", line((9, 0), (9, 5)), **{"seamark:status": "historic"}),
        seamark("inshore_traffic_zone", line((2.5, 6), (8, 6))),
    )
    assert chart.overlays[0].notes == (
        'Left out, as no part of a scheme: 1 (1 "wreck").',
        'Left out, as not understood: 2 (feature 7 ("Dot"): it is only a point; feature 8: it has no position).',
        "Left out, as not in force: 1 (feature 9).",
        "Areas whose outline is not closed, taken only as lines: 1 (feature 10).",
    )


def test_a_zone_may_be_a_relation_of_ways(tmp_path):
    halves = [seamark("", line((0, 0), (2, 0), (2, 2))), seamark("", line((0, 0), (0, 2), (2, 2)))]
    tags = '<tag k="type" v="multipolygon"/><tag k="seamark:type" v="separation_zone"/>'
    whole = f'<relation id="1"><member type="way" ref="1"/><member type="way" ref="2"/>{tags}</relation>'
    cut = f'<relation id="2"><member type="way" ref="3"/>{tags}</relation>'
    (path := tmp_path / "zone.osm").write_text(osm_xml(halves, whole + cut))
    chart = load_chart(scenario_on(path))
    assert [(part.kind, round(part.shape.area, 2)) for part in chart.scheme(PLANE)] == [("separation_zone", 4.0)]
    assert "relation 2: one of its ways is not in the file" in chart.notes(40, -30)[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (osm_xml(strait())[:-30], "cut short"),
        (osm_xml(strait(), "<remark>runtime error: Query timed out</remark>"), "not complete"),
        (osm_xml([]), "no traffic separation scheme"),
        (re.sub("<node.*", "", osm_xml(strait())), "way 1: one of its nodes is not in the file"),
    ],
    ids=["cut", "timed out", "empty", "no nodes"],
)
def test_a_file_that_is_not_whole_is_refused(tmp_path, text, cause):
    (path := tmp_path / "bad.osm").write_text(text)
    with pytest.raises(InputError, match=f"bad.osm.*{cause}"):
        load_chart(scenario_on(path))


def test_our_own_kinds_win_over_seamark_tags(tmp_path):
    shoal = feature("no_go", shapely.Point(-30, 40), **{"seamark:type": "wreck"})
    assert chart_of(tmp_path, shoal).what_danger(PLANE, 0, 0, 5.0) == "a no-go area"


def test_where_lanes_cross_neither_direction_holds(tmp_path):
    path = write_overlay(tmp_path / "osm.json", NORTHBOUND, seamark("separation_lane", line((5, 5), (-5, -5))))
    assert departures(bound([path], place(0, -5), place(0, 5))) == []
    assert departures(bound([path], place(0, 5), place(0, -5), course_deg=180)) == ["LANE_WRONG_DIRECTION"]


def test_rule_10_in_a_scheme_that_bends(tmp_path):
    def bent(x_nm):
        return [(x_nm, -9), (x_nm, -0.414 * x_nm), (6 + 0.707 * x_nm, 6 - 0.707 * x_nm)]

    path = write_overlay(
        tmp_path / "osm.json",
        seamark("separation_lane", line(*bent(1.5))),
        seamark("separation_lane", line(*bent(-1.5)[::-1])),
        seamark("separation_zone", line(*bent(0.5), *bent(-0.5)[::-1], bent(0.5)[0])),
    )
    assert departures(bound([path], *(place(*corner) for corner in bent(1.5)))) == []
    assert departures(bound([path], place(-4, -5), place(4, -5), course_deg=90)) == []
    assert departures(bound([path], place(1, 7), place(7, 1), course_deg=135)) == []
    assert "ZONE_CROSSED" in departures(bound([path], place(-2, 4), place(9, 4), course_deg=90))


@pytest.fixture
def world(shared):
    return sorted((shared / "real" / "schemes").glob("*.json"))


@pytest.mark.parametrize(
    ("start", "goal", "course_deg"),
    [
        ((51.04, 1.45), (50.97, 1.33), 227),
        ((55.29, 14.378), (55.223, 14.285), 218),
        ((1.257, 103.986), (1.227, 103.912), 248),
    ],
    ids=["Dover", "Bornholm", "Singapore"],
)
def test_with_and_against_a_real_lane(world, start, goal, course_deg):
    plan = searoom.plan(bound(world, start, goal, course_deg=course_deg)).to_dict()
    assert (plan["status"], plan["advice"]["level"], plan["ships"][0]["orders"]) == ("safe", "clear", [])
    assert "LANE_WRONG_DIRECTION" in departures(bound(world, goal, start, course_deg=course_deg - 180))


def test_the_dover_strait_is_crossed_at_right_angles(world):
    scenario = bound(world, (51.09, 1.38), (50.99, 1.76), course_deg=113)
    assert "LANE_CROSSED" in departures(scenario)
    plan = searoom.plan(scenario).to_dict()
    assert plan["status"] == "safe"
    assert plan["ships"][0]["orders"][0]["course_deg"] == pytest.approx(227 - 90, abs=10)


def test_a_lane_too_small_to_have_an_area_is_named(tmp_path):
    chart = chart_of(tmp_path, *strait(), seamark("separation_lane", line((9, 0), (9, 0.003)), name="Sluice"))
    assert chart.overlays[0].notes == ('Lanes left out, as having no area of their own: 1 ("Sluice").',)
