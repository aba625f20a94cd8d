"""What a source hands to the window: the traffic at one instant."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from searoom.model import Contact, Scenario, Ship
from searoom.planner import Plan
from searoom.rules import Fixed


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
    clock_text: str = ""
    plan: Plan | None = None  # the source's own, which it vouches for; with none, the last advice is struck out
    plan_clock_s: float = 0.0  # the clock at that plan's start
    fixed: Fixed | None = None  # sectors and duties that hold from before
    symbols: Mapping[str, Symbol] = field(default_factory=dict)  # by the ship's name
    aids: tuple[Aid, ...] = ()
    withheld: str = ""  # why there is no advice, display or duty: a lost position, an exam
    expires_s: float | None = None  # everything is withdrawn if no picture follows within this real time

    @property
    def own_lost(self) -> bool:
        return self.symbol(self.scenario.own.name).lost

    def symbol(self, name: str) -> Symbol:
        return self.symbols.get(name, PLAIN)
