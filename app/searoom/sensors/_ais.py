"""AIS messages as reports. pyais unpacks the bits, and leaves to us what is cut short or "not available"."""

import math
import re
from collections.abc import Callable
from datetime import UTC, datetime
from enum import Enum
from typing import Any

import pyais
from pyais.exceptions import AISBaseException

from searoom.model import AID_ZONE_M, PLATFORM_ZONE_M, WRECK_ZONE_M
from searoom.sensors._nmea import MAX_SPEED_KN
from searoom.sensors._reports import (
    MOORED_CODES,
    STATUS_BY_CODE,
    AisMark,
    AisPosition,
    AisStatic,
    Report,
    Transponder,
    middle_m,
)
from searoom.sensors._sentence import Damaged, Sentence

Message = Any  # one of pyais's classes

UNMEASURED_SECONDS = (61, 62, 63)  # in place of the time: typed in, dead reckoning, receiver out of order
_AID_NAME_CHARS = 20
_FIXED_STRUCTURE = 3  # among the types of aid
_WRECK_MARKS = (4, 17, 28)  # an emergency wreck buoy, and an isolated danger's beacon and buoy
PAYLOAD = re.compile(r"[0-W`-w]*")
_MAX_UNFINISHED = 200


class AisReader:
    """Reads one source's VDM and VDO sentences, and joins the messages that come in parts."""

    def __init__(self) -> None:
        self._unfinished: dict[tuple[str, ...], tuple[str, ...]] = {}

    def read(self, sentence: Sentence) -> tuple[Report, ...] | None:
        """The reports of a message, which are none if it is of no use to us. None while parts are to come."""
        if len(sentence.fields) < 6:
            raise Damaged("cut short")
        if not PAYLOAD.fullmatch(sentence.fields[4]):
            raise Damaged("not AIS data")
        payload = self._whole_payload(sentence)
        if payload is None:
            return None
        if payload[:1] not in _READERS:
            return ()
        reader, least_characters, most_characters = _READERS[payload[0]]
        if not least_characters <= len(payload) <= most_characters:
            raise Damaged("AIS message of the wrong length")
        fill_bits = sentence.fields[-1] if sentence.fields[-1] in ("1", "2", "3", "4", "5") else "0"
        try:
            message = pyais.NMEAMessage(f"!AIVDM,1,1,,A,{payload},{fill_bits}*00".encode()).decode()
        except (AISBaseException, ValueError):
            raise Damaged("not AIS data") from None
        return reader(message, sentence.kind == "VDO")

    def _whole_payload(self, sentence: Sentence) -> str | None:
        count, number, sequence, channel, payload = sentence.fields[:5]
        if count == number == "1":
            return payload
        key = (sentence.talker[-2:], sentence.kind, count, sequence, channel)  # later parts may have no tag block
        parts = () if number == "1" else self._unfinished.pop(key, ())
        if number != str(len(parts) + 1) or len(count) != 1 or not number <= count <= "9":
            raise Damaged("part of an AIS message")
        if number == count:
            return "".join((*parts, payload))
        if len(self._unfinished) >= _MAX_UNFINISHED:
            del self._unfinished[next(iter(self._unfinished))]
        self._unfinished[key] = (*parts, payload)
        return None


def _position(message: Message) -> tuple[float, float] | tuple[None, None]:
    if abs(message.lat) <= 90 and abs(message.lon) <= 180:
        return message.lat, message.lon
    if message.lat == 91 or message.lon == 181:
        return None, None
    raise Damaged("impossible value")


def _ship(message: Message, own: bool, transponder: Transponder) -> AisPosition:
    code = 0 if transponder == "class B" else int(message.status)
    lat, lon = _position(message)
    coarse = transponder == "long range"
    if own and not coarse and message.second in UNMEASURED_SECONDS:
        lat = lon = None
    return AisPosition(
        message.mmsi,
        lat,
        lon,
        message.course if message.course < 360 else None,
        message.speed if message.speed <= (62 if coarse else MAX_SPEED_KN) else None,
        None if coarse or message.heading >= 360 else float(message.heading),
        transponder,
        STATUS_BY_CODE.get(code, "power"),
        code in MOORED_CODES,
        own,
        None if coarse or message.second > 59 else message.second,
        code,
        _turn_deg_min(message),
    )


