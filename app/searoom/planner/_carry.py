"""Taking a track's nodes over into a later picture."""

import numpy as np

from searoom.model import (
    NODE,
    Record,
    Records,
    Scene,
    Track,
    give_order,
    route_nodes,
    steer,
    track_through,
    turning_s,
    wrap_deg,
)

_SAME_PLACE_NM = 0.01
_YAW_DEG = 3.0


def carry_nodes(
    old: Scene, old_index: int, nodes: Records, elapsed_s: float, scene: Scene, index: int, pinned: Records | None
) -> Records:
    """What is left of a track, from where she now is.

    Her waypoints and the `pinned` nodes keep their places. Her next manoeuvre keeps its times and courses instead,
    since she is never just where she was to be.
    """
    nodes = nodes.copy()
    track = track_through(old.hulls[old_index], old.starts[old_index], nodes)
    leg = max(int(np.searchsorted(track.knots["t_s"][nodes["knot"][:-1]], elapsed_s, "right")) - 1, 0)
    left, route = nodes[leg:], route_nodes(scene, index)
    loose = left["waypoint"] < 0
    if pinned is not None:
        loose &= [_place_in(pinned, node) < 0 for node in left]
    if old.plane != scene.plane:
        left["x_nm"], left["y_nm"] = scene.plane.xy(*old.plane.lat_lon(left["x_nm"].copy(), left["y_nm"].copy()))
    if not any(waypoint.speed_kn for waypoint in scene.scenario.ships[index].route[1:]):
        left["speed_kn"] = route[0].speed_kn  # which, where none is ordered, wavers with her log
    _lay_from_here(old, track, elapsed_s, scene, index, left, int(np.argmin(loose[1:])))
    share, round_turn = left[0].speed_share, left[0].round_turn
    left[0] = route[0]
    left[0].speed_share, left[0].round_turn = share, round_turn
    return _onto_route(left, route)


def _place_in(nodes: Records, node: Record) -> int:
    off_nm = np.hypot(nodes["x_nm"] - node.x_nm, nodes["y_nm"] - node.y_nm)
    return int(off_nm.argmin()) if off_nm.min() < _SAME_PLACE_NM else -1


def _lay_from_here(
    old: Scene, track: Track, elapsed_s: float, scene: Scene, index: int, nodes: Records, count: int
) -> None:
    """Move the `count` nodes after the first to where the old orders now take her."""
    hull, state, knots = scene.hulls[index], scene.starts[index], track.knots
    was = track.at(elapsed_s)
    regrid_deg = wrap_deg(old.true_course(was) - was.course_deg - scene.true_course(state) + state.course_deg)
    for k in range(count + 1):
        steady, node = knots[nodes[k].steady_knot], nodes[k]
        planned_deg = steady.course_deg - (was.course_deg if k == 0 else knots[node.knot].course_deg)
        alteration_deg = planned_deg + wrap_deg(steady.course_deg + regrid_deg - state.course_deg - planned_deg)
        ordered = abs(steady.course_deg - knots[node.knot].course_deg) > 0.02
        if not ordered or (k == 0 and steady.t_s <= elapsed_s and abs(alteration_deg) < _YAW_DEG):
            alteration_deg = 0.0
        node.round_turn = alteration_deg > 179
        if k < count:
            helm = give_order(hull, state, alteration_deg, node.speed_kn * node.speed_share)
            hold_s = knots[nodes[k + 1].knot].t_s - max(steady.t_s, elapsed_s)
            state = steer(hull, state, helm, turning_s(state, helm) + max(hold_s, 0.5))
            nodes[k + 1].x_nm, nodes[k + 1].y_nm, nodes[k + 1].fly_by = state.x_nm, state.y_nm, False


def _onto_route(nodes: Records, route: Records) -> Records:
    """The same nodes, with the waypoints of her route as it now is."""
    kept, reached = [nodes[0]], 0
    for node in nodes[1:]:
        place = _place_in(route, node) if node.waypoint >= 0 else -1
        if node.waypoint < 0:
            kept.append(node)
        elif reached < place < len(route) - 1:
            kept.append(route[place])
            kept[-1].speed_share, reached = node.speed_share, place
    onward = route[reached + 1 :]
    if kept[-1].waypoint < 0:  # she rejoins at what lies ahead of her last turn
        to_go_nm = np.hypot(onward["x_nm"] - kept[-1].x_nm, onward["y_nm"] - kept[-1].y_nm)
        skipped = (nodes["waypoint"][-1] - max(nodes["waypoint"][:-1].max(), 0) > 1) and len(onward) > 1
        first = min(int(to_go_nm.argmin()) + 1, len(onward) - 1) if skipped else int(onward[0].waypoint < 0)
        onward = onward[first:]
    return np.concatenate([np.array(kept, NODE), onward])
