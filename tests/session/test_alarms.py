from pytest import approx

from searoom.sensors._encode import sentence
from sensors.sea import Lookout, offset, rmc, run_nm, ttm, vdm

MMSI = 211000001


def head_on(t_s, east_nm=0.0, from_nm=6):
    return rmc(t_s), vdm(MMSI, from_nm - run_nm(t_s), east_nm, 180, 10)


def test_an_alarm_comes_at_the_tcpa_limit_and_ends_when_she_is_past():
    lookout = Lookout(tcpa_min=12, domain=False)
    sounding = [t_s for t_s in range(5, 1500, 10) if lookout.hear(t_s, *head_on(t_s, 0.5)).sounding()]
    assert (sounding[0], sounding[-1], lookout.alarms.raised) == (365, 1095, 1)


def test_the_domain_alarms_where_the_cpa_would_not():
    assert "breaches the domain" in Lookout(cpa_nm=0.5).hear(0, *head_on(0, 1.2)).sounding()[0].text
    assert not Lookout(cpa_nm=0.5, domain=False).hear(0, *head_on(0, 1.2)).sounding()
    assert not Lookout(cpa_nm=0.5).hear(0, *head_on(0, -1.2)).sounding()


def test_an_acknowledged_alarm_is_quiet_until_she_comes_much_closer():
    lookout = Lookout().hear(0, *head_on(0, 0.9))
    lookout.alarms.acknowledge(seen := lookout.sounding()[0])
    assert not lookout.hear(60, *head_on(60, 0.7)).sounding()
    assert lookout.look.alarms
    assert lookout.hear(120, *head_on(120, 0.3)).sounding()
    lookout.alarms.acknowledge(seen)
    assert lookout.hear(121).sounding()


def test_a_lost_dangerous_target_stays_in_the_reckoning_until_acknowledged():
    lookout = Lookout().hear(0, *head_on(0, from_nm=15))
    for t_s in range(10, 2400, 10):
        lookout.hear(t_s, rmc(t_s))
    assert lookout.target.lost
    assert offset(lookout.scenario.ships[1]) == approx((15 - run_nm(2390), 0), abs=0.001)
    lookout.alarms.acknowledge(*lookout.sounding("lost target"))
    assert not lookout.hear(2391).picture.targets
    assert [alarm.key for alarm in lookout.look.alarms] == ["AIS"]
    assert lookout.hear(2392, *head_on(2392, from_nm=15)).sounding("danger")


def test_hearing_her_again_ends_the_lost_alarm():
    lookout = Lookout().hear(0, *head_on(0)).hear(200, rmc(200))
    assert lookout.sounding("lost target")
    assert not lookout.hear(201, *head_on(201)).sounding("lost target")


def test_a_harmless_target_is_lost_in_silence():
    assert not Lookout().hear(0, *head_on(0, -4)).hear(200, rmc(200)).look.alarms


def test_a_radar_that_gives_up_a_dangerous_target_alarms():
    assert Lookout().hear(0, rmc(), ttm(1, 3, 0, 10, 180), ttm(1, "", "", "", "", status="L")).sounding("lost target")


def test_ais_arriving_for_a_radar_target_is_no_new_alarm():
    lookout = Lookout().hear(0, rmc(), ttm(1, 6, 0, 10, 180)).hear(1, *head_on(1))
    assert (lookout.alarms.raised, len(lookout.look.alarms)) == (1, 1)


def test_a_near_target_of_unknown_motion_alarms():
    assert "motion unknown" in Lookout().hear(0, rmc(), vdm(MMSI, 0.5, 0, 360, 9)).sounding()[0].text


def test_harbour_is_quiet_but_for_a_ship_that_will_hit():
    berths = [vdm(MMSI + k, 0.1 * k, 0.1, status=5) for k in range(1, 5)]
    ferry = vdm(MMSI, 0.4, -0.15, 180, 10)
    lookout = Lookout().hear(0, rmc(speed=0), *berths, ferry)
    assert lookout.look.in_harbour
    assert not lookout.sounding()
    assert lookout.hear(1, vdm(MMSI, 0.4, 0, 180, 10)).sounding()
    assert Lookout().hear(0, rmc(speed=0), ferry).sounding(), "stopped at sea is not harbour"
    assert not Lookout(harbour=True).hear(0, rmc(speed=5), ferry).sounding()


def test_lost_heading_and_silent_ais_alarm():
    lookout = Lookout().hear(0, *head_on(0, -4), sentence("HEHDT", 0, "T")).hear(400, rmc(400))
    assert {alarm.key for alarm in lookout.sounding("sensor")} == {"heading", "AIS"}


def test_a_flickering_sensor_alarms_once():
    lookout = Lookout()
    for t_s in range(200):
        lookout.alarms.judge_sensors(t_s, {"gps": "silent"} if t_s % 20 < 10 else {})
    assert lookout.alarms.raised == 1
    lookout.alarms.judge_sensors(300, {})
    assert not lookout.alarms.active


def test_a_danger_outlasts_own_position_but_its_figures_do_not():
    (alarm,) = Lookout().hear(0, *head_on(0)).hear(100).sounding("danger")
    assert alarm.text.endswith("dangerous when own position was lost")
