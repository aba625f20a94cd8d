"""The instructor's controls, the ships that nobody steers, and the journal."""

import json
from contextlib import closing

import numpy as np
import pytest

from searoom.classroom import Classroom, ClassTerms, Journal, Ticket, unfinished_classes
from searoom.classroom._chart_parcels import ChartParcel, pack_charts, unpack_charts
from searoom.classroom._class import Happening
from searoom.classroom._runs import run_of
from searoom.classroom._unmanned import Unmanned
from searoom.io import InputError
from searoom.model import wrap_deg
from searoom.rules import actions_of
from searoom.training import ConOrder, debrief_of, in_bridge_style
from training.exercises import meeting


@pytest.fixture
def begin(tmp_path):
    journals = []

    def classroom(scenario, *cadets, **terms):
        journals.append(Journal.begin(tmp_path, in_bridge_style(scenario), ClassTerms(**terms), 1, ""))
        made = Classroom(journals[-1], journals[-1].replayed())
        for cadet in cadets:
            made.seat(cadet, "key")
        return made

    yield classroom
    for journal in journals:
        journal.close()


def sail(classroom, minutes, unmanned=None):
    for _ in range(2 * minutes):
        water = classroom.state.waters[0]
        if unmanned and unmanned.is_due(water, water.t_s):
            for deed in unmanned.deeds(unmanned.plan(water, water.t_s, lambda: False), water, water):
                classroom.apply(Happening("deed", water.t_s, 0, deed=deed))
        classroom.step()


def heading(classroom, ship, water=0):
    return classroom.state.waters[water].picture(ship).own.course_deg


def debriefs(classroom):
    classroom.end()
    return [debrief_of(run_of(classroom.journal, classroom.state, k)) for k in range(len(classroom.state.seats))]


def test_the_rules_are_judged_for_every_bridge(begin):
    classroom = begin(meeting(-45, "rules"), "Ann", "Ben")
    sail(classroom, 4)
    classroom.order(1, "Nordic", ConOrder(0, "helm", 130))
    classroom.sound(1, "Nordic", "starboard")
    sail(classroom, 6)
    classroom.order(0, "Own ship", ConOrder(0, "helm", 40))
    ann, ben = debriefs(classroom)
    assert [each.sailed.encounters[0].threat.duty for each in (ann, ben)] == ["stand on", "give way"]
    assert [(fault.criterion, fault.rule) for fault in ann.faults] == [
        ("standing_on", "Rule 17(a)"),
        ("signals", "Rule 34(a)"),
    ]
    assert (ben.faults, ben.passed, ben.saved.cadet, ben.saved.occasion) == ((), True, "Ben", "class")


def test_a_collision_stops_both_runs_and_going_back_makes_a_practice_run(begin):
    classroom = begin(meeting(0, range_nm=4.0), "Ann", "Ben", exam=True)
    sail(classroom, 12)
    assert (classroom.state.ended, classroom.state.t_s) == (True, 600)
    assert [classroom.state.outcome(seat) for seat in classroom.state.seats] == [
        f"Collision with {name}. The run has stopped." for name in ("Nordic", "Own ship")
    ]
    with pytest.raises(ValueError, match="the run is over"):
        classroom.order(0, "Own ship", ConOrder(0, "helm", 90))
    assert [(each.score, each.saved.occasion) for each in debriefs(classroom)] == [(0, "exam")] * 2
    classroom.go_back(600)
    classroom.order(0, "Own ship", ConOrder(0, "helm", 50))
    sail(classroom, 12)
    ann, _ = debriefs(classroom)
    assert (ann.sailed.casualty, ann.saved.occasion) == (None, "practice")


def test_in_her_own_copy_a_cadet_meets_nobody_else_and_a_late_one_begins_at_the_start(begin):
    classroom = begin(meeting(45), "Ann", own_copies=True)
    classroom.order(0, "Own ship", ConOrder(0, "helm", 40))
    sail(classroom, 5)
    classroom.seat("Ben", "key")
    sail(classroom, 1)
    assert [water.t_s for water in classroom.state.waters] == [360, 60]
    assert (heading(classroom, 0, 0), wrap_deg(heading(classroom, 0, 1))) == pytest.approx((40, 0), abs=0.1)


def test_the_instructor_takes_the_con_of_a_target_and_brings_down_the_fog(begin):
    classroom = begin(meeting(45, "route"), "Ann")
    sail(classroom, 1)
    classroom.order_target(0, 1, ConOrder(0, "helm", 200))
    classroom.change_weather()
    sail(classroom, 6)
    assert (heading(classroom, 1), classroom.state.waters[0].picture(0).visibility) == (
        pytest.approx(200, abs=0.1),
        "restricted",
    )
    for refused in (classroom.change_weather, lambda: classroom.order_target(0, 0, ConOrder(0, "helm", 5))):
        with pytest.raises(ValueError, match=r"only once|a cadet has the con"):
            refused()
    classroom.take_con(0, 1, False)
    sail(classroom, 7)
    assert 280 < heading(classroom, 1) < 320
    classroom.go_back(classroom.state.t_s - 30)
    assert (classroom.state.waters[0].picture(0).visibility, classroom.state.waters[0].conned) == ("good", frozenset())


