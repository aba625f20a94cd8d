"""What `import searoom` offers. Once released, all of it keeps working."""

import os
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

import searoom.session
from searoom.ctpa import compute_display
from searoom.files import FileFlags, WatchFlags, checked, checked_scenario, load_scenario, options_of, watch_terms
from searoom.io import InputError, ranged, ranged_whole
from searoom.model import Scenario
from searoom.planner import SearchOptions
from searoom.sensors import LineSplitter, Particulars
from searoom.session import Limits, Lookout, Watch, first_look
from searoom.wording import advice_json, display_json, plan_json, snapshot_json, target_json


@dataclass(frozen=True)
class OrderResult:
    """A turn (`side`, `heading_deg`) or a change of speed (`speed_kn`). One that is due has `in_s` 0."""

    in_s: float
    reason: str
    side: str | None = None
    heading_deg: float | None = None
    speed_kn: float | None = None
    signal: str | None = None


@dataclass(frozen=True)
class CautionResult:
    kind: str
    text: str


@dataclass(frozen=True)
class AlarmResult:
    kind: str
    mmsi: int | None
    text: str


@dataclass(frozen=True)
class TargetResult:
    """None is unknown."""

    name: str
    mmsi: int | None
    range_nm: float
    bearing_deg: float
    course_deg: float | None
    speed_kn: float | None
    cpa_nm: float | None
    tcpa_min: float | None
    approach_factor: float | None
    sector: str | None
    encounter: str | None
    duty: str | None
    rule: str | None
    not_to_impede: bool | None
    why: str | None


@dataclass(frozen=True)
class _Result:
    _document: dict[str, Any] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return deepcopy(self._document)


@dataclass(frozen=True)
class AdviceResult(_Result):
    level: str
    headline: str
    lines: tuple[str, ...]
    orders: tuple[OrderResult, ...]
    cautions: tuple[CautionResult, ...]


@dataclass(frozen=True)
class PlanResult(_Result):
    status: str
    advice: AdviceResult


@dataclass(frozen=True)
class DisplayResult(_Result):
    """`classes` holds a letter for each pixel: K, G, D, L or W, and a full stop outside the circle."""

    classes: NDArray[np.str_] = field(compare=False)
    max_speed_kn: float


@dataclass(frozen=True)
class SnapshotResult(_Result):
    status: str
    advice: AdviceResult
    targets: tuple[TargetResult, ...]
    alarms: tuple[AlarmResult, ...]


def load(path: str | os.PathLike[str], **flags: Unpack[FileFlags]) -> Scenario:
    """Any file that the commands open. The keywords are their flags."""
    return load_scenario(Path(path), options_of(flags))


def plan(
    scenario: Scenario, *, seed: int = 0, time_limit: float | None = None, generations: int | None = None
) -> PlanResult:
    """`time_limit` is in seconds."""
    scenario = checked_scenario(scenario)
    snapshot = first_look(scenario, SearchOptions(*_search(seed, time_limit, generations)))
    assert snapshot.picture.plan
    document: dict[str, Any] = plan_json(snapshot.picture.plan, snapshot) | {"assumed": list(scenario.notes)}
    return PlanResult(document, document["status"], _advice(document["advice"]))


def display(scenario: Scenario, *, size: int = 401) -> DisplayResult:
    """The course/speed display at the decision time, `size` pixels across."""
    scenario = checked_scenario(scenario)
    drawn = compute_display(scenario, checked("size", partial(ranged_whole, "display_size"), size))
    document = display_json(drawn) | {"assumed": list(scenario.notes)}
    return DisplayResult(document, drawn.classes.view("S1").astype("U1"), drawn.max_speed_kn)


class SentenceSession:
    """A watch. Give it each sentence as it is heard, and look whenever advice is wanted. Times are Unix times."""

    def __init__(self, *, seed: int = 0, generations: int | None = None, **flags: Unpack[WatchFlags]) -> None:
        options = options_of(flags, WatchFlags)
        self._watch, self._t_s = Watch(Particulars(mmsi=options.own_mmsi), Limits()), 0.0
        self._watch.set_terms(watch_terms(options))
        seed, _, generations = _search(seed, None, generations)
        self._lookout = Lookout(self._watch, searoom.session.Session(seed, generations))

    @property
    def damaged_lines(self) -> int:
        return self._watch.receiver.counts().damaged

    def hear(self, sentence: str | bytes, unix_time: float, source: str = "log") -> None:
        """A damaged sentence is counted and skipped. Give each receiver a `source` of its own."""
        if not isinstance(sentence, str | bytes):
            raise InputError(None, "sentence", "must be text or bytes")
        data = sentence.encode("latin-1", "replace") if isinstance(sentence, str) else sentence
        t_s = self._at(unix_time)
        for line in LineSplitter().feed(data + b"\n"):
            self._watch.hear(line.strip(), source, t_s)

    def look(self, unix_time: float) -> SnapshotResult:
        snapshot = self._lookout.look(self._at(unix_time))
        document: dict[str, Any] = snapshot_json(snapshot) | {"assumed": list(snapshot.picture.scenario.notes)}
        targets = () if snapshot.failure else tuple(TargetResult(**target_json(row)) for row in snapshot.targets)
        alarms = tuple(AlarmResult(**alarm) for alarm in document["alarms"])
        return SnapshotResult(document, document["status"], _advice(advice_json(snapshot)), targets, alarms)

    def _at(self, unix_time: float) -> float:
        """Time never runs back."""
        self._t_s = max(self._t_s, checked("unix_time", partial(ranged, "unix_time"), unix_time))
        return self._t_s


Session = SentenceSession


def _advice(document: dict[str, Any]) -> AdviceResult:
    orders = tuple(OrderResult(**order) for order in document["orders"])
    cautions = tuple(CautionResult(**caution) for caution in document["cautions"])
    return AdviceResult(document, document["level"], document["headline"], tuple(document["lines"]), orders, cautions)


def _search(seed: int, time_limit: float | None, generations: int | None) -> tuple[int, float | None, int | None]:
    return (
        checked("seed", partial(ranged_whole, "seed"), seed),
        None if time_limit is None else checked("time_limit", partial(ranged, "time_limit_s"), time_limit),
        None if generations is None else checked("generations", partial(ranged_whole, "generations"), generations),
    )
