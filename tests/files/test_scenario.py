import errno
import os
from copy import deepcopy
from dataclasses import MISSING, fields, replace

import numpy as np
import pytest

from files.samples import SCENARIO, everything, saved
from searoom.files import (
    FIRST_EXAMPLE,
    Options,
    list_examples,
    open_file,
    read_scenario,
    scenario_from_dict,
    scenario_to_dict,
    write_scenario,
)
from searoom.io import MAX_SHIPS, InputError, write_atomically
from searoom.model import Scenario, Ship


def changed(path, value):
    document = inner = deepcopy(SCENARIO)
    for step in path[:-1]:
        inner = inner[step]
    inner[path[-1]] = value
    return document


def test_every_field_survives_saving_and_moving(tmp_path):
    (tmp_path / "old" / "charts").mkdir(parents=True)
    scenario = everything(saved(tmp_path / "old" / "charts", "{}").resolve())
    own = scenario.own
    for part in (scenario, scenario.settings, scenario.contacts[0], own, own.route[0], own.script[0]):
        unused = [
            f.name
            for f in fields(part)
            if f.compare and f.default is not MISSING and getattr(part, f.name) == f.default
        ]
        assert unused == [], "give these a value here, and a place in the schema"
    write_scenario(scenario, tmp_path / "old" / "a.json")
    moved = (tmp_path / "old").rename(tmp_path / "new").resolve()
    assert read_scenario(moved / "a.json") == replace(scenario, charts=(moved / "charts" / "file",))
    assert scenario_from_dict(scenario_to_dict(scenario)) == scenario


def test_defaults():
    scenario = scenario_from_dict(SCENARIO)
    own = scenario.own
    assert (own.course_deg, own.length_m, own.cooperates, own.top_speed_kn) == (0, 150, True, 13.125)
    assert (scenario.domain_in_use, scenario.decision_time_s, scenario.horizon_min) == ("fog", 180, 60)


def test_a_file_typed_by_hand(tmp_path):
    typed = """{"Format": "Searoom-Scenario", "VERSION": "1", "Name": "Fog, head-on", "visibility": "RESTRICTED",
      "domain": null, "Ships": [
      {"Name": " Own ", "own": "TRUE", "Lat": "55°54'N", "LON": "19,0", "SpeedKn": "10,5", "course_deg": 360,
       "Route": [{"lat": "56 12 N", "lon": "019°00.0'E"}]},
      {"name": "Ærø", "lat": "56.04", "lon": 19.01, "course deg": "185", "speed_kn": 11, "cooperates": "false"}]}"""
    for encoding in ("utf-8-sig", "utf-16"):
        path = saved(tmp_path, typed.replace("\n", "\r\n").encode(encoding))
        assert open_file(path).scenario == scenario_from_dict(SCENARIO)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("ships", 1, "lat"), 95, r'ships\[1\].lat \("Ærø"\): 95 is out of range'),
        (("ships", 1, "lon"), 250, "from -180 to 180"),
        (("ships", 1, "lat"), float("nan"), "not a finite number"),
        (("ships", 1, "lat"), None, "lat.*required"),
        (("ships", 1, "speed_kn"), -1, "speed_kn.*out of range"),
        (("ships", 1, "speed_kn"), True, "not a number"),
        (("ships", 1, "course_deg"), None, "course_deg.*required for a ship under way"),
        (("ships", 1, "draft_m"), 5, 'draft_m.*did you mean "draught_m"'),
        (("ships", 1, "LAT"), 56, "given twice"),
        (("ships", 1, "status"), "fishng", 'did you mean "fishing"'),
        (("ships", 1, "name"), "Own", "two ships are named"),
        (("ships", 1, "name"), " ", "must not be empty"),
        (("ships", 1, "own"), True, "only one ship"),
        (("ships", 1, "turn_rate_deg_s"), 0, "turn_rate_deg_s"),
        (("ships", 1, "acceleration_kn_min"), 0, "acceleration_kn_min"),
        (("ships", 1, "turn_speed_loss"), 1, "turn_speed_loss"),
        (("ships", 1, "length_m"), 0, "length_m"),
        (("ships", 1, "max_speed_kn"), 0, "max_speed_kn"),
        (("ships", 0, "route", 0, "speed_kn"), 0, r"ships\[0\].route\[0\].speed_kn"),
        (("ships", 0, "route"), {"lat": 1}, "must be a list"),
        (("ships", 0, "route"), [{"lat": 1, "lon": 1}] * 10_001, "10001 entries, and the limit is 10000"),
        (("ships",), [], "ships: must not be empty"),
        (("ships",), SCENARIO["ships"][:1] * (MAX_SHIPS + 1), "the limit is"),
        (("visibility",), None, "visibility: is required"),
        (("horizon_min",), 1e9, "horizon_min.*to 1440"),
        (("domain",), "costal", 'did you mean "coastal"'),
        (("domain",), {"ahead_nm": 1, "astern_nm": 1, "port_nm": 1}, "domain.starboard_nm: is required"),
        (("domain",), {"ahead_nm": 9, "astern_nm": 0.1, "port_nm": 0.1, "starboard_nm": 9}, "lopsided"),
        (("settings",), {"min_turn_deg": 70}, "settings.min_turn_deg: is more than"),
        (("settings",), {"population": 4.5}, "whole number"),
        (("charts",), ["gone.geojson"], r"charts\[0\].*gone.geojson is missing"),
        (("version",), 2, "version: 2 is newer"),
        (("format",), "other", 'format: is "other"'),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_names_the_file_the_place_and_the_cause(tmp_path, path, value, message):
    with pytest.raises(InputError, match=f"a.json: .*{message}"):
        open_file(saved(tmp_path, changed(path, value), "a.json"))


