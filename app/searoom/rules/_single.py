"""Which single manoeuvres the rules advise. Each is put before the judge of conduct that the final check asks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from searoom.model import SAME_COURSE_DEG, SAME_SPEED_KN, Floats, Record, Records, Scene, State, Track, jitable, kernel
from searoom.rules._actions import ACTION
from searoom.rules._conduct import FAULT, Tracks, governing_threat, judge_conduct
from searoom.rules._diagram import keeps_speed_in_turn
from searoom.rules._lapses import threats_for_kernels
from searoom.rules._obligations import Obligation

_STEPS_PER_DEG = 4
_LEEWAY = 0.01
_SLOWER, _SAME, _FASTER = range(3)


@dataclass(frozen=True, eq=False)
class Advised:
    """For own ship after one delay. Conduct depends on a new speed only by its being slower, the same or faster."""

    table: NDArray[np.bool_]  # by those three, and by alteration from -180°
    usual_kn: float
    limit_kn: float

    @classmethod
    def of(cls, scene: Scene, obligation: Obligation, tracks: Sequence[Track], delay_s: float) -> "Advised":
        """In `tracks` every ship holds on. Crossing ahead depends on the speed itself, and is left to the caller."""
        start, table = tracks[scene.own].at(delay_s), np.ones((3, 360 * _STEPS_PER_DEG + 1), bool)
        usual_kn = min(start.speed_kn, obligation.limit_kn)
        if obligation.threats:
            threats, theirs = threats_for_kernels(obligation, tracks)
            threats["bars_crossing_ahead"] = False
            duties, scratch = obligation.duties(scene, _LEEWAY), (np.zeros(2, ACTION), np.zeros(8, FAULT))
            duties.limit_kn = math.inf
            _judge_each(duties, threats, tracks[scene.own].knots, theirs, start, *scratch, table)
        return cls(table, usual_kn, obligation.limit_kn)

    def at_usual_speed(self) -> "Advised":
        return replace(self, table=self.table & (np.arange(3) == _SAME)[:, None])

    def allows(self, alterations_deg: Floats, speeds_kn: Floats) -> NDArray[np.bool_]:
        allowed = np.empty(len(speeds_kn), bool)
        _look_up(self.table, float(self.usual_kn), float(self.limit_kn), alterations_deg, speeds_kn, allowed)
        return allowed

    def turns_deg(self) -> list[tuple[float, float]]:
        """The arcs of alteration at her usual speed."""
        edges = np.flatnonzero(np.diff(self.table[_SAME], prepend=False, append=False)).reshape(-1, 2) - (0, 1)
        return [(least, most) for least, most in (edges / _STEPS_PER_DEG - 180).tolist()]

    @property
    def any_speed(self) -> bool:
        """Whether she may slow down in those turns."""
        return bool((self.table[_SAME] & self.table[_SLOWER]).any())

    @property
    def or_slowing(self) -> bool:
        return bool(self.table[_SLOWER, 180 * _STEPS_PER_DEG])


@kernel
def _look_up(
    table: Records, usual_kn: float, limit_kn: float, alterations_deg: Floats, speeds_kn: Floats, allowed: Records
) -> None:
    for k in range(len(allowed)):
        row = _SAME + int(speeds_kn[k] > usual_kn + SAME_SPEED_KN) - int(speeds_kn[k] < usual_kn - SAME_SPEED_KN)
        steps = (min(alterations_deg[k], 180.0) + 180) * _STEPS_PER_DEG if alterations_deg[k] > -180 else 0.0
        below, above = math.floor(steps + 1e-6), math.ceil(steps - 1e-6)
        allowed[k] = table[row, below] and table[row, above] and speeds_kn[k] <= limit_kn + 1e-6


@kernel
def _judge_each(
    duties: Record,
    threats: Records,
    knots: Records,
    tracks: Tracks,
    start: State,
    actions: Records,
    faults: Records,
    table: Records,
) -> None:
    k = governing_threat(threats, 0.0)
    asks_a_turn = duties.restricted and k >= 0 and not keeps_speed_in_turn(threats[k].sector)
    for speed in range(3):
        for column in range(table.shape[1]):
            alteration_deg, count = column / _STEPS_PER_DEG - 180, 0
            turns = abs(alteration_deg) > (0.02 if speed == _SAME else SAME_COURSE_DEG)
            if turns:
                count = _act(actions, count, start, alteration_deg, True)
            if speed != _SAME:
                count = _act(actions, count, start, float(speed - _SAME), False)
            lawful = judge_conduct(duties, threats, actions[:count], knots, tracks, faults) == 0
            table[speed, column] = lawful and (turns or not asks_a_turn)


@jitable
def _act(actions: Records, count: int, start: State, change: float, is_turn: bool) -> int:
    action = actions[count]
    action.t_s, action.end_s, action.change, action.is_turn = start.t_s, start.t_s, change, is_turn
    action.outcome = change + (start.course_deg if is_turn else start.speed_kn)
    return count + 1
