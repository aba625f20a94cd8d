import json
import os
import struct
import subprocess
import sys
import zlib
from copy import deepcopy

import numpy as np
import pytest
import shapely
from pyais.encode import encode_dict

from chart.cell_maker import bay
from files.samples import GPX, RTZ, SCENARIO, saved
from searoom import __version__
from searoom.cli import main
from searoom.commands import parse_arguments
from searoom.files import read_route, read_scenario
from searoom.files._examples import EXAMPLES
from searoom.model import Plane

FOG = EXAMPLES / "fog" / "01-a-a.json"


@pytest.fixture
def searoom(capsys):
    def run(*words):
        code = main([str(word) for word in words])
        return code, *capsys.readouterr()

    return run


def in_a_process(*words, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "searoom", *map(str, words)]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, check=False)


def hopeless():
    scenario = deepcopy(SCENARIO)
    scenario["ships"][1]["lat"] = 55.91
    return scenario


def nmea_log():
    """Own ship steers 000° at 10 kn, and a stopped ship lies 2 nm ahead at 12:00:00."""
    lines = []
    for second in range(0, 60, 2):
        body = f"GPRMC,1200{second:02d},A,45{second / 360:07.4f},N,03000.0000,W,10.0,0.0,010630,,"
        lines.append(f"${body}*{np.bitwise_xor.reduce(list(body.encode())):02X}")
        report = {"type": 1, "mmsi": 219000001, "lat": 45 + 2 / 60, "lon": -30, "speed": 0, "course": 0, "status": 0}
        lines += encode_dict(report | {"second": second}, sentence_type="VDM")
    return "\r\n".join(lines)


def test_plan_as_json(searoom):
    code, out, err = searoom("plan", FOG, "--json", "--seed", 3, "--generations", 20)
    plan = json.loads(out)
    assert (code, err, plan["status"], plan["generations"], plan["assumed"]) == (0, "", "safe", 20, [])
    assert plan.keys() >= {"fitness", "first_safe_s", "compute_s"}
    for ship in plan["ships"]:
        assert (ship["orders"][0]["side"], ship["track"][0][0]) == ("starboard", 0)
        assert np.diff(np.array(ship["track"])[:, 0]).max() <= 10
    assert json.loads(searoom("plan", FOG, "--json", "--seed", 3, "--generations", 20)[1])["ships"] == plan["ships"]


def test_plan_for_a_person(searoom):
    code, out, _ = searoom("plan", FOG, "--domain", "2/1/1,5/1", "--time-limit", "0,5")
    assert code == 0
    assert all(words in out for words in ("domain 2/1/1.5/1 nm", "SAFE: ", "alter to starboard", "Rule 19", "Ship 2:"))


def test_an_unsafe_plan_is_printed_and_named_so_wherever_it_goes(searoom, tmp_path):
    path, route, whole = saved(tmp_path, hopeless()), tmp_path / "a.gpx", tmp_path / "a.geojson"
    code, out, _ = searoom("plan", path, "--generations", 5, "--out", route, "--out", whole)
    assert (code, "UNSAFE: " in out, "UNSAFE" in read_route(route).name) == (1, True, True)
    features = json.loads(whole.read_bytes())["features"]
    assert any(each["properties"].get("unsafe") for each in features)
    assert searoom("convert", path, whole)[0] == 1


@pytest.mark.parametrize("command", ["plan", "simulate"])
def test_no_track_is_planned_on_the_far_side_of_the_world(searoom, tmp_path, command):
    scenario = deepcopy(SCENARIO)
    scenario["ships"][1] |= {"lat": -56.04, "lon": -161.0, "cooperates": True}
    code, out, err = searoom(command, path := saved(tmp_path, scenario))
    assert (code, out) == (2, "")
    assert err.startswith(f"searoom: {path}: ships[1]: Ærø is 10,7") and "500 nm" in err


def test_an_own_ship_with_no_planned_track_is_given_the_displays_way_out(searoom, tmp_path):
    scenario = deepcopy(SCENARIO)
    scenario["ships"][0]["cooperates"] = False
    code, out, _ = searoom("plan", saved(tmp_path, scenario))
    assert (code, "alter to STARBOARD" in out, "Passes " in out) == (1, True, True)


