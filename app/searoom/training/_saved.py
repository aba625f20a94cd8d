"""A saved run: the exercise, the seed and the orders, from which the rest follows."""

import json
import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Annotated, Any, get_args

from pydantic import Field

from searoom.files import (
    Course,
    Entry,
    Flag,
    Speed,
    check_format,
    choice,
    head_text,
    kind_of,
    number,
    scenario_in_file,
    scenario_to_dict,
    validate,
    whole,
)
from searoom.io import MAX_WAYPOINTS, InputError, read_head, read_json, write_atomically
from searoom.model import Scenario
from searoom.training._helm import Con, ConOrder, Side

FORMAT = "searoom-run"
VERSION = 1

_HEAD_BYTES = 2**20
_Seconds = Annotated[float, number("t_s")]


@dataclass(frozen=True)
class SavedRun:
    scenario: Scenario
    seed: int = 0
    orders: tuple[ConOrder, ...] = ()
    sailed_s: float = 0.0
    exam: bool = False  # one that is not yet over


class _OrderEntry(Entry):
    t_s: _Seconds
    con: Annotated[str | None, choice(*get_args(Con))] = None
    course_deg: Course | None = None
    speed_kn: Speed | None = None
    side: Annotated[str | None, choice(*get_args(Side))] = None
    delay_s: _Seconds | None = None


class _RunEntry(Entry):
    format: Any = None
    version: Any = None
    scenario: Any
    seed: Annotated[int, whole("seed")] = 0
    orders: list[_OrderEntry] = Field([], max_length=MAX_WAYPOINTS)
    sailed_s: _Seconds = 0.0
    exam: Flag = False


def holds_run(path: Path) -> bool:
    """Quick for all but a file that names the format near its top."""
    return os.path.isfile(path) and FORMAT in head_text(read_head(path, _HEAD_BYTES)) and kind_of(path) == "run"  # noqa: PTH113


def read_run(path: Path) -> SavedRun:
    notes: list[str] = []
    document = read_json(path, notes)
    check_format(document, path, FORMAT, VERSION)
    entry = validate(_RunEntry, document, path)
    try:
        scenario = scenario_in_file(entry.scenario, path)
    except InputError as error:
        raise InputError(path, ".".join(filter(None, ("scenario", error.place))), error.cause) from None
    orders = tuple(ConOrder(**order.given()) for order in entry.orders)
    return SavedRun(replace(scenario, notes=tuple(notes)), entry.seed, orders, entry.sailed_s, entry.exam)


def write_run(run: SavedRun, path: Path) -> None:
    orders = [{name: value for name, value in asdict(each).items() if value is not None} for each in run.orders]
    document = {"format": FORMAT, "version": VERSION, "seed": run.seed, "sailed_s": run.sailed_s, "exam": run.exam}
    document |= {"orders": orders, "scenario": scenario_to_dict(run.scenario, path)}
    write_atomically(path, json.dumps(document, indent=1, ensure_ascii=False) + "\n")
