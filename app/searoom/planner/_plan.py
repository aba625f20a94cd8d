"""What the planner hands back."""

from dataclasses import dataclass, replace
from typing import Literal

from searoom.model import Passing, Records, Scenario, Scene, Track
from searoom.rules import Finding, Threat

PlanStatus = Literal["safe", "departs", "unsafe"]
Cause = Literal["danger", "ship", "scheme", "route", "chance"]


@dataclass(frozen=True)
class Order:
    """A turn (`side`, true `course_deg`) or a change of speed (`speed_kn`) that begins at `t_s`."""

    t_s: float
    end_s: float  # when she is steady again
    reason: str
    cause: Cause
    side: str | None = None
    course_deg: float | None = None
    alteration_deg: float = 0.0
    speed_kn: float | None = None
    returns: bool = False  # it ends a manoeuvre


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
    notes: tuple[str, ...]  # what is allowed but must be said
    fitness: float
    generations: int
    first_safe_s: float | None  # None: the search never had a clear set
    compute_s: float
    history: tuple[Generation, ...] = ()

    @property
    def own(self) -> ShipPlan:
        return self.ships[self.scene.own]

    @property
    def end_s(self) -> float:
        return max(ship.track.end_s for ship in self.ships)

    def picture_at(self, t_s: float) -> Scenario:
        """The ships as they will be if all follow the plan, without routes. Targets at their goals have left."""
        scenario, ships = self.scene.scenario, []
        for ship, part in zip(scenario.ships, self.ships, strict=True):
            if t_s <= part.track.end_s or part is self.own:
                state = part.track.at(t_s)
                lat, lon = self.scene.plane.lat_lon(state.x_nm, state.y_nm)
                moved = replace(ship, lat=lat, lon=lon, course_deg=self.scene.true_course(state), route=())
                ships.append(replace(moved, speed_kn=state.speed_kn, max_speed_kn=ship.top_speed_kn))
        return replace(scenario, ships=tuple(ships))
