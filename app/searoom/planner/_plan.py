"""What the planner hands back."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from searoom.model import Passing, Records, Scenario, Scene, Track
from searoom.rules import Finding, Memory, TargetRow, Threat

PlanStatus = Literal["safe", "departs", "unsafe"]
Purpose = Literal[
    "threat",
    "same_threat",
    "traffic",  # no threat, but ships that her track would otherwise meet
    "fog_signal",
    "close_quarters",
    "danger",
    "scheme",
    "channel_side",
    "mark_side",
    "route",
    "past_and_clear",
    "safe_speed",
    "safe_speed_in_fog",
    "route_speed",
    "passage_speed",
    # In the simulator:
    "script",
    "wrong_way",
    "late",
    "after_wrong_way",
]


@dataclass(frozen=True)
class Order:
    """A turn (`side`, `heading_deg`) or a change of speed through the water (`speed_kn`) that begins at `t_s`."""

    t_s: float
    end_s: float  # when she is steady again
    purpose: Purpose
    threat: Threat | None = None  # whom it is for
    side: str | None = None
    heading_deg: float | None = None  # true, to steer
    course_deg: float | None = None  # and the course over the ground that it makes good
    alteration_deg: float = 0.0
    speed_kn: float | None = None
    returns: bool = False  # it ends a manoeuvre

    @property
    def for_ships(self) -> bool:
        return self.purpose in ("threat", "same_threat", "traffic", "fog_signal", "close_quarters")

    @property
    def for_route(self) -> bool:
        return not self.for_ships and self.purpose not in ("danger", "scheme", "channel_side", "mark_side")


class Note(NamedTuple):
    """Something that is allowed, but must be said. The last four kinds are changes of plan."""

    kind: Literal[
        "long_route",
        "danger_ahead",
        "early_action",
        "toward_quarter",
        "slowing_is_closer",
        "doubt",
        "more",
        "other_side",
        "shorter",
        "needless",
        "unheeded",
    ]
    value: float = 0.0  # seconds to the danger, or the range in miles
    name: str = ""


@dataclass(frozen=True)
class Factors:
    """A track's fitness, which is the product of the five factors over the reference track's product."""

    economy: float
    static_constraints: float
    collision_avoidance: float
    rules_compliance: float
    scheme_compliance: float
    reference: float
    fitness: float


@dataclass(frozen=True, eq=False)
class ShipPlan:
    """One ship's part. A ship that does not cooperate has a track too, but no orders, factors or nodes."""

    name: str
    track: Track
    cooperates: bool
    orders: tuple[Order, ...] = ()
    threats: tuple[Threat, ...] = ()  # soonest first
    passings: tuple[Passing, ...] = ()  # of her threats and of ships that come near, least factor first
    factors: Factors | None = None
    reference: Track | None = None  # her best track with no other ship there
    time_lost_s: float = 0.0  # against the reference track
    nodes: Records | None = None
    goal_s: float = math.inf  # her track goes on from there only to be judged against other ships

    @property
    def passage(self) -> Track:
        return self.track.until(self.goal_s)

    def manoeuvres(self, including_return: bool = False) -> list[Order]:
        return [order for order in self.orders if order.for_ships or (including_return and order.returns)]


@dataclass(frozen=True, eq=False)
class Generation:
    """The best set after a generation in which it changed. Tracks are by ship, for those that cooperate."""

    number: int
    fitness: float
    clear: bool
    tracks: dict[str, Track]


@dataclass(frozen=True, eq=False)
class Plan:
    """A set of tracks that has been through the final check. `ships` is in the scenario's order."""

    scene: Scene
    status: PlanStatus
    ships: tuple[ShipPlan, ...]
    findings: tuple[Finding, ...]  # the unsafe ones first
    notes: tuple[Note, ...]
    fitness: float
    generations: int
    first_safe_s: float | None  # None: the search never had a clear set
    compute_s: float
    history: tuple[Generation, ...] = ()
    lag_s: float = 0.0  # own ship's orders are given this long before she answers them
    memory: Memory = field(default_factory=Memory)  # what earlier advice had settled
    ordered_deg: float | None = None  # the heading that own ship was told, and is steering

    @property
    def own(self) -> ShipPlan:
        return self.ships[self.scene.own]

    @property
    def own_dangers(self) -> list[Finding]:
        """The breaches and groundings that own ship has a part in."""
        return [each for each in self.findings if each.unsafe and self.own.name in (each.ship, each.other)]

    @property
    def in_doubt(self) -> bool:
        """Whether it has failed its check, and is kept until more reports bear that out."""
        return any(note.kind == "doubt" for note in self.notes)

    def allows_for(self, rows: Iterable[TargetRow]) -> bool:
        """Whether it was made with each of these threats in the picture."""
        known = {ship.mmsi or ship.name for ship in self.scene.scenario.ships}
        return all((row.mmsi or row.name) in known for row in rows if row.threat)

    @property
    def end_s(self) -> float:
        return max(ship.track.end_s for ship in self.ships)

    def picture_at(self, t_s: float) -> Scenario:
        """The ships as they will be if all follow the plan, without routes. Those that have arrived are gone."""
        scenario, ships = self.scene.scenario, []
        for ship, part in zip(scenario.ships, self.ships, strict=True):
            if t_s <= part.track.end_s or part is self.own:
                state = part.track.at(t_s)
                lat, lon = self.scene.plane.lat_lon(state.x_nm, state.y_nm)
                course_deg, speed_kn = self.scene.over_ground(state)
                moved = replace(ship, lat=lat, lon=lon, course_deg=course_deg, route=(), heading_deg=None)
                ships.append(replace(moved, speed_kn=speed_kn, max_speed_kn=ship.top_speed_kn))
        return replace(scenario, ships=tuple(ships))


def status_of(findings: Sequence[Finding]) -> PlanStatus:
    return "unsafe" if any(each.unsafe for each in findings) else "departs" if findings else "safe"
