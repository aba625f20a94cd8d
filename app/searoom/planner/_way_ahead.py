"""Where a ship with no route goes when a danger lies ahead: the least turns that lead somewhere, or else a stop."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from searoom.chart import first_danger_s, margin_from, sound_along
from searoom.model import (
    CRAWL_KN,
    DANGER_LEAD_S,
    DANGERS_AHEAD_S,
    NODE,
    UNSOUNDED_BERTH_NM,
    Fleet,
    Reason,
    Records,
    Scene,
    Track,
    make_node,
    manoeuvre,
    relative_bearing_deg,
    side_of,
    speed_limit_kn,
    turn_rate_deg_s,
    with_order,
)
from searoom.planner._plan import Order
from searoom.rules import (
    ChannelLayout,
    Memory,
    Threat,
    decision_s,
    find_threats,
    forward_of_beam,
    held_tracks,
    raster_round,
)

_CLEAR_FOR_S = DANGERS_AHEAD_S + 5 * 60.0  # so that a way does not fail as soon as it is found
_LEADS_S = (DANGER_LEAD_S, math.inf, 5 * 60.0, 3 * 60.0, 2 * 60.0)  # before the danger, in order of preference
_STEP_DEG = 5
_MOST_OFF_COURSE_DEG = 100.0  # turning back leads nowhere that she wants to go
_MOST_TURNS = 4
_WAYS_FOLLOWED = 3
_WORTH_A_TURN_S = 3 * 60.0
_STOP_SHORT_NM = 0.25
# What a way costs, beside 1 for a turn of 30°.
_TURN_COST, _PORT_COST, _LEAD_COST, _HUGGING_COST, _BARRED_COST, _BREACH_COST = 1.0, 0.3, 0.4, 6.0, 5.0, 3.0
_WRONG_SIDE_COST = 1.5  # of a channel or a mark


class _Way(NamedTuple):
    track: Track
    turns_s: tuple[float, ...]
    steady_s: float
    danger_s: float
    cost: float
    stop_s: float | None = None  # when she begins to take all way off


def way_ahead(scene: Scene, memory: Memory) -> Records:
    """Own ship's nodes."""
    pilot = _Pilot(scene, memory)
    return pilot.nodes(pilot.best())


def orders_off_danger(scene: Scene, memory: Memory, track: Track, steady_s: float) -> list[Order]:
    """What she must be told next, if she has sailed `track` until she is steady."""
    pilot = _Pilot(scene, memory, track, steady_s)
    orders = list(pilot.orders(way := pilot.best()))
    if way.stop_s is None and 0 < way.danger_s < DANGERS_AHEAD_S:  # too late to keep off, but not to strike gently
        now_s = scene.hulls[scene.own].lag_s + 0.5
        return [Order(now_s, way.danger_s, "danger", speed_kn=0.0), *orders]
    return orders


