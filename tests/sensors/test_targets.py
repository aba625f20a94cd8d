import pytest
from pytest import approx

from searoom.files import read_scenario, write_scenario
from searoom.sensors._encode import ais_message, position_fields, sentence
from sensors.sea import HandFedWatch, offset, place, rmc, run_nm, static, ttm, vdm

MMSI = 211000001


def heard(*chunks):
    return HandFedWatch().hear(0, rmc(), *chunks)


@pytest.mark.parametrize("kind", [1, 2, 3, 18, 19, 27])
def test_position_reports(kind):
    (_, ship) = heard(vdm(MMSI, 2, -1, 123, 12, type=kind)).scenario.ships
    assert offset(ship) == approx((2, -1), abs=0.1 if kind == 27 else 0.001)
    assert (ship.course_deg, ship.speed_kn, ship.mmsi, ship.cooperates) == (123, 12, MMSI, False)


def test_static_reports_add_up_and_nought_is_unknown():
    name, size = (
        ais_message(type=24, mmsi=MMSI, partno=0, shipname="PUFFIN"),
        ais_message(type=24, mmsi=MMSI, partno=1, to_bow=8, to_stern=4),
    )
    target = heard(name, vdm(MMSI, 2, 0, type=18), size, static(MMSI, "")).target
    assert (target.name, target.length_m, target.draught_m) == ("PUFFIN", 12, None)
    assert heard(vdm(MMSI, 2, 0, type=19, shipname="SKUA@@X")).target.name == "SKUA"


def test_a_tenders_mother_ship_is_not_her_size():
    part_b = ais_message(type=24, mmsi=982110001, partno=1, mothership_mmsi=MMSI)
    assert heard(vdm(982110001, 1, 0, type=18), part_b).target.static.length_m is None


def test_interleaved_parts_join_and_an_orphan_is_counted():
    first, second = static(MMSI, "ALPHA").splitlines(True), static(MMSI + 1, "BRAVO").splitlines(True)
    lookout = heard(vdm(MMSI, 1, 0), vdm(MMSI + 1, 2, 0), first[1], first[0], second[0], first[1], second[1])
    assert [target.name for target in lookout.picture.targets] == ["ALPHA", "BRAVO"]
    assert lookout.counts.causes == {"part of an AIS message": 1}


def test_a_short_payload_with_a_good_checksum_is_damaged():
    lookout = heard(sentence("AIVDM", 1, 1, "", "A", vdm(MMSI, 1, 0).decode().split(",")[5][:20], 0))
    assert (lookout.picture.targets, lookout.counts.damaged) == ((), 1)


@pytest.mark.parametrize(
    "before", [b"\\s:AI0001,c:1751284800*00\\", b"UdPbC\0\\s:AI0001,n:7*55\\", b"\xff\x00noise", b"$GPRMC,1200"]
)
def test_what_stands_before_a_sentence_does_not_hide_it(before):
    assert heard(before + vdm(MMSI, 1, 0)).target.mmsi == MMSI


def test_stations_and_aids_are_marks_not_ships():
    buoy = vdm(992110001, 1, 1, type=21, name="NORTH CARDINAL OUTER", name_ext=" BANK", virtual_aid=True)
    picture = heard(vdm(2110001, 3, 3, type=4), buoy).picture
    assert not picture.targets
    assert [mark.kind for mark in picture.marks] == ["base station", "virtual aid"]
    assert picture.marks[1].name.startswith("NORTH CARDINAL OUTER")


@pytest.mark.parametrize(
    ("course", "speed", "kind", "known"),
    [(360, 12, 1, (None, 12)), (90, 102.3, 1, (90, None)), (360, 102.3, 18, (None, None)), (511, 63, 27, (None, None))],
)
def test_not_available_is_unknown_and_makes_a_contact(course, speed, kind, known):
    scenario = heard(vdm(MMSI, 2, 0, course, speed + 1e-6, type=kind)).scenario
    assert len(scenario.ships) == 1
    assert [(contact.course_deg, contact.speed_kn) for contact in scenario.contacts] == [known]


