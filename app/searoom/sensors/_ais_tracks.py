"""The ships and marks that AIS has told of."""

from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from searoom.model import CLASS_B_LENGTH_M, METRES_PER_NM, STOPPED_BELOW_KN, Beacon
from searoom.sensors._filter import AIS_NOISE, Filtered
from searoom.sensors._picture import Target
from searoom.sensors._plot import Plot, course_and_speed
from searoom.sensors._reports import NO_STATUS, STATUS_BY_SHIP_TYPE, AisMark, AisPosition, AisStatic

FORGET_AFTER_S = 30 * 60.0
MAX_STATIONS = 50_000  # a national shore network hears a few thousand
_MAX_SHIPS_ON_ONE_MMSI = 4
_REPORTS_TO_BELIEVE_A_TWIN = 3
_SWINGING_BELOW_KN = 1.0  # a ship at anchor moves a little
_SLOW_REPORTER_LOST_S = 18 * 60.0  # six reports, at one in 3 min
_FINE_REPORT_HOLDS_S = 180.0
_SAME_SECOND_AFTER_S = 50.0
_PARTICULARS_KEPT_S = 2 * 3600.0
_DISTRESS_BEACONS = {970: "SART", 972: "MAN OVERBOARD", 974: "EPIRB"}  # by MMSI; they report as class A ships do


def lost_after_s(report: AisPosition) -> float:
    """The silence that a ship's class and speed cannot explain, even where reception is patchy."""
    speed_kn = report.speed_kn or 0.0
    if report.transponder == "long range":
        return _SLOW_REPORTER_LOST_S
    if report.transponder == "class B":
        return _SLOW_REPORTER_LOST_S if speed_kn <= 2 else 360.0  # she reports every 3 min, or every 30 s
    if speed_kn < STOPPED_BELOW_KN or (report.says_moored and speed_kn <= 3):
        return _SLOW_REPORTER_LOST_S
    return 180.0 if speed_kn <= 14 else 120.0 if speed_kn <= 23 else 60.0  # every 10, 6 or 2 s


def lies_moored(report: AisPosition) -> bool:
    """A status is often left unchanged on sailing, so her speed must bear it out."""
    return report.says_moored and report.speed_kn is not None and report.speed_kn < _SWINGING_BELOW_KN


def length_m(static: AisStatic, report: AisPosition | None) -> float | None:
    return static.length_m or (CLASS_B_LENGTH_M if report and report.transponder == "class B" else None)


def at_her_middle(plot: Plot, heading_deg: float | None, static: AisStatic) -> Plot:
    """A ship reports the place of her antenna, which may be far aft."""
    if heading_deg is None and (plot.speed_kn or 0.0) >= _SWINGING_BELOW_KN:
        heading_deg = plot.course_deg
    if heading_deg is None or static.middle_m is None:
        return plot
    relative_deg, off_m = course_and_speed(complex(*static.middle_m))
    return Plot(plot.t_s, *plot.offset(heading_deg + relative_deg, off_m / METRES_PER_NM), *plot[3:])


class _AisTrack(NamedTuple):
    key: str
    plot: Plot
    report: AisPosition
    heard: int
    filtered: Filtered | None