@pytest.mark.parametrize(("role", "side", "by_min"), [("rules", 1, 13), ("wrong_way", -1, 13), ("late", 1, 18)])
def test_a_ship_that_nobody_steers_plays_her_part(begin, role, side, by_min):
    classroom = begin(meeting(-45, role), "Ann")
    sail(classroom, by_min, Unmanned())
    turn = actions_of(classroom.state.waters[0].tracks[1])[0]
    assert (turn.t_s < 60 * by_min, turn.t_s > 13 * 60) == (True, role == "late")
    assert (abs(turn.change) if role == "late" else side * turn.change) > 25
    if role == "rules":
        (ann,) = debriefs(classroom)
        assert (ann.score, ann.least_nm > 0.5) == (100, True)


def test_the_journal_gives_the_same_class_again_even_if_its_last_line_is_cut(begin):
    classroom = begin(meeting(-45, "rules"), "Ann")
    classroom.order(0, "Own ship", ConOrder(0, "helm", 10, 11.0, "starboard", 5.0))
    classroom.fail(0, "radar", True)
    sail(classroom, 3, Unmanned())
    classroom.go_back()
    classroom.sound(0, "Own ship", "doubt")
    sail(classroom, 1)
    path = classroom.journal.path
    with path.open("ab") as file:
        file.write(b'{"kind":"clo')
    (journal,) = unfinished_classes(path.parents[1])
    again, state = journal.replayed(), classroom.state
    assert (again.t_s, again.seats, again.waters[0].deeds) == (210, state.seats, state.waters[0].deeds)
    assert all(
        np.array_equal(*(t.knots for t in pair))
        for pair in zip(again.waters[0].tracks, state.waters[0].tracks, strict=True)
    )
    journal.write(Happening("closed", 210))
    journal.close()
    assert (journal.replayed().t_s, list(unfinished_classes(path.parents[1]))) == (210, [])
    path.write_bytes(path.read_bytes().replace(b'"kind":"back"', b'"kind":"sideways"'))
    with pytest.raises(InputError, match=r"journal.jsonl: line \d+: is damaged"):
        journal.replayed()


@pytest.mark.parametrize("ending", [b"", b"\r\n\r\n \r\n"])
@pytest.mark.parametrize("steps", [0, 1])
def test_a_journal_that_an_editor_has_saved_loses_nothing_and_goes_on(begin, ending, steps):
    classroom = begin(meeting(45))
    for _ in range(steps):
        classroom.step()
    classroom.journal.close()
    path = classroom.journal.path
    path.write_bytes(path.read_bytes().rstrip() + ending)
    with closing(Journal.at(path)) as journal:
        Classroom(journal, journal.replayed()).step()
    assert Journal.at(path).replayed().t_s == 30 * (steps + 1)


@pytest.mark.parametrize(("field", "value"), [("port", 101200), ("began", "24/12/2026")])
def test_a_journal_with_a_bad_head_is_refused(begin, field, value):
    journal = begin(meeting(45)).journal
    journal.path.write_text(json.dumps(journal.head.model_dump() | {field: value}) + "\n")
    with pytest.raises(InputError, match=f"journal.jsonl: {field}: "):
        Journal.at(journal.path)


def test_a_journal_that_cannot_be_written_is_told_and_the_class_goes_on(begin):
    classroom = begin(meeting(45))
    classroom.journal.path.unlink()
    classroom.seat("Ann", "key")
    classroom.step()
    assert (classroom.state.t_s, "would not outlast a crash" in classroom.journal.fault) == (30, True)


def test_a_freed_seat_goes_to_another_computer(begin):
    classroom = begin(meeting(45), "Ann")
    with pytest.raises(ValueError, match="another computer"):
        classroom.seat("ann", "other")
    classroom.free_seat(0)
    assert classroom.seat("ann", "other") == 0


def test_charts_go_to_the_station_and_can_name_no_place_outside_her_folder(tmp_path):
    (tmp_path / "cells").mkdir()
    for name in ("US5.000", "US5.001", "other.000", "cells/a#b.000"):
        (tmp_path / name).write_bytes(name.encode())
    cell, folder = unpack_charts(pack_charts([tmp_path / "US5.000", tmp_path / "cells"]))
    assert [file.read_text() for file in sorted(cell.parent.iterdir())] == ["US5.000", "US5.001"]
    assert [file.read_text() for file in folder.iterdir()] == ["cells/a#b.000"]
    for name in ("../x", "/x", "C:x", "a\\..\\x", ".."):
        with pytest.raises(InputError, match="not allowed"):
            unpack_charts([ChartParcel(files={name: ""})])
    with pytest.raises(InputError, match="not allowed"):
        unpack_charts([ChartParcel(main="../x", files={})])


@pytest.mark.parametrize("address", ["", "host:port", "host:0", "host:70000", "a b:1", "http://x/"])
def test_a_mistyped_address_is_refused(address):
    with pytest.raises(InputError, match="HOST:PORT"):
        Ticket.typed(address, "Ann")
