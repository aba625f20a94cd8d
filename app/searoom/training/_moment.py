"""The state of a run after a decision. Until the next one, every ship simply sails her track."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from searoom.model import Ship, Track
from searoom.planner import Plan, ShipPlan
from searoom.session import Session
from searoom.training._helm import Con
from searoom.training._sensor_error import as_sensed
from searoom.training._voyage import Voyage


@dataclass(frozen=True, eq=False)
class PlanInForce:
    """A plan made at `t_s`, and the session as it last was."""

    session: Session
    plan: Plan
    t_s: float
    expected: Mapping[int, Track]  # the plan's tracks on the run's plane and clock, by place in the exercise

    @property
    def ships(self) -> tuple[int, ...]:
        return tuple(self.expected)

    @property
    def parts(self) -> dict[int, ShipPlan]:
        return dict(zip(self.ships, self.plan.ships, strict=True))


@dataclass(frozen=True, eq=False)
class Moment:
    """Each track is the ship's whole past, and what she will do until further notice.

    Ships that keep the rules share one plan with own ship for as long as each does what it expects of her. One who
    does not is `unforeseen`, and is from then on taken to hold on. Once own ship is, the targets plan `apart`.
    """

    t_s: float
    tracks: tuple[Track, ...]
    passed: tuple[int, ...]  # waypoints, by ship
    con: Con
    obeyed: int = 0  # how many of the officer's orders
    in_force: PlanInForce | None = None  # own ship's
    in_force_apart: PlanInForce | None = None
    apart: frozenset[int] = frozenset()
    unforeseen: frozenset[int] = frozenset()
    erred: frozenset[int] = frozenset()  # whose wrong turn is laid down
    next_look_s: float = 0.0  # when the plans are next checked against the real state

    @property
    def plans_in_force(self) -> list[PlanInForce]:
        return [in_force for in_force in (self.in_force, self.in_force_apart) if in_force]


def as_seen(ship: Ship, *, plans: bool, foreseen: bool) -> Ship:
    """A ship as an adviser may know her: it is never told what she is about to do."""
    route = ship.route if plans or (foreseen and not ship.cooperates) else ()
    return replace(ship, cooperates=plans, route=route, behaviour=None, script=())


def first_moment(voyage: Voyage, con: Con) -> Moment:
    """Through sensors that err, own ship shares no plan with anyone."""
    scenario = voyage.scene.scenario
    tracks, own = list(voyage.unhindered), voyage.scene.own
    if con != "advice":
        tracks[own] = voyage.until_ordered(own)
    moment = Moment(0.0, tuple(tracks), (0,) * len(scenario.ships), con)
    if scenario.sensor_error == "none":
        return moment
    targets = {k: ship for k, ship in enumerate(scenario.ships) if k != voyage.scene.own}
    apart = frozenset(k for k, ship in targets.items() if ship.cooperates and ship.behaviour is None)
    return replace(moment, unforeseen=frozenset(targets), apart=apart)


def seen_by_own(voyage: Voyage, ships: dict[int, Ship], moment: Moment, seed: int, t_s: float) -> dict[int, Ship]:
    own, sensor = voyage.scene.own, voyage.scene.scenario.sensor_error
    strangers = (moment.apart | moment.unforeseen) - {own}
    seen = {
        index: as_seen(ship, plans=ship.cooperates and index not in strangers, foreseen=index not in strangers)
        for index, ship in ships.items()
    }
    return {k: ship if k == own else as_sensed(ship, ships[own], sensor, seed, t_s) for k, ship in seen.items()}
