"""A scenario: the ships, the chart and the weather at one instant."""

import cmath
import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from searoom.model._domain import AUTO, Domain, SeaRoom, auto_domain, name_for_room, resolve_domain
from searoom.model._ship import Contact, Hazard, Ship
from searoom.model._thresholds import (
    BOLD_TURN_DEG,
    DECISION_ON_WATCH_S,
    GIVE_WAY_LEAD_S,
    LATEST_RANGE_NM,
    OFFICER_LAG_S,
    PASS_MARK,
    STAND_ON_LEAD_S,
    STOPPED_BELOW_KN,
    TURN_LAG_S_PER_M,
)

Visibility = Literal["restricted", "good"]
PlanStyle = Literal["papers", "bridge"]
SensorError = Literal["none", "ais", "radar"]
BlindSpot = Literal["no_current", "not_heard_yet", "ais_silent", "radar_silent", "unread_traffic"]


@dataclass(frozen=True)
class Settings:
    """The method's parameters."""

    min_turn_deg: float = 15.0
    max_turn_deg: float = 60.0  # in sight only
    rule_penalty: float = 0.05
    scheme_penalty_scale: float = 1.0
    lane_encouragement: float = 1.2
    alteration_cost: float = 0.003
    slow_below_fitness: float = 0.95
    way_loss: Literal["relative", "total"] = "relative"
    population: int = 24
    time_limit_s: float | None = None  # None: 30 s in restricted visibility, 60 s in sight
    diagram: Literal["modified", "original"] = "modified"
    margin_nm: float = 0.05
    steerage_kn: float = 3.0
    style: PlanStyle = "papers"


@dataclass(frozen=True)
class Marking:
    """What an instructor asks of a cadet. The advice keeps the same limits, so that it is a model answer."""

    pass_mark: float = PASS_MARK
    early_min: float = GIVE_WAY_LEAD_S / 60  # before the breach
    early_nm: float = LATEST_RANGE_NM  # in fog
    stand_on_min: float = STAND_ON_LEAD_S / 60  # before the breach, from when a stand-on ship may act
    bold_deg: float = BOLD_TURN_DEG
    signals: bool = True


@dataclass(frozen=True)
class Current:
    set_deg: float  # toward which it flows
    drift_kn: float


@dataclass(frozen=True)
class Scenario:
    """`domain` and `decision_time_min` are None where they follow the visibility."""

    name: str
    visibility: Visibility
    ships: tuple[Ship, ...]
    domain: str | Domain | None = None
    decision_time_min: float | None = None
    horizon_min: float = 60.0
    charts: tuple[Path, ...] = ()  # absolute
    shoreline: bool = True
    under_keel_m: float = 1.0
    safe_speed_kn: float | None = None
    fog_signal_ahead: bool = False  # own ship has heard one forward of the beam (Rule 19(e))
    contacts: tuple[Contact, ...] = ()
    settings: Settings = field(default_factory=Settings)
    briefing: str = ""
    visibility_changes_min: float | None = None  # in the simulator, when fog comes down or lifts
    hazards: tuple[Hazard, ...] = ()
    current: Current | None = None
    sensor_error: SensorError = "none"  # in the simulator, how well own ship knows the targets' motion
    wind_from_deg: float | None = None  # true, for Rule 12
    aim: str = ""  # of a lesson. An exam shows only the task
    task: str = ""
    answer: str = ""
    marking: Marking = field(default_factory=Marking)
    blind_spots: tuple[BlindSpot, ...] = field(default=(), compare=False)  # what the sensors may have missed
    sea_room: SeaRoom | None = field(default=None, compare=False)  # for the auto domain; measured, not stored
    notes: tuple[str, ...] = field(default=(), compare=False)  # what its reader assumed; shown, not stored
    # A picture from sensors, in which an own ship with no route is not really bound for the horizon. Not stored.
    open_ended: bool = field(default=False, compare=False)

    @property
    def restricted(self) -> bool:
        return self.visibility == "restricted"

    @property
    def on_bridge(self) -> bool:
        return self.settings.style == "bridge"

    @cached_property
    def own_index(self) -> int:
        return next((index for index, ship in enumerate(self.ships) if ship.own), 0)

    @property
    def own(self) -> Ship:
        return self.ships[self.own_index]

    @property
    def domain_in_use(self) -> str | Domain:
        if self.domain == AUTO:
            return name_for_room(self.sea_room or SeaRoom(), self.restricted, self.own.length_m)
        return self.domain or ("fog" if self.restricted else "davis")

    @property
    def narrowed_by(self) -> SeaRoom | None:
        """The water, if it makes the auto domain of any but a small craft smaller."""
        if self.domain != AUTO or self.sea_room is None:
            return None
        here, at_sea = (name_for_room(room, self.restricted, Ship.length_m) for room in (self.sea_room, SeaRoom()))
        return self.sea_room if here != at_sea else None

    @property
    def decision_time_s(self) -> float:
        if self.decision_time_min is None and self.open_ended and self.on_bridge:
            return DECISION_ON_WATCH_S
        if self.decision_time_min is None:
            return 180.0 if self.restricted else 360.0
        return 60 * self.decision_time_min

    @property
    def time_limit_s(self) -> float:
        return self.settings.time_limit_s or (30.0 if self.restricted else 60.0)

    def domain_of(self, ship: Ship) -> Domain:
        if ship.domain is None and self.domain == AUTO:
            return auto_domain(self.sea_room or SeaRoom(), self.restricted, ship.length_m)
        return resolve_domain(ship.domain or self.domain_in_use, ship.length_m)

    def lag_s(self, ship: Ship) -> float:
        """From an order until she answers it."""
        if not self.on_bridge:
            return ship.turn_lag_s or 0.0
        return OFFICER_LAG_S + (TURN_LAG_S_PER_M * ship.length_m if ship.turn_lag_s is None else ship.turn_lag_s)

    def depth_needed_m(self, ship: Ship) -> float:
        return ship.draught_m + self.under_keel_m

    def seen_from(self, name: str) -> "Scenario":
        """The same encounter from another ship's bridge."""
        return replace(self, ships=tuple(replace(ship, own=ship.name == name) for ship in self.ships))


def with_current(scenario: Scenario, current: Current | None) -> Scenario:
    """As the officer gives it, whatever the instruments say."""
    blind_spots = tuple(each for each in scenario.blind_spots if each != "no_current")
    return replace(scenario, current=current if current and current.drift_kn else None, blind_spots=blind_spots)


def through_water(ship: Ship | Contact, current: Current | None) -> tuple[float, float] | None:
    """Her heading and her speed through the water, if her motion is known. A ship at rest is not carried along."""
    if ship.course_deg is None or ship.speed_kn is None:
        return None
    if current is None or ship.speed_kn < STOPPED_BELOW_KN or (isinstance(ship, Ship) and ship.moored):
        return ship.course_deg, ship.speed_kn
    way_kn = cmath.rect(ship.speed_kn, math.radians(ship.course_deg))
    way_kn -= cmath.rect(current.drift_kn, math.radians(current.set_deg))
    return math.degrees(cmath.phase(way_kn)) % 360, abs(way_kn)
