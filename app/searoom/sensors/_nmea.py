"""The sentences of own ship's instruments and radar, as reports.

A reader gives no report where the sentence itself says that it has nothing valid, and raises `Damaged` where a field
is not what the standard allows. Fields that later editions added may be absent.
"""

import re
from collections.abc import Callable
from functools import partial

from searoom.model import METRES_PER_NM
from searoom.sensors._reports import (
    Datum,
    Fix,
    Heading,
    Motion,
    RadarLabel,
    RadarLoss,
    RadarPlot,
    RadarPosition,
    Report,
    SetAndDrift,
    TurnRate,
    WaterSpeed,
    Wind,
)
from searoom.sensors._sentence import Damaged, Sentence

MAX_SPEED_KN = 102.2  # the most that AIS can say
_MAX_RADAR_RANGE_NM = 200.0
_NM_PER_UNIT = {"N": 1.0, "": 1.0, "K": 1000 / METRES_PER_NM, "S": 1609.344 / METRES_PER_NM}
_MAX_WIND_KN = 250.0
_KN_PER_WIND_UNIT = {unit: _NM_PER_UNIT[unit] for unit in "NKS"} | {"M": 3600 / METRES_PER_NM}
_UNMEASURED_MODES = ("N", "E", "M", "V")  # not valid, dead reckoning, typed in, not valid
_UNMEASURED_QUALITIES = ("", "0", "6", "7")  # the same, as GGA numbers them
_GROUND_REFERENCES = ("B", "R", "P")  # bottom log, radar on a fixed target, positioning system
_ESCAPE = re.compile(r"\^([0-9A-F]{2})")


def read_sentence(sentence: Sentence) -> tuple[Report, ...]:
    """The reports in a sentence of one of the kinds in `READERS`."""
    reader, least_fields = READERS[sentence.kind]
    if len(sentence.fields) < least_fields:
        raise Damaged("cut short")
    fields = [field.upper() if len(field) == 1 else field for field in map(str.strip, sentence.fields)]
    return reader(sentence.talker, fields + [""] * 12)


def _number(text: str, low: float, high: float) -> float | None:
    if not text:
        return None
    try:
        value = float(text)
    except ValueError:
        raise Damaged("not a number") from None
    if not low <= value <= high:
        raise Damaged("impossible value")
    return value


def _direction(text: str) -> float | None:
    degrees = _number(text, -180, 360)
    return None if degrees is None else degrees % 360


def _easterly(text: str, side: str) -> float | None:
    degrees = _number(text, -180, 180)
    return None if degrees is None or side not in ("E", "W") else -abs(degrees) if side == "W" else degrees


def _coordinate(text: str, side: str, sides: tuple[str, str], limit_deg: int) -> float:
    degrees, minutes = divmod(_number(text, 0, 100 * limit_deg) or 0.0, 100)
    if minutes > 60 or side not in sides:
        raise Damaged("impossible value")
    return (degrees + minutes / 60) * (1 if side == sides[0] else -1)


def _position(fields: list[str]) -> tuple[float, float] | None:
    lat, north, lon, east = fields
    if not lat or not lon:
        return None
    return _coordinate(lat, north, ("N", "S"), 90), _coordinate(lon, east, ("E", "W"), 180)


def _second(time: str) -> float | None:
    return _if_sound(lambda: _number(time[4:], 0, 60))


def _if_sound(read: Callable[[], float | None]) -> float | None:
    """For a field without which the rest is still worth having."""
    try:
        return read()
    except Damaged:
        return None


def _nm_per(unit: str) -> float:
    if unit not in _NM_PER_UNIT:
        raise Damaged("unknown unit")
    return _NM_PER_UNIT[unit]


def _scaled(text: str, nm_per_unit: float, limit: float) -> float | None:
    value = _number(text, 0, limit / nm_per_unit)
    return None if value is None else value * nm_per_unit


def _rmc(talker: str, fields: list[str]) -> tuple[Report, ...]:
    status, (speed, course, _date, variation, side, mode) = fields[1], fields[6:12]
    if status != "A" or mode in _UNMEASURED_MODES or not (position := _position(fields[2:6])):
        return ()
    motion = _direction(course), _number(speed, 0, MAX_SPEED_KN)
    return (Fix(talker, *position, *motion, _easterly(variation, side), _second(fields[0])),)


