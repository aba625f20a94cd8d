"""The chart as it reaches the screen."""

import pytest
import shapely
from PySide6.QtCore import QRect
from PySide6.QtGui import QImage, QPainter

from chart import cell_maker as made
from chart.cell_maker import PLANE, bay, feature, point, scenario_on, sea, write_overlay
from chart.osm_maker import seamark, strait
from searoom.model import Plane
from searoom.ui.basemap import Basemap
from searoom.ui.basemap._colours import chart_colours
from searoom.ui.basemap._lettering import sounding_figures
from searoom.ui.common import PALETTES, View, colours_of

DAY = chart_colours("day")


class Screen:
    def __init__(self, wait_until):
        self.basemap, self.faults, self._wait_until = Basemap(None), [], wait_until
        self.basemap.failed.connect(self.faults.append)

    def show(self, scenario, at=made.DEEP, range_nm=7.0, up_deg=0.0, plane=PLANE, ratio=1):
        self.basemap.set_chart(scenario, plane)
        self.view = View(plane, *plane.xy(*at), 300 / range_nm, up_deg, 900, 600, colours_of("day"))
        self.image = QImage(900 * ratio, 600 * ratio, QImage.Format.Format_RGB32)
        self.image.setDevicePixelRatio(ratio)
        for _ in range(2):
            self.paint()
            self._wait_until(lambda: not self.basemap.busy)
        self.paint()

    def paint(self):
        with QPainter(self.image) as painter:
            self.basemap.paint(painter, self.view)

    def colour(self, place):
        return self.image.pixelColor((self.view.point(*place) * self.image.devicePixelRatio()).toPoint())

    def patch(self, place, reach_px=8):
        middle = self.view.point(*place).toPoint()
        return self.image.copy(QRect(middle, middle).adjusted(-reach_px, -reach_px, reach_px, reach_px))

    def colours(self, place, reach_px=8):
        patch = self.patch(place, reach_px)
        return [patch.pixelColor(x, y) for x in range(patch.width()) for y in range(patch.height())]

    def describe(self, place):
        return self.basemap.describe(*self.view.plane.xy(*place), 1 / self.view.px_per_nm)


@pytest.fixture
def screen(qapp, wait_until):
    made = Screen(wait_until)
    yield made
    made.basemap.close()


@pytest.fixture(scope="module")
def cell(tmp_path_factory):
    return bay().write(tmp_path_factory.mktemp("bay"))


def on(*charts, **keywords):
    return scenario_on(*charts, shoreline=False, **keywords)


@pytest.mark.parametrize(("palette", "up_deg", "ratio"), [("day", 0, 1), ("dusk", 130, 1), ("night", 45, 2)])
def test_depths_are_shaded_for_own_draught(screen, cell, palette, up_deg, ratio):
    screen.basemap.set_palette(palette)
    screen.show(on(cell), range_nm=10, up_deg=up_deg, ratio=ratio)
    shades = {(39.98, -30.18): "land", made.DRYING: "drying", made.SHOAL: "unsafe", made.DEEP: "deep"}
    for place, role in (shades | {(40.13, -30.0): "no_data"}).items():
        assert screen.colour(place) == chart_colours(palette)[role]


@pytest.mark.parametrize("palette", PALETTES)
def test_no_two_shades_are_alike(palette):
    roles = "deep", "safe", "unsafe", "shallow", "drying", "land", "no_data"
    assert len({chart_colours(palette)[role].name() for role in roles}) == len(roles)


def test_the_safety_contour_moves_with_the_draught(screen, cell):
    def bold_at(lon):
        return DAY["safety"] in screen.colours((39.93, lon), 3)

    screen.show(on(cell))
    assert (bold_at(-30.05), bold_at(-30.12), bold_at(made.EAST)) == (True, False, False)
    screen.show(on(cell, draught_m=3.0))
    assert (bold_at(-30.05), bold_at(-30.12)) == (False, True)
    assert screen.colour(made.SHOAL) == DAY["safe"]


