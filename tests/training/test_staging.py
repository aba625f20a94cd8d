"""Setting up an exercise."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from searoom.files import reckon
from searoom.model import Waypoint
from searoom.rules import list_targets
from searoom.training import (
    ROLES,
    Run,
    course_and_distance,
    exercise_from,
    intercept,
    new_exercise,
    relaid,
    role_of,
    with_intercept,
    with_role,
    with_ship,
    without_ship,
)
from training.exercises import least_factor, meeting

ALONE = new_exercise()


@given(st.floats(-180, 180), st.floats(1, 8), st.floats(16, 30), st.floats(0, 359), st.sampled_from([0.0, 179.99]))
def test_a_ship_on_a_collision_course_does_collide(relative_deg, range_nm, speed_kn, course_deg, lon):
    scenario = with_ship(ALONE, 0, replace(ALONE.own, course_deg=course_deg, lon=lon))
    found = intercept(scenario, relative_deg, range_nm, speed_kn)
    staged = with_intercept(scenario, found)
    (row,) = list_targets(staged)
    assert (row.range_nm, row.cpa_nm) == pytest.approx((range_nm, 0), abs=0.04)
    assert row.tcpa_min == pytest.approx(found.meets_s / 60, abs=0.3)
    assert row.tcpa_min < staged.horizon_min


def test_a_slower_ship_ahead_is_met_or_overtaken():
    assert [intercept(ALONE, 0, 2, 6, overtaken=each).ship.course_deg for each in (False, True)] == [180, 0]


def test_a_ship_too_slow_to_meet_us_is_told_what_she_needs():
    with pytest.raises(ValueError, match=r"needs 8\.5 kn"):
        intercept(ALONE, 45, 5, 8)


def test_she_meets_own_ship_after_a_bend_of_the_route():
    bent = with_ship(ALONE, 0, replace(ALONE.own, route=(Waypoint(55.92, 19.0), Waypoint(56.1, 19.3))))
    assert least_factor(Run.of(with_intercept(bent, intercept(bent, 60, 8, 12)))) < 0.15


@pytest.mark.parametrize("role", ROLES)
def test_any_behaviour_can_follow_any_other(role):
    assert {role_of(with_role(meeting(45, first).ships[1], role)) for first in ROLES} == {role}


def test_a_goal_dead_ahead_turns_with_her_and_any_other_route_stays():
    straight = with_role(ALONE.own, "route")
    turned = relaid(straight, replace(straight, course_deg=90.0))
    assert course_and_distance(turned, turned.route[0]) == pytest.approx((90, 6))
    bent = replace(straight, route=(Waypoint(56.0, 19.2),))
    assert relaid(bent, replace(bent, course_deg=90.0)).route == bent.route


def test_names_stay_unique_and_own_ship_stays():
    scenario = meeting(45)
    with pytest.raises(ValueError, match="name of her own"):
        with_ship(scenario, 1, replace(scenario.ships[1], name="Own ship"))
    with pytest.raises(ValueError, match="cannot be deleted"):
        without_ship(scenario, "Own ship")


def test_an_exercise_from_a_picture_leaves_out_distant_ships_and_says_so():
    scenario = meeting(45)
    lat, lon = reckon(scenario.own.lat, scenario.own.lon, 90, 40)
    picture = with_ship(scenario, 2, replace(scenario.ships[1], name="Far", lat=lat, lon=lon))
    exercise = exercise_from(replace(picture, open_ended=True), "Then")
    assert (exercise.ships, exercise.open_ended) == (scenario.ships, False)
    assert exercise.notes == ("Distant targets left out of the exercise: 1.",)
