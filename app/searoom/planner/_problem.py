"""The planning problem as the kernels see it: plain arrays, with each ship known by her place in them.

The ships being planned come first, then those that do not cooperate, then the idle tracks of Rule 19.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from searoom.chart import Raster, clearance_nm, load_chart
from searoom.model import (
    ACTS_BEFORE_BREACH_S,
    ACTS_IN_FOG_BEFORE_BREACH_S,
    KNOT,
    NODE,
    ORDER_WORTH_S,
    SEARCH_TOLERANCE_NM,
    SECTOR_RANGE_NM,
    SOUNDED_BERTH_NM,
    UNSOUNDED_BERTH_NM,
    WAITING_RANGE_NM,
    Fleet,
    Floats,
    Marking,
    Record,
    Records,
    Scene,
    Track,
    length_nm,
    record,
    route_nodes,
    time_range_falls_s,
    track_through,
)
from searoom.planner._spare import spare_factors
from searoom.planner._waters import Waters
from searoom.rules import (
    ACTION,
    DUTIES,
    THREAT,
    Channels,
    Obligation,
    Obligations,
    Scheme,
    Threat,
    actions_of,
    channels_for_search,
    charted_part,
    governing,
    scheme_factor,
    scheme_layout,
)

_SPARE_NODES = 12
_TIGHT_COSTS, _TIGHT_COSTS_ON_BRIDGE = (0.8, 0.0), (0.08, 0.45)
_MOST_FOR_AN_ORDER = 0.1
_SLIGHT_BREACH = 0.8
_EARLIEST_IN_SIGHT_S = 30 * 60.0
# In a scheme others count on her steering with the flow, so she does not turn to save a cable.
_STEADY_IN_SCHEME = 4.0
_DEG_AS_ONE_ALTERATION = 50.0
_ALTERATION_IN_TROUBLE = 0.4  # beside the cost of a breach the usual one is nothing, and her track would wriggle
_STEADY_IN_FOG = 2.5  # the others must plot each alteration anew

SHIP = record(
    alone="?",  # her reference track is being sought, and no rule but Rule 10 applies
    hopeless="?",  # no track of hers can be clear
    tries_slowing="?",  # at some time
    tries_aside_nm="f8",  # she must go this far to starboard of the straight way; negative for port
    speed_share="f8",  # the other speed that she may use, or 1
    kept_side="f8",  # what it costs to leave the side of the last advice, or the usual one; negative for port
    raster="i4",  # -1 in open water
    berth_nm="f8",  # what she gives dangers if it costs little
    threat_count="i4",
    usual_count="i4",
    route_count="i4",
    reference_count="i4",
    reference_knot_count="i4",
    opens_s="f8",  # her first action is best between these times
    closes_s="f8",
    closest_s="f8",
    uncharted_s="f8",  # at the end of her track
    direct_s="f8",
    direct_nm="f8",
    reference_fitness="f8",
    weight="f8",
    effort="f8",  # her share of the usual tries
    true_less_grid_deg="f8",
    reference_untidy_nm="f8",
    alteration_cost="f8",
    cost_per_deg="f8",
)

WEIGHTS = record(
    rule_penalty="f8",
    scheme_penalty_scale="f8",
    lane_encouragement="f8",
    tight_cost="f8",  # of each unit of the room to spare that is used up
    last_room_cost="f8",  # more, as the last of it goes: noise would then spoil the plan at every other report
    margin_nm="f8",
    west_nm="f8",  # of the rasters
    south_nm="f8",
    cell_nm="f8",
    first_idle="i4",
    specialised="?",
)


class Problem(NamedTuple):
    """All but `hulls` have a row for each ship being planned."""

    weights: Record
    ships: Records
    hulls: Records
    limits: Records  # the factor to keep against each other track; 0 for one that does not count
    spares: Records  # and the room to spare beyond that
    duties: Records
    threats: Records
    usual: Records  # the reference track's actions
    routes: Records
    references: Records
    reference_knots: Records
    open_parts: Records
    scheme: Scheme
    rasters: Records
    channels: Channels


@dataclass(frozen=True, eq=False)
class Task:
    """A problem, with what Python needs to read it: `planned` are indices among the scenario's ships."""

    problem: Problem
    scene: Scene
    planned: tuple[int, ...]
    given: tuple[Track, ...]  # the tracks that the search does not change


def alone_task(scene: Scene, index: int, decision_s: float, in_scheme: bool, waters: Waters, most_nodes: int) -> Task:
    """Finding one ship's best track with no other ship there."""
    route = route_nodes(scene, index)
    reference = track_through(scene.hulls[index], scene.starts[index], route)
    obligation = Obligation((), decision_s, True, in_scheme, frozenset(), None, excused=True)
    obligations = Obligations(scene, (reference,) * len(scene.starts), {index: obligation}, ())
    task = make_task(obligations, {index: route}, [], waters, most_nodes)
    ship = task.problem.ships[0]
    ship.alone, ship.reference_fitness, ship.reference_untidy_nm = True, 1.0, 0.0
    return task


