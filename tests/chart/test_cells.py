"""What S-57 cells mean to a ship."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely

from chart import cell_maker as made
from chart.cell_maker import PLANE, CellMaker, bay, point, scenario_on, sea
from searoom.chart import load_chart
from searoom.chart._chart import WIDENING_NM
from searoom.io import InputError
from searoom.model import Bounds, Plane

NEAR = Bounds(-20, -20, 20, 20)


def danger_at(chart, place, depth_m=9.0, plane=PLANE):
    """The name, once it is seen that the shapes agree."""
    x, y = plane.xy(*place)
    name = chart.what_danger(plane, x, y, depth_m)
    shapes = chart.dangers(plane, Bounds.around(x, y, 0.5), depth_m)
    assert shapely.is_valid(shapes).all()
    assert shapely.intersects_xy(shapes, x, y).any() == bool(name)
    return name


@pytest.fixture(scope="module")
def chart(tmp_path_factory):
    return load_chart(scenario_on(bay().write(tmp_path_factory.mktemp("bay")), shoreline=False))


@pytest.mark.parametrize(
    ("place", "depth_m", "name"),
    [
        (made.LAND, 0.0, "land"),
        (made.DRYING, 0.0, "a drying bank"),
        (made.SHOAL, 5.1, "a shoal of 5 m"),
        (made.SHOAL, 5.0, None),
        (made.DEEP, 9.0, None),
        (made.DEEP, 21.0, "a shoal of 20 m"),
        (made.WRECK, 1.0, "a wreck of unknown depth"),
        (made.DEEP_WRECK, 9.0, None),
        (made.DEEP_WRECK, 16.0, "a wreck with 15 m over it"),
        (made.ROCK, 9.0, "a rock with 4.2 m over it"),
        (made.ROCK, 6.0, "a rock with 4.2 m over it"),
        (made.BUOY, 9.0, None),
    ],
)
def test_dangers_by_draught(chart, place, depth_m, name):
    assert danger_at(chart, place, depth_m) == name


def test_a_point_danger_has_a_size(chart):
    wreck = shapely.Point(PLANE.xy(*made.WRECK))
    assert shapely.contains(chart.dangers(PLANE, NEAR, 9.0), wreck.buffer(0.95 * WIDENING_NM)).any()


def test_the_scheme(chart):
    parts = chart.scheme(PLANE)
    assert sorted(part.kind for part in parts) == [
        "inshore_zone", "lane", "lane", "precautionary_area", "separation_line", "separation_zone",
    ]  # fmt: skip
    assert sorted(round(part.direction_deg) % 360 for part in parts if part.kind == "lane") == [0, 180]


def test_depths_are_known_within_the_cover(chart):
    assert chart.has_depths(*made.DEEP)
    assert not chart.has_depths(40.2, -30.0)


@pytest.mark.parametrize(
    ("kind", "shape", "attributes", "name"),
    [
        ("LNDARE", point(made.DEEP), {}, "land"),
        ("OBSTRN", shapely.LineString([(-30, 39.99), (-30, 40.01)]), {}, "an obstruction of unknown depth"),
        ("OBSTRN", point(made.DEEP).buffer(0.01), {"VALSOU": -1}, "an obstruction that dries"),
        ("DRGARE", point(made.DEEP).buffer(0.01), {}, "water of unknown depth"),
        ("depare", point(made.DEEP).buffer(0.01), {"DRVAL1": 2}, "a shoal of 2 m"),
        ("UNSARE", point(made.DEEP).buffer(0.01), {}, "an unsurveyed area"),
        ("SOUNDG", shapely.MultiPoint([(-30, 40, 6.5)]), {}, "a shoal of 6.5 m"),
        ("SLCONS", shapely.LineString([(-30, 39.99), (-30, 40.01)]), {}, "a pier or breakwater"),
        ("OFSPLF", point(made.DEEP), {}, "a platform"),
        ("BCNCAR", point(made.DEEP), {}, "a beacon"),
    ],
)
def test_a_danger_in_deep_water(tmp_path, kind, shape, attributes, name):
    cell = sea("ZZ5TEST1", made.BAY)
    cell.add(kind, shape, **attributes)
    assert danger_at(load_chart(scenario_on(cell.write(tmp_path), shoreline=False)), made.DEEP) == name


def test_covered_water_with_no_depth_area_is_unsurveyed(tmp_path):
    cell = CellMaker()
    cell.add("M_COVR", shapely.box(*made.BAY), CATCOV=1)
    cell.add("DEPARE", shapely.box(*made.BAY).difference(point(made.DEEP).buffer(0.01)), DRVAL1=30)
    chart = load_chart(scenario_on(cell.write(tmp_path), shoreline=False))
    assert (danger_at(chart, made.DEEP), danger_at(chart, made.SHOAL)) == ("an unsurveyed area", None)


@pytest.mark.parametrize("order", [1, -1])
def test_the_larger_scale_wins_where_it_covers(tmp_path, order):
    harbour = sea("ZZ6TEST2", (-30.1, 39.99, -29.92, 40.03), 12, scale=5000)
    harbour.add("UWTROC", point(made.DEEP))
    chart = load_chart(scenario_on(*[bay().write(tmp_path), harbour.write(tmp_path)][::order], shoreline=False))
    assert danger_at(chart, made.SHOAL) is None
    assert danger_at(chart, made.WRECK) is None
    assert danger_at(chart, made.DEEP) == "a rock of unknown depth"
    assert danger_at(chart, (39.95, -30.08)) == "a shoal of 5 m"
    assert danger_at(chart, made.ROCK)
    assert not any(part.shape.contains(shapely.Point(PLANE.xy(40.01, -29.93))) for part in chart.scheme(PLANE))


def test_cells_of_one_scale_both_count(tmp_path):
    chart = load_chart(scenario_on(bay().write(tmp_path), sea("ZZ5TEST2", made.BAY).write(tmp_path), shoreline=False))
    assert danger_at(chart, made.WRECK)


def test_the_shoreline_fills_what_no_cell_covers(tmp_path):
    chart = load_chart(scenario_on(sea("ZZ5TEST1", (10.0, 50.0, 10.1, 50.1)).write(tmp_path)))  # far inland
    assert danger_at(chart, (50.05, 10.05), plane=Plane(50.0, 10.0)) is None
    assert danger_at(chart, (50.05, 10.101), plane=Plane(50.0, 10.0)) == "land"


def test_cells_on_both_sides_of_180_degrees(tmp_path):
    sea("ZZ5WEST1", (179.8, 0, 180, 0.2), 3).write(tmp_path)
    sea("ZZ5EAST1", (-180, 0, -179.8, 0.2), 4).write(tmp_path)
    chart, plane = load_chart(scenario_on(tmp_path)), Plane(0.1, 179.9)
    assert danger_at(chart, (0.1, 179.95), plane=plane) == "a shoal of 3 m"
    assert danger_at(chart, (0.1, -179.95), plane=plane) == "a shoal of 4 m"
    assert danger_at(chart, (0.1, 180.0), plane=plane)


def test_a_cell_in_feet_is_refused(tmp_path):
    cell = bay()
    cell.depth_unit = 3
    with pytest.raises(InputError, match="not in metres"):
        load_chart(scenario_on(cell.write(tmp_path)))


def test_an_outline_too_long_for_a_records_length(tmp_path):
    cell = sea("ZZ5TEST1", made.BAY)
    cell.add("LNDARE", point(made.DEEP).buffer(0.05, quad_segs=4000))
    assert danger_at(load_chart(scenario_on(cell.write(tmp_path), shoreline=False)), made.DEEP) == "land"


def test_threads_share_one_chart(tmp_path):
    scenario = scenario_on(bay().write(tmp_path))

    def work(_):
        chart = load_chart(scenario)
        return chart, round(shapely.area(chart.dangers(PLANE, NEAR, 9.0)).sum(), 6)

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(work, range(8)))) == 1


@pytest.mark.parametrize(
    ("name", "edition", "counts"),
    [
        ("US5WA22M", "edition 40, update 4", {"DEPARE": 364, "DRGARE": 21, "LNDARE": 67, "SOUNDG": 977}),
        ("US4MD81M", "edition 31, update 3", {"DEPARE": 525, "DRGARE": 7, "LNDARE": 183, "SOUNDG": 3326}),
        ("ENC_ROOT", "edition 15, update 0", {"DEPARE": 252, "DRGARE": 22, "LNDARE": 195, "SOUNDG": 1862}),
        ("US5OH10M", "edition 25, update 0", {"DEPARE": 197, "DRGARE": 2, "LNDARE": 66, "SOUNDG": 2298}),
    ],
)
def test_real_cells_lose_no_danger(shared, name, edition, counts):
    import pyogrio.raw

    folder = shared / "real" / "enc" / name
    chart = load_chart(scenario_on(folder, shoreline=False))
    sheet = chart.cells[0].sheet()
    assert sheet.edition.startswith(edition)
    assert {kind: sum(each.kind == kind for each in sheet.features) for kind in counts} == counts
    plane = Plane(sheet.box.south, sheet.box.west)
    ours = shapely.union_all(chart.dangers(plane, Bounds(-90, -90, 90, 90), 9.0))
    shapely.prepare(ours)
    for layer, field in {"DEPARE": "DRVAL1", "WRECKS": "VALSOU", "OBSTRN": "VALSOU", "LNDARE": None}.items():
        meta, _, shapes, values = pyogrio.raw.read(next(folder.rglob("*.000")), layer=layer)
        columns = dict(zip(meta["fields"], values, strict=True))
        if field:
            harmless = np.isnan(columns[field]) & (columns.get("CATWRK") == 1)
            shapes = shapes[~(columns[field] >= 9.0) & ~harmless]
        shapes = shapely.from_wkb(shapes)
        corners = np.column_stack(plane.xy(*shapely.get_coordinates(shapes).T[::-1]))
        for angle in np.arange(0.3, 6.28, 1.0):
            assert shapely.contains_xy(ours, *(corners + 0.005 * np.array([np.sin(angle), np.cos(angle)])).T).all()
