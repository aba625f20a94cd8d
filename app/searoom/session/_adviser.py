"""Advice for pictures that follow one another: kept while it holds, and made anew from the last when it does not."""

import math
from collections.abc import Mapping
from dataclasses import replace

from searoom.chart import load_chart
from searoom.model import Records, Scenario, Scene, closest_point, cooperates, factor_now
from searoom.planner import Carried, Plan, PlanningRun, SearchOptions, carry_nodes, load_kernels, workers
from searoom.rules import Fixed, Memory
from searoom.session._standing import Standing

_LONGEST_GAP_S = 15 * 60.0
_LOOK_FOR_BETTER_S = 60.0  # how often a plan that departs from the rules is planned again
# What changing sides costs: more than any loss of time, or more than a fault too.
_SIDE_COST, _FIRM_SIDE_COST = 1.0, 12.0


class Adviser:
    """Its attributes are replaced and never changed, so a shallow copy is a snapshot."""

    def __init__(self) -> None:
        self.fixed: Fixed = {}
        self._last: Plan | None = None
        self._clock_s = self._searched_s = -math.inf
        self._standing: Mapping[str, Standing] = {}

    def advise(self, scenario: Scenario, clock_s: float, options: SearchOptions | None = None) -> Plan:
        """A plan that begins at this picture. One that was only checked and kept has no generations."""
        load_kernels()
        load_chart(scenario)
        elapsed_s, last = clock_s - self._clock_s, self._last
        if last is None or not 0 <= elapsed_s <= _LONGEST_GAP_S or last.scene.scenario.own.name != scenario.own.name:
            last, self.fixed, self._standing = None, {}, {}
        standing = {
            ship.name: self._standing.get(ship.name, Standing()).seeing(ship, last, elapsed_s)
            for ship in scenario.ships
            if ship.cooperates
        }
        options = options or SearchOptions()
        with workers() as pool:
            scene, carried = self._taken_over(scenario, last, standing, clock_s)
            run = PlanningRun(scene, options, carried, pool)
            found = run.as_carried() if last else None
            if last is None or found is None or not self._holds(found, last, clock_s):
                if options.progress:
                    options.progress(0, None)
                if last and found:
                    # What may have been only a yaw excuses nothing in a new plan.
                    standing = {name: each if each.committed else each.not_acting() for name, each in standing.items()}
                    scene, carried = self._taken_over(scenario, last, standing, clock_s)
                    run = PlanningRun(scene, options, _for_search(carried, run, found, last), pool)
                found, self._searched_s = run.plan(), clock_s
        self._remember(found, run, standing, carried.memory.fixed, clock_s)
        return found

    def _taken_over(
        self, scenario: Scenario, last: Plan | None, standing: Mapping[str, Standing], clock_s: float
    ) -> tuple[Scene, Carried]:
        ships = (standing[ship.name].still_bound(ship) if ship.cooperates else ship for ship in scenario.ships)
        scene = Scene.of(replace(scenario, ships=tuple(ships)))
        if last is None:
            return scene, Carried()
        called = now_called(last, scenario)
        fixed = still_fixed(scene, self.fixed, called, {name for name in standing if standing[name].acting})
        return scene, _carried(scene, last, called, clock_s - self._clock_s, standing, fixed, clock_s)

    def _holds(self, kept: Plan, last: Plan, clock_s: float) -> bool:
        no_worse = kept.status == last.status == "departs" and len(kept.findings) <= len(last.findings)
        return kept.status == "safe" or (no_worse and clock_s - self._searched_s < _LOOK_FOR_BETTER_S)

    def _remember(
        self, found: Plan, run: PlanningRun, standing: Mapping[str, Standing], fixed: Fixed, clock_s: float
    ) -> None:
        fixed, remembered = dict(fixed), {}
        for index, part in enumerate(found.ships):
            fixed |= {(part.name, threat.name): threat for threat in part.threats}
            if part.cooperates:
                was, order = standing[part.name], next(iter(part.manoeuvres()), None)
                busy = part.threats or was.acting or any(not each.for_route for each in part.orders)
                decided_s = clock_s + run.decision_s(index) - found.scene.hulls[index].lag_s if busy else math.inf
                side = was.side if any(name == part.name for name, _ in fixed) or part.threats else 0.0
                if order and order.side and not was.acting:
                    side = math.copysign(1, order.alteration_deg)
                remembered[part.name] = replace(was, decided_s=decided_s, side=side, reference=run.piloted.get(index))
        self.fixed, self._standing, self._last, self._clock_s = fixed, remembered, found, clock_s


