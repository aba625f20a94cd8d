"""The debrief finds the faults that were made and no others, and the score follows the manual's formula."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from searoom.files import open_file
from searoom.io import InputError
from searoom.model import Current, Marking, Settings, Waypoint
from searoom.training import (
    ConOrder,
    Run,
    SavedRun,
    Sounded,
    debrief_of,
    holds_run,
    intercept,
    new_exercise,
    read_run,
    signals_heard,
    with_intercept,
    write_run,
)
from training.exercises import meeting, same_tracks

FOG = {"visibility": "restricted", "domain": "coastal", "range_nm": 8.0, "horizon_min": 60.0}

RECORD = {"plane": {"lat": 56, "lon": 19}, "sailed": {"end_s": 5, "tracks": []}, "advised": {"end_s": 5, "tracks": []}}


def debriefed(scenario, *orders, signals=None):
    return debrief_of(SavedRun(scenario, orders=orders, signals=signals))


def lost(debrief):
    return {fault.criterion: fault.points for fault in debrief.faults}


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
    assert debrief.score == 100 - max(debrief.sailed.time_lost_s - debrief.advised.time_lost_s, 0) // 60


@pytest.mark.parametrize("style", ["papers", "bridge"])
def test_a_timid_turn_loses_marks_even_if_it_clears(style):
    scenario = meeting(0, range_nm=10.0, horizon_min=60.0, settings=Settings(population=6, style=style))
    timid, bold = (
        debriefed(scenario, ConOrder(100, "helm", turn_deg), ConOrder(1700, "route")) for turn_deg in (16, 30)
    )
    assert (lost(timid), lost(bold)) == ({"bold": 15}, {})


def test_the_instructor_sets_the_limits_and_the_pass_mark():
    scenario, orders = meeting(0, range_nm=10.0, horizon_min=60.0), (ConOrder(500, "helm", 22), ConOrder(1600, "route"))
    lenient = debriefed(replace(scenario, marking=Marking(bold_deg=20)), *orders)
    strict = debriefed(replace(scenario, marking=Marking(pass_mark=80, early_min=16)), *orders)
    assert (lost(lenient), lenient.passed) == ({}, True)
    assert (lost(strict), strict.passed) == ({"early": 15, "bold": 15}, False)
    assert any("16 min" in fault.text for fault in strict.faults)


def test_stopping_before_the_danger_hides_nothing_and_a_collision_fails():
    debrief = debriefed(replace(meeting(0), marking=Marking(pass_mark=0)))
    assert rules_of(debrief) == ["Rule 14", "Collision"]
    assert (debrief.score, debrief.passed, debrief.sailed.casualty.what) == (0, False, "Nordic")
    assert debrief.sailed.casualty.t_s == pytest.approx((6 - 0.181) / 24 * 3600, abs=3)


@pytest.mark.parametrize(
    ("relative_deg", "terms", "order", "faults"),
    [
        (0, {}, ConOrder(120, "helm", 320), [("side", "Rule 14", 35)]),
        (0, {"role": "rules"}, ConOrder(120, "helm", 300), [("side", "Rule 14", 35)]),
        (45, {}, ConOrder(780, "helm", 60), [("early", "House limit", 15)]),
        (45, {}, ConOrder(200, "helm", 80), []),
        (0, {"range_nm": 12.0, "horizon_min": 70.0}, ConOrder(0, "helm", 10), [("bold", "House limit", 15)]),
        (-45, {"range_nm": 8.0}, ConOrder(60, "helm", 40), [("standing_on", "House limit", 15)]),
        (3, FOG, ConOrder(300, "helm", 70), []),
        (3, FOG, ConOrder(200, "helm", 45), [("bold", "Diagram", 15)]),
        (3, FOG, ConOrder(200, "helm", 290), [("side", "Rule 19(d)(i)", 35)]),
        (3, FOG | {"safe_speed_kn": 8.0}, ConOrder(300, "helm", 70), [("safe_speed", "Rule 19(b)", 35)]),
    ],
)
def test_each_fault_is_named(relative_deg, terms, order, faults):
    debrief = debriefed(meeting(relative_deg, **terms), order)
    assert [(fault.criterion, fault.rule, fault.points) for fault in debrief.faults] == faults
    assert debrief.score == 100 - sum(points for *_, points in faults) - debrief.points_for_time


def test_a_string_of_small_changes_is_a_fault_even_if_it_adds_up_to_a_bold_turn():
    steps = [ConOrder(60 + 80 * k, "helm", 12 * (k + 1)) for k in range(3)]
    assert lost(debriefed(meeting(0, range_nm=8.0), *steps)) == {"small_changes": 15}


@pytest.mark.parametrize(
    ("terms", "signals", "complaint"),
    [
        ({}, [(200, "starboard")], None),
        ({}, [], "without one short blast"),
        ({}, [(200, "port"), (210, "starboard")], "did not turn to port"),
        ({"marking": Marking(signals=False)}, [], None),
        (FOG, [(30, "making_way")], None),
        (FOG, [], "did not sound one prolonged blast"),
        (FOG, [(30, "making_way"), (400, "silence")], "did not sound one prolonged blast"),
        (FOG, [(30, "making_way"), (200, "starboard")], "only for ships in sight"),
    ],
)
def test_sound_signals_are_marked(terms, signals, complaint):
    debrief = debriefed(
        meeting(3, **terms), ConOrder(200, "helm", 60), signals=tuple(Sounded(*each) for each in signals)
    )
    assert lost(debrief) == ({"signals": 5} if complaint else {})
    assert all(complaint in fault.text for fault in debrief.faults)


def test_a_ship_that_does_not_give_way_is_owed_five_short_blasts():
    turn, one = ConOrder(930, "helm", 90), Sounded(930, "starboard")
    silent, doubting = (debriefed(meeting(-45), turn, signals=made) for made in ((one,), (Sounded(900, "doubt"), one)))
    assert ("signals" in lost(silent), "signals" in lost(doubting)) == (True, False)


def test_a_bridge_hears_and_sees_the_signals_of_others():
    def heard(run, until_s):
        times_s = range(0, until_s, 20)
        return [each for t_s in times_s for each in signals_heard(run.voyage, run.tracks, {0: ()}, t_s, t_s + 20)]

    seen, *_ = heard(Run.of(meeting(-45, "rules")).sailed(900), 900)
    assert (seen.signal, seen.audible) == ("starboard", seen.range_nm <= 2)
    assert seen.bearing_deg == pytest.approx(315, abs=3)
    horns = heard(Run.of(meeting(40, **FOG | {"range_nm": 3.0})), 600)
    assert {(each.signal, each.bearing_deg, each.range_nm) for each in horns} == {("making_way", 30, None)}
    assert set(np.diff([each.t_s for each in horns])) == {120}


def test_standing_on_for_a_ship_that_gives_way_earns_full_marks():
    debrief = debriefed(meeting(-45, "rules"))
    assert (debrief.score, debrief.sailed.encounters[0].actions) == (100, ())


def test_a_small_turn_back_to_the_route_is_no_fault():
    orders = ConOrder(120, "helm", 30), ConOrder(780, "helm", 0), ConOrder(1200, "route")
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
    assert (rules_of(debrief), debrief.sailed.casualty.kind) == (["Grounding"], "grounding")
    assert debrief.score == 0


def test_what_the_advice_cannot_avoid_either_costs_nothing():
    debrief = debriefed(
        meeting(0, range_nm=2.0, horizon_min=15.0, settings=Settings(population=6, style="bridge")),
        ConOrder(0, "advice"),
    )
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
        ({"version": 3}, "version: 3 is newer"),
        ({"signals": [{"t_s": 5, "signal": "hoot"}]}, r"signals\[0\].signal: "),
        ({"record": RECORD}, "record.sailed.tracks: must have a track for each"),
        ({"record": RECORD | {"piloted": {"x": []}}}, "record.piloted"),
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


def test_a_saved_run_is_marked_from_its_tracks_with_no_search(tmp_path, monkeypatch):
    scenario = replace(meeting(0, "rules", range_nm=8.0), current=Current(90, 2))
    first = debriefed(scenario, ConOrder(500, "helm", 5), ConOrder(700, "helm", 290), signals=(Sounded(500, "port"),))
    write_run(first.saved, tmp_path / "run.json")
    monkeypatch.setattr("searoom.session.Session.planned", None)
    again = debrief_of(read_run(tmp_path / "run.json"))
    assert len(first.faults) > 1
    assert [(each.text, each.points) for each in again.faults] == [(each.text, each.points) for each in first.faults]
    assert (again.score, again.least_nm) == (first.score, pytest.approx(first.least_nm, abs=1e-4))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[0, 0, 0, 0]] * 2, "five numbers"),
        ([[0, 0, 0, 0, 1]] * 2, "must rise"),
        ([[0, 9, 9, 0, 1], [5, 9, 9, 0, 1]], "does not begin"),
    ],
)
def test_a_spoilt_track_is_refused(tmp_path, rows, cause):
    document = json.loads((Path(__file__).parents[1] / "stored" / "run" / "v2.json").read_text())
    document["record"]["sailed"]["tracks"][1] = rows
    (tmp_path / "run.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=rf"record.sailed.tracks\[1\]: .*{cause}"):
        read_run(tmp_path / "run.json")


def test_a_threat_that_is_given_a_wide_berth_is_sailed_past_before_the_run_is_marked():
    debrief = debriefed(meeting(0, range_nm=10.0), ConOrder(60, "helm", 60))
    (encounter,) = debrief.sailed.encounters
    assert encounter.passing.factor > 2
    assert encounter.passing.t_s < debrief.sailed.end_s - 60
