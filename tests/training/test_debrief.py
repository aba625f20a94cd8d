"""The debrief finds the faults that were made and no others, and the score follows the manual's formula."""

import json
from dataclasses import replace

import pytest

from searoom.files import list_examples, open_file, read_scenario
from searoom.io import InputError
from searoom.model import Settings, Waypoint
from searoom.rules import list_targets
from searoom.training import (
    ConOrder,
    Run,
    SavedRun,
    debrief_of,
    holds_run,
    intercept,
    new_exercise,
    read_run,
    with_intercept,
    write_run,
)
from training.exercises import meeting, same_tracks

FOG = {"visibility": "restricted", "domain": "coastal", "range_nm": 8.0, "horizon_min": 60.0}


def debriefed(scenario, *orders):
    return debrief_of(Run.of(scenario, orders=orders), 0.0)


def rules_of(debrief):
    return [fault.rule for fault in debrief.faults]


def test_a_bold_early_turn_to_starboard_has_no_fault():
    debrief = debriefed(meeting(45), ConOrder(240, "helm", 35), ConOrder(1020, "route"))
    (encounter,) = debrief.sailed.encounters
    assert debrief.faults == ()
    assert (encounter.name, encounter.kind) == ("Nordic", "in sight, crossing")
    assert encounter.duty.startswith("Rule 15: give way")
    assert encounter.actions[0] == (pytest.approx(240), "altered 35° to starboard, to 035°, at a range of 4.9 nm")
    assert encounter.ranges_nm.min() == pytest.approx(encounter.passing.cpa_nm)
    assert encounter.factors.min() == pytest.approx(encounter.passing.factor, abs=0.01)
    extra_min = (debrief.sailed.time_lost_s - debrief.advised.time_lost_s) // 60
    assert extra_min >= 1
    assert debrief.score == 100 - extra_min


def test_on_a_bridge_a_timid_turn_loses_marks_even_if_it_clears():
    scenario = meeting(0, range_nm=10.0, horizon_min=60.0, settings=Settings(population=6, style="bridge"))
    timid, bold = (
        debriefed(scenario, ConOrder(200, "helm", turn_deg), ConOrder(1700, "route")) for turn_deg in (20, 30)
    )
    assert not any(fault.unsafe for fault in timid.faults)
    assert (rules_of(timid), rules_of(bold)) == (["House limit"], [])


def test_stopping_before_the_danger_hides_nothing():
    debrief = debriefed(meeting(0))
    assert rules_of(debrief) == ["Rule 14", "Domain"]
    assert debrief.score == 100 - 10 - 80


@pytest.mark.parametrize(
    ("relative_deg", "terms", "order", "rules"),
    [
        (0, {}, ConOrder(120, "helm", 320), ["Rule 14"]),
        (45, {}, ConOrder(780, "helm", 60), ["House limit"]),
        (0, {"range_nm": 12.0, "horizon_min": 70.0}, ConOrder(0, "helm", 10), ["House limit"]),
        (-45, {"range_nm": 8.0}, ConOrder(60, "helm", 40), ["House limit"]),
        (3, FOG, ConOrder(300, "helm", 70), []),
        (3, FOG, ConOrder(200, "helm", 45), ["Diagram"]),
        (3, FOG, ConOrder(200, "helm", 290), ["Diagram", "Rule 19(d)(i)"]),
    ],
)
def test_each_fault_is_named(relative_deg, terms, order, rules):
    debrief = debriefed(meeting(relative_deg, **terms), order)
    assert rules_of(debrief) == rules
    assert debrief.score == 100 - 10 * len(rules) - debrief.points_for_time


def test_standing_on_for_a_ship_that_gives_way_earns_full_marks():
    debrief = debriefed(meeting(-45, "rules"))
    assert (debrief.score, debrief.sailed.encounters[0].actions) == (100, ())


def test_a_small_turn_back_to_the_route_is_no_fault():
    orders = ConOrder(120, "helm", 25), ConOrder(780, "helm", 0), ConOrder(1200, "route")
    assert debriefed(meeting(0, horizon_min=90.0), *orders).faults == ()


