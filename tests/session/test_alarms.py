import pytest
from pytest import approx

from searoom.sensors._encode import sentence
from searoom.session import Alarm
from searoom.wording import alarm_text
from sensors.sea import HandFedWatch, offset, place, rmc, run_nm, ttm, vdm

MMSI = 211000001


def head_on(t_s, east_nm=0.0, from_nm=6):
    return rmc(t_s), vdm(MMSI, from_nm - run_nm(t_s), east_nm, 180, 10)


def test_an_alarm_comes_at_the_tcpa_limit_and_ends_when_she_is_past():
    lookout = HandFedWatch(tcpa_min=12, domain=False)
    sounding = [t_s for t_s in range(5, 1500, 10) if lookout.hear(t_s, *head_on(t_s, 0.9)).sounding()]
    assert (sounding[0], sounding[-1], lookout.alarms.raised) == (365, 1095, 1)


def test_the_domain_alarms_where_the_cpa_would_not():
    assert "breaches the domain" in alarm_text(HandFedWatch(cpa_nm=0.5).hear(0, *head_on(0, 1.2)).sounding()[0])
    assert not HandFedWatch(cpa_nm=0.5, domain=False).hear(0, *head_on(0, 1.2)).sounding()
    assert not HandFedWatch(cpa_nm=0.5).hear(0, *head_on(0, -1.2)).sounding()


def test_an_acknowledged_alarm_is_quiet_until_she_comes_much_closer():
    lookout = HandFedWatch().hear(0, *head_on(0, 0.9))
    lookout.alarms.acknowledge(seen := lookout.sounding()[0])
    assert not lookout.hear(60, *head_on(60, 0.7)).sounding()
    assert lookout.look.alarms
    assert lookout.hear(120, *head_on(120, 0.3)).sounding()
    lookout.alarms.acknowledge(seen)
    assert lookout.hear(121).sounding()


def test_a_lost_dangerous_target_stays_in_the_reckoning_until_acknowledged():
    lookout = HandFedWatch().hear(0, *head_on(0, from_nm=15))
    for t_s in range(10, 2400, 10):
        lookout.hear(t_s, rmc(t_s))
    assert lookout.target.lost
    assert offset(lookout.scenario.ships[1]) == approx((15 - run_nm(2390), 0), abs=0.001)
    lookout.alarms.acknowledge(*lookout.sounding("lost"))
    assert not lookout.hear(2391).picture.targets
    assert [alarm.key for alarm in lookout.look.alarms] == ["ais"]
    assert lookout.hear(2392, *head_on(2392, from_nm=15)).sounding("danger")


def test_hearing_her_again_ends_the_lost_alarm():
    lookout = HandFedWatch().hear(0, *head_on(0)).hear(200, rmc(200))
    assert lookout.sounding("lost")
    assert not lookout.hear(201, *head_on(201)).sounding("lost")


def test_a_harmless_target_is_lost_in_silence():
    assert not HandFedWatch().hear(0, *head_on(0, -4)).hear(200, rmc(200)).look.alarms


def test_a_radar_that_gives_up_a_dangerous_target_alarms():
    assert HandFedWatch().hear(0, rmc(), ttm(1, 3, 0, 10, 180), ttm(1, "", "", "", "", status="L")).sounding("lost")


def test_ais_arriving_for_a_radar_target_is_no_new_alarm():
    lookout = HandFedWatch().hear(0, rmc(), ttm(1, 6, 0, 10, 180)).hear(1, *head_on(1))
    assert (lookout.alarms.raised, len(lookout.look.alarms)) == (1, 1)


def test_a_near_target_of_unknown_motion_alarms():
    assert "motion unknown" in alarm_text(HandFedWatch().hear(0, rmc(), vdm(MMSI, 0.5, 0, 360, 9)).sounding()[0])


def test_harbour_is_quiet_but_for_a_ship_that_will_hit():
    berths = [vdm(MMSI + k, 0.1 * k, 0.1, status=5) for k in range(1, 5)]
    ferry = vdm(MMSI, 0.4, -0.15, 180, 10)
    lookout = HandFedWatch().hear(0, rmc(speed=0), *berths, ferry)
    assert lookout.look.in_harbour
    assert not lookout.sounding()
    assert lookout.hear(1, vdm(MMSI, 0.4, 0, 180, 10)).sounding()
    assert HandFedWatch().hear(0, rmc(speed=0), ferry).sounding(), "stopped at sea is not harbour"
    assert not HandFedWatch(harbour=True).hear(0, rmc(speed=5), ferry).sounding()


def test_lost_heading_and_silent_ais_alarm():
    lookout = HandFedWatch().hear(0, *head_on(0, -4), sentence("HEHDT", 0, "T")).hear(400, rmc(400))
    assert {alarm.key for alarm in lookout.sounding("sensor")} == {"heading", "ais"}


def test_a_flickering_sensor_alarms_once():
    lookout = HandFedWatch()
    for t_s in range(200):
        lookout.alarms.judge_sensors(t_s, [Alarm("sensor", "gps", "source", t_s, t_s)] * (t_s % 20 < 10))
    assert lookout.alarms.raised == 1
    lookout.alarms.judge_sensors(300, {})
    assert not lookout.alarms.active


def test_a_danger_outlasts_own_position_but_its_figures_do_not():
    (alarm,) = HandFedWatch().hear(0, *head_on(0)).hear(100).sounding("danger")
    assert alarm_text(alarm).endswith("dangerous when own position was lost")


def test_with_no_limits_chosen_only_a_likely_collision_alarms_and_twelve_minutes_before():
    close, wide = HandFedWatch(chosen=False), HandFedWatch(chosen=False)
    first_s = next(t_s for t_s in range(0, 1080, 5) if close.hear(t_s, *head_on(t_s)).sounding("danger"))
    assert first_s == pytest.approx(1080 - 180 - 720, abs=6)  # half the coastal domain is 1 nm ahead
    assert not any(wide.hear(t_s, *head_on(t_s, 0.9)).sounding("danger") for t_s in range(0, 1500, 10))


def test_a_danger_six_minutes_ahead_alarms_until_she_has_turned_away():
    lookout, platform = HandFedWatch(chosen=False), vdm(992110001, 2, 0, type=21, aid_type=3, name="RIG")
    first_s = next(t_s for t_s in range(0, 720, 5) if lookout.hear(t_s, rmc(t_s), platform).sounding("grounding"))
    assert first_s == pytest.approx((2 - 0.28) * 360 - 360, abs=8)
    assert alarm_text(lookout.sounding("grounding")[0]) == "The zone round RIG: 6 min ahead"
    for t_s in range(first_s + 1, first_s + 90):
        lookout.hear(t_s, rmc(t_s, 90, at=place(run_nm(first_s), run_nm(t_s - first_s))))
    assert not lookout.sounding("grounding")
