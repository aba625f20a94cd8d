"""DNV's maritime-schema traffic situations: version 0.2.0, and the layouts of the generator before it."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from searoom.files._exercise import Exercise, reckon, unique_names
from searoom.files._fields import Course, ForeignEntry, Latitude, Longitude, Mmsi, Name, Speed, number, validate
from searoom.files._route import course_toward, distance_nm, leg_pieces, leg_speed
from searoom.io import (
    MAX_BRIEFING_CHARS,
    MAX_SHIPS,
    MAX_WAYPOINTS,
    RANGES,
    InputError,
    name_key,
    parse_choice,
    parse_number,
)
from searoom.model import Scenario, Ship, Waypoint
from searoom.sensors import CODE_BY_STATUS, MOORED_CODES, NO_STATUS, STATUS_BY_CODE

VERSION = "0.2.0"

_NAV_STATUSES = (  # by their numbers in AIS
    "Under way using engine",
    "At anchor",
    "Not under command",
    "Restricted maneuverability",
    "Constrained by her draught",
    "Moored",
    "Aground",
    "Engaged in fishing",
    "Under way sailing",
)
_OTHER_STATUSES = ("reserved", "powerdriven", "aissart", "undefined", "notdefined")  # as their names begin
_AT_WAYPOINT_NM = 0.02
_FOG_NM, _CLEAR_NM = 0.5, 10.0  # for the words Foggy and Clear


def _status_code(value: object) -> int:
    if not isinstance(value, str) or value.strip().isdigit():
        return int(parse_number(value))
    if name_key(value).startswith(_OTHER_STATUSES):
        return NO_STATUS
    return _NAV_STATUSES.index(parse_choice(value.lower().replace("manoeuvr", "maneuver"), _NAV_STATUSES))


def _speed_value(value: Any) -> float | None:
    """A leg's speed is a number, or an object that holds one."""
    if isinstance(value, dict):
        value = next((inner for key, inner in value.items() if name_key(key) == "value"), None)
    return None if value is None else leg_speed(value)


LegSpeed = Annotated[float | None, BeforeValidator(_speed_value)]
Metres = Annotated[float | None, BeforeValidator(lambda value: parse_number(value))]


class _Position(ForeignEntry):
    other_names: ClassVar = {"latitude": "lat", "longitude": "lon"}
    lat: Latitude
    lon: Longitude


class _Leg(ForeignEntry):
    sog: LegSpeed = None
    data: "_Leg | None" = None

    @property
    def speed_kn(self) -> float | None:
        return (self.data.speed_kn if self.data else None) or self.sog


class _Waypoint(ForeignEntry):
    other_names: ClassVar = _Position.other_names
    position: _Position | None = None
    lat: Latitude | None = None  # the oldest layout has no `position`
    lon: Longitude | None = None
    leg: _Leg | None = None
    data: _Leg | None = None


class _State(ForeignEntry):
    other_names: ClassVar = {"speed": "sog", "course": "cog"}
    position: _Position | None = None
    sog: Speed | None = None
    cog: Course | None = None
    heading: Course | None = None
    nav_status: Annotated[int, BeforeValidator(_status_code)] = 0


class _Dimensions(ForeignEntry):
    other_names: ClassVar = {"draft": "draught"}
    length: Annotated[float | None, number("length_m")] = None
    draught: Annotated[float | None, number("draught_m")] = None
    a: Metres = None  # to the bow
    b: Metres = None  # to the stern


class _Static(_Dimensions):
    other_names: ClassVar = {"speed_max": "sog_max", "draft": "draught"}
    name: Name | None = None
    mmsi: Mmsi | None = None
    dimensions: _Dimensions | None = None
    sog_max: Speed | None = None
    init_delay: Annotated[float, number("t_s")] = 0.0


class _Ship(ForeignEntry):
    other_names: ClassVar = {"start_pose": "initial"}
    static: _Static = Field(default_factory=_Static)
    initial: _State = Field(default_factory=_State)
    waypoints: list[_Waypoint] = Field([], max_length=MAX_WAYPOINTS)


class _Environment(ForeignEntry):
    visibility: Metres = None
    conditions: Name = ""


class _Situation(ForeignEntry):
    other_names: ClassVar = {"target_ship": "target_ships"}
    title: Name | None = None
    description: str = ""
    own_ship: _Ship
    target_ships: list[_Ship] = Field([], max_length=MAX_SHIPS - 1)
    environment: _Environment = Field(default_factory=_Environment)


def read_situation(document: dict[str, Any], path: Path) -> Exercise:
    """Its targets keep to their waypoints."""
    situation = validate(_Situation, document, path)
    notes: list[str] = []
    ships = [replace(_ship(situation.own_ship, "Own ship", path, "ownShip", notes), own=True)]
    for k, entry in enumerate(situation.target_ships):
        ships.append(replace(_ship(entry, f"Target {k + 1}", path, f"targetShips[{k}]", notes), cooperates=False))
    briefing = situation.description[:MAX_BRIEFING_CHARS]
    scenario = Scenario(situation.title or path.stem, "restricted", unique_names(ships), briefing=briefing)
    weather = situation.environment
    by_word_nm = {"clear": _CLEAR_NM, "foggy": _FOG_NM}.get(name_key(weather.conditions))
    range_nm = by_word_nm if weather.visibility is None else weather.visibility
    return Exercise(replace(scenario, notes=tuple(notes)), range_nm)


