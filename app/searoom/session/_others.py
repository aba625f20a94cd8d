"""What each threat ought to do, and whether she is doing it. No advice counts on it."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from searoom.model import Plane, Scenario, Ship, Track, wrap_deg
from searoom.planner import Order, ShipPlan

Verdict = Literal["waiting", "doing", "overdue", "wrong", "unknown"]

Deed = Literal["hold", "starboard", "port", "slower", "faster"]

_PLAIN_TURN_DEG = 10.0  # less is yawing
_PLAIN_CHANGE_KN, _PLAIN_CHANGE = 1.0, 0.2
_SHOWS_AFTER_S = 90.0  # a turn, in her reports
_MOST_FOLLOWED = 4
_KEPT_S = 180.0  # once she is no threat, so that what she did can be seen


@dataclass(frozen=True, eq=False)
class Expected:
    """Fixed when she becomes a threat. Made anew for each picture, it would always lie ahead of her."""

    t_s: float
    before: Ship
    order: Order | None  # her first; None: to hold on
    track: Track
    plane: Plane


class Conduct(NamedTuple):
    name: str
    lat: float
    lon: float
    expected: Expected
    verdict: Verdict
    ought: Deed
    does: Deed
    turned_deg: float
    due_s: float  # from now; infinite once she is no threat


class Expectations:
    def __init__(self) -> None:
        self.lacking = False  # whether there is a threat of whom nothing is expected yet
        self._expected: dict[int | str, Expected] = {}
        self._threat_s: dict[int | str, float] = {}
        self._terms: object = None

    def expect(self, plans: Mapping[str, ShipPlan], scenario: Scenario, t_s: float) -> None:
        """`plans` are those that `predict` gave for this scenario."""
        plane = Plane.near(scenario.own.lat, scenario.own.lon)
        for ship in scenario.ships if _terms(scenario) == self._terms else ():
            if plan := plans.get(ship.name):
                order = next(iter(plan.orders), None)
                self._expected.setdefault(_identity(ship), Expected(t_s, ship, order, plan.track, plane))

    def judge(
        self, scenario: Scenario, t_s: float, threats: Sequence[str], lost: Collection[str] = ()
    ) -> list[Conduct]:
        """The threats in their order, then those that lately were."""
        if _terms(scenario) != self._terms:
            self._expected, self._terms = {}, _terms(scenario)
        under_way = {ship.name: ship for ship in scenario.ships if not ship.stopped}
        now = [_identity(under_way[name]) for name in threats if name in under_way]
        before = {key: seen_s for key, seen_s in self._threat_s.items() if t_s - seen_s < _KEPT_S and key not in now}
        self._threat_s = dict.fromkeys(now, t_s) | before
        self._expected = {key: self._expected[key] for key in self._threat_s if key in self._expected}
        self.lacking = any(key not in self._expected for key in now[:_MOST_FOLLOWED])
        ships = {_identity(ship): ship for ship in scenario.ships}
        return [
            _conduct(ships[key], expected, t_s, key in now, ships[key].name in lost)
            for key, expected in self._expected.items()
            if key in ships
        ]


def _terms(scenario: Scenario) -> object:
    return scenario.visibility, scenario.domain_in_use, _identity(scenario.own)


def _identity(ship: Ship) -> int | str:
    return ship.mmsi or ship.name


def _conduct(ship: Ship, expected: Expected, t_s: float, threat: bool, lost: bool) -> Conduct:
    order, before = expected.order, expected.before
    ought: Deed = "hold"
    if order and order.side:
        ought = "starboard" if order.alteration_deg > 0 else "port"
    elif order:
        ought = "slower" if (order.speed_kn or 0.0) < before.speed_kn else "faster"
    does, due_s = _deed(before, ship), expected.t_s + (order.t_s if order else 0.0) - t_s if threat else math.inf
    verdict: Verdict = "waiting" if due_s > -_SHOWS_AFTER_S else "overdue"
    if lost:
        verdict = "unknown"
    elif does == ought:
        verdict = "doing"
    elif does != "hold":  # slowing is never wrong (Rule 8(e)), and a ship that could hold on may act too
        verdict = "doing" if does == "slower" or (order is None and does == "starboard") else "wrong"
    turned_deg = abs(wrap_deg(ship.course_deg - before.course_deg))
    return Conduct(ship.name, ship.lat, ship.lon, expected, verdict, ought, does, turned_deg, due_s)


def _deed(before: Ship, now: Ship) -> Deed:
    turn_deg, gain_kn = wrap_deg(now.course_deg - before.course_deg), now.speed_kn - before.speed_kn
    if abs(turn_deg) >= _PLAIN_TURN_DEG and not now.stopped:
        return "starboard" if turn_deg > 0 else "port"
    if abs(gain_kn) >= max(_PLAIN_CHANGE_KN, _PLAIN_CHANGE * before.speed_kn):
        return "slower" if gain_kn < 0 else "faster"
    return "hold"
