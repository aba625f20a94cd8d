"""Each cadet's run, once the exercise is over."""

from dataclasses import replace
from pathlib import Path
from typing import cast

from searoom.classroom._class import ClassState
from searoom.classroom._journal import Journal
from searoom.files import file_stem
from searoom.training import Occasion, Run, SavedRun, read_run, record_of


def run_path(journal: Journal, state: ClassState, number: int) -> Path:
    again = f" (practice {state.endings - 1})" if state.endings > 1 else ""
    return journal.path.with_name(f"{number + 1:02d} {file_stem(state.seats[number].cadet)}{again}.json")


def run_of(journal: Journal, state: ClassState, number: int) -> SavedRun:
    """One that is there already, from before a crash, stays as it is. This plans the model answer, so it takes time."""
    if (path := run_path(journal, state, number)).exists():
        return read_run(path)
    seat = state.seats[number]
    water, occasion = state.water_of(seat), "exam" if state.terms.exam else "class"
    scenario, plane, orders = water.exercise_for(seat.ship), water.voyage.scene.plane, water.orders_of(seat.ship)
    sailed_s = min(water.t_s, water.tracks[seat.ship].end_s)
    run = Run.as_sailed(scenario, water.voyage.seen_from(seat.ship), water.tracks, orders)
    record = record_of(run, sailed_s, Run.among(scenario, plane, water.tracks, con="advice"))
    saved = SavedRun(scenario, 0, orders, sailed_s, False, water.signals[seat.ship], seat.cadet, targets_replay=True)
    saved = replace(saved, record=record, began=journal.head.began)
    return replace(saved, occasion=cast(Occasion, occasion)) if state.endings == 1 else saved
