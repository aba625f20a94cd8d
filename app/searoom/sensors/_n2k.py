"""NMEA 2000's parameter groups, as gateways wrap them: PCDIN has whole messages, and MXPGN single frames."""

import math
import struct
from collections.abc import Callable

from searoom.model import METRES_PER_NM
from searoom.sensors._ais import UNMEASURED_SECONDS, ais_text, zone_m
from searoom.sensors._nmea import MAX_SPEED_KN
from searoom.sensors._reports import (
    MOORED_CODES,
    NO_STATUS,
    STATUS_BY_CODE,
    AisMark,
    AisPosition,
    AisStatic,
    Fix,
    Heading,
    Motion,
    Report,
    Transponder,
    TurnRate,
    UnreadTraffic,
    WaterSpeed,
    middle_m,
)
from searoom.sensors._sentence import Damaged, Sentence

_RADAR_TARGET = 128520  # which is not read
_FRAME_BYTES = 8
_NO_WORD = 0xFFFD  # and above: not available, or out of range
_MEASURED_METHODS = (1, 2, 3, 4, 5, 8)  # of a fix; the last is a simulator's
_OWN_TRANSCEIVERS = (2, 3, 4)  # sent on either channel, or not broadcast
_SYSTEM_TIME, _GNSS_POSITION = 126992, 129029
_MAX_UNFINISHED = 200


class N2kReader:
    """Reads one source's sentences, and joins the frames of long messages."""

    def __init__(self) -> None:
        # By group and device: the next frame's mark, the size, and the data so far.
        self._unfinished: dict[tuple[int, str], tuple[int, int, bytes]] = {}

    def read(self, sentence: Sentence) -> tuple[Report, ...] | None:
        """None while frames are to come."""
        group, device, data = _unwrapped(sentence)
        if group not in _READERS:
            return (UnreadTraffic(f"PGN {group}"),) if group == _RADAR_TARGET else ()
        reader, least_bytes = _READERS[group]
        if least_bytes > _FRAME_BYTES >= len(data):
            if (whole := self._joined((group, device), data)) is None:
                return None
            data = whole
        if len(data) < least_bytes:
            raise Damaged("cut short")
        return reader(f"N2K {device}", data)

    def _joined(self, key: tuple[int, str], frame: bytes) -> bytes | None:
        before = self._unfinished.pop(key, None)
        if len(frame) > 1 and frame[0] & 0x1F == 0:
            size, data = frame[1], frame[2:]
        elif before and frame and frame[0] == before[0]:
            size, data = before[1], before[2] + frame[1:]
        else:
            raise Damaged("part of an NMEA 2000 message")
        if len(data) >= size:
            return data[:size]
        if len(self._unfinished) >= _MAX_UNFINISHED:
            del self._unfinished[next(iter(self._unfinished))]
        self._unfinished[key] = frame[0] + 1, size, data
        return None


def utc_in(sentence: Sentence) -> float | None:
    """The Unix time, if the sentence tells it. Of a position in frames, only the time of a whole one is read."""
    group, _, data = _unwrapped(sentence)
    offset = {_SYSTEM_TIME: 2, _GNSS_POSITION: 1}.get(group)
    if offset is None or len(data) < _FRAME_BYTES + (group == _GNSS_POSITION):
        return None
    days, ticks = struct.unpack_from("<HI", data, offset)
    return 86_400.0 * days + ticks / 1e4 if 0 < days < _NO_WORD and ticks < 86_401e4 else None


def _unwrapped(sentence: Sentence) -> tuple[int, str, bytes]:
    fields, whole = sentence.fields, sentence.kind == "PCDIN"
    try:
        data = bytes.fromhex(fields[3 if whole else 2])
        return int(fields[0], 16), fields[2 if whole else 1][-2:], data if whole else data[::-1]
    except (ValueError, IndexError):
        raise Damaged("not NMEA 2000 data") from None


def _word(data: bytes, offset: int, unit: float) -> float | None:
    value = int.from_bytes(data[offset : offset + 2], "little")
    return value * unit if value < _NO_WORD else None


def _degrees(data: bytes, offset: int) -> float | None:
    degrees = _word(data, offset, math.degrees(1e-4))
    return degrees % 360 if degrees is not None and degrees < 360.01 else None


def _knots(data: bytes, offset: int) -> float | None:
    speed_kn = _word(data, offset, 36 / METRES_PER_NM)
    return speed_kn if speed_kn is not None and speed_kn <= MAX_SPEED_KN else None


def _easterly_deg(data: bytes, offset: int) -> float | None:
    value = int.from_bytes(data[offset : offset + 2], "little", signed=True)
    return math.degrees(value * 1e-4) if abs(value) <= 31_416 else None


