"""Own ship's orders, checked against a new picture in which all other ships do as they are seen to. It is quick."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from searoom.chart import load_chart
from searoom.model import (
    DANGER_IF_HELD_S,
    DANGERS_AHEAD_S,
    GROUNDING_S,
    HELD_CLEAR_S,
    MOST_SPARE_FACTOR,
    Fleet,
    Floats,
    Records,
    State,
    Track,
    closest_point,
    has_goal,
    holding_on,
    intended_track,
    route_track,
)
from searoom.planner._open_end import is_routeless
from searoom.planner._outcome import passings_of
from searoom.planner._plan import Note, Order, Plan, ShipPlan, status_of
from searoom.planner._spare import spare_factors
from searoom.planner._steering import Steered, Steering
from searoom.planner._way_out import Outcome
from searoom.rules import (
    Fixed,
    Threat,
    breaches,
    crosses_ahead_s,
    danger_finding,
    find_threats,
    routeing_departures,
    sailed_on,
    scheme_departures,
    scheme_layout,
    worst_first,
)

_COARSE_S, _FINE_S = 120.0, 20.0
_MOST_CHART_CHECKS = 6


class Recheck:
    def __init__(self, steering: Steering, fixed: Fixed) -> None:
        scene = steering.scene
        self.steering, self.scene, self._fixed, self._hull = steering, scene, fixed, scene.hulls[scene.own]
        lasting_s = 10 * max(scene.horizon_s, steering.sail(()).track.end_s)
        self._tracks = [
            holding_on(start, scene.horizon_s) if k == scene.own else intended_track(scene, k, lasting_s)
            for k, start in enumerate(scene.starts)
        ]
        self._fleet = Fleet(scene.hulls, self._tracks)

    @cached_property
    def threats(self) -> tuple[Threat, ...]:
        """If she holds on."""
        return self.threats_on(self._tracks[self.scene.own])

    def threats_on(self, track: Track) -> tuple[Threat, ...]:
        own = self.scene.own
        return find_threats(
            self.scene, own, [*self._tracks[:own], track, *self._tracks[own + 1 :]], self._fixed, self._fleet
        )

    def meetings(self, track: Track) -> Records:
        """A ship that is past and opening is taken as clear, unless the track brings her nearer."""
        scene, meetings = self.scene, self._fleet.approaches(self._hull, track, 1 + MOST_SPARE_FACTOR)
        meetings[scene.own] = math.inf, math.inf, math.inf, 0.0
        from_s = float(track.knots["t_s"][0])
        for k in np.flatnonzero((meetings["factor"] < 1) & (meetings["at_s"] <= from_s)).tolist():
            if closest_point(track.at(from_s), self._tracks[k].at(from_s))[1] <= 0:
                meetings[k] = math.inf, math.inf, math.inf, 0.0
        return meetings

    def is_clear(self, track: Track, share_of_spare: float) -> bool:
        meetings = self.meetings(track)
        return bool((meetings["factor"] >= self._wanted(meetings, share_of_spare)).all())

    def _wanted(self, meetings: Records, share_of_spare: float) -> Floats:
        """The factor to keep from each ship. One that stays beyond the most room to spare needs none worked out."""
        wanted, near = np.ones(len(meetings)), np.flatnonzero(np.isfinite(meetings["at_s"]))
        wanted[near] += share_of_spare * spare_factors(
            self.scene, self.scene.own, near.tolist(), meetings["at_s"][near]
        )
        return wanted

    def outcome(self, track: Track) -> Outcome:
        ashore = danger_finding(self.scene, self.scene.own, self._charted(track, 0.0).until(GROUNDING_S))
        factor = float(self.meetings(sailed_on(self.scene, track))["factor"].min(initial=1.0))
        return Outcome(ashore.t_s // 60 if ashore and ashore.unsafe else math.inf, factor)

    def return_is_clear(
        self, orders: Sequence[Order], back: Order, share_of_spare: float, given_way: Sequence[Threat]
    ) -> bool:
        """Whether the way home does as well against every ship as the room asked, or as holding on would."""
        away, home = self.steering.away(orders)[0], self.steering.sail([*orders, back]).track.since(back.t_s)
        held, met = (self.meetings(each) for each in (away.since(back.t_s).until(back.t_s + HELD_CLEAR_S), home))
        if (met["factor"] < np.minimum(self._wanted(met, share_of_spare), held["factor"] - 1e-6)).any():
            return False
        barred = (self._tracks[threat.index].since(back.t_s) for threat in given_way if threat.bars_crossing_ahead)
        return all(math.isinf(crosses_ahead_s(home.knots, hers.knots)) for hers in barred)

    @cached_property
    def meets_a_scheme(self) -> bool:
        return len(scheme_layout(load_chart(self.scene.scenario), self.scene.plane).scheme.parts) > 0

    def _breaks_rule_10(self, orders: Sequence[Order], back: Order) -> bool:
        track = self._charted(self.steering.sail([*orders, back]).track, back.t_s)
        before, after = (scheme_departures(self.scene, self.scene.own, each) for each in (track.until(back.t_s), track))
        return len(list(after)) > len(list(before))

    def earliest_return(
        self,
        orders: Sequence[Order],
        from_s: float,
        until_s: float,
        share_of_spare: float,
        given_way: Sequence[Threat],
        by_rule_10: bool = False,
    ) -> Order | None:
        """The first turn for home that is clear with this much of the room to spare, and afloat."""
        away, checks = self.steering.away(orders)[0], 0

        def at(t_s: float) -> Order | None:
            back = self.steering.return_order(away.at(t_s))
            if back is None or (by_rule_10 and self._breaks_rule_10(orders, back)):
                return None
            return back if self.return_is_clear(orders, back, share_of_spare, given_way) else None

        for t_s in np.arange(from_s, until_s, _COARSE_S).tolist():
            if found := at(t_s):
                sooner_s = np.arange(max(t_s - _COARSE_S + _FINE_S, from_s), t_s - 1, _FINE_S).tolist()
                found = next(filter(None, map(at, sooner_s)), found)
                if math.isinf(self._aground_s(self.steering.sail([*orders, found]).track, found.t_s)):
                    return found
                if (checks := checks + 1) == _MOST_CHART_CHECKS:
                    break
        return None

    def _aground_s(self, track: Track, from_s: float) -> float:
        """When she grounds, if within twenty minutes of a time."""
        part = self._charted(track, from_s).until(from_s + GROUNDING_S).since(from_s)
        ashore = danger_finding(self.scene, self.scene.own, part) if len(part.knots) > 1 else None
        return ashore.t_s if ashore and ashore.unsafe else math.inf

    def is_closing(self, threat: Threat, own: State) -> bool:
        return closest_point(own, self._tracks[threat.index].at(own.t_s))[1] > 0

    def plan(self, steered: Steered, threats: Sequence[Threat]) -> Plan:
        """With the findings that a new picture can change. Her conduct was judged when the orders were made."""
        scene, own, track = self.scene, self.scene.own, steered.track
        end_s = max(track.end_s, scene.horizon_s * scene.scenario.open_ended)
        tracks = [track if k == own else each.until(end_s) for k, each in enumerate(self._tracks)]
        charted, meetings = self._charted(track, steered.steady_s), self._fleet.approaches(self._hull, track)
        ashore = danger_finding(scene, own, charted)
        findings = [*breaches(scene, tracks, [own]), *filter(None, [ashore]), *routeing_departures(scene, own, charted)]
        meetings["factor"][own] = math.inf
        goals_s = [
            route_track(scene, k).end_s if k != own and has_goal(scene, k) else math.inf for k in range(len(tracks))
        ]
        ships = [ShipPlan(scene.name(k), each, False, goal_s=goals_s[k]) for k, each in enumerate(tracks)]
        beyond = danger_finding(scene, own, track) if is_routeless(scene) and not ashore else None
        ships[own] = ShipPlan(
            scene.name(own),
            track,
            True,
            steered.orders,
            tuple(threats),
            passings_of(scene, own, tracks, meetings, threats),
            time_lost_s=self.steering.time_lost_s(steered),
            goal_s=charted.end_s if beyond or not is_routeless(scene) else math.inf,
        )
        notes, status = (Note("danger_ahead", beyond.t_s),) if beyond else (), status_of(findings)
        figures = float(status == "safe"), 0, None if status == "unsafe" else 0.0, 0.0
        return Plan(
            scene,
            status,
            tuple(ships),
            tuple(worst_first(scene, findings)),
            notes,
            *figures,
            lag_s=float(self._hull.lag_s),
        )

    def _charted(self, track: Track, steady_s: float) -> Track:
        scene = self.scene
        if not (is_routeless(scene) or scene.uncharted_s):
            return track
        until_s = DANGERS_AHEAD_S if is_routeless(scene) else track.end_s - scene.uncharted_s
        return track.until(max(until_s, steady_s + DANGER_IF_HELD_S if steady_s else 1.0))
