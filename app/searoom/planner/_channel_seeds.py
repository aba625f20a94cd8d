"""Seeds for the search: a track moved to her own side of each channel that it follows, and of each mark."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.model import NODE, Reason, Records, Scene, Track, made_good_state, make_node, track_through
from searoom.rules import ChannelLayout, mark_berth_nm, way_along

_SIDES = ((0.5, 0.3), (0.45, 0.12), (0.3, 0.06))  # how far to starboard, and how closely followed; in half widths
_MARK_BERTHS = (2.5, 1.8, 1.2)
_ROUNDS = 3  # moving over for one mark may put another on the wrong side


def channel_seeds(scene: Scene, index: int, nodes: Records, decision_s: float) -> Iterator[Records]:
    for side, berths in zip(_SIDES, _MARK_BERTHS, strict=True):
        moved = nodes
        for _ in range(_ROUNDS):
            if (further := _moved_over(scene, index, moved.copy(), decision_s, side, berths)) is None:
                break
            yield (moved := further)


def _moved_over(
    scene: Scene, index: int, nodes: Records, decision_s: float, side: tuple[float, float], berths: float
) -> Records | None:
    """None if nothing is wrong with the track."""
    track = track_through(scene.hulls[index], scene.starts[index], nodes)
    layout, nodes_s = ChannelLayout.to_plan_by(scene, index, track), track.knots["t_s"][nodes["knot"]]
    wrong, passed = layout.judge(track)
    stops, kept = list[tuple[float, float, float]](), np.ones(len(nodes), bool)
    if wrong.excess > 0.5:
        stops, kept = _own_side(layout.reaches, track, nodes, *side)
    for mark, bar, t_s in zip(layout.marks, layout.bars, passed[:, 0].tolist(), strict=True):
        if t_s < math.inf:
            berth_nm = berths * mark_berth_nm(mark)
            stops.append((t_s, bar.x_nm - berth_nm * bar.east, bar.y_nm - berth_nm * bar.north))
            kept &= np.hypot(nodes["x_nm"] - bar.x_nm, nodes["y_nm"] - bar.y_nm) > bar.length_nm
    decided = track.at(decision_s + 1)
    if not (stops := [stop for stop in stops if stop[0] > decided.t_s]):
        return None
    kept[-1], kept[nodes_s <= decided.t_s] = True, True
    stops = [decided[:3], *stops]
    speeds_kn = nodes["speed_kn"][np.searchsorted(nodes_s, [t_s for t_s, _, _ in stops], "right") - 1]
    added = np.array(
        [make_node(*stop[1:], kn, Reason.CHANNEL) for stop, kn in zip(stops, speeds_kn, strict=True)], NODE
    )
    added[0].fly_by = False
    times_s = np.append(nodes_s[kept][:-1], [*(t_s for t_s, _, _ in stops), math.inf])
    return np.concatenate([nodes[kept][:-1], added, nodes[-1:]])[np.argsort(times_s, kind="stable")]


def _own_side(
    reaches: Records, track: Track, nodes: Records, share: float, tolerance: float
) -> tuple[list[tuple[float, float, float]], NDArray[np.bool_]]:
    """The places to go by, each with the time at which the track is abreast of it; and the nodes that stay."""
    line, stops, kept = shapely.linestrings(track.xy_nm), [], np.ones(len(nodes), bool)
    sailed_nm = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(track.xy_nm, axis=0).T))])
    abreast_nm = shapely.line_locate_point(line, shapely.points(reaches["x_nm"], reaches["y_nm"]))
    narrowest_nm = math.inf
    for reach, t_s in zip(reaches, np.interp(abreast_nm, sailed_nm, track.knots["t_s"]).tolist(), strict=True):
        there = made_good_state(track.at(t_s))
        way = way_along(reach, there.east, there.north)
        if way and math.hypot(there.x_nm - reach.x_nm, there.y_nm - reach.y_nm) < -reach.far_edge_nm:
            aside_nm, narrowest_nm = way * share * reach.half_width_nm, min(narrowest_nm, reach.half_width_nm)
            stops.append((t_s, reach.x_nm + aside_nm * reach.north, reach.y_nm - aside_nm * reach.east))
            near_nm = math.hypot(1.5 * reach.half_length_nm, reach.far_edge_nm)
            kept &= np.hypot(nodes["x_nm"] - reach.x_nm, nodes["y_nm"] - reach.y_nm) > near_nm
    if len(stops) > 2:
        timed = shapely.LineString([(x_nm, y_nm, t_s) for t_s, x_nm, y_nm in sorted(stops)])
        corners = timed.simplify(tolerance * narrowest_nm, preserve_topology=False).coords
        stops = [(t_s, x_nm, y_nm) for x_nm, y_nm, t_s in corners]
    return stops, kept
