import json
import os

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from chart.cell_maker import PLANE, feature, scenario_on, write_overlay
from searoom.chart import load_chart, overlay_features
from searoom.io import InputError
from searoom.model import Bounds, Plane

SQUARE = shapely.box(-30.02, 39.98, -29.98, 40.02)
NEAR = Bounds(-10, -10, 10, 10)


@pytest.fixture
def chart_of(tmp_path):
    return lambda *features: load_chart(scenario_on(write_overlay(tmp_path / "a.geojson", *features), shoreline=False))


@pytest.mark.parametrize(
    ("entry", "name"),
    [
        (feature("land", SQUARE), "land"),
        (feature("no_go", SQUARE), "a no-go area"),
        (feature("no_go", shapely.Point(-30, 40)), "a no-go area"),
        (feature("land", shapely.LineString([(-30, 39.9), (-30, 40.1)])), "land"),
        (feature("depth_area", SQUARE, depth_m=4), "a shoal of 4 m"),
        (feature("depth_area", SQUARE, depth_m=9), None),
        (feature("separation_zone", SQUARE), None),
        (feature("land", shapely.box(-31, 39, -29, 41).difference(SQUARE)), None),
    ],
)
def test_dangers(chart_of, entry, name):
    chart = chart_of(entry)
    assert chart.what_danger(PLANE, 0.0, 0.0, 9.0) == name
    assert shapely.dwithin(chart.dangers(PLANE, NEAR, 9.0), shapely.Point(0, 0), 1e-6).any() == bool(name)


def test_depths_are_known_only_inside_a_depth_area(chart_of):
    chart = chart_of(feature("depth_area", SQUARE, depth_m=30))
    assert chart.has_depths(40.0, -30.0)
    assert not chart.has_depths(40.1, -30.0)


@pytest.mark.parametrize("lon", [179.95, -179.95])
def test_an_area_across_180_degrees_goes_the_short_way(chart_of, lon):
    chart = chart_of(feature("no_go", shapely.Polygon([(179.9, 0), (-179.9, 0), (-179.9, 0.1), (179.9, 0.1)])))
    assert chart.what_danger(Plane(0.05, lon), 0.0, 0.0, 9.0) == "a no-go area"
    assert chart.what_danger(Plane(0.05, 0.0), 0.0, 0.0, 9.0) is None


