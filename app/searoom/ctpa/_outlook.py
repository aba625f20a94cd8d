"""Own ship's single manoeuvres after one delay: all of them at once, or one exactly."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from searoom.chart import OPEN_SEA, Raster, first_danger_s, margin_from
from searoom.ctpa._sweep import FACTOR_CEILING, PIXEL, Sweep, SweepScratch, fill_table, sweep_pixels
from searoom.model import (
    GROUNDING_S,
    KNOT,
    LIKELY_COLLISION,
    THREADS,
    Fleet,
    Floats,
    Passing,
    Records,
    Scenario,
    Scene,
    Track,
    holding_on,
    joined,
    manoeuvre,
    turn_rate_deg_s,
    wrap_deg,
)
from searoom.rules import (
    Advised,
    Finding,
    Memory,
    Obligation,
    Threat,
    crosses_ahead_s,
    find_breaches,
    held_tracks,
    lapses,
    raster_round,
)

COLLISION, GROUNDING, CLOSE, AGAINST, WHITE, OUTSIDE = b"KGDLW."

_PASSINGS = 6
_ROUNDING_NM = 0.002  # of single precision


@dataclass(frozen=True, eq=False)
class Trial:
    """One manoeuvre, sailed exactly. `verdict` is its class: K, G, D, L or W."""

    course_deg: float
    speed_kn: float
    alteration_deg: float
    delay_s: float
    verdict: str
    factor: float
    track: Track
    closest: tuple[tuple[int, float], ...]  # ships and their factors, least first
    breach_s: float  # with the first of those
    danger_s: float  # when she comes inside the margin of a danger
    findings: tuple[Finding, ...]  # of her conduct
    outlook: "Outlook"

    @cached_property
    def passings(self) -> tuple[Passing, ...]:
        scene, tracks = self.outlook.scene, self.outlook.tracks
        return tuple(Passing.of(scene.name(k), self.track, tracks[k], factor) for k, factor in self.closest)


@dataclass(frozen=True, eq=False)
class Outlook:
    scene: Scene
    tracks: list[Track]
    fleet: Fleet
    obligation: Obligation
    raster: Raster
    delay_s: float  # until the order is given
    lag_s: float  # and from then until she answers it
    grounding_s: float  # how far ahead she is judged against the chart
    turns_will_not_do: bool = False

    @classmethod
    def of(cls, scenario: Scenario, grounding: bool, memory: Memory, delay_s: float | None) -> "Outlook":
        scene = Scene.of(scenario)
        tracks = held_tracks(scene)
        fleet = Fleet(scene.hulls, tracks)
        obligation = Obligation.if_all_hold_on(
            scene, find_breaches(scene, scene.own, tracks, memory.fixed, fleet), memory
        )
        grounding_s = min(GROUNDING_S + (delay_s or 0.0), scene.horizon_s)
        raster = raster_round(scene, grounding_s) if grounding else OPEN_SEA
        lag_s = 0.0 if scenario.own.name in memory.turning else float(scene.hulls[scene.own].lag_s)
        outlook = cls(scene, tracks, fleet, obligation, raster, 0.0, lag_s, grounding_s)
        return outlook.after(obligation.decision_s - lag_s if delay_s is None else delay_s)

    @property
    def answer_s(self) -> float:
        return min(self.delay_s + self.lag_s, self.scene.horizon_s)

    @property
    def threats(self) -> tuple[Threat, ...]:
        return self.obligation.threats

    def after(self, delay_s: float) -> "Outlook":
        return replace(self, delay_s=min(max(float(delay_s), 0.0), self.scene.horizon_s))

    @cached_property
    def advised(self) -> Advised:
        """In sight the helm is used before the engine."""
        advised = Advised.of(self.scene, self.obligation, self.tracks, self.answer_s)
        bound = self.threats and not any(threat.in_extremis for threat in self.threats)
        helm_only = bound and not (self.scene.scenario.restricted or self.turns_will_not_do)
        return advised.at_usual_speed() if helm_only else advised

    def danger_s(self, track: Track) -> float:
        return first_danger_s(self.raster, track.until(self.grounding_s).knots, self._margin_nm)

    def crossed_ahead_of(self, track: Track) -> list[Threat]:
        barred = (threat for threat in self.threats if threat.bars_crossing_ahead)
        return [threat for threat in barred if crosses_ahead_s(track.knots, self.tracks[threat.index].knots) < math.inf]

    def classes(self, pixels: Records, alterations_deg: Floats, speeds_kn: Floats) -> NDArray[np.uint8]:
        lawful = self.advised.allows(alterations_deg, speeds_kn)
        classes = np.where(lawful & ~pixels["crosses_ahead"], np.uint8(WHITE), np.uint8(AGAINST))
        factors = np.ascontiguousarray(pixels["factor"])
        classes[factors < 1] = CLOSE
        classes[pixels["aground"]] = GROUNDING
        classes[factors < LIKELY_COLLISION] = COLLISION
        return classes

    def sweep(self, alterations_deg: Floats, speeds_kn: Floats) -> Records:
        """A PIXEL for each manoeuvre."""
        scene, own = self.scene, self.scene.own
        waiting = holding_on(scene.starts[own], self.answer_s)
        pixels = np.zeros(len(speeds_kn), PIXEL)
        pixels["factor"] = min(self.meetings(waiting)["factor"].min(), FACTOR_CEILING)
        pixels["aground"] = self.danger_s(waiting) < math.inf
        pixels["crosses_ahead"] = bool(self.crossed_ahead_of(waiting))
        sweep, top_kn = self._sweep(), max(scene.own_ship.top_speed_kn, scene.starts[own].speed_kn)
        tables = np.zeros((2, 2, *self._table_shape(sweep, top_kn)), PIXEL)
        ends = np.linspace(0, len(pixels), 2 * THREADS + 1).astype(int)

        def fill_quarter(k: int) -> None:
            utmost = 180.0 if k // 2 else -180.0, top_kn * (k % 2)
            fill_table(sweep, tables[k // 2, k % 2], *utmost, np.empty(sweep.near_count))

        def sweep_share(k: int) -> None:
            share, scratch = slice(ends[k], ends[k + 1]), SweepScratch.of(len(sweep.hulls))
            sweep_pixels(sweep, tables, top_kn, alterations_deg[share], speeds_kn[share], pixels[share], scratch)

        with ThreadPoolExecutor(THREADS) as pool:
            filling = pool.map(fill_quarter, range(4))
            _ = self.advised  # it is needed next, and is worked out meanwhile
            list(filling)
            list(pool.map(sweep_share, range(len(ends) - 1)))
        return pixels

    def sail(self, alteration_deg: float, speed_kn: float) -> Track:
        scene = self.scene
        hull, start = scene.hulls[scene.own], scene.starts[scene.own]
        return manoeuvre(hull, start, self.answer_s, alteration_deg, speed_kn, scene.horizon_s)

    def meetings(self, track: Track) -> Records:
        """How own ship on this track meets each ship; she does not meet herself."""
        meetings = self.fleet.approaches(self.scene.hulls[self.scene.own], track)
        meetings[self.scene.own] = math.inf, math.inf, math.inf, 0.0
        return meetings

    def nearest(self, count: int) -> Fleet:
        """The targets with the least factors if own ship holds on."""
        others = [k for k in np.argsort(self.meetings(self.tracks[self.scene.own])["factor"]) if k != self.scene.own]
        return Fleet(self.scene.hulls[others[:count]], [self.tracks[k] for k in others[:count]])

    def trial(self, course_deg: float, speed_kn: float, alteration_deg: float | None = None) -> Trial:
        """She turns the shorter way, unless the alteration is given."""
        scene = self.scene
        if alteration_deg is None:
            alteration_deg = wrap_deg(course_deg - scene.own_ship.course_deg)
        track = self.sail(alteration_deg, speed_kn)
        meetings, danger_s = self.meetings(track), self.danger_s(track)
        closest = [int(k) for k in np.argsort(meetings["factor"])[:_PASSINGS] if k != scene.own]
        factor, crosses = float(meetings["factor"].min()), bool(self.crossed_ahead_of(track))
        pixel = np.array([(min(factor, 1.0) - 1e-7 * (factor < 1), danger_s < math.inf, crosses)], PIXEL)
        verdict = self.classes(pixel, np.array([alteration_deg], float), np.array([speed_kn], float))[0]
        findings: tuple[Finding, ...] = ()
        if verdict == AGAINST:
            tracks = [*self.tracks[: scene.own], track, *self.tracks[scene.own + 1 :]]
            findings = tuple(lapses(scene, scene.own, self.obligation, tracks, self.tracks[scene.own], 1.0))
            verdict = WHITE if abs(alteration_deg) > 180 and not findings else verdict  # a round turn has no pixel
        factors = tuple((k, float(meetings[k].factor)) for k in closest)
        order = float(course_deg % 360), float(speed_kn), alteration_deg, self.delay_s
        breach_s = float(meetings[closest[0]].breach_s) if closest else math.inf
        return Trial(*order, chr(verdict), factor, track, factors, breach_s, danger_s, findings, self)

    @property
    def _margin_nm(self) -> float:
        start = self.scene.starts[self.scene.own]
        return margin_from(self.raster, start.x_nm, start.y_nm, self.scene.scenario.settings.margin_nm)

    def _sweep(self) -> Sweep:
        """The targets that own ship can come near at all, the most dangerous first so that the rest fall away."""
        scene, ship = self.scene, self.scene.own_ship
        hull, start = scene.hulls[scene.own], self.tracks[scene.own].at(self.answer_s)
        top_kn = max(ship.top_speed_kn, ship.speed_kn)
        busy_s = max(180 / turn_rate_deg_s(hull, start.speed_kn), top_kn / hull.acceleration_kn_s)
        targets = joined((track.knots for track in self.tracks), KNOT).reshape(-1, 2)
        near = self._within_reach(targets, top_kn, min(self.answer_s + busy_s, scene.horizon_s))
        wanted = self._within_reach(targets, top_kn, scene.horizon_s)
        order = np.lexsort((self.meetings(self.tracks[scene.own])["factor"], ~near))
        order = order[wanted[order]]
        barred = np.flatnonzero(np.isin(order, [t.index for t in self.threats if t.bars_crossing_ahead]))
        limits = scene.horizon_s, self.grounding_s, self.raster, self._margin_nm
        first, reach_nm = targets[order, 0], self._reach_nm[order] + _ROUNDING_NM
        velocities_kn = _velocities_kn(first)
        plots = np.array([first["x_nm"], first["y_nm"], *velocities_kn, reach_nm**-2], np.float32)
        return Sweep(hull, start, *limits, scene.hulls[order], targets[order], int(near[order].sum()), barred, plots)

    @property
    def _reach_nm(self) -> Floats:
        """Of the larger domain in each pair."""
        hulls, own = self.scene.hulls, self.scene.own
        moored_nm, usual_nm = hulls["moored_domain"]["reach_nm"], hulls["domain"]["reach_nm"]
        either_moored = hulls["moored"] | hulls[own].moored
        larger_nm: Floats = np.maximum(usual_nm, usual_nm[own])
        return np.where(either_moored, np.maximum(moored_nm, moored_nm[own]), larger_nm)

    def _within_reach(self, targets: Records, top_kn: float, until_s: float) -> NDArray[np.bool_]:
        scene, first = self.scene, targets[:, 0]
        start = self.tracks[scene.own].at(self.answer_s)
        t_s, step_s = np.linspace(self.answer_s, until_s, 13, retstep=True)
        (east_kn, north_kn), hours = _velocities_kn(first), t_s[:, None] / 3600
        x_nm, y_nm = first["x_nm"] + hours * east_kn, first["y_nm"] + hours * north_kn
        top_kn += 2 * math.hypot(start.set_east_kn, start.set_north_kn)
        spare_nm = np.hypot(x_nm - start.x_nm, y_nm - start.y_nm) - top_kn * (t_s[:, None] - self.answer_s) / 3600
        between_samples_nm = (first["speed_kn"] + top_kn) * step_s / 7200
        within: NDArray[np.bool_] = spare_nm.min(0) - between_samples_nm < FACTOR_CEILING * self._reach_nm
        within[scene.own] = False
        return within

    def _table_shape(self, sweep: Sweep, top_kn: float) -> tuple[int, int]:
        """Fine enough that no ship moves more than a tenth of the narrowest domain from one cell to the next."""
        hulls, hull = sweep.hulls[: sweep.near_count], sweep.hull
        kind = "moored_domain" if hull.moored or hulls["moored"].any() else "domain"
        per_nm = max(hulls[kind]["per_nm_abeam"].max(initial=0), hull[kind]["per_nm_abeam"], hull[kind]["per_nm_ahead"])
        closing_kn = top_kn + sweep.targets[: sweep.near_count, 0]["speed_kn"].max(initial=0)
        steps_per_s = closing_kn / 3600 * per_nm / 0.1
        turns = steps_per_s * 180 / turn_rate_deg_s(hull, sweep.start.speed_kn)
        speeds = steps_per_s * max(sweep.start.speed_kn, top_kn - sweep.start.speed_kn) / hull.acceleration_kn_s
        return int(np.clip(turns, 60, 240)) + 1, int(np.clip(speeds, 24, 160)) + 1


def _velocities_kn(knots: Records) -> tuple[Floats, Floats]:
    """Over the ground, east and north."""
    speed_kn = knots["speed_kn"]
    return speed_kn * knots["east"] + knots["set_east_kn"], speed_kn * knots["north"] + knots["set_north_kn"]
