import random

import pynmea2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from searoom.sensors import Particulars
from searoom.sensors._encode import position_fields, sentence
from searoom.wording import alarm_text
from sensors.sea import HOME, HandFedWatch, offset, place, rmc, run_nm, static, vdm


def gga(at=HOME, quality=1):
    return sentence("GNGGA", "120000", *position_fields(*at), quality, "08", "0.9", "5", "M", "40", "M", "", "")


def gns(mode="NA"):
    return sentence("GNGNS", "120000", *position_fields(*HOME), mode, "08", "0.9", "5", "40", "", "")


def gll(at=HOME, status="A", mode="A"):
    return sentence("IIGLL", *position_fields(*at), "120000", status, mode)


@given(st.floats(-85, 85), st.floats(-180, 180))
def test_positions_agree_with_another_parser(lat, lon):
    line = rmc(at=(lat, lon))
    own, theirs = HandFedWatch().hear(0, line).picture.own, pynmea2.parse(line.decode(), check=True)
    assert (own.lat, own.lon) == approx((theirs.latitude, theirs.longitude), abs=1e-9)
    assert (own.lat, own.lon) == approx((lat, lon), abs=1e-6)


@pytest.mark.parametrize("position", [gga(), gll(), gns()])
@pytest.mark.parametrize(
    "motion",
    [
        sentence("GPVTG", 54.7, "T", 34.4, "M", 10, "N", 18.5, "K", "A"),
        sentence("GPVTG", 54.7, "T", "", "", "", "", 18.52, "K"),
        sentence("GPVTG", 54.7, 34.4, 10, 18.5),
        sentence("RAOSD", 50, "A", 54.7, "P", 18.52, "P", "", "", "K"),
    ],
)
def test_position_and_motion_from_separate_sentences(position, motion):
    own = HandFedWatch().hear(0, position, motion).picture.own
    assert (own.lat, own.lon, own.course_deg, own.speed_kn) == approx((*HOME, 54.7, 10))


def test_motion_is_unknown_until_positions_alone_show_it():
    lookout = HandFedWatch().hear(0, gga())
    assert lookout.picture.fault == "Own course and speed are not known"
    for t_s in range(1, 12):
        lookout.hear(t_s, gga(place(0, run_nm(t_s))))
    assert (lookout.picture.own.course_deg, lookout.picture.own.speed_kn) == approx((90, 10), abs=0.1)


@pytest.mark.parametrize(
    "line",
    [
        rmc(status="V"),
        gga(quality=0),
        gga(quality=6),
        gll(status="V"),
        gll(mode="E"),
        gns("NN"),
        vdm(211000009, 0, 0, 0, 10, second=62, own=True),
    ],
)
def test_what_was_not_measured_is_no_position(line):
    assert HandFedWatch().hear(0, line).picture.fault == "Own position has not been received"


@pytest.mark.parametrize(
    ("line", "heading_deg"),
    [
        (sentence("HEHDT", 12.5, "T"), 12.5),
        (sentence("HETHS", 12.5, "A"), 12.5),
        (sentence("HETHS", 12.5, "V"), None),
        (sentence("HCHDG", 2, 1, "E", 5, "W"), 358),
        (sentence("HCHDG", 2, "", "", "", ""), None),
        (sentence("RAOSD", 7, "A", "", "", "", "", "", "", "N"), 7),
        (vdm(211000009, 0, 0, 0, 10, heading=4, own=True), 4),
        (sentence("HCHDG", 2, "", "", 0, "E") + sentence("HEHDT", 9, "T") + sentence("HCHDG", 2, "", "", 0, "E"), 9),
    ],
)
def test_heading(line, heading_deg):
    assert HandFedWatch().hear(0, rmc(), line).picture.own.heading_deg == heading_deg


def test_a_compass_takes_the_variation_from_the_receiver():
    fix = sentence("GPRMC", "", "A", *position_fields(*HOME), 10, 0, "", 15, "E")
    assert HandFedWatch().hear(0, fix, sentence("IIHDM", 350, "M")).picture.own.heading_deg == 5


def test_small_letters_are_read():
    fix = sentence("gprmc", "", "a", "1000.0", "s", "04000.0", "w", 10, 0, "", "", "", "a")
    assert HandFedWatch().hear(0, fix).picture.own[:2] == approx((-10, -40))


def test_another_datum_alarms_until_it_is_put_right():
    lookout = HandFedWatch().hear(0, sentence("GPDTM", "W84", "", 0, "N", 0, "E", 0, "W84"), rmc())
    assert not lookout.sounding()
    lookout.hear(1, sentence("GPDTM", "TOY", "M", 0.2, "S", 0.2, "E", 0, "W84"), rmc(1))
    assert "datum TOY" in alarm_text(lookout.sounding("sensor")[0]) and "datum TOY" in lookout.scenario.notes[0]
    assert not lookout.hear(100, rmc(100)).sounding()


