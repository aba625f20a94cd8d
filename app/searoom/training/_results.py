"""A class's results: a row for each run, as a table, as CSV and as JSON."""

import csv
import io
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from searoom.files import kind_of
from searoom.io import InputError, ReadProgress, unwatched, write_atomically
from searoom.training._debrief import Debrief, debrief_of
from searoom.training._saved import SavedRun, holds_run, read_run
from searoom.training._score import CRITERIA

Attempt = Literal["exam", "class", "practice", "repeat", "not handed in"]

RESULT_TITLES = ("Cadet", "Exercise", "Run", "Score", "Result", "Least range, nm", "Marks lost for")
NOT_APPROVED = "Searoom is not an approved simulator."
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True, eq=False)
class MarkedRun:
    path: Path
    saved: SavedRun
    debrief: Debrief
    attempt: Attempt

    @property
    def counts(self) -> bool:
        return self.attempt in ("exam", "class", "not handed in")

    @property
    def cadet(self) -> str:
        return self.saved.cadet or self.path.stem

    @property
    def outcome(self) -> str:
        casualty = self.debrief.sailed.casualty
        return f"fail: {casualty.kind}" if casualty else "pass" if self.debrief.passed else "fail"

    def cells(self) -> tuple[str, ...]:
        """Under `RESULT_TITLES`."""
        debrief = self.debrief
        lost = [each.title for criterion, each in CRITERIA.items() if debrief.points_lost(criterion)]
        lost += ["Time lost"] * bool(debrief.points_for_time)
        figures = str(debrief.score), self.outcome, "" if debrief.least_nm is None else f"{debrief.least_nm:.2f}"
        return self.cadet, self.saved.scenario.name, self.attempt, *figures, "; ".join(lost)

    def to_dict(self) -> dict[str, Any]:
        debrief, casualty, least_nm = self.debrief, self.debrief.sailed.casualty, self.debrief.least_nm
        return {
            "file": str(self.path),
            "cadet": self.saved.cadet or None,
            "exercise": self.saved.scenario.name,
            "ship": self.saved.scenario.own.name,
            "attempt": self.attempt,
            "counts": self.counts,
            "score": debrief.score,
            "passed": debrief.passed,
            "least_nm": None if least_nm is None else round(least_nm, 3),
            "collision": casualty is not None and casualty.kind == "collision",
            "grounding": casualty is not None and casualty.kind == "grounding",
            "points_for_time": debrief.points_for_time,
            "findings": [fault.to_dict() | {"points": fault.points} for fault in debrief.faults],
        }


def mark_runs(paths: Sequence[Path], progress: ReadProgress = unwatched) -> list[MarkedRun]:
    """A folder stands for the runs in it. Of a cadet's runs of one exercise, the first is the one that counts."""
    files = list(dict.fromkeys(file for path in paths for file in _runs_at(path)))
    runs, marked = [read_run(file) for file in files], list[MarkedRun]()
    for file, saved in zip(files, runs, strict=True):
        progress(len(marked) / len(files))
        try:
            marked.append(MarkedRun(file, saved, debrief_of(saved), _attempt(saved, runs)))
        except InputError as error:
            raise InputError(error.source or file, error.place, error.cause) from None
    return marked


def write_results_csv(runs: Sequence[MarkedRun], path: Path) -> None:
    """With a byte-order mark, or a spreadsheet would misread the names."""
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(
        [*RESULT_TITLES, *(f"{each.title} ({each.rules})" for each in CRITERIA.values()), "Time lost", "File"]
    )
    for run in runs:
        lost = [*map(run.debrief.points_lost, CRITERIA), run.debrief.points_for_time]
        table.writerow([*map(_as_text, run.cells()), *lost, _as_text(run.path.name)])
    write_atomically(path, text.getvalue().encode("utf-8-sig", errors="replace"))


def _as_text(cell: str) -> str:
    return f"'{cell}" if cell.startswith(_STARTS_A_FORMULA) else cell


def _runs_at(path: Path) -> list[Path]:
    if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        if kind_of(path) != "run":
            raise InputError(path, None, "is not a saved run")
        return [path]
    if not (files := sorted(filter(holds_run, path.glob("*.json")))):
        raise InputError(path, None, "is a folder with no saved run in it")
    return files


def _attempt(saved: SavedRun, runs: Sequence[SavedRun]) -> Attempt:
    def sitting(run: SavedRun) -> object:
        return run.cadet.casefold(), run.scenario.name, run.occasion

    if saved.occasion == "practice":
        return "practice"
    if saved.cadet and any(sitting(run) == sitting(saved) and run.began < saved.began for run in runs):
        return "repeat"
    return "not handed in" if saved.exam else saved.occasion
