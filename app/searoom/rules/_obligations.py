"""Everything that the rules ask of each cooperating ship, worked out before any track is judged."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from searoom.chart import load_chart
from searoom.model import (
    BOLD_TURN_DEG,
    LIKELY_COLLISION,
    Fleet,
    Record,
    Records,
    Scene,
    Track,
    cooperates,
    has_goal,
    held_on,
    holding_on,
    route_nodes,
    route_track,
    safe_speed_kn,
    track_through,
)
from searoom.rules._conduct import DUTIES, THREAT, PortTurn
from searoom.rules._diagram import SECTORS
from searoom.rules._scheme_layout import scheme_layout
from searoom.rules._threat import Fixed, Threat
from searoom.rules._threats import decision_s, find_breaches, governing

_NEAR_SCHEME_NM = 0.5


@dataclass(frozen=True)
class Memory:
    """What earlier advice has settled, by ships' names."""

    fixed: Fixed = field(default_factory=dict)
    decided_s: Mapping[str, float] = field(default_factory=dict)  # her decision time ends by then
    acted_for: Mapping[str, frozenset[str]] = field(default_factory=dict)  # for ships in mid-manoeuvre
    turning: frozenset[str] = frozenset()  # ships that are answering an order now, and so have no lag
    bound_s: float = 0.0  # own ship keeps to the orders that she has until then
    agreed: frozenset[str] = frozenset()  # ships on one plan, whose conduct toward each other was judged with it


@dataclass(frozen=True, eq=False)
class Obligation:
    """One ship's. In fog her track must be enough alone against every ship but those in `left_to_act`."""

    threats: tuple[Threat, ...]
    decision_s: float  # when she can first begin to answer: her decision time, and her lag
    piloted: bool
    in_scheme: bool
    left_to_act: frozenset[int]
    acted_for: frozenset[str] | None
    excused: bool = False
    agreed_with: frozenset[str] = frozenset()
    limit_kn: float = math.inf
    breached: bool = False  # a domain is, at the start

    @property
    def in_channel(self) -> bool:
        """Whether she follows a channel with the ship that she must answer first."""
        return bool(self.threats) and governing(self.threats).channel in ("same way", "opposite way")

    @classmethod
    def if_all_hold_on(cls, scene: Scene, breaches: Sequence[Threat], memory: Memory) -> "Obligation":
        """Own ship's, with no route, when no other ship is counted on to act."""
        name = scene.name(scene.own)
        return cls(
            tuple(replace(threat, she_acts=False) for threat in breaches if not threat.past),
            _earliest_s(scene, scene.own, breaches, memory),
            False,
            False,
            frozenset(),
            memory.acted_for.get(name),
            limit_kn=safe_speed_kn(scene, scene.own),
        )

    def duties(self, scene: Scene, leeway: float) -> Record:
        settings, limits = scene.scenario.settings, scene.scenario.marking
        law = scene.scenario.restricted, settings.diagram == "original", scene.scenario.on_bridge
        flags = (
            self.piloted or self.in_scheme or self.in_channel,
            self.in_scheme,
            self.in_channel,
            self.excused or bool(self.agreed_with),
            self.acted_for is not None,
            leeway == 0,
        )
        bold = scene.scenario.on_bridge and not (flags[0] or self.acted_for is not None)
        first_deg = min(limits.bold_deg, settings.max_turn_deg) if bold else 0.0
        least_deg = min(settings.min_turn_deg, limits.bold_deg if limits.bold_deg < BOLD_TURN_DEG else math.inf)
        turns = first_deg, least_deg, settings.max_turn_deg
        leads = 60 * limits.early_min, limits.early_nm, 60 * limits.stand_on_min
        return np.array([(*law, *flags, self.decision_s, self.limit_kn, *turns, *leads, leeway)], DUTIES)[0]

    def threat_records(self, places: Mapping[int, int]) -> Records:
        """For the kernels, which know each ship by her place among their tracks."""
        rows = [
            (
                places[threat.index],
                SECTORS.index(threat.sector) if threat.sector else -1,
                threat.breach_s,
                threat.closest_s,
                threat.owed,
                threat.she_acts,
                threat.in_extremis,
                self._port_turn(threat),
                threat.bars_crossing_ahead,
                threat.name in (self.acted_for or ()) or threat.name in self.agreed_with,
            )
            for threat in self.threats
        ]
        return np.array(rows, THREAT)

    def _port_turn(self, threat: Threat) -> PortTurn:
        if threat.sector:
            return PortTurn.FREE if threat.being_overtaken else PortTurn.AGAINST_RULE
        if threat.encounter == "overtaking":  # lawful on either side, and a lane or a channel leaves no choice
            passing_to_port = threat.factor >= LIKELY_COLLISION and not threat.on_port_side  # she need only open out
            return PortTurn.FREE if self.in_scheme or self.in_channel or passing_to_port else PortTurn.UNUSUAL
        if threat.port_rule:
            return PortTurn.AGAINST_RULE
        return PortTurn.AGAINST_CUSTOM if threat.bars_port_turn else PortTurn.FREE