def _gga(talker: str, fields: list[str]) -> tuple[Report, ...]:
    if fields[5] in _UNMEASURED_QUALITIES or not (position := _position(fields[1:5])):
        return ()
    return (Fix(talker, *position, second=_second(fields[0])),)


def _gll(talker: str, fields: list[str]) -> tuple[Report, ...]:
    status, mode = fields[5:7]
    if status not in ("A", "") or mode in _UNMEASURED_MODES or not (position := _position(fields[:4])):
        return ()
    return (Fix(talker, *position, second=_second(fields[4])),)


def _gns(talker: str, fields: list[str]) -> tuple[Report, ...]:
    """Its mode has a letter for each system of satellites."""
    if set(fields[5].upper()) <= set(_UNMEASURED_MODES) or not (position := _position(fields[1:5])):
        return ()
    return (Fix(talker, *position, second=_second(fields[0])),)


def _dtm(_talker: str, fields: list[str]) -> tuple[Report, ...]:
    return (Datum(fields[0].upper()),) if fields[0].isalnum() and len(fields[0]) <= 5 else ()


def _vtg(talker: str, fields: list[str]) -> tuple[Report, ...]:
    first_edition = fields[1] != "T" and not any(fields[4:])  # which has no letters between the numbers
    course, _magnetic, knots, km_h = fields[:4] if first_edition else fields[:8:2]
    speed_kn = _scaled(knots or km_h, _nm_per("N" if knots else "K"), MAX_SPEED_KN)
    if speed_kn is None or fields[8] in _UNMEASURED_MODES:
        return ()
    return (Motion(talker, _direction(course), speed_kn),)


def _true_heading(talker: str, fields: list[str]) -> tuple[Report, ...]:
    degrees = _direction(fields[0])
    return () if degrees is None or fields[1] in _UNMEASURED_MODES else (Heading(talker, degrees),)


def _hdg(talker: str, fields: list[str]) -> tuple[Report, ...]:
    if (compass_deg := _direction(fields[0])) is None:
        return ()
    return (Heading(talker, compass_deg + (_easterly(*fields[1:3]) or 0.0), True, _easterly(*fields[3:5])),)


def _hdm(talker: str, fields: list[str]) -> tuple[Report, ...]:
    return _hdg(talker, [fields[0], "", "", "", ""])


def _rot(_talker: str, fields: list[str]) -> tuple[Report, ...]:
    deg_min = _number(fields[0], -9999.9, 9999.9)
    return () if deg_min is None or fields[1] != "A" else (TurnRate(deg_min),)


def _vhw(talker: str, fields: list[str]) -> tuple[Report, ...]:
    """Its heading is left to the compass's own sentences, unless there are none."""
    true_deg, (knots, _, km_h) = _direction(fields[0]), fields[4:7]
    speed_kn = _number(knots or km_h, -MAX_SPEED_KN, 2 * MAX_SPEED_KN)
    speed = [] if speed_kn is None else [WaterSpeed(talker, speed_kn * _nm_per("N" if knots else "K"))]
    return (*speed, *([] if true_deg is None else [Heading(f"{talker} log", true_deg, second_hand=True)]))


def _vbw(talker: str, fields: list[str]) -> tuple[Report, ...]:
    speed_kn = _number(fields[0], -MAX_SPEED_KN, MAX_SPEED_KN)
    return () if speed_kn is None or fields[2] != "A" else (WaterSpeed(talker, speed_kn),)


def _vdr(_talker: str, fields: list[str]) -> tuple[Report, ...]:
    set_deg, drift_kn = _direction(fields[0]), _number(fields[4], 0, MAX_SPEED_KN)
    return () if set_deg is None or drift_kn is None else (SetAndDrift(set_deg, drift_kn),)


def _mwd(_talker: str, fields: list[str]) -> tuple[Report, ...]:
    from_deg, (knots, _, metres_s) = _direction(fields[0]), fields[4:7]
    speed_kn = _scaled(knots or metres_s, _KN_PER_WIND_UNIT["N" if knots else "M"], _MAX_WIND_KN)
    return () if from_deg is None else (Wind(from_deg, speed_kn, "north"),)


