"""One copy of an exercise, and all that has been done in it. It knows no wall clock, and never changes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from searoom.model import Scenario, Track, held_until, holding_on
from searoom.training import ConOrder, Sounded, Voyage, Whistle, at_the_con, spliced, track_of

_WAYPOINTS_CHECKED_EVERY_S = 60.0


@dataclass(frozen=True)
class Deed:
    """What is done to one ship, or to the weather, at a time of the water's clock."""

    kind: Literal["cadet", "instructor", "released", "order", "steered", "signal", "stopped", "weather"]
    t_s: float
    ship: int = 0
    order: ConOrder | None = None
    signal: Whistle | None = None
    rows: list[list[float]] | None = None  # the track that a ship's own planning gives her, from its first time on


@dataclass(frozen=True, eq=False)
class Water:
    """Each track is a ship's whole past, and what she will do until further notice."""

    scenario: Scenario
    voyage: Voyage
    tracks: tuple[Track, ...]
    passed: tuple[int, ...]  # waypoints, by ship
    t_s: float = 0.0
    deeds: tuple[Deed, ...] = ()
    cadets: frozenset[int] = frozenset()
    conned: frozenset[int] = frozenset()  # by the instructor
    under_helm: frozenset[int] = frozenset()

    @classmethod
    def of(cls, scenario: Scenario) -> "Water":
        voyage = Voyage.of(scenario)
        return cls(scenario, voyage, voyage.unhindered, (0,) * len(scenario.ships))

    @property
    def manned(self) -> frozenset[int]:
        return self.cadets | self.conned

    def orders_of(self, ship: int) -> tuple[ConOrder, ...]:
        return tuple(deed.order for deed in self.deeds if deed.ship == ship and deed.order)

    @cached_property
    def signals(self) -> dict[int, tuple[Sounded, ...]]:
        """Of the cadets' ships. The others' are made for them."""
        made = [deed for deed in self.deeds if deed.signal]
        return {k: tuple(Sounded(d.t_s, d.signal) for d in made if d.ship == k and d.signal) for k in self.cadets}

    def is_stopped(self, ship: int) -> bool:
        """By a collision or a grounding."""
        return any(deed.kind == "stopped" and deed.ship == ship for deed in self.deeds)

    def picture(self, ship: int, t_s: float | None = None) -> Scenario:
        """The true one, from a ship's bridge. Before the start, every ship held on."""
        voyage, t_s = self.voyage.seen_from(ship), self.t_s if t_s is None else t_s
        tracks = self.tracks if t_s >= 0 else [holding_on(held_until(each.at(0.0), t_s), 1.0) for each in self.tracks]
        return voyage.picture(list(voyage.ships_at(tracks, t_s, self.passed).values()), t_s)

    def turns_deg_min(self, t_s: float) -> list[float]:
        """Each ship's rate of turn. Every station asks for the same times."""
        if t_s not in self._turns_deg_min:
            courses_deg = (
                np.interp((t_s - 0.05, t_s), each.knots["t_s"], each.knots["course_deg"]) for each in self.tracks
            )
            self._turns_deg_min[t_s] = [round(1200 * float(now - before), 1) for before, now in courses_deg]
        return self._turns_deg_min[t_s]

    @cached_property
    def _turns_deg_min(self) -> dict[float, list[float]]:
        return {}

    def at(self, t_s: float) -> "Water":
        """Later on."""
        passed = list(self.passed)
        for index in (k for k, way in enumerate(self.voyage.ways) if len(way) > passed[k] + 2):
            for each_s in (*np.arange(self.t_s, t_s, _WAYPOINTS_CHECKED_EVERY_S)[1:].tolist(), t_s):
                passed[index] = self.voyage.passed(index, self.tracks[index].at(each_s), passed[index])
        return replace(self, t_s=t_s, passed=tuple(passed))

    def back_at(self, t_s: float) -> "Water":
        """What was done later is forgotten, but the cadets keep their ships."""
        water = Water.of(self.scenario)
        for deed in self.deeds:
            if deed.t_s <= t_s or deed.kind == "cadet":
                water = water.after(replace(deed, t_s=min(deed.t_s, t_s)))
        return water.at(t_s)

    def after(self, deed: Deed) -> "Water":
        water, ship = replace(self.at(deed.t_s), deeds=(*self.deeds, deed)), deed.ship
        match deed.kind:
            case "cadet":
                return water._with_cadet_in(ship)
            case "instructor":
                return replace(water, conned=water.conned | {ship})._obeying(ship, water._steady(ship))
            case "released":
                return replace(water, conned=water.conned - {ship})._obeying(ship, ConOrder(deed.t_s, "route"))
            case "order" if deed.order:
                return water._obeying(ship, deed.order)
            case "stopped":
                return water._obeying(ship, replace(water._steady(ship), speed_kn=0.0))
            case "steered" if deed.rows:
                onward = track_of(deed.rows, self.voyage.scene.starts[ship])
                return water._with_track(ship, spliced(self.tracks[ship], deed.rows[0][0], onward))
            case "weather":
                terms = replace(self.voyage.scene.scenario, visibility_changes_min=deed.t_s / 60)
                return replace(water, voyage=self.voyage.with_terms(terms))
        return water

    def exercise_for(self, ship: int) -> Scenario:
        """As her cadet sailed it. What the others did is in their tracks, and a cadet may have kept the Rules."""
        ships = tuple(
            replace(at_the_con(each), own=True)
            if k == ship
            else replace(each, own=False, behaviour="script", script=(), cooperates=each.cooperates or k in self.cadets)
            for k, each in enumerate(self.scenario.ships)
        )
        minutes = self.voyage.scene.scenario.visibility_changes_min
        return replace(self.scenario, ships=ships, visibility_changes_min=minutes)

    def _steady(self, ship: int) -> ConOrder:
        state = self.tracks[ship].at(self.t_s)
        return ConOrder(self.t_s, "helm", self.voyage.scene.true_course(state), state.speed_kn)

    def _with_cadet_in(self, ship: int) -> "Water":
        cadets, minutes = self.cadets | {ship}, self.voyage.scene.scenario.visibility_changes_min
        ships = tuple(at_the_con(each) if k in cadets else each for k, each in enumerate(self.scenario.ships))
        voyage = Voyage.of(replace(self.scenario, ships=ships, visibility_changes_min=minutes))
        water = replace(self, voyage=voyage, cadets=cadets, conned=self.conned - {ship})
        if self.t_s == 0:
            return water._with_track(ship, voyage.until_ordered(ship))
        return water._obeying(ship, ConOrder(self.t_s, "route"))

    def _obeying(self, ship: int, order: ConOrder) -> "Water":
        if self.tracks[ship].end_s <= order.t_s:
            return self
        track = self.voyage.seen_from(ship).obeying(order, self.tracks, self.passed, under_helm=ship in self.under_helm)
        under_helm = self.under_helm | {ship} if order.con == "helm" else self.under_helm - {ship}
        return replace(self._with_track(ship, track), under_helm=under_helm)

    def _with_track(self, ship: int, track: Track) -> "Water":
        return replace(self, tracks=(*self.tracks[:ship], track, *self.tracks[ship + 1 :]))
