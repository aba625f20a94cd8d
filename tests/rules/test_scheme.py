"""The fourteen violations, each with its penalty worked out by hand from equations 6 to 16 of the TSS paper.

From west to east: an inshore zone, a lane flowing south, a separation zone and a lane flowing north, each 2 nm wide.
"""

import math

import numpy as np
import pytest
import shapely

from searoom.chart import load_chart
from searoom.model import Current, Scene, holding_on, intended_track, wrap_deg
from searoom.rules import VIOLATION, Violation, scheme_departures, scheme_factor, scheme_layout
from searoom.rules._scheme import scheme_violations
from searoom.wording import finding_text
from seaway import in_sight, overlay, ship

INSHORE = "inshore_zone", shapely.box(-8, -20, -6, 20)
SOUTH = "lane", shapely.box(-4, -20, -2, 20), {"direction_deg": 180}
ZONE = "separation_zone", shapely.box(-2, -20, 0, 20)
NORTH = "lane", shapely.box(0, -20, 2, 20), {"direction_deg": 0}
FAR_LANE = "lane", shapely.box(30, -20, 32, 20), {"direction_deg": 0}  # gives a zone its direction


def sin(degrees):
    return math.sin(math.radians(degrees))


def violations(tmp_path, parts, from_x_nm, course_deg, length_nm):
    scenario = in_sight(ship("Own", from_x_nm, 0, course_deg), charts=overlay(tmp_path / "tss.geojson", *parts))
    scene, found = Scene.of(scenario), np.zeros(8, VIOLATION)
    layout, leg = scheme_layout(load_chart(scenario), scene.plane), holding_on(scene.starts[0], length_nm * 360)
    count = scheme_violations(layout.scheme, np.zeros(len(layout.shapes), bool), leg.knots, found)[0]
    return [(Violation(row.kind), pytest.approx(row.penalty, abs=0.002)) for row in found[:count]]


# On 030 a leg makes a mile of easting in two; the share in violation follows from that.
CASES = {
    Violation.INSHORE_ENTERED: ([INSHORE], -9, 30, 4, 2 * 0.5),
    Violation.INSHORE_TRANSITED: ([INSHORE], -7, 0, 4, 2 * 1.0),
    Violation.INSHORE_EXITED: ([INSHORE], -7, 30, 8, 2 * 0.25),
    Violation.INSHORE_CROSSED: ([INSHORE], -9, 90, 5, 2 * 0.4),
    Violation.ZONE_ENTERED: ([ZONE, FAR_LANE], -3, 30, 4, 0.5),
    Violation.ZONE_TRANSITED: ([ZONE, FAR_LANE], -1, 0, 4, 1.0),
    Violation.ZONE_EXITED: ([ZONE, FAR_LANE], -1, 30, 8, 0.25),
    Violation.ZONE_CROSSED: ([ZONE, FAR_LANE], -3, 30, 10, 0.4),
    Violation.LANE_ENTERED: ([NORTH], -1, 30, 4, 0.5 * sin(30 - 20) / 2),
    Violation.LANE_EXITED: ([NORTH], 1, 30, 8, 0.25 * sin(30 - 20) / 2),
    Violation.LANE_TRANSITED: ([NORTH], 0.5, 30, 2, 1.0 * sin(30 - 10)),
    Violation.LANE_CROSSED: ([NORTH], -1, 60, 5, 2 / sin(60) / 5 * sin(90 - 60)),
    Violation.LANE_CROSS_TRANSITED: ([NORTH], -1, 30, 10, 0.4 * sin(30 - 10)),
    Violation.LANE_WRONG_DIRECTION: ([NORTH], -1, 150, 10, 2 * 0.4 * sin((150 - 10) / 2)),
}


@pytest.mark.parametrize("kind", Violation, ids=lambda kind: kind.name)
def test_each_violation_has_the_papers_penalty(tmp_path, kind):
    *leg, penalty = CASES[kind]
    assert violations(tmp_path, *leg) == [(kind, penalty)]


@pytest.mark.parametrize("leg", [(1, 0, 10), (0.2, 9, 10), (3, 342, 6), (1, 18, 6), (-5, 82, 8), (3, 278, 8)], ids=str)
def test_along_joining_leaving_and_crossing_square_are_lawful(tmp_path, leg):
    assert violations(tmp_path, [SOUTH, ZONE, NORTH], *leg) == []


def test_the_compliance_factor():
    assert scheme_factor(0.1, 0.5, 1.2) == pytest.approx(0.9 * 1.1)
    assert scheme_factor(1.5, 0.5, 1.2) == 0


def departures(tmp_path, parts, own):
    scene = Scene.of(in_sight(own, charts=overlay(tmp_path / "tss.geojson", *parts)))
    return [finding_text(finding) for finding in scheme_departures(scene, 0, intended_track(scene, 0))]


def test_a_long_leg_does_not_hide_a_violation(tmp_path):
    found = departures(tmp_path, [NORTH], ship("Own", 1, 150, 180, via=[(1, 19)]))
    assert found == ["Own goes against the flow of a lane, for 1.0 nm."]


def test_an_inshore_zone_is_open_to_a_ship_that_is_bound_there(tmp_path):
    assert departures(tmp_path, [INSHORE], ship("Own", -10, 0, 90, via=[(-7, 0)])) == []
    assert departures(tmp_path, [INSHORE], ship("Own", -10, 0, 90, via=[(-5, 0)])) != []


def test_a_separation_line_may_be_crossed_only_square(tmp_path):
    parts = [FAR_LANE, ("separation_line", shapely.LineString([(0, -20), (0, 20)]))]
    assert departures(tmp_path, parts, ship("Own", -2, 0, 90, via=[(2, 0)])) == []
    assert "other than square" in departures(tmp_path, parts, ship("Own", -2, 0, 45, via=[(2, 4)]))[0]


def test_she_may_turn_out_of_her_lane_onto_a_square_crossing(tmp_path):
    own = ship("Own", 1, -5, 0, via=[(1, 0), (-5, 0)])
    assert departures(tmp_path, [SOUTH, ZONE, NORTH], own) == []


@pytest.mark.parametrize(
    ("from_x_nm", "course_deg", "heading_deg", "departs"),
    [(1, 0, 345.5, False), (0.2, 14, 0, True), (-1, 104, 90, False)],
)
def test_in_a_stream_a_lane_is_followed_over_the_ground_and_crossed_by_heading(
    from_x_nm, course_deg, heading_deg, departs, tmp_path
):
    current = Current(180 if heading_deg == 90 else 90, 2.5)
    own = ship("Own", from_x_nm, 0, course_deg, 10.3 if heading_deg % 90 == 0 else 10)
    scene = Scene.of(in_sight(own, charts=overlay(tmp_path / "tss.geojson", NORTH), current=current))
    assert abs(wrap_deg(scene.own_ship.course_deg - heading_deg)) < 1
    assert bool(list(scheme_departures(scene, 0, holding_on(scene.starts[0], 1800)))) == departs
