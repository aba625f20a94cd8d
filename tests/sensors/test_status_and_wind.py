"""What Rules 12 and 18 need from the sensors: status, type of ship, and wind."""

from dataclasses import asdict, replace

import pytest

from searoom.rules import list_targets
from searoom.sensors import Particulars
from searoom.sensors._encode import ais_message, sentence
from sensors.sea import HandFedWatch, rmc, static, vdm

OWN_MMSI, HER_MMSI = 211000009, 211000001


def own_report(status, speed=10):
    line = vdm(OWN_MMSI, 0, 0, 0, speed, status=status).decode()
    return sentence("AIVDO", *line.partition("*")[0].split(",")[1:])


def duty_in_sight(watch):
    (row,) = list_targets(replace(watch.scenario, visibility="good", domain="davis"))
    return row.threat.duty


@pytest.mark.parametrize(("ship_type", "status"), [(36, "sailing"), (30, "fishing"), (37, "power"), (0, "power")])
def test_rule_18_a_class_b_boats_type_counts(ship_type, status):
    kind = ais_message(type=24, mmsi=HER_MMSI, partno=1, ship_type=ship_type)
    name = ais_message(type=24, mmsi=HER_MMSI, partno=0, shipname="TERN")
    watch = HandFedWatch().hear(0, rmc(), kind, name, vdm(HER_MMSI, 3, -1.5, 90, 5, type=18))
    her = watch.scenario.ships[1]
    assert (her.name, her.status, her.status_assumed) == ("TERN", status, status != "power")
    assert duty_in_sight(watch) == ("stand on" if status == "power" else "give way")


def test_rule_18_a_class_a_ship_is_what_she_says_whatever_her_type():
    watch = HandFedWatch().hear(0, rmc(), static(HER_MMSI, "TERN", ship_type=36), vdm(HER_MMSI, 3, -1.5, 90, 5))
    assert watch.scenario.ships[1].status == "power"


def test_rule_18_own_status_comes_from_her_own_ais_while_that_is_heard():
    watch = HandFedWatch().hear(0, rmc(), own_report(7), vdm(HER_MMSI, 3, 3, 270, 10))
    assert (watch.scenario.own.status, duty_in_sight(watch)) == ("fishing", "stand on")
    assert watch.hear(700, rmc(700)).scenario.own.status == "power"


def test_rule_18_her_particulars_go_before_her_ais_and_are_stored():
    particulars = Particulars(status="sailing")
    assert HandFedWatch(particulars).hear(0, rmc(), own_report(7)).scenario.own.status == "sailing"
    assert Particulars.from_dict(asdict(particulars)) == particulars
    with pytest.raises(ValueError, match="rowing"):
        Particulars.from_dict({"status": "rowing"})


@pytest.mark.parametrize(("speed_kn", "moored"), [(0.2, True), (8, False)])
def test_rule_3i_own_ship_is_at_anchor_if_her_ais_says_so_and_she_lies_still(speed_kn, moored):
    assert HandFedWatch().hear(0, rmc(speed=speed_kn), own_report(1, speed_kn)).scenario.own.moored == moored


@pytest.mark.parametrize(
    ("fields", "expected_deg"),
    [
        (("WIMWD", 250, "T", 255, "M", 12, "N", 6.2, "M"), 250),
        (("WIMWV", 200, "T", 12, "N", "A"), 290),
        (("WIMWV", 45, "R", 14.14, "N", "A"), 180),
        (("WIMWV", 45, "R", 7.275, "M", "A"), 180),
        (("WIMWV", 0, "R", 10, "N", "A"), None),  # all of it is her own way
        (("WIMWV", 45, "R", "", "N", "A"), None),
        (("WIMWV", 45, "R", 14, "N", "V"), None),
        (("WIMWV", 45, "X", 14, "N", "A"), None),
        (("WIMWD", "", "T", 255, "M", 12, "N", 6.2, "M"), None),
    ],
)
def test_rule_12_the_true_wind(fields, expected_deg):
    watch = HandFedWatch().hear(0, rmc(course=90), sentence(*fields))
    assert watch.scenario.wind_from_deg == (expected_deg and pytest.approx(expected_deg, abs=0.5))


def test_rule_12_a_wind_that_is_old_or_all_round_the_compass_is_unknown():
    steady, fickle = HandFedWatch(), HandFedWatch()
    for t_s in range(0, 120, 5):
        steady.hear(t_s, rmc(t_s), sentence("WIMWV", (5, 355)[t_s % 2], "T", 12, "N", "A"))
        fickle.hear(t_s, rmc(t_s), sentence("WIMWV", t_s * 25 % 360, "T", 12, "N", "A"))
    assert abs((steady.scenario.wind_from_deg + 180) % 360 - 180) < 2 and fickle.scenario.wind_from_deg is None
    assert steady.hear(200, rmc(200)).scenario.wind_from_deg is None
