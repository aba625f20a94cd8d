"""Reports to a picture. It knows nothing of the wall clock, so a log and a live watch go the same way."""

import copy
import math
from collections import Counter
from collections.abc import Iterable, Iterator

from searoom.io import RANGES
from searoom.model import AIS_SILENT_S, RADAR_SILENT_S, BlindSpot
from searoom.sensors._ais_tracks import AisTracks, at_her_middle, lost_after_s
from searoom.sensors._fusion import fuse
from searoom.sensors._own import STALE_AFTER_S, OwnTracker
from searoom.sensors._picture import SensorPicture, Target
from searoom.sensors._plot import Plot
from searoom.sensors._radar_tracks import RadarTracks
from searoom.sensors._reports import (
    AisMark,
    AisPosition,
    AisStatic,
    Datum,
    Fix,
    Instrument,
    RadarLabel,
    RadarLoss,
    RadarPlot,
    RadarPosition,
    Report,
    UnreadTraffic,
)
from searoom.sensors._utc_second import UtcSecond

RANGE_NM = 100.0  # farther off, a report is wrong or of no concern
_SAME_SHIP_NM = 0.2
_TIDY_EVERY_S = 60.0
_BY_BASE_STATION, _BY_OWN_UNIT, _BY_OWN_FIX = range(3)  # who tells UTC, the surest last
_AIRCRAFT = 111  # how her MMSI begins
_MOST_UNITS = 100
_AS_GOOD_AS_WGS84 = ("W84", "WGS84", "WGE", "W72", "P90")  # within 20 m
_OWN_STATUS_HOLDS_S = 600.0  # three reports of a ship at anchor
_DATUM_HOLDS_S = 65.0  # it is told at least every 30 s


