"""A passage plan, apart from any ship, and how a ship takes it up."""

import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from searoom.io import MAX_WAYPOINTS, RANGES, InputError, ranged
from searoom.model import METRES_PER_NM, WGS84, Plane, Scenario, Ship, Waypoint, along_leg

_ASSUMED_SPEED_KN = 10.0
_SAME_PLACE_NM = 0.001
_PIECE_NM = 20.0  # a piece of a leg this short is straight on the plane
_MOST_PIECES = 20_000
_AS_NEAR_NM = 1.0  # of the legs within this of the nearest, she takes one that runs her way
_FAR_NM = 5.0
_JUMP_NM = 2.0  # from one picture to the next, as when a log is wound back


@dataclass(frozen=True)
class RoutePoint:
    """A waypoint, and what a route file says of it beyond what the planner needs."""

    waypoint: Waypoint
    min_speed_kn: float | None = None  # on the leg to it
    max_speed_kn: float | None = None
    radius_nm: float | None = None  # of the turn at it


@dataclass(frozen=True)
class Route:
    name: str
    points: tuple[RoutePoint, ...]
    notes: tuple[str, ...] = field(default=(), compare=False)

    @property
    def waypoints(self) -> tuple[Waypoint, ...]:
        return tuple(point.waypoint for point in self.points)

    def leg_speeds_kn(self) -> list[float | None]:
        """The planned speed to each waypoint. One that states none keeps that of the leg before."""
        speeds_kn: list[float | None] = []
        for waypoint in self.waypoints:
            speeds_kn.append(waypoint.speed_kn or (speeds_kn[-1] if speeds_kn else None))
        return speeds_kn


def leg_speed(text: object) -> float | None:
    """A planned speed. Plotters write 0 where none was planned."""
    speed_kn = ranged("speed_kn", text)
    return speed_kn if speed_kn >= RANGES["leg_speed_kn"][0] else None


def check_count(count: int, source: str | Path) -> None:
    if count < 2:
        raise InputError(source, None, f"a route needs at least 2 waypoints, and this has {count}")
    if count > MAX_WAYPOINTS:
        raise InputError(source, None, f"the route has {count} waypoints, and the limit is {MAX_WAYPOINTS}")


def distance_nm(start: Waypoint, end: Waypoint) -> float:
    return float(WGS84.inv(start.lon, start.lat, end.lon, end.lat)[2]) / METRES_PER_NM


def leg_pieces(start: Waypoint, end: Waypoint, piece_nm: float = _PIECE_NM) -> list[Waypoint]:
    """Points along a leg's own line, after its start and up to its end."""
    count = math.ceil(distance_nm(start, end) / piece_nm)
    return [*(along_leg(start, end, k / count) for k in range(1, count)), end]


def leg_length_nm(start: Waypoint, end: Waypoint) -> float:
    points = [start, *leg_pieces(start, end, 200.0)]
    return sum(map(distance_nm, points, points[1:]))


def course_toward(lat: float, lon: float, waypoints: tuple[Waypoint, ...]) -> float:
    """The true course on which the leg to the first waypoint ahead begins."""
    here = Waypoint(lat, lon)
    for waypoint in waypoints:
        if (length_nm := distance_nm(here, waypoint)) > _SAME_PLACE_NM:
            ahead = along_leg(here, waypoint, min(0.1 / length_nm, 1.0))
            return round(float(WGS84.inv(lon, lat, ahead.lon, ahead.lat)[0]), 6) % 360
    return 0.0


def route_of(scenario: Scenario, source: str | Path | None = None) -> Route:
    """Own ship's route, from where she is."""
    own = scenario.own
    if not own.route:
        raise InputError(source, None, "own ship has no route to save; `searoom plan --out` saves her advised track")
    here, waypoints = Waypoint(own.lat, own.lon), list(own.route)
    if len(waypoints) == 1 or distance_nm(here, waypoints[0]) > _SAME_PLACE_NM:
        waypoints.insert(0, here)
    if not (waypoints[0].speed_kn or waypoints[1].speed_kn or own.stopped):
        waypoints[1] = replace(waypoints[1], speed_kn=own.speed_kn)
    return Route(scenario.name, tuple(map(RoutePoint, waypoints)))


def scenario_of(route: Route) -> Scenario:
    """Own ship alone, at the start of the route. Its first waypoint stays, so that its name is kept."""
    start, notes = route.waypoints[0], route.notes
    if (speed_kn := route.leg_speeds_kn()[1]) is None:
        speed_kn = max(_ASSUMED_SPEED_KN, route.points[1].min_speed_kn or 0.0)
        limits = ", or a leg's limit where that is lower" if any(p.max_speed_kn for p in route.points) else ""
        notes = (*notes, f"The route plans no speed for its first leg, so {speed_kn:g} kn is taken{limits}.")
    waypoints = _sailed_at(route, speed_kn)
    speed_kn = waypoints[1].speed_kn or speed_kn
    own = Ship("Own ship", start.lat, start.lon, course_toward(start.lat, start.lon, waypoints), speed_kn, own=True)
    fastest_kn = max(waypoint.speed_kn or 0.0 for waypoint in waypoints)
    own = replace(own, route=waypoints, max_speed_kn=fastest_kn if fastest_kn > own.top_speed_kn else None)
    return Scenario(route.name, "restricted", (own,), notes=notes)