def test_the_base_display_keeps_the_dangers_and_the_scheme(screen, cell):
    sounding = 39.95, -29.99
    screen.show(on(cell))
    assert DAY["red"] in screen.colours(made.BUOY)
    assert any(colour != DAY["deep"] for colour in screen.colours(sounding))
    standard = screen.patch(made.BUOY, 70)
    screen.basemap.set_category("full")
    screen.show(on(cell))
    assert screen.patch(made.BUOY, 70) != standard  # the light's character
    screen.basemap.set_category("base")
    screen.show(on(cell))
    assert all(colour == DAY["deep"] for place in (made.BUOY, sounding) for colour in screen.colours(place))
    assert all(DAY["danger"] in screen.colours(place) for place in (made.WRECK, made.ROCK))
    assert DAY["danger"] not in screen.colours(made.DEEP_WRECK)
    assert screen.colour((40.0, -29.905)).red() > screen.colour((40.0, -29.905)).green()


@pytest.mark.parametrize(("direction_deg", "up_deg", "points_up"), [(0, 0, True), (180, 0, False), (90, 90, True)])
def test_a_lanes_arrow_points_with_the_flow(screen, tmp_path, direction_deg, up_deg, points_up):
    lane = feature("lane", shapely.box(-30.05, 39.96, -29.95, 40.04), direction_deg=direction_deg)
    screen.show(on(write_overlay(tmp_path / "a.geojson", lane)), up_deg=up_deg)
    patch = screen.patch(made.DEEP, 35)
    widths = [sum(patch.pixelColor(x, y) != DAY["deep"] for x in range(71)) for y in range(71)]
    assert max(widths) > 15
    assert (widths.index(max(widths)) < 35) == points_up


