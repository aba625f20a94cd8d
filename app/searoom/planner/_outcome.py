"""From the search's best set to a Plan: sailed finely, checked apart from the search, and put into words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from searoom.chart import dangers_within, load_chart
from searoom.model import (
    Bounds,
    Fleet,
    Passing,
    Record,
    Records,
    Scene,
    Track,
    has_goal,
    intended_track,
    range_nm,
    relative_bearing_deg,
    track_through,
)
from searoom.planner._orders import orders_of
from searoom.planner._plan import Factors, Order, Plan, PlanStatus, ShipPlan
from searoom.planner._problem import scheme_compliance
from searoom.rules import (
    SECTOR_RANGE_NM,
    WAITING_RANGE_NM,
    Finding,
    Obligations,
    find_threats,
    governing,
    review,
    unsounded_pass_nm,
)

_NEAR_FACTOR = 2.0
_MOST_PASSINGS = 8
_AT_GOAL_NM = 0.1
_CONTACT_RANGE_NM = 12.0


def checked_plan(
    obligations: Obligations,
    nodes: Mapping[int, Records],
    scores: Mapping[int, Record],
    close_quarters: bool = False,
    leeway: float = 1.0,
) -> Plan:
    """The plan in which the cooperating ships sail these nodes. Its counts and times are left for the caller."""
    scene, nodes = obligations.scene, {index: each.copy() for index, each in nodes.items()}
    tracks = list(obligations.references)
    for index, each in nodes.items():
        tracks[index] = track_through(scene.hulls[index], scene.starts[index], each)
    bound = [has_goal(scene, index) for index in range(len(tracks))]
    ends_s = [track.end_s for track, ends in zip(tracks, bound, strict=True) if ends]
    end_s = max(ends_s if bound[scene.own] else [*ends_s, scene.horizon_s])
    tracks = [track if ends else track.until(end_s) for track, ends in zip(tracks, bound, strict=True)]
    findings = [_with_cause(obligations, finding) for finding in review(scene, tracks, obligations, leeway)]
    status: PlanStatus = "unsafe" if any(each.unsafe for each in findings) else "departs" if findings else "safe"
    fleet, ships = Fleet(scene.hulls, tracks), []
    for index, track in enumerate(tracks):
        part = ShipPlan(scene.name(index), track, index in nodes)
        if index in nodes or index == scene.own:
            meetings = fleet.approaches(scene.hulls[index], track)
            meetings["factor"][index] = np.inf
            threats = obligations.of_ship[index].threats if index in nodes else find_threats(scene, index, tracks)
            part = replace(
                part, threats=threats, passings=_passings(scene, index, tracks, meetings, {t.index for t in threats})
            )
        if index in nodes:
            reference = obligations.references[index]
            given = orders_of(obligations, index, track, nodes[index], close_quarters and index == scene.own, leeway)
            orders = tuple(sorted(given, key=lambda order: order.t_s))
            factors = _factors(scene, index, reference, scores[index], meetings, findings)
            part = replace(part, orders=orders, factors=factors, reference=reference, nodes=nodes[index])
            part = replace(part, time_lost_s=track.end_s - reference.end_s)
        ships.append(part)
    fitness = float(np.mean([part.factors.fitness for part in ships if part.factors] or [float(status == "safe")]))
    return Plan(scene, status, tuple(ships), tuple(findings), tuple(_notes(scene, ships)), fitness, 0, None, 0.0)


def _passings(
    scene: Scene, index: int, tracks: Sequence[Track], meetings: Records, threats: set[int]
) -> tuple[Passing, ...]:
    factors = meetings["factor"]
    near = [k for k in np.argsort(factors).tolist() if k in threats or factors[k] < _NEAR_FACTOR][:_MOST_PASSINGS]
    return tuple(Passing.of(scene.name(k), tracks[index], tracks[k], factors[k]) for k in near)


def _factors(
    scene: Scene, index: int, reference: Track, score: Record, meetings: Records, findings: Sequence[Finding]
) -> Factors:
    economy = min(intended_track(scene, index).end_s / reference.end_s, 1.0) if reference.end_s else 1.0
    reference_fitness = max(economy * scheme_compliance(scene, reference), 0.05)
    mine = [each for each in findings if each.ship == scene.name(index) and each.rule.startswith("Rule")]
    lapses = sum(not each.rule.startswith("Rule 10") for each in mine)
    avoidance, compliance = np.minimum(meetings["factor"], 1).prod(), 1 - scene.scenario.settings.rule_penalty * lapses
    five = [
        float(each) for each in (score.economy, score.static_factor, avoidance, max(compliance, 0), score.scheme_factor)
    ]
    return Factors(
        five[0], five[1], five[2], five[3], five[4], reference_fitness, float(np.prod(five)) / reference_fitness
    )


def _with_cause(obligations: Obligations, finding: Finding) -> Finding:
    """A departure, with what most likely left her no lawful way."""
    if finding.unsafe or not finding.rule.startswith("Rule"):
        return finding
    scene = obligations.scene
    scenario, index = scene.scenario, next(k for k in obligations.of_ship if scene.name(k) == finding.ship)
    obligation, depth_m = obligations.of_ship[index], scenario.depth_needed_m(scenario.ships[index])
    around = Bounds.around(finding.x_nm, finding.y_nm, 1 + scene.hulls[index].domain.reach_nm)
    third = [threat.name for threat in obligation.threats if threat.name != finding.other]
    if obligation.in_scheme and not finding.rule.startswith("Rule 10"):
        cause = "the traffic scheme"
    elif third:
        cause = third[0]
    elif len(dangers_within(load_chart(scenario), scene.plane, around, depth_m)):
        cause = "land or shoals"
    else:
        crowded = len(scenario.ships) > 2 and not finding.rule.startswith("Rule 10")
        cause = "other traffic" if crowded else "the room and time left"
    return replace(finding, text=f"{finding.text} No lawful way was found, because of {cause}.")


def _notes(scene: Scene, ships: Sequence[ShipPlan]) -> Iterator[str]:
    scenario, own, start = scene.scenario, ships[scene.own], scene.starts[scene.own]
    unknown = [
        contact.name
        for contact in scenario.contacts
        if np.hypot(*np.subtract(scene.plane.xy(contact.lat, contact.lon), start[1:3])) < _CONTACT_RANGE_NM
    ]
    if unknown:
        more = f" and {len(unknown) - 3} more" if len(unknown) > 3 else ""
        yield f"Could not allow for {', '.join(unknown[:3])}{more}: motion unknown."
    goal = scenario.own.route[-1] if scenario.own.route and own.cooperates else None
    if goal and np.hypot(*(own.track.xy_nm[-1] - scene.plane.xy(goal.lat, goal.lon))) > _AT_GOAL_NM:
        yield "The plan covers only the first part of this long route."
    if own.cooperates and (off_nm := unsounded_pass_nm(scene, scene.own, own.track)) is not None:
        yield f"The track passes {off_nm:.2f} nm off land or a danger, where the chart has no depths."
    first = next((order for order in own.orders if order.cause == "ship"), None)
    if first and own.threats and scenario.restricted and first.side:
        yield from _notes_on_turn(own, ships, first)


def _notes_on_turn(own: ShipPlan, ships: Sequence[ShipPlan], turn: Order) -> Iterator[str]:
    threat = governing(own.threats)
    state, hers = own.track.at(turn.t_s), ships[threat.index].track.at(turn.t_s)
    if range_nm(state, hers) > 0.1 + (SECTOR_RANGE_NM if threat.owed else WAITING_RANGE_NM):
        yield f"Early action, at {range_nm(state, hers):.1f} nm: later would cost more, or would not clear."
    if threat.sector == "E" and turn.alteration_deg < 0 and relative_bearing_deg(state, hers) > 180:
        yield f"This turn is toward {threat.name} on the port quarter: it suits her turn to starboard."