def test_a_position_that_is_not_available_is_no_target_and_no_damage():
    lookout = heard(vdm(MMSI, 0, 0, lat=91, lon=181))
    assert (lookout.picture.targets, lookout.counts.damaged) == ((), 0)


@pytest.mark.parametrize(
    ("code", "speed", "status", "moored"),
    [
        (5, 0, "power", True),
        (1, 0.6, "power", True),
        (5, 9, "power", False),
        (7, 3, "fishing", False),
        (2, 0, "not_under_command", False),
    ],
)
def test_status(code, speed, status, moored):
    ship = heard(vdm(MMSI, 2, 0, 90, speed, status=code)).scenario.ships[1]
    assert (ship.status, ship.moored) == (status, moored)


@pytest.mark.parametrize(("mmsi", "name"), [(970010001, "SART"), (972010001, "MAN OVERBOARD"), (974010001, "EPIRB")])
def test_a_distress_beacon_is_named_as_one(mmsi, name):
    assert HandFedWatch().hear(0, rmc(), vdm(mmsi, 1, 0, status=14)).target.name == f"{name} {mmsi}"


def test_an_aids_long_name_keeps_the_space_where_its_parts_join():
    aid = vdm(992110001, 1, 1, type=21, name="OUTER GABBARD NORTH ", name_ext="BUOY")
    assert HandFedWatch().hear(0, rmc(), aid).picture.marks[0].name == "OUTER GABBARD NORTH BUOY"


def test_a_picture_of_the_oddest_reports_can_be_saved_and_opened(tmp_path):
    giant = vdm(2**30 - 1, 1, 0, 359.9, 102.2) + static(2**30 - 1, "X", to_bow=511, to_stern=511, draught=25.5)
    speck = vdm(0, 2, 0, 360, 0) + static(0, "Y", to_bow=1, draught=0.1)
    scenario = HandFedWatch().hear(0, rmc(), giant, speck).scenario
    write_scenario(scenario, tmp_path / "odd.json")
    opened = read_scenario(tmp_path / "odd.json")
    assert [(ship.name, ship.course_known) for ship in opened.ships[1:]] == [("X", True), ("Y", False)]


def test_names_are_unique():
    ships = [vdm(MMSI + k, 1 + k, 0) + static(MMSI + k, name) for k, name in enumerate(["TERN", "TERN", "SKUA"])]
    scenario = heard(*ships, vdm(211000009, 0, 0, own=True), static(211000009, "SKUA")).scenario
    assert [ship.name for ship in scenario.ships] == ["SKUA (own)", "TERN (211000001)", "TERN (211000002)", "SKUA"]


def test_two_ships_with_one_mmsi_both_show():
    lookout = HandFedWatch()
    for t_s in range(0, 40, 10):
        lookout.hear(t_s, rmc(t_s), vdm(MMSI, 8, 8), vdm(MMSI, 2, 0))
    assert [offset(target.plot)[1] for target in lookout.picture.targets] == approx([0, 8], abs=0.001)


def test_a_wild_first_report_does_not_hide_the_true_one():
    assert offset(heard(vdm(MMSI, 0, 0, lat=60), vdm(MMSI, 2, 0)).target.plot) == approx((2, 0), abs=0.001)


def test_a_coarse_report_does_not_spoil_a_fine_one():
    assert heard(vdm(MMSI, 2, 0, 90, 10.5), vdm(MMSI, 2, 0, 90, 10, type=27)).target.plot.speed_kn == 10.5


@pytest.mark.parametrize(
    ("report", "lost_after_s"),
    [
        ({"speed": 12}, 180),
        ({"speed": 30}, 60),
        ({"status": 5}, 1080),
        ({"type": 18, "speed": 6}, 360),
        ({"type": 18}, 1080),
    ],
)
def test_a_target_is_lost_as_fits_her_class_and_speed_and_comes_back(report, lost_after_s):
    line, lookout = vdm(MMSI, -5, 5, 135, **report), HandFedWatch()
    assert not lookout.hear(0, rmc(), line).hear(lost_after_s - 1, rmc(lost_after_s - 1)).target.lost
    assert all(target.lost for target in lookout.hear(lost_after_s + 1, rmc(lost_after_s + 1)).picture.targets)
    assert not lookout.hear(lost_after_s + 400, rmc(lost_after_s + 400)).picture.targets
    assert not lookout.hear(lost_after_s + 401, line).target.lost


