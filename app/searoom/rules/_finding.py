"""Something wrong with a track. `wording` makes a sentence of it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from searoom.chart import Mark
from searoom.model import Visibility
from searoom.rules._conduct import Lapse
from searoom.rules._scheme import Violation
from searoom.rules._threat import Threat

Authority = Literal["rule", "diagram", "house"]  # the COLREGs, Cockcroft, or a limit of ours
FindingKind = Literal[
    "breach",  # value: the factor
    "not_clear_alone",  # the factor, if the other ship does nothing
    "starts_aground",
    "goal_aground",
    "aground",
    "near_danger",  # the miles off
    "scheme",  # the miles sailed so
    "channel_side",  # the miles sailed off her own side
    "mark_side",  # how far she passes from the mark
    "lapse",  # as the lapse has it
]


class Obstacle(NamedTuple):
    """What left a ship no lawful way. Without it, one was found."""

    kind: Literal["ship", "danger", "scheme", "channel"]
    name: str = ""


@dataclass(frozen=True)
class Finding:
    """A breach or a grounding (`unsafe`), or a departure from a rule, from the diagram or from a limit of ours."""

    ship: str
    kind: FindingKind
    rule: str  # its short title. Only a finding whose source is a rule cites one, such as "Rule 15"
    source: Authority
    t_s: float
    x_nm: float
    y_nm: float
    other: str | None = None
    value: float = 0.0
    limits: tuple[float, float] = (0.0, 0.0)  # the least and the most that `value` should have been
    ahead_s: float = 0.0  # until the breach or the grounding, from the start of the tracks
    lapse: Lapse | None = None
    threat: Threat | None = None
    violation: Violation | None = None
    bearing_deg: float | None = None  # of the threat, from her bow
    danger: str = ""  # as the chart calls it
    mark: Mark | None = None
    obstacle: Obstacle | None = None
    after_change_to: Visibility | None = None  # in a run in which the weather changes

    @property
    def unsafe(self) -> bool:
        return self.kind == "breach" or self.aground

    @property
    def aground(self) -> bool:
        return self.kind in ("starts_aground", "goal_aground", "aground")