class _Pilot:
    def __init__(self, scene: Scene, memory: Memory, track: Track | None = None, steady_s: float = 0.0) -> None:
        self._scene, self._hull, self._start = scene, scene.hulls[scene.own], scene.starts[scene.own]
        self._raster, settings = raster_round(scene, _CLEAR_FOR_S), scene.scenario.settings
        self._margin_nm = margin_from(self._raster, *self._start[1:3], settings.margin_nm)
        self._speed_kn = min(self._start.speed_kn, speed_limit_kn(scene, scene.own))
        if track is not None:
            self._speed_kn = track.at(track.end_s).speed_kn
        tracks = held_tracks(scene)
        self._fleet, threats = Fleet(scene.hulls, tracks), find_threats(scene, scene.own, tracks, memory.fixed)
        self._port_barred = any(_bars_port(scene, threat) for threat in threats)
        held = track or manoeuvre(self._hull, self._start, 0.0, 0.0, self._speed_kn, scene.horizon_s)
        self.holding_on = _Way(held, (), steady_s, self._danger_s(held), 0.0)
        decided_s = memory.decided_s.get(scene.name(scene.own), math.inf)
        hurried_s = max(self.holding_on.danger_s - DANGER_LEAD_S, 0.0)
        self._earliest_s = max(min(decision_s(scene, threats), decided_s, hurried_s), steady_s) + self._hull.lag_s + 0.5

    def best(self) -> _Way:
        ways = [best := self.holding_on]
        for _ in range(_MOST_TURNS):
            if best.danger_s >= DANGERS_AHEAD_S or not (ways := [turned for way in ways for turned in self.turns(way)]):
                break
            ways.sort(key=lambda way: (-min(way.danger_s, _CLEAR_FOR_S) // 60, self.cost(way)))
            ways = ways[:_WAYS_FOLLOWED]
            best = max(best, ways[0], key=lambda way: way.danger_s)
        if best.danger_s >= DANGERS_AHEAD_S:
            return best
        return self.stopping(self.holding_on) or self.stopping(best) or best

    def turns(self, way: _Way) -> Iterator[_Way]:
        """Each turn off a way that takes her usefully further."""
        earliest_s = way.steady_s + 5 if way.turns_s else self._earliest_s
        for rank, t_s in enumerate(dict.fromkeys(max(way.danger_s - lead_s, earliest_s) for lead_s in _LEADS_S)):
            state = way.track.at(t_s)
            true_deg = self._scene.true_course(state)
            for step in range(-90 // _STEP_DEG, 90 // _STEP_DEG + 1):
                turn_deg = (round(true_deg / _STEP_DEG) + step) * _STEP_DEG - true_deg
                bold = abs(turn_deg) >= self._scene.scenario.settings.min_turn_deg
                if not bold or abs(state.course_deg + turn_deg - self._start.course_deg) > _MOST_OFF_COURSE_DEG:
                    continue
                track = with_order(self._hull, way.track, t_s, turn_deg, self._speed_kn, self._scene.horizon_s)
                steady_s, danger_s = (
                    t_s + abs(turn_deg) / turn_rate_deg_s(self._hull, state.speed_kn),
                    self._danger_s(track),
                )
                if danger_s > max(min(way.danger_s + _WORTH_A_TURN_S, _CLEAR_FOR_S), steady_s + 60):
                    cost = _TURN_COST + abs(turn_deg) / 30 + _LEAD_COST * rank
                    cost += (turn_deg < 0) * (_BARRED_COST if self._port_barred and not way.turns_s else _PORT_COST)
                    yield _Way(track, (*way.turns_s, t_s), steady_s, danger_s, way.cost + cost)

    def cost(self, way: _Way) -> float:
        sailed = way.track.until(min(way.danger_s, _CLEAR_FOR_S))
        factors = np.delete(self._fleet.approaches(self._hull, sailed)["factor"], self._scene.own)
        hugging_nm = sound_along(self._raster, sailed.knots, UNSOUNDED_BERTH_NM)[1]
        side, passed = ChannelLayout.along(self._scene, self._scene.own, sailed).judge(sailed)
        wrong_sides = (side.excess > 1) + int(np.isfinite(passed[:, 0]).sum())
        return (
            way.cost
            + _WRONG_SIDE_COST * wrong_sides
            + _HUGGING_COST * hugging_nm / (hugging_nm + 0.1)
            + _BREACH_COST * bool((factors < 1).any())
        )

    def nodes(self, way: _Way) -> Records:
        stops_s = () if way.stop_s is None else (way.stop_s,)
        states = [way.track.at(t_s) for t_s in (0.0, *way.turns_s, *stops_s, way.track.end_s)]
        rows = [make_node(each.x_nm, each.y_nm, self._speed_kn, Reason.DANGER, k) for k, each in enumerate(states)]
        nodes = np.array(rows, NODE)
        nodes["fly_by"] = False
        if stops_s:
            nodes["speed_kn"][-2:] = CRAWL_KN
        return nodes

    def orders(self, way: _Way) -> Iterator[Order]:
        for t_s, next_s in pairwise((*way.turns_s, way.track.end_s)):
            before, after = way.track.at(t_s), way.track.at(next_s)
            turn_deg = after.course_deg - before.course_deg
            order = Order(t_s, t_s + abs(turn_deg) / turn_rate_deg_s(self._hull, before.speed_kn), "danger")
            heading_deg = float(round(self._scene.true_course(after)) % 360)
            yield replace(order, side=side_of(turn_deg), heading_deg=heading_deg, alteration_deg=turn_deg)
        if way.stop_s is not None:
            yield Order(way.stop_s, way.track.end_s, "danger", speed_kn=0.0)

    def stopping(self, way: _Way) -> _Way | None:
        """The way, with all way taken off short of the danger. None if there is no room for that."""
        braking_s = (self._speed_kn - CRAWL_KN) / self._hull.acceleration_kn_s
        to_spare_s = way.danger_s - braking_s / 2  # her way carries her half as far as she would have run
        if braking_s <= 0 or to_spare_s <= way.steady_s + self._hull.lag_s + 1:
            return None
        from_s = max(to_spare_s - _STOP_SHORT_NM / self._speed_kn * 3600, way.steady_s + self._hull.lag_s + 0.5)
        stopped = with_order(self._hull, way.track, from_s, 0.0, CRAWL_KN, from_s + braking_s)
        return way._replace(track=stopped, stop_s=from_s)

    def _danger_s(self, track: Track) -> float:
        return first_danger_s(self._raster, track.until(_CLEAR_FOR_S).knots, self._margin_nm)


def _bars_port(scene: Scene, threat: Threat) -> bool:
    if not scene.scenario.restricted:
        return threat.bars_port_turn
    return forward_of_beam(relative_bearing_deg(scene.starts[scene.own], scene.starts[threat.index]))
