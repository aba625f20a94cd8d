import errno
import os
import shutil
from contextlib import closing

import pytest

from searoom.io import InputError
from searoom.sensors import GivenAdvice, Particulars, Recorder, looks_like_log, read_log
from searoom.wording import alarm_text
from sensors.sea import NOON_S, HandFedWatch, eventually, rmc, run_nm, static, ttm, vdm

GPS = "serial://COM3"
ADVICE = GivenAdvice(NOON_S + 10, "safe", "Alter to STARBOARD, 072°", ("Rule 19(d):\tTERN\n",))


def record(path, **options):
    lookout, recorder = HandFedWatch(Particulars(name="Ægir", draught_m=5.5)), Recorder(path, **options)
    lookout.watch.record_with(recorder, NOON_S)
    for t_s in range(20):
        lookout.hear(NOON_S + t_s, rmc(t_s, timed=False), ttm(1, 3, 90, 5, 0), source=GPS)
        lookout.hear(NOON_S + t_s, vdm(211000001, 5 - run_nm(t_s), 0, 180, 10), static(211000001, "TERN"), b"\xff\t\n")
    recorder.advice(ADVICE)
    return lookout, recorder


def test_a_recording_opens_as_the_watch_saw_it_with_its_advice(tmp_path):
    lookout, recorder = record(tmp_path / "watch.nmea")
    recorder.close()
    assert looks_like_log(recorder.path.read_bytes()[:30])
    log = read_log(recorder.path)
    assert log.picture_at(log.end_s).ships == lookout.scenario.ships
    assert log.counts == lookout.counts
    assert (log.file.advice_at(NOON_S + 9), log.file.advice_at(NOON_S + 15)) == (None, ADVICE)
    assert "12:00:10 (safe): Alter to STARBOARD" in log.picture_at(log.end_s).notes[-1]


def test_it_reaches_the_disk_without_being_closed_and_may_be_cut_anywhere(tmp_path):
    _, recorder = record(tmp_path / "watch.nmea")
    eventually(lambda: b"#advice" in recorder.path.read_bytes())
    data = recorder.path.read_bytes()
    recorder.close()
    for cut in range(len(data) - 400, len(data), 13):
        (tmp_path / "cut").write_bytes(data[:cut] + b"\0" * 50)
        assert read_log(tmp_path / "cut").end_s >= NOON_S + 18


def test_version_1_stays_readable(tmp_path):
    own = b'1751284800.000\t#own\t{"name": "Tern", "mmsi": null, "ashore": false, "length_m": 90}\n'
    (tmp_path / "old").write_bytes(b"# searoom-recording 1\n" + own + b"1751284800.250\tudp://:10110\t" + rmc())
    log = read_log(tmp_path / "old")
    own = log.picture_at(log.end_s).own
    assert (log.end_s, own.name, own.length_m) == (NOON_S + 0.25, "Tern", 90)


def test_a_newer_version_is_refused(tmp_path):
    (tmp_path / "new").write_bytes(b"# searoom-recording 2\n")
    with pytest.raises(InputError, match="line 1: format version 2 is newer"):
        read_log(tmp_path / "new")


def test_nothing_is_overwritten_and_a_long_watch_goes_on_in_parts(tmp_path):
    (tmp_path / "watch.nmea").write_text("precious")
    lookout, recorder = record(tmp_path / "watch.nmea", part_bytes=1000)
    eventually(lambda: recorder.path.name != "watch-2.nmea")
    lookout.hear(NOON_S + 20, rmc(20))
    recorder.close()
    assert (tmp_path / "watch.nmea").read_text() == "precious"
    parts = [read_log(path) for path in sorted(tmp_path.glob("watch-*")) if b"RMC" in path.read_bytes()]
    assert sum(part.counts.total for part in parts) == lookout.counts.total
    assert parts[-1].picture_at(NOON_S + 20).own.name == "Ægir"


def test_a_full_disk_alarms_and_the_watch_goes_on(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    lookout, recorder = record(tmp_path / "watch.nmea")
    recorder.close()
    assert "No space left" in alarm_text(lookout.hear(NOON_S + 20, rmc(20)).sounding("sensor")[0])
    assert lookout.picture.own


@pytest.fixture
def small_disk(tmp_path, monkeypatch):
    """Of 100 MB, which the files in `tmp_path` fill. The answer sets how much an old recording takes."""

    def usage(_folder):
        used = sum(path.stat().st_size for path in tmp_path.iterdir())
        return 10**8, used, 10**8 - used

    def old_recording_takes(size_mb):
        with (tmp_path / "old.nmea").open("ab") as file:
            file.truncate(size_mb * 10**6)

    monkeypatch.setattr(shutil, "disk_usage", usage)
    return old_recording_takes


def test_a_filling_disk_is_announced_and_the_recording_pauses_until_there_is_room(tmp_path, small_disk):
    def alarms_at(t_s):
        return [alarm_text(alarm) for alarm in lookout.hear(NOON_S + t_s, rmc(t_s), source=GPS).sounding("sensor")]

    small_disk(70)
    lookout, recorder = record(tmp_path / "watch.nmea")
    with closing(recorder):
        eventually(lambda: b"#advice" in recorder.path.read_bytes())
        assert alarms_at(20) == []
        small_disk(85)
        eventually(lambda: recorder.warning)
        advice = f"Move or delete old ones in {tmp_path}"
        assert alarms_at(21) == [f"The disk is nearly full: 15 MB is free, and recordings take 85 MB. {advice}"]
        small_disk(96)
        eventually(lambda: recorder.fault)
        assert alarms_at(60) == [
            f"The disk is nearly full: 4 MB is free, and recordings take 96 MB. {advice}",
            "The recording has stopped. It goes on when the disk has room",
        ]
        assert lookout.picture.own and (tmp_path / "old.nmea").stat().st_size == 96 * 10**6
        small_disk(1)
        eventually(lambda: not recorder.fault)
        assert alarms_at(100) == []
    before, after = read_log(tmp_path / "watch.nmea"), read_log(tmp_path / "watch-2.nmea")
    assert (before.end_s, after.end_s, after.counts.total) == (NOON_S + 21, NOON_S + 100, 1)
    assert after.picture_at(after.end_s).own.name == "Ægir"


def test_a_disk_that_is_filled_all_at_once_only_pauses_it(tmp_path, small_disk, monkeypatch):
    def filled(_descriptor):
        small_disk(99)
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", filled)
        recorder = Recorder(tmp_path / "watch.nmea")
        eventually(lambda: recorder.fault)
    with closing(recorder):
        small_disk(1)
        eventually(lambda: not recorder.fault)
        recorder.line(NOON_S, "test", rmc().strip())
    assert read_log(recorder.path).end_s == NOON_S


def test_the_disks_alarm_never_hides_a_danger(tmp_path, small_disk):
    small_disk(85)
    lookout, recorder = record(tmp_path / "watch.nmea")
    with closing(recorder):
        eventually(lambda: recorder.warning)
        assert [alarm.kind for alarm in lookout.hear(NOON_S + 20).sounding()] == ["danger", "sensor"]


def test_a_place_that_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be recorded to"):
        Recorder(tmp_path / "file" / "watch.nmea")
