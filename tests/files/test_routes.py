import json
import re
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from files.samples import GPX, RTZ, SCENARIO, saved
from searoom.files import (
    ROUTE_ENDINGS,
    FollowedRoute,
    Options,
    Route,
    open_file,
    read_route,
    save_route,
    save_scenario,
    take_up,
)
from searoom.files._route import RoutePoint, leg_pieces
from searoom.io import InputError
from searoom.model import Scenario, Ship, Waypoint

REAL = {
    "RTZ1.0MandatoryElementsAndAttributes.rtz": (6, 34.25855, 137.17882),
    "RTZ1.1AllOptionalElementsAndAttributes.rtz": (6, 36.4846, 140.62967),
    "12AndOldSTMSchema.rtz": (6, 36.4846, 140.62967),
    "DefaultWaypoint.rtz": (12, 47.56667, -52.69167),
    "JPNGO_STLAW_MANUFACTURER_RTZ.rtz": (6, 34.25855, 137.17882),
    "DuplicateWaypointIdError.rtz": (6, 36.4846, 140.62967),
    "rtzp_with_attachments.rtzp": (6, 34.25855, 137.17882),
    "Beaufort-St. Mary's.gpx": (7, 34.58016, -76.68928),
    "testroute1.gpx": (11, 54.33242, 13.51881),
}


def essence(route):
    """All of it, but for the leg to the first waypoint, which does not exist."""
    places = [(round(w.lat, 7), round(w.lon, 7), w.name) for w in route.waypoints]
    legs = [(p.waypoint.speed_kn, p.waypoint.leg, p.min_speed_kn, p.max_speed_kn) for p in route.points[1:]]
    return route.name, places, legs


