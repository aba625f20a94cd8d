"""A scenario laid out on the plane, ready for the kernels."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from searoom.model._angles import bearing_deg, wrap_deg
from searoom.model._compiled import Records
from searoom.model._hull import HULL, make_hull
from searoom.model._plane import Plane
from searoom.model._scenario import Current, Scenario
from searoom.model._ship import Ship
from searoom.model._track import State, make_state, over_ground_kn


@dataclass(frozen=True, eq=False)
class Scene:
    """`hulls` and `starts` are in the order of the scenario's ships."""

    scenario: Scenario
    plane: Plane
    hulls: Records
    starts: tuple[State, ...]
    # On a watch, own ship goes on beyond her route, or has none. These nodes then take its place, and the last
    # `uncharted_s` of her track are judged against ships only.
    own_way: Records | None = None
    uncharted_s: float = 0.0

    @classmethod
    def of(cls, scenario: Scenario, plane: Plane | None = None) -> "Scene":
        ships = scenario.ships
        plane = plane or Plane.near(scenario.own.lat, scenario.own.lon)
        lat, lon, true_deg, speed_kn = np.array([(s.lat, s.lon, s.course_deg, s.speed_kn) for s in ships], float).T
        rows = np.column_stack([*plane.xy(lat, lon), plane.grid_course(lat, lon, true_deg), speed_kn])
        hulls = np.array([make_hull(ship, scenario.domain_of(ship), scenario.lag_s(ship)) for ship in ships], HULL)
        starts = [make_state(0.0, *row) for row in rows.tolist()]
        if current := scenario.current:
            starts = [
                start if ship.stopped else _in_current(start, ship, current)
                for ship, start in zip(ships, starts, strict=True)
            ]
        return cls(scenario, plane, hulls, tuple(starts))

    @cached_property
    def own_ship(self) -> Ship:
        """With her heading for her course, and her speed through the water."""
        ship, start = self.scenario.own, self.starts[self.own]
        if self.scenario.current is None:
            return ship
        top_kn = ship.top_speed_kn if ship.max_speed_kn else replace(ship, speed_kn=start.speed_kn).top_speed_kn
        return replace(
            ship, course_deg=self.true_course(start), speed_kn=start.speed_kn, max_speed_kn=max(top_kn, start.speed_kn)
        )

    @property
    def own(self) -> int:
        return self.scenario.own_index

    @property
    def horizon_s(self) -> float:
        return 60.0 * self.scenario.horizon_min

    def name(self, index: int) -> str:
        return self.scenario.ships[index].name

    def true_course(self, state: State) -> float:
        """Her true heading."""
        return float(self.plane.true_course(state.x_nm, state.y_nm, state.course_deg))

    def over_ground(self, state: State) -> tuple[float, float]:
        """Her true course and her speed."""
        made = made_good_state(state)
        return self.true_course(made), made.speed_kn


def made_good_state(state: State) -> State:
    """With her course and speed over the ground, and so no current."""
    if not (state.set_east_kn or state.set_north_kn):
        return state
    east_kn, north_kn = over_ground_kn(state)
    course_deg = state.course_deg + wrap_deg(bearing_deg(east_kn, north_kn) - state.course_deg)
    return make_state(*state[:3], course_deg, math.hypot(east_kn, north_kn))


def _in_current(over_ground: State, ship: Ship, current: Current) -> State:
    toward = math.radians(current.set_deg + over_ground.course_deg - ship.course_deg)
    set_east_kn, set_north_kn = current.drift_kn * math.sin(toward), current.drift_kn * math.cos(toward)
    east_kn, north_kn = np.subtract(over_ground_kn(over_ground), (set_east_kn, set_north_kn)).tolist()
    through_water = make_state(*over_ground[:3], bearing_deg(east_kn, north_kn), math.hypot(east_kn, north_kn))
    return through_water._replace(set_east_kn=set_east_kn, set_north_kn=set_north_kn)
