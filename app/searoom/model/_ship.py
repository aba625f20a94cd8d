"""A ship as a scenario gives her: WGS84 positions and true courses."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from searoom.model._domain import METRES_PER_NM, Domain
from searoom.model._thresholds import COLLISION_MARGIN_NM, STOPPED_BELOW_KN

Status = Literal["power", "sailing", "fishing", "constrained", "restricted", "not_under_command"]
STATUSES: tuple[Status, ...] = get_args(Status)

Beacon = Literal["distress", "test"]
Behaviour = Literal["script", "late", "wrong_way"]


@dataclass(frozen=True)
class Waypoint:
    """A point of a route. The speed and the kind of line belong to the leg that leads to it."""

    lat: float
    lon: float
    speed_kn: float | None = None  # None: as on the leg before
    name: str | None = None
    leg: Literal["great_circle", "rhumb_line"] = "great_circle"


@dataclass(frozen=True)
class TimedOrder:
    """A line of a target's script in an exercise. None leaves the course or the speed as it is."""

    t_s: float
    course_deg: float | None = None
    speed_kn: float | None = None


@dataclass(frozen=True)
class Ship:
    """Her course and speed are over the ground."""

    name: str
    lat: float
    lon: float
    course_deg: float
    speed_kn: float
    own: bool = False
    route: tuple[Waypoint, ...] = ()
    cooperates: bool = True
    moored: bool = False
    status: Status = "power"
    domain: str | Domain | None = None  # None: the scenario's
    length_m: float = 150.0
    draught_m: float = 8.0
    turn_rate_deg_s: float = 0.3
    turn_radius_nm: float | None = None
    acceleration_kn_min: float = 1.0
    turn_speed_loss: float = 0.0
    max_speed_kn: float | None = None  # None: see top_speed_kn
    mmsi: int | None = None
    stops_at_end: bool = False  # of her route, if she does not cooperate. Else she holds on from there
    draught_given: bool = field(default=False, compare=False)  # needed only to tell a given draught from the default
    course_known: bool = True  # a ship at rest may report none, and is still to be kept clear of
    # In the simulator only. With none, she obeys the rules if she cooperates, and else holds on or follows her route.
    behaviour: Behaviour | None = None
    script: tuple[TimedOrder, ...] = ()
    air_draught_m: float | None = None  # her height above the water; None: not known
    turn_lag_s: float | None = None  # the time constant of her rate of turn. None: as the style has it
    ais: bool = True  # in the simulator. Without it, only radar finds her
    # From sensors only, and not stored:
    heading_deg: float | None = field(default=None, compare=False)
    manoeuvring: bool = field(default=False, compare=False)
    error_kn: float = field(default=0.0, compare=False)  # of her velocity: one standard deviation
    status_assumed: bool = field(default=False, compare=False)  # from her type of ship: she may be simply under power

    @property
    def top_speed_kn(self) -> float:
        return max(1.25 * self.speed_kn, 5.0) if self.max_speed_kn is None else self.max_speed_kn

    @property
    def draught_assumed(self) -> bool:
        return not self.draught_given and self.draught_m == Ship.draught_m

    @property
    def stopped(self) -> bool:
        return self.moored or self.speed_kn < STOPPED_BELOW_KN


@dataclass(frozen=True)
class Contact:
    """A target whose motion is not known. She is shown and listed, and no advice can allow for her."""

    name: str
    lat: float
    lon: float
    course_deg: float | None = None
    speed_kn: float | None = None
    mmsi: int | None = None
    beacon: Beacon | None = field(default=None, compare=False)  # she is no ship at all. Not stored


@dataclass(frozen=True)
class Hazard:
    """A fixed thing that AIS reports, such as a platform or a buoy. Ships keep `radius_m` off it."""

    name: str
    lat: float
    lon: float
    radius_m: float


def collision_distance_nm(ship: Ship, other: Ship) -> float:
    """Within this, and inside half a domain, two ships are taken to collide."""
    return (ship.length_m + other.length_m) / 2 / METRES_PER_NM + COLLISION_MARGIN_NM