def test_each_kind_of_mark_has_a_symbol_of_its_own(screen, tmp_path):
    marks = [
        *(("BOYCAR", {"CATCAM": side}) for side in (1, 2, 3, 4)),
        *(("BOYLAT", {"CATLAM": hand, "COLOUR": 4}) for hand in (1, 2)),
        *(("WRECKS", {"CATWRK": kind}) for kind in (1, 2, 5)),
        *(("UWTROC", {"WATLEV": level}) for level in (3, 4)),
        *(("LIGHTS", extra) for extra in ({}, {"VALNMR": 20}, {"SECTR1": 10, "SECTR2": 80})),
        *((kind, {}) for kind in ("BOYISD", "BOYSPP", "BCNLAT", "OBSTRN", "OFSPLF", "PILBOP", "ACHARE", "LNDARE")),
    ]
    places = [(39.93 + 0.04 * (n // 6), -30.15 + 0.06 * (n % 6)) for n in range(len(marks))]
    cell = sea("ZZ5TEST1", made.BAY, 3, scale=200_000)
    for (kind, attributes), place in zip(marks, places, strict=True):
        cell.add(kind, point(place), **attributes)
    patches = []
    for place in (*places, (40.09, -29.81)):
        screen.show(on(cell.write(tmp_path) if cell.is_base else next(tmp_path.iterdir())), at=place, range_nm=2)
        patches.append(bytes(screen.patch(place, 20).copy().constBits()[:]))
    assert len(set(patches)) == len(patches)


def test_a_larger_scale_hides_a_smaller(screen, cell, tmp_path):
    screen.show(on(sea("ZZ6TEST2", (-30.1, 39.99, -29.95, 40.03), 12, scale=5000).write(tmp_path), cell))
    assert screen.colour(made.SHOAL) == DAY["safe"]
    assert DAY["danger"] not in screen.colours(made.WRECK)
    assert not any("Wreck" in text for text in screen.describe(made.WRECK))
    assert "ZZ6TEST2" in screen.basemap.caption()


def test_a_deep_overlay_paints_out_no_danger(screen, cell, tmp_path):
    overlay = write_overlay(tmp_path / "a.geojson", feature("depth_area", shapely.box(*made.BAY), depth_m=50))
    screen.show(on(cell, overlay))
    assert screen.colour(made.SHOAL) == DAY["unsafe"]


def test_the_shoreline_has_no_seam_at_180_degrees(screen):
    screen.show(scenario_on(), at=(67.0, 180.0), plane=Plane(67.0, 180.0))
    assert all(colour == DAY["land"] for colour in screen.colours((67.0, 180.0)))
    assert screen.basemap.caption() == "World shoreline only: no depths"
    assert screen.describe((67.0, 180.0))[0].startswith("Land")


def test_what_is_at_a_place(screen, cell):
    screen.show(on(cell))
    wreck, water, source = screen.describe(made.WRECK)
    assert wreck.splitlines()[:2] == ["Wreck: depth unknown", "A danger to own ship, which needs 9 m"]
    assert water == "Depth area: 20 to 50 m"
    assert source == "Cell ZZ5TEST1, 1:20,000\nEdition 2, update 0, issued 2024-02-03"
    assert "Light: Fl(2) R 6s 5M\nColour: red" in screen.describe(made.BUOY)


def test_the_caption_tells_of_overscale_and_of_no_depths(screen, cell):
    screen.show(on(cell))
    assert screen.basemap.caption() == "ZZ5TEST1 1:20,000 · depths in metres, safe 9 m"
    screen.show(on(cell), range_nm=0.25)
    assert "OVERSCALED ×3.4" in screen.basemap.caption()
    screen.show(on(cell), at=(40.3, -30.0))
    assert "no depths" in screen.basemap.caption()


def test_a_chart_that_cannot_be_read_is_told_once_and_taken_up_when_mended(screen, tmp_path):
    scenario = on(tmp_path / "ZZ5TEST1.000")
    screen.show(scenario)
    screen.basemap.reload()
    screen.show(scenario)
    assert len(screen.faults) == 1
    assert "COULD NOT BE READ" in screen.basemap.caption()
    bay().write(tmp_path)
    screen.basemap.reload()
    screen.show(scenario)
    assert screen.colour(made.SHOAL) == DAY["unsafe"]


def test_the_last_picture_serves_until_the_next_is_drawn(screen, cell):
    screen.show(on(cell))
    plane = Plane(40.25, -30.5)
    screen.basemap.set_chart(on(cell), plane)
    screen.view = View(plane, *plane.xy(*made.SHOAL), 60.0, 30.0, 900, 600, colours_of("day"))
    screen.paint()
    assert screen.basemap.busy
    assert [screen.colour(place) for place in (made.DRYING, made.SHOAL)] == [DAY["drying"], DAY["unsafe"]]


def test_nothing_is_drawn_anew_while_nothing_changes(screen):
    screen.show(scenario_on())
    screen.basemap.set_chart(scenario_on(at=(40.01, -30.0)), PLANE)
    screen.basemap.set_palette("day")
    assert not screen.basemap.busy


@pytest.mark.parametrize(
    ("depth_m", "figures"),
    [(7.3, ("7", "3")), (9.99, ("9", "9")), (12.0, ("12", "")), (42.8, ("42", "")), (-1.21, ("1", "3"))],
)
def test_soundings_are_rounded_towards_the_danger(depth_m, figures):
    assert sounding_figures(depth_m) == figures


def test_openstreetmap_schemes_are_said_not_to_be_official(screen, tmp_path):
    far_side = seamark("separation_lane", shapely.LineString([(150.0, -40.1), (150.0, -39.9)]))
    scenario = scenario_on(write_overlay(tmp_path / "osm.geojson", *strait(), far_side), shoreline=False)
    screen.show(scenario)
    assert screen.basemap.caption().startswith("Schemes NOT OFFICIAL, © OpenStreetMap contributors")
    assert screen.describe((40.0, -29.967))[0] == "Traffic lane: 000°\nNot official. © OpenStreetMap contributors"
    screen.show(scenario, at=(42.0, -30.0))
    assert "OpenStreetMap" not in screen.basemap.caption()


def test_a_cell_with_objects_that_are_not_understood_says_so(screen, tmp_path):
    cell = sea("ZZ5TEST1", made.BAY)
    cell.add("UNHEARD_OF", point(made.DEEP))
    screen.show(scenario_on(cell.write(tmp_path)))
    assert "SOME OBJECTS NOT UNDERSTOOD" in screen.basemap.caption()
    assert "of class 9999" in screen.describe(made.DEEP)[-1]
