"""Rule 19(e): where close quarters forward of the beam cannot be avoided, slowing is joined with the best turn."""

import numpy as np

from searoom.model import (
    BOLD_TURN_DEG,
    HEADING_STEP_DEG,
    SAME_SPEED_KN,
    SLOWING_MAY_COST,
    Fleet,
    Track,
    holding_on,
    manoeuvre,
)
from searoom.planner._plan import Plan
from searoom.planner._way_out import BINDING_SIDE_COST, Outcome, with_return
from searoom.rules import Obligations, close_quarters_ahead

_WIDEST_DEG = 120.0
_CHART_CHECKS = 8
_TURN_WORTH = 0.02  # of the factor, for each 90°
_PORT_WORTH = 0.1  # Rule 19(d)(i): port is avoided so far as possible


def slowed_for_close_quarters(plan: Plan, obligations: Obligations, kept_side: float) -> Track | None:
    """Own ship's track. None where the Rule does not apply, or slowing would bring a collision nearer (Rule 2(b))."""
    scene, own, tracks = plan.scene, plan.own, [part.track for part in plan.ships]
    start, steerage_kn = scene.starts[scene.own], scene.scenario.settings.steerage_kn
    if not (own.cooperates and plan.own_dangers) or start.speed_kn <= steerage_kn + SAME_SPEED_KN:
        return None
    if scene.scenario.fog_signal_ahead or close_quarters_ahead(scene, scene.own, own.track, tracks) is None:
        return None
    fleet, hull, delay_s = Fleet(scene.hulls, tracks), scene.hulls[scene.own], obligations.of_ship[scene.own].decision_s
    planned, held = (Outcome.of(scene, fleet, each) for each in (own.track, holding_on(start, scene.horizon_s)))
    ways = []
    for turn_deg in _turns_deg(scene.true_course(start), kept_side):
        for speed_kn in (steerage_kn, 0.0):
            away = manoeuvre(hull, start, delay_s + 0.5, turn_deg, speed_kn, scene.horizon_s)
            factor = np.delete(fleet.approaches(hull, away, 1.0)["factor"], scene.own).min(initial=1.0)
            price = _TURN_WORTH * (abs(turn_deg) / 90 + (speed_kn == 0)) + _PORT_WORTH * (turn_deg < 0)
            if factor >= max(planned.factor - SLOWING_MAY_COST, held.factor):
                ways.append((factor - price, away))
    for _, away in sorted(ways, key=lambda way: -way[0])[:_CHART_CHECKS]:
        if not planned.beats(Outcome.of(scene, fleet, away), SLOWING_MAY_COST):
            track = with_return(scene, fleet, away)
            outcome = Outcome.of(scene, fleet, track)
            return None if planned.beats(outcome, SLOWING_MAY_COST) or held.beats(outcome, 0.0) else track
    return None


def _turns_deg(heading_deg: float, kept_side: float) -> list[float]:
    """None at all, and those that show on radar and end on a round figure. A side that is binding is kept."""
    turns_deg = (np.arange(0, 360, HEADING_STEP_DEG) - heading_deg + 180) % 360 - 180
    wanted = (abs(turns_deg) >= BOLD_TURN_DEG) & (abs(turns_deg) <= _WIDEST_DEG)
    if abs(kept_side) >= BINDING_SIDE_COST:
        wanted &= turns_deg * kept_side > 0
    return [0.0, *turns_deg[wanted].tolist()]
