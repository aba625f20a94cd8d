"""Orders, and how a ship's track changes when she obeys one."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from searoom.ctpa import Trial
from searoom.io import ranged
from searoom.model import SAME_COURSE_DEG, SAME_SPEED_KN, Scene, Ship, Track, holding_on, manoeuvre, wrap_deg
from searoom.wording import minutes_text, speed_text, three_figures

Con = Literal["helm", "route", "advice"]  # what own ship steers by
Side = Literal["port", "starboard"]

LASTING_S = 8 * 86_400.0  # how long a ship with nowhere to go holds on: longer than any run
_STEADY_DEG = 0.5  # courses are read and ordered in whole degrees


@dataclass(frozen=True)
class ConOrder:
    """What the officer orders at `t_s`. The other fields are for the helm, and None leaves the present value."""

    t_s: float
    con: Con = "helm"
    course_deg: float | None = None
    speed_kn: float | None = None
    side: Side | None = None  # None: the shorter way
    delay_s: float = 0.0  # she holds on for this long first

    def __str__(self) -> str:
        if self.con != "helm":
            return "Follow the advice" if self.con == "advice" else "Follow the route"
        parts = [] if self.course_deg is None else [f"{self.side or 'steer'} {three_figures(self.course_deg)}"]
        parts += [] if self.speed_kn is None else [speed_text(self.speed_kn)]
        text = ", ".join(parts).capitalize() or "Steady"
        return f"{text}, after {minutes_text(self.delay_s)}" if self.delay_s >= 1 else text


def typed_order(course: str, typed_speed: str, ship: Ship) -> ConOrder:
    """A true course, or a signed alteration from her present one; a speed; or both. ValueError gives the cause."""
    course, typed_speed = course.strip(" °").replace("−", "-"), typed_speed.lower().strip().removesuffix("kn").strip()
    if not (course or typed_speed):
        raise ValueError("type a course or a speed")
    order = ConOrder(0.0, speed_kn=ranged("speed_kn", typed_speed) if typed_speed else None)
    if (order.speed_kn or 0.0) > max(ship.top_speed_kn, ship.speed_kn) + 0.05:
        raise ValueError(f"her top speed is {speed_text(ship.top_speed_kn)}")
    if not course.startswith(("+", "-")):
        return replace(order, course_deg=ranged("course_deg", course) % 360 if course else None)
    turn_deg = ranged("course_deg", course[1:])
    if course[0] == "+":
        return replace(order, course_deg=(ship.course_deg + turn_deg) % 360, side="starboard")
    return replace(order, course_deg=(ship.course_deg - turn_deg) % 360, side="port")


def order_of(trial: Trial) -> ConOrder:
    """A click that is just off her present course, or her present speed, means to keep it."""
    ship = trial.outlook.scene.own_ship
    speed_kn = ship.speed_kn if abs(trial.speed_kn - ship.speed_kn) <= SAME_SPEED_KN else trial.speed_kn
    if abs(trial.alteration_deg) <= SAME_COURSE_DEG:
        return ConOrder(0.0, "helm", ship.course_deg, speed_kn, None, trial.delay_s)
    side: Side = "starboard" if trial.alteration_deg > 0 else "port"
    return ConOrder(0.0, "helm", trial.course_deg, speed_kn, side, trial.delay_s)


def laid_from(track: Track, t_s: float, onward: Track) -> Track:
    """`onward`, from any plane and any clock, turned and moved so that it begins where `track` is at a time.

    It is moved whole rather than projected, since that keeps a straight leg exactly straight.
    """
    state, knots = track.at(t_s), onward.knots.copy()
    turn_deg = state.course_deg - knots["course_deg"][0]
    offsets = (knots["x_nm"] + 1j * knots["y_nm"]) - complex(knots["x_nm"][0], knots["y_nm"][0])
    places = complex(state.x_nm, state.y_nm) + offsets * np.exp(-1j * math.radians(turn_deg))
    knots["x_nm"], knots["y_nm"] = places.real, places.imag
    knots["t_s"] += t_s - knots["t_s"][0]
    knots["course_deg"] += turn_deg
    knots["east"], knots["north"] = np.sin(np.radians(knots["course_deg"])), np.cos(np.radians(knots["course_deg"]))
    return Track(knots)


def spliced(track: Track, t_s: float, onward: Track) -> Track:
    """`track` until a time, and then `onward`."""
    before = track.knots[track.knots["t_s"] < t_s - 1e-6]
    return Track(np.append(before, laid_from(track, t_s, onward).knots))


def part_of(track: Track, from_s: float, until_s: float) -> Track:
    """On a clock that begins at `from_s`."""
    return track.until(until_s).after(from_s)


def altered(
    scene: Scene, index: int, track: Track, t_s: float, alteration_deg: float, speed_kn: float, delay_s: float = 0.0
) -> Track:
    start = track.at(t_s)._replace(t_s=0.0)
    return spliced(track, t_s, manoeuvre(scene.hulls[index], start, delay_s, alteration_deg, speed_kn, LASTING_S))


def steered(scene: Scene, index: int, track: Track, order: ConOrder, *, under_helm: bool = True) -> Track:
    """Her track after a helm order. She holds on for ever once she is steady.

    If she is `under_helm` already, an order of only a course, or only a speed, lets the last for the other stand.
    """
    state = track.at(order.t_s)
    standing = track.at(track.end_s) if under_helm else state
    alteration_deg = standing.course_deg - state.course_deg
    if order.course_deg is not None:
        alteration_deg = wrap_deg(order.course_deg - scene.true_course(state))
        if abs(alteration_deg) < _STEADY_DEG:
            alteration_deg = 0.0
        elif order.side and (alteration_deg > 0) != (order.side == "starboard"):
            alteration_deg -= math.copysign(360, alteration_deg)
    lag_s = float(scene.hulls[index].lag_s) if index == scene.own else 0.0  # a script says when a ship answers
    speed_kn = standing.speed_kn if order.speed_kn is None else order.speed_kn
    return altered(scene, index, track, order.t_s, alteration_deg, speed_kn, order.delay_s + lag_s)


def scripted_track(scene: Scene, index: int) -> Track:
    track = holding_on(scene.starts[index], LASTING_S)
    for line in sorted(scene.scenario.ships[index].script, key=lambda line: line.t_s):
        track = steered(scene, index, track, ConOrder(line.t_s, "helm", line.course_deg, line.speed_kn))
    return track