@pytest.mark.parametrize(
    "example", ["fog/04-d-g.json", "fog/11-g-holds-on.json", "fog/02-b-g.json", "tss/slow-down.json"]
)
def test_the_advised_route_keeps_to_the_planned_track(searoom, tmp_path, example):
    """An ECDIS rounds each corner by the waypoint's radius, so do that and compare."""
    out = searoom("plan", EXAMPLES / example, "--json", "--generations", 10, "--out", tmp_path / "a.rtz")[1]
    track, route = np.array(json.loads(out)["ships"][0]["track"]), read_route(tmp_path / "a.rtz")
    plane = Plane(track[0, 1], track[0, 2])
    corners = [complex(*plane.xy(waypoint.lat, waypoint.lon)) for waypoint in route.waypoints]
    sailed = [corners[0]]
    for before, corner, after, point in zip(corners, corners[1:], corners[2:], route.points[1:], strict=False):
        way, radius_nm = (corner - before) / abs(corner - before), point.radius_nm or 0
        turn = np.angle((after - corner) / way)
        wheel_over, inward = corner - way * radius_nm * np.tan(abs(turn) / 2), 1j * way * np.sign(turn) * radius_nm
        sailed += list(wheel_over + inward * (1 - np.exp(1j * np.linspace(0, turn, 30))))
    line = shapely.LineString([(place.real, place.imag) for place in (*sailed, corners[-1])])
    assert line.hausdorff_distance(shapely.LineString(np.column_stack(plane.xy(track[:, 1], track[:, 2])))) < 0.02
    assert min(route.leg_speeds_kn()[1:]) == pytest.approx(track[:, 4].min(), abs=0.3)


def test_plan_follows_a_route_file(searoom, tmp_path):
    out = searoom(
        "plan", saved(tmp_path, SCENARIO), "--route", saved(tmp_path, GPX, "r"), "--json", "--generations", 10
    )[1]
    assert json.loads(out)["ships"][0]["track"][-1][1:3] == pytest.approx([56.2, 19.3], abs=0.001)


def test_a_route_across_180_degrees_is_planned(searoom, tmp_path):
    route = (
        RTZ.replace('"-17.5"', '"-30"').replace("-16.0", "-29.9").replace("-15.5", "-29.8").replace("-175.0", "-179.3")
    )
    code, out, _ = searoom("plan", saved(tmp_path, route), "--json")
    track = np.array(json.loads(out)["ships"][0]["track"])
    assert (code, abs(track[:, 2]).min() > 179) == (0, True)
    assert track[abs(track[:, 2]).argmax(), 1] == pytest.approx(-30, abs=0.0003)  # a great circle is 0.0015° south


def test_display(searoom, tmp_path):
    code, out, _ = searoom("display", FOG, "--size", 41, "--json", "--png", tmp_path / "a.png")
    display = json.loads(out)
    assert (code, display["max_speed_kn"], [len(row) for row in display["rows"]]) == (0, 12.5, [41] * 41)
    assert (display["rows"][0][0], display["rows"][5][20]) == (".", "K")
    png = (tmp_path / "a.png").read_bytes()
    assert struct.unpack(">II", png[16:24]) == (41, 41)
    pixels = np.frombuffer(zlib.decompress(png[41:-16]), np.uint8).reshape(41, -1)[:, 1:].reshape(41, 41, 3)
    assert np.median(pixels[np.array([list(row) for row in display["rows"]]) == "K"]) == 7


def test_display_for_a_person_never_calls_the_least_bad_the_best(searoom, tmp_path):
    assert "Best: " in searoom("display", FOG)[1]
    assert "NOTHING IS CLEAR" in searoom("display", saved(tmp_path, hopeless()), "--size", 51)[1]


def test_targets_in_a_log_with_what_was_assumed(searoom, tmp_path):
    code, out, err = searoom("targets", saved(tmp_path, nmea_log()), "--at", "12:00:30", "--json")
    (target,) = json.loads(out)["targets"]
    assert (code, target["mmsi"], target["sector"]) == (0, 219000001, "A")
    assert (target["cpa_nm"], target["tcpa_min"]) == pytest.approx((0, 11.5), abs=0.05)
    assert "taken as restricted, with the auto domain" in err
    assert err == "".join(f"Note: {note}\n" for note in json.loads(out)["assumed"])
    assert "taken as" not in searoom("targets", tmp_path / "file", "--visibility", "good")[2]


def test_a_cell_of_other_waters_is_said_to_be_so(searoom, tmp_path):
    code, _, err = searoom("targets", FOG, "--chart", bay().write(tmp_path))
    assert (code, "depths there are not known" in err) == (0, True)


