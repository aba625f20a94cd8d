"""A collision or a grounding. It ends a run."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from searoom.model import (
    LIKELY_COLLISION,
    Fleet,
    Scene,
    State,
    Track,
    collision_distance_nm,
    factor_now,
    holding_on,
    range_nm,
)
from searoom.rules import danger_finding
from searoom.training._voyage import Voyage

_STEP_S = 1.0


class Casualty(NamedTuple):
    kind: Literal["collision", "grounding"]
    t_s: float
    what: str  # the other ship, or the danger as the chart calls it

    def __str__(self) -> str:
        return f"Collision with {self.what}" if self.kind == "collision" else f"Aground on {self.what}"


def casualty_in(voyage: Voyage, tracks: Sequence[Track], from_s: float, until_s: float) -> Casualty | None:
    """Own ship's first between two times. What is so already at the start of the exercise is no event."""
    track = tracks[voyage.scene.own].until(until_s)
    if track.end_s <= from_s:
        return None
    track = track.since(from_s)
    found = [*_collisions(voyage.scene, track, tracks), *_groundings(voyage.scene, track)]
    return min(found, key=lambda each: each.t_s, default=None)


def _collisions(scene: Scene, track: Track, tracks: Sequence[Track]) -> Iterator[Casualty]:
    own, hulls, ships = scene.own, scene.hulls, scene.scenario.ships
    meetings = Fleet(hulls, tracks).approaches(hulls[own], track)

    def strike(index: int, ours: State, hers: State) -> bool:
        within = range_nm(ours, hers) < collision_distance_nm(ships[own], ships[index])
        return within and factor_now(hulls[own], ours, hulls[index], hers) < LIKELY_COLLISION

    for index in np.flatnonzero(meetings["factor"] < LIKELY_COLLISION).tolist():
        if index == own or strike(index, scene.starts[own], scene.starts[index]):
            continue
        t_s = np.arange(meetings["breach_s"][index], min(track.end_s, tracks[index].end_s) + _STEP_S, _STEP_S)
        ours, hers = track.sample(t_s), tracks[index].sample(t_s)
        near = np.hypot(ours.x_nm - hers.x_nm, ours.y_nm - hers.y_nm) < collision_distance_nm(ships[own], ships[index])
        for each_s in t_s[near].clip(max=track.end_s).tolist():
            if strike(index, track.at(each_s), tracks[index].at(each_s)):
                yield Casualty("collision", each_s, scene.name(index))
                break


def _groundings(scene: Scene, track: Track) -> Iterator[Casualty]:
    found = danger_finding(scene, scene.own, track)
    if found and found.aground:
        at_start = danger_finding(scene, scene.own, holding_on(scene.starts[scene.own], _STEP_S))
        if not (at_start and at_start.aground):
            yield Casualty("grounding", found.t_s, found.danger)
