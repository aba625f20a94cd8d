"""Seeds from the course/speed display, so that the planner never misses a way out that the officer can see on it."""

import numpy as np

from searoom.ctpa import compute_display
from searoom.model import HOLD_S, NODE, STOPPED_BELOW_KN, Reason, Records, make_node, track_through
from searoom.rules import Obligations

_SIZE = 61
_HELD_FOR = (0.8, 1.0, 1.3, 1.8)  # of the time until she has passed her threats


def display_seeds(obligations: Obligations, reference: Records) -> tuple[float, list[Records]]:
    """The share of her speed that own ship keeps in the display's best manoeuvre, and tracks that begin with it."""
    scene, obligation = obligations.scene, obligations.of_ship[obligations.scene.own]
    lag_s = float(scene.hulls[scene.own].lag_s)
    best = compute_display(scene.scenario, _SIZE, delay_s=obligation.decision_s - lag_s + 0.5).best
    if best.verdict not in "WL":
        return 1.0, []
    reference, start = reference.copy(), scene.starts[scene.own]
    usual = track_through(scene.hulls[scene.own], start, reference).knots
    speed_kn, threats = reference[0].speed_kn, {threat.name for threat in obligation.threats}
    share = 1.0 if best.speed_kn == start.speed_kn else max(best.speed_kn, STOPPED_BELOW_KN) / speed_kn
    steady_s = best.delay_s + lag_s + abs(best.alteration_deg) / scene.hulls[scene.own].turn_rate_deg_s
    past_s = max([passing.t_s for passing in best.passings if passing.other in threats], default=0.0)
    seeds = []
    for held_for in _HELD_FOR:
        begins, ends = best.track.at(best.delay_s + lag_s), best.track.at(max(held_for * past_s, steady_s + HOLD_S + 1))
        own = np.array([make_node(each.x_nm, each.y_nm, speed_kn, Reason.SHIP) for each in (begins, ends)], NODE)
        own["fly_by"], own[0].speed_share = False, share
        abreast_s = np.hypot(ends.x_nm - start.x_nm, ends.y_nm - start.y_nm) / speed_kn * 3600
        ahead = min(int(np.searchsorted(usual["t_s"][reference["knot"]], abreast_s, "right")), len(reference) - 1)
        seeds.append(np.concatenate([reference[:1], own, reference[ahead:]]))
    return share, seeds
