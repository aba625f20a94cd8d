"""Going back to the route from wherever a manoeuvre has left own ship."""

from collections.abc import Callable

import numpy as np

from searoom.model import Record, Records, Scene, State, Track, track_through, turning_radius_nm
from searoom.rules import charted_part, danger_finding

_STEP_S, _FINE_STEP_S = 120.0, 20.0
_MOST_CHART_CHECKS = 6


def homeward(scene: Scene, state: State, route: Records) -> Track:
    """From a state, by way of what is left of the route's nodes. The track begins at the state's time."""
    return track_through(scene.hulls[scene.own], state, nodes_ahead(scene, state, route))


def nodes_ahead(scene: Scene, state: State, route: Records) -> Records:
    """Where she is, and the waypoints that she has room to make for."""
    ahead, room_nm = 1, 2 * turning_radius_nm(scene.hulls[scene.own], route[0].speed_kn)
    while ahead < len(route) - 1 and _left_nm(route[ahead - 1], route[ahead], state) < room_nm:
        ahead += 1
    nodes = route[ahead - 1 :].copy()
    nodes[0].x_nm, nodes[0].y_nm = state.x_nm, state.y_nm
    return nodes


def earliest_return(
    scene: Scene, away: Track, from_s: float, home: Callable[[State], Track], clear: Callable[[Track], bool]
) -> Track | None:
    """The way home from the first time at which it is `clear` and afloat, while she holds on along `away`."""
    checks = 0
    for t_s in np.arange(from_s, max(away.end_s, from_s + 1), _STEP_S).tolist():
        if clear(home(away.at(t_s))):
            for sooner_s in np.arange(max(t_s - _STEP_S + _FINE_STEP_S, from_s), t_s + 1, _FINE_STEP_S).tolist():
                if clear(track := home(away.at(sooner_s))):
                    break
            ashore = danger_finding(scene, scene.own, charted_part(scene, scene.own, track))
            if not (ashore and ashore.unsafe):
                return track
            if (checks := checks + 1) == _MOST_CHART_CHECKS:
                break
    return None


def _left_nm(before: Record, waypoint: Record, state: State) -> float:
    """Along the leg, until the waypoint is abeam."""
    leg = complex(waypoint.x_nm - before.x_nm, waypoint.y_nm - before.y_nm)
    return (complex(waypoint.x_nm - state.x_nm, waypoint.y_nm - state.y_nm) * leg.conjugate()).real / max(
        abs(leg), 1e-9
    )
