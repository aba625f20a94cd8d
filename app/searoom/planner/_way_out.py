"""Where no plan keeps own ship clear, she is never advised worse than holding on, or than the display's way out."""

import math
from typing import NamedTuple

import numpy as np

from searoom.ctpa import compute_display
from searoom.model import (
    GROUNDING_S,
    HELD_CLEAR_S,
    HOLD_S,
    Fleet,
    Scene,
    State,
    Track,
    holding_on,
    manoeuvre,
    route_nodes,
    wrap_deg,
)
from searoom.planner._homeward import earliest_return, homeward
from searoom.planner._open_end import is_routeless
from searoom.planner._plan import Plan
from searoom.rules import Obligations, charted_part, danger_finding, sailed_on

BINDING_SIDE_COST = 1000.0  # more than any breach
_SIZE = 61
_WORTH_CHANGING = 0.03  # in the factor, for the display's manoeuvre to replace the search's


class Outcome(NamedTuple):
    """How a track of own ship's ends. The greater is the better."""

    afloat_min: float  # whole minutes, as far as the display looks
    factor: float  # up to 1

    @classmethod
    def of(cls, scene: Scene, fleet: Fleet, track: Track) -> "Outcome":
        ashore = danger_finding(scene, scene.own, charted_part(scene, scene.own, track).until(GROUNDING_S))
        factors = fleet.approaches(scene.hulls[scene.own], sailed_on(scene, track), 1.0)["factor"]
        factor = float(np.delete(factors, scene.own).min(initial=1.0))
        return cls(ashore.t_s // 60 if ashore and ashore.unsafe else math.inf, factor)

    def beats(self, other: "Outcome", by_factor: float) -> bool:
        return (self.afloat_min, self.factor) > (other.afloat_min, other.factor + by_factor)


def better_way_out(plan: Plan, obligations: Obligations, kept_side: float) -> Track | None:
    """A track for own ship that does better than hers in the plan, if there is one. A side that is binding is kept."""
    scene, own = plan.scene, plan.own
    if not (own.cooperates and plan.own_dangers):
        return None
    fleet = Fleet(scene.hulls, [part.track for part in plan.ships])
    best, outcome = None, Outcome.of(scene, fleet, own.track)
    if outcome == (math.inf, 1.0):  # the trouble is a danger that is still far off
        return None
    delay_s = obligations.of_ship[scene.own].decision_s + 0.5
    lag_s = 0.0 if own.name in plan.memory.turning else float(scene.hulls[scene.own].lag_s)
    display = compute_display(scene.scenario, _SIZE, memory=plan.memory, delay_s=delay_s - lag_s)
    trial = display.best_to(kept_side) if abs(kept_side) >= BINDING_SIDE_COST else display.best
    held = holding_on(scene.starts[scene.own], scene.horizon_s)
    marked = manoeuvre(scene.hulls[scene.own], held.at(0.0), delay_s, trial.alteration_deg, trial.speed_kn, held.end_s)
    for away, by_factor in ((marked, _WORTH_CHANGING), (held, 1e-4)):
        if Outcome.of(scene, fleet, away).beats(outcome, by_factor):
            track = with_return(scene, fleet, away)
            if (found := Outcome.of(scene, fleet, track)).beats(outcome, by_factor):
                best, outcome = track, found
    return best


def with_return(scene: Scene, fleet: Fleet, away: Track) -> Track:
    hull, route = scene.hulls[scene.own], route_nodes(scene, scene.own)

    def clear(track: Track) -> bool:
        return bool(np.delete(fleet.approaches(hull, track, 1.0)["factor"], scene.own).min(initial=1.0) >= 1)

    from_s = float(away.knots["t_s"][-2]) + HOLD_S + 1

    def home(state: State) -> Track:
        if not is_routeless(scene):
            return homeward(scene, state, route)
        start = scene.starts[scene.own]
        return manoeuvre(
            hull, state, 0.0, wrap_deg(start.course_deg - state.course_deg), route[0].speed_kn, HELD_CLEAR_S
        )

    back = earliest_return(scene, away, from_s, home, clear)
    if back is None and not scene.scenario.open_ended:  # a ship of a scenario must reach her goal
        back = homeward(scene, away.at(max(from_s, GROUNDING_S)), route)
    return away.then(back) if back else away
