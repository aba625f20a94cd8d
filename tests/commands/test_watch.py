"""searoom watch, on files, on standard input and on a socket."""

import json
import signal
import subprocess
import sys
from contextlib import closing

import pytest

from searoom.cli import main
from searoom.io import RESOURCES
from searoom.sensors import read_log, recordings_folder
from sensors.sea import NOON_S, Talker, rmc, run_nm, vdm

COMMAND = [sys.executable, "-m", "searoom", "watch"]
MMSI = 211000001


def meeting(until_s=600, step_s=2):
    return [(t_s, rmc(t_s) + vdm(MMSI, 6 - run_nm(t_s), 0, 180, 10)) for t_s in range(0, until_s, step_s)]


def recorded(heard):
    return "".join(f"{NOON_S + t_s}\ttest\t{line}\n" for t_s, lines in heard for line in lines.decode().split())


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log.nmea").write_bytes(b"".join(lines for _, lines in meeting()))
    return tmp_path / "log.nmea"


def printed(capsys, *words):
    assert main(["watch", *map(str, words), "--json"]) == 0
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_a_log_gives_the_same_lines_every_time_and_only_when_something_changes(log, capsys):
    lines = printed(capsys, log)
    assert lines == printed(capsys, log) and 3 < len(lines) < 30
    assert (lines[0]["time"], lines[0]["orders"][0]["side"]) == ("2025-06-30T12:00:00Z", "starboard")
    assert [(alarm["kind"], alarm["mmsi"]) for alarm in lines[-1]["alarms"]] == [("danger", MMSI)]


def test_standard_input_is_timed_by_its_own_clock(log, capsys):
    done = subprocess.run([*COMMAND, "-", "--json"], input=log.read_bytes(), capture_output=True, check=True)
    assert [json.loads(line) for line in done.stdout.splitlines()] == printed(capsys, log)


def test_at_begins_later_in_a_log(log, capsys):
    assert printed(capsys, log, "--at", "12:05:00")[0]["time"].endswith("12:05:00Z")


def test_it_says_so_if_there_is_no_plan_to_save(tmp_path, capsys):
    (tmp_path / "log.nmea").write_bytes(rmc(0) + rmc(1) + rmc(30, status="V"))
    assert main(["watch", str(tmp_path / "log.nmea"), "--out", str(tmp_path / "advised.gpx")]) == 0
    assert "advised.gpx is not saved" in capsys.readouterr().err and not (tmp_path / "advised.gpx").exists()


def test_each_look_is_answered_by_one_line_before_more_is_sent():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*COMMAND, "-", "--json", "--visibility", "good", "--domain", "fujii"], **pipes) as watch:

        def answer(text, t_s):
            print(f"{text}{NOON_S + t_s}\t#look\t", file=watch.stdin, flush=True)
            return json.loads(watch.stdout.readline())

        assert answer("# searoom-recording 1\n", 0)["status"] == "withdrawn"
        beam_on = [(0, rmc() + vdm(MMSI, 4, 0.2, 180, 10))]
        assert answer(f"nonsense\n{recorded(beam_on)}", 0)["orders"] == []
        assert answer(f'{NOON_S}\t#own\t{{"length_m": 400}}\n', 1)["orders"][0]["side"]
        assert (answer("", 100)["level"], answer("", 101)["orders"]) == ("withdrawn", [])
        rest, complaints = watch.communicate()
    assert (rest, watch.returncode) == ("", 0) and "Damaged lines skipped: 1." in complaints


def test_a_closed_pipe_ends_it_cleanly(log):
    with subprocess.Popen([*COMMAND, str(log)], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as watch:
        watch.stdout.close()
        assert b"Traceback" not in watch.stderr.read()
    assert watch.returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_a_live_watch_is_recorded_and_ctrl_c_ends_it_cleanly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with closing(Talker()) as talker, subprocess.Popen([*COMMAND, talker.url, "--record"], **pipes) as watch:
        talker.send(meeting()[0][1])
        next(line for line in watch.stdout if "STARBOARD" in line)
        watch.send_signal(signal.SIGINT)
        assert "Traceback" not in watch.communicate()[1] and watch.returncode == 0
    (path,) = recordings_folder().iterdir()
    assert "STARBOARD" in read_log(path).file.advice[-1].headline


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["absent.nmea"], "absent.nmea"),
        (["tcp://:1"], "needs the host"),
        (["LOG", "tcp://127.0.0.1:9"], "a clock of its own"),
        (["LOG", "--chart", "absent.geojson"], "no such chart"),
        (["LOG", "--at", "03:00:00"], "outside the log"),
        ([str(RESOURCES / "examples" / "fog" / "01-a-a.json")], "is not an NMEA log"),
    ],
)
def test_bad_input_is_refused_at_once(log, capsys, words, cause):
    assert main(["watch", *(str(log) if word == "LOG" else word for word in words)]) == 2
    out, err = capsys.readouterr()
    assert out == "" and cause in err and err.count("\n") == 1
