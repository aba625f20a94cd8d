"""Putting a run before the rules code that judges the planner's own tracks.

That code takes each ship's duties from how things stand at the start. So a run is judged in spells of one
visibility, and with the targets cast as they really behaved.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from searoom.model import SAME_COURSE_DEG, Fleet, Scene, Ship, Track, has_goal, holding_on, intended_track
from searoom.rules import Finding, Memory, Obligations, actions_of, review
from searoom.training._helm import LASTING_S, laid_from, part_of
from searoom.training._run import Run
from searoom.training._staging import in_bridge_style

_LEEWAY = 2.0  # orders are given in whole degrees, and a track that was planned anew is pieced together
_SEEN_AFTER_S = 120.0
_BY_HAND_LEEWAY = 24.0  # half a mile, and 12°


@dataclass(frozen=True, eq=False)
class Spell:
    """A stretch of a run. The scene, the tracks and the obligations are on a clock that begins at `start_s`."""

    start_s: float
    length_s: float
    ships: tuple[int, ...]  # the scene's, by place in the exercise
    tracks: tuple[Track, ...]
    obligations: Obligations

    @property
    def scene(self) -> Scene:
        return self.obligations.scene

    def findings(self) -> list[Finding]:
        """On the run's clock. A duty that falls due only after the spell has not been failed."""
        found = review(self.scene, self.tracks, self.obligations, _LEEWAY)
        weather = self.scene.scenario.visibility if self.start_s else None
        return [
            replace(each, t_s=self.start_s + each.t_s, after_change_to=weather)
            for each in found
            if each.unsafe or each.t_s <= self.length_s
        ]


def spells_of(run: Run, end_s: float, *, on_bridge: bool = False) -> Iterator[Spell]:
    """`run` has been sailed until `end_s`. A person's is judged `on_bridge`, whatever the style of the advice."""
    change_s = run.voyage.change_s
    if change_s > 0:
        yield _spell(run, 0.0, min(end_s, change_s), on_bridge)
    if change_s < end_s:
        yield _spell(run, change_s, end_s, on_bridge)


def _spell(run: Run, start_s: float, end_s: float, on_bridge: bool) -> Spell:
    voyage, moment = run.voyage, run.moment_at(start_s)
    ships = voyage.ships_at(run.tracks, start_s, moment.passed)
    tracks = tuple(part_of(run.tracks[index], start_s, end_s) for index in ships)
    cast = [_as_she_behaved(run, index, ship, start_s) for index, ship in ships.items()]
    picture = voyage.picture(cast, start_s)
    scene = Scene.of(in_bridge_style(picture) if on_bridge else picture, voyage.scene.plane)
    # The same courses as the tracks, which may have run on past 360.
    scene = replace(scene, starts=tuple(track.at(0.0) for track in tracks))
    piloted = _piloted(run, scene, tuple(ships), start_s)
    busy = [ship.name for index, ship in ships.items() if start_s and _is_manoeuvring(run, index, start_s)]
    memory = Memory(voyage.fixed, acted_for=dict.fromkeys(busy, frozenset(ship.name for ship in cast)))
    obligations = Obligations.of(scene, piloted, memory)
    # Once a ship is seen to turn the wrong way, nobody need allow for her holding on.
    idle = tuple(each for each in obligations.idle if list(ships)[each[0]] not in run.moments[-1].erred)
    references = list(obligations.references)
    if any(order.con == "helm" for order in run.orders):
        references[scene.own] = _steered_by_hand(tracks[scene.own], references[scene.own])
    return Spell(
        start_s, end_s - start_s, tuple(ships), tracks, replace(obligations, idle=idle, references=tuple(references))
    )


def _steered_by_hand(track: Track, reference: Track) -> Track:
    """The reference by which to tell her manoeuvres: a bend that she takes a little early or wide is none."""
    loosely, strictly = (actions_of(track, reference, leeway) for leeway in (_BY_HAND_LEEWAY, _LEEWAY))
    turns = np.cumsum(loosely["is_turn"] & (abs(loosely["change"]) > SAME_COURSE_DEG))
    bends = int(np.cumprod(loosely["routine"] & (turns <= actions_of(reference)["is_turn"].sum())).sum())
    return reference if strictly["routine"][:bends].all() else track.until(loosely["end_s"][:bends].max())


def first_manoeuvre_s(run: Run, index: int, after_s: float = 0.0) -> float:
    scripted = run.voyage.scene.scenario.ships[index].behaviour == "script"
    actions = actions_of(run.tracks[index], None if scripted else run.voyage.unhindered[index])
    return float(actions["t_s"][~actions["routine"] & (actions["t_s"] >= after_s)].min(initial=math.inf))


def _is_manoeuvring(run: Run, index: int, t_s: float) -> bool:
    return run.voyage.scene.scenario.ships[index].behaviour != "script" and first_manoeuvre_s(run, index) < t_s


def _as_she_behaved(run: Run, index: int, ship: Ship, start_s: float) -> Ship:
    """Own ship could rely on a target only if they shared a plan, or the target was seen to give way."""
    if index == run.voyage.scene.own:
        return ship
    if index in run.moments[-1].apart:
        return replace(ship, cooperates=run.scenario.ships[index].cooperates and _gave_way(run, index, start_s))
    return replace(ship, cooperates=ship.cooperates and ship.behaviour is None)


def _gave_way(run: Run, index: int, start_s: float) -> bool:
    """In time to be seen before own ship acted, and enough by herself."""
    voyage, own, hulls = run.voyage, run.voyage.scene.own, run.voyage.scene.hulls
    if not first_manoeuvre_s(run, index, start_s) + _SEEN_AFTER_S < first_manoeuvre_s(run, own, start_s):
        return False
    standing_on = voyage.piloted.get(own, voyage.unhindered[own])
    return bool(Fleet(hulls[index : index + 1], [run.tracks[index]]).approaches(hulls[own], standing_on)[0].factor >= 1)


def _piloted(run: Run, scene: Scene, ships: tuple[int, ...], start_s: float) -> dict[int, Track]:
    """The tracks that stand for "if nobody manoeuvred", where these are not the ships' routes."""
    piloted, in_force = {}, run.moment_at(start_s).in_force
    own_route = intended_track(scene, scene.own, LASTING_S)
    for place, index in enumerate(ships):
        sailed, route = run.tracks[index], intended_track(scene, place, LASTING_S)
        if scene.scenario.ships[place].behaviour == "script":
            # She is judged as she first appears, unless only her later turns make her a threat.
            hulls = scene.hulls
            if Fleet(hulls[place : place + 1], [route]).approaches(hulls[scene.own], own_route)[0].factor >= 1:
                piloted[place] = part_of(sailed, start_s, math.inf)
        elif index in run.voyage.piloted and has_goal(scene, place):
            piloted[place] = part_of(run.voyage.piloted[index], start_s, math.inf)
        elif in_force and index in in_force.ships and has_goal(scene, place):
            reference = in_force.parts[index].reference
            if reference and not np.isclose(reference.end_s, route.end_s, rtol=0, atol=0.5):
                piloted[place] = laid_from(holding_on(scene.starts[place], 1.0), 0.0, reference)
    return piloted
