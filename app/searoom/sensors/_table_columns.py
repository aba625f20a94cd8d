"""The columns of the AIS tables that authorities publish, and what their cells mean."""

import re
from datetime import UTC, datetime
from functools import lru_cache

from searoom.io import TitleRow, find_header, title_key
from searoom.sensors._reports import NO_STATUS

_TITLES = {
    "MMSI": ("mmsi", "userid", "mmsinumber", "mmsinr"),
    "time": (
        *("basedatetime", "datetimeutc", "datetime", "timestamputc", "timestamp", "timeutc", "utc", "msgtime"),
        *("dtposutc", "positiontime", "tstamp", "time", "date", "unixtime", "epoch", "ts", "t"),
    ),
    "date": ("date", "dateutc"),
    "latitude": ("latitude", "lat", "latdeg", "latitudedegrees", "y"),
    "longitude": ("longitude", "lon", "long", "lng", "londeg", "longitudedegrees", "x"),
    "speed": ("sog", "speedoverground", "sogkn", "speed", "speedkn"),
    "course": ("cog", "courseoverground", "cogdeg", "course"),
    "heading": ("trueheading", "heading", "hdg"),
    "status": ("navigationalstatus", "navigationstatus", "navstatus", "navstat", "status"),
    "name": ("vesselname", "shipname", "name"),
    "length": ("length", "shiplength", "loa"),
    "draught": ("draught", "draft"),
    "type of ship": ("vesseltype", "shiptype"),
    "kind of station": ("typeofmobile", "transceiverclass", "transcieverclass", "transceiver", "aisclass"),
    "message": ("messagenr", "messagetype", "msgtype"),
    "bow": ("a", "tobow"),
    "stern": ("b", "tostern"),
    "port": ("c", "toport"),
    "starboard": ("d", "tostarboard"),
}
NEEDED = ("MMSI", "time", "latitude", "longitude")

# A word of each status, as the Danish tables write them. The first that is found counts.
_STATUS_WORDS = {"engine": 0, "anchor": 1, "command": 2, "restricted": 3, "constrained": 4, "moored": 5, "aground": 6}
_STATUS_WORDS |= {"fishing": 7, "sailing": 8, "sart": 14}
_TYPE_WORDS = {"fishing": 30, "sailing": 36, "pleasure": 37, "pilot": 50, "tug": 52, "passenger": 60, "cargo": 70}
_TYPE_WORDS |= {"tanker": 80}
_NO_SHIPS = re.compile(r"base|aton|airborne", re.IGNORECASE)
_DAY_FIRST = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4})[T ]+(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? *([ap]m)?", re.I)


def ais_header(text: str) -> TitleRow | None:
    """That of a table with an MMSI and a position, which may still lack a time."""
    return find_header(text, _TITLES, lambda columns: {"MMSI", "latitude", "longitude"} <= columns.keys())


def number_in(cell: str) -> float:
    """Raises ValueError."""
    try:
        return float(cell)
    except ValueError:
        return float(cell.replace(",", ".").replace("−", "-"))


def within(cell: str, low: float, high: float) -> float | None:
    """None for a cell that is empty, odd, or stands for "not available"."""
    try:
        return value if cell and low <= (value := number_in(cell)) <= high else None
    except ValueError:
        return None


@lru_cache(maxsize=4096)
def unix_time(cell: str, month_first: bool) -> float:
    """In UTC unless it says otherwise. Raises ValueError."""
    cell = _without_utc(cell)
    if found := _DAY_FIRST.fullmatch(cell):
        day, month, year, hour, minute = map(int, found.groups()[:5])
        day, month = (month, day) if month_first else (day, month)
        hour = hour % 12 + 12 * (found[7].lower() == "pm") if found[7] else hour
        t_s = datetime(year, month, day, hour, minute, tzinfo=UTC).timestamp() + number_in(found[6] or "0")
    elif ":" in cell or "T" in cell:
        moment = datetime.fromisoformat(cell.replace("/", "-"))
        t_s = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    else:
        t_s = number_in(cell) / (1000 if number_in(cell) > 1e11 else 1)
    if not 3e8 < t_s < 7e9:
        raise ValueError("not a time")
    return t_s


def date_order(cells: list[str]) -> bool | None:
    """Whether these dates have the month first. None if that cannot be told, and matters."""
    dates = [found for cell in cells if (found := _DAY_FIRST.fullmatch(_without_utc(cell)))]
    if any(int(each[1]) > 12 for each in dates) or all(int(each[1]) == int(each[2]) for each in dates):
        return False
    return True if any(int(each[2]) > 12 or each[7] for each in dates) else None


@lru_cache(maxsize=256)
def status_code(cell: str) -> int:
    return _code(cell, _STATUS_WORDS, NO_STATUS, NO_STATUS)


@lru_cache(maxsize=256)
def ship_type(cell: str) -> int:
    return _code(cell, _TYPE_WORDS, 99, 0)


@lru_cache(maxsize=256)
def station_class(kind: str, message: str) -> str | None:
    """A or B, or None for what is no ship."""
    number = within(message, 1, 27)
    if _NO_SHIPS.search(kind) or number in (4, 9, 21):
        return None
    return "B" if title_key(kind) in ("b", "classb") or number in (18, 19) else "A"


def _without_utc(cell: str) -> str:
    return cell.strip().removesuffix("UTC").strip()


def _code(cell: str, words: dict[str, int], most: int, unknown: int) -> int:
    if (number := within(cell, 0, most)) is not None:
        return int(number)
    return next((code for word, code in words.items() if word in cell.lower()), unknown)
