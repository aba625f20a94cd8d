"""AIS sentences for the rows of a table and for the simulator. pyais is too slow for so many."""

import base64
import math
import re
import unicodedata

_SIX_BIT = bytes.maketrans(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", bytes([*range(48, 88), *range(96, 120)])
)
_NO_SECOND, _NO_RATE_OF_TURN, _NO_ETA = 60, 128, 24 << 6 | 60
_NAME_CHARS = 20
_TURN_SCALE = 4.733
_LETTERS = str.maketrans({"Æ": "AE", "Ø": "O", "Ł": "L", "Þ": "TH", "Ð": "D"})


def position_line(
    mmsi: int,
    lat: float,
    lon: float,
    tenths_kn: int,
    tenths_deg: int,
    heading_deg: int,
    status: int | None,
    second: int = _NO_SECOND,
    turn_deg_min: float | None = None,
) -> bytes:
    """Message 1, or with no status message 18. The figures are as AIS has them, "not available" too."""
    turn = _NO_RATE_OF_TURN if turn_deg_min is None else _turn_code(turn_deg_min)
    head = (18 << 32 | mmsi) << 8 if status is None else ((1 << 32 | mmsi) << 4 | status) << 8 | turn
    place = (round(lon * 600_000) % 2**28) << 27 | round(lat * 600_000) % 2**27
    bits = ((((head << 10 | tenths_kn) << 56 | place) << 12 | tenths_deg) << 9 | heading_deg) << 6 | second
    return _line(bits << (29 if status is None else 25), 21)


def _turn_code(turn_deg_min: float) -> int:
    return round(math.copysign(min(_TURN_SCALE * math.sqrt(abs(turn_deg_min)), 126), turn_deg_min)) % 256


def static_line(mmsi: int, name: str, ship_type: int, sides_m: tuple[int, ...], draught_m: float) -> bytes:
    """Message 5. `sides_m` are from the antenna to the bow, the stern, port and starboard."""
    bits = (5 << 32 | mmsi) << 74  # with no IMO number and no call sign
    for letter in ais_name(name).ljust(_NAME_CHARS, "@"):
        bits = bits << 6 | ord(letter) % 64
    bits = bits << 8 | ship_type
    for side_m, width in zip(sides_m, (9, 9, 6, 6), strict=True):
        bits = bits << width | min(side_m, 2**width - 1)
    return _line(((bits << 24 | _NO_ETA) << 8 | min(round(10 * draught_m), 255)) << 130, 54)[:-3] + b",2"


def ais_name(name: str) -> str:
    """AIS has 64 characters."""
    plain = unicodedata.normalize("NFKD", name.upper().translate(_LETTERS))
    return re.sub(r"[^ -?A-_]", "", plain).strip()[:_NAME_CHARS]


def mmsi_mark(mmsi: int) -> bytes:
    """Four characters that every message of hers has."""
    return base64.b64encode((mmsi >> 2 & 2**24 - 1).to_bytes(3)).translate(_SIX_BIT)


def _line(bits: int, size_bytes: int) -> bytes:
    return b"!TBVDM,1,1,,A,%b,0" % base64.b64encode(bits.to_bytes(size_bytes)).translate(_SIX_BIT)
