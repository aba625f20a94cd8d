"""One meeting of a run: what the rules asked of own ship, what she did, and how they passed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from searoom.model import (
    SAME_SPEED_KN,
    Fleet,
    Floats,
    Passing,
    Record,
    Records,
    Scene,
    Track,
    factor_now,
    holding_on,
    range_nm,
    side_of,
)
from searoom.rules import Threat, actions_of, steps_of
from searoom.training._judge import Spell
from searoom.wording import speed_text, three_figures

_LEAST_TOLD_DEG = 2.0
_SAMPLES = 240
_DUTIES = {
    "give way": "give way, early and boldly",
    "stand on": "stand on, and act only if she does not",
    "act": "take avoiding action in ample time",
    "may wait": "may wait for her to act, but must keep the domains clear",
}


class Alteration(NamedTuple):
    t_s: float
    end_s: float
    change_deg: float  # to starboard


@dataclass(frozen=True, eq=False)
class Encounter:
    """Times are the run's. There is no `threat` where only a manoeuvre, hers or ours, made her a danger."""

    index: int  # among the exercise's ships
    threat: Threat | None
    from_s: float
    until_s: float
    actions: tuple[tuple[float, str], ...]  # own ship's, while she was a threat
    passing: Passing
    t_s: Floats
    ranges_nm: Floats
    factors: Floats
    her_actions: tuple[tuple[float, str], ...] = ()
    turns: tuple[tuple[Alteration, ...], ...] = ()  # own ship's among `actions`, each in the steps that she made it in
    confined: bool = False  # land or a scheme shapes her track, so there may be no room for a bold turn

    @property
    def name(self) -> str:
        return self.passing.other

    @property
    def first_turn(self) -> Alteration | None:
        steps = self.turns[0] if self.turns else ()
        return Alteration(steps[0].t_s, steps[-1].end_s, sum(step.change_deg for step in steps)) if steps else None

    @property
    def acted_s(self) -> float:
        return self.actions[0][0] if self.actions else math.inf

    @property
    def cut_short(self) -> bool:
        """Whether the range was still closing at the end."""
        return self.passing.t_s >= self.until_s - 1

    @property
    def kind(self) -> str:
        if self.threat is None:
            return "no threat at first"
        return f"in fog, sector {self.threat.sector}" if self.threat.sector else f"in sight, {self.threat.encounter}"

    @property
    def duty(self) -> str:
        if self.threat is None:
            return "Rule 8: do not come to close quarters with her"
        what = "act, since she alone can no longer keep clear" if self.threat.in_extremis else _DUTIES[self.threat.duty]
        return f"{self.threat.rule}: {what}"


def encounters_in(spell: Spell, named: set[str | None]) -> Iterator[Encounter]:
    """With each threat, and each ship that is `named` in a finding."""
    scene, own = spell.scene, spell.tracks[spell.scene.own]
    obligation = spell.obligations.of_ship.get(scene.own)
    threats = {threat.index: threat for threat in (obligation.threats if obligation else ())}
    meetings = Fleet(scene.hulls, spell.tracks).approaches(scene.hulls[scene.own], own)
    manoeuvres = _worth_telling(actions_of(own, spell.obligations.references[scene.own]))
    others = [k for k in range(len(spell.ships)) if k not in threats and scene.name(k) in named]
    for place in (*threats, *others):
        hers, meeting = spell.tracks[place], meetings[place]
        passing = Passing.of(scene.name(place), own, hers, meeting.factor)
        before = [action for action in manoeuvres if action.t_s < passing.t_s]
        for_her = [action for action in before if _is_threat(scene, place, own, hers, action.t_s)] or before[:1]
        her_actions = [each for each in _worth_telling(actions_of(hers)) if each.t_s < passing.t_s]
        t_s = np.union1d(np.linspace(0, min(own.end_s, hers.end_s), _SAMPLES), [passing.t_s, meeting.at_s])
        states = [(own.at(each), hers.at(each)) for each in t_s.tolist()]
        yield Encounter(
            spell.ships[place],
            threats.get(place),
            spell.start_s,
            spell.start_s + spell.length_s,
            tuple((spell.start_s + float(action.t_s), _told(scene, own, hers, action)) for action in for_her),
            passing._replace(t_s=spell.start_s + passing.t_s),
            spell.start_s + t_s,
            np.array([range_nm(*pair) for pair in states]),
            np.array([factor_now(scene.hulls[scene.own], we, scene.hulls[place], she) for we, she in states]),
            tuple((spell.start_s + float(action.t_s), _told(scene, hers, own, action)) for action in her_actions),
            tuple(_steps(own, action, spell.start_s) for action in for_her if action.is_turn),
            bool(obligation and (obligation.piloted or obligation.in_scheme or obligation.in_channel)),
        )


def _steps(track: Track, turn: Record, start_s: float) -> tuple[Alteration, ...]:
    return tuple(Alteration(start_s + t_s, start_s + end_s, deg) for t_s, end_s, deg in steps_of(track, turn))


def _worth_telling(actions: Records) -> Records:
    least = np.where(actions["is_turn"], _LEAST_TOLD_DEG, SAME_SPEED_KN)
    told: Records = actions[~actions["routine"] & (abs(actions["change"]) >= least)]
    return told


def _is_threat(scene: Scene, place: int, own: Track, hers: Track, t_s: float) -> bool:
    mine, other = (holding_on(track.at(t_s), scene.horizon_s) for track in (own, hers))
    return bool(Fleet(scene.hulls[place : place + 1], [other]).approaches(scene.hulls[scene.own], mine)[0].factor < 1)


def _told(scene: Scene, own: Track, hers: Track, action: Record) -> str:
    if action.is_turn:
        course = three_figures(scene.true_course(own.at(action.end_s)))
        what = f"altered {abs(action.change):.0f}° to {side_of(action.change)}, to {course}"
    else:
        what = f"{'slowed' if action.change < 0 else 'increased'} to {speed_text(action.outcome)}"
    return f"{what}, at a range of {range_nm(own.at(action.t_s), hers.at(action.t_s)):.1f} nm"
