"""Radars, gateways and AIS stations, as they really speak."""

import struct

import pyais
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from searoom.sensors import Encoder, read_log
from searoom.sensors._encode import sentence
from searoom.sensors._n2k import _READERS
from searoom.session import Session
from seaway import in_sight, ship
from sensors.gateway import class_a_static, mxpgn, own_groups, pcdin, ship_report, ttd, ttd_target
from sensors.sea import HOME, NOON_S, HandFedWatch, offset, rmc, run_nm, static, ttm, vdm

MMSI = 211000001


def heard(*lines):
    return HandFedWatch().hear(0, rmc(), *lines)


def test_ttd_gives_several_targets_and_tlb_names_them_before_or_after():
    payload = ttd_target(7, 90, 3, 270, 12) + ttd_target(8, 0, 4.5, 180, 6)
    watch = heard(sentence("RATLB", 7, "FERRY"), ttd(payload), sentence("RATLB", 8, "TUG", 9, "NOBODY"))
    found = {each.name: (*offset(each.plot), *each.plot[3:]) for each in watch.picture.targets}
    assert found == {"FERRY": approx((0, 3, 270, 12), abs=0.01), "TUG": approx((4.5, 0, 180, 6), abs=0.01)}


def test_a_ttd_target_may_be_cut_between_two_sentences():
    payload = ttd_target(1, 90, 3, 270, 12) + ttd_target(2, 0, 4, 180, 6)
    assert len(heard(ttd(payload[:20], 2, 1), ttd(payload[20:], 2, 2)).picture.targets) == 2


def test_ttd_says_relative_acquiring_lost_and_test():
    assert heard(ttd(ttd_target(1, 0, 4, 180, 16, relative=1))).target.plot[3:] == approx((180, 6))
    assert not heard(ttd(ttd_target(1, 0, 4, 180, 6, status=1))).target.motion_known
    assert heard(ttd(ttd_target(1, 0, 4, 180, 6)), ttd(ttd_target(1, 0, 4, 180, 6, status=2))).target.lost
    assert heard(ttd(ttd_target(1, 0, 4, 180, 6, test=1))).picture.targets == ()


@pytest.mark.parametrize(
    ("line", "speed_kn"),
    [
        (ttm(" 3", " 3.0 ", "90 ", " 12", "270", kinds=("", ""), cpa=" ", tcpa=" "), 12),
        (ttm(3, 3, 90, 12, 270, tcpa="31000000.0"), 12),
        (ttm(3, 3, 90, 12, 270, cpa="inf", tcpa="n/a"), 12),
        (ttm(3, 3, 90, "fast", 270), None),
        (ttm(3, 3, 90, 12, 999.9), None),
    ],
)
def test_one_odd_field_never_costs_a_radar_target(line, speed_kn):
    plot = heard(line).target.plot
    assert (offset(plot), plot.speed_kn) == (approx((0, 3), abs=0.01), speed_kn and approx(speed_kn))


@pytest.mark.parametrize(
    "line", [ttm(3, "far", 90, 12, 270), ttd("w" * 15), pcdin(128520, bytes(27)), sentence("PDGY", 129038, 4, "AQID")]
)
def test_traffic_that_cannot_be_read_is_a_blind_spot(line):
    assert "unread_traffic" in heard(line).picture.blind_spots


@pytest.mark.parametrize("wrapped", [pcdin, mxpgn])
def test_a_gateway_gives_own_ship_and_ais(wrapped):
    groups = [*own_groups(*HOME, 20, 11, 18, 10), (129794, class_a_static(MMSI, b"TERN", 120, 6.5))]
    groups += [(129038, ship_report(MMSI, 2, 1, 200, 14, status=7)), (129039, ship_report(MMSI + 1, 3, 0, 90, 5)[:26])]
    groups += [(129809, struct.pack("<BI20s2x", 24, MMSI + 1, b"GULL"))]
    watch = HandFedWatch().hear(0, *(wrapped(*each) for each in groups))
    own, (_, tern, gull) = watch.picture.own, watch.scenario.ships
    assert own[:6] == approx((*HOME, 20, 11, 18, 6), abs=0.02)
    assert (*offset(tern), tern.course_deg, tern.speed_kn) == approx((2, 1, 200, 14), abs=0.02)
    assert (tern.name, tern.status, tern.length_m, tern.draught_m) == ("TERN", "fishing", 120, 6.5)
    assert (gull.name, gull.length_m, watch.counts.damaged, watch.picture.blind_spots) == ("GULL", 20, 0, ())


