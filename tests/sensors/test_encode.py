from dataclasses import replace

import pynmea2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from searoom.model import Contact, Scenario, Ship
from searoom.sensors import Encoder
from sensors.sea import NOON_S, HandFedWatch, offset, place

OWN = Ship("Own ship", *place(), 20, 10, own=True, length_m=90, draught_m=4.1)
TRAWLER = Ship("Sjøfart Å", *place(3, 2), 250, 4.1, status="fishing", length_m=33, mmsi=257000001)
TANKER = Ship("長江", *place(-2, 1), 359.99, 0, moored=True)
SCENARIO = Scenario("", "good", (OWN, TRAWLER, TANKER), contacts=(Contact("Echo", *place(5, -5)),))


@pytest.mark.parametrize("sensors", [{}, {"ais": False}, {"radar": False}])
@given(st.floats(-80, 80), st.floats(-180, 180), st.floats(0, 360), st.floats(0, 40), st.floats(-9, 9))
def test_a_picture_comes_back_as_it_was_sent(sensors, lat, lon, course_deg, speed_kn, east_nm):
    ships = Ship("A", lat, lon, course_deg, 12), Ship("B", *place(3, east_nm, (lat, lon)), course_deg, speed_kn)
    heard = HandFedWatch().hear(0, Encoder(**sensors).encode(Scenario("", "good", ships), NOON_S))
    assert heard.counts.damaged == 0
    for sent, back in zip(ships, heard.scenario.ships, strict=True):
        assert offset(back, (sent.lat, sent.lon)) == approx((0, 0), abs=0.002)
        assert back.speed_kn == approx(sent.speed_kn, abs=0.051)
        assert back.stopped or (back.course_deg - sent.course_deg + 180) % 360 == approx(180, abs=0.051)


def test_particulars_come_back_and_unknown_stays_unknown():
    scenario = HandFedWatch().hear(0, Encoder().encode(SCENARIO, NOON_S)).scenario
    own, tanker, trawler = scenario.ships
    assert (own.name, own.length_m, own.draught_m, tanker.moored) == ("OWN SHIP", 90, 4.1, True)
    assert (trawler.mmsi, trawler.status, trawler.length_m, trawler.speed_kn) == (257000001, "fishing", 33, 4.1)
    assert [(contact.name, contact.speed_kn) for contact in scenario.contacts] == [("ECHO", None)]


def test_another_parser_reads_it():
    lines = Encoder(ais=False).encode(SCENARIO, NOON_S).decode().splitlines()
    fix, heading, log, trawler, *_ = (pynmea2.parse(line, check=True) for line in lines)
    assert (fix.datetime.timestamp(), fix.spd_over_grnd, heading.heading) == (NOON_S, 10, 20)
    assert (float(trawler.distance), float(trawler.speed), trawler.status) == (approx(3.606), 4.1, "T")
    assert log.water_speed_knots == 10
    assert max(map(len, lines)) <= 80


def test_ships_keep_their_numbers_when_one_leaves():
    encoder, lookout = Encoder(), HandFedWatch()
    before = {t.name: (t.mmsi, t.radar_keys) for t in lookout.hear(0, encoder.encode(SCENARIO, NOON_S)).picture.targets}
    data = encoder.encode(replace(SCENARIO, ships=(OWN, TANKER)), NOON_S + 1)
    assert {t.name: (t.mmsi, t.radar_keys) for t in lookout.hear(1, data).picture.targets} == before
    assert data.count(b",L,") == 1