class AisTracks:
    """A report that a ship cannot have made does not move her. It begins a second track under her MMSI, which shows
    only if further reports bear it out, for ships do share numbers."""

    def __init__(self) -> None:
        self._tracks: dict[int, tuple[_AisTrack, ...]] = {}
        self._statics: dict[int, tuple[float, AisStatic]] = {}
        self._marks: dict[int, tuple[float, AisMark]] = {}
        self._seconds: dict[int, tuple[int | None, Plot, bool]] = {}  # her last, and whether it is stuck

    def copy(self) -> "AisTracks":
        twin = AisTracks()
        twin._tracks, twin._statics, twin._marks = self._tracks.copy(), self._statics.copy(), self._marks.copy()
        twin._seconds = self._seconds.copy()
        return twin

    def __len__(self) -> int:
        return len(self._tracks)

    def tells_time(self, report: AisPosition, plot: Plot) -> bool:
        """Some units and simulators give the same second in every report. `plot` is at the time of its arrival."""
        second, last, stuck = self._seconds.get(report.mmsi, (None, plot, False))
        moved_within_a_minute = plot[1:3] != last[1:3] and 2 < plot.t_s - last.t_s < _SAME_SECOND_AFTER_S
        stuck = second == report.second and (stuck or moved_within_a_minute)
        if report.mmsi in self._seconds or len(self._seconds) < MAX_STATIONS:
            self._seconds[report.mmsi] = report.second, plot, stuck
        return not stuck

    def take_position(self, report: AisPosition, plot: Plot) -> None:
        mmsi, tracks = report.mmsi, self._tracks.get(report.mmsi, ())
        hers = [track for track in tracks if track.plot.can_reach(plot)]
        if not hers:
            if tracks or len(self._tracks) < MAX_STATIONS:
                key = f"{mmsi} at {plot.t_s:.0f} {plot.lat:.2f} {plot.lon:.2f}" if tracks else str(mmsi)
                self._tracks[mmsi] = (
                    *tracks[: _MAX_SHIPS_ON_ONE_MMSI - 1],
                    _AisTrack(key, plot, report, 1, Filtered.of(None, plot, AIS_NOISE)),
                )
            return
        old = hers[0] if len(hers) == 1 else min(hers, key=lambda track: _misfit(track, plot))
        coarser = report.transponder == "long range" != old.report.transponder
        if plot.t_s >= old.plot.t_s and not (coarser and plot.t_s - old.plot.t_s < _FINE_REPORT_HOLDS_S):
            filtered = Filtered.of(old.filtered, plot, AIS_NOISE)
            new = _AisTrack(old.key, filtered.applied_to(plot) if filtered else plot, report, old.heard + 1, filtered)
            self._tracks[mmsi] = tuple([new if track is old else track for track in tracks])

    def take_static(self, report: AisStatic, t_s: float) -> None:
        if old := self.static(report.mmsi):
            report = old._replace(**{name: value for name, value in report._asdict().items() if value})
        if old or len(self._statics) < MAX_STATIONS:
            self._statics[report.mmsi] = (t_s, report)

    def take_mark(self, mark: AisMark, t_s: float) -> None:
        if mark.mmsi in self._marks or len(self._marks) < MAX_STATIONS:
            self._marks[mark.mmsi] = (t_s, mark)

    def static(self, mmsi: int) -> AisStatic | None:
        return self._statics[mmsi][1] if mmsi in self._statics else None

    def drop(self, mmsi: int) -> None:
        self._tracks.pop(mmsi, None)

    def forget(self, t_s: float, kept: Container[str]) -> None:
        for mmsi, tracks in list(self._tracks.items()):
            left = [track for track in tracks if t_s - track.plot.t_s < FORGET_AFTER_S or track.key in kept]
            if not left:
                del self._tracks[mmsi]
            elif len(left) < len(tracks):
                self._tracks[mmsi] = tuple(left)
        self._seconds = {mmsi: last for mmsi, last in self._seconds.items() if t_s - last[1].t_s < FORGET_AFTER_S}
        self._marks = {mmsi: heard for mmsi, heard in self._marks.items() if t_s - heard[0] < FORGET_AFTER_S}
        self._statics = {
            mmsi: heard
            for mmsi, heard in self._statics.items()
            if t_s - heard[0] < _PARTICULARS_KEPT_S or mmsi in self._tracks
        }

    def marks(self, t_s: float) -> list[AisMark]:
        return [mark for heard_s, mark in self._marks.values() if t_s - heard_s < _SLOW_REPORTER_LOST_S]

    def targets(self, t_s: float, in_range: Callable[[Plot], bool], kept: Container[str]) -> Iterator[Target]:
        for tracks in self._tracks.values():
            accounted_for = False
            for track in tracks:
                doubtful = accounted_for and track.heard < _REPORTS_TO_BELIEVE_A_TWIN
                remembered = t_s - track.plot.t_s < FORGET_AFTER_S or track.key in kept
                if remembered and not doubtful and in_range(track.plot):
                    target = self._target(track, t_s)
                    accounted_for |= not target.lost
                    yield target

    def _target(self, track: _AisTrack, t_s: float) -> Target:
        report, age_s = track.report, t_s - track.plot.t_s
        static = self.static(report.mmsi) or AisStatic(report.mmsi)
        moored = lies_moored(report)
        by_type = STATUS_BY_SHIP_TYPE.get(static.ship_type or 0) if report.transponder == "class B" else None
        plot = Plot(t_s, *track.plot[1:]) if moored else track.plot.reckoned(t_s)
        if kind := _DISTRESS_BEACONS.get(report.mmsi // 10**6):
            beacon: Beacon = "test" if report.status_code == NO_STATUS else "distress"
            name = f"{kind}{' TEST' * (beacon == 'test')} {report.mmsi:09d}"
            return Target(track.key, name, plot, age_s, age_s > _SLOW_REPORTER_LOST_S, report.mmsi, beacon=beacon)
        return Target(
            track.key,
            static.name or f"MMSI {report.mmsi:09d}",
            at_her_middle(plot, report.heading_deg, static),
            age_s,
            age_s > lost_after_s(report),
            report.mmsi,
            (),
            report.heading_deg,
            by_type or report.status,
            moored,
            length_m(static, report),
            static.draught_m,
            track.filtered is not None and track.filtered.manoeuvring,
            track.filtered.error_kn if track.filtered and not moored else 0.0,
            by_type is not None,
            static=static,
            turn_deg_min=report.turn_deg_min,
        )


def _misfit(track: _AisTrack, plot: Plot) -> tuple[bool, float]:
    """A track that is borne out goes before a stray report, which given time can reach anywhere."""
    return track.heard < _REPORTS_TO_BELIEVE_A_TWIN, track.plot.reckoned(plot.t_s).distance_nm(plot)
