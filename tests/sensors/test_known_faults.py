"""Faults that users of other plotters have met."""

import pytest
from pytest import approx

from searoom.rules import list_targets
from searoom.sensors import Particulars
from sensors.sea import HandFedWatch, offset, place, rmc, run_nm, static, ttm, vdm


def test_a_silent_target_is_reckoned_to_own_ships_instant():
    lookout = HandFedWatch().hear(0, rmc(), vdm(211000001, 3, 3, 270, 10))
    for t_s in range(1, 31):
        assert lookout.hear(t_s, rmc(t_s)).risk.cpa_nm == approx(0, abs=0.002)
    assert lookout.risk.tcpa_s == approx(18 * 60 - 30, abs=1)


@pytest.mark.parametrize("course", [0, 123, 360])
def test_a_stopped_ship_ahead_is_a_danger_even_without_a_course(course):
    lookout = HandFedWatch().hear(0, rmc(), vdm(211000001, 2, 0, course, 0))
    assert (lookout.risk.cpa_nm, lookout.risk.tcpa_s) == approx((0, 720), abs=0.1)
    assert not lookout.scenario.contacts
    assert len(lookout.sounding("danger")) == 1
    assert list_targets(lookout.scenario)[0].course_deg == (None if course == 360 else course)


def test_a_collision_course_goes_before_a_moored_ship_abeam():
    moored, coming = vdm(211000001, 0.01, 0.3, status=5), vdm(211000002, 2, 0, 180, 10)
    lookout = HandFedWatch().hear(0, rmc(), moored, coming)
    assert [alarm.name for alarm in lookout.sounding()] == ["MMSI 211000002"]
    assert [row.mmsi for row in list_targets(lookout.scenario)] == [211000002, 211000001]


def test_three_converging_ships_are_all_dangerous():
    ships = vdm(211000001, 3, 3, 270, 10), vdm(211000002, 2, -2, 90, 10), vdm(211000003, 5, 0, 180, 10)
    alarms = HandFedWatch().hear(0, rmc(), *ships).sounding("danger")
    assert [alarm.name[-1] for alarm in alarms] == ["2", "3", "1"]


@pytest.mark.parametrize("domain", [False, True])
@pytest.mark.parametrize("acknowledged", [False, True])
def test_a_cpa_that_wavers_round_the_limit_alarms_once(domain, acknowledged):
    lookout = HandFedWatch(cpa_nm=0.5, domain=domain)
    for t_s in range(0, 600, 5):
        lookout.hear(t_s, rmc(t_s), vdm(211000001, 5 - run_nm(t_s), 0.48 if t_s // 50 % 2 else 0.52, 180, 10))
        for alarm in lookout.sounding() if acknowledged else ():
            lookout.alarms.acknowledge(alarm)
    assert lookout.alarms.raised == 1


def test_own_mmsi_heard_back_is_no_target():
    echo = vdm(211000009, 0, 0, 0, 10)
    assert not HandFedWatch(Particulars(mmsi=211000009)).hear(0, rmc(), echo).picture.targets
    told_later = HandFedWatch().hear(0, rmc(), echo, vdm(211000009, 0, 0, 0, 10, own=True), echo)
    assert not told_later.picture.targets
    assert told_later.scenario.own.mmsi == 211000009


@pytest.mark.parametrize("wild", [{"lon": 220}, {"lon": -197.4}, {"lat": 100}, {"lat": 60}, {"lat": place(9)[0]}])
def test_a_wild_position_leaves_her_where_she_was(wild):
    """Longitude 250° does not fit AIS's 28 bits, and comes as -197.4°."""
    lookout = HandFedWatch().hear(0, rmc(), vdm(211000001, 2, 1))
    lookout.hear(10, rmc(10), vdm(211000001, 2, 1, **wild))
    assert offset(lookout.target.plot) == approx((2, 1), abs=0.001)


def test_a_relative_course_from_radar_gives_true_motion():
    plot = HandFedWatch().hear(0, rmc(), ttm(1, 4, 0, 25, 180, "TR")).target.plot
    assert (plot.course_deg, plot.speed_kn) == approx((180, 15))


def test_a_fix_without_time_or_date_is_used_on_our_own_clock():
    own = HandFedWatch().hear(5000, rmc(timed=False)).hear(5009).picture.own
    assert offset(own) == approx((run_nm(9), 0), abs=0.001)


def test_a_static_message_in_scraps_still_gives_the_name():
    data = rmc() + vdm(211000001, 2, 0) + static(211000001, "NORTHERN LIGHT")
    assert HandFedWatch().hear(0, *(data[k : k + 20] for k in range(0, len(data), 20))).target.name == "NORTHERN LIGHT"