def _mwv(_talker: str, fields: list[str]) -> tuple[Report, ...]:
    angle, reference, speed, unit, status = fields[:5]
    if status not in ("A", "") or (from_deg := _direction(angle)) is None:
        return ()
    if reference not in ("T", "R"):
        raise Damaged("neither true nor relative")
    if speed and unit not in _KN_PER_WIND_UNIT:
        raise Damaged("unknown unit")
    speed_kn = _scaled(speed, _KN_PER_WIND_UNIT[unit], _MAX_WIND_KN) if speed else None
    return (Wind(from_deg, speed_kn, "bow" if reference == "T" else "apparent"),)


def _osd(talker: str, fields: list[str]) -> tuple[Report, ...]:
    heading, status, course, _course_reference, speed, reference, _set, _drift, unit = fields[:9]
    reports: list[Report] = []
    if status == "A" and (heading_deg := _direction(heading)) is not None:
        reports.append(Heading(talker, heading_deg))
    if (speed_kn := _scaled(speed, _nm_per(unit), MAX_SPEED_KN)) is not None:
        reports.append(Motion(talker, _direction(course), speed_kn, reference in _GROUND_REFERENCES))
    return tuple(reports)


def _target_number(text: str) -> int:
    number = _number(text, 0, 99_999)
    if number is None:
        raise Damaged("no target number")
    return int(number)


def _label(text: str) -> str | None:
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return "".join(filter(str.isprintable, text)).strip()[:40] or None


def _ttm(talker: str, fields: list[str]) -> tuple[Report, ...]:
    number, distance, bearing, bearing_kind, speed, course, course_kind, cpa, tcpa, unit, name, status = fields[:12]
    if status == "L":
        return (RadarLoss(talker, _target_number(number)),)
    nm_per_unit = _nm_per(unit)
    range_nm, bearing_deg = _scaled(distance, nm_per_unit, _MAX_RADAR_RANGE_NM), _direction(bearing)
    if range_nm is None or bearing_deg is None:
        return ()
    if bearing_kind not in ("T", "R", ""):  # many radars leave it out when it is true
        raise Damaged("neither true nor relative")
    if status == "Q" or course_kind not in ("T", "R", ""):  # Q: still being acquired, so the vector means nothing yet
        speed = course = ""
    cpa_in_units = _if_sound(lambda: _number(cpa, -1e6, 1e6))
    plot = RadarPlot(
        talker,
        _target_number(number),
        _label(name),
        range_nm,
        bearing_deg,
        bearing_kind == "R",
        _if_sound(lambda: _direction(course)),
        _if_sound(lambda: _scaled(speed, nm_per_unit, 2 * MAX_SPEED_KN)),
        course_kind == "R",
        None if cpa_in_units is None else abs(cpa_in_units) * nm_per_unit,
        _if_sound(lambda: _number(tcpa, -1e6, 1e6)),
    )
    return (plot,)


def _tll(talker: str, fields: list[str]) -> tuple[Report, ...]:
    number, (name, _time, status) = _target_number(fields[0]), fields[5:8]
    if status == "L":
        return (RadarLoss(talker, number),)
    position = _position(fields[1:5])
    return (RadarPosition(talker, number, _label(name), *position),) if position else ()


def _tlb(talker: str, fields: list[str]) -> tuple[Report, ...]:
    pairs = (
        (_if_sound(partial(_number, fields[k], 0, 99_999)), _label(fields[k + 1])) for k in range(0, len(fields) - 1, 2)
    )
    return tuple(RadarLabel(talker, int(number), name) for number, name in pairs if number is not None and name)


# Each kind's reader, and the fields that it must have.
READERS: dict[str, tuple[Callable[[str, list[str]], tuple[Report, ...]], int]] = {
    "RMC": (_rmc, 9),
    "GGA": (_gga, 6),
    "GLL": (_gll, 4),
    "GNS": (_gns, 6),
    "DTM": (_dtm, 1),
    "VTG": (_vtg, 4),
    "HDT": (_true_heading, 2),
    "THS": (_true_heading, 2),
    "HDG": (_hdg, 3),
    "HDM": (_hdm, 2),
    "ROT": (_rot, 2),
    "VHW": (_vhw, 6),
    "VBW": (_vbw, 3),
    "VDR": (_vdr, 5),
    "MWD": (_mwd, 2),
    "MWV": (_mwv, 4),
    "OSD": (_osd, 9),
    "TTM": (_ttm, 6),
    "TLL": (_tll, 5),
    "TLB": (_tlb, 2),
}
