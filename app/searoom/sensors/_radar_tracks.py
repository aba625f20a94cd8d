"""The targets that radars track, as positions with true motion over the ground."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from searoom.sensors._ais_tracks import FORGET_AFTER_S, MAX_STATIONS
from searoom.sensors._filter import RADAR_NOISE, Filtered
from searoom.sensors._own import OwnShip, OwnTracker
from searoom.sensors._picture import Target
from searoom.sensors._plot import Plot, course_and_speed, made_good, velocity
from searoom.sensors._reports import Motion, RadarLabel, RadarLoss, RadarPlot, RadarPosition, RadarReport

_LOST_AFTER_S = 30.0  # ten turns of the antenna
_BASELINE_S = 30.0  # a radar's positions are rougher than a satellite's
_CLEARLY_BETTER_NM = 0.2


class _RadarTrack(NamedTuple):
    name: str
    plot: Plot
    baseline: Plot
    vector_s: float | None  # when the radar last gave her course and speed
    by_course: bool = False  # her bearing was relative, and own course stood in for the heading
    filtered: Filtered | None = None
    given_up: bool = False


class RadarTracks:
    def __init__(self) -> None:
        self._tracks: dict[str, _RadarTrack] = {}
        self._labels: dict[str, tuple[float, str]] = {}  # each with its time, since one may come before its track

    def copy(self) -> "RadarTracks":
        twin = RadarTracks()
        twin._tracks, twin._labels = self._tracks.copy(), self._labels.copy()
        return twin

    def take(self, report: RadarReport, source: str, t_s: float, own: OwnTracker) -> None:
        key = f"{source} {report.talker} {report.number}"
        old = self._tracks.get(key)
        match report:
            case RadarLoss() if old:
                self._tracks[key] = old._replace(given_up=True)
                self._labels.pop(key, None)
            case RadarLabel() if len(self._labels) < MAX_STATIONS or key in self._labels:
                self._labels[key] = t_s, report.name
                if old and not old.given_up:
                    self._tracks[key] = old._replace(name=report.name)
            case RadarPosition():
                self._update(key, report, Plot(t_s, report.lat, report.lon), by_course=False)
            case RadarPlot() if ship := own.at(t_s):
                by_course = report.bearing_is_relative and ship.heading_deg is None
                self._update(key, report, _true_plot(report, ship, own.water_motion(t_s), t_s), by_course)

    def forget(self, t_s: float, kept: Container[str]) -> None:
        self._tracks = dict(self._remembered(t_s, kept))
        self._labels = {
            key: label for key, label in self._labels.items() if key in self._tracks or t_s - label[0] < FORGET_AFTER_S
        }

    def lacks_heading(self, t_s: float) -> bool:
        return any(track.by_course and t_s - track.plot.t_s <= _LOST_AFTER_S for track in self._tracks.values())

    def targets(self, t_s: float, kept: Container[str]) -> Iterator[Target]:
        for key, track in self._remembered(t_s, kept):
            age_s = t_s - track.plot.t_s
            lost = track.given_up or age_s > _LOST_AFTER_S
            manoeuvring, error_kn = (
                (track.filtered.manoeuvring, track.filtered.error_kn) if track.filtered else (False, 0.0)
            )
            yield Target(
                key,
                track.name,
                track.plot.reckoned(t_s),
                age_s,
                lost,
                radar_keys=(key,),
                manoeuvring=manoeuvring,
                error_kn=error_kn,
            )

    def _remembered(self, t_s: float, kept: Container[str]) -> Iterator[tuple[str, _RadarTrack]]:
        return ((key, old) for key, old in self._tracks.items() if t_s - old.plot.t_s < FORGET_AFTER_S or key in kept)

    def _update(self, key: str, report: RadarPlot | RadarPosition, plot: Plot, by_course: bool) -> None:
        old = self._tracks.get(key)
        if old is None and len(self._tracks) >= MAX_STATIONS:
            return
        if old and (old.given_up or not old.plot.can_reach(plot)):
            old = None  # the radar has given her number to another echo
        baseline = made_good(old.baseline if old else None, plot, _BASELINE_S)
        vector_s = plot.t_s if plot.speed_kn is not None else old.vector_s if old else None
        if plot.speed_kn is None:
            moving_as = old.plot if old and vector_s is not None and plot.t_s - vector_s < _BASELINE_S else baseline
            plot = Plot(plot.t_s, plot.lat, plot.lon, moving_as.course_deg, moving_as.speed_kn)
        _, label = self._labels.get(key, (0.0, ""))
        name = report.name or label or (old.name if old else f"Radar {report.number}")
        filtered = Filtered.of(old.filtered if old else None, plot, RADAR_NOISE)
        plot = filtered.applied_to(plot) if filtered else plot
        self._tracks[key] = _RadarTrack(name, plot, baseline, vector_s, by_course, filtered)


def _true_plot(report: RadarPlot, own: OwnShip, water_motion: Motion | None, t_s: float) -> Plot:
    heading_deg = own.course_deg if own.heading_deg is None else own.heading_deg
    bearing_deg = report.bearing_deg + (heading_deg if report.bearing_is_relative else 0.0)
    lat, lon = Plot(t_s, own.lat, own.lon).offset(bearing_deg, report.range_nm)
    if report.speed_kn is None or (report.course_deg is None and report.speed_kn > 0):
        return Plot(t_s, lat, lon)
    hers, ours = velocity(report.course_deg or 0.0, report.speed_kn), velocity(own.course_deg, own.speed_kn)
    if report.motion_is_relative:
        hers = ours + _relative_motion(report, velocity(bearing_deg, report.range_nm), hers, heading_deg)
    elif report.through_water and own.current:
        hers += velocity(own.current.set_deg, own.current.drift_kn)
    elif report.through_water is not False and water_motion and water_motion.course_deg is not None:
        hers += ours - velocity(water_motion.course_deg, water_motion.speed_kn)  # the stream sets both ships
    return Plot(t_s, lat, lon, *course_and_speed(hers))


def _relative_motion(report: RadarPlot, place_nm: complex, given_kn: complex, heading_deg: float) -> complex:
    """Radars measure a relative course from north or from the bow. We take it to be measured as the bearing is,
    unless the radar's own closest point of approach shows otherwise."""
    from_bow_kn = given_kn * velocity(heading_deg, 1.0)
    likely, other = (from_bow_kn, given_kn) if report.bearing_is_relative else (given_kn, from_bow_kn)
    if report.cpa_nm is None or not report.tcpa_min:
        return likely
    likely_miss_nm, other_miss_nm = (
        abs(abs(place_nm + motion_kn * report.tcpa_min / 60) - report.cpa_nm) for motion_kn in (likely, other)
    )
    return other if other_miss_nm < min(_CLEARLY_BETTER_NM, likely_miss_nm - _CLEARLY_BETTER_NM) else likely
