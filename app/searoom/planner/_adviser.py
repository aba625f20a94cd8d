"""Advice for pictures that follow one another: kept while it holds, and made anew from the last when it does not."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from searoom.chart._chart import load_chart
from searoom.model._angles import wrap_deg
from searoom.model._approach import closest_point, factor_now
from searoom.model._compiled import Records
from searoom.model._ranges import range_nm
from searoom.model._route import cooperates
from searoom.model._scenario import Scenario
from searoom.model._scene import Scene
from searoom.model._ship import Ship, Waypoint
from searoom.planner._carry import carry_nodes
from searoom.planner._plan import Order, Plan, ShipPlan
from searoom.planner._planner import Carried, Options, Progress, Run
from searoom.planner._search import workers
from searoom.planner._warm import load_kernels
from searoom.rules._diagram import SECTOR_RANGE_NM
from searoom.rules._obligations import Memory
from searoom.rules._threat import Fixed

_LONGEST_GAP_S = 15 * 60.0
_LOOK_FOR_BETTER_S = 60.0  # how often a plan that departs from the rules is planned again
_BEGUN_DEG, _BEGUN_KN = 3.0, 0.3
# What changing sides costs: more than any loss of time, or more than a fault too.
_SIDE_COST, _FIRM_SIDE_COST = 1.0, 12.0


@dataclass(frozen=True)
class _Standing:
    """How a cooperating ship stands with her advice."""

    decided_s: float = math.inf  # on the caller's clock
    side: float = 0.0
    before: Ship | None = None  # as she was when her manoeuvre fell due
    acting: bool = False
    goal: Waypoint | None = None  # of a ship with no route, while she is acting
    reference: Records | None = None


class Adviser:
    """Its attributes are replaced and never changed, so a shallow copy is a snapshot."""

    def __init__(self) -> None:
        self.fixed: Fixed = {}
        self._last: Plan | None = None
        self._clock_s = self._searched_s = -math.inf
        self._standing: Mapping[str, _Standing] = {}

    def advise(
        self,
        scenario: Scenario,
        clock_s: float,
        *,
        seed: int = 0,
        time_limit_s: float | None = None,
        generations: int | None = None,
        progress: Progress | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> Plan:
        """A plan that begins at this picture. One that was only checked and kept has no generations."""
        load_kernels()
        load_chart(scenario)
        elapsed_s, last = clock_s - self._clock_s, self._last
        if last is None or not 0 <= elapsed_s <= _LONGEST_GAP_S or last.scene.scenario.own.name != scenario.own.name:
            last, self.fixed, self._standing = None, {}, {}
        standing = {ship.name: self._as_she_stands(ship, last, elapsed_s) for ship in scenario.ships if ship.cooperates}
        scene = Scene.of(_with_goals(scenario, standing))
        now_called = _now_called(last, scenario) if last else {}
        self.fixed = _still_fixed(scene, self.fixed, now_called, {name for name in standing if standing[name].acting})
        carried = _carried(scene, last, now_called, elapsed_s, standing, self.fixed, clock_s)
        options = Options(seed, time_limit_s, generations, progress, cancelled)
        with workers() as pool:
            run = Run(scene, options, carried, pool)
            found = run.as_carried() if last else None
            if last is None or found is None or not self._holds(found, last, clock_s):
                if progress:
                    progress(0, None)
                if last and found:
                    run = Run(scene, options, _for_search(carried, run, found, last), pool)
                found, self._searched_s = run.plan(), clock_s
        self._remember(found, run, standing, clock_s)
        return found

    def _holds(self, kept: Plan, last: Plan, clock_s: float) -> bool:
        no_worse = kept.status == last.status == "departs" and len(kept.findings) <= len(last.findings)
        return kept.status == "safe" or (no_worse and clock_s - self._searched_s < _LOOK_FOR_BETTER_S)

    def _as_she_stands(self, ship: Ship, last: Plan | None, elapsed_s: float) -> _Standing:
        standing = self._standing.get(ship.name, _Standing())
        part = next((part for part in last.ships if part.name == ship.name), None) if last else None
        if last is None or part is None or ((order := _first_manoeuvre(part)) is None and not standing.acting):
            return replace(standing, before=None, acting=False, goal=None)
        if standing.acting or order is None:
            finished = all(each.end_s <= elapsed_s for each in _manoeuvres(part, including_return=True))
            rejoined = (
                None if standing.reference is None else part.nodes
            )  # her way on from where the manoeuvre left her
            return replace(standing, before=None, acting=False, goal=None, reference=rejoined) if finished else standing
        if order.t_s > elapsed_s:
            return replace(standing, before=ship)
        before = standing.before or last.scene.scenario.ships[last.ships.index(part)]
        turned_deg = wrap_deg(ship.course_deg - before.course_deg) * math.copysign(1, order.alteration_deg)
        acting = turned_deg > _BEGUN_DEG if order.side else abs(ship.speed_kn - before.speed_kn) > _BEGUN_KN
        goal = Waypoint(*last.scene.plane.lat_lon(*part.track.xy_nm[-1].tolist())) if acting else None
        return replace(standing, before=before, acting=acting, goal=goal)

    def _remember(self, found: Plan, run: Run, standing: Mapping[str, _Standing], clock_s: float) -> None:
        scene, fixed, remembered = found.scene, dict(self.fixed), {}
        for index, part in enumerate(found.ships):
            for threat in part.threats:
                if not threat.sector or range_nm(scene.starts[index], scene.starts[threat.index]) <= SECTOR_RANGE_NM:
                    fixed.setdefault((part.name, threat.name), threat)
            if part.cooperates:
                was, order = standing[part.name], _first_manoeuvre(part)
                busy = part.threats or was.acting or any(each.cause != "route" for each in part.orders)
                decided_s = clock_s + run.decision_s(index) if busy else math.inf
                side = was.side if any(name == part.name for name, _ in fixed) or part.threats else 0.0
                if order and order.side and not was.acting:
                    side = math.copysign(1, order.alteration_deg)
                remembered[part.name] = replace(was, decided_s=decided_s, side=side, reference=run.piloted.get(index))
        self.fixed, self._standing, self._last, self._clock_s = fixed, remembered, found, clock_s


def _manoeuvres(part: ShipPlan, including_return: bool = False) -> list[Order]:
    return [order for order in part.orders if order.cause == "ship" or (including_return and order.returns)]


def _first_manoeuvre(part: ShipPlan) -> Order | None:
    return next(iter(_manoeuvres(part)), None)


def _with_goals(scenario: Scenario, standing: Mapping[str, _Standing]) -> Scenario:
    """A ship with no route, once she has turned away, is still bound for where she was going."""
    goals = {name: each.goal for name, each in standing.items() if each.goal}
    ships = (replace(s, route=(goals[s.name],)) if s.name in goals and not s.route else s for s in scenario.ships)
    return replace(scenario, ships=tuple(ships))


def _now_called(last: Plan, scenario: Scenario) -> dict[str, str]:
    """The present name of each ship of the last plan: a target goes by her MMSI until her name is heard."""
    by_mmsi = {ship.mmsi: ship.name for ship in scenario.ships if ship.mmsi}
    return {ship.name: by_mmsi.get(ship.mmsi or 0, ship.name) for ship in last.scene.scenario.ships}


def _still_fixed(scene: Scene, fixed: Fixed, now_called: Mapping[str, str], acting: set[str]) -> Fixed:
    """Sectors and duties hold until the ships are past and clear (Rule 13(d))."""
    places = {ship.name: index for index, ship in enumerate(scene.scenario.ships)}
    fixed = {(now_called[name], now_called[other]): threat for (name, other), threat in fixed.items()}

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
    last: Plan | None,
    now_called: Mapping[str, str],
    elapsed_s: float,
    standing: Mapping[str, _Standing],
    fixed: Fixed,
    clock_s: float,
) -> Carried:
    if last is None:
        return Carried()
    old_places = {now_called[part.name]: index for index, part in enumerate(last.ships)}
    nodes, references, sides, acted_for, decided_s = {}, dict[int, Records | None](), {}, {}, {}
    for index, ship in enumerate(scene.scenario.ships):
        old = old_places.get(ship.name)
        if old is None or (old_nodes := last.ships[old].nodes) is None or not cooperates(scene, index):
            continue
        stands, move = standing[ship.name], (last.scene, old)
        decided_s[ship.name] = 0.0 if stands.acting else max(stands.decided_s - clock_s, 0.0)
        same_goal = ship.route[-1:] == last.scene.scenario.ships[old].route[-1:]
        if stands.reference is not None and same_goal:
            references[index] = carry_nodes(*move, stands.reference, elapsed_s, scene, index, stands.reference)
        elif same_goal and ship.route:
            references[index] = None
        if _manoeuvres(last.ships[old], including_return=stands.acting):
            nodes[index] = carry_nodes(*move, old_nodes, elapsed_s, scene, index, stands.reference)
        if stands.acting:
            acted_for[ship.name] = frozenset(old_places)
        else:
            sides[index] = stands.side
    agreed = frozenset(decided_s if last.status == "safe" else ())
    return Carried(Memory(fixed, decided_s, acted_for, agreed), nodes, references, sides)


def _for_search(carried: Carried, run: Run, kept: Plan, last: Plan) -> Carried:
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