def take_up(scenario: Scenario, route: Route) -> Scenario:
    """The scenario, with own ship following the route from the nearest leg ahead. Anything odd is in its notes."""
    return _joined(scenario, route, _first_ahead(scenario.own, route.waypoints))


class FollowedRoute:
    """Takes up a route in each picture. A manoeuvre that leaves her abaft its start does not send her back there."""

    def __init__(self, route: Route) -> None:
        self._route = route
        self._last_on_it: Waypoint | None = None

    def __call__(self, scenario: Scenario) -> Scenario:
        joining = _first_ahead(scenario.own, self._route.waypoints)
        here, last = Waypoint(scenario.own.lat, scenario.own.lon), self._last_on_it
        if last and distance_nm(last, here) < _JUMP_NM:
            joining = joining._replace(first=max(joining.first, 1))
        self._last_on_it = here if joining.first and (last or joining.off_nm < _AS_NEAR_NM) else None
        return _joined(scenario, self._route, joining)


def _joined(scenario: Scenario, route: Route, joining: "_Joining") -> Scenario:
    own, notes, (first, off_nm) = scenario.own, list(route.notes), joining
    ahead = _sailed_at(route, None if own.stopped else own.speed_kn)[first:]
    if ahead and ahead[0].speed_kn is None:
        ahead = (replace(ahead[0], speed_kn=route.leg_speeds_kn()[first]), *ahead[1:])
    if not ahead:
        notes.append(f"Own ship is {off_nm:.1f} nm past the end of the route {route.name}, so it is not taken up.")
        ahead = own.route
    elif off_nm > _FAR_NM:
        notes.append(f"Own ship is {off_nm:.0f} nm from the route {route.name}, and makes for waypoint {first + 1}.")
    ships = tuple(replace(ship, route=ahead) if ship is own else ship for ship in scenario.ships)
    return replace(scenario, ships=ships, notes=tuple(dict.fromkeys([*scenario.notes, *notes])))


def _sailed_at(route: Route, speed_kn: float | None) -> tuple[Waypoint, ...]:
    """Its waypoints, for a ship that does `speed_kn` where none is planned and keeps under the legs' limits."""
    if not any(point.max_speed_kn for point in route.points):
        return route.waypoints
    waypoints = []
    for point, planned_kn in zip(route.points, route.leg_speeds_kn(), strict=True):
        wanted_kn = planned_kn or speed_kn
        if wanted_kn and point.max_speed_kn and not point.waypoint.speed_kn:
            wanted_kn = min(wanted_kn, point.max_speed_kn)
        waypoints.append(replace(point.waypoint, speed_kn=wanted_kn))
    return tuple(waypoints)


class _Joining(NamedTuple):
    first: int  # the index of the next waypoint
    off_nm: float


def _first_ahead(own: Ship, waypoints: tuple[Waypoint, ...]) -> _Joining:
    piece_nm = max(_PIECE_NM, sum(map(distance_nm, waypoints, waypoints[1:])) / _MOST_PIECES)
    points, leads_to = [waypoints[0]], list[int]()
    for index, waypoint in enumerate(waypoints[1:], 1):
        if distance_nm(points[-1], waypoint) > _SAME_PLACE_NM:
            pieces = leg_pieces(points[-1], waypoint, piece_nm)
            points += pieces
            leads_to += [index] * len(pieces)
    if not leads_to:
        return _Joining(len(waypoints) - 1, distance_nm(Waypoint(own.lat, own.lon), waypoints[0]))
    lat, lon = np.array([(point.lat, point.lon) for point in points]).T
    xy = np.column_stack(Plane(own.lat, own.lon).xy(lat, lon))
    starts, steps = xy[:-1], np.diff(xy, axis=0)
    shares = -(starts * steps).sum(1) / (steps**2).sum(1)
    off_nm = np.hypot(*(starts + shares.clip(0, 1)[:, None] * steps).T)
    torn = np.hypot(*steps.T) > np.hypot(*starts.T) + 10 * piece_nm  # by passing over the antipode
    off_nm[torn] = np.hypot(*starts[torn].T)
    course = math.radians(own.course_deg)
    her_way = steps @ (math.sin(course), math.cos(course)) > 0
    wanted = her_way & (off_nm <= off_nm.min() + _AS_NEAR_NM) & (shares < 1) & (not own.stopped)
    k = int(np.where(wanted, off_nm, np.inf).argmin() if wanted.any() else off_nm.round(6).argmin())
    if k == 0 and shares[0] < 0 and off_nm[0] > _SAME_PLACE_NM:
        return _Joining(0, off_nm[0])
    past = bool(shares[k] >= 1 - 1e-6)
    return _Joining([*leads_to, len(waypoints)][k + past], off_nm[k])
