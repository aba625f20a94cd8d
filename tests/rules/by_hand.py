"""Tracks that are sailed by hand, and the advice for a scenario."""

from searoom.model import Scene, Track, manoeuvre
from searoom.planner import SearchOptions
from searoom.rules import find_threats, held_tracks
from searoom.session import first_look


def sailed(scenario, *orders):
    """Own ship obeys (minute, alteration, perhaps a speed) in turn, while the others hold on."""
    scene = Scene.of(scenario)
    tracks = held_tracks(scene)
    for minute, alteration_deg, *speed_kn in orders:
        state = tracks[0].at(60 * minute)
        onward = manoeuvre(scene.hulls[0], state, 0, alteration_deg, *speed_kn or [state.speed_kn], 3600 - state.t_s)
        tracks[0] = Track.through(
            [*map(tracks[0].at, tracks[0].until(state.t_s).knots["t_s"][:-1]), *map(onward.at, onward.knots["t_s"])]
        )
    return scene, tracks


def the_threat(scenario, fixed=None):
    scene = Scene.of(scenario)
    (threat,) = find_threats(scene, 0, held_tracks(scene), fixed)
    return threat


def advised(scenario, generations=40):
    """A snapshot, from a search that is stopped by its count of generations at the latest."""
    done = []
    options = SearchOptions(1, 1e6, None, lambda count, _: done.append(count), lambda: len(done) > generations, False)
    return first_look(scenario, options)
