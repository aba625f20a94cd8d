"""AIS tables, shore logs, packed files and long logs."""

import gzip
import tracemalloc
import zipfile
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from searoom.files import open_file, read_route
from searoom.io import RESOURCES, CancelledError, InputError
from searoom.model import WGS84, wrap_deg
from searoom.sensors import NoOwnShipError, _log, _stretch, read_log, read_log_file
from searoom.sensors._decoder import Decoder
from searoom.sensors._encode import ais_message, sentence
from searoom.sensors._reports import AisPosition
from sensors.sea import NOON_S, offset, place, rmc, run_nm, static, vdm

OWN, TERN, FAR = 211000001, 211000002, 211000003
LAYOUTS = {
    "danish": (
        "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,SOG,COG,Heading,Name,Length",
        "{t:%d/%m/%Y %H:%M:%S},Class A,{mmsi},{lat},{lon},Engaged in fishing,{sog},{cog},,{name},80",
    ),
    "american": (
        "BaseDateTime,LON,LAT,MMSI,SOG,COG,Heading,VesselName,Status,Length",
        '{t:%Y-%m-%dT%H:%M:%S},{lon},{lat},{mmsi},{sog},{signed:.1f},511,"{name}",7.0,80.0',
    ),
    "norwegian": (
        "mmsi;lon;lat;date_time_utc;sog;cog;true_heading;nav_status;name;length",
        "{mmsi};{lon};{lat};{t:%Y-%m-%d %H:%M:%S};{sog};{cog};−99;7;{name};80",
    ),
    "a relative": (
        "Export of 30 June\n\nDate\tTime (UTC)\tShip name\tMMSI\tLat\tLong\tSpeed [kn]\tCourse\tStatus\tLOA",
        "{t:%d.%m.%Y}\t{t:%H:%M:%S}\t{name}\t{mmsi}.0\t{lat}\t{lon}\t{sog}\t{cog}\tfishing\t80",
    ),
}


def table(layout="american"):
    header, row = LAYOUTS[layout]
    rows = [header]
    for mmsi, name, north_nm, east_nm, cog in (
        (OWN, "OWN", 0, 0, 0),
        (TERN, "TERN", 3, 3, 270),
        (FAR, "FAR", 90, 0, 0),
    ):
        for t_s in range(0, 301, 60):
            lat, lon = place(north_nm + run_nm(t_s) * (cog == 0), east_nm - run_nm(t_s) * (cog == 270))
            t, signed = datetime.fromtimestamp(NOON_S + t_s, UTC), cog - 409.6 * (cog > 204.8)
            rows.append(row.format(t=t, mmsi=mmsi, name=name, lat=lat, lon=lon, sog=10.0, cog=cog, signed=signed))
    return "\n".join(rows) + "\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


def last_picture(path, own_mmsi=OWN):
    log = read_log(path, own_mmsi)
    return log.picture_at(log.end_s)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_reads_as_a_shore_log_of_the_ships_near_own(saved, layout):
    log = read_log(saved(table(layout)), OWN)
    own, tern = log.picture_at(log.end_s).ships
    assert (log.start_s, log.end_s, own.name) == (NOON_S, NOON_S + 300, "OWN")
    assert (*offset(tern), tern.course_deg, tern.speed_kn) == approx((3, 3 - run_nm(300), 270, 10), abs=0.001)
    assert (tern.name, tern.status, tern.length_m, tern.heading_deg) == ("TERN", "fishing", 80, None)
    assert "18 rows, 12 of 2 ships" in log.file.notes[0]


@pytest.mark.parametrize(
    "resaved",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").replace("−", "-").encode("cp1252"),
        lambda text: text.replace(".", ",").rstrip().encode(),
        lambda text: gzip.compress(text.upper().encode()),
    ],
)
def test_a_table_as_people_save_it(saved, resaved):
    text = table("norwegian")
    assert last_picture(saved(resaved(text), "other")).ships == last_picture(saved(text)).ships


def test_what_is_doubtful_or_damaged_in_a_table_is_said(saved):
    text = (
        "MMSI,Timestamp,DateTime,Lat,Lon,SOG,COG\n"
        + f"{OWN},x,03/04/2025 12:00,10,-40,10,0\n"
        + f"{OWN},x,soon,10,-40,10,0\n"
    )
    notes = " ".join(last_picture(saved(text)).notes)
    assert 'Both "DateTime" (column 3) and "Timestamp" (column 2) could be the time' in notes
    assert "The first is line 3" in notes
    assert "The day is taken to be first" in notes


def test_the_order_of_a_date_is_told_with_utc_after_it_too(saved):
    log = read_log(saved(f"mmsi,time,lat,lon,sog,cog\n{OWN},06/30/2025 12:00:00 UTC,10,-40,10,0"), OWN)
    assert log.end_s == NOON_S


