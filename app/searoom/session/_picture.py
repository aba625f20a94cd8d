"""What a source hands to a session: the traffic at one instant."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from searoom.model import DANGER_IF_FOLLOWED_S, Contact, Scenario, Ship, through_water
from searoom.planner import Plan
from searoom.rules import Fixed, TargetRow
from searoom.sensors import Target
from searoom.session._alarms import Alarm

_CHANGING = ("name", "ships", "contacts", "hazards", "current", "wind_from_deg", "visibility_changes_min")


def everyone(scenario: Scenario) -> tuple[Ship | Contact, ...]:
    return *scenario.ships, *scenario.contacts


@dataclass(frozen=True)
class Symbol:
    """How a ship is drawn and listed. Own ship's symbol gives her heading, and `lost` says that her position is."""

    sensor: Literal["ais", "radar", "both"] = "ais"
    sleeping: bool = False
    dangerous: bool = False  # a threat is shown as dangerous in any case
    flashing: bool = False
    lost: bool = False
    heading_deg: float | None = None
    age_s: float = 0.0  # of her last report
    absent: bool = False  # an own ship that only stands for the middle of the traffic, and is not shown
    sensed: Target | None = field(default=None, compare=False)  # all that the sensors say of her


PLAIN = Symbol()


@dataclass(frozen=True)
class Aid:
    """An AIS station or aid to navigation."""

    name: str
    lat: float
    lon: float
    kind: Literal["station", "aid", "virtual"] = "aid"


@dataclass(frozen=True, eq=False)
class Picture:
    scenario: Scenario
    clock_s: float = 0.0
    utc: bool = False  # the clock is Unix time. Else it counts from the start of an exercise
    plan: Plan | None = None  # the plan in force, where the source has its own
    plan_clock_s: float = 0.0  # the clock at that plan's start
    fixed: Fixed | None = None  # sectors and duties that hold from before
    symbols: Mapping[str, Symbol] = field(default_factory=dict)  # by the ship's name
    aids: tuple[Aid, ...] = ()
    alarms: tuple[Alarm, ...] = ()
    withheld: str = ""  # why there is no advice, display or duty: a lost position, an exam
    expires_s: float | None = None  # everything is withdrawn if no picture follows within this real time

    @property
    def own_lost(self) -> bool:
        return self.symbol(self.scenario.own.name).lost

    def symbol(self, name: str) -> Symbol:
        return self.symbols.get(name, PLAIN)

    def heading_deg(self, ship: Ship | Contact) -> float | None:
        """As she reports it, or else as the current makes it."""
        reported_deg, current = self.symbol(ship.name).heading_deg, self.scenario.current
        way = through_water(ship, current) if reported_deg is None and current else None
        return way[0] if way else reported_deg

    def is_dangerous(self, row: TargetRow) -> bool:
        """A threat, or a ship whose alarm is up."""
        return row.threat is not None or self.symbol(row.name).dangerous

    def dangerous(self, rows: Iterable[TargetRow]) -> list[TargetRow]:
        """The urgent ones first."""
        alarmed = {name for name, symbol in self.symbols.items() if symbol.dangerous}
        return sorted(
            (row for row in rows if row.threat or row.name in alarmed), key=lambda row: not self.is_urgent(row)
        )

    def is_urgent(self, row: TargetRow) -> bool:
        """Of the dangerous ships, one whose alarm is up or whose breach is near. The rest leave time to think."""
        return self.symbol(row.name).dangerous or (row.breach_s is not None and row.breach_s < DANGER_IF_FOLLOWED_S)

    def has_terms_of(self, last: "Picture") -> bool:
        """Whether only the traffic differs: advice does not carry over to other rules, charts or another bridge."""
        old, new = last.scenario, self.scenario
        changing = {name: getattr(old, name) for name in _CHANGING}
        return (old.own.name, old.own.draught_m) == (new.own.name, new.own.draught_m) and old == replace(
            new, **changing
        )
