"""A slice of DNV's baseline situations. The benchmark `dnv` plans all 55."""

from dataclasses import replace

import pytest

from files.baseline import OPTIONS, baseline_paths, least_factor, title_of
from searoom.files import open_file
from searoom.planner._planner import plan
from searoom.wording import plan_json


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 12, 17, 33, 55])
def test_the_plan_is_clear_and_never_falsely_so(shared, number):
    scenario = open_file(baseline_paths(shared)[number - 1], OPTIONS).scenario
    planned = plan_json(plan(scenario, generations=40))
    assert planned["status"] != "unsafe" or number == 17  # there, a target starts very close
    assert least_factor(scenario, planned) >= 0.995 or planned["status"] == "unsafe"


def test_the_stepping_does_find_a_breach(shared):
    scenario = open_file(baseline_paths(shared)[0], OPTIONS).scenario
    nobody_acts = replace(scenario, ships=tuple(replace(ship, cooperates=False) for ship in scenario.ships))
    planned = plan_json(plan(nobody_acts))
    assert (planned["status"], least_factor(scenario, planned) < 0.5) == ("unsafe", True)


def test_encounters_agree_with_the_titles(shared):
    scenarios = [open_file(path, OPTIONS).scenario for path in baseline_paths(shared)]
    differing = {number: title_of(each) for number, each in enumerate(scenarios, 1) if title_of(each) != each.name}
    # Each of these has a "crossing" ship within 10° of the bow, and own ship within 10° of hers: head-on, to us.
    assert differing == {38: "HO, CR-GW, OT-GW", 39: "HO, CR-GW, OT-SO"}
