"""What each fault costs, out of 100. The manual gives the same formula."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from searoom.rules import Authority

FULL_MARKS = 100
GROUNDING_POINTS = 100
DEPARTURE_POINTS = 10
_BREACH_POINTS, _DEPTH_POINTS = 20, 60
_MOST_TIME_POINTS = 20


@dataclass(frozen=True)
class Fault:
    """One that following the advice would not have avoided is shown, and costs no points."""

    rule: str
    text: str
    t_s: float
    other: str | None
    unsafe: bool
    points: int
    source: Authority = "house"

    def to_dict(self) -> dict[str, Any]:
        named = {name: getattr(self, name) for name in ("other", "rule", "source", "unsafe", "text")}
        return named | {"t_s": round(self.t_s, 1)}


def breach_points(factor: float) -> int:
    return round(_BREACH_POINTS + _DEPTH_POINTS * (1 - factor))


def time_points(lost_s: float | None, advised_lost_s: float | None) -> int:
    """A point for each whole minute lost beyond what the advice loses."""
    if lost_s is None or advised_lost_s is None:
        return 0
    return min(int(max(lost_s - advised_lost_s, 0) // 60), _MOST_TIME_POINTS)


def score_of(faults: Iterable[Fault], points_for_time: int) -> int:
    return max(FULL_MARKS - sum(fault.points for fault in faults) - points_for_time, 0)
