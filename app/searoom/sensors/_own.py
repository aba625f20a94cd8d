"""Own ship, from whichever of her instruments are working."""

from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from searoom.model import STOPPED_BELOW_KN, Current, wrap_deg
from searoom.sensors._current import CurrentEstimate, Way, as_current
from searoom.sensors._damping import Damped
from searoom.sensors._filter import AIS_NOISE, Filtered
from searoom.sensors._plot import Plot, course_and_speed, made_good, velocity
from searoom.sensors._reports import Fix, Heading, Motion, OwnReport, SetAndDrift, TurnRate, WaterSpeed, Wind
from searoom.sensors._wind import MeanWind, true_wind_deg

Value = TypeVar("Value")

STALE_AFTER_S = 15.0
_GIVE_UP_AFTER_S = 5.0  # on a silent instrument, when another is speaking
_MISSED_REPORTS = 3  # a slow instrument is allowed so many
_SLOWEST_INTERVAL_S = 60.0
_CURRENT_HOLDS_S = 60.0
_STEERS_ABOVE_KN = 2.0  # slower, her course over the ground says little of a current
_PLAINLY_SET_DEG = 15.0
_NOISELESS_KN = 0.015  # of jitter. With less there is nothing to average, and an average would only lag
_FIXES_TO_BELIEVE_A_JUMP = 3


@dataclass(frozen=True, slots=True)
class Reading(Generic[Value]):
    """The last word of the instrument that we hold to."""

    sender: str
    t_s: float
    value: Value
    rank: int  # an instrument of a higher rank takes over at once
    interval_s: float = 0.0
    life_s: float = STALE_AFTER_S

    @property
    def stale_at_s(self) -> float:
        return self.t_s + max(self.life_s, _MISSED_REPORTS * self.interval_s)


def _yields(held: Reading[Value] | None, sender: str, t_s: float, rank: int) -> bool:
    if held is None or held.sender == sender or rank > held.rank:
        return True
    return t_s - held.t_s > max(_GIVE_UP_AFTER_S, min(_MISSED_REPORTS * held.interval_s, held.stale_at_s - held.t_s))


def _hold(
    held: Reading[Value] | None, sender: str, t_s: float, value: Value, rank: int = 0, life_s: float = STALE_AFTER_S
) -> Reading[Value] | None:
    if not _yields(held, sender, t_s, rank):
        return held
    interval_s = 0.0
    if held and held.sender == sender:
        gap_s = t_s - held.t_s
        # Sentences come in bursts, and one outage does not make an instrument slow: the interval changes by steps.
        interval_s = held.interval_s
        if gap_s > 0.5:
            interval_s = min(gap_s, 2 * interval_s or gap_s, _SLOWEST_INTERVAL_S)
    return Reading(sender, t_s, value, rank, interval_s, life_s)


def _fresh(held: Reading[Value] | None, t_s: float) -> Value | None:
    return held.value if held and t_s <= held.stale_at_s else None


class OwnShip(NamedTuple):
    """Own ship at one instant, with her course and speed over the ground."""

    lat: float
    lon: float
    course_deg: float
    speed_kn: float
    heading_deg: float | None
    turn_deg_min: float | None
    sender: str  # of her position
    current: Current | None = None
    current_in_doubt: bool = False  # her instruments show that there may be one, and do not say what it is
    wind_from_deg: float | None = None


