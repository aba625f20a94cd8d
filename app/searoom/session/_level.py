"""The level: the verdict on the situation, where the status is the verdict on the plan."""

import math
from collections.abc import Sequence

import numpy as np

from searoom.model import (
    DANGER_IF_FOLLOWED_S,
    DANGER_IF_HELD_S,
    GIVE_WAY_LEAD_S,
    LIKELY_COLLISION,
    Fleet,
    Passing,
    Scenario,
    Scene,
    Track,
    collision_distance_nm,
    lie_together,
)
from searoom.planner import Plan
from searoom.rules import aground_if_held, find_threats, held_tracks
from searoom.session._advice import Level
from searoom.session._cautions import Caution
from searoom.session._picture import Picture
from searoom.session._shoreline import only_grazes


def level_of(
    picture: Picture, scene: Scene, plan: Plan, track: Track, elapsed_s: float, cautions: Sequence[Caution]
) -> Level:
    """`track` is own ship's if she follows the advice, from the picture on."""
    held = held_tracks(scene)
    rough_shore = any(each.kind == "wrong_shoreline" for each in cautions)

    def grounds(on: Track, in_s: float) -> bool:
        return not (rough_shore and only_grazes(scene, on, in_s))

    ashore = aground_if_held(scene.scenario, DANGER_IF_HELD_S)
    if collides(scene, held[scene.own], DANGER_IF_HELD_S, held) or (ashore and grounds(held[scene.own], ashore.t_s)):
        return "danger"
    if plan.status == "unsafe":
        planned = {part.name: part.track for part in plan.ships if part.cooperates and part.track.end_s > elapsed_s}
        others = [
            planned[scene.name(k)].after(elapsed_s) if scene.name(k) in planned else each for k, each in enumerate(held)
        ]
        aground_s = (each.t_s - elapsed_s for each in plan.own_dangers if each.aground)
        aground = any(in_s < DANGER_IF_FOLLOWED_S and grounds(track, in_s) for in_s in aground_s)
        return "danger" if aground or collides(scene, track, DANGER_IF_FOLLOWED_S, others) else "close"
    return "caution" if plan.findings or cautions or picture.alarms else "clear"


def level_if_held(scenario: Scenario) -> Level:
    """With no plan, and so no word of what the advice could still do."""
    scene = Scene.of(scenario)
    held = held_tracks(scene)
    if collides(scene, held[scene.own], DANGER_IF_HELD_S, held) or aground_if_held(scenario, DANGER_IF_HELD_S):
        return "danger"
    soonest_s = min((threat.breach_s for threat in find_threats(scene, scene.own, held)), default=math.inf)
    return "close" if soonest_s < GIVE_WAY_LEAD_S else "caution" if soonest_s < DANGER_IF_FOLLOWED_S else "clear"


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