def test_with_no_speeds_motion_comes_from_her_past_alone(saved):
    rows = [
        f"{OWN},{NOON_S + 60 * k:.0f},{lat},{lon}"
        for k, (lat, lon) in enumerate([place(), place(0.2), place(0.2, 0.3)])
    ]
    log = read_log(saved("\n".join(["mmsi,time,lat,lon", *rows])), OWN)
    own = log.picture_at(NOON_S + 90).own
    assert (log.start_s, wrap_deg(own.course_deg), own.speed_kn) == approx((NOON_S + 60, 0, 12), abs=0.1)


@pytest.mark.parametrize(
    ("text", "own_mmsi", "message"),
    [
        ("mmsi,lat,lon\n1,2,3\n", 1, "line 1: the AIS table has no column for the time"),
        ("mmsi,time,lat,lon\n1,never,2,3\n", None, "line 2: the table has no row"),
        (table(), 5, "no position of MMSI 5"),
        (table(), None, "--own-mmsi"),
    ],
)
def test_a_table_that_cannot_be_used_says_why(saved, text, own_mmsi, message):
    with pytest.raises(InputError, match=message):
        read_log(saved(text), own_mmsi)


CELLS = st.sampled_from(
    ["", "nan", "inf", "-1e400", "1e30", '"', "−", "0", "91", "-0.0", "1,5", "\0", "é", "9" * 400, "-360"]
)


@given(
    st.sampled_from(sorted(LAYOUTS)), st.lists(st.tuples(st.integers(0, 17), st.integers(0, 10), CELLS), max_size=12)
)
def test_no_cell_breaks_the_reader_of_tables(tmp_path_factory, layout, spoilt):
    lines = table(layout).splitlines()
    delimiter = max(",;\t", key=lines[-1].count)
    for row, column, cell in spoilt:
        cells = lines[-1 - row].split(delimiter)
        cells[column % len(cells)] = cell
        lines[-1 - row] = delimiter.join(cells)
    path = tmp_path_factory.mktemp("fuzz") / "table"
    path.write_text("\n".join(lines), encoding="utf-8")
    with suppress(InputError):
        assert abs(last_picture(path).own.lat) <= 89


def shore_log(stamp):
    return b"".join(stamp(t_s) + vdm(OWN, run_nm(t_s), 0, 0, 10) for t_s in range(0, 301, 10))


def test_gatehouse_stamps_are_the_clock(saved):
    def stamp(t_s):
        return b"\\si:AISD*3F\\\r\n" + sentence(
            "PGHP", 1, 2025, 6, 30, 12, t_s // 60, t_s % 60, 11, 219, "", 2190067, 1, "62"
        )

    log = read_log(saved(shore_log(stamp)), OWN)
    assert (log.start_s, log.end_s, log.counts.damaged) == (NOON_S, NOON_S + 300, 0)


