"""A planned track as a route for an ECDIS: waypoints where its straight legs meet, with the radius of each turn."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from searoom.files._route import Route, RoutePoint
from searoom.model import STOPPED_BELOW_KN, State, Track, Waypoint, made_good_state
from searoom.planner import Plan
from searoom.wording import three_figures

_SHARPEST_DEG = 90.0  # a greater turn takes several waypoints
_STRAIGHT_DEG = 0.05
_STRAY_NM = 0.01  # of a rhumb line from the track
_EARTH_RADIUS_NM = 3440.0
_WARNINGS = {"safe": "", "departs": "DEPARTS FROM THE RULES - ", "unsafe": "UNSAFE - "}


class _Corner(NamedTuple):
    t_s: float
    x_nm: float
    y_nm: float
    name: str | None = None
    radius_nm: float | None = None


def advised_route(plan: Plan, name: str | None = None) -> Route:
    """Own ship's track. If the plan is not safe, its name says so, and so do its ends: RTZ keeps only those."""
    track, plane = plan.own.passage, plan.scene.plane
    start, end = track.at(0.0), track.at(track.end_s)
    warning = _WARNINGS[plan.status]
    corners = [
        _Corner(*start[:3], f"{warning}Start"),
        *sorted(_corners(plan, track)),
        _Corner(*end[:3], f"{warning}End"),
    ]
    longest_nm = math.sqrt(8 * _EARTH_RADIUS_NM * _STRAY_NM / max(math.tan(math.radians(abs(plane.lat))), 0.1))
    points: list[RoutePoint] = []
    for corner in _with_short_legs(corners, longest_nm):
        lat, lon = plane.lat_lon(corner.x_nm, corner.y_nm)
        speed_kn = max(round(track.at(corner.t_s).speed_kn, 1), STOPPED_BELOW_KN) if points else None
        waypoint = Waypoint(round(lat, 7), round(lon, 7), speed_kn, corner.name, "rhumb_line")
        points.append(RoutePoint(waypoint, radius_nm=corner.radius_nm))
    name = name or f"Advised track: {plan.scene.scenario.name}"
    return Route(f"{warning}{name}"[:150], tuple(points))


def _corners(plan: Plan, track: Track) -> Iterator[_Corner]:
    times_s, courses_deg, turns_s = track.knots["t_s"], track.knots["course_deg"], []
    sides = np.sign(np.diff(courses_deg).round(6))
    for side, run in groupby(range(len(sides)), key=sides.__getitem__):
        steps = list(run)
        turned_deg = abs(courses_deg[steps[0] : steps[-1] + 2] - courses_deg[steps[0]])
        if not side or turned_deg[-1] < _STRAIGHT_DEG:
            continue
        parts_deg = np.linspace(0, turned_deg[-1], math.ceil(turned_deg[-1] / _SHARPEST_DEG) + 1)
        states = [track.at(t_s) for t_s in np.interp(parts_deg, turned_deg, times_s[steps[0] : steps[-1] + 2]).tolist()]
        turns_s.append((states[0].t_s, states[-1].t_s))
        for before, after in pairwise(states):
            yield _where_legs_meet(before, after, three_figures(plan.scene.true_course(after)))
    for order in plan.own.orders:
        if order.speed_kn is not None and order.t_s > 0 and not any(a <= order.t_s <= b for a, b in turns_s):
            yield _Corner(*track.at(order.t_s)[:3], f"Speed {order.speed_kn:.1f} kn")


def _where_legs_meet(before: State, after: State, course: str) -> _Corner:
    before, after = made_good_state(before), made_good_state(after)
    turn = math.radians(after.course_deg - before.course_deg)
    east, north = math.sin(math.radians(after.course_deg)), math.cos(math.radians(after.course_deg))
    run_nm = max(((after.y_nm - before.y_nm) * east - (after.x_nm - before.x_nm) * north) / math.sin(turn), 0.0)
    x_nm, y_nm = before.x_nm + run_nm * before.east, before.y_nm + run_nm * before.north
    radius_nm = math.floor(1000 * run_nm / math.tan(abs(turn) / 2)) / 1000  # never more than the legs have room for
    return _Corner((before.t_s + after.t_s) / 2, x_nm, y_nm, f"Alter to {course}", radius_nm)


def _with_short_legs(corners: list[_Corner], longest_nm: float) -> Iterator[_Corner]:
    """The track's legs are straight on the plane, and only a short rhumb line keeps to one."""
    yield corners[0]
    for start, end in pairwise(corners):
        count = math.ceil(math.dist(start[1:3], end[1:3]) / longest_nm)
        for t_s, x_nm, y_nm in np.linspace(start[:3], end[:3], count + 1)[1:-1].tolist():
            yield _Corner(t_s, x_nm, y_nm)
        yield end
