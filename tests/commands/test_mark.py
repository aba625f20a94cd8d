"""searoom mark: a class's saved runs, one row each."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from searoom.cli import main
from searoom.files import write_scenario
from searoom.training import ConOrder, SavedRun, Sounded, write_run
from training.exercises import meeting

FORMULA = '=HYPERLINK("x") <b>&'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, scenario = tmp_path_factory.mktemp("runs"), meeting(0)
    good = SavedRun(
        scenario, orders=(ConOrder(100, "helm", 35), ConOrder(900, "route")), signals=(Sounded(100, "starboard"),)
    )
    good, idle = (
        replace(each.recorded(), occasion="exam", began="2026-01-01T09:00:00Z") for each in (good, SavedRun(scenario))
    )
    write_run(replace(good, cadet="Åsa"), folder / "a.json")
    write_run(replace(idle, cadet=FORMULA), folder / "b.json")
    write_run(replace(good, cadet=FORMULA, began="2026-01-01T09:30:00Z"), folder / "c.json")
    write_scenario(scenario, folder / "exercise.json")
    return folder


def test_each_run_has_a_row_and_only_a_first_run_counts(folder, capsys):
    assert main(["mark", str(folder), "--json"]) == 0
    good, idle, again = json.loads(capsys.readouterr().out)["runs"]
    assert (good["cadet"], good["collision"], good["findings"], good["passed"]) == ("Åsa", False, [], True)
    assert (Path(good["file"]).name, good["exercise"], good["least_nm"] > 1) == ("a.json", "New exercise", True)
    assert (idle["score"], idle["collision"], idle["counts"], idle["findings"][0]["criterion"]) == (
        0,
        True,
        True,
        "early",
    )
    assert (again["score"], again["counts"], again["attempt"]) == (good["score"], False, "repeat")


def test_a_name_stays_text_in_the_spreadsheet(folder, tmp_path, capsys):
    assert main(["mark", str(folder / "a.json"), str(folder / "b.json"), "--csv", str(tmp_path / "class.csv")]) == 0
    assert FORMULA in capsys.readouterr().out
    with (tmp_path / "class.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["Cadet"] for row in rows] == ["Åsa", f"'{FORMULA}"]
    assert [row["Early (Rules 8(a), 16)"] for row in rows] == ["0", "35"]


@pytest.mark.parametrize(("name", "cause"), [("exercise.json", "is not a saved run"), ("gone.json", "no such file")])
def test_what_is_no_run_is_refused(folder, capsys, name, cause):
    assert main(["mark", str(folder / "a.json"), str(folder / name)]) == 2
    assert re.search(f"{name}: .*{cause}", capsys.readouterr().err)