def make_task(
    obligations: Obligations,
    references: Mapping[int, Records],
    others: Sequence[int],
    waters: Waters,
    most_nodes: int = 0,
) -> Task:
    """Plan the ships whose reference nodes are given, among `others` that do not cooperate."""
    scene, planned = obligations.scene, tuple(references)
    members = (*planned, *others)
    idle = [(other, track) for other, track in obligations.idle if other in members]
    places, owed = {index: place for place, index in enumerate(members)}, [obligations.of_ship[k] for k in planned]
    nodes = [references[index].copy() for index in planned]
    coarse = [
        track_through(scene.hulls[index], scene.starts[index], each, SEARCH_TOLERANCE_NM)
        for index, each in zip(planned, nodes, strict=True)
    ]
    routes = [route_nodes(scene, index) for index in planned]
    usual = [actions_of(obligations.references[index]) for index in planned]
    threats = [obligation.threat_records(places) for obligation in owed]
    ships = np.zeros(len(planned), SHIP)
    for place, index in enumerate(planned):
        _describe(ships[place], obligations, index, routes[place], coarse[place], waters)
    for name, rows in (("threat", threats), ("usual", usual), ("route", routes), ("reference", nodes)):
        ships[f"{name}_count"] = [len(row) for row in rows]
    ships["reference_knot_count"] = [len(track.knots) for track in coarse]
    by_total = scene.scenario.settings.way_loss == "total"
    ships["weight"] = ships["direct_nm"] / ships["direct_nm"].mean() if by_total else 1.0
    layout = scheme_layout(load_chart(scene.scenario), scene.plane)
    problem = Problem(
        _weights(scene, waters.raster, len(members)),
        ships,
        scene.hulls[[*members, *(other for other, _ in idle)]],
        _limits(obligations, planned, members, idle),
        np.array(
            [_spares(obligations, index, [*members, *(other for other, _ in idle)], len(members)) for index in planned]
        ),
        np.array([obligation.duties(scene, 0.0) for obligation in owed], DUTIES),
        _stacked(threats, THREAT),
        _stacked(usual, ACTION),
        _stacked(routes, NODE),
        _stacked(nodes, NODE, max(most_nodes, *map(len, nodes)) + _SPARE_NODES),
        _stacked([track.knots for track in coarse], KNOT),
        np.array([layout.open_to(track) for track in coarse], bool).reshape(len(planned), -1),
        layout.scheme,
        waters.clearances_nm,
        channels_for_search(scene, dict(zip(planned, coarse, strict=True))),
    )
    return Task(problem, scene, planned, (*(obligations.references[k] for k in others), *(track for _, track in idle)))


def _stacked(rows: Sequence[Records], dtype: np.dtype[np.generic], width: int = 1) -> Records:
    stack = np.zeros((len(rows), max(width, *map(len, rows))), dtype)
    for k, row in enumerate(rows):
        stack[k, : len(row)] = row
    return stack


def _weights(scene: Scene, raster: Raster, first_idle: int) -> Record:
    settings = scene.scenario.settings
    penalties = (
        settings.rule_penalty * (not scene.scenario.on_bridge),
        settings.scheme_penalty_scale,
        settings.lane_encouragement,
    )
    tight_costs = _TIGHT_COSTS_ON_BRIDGE if scene.scenario.on_bridge else _TIGHT_COSTS
    return np.array([(*penalties, *tight_costs, settings.margin_nm, *raster[1:], first_idle, True)], WEIGHTS)[0]


def _describe(
    ship: Record, obligations: Obligations, index: int, route: Records, coarse: Track, waters: Waters
) -> None:
    scene, obligation, reference = obligations.scene, obligations.of_ship[index], obligations.references[index]
    direct = track_through(scene.hulls[index], scene.starts[index], route)
    ship.direct_s, ship.direct_nm = max(direct.end_s, 1e-3), max(length_nm(direct.knots), 1e-6)
    ship.reference_fitness = max(
        min(ship.direct_s / max(reference.end_s, 1e-3), 1.0) * scheme_compliance(scene, reference), 0.05
    )
    ship.speed_share, ship.effort, ship.raster = 1.0, 1.0, waters.layers.get(index, -1)
    ship.berth_nm = SOUNDED_BERTH_NM if _has_depths(scene, index) else UNSOUNDED_BERTH_NM
    ship.true_less_grid_deg = scene.true_course(scene.starts[index]) - scene.starts[index].course_deg
    ship.reference_untidy_nm = scheme_layout(load_chart(scene.scenario), scene.plane).judge(coarse)[2]
    steadiness = _STEADY_IN_SCHEME if obligation.in_scheme else _STEADY_IN_FOG if scene.scenario.restricted else 1.0
    ship.alteration_cost = steadiness * scene.scenario.settings.alteration_cost
    if scene.scenario.on_bridge:
        ship.alteration_cost = min(ORDER_WORTH_S / ship.direct_s, _MOST_FOR_AN_ORDER)
    ship.kept_side = ship.alteration_cost if obligation.in_scheme and obligation.threats else 0.0
    ship.cost_per_deg = ship.alteration_cost / _DEG_AS_ONE_ALTERATION if obligation.in_scheme else 0.0
    ship.uncharted_s = scene.uncharted_s * (index == scene.own)
    ends_nm = [
        clearance_nm(waters.raster_of(index), *end) for end in charted_part(scene, index, reference).xy_nm[[0, -1]]
    ]
    ship.hopeless = min(ends_nm) == 0 or obligation.breached
    if ship.hopeless:
        ship.alteration_cost = _ALTERATION_IN_TROUBLE
    ship.opens_s, ship.closes_s, ship.closest_s = acting_window_s(obligations, index)


