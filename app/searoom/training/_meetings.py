"""Finding the encounters of a real passage, and what each asked of own ship."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from searoom.model import STOPPED_BELOW_KN, Floats, Scenario, Scene, Ship, wrap_deg
from searoom.rules import Threat, find_threats, held_tracks
from searoom.training._real_track import STEP_S, RealTrack

Cast = Callable[[float, Sequence[RealTrack]], Scenario]  # the terms at a time, with own ship and then these ships

_WITHIN_NM = 4.0  # the largest domain's reach
_BEFORE_S, _AFTER_S, _LEAD_S = 30 * 60.0, 8 * 60.0, 60.0
_APART_STEPS = round(15 * 60 / STEP_S)  # of two meetings with one ship
_TRIED_EVERY_S, _TRIES_RUNNING = 30.0, 3  # a yaw makes no threat
_THREAT_WITHIN_MIN = 20.0
_OVERTAKING_WITHIN_NM, _COMING_UP_KN = 3.0, 1.0  # the range of a large ship's stern light


@dataclass(frozen=True, eq=False)
class Meeting:
    """Times are Unix times."""

    own: RealTrack
    hers: RealTrack
    from_s: float
    closest_s: float
    until_s: float
    threat: Threat


def ranges_nm(own: RealTrack, hers: RealTrack) -> tuple[Floats, Floats]:
    """The times at which both are known, and the range then."""
    t_s, mine, other = np.intersect1d(own.t_s, hers.t_s, assume_unique=True, return_indices=True)
    east_deg = ((hers.lon[other] - own.lon[mine] + 180) % 360 - 180) * np.cos(np.radians(own.lat[mine]))
    return t_s, 60 * np.hypot(east_deg, hers.lat[other] - own.lat[mine])


def meetings_of(own: RealTrack, hers: RealTrack, cast: Cast) -> Iterator[Meeting]:
    t_s, off_nm = ranges_nm(own, hers)
    free_s = -np.inf
    for step in _passes(off_nm):
        closest_s = float(t_s[step])
        before = (t_s > max(closest_s - _BEFORE_S, free_s)) & (t_s <= closest_s)
        if max(each.speed_kn[each.step_at(closest_s - _LEAD_S)] for each in (own, hers)) < 2 * STOPPED_BELOW_KN:
            continue
        scenario, free_s = replace(cast(closest_s, [hers]), horizon_min=_THREAT_WITHIN_MIN), closest_s
        if found := _first_threat(scenario, own, hers, t_s[before]):
            seen_s, threat = found
            near_s = t_s[before & (t_s <= seen_s) & (off_nm < _OVERTAKING_WITHIN_NM)]
            threat = _overtaking(scenario, own, hers, near_s) or threat
            from_s = max(
                min(own.steady_since_s(seen_s), hers.steady_since_s(seen_s)) - _LEAD_S, seen_s - _AFTER_S, t_s[0]
            )
            if (until_s := min(closest_s + _AFTER_S, float(t_s[-1]))) > from_s:
                yield Meeting(own, hers, float(from_s), closest_s, until_s, threat)


def as_at(ship: Ship, track: RealTrack, t_s: float) -> Ship:
    k = track.step_at(t_s)
    place = {"lat": float(track.lat[k]), "lon": wrap_deg(float(track.lon[k]))}
    motion = {"course_deg": float(track.course_deg[k] % 360), "speed_kn": float(track.speed_kn[k])}
    return replace(ship, **place, **motion, route=(), heading_deg=None, manoeuvring=False, error_kn=0.0)  # type: ignore[arg-type]


def _passes(off_nm: Floats) -> Iterator[int]:
    last = -_APART_STEPS
    dips = (off_nm < _WITHIN_NM) & (np.diff(off_nm, prepend=-np.inf) < 0) & (np.diff(off_nm, append=np.inf) >= 0)
    for step in np.flatnonzero(dips).tolist():
        if (
            step - last >= _APART_STEPS
            and off_nm[step] == off_nm[max(step - _APART_STEPS, 0) : step + _APART_STEPS].min()
        ):
            yield (last := step)


def _threat_at(scenario: Scenario, own: RealTrack, hers: RealTrack, t_s: float) -> Threat | None:
    ships = (as_at(ship, track, t_s) for ship, track in zip(scenario.ships, (own, hers), strict=True))
    scene = Scene.of(replace(scenario, ships=tuple(ships)))
    return next(iter(find_threats(scene, 0, held_tracks(scene))), None)


def _first_threat(scenario: Scenario, own: RealTrack, hers: RealTrack, t_s: Floats) -> tuple[float, Threat] | None:
    running: list[tuple[float, Threat]] = []
    for each_s in t_s[:: -round(_TRIED_EVERY_S / STEP_S)][::-1].tolist():
        threat = _threat_at(scenario, own, hers, each_s)
        running = [*running, (each_s, threat)] if threat else []
        if len(running) == _TRIES_RUNNING or (threat and threat.breach_s == 0):
            return running[0]
    return None


def _overtaking(scenario: Scenario, own: RealTrack, hers: RealTrack, near_s: Floats) -> Threat | None:
    """Rule 13(d): a ship that came up from astern is overtaking, even if only a later turn made her a threat."""
    if scenario.restricted or not len(near_s):
        return None
    first_s = float(near_s[0])
    faster_kn = abs(own.speed_kn[own.step_at(first_s)] - hers.speed_kn[hers.step_at(first_s)])
    threat = _threat_at(replace(scenario, domain="fog"), own, hers, first_s)
    return threat if threat and threat.encounter in ("overtaking", "overtaken") and faster_kn >= _COMING_UP_KN else None
