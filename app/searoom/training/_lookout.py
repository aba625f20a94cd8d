"""A look round: the plans are checked against the real state, made anew if need be, and taken up by the ships."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import replace

import numpy as np

from searoom.model._ranges import range_nm
from searoom.model._scene import Scene
from searoom.model._ship import Ship
from searoom.model._track import Track
from searoom.planner._adviser import Adviser
from searoom.rules._threats import find_threats, held_tracks
from searoom.training._helm import altered, laid_from, spliced
from searoom.training._moment import Counsel, Moment, as_seen, seen_by_own
from searoom.training._voyage import Voyage

Cancelled = Callable[[], bool]

_LOOK_EVERY_S = 60.0
_SOONEST_LOOK_S, _SOONEST_LOOK_IN_TROUBLE_S = 10.0, 30.0
_GENERATIONS_IN_TROUBLE = 12  # an unsafe plan is searched again at every look
_NOTICED_DEG, _NOTICED_KN = 2.0, 0.3
_SAME_TRACK_NM = 0.002
_ARRIVING_S = 45.0  # so near her goal, a ship is left to finish
_LATE_LEAD_S, _LATE_RANGE_NM = 4 * 60.0, 3.0
_WRONG_TURN_DEG = 45.0


def look_round(voyage: Voyage, moment: Moment, seed: int, cancelled: Cancelled | None = None) -> Moment:
    """The moment at `next_look_s`. This may search, and what comes of a cancelled search must be thrown away."""
    t_s, own, tracks = moment.next_look_s, voyage.scene.own, moment.tracks
    passed = tuple(voyage.passed(k, track.at(t_s), moment.passed[k]) for k, track in enumerate(tracks))
    ships = voyage.ships_at(tracks, t_s, passed)
    ships = {k: ship for k, ship in ships.items() if k == own or t_s == 0 or tracks[k].end_s > t_s + _ARRIVING_S}
    moment = _with_parts_cast(voyage, replace(moment, t_s=t_s, passed=passed), ships)

    def advised(last: Counsel | None, seen: dict[int, Ship]) -> Counsel:
        adviser = copy(last.adviser) if last else Adviser()
        # With no time limit a search ends when it has settled, which the seed alone decides.
        generations = _GENERATIONS_IN_TROUBLE if last and last.plan.status == "unsafe" else None
        picture = voyage.picture(list(seen.values()), t_s)
        plan = adviser.advise(
            picture, t_s, seed=seed, time_limit_s=math.inf, generations=generations, cancelled=cancelled
        )
        return Counsel(adviser, plan, t_s, tuple(seen))

    counsel, counsel_apart = advised(moment.counsel, seen_by_own(ships, moment, own)), None
    if moment.apart & ships.keys():
        seen = {k: as_seen(s, plans=k in moment.apart, foreseen=k not in moment.unforeseen) for k, s in ships.items()}
        counsel_apart = advised(moment.counsel_apart or moment.counsel, seen)
    moment = _with_wrong_turns(voyage, replace(moment, counsel=counsel, counsel_apart=counsel_apart))
    return with_next_look(voyage, taking_advice(voyage, moment))


def taking_advice(voyage: Voyage, moment: Moment) -> Moment:
    """Every ship that goes by a plan takes up her track in it."""
    scene, tracks = voyage.scene, list(moment.tracks)
    for counsel in filter(None, (moment.counsel, moment.counsel_apart)):
        for index, part in zip(counsel.ships, counsel.plan.ships, strict=True):
            obeys = scene.scenario.ships[index].behaviour is None or index in moment.apart
            if part.cooperates and (moment.con == "advice" if index == scene.own else obeys):
                if not _agree(tracks[index], laid_from(tracks[index], counsel.t_s, part.track)):
                    tracks[index] = spliced(tracks[index], counsel.t_s, part.track)
    return replace(moment, tracks=tuple(tracks))


def with_next_look(voyage: Voyage, moment: Moment) -> Moment:
    """After a minute, or as soon as a ship is seen to do what a plan does not expect, or the weather changes."""
    if moment.counsel is None:
        return moment
    looked_s, troubled = moment.counsel.t_s, moment.counsel.plan.status == "unsafe"
    step_s = _SOONEST_LOOK_IN_TROUBLE_S if troubled else _SOONEST_LOOK_S
    times_s = (t_s for t_s in (looked_s + np.arange(step_s, _LOOK_EVERY_S, step_s)).tolist() if t_s > moment.t_s)
    counsels = list(filter(None, (moment.counsel, moment.counsel_apart)))
    surprises_s = (t_s for t_s in times_s if any(_surprises(each, moment, t_s) for each in counsels))
    next_s = next(surprises_s, looked_s + _LOOK_EVERY_S)
    if looked_s < voyage.change_s < next_s:
        next_s = voyage.change_s
    last_s = min(moment.tracks[voyage.scene.own].end_s - _ARRIVING_S, voyage.limit_s)
    return replace(moment, next_look_s=next_s if next_s < last_s else math.inf)


def _agree(track: Track, onward: Track) -> bool:
    t_s = np.union1d(onward.knots["t_s"], track.knots["t_s"][track.knots["t_s"] > onward.knots["t_s"][0]])
    one, other = track.sample(t_s), onward.sample(t_s)
    return bool(np.hypot(one.x_nm - other.x_nm, one.y_nm - other.y_nm).max() < _SAME_TRACK_NM)


def _surprises(counsel: Counsel, moment: Moment, t_s: float) -> set[int]:
    """The ships that have not done by this time what the plan expects of them."""
    found = set()
    for index, part in zip(counsel.ships, counsel.plan.ships, strict=True):
        track = moment.tracks[index]
        real, expected = track.at(t_s), part.track.at(t_s - counsel.t_s)
        turned_deg = real.course_deg - track.at(counsel.t_s).course_deg
        off_deg = turned_deg - (expected.course_deg - part.track.knots["course_deg"][0])
        if abs(off_deg) > _NOTICED_DEG or abs(real.speed_kn - expected.speed_kn) > _NOTICED_KN:
            found.add(index)
    return found


def _with_parts_cast(voyage: Voyage, moment: Moment, ships: dict[int, Ship]) -> Moment:
    """Who can no longer be foreseen, and who now plans apart from own ship."""
    if moment.counsel is None:
        return moment
    own = voyage.scene.own
    unforeseen = moment.unforeseen | _surprises(moment.counsel, moment, moment.t_s)
    apart = set(moment.apart)
    if own in unforeseen:
        apart |= {k for k, ship in ships.items() if ship.cooperates and ship.behaviour is None and k != own}
    if waiting := [
        k for k, ship in ships.items() if ship.behaviour == "late" and ship.route and k not in {own, *apart}
    ]:
        scene = Scene.of(voyage.picture(list(ships.values()), moment.t_s))
        apart |= {k for k in waiting if _is_late(scene, list(ships).index(k))}
    return replace(moment, unforeseen=unforeseen, apart=frozenset(apart))


def _is_late(scene: Scene, index: int) -> bool:
    threats, starts = find_threats(scene, index, held_tracks(scene)), scene.starts
    if scene.scenario.restricted:
        return any(range_nm(starts[index], starts[threat.index]) < _LATE_RANGE_NM for threat in threats)
    return any(threat.breach_s < _LATE_LEAD_S for threat in threats)


def _with_wrong_turns(voyage: Voyage, moment: Moment) -> Moment:
    """A ship that errs makes her advised turn to the other side. With none advised, she turns to port in mid-encounter."""
    assert moment.counsel
    scene, plan, tracks, erred = voyage.scene, moment.counsel.plan, list(moment.tracks), set(moment.erred)
    for index, part in zip(moment.counsel.ships, plan.ships, strict=True):
        if scene.scenario.ships[index].behaviour != "wrong_way" or index in {scene.own, *erred}:
            continue
        turn = next((order for order in part.orders if order.cause == "ship" and order.side), None)
        threat = next((threat for threat in plan.own.threats if threat.name == part.name), None)
        if turn:
            in_s, alteration_deg = (
                turn.t_s,
                -math.copysign(np.clip(abs(turn.alteration_deg), 30, 90), turn.alteration_deg),
            )
        elif threat:
            in_s, alteration_deg = threat.breach_s / 2, -_WRONG_TURN_DEG
        else:
            continue
        t_s = min(moment.t_s + in_s, tracks[index].end_s)
        tracks[index] = altered(scene, index, tracks[index], t_s, alteration_deg, tracks[index].at(t_s).speed_kn)
        erred.add(index)
    return replace(moment, tracks=tuple(tracks), erred=frozenset(erred))
