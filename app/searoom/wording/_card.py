"""All that is known of one target."""

from collections.abc import Callable
from typing import TypeVar

from searoom.model import Ship
from searoom.rules import TargetRow
from searoom.session import BowCrossing, Picture, bow_crossing
from searoom.wording._figures import UNKNOWN, miles, minutes_text, three_figures
from searoom.wording._orders import threat_text
from searoom.wording._plain import in_plain_words
from searoom.wording._terms import status_text

Value = TypeVar("Value")

_NOT_KNOWN = "unknown"
_SENSORS = {"ais": "AIS", "radar": "radar", "both": "AIS + radar"}
_DUTIES = {"act": "keep clear"}
# ITU-R M.1371: the types that have a code of their own, and then those that have ten.
_TYPES = {30: "fishing", 31: "towing", 32: "towing", 33: "dredger", 34: "diving", 35: "military", 36: "sailing"}
_TYPES |= {37: "pleasure craft", 50: "pilot", 51: "rescue", 52: "tug", 53: "port tender", 54: "anti-pollution"}
_TYPES |= {55: "patrol", 58: "medical"}
_TYPES_BY_TENS = {2: "wing in ground", 4: "high-speed craft", 6: "passenger", 7: "cargo", 8: "tanker"}


def own_duty_text(picture: Picture, row: TargetRow) -> str:
    """In a word or two."""
    if picture.symbol(row.name).lost:
        return "LOST"
    if row.cpa_nm is None:
        return _NOT_KNOWN
    return _DUTIES.get(row.threat.duty, row.threat.duty) if row.threat and not picture.withheld else ""


def standing_text(picture: Picture, row: TargetRow) -> str:
    """Who must do what, and how soon it matters."""
    symbol, parts = picture.symbol(row.name), []
    if symbol.lost:
        parts.append(f"Lost {minutes_text(symbol.age_s)} ago")
    if row.cpa_nm is None:
        parts.append("Motion unknown")
    if row.threat and not picture.withheld:
        why = in_plain_words(threat_text(row.threat).replace(f": {row.name},", ",", 1))
        parts.append(f"You {_DUTIES.get(row.threat.duty, row.threat.duty)}: {why}")
    if row.breach_s is not None:
        parts.append(f"Too close in {minutes_text(row.breach_s)}" if row.breach_s > 0 else "Inside the safety zone")
    return " · ".join(parts)


def bow_crossing_figure(picture: Picture, row: TargetRow) -> str:
    """In miles, and negative astern."""
    crossing = bow_crossing(picture, row)
    if crossing is None:
        return UNKNOWN
    return "−" * (crossing.range_nm <= -0.005) + miles(abs(crossing.range_nm))


def target_card(picture: Picture, row: TargetRow) -> dict[str, str]:
    """Each fact by its title."""
    symbol = picture.symbol(row.name)
    sensed = symbol.sensed
    ship = next((each for each in picture.scenario.ships if each.name == row.name), None)
    given = ship if sensed is None and symbol.sensor != "radar" else None  # the sensors' ships have stand-in figures
    static = sensed.static if sensed else None
    particulars = static or given
    crossing, no_crossing = bow_crossing(picture, row), _NOT_KNOWN if row.cpa_nm is None else "none"
    return {
        "Bearing": three_figures(row.bearing_deg),
        "Range": f"{miles(row.range_nm)} nm",
        "Course": _known(row.course_deg, three_figures),
        "Speed": _known(row.speed_kn, "{:.1f} kn".format),
        "Heading": _known(symbol.heading_deg, three_figures),
        "Turning": _known(sensed.turn_deg_min if sensed else None, _turn_text),
        "CPA": _known(row.cpa_nm, lambda cpa_nm: f"{miles(cpa_nm)} nm"),
        "TCPA": _NOT_KNOWN if row.cpa_nm is None else _tcpa_text(row.tcpa_min),
        "MMSI": _known(row.mmsi, "{:09d}".format),
        "Call sign": _known(static.call_sign if static else None, str),
        "Length": _known(particulars.length_m if particulars else None, "{:.0f} m".format),
        "Draught": _known(particulars.draught_m if particulars else None, "{:.1f} m".format),
        "Bow crossing": _crossing_text(crossing) if crossing else no_crossing,
        "Crosses in": minutes_text(crossing.in_s) if crossing else no_crossing,
        "Type": _known(static.ship_type if static else None, _type_text),
        "Status": _known(ship if particulars else None, _status_text),
        "Bound for": _known(static.destination if static else None, str),
        "Source": f"{_SENSORS[symbol.sensor]}, {minutes_text(symbol.age_s)} old" if sensed else "the scenario",
    }


def _known(value: Value | None, write: Callable[[Value], str]) -> str:
    return _NOT_KNOWN if value is None or value == "" else write(value)


def _turn_text(turn_deg_min: float) -> str:
    return f"{abs(turn_deg_min):.0f}°/min {'stbd' if turn_deg_min > 0 else 'port'}" if round(turn_deg_min) else "steady"


def _tcpa_text(tcpa_min: float | None) -> str:
    return "range steady" if tcpa_min is None else "past" if tcpa_min < 0 else minutes_text(60 * tcpa_min)


def _crossing_text(crossing: BowCrossing) -> str:
    return f"{miles(abs(crossing.range_nm))} nm {'astern' if crossing.range_nm <= -0.005 else 'ahead'}"


def _type_text(code: int) -> str:
    return _TYPES.get(code) or _TYPES_BY_TENS.get(code // 10, "other")


def _status_text(ship: Ship) -> str:
    status = "restricted (Rule 3(g))" if ship.status == "restricted" else status_text(ship.status)  # too long in full
    return "moored or at anchor" if ship.moored else status + " (assumed)" * ship.status_assumed