class OwnTracker:
    """Its state is a few immutable values, so `copy.copy` snapshots it."""

    def __init__(self) -> None:
        self.position: Reading[Plot] | None = None
        self.heading: Reading[float] | None = None
        self._motion: Reading[Motion] | None = None
        self._damped: Damped | None = None
        self._water_motion: Reading[Motion] | None = None
        self._turn: Reading[float] | None = None
        self._water_speed: Reading[float] | None = None
        self._given_current: Reading[SetAndDrift] | None = None
        self._estimate: CurrentEstimate | None = None
        self._wind: MeanWind | None = None
        self._filtered: Filtered | None = None
        self._reported: Motion | None = None
        self._variation_deg: float | None = None
        self._baseline: Plot | None = None
        self._jumped: tuple[Plot, ...] = ()

    def take(self, report: OwnReport, source: str, t_s: float) -> None:
        match report:
            case Fix():
                plot = Plot(t_s, report.lat, report.lon, report.course_deg, report.speed_kn)
                self.take_plot(plot, f"{source} {report.talker}")
                if report.variation_deg is not None:
                    self._variation_deg = report.variation_deg
            case Motion(over_ground=True):
                self._take_motion(report, f"{source} {report.talker}", t_s)
            case Motion():
                self._water_motion = _hold(self._water_motion, f"{source} {report.talker}", t_s, report)
            case Heading(magnetic=False):
                rank = -1 if report.second_hand else 2
                self.heading = _hold(self.heading, f"{source} {report.talker}", t_s, report.degrees, rank)
            case Heading():
                variation_deg = self._variation_deg if report.variation_deg is None else report.variation_deg
                if variation_deg is not None:
                    true_deg = (report.degrees + variation_deg) % 360
                    self.heading = _hold(self.heading, f"{source} {report.talker} compass", t_s, true_deg)
            case TurnRate():
                self._turn = _hold(self._turn, source, t_s, report.deg_min)
            case WaterSpeed():
                self._water_speed = _hold(self._water_speed, f"{source} {report.talker}", t_s, report.ahead_kn)
                self._estimate_current(t_s)
            case SetAndDrift():
                self._given_current = _hold(self._given_current, source, t_s, report, life_s=_CURRENT_HOLDS_S)
            case Wind():
                from_deg = true_wind_deg(report, _fresh(self.heading, t_s), self._course_and_speed(t_s))
                self._wind = self._wind if from_deg is None else MeanWind.of(self._wind, t_s, from_deg)

    def take_plot(
        self, plot: Plot, sender: str, heading_deg: float | None = None, rank: int = 0, life_s: float = STALE_AFTER_S
    ) -> None:
        if _yields(self.position, sender, plot.t_s, rank):
            if not self._believes(plot):
                return
            same_antenna = self.position is not None and self.position.sender == sender
            self._baseline = made_good(self._baseline if same_antenna else None, plot)
            self.position = _hold(self.position, sender, plot.t_s, plot, rank, life_s)
        elif self.position and not self.position.value.can_reach(plot):
            return
        if plot.speed_kn is not None:
            self._take_motion(Motion(sender, plot.course_deg, plot.speed_kn), sender, plot.t_s, life_s)
        if heading_deg is not None:
            self.heading = _hold(self.heading, sender, plot.t_s, heading_deg, 1 if rank >= 0 else -1, life_s)

    def at(self, t_s: float) -> OwnShip | None:
        """None unless both her position and her motion are known and fresh."""
        plot = _fresh(self.position, t_s)
        if plot is None or self.position is None or (motion := self._course_and_speed(t_s)) is None:
            return None
        _, lat, lon, _, _ = Plot(plot.t_s, plot.lat, plot.lon, *motion).reckoned(t_s)
        own = OwnShip(lat, lon, *motion, _fresh(self.heading, t_s), _fresh(self._turn, t_s), self.position.sender)
        own = own._replace(wind_from_deg=self._wind.from_deg(t_s) if self._wind else None)
        return own if own.speed_kn < _STEERS_ABOVE_KN else self._with_current(own, t_s)

    def _with_current(self, own: OwnShip, t_s: float) -> OwnShip:
        estimate = self._estimate if self._estimate and t_s - self._estimate.t_s < _CURRENT_HOLDS_S else None
        if estimate and not estimate.at_odds:
            return own._replace(current=estimate.current)
        if given := _fresh(self._given_current, t_s):
            return own._replace(current=as_current(velocity(*given)))
        set_off = own.heading_deg is not None and abs(wrap_deg(own.heading_deg - own.course_deg)) > _PLAINLY_SET_DEG
        return own._replace(current_in_doubt=self._water_speed is not None or set_off)

    def _estimate_current(self, t_s: float) -> None:
        heading_deg, water_kn, ground = _fresh(self.heading, t_s), _fresh(self._water_speed, t_s), self._reported
        if (
            ground
            and ground.course_deg is not None
            and _fresh(self._motion, t_s)
            and heading_deg is not None
            and water_kn is not None
        ):
            way = Way(ground.course_deg, ground.speed_kn, heading_deg, water_kn)
            self._estimate = CurrentEstimate.of(self._estimate, t_s, way)

    def has_log(self, t_s: float) -> bool:
        return _fresh(self._water_speed, t_s) is not None or _fresh(self._water_motion, t_s) is not None

    def is_known(self, t_s: float) -> bool:
        return _fresh(self.position, t_s) is not None and self._course_and_speed(t_s) is not None

    def why_unknown(self, t_s: float) -> str:
        if self.position is None:
            return "Own position has not been received"
        if t_s > self.position.stale_at_s:
            return f"Own position is {t_s - self.position.t_s:.0f} s old"
        return "Own course and speed are not known"

    def water_motion(self, t_s: float) -> Motion | None:
        """Own motion as a sea-stabilised radar has it."""
        return _fresh(self._water_motion, t_s)

    def _take_motion(self, motion: Motion, sender: str, t_s: float, life_s: float = STALE_AFTER_S) -> None:
        rank = int(self.position is not None and sender == self.position.sender)
        if not _yields(self._motion, sender, t_s, rank):
            return
        if self._motion and self._motion.sender != sender:  # another instrument has other errors
            self._damped = self._filtered = None
        self._reported = motion
        if motion.course_deg is None:
            self._damped = self._filtered = None
        else:
            reading_kn = velocity(motion.course_deg, motion.speed_kn)
            damped = self._damped.after(t_s, reading_kn) if self._damped else Damped(t_s, reading_kn, reading_kn)
            if damped.velocity_kn != reading_kn:
                motion = Motion(motion.talker, *course_and_speed(damped.velocity_kn))
            plot = Plot(t_s, 0.0, 0.0, motion.course_deg, motion.speed_kn)
            noisy = damped.jitter_kn > _NOISELESS_KN
            self._damped, self._filtered = damped, Filtered.of(self._filtered if noisy else None, plot, AIS_NOISE)
            if self._filtered:
                _, _, _, course_deg, speed_kn = self._filtered.applied_to(plot)
                motion = Motion(motion.talker, course_deg, speed_kn or 0.0)
        self._motion = _hold(self._motion, sender, t_s, motion, rank, life_s)

    def _believes(self, plot: Plot) -> bool:
        """One wild fix does not move her. Several that agree do: a simulator has begun another exercise."""
        if self.position and not self.position.value.can_reach(plot):
            agrees = self._jumped and self._jumped[-1].can_reach(plot)
            if not agrees or plot.t_s > self._jumped[-1].t_s + 0.5:  # a burst of sentences is one fix
                self._jumped = (*self._jumped, plot) if agrees else (plot,)
            if len(self._jumped) < _FIXES_TO_BELIEVE_A_JUMP:
                return False
        self._jumped = ()
        return True

    def _course_and_speed(self, t_s: float) -> tuple[float, float] | None:
        motion, made = _fresh(self._motion, t_s), self._baseline
        speed_kn = motion.speed_kn if motion else made.speed_kn if made else None
        if speed_kn is None:
            return None
        heading_deg, stopped = _fresh(self.heading, t_s), speed_kn < STOPPED_BELOW_KN
        given_deg, made_deg = motion.course_deg if motion else None, made.course_deg if made else None
        # At rest a course over the ground is noise. She would gather way on her heading.
        choices = (heading_deg, given_deg, 0.0) if stopped else (given_deg, made_deg, heading_deg)
        course_deg = next((degrees for degrees in choices if degrees is not None), None)
        return None if course_deg is None else (course_deg, speed_kn)