class Tracker:
    """`ashore`: the instruments are not own ship's, and she is known only by the AIS reports of `own_mmsi`."""

    def __init__(self, own_mmsi: int | None = None, ashore: bool = False) -> None:
        self.own_mmsi, self.ashore = own_mmsi, ashore
        self.own, self.ais, self._radar = OwnTracker(), AisTracks(), RadarTracks()
        self.kept: frozenset[str] = frozenset()  # the keys of lost targets that must not be forgotten
        self.ais_heard_s: float | None = None
        self._radar_heard_s: float | None = None
        self._unread_s = -math.inf
        self.heard_own_mmsi = False
        self.misfits = 0  # how much more often own MMSI was heard away from the instruments' position than at it
        self._unit_mmsi: int | None = None  # as own AIS unit gives it
        self._unit_placed = False  # whether its position has borne that out
        self._own_report: tuple[float, AisPosition | None] = -math.inf, None
        self._namesake_s = -math.inf  # when own MMSI was last heard from somewhere else
        self._other_datum = -math.inf, ""
        self._tidied_s = -math.inf
        self._utc = UtcSecond()
        self.units: frozenset[int] = frozenset()  # the first few MMSIs that came as VDO

    def copy(self) -> "Tracker":
        twin = copy.copy(self)
        twin.own, twin.ais, twin._radar = copy.copy(self.own), self.ais.copy(), self._radar.copy()
        return twin

    def set_own(self, own_mmsi: int | None, ashore: bool) -> None:
        """The officer has named own ship anew."""
        by_echo = self.own.position is not None and self.own.position.rank < 0
        if ashore != self.ashore or (by_echo and own_mmsi != self.own_mmsi):
            self.own, self._radar, self._unit_mmsi = OwnTracker(), RadarTracks(), None
        self.own_mmsi, self.ashore = own_mmsi, ashore
        if own_mmsi is not None:
            self.ais.drop(own_mmsi)

    def take(self, report: Report, source: str, t_s: float) -> None:
        if abs(getattr(report, "lat", None) or 0.0) > RANGES["lat"][1]:  # no ship is there, and no plane would serve
            return
        match report:
            case AisPosition():
                self._take_ship(report, source, t_s)
            case AisStatic():
                self.ais.take_static(report, t_s)
                self.ais_heard_s = t_s
            case AisMark():
                self.ais.take_mark(report, t_s)
                if report.utc_s is not None:
                    self._utc = self._utc.told(t_s, report.utc_s, _BY_BASE_STATION)
                self.ais_heard_s = t_s
            case UnreadTraffic():
                self._unread_s = t_s
            case _ if self.ashore:
                pass
            case Datum():
                if report.code not in _AS_GOOD_AS_WGS84:
                    self._other_datum = t_s, report.code
            case RadarPlot() | RadarPosition() | RadarLabel() | RadarLoss():
                self._radar.take(report, source, t_s, self.own)
                self._radar_heard_s = t_s
            case _:
                self.own.take(report, source, t_s)
                sender = self.own.position and self.own.position.sender
                if isinstance(report, Fix) and report.second is not None and sender == f"{source} {report.talker}":
                    self._utc = self._utc.told(t_s, report.second, _BY_OWN_FIX)
        if t_s - self._tidied_s > _TIDY_EVERY_S:
            self._tidied_s = t_s
            self.ais.forget(t_s, self.kept)
            self._radar.forget(t_s, self.kept)

    def picture(self, t_s: float, before: SensorPicture | None = None, within_nm: float = RANGE_NM) -> SensorPicture:
        """Everything dead-reckoned to `t_s`, the lost targets too."""
        own, here = self.own.at(t_s), self.own.position.value if self.own.position else None

        def in_range(plot: Plot) -> bool:
            return here is None or here.distance_nm(plot) <= within_nm

        ships, echoes = self.ais.targets(t_s, in_range, self.kept), self._radar.targets(t_s, self.kept)
        targets = fuse(ships, echoes, here, before.targets if before else ())
        if here:
            targets.sort(key=lambda target: here.distance_nm(target.plot))
        mmsi = self._unit_mmsi or self.own_mmsi
        static = (self.ais.static(mmsi) or AisStatic(mmsi)) if mmsi else None
        if own and static:
            _, lat, lon, _, _ = at_her_middle(Plot(t_s, *own[:4]), own.heading_deg, static)
            own = own._replace(lat=lat, lon=lon)
        marks = tuple(mark for mark in self.ais.marks(t_s) if in_range(Plot(t_s, mark.lat, mark.lon)))
        fault = None if own else self.own.why_unknown(t_s)
        reported_s, report = self._own_report
        own_report = report if report and report.mmsi == mmsi and t_s - reported_s < _OWN_STATUS_HOLDS_S else None
        remarks = tuple(self._notes(t_s)), tuple(self._blind_spots(t_s))
        return SensorPicture(
            t_s, own, fault, static, _named_apart(targets), marks, *remarks, own_report, self._heard(t_s)
        )

    def _heard(self, t_s: float) -> tuple[Instrument, ...]:
        heading = self.own.heading
        working: dict[Instrument, bool] = {
            "position": self.own.is_known(t_s),
            "heading": heading is not None and t_s <= heading.stale_at_s,
            "log": self.own.has_log(t_s),
            "ais": self.ais_heard_s is not None and t_s - self.ais_heard_s <= AIS_SILENT_S,
            "radar": self._radar_heard_s is not None and t_s - self._radar_heard_s <= RADAR_SILENT_S,
        }
        return tuple(instrument for instrument, works in working.items() if works)

    def _blind_spots(self, t_s: float) -> Iterator[BlindSpot]:
        """Silence is not an empty sea."""
        ais_s, radar_s = (
            math.inf if heard is None else t_s - heard for heard in (self.ais_heard_s, self._radar_heard_s)
        )
        if t_s - self._unread_s < AIS_SILENT_S:
            yield "unread_traffic"
        elif math.isinf(min(ais_s, radar_s)):
            yield "not_heard_yet"
        if AIS_SILENT_S < ais_s < math.inf:
            yield "ais_silent"
        # A radar that tracks nothing says nothing. Beside a working AIS, that is told only for a while.
        if RADAR_SILENT_S < radar_s < (AIS_SILENT_S if ais_s < AIS_SILENT_S else math.inf):
            yield "radar_silent"

    def datum_fault(self, t_s: float) -> str | None:
        """AIS and the charts are on WGS84. Own position on another datum can be hundreds of metres from theirs."""
        told_s, code = self._other_datum
        return f"A receiver gives positions on datum {code}: set it to WGS84" if t_s - told_s < _DATUM_HOLDS_S else None

    def _notes(self, t_s: float) -> Iterable[str]:
        if fault := self.datum_fault(t_s):
            yield f"{fault}."
        if self._radar.lacks_heading(t_s):
            yield "The radar's bearings are relative and there is no heading: own course stands in for it."
        if len(self.units) > 1 and self._unit_mmsi and self.own_mmsi is None:
            yield (
                f"Several ships send VDO, as own ship does. MMSI {self._unit_mmsi:09d} is taken as own ship. "
                "Name another with --own-mmsi."
            )
        if t_s - self._namesake_s < 360:
            yield "Own MMSI is heard from another position, and is not shown as a target. Check own MMSI."

    def _take_ship(self, report: AisPosition, source: str, t_s: float) -> None:
        self.ais_heard_s = t_s
        self.heard_own_mmsi |= report.mmsi == self.own_mmsi
        plot = None
        if report.lat is not None and report.lon is not None:
            plot = Plot(t_s, report.lat, report.lon, report.course_deg, report.speed_kn)
        from_own_unit = report.from_own_unit and not self.ashore and self._is_own_unit(report.mmsi, plot)
        if plot is None or report.mmsi // 10**6 == _AIRCRAFT:
            return
        if report.from_own_unit and report.mmsi not in self.units and len(self.units) < _MOST_UNITS:
            self.units |= {report.mmsi}
        if report.mmsi == self.own_mmsi and (held := self.own.position) and held.rank >= 0 and t_s <= held.stale_at_s:
            self.misfits += 1 if held.value.reckoned(t_s).distance_nm(plot) > _SAME_SHIP_NM else -1
        if from_own_unit:
            self._own_report = t_s, report
            self._utc = self._utc if report.second is None else self._utc.told(t_s, report.second, _BY_OWN_UNIT)
            # A unit tells its pilot plug every second. Some tell only what they transmit, minutes apart at rest.
            at_rest = lost_after_s(report) > 360
            self.own.take_plot(plot, f"{source} AIS", report.heading_deg, 0, 200.0 if at_rest else STALE_AFTER_S)
        elif report.mmsi in (self.own_mmsi, self._unit_mmsi):
            self._take_echo(report, self._as_old_as_it_says(report, plot))
        else:
            self.ais.take_position(report, self._as_old_as_it_says(report, plot))

    def _as_old_as_it_says(self, report: AisPosition, plot: Plot) -> Plot:
        age_s = self._utc.age_s(plot.t_s, report.second) if self.ais.tells_time(report, plot) else 0.0
        return Plot(plot.t_s - age_s, *plot[1:]) if age_s else plot

    def _take_echo(self, report: AisPosition, plot: Plot) -> None:
        """Own ship as others hear her. It is her position only where she has never had one of her own."""
        held = self.own.position
        if held and held.rank < 0 and plot.t_s < held.t_s:  # a repeater's copy, come late
            return
        if held is None or held.rank < 0:
            self.own.take_plot(plot, "AIS as received", report.heading_deg, -1, lost_after_s(report))
        elif not held.value.can_reach(plot):
            self._namesake_s = plot.t_s
            return
        self._own_report = plot.t_s, report

    def _is_own_unit(self, mmsi: int, plot: Plot | None) -> bool:
        """A network can carry the VDO of many units. Ours is the first that is where we are."""
        held = self.own.position
        if mmsi == self._unit_mmsi and (self._unit_placed or plot is None):
            return True
        if plot and held and not held.value.can_reach(plot):
            if mmsi == self._unit_mmsi:
                self._unit_mmsi = None
            return False
        silent = held is not None and plot is not None and plot.t_s > held.stale_at_s
        if self._unit_mmsi is not None and not (silent or (plot and not self._unit_placed)):
            return False
        self._unit_mmsi, self._unit_placed = mmsi, plot is not None
        self.ais.drop(mmsi)
        return True


def _named_apart(targets: list[Target]) -> tuple[Target, ...]:
    uses = Counter(target.name for target in targets)
    taken = set(uses)
    for index in sorted(range(len(targets)), key=lambda index: targets[index].key):
        target = targets[index]
        if uses[target.name] > 1:
            name = stem = f"{target.name} ({target.mmsi or 'radar'})"
            number = 1
            while name in taken:
                number += 1
                name = f"{stem} {number}"
            taken.add(name)
            targets[index] = target._replace(name=name)
    return tuple(targets)
