"""The course/speed display: every pixel is a manoeuvre, with its bearing the course and its radius the speed."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from searoom.ctpa._outlook import AGAINST, OUTSIDE, WHITE, Outlook, Trial
from searoom.model import LIKELY_COLLISION, SAME_COURSE_DEG, SAME_SPEED_KN, Floats, Records, Scenario, Scene
from searoom.rules import Memory, Threat

_ROOM_TO_SPARE = 1.1
_SPEED_CHANGE_WEIGHT = 2.0  # the helm is used before the engine
_LAST_MOMENT_SIZE = 75
_LAST_MOMENT_STEP_S = 5.0
_WAYS_OUT_TRIED = 60
_SHIPS_IN_THE_WAY = 40


@dataclass(frozen=True, eq=False)
class Display:
    """`classes` holds the ASCII letters K, G, D, L and W, and a full stop outside the circle. Row 0 is true north."""

    classes: NDArray[np.uint8]
    factors: NDArray[np.float32]  # up to FACTOR_CEILING; NaN outside the circle
    best: Trial
    compute_s: float
    _swept: "_Swept"

    @property
    def _outlook(self) -> Outlook:
        return self._swept.outlook

    @property
    def scene(self) -> Scene:
        return self._outlook.scene

    @property
    def threats(self) -> tuple[Threat, ...]:
        return self._outlook.threats

    @property
    def delay_s(self) -> float:
        return self._outlook.delay_s

    @property
    def max_speed_kn(self) -> float:
        return self.scene.own_ship.top_speed_kn

    def best_to(self, side: float) -> Trial:
        """Among the manoeuvres that do not turn to the other side. Starboard is positive."""
        swept = self._swept
        kept = swept.alterations_deg * math.copysign(1, side) >= 0
        return _Swept(
            swept.outlook, swept.alterations_deg[kept], swept.speeds_kn[kept], swept.pixels[kept], swept.classes[kept]
        ).best()

    def marking(self, course_deg: float, speed_kn: float, alteration_deg: float | None = None) -> "Display":
        """With this as its best manoeuvre."""
        return replace(self, best=self._outlook.trial(course_deg, speed_kn, alteration_deg))

    def rows(self) -> list[str]:
        return [row.tobytes().decode("ascii") for row in self.classes]

    def trial(self, course_deg: float, speed_kn: float, delay_s: float | None = None) -> Trial:
        return (self._outlook if delay_s is None else self._outlook.after(delay_s)).trial(course_deg, speed_kn)

    def last_moments(self) -> tuple[float | None, float | None]:
        """The longest delays that leave a white pixel, and any clear one. None is past, and infinity no limit."""
        danger_s = self._outlook.danger_s(self._outlook.tracks[self.scene.own])
        trouble_s = min([danger_s, *(threat.breach_s for threat in self.threats)])
        if math.isinf(trouble_s):
            return math.inf, math.inf
        return self._last_moment_s((WHITE,), trouble_s), self._last_moment_s((WHITE, AGAINST), trouble_s)

    def _last_moment_s(self, wanted: tuple[int, ...], trouble_s: float) -> float | None:
        def left_after(delay_s: float) -> bool:
            return bool(np.isin(_Swept.of(self._outlook.after(delay_s), _LAST_MOMENT_SIZE).classes, wanted).any())

        # White can open late, as for a ship that must first stand on, so the search runs back from the breach.
        delays_s = np.linspace(trouble_s, 0.0, 9).tolist()
        k = next((k for k in range(1, len(delays_s)) if delays_s[0] > 0 and left_after(delays_s[k])), None)
        if k is None:
            return None
        good_s, bad_s = delays_s[k], delays_s[k - 1]
        while bad_s - good_s > _LAST_MOMENT_STEP_S:
            middle_s = (good_s + bad_s) / 2
            good_s, bad_s = (middle_s, bad_s) if left_after(middle_s) else (good_s, middle_s)
        return float(good_s)


def compute_display(
    scenario: Scenario, size: int, *, grounding: bool = True, memory: Memory | None = None, delay_s: float | None = None
) -> Display:
    """The display, `size` pixels across. The delay is by default the decision time."""
    began = time.perf_counter()
    swept = _Swept.of(Outlook.of(scenario, grounding, memory or Memory(), delay_s), size)
    inside = _disc(size)[0]
    classes, factors = np.full((size, size), OUTSIDE, np.uint8), np.full((size, size), np.nan, np.float32)
    classes[inside], factors[inside] = swept.classes, swept.pixels["factor"]
    return Display(classes, factors, swept.best(), time.perf_counter() - began, swept)


@lru_cache(maxsize=4)
def _disc(size: int) -> tuple[NDArray[np.bool_], Floats, Floats]:
    """Which pixels are inside the circle, and the bearing and the share of the radius of each of those."""
    centres = (np.arange(size) + 0.5) / size * 2 - 1
    east, north = np.meshgrid(centres, -centres)
    radii = np.hypot(east, north)
    inside = radii <= 1
    return inside, np.degrees(np.arctan2(east[inside], north[inside])) % 360, radii[inside]


@dataclass(frozen=True, eq=False)
class _Swept:
    """The pixels inside the circle, in a row."""

    outlook: Outlook
    alterations_deg: Floats
    speeds_kn: Floats
    pixels: Records
    classes: NDArray[np.uint8]

    @classmethod
    def of(cls, outlook: Outlook, size: int) -> "_Swept":
        own, (_, courses_deg, radii) = outlook.scene.own_ship, _disc(size)
        alterations_deg, speeds_kn = courses_deg - own.course_deg % 360, radii * own.top_speed_kn
        alterations_deg -= 360 * np.floor((alterations_deg + 180) / 360)  # as wrap_deg has it, dead astern too
        outlook = replace(outlook, turns_will_not_do=False)
        pixels = outlook.sweep(alterations_deg, speeds_kn)
        classes = outlook.classes(pixels, alterations_deg, speeds_kn)
        if not outlook.scene.scenario.restricted and WHITE not in classes:
            outlook = replace(outlook, turns_will_not_do=True)
            classes = outlook.classes(pixels, alterations_deg, speeds_kn)
        return cls(outlook, alterations_deg, speeds_kn, pixels, classes)

    def best(self) -> Trial:
        """A white one with room to spare and the least change, else a light grey one, else the least bad."""
        for wanted in (WHITE, AGAINST):
            for course_deg, speed_kn in self._candidates(np.flatnonzero(self.classes == wanted)):
                trial = self.outlook.trial(course_deg, speed_kn)
                if ord(trial.verdict) in (WHITE, wanted):
                    return trial
        return self._way_out()

    @property
    def _port_against_rule(self) -> NDArray[np.bool_]:
        """The turns that break Rule 14 or 17(c)."""
        threats = self.outlook.threats
        barred = any(threat.port_rule for threat in threats) and not any(threat.in_extremis for threat in threats)
        return barred & (self.alterations_deg < -SAME_COURSE_DEG)

    def _candidates(self, chosen: NDArray[np.intp]) -> Iterator[tuple[float, float]]:
        """Orders for these pixels, best first, each in round figures before it is given exactly."""
        if len(chosen) == 0:
            return
        own, factors = self.outlook.scene.own_ship, self.pixels["factor"][chosen]
        if not self.outlook.threats:
            yield own.course_deg, min(own.speed_kn, own.top_speed_kn, self.outlook.obligation.limit_kn)
        if not (to_port := self._port_against_rule[chosen]).all():
            chosen, factors = chosen[~to_port], factors[~to_port]
        chosen = chosen[factors >= min(_ROOM_TO_SPARE, factors.max() - 0.005)]
        alterations_deg, speeds_kn = self.alterations_deg[chosen], self.speeds_kn[chosen]
        change = abs(alterations_deg) / 90 + _SPEED_CHANGE_WEIGHT * abs(speeds_kn - own.speed_kn) / own.top_speed_kn
        change += 0.25 * (alterations_deg < -SAME_COURSE_DEG) + 0.25 * (speeds_kn > own.speed_kn + SAME_SPEED_KN)
        least = np.argpartition(change, 40)[:40] if len(change) > 40 else np.arange(len(change))
        orders = [(own.course_deg + alterations_deg[k], speeds_kn[k]) for k in least[np.argsort(change[least])]]
        tried = set()
        for order in orders:
            if (rounded := self._in_round_figures(*order)) not in tried:
                tried.add(rounded)
                yield rounded
        yield from orders

    def _in_round_figures(self, course_deg: float, speed_kn: float) -> tuple[float, float]:
        own = self.outlook.scene.own_ship
        same_course = abs(course_deg - own.course_deg) <= SAME_COURSE_DEG
        speed_kn = own.speed_kn if abs(speed_kn - own.speed_kn) <= SAME_SPEED_KN else round(speed_kn * 2) / 2
        return own.course_deg if same_course else round(course_deg), min(
            speed_kn, own.top_speed_kn, self.outlook.obligation.limit_kn
        )

    def _way_out(self) -> Trial:
        """The greatest factor afloat. Where many share it, as inside a domain, the one that is soonest clear."""
        factors, outlook = self.pixels["factor"], self.outlook
        afloat = ~self.pixels["aground"]
        lawful = afloat & ~self._port_against_rule
        if lawful.any() and factors[lawful].max() >= min(LIKELY_COLLISION, 0.9 * factors[afloat].max()):
            afloat = lawful
        if afloat.any():
            chosen = np.flatnonzero(afloat & (factors >= 0.995 * factors[afloat].max()))
        else:  # she grounds whatever she does, so let it be slowly
            chosen = np.flatnonzero(factors >= 0.995 * min(factors.max(), 1.0))
            chosen = chosen[[self.speeds_kn[chosen].argmin()]]
        chosen = chosen[np.unique(np.linspace(0, len(chosen) - 1, _WAYS_OUT_TRIED).astype(int))]
        hull, near = outlook.scene.hulls[outlook.scene.own], outlook.nearest(_SHIPS_IN_THE_WAY)

        def badness(k: int) -> float:
            meetings = near.approaches(hull, outlook.sail(self.alterations_deg[k], self.speeds_kn[k]))
            return float(meetings["exposure_s"].sum() * (1 + abs(self.alterations_deg[k]) / 720))

        k = min(chosen.tolist(), key=badness)
        order = outlook.scene.own_ship.course_deg + self.alterations_deg[k], self.speeds_kn[k]
        exact, rounded = outlook.trial(*order), outlook.trial(*self._in_round_figures(*order))
        return rounded if rounded.factor >= 0.995 * exact.factor and rounded.verdict == exact.verdict else exact