def test_a_frame_that_is_missed_spoils_only_its_own_message():
    frames = mxpgn(129038, ship_report(MMSI, 2, 1, 200, 14)).splitlines(keepends=True)
    assert heard(frames[0], *frames[2:]).picture.targets == ()
    assert len(heard(frames[0], *frames[2:], *frames).picture.targets) == 1


def test_a_gateways_log_is_timed_by_its_system_time(tmp_path):
    days, lines = int(NOON_S // 86_400), []
    for t_s in range(0, 60, 5):
        lines.append(pcdin(126992, struct.pack("<BBHI", 0, 0xF0, days, (43_200 + t_s) * 10_000)))
        lines += [pcdin(*each) for each in own_groups(*HOME, 0, 10, 0, 10)]
    (tmp_path / "log").write_bytes(b"".join(lines))
    assert read_log(tmp_path / "log").end_s == NOON_S + 55


@given(st.sampled_from(sorted(_READERS)), st.binary(max_size=90), st.text("0123456789:;<=>?@ABW`aw,x", max_size=70))
def test_no_bytes_break_the_readers(group, data, payload):
    watch = heard(
        pcdin(group, data), mxpgn(group, data), pcdin(group, data.ljust(80, b"\1")), ttd(payload, 2), ttd(payload, 2, 2)
    )
    assert Session(generations=1).look(watch.hear(0, sentence("RATLB", payload)).look.picture).failure is None


@pytest.mark.parametrize("clock_ahead_s", [0, 17, -3600 + 41])
def test_a_report_is_as_old_as_its_own_second_whatever_our_clock_says(clock_ahead_s):
    watch = HandFedWatch().hear(49 + clock_ahead_s, rmc(49))
    watch.hear(50 + clock_ahead_s, rmc(50), vdm(MMSI, 3, 3, 270, 12, second=20))
    assert (watch.target.age_s, offset(watch.target.plot)[1]) == approx((30, 3 - run_nm(30, 12)), abs=0.001)


def test_a_unit_whose_second_is_stuck_is_not_believed():
    watch = HandFedWatch()
    for t_s in (10, 20, 30):
        watch.hear(t_s, rmc(t_s), vdm(MMSI, 3, 3 - run_nm(t_s), 270, 10, second=0))
    assert (watch.target.age_s, offset(watch.target.plot)[1]) == approx((0, 3 - run_nm(30)), abs=0.001)


@pytest.mark.parametrize(
    ("status", "name", "alarms"),
    [(14, "MAN OVERBOARD 972000001", ["distress"]), (15, "MAN OVERBOARD TEST 972000001", [])],
)
def test_a_beacon_is_never_a_ship_to_give_way_to(status, name, alarms):
    watch = HandFedWatch()
    for t_s in (0, 40):
        watch.hear(t_s, rmc(t_s), vdm(972000001, 0.4, 0, status=status))
    snapshot = Session().look(watch.look.picture)
    assert [(row.name, row.threat) for row in snapshot.targets] == [(name, None)]
    assert [each.kind for each in watch.look.alarms] == [each.kind for each in snapshot.advice.cautions] == alarms
    assert snapshot.advice.orders == ()


def test_an_aircraft_is_no_ship():
    assert heard(vdm(111219501, 1, 0, 180, 95)).picture.targets == ()


@pytest.mark.parametrize(
    ("sides_m", "middle_m"), [((300, 40, 10, 40), (-15, 130)), ((0, 340, 0, 50), (0, 0))], ids=["known", "not known"]
)
def test_a_ship_is_placed_by_her_antenna(sides_m, middle_m):
    sides = dict(zip(("to_bow", "to_stern", "to_port", "to_starboard"), sides_m, strict=True))
    north_nm, east_nm = offset(heard(static(MMSI, "LONG", **sides), vdm(MMSI, 2, 0, 100, 10, heading=90)).target.plot)
    assert ((north_nm - 2) * 1852, east_nm * 1852) == approx(middle_m, abs=1)


def test_the_simulators_ais_does_not_invent_what_it_does_not_know():
    scenario = in_sight(ship("Own", 0, 0, 0), ship("Hulk", 0, 3, 0, 0, course_known=False))
    lines = [line for line in Encoder(radar=False).encode(scenario, NOON_S).splitlines() if b"VDM" in line]
    named, placed = pyais.decode(*lines[:2]), pyais.decode(lines[2])
    assert (named.hour, named.minute, placed.turn, placed.course, placed.heading) == (24, 60, -128, 360, 511)
