"""How a ship stands with her advice: whether she has begun the manoeuvre, and whether she is keeping to it."""

import math
from dataclasses import dataclass, replace

from searoom.model import Records, Ship, Waypoint, wrap_deg
from searoom.planner import Order, Plan, ShipPlan

# Changes of speed are counted in degrees too, so that one set of limits serves both.
_DEG_PER_KN = 10.0
_BEGUN_DEG = 3.0
_BEYOND_A_YAW_DEG = 25.0
_LEAST_PACE = 0.4  # of the rate that the plan gives her
_MOST_LAG_DEG = 6.0


@dataclass(frozen=True)
class Standing:
    decided_s: float = math.inf  # on the caller's clock
    side: float = 0.0
    reference: Records | None = None
    before: Ship | None = None  # as she was when her manoeuvre fell due
    begun: Order | None = None
    committed: bool = False  # what she has done can be no yaw
    lag_deg: float = 0.0
    goal: Waypoint | None = None  # where she was bound when she began

    @property
    def acting(self) -> bool:
        return self.begun is not None

    def not_acting(self) -> "Standing":
        return Standing(self.decided_s, self.side, self.reference)

    def seeing(self, ship: Ship, last: Plan | None, elapsed_s: float) -> "Standing":
        """Brought up to date, with the ship as she is `elapsed_s` into the last plan."""
        part = next((part for part in last.ships if part.name == ship.name), None) if last else None
        order = (self.begun or next(iter(part.manoeuvres()), None)) if part else None
        if last is None or part is None or order is None:
            return self.not_acting()
        was = last.scene.scenario.ships[last.ships.index(part)]
        before = self.before or was
        if self.begun is None and order.t_s > elapsed_s:
            return replace(self, before=ship)
        made_deg = _made_deg(order, before, ship)
        committed = self.committed or made_deg > min(0.75 * _asked_deg(order, before), _BEYOND_A_YAW_DEG)
        if self.begun is None:
            if made_deg <= _BEGUN_DEG:
                return replace(self, before=before if made_deg > 0 else ship)
            goal = Waypoint(*last.scene.plane.lat_lon(*part.track.xy_nm[-1].tolist()))
            return replace(self, before=before, begun=order, committed=committed, goal=goal)
        if all(each.end_s <= elapsed_s for each in part.manoeuvres(including_return=True)):
            # Her way on is from where the manoeuvre has left her.
            return replace(self.not_acting(), reference=None if self.reference is None else part.nodes)
        lag_deg = max(self.lag_deg + _lag_deg(part, elapsed_s, was, ship), 0.0)
        return self.not_acting() if lag_deg > _MOST_LAG_DEG else replace(self, committed=committed, lag_deg=lag_deg)

    def still_bound(self, ship: Ship) -> Ship:
        """In mid-manoeuvre she is still bound for where she was going, at the speed that she had."""
        if self.before is None or self.goal is None:
            return ship
        first, *later = ship.route or (self.goal,)
        first = replace(first, speed_kn=first.speed_kn or self.before.speed_kn)
        return replace(ship, route=(first, *later), max_speed_kn=max(ship.top_speed_kn, self.before.top_speed_kn))


def _asked_deg(order: Order, before: Ship) -> float:
    return abs(order.alteration_deg if order.speed_kn is None else _DEG_PER_KN * (order.speed_kn - before.speed_kn))


def _made_deg(order: Order, before: Ship, ship: Ship) -> float:
    if order.speed_kn is None:
        return wrap_deg(ship.course_deg - before.course_deg) * math.copysign(1, order.alteration_deg)
    return _DEG_PER_KN * (ship.speed_kn - before.speed_kn) * math.copysign(1, order.speed_kn - before.speed_kn)


def _lag_deg(part: ShipPlan, elapsed_s: float, was: Ship, ship: Ship) -> float:
    """By how much she has fallen behind what the plan had her do meanwhile."""
    start, now = part.track.at(0.0), part.track.at(elapsed_s)
    turn_deg, gain_deg = now.course_deg - start.course_deg, _DEG_PER_KN * (now.speed_kn - start.speed_kn)
    turned_deg = turn_deg + wrap_deg(ship.course_deg - was.course_deg - turn_deg)
    changes = (turn_deg, turned_deg), (gain_deg, _DEG_PER_KN * (ship.speed_kn - was.speed_kn))
    return sum(
        _LEAST_PACE * abs(asked) - made * math.copysign(1, asked) for asked, made in changes if abs(asked) > 0.02
    )
