"""What sentences say, in degrees, knots and nautical miles. None is what a sentence does not know."""

from typing import Literal, NamedTuple, get_args

from searoom.model import Status

Transponder = Literal["class A", "class B", "long range"]
Instrument = Literal["position", "heading", "log", "ais", "radar"]
INSTRUMENTS: tuple[Instrument, ...] = get_args(Instrument)

# AIS's navigational statuses that count under Rule 18.
STATUS_BY_CODE: dict[int, Status] = {
    2: "not_under_command",
    3: "restricted",
    4: "constrained",
    7: "fishing",
    8: "sailing",
}
MOORED_CODES = (1, 5, 6)  # at anchor, moored, aground
NO_STATUS = 15  # which from a distress beacon says that it is being tested
# A class B unit sends no status. These types of ship may have one.
STATUS_BY_SHIP_TYPE: dict[int, Status] = {30: "fishing", 36: "sailing"}
CODE_BY_STATUS = {status: code for code, status in STATUS_BY_CODE.items()}


class Fix(NamedTuple):
    """Own position, and her motion over the ground if the sentence has it."""

    talker: str
    lat: float
    lon: float
    course_deg: float | None = None
    speed_kn: float | None = None
    variation_deg: float | None = None  # east is positive
    second: float | None = None  # of the UTC minute


class Motion(NamedTuple):
    talker: str
    course_deg: float | None
    speed_kn: float
    over_ground: bool = True  # else through the water, as a radar reckons it


class Heading(NamedTuple):
    talker: str
    degrees: float
    magnetic: bool = False
    variation_deg: float | None = None
    second_hand: bool = False  # repeated by another instrument


class WaterSpeed(NamedTuple):
    talker: str
    ahead_kn: float


class SetAndDrift(NamedTuple):
    set_deg: float
    drift_kn: float


class Wind(NamedTuple):
    """Where it blows from: clockwise from true north, or from the bow."""

    from_deg: float
    speed_kn: float | None
    frame: Literal["north", "bow", "apparent"]  # the last is from the bow too, and includes her own motion


class TurnRate(NamedTuple):
    deg_min: float  # positive to starboard


class Datum(NamedTuple):
    """That of the positions which follow."""

    code: str  # such as "W84"


class AisPosition(NamedTuple):
    mmsi: int
    lat: float | None
    lon: float | None
    course_deg: float | None
    speed_kn: float | None
    heading_deg: float | None
    transponder: Transponder
    status: Status
    says_moored: bool  # at anchor, made fast or aground
    from_own_unit: bool  # VDO
    second: int | None = None  # of the UTC minute, when her position was fixed
    status_code: int = NO_STATUS
    turn_deg_min: float | None = None  # positive to starboard


class AisStatic(NamedTuple):
    mmsi: int
    name: str | None = None
    length_m: float | None = None
    draught_m: float | None = None
    ship_type: int | None = None
    middle_m: tuple[float, float] | None = None  # how far ahead and to starboard of her antenna
    call_sign: str | None = None
    destination: str | None = None


def middle_m(to_bow: float, to_stern: float, to_port: float, to_starboard: float) -> tuple[float, float] | None:
    """Nought to both the bow and the port side says that the antenna's place is not known."""
    return ((to_bow - to_stern) / 2, (to_starboard - to_port) / 2) if to_bow or to_port else None


class AisMark(NamedTuple):
    """An AIS station that is no ship."""

    mmsi: int
    kind: Literal["base station", "aid", "virtual aid"]
    name: str | None
    lat: float
    lon: float
    utc_s: float | None = None  # a base station's clock
    radius_m: float = 0.0  # to keep off it; 0 where there is nothing to hit


class UnreadTraffic(NamedTuple):
    """A sentence that may carry ships, of a kind that Searoom cannot read."""

    kind: str


class RadarPlot(NamedTuple):
    """A tracked target by range and bearing."""

    talker: str
    number: int
    name: str | None
    range_nm: float
    bearing_deg: float
    bearing_is_relative: bool
    course_deg: float | None
    speed_kn: float | None
    motion_is_relative: bool
    cpa_nm: float | None
    tcpa_min: float | None
    through_water: bool | None = None  # of her true motion. None: as the radar's OSD says


class RadarPosition(NamedTuple):
    talker: str
    number: int
    name: str | None
    lat: float
    lon: float


class RadarLabel(NamedTuple):
    talker: str
    number: int
    name: str


class RadarLoss(NamedTuple):
    talker: str
    number: int


OwnReport = Fix | Motion | Heading | TurnRate | WaterSpeed | SetAndDrift | Wind
RadarReport = RadarPlot | RadarPosition | RadarLabel | RadarLoss
Report = OwnReport | RadarReport | Datum | AisPosition | AisStatic | AisMark | UnreadTraffic
