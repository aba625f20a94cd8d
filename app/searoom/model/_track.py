"""A track: where a ship is, and how she heads, at every moment.

It is a row of knots, between which everything changes evenly. A straight leg at a steady speed needs two, and a
turn has as many as its accuracy asks for. Courses are grid courses, and run on past 360 rather than wrap.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from searoom.model._compiled import Record, Records, inlined, jitable, joined, record
from searoom.model._plane import Floats

KNOT = record(
    t_s="f8",
    x_nm="f8",
    y_nm="f8",
    course_deg="f8",
    speed_kn="f8",
    east="f8",
    north="f8",
    set_east_kn="f8",
    set_north_kn="f8",
)


class State(NamedTuple):
    """A ship at one instant. Her place is over the ground, and her course and speed are through the water.

    So `course_deg` is her heading, of which `east` and `north` are the sine and cosine. The current sets her besides.
    """

    t_s: float
    x_nm: float
    y_nm: float
    course_deg: float
    speed_kn: float
    east: float
    north: float
    set_east_kn: float
    set_north_kn: float


@jitable
def make_state(t_s: float, x_nm: float, y_nm: float, course_deg: float, speed_kn: float) -> State:
    radians = math.radians(course_deg)
    return State(t_s, x_nm, y_nm, course_deg, speed_kn, math.sin(radians), math.cos(radians), 0.0, 0.0)


@inlined
def over_ground_kn(state: State) -> tuple[float, float]:
    """East and north."""
    return state.speed_kn * state.east + state.set_east_kn, state.speed_kn * state.north + state.set_north_kn


@inlined
def held_until(state: State, t_s: float) -> State:
    """Her state at a time, later or earlier, if she holds on."""
    east_kn, north_kn = over_ground_kn(state)
    hours = (t_s - state.t_s) * (1 / 3600)
    x_nm, y_nm = state.x_nm + hours * east_kn, state.y_nm + hours * north_kn
    return State(
        t_s,
        x_nm,
        y_nm,
        state.course_deg,
        state.speed_kn,
        state.east,
        state.north,
        state.set_east_kn,
        state.set_north_kn,
    )


@inlined
def state_of(knot: Record) -> State:
    return State(
        knot.t_s,
        knot.x_nm,
        knot.y_nm,
        knot.course_deg,
        knot.speed_kn,
        knot.east,
        knot.north,
        knot.set_east_kn,
        knot.set_north_kn,
    )


@inlined
def store(knot: Record, state: State) -> None:
    knot.t_s, knot.x_nm, knot.y_nm = state.t_s, state.x_nm, state.y_nm
    knot.course_deg, knot.speed_kn = state.course_deg, state.speed_kn
    knot.east, knot.north = state.east, state.north
    knot.set_east_kn, knot.set_north_kn = state.set_east_kn, state.set_north_kn


@inlined
def between(before: Record, after: Record, t_s: float) -> State:
    """The state at a time between two neighbouring knots."""
    if t_s >= after.t_s:
        return state_of(after)
    share = (t_s - before.t_s) / (after.t_s - before.t_s)
    east = before.east + share * (after.east - before.east)
    north = before.north + share * (after.north - before.north)
    stretch = 1.5 - 0.5 * (east * east + north * north)  # back to unit length, without a square root
    return State(
        t_s,
        before.x_nm + share * (after.x_nm - before.x_nm),
        before.y_nm + share * (after.y_nm - before.y_nm),
        before.course_deg + share * (after.course_deg - before.course_deg),
        before.speed_kn + share * (after.speed_kn - before.speed_kn),
        east * stretch,
        north * stretch,
        before.set_east_kn,
        before.set_north_kn,
    )


@jitable
def state_at(knots: Records, t_s: float) -> State:
    """The state at a time; outside the track, at its nearer end."""
    low, high = 0, len(knots) - 1
    if t_s <= knots[0].t_s:
        return state_of(knots[0])
    while high - low > 1:
        middle = (low + high) // 2
        if knots[middle].t_s <= t_s:
            low = middle
        else:
            high = middle
    return between(knots[low], knots[high], t_s)


@jitable
def length_nm(knots: Records) -> float:
    total = 0.0
    for k in range(1, len(knots)):
        total += math.sqrt((knots[k].x_nm - knots[k - 1].x_nm) ** 2 + (knots[k].y_nm - knots[k - 1].y_nm) ** 2)
    return total


class Samples(NamedTuple):
    t_s: Floats
    x_nm: Floats
    y_nm: Floats
    course_deg: Floats
    speed_kn: Floats


@dataclass(frozen=True, eq=False)
class Track:
    """Knots, for code outside the kernels."""

    knots: Records

    @classmethod
    def through(cls, states: list[State]) -> "Track":
        return cls(np.array([tuple(state) for state in states], KNOT))

    @property
    def end_s(self) -> float:
        return float(self.knots["t_s"][-1])

    @property
    def xy_nm(self) -> Floats:
        return np.column_stack([self.knots["x_nm"], self.knots["y_nm"]])

    def at(self, t_s: float) -> State:
        """The state at a time; outside the track, at its nearer end."""
        later = min(int(self.knots["t_s"].searchsorted(t_s, "right")), len(self.knots) - 1)
        before, after = (State(*self.knots.item(k)) for k in (max(later - 1, 0), later))
        return before if t_s <= before.t_s else between(before, after, float(t_s))

    def sample(self, t_s: Floats) -> Samples:
        times = self.knots["t_s"]
        return Samples(t_s, *(np.interp(t_s, times, self.knots[name]) for name in Samples._fields[1:]))

    def since(self, t_s: float) -> "Track":
        """On the same clock."""
        later = self.knots[self.knots["t_s"].searchsorted(t_s + 1e-6, "right") :]
        return Track(joined([Track.through([self.at(t_s)]).knots, later], KNOT))

    def then(self, onward: "Track") -> "Track":
        """This track until the other begins, and then that."""
        earlier = self.knots[: self.knots["t_s"].searchsorted(onward.knots["t_s"][0] - 1e-6)]
        return Track(joined([earlier, onward.knots], KNOT))

    def after(self, t_s: float) -> "Track":
        """On a clock that begins at that time."""
        knots = self.since(t_s).knots
        knots["t_s"] -= knots["t_s"][0]
        return Track(knots)

    def until(self, t_s: float) -> "Track":
        if t_s >= self.end_s:
            return self
        knots = self.knots[: self.knots["t_s"].searchsorted(t_s) + 1].copy()
        knots[-1] = tuple(self.at(t_s))
        return Track(knots)
