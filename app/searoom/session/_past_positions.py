"""Where the ships were at each whole minute."""

import math
from typing import NamedTuple

import numpy as np

from searoom.model import METRES_PER_NM, WGS84, Floats
from searoom.planner import Plan
from searoom.session._picture import Picture

_KEPT_MIN = 60
_SHOWN = 6


class Places(NamedTuple):
    """Rows of latitude and longitude."""

    own: Floats
    targets: Floats


_NOWHERE = Places(np.empty((0, 2)), np.empty((0, 2)))


class PastPositions:
    def __init__(self) -> None:
        self._by_minute: dict[int, Places] = {}
        self._minute = 0
        self._last: tuple[str, float, Plan | None] | None = None  # own ship's name, the clock, the source's plan

    def take(self, picture: Picture) -> None:
        """A minute that was jumped over stays empty, unless the ships were sailing the picture's own plan."""
        scenario, minute, plan = picture.scenario, math.floor(picture.clock_s / 60), picture.plan
        name, last_s, last_plan = self._last or ("", math.inf, None)
        self._last, self._minute = (scenario.own.name, picture.clock_s, plan), minute
        if name != scenario.own.name or plan is not last_plan:
            self._by_minute = {}
        kept = range(minute - _KEPT_MIN, minute + 1)
        self._by_minute = {each: places for each, places in self._by_minute.items() if each in kept}
        if plan:
            for each in kept:
                if each not in self._by_minute and picture.plan_clock_s <= 60 * each < picture.clock_s:
                    self._by_minute[each] = _planned(plan, 60 * each - picture.plan_clock_s)
        elif last_s < 60 * minute:
            self._by_minute[minute] = _reckoned_back(picture, picture.clock_s - 60 * minute)

    def over(self, span_min: int) -> Places:
        """At equal times, `step_min` apart."""
        step = self.step_min(span_min)
        minutes = range(self._minute - self._minute % step, self._minute - step * _SHOWN, -step)
        found = [self._by_minute[each] for each in minutes if each in self._by_minute] or [_NOWHERE]
        return Places(*(np.vstack(rows) for rows in zip(*found, strict=True)))

    @staticmethod
    def step_min(span_min: int) -> int:
        return max(span_min // _SHOWN, 1)


def _planned(plan: Plan, t_s: float) -> Places:
    states = [ship.passage.at(t_s) for ship in plan.ships]
    lat, lon = plan.scene.plane.lat_lon(*np.array([(state.x_nm, state.y_nm) for state in states]).T)
    return _places(lat, lon, [ship is plan.own for ship in plan.ships])


def _reckoned_back(picture: Picture, back_s: float) -> Places:
    """A lost ship's position is a guess, and leaves no mark."""
    own = picture.scenario.own
    ships = [ship for ship in picture.scenario.ships if not (ship.stopped or picture.symbol(ship.name).lost)]
    rows = np.array([(each.lat, each.lon, each.course_deg, each.speed_kn) for each in ships], float).reshape(-1, 4)
    lon, lat, _ = WGS84.fwd(rows[:, 1], rows[:, 0], rows[:, 2], -rows[:, 3] * back_s / 3600 * METRES_PER_NM)
    return _places(lat, lon, [ship is own for ship in ships])


def _places(lat: Floats, lon: Floats, own: list[bool]) -> Places:
    rows, is_own = np.column_stack([lat, lon]), np.array(own, bool)
    return Places(rows[is_own], rows[~is_own])
