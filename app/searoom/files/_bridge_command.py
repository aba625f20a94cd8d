"""Bridge Command's scenarios: a folder of environment.ini, ownship.ini and othership.ini."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from searoom.files._exercise import Exercise, reckon, unique_names
from searoom.files._fields import clean_name, latitude, longitude
from searoom.io import (
    MAX_BRIEFING_CHARS,
    MAX_SHIPS,
    MAX_WAYPOINTS,
    InputError,
    misspelling_of,
    parse_number,
    quoted,
    ranged,
    ranged_whole,
    read_text,
)
from searoom.model import STOPPED_BELOW_KN, Scenario, Ship, TimedOrder, Waypoint

Value = TypeVar("Value")

_KEYS = re.compile(r"^\s*(shipname|initiallong|setting|visibilityrange|initlat\s*\(\s*1\s*\))\s*=", re.I | re.M)
_COMMENT = re.compile(r'\s(#|;|//)[^"]*$')
_LONGEST_LEG_NM = 500.0
# Its targets turn and change speed at once.
_TURN_RATE_DEG_S, _ACCELERATION_KN_MIN = 10.0, 60.0


class _Ini:
    """Lines of key=value, with no sections. Keys are in any letter case, and values may be in quotes."""

    def __init__(self, path: Path, notes: list[str]) -> None:
        self.path = path
        self.entries: dict[str, tuple[int, str]] = {}
        for number, line in enumerate(read_text(path, notes).split("\n"), 1):
            key, equals, value = line.partition("=")
            if equals and not line.lstrip().startswith(("#", ";", "//")):
                key, value = "".join(key.split()).lower(), _COMMENT.sub("", value).strip().strip('"')
                if self.entries.setdefault(key, (number, value))[1] != value:
                    raise InputError(path, f"line {number}", f"{quoted(key)} is given twice, with different values")

    def get(self, key: str, read: Callable[[str], Value]) -> Value | None:
        if key.lower() not in self.entries:
            self._check_spelling(key)
            return None
        number, value = self.entries[key.lower()]
        try:
            return read(value) if value.strip() else None
        except ValueError as error:
            raise InputError(self.path, f"line {number}", f"{key}: {error}") from None

    def require(self, key: str, read: Callable[[str], Value]) -> Value:
        if (value := self.get(key, read)) is None:
            raise InputError(self.path, None, f"{key} is missing")
        return value

    def _check_spelling(self, key: str) -> None:
        name, _, indices = key.partition("(")
        for other, (number, _) in self.entries.items():
            if other.partition("(")[2] == indices and misspelling_of(other.partition("(")[0], [name]):
                raise InputError(self.path, f"line {number}", f'{quoted(other)} is not known; did you mean "{key}"?')


class _IniLeg(NamedTuple):
    course_deg: float
    speed_kn: float
    distance_nm: float


def looks_like_ini(text: str) -> bool:
    return bool(_KEYS.search(text))


def files_in(folder: Path) -> dict[str, Path]:
    """By their names in lower case, since the folder may come from Windows."""
    try:
        return {path.name.lower(): path for path in folder.iterdir()}
    except OSError as error:
        raise InputError(folder, None, f"cannot be read ({error.strerror})") from None


def read_exercise(folder: Path) -> Exercise:
    files, notes = files_in(folder), list[str]()
    for name in ("ownship.ini", "othership.ini"):
        if name not in files:
            raise InputError(folder, None, f"a Bridge Command scenario needs {name}, and this folder has none")
    ships, others = [_own_ship(_Ini(files["ownship.ini"], notes))], _Ini(files["othership.ini"], notes)
    count = others.require("Number", lambda text: _count(text, MAX_SHIPS - 1))
    ships += [_other_ship(others, number) for number in range(1, count + 1)]
    if f"initlat({count + 1})" in others.entries:
        notes.append(f"othership.ini describes more ships than its Number, {count}; the rest are left out.")
    named = unique_names(ships)
    notes.append("Bridge Command's land, buoys and ship models are not read: every ship is taken as 150 m long.")
    briefing = read_text(files["description.ini"], notes).strip() if "description.ini" in files else ""
    weather = _Ini(files["environment.ini"], notes) if "environment.ini" in files else None
    name = clean_name(Path(os.path.realpath(folder)).name[:100])
    scenario = Scenario(
        name, "restricted", named, briefing=briefing[:MAX_BRIEFING_CHARS], notes=tuple(dict.fromkeys(notes))
    )
    return Exercise(scenario, weather.get("VisibilityRange", parse_number) if weather else None)


def _count(text: str, limit: int) -> int:
    if not (count := parse_number(text)).is_integer() or not 0 <= count <= limit:
        raise ValueError(f"must be a whole number from 0 to the limit of {limit}")
    return int(count)


def _motion(ini: _Ini, bearing_key: str, speed_key: str) -> tuple[float, float]:
    """Her course and speed over the ground. A negative speed is sternway."""
    bearing_deg, astern = ini.require(bearing_key, parse_number), (ini.get(speed_key, parse_number) or 0.0) < 0
    speed_kn = ini.require(speed_key, lambda text: ranged("speed_kn", abs(parse_number(text))))
    return (bearing_deg + 180 * astern) % 360, speed_kn


def _own_ship(ini: _Ini) -> Ship:
    name = ini.get("ShipName", clean_name) or "Own ship"
    position = ini.require("InitialLat", latitude), ini.require("InitialLong", longitude)
    return Ship(name, *position, *_motion(ini, "InitialBearing", "InitialSpeed"), own=True)


def _other_ship(ini: _Ini, number: int) -> Ship:
    name = ini.get(f"Type({number})", clean_name) or f"Target {number}"
    lat, lon = ini.require(f"InitLat({number})", latitude), ini.require(f"InitLong({number})", longitude)
    mmsi = ini.get(f"MMSI({number})", lambda text: ranged_whole("mmsi", text)) or None
    legs, course_deg = [], 0.0
    for leg in range(1, ini.require(f"Legs({number})", lambda text: _count(text, MAX_WAYPOINTS - 1)) + 1):
        course_deg, speed_kn = _motion(ini, f"Bearing({number},{leg})", f"Speed({number},{leg})")
        if speed_kn < STOPPED_BELOW_KN:  # she never ends this leg
            break
        if distance_nm := ini.require(f"Distance({number},{leg})", _distance):
            legs.append(_IniLeg(course_deg, speed_kn, distance_nm))
    ship = Ship(name, lat, lon, course_deg, 0.0, cooperates=False, mmsi=mmsi)
    return _sailing(ship, legs) if legs else ship


def _distance(text: str) -> float:
    if (distance_nm := parse_number(text)) < 0:
        raise ValueError("must not be negative")
    return min(distance_nm, _LONGEST_LEG_NM)


def _sailing(ship: Ship, legs: list[_IniLeg]) -> Ship:
    """With her legs as a route. She stops at its end."""
    route, script, t_s, lat, lon = [], [], 0.0, ship.lat, ship.lon
    for leg in legs:
        lat, lon = reckon(lat, lon, leg.course_deg, leg.distance_nm)
        route.append(Waypoint(round(lat, 7), round(lon, 7), leg.speed_kn))
        script.append(TimedOrder(round(t_s, 1), leg.course_deg, leg.speed_kn))
        t_s += 3600 * leg.distance_nm / leg.speed_kn
    fastest_kn = max(leg.speed_kn for leg in legs)
    ship = replace(ship, course_deg=legs[0].course_deg, speed_kn=legs[0].speed_kn, route=tuple(route))
    ship = replace(
        ship, turn_rate_deg_s=_TURN_RATE_DEG_S, acceleration_kn_min=_ACCELERATION_KN_MIN, max_speed_kn=fastest_kn
    )
    if t_s > 60 * Scenario.horizon_min:
        return ship
    stop = TimedOrder(round(t_s, 1), speed_kn=0.0)
    return replace(ship, stops_at_end=True, behaviour="script", script=(*script[1:], stop))
