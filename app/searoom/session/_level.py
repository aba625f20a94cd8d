"""The level: the verdict on the situation, where the status is the verdict on the plan."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from searoom.model import (
    DANGER_IF_FOLLOWED_S,
    DANGER_IF_HELD_S,
    LIKELY_COLLISION,
    SHORELINE_ERROR_NM,
    Fleet,
    Passing,
    Scene,
    Track,
    collision_distance_nm,
    lie_together,
    made_good_state,
)
from searoom.planner import Plan
from searoom.rules import Finding, aground_if_held, danger_finding, held_tracks
from searoom.session._advice import Level
from searoom.session._picture import Picture


def level_of(picture: Picture, scene: Scene, plan: Plan, track: Track, elapsed_s: float, cautioned: bool) -> Level:
    """`track` is own ship's if she follows the advice, from the picture on."""
    held = held_tracks(scene)
    aground = aground_if_held(scene.scenario, DANGER_IF_HELD_S)
    if collides(scene, held[scene.own], DANGER_IF_HELD_S, held) or (
        aground and _is_sure(scene, aground, held[scene.own])
    ):
        return "danger"
    if plan.status == "unsafe":
        planned = {part.name: part.track for part in plan.ships if part.cooperates and part.track.end_s > elapsed_s}
        others = [
            planned[scene.name(k)].after(elapsed_s) if scene.name(k) in planned else each for k, each in enumerate(held)
        ]
        soon = (replace(each, t_s=each.t_s - elapsed_s) for each in plan.own_dangers if each.aground)
        grounds = any(each.t_s < DANGER_IF_FOLLOWED_S and _is_sure(scene, each, track) for each in soon)
        return "danger" if grounds or collides(scene, track, DANGER_IF_FOLLOWED_S, others) else "close"
    return "caution" if plan.findings or cautioned or picture.alarms or aground else "clear"


def _is_sure(scene: Scene, aground: Finding, track: Track) -> bool:
    """The built-in shoreline is rough. A track that only grazes it still gets its order and its alarm, but no red."""
    state = made_good_state(track.at(aground.t_s))
    on_track = track.until(max(aground.t_s, 0.0) + DANGER_IF_HELD_S)
    charted = replace(scene, scenario=replace(scene.scenario, shoreline=False))
    if _grounds(charted, on_track) or not _grounds(scene, on_track):  # the latter was found beyond this track
        return True
    for side_nm in (-SHORELINE_ERROR_NM, SHORELINE_ERROR_NM):
        beside = on_track.knots.copy()
        beside["x_nm"] += side_nm * state.north
        beside["y_nm"] -= side_nm * state.east
        if not _grounds(scene, Track(beside)):
            return False
    return True


def _grounds(scene: Scene, track: Track) -> bool:
    found = danger_finding(scene, scene.own, track) if track.end_s > 0 else None
    return found is not None and found.unsafe


def collides(scene: Scene, track: Track, within_s: float, others: Sequence[Track] = ()) -> bool:
    """Whether own ship comes within collision distance of a ship that she has yet to pass. By default they hold on."""
    track, ships, others = track.until(within_s), scene.scenario.ships, others or held_tracks(scene)
    meetings = Fleet(scene.hulls, others).approaches(scene.hulls[scene.own], track)
    for k in np.flatnonzero(meetings["factor"] < LIKELY_COLLISION).tolist():
        if k != scene.own and not lie_together(scene, scene.own, k):
            passing = Passing.of("", track, others[k], 0.0)
            if passing.t_s > 0 and passing.cpa_nm < collision_distance_nm(ships[scene.own], ships[k]):
                return True
    return False