def test_orders_that_change_nothing_are_no_manoeuvre():
    idle = ConOrder(30, "route"), ConOrder(60, "helm", 359.7, 12.0), ConOrder(90, "route")
    debrief = debriefed(meeting(45), *idle, ConOrder(240, "helm", 35))
    assert (debrief.faults, debrief.sailed.encounters[0].actions[0][0]) == ((), pytest.approx(240))


def test_a_bend_of_the_route_that_is_steered_by_hand_is_no_manoeuvre():
    alone = meeting(0)
    bent = replace(alone, ships=(replace(alone.own, route=(Waypoint(55.92, 19.0), Waypoint(56.04, 18.84))),))
    scenario = with_intercept(bent, intercept(bent, 5, 8, 12))
    assert debriefed(scenario, ConOrder(270, "helm", 325), ConOrder(720, "helm", 0)).faults == ()


def test_a_change_of_visibility_begins_a_new_encounter():
    debrief = debriefed(meeting(-45, range_nm=10.0, visibility_changes_min=3.0), ConOrder(0, "helm", 0))
    assert [each.kind for each in debrief.sailed.encounters] == ["in sight, crossing", "in fog, sector G"]
    assert [len(debrief.faults_in(each)) for each in debrief.sailed.encounters] == [0, 2]


def test_a_grounding_costs_everything():
    own = replace(new_exercise().own, lat=54.58, lon=18.80)  # south of the Hel peninsula
    debrief = debriefed(
        replace(new_exercise(), ships=(replace(own, course_deg=90.0),), horizon_min=15.0), ConOrder(0, "helm", 0)
    )
    assert "Danger" in rules_of(debrief)
    assert debrief.score == 0


def test_what_the_advice_cannot_avoid_either_costs_nothing():
    debrief = debriefed(meeting(0, range_nm=0.9, horizon_min=10.0), ConOrder(0, "advice"))
    assert "Domain" in rules_of(debrief)
    assert debrief.score == 100


def test_a_saved_run_replays_the_same(tmp_path):
    orders = ConOrder(100.25, "helm", 31.5, None, "starboard", 20.0), ConOrder(400, "advice")
    saved, path = SavedRun(meeting(45), 3, orders, 500.0, exam=True), tmp_path / "run.json"
    write_run(saved, path)
    read = read_run(path)
    assert (read, holds_run(path), open_file(path).scenario) == (saved, True, saved.scenario)
    assert same_tracks(*(Run.of(each.scenario, each.seed, each.orders).sailed(500) for each in (saved, read)))


@pytest.mark.parametrize(
    ("spoilt", "message"),
    [
        ({"version": 2}, "version: 2 is newer"),
        ({"orders": [{"t_s": 5, "course_deg": 700}]}, r"orders\[0\].course_deg: 700 is out of range"),
        ({"scenario": {"ships": []}}, "scenario.visibility: is required"),
        ({"scenario": None}, "scenario: is required"),
    ],
)
def test_a_spoilt_run_is_refused_with_the_place(tmp_path, spoilt, message):
    path = tmp_path / "run.json"
    write_run(SavedRun(meeting(45)), path)
    path.write_text(json.dumps(json.loads(path.read_text()) | spoilt))
    with pytest.raises(InputError, match=f"run.json: {message}"):
        read_run(path)


def test_the_lessons_teach_what_their_titles_say():
    lessons = list_examples()["Lessons"]
    taught = set()
    for lesson in lessons:
        assert len(lesson.briefing) > 100
        for row in list_targets(read_scenario(lesson.path)):
            topic = f"sector {row.threat.sector}" if row.threat.sector else row.threat.rule
            taught |= {topic} if topic in lesson.name.replace("Rules", "Rule") else set()
    assert taught == {*(f"sector {each}" for each in "ABCDEFG"), *(f"Rule {each}" for each in (13, 14, 15, 17, 18))}
