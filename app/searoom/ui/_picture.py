"""What a source hands to the window: the traffic at one instant."""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from searoom.model._scenario import Scenario
from searoom.model._ship import Contact, Ship
from searoom.planner._plan import Plan
from searoom.rules._threat import Fixed

_OUTDATED_AFTER_CLOCK_S = 60.0


def everyone(scenario: Scenario) -> tuple[Ship | Contact, ...]:
    return *scenario.ships, *scenario.contacts


@dataclass(frozen=True)
class Mark:
    """How a ship is drawn and listed. Own ship's mark gives her heading, and `lost` says that her position is."""

    sensor: Literal["ais", "radar", "both"] = "ais"
    sleeping: bool = False
    dangerous: bool = False  # a threat is shown as dangerous in any case
    flashing: bool = False
    lost: bool = False
    heading_deg: float | None = None
    remark: str = ""


PLAIN = Mark()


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
    marks: Mapping[str, Mark] = field(default_factory=dict)  # by the ship's name
    aids: tuple[Aid, ...] = ()
    withheld: str = ""  # why there is no advice, display or duty: a lost position, an exam
    expires_s: float | None = None  # everything is withdrawn if no picture follows within this real time

    @property
    def own_lost(self) -> bool:
        return self.mark(self.scenario.own.name).lost

    def mark(self, name: str) -> Mark:
        return self.marks.get(name, PLAIN)


@dataclass(eq=False)
class Showing:
    """A picture's time on the screen. Pictures that continue one another share a `run`."""

    picture: Picture
    run: int
    shown_at: float = field(default_factory=time.monotonic)
    replaced_at: float = math.inf

    def stands_for(self, latest: "Showing | None", grace_s: float) -> bool:
        """Whether what was worked out from this picture may still be shown."""
        return (
            latest is not None
            and latest.run == self.run
            and time.monotonic() - self.replaced_at < grace_s
            and abs(latest.picture.clock_s - self.picture.clock_s) <= _OUTDATED_AFTER_CLOCK_S
        )
