"""How each target will pass if she and own ship hold on."""

import math
from dataclasses import replace
from functools import partial
from types import SimpleNamespace
from typing import NamedTuple, cast

from searoom.model import (
    AUTO,
    CLOSE_PASS_NM,
    LIKELY_COLLISION,
    Records,
    Scenario,
    Scene,
    Ship,
    State,
    approach_within,
    held_until,
    resolve_domain,
)
from searoom.sensors import Plot, closest_approach

_CEILING = 1.5  # a greater factor is given as this, or as infinite


class Risk(NamedTuple):
    """For a contact only the range is known."""

    range_nm: float
    cpa_nm: float = math.nan
    tcpa_s: float = math.nan  # negative once past, and NaN in company
    factor: float = math.inf
    breach_s: float = math.inf
    worst_s: float = math.inf  # when the factor is least
    collision_s: float = math.inf  # when it falls to a likely collision

    close_nm: float = 0.0  # a nearer pass alarms, whatever the factor

    @property
    def coming_breach(self) -> bool:
        return self.factor < 1 and self.worst_s > 0


def risks_in(scenario: Scenario) -> dict[str, Risk]:
    """By name. Own route is left aside, as a radar leaves it: an alarm is about what she is doing now."""
    own, here = scenario.own, Plot.of(scenario.own)
    risks = {contact.name: Risk(here.bearing_and_range(Plot.of(contact))[1]) for contact in scenario.contacts}
    in_fairway = scenario.narrowed_by is not None and scenario.narrowed_by.bound == "fairway"
    close_nm = CLOSE_PASS_NM * (scenario.domain == AUTO and not in_fairway)
    near, own_reach_nm = [own], _reach_nm(scenario, own)
    for ship in scenario.ships:
        if ship is not own:
            risk = risks[ship.name] = Risk(*closest_approach(here, Plot.of(ship)), close_nm=close_nm)
            least_nm = risk.cpa_nm if risk.tcpa_s > 0 else risk.range_nm
            if least_nm < _CEILING * max(own_reach_nm, _reach_nm(scenario, ship)):
                near.append(ship)
    scene = Scene.of(replace(scenario, ships=tuple(near)))
    own_knots, (own_hull, *hulls) = _held_knots(scene, scene.starts[0]), _plain(scene.hulls)
    for ship, hull, start in zip(near[1:], hulls, scene.starts[1:], strict=True):
        # Not the kernel: alarms must not wait while a first start compiles.
        meet = partial(approach_within, own_hull, own_knots, hull, _held_knots(scene, start))
        found = meet(1.0, _CEILING, math.inf)
        collision_s = (
            meet(LIKELY_COLLISION, _CEILING, math.inf).breach_s if found.factor < LIKELY_COLLISION else math.inf
        )
        risks[ship.name] = Risk(*risks[ship.name][:3], found.factor, found.breach_s, found.at_s, collision_s, close_nm)
    return risks


def _held_knots(scene: Scene, start: State) -> Records:
    """Plain Python reads these far sooner than an array's records."""
    return cast(Records, (start, held_until(start, start.t_s + scene.horizon_s)))


def _plain(records: Records) -> list[SimpleNamespace]:
    """With the same fields, for the same reason."""
    names = records.dtype.names or ()
    columns = (_plain(records[name]) if records[name].dtype.names else records[name].tolist() for name in names)
    return [SimpleNamespace(**dict(zip(names, row, strict=True))) for row in zip(*columns, strict=True)]


def _reach_nm(scenario: Scenario, ship: Ship) -> float:
    ahead, astern, starboard, port = map(max, scenario.domain_of(ship), resolve_domain("fujii", ship.length_m))
    return math.hypot(max(ahead, astern), max(starboard, port))