def _ship(entry: _Ship, unnamed: str, path: Path, place: str, notes: list[str]) -> Ship:
    state, static, route = entry.initial, entry.static, _waypoints(entry, path, place)
    if not (state.position or route):
        raise InputError(path, place, "has no position: give initial.position or waypoints")
    start = Waypoint(state.position.lat, state.position.lon) if state.position else route[0]
    planned_kn = [waypoint.speed_kn for waypoint in route[:2]]
    if route and distance_nm(start, route[0]) < _AT_WAYPOINT_NM:
        route, planned_kn = route[1:], planned_kn[::-1]  # a leg's speed stands with the waypoint at its end
    moored = state.nav_status in MOORED_CODES
    speed_kn = next((each for each in (state.sog, *planned_kn) if each is not None), None)
    if speed_kn is None and route and not moored:
        raise InputError(path, place, "has no speed: give initial.sog, or leg.sog at her second waypoint")
    course_deg = state.heading if state.cog is None else state.cog
    if course_deg is None and speed_kn and not route:
        raise InputError(path, place, "has no course: give initial.cog, or a second waypoint")
    if course_deg is None:
        course_deg = course_toward(start.lat, start.lon, route)
    status = STATUS_BY_CODE.get(state.nav_status, "power")
    ship = Ship(static.name or unnamed, start.lat, start.lon, course_deg, speed_kn or 0.0, route=route, status=status)
    ship = replace(ship, moored=moored and ship.stopped, mmsi=static.mmsi, **_particulars(static))
    return _delayed(ship, static.init_delay, notes) if static.init_delay else ship


def _waypoints(entry: _Ship, path: Path, place: str) -> tuple[Waypoint, ...]:
    waypoints = []
    for k, given in enumerate(entry.waypoints):
        position = given.position or given
        if position.lat is None or position.lon is None:
            raise InputError(path, f"{place}.waypoints[{k}]", "has no position")
        speeds_kn = (leg.speed_kn for leg in (given.leg, given.data) if leg)
        waypoints.append(Waypoint(position.lat, position.lon, next(filter(None, speeds_kn), None)))
    return tuple(waypoints)


def _particulars(static: _Static) -> dict[str, Any]:
    size = static.dimensions or static
    stated = {
        "length_m": size.length or (size.a or 0.0) + (size.b or 0.0),
        "draught_m": size.draught,
        "max_speed_kn": static.sog_max,
    }
    given = {name: value for name, value in stated.items() if value and RANGES[name][0] <= value <= RANGES[name][1]}
    return given | {"draught_given": "draught_m" in given}


def _delayed(ship: Ship, delay_s: float, notes: list[str]) -> Ship:
    """All our ships are there from the start, so one that appears later begins that much farther back."""
    notes.append(f"{ship.name} appears after {delay_s:g} s; here she sails up to that position from the start.")
    lat, lon = reckon(ship.lat, ship.lon, ship.course_deg + 180, ship.speed_kn * delay_s / 3600)
    route = (Waypoint(ship.lat, ship.lon), *ship.route) if ship.route else ()
    return ship if ship.stopped else replace(ship, lat=lat, lon=lon, route=route)


def situation_bytes(scenario: Scenario) -> bytes:
    own = scenario.own
    targets = [ship for ship in scenario.ships if ship is not own]
    document = {
        "version": VERSION,
        "title": scenario.name,
        "description": scenario.briefing,
        "ownShip": _ship_entry(own, 1, scenario),
        "targetShips": [_ship_entry(ship, k, scenario) for k, ship in enumerate(targets, 2)],
        "environment": {
            "visibility": _FOG_NM if scenario.restricted else _CLEAR_NM,
            "conditions": "Foggy" if scenario.restricted else "Clear",
        },
    }
    return json.dumps(document, indent=1, ensure_ascii=False).encode() + b"\n"


def _ship_entry(ship: Ship, identifier: int, scenario: Scenario) -> dict[str, Any]:
    start = Waypoint(ship.lat, ship.lon)
    route = [waypoint for k, waypoint in enumerate(ship.route) if k or distance_nm(start, waypoint) > _AT_WAYPOINT_NM]
    if not route and not ship.stopped:  # there, every ship under way has waypoints
        route = [Waypoint(*reckon(ship.lat, ship.lon, ship.course_deg, ship.speed_kn * scenario.horizon_min / 60))]
    position, speed_kn = {"lon": ship.lon, "lat": ship.lat}, ship.speed_kn
    waypoints: list[dict[str, Any]] = [{"position": position, "leg": {"sog": speed_kn}}]
    for before, waypoint in zip([start, *route], route, strict=False):
        speed_kn = waypoint.speed_kn or speed_kn
        for point in leg_pieces(before, waypoint, 100.0) if waypoint.leg == "rhumb_line" else [waypoint]:
            waypoints.append({"position": {"lon": point.lon, "lat": point.lat}, "leg": {"sog": speed_kn}})
    dimensions = {name: metres for name, metres in (("length", ship.length_m), ("draught", ship.draught_m)) if metres}
    static: dict[str, Any] = {"id": identifier, "name": ship.name, "dimensions": dimensions}
    if ship.mmsi and 10**8 <= ship.mmsi < 10**9:
        static["mmsi"] = ship.mmsi
    if ship.max_speed_kn:
        static["sogMax"] = ship.max_speed_kn
    status = "Moored" if ship.moored else _NAV_STATUSES[CODE_BY_STATUS.get(ship.status, 0)]
    motion = {"sog": ship.speed_kn, "cog": ship.course_deg % 360, "heading": ship.course_deg % 360}
    return {"static": static, "initial": {"position": position, **motion, "navStatus": status}, "waypoints": waypoints}
