"""Finding a ship's threats, and how long she has to decide."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from searoom.model import (
    DECIDED_BEFORE_BREACH_S,
    GIVE_WAY_LEAD_S,
    KNOT,
    LIKELY_COLLISION,
    SECTOR_RANGE_NM,
    Fleet,
    Record,
    Scene,
    State,
    Track,
    closest_point,
    collision_distance_nm,
    cooperates,
    held_until,
    lie_together,
    made_good_state,
    make_state,
    manoeuvre,
    range_nm,
    ranges_nm,
    relative_bearing_deg,
    time_range_falls_s,
    wrap_deg,
)
from searoom.rules._channel_layout import way_in_channel
from searoom.rules._diagram import SECTORS, must_act_for, sector_of
from searoom.rules._duties import is_overtaking, privileges_of, with_duty_in_sight
from searoom.rules._threat import Fixed, Sector, Sighting, Threat

_GRAZE = 0.99
_MOST_SET_OFF_DEG = 30.0  # beyond this it is the heading that is wrong
_YAW_DEG = 12.0
_ESCAPES_DEG = (30, 60, 90, 135, -30, -60, -90, -135)


def held_tracks(scene: Scene) -> list[Track]:
    """Every ship holding her course and speed to the horizon."""
    ends = [(start, held_until(start, start.t_s + scene.horizon_s)) for start in scene.starts]
    return [Track(knots) for knots in np.array(ends, float).reshape(len(ends), -1).view(KNOT)]


def find_threats(
    scene: Scene, index: int, tracks: Sequence[Track], fixed: Fixed | None = None, fleet: Fleet | None = None
) -> tuple[Threat, ...]:
    """The ships with which this one has a breach to come on these tracks, soonest first."""
    return tuple(threat for threat in find_breaches(scene, index, tracks, fixed, fleet) if not threat.past)


def find_breaches(
    scene: Scene, index: int, tracks: Sequence[Track], fixed: Fixed | None = None, fleet: Fleet | None = None
) -> tuple[Threat, ...]:
    """Her threats, and the ships that are past and opening but not yet out of a domain."""
    meetings = (fleet or Fleet(scene.hulls, tracks)).approaches(scene.hulls[index], tracks[index])
    others = [int(other) for other in np.flatnonzero(meetings["factor"] < 1) if other != index]
    others = [other for other in others if not lie_together(scene, index, other)]
    threats = [_threat(scene, index, other, tracks, meetings[other], fixed or {}) for other in others]
    return tuple(sorted(threats, key=lambda threat: (threat.breach_s, threat.factor)))


def governing(threats: Sequence[Threat]) -> Threat:
    """The soonest for which it is ours to act, else the soonest."""
    return next((threat for threat in threats if threat.owed), threats[0])


def decision_s(scene: Scene, threats: Sequence[Threat]) -> float:
    """The decision time, which ends six minutes before her first breach. A mere graze hurries nobody."""
    breach_s = min((threat.breach_s for threat in threats if threat.factor < _GRAZE), default=np.inf)
    return float(np.clip(breach_s - DECIDED_BEFORE_BREACH_S, 0.0, scene.scenario.decision_time_s))


def sector_on(scene: Scene, track: Track, other: Track, yaw_deg: float = 0.0) -> Sector:
    """The other ship's sector when the range falls to 6 nm."""
    t_s = time_range_falls_s(track, other, SECTOR_RANGE_NM)
    original = scene.scenario.settings.diagram == "original"
    return sector_of((relative_bearing_deg(track.at(t_s), other.at(t_s)) + yaw_deg) % 360, original)


def _threat(scene: Scene, index: int, other: int, tracks: Sequence[Track], meeting: Record, fixed: Fixed) -> Threat:
    threat = _as_seen(scene, index, other, tracks, meeting, fixed)
    if threat.closest_s <= 0 and closest_point(scene.starts[index], scene.starts[other])[1] <= 0:
        return replace(threat, past=True)
    hers = _as_seen(scene, other, index, tracks, meeting, fixed)
    threat = replace(threat, she_acts=hers.owed and cooperates(scene, other))
    if (threat.duty == "stand on" or threat.not_to_impede) and _too_late_for(scene, other, index, tracks, threat):
        return replace(threat, in_extremis=True, rule="Rule 17(b)")
    return threat