@pytest.mark.parametrize(("unit", "per_nm"), [("N", 1), ("K", 1.852), ("S", 1.150779)])
def test_radar_units(unit, per_nm):
    plot = heard(ttm(1, 3 * per_nm, 90, 12 * per_nm, 200, unit=unit)).target.plot
    assert (*offset(plot), plot.course_deg, plot.speed_kn) == approx((0, 3, 200, 12), abs=0.001)


def test_a_relative_bearing_is_from_the_heading_or_says_that_there_is_none():
    line = ttm(1, 3, 80, 0, 0, "RT")
    assert offset(heard(sentence("HEHDT", 10, "T"), line).target.plot) == approx((0, 3), abs=0.001)
    assert "no heading" in heard(line).scenario.notes[0]


@pytest.mark.parametrize(
    "line",
    [
        ttm(1, 5, 90, 25, 270, "TR"),
        ttm(1, 5, 0, 25, 180, "RR"),
        ttm(1, 5, 0, 25, 270, "RR", cpa=0, tcpa=12),
        ttm(1, 5, 90, 25, 180, "TR", cpa=0, tcpa=12),
    ],
)
def test_a_relative_course_is_from_north_or_the_bow_as_the_radar_shows(line):
    plot = HandFedWatch().hear(0, rmc(course=90), sentence("HEHDT", 90, "T"), line).target.plot
    assert (plot.course_deg, plot.speed_kn) == approx((270, 15))


def test_a_sea_stabilised_radar_is_brought_to_the_ground():
    through_the_water = sentence("RAOSD", 0, "A", 0, "W", 8, "W", "", "", "N")
    assert heard(through_the_water, ttm(1, 3, 0, 12, 180)).target.plot.speed_kn == approx(10)


def test_a_target_being_acquired_is_a_contact():
    assert [contact.name for contact in heard(ttm(7, 3, 0, 0, 0, status="Q")).scenario.contacts] == ["Radar 7"]


def test_radar_positions_alone_come_to_give_motion():
    lookout = HandFedWatch()
    for t_s in range(0, 36, 3):
        tll = sentence("RATLL", 4, *position_fields(*place(3, run_nm(t_s, 12))), "A^2CB", "", "T", "")
        assert lookout.hear(t_s, rmc(t_s), tll).target.motion_known == (t_s >= 30)
    assert (lookout.target.name, *lookout.target.plot[3:]) == ("A,B", approx(90, abs=0.1), approx(12, abs=0.1))


def test_a_ship_seen_by_ais_and_two_radars_is_one_target():
    echoes = ttm(1, 4.03, 1, 11.5, 183), ttm(9, 3.98, 359.5, 12, 178, talker="RB")
    target = heard(vdm(MMSI, 4, 0, 180, 12), static(MMSI, "TERN"), *echoes).target
    assert (target.name, len(target.radar_keys), target.plot.course_deg) == ("TERN", 2, 180)


def test_ships_close_together_are_not_merged():
    assert len(heard(vdm(MMSI, 4, 0, 180, 12), ttm(1, 4.02, 0, 12, 90)).picture.targets) == 2
    assert len(heard(vdm(MMSI, 4, 0, 180, 12), ttm(1, 4, 0, 12, 180), ttm(2, 4.05, 0, 12, 180)).picture.targets) == 2


def test_radar_carries_a_ship_whose_ais_has_failed():
    lookout = heard(vdm(MMSI, 4, 0, 180, 12))
    for t_s in range(0, 300, 10):
        lookout.hear(t_s, rmc(t_s), ttm(1, f"{4 - run_nm(t_s, 22):.3f}", 0, 12.5, 180))
    assert (lookout.target.mmsi, lookout.target.lost, lookout.target.plot.speed_kn) == (MMSI, False, 12.5)
