"""A run of version 2, and a class's journal. These files are never to be written again."""

from pathlib import Path

import pytest

from searoom.classroom import Journal
from searoom.training import debrief_of, mark_runs, read_run

HERE = Path(__file__).resolve().parent


def test_a_run_is_marked_as_it_was():
    run = read_run(HERE / "run" / "v2.json")
    assert (run.cadet, run.occasion, run.began, run.signals) == (
        "Åsa",
        "exam",
        "2026-12-24T09:00:00Z",
        ((125, "port"),),
    )
    debrief = debrief_of(run)
    assert [(fault.criterion, fault.points) for fault in debrief.faults] == [
        ("signals", 5),
        ("bold", 15),
        ("signals", 5),
    ]
    assert (debrief.score, debrief.least_nm) == (75, pytest.approx(1.514, abs=0.001))


def test_a_run_of_version_1_is_marked_but_not_for_signals():
    (run,) = mark_runs([HERE / "v1" / "run.json"])
    assert (run.saved.signals, run.attempt, run.debrief.faults, run.debrief.passed) == (None, "not handed in", (), True)


def test_a_journal():
    state = Journal.at(HERE / "class" / "v1.jsonl").replayed()
    (seat,), (water,) = state.seats, state.waters
    assert (state.t_s, state.terms.exam, seat.cadet, seat.failed) == (60, True, "Ann", {"radar"})
    assert [deed.kind for deed in water.deeds] == ["cadet", "order", "signal", "instructor", "order", "weather"]
    assert water.tracks[0].at(600).speed_kn == 11
