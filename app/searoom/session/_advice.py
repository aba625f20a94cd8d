"""What the officer is told of one moment, as data. Times are in seconds from that moment."""

from dataclasses import dataclass
from typing import Literal

from searoom.ctpa import Trial
from searoom.model import Passing
from searoom.planner import Note, PlanStatus, Purpose
from searoom.rules import Finding, SoundSignal, Threat
from searoom.session._cautions import Caution

Level = Literal["withdrawn", "danger", "close", "caution", "clear"]
Stance = Literal[
    "order",  # the first order leads
    "hold",
    "watching",  # a threat that is too far off for an order
    "no_way_out",  # holding on is not clear, and nothing is better
    "no_safe_track",  # her route or her position is on a danger
    "ended",
    "withdrawn",
]
_TOGETHER_S = 5.0


@dataclass(frozen=True)
class HelmOrder:
    """A turn (`side`, `heading_deg`) or a change of speed (`speed_kn`). One that is due or under way has `in_s` 0."""

    in_s: float
    steady_s: float  # when it will have been carried out
    purpose: Purpose
    threat: Threat | None = None
    side: str | None = None
    heading_deg: float | None = None  # true, to steer
    alteration_deg: float = 0.0
    speed_kn: float | None = None
    slows: bool = False
    returns: bool = False  # it ends a manoeuvre
    binding: bool = False  # if it is missed, the course before it leads into danger
    signal: SoundSignal | None = None  # to be made with it


@dataclass(frozen=True, eq=False)
class Advice:
    status: PlanStatus | Literal["withdrawn"]
    level: Level
    stance: Stance
    orders: tuple[HelmOrder, ...] = ()
    threats: tuple[Threat, ...] = ()  # those still to pass, soonest first
    passing: Passing | None = None  # the closest of all ships, if she follows the advice and they hold on
    time_lost_s: float = 0.0
    findings: tuple[Finding, ...] = ()
    notes: tuple[Note, ...] = ()
    cautions: tuple[Caution, ...] = ()
    way_out: Trial | None = None  # for an own ship for which no track is planned
    own_stopped: bool = False
    heading_deg: float | None = None  # own ship's now
    withheld: str = ""  # why it is withdrawn
    signals: tuple[SoundSignal, ...] = ()  # those of the leading orders, and any that is to be made besides

    @classmethod
    def withdrawn(cls, reason: str) -> "Advice":
        return cls("withdrawn", "withdrawn", "withdrawn", withheld=reason)

    @property
    def leading(self) -> tuple[HelmOrder, ...]:
        """The first order and any that is given with it, unless she is to hold on for now."""
        orders = self.orders if self.stance == "order" else ()
        return tuple(order for order in orders if order.in_s <= orders[0].in_s + _TOGETHER_S)

    @property
    def holding(self) -> bool:
        """Whether she is on her new course, and waits to turn for home."""
        homeward = (order for order in self.leading if self.threats or order.purpose in ("past_and_clear", "route"))
        return any(order.side and order.returns and order.in_s > 0 for order in homeward)

    @property
    def due(self) -> bool:
        return any(order.in_s == 0 for order in self.leading)