def test_a_newer_version_is_told_before_its_new_fields():
    with pytest.raises(InputError, match="update Searoom"):
        scenario_from_dict(SCENARIO | {"version": 2, "tides": []})


def test_options_change_what_the_file_says(tmp_path):
    chart = saved(tmp_path, "{}", "chart.geojson")
    path = saved(tmp_path, changed(("ships", 1, "mmsi"), 219000001))
    scenario = open_file(path, Options("good", "fujii", 0.0, (chart, chart), own_mmsi=219000001)).scenario
    assert (scenario.visibility, scenario.domain, scenario.decision_time_s) == ("good", "fujii", 0)
    assert (scenario.charts, scenario.own.name) == ((chart.resolve(),), "Ærø")
    for options, message in ((Options(at="10:00:00"), "NMEA log"), (Options(own_mmsi=1), "no ship with MMSI 1")):
        with pytest.raises(InputError, match=message):
            open_file(path, options)


def test_numpy_numbers_are_saved(tmp_path):
    scenario = Scenario("a", "good", (Ship("a", np.float32(1.5), np.float64(2), 0, 1, mmsi=np.int64(5)),))
    write_scenario(scenario, tmp_path / "a.json")
    assert read_scenario(tmp_path / "a.json") == scenario


def test_what_could_not_be_opened_again_is_not_saved_over_what_can(tmp_path):
    path = saved(tmp_path, SCENARIO)
    with pytest.raises(InputError, match="lat"):
        write_scenario(Scenario("a", "good", (Ship("a", 95, 0, 0, 1),)), path)
    assert read_scenario(path).name == SCENARIO["name"]


def test_a_full_disk_loses_nothing(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = saved(tmp_path, "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        write_atomically(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name == "nt", reason="needs links and modes")
def test_saving_keeps_a_link_and_a_mode(tmp_path):
    path, link = saved(tmp_path, "old"), tmp_path / "link"
    path.chmod(0o640)
    link.symlink_to(path)
    write_atomically(link, "new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_every_example_opens():
    examples = [example for group in list_examples().values() for example in group]
    assert FIRST_EXAMPLE in [example.path for example in examples]
    for example in examples:
        assert open_file(example.path).scenario.name == example.name
