"""Advice over a run of pictures."""

from dataclasses import replace

import numpy as np
import pytest

from searoom.planner import SearchOptions, predict
from searoom.session._adviser import Adviser
from seaway import converging, example, in_fog, in_sight, ship

OWN = converging("Own", 0, 12, 30)


def later(found, t_s, scenario):
    picture = found.picture_at(t_s)
    routes = {each.name: each.route for each in scenario.ships}
    return replace(picture, ships=tuple(replace(each, route=routes[each.name]) for each in picture.ships))


@pytest.mark.parametrize("name", ["fog/03-c-g", "in-sight/overtaking", "imazu/14", "tss/crossing"])
def test_a_plan_that_is_followed_is_kept_to_its_end(name):
    scenario, adviser = example(name), Adviser()
    first = found = adviser.advise(scenario, 0)
    for clock_s in range(90, int(first.own.track.end_s) - 200, 90):
        found = adviser.advise(later(found, 90, scenario), clock_s)
        assert (found.status, found.generations) == ("safe", 0), clock_s
        assert clock_s + found.own.track.end_s == pytest.approx(first.own.track.end_s, abs=45)


def meeting(t_s, course_deg=0.0, speed_kn=6.0, her_x_nm=0.0):
    other = ship("Other", her_x_nm, 7 - t_s / 300, 180, 12, cooperates=False)
    return in_fog(ship("Own", 0, t_s / 600, course_deg, speed_kn), other, domain="coastal", open_ended=True)


def test_advice_keeps_its_time():
    adviser = Adviser()
    due_s = [t_s + adviser.advise(meeting(t_s), t_s).own.orders[0].t_s for t_s in (0, 30, 60)]
    assert np.ptp(due_s) < 2


def test_a_ship_that_yaws_and_does_not_obey_is_told_the_same_side_and_never_that_port_is_safe():
    adviser, random = Adviser(), np.random.default_rng(1)
    for t_s in range(0, 600, 20):
        found = adviser.advise(
            meeting(t_s, random.normal(0, 4), random.normal(6, 0.2)), t_s, SearchOptions(generations=9)
        )
        first = next(order for order in found.own.orders if order.for_ships)
        assert first.side == "starboard", t_s


def test_a_plan_that_a_target_spoils_is_made_anew():
    adviser = Adviser()
    assert adviser.advise(meeting(0), 0).status == "safe"
    found = adviser.advise(meeting(20, her_x_nm=0.5), 20)
    assert found.generations > 0 and found.status == "safe"
    assert found.own.passings[0].factor > 1.1  # with room to spare, as for any picture from sensors


def test_what_a_threat_ought_to_do_is_predicted():
    expected = predict(in_sight(OWN, converging("Other", 90, 12, 30, cooperates=False)))
    assert expected["Other"].orders[0].side == "starboard"
