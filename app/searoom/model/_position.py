"""Positions as officers type and read them. The parsers raise ValueError with the cause."""

import re
from contextlib import suppress

from searoom.io import quoted

_PART = r"([0-9]+(?:[.,][0-9]+)?)"
_ANGLE = re.compile(
    rf"{_PART}(?:(?:\s*[°º˚:-]\s*|\s+){_PART}(?:(?:\s*['′’´:-]\s*|\s+){_PART}\s*(?:\"|″|”|'')?|\s*['′’´])?|\s*[°º˚])?"
)
_MAX_CHARS = 80


def parse_latitude(text: str) -> float:
    """Degrees north, from 54°36.5'N, 54 36.5 N, 54°36'30"N, N54 36,5 or 54,608."""
    return _parse_angle(text, "latitude", "NS", 90)


def parse_longitude(text: str) -> float:
    return _parse_angle(text, "longitude", "EW", 180)


def parse_position(text: str) -> tuple[float, float]:
    """A latitude and then a longitude, where there is only one way to part them."""
    readings = set()
    joined = r"[-+.,0-9][.0-9]|[0-9],[0-9]" if " " in text.strip() and "." not in text else r"[-+.0-9][.0-9]"
    for cut in range(1, len(text) if len(text) <= _MAX_CHARS else 0):
        if not re.match(joined, text[cut - 1 :]):  # never inside a number
            with suppress(ValueError):
                readings.add((parse_latitude(text[:cut].rstrip(" ,;/")), parse_longitude(text[cut:].lstrip(" ,;/"))))
    if len(readings) != 1:
        raise ValueError(f"{quoted(text)} is not a clear position: write it as 54°36.5'N 018°50.0'E")
    return readings.pop()


def format_latitude(lat: float, decimals: int = 2) -> str:
    """54°36.50'N"""
    return _format_angle(lat, "NS", 2, decimals)


def format_longitude(lon: float, decimals: int = 2) -> str:
    """018°50.00'E"""
    return _format_angle(lon if abs(lon) <= 180 else (lon + 180) % 360 - 180, "EW", 3, decimals)


def format_position(lat: float, lon: float, decimals: int = 2) -> str:
    return f"{format_latitude(lat, decimals)} {format_longitude(lon, decimals)}"


def _parse_angle(text: str, what: str, hemispheres: str, limit_deg: int) -> float:
    body, sign = text.strip().upper().replace("−", "-"), "+"
    if body.endswith(tuple(hemispheres)):
        body, sign = body[:-1], body[-1]
    elif body.startswith((*hemispheres, "+", "-")):
        body, sign = body[1:], body[0]
    match = _ANGLE.fullmatch(body.strip()) if len(body) <= _MAX_CHARS else None
    parts = [part.replace(",", ".") for part in match.groups() if part] if match else []
    if not parts or any("." in part for part in parts[:-1]):
        raise ValueError(f"{quoted(text)} is not a {what}: write it as 54°36.5'{hemispheres[0]} or 54.608")
    if any(float(part) >= 60 for part in parts[1:]):
        raise ValueError(f"{quoted(text)} has minutes or seconds of 60 or more")
    degrees: float = sum(float(part) / 60**place for place, part in enumerate(parts))
    if degrees > limit_deg:
        raise ValueError(f"{quoted(text)} is out of range: a {what} is at most {limit_deg}°")
    return -degrees if sign in (hemispheres[1], "-") else degrees


def _format_angle(degrees: float, hemispheres: str, figures: int, decimals: int) -> str:
    all_minutes = round(abs(degrees) * 60, decimals)
    whole, minutes = divmod(all_minutes, 60)
    hemisphere = hemispheres[1 if degrees < 0 and all_minutes else 0]
    return f"{whole:0{figures}.0f}°{minutes:0{decimals + 3 if decimals else 2}.{decimals}f}'{hemisphere}"