def _has_depths(scene: Scene, index: int) -> bool:
    ship = scene.scenario.ships[index]
    return load_chart(scene.scenario).has_depths(ship.lat, ship.lon)


def scheme_compliance(scene: Scene, track: Track) -> float:
    settings = scene.scenario.settings
    found, along_nm, _ = scheme_layout(load_chart(scene.scenario), scene.plane).judge(track)
    along_share = min(along_nm / max(length_nm(track.knots), 1e-6), 1.0) if along_nm else 0.0
    return scheme_factor(
        settings.scheme_penalty_scale * found["penalty"].sum(), along_share, settings.lane_encouragement
    )


def acting_window_s(obligations: Obligations, index: int) -> tuple[float, float, float]:
    """The times between which she had best begin to act, and when her governing threat is closest."""
    obligation, track = obligations.of_ship[index], obligations.references[index]
    threats = [threat for threat in obligation.threats if threat.owed or not threat.she_acts] or obligation.threats
    if not threats:
        return obligation.decision_s, max(obligation.decision_s, track.end_s / 2), track.end_s / 2
    threat = governing(threats)
    other, limits = obligations.references[threat.index], obligations.scene.scenario.marking
    if threat.sector and threat.owed:
        opens_s, closes_s = (time_range_falls_s(track, other, nm) for nm in (SECTOR_RANGE_NM, limits.early_nm))
    elif threat.sector:
        opens_s = closes_s = min(time_range_falls_s(track, other, WAITING_RANGE_NM), threat.breach_s)
    elif threat.owed:
        opens_s, closes_s = threat.breach_s - _EARLIEST_IN_SIGHT_S, threat.breach_s - 60 * limits.early_min
    else:
        opens_s, closes_s = threat.breach_s - 60 * limits.stand_on_min, threat.breach_s
    if obligations.scene.scenario.on_bridge:
        opens_s, closes_s = _window_on_bridge_s(threat, limits, opens_s, closes_s)
    earliest_s = obligation.decision_s
    return max(opens_s, earliest_s), max(closes_s, earliest_s), max(each.closest_s for each in threats)


def _window_on_bridge_s(threat: Threat, limits: Marking, opens_s: float, closes_s: float) -> tuple[float, float]:
    """A threat that is far off is watched. So is one that is slight, for longer, since noise may have made her."""
    latest_s = threat.breach_s - 60 * limits.early_min - 60
    if threat.sector:
        opens_s = max(opens_s, threat.breach_s - ACTS_IN_FOG_BEFORE_BREACH_S)
    else:
        opens_s = threat.breach_s - ACTS_BEFORE_BREACH_S
    opens_s = latest_s if threat.factor > _SLIGHT_BREACH else min(opens_s, latest_s)
    return opens_s, max(min(closes_s, threat.breach_s - 60 * limits.early_min), opens_s)


def _spares(obligations: Obligations, index: int, ships: Sequence[int], members: int) -> Floats:
    scene = obligations.scene
    fleet = Fleet(scene.hulls[list(ships)], [obligations.references[other] for other in ships])
    closest_s = fleet.approaches(scene.hulls[index], obligations.references[index])["at_s"]
    spares = spare_factors(scene, index, ships, closest_s)
    spares[members:] = 0.0
    return spares


def _limits(
    obligations: Obligations, planned: Sequence[int], members: Sequence[int], idle: Sequence[tuple[int, Track]]
) -> Records:
    """A little over 1, for what the search's chords may miss; but a ship that passes clear is not moved for that."""
    scene, ships = obligations.scene, [*members, *(other for other, _ in idle)]
    hulls = scene.hulls[ships]
    fleet = Fleet(hulls, [*(obligations.references[index] for index in members), *(track for _, track in idle)])
    limits = np.zeros((len(planned), len(ships)))
    for place, index in enumerate(planned):
        own, moored = scene.hulls[index], hulls["moored"]
        per_nm = np.where(
            moored,
            np.maximum(hulls["moored_domain"]["per_nm_abeam"], own.moored_domain.per_nm_abeam),
            np.maximum(hulls["domain"]["per_nm_abeam"], own.domain.per_nm_abeam),
        )
        wanted, as_is = (
            1.004 + 4 * SEARCH_TOLERANCE_NM * per_nm,
            fleet.approaches(own, obligations.references[index])["factor"],
        )
        limits[place] = np.where(as_is >= 1, np.clip(as_is - 0.002, 1.0, wanted), wanted)
        limits[place, place] = 0.0
        limits[place, len(members) :] *= [obligations.must_clear_idle(index, other) for other, _ in idle]
    return limits