@dataclass(frozen=True, eq=False)
class Obligations:
    """`references` is each ship's track with no other ship there, and `idle` the ways in which ships may do nothing."""

    scene: Scene
    references: tuple[Track, ...]
    of_ship: Mapping[int, Obligation]
    idle: tuple[tuple[int, Track], ...]

    @classmethod
    def of(
        cls, scene: Scene, piloted: Mapping[int, Track] | None = None, memory: Memory | None = None
    ) -> "Obligations":
        """`piloted` has the reference tracks of the ships that land or a scheme takes off their routes."""
        piloted, memory, ships = piloted or {}, memory or Memory(), range(len(scene.starts))
        routes = {index: route_track(scene, index) for index in ships if has_goal(scene, index)}
        longest_s = max([scene.horizon_s, *(track.end_s for track in (*routes.values(), *piloted.values()))])
        lasting_s = 10 * longest_s  # longer than any plan
        intended = [routes.get(index) or holding_on(scene.starts[index], lasting_s) for index in ships]
        intended = [track if cooperates(scene, k) else held_on(track, lasting_s) for k, track in enumerate(intended)]
        references = tuple(piloted.get(index, track) for index, track in enumerate(intended))
        idle = _idle_tracks(scene, intended, lasting_s) if scene.scenario.restricted else ()
        idle = tuple(each for each in idle if scene.name(each[0]) not in {*memory.acted_for, *memory.agreed})
        on_routes, on_references = Fleet(scene.hulls, intended), Fleet(scene.hulls, references)
        layout = scheme_layout(load_chart(scene.scenario), scene.plane)
        obligations = cls(scene, references, of_ship := dict[int, Obligation](), idle)
        for index in (index for index in ships if cooperates(scene, index)):
            breaches = unpiloted = find_breaches(scene, index, references, memory.fixed, on_references)
            if piloted:
                unpiloted = find_breaches(scene, index, intended, memory.fixed, on_routes)
            of_ship[index] = Obligation(
                tuple(threat for threat in breaches if not threat.past),
                _earliest_s(scene, index, unpiloted, memory),
                index in piloted,
                layout.near(references[index], _NEAR_SCHEME_NM),
                frozenset(threat.index for threat in unpiloted if threat.she_acts and not threat.owed),
                memory.acted_for.get(scene.name(index)),
                agreed_with=memory.agreed - {scene.name(index)} if scene.name(index) in memory.agreed else frozenset(),
                limit_kn=safe_speed_kn(scene, index),
                breached=any(threat.breach_s == 0 for threat in breaches),
            )
            of_ship[index] = replace(of_ship[index], excused=bool(obligations.not_alone(index, references[index])))
        return obligations

    def must_clear_idle(self, index: int, other: int) -> bool:
        return other != index and other not in self.of_ship[index].left_to_act

    def idle_meetings(self, index: int, track: Track) -> Records:
        fleet = Fleet(self.scene.hulls[[other for other, _ in self.idle]], [idle for _, idle in self.idle])
        return fleet.approaches(self.scene.hulls[index], track)

    def not_alone(self, index: int, track: Track) -> dict[int, Record]:
        """The ships that this track does not clear if they do nothing, and how it would meet them."""
        meetings = zip(self.idle, self.idle_meetings(index, track), strict=True)
        return {other: meet for (other, _), meet in meetings if meet.factor < 1 and self.must_clear_idle(index, other)}


def _idle_tracks(scene: Scene, intended: Sequence[Track], lasting_s: float) -> tuple[tuple[int, Track], ...]:
    """A ship that does nothing holds on, or keeps to her route, with or without its changes of speed."""
    idle = []
    for index, (ship, start) in enumerate(zip(scene.scenario.ships, scene.starts, strict=True)):
        if not has_goal(scene, index) or (ship.stops_at_end and not cooperates(scene, index)):
            continue
        if len(ship.route) > 1 and not ship.stopped:
            nodes, hull = route_nodes(scene, index), scene.hulls[index].copy()
            nodes["speed_kn"], hull.turn_rate_deg_s, hull.turn_radius_nm = start.speed_kn, 30.0, 0.0
            track = track_through(hull, start, nodes)
            idle.append((index, track if cooperates(scene, index) else held_on(track, lasting_s)))
        else:
            idle.append((index, holding_on(start, lasting_s)))
        if cooperates(scene, index) and np.ptp(intended[index].knots["course_deg"]) > 2:
            idle.append((index, intended[index]))
    return tuple(idle)


def _earliest_s(scene: Scene, index: int, threats: Sequence[Threat], memory: Memory) -> float:
    name = scene.name(index)
    lag_s = 0.0 if name in memory.turning else float(scene.hulls[index].lag_s)
    earliest_s = min(decision_s(scene, threats), memory.decided_s.get(name, math.inf)) + lag_s
    return max(earliest_s, memory.bound_s) if index == scene.own else earliest_s