def _as_seen(scene: Scene, index: int, other: int, tracks: Sequence[Track], meeting: Record, fixed: Fixed) -> Threat:
    scenario, track, her_track = scene.scenario, tracks[index], tracks[other]
    ship, her, wind_deg = scenario.ships[index], scenario.ships[other], scenario.wind_from_deg
    times = {"breach_s": float(meeting.breach_s), "closest_s": float(meeting.at_s), "factor": float(meeting.factor)}
    threat = Threat(other, her.name, duty="act", rule="Rule 19(d)", **times)  # type: ignore[arg-type]
    known = fixed.get((ship.name, her.name))
    if known and (known.sector is not None) == scenario.restricted and _holds(scene, known, track, her_track):
        if known.sighting and (known.in_extremis or known.privileges != privileges_of(ship, her, wind_deg)):
            return with_duty_in_sight(replace(threat, channel=known.channel), ship, her, known.sighting, wind_deg)
        return replace(known, index=other, name=her.name, **times)  # type: ignore[arg-type]
    seen = _sighting(scene, index, other, tracks, threat)
    if not her.stopped:
        threat = replace(threat, channel=way_in_channel(scene, her, her_track, track, threat.closest_s))
    if not scenario.restricted:
        return with_duty_in_sight(threat, ship, her, seen, wind_deg)
    sector = sector_on(scene, track, her_track)
    threat = replace(threat, sector=sector, being_overtaken=is_overtaking(seen.aspect_deg) and not her.stopped)
    return replace(threat, duty="act" if must_act_for(SECTORS.index(sector)) else "may wait")


def _sighting(scene: Scene, index: int, other: int, tracks: Sequence[Track], threat: Threat) -> Sighting:
    t_s = max(_last_bend_s(tracks[k], threat.breach_s - GIVE_WAY_LEAD_S / 2) for k in (index, other))
    state, hers = (_by_heading(scene, k, tracks[k].at(t_s)) for k in (index, other))
    bearings_deg = wrap_deg(relative_bearing_deg(state, hers)), wrap_deg(relative_bearing_deg(hers, state))
    true_less_grid_deg = scene.scenario.own.course_deg - made_good_state(scene.starts[scene.own]).course_deg
    return Sighting(*bearings_deg, state.course_deg + true_less_grid_deg, hers.course_deg + true_less_grid_deg)


def _by_heading(scene: Scene, index: int, state: State) -> State:
    """With the current unknown, a reported heading still tells which way her bow points."""
    ship = scene.scenario.ships[index]
    if ship.heading_deg is None or scene.scenario.current or ship.stopped:
        return state
    set_off_deg = wrap_deg(ship.heading_deg - ship.course_deg)
    return (
        make_state(*state[:3], state.course_deg + set_off_deg, state.speed_kn)
        if abs(set_off_deg) < _MOST_SET_OFF_DEG
        else state
    )


def _holds(scene: Scene, known: Threat, track: Track, other: Track) -> bool:
    """Outside 6 nm a sector is only foreseen, and gives way to another when the bearing is well beyond its edge."""
    if known.sector is None or range_nm(track.at(0.0), other.at(0.0)) <= SECTOR_RANGE_NM:
        return True
    return any(sector_on(scene, track, other, yaw_deg) == known.sector for yaw_deg in (0.0, -_YAW_DEG, _YAW_DEG))


def _last_bend_s(track: Track, before_s: float) -> float:
    """When she last steadies on a new course before a time: a meeting takes its kind from the legs that meet."""
    knots = track.knots[track.knots["t_s"] <= before_s]
    if len(knots) == 0:
        return 0.0
    turning = np.flatnonzero(abs(knots["course_deg"] - knots["course_deg"][-1]) > 2)
    return float(knots["t_s"][turning[-1] + 1]) if len(turning) else 0.0


def _too_late_for(scene: Scene, giver: int, index: int, tracks: Sequence[Track], threat: Threat) -> bool:
    """Rule 17(b): whether no turn or stop of the give-way ship alone keeps her out of collision distance."""
    if threat.factor >= LIKELY_COLLISION or threat.breach_s > 2 * GIVE_WAY_LEAD_S + scene.scenario.decision_time_s:
        return False
    hull, start, ships = scene.hulls[giver], scene.starts[giver], scene.scenario.ships
    delay_s, standing_on = decision_s(scene, [threat]) + hull.lag_s, Fleet(scene.hulls[[index]], [tracks[index]])
    escapes = [*((turn_deg, start.speed_kn) for turn_deg in (0, *_ESCAPES_DEG)), (0, 0.0)]
    tries = (manoeuvre(hull, start, delay_s, *escape, threat.closest_s + 1800) for escape in escapes)
    return all(
        standing_on.approaches(hull, track)[0].factor < LIKELY_COLLISION
        and ranges_nm(track, tracks[index])[1].min() < collision_distance_nm(ships[giver], ships[index])
        for track in tries
    )