def _place(lat: float, lon: float) -> tuple[float, float] | None:
    return (lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else None


def _text(data: bytes) -> str | None:
    return ais_text("".join(filter(str.isprintable, data.partition(b"\0")[0].decode("ascii", "ignore"))))


def _position(device: str, data: bytes) -> tuple[Report, ...]:
    lat, lon = struct.unpack_from("<ii", data)
    return (Fix(device, *place),) if (place := _place(lat / 1e7, lon / 1e7)) else ()


def _gnss_position(device: str, data: bytes) -> tuple[Report, ...]:
    ticks, lat, lon = struct.unpack_from("<Iqq", data, 3)
    if data[31] >> 4 not in _MEASURED_METHODS or not (place := _place(lat / 1e16, lon / 1e16)):
        return ()
    return (Fix(device, *place, second=ticks / 1e4 % 60 if ticks < 86_401e4 else None),)


def _motion(device: str, data: bytes) -> tuple[Report, ...]:
    speed_kn, magnetic = _knots(data, 4), data[1] & 3 == 1
    return () if speed_kn is None else (Motion(device, None if magnetic else _degrees(data, 2), speed_kn),)


def _heading(device: str, data: bytes) -> tuple[Report, ...]:
    if (degrees := _degrees(data, 1)) is None or data[7] & 3 > 1:
        return ()
    if data[7] & 3 == 0:
        return (Heading(device, degrees),)
    return (Heading(device, degrees + (_easterly_deg(data, 3) or 0.0), True, _easterly_deg(data, 5)),)


def _turn_rate(_device: str, data: bytes) -> tuple[Report, ...]:
    (rate,) = struct.unpack_from("<i", data, 1)
    return (TurnRate(60 * math.degrees(rate * 3.125e-8)),) if rate < 2**31 - 3 else ()


def _water_speed(device: str, data: bytes) -> tuple[Report, ...]:
    return () if (speed_kn := _knots(data, 1)) is None else (WaterSpeed(device, speed_kn),)


def _ship(data: bytes, transponder: Transponder, code: int, own: bool) -> tuple[Report, ...]:
    lon, lat = struct.unpack_from("<ii", data, 5)
    second = data[13] >> 2
    place = None if own and second in UNMEASURED_SECONDS else _place(lat / 1e7, lon / 1e7)
    motion = _degrees(data, 14), _knots(data, 16), _degrees(data, 21)
    status = STATUS_BY_CODE.get(code, "power"), code in MOORED_CODES
    lat, lon = place or (None, None)
    return (
        AisPosition(_mmsi(data), lat, lon, *motion, transponder, *status, own, second if second < 60 else None, code),
    )


def _mmsi(data: bytes) -> int:
    if (mmsi := int.from_bytes(data[1:5], "little")) >= 2**30:
        raise Damaged("impossible value")
    return mmsi


def _class_a(_device: str, data: bytes) -> tuple[Report, ...]:
    return _ship(data, "class A", data[25] & 15, data[20] >> 3 in _OWN_TRANSCEIVERS)


def _class_b(_device: str, data: bytes) -> tuple[Report, ...]:
    return _ship(data, "class B", NO_STATUS, data[20] >> 3 in _OWN_TRANSCEIVERS)


def _extended_class_b(_device: str, data: bytes) -> tuple[Report, ...]:
    static = _sized(AisStatic(_mmsi(data), _text(data[32:52]), ship_type=data[20] % 255 or None), data, 24)
    return static, *_ship(data, "class B", NO_STATUS, own=False)


def _sized(static: AisStatic, data: bytes, offset: int) -> AisStatic:
    length_m, beam_m, starboard_m, bow_m = (_word(data, offset + 2 * k, 0.1) or 0.0 for k in range(4))
    if not 1 <= length_m <= 1022:
        return static
    placed = 0 < bow_m <= length_m and starboard_m <= beam_m <= 126
    middle = middle_m(bow_m, length_m - bow_m, beam_m - starboard_m, starboard_m) if placed else None
    return static._replace(length_m=length_m, middle_m=middle)


def _class_a_static(_device: str, data: bytes) -> tuple[Report, ...]:
    draught_m = _word(data, 51, 0.01)
    static = AisStatic(_mmsi(data), _text(data[16:36]), None, draught_m if 0 < (draught_m or 0) <= 25.5 else None)
    return (_sized(static._replace(ship_type=data[36] % 255 or None), data, 37),)


def _class_b_name(_device: str, data: bytes) -> tuple[Report, ...]:
    return (AisStatic(_mmsi(data), _text(data[5:25])),)


def _class_b_static(_device: str, data: bytes) -> tuple[Report, ...]:
    return (_sized(AisStatic(_mmsi(data), ship_type=data[5] % 255 or None), data, 20),)


def _aid(_device: str, data: bytes) -> tuple[Report, ...]:
    lon, lat = struct.unpack_from("<ii", data, 5)
    if not (place := _place(lat / 1e7, lon / 1e7)):
        return ()
    virtual, size_m = bool(data[22] & 0x40), math.hypot(*(min(_word(data, k, 0.05) or 0.0, 511) for k in (14, 16)))
    name = _text(data[28 : 26 + data[26]]) if len(data) > 28 else None
    radius_m = zone_m(data[22] & 31, virtual, size_m)
    return (AisMark(_mmsi(data), "virtual aid" if virtual else "aid", name, *place, None, radius_m),)


# By the group's number: its reader, and the bytes that it needs.
_READERS: dict[int, tuple[Callable[[str, bytes], tuple[Report, ...]], int]] = {
    127250: (_heading, 8),
    127251: (_turn_rate, 5),
    128259: (_water_speed, 3),
    129025: (_position, 8),
    129026: (_motion, 6),
    _GNSS_POSITION: (_gnss_position, 32),
    129038: (_class_a, 26),
    129039: (_class_b, 23),
    129040: (_extended_class_b, 52),
    129041: (_aid, 23),
    129794: (_class_a_static, 73),
    129809: (_class_b_name, 25),
    129810: (_class_b_static, 28),
}
