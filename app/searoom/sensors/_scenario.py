"""A picture as a scenario, which is what the planner and the display work from."""

from dataclasses import asdict, replace
from typing import Any

from searoom.io import MAX_SHIPS, RANGES
from searoom.model import AUTO, HANDIEST, BlindSpot, Contact, Hazard, Scenario, Settings, Ship
from searoom.sensors._ais_tracks import length_m, lies_moored
from searoom.sensors._own import OwnShip
from searoom.sensors._particulars import Particulars
from searoom.sensors._picture import SensorPicture, Target
from searoom.sensors._reports import AisMark, AisStatic

_HAZARD_DECIMALS, _ROUNDING_M = 4, 8.0


def sensed_scenario(picture: SensorPicture, own: OwnShip, particulars: Particulars, name: str) -> Scenario:
    """In restricted visibility with the auto domain, since sensors do not say. No target follows our plan."""
    targets = picture.targets[: MAX_SHIPS - 1]
    notes = list(picture.notes)
    if left_out := len(picture.targets) - len(targets):
        notes.append(f"The {left_out:,} farthest targets are left out.")
    doubt: tuple[BlindSpot, ...] = ("no_current",) if own.current_in_doubt else ()
    static = picture.own_static or AisStatic(0)
    static = static._replace(length_m=length_m(static, picture.own_report))
    own_ship = _own_ship(own, static, particulars, {target.name for target in targets})
    if report := picture.own_report:
        moored = lies_moored(report._replace(speed_kn=own.speed_kn))
        own_ship = replace(own_ship, status=particulars.status or report.status, moored=moored)
    return Scenario(
        name,
        "restricted",
        (own_ship, *(_ship(target) for target in targets if target.motion_known)),
        AUTO,
        contacts=tuple(Contact(t.name, *t.plot[1:], t.mmsi, t.beacon) for t in targets if not t.motion_known),
        hazards=tuple(
            sorted(map(_hazard, (mark for mark in picture.marks if mark.radius_m)), key=lambda each: each.lat)
        ),
        settings=Settings(style="bridge"),
        current=own.current,
        wind_from_deg=own.wind_from_deg,
        blind_spots=(*picture.blind_spots, *doubt),
        open_ended=True,
        notes=tuple(notes),
    )


def traffic_scenario(picture: SensorPicture, name: str, place: tuple[float, float]) -> Scenario:
    """With no own ship. One that is not to be shown lies at `place`, since ranges must be from somewhere."""
    nobody = OwnShip(*place, 0.0, 0.0, None, None, "")
    return sensed_scenario(picture, nobody, Particulars(name="No own ship"), name)


def _known(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _own_ship(own: OwnShip, static: AisStatic, particulars: Particulars, taken: set[str]) -> Ship:
    given = _known(mmsi=static.mmsi or None, length_m=static.length_m, draught_m=static.draught_m)
    given |= _known(**asdict(particulars))
    del given["ashore"]
    handiness = min(max(Ship.length_m / given.get("length_m", Ship.length_m), 1.0), HANDIEST)
    given.setdefault("turn_rate_deg_s", Ship.turn_rate_deg_s * handiness)
    given.setdefault("acceleration_kn_min", Ship.acceleration_kn_min * handiness)
    given["heading_deg"] = own.heading_deg
    given["draught_given"] = "draught_m" in given
    name = given.pop("name", None) or static.name or "Own ship"
    while name in taken:
        name += " (own)"
    if "max_speed_kn" in given and not own.current:  # with the stream she makes more over the ground
        given["max_speed_kn"] = max(given["max_speed_kn"], own.speed_kn)
    return Ship(name, own.lat, own.lon, own.course_deg, min(own.speed_kn, RANGES["speed_kn"][1]), own=True, **given)


def _ship(target: Target) -> Ship:
    _, lat, lon, course_deg, speed_kn = target.plot
    course_known = course_deg is not None
    if course_deg is None:  # she is at rest
        course_deg, speed_kn = target.heading_deg or 0.0, 0.0
    return Ship(
        target.name,
        lat,
        lon,
        course_deg,
        min(speed_kn or 0.0, RANGES["speed_kn"][1]),
        cooperates=False,
        moored=target.moored,
        status=target.status,
        length_m=target.length_m or Ship.length_m,
        draught_m=target.draught_m or Ship.draught_m,
        mmsi=target.mmsi,
        course_known=course_known,
        heading_deg=target.heading_deg,
        manoeuvring=target.manoeuvring,
        error_kn=target.error_kn,
        status_assumed=target.status_assumed,
    )


def _hazard(mark: AisMark) -> Hazard:
    """In round figures, and so much the wider, lest each swing of a buoy make a new chart."""
    lat, lon = (round(degrees, _HAZARD_DECIMALS) for degrees in (mark.lat, mark.lon))
    return Hazard(mark.name or f"MMSI {mark.mmsi:09d}", lat, lon, round(mark.radius_m) + _ROUNDING_M)