def zipped(folder, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(folder / "packed", "w", method) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return folder / "packed"


def test_rtz(tmp_path):
    route = read_route(saved(tmp_path, RTZ))
    assert (route.name, route.notes) == ("Ærø & back", ())
    assert route.waypoints[1:] == (
        Waypoint(-17.5, -179.5, 12.5, "Date line", "rhumb_line"),
        Waypoint(-16.0, -175.0, 14.0, None, "great_circle"),
        Waypoint(-15.5, -175.0, 7.0, "Reef", "great_circle"),
    )
    assert [(point.max_speed_kn, point.radius_nm) for point in route.points[2:]] == [(16, 0.5), (8, 0.5)]


def test_gpx(tmp_path):
    route = read_route(saved(tmp_path, GPX))
    assert [(w.name, w.speed_kn) for w in route.waypoints] == [
        ("South", None),
        ("Middle", 6.5),
        ("Top", 9),
        (None, 6.5),
    ]
    assert {waypoint.leg for waypoint in route.waypoints} == {"rhumb_line"}


@pytest.mark.parametrize(
    "content",
    [
        RTZ.replace("http://www.cirm.org/RTZ/1/1", "https://cirm.org/rtz-xml-schemas"),
        RTZ.replace(' xmlns="http://www.cirm.org/RTZ/1/1"', ""),
        re.sub(r"<(/?)(?=\w)", r"<\1r:", RTZ).replace("xmlns=", "xmlns:r="),
        RTZ.replace("scheduleElement", "sheduleElement"),
        re.sub(r"</?\w+|\w+(?==\")", lambda name: name[0].upper(), RTZ).replace("XMLNS", "xmlns"),
        re.sub(r'(lat|lon|speed)="(-?\d+)\.', r'\1=" \2,', RTZ),
        "\n\n" + RTZ.replace("\n", "\r"),
        RTZ.encode("utf-16"),
        RTZ.encode("utf-8-sig"),
        RTZ.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        RTZ.replace("UTF-8", "UTF-16"),
        RTZ.replace("</route>", '<extensions><x xmlns=""><waypoint id="1"/></x></extensions></route>'),
    ],
    ids=range(12),
)
def test_rtz_as_other_programs_and_people_save_it(tmp_path, content):
    assert read_route(saved(tmp_path, content)) == read_route(saved(tmp_path, RTZ))


def test_a_track_is_thinned_to_its_bends(tmp_path):
    places = [(60, 179.9 + k / 6e4) for k in range(12_000)] + [(60 + k / 1e3, 180.1) for k in range(11)]
    points = "".join(f'<trkpt lat="{lat}" lon="{(lon + 180) % 360 - 180}"/>' for lat, lon in places)
    route = read_route(saved(tmp_path, f"<gpx><rte/><trk><trkseg>{points}</trkseg></trk></gpx>"))
    assert [(p.lat, round(p.lon, 6)) for p in route.waypoints] == [(60, 179.9), (60, -179.9), (60.01, -179.9)]


def test_a_schedule_for_a_waypoint_that_is_not_there_is_told(tmp_path):
    route = read_route(saved(tmp_path, RTZ.replace('waypointId="9"', 'waypointId="99"')))
    assert (route.waypoints[3].speed_kn, "id 99" in route.notes[0]) == (None, True)


@pytest.mark.parametrize(
    ("content", "message"),
    [(RTZ.replace('"1.1"', '"10.0"'), "newer RTZ"), (f"<route>{'<a/>' * 100}</route>", "XML elements")],
    ids=["version", "elements"],
)
def test_past_a_limit(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr("searoom.io._xml.MAX_XML_ELEMENTS", 100)
    with pytest.raises(InputError, match=message):
        read_route(saved(tmp_path, content))


def test_a_leg_is_a_rhumb_line_unless_it_says_otherwise(tmp_path):
    route = read_route(saved(tmp_path, RTZ.replace('geometryType="Orthodrome"', "")))
    assert {waypoint.leg for waypoint in route.waypoints} == {"rhumb_line"}


def test_a_schedule_of_times_gives_speeds(tmp_path):
    times = 'waypointId="0" etd="2030-01-01T23:00:00Z"/><scheduleElement waypointId="9" eta="2030-01-02T04:00:00+02:00"'
    route = read_route(saved(tmp_path, re.sub(r'waypointId="0".*?speed="7"', times, RTZ, flags=re.DOTALL)))
    assert route.waypoints[3].speed_kn == pytest.approx(10, abs=0.05)  # 30' of latitude in 3 h


def test_a_duplicate_id_is_told_and_gets_no_speed_that_may_be_anothers(tmp_path):
    route = read_route(saved(tmp_path, RTZ.replace('<waypoint id="0"', '<waypoint id="3"')))
    assert "duplicate waypoint id, 3" in route.notes[0]
    assert [waypoint.speed_kn for waypoint in route.waypoints] == [None, None, None, 7]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (RTZ.replace('lat="-16.0"', 'lat="95"'), "line 8: lat: 95 is out of range"),
        (RTZ.replace('lat="-16.0"', 'lat="NaN"'), "line 8: lat"),
        (RTZ.replace('lat="-16.0"', ""), "line 8: <position> has no lat"),
        (RTZ.replace('<position lat="-16.0" lon="-175.0"/>', ""), "line 8.*no <position>"),
        (RTZ.replace("Loxodrome", "Loxodrom"), 'line 7.*did you mean "Loxodrome"'),
        (RTZ.replace('geometryType="L', 'geometryTyp="L'), 'did you mean "geometryType"'),
        (RTZ.replace("</waypoints>", "<waypiont/></waypoints>"), "did you mean <waypoint>"),
        (RTZ.replace('speed="14"', 'speed="fast"'), "line 13: speed"),
        (RTZ.replace('version="1.1"', 'version="2.0"'), "newer"),
        (RTZ[:400], "cut short"),
        (RTZ.replace("&amp;", "&"), "line 3: the XML is broken"),
        (re.sub("<waypoint id=.[^7].*\n", "", RTZ), "at least 2 waypoints"),
        ("<gpx><rte>" + '<rtept lat="1" lon="1"/>' * 10_001 + "</rte></gpx>", "limit is 10000"),
        ('<gpx><wpt lat="1" lon="1"/></gpx>', "no route or track"),
        ("<kml/>", "neither RTZ nor GPX"),
        ("<gpx>" + "<a>" * 100_000, "nested deeper"),
        ('<!DOCTYPE gpx [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gpx>&b;</gpx>', "entities"),
        ('<!DOCTYPE gpx [<!ENTITY a SYSTEM "beside.txt">]><gpx>&a;</gpx>', "entities"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_bad_route_gets_its_line_and_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_route(saved(tmp_path, content))


def test_a_table_with_its_titles_too_far_down_is_refused(tmp_path):
    with pytest.raises(InputError, match="titles"):
        read_route(saved(tmp_path, "\n" * 40 + "lat,lon\n54,18\n55,18\n"))


def test_a_zip_is_never_unpacked(tmp_path):
    (inner := tmp_path / "inner").mkdir()
    route = read_route(zipped(inner, {"../out.rtz": RTZ, "../attached.txt": "a", "more/other.gpx": GPX}))
    assert (route.name, "2 routes" in route.notes[0]) == ("Ærø & back", True)
    assert sorted(tmp_path.rglob("*")) == [inner, inner / "packed"]


def test_bad_zips(tmp_path):
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_route(zipped(tmp_path, {"a.rtz": " " * 20 * 2**20}))
    with pytest.raises(InputError, match="unusual method"):
        read_route(zipped(tmp_path, {"a.rtz": RTZ}, zipfile.ZIP_BZIP2))
    with pytest.raises(InputError, match="holds no route"):
        read_route(zipped(tmp_path, {"a.txt": "a", "b.txt": "b"}))
    with pytest.raises(InputError, match="cut short"):
        read_route(saved(tmp_path, zipped(tmp_path, {"a.rtz": RTZ}).read_bytes()[:200]))


@pytest.mark.parametrize("ending", ROUTE_ENDINGS)
@pytest.mark.parametrize("content", [RTZ, GPX], ids=["rtz", "gpx"])
def test_a_round_trip_loses_nothing(tmp_path, content, ending):
    route = read_route(saved(tmp_path, content))
    save_route(route, tmp_path / f"{route.name}{ending}")
    assert essence(read_route(tmp_path / f"{route.name}{ending}")) == essence(route)


@pytest.mark.parametrize("ending", [".rtz", ".rtzp"])
def test_an_rtz_route_is_named_as_its_file_is(tmp_path, ending):
    save_route(read_route(saved(tmp_path, RTZ)), tmp_path / f"To Kiel{ending}")
    assert read_route(tmp_path / f"To Kiel{ending}").name == "To Kiel"


def test_a_route_by_way_of_a_scenario_keeps_its_names_and_speeds(tmp_path):
    scenario = open_file(saved(tmp_path, RTZ)).scenario
    assert (scenario.own.course_deg, scenario.own.speed_kn) == (pytest.approx(90, abs=0.01), 12.5)
    assert (scenario.visibility, scenario.domain, "taken as restricted" in scenario.notes[0]) == (
        "restricted",
        "auto",
        True,
    )
    save_scenario(scenario, tmp_path / "a.json")
    assert read_route(tmp_path / "a.json").waypoints[1:] == read_route(tmp_path / "file").waypoints[1:]
    assert read_route(tmp_path / "a.json").waypoints[0].name == "Pilot"


@pytest.mark.parametrize(("version", "element"), [("1.0", "sheduleElement"), ("1.2", "scheduleElement")])
def test_written_rtz_keeps_to_its_schema(tmp_path, version, element):
    points = Waypoint(1e-7, 180.0, name="<b>\x01"), Waypoint(1.0, 179.0, 9.0)
    save_route(Route("a", tuple(map(RoutePoint, points))), tmp_path / "a.rtz", version)
    root, names = ElementTree.parse(tmp_path / "a.rtz").getroot(), {"": f"http://www.cirm.org/RTZ/1/{version[-1]}"}
    first = root.find("waypoints/waypoint", names)
    assert first.attrib == {"id": "1", "revision": "0", "name": "<b> "}
    assert [child.attrib for child in first] == [{"lat": "0.0000001", "lon": "-180"}]
    assert root.findall(f".//{element}", names)[1].attrib == {"waypointId": "2", "speed": "9"}


def test_geojson_is_cut_at_180_degrees(tmp_path):
    save_route(read_route(saved(tmp_path, RTZ)), tmp_path / "a.geojson")
    west, east = json.loads((tmp_path / "a.geojson").read_bytes())["features"][0]["geometry"]["coordinates"]
    assert (west[-1], east[0]) == ([180, -17.5], [-180, -17.5])


def test_a_plain_line_of_geojson_is_a_route(tmp_path):
    line = {"type": "Feature", "properties": None, "geometry": {"type": "LineString", "coordinates": [[1, 2], [3, 4]]}}
    route = read_route(saved(tmp_path, {"type": "FeatureCollection", "features": [line]}))
    assert [(waypoint.lat, waypoint.lon) for waypoint in route.waypoints] == [(2, 1), (4, 3)]


@pytest.mark.parametrize("name", REAL)
def test_real_routes(shared, tmp_path, name):
    route = read_route(shared / "real" / "routes" / name)
    assert (len(route.points), route.waypoints[0].lat, route.waypoints[0].lon) == pytest.approx(REAL[name], abs=1e-5)
    assert any("duplicate" in note for note in route.notes) == name.startswith("Duplicate")
    for ending in ROUTE_ENDINGS:
        save_route(route, tmp_path / f"{route.name}{ending}")
        again = read_route(tmp_path / f"{route.name}{ending}")
        assert essence(again)[:2] == essence(route)[:2]
        assert again.leg_speeds_kn() == route.leg_speeds_kn()


def joined(route, lat, lon, course_deg):
    return take_up(Scenario("a", "good", (Ship("Own", lat, lon, course_deg, 10.0),)), route)


@pytest.mark.parametrize(
    ("lat", "lon", "course_deg", "left"),
    [
        (55.4, 19.0, 0, 4),  # short of the start
        (55.5, 19.0, 0, 3),  # at it
        (55.79, 19.01, 0, 3),
        (55.8, 19.0, 0, 2),  # at a waypoint
        (55.81, 18.99, 0, 2),  # just past it
        (56.19, 19.0, 0, 2),
        (56.21, 18.99, 45, 1),  # outside the corner
        (56.0, 19.0, 180, 2),  # heading the wrong way
        (56.2, 19.4, 90, 0),  # past the end
    ],
)
def test_a_route_is_taken_up_from_the_nearest_leg_ahead(tmp_path, lat, lon, course_deg, left):
    route = read_route(saved(tmp_path, GPX))
    scenario = joined(route, lat, lon, course_deg)
    assert scenario.own.route == route.waypoints[4 - left :]
    assert any("past the end" in note for note in scenario.notes) == (left == 0)


def test_out_and_back_she_takes_the_leg_that_runs_her_way():
    points = Waypoint(10, 0), Waypoint(11, 0), Waypoint(11, 0.01), Waypoint(10, 0.01)
    route = Route("a", tuple(map(RoutePoint, points)))
    assert joined(route, 10.5, 0.009, 0).own.route == points[1:]
    assert joined(route, 10.5, 0.001, 180).own.route == points[3:]


def test_each_leg_keeps_to_its_own_line_across_180_degrees():
    start, end = Waypoint(45, 150), Waypoint(45, -130)
    assert max(point.lat for point in leg_pieces(start, end)) == pytest.approx(52.55, abs=0.05)  # atan(1 / cos 40°)
    assert {point.lat for point in leg_pieces(start, replace(end, leg="rhumb_line"))} == {45}
    route = Route("a", tuple(map(RoutePoint, (start, end, Waypoint(48, -170)))))
    on_the_great_circle = joined(route, 52.55, -170, 90)
    assert (len(on_the_great_circle.own.route), on_the_great_circle.notes) == (2, ())


def test_without_a_schedule_she_keeps_her_speed_within_the_limits(tmp_path):
    route = read_route(saved(tmp_path, re.sub("<schedules>.*</schedules>", "", RTZ, flags=re.DOTALL)))
    assert [waypoint.speed_kn for waypoint in joined(route, -17.5, 180, 90).own.route] == [10, 10, 8]


def test_a_route_that_is_astern_leaves_her_own(tmp_path):
    astern = Options(route=saved(tmp_path, GPX.replace('lat="5', 'lat="4').replace("19.3", "19.0"), "r"))
    scenario = open_file(saved(tmp_path, SCENARIO), astern).scenario
    assert (scenario.own.route, "not taken up" in scenario.notes[0]) == ((Waypoint(56.2, 19.0),), True)


def test_a_far_route_is_said_to_be_so(tmp_path):
    scenario = open_file(
        saved(tmp_path, SCENARIO), Options(route=saved(tmp_path, GPX.replace("19.", "21."), "r"))
    ).scenario
    assert re.search(r"6\d nm from the route North", scenario.notes[0])


def test_a_manoeuvre_that_leaves_her_abaft_the_start_does_not_send_her_back_to_it(tmp_path):
    follow = FollowedRoute(read_route(saved(tmp_path, GPX)))
    places = (55.49, 19.0), (55.51, 19.0), (55.5, 19.03), (55.49, 19.06), (55.4, 19.0)  # at the last it is wound back
    left = [len(follow(Scenario("a", "good", (Ship("Own", *place, 0, 10.0),))).own.route) for place in places]
    assert left == [4, 3, 3, 3, 4]