def _turn_deg_min(message: Message) -> float | None:
    """A ship with no indicator says only that she turns, and pyais gives that as one of its own constants."""
    turn = getattr(message, "turn", None)
    return None if turn is None or isinstance(turn, Enum) else float(turn)


def ais_text(text: str | None) -> str | None:
    """The text ends at its first @, whatever follows."""
    return " ".join((text or "").partition("@")[0].split()) or None


def _static(message: Message, _own: bool) -> tuple[Report, ...]:
    """Messages 5, 19 and the two parts of 24 have some of these each. Nought stands for unknown."""
    sides_m = [getattr(message, f"to_{side}", 0) or 0 for side in ("bow", "stern", "port", "starboard")]
    name = ais_text(getattr(message, "shipname", None))
    size = float(sum(sides_m[:2])) or None, getattr(message, "draught", None) or None
    ship_type = int(getattr(message, "ship_type", None) or 0)
    call_sign, destination = (ais_text(getattr(message, field, None)) for field in ("callsign", "destination"))
    return (AisStatic(message.mmsi, name, *size, ship_type or None, middle_m(*sides_m), call_sign, destination),)


def _class_a(message: Message, own: bool) -> tuple[Report, ...]:
    return (_ship(message, own, "class A"),)


def _class_b(message: Message, own: bool) -> tuple[Report, ...]:
    return (_ship(message, own, "class B"),)


def _extended_class_b(message: Message, own: bool) -> tuple[Report, ...]:
    return _static(message, own) + _class_b(message, own)


def _long_range(message: Message, own: bool) -> tuple[Report, ...]:
    return (_ship(message, own, "long range"),)


def _base_station(message: Message, _own: bool) -> tuple[Report, ...]:
    lat, lon = _position(message)
    if lat is None or lon is None:
        return ()
    try:
        day, time = (message.year, message.month, message.day), (message.hour, message.minute, message.second)
        utc_s = datetime(*day, *time, tzinfo=UTC).timestamp() if 2000 <= message.year < 2200 else None
    except ValueError:
        utc_s = None
    return (AisMark(message.mmsi, "base station", None, lat, lon, utc_s),)


def _aid(message: Message, _own: bool) -> tuple[Report, ...]:
    lat, lon = _position(message)
    if lat is None or lon is None:
        return ()
    # pyais strips each part of a long name, and with it a space where they join.
    name = ais_text((message.name or "").ljust(_AID_NAME_CHARS) + (message.name_ext or ""))
    along_m, across_m = (
        max(message.to_bow or 0, message.to_stern or 0),
        max(message.to_port or 0, message.to_starboard or 0),
    )
    radius_m = zone_m(message.aid_type, message.virtual_aid, math.hypot(along_m, across_m))
    return (AisMark(message.mmsi, "virtual aid" if message.virtual_aid else "aid", name, lat, lon, None, radius_m),)


def zone_m(aid_type: int, virtual: bool, size_m: float) -> float:
    """A virtual aid has nothing to hit, unless it marks a structure or a wreck."""
    if aid_type == _FIXED_STRUCTURE:
        return PLATFORM_ZONE_M + size_m
    if aid_type in _WRECK_MARKS:
        return WRECK_ZONE_M + size_m
    return 0.0 if virtual else AID_ZONE_M + size_m


# By the payload's first character, which is the message's number: its reader, and its least and greatest length.
_READERS: dict[str, tuple[Callable[[Message, bool], tuple[Report, ...]], int, int]] = {
    "1": (_class_a, 28, 32),
    "2": (_class_a, 28, 32),
    "3": (_class_a, 28, 32),
    "4": (_base_station, 28, 32),
    "5": (_static, 70, 76),
    "B": (_class_b, 28, 32),  # 18
    "C": (_extended_class_b, 52, 56),  # 19
    "E": (_aid, 45, 64),  # 21
    "H": (_static, 27, 32),  # 24
    "K": (_long_range, 16, 28),  # 27
}
