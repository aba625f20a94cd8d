"""What every ship sailed in a run and in its model answer. The marks follow from this, and from no search."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from searoom.model import Fleet, Plane, Track, held_on, length_nm
from searoom.rules import held_tracks
from searoom.training._helm import laid_from
from searoom.training._look_round import Cancelled
from searoom.training._run import Run
from searoom.training._staging import in_bridge_style

_NEAR_FACTOR = 1.5
_SAME_LENGTH_NM = 0.001
_PAST_AND_CLEAR_S = 5 * 60.0
_AFTER_CASUALTY_S = 120.0  # for so long the ships hold on, to show how they would have met


@dataclass(frozen=True, eq=False)
class Sailing:
    """The tracks are in the order of the exercise's ships. No time is lost by a ship that is bound nowhere."""

    tracks: tuple[Track, ...]
    end_s: float
    time_lost_s: float | None


@dataclass(frozen=True, eq=False)
class RunRecord:
    plane: Plane
    sailed: Sailing
    advised: Sailing
    piloted: Mapping[int, Track]  # a ship's best track alone, where land or a scheme takes her off her route


def record_of(run: Run, conned_s: float, model: Run | None = None, cancelled: Cancelled | None = None) -> RunRecord:
    """The run is first sailed on, past every ship and every narrow water, so that stopping early hides nothing.

    `model` is the run in which own ship follows the advice, where that is not simply the same exercise again.
    """
    model = (model or Run.of(in_bridge_style(run.scenario), run.seed, con="advice")).sailed(0.0, cancelled)
    piloted = dict(_piloted(model))
    sailed = _sailing(run.without_idle_advice(), conned_s, piloted, cancelled)
    return RunRecord(run.voyage.scene.plane, sailed, _sailing(model, 0.0, piloted, cancelled), piloted)


def _piloted(model: Run) -> Iterator[tuple[int, Track]]:
    for in_force in model.moment_at(0.0).plans_in_force:
        for index, part in in_force.parts.items():
            route, best = model.voyage.unhindered[index], part.reference if part.cooperates else None
            if best and abs(length_nm(best.knots) - length_nm(route.knots)) > _SAME_LENGTH_NM:
                yield index, laid_from(route, 0.0, best)


def _sailing(run: Run, conned_s: float, piloted: Mapping[int, Track], cancelled: Cancelled | None) -> Sailing:
    pilotage = piloted.get(run.voyage.scene.own)
    end_s = max([conned_s, pilotage.end_s if pilotage else 0.0, *(order.t_s for order in run.orders)])
    while (over_s := _over_s(run := run.sailed(end_s, cancelled))) > end_s:
        end_s = over_s
    end_s = max(min(end_s, run.end_s), 1.0)
    if run.casualty and (t_s := run.casualty.t_s) <= end_s:
        end_s = t_s + _AFTER_CASUALTY_S
        tracks = (held_on(track.until(t_s), end_s) if track.end_s >= t_s else track for track in run.tracks)
        return Sailing(tuple(tracks), end_s, None)
    return Sailing(run.tracks, end_s, _time_lost_s(run, end_s, piloted))


def _over_s(run: Run) -> float:
    """When she arrives or, if her last helm order leads elsewhere, is steady and past every ship that mattered."""
    scene, own = run.voyage.scene, run.own_track
    if own.end_s <= run.voyage.limit_s or run.moments[-1].con != "helm":
        return run.end_s
    meetings = Fleet(scene.hulls, run.tracks).approaches(scene.hulls[scene.own], own.until(run.end_s))
    meetings["at_s"][scene.own] = 0.0
    matters = meetings["factor"] < _NEAR_FACTOR
    for tracks in (run.voyage.unhindered, held_tracks(scene)):  # a threat is passed too, however wide
        matters |= Fleet(scene.hulls, tracks).approaches(scene.hulls[scene.own], tracks[scene.own])["factor"] < 1
    last_s = meetings["at_s"][matters].max(initial=own.knots["t_s"][-2])
    return min(math.ceil(last_s + _PAST_AND_CLEAR_S), run.end_s)


def _time_lost_s(run: Run, end_s: float, piloted: Mapping[int, Track]) -> float | None:
    """Against her best track with no other ship there. One that has not arrived makes for her route at the end."""
    voyage, own, track = run.voyage, run.voyage.scene.own, run.own_track
    if not voyage.scene.scenario.own.route:
        return None
    if track.end_s > end_s:
        track = voyage.back_to_route(own, run.tracks, end_s, run.moment_at(end_s).passed)
    return max(track.end_s - piloted.get(own, voyage.unhindered[own]).end_s, 0.0)
