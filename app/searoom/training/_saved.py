"""A saved run: who sailed which exercise, her orders and signals, and what every ship sailed."""

import itertools
import json
import os
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from platformdirs import user_data_path
from pydantic import BeforeValidator, Field

from searoom.files import (
    Course,
    Entry,
    Flag,
    Seconds,
    Speed,
    check_format,
    choice,
    clean_name,
    file_stem,
    head_text,
    kind_of,
    scenario_in_file,
    scenario_to_dict,
    validate,
    whole,
)
from searoom.io import MAX_WAYPOINTS, InputError, read_head, read_json, write_atomically
from searoom.model import Scenario
from searoom.training._helm import Con, ConOrder, Side
from searoom.training._look_round import Cancelled
from searoom.training._record import RunRecord, record_of
from searoom.training._run import Run
from searoom.training._stored_record import RecordEntry, record_from, record_to_dict
from searoom.training._whistles import WHISTLES, Sounded

FORMAT = "searoom-run"
VERSION = 2

_HEAD_BYTES = 2**20
_ROW = re.compile(r"\[\n[-+.,\de\s]+\]")  # of numbers, which is kept on one line
Occasion = Literal["practice", "exam", "class"]


@dataclass(frozen=True)
class SavedRun:
    scenario: Scenario
    seed: int = 0
    orders: tuple[ConOrder, ...] = ()
    sailed_s: float = 0.0
    exam: bool = False  # one that is not yet over
    signals: tuple[Sounded, ...] | None = ()  # None: not known, as in version 1
    cadet: str = ""
    occasion: Occasion = "practice"
    began: str = ""  # in UTC, as 2026-01-31T09:30:00Z
    targets_replay: bool = False  # they sail the record's tracks again, since people steered them
    record: RunRecord | None = field(default=None, compare=False)

    def begun(self) -> Run:
        """At its start, with the orders still to be obeyed."""
        if self.targets_replay and self.record:
            return self._among(self.record, "route").with_orders(self.orders)
        return Run.of(self.scenario, self.seed, self.orders)

    def recorded(self, run: Run | None = None, cancelled: Cancelled | None = None) -> "SavedRun":
        """With a record, which is made anew if there is none, or if `run` has other orders or terms."""
        if self.record and (run is None or (run.orders, run.scenario) == (self.orders, self.scenario)):
            return self
        run = run or self.begun()
        saved = replace(self, scenario=run.scenario, orders=run.orders)
        model = saved._among(self.record, "advice") if self.targets_replay and self.record else None
        return replace(saved, record=record_of(run, self.sailed_s, model, cancelled))

    def _among(self, record: RunRecord, con: Con) -> Run:
        return Run.among(self.scenario, record.plane, record.sailed.tracks, self.seed, con)


class OrderFields(Entry):
    con: Annotated[str | None, choice(*get_args(Con))] = None
    course_deg: Course | None = None
    speed_kn: Speed | None = None
    side: Annotated[str | None, choice(*get_args(Side))] = None
    delay_s: Seconds | None = None


class TimedOrderFields(OrderFields):
    t_s: Seconds


AnyWhistle = Annotated[Any, choice(*WHISTLES)]


class _SignalEntry(Entry):
    t_s: Seconds
    signal: AnyWhistle


class _RunEntry(Entry):
    format: Any = None
    version: Any = None
    scenario: Any
    seed: Annotated[int, whole("seed")] = 0
    orders: list[TimedOrderFields] = Field([], max_length=MAX_WAYPOINTS)
    sailed_s: Seconds = 0.0
    exam: Flag = False
    signals: Annotated[list[_SignalEntry], Field(max_length=MAX_WAYPOINTS)] | None = None
    cadet: Annotated[str, BeforeValidator(clean_name)] = ""
    occasion: Annotated[Any, choice(*get_args(Occasion))] = None
    began: Annotated[str, Field(max_length=40)] = ""
    targets_replay: Flag = False
    record: RecordEntry | None = None


def holds_run(path: Path) -> bool:
    """Quick for all but a file that names the format near its top."""
    return os.path.isfile(path) and FORMAT in head_text(read_head(path, _HEAD_BYTES)) and kind_of(path) == "run"  # noqa: PTH113


def read_run(path: Path) -> SavedRun:
    notes: list[str] = []
    return run_from_dict(read_json(path, notes), path, notes)


def run_from_dict(document: Any, path: Path, notes: Sequence[str] = ()) -> SavedRun:
    check_format(document, path, FORMAT, VERSION)
    entry = validate(_RunEntry, document, path)
    try:
        scenario = scenario_in_file(entry.scenario, path)
    except InputError as error:
        raise InputError(path, ".".join(filter(None, ("scenario", error.place))), error.cause) from None
    orders = tuple(ConOrder(**order.given()) for order in entry.orders)
    made = (
        None
        if entry.signals is None
        else tuple(Sounded(each.t_s, each.signal) for each in sorted(entry.signals, key=lambda each: each.t_s))
    )
    return SavedRun(
        replace(scenario, notes=tuple(notes)),
        entry.seed,
        tuple(sorted(orders, key=lambda order: order.t_s)),
        entry.sailed_s,
        entry.exam,
        made,
        entry.cadet,
        entry.occasion or ("exam" if entry.exam else "practice"),
        entry.began,
        entry.targets_replay,
        record_from(entry.record, scenario, path) if entry.record else None,
    )


def write_run(run: SavedRun, path: Path) -> None:
    text = json.dumps(run_to_dict(run, path), indent=1, ensure_ascii=False)
    write_atomically(path, _ROW.sub(lambda row: " ".join(row[0].split()), text) + "\n")


def run_to_dict(run: SavedRun, path: Path | None) -> dict[str, Any]:
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    named = ("cadet", "occasion", "began", "seed", "sailed_s", "exam", "targets_replay")
    document |= {name: getattr(run, name) for name in named} | {"orders": list(map(order_to_dict, run.orders))}
    document["signals"] = None if run.signals is None else [each._asdict() for each in run.signals]
    document["scenario"] = scenario_to_dict(run.scenario, path)
    return document | {"record": run.record and record_to_dict(run.record)}


def order_to_dict(order: ConOrder) -> dict[str, Any]:
    return {name: value for name, value in asdict(order).items() if value is not None}


def now_in_utc() -> str:
    return f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"


def runs_folder() -> Path:
    """Where exams and classes are kept."""
    return user_data_path("searoom", appauthor=False) / "runs"


def unused_path(folder: Path, title: str, ending: str = ".json") -> Path:
    """Named after a title that may hold anything. The folder is made if need be."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(folder, None, f"could not be made: {error.strerror}") from None
    stem = file_stem(title)
    names = (f"{stem}{f' ({count})' if count > 1 else ''}{ending}" for count in itertools.count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def path_to_keep(saved: SavedRun) -> Path:
    return unused_path(runs_folder(), f"{datetime.now():%Y-%m-%d %H-%M} {saved.cadet}")


def keep_run(saved: SavedRun) -> Path:
    write_run(saved, path := path_to_keep(saved))
    return path
