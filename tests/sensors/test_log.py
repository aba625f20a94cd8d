import random
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from searoom.io import InputError
from searoom.sensors import _log_file, looks_like_log, read_log
from searoom.sensors._encode import sentence
from sensors.sea import NOON_S, offset, place, rmc, run_nm, static, vdm

MMSI = 211000001


def passage(span_s=600, start_s=0):
    """Own ship northbound, and TERN crossing from starboard on a collision course."""
    lines = [static(MMSI, "TERN", to_bow=50, to_stern=50, draught=6.5)]
    for t_s in range(span_s + 1):
        lines.append(rmc(start_s + t_s, at=place(run_nm(t_s))))
        if t_s % 10 == 0:
            lines.append(vdm(MMSI, 3, 3 - run_nm(t_s), 270, 10))
    return b"".join(lines)


@pytest.fixture
def read(tmp_path):
    def read(data, own_mmsi=None):
        (tmp_path / "watch.log").write_bytes(data)
        return read_log(tmp_path / "watch.log", own_mmsi)

    return read


def test_a_picture_at_a_time(read):
    log = read(passage())
    assert (log.start_s, log.end_s) == (NOON_S, NOON_S + 600)
    scenario = log.picture_at(log.time_of("12:05:07"))
    own, tern = scenario.ships
    assert (*offset(own), *offset(tern)) == approx((run_nm(307), 0, 3, 3 - run_nm(307)), abs=0.001)
    assert (tern.name, tern.length_m, tern.draught_m, tern.cooperates) == ("TERN", 100, 6.5, False)
    assert (scenario.visibility, scenario.domain, scenario.notes) == ("restricted", "auto", ())


def test_scrubbing_gives_the_same_pictures_in_any_order(read):
    data, times_s = passage(1500), [NOON_S + t_s for t_s in range(0, 1500, 37)]
    log = read(data)
    forwards = {t_s: log.picture_at(t_s) for t_s in times_s}
    random.Random(0).shuffle(times_s)
    assert {t_s: log.picture_at(t_s) for t_s in times_s} == forwards


