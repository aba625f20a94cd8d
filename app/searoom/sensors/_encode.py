"""A scenario as NMEA 0183: what own ship's GPS, gyro, AIS and radar would say of it."""

import math
import zlib
from collections.abc import Container, Mapping
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

from searoom.model import Contact, Current, Scenario, Ship, through_water
from searoom.sensors._ais_packing import ais_name, position_line
from searoom.sensors._closest import closest_approach
from searoom.sensors._nmea import MAX_SPEED_KN
from searoom.sensors._plot import Plot
from searoom.sensors._reports import CODE_BY_STATUS, NO_STATUS, Instrument
from searoom.sensors._sentence import checksum

_INVENTED_MMSI = 200_000_000  # no country has the digits 200

_NO_ETA = {"month": 0, "day": 0, "hour": 24, "minute": 60}
_STATIC_EVERY_S = 30.0  # far oftener than at sea, so that a plotter that joins late soon has the names
_RADAR_RANGE_NM = 48.0
_RADAR_TRACKS = 999
_AT_ANCHOR = 1


def sentence(address: str, *fields: object) -> bytes:
    """With its checksum and line end."""
    body = ",".join([address, *map(str, fields)]).encode("ascii")
    return b"$%s*%02X\r\n" % (body, checksum(body))


def ais_message(own: bool = False, **fields: Any) -> bytes:
    """`fields` are pyais's, with `type` for the message's number."""
    import pyais  # slow to import

    parts = pyais.encode_dict(fields, "AI", "VDO" if own else "VDM", seq_id=fields["mmsi"] % 10)
    return "".join(f"{part}\r\n" for part in parts).encode("ascii")


def position_fields(lat: float, lon: float) -> tuple[str, str, str, str]:
    return _minutes(lat, 2), "S" if lat < 0 else "N", _minutes(lon, 3), "W" if lon < 0 else "E"


class Encoder:
    """For pictures that follow one another: a ship keeps her MMSI and her radar number from one to the next."""

    def __init__(self, *, ais: bool = True, radar: bool = True) -> None:
        self._ais, self._radar = ais, radar
        self._mmsis: dict[str, int] = {}
        self._numbers: dict[str, int] = {}
        self._named_s: dict[str, float] = {}

    def encode(
        self,
        scenario: Scenario,
        utc_s: float,
        *,
        static: bool = False,
        failed: Container[Instrument] = (),
        turns_deg_min: Mapping[str, float] | None = None,
    ) -> bytes:
        """RMC, HDT and VHW, then VDO, VDM and TTM. Static reports come every 30 s, or now if `static`."""
        own, moment = scenario.own, datetime.fromtimestamp(utc_s, UTC)
        time = f"{moment:%H%M%S}.{moment.microsecond // 10_000:02d}"
        place, motion = position_fields(own.lat, own.lon), (f"{own.speed_kn:.2f}", _degrees(own.course_deg))
        heading_deg, water_kn = through_water(own, scenario.current) or (own.course_deg, own.speed_kn)
        heading = "" if "heading" in failed else _degrees(heading_deg)
        of_own: dict[Instrument, bytes] = {
            "position": sentence("GPRMC", time, "A", *place, *motion, f"{moment:%d%m%y}", "", "", "A"),
            "heading": sentence("HEHDT", heading, "T"),
            "log": sentence("VDVHW", heading, "T", "", "M", f"{water_kn:.2f}", "N", "", "K"),
        }
        lines = [line for instrument, line in of_own.items() if instrument not in failed]
        targets: list[Ship | Contact] = [*(ship for ship in scenario.ships if ship is not own), *scenario.contacts]
        if self._ais and "ais" not in failed:
            self._give_mmsis([own, *targets])
            heard = [each for each in targets if scenario.sensor_error != "radar" and getattr(each, "ais", True)]
            # Her AIS unit would otherwise stand in for the instrument that has failed.
            for ship in heard if "position" in failed or "heading" in failed else (own, *heard):
                mmsi, turn_deg_min = self._mmsis[ship.name], (turns_deg_min or {}).get(ship.name)
                if static or abs(utc_s - self._named_s.get(ship.name, -math.inf)) >= _STATIC_EVERY_S:
                    self._named_s[ship.name] = utc_s
                    lines.append(_static_report(ship, mmsi, ship is own))
                lines.append(_position_report(ship, mmsi, ship is own, moment.second, scenario.current, turn_deg_min))
        if self._radar and "radar" not in failed:
            lines += self._radar_lines(own, targets, time)
        return b"".join(lines)

    def _give_mmsis(self, ships: list[Ship | Contact]) -> None:
        taken = set(self._mmsis.values())
        for ship in sorted((ship for ship in ships if ship.name not in self._mmsis), key=lambda ship: not ship.mmsi):
            mmsi = ship.mmsi or _INVENTED_MMSI + zlib.crc32(ship.name.encode(errors="replace")) % 1_000_000
            while mmsi in taken:
                mmsi = (mmsi + 1) % 2**30
            taken.add(mmsi)
            self._mmsis[ship.name] = mmsi

    def _radar_lines(self, own: Ship, targets: list[Ship | Contact], time: str) -> list[bytes]:
        here, lines, before = Plot.of(own), [], self._numbers
        taken = set(before.values())
        free = (number for number in range(1, _RADAR_TRACKS + 1) if number not in taken)
        self._numbers = {}
        for target in targets:
            bearing_deg, range_nm = here.bearing_and_range(Plot.of(target))
            if range_nm <= _RADAR_RANGE_NM and (number := before.get(target.name) or next(free, None)):
                self._numbers[target.name] = number
                place = f"{number:02d}", f"{range_nm:.3f}", _degrees(bearing_deg), "T"
                motion, status = _radar_motion(here, target)
                lines.append(sentence("RATTM", *place, *motion, "N", "", status, "", time, "A"))
        gone = (number for name, number in before.items() if name not in self._numbers)
        return lines + [sentence("RATTM", f"{number:02d}", *[""] * 8, "N", "", "L", "", time, "A") for number in gone]


