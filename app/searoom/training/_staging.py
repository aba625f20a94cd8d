"""Setting up an exercise. Each function gives a new ship or scenario, or raises ValueError with the cause."""

from dataclasses import replace
from itertools import count
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from searoom.files import reckon
from searoom.io import MAX_NAME_CHARS, RANGES
from searoom.model import (
    METRES_PER_NM,
    STOPPED_BELOW_KN,
    WGS84,
    Contact,
    Floats,
    Plane,
    Scenario,
    Settings,
    Ship,
    TimedOrder,
    Waypoint,
    wrap_deg,
)

Role = Literal["holds_on", "route", "script", "rules", "late", "wrong_way"]
ROLES: dict[Role, str] = {
    "holds_on": "Holds on",
    "route": "Follows her route",
    "script": "Follows a script",
    "rules": "Obeys the rules",
    "late": "Acts late",
    "wrong_way": "Turns the wrong way",
}

USUAL_SPEED_KN = 12.0
EXAM_WITHHELD = "Exam: the advice and the display are hidden until the end."
_OPEN_SEA = 55.9, 19.0
_USUAL_TASK = "Make for your goal. Keep the Rules, and pass every ship at a safe distance."
_DEAD_AHEAD_DEG = 2.0
_LATEST_MEETING_S = 4 * 3600
_IN_PLAY_NM, _MOST_IN_PLAY = 24.0, 100


class Intercept(NamedTuple):
    ship: Ship
    meets_s: float


def new_exercise() -> Scenario:
    own = Ship("Own ship", *_OPEN_SEA, 0.0, USUAL_SPEED_KN, own=True)
    return Scenario("New exercise", "good", (own,), settings=Settings(style="bridge"))


def in_bridge_style(scenario: Scenario) -> Scenario:
    return replace(scenario, settings=replace(scenario.settings, style="bridge"))


def at_the_con(ship: Ship) -> Ship:
    """Whatever part she was given as a target, a cadet's ship is advised, and judged by the rules."""
    return replace(ship, cooperates=True, behaviour=None, script=())


def with_own_at_the_con(scenario: Scenario) -> Scenario:
    return replace(scenario, ships=tuple(at_the_con(s) if s is scenario.own else s for s in scenario.ships))


def exam_paper(scenario: Scenario) -> Scenario:
    """With the task alone. Even a lesson's title may give its answer."""
    return replace(scenario, name="Exam", aim="", answer="", briefing="", task=scenario.task or _USUAL_TASK)


def exercise_from(picture: Scenario, name: str) -> Scenario:
    """A moment of a log or a watch, without the ships that are too far off to play a part."""
    own = picture.own
    others: list[Ship | Contact] = [*(ship for ship in picture.ships if ship is not own), *picture.contacts]
    ranges_nm = {each.name: course_and_distance(own, each)[1] for each in others}
    near = sorted((each for each in ranges_nm if ranges_nm[each] <= _IN_PLAY_NM), key=ranges_nm.__getitem__)
    kept = {own.name, *near[:_MOST_IN_PLAY]}
    left_out = len(others) + 1 - len(kept)
    return replace(
        picture,
        name=name[-MAX_NAME_CHARS:],
        ships=tuple(ship for ship in picture.ships if ship.name in kept),
        contacts=tuple(contact for contact in picture.contacts if contact.name in kept),
        open_ended=False,
        sea_room=None,
        notes=(f"Distant targets left out of the exercise: {left_out:,}.",) if left_out else (),
    )


def with_ship(scenario: Scenario, index: int, ship: Ship) -> Scenario:
    """In place of the one at `index`, or after the last."""
    others: tuple[Ship | Contact, ...] = (*scenario.ships[:index], *scenario.ships[index + 1 :], *scenario.contacts)
    if not ship.name or any(other.name == ship.name for other in others):
        raise ValueError("each ship needs a name of her own")
    return replace(scenario, ships=(*scenario.ships[:index], ship, *scenario.ships[index + 1 :]))


def without_ship(scenario: Scenario, name: str) -> Scenario:
    if name == scenario.own.name:
        raise ValueError("own ship cannot be deleted")
    ships = tuple(ship for ship in scenario.ships if ship.name != name)
    return replace(scenario, ships=ships, contacts=tuple(each for each in scenario.contacts if each.name != name))


def new_target(scenario: Scenario, lat: float, lon: float) -> Ship:
    """She holds on, heading for where own ship is."""
    everyone: tuple[Ship | Contact, ...] = (*scenario.ships, *scenario.contacts)
    taken = {each.name for each in everyone}
    name = next(name for number in count(1) if (name := f"Target {number}") not in taken)
    ship = Ship(name, on_chart(lat), lon, 0.0, USUAL_SPEED_KN, cooperates=False)
    return replace(ship, course_deg=round(course_and_distance(ship, scenario.own)[0]) % 360)


def on_chart(lat: float) -> float:
    return min(max(lat, RANGES["lat"][0]), RANGES["lat"][1])