def test_midnight(read):
    log = read(passage(120, start_s=12 * 3600 - 60))
    assert (log.time_of("23:59:30") - log.start_s, log.time_of("0:00:30") - log.start_s) == (30, 90)
    assert log.time_of("2025-07-01T00:00:30") == log.time_of("00:00:30")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("11:59:59", "12:00:00 to 12:01:00"),
        ("12:01:01", "outside"),
        ("25:00:00", "not a time"),
        ("2025-02-30T12:00:00", "no such date"),
    ],
)
def test_a_time_that_is_not_in_the_log(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(passage(60)).time_of(text)


def test_damaged_lines_are_counted_and_told(read):
    log = read(passage(20) + rmc(21).replace(b"A,1", b"A,2") + rmc(22)[:30] + b"\n\xfe\x00\x81\n")
    assert log.counts.causes == {"wrong checksum": 1, "cut short": 1, "not a sentence": 1}
    assert "skipped: 3 of" in log.picture_at(log.end_s).notes[0]


def test_a_gap_in_own_fixes_has_no_picture(read):
    log = read(passage(20) + b"".join(rmc(t_s) for t_s in range(300, 320)))
    with pytest.raises(InputError, match="12:01:40: Own position is 80 s old"):
        log.picture_at(NOON_S + 100)


def test_ais_heard_in_a_gap_is_spread_over_it(read):
    lines = [line for line in passage(300).splitlines(True) if b"GPRMC,1201" not in line and b"GPRMC,1202" not in line]
    tern = read(b"".join(lines)).sensed_at(NOON_S + 150).targets[0]
    assert offset(tern.plot) == approx((3, 3 - run_nm(150)), abs=0.03)


def test_a_lost_target_stays_while_she_would_come_close(read):
    ships = vdm(MMSI, 3, 3, 270, 10) + vdm(MMSI + 1, -3, 3, 90, 10)
    scenario = read(ships + b"".join(map(rmc, range(0, 700, 5)))).picture_at(NOON_S + 600)
    assert [ship.mmsi for ship in scenario.ships[1:]] == [MMSI]
    assert "Lost" in scenario.notes[0]


@pytest.mark.parametrize("where", [0, 1, 30, 99])
@pytest.mark.parametrize("wrong_s", [-20_000, 9000, 86_400 * 400])
def test_one_wrong_time_does_not_move_the_clock(read, where, wrong_s):
    lines = [rmc(t_s) for t_s in range(61)]
    lines.insert(where, rmc(wrong_s, at=place()))
    log = read(b"".join(lines))
    assert (log.start_s, log.end_s) == (NOON_S, NOON_S + 60)


def test_logs_that_were_joined_run_on(read):
    log = read(passage(30, start_s=3600) + passage(30))
    assert log.time_of("12:00:10") == NOON_S + 86_400 + 10


@pytest.mark.parametrize(
    "stamp",
    [
        lambda t_s, line: b"\\s:7,c:%d*00\\%s" % (t_s, line),
        lambda t_s, line: b"%d;N;%s" % (1000 * t_s, line),
        lambda t_s, line: b"%s,%d\n" % (line.strip(), t_s),
        lambda t_s, line: b"%s %s" % (datetime.fromtimestamp(t_s, UTC).isoformat().encode(), line),
    ],
)
def test_a_shore_log_needs_own_mmsi(read, stamp):
    ships = [(t_s, vdm(MMSI + k, run_nm(t_s), k, 0, 10)) for t_s in range(0, 70, 10) for k in (0, 1)]
    data = b"".join(stamp(NOON_S + t_s, line) for t_s, line in ships)
    with pytest.raises(InputError, match="--own-mmsi"):
        read(data)
    with pytest.raises(InputError, match="no position of MMSI 5"):
        read(data, 5)
    own, other = read(data, MMSI + 1).picture_at(NOON_S + 35).ships
    assert (own.mmsi, other.mmsi, offset(own)) == (MMSI + 1, MMSI, approx((run_nm(35), 1), abs=0.001))


def test_own_mmsi_gives_another_ships_view_of_a_log(read):
    assert offset(read(passage(60), MMSI).picture_at(NOON_S).own) == approx((3, 3), abs=0.001)
    assert "MMSI 5 is not in the log" in read(passage(60), 5).picture_at(NOON_S).notes[0]


def test_a_log_without_a_clock_says_so(read):
    log = read(b"".join(rmc(t_s, timed=False) for t_s in range(30)))
    assert log.end_s - log.start_s == 29
    assert "tells no time" in log.picture_at(log.end_s).notes[0]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\r\n", "\r").encode(),
        lambda text: text.replace("\r\n", " \n\n\t").encode(),
        lambda text: "".join(f'"{line}"\n' for line in text.splitlines()).encode(),
        lambda text: f"# Överfart\n{text.strip()}".encode("cp1252"),
    ],
)
def test_as_people_save_it(read, saved):
    data = saved(passage(30).decode())
    assert looks_like_log(data[:1001])
    assert read(data).picture_at(NOON_S + 30) == read(passage(30)).picture_at(NOON_S + 30)


@pytest.mark.parametrize("head", [b"", b"Dear Sir, $5000,00", b'{"note": "%s"}' % rmc().strip(), b"<?xml ?>\n" + rmc()])
def test_other_files_do_not_look_like_logs(head):
    assert not looks_like_log(head)


@pytest.mark.parametrize(("data", "cause"), [(b" \n", "empty"), (sentence("SDDPT", 5, 0), "holds no position")])
def test_a_log_with_nothing_in_it(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_a_log_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(_log_file, "MAX_LOG_BYTES", 1000)
    with pytest.raises(InputError, match="larger than the limit"):
        read(passage(30))


@given(st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 40), st.binary(max_size=9)), max_size=8))
def test_a_mangled_log_opens_or_is_refused(tmp_path_factory, cuts):
    data, path = bytearray(passage(20)), tmp_path_factory.getbasetemp() / "mangled.log"
    for at, length, insert in cuts:
        data[at : at + length] = insert
    path.write_bytes(data)
    try:
        log = read_log(path)
    except InputError:
        return
    assert offset(log.picture_at(log.end_s).own) == approx((0, 0), abs=0.1)
