"""Where Rule 19(e) asks her to slow and that would bring a collision nearer, she is told so (Rule 2(b))."""

from collections.abc import Sequence

import numpy as np

from searoom.model import LIKELY_COLLISION, SAME_SPEED_KN, SLOWING_MAY_COST, Fleet, Scene, Track, manoeuvre, wrap_deg
from searoom.planner import Note
from searoom.rules import close_quarters_ahead, held_tracks
from searoom.session._advice import HelmOrder


def slowing_notes(scene: Scene, track: Track, orders: Sequence[HelmOrder]) -> tuple[Note, ...]:
    """`track` is own ship's if she follows the orders. Her first turn is tried at both speeds."""
    scenario, start, hull = scene.scenario, scene.starts[scene.own], scene.hulls[scene.own]
    steerage_kn = scenario.settings.steerage_kn
    if not scenario.restricted or start.speed_kn <= steerage_kn + SAME_SPEED_KN:
        return ()
    held = held_tracks(scene)
    if not scenario.fog_signal_ahead and close_quarters_ahead(scene, scene.own, track, held) is None:
        return ()
    if any(order.purpose == "close_quarters" for order in orders):  # the planner has weighed it
        return ()
    turn = next((order for order in orders if order.heading_deg is not None and not order.returns), None)
    turn_deg = wrap_deg((turn.heading_deg or 0.0) - scene.true_course(start)) if turn else 0.0
    fleet = Fleet(scene.hulls, held)
    slowed, kept = (
        fleet.approaches(hull, manoeuvre(hull, start, float(hull.lag_s), turn_deg, speed_kn, scene.horizon_s))["factor"]
        for speed_kn in (steerage_kn, start.speed_kn)
    )
    slowed[scene.own] = kept[scene.own] = np.inf
    nearer = slowed.min() < min(LIKELY_COLLISION, kept.min() - SLOWING_MAY_COST)
    return (Note("slowing_is_closer", name=scene.name(int(slowed.argmin()))),) if nearer else ()
