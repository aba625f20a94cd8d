"""What the sensors show at one instant."""

from dataclasses import dataclass
from typing import NamedTuple

from searoom.model import STOPPED_BELOW_KN, Beacon, BlindSpot, Status
from searoom.sensors._own import OwnShip
from searoom.sensors._plot import Plot
from searoom.sensors._reports import AisMark, AisPosition, AisStatic, Instrument


class Target(NamedTuple):
    key: str  # stays the same while her name arrives and changes
    name: str
    plot: Plot  # dead-reckoned to the picture's time
    age_s: float
    lost: bool
    mmsi: int | None = None
    radar_keys: tuple[str, ...] = ()  # of the radar tracks that are this ship
    heading_deg: float | None = None
    status: Status = "power"
    moored: bool = False
    length_m: float | None = None
    draught_m: float | None = None
    manoeuvring: bool = False
    error_kn: float = 0.0  # of her velocity: one standard deviation
    status_assumed: bool = False  # from her type of ship
    beacon: Beacon | None = None
    static: AisStatic | None = None
    turn_deg_min: float | None = None  # as she reports it

    @property
    def lately_heard(self) -> bool:
        """Even a harmless target stays a while when lost, lest the advice turn own ship towards her."""
        return self.age_s < (60.0 if self.mmsi is None else 360.0)

    @property
    def making_way(self) -> bool:
        return not self.moored and (self.plot.speed_kn or 0.0) >= STOPPED_BELOW_KN

    @property
    def motion_known(self) -> bool:
        """A ship at rest needs no course. A beacon is no ship."""
        speed_kn = self.plot.speed_kn
        known = speed_kn is not None and (self.plot.course_deg is not None or speed_kn < STOPPED_BELOW_KN)
        return known and not self.beacon


@dataclass(frozen=True)
class SensorPicture:
    """Targets are nearest first and have unique names. Without own ship, `fault` says why."""

    t_s: float
    own: OwnShip | None
    fault: str | None
    own_static: AisStatic | None
    targets: tuple[Target, ...]
    marks: tuple[AisMark, ...]
    notes: tuple[str, ...]
    blind_spots: tuple[BlindSpot, ...]
    own_report: AisPosition | None = None  # the last from her own AIS, while it is recent
    heard: tuple[Instrument, ...] = ()  # those that are working