def test_a_few_stamps_do_not_take_over_from_the_base_stations(saved):
    def stamp(t_s):
        time = {"year": 2025, "month": 6, "day": 30, "hour": 12, "minute": t_s // 60, "second": t_s % 60}
        stray = b"\\c:1500000000*00\\" * (t_s in (0, 100))
        return ais_message(type=4, mmsi=2190001, lat=10, lon=-40, **time) + stray

    assert read_log(saved(shore_log(stamp)), OWN).end_s == NOON_S + 300


def test_of_several_ships_that_send_vdo_it_says_which_was_taken(saved):
    reports = (vdm(mmsi, north_nm, 0, 0, 10, own=True) for _ in range(3) for mmsi, north_nm in ((OWN, 0), (TERN, 5)))
    path = saved(b"".join(b"\\c:%d*00\\" % (NOON_S + k) + line for k, line in enumerate(reports)))
    assert f"MMSI {OWN} is taken as own ship. Name another with --own-mmsi" in " ".join(last_picture(path, None).notes)
    assert offset(last_picture(path, TERN).own)[0] == approx(5, abs=0.01)


def test_a_log_of_several_days_is_entered_by_date(saved):
    log = read_log(
        saved(b"".join(rmc(86_400 * day + t_s, 0, 5 + day, place()) for day in (0, 1, 3) for t_s in range(20)))
    )
    assert log.picture_at(log.time_of("2025-07-03T12:00:10")).own.speed_kn == approx(8, abs=0.1)
    with pytest.raises(InputError, match="from 2025-06-30T12:00:00 to 2025-07-03T12:00:19"):
        log.time_of("2025-07-05T12:00")


def passage(span_s=300):
    lines = [static(TERN, "TERN", to_bow=50, to_stern=50), vdm(FAR, 1, 1, status=1)]
    for t_s in range(span_s):
        lines += [rmc(t_s), vdm(TERN, 3, 3 - run_nm(t_s), 270, 10) * (t_s % 10 == 0)]
    return b"".join(lines)


def test_text_from_a_debug_window_reads_as_the_log(saved):
    text = b"".join(b"<GREEN>12:00:00 (Serial:COM3) %b<0x0D><0x0A>\n" % line for line in passage().splitlines())
    assert open_file(saved(text, "copied")).scenario.ships == open_file(saved(passage())).scenario.ships


@pytest.mark.parametrize(
    "content", [passage(), (RESOURCES / "examples" / "fog" / "01-a-a.json").read_bytes()], ids=["log", "scenario"]
)
def test_gzip_and_zip_go_round_any_file(saved, tmp_path, content):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", "Not this one")
        archive.writestr("folder/data", content)
    plain = open_file(saved(content)).scenario.ships
    assert (
        open_file(tmp_path / "a.zip").scenario.ships
        == open_file(saved(gzip.compress(content), "a.gz")).scenario.ships
        == plain
    )
    with pytest.raises(InputError, match="cut short"):
        open_file(saved(gzip.compress(content)[:-30], "cut.gz"))


def test_a_file_that_swells_is_refused_without_being_held(saved):
    path = saved(gzip.compress(rmc() * 15_000) * 600)
    tracemalloc.start()
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        open_file(path)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 40 * 2**20


def test_a_long_log_gives_the_pictures_of_one_that_is_heard_whole(saved, monkeypatch):
    path, times_s = saved(passage(1500)), [NOON_S + t_s for t_s in (1499, 20, 700, 350, 1200)]
    whole = [read_log(path).picture_at(t_s).ships for t_s in times_s]
    for module in (_log, _stretch):
        monkeypatch.setattr(module, "STRETCH_LINES", 100)
    log = read_log(path)
    assert (log.start_s, log.end_s) == (NOON_S, NOON_S + 1499)
    for t_s, ships in zip(times_s, whole, strict=True):
        found = log.picture_at(t_s).ships
        assert [each.name for each in found] == [each.name for each in ships]
        assert np.array([offset(each) for each in found]) == approx(
            np.array([offset(each) for each in ships]), abs=1e-4
        )


@pytest.mark.parametrize("content", [passage(), table()], ids=["log", "table"])
def test_reading_can_be_cancelled(saved, content):
    def stop(_share):
        raise CancelledError

    with pytest.raises(CancelledError):
        read_log(saved(content), OWN, stop)


@pytest.mark.parametrize(
    "text",
    [
        "Passage\n\nNo;Name;Latitude;Longitude;Speed (kn)\n1;Pilot;54° 30,0' N;018° 45,0' E;\n2;Hel;54,75;19;12,5\n",
        'WP,Position,Speed\nPilot,"54°30\'N 018°45\'E",\n,,\nHel,"54.75, 19.0",12.5 kn\n',
        'Name,Remark,Lat,Lon,Speed\nPilot,"Call VTS\non 71",5.45E+01,18.75,\nHel,,54.75,19,12.5\n',
    ],
)
def test_a_spreadsheets_waypoints_are_a_route(saved, text):
    found = [
        (each.name, each.lat, each.lon, each.speed_kn) for each in read_route(saved(text.encode("cp1252"))).waypoints
    ]
    assert found == [("Pilot", 54.5, 18.75, None), ("Hel", 54.75, 19.0, 12.5)]


@pytest.mark.parametrize(
    ("row", "message"),
    [("54 70 N,19", "line 3, latitude"), ("54,", "line 3, longitude"), ("54,5,19,2", "line 3: has more cells")],
)
def test_a_bad_waypoint_is_named(saved, row, message):
    with pytest.raises(InputError, match=message):
        read_route(saved(f"lat,lon\n54,18\n{row}\n"))


def reports_in(path):
    file, decoder = read_log_file(path), Decoder()
    return file, [
        (t_s, each) for t_s, line in zip(file.times_s, file.lines, strict=True) for each in decoder.decode(line)
    ]


def test_new_yorks_courses_agree_with_the_ships_tracks(shared):
    file, reports = reports_in(shared / "real" / "ais" / "NYHarbor_2020_06_30_first_hour.csv")
    assert "8,689 rows of 295 ships" in file.notes[0]
    last, off_deg = {}, []
    for _, report in (each for each in reports if isinstance(each[1], AisPosition)):
        before, last[report.mmsi] = last.get(report.mmsi), report
        if (
            before
            and before.course_deg is not None
            and min(before.speed_kn or 0, report.speed_kn or 0) > 5
            and (report.course_deg or 0) > 204.8
        ):
            midway_deg = report.course_deg + wrap_deg(before.course_deg - report.course_deg) / 2
            off_deg.append(abs(wrap_deg(WGS84.inv(before.lon, before.lat, report.lon, report.lat)[0] - midway_deg)))
    assert len(off_deg) > 300
    assert np.median(off_deg) < 4


def test_every_real_shore_file_opens(shared):
    folder = shared / "real" / "ais"
    file = read_log_file(folder / "ais-sample.txt.gz")
    assert (len(file.lines), sum(b"VDM" in line for line in file.lines)) == (80_246, 25_671)
    assert file.times_s[-1] - file.times_s[0] == approx(300, abs=2)
    for path in [*folder.glob("*.csv"), *folder.glob("skagerrak/*.csv")]:
        with pytest.raises(NoOwnShipError) as refusal:
            read_log(path)
        assert f"has {len(path.read_bytes().splitlines()) - 1:,} rows" in " ".join(refusal.value.file.notes)