def test_what_is_not_known_is_never_a_number(searoom, tmp_path):
    path = saved(tmp_path, SCENARIO | {"contacts": [{"name": "Echo\x1b[2J", "lat": 56, "lon": 19.2}]})
    echo = json.loads(searoom("targets", path, "--json")[1])["targets"][1]
    assert (echo["speed_kn"], echo["cpa_nm"], echo["approach_factor"]) == (None, None, None)
    line = searoom("targets", path)[1].splitlines()[-1]
    assert (line.count("?"), "\x1b" in line) == (5, False)


def test_convert_a_log_to_a_scenario_and_a_route_to_a_route(searoom, tmp_path):
    assert searoom("convert", saved(tmp_path, nmea_log()), tmp_path / "a.json", "--decision-time", 1)[0] == 0
    scenario = read_scenario(tmp_path / "a.json")
    assert (len(scenario.ships), scenario.domain, scenario.decision_time_s) == (2, "coastal", 60)
    assert searoom("convert", saved(tmp_path, RTZ), tmp_path / "A.GPX")[0] == 0
    assert read_route(tmp_path / "A.GPX").points[1:] == read_route(tmp_path / "file").points[1:]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["plan", "gone.json"], "gone.json: there is no such file"),
        (["plan"], "FILE"),
        (["plna", "a"], 'did you mean "plan"'),
        (["--json", "plan", "a"], "the command comes before"),
        (["plan", FOG, "--seeed", "1"], "did you mean --seed"),
        (["plan", FOG, "--time-limit", "nan"], "--time-limit"),
        (["plan", FOG, "--domain", "costal"], 'did you mean "coastal"'),
        (["plan", FOG, "--domain", "9/0.1/9/0.1"], "lopsided"),
        (["plan", FOG, "--out", "a.kml"], "use one of .rtz"),
        (["plan", FOG, "--chart", "gone.000"], "gone.000: there is no such chart"),
        (["targets", FOG, "--chart", EXAMPLES / "CREDITS.txt"], "this is not a chart"),
        (["convert", FOG, "a.json", "--chart", FOG], "this is not a chart"),
        (["plan", FOG, "--route", EXAMPLES / "CREDITS.txt"], "not a file that Searoom reads"),
        (["plan", EXAMPLES / "tss" / "gdansk.geojson"], "--chart"),
        (["display", FOG, "--size", "100000"], "from 3 to 2001"),
        (["display", FOG, "--png", "gone/a.png"], "no such folder"),
        (["targets", FOG, "extra"], "one name too many"),
        (["convert", EXAMPLES / "display" / "b.json", "a.txt"], "ending picks the format"),
        (["--connect", "nonsense"], "nonsense"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_exit_2_and_one_line(searoom, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    code, out, err = searoom(*words)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_cadet_or_a_host_may_be_named_like_a_command():
    arguments = parse_arguments(["--join", "host", "--name", "mark"])
    assert (arguments.command, arguments.join, arguments.name) == ("window", "host", "mark")


def test_a_fault_of_our_own_is_logged_and_is_never_taken_for_a_verdict(searoom, monkeypatch, user_folders):
    monkeypatch.setattr("searoom.commands._targets.list_targets", lambda _: 1 / 0)
    code, out, err = searoom("targets", FOG)
    assert (code, out, "Traceback" in err, "ZeroDivisionError" in err) == (3, "", False, True)
    with open(err.partition("the details are in ")[2].rstrip(")\n"), encoding="utf-8") as log:  # noqa: PTH123
        assert "Traceback" in log.read()


def test_help_and_version(searoom):
    assert searoom("--version")[:2] == (0, f"searoom {__version__}\n")
    assert all(command in searoom("--help")[1] for command in ("plan", "display", "targets", "simulate", "convert"))


def test_a_narrow_code_page_and_no_qt(tmp_path):
    path = saved(tmp_path, json.dumps(SCENARIO, ensure_ascii=False).replace("Ærø", "Волга"))
    done = in_a_process(
        "display", path, "--png", tmp_path / "a.png", PYTHONIOENCODING="ascii", PYTHONPROFILEIMPORTTIME="1"
    )
    assert done.returncode == 0
    assert (b"000 deg" in done.stdout, b"\\u0412" in done.stdout) == (True, True)
    assert (b"searoom.ctpa" in done.stderr, b"PySide6" in done.stderr) == (True, False)


def test_a_closed_pipe_keeps_the_exit_code_and_says_nothing(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    done = in_a_process("plan", saved(tmp_path, hopeless()), "--json", "--generations", 1, stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")