def course_and_distance(start: Ship | Waypoint, end: Ship | Waypoint | Contact) -> tuple[float, float]:
    course_deg, _, distance_m = WGS84.inv(start.lon, start.lat, end.lon, end.lat)
    return course_deg % 360, distance_m / METRES_PER_NM


def relaid(ship: Ship, moved: Ship) -> Ship:
    """`moved`, whose goal stays dead ahead of her if it was so before. Any other route stays where it is."""
    moved = replace(moved, course_known=ship.course_known or moved.course_deg != ship.course_deg)
    if len(ship.route) != 1 or (ship.lat, ship.lon, ship.course_deg) == (moved.lat, moved.lon, moved.course_deg):
        return moved
    course_deg, distance_nm = course_and_distance(ship, ship.route[0])
    if abs(wrap_deg(course_deg - ship.course_deg)) > _DEAD_AHEAD_DEG:
        return moved
    lat, lon = reckon(moved.lat, moved.lon, moved.course_deg, distance_nm)
    return replace(moved, route=(replace(ship.route[0], lat=lat, lon=lon),))


def next_waypoint(ship: Ship) -> Waypoint:
    """Half an hour on from the end of her route."""
    way: tuple[Ship | Waypoint, ...] = (ship, *ship.route)
    course_deg = course_and_distance(*way[-2:])[0] if ship.route else ship.course_deg
    return Waypoint(*reckon(way[-1].lat, way[-1].lon, course_deg, max(ship.speed_kn / 2, 1.0)))


def next_order(ship: Ship) -> TimedOrder:
    """Ten minutes after the last of her script, 30° to starboard."""
    courses_deg = [ship.course_deg, *(line.course_deg for line in ship.script if line.course_deg is not None)]
    return TimedOrder(max((line.t_s for line in ship.script), default=0.0) + 600, (round(courses_deg[-1]) + 30) % 360)


def role_of(ship: Ship) -> Role:
    return ship.behaviour or ("rules" if ship.cooperates else "route" if ship.route else "holds_on")


def with_role(ship: Ship, role: Role) -> Ship:
    plain = replace(ship, behaviour=None, script=(), cooperates=False)
    match role:
        case "holds_on":
            return replace(plain, route=())
        case "route":
            return replace(plain, route=ship.route or (next_waypoint(ship),))
        case "script":
            return replace(plain, behaviour="script", route=(), script=ship.script or (next_order(ship),))
        case _:
            return replace(plain, behaviour=None if role == "rules" else role, cooperates=True)


def intercept(
    scenario: Scenario, relative_deg: float, range_nm: float, speed_kn: float, *, overtaken: bool = False
) -> Intercept:
    """A new target, on this bearing from own ship's head, that will hit her if neither acts.

    A slower ship has two such courses: toward own ship, or away from her, to be `overtaken`.
    """
    own = scenario.own
    ship = new_target(scenario, *reckon(own.lat, own.lon, own.course_deg + relative_deg, range_nm))
    plane = Plane(ship.lat, ship.lon)  # on which directions from the target are true
    t_s, places = _own_passage(own, plane)
    needed_kn = abs(places) / t_s * 3600
    if speed_kn < needed_kn.min():
        raise ValueError(f"from there she needs {np.ceil(needed_kn.min() * 10) / 10:g} kn or more to meet own ship")
    meets = np.flatnonzero(needed_kn <= speed_kn)[-1 if overtaken else 0]
    if meets == len(t_s) - 1:
        raise ValueError("own ship would not come up with her in time")
    course_deg = round(float(90 - np.degrees(np.angle(places[meets]))), 1) % 360
    return Intercept(replace(ship, course_deg=course_deg, speed_kn=speed_kn), float(t_s[meets]))


def with_intercept(scenario: Scenario, found: Intercept) -> Scenario:
    """The horizon is moved out if need be, since a ship with no route is bound for it."""
    horizon_min = max(scenario.horizon_min, 10.0 * np.ceil(found.meets_s / 300).item())
    return replace(with_ship(scenario, len(scenario.ships), found.ship), horizon_min=horizon_min)


def _own_passage(own: Ship, plane: Plane) -> tuple[Floats, NDArray[np.complex128]]:
    """Each second of it, and her place then as x + iy. Her turns are taken as sharp."""
    far = Waypoint(*reckon(own.lat, own.lon, own.course_deg, own.speed_kn * _LATEST_MEETING_S / 3600))
    places, times_s, speed_kn = [complex(*plane.xy(own.lat, own.lon))], [0.0], own.speed_kn
    for waypoint in own.route or (far,):
        speed_kn = max(waypoint.speed_kn or speed_kn, STOPPED_BELOW_KN)
        places.append(complex(*plane.xy(waypoint.lat, waypoint.lon)))
        times_s.append(times_s[-1] + abs(places[-1] - places[-2]) / speed_kn * 3600)
    t_s = np.arange(1.0, max(min(times_s[-1], _LATEST_MEETING_S), 2) if own.route else _LATEST_MEETING_S)
    return t_s, np.interp(t_s, times_s, places)