def now_called(last: Plan, scenario: Scenario) -> dict[str, str]:
    """The present name of each ship of the last plan: a target goes by her MMSI until her name is heard."""
    by_mmsi = {ship.mmsi: ship.name for ship in scenario.ships if ship.mmsi}
    return {ship.name: by_mmsi.get(ship.mmsi or 0, ship.name) for ship in last.scene.scenario.ships}


def still_fixed(scene: Scene, fixed: Fixed, called: Mapping[str, str], acting: set[str]) -> Fixed:
    """Sectors and duties hold until the ships are past and clear (Rule 13(d))."""
    places = {ship.name: index for index, ship in enumerate(scene.scenario.ships)}
    fixed = {(called[name], called[other]): threat for (name, other), threat in fixed.items()}

    def holds(one: int, other: int) -> bool:
        starts, hulls = scene.starts, scene.hulls
        closing = closest_point(starts[one], starts[other])[1] > 0
        return closing or factor_now(hulls[one], starts[one], hulls[other], starts[other]) < 1.2

    return {
        (name, other): threat
        for (name, other), threat in fixed.items()
        if name in places and other in places and (acting & {name, other} or holds(places[name], places[other]))
        if (threat.sector is not None) == scene.scenario.restricted
    }


def _carried(
    scene: Scene,
    last: Plan,
    called: Mapping[str, str],
    elapsed_s: float,
    standing: Mapping[str, Standing],
    fixed: Fixed,
    clock_s: float,
) -> Carried:
    old_places = {called[part.name]: index for index, part in enumerate(last.ships)}
    nodes, references, sides, acted_for, decided_s = {}, dict[int, Records | None](), {}, {}, {}
    for index, ship in enumerate(scene.scenario.ships):
        old = old_places.get(ship.name)
        if old is None or (old_nodes := last.ships[old].nodes) is None or not cooperates(scene, index):
            continue
        stands, move = standing[ship.name], (last.scene, old)
        decided_s[ship.name] = 0.0 if stands.acting else max(stands.decided_s - clock_s, 0.0)
        goals = [
            [(point.lat, point.lon) for point in each.route[-1:]] for each in (ship, last.scene.scenario.ships[old])
        ]
        same_goal = goals[0] == goals[1]
        if stands.reference is not None and same_goal:
            references[index] = carry_nodes(*move, stands.reference, elapsed_s, scene, index, stands.reference)
        elif same_goal and ship.route:
            references[index] = None
        if last.ships[old].manoeuvres(including_return=stands.acting):
            nodes[index] = carry_nodes(*move, old_nodes, elapsed_s, scene, index, stands.reference)
        if stands.acting:
            acted_for[ship.name] = frozenset(old_places)
        if not stands.committed:
            sides[index] = stands.side
    agreed = frozenset(decided_s if last.status == "safe" else ())
    return Carried(Memory(fixed, decided_s, acted_for, frozenset(acted_for), agreed=agreed), nodes, references, sides)


def _for_search(carried: Carried, run: PlanningRun, kept: Plan, last: Plan) -> Carried:
    """The manoeuvre under way no longer answers a ship that it does not clear; and only danger changes the side."""
    failed = {frozenset((each.ship, each.other)) for each in kept.findings if each.unsafe}
    acted_for = {
        name: frozenset(other for other in others if frozenset((name, other)) not in failed)
        for name, others in carried.memory.acted_for.items()
    }
    cost = _SIDE_COST if kept.status == "unsafe" != last.status else _FIRM_SIDE_COST
    sides = {index: side * cost for index, side in carried.sides.items()}
    references = {index: run.piloted.get(index) for index, part in enumerate(kept.ships) if part.cooperates}
    return Carried(replace(carried.memory, acted_for=acted_for, agreed=frozenset()), carried.nodes, references, sides)