def test_rate_of_turn():
    assert HandFedWatch().hear(0, rmc(), sentence("TIROT", -12.5, "A")).picture.own.turn_deg_min == -12.5


def test_one_source_is_held_until_it_fails_and_the_change_is_told():
    lookout = HandFedWatch()
    for t_s in range(20):
        spare = rmc(t_s, course=2, at=place(run_nm(t_s), 0.05), talker="II")
        own = lookout.hear(t_s, *([rmc(t_s)] if t_s < 10 else []), spare).picture.own
        assert (offset(own)[1], own.course_deg) == approx((0, 0) if t_s < 15 else (0.05, 2), abs=0.001)
    assert [alarm_text(alarm) for alarm in lookout.sounding()] == ["Own position now comes from test II"]


def test_a_stale_position_is_no_position_and_alarms():
    lookout = HandFedWatch().hear(0, rmc()).hear(1, rmc(1)).hear(20)
    assert lookout.picture.own is None
    assert [alarm_text(alarm) for alarm in lookout.sounding()] == ["Own position is 19 s old"]
    assert lookout.hear(21, rmc(21)).picture.own


def test_an_outage_does_not_lengthen_the_time_that_a_position_is_trusted():
    lookout = HandFedWatch().hear(0, rmc()).hear(1, rmc(1)).hear(100, rmc(100))
    assert lookout.hear(120).picture.own is None


def test_one_wild_fix_is_not_believed_but_a_new_exercise_is():
    lookout = HandFedWatch().hear(0, rmc()).hear(1, *[rmc(at=(50, 3))] * 3)
    assert lookout.picture.own.lat == approx(HOME[0], abs=0.01)
    assert lookout.hear(2, rmc(at=(50, 3))).hear(3, rmc(at=(50, 3))).picture.own.lat == 50


def test_a_pilot_plug_alone_gives_own_ship_and_the_officer_overrules_it():
    said = (
        vdm(211000009, 0, 0, 30, 8, own=True),
        static(211000009, "TERN", to_bow=60, to_stern=20, draught=4.5, own=True),
    )
    own = HandFedWatch().hear(0, *said).scenario.own
    assert (own.name, own.course_deg, own.speed_kn, own.length_m, own.draught_m) == ("TERN", 30, 8, 80, 4.5)
    own = HandFedWatch(Particulars(draught_m=6, turn_rate_deg_s=1, max_speed_kn=14)).hear(0, *said).scenario.own
    assert (own.length_m, own.draught_m, own.turn_rate_deg_s, own.top_speed_kn) == (80, 6, 1, 14)


def test_another_units_vdo_is_a_target():
    lookout = HandFedWatch().hear(0, rmc(), vdm(211000001, 3, 0, own=True), vdm(211000009, 0, 0, 0, 10, own=True))
    assert (lookout.scenario.own.mmsi, lookout.target.mmsi) == (211000009, 211000001)


def test_own_mmsi_from_elsewhere_never_becomes_own_position():
    lookout = HandFedWatch(Particulars(mmsi=211000009)).hear(0, rmc(), vdm(211000009, 5, 0))
    assert "Check own MMSI" in lookout.scenario.notes[0]
    assert lookout.hear(60, vdm(211000009, 5, 0)).picture.own is None


def test_sentences_without_checksums_are_read_unless_their_talker_sends_them():
    bare = rmc(1, speed=12).partition(b"*")[0] + b"\n"
    assert HandFedWatch().hear(0, bare).picture.own.speed_kn == 12
    lookout = HandFedWatch().hear(0, rmc(), bare)
    assert (lookout.picture.own.speed_kn, lookout.counts.damaged) == (10, 1)


def courses_shown(courses):
    lookout = HandFedWatch()
    return [
        lookout.hear(t_s, rmc(t_s, round(course, 2), at=HOME)).picture.own.course_deg
        for t_s, course in enumerate(courses)
    ]


def test_yawing_is_damped_but_a_tack_shows_at_once():
    chance = random.Random(0)
    shown = courses_shown([(90 if t_s < 200 else 180) + chance.uniform(-8, 8) for t_s in range(203)])
    assert shown[100:200] == approx([90] * 100, abs=2.5)
    assert shown[200] == approx(180, abs=20)


@pytest.mark.parametrize("courses", [[10] * 30 + [10 + 0.5 * k for k in range(100)], [10] * 30 + [70] * 30])
def test_a_ships_turn_does_not_lag(courses):
    assert courses_shown(courses) == approx(courses, abs=0.15)