def test_a_lane_has_its_grid_direction_and_a_far_one_is_left_out(chart_of):
    two = shapely.MultiPolygon([shapely.box(1.99, 70, 2.01, 70.01), shapely.box(1.99, 70.02, 2.01, 70.03)])
    chart = chart_of(feature("lane", two, direction_deg=90, name="East"), feature("lane", SQUARE, direction_deg=0))
    parts = chart.scheme(Plane(70.0, 0.0))
    assert [(part.kind, part.name, part.shape.geom_type) for part in parts] == [("lane", "East", "Polygon")] * 2
    assert parts[0].direction_deg == pytest.approx(90 - 1.88, abs=0.01)  # the meridians converge by 2° × sin 70°


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (feature("lane", SQUARE, name="North"), r'feature 2 \("North"\), lane: it has no "direction_deg"'),
        (feature("lane", SQUARE, directon_deg=5), 'is "directon_deg" meant'),
        (feature("lane", SQUARE, direction_deg=400), "direction_deg is 400"),
        (feature("lane", SQUARE.exterior, direction_deg=4), "must be a Polygon"),
        (feature("depth_area", SQUARE, depth_m=None), 'no "depth_m"'),
        (feature("depth_area", SQUARE, depth_m="deep"), "depth_m: .* not a number"),
        (feature("seperation_zone", SQUARE), 'did you mean "separation_zone"'),
        (
            feature("land", shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])),
            "feature 2, land.*crosses itself at latitude 1.0",
        ),
        (feature("land", shapely.Polygon([(0, 0), (2, 2), (0, 0), (0, 0)])), "three corners"),
        (feature("land", shapely.Point(10, 95)), "not on the globe"),
        (feature("land", SQUARE) | {"geometry": None}, 'no "geometry"'),
        (feature("land", shapely.MultiPolygon()), "empty"),
        (feature("land", SQUARE) | {"properties": {}}, 'no "kind"'),
    ],
)
def test_a_broken_feature_is_named(chart_of, entry, words):
    with pytest.raises(InputError, match=rf"a\.geojson.*{words}"):
        chart_of(feature("land", SQUARE), entry)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"type": "FeatureCollection", "searoom_version": 2, "features": []}', "newer Searoom"),
        ('{"type": "FeatureCollection", "crs": {"properties": {"name": "EPSG:3857"}}, "features": []}', "WGS 84"),
        ('{"format": "searoom-scenario"}', "not a chart"),
        ('{"type": "FeatureCollection", "features": [', "cut short"),
        ("", "empty"),
    ],
)
def test_a_broken_file_is_explained(tmp_path, text, words):
    (tmp_path / "a.geojson").write_text(text)
    with pytest.raises(InputError, match=words):
        load_chart(scenario_on(tmp_path / "a.geojson"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_as_people_save_it(tmp_path, encoding):
    ring = [["-30,1", "39,9", 0], [-29.9, "39.9", 0], [-29.9, 40.1, 0], [-30.1, 40.1, 0]]
    properties = {"KIND": " Lane", "Direction_Deg": "12,5", "name": "Côte", "fid": 7}
    entry = {"Type": "feature", "Properties": properties, "Geometry": {"type": "POLYGON", "coordinates": [ring]}}
    text = "\n\n" + json.dumps(entry, indent=1, ensure_ascii=False)
    (tmp_path / "LANE.TXT").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    (lane,) = load_chart(scenario_on(tmp_path / "LANE.TXT")).scheme(PLANE)
    assert (lane.name, lane.direction_deg) == ("Côte", pytest.approx(12.5, abs=0.01))
    assert lane.shape.area == pytest.approx(12 * 9.2, rel=0.01)


def test_the_chart_is_kept_until_its_file_changes(tmp_path):
    path = write_overlay(tmp_path / "a.geojson", feature("depth_area", SQUARE, depth_m=4))
    first = load_chart(scenario_on(path))
    assert load_chart(scenario_on(path, draught_m=3.0)) is first
    assert load_chart(scenario_on(path, shoreline=False)) is not first
    write_overlay(path, feature("depth_area", SQUARE, depth_m=5))
    os.utime(path, (1, 1))
    assert load_chart(scenario_on(path)).what_danger(PLANE, 0.0, 0.0, 9.0) == "a shoal of 5 m"


_numbers = st.integers(-3, 3) | st.floats(-400, 400)
_anything = st.recursive(st.none() | st.booleans() | _numbers | st.text(max_size=3), st.lists, max_leaves=8)
_lines = st.lists(st.lists(_numbers, min_size=2, max_size=2), max_size=6)


@given(
    st.sampled_from(["land", "lane", "separation_line", "depth_area"]),
    st.sampled_from(["Point", "LineString", "Polygon", "MultiPolygon", "MultiLineString", "GeometryCollection"]),
    _anything | _lines | st.lists(_lines, max_size=3),
    _anything,
)
def test_any_geometry_is_read_as_valid_or_refused(kind, shape, coordinates, number):
    geometry = {"type": shape, "coordinates": coordinates, "geometries": coordinates}
    entry = {
        "type": "Feature",
        "properties": {"kind": kind, "depth_m": number, "direction_deg": 1},
        "geometry": geometry,
    }
    try:
        features = list(overlay_features(entry, "a"))
    except InputError as error:
        assert error.place.startswith("feature 1")
    else:
        assert features and all(each.shape.is_valid and not each.shape.is_empty for each in features)
