"""The course/speed display, held against plain time stepping and against the diagram."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

import stepping
from searoom.ctpa import compute_display
from searoom.ctpa._sweep import FACTOR_CEILING
from searoom.wording import trial_text
from seaway import EQUATOR, OCEANS, converging, example, in_fog, in_sight, moved, overlay, random_encounter, ship

SIZE = 101
OWN = converging("Own", 0, 10, 18)


def pixels(display, classes):
    """The courses and speeds of the pixels in these classes."""
    rows, columns = np.nonzero(np.isin(display.classes, list(classes.encode())))
    east, north = (columns + 0.5) / SIZE * 2 - 1, 1 - (rows + 0.5) / SIZE * 2
    return np.degrees(np.arctan2(east, north)), np.hypot(east, north) * display.max_speed_kn


def stepped_factor(scenario, delay_s, course_deg, speed_kn):
    own, t_s, least = scenario.own, np.arange(0, 3600.1, 1.0), math.inf
    alteration_deg = (course_deg - own.course_deg + 180) % 360 - 180
    x_nm, y_nm, courses_deg, _ = stepping.sail(
        own.course_deg, own.speed_kn, alteration_deg, speed_kn, own, delay_s, t_s
    )
    for other in scenario.ships[1:]:
        her_x_nm, her_y_nm = EQUATOR.xy(other.lat, other.lon)
        east_nm, north_nm, *_ = stepping.sail(other.course_deg, other.speed_kn, 0, other.speed_kn, other, 0, t_s)
        apart_nm = her_x_nm + east_nm - x_nm, her_y_nm + north_nm - y_nm
        domains = scenario.domain_of(own), scenario.domain_of(other)
        least = min(least, stepping.pair_factor(domains[0], courses_deg, domains[1], other.course_deg, *apart_nm).min())
    return least


@pytest.mark.parametrize("seed", range(8))
def test_each_pixel_is_its_manoeuvre_and_errs_only_toward_danger(seed):
    scenario = moved(random_encounter(seed, 4, hopeless=seed > 5), EQUATOR, 0)
    own = replace(scenario.own, turn_speed_loss=0.2 * (seed % 2), turn_radius_nm=0.7 if seed % 3 == 0 else None)
    scenario = replace(scenario, ships=(own, *scenario.ships[1:]), domain="coldwell" if seed == 7 else scenario.domain)
    display = compute_display(scenario, SIZE)
    inside = display.classes != ord(".")
    courses_deg, speeds_kn = pixels(display, "KDLW")
    for k in np.random.default_rng(seed).choice(len(speeds_kn), 60):
        factor = min(stepped_factor(scenario, display.delay_s, courses_deg[k], speeds_kn[k]), FACTOR_CEILING)
        assert factor - 0.04 < display.factors[inside][k] < factor + 0.003
        shown = chr(display.classes[inside][k])
        assert shown in ("K" if factor < 0.497 else "KD" if factor < 0.997 else "DLW" if factor < 1.04 else "LW")


def test_for_sector_a_white_is_an_arc_at_present_speed():
    display = compute_display(in_fog(OWN, converging("Other", 180, 10, 18), domain="coastal"), SIZE)
    courses_deg, speeds_kn = pixels(display, "W")
    assert (courses_deg.min(), courses_deg.max()) == pytest.approx((60, 90), abs=1)
    assert abs(speeds_kn - 10).max() <= 0.5
    assert (display.best.verdict, display.best.speed_kn) == ("W", 10)


def test_for_sector_g_slowing_down_is_white_too():
    scenario = in_fog(converging("Own", 0, 10, 30), converging("Other", 100, 10, 30), domain="coastal")
    courses_deg, speeds_kn = pixels(compute_display(scenario, SIZE), "W")
    assert abs(courses_deg[speeds_kn < 9.4]).max() <= 2.5


def test_for_sector_b_white_is_a_wedge_at_any_speed():
    scenario = in_fog(converging("Own", 0, 10, 25), converging("Other", 270, 10, 25), domain="coastal")
    courses_deg, speeds_kn = pixels(compute_display(scenario, SIZE), "W")
    assert (courses_deg.min(), courses_deg.max()) == pytest.approx((75, 120), abs=1)
    assert np.ptp(speeds_kn) > 10


def test_in_sight_white_follows_the_duty():
    giving_way = compute_display(in_sight(OWN, converging("Other", 270, 10, 18)), SIZE)
    courses_deg, _ = pixels(giving_way, "W")
    assert 15 <= courses_deg.min() < courses_deg.max() <= 60
    standing_on = in_sight(converging("Own", 0, 10, 40), converging("Other", 90, 10, 40))
    assert "W" not in "".join(compute_display(standing_on, SIZE).rows())
    assert pixels(compute_display(standing_on, SIZE, delay_s=25 * 60), "W")[0].min() >= 15


def test_with_no_threat_every_clear_pixel_is_white_and_the_best_is_to_hold_on():
    display = compute_display(in_fog(ship("Own", 0, 0, 20), ship("Other", 9, 0, 20)), SIZE)
    assert "L" not in "".join(display.rows())
    assert (display.best.alteration_deg, display.best.speed_kn) == (0, 10)


def test_a_rock_smaller_than_a_cell_is_shown_and_can_be_switched_off(tmp_path):
    scenario = in_fog(
        ship("Own", 0, 0, 0), charts=overlay(tmp_path / "r.geojson", ("land", shapely.box(0, 2, 0.002, 2.002)))
    )
    display = compute_display(scenario, SIZE)
    courses_deg, speeds_kn = pixels(display, "G")
    assert abs(courses_deg).max() < 3 and speeds_kn.min() > 4
    assert trial_text(display.trial(0, 10)) == "000°, 10 kn: runs into danger in 12 min"
    assert "G" not in "".join(compute_display(scenario, SIZE, grounding=False).rows())


def test_inside_a_domain_the_best_way_out_is_still_marked():
    display = compute_display(example("display/already-close"), SIZE)
    assert set("".join(display.rows())) <= set(".KD")
    assert display.best.factor >= 0.99 * np.nanmax(display.factors)
    assert display.last_moments() == (None, None)


def test_the_last_moment_leaves_a_white_pixel_and_a_minute_later_none():
    scenario = in_fog(OWN, converging("Other", 180, 10, 18), domain="coastal")
    white_s, clear_s = compute_display(scenario, SIZE).last_moments()
    left = [
        "".join(compute_display(scenario, SIZE, delay_s=t_s).rows())
        for t_s in (white_s - 5, white_s + 60, clear_s + 60)
    ]
    assert ("W" in left[0], "W" in left[1], "L" in left[2]) == (True, False, False)


@pytest.mark.parametrize("plane", OCEANS[1:4])
def test_the_display_is_the_same_in_any_ocean(plane):
    here, there = (compute_display(moved(example("display/b"), each, 0), SIZE) for each in (EQUATOR, plane))
    assert (here.classes != there.classes).mean() < 0.003
