"""The criteria by which a run is marked, and what each fault costs out of 100. The manual gives the same table."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from searoom.rules import Authority

Criterion = Literal[
    "early",
    "bold",
    "small_changes",
    "side",
    "across_bow",
    "standing_on",
    "past_and_clear",
    "safe_speed",
    "signals",
    "routeing",
    "safe_water",
]


class Standard(NamedTuple):
    title: str
    rules: str


CRITERIA: dict[Criterion, Standard] = {
    "early": Standard("Early", "Rules 8(a), 16"),
    "bold": Standard("Bold", "Rule 8(b)"),
    "small_changes": Standard("No string of small changes", "Rule 8(b)"),
    "side": Standard("The right side", "Rules 14, 15, 17(c), 19(d)"),
    "across_bow": Standard("Not across her bow", "Rule 15"),
    "standing_on": Standard("Standing on", "Rule 17"),
    "past_and_clear": Standard("Past and clear", "Rule 8(d)"),
    "safe_speed": Standard("Safe speed", "Rule 6"),
    "signals": Standard("Sound signals", "Rules 34, 35"),
    "routeing": Standard("Channels and schemes", "Rules 9, 10"),
    "safe_water": Standard("Safe water", "Rule 2"),
}

FULL_MARKS = 100
RULE_POINTS, LIMIT_POINTS, SIGNAL_POINTS = 35, 15, 5
_BREACH_POINTS, _DEPTH_POINTS = 20, 60
_MOST_TIME_POINTS = 10


@dataclass(frozen=True)
class Fault:
    """One that the model answer has too is shown, and costs no points."""

    rule: str
    text: str
    t_s: float
    other: str | None
    unsafe: bool
    points: int
    source: Authority
    criterion: Criterion

    def to_dict(self) -> dict[str, Any]:
        named = {name: getattr(self, name) for name in ("other", "rule", "source", "unsafe", "text", "criterion")}
        return named | {"t_s": round(self.t_s, 1)}


def lapse_points(source: Authority) -> int:
    return RULE_POINTS if source == "rule" else LIMIT_POINTS


def breach_points(factor: float) -> int:
    return round(_BREACH_POINTS + _DEPTH_POINTS * (1 - factor))


def time_points(lost_s: float | None, advised_lost_s: float | None) -> int:
    """A point for each whole minute lost beyond what the model answer loses."""
    if lost_s is None or advised_lost_s is None:
        return 0
    return min(int(max(lost_s - advised_lost_s, 0) // 60), _MOST_TIME_POINTS)


def score_of(faults: Iterable[Fault], points_for_time: int) -> int:
    return max(FULL_MARKS - sum(fault.points for fault in faults) - points_for_time, 0)
