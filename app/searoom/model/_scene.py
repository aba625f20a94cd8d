"""A scenario laid out on the plane, ready for the kernels."""

from dataclasses import dataclass

import numpy as np

from searoom.model._compiled import Records
from searoom.model._hull import HULL, make_hull
from searoom.model._plane import Plane
from searoom.model._scenario import Scenario
from searoom.model._track import State, make_state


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
        hulls = np.array([make_hull(ship, scenario.domain_of(ship)) for ship in ships], HULL)
        return cls(scenario, plane, hulls, tuple(make_state(0.0, *row) for row in rows.tolist()))

    @property
    def own(self) -> int:
        return self.scenario.own_index

    @property
    def horizon_s(self) -> float:
        return 60.0 * self.scenario.horizon_min

    def name(self, index: int) -> str:
        return self.scenario.ships[index].name

    def true_course(self, state: State) -> float:
        return float(self.plane.true_course(state.x_nm, state.y_nm, state.course_deg))