def _degrees(direction_deg: float) -> str:
    return f"{round(direction_deg, 2) % 360:.2f}"


def _minutes(degrees: float, digits: int) -> str:
    whole, minutes = divmod(round(abs(degrees) * 60, 5), 60)
    return f"{int(whole):0{digits}d}{minutes:08.5f}"


def _radar_motion(own: Plot, target: Ship | Contact) -> tuple[tuple[str, ...], str]:
    if target.course_deg is None or target.speed_kn is None:
        return ("",) * 5, "Q"
    _, cpa_nm, tcpa_s = closest_approach(own, Plot.of(target))
    tcpa = f"{tcpa_s / 60:.1f}" if abs(tcpa_s) < 60_000 else ""
    return (f"{target.speed_kn:.2f}", _degrees(target.course_deg), "T", f"{cpa_nm:.2f}", tcpa), "T"


def _tenths(value: float) -> float:
    """The nearest tenth, and a hair more, since pyais cuts where it should round."""
    return round(value, 1) + 1e-6


def _position_report(
    ship: Ship | Contact, mmsi: int, own: bool, second: int, current: Current | None, turn_deg_min: float | None
) -> bytes:
    course_deg, speed_kn, way = ship.course_deg, ship.speed_kn, through_water(ship, current)
    if isinstance(ship, Ship) and not ship.course_known:
        course_deg = way = None
    motion = (
        1023 if speed_kn is None else round(10 * min(speed_kn, MAX_SPEED_KN)),
        3600 if course_deg is None else round(10 * course_deg) % 3600,
        511 if way is None else round(way[0]) % 360,
    )
    status = NO_STATUS
    if isinstance(ship, Ship):
        status = _AT_ANCHOR if ship.moored else CODE_BY_STATUS.get(ship.status, 0)
    fields = position_line(mmsi, ship.lat, ship.lon, *motion, status, second, turn_deg_min).partition(b",")[2]
    return b"!" + sentence("AIVDO" if own else "AIVDM", fields.decode())[1:]


def _static_report(ship: Ship | Contact, mmsi: int, own: bool) -> bytes:
    length_m, draught_m = (min(round(ship.length_m), 1022), ship.draught_m) if isinstance(ship, Ship) else (0, 0.0)
    return _static_message(own, mmsi, ship.name, length_m, min(draught_m, 25.5))


@lru_cache(maxsize=1024)
def _static_message(own: bool, mmsi: int, name: str, length_m: int, draught_m: float) -> bytes:
    size = {"to_bow": length_m - length_m // 2, "to_stern": length_m // 2, "draught": _tenths(draught_m)}
    return ais_message(own, type=5, mmsi=mmsi, shipname=ais_name(name), **size, **_NO_ETA)
