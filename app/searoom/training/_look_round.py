"""A look round: the plans are checked against the real state, made anew if need be, and taken up by the ships."""

import math
from collections.abc import Callable, Container
from copy import copy
from dataclasses import replace

import numpy as np

from searoom.model import Ship, Track
from searoom.session import Effort, Picture, Session
from searoom.training._helm import laid_from, part_of, spliced
from searoom.training._misbehaviour import acting_late, with_wrong_turns
from searoom.training._moment import Moment, PlanInForce, as_seen, seen_by_own
from searoom.training._voyage import Voyage

Cancelled = Callable[[], bool]

_LOOK_EVERY_S, _GLANCE_EVERY_S = 60.0, 15.0
_FEW_SHIPS = 4  # with more, the session is shown the picture less often
_MOST_MINUTES_UNSHOWN = 5
_NOTICED_DEG, _NOTICED_KN = 2.0, 0.3
_SAME_TRACK_NM = 0.002
_ARRIVING_S = 45.0  # so near her goal, a ship is left to finish


def look_round(voyage: Voyage, moment: Moment, seed: int, cancelled: Cancelled | None = None) -> Moment:
    """The moment at `next_look_s`. This may search, and what comes of a cancelled search must be thrown away."""
    t_s, own, tracks, before = moment.next_look_s, voyage.scene.own, moment.tracks, moment
    passed = tuple(voyage.passed(k, track.at(t_s), moment.passed[k]) for k, track in enumerate(tracks))
    ships = voyage.ships_at(tracks, t_s, passed)
    ships = {k: ship for k, ship in ships.items() if k == own or t_s == 0 or tracks[k].end_s > t_s + _ARRIVING_S}
    moment = _with_parts_cast(voyage, replace(moment, t_s=t_s, passed=passed), ships)
    same_terms, just_ordered = moment.apart == before.apart and t_s != voyage.change_s, before.t_s == t_s
    if moment.in_force and same_terms and not voyage.advised:
        return with_next_look(voyage, moment)

    def advised(last: PlanInForce | None, seen: dict[int, Ship], *, taken: bool) -> PlanInForce:
        session = copy(last.session) if last else Session(seed)
        picture = Picture(voyage.picture(list(seen.values()), t_s), t_s)
        exact = not any(ship.error_kn for ship in seen.values())
        if last and exact and same_terms and last.plan.status != "unsafe" and _is_kept_to(last, moment):
            return replace(last, session=session) if _has_kept_up(session, picture) else last
        effort: Effort | None = "brief" if not taken else "full" if just_ordered or not same_terms else None
        plan = session.planned(picture, effort=effort, cancelled=cancelled).plan
        assert plan
        expected = {k: laid_from(tracks[k], t_s, part.track) for k, part in zip(seen, plan.ships, strict=True)}
        return PlanInForce(session, plan, t_s, expected)

    in_force = advised(moment.in_force, seen_by_own(voyage, ships, moment, seed, t_s), taken=moment.con == "advice")
    in_force_apart = None
    if moment.apart & ships.keys():
        seen = {k: as_seen(s, plans=k in moment.apart, foreseen=k not in moment.unforeseen) for k, s in ships.items()}
        in_force_apart = advised(moment.in_force_apart or moment.in_force, seen, taken=not same_terms or t_s == 0)
    moment = with_wrong_turns(voyage, replace(moment, in_force=in_force, in_force_apart=in_force_apart))
    return with_next_look(voyage, _taking_advice(voyage, moment, just_ordered))


def look_round_unmanned(
    voyage: Voyage, moment: Moment, manned: Container[int], cancelled: Cancelled | None = None
) -> Moment:
    """Where people steer the `manned` ships, the others plan together, and take those to hold on. This may search."""
    t_s, tracks = moment.t_s, moment.tracks
    ships = voyage.ships_at(tracks, t_s, moment.passed)
    ships = {k: ship for k, ship in ships.items() if tracks[k].end_s > t_s + _ARRIVING_S}
    free = {k: ship for k, ship in ships.items() if k not in manned}
    late = moment.apart | (acting_late(voyage, moment, ships) & free.keys())
    obeying = {k for k, ship in free.items() if (ship.cooperates and ship.behaviour is None) or k in late}
    planning = obeying | {k for k, ship in free.items() if ship.behaviour == "wrong_way" and k not in moment.erred}
    in_force = moment.in_force
    if planning:
        seen = [as_seen(ship, plans=k in planning, foreseen=k in free) for k, ship in ships.items()]
        session = copy(in_force.session) if in_force else Session()
        plan = session.planned(Picture(voyage.picture(seen, t_s), t_s), cancelled=cancelled).plan
        assert plan
        expected = {k: laid_from(tracks[k], t_s, part.track) for k, part in zip(ships, plan.ships, strict=True)}
        in_force = PlanInForce(session, plan, t_s, expected)
    if in_force is None:
        return moment
    moment = with_wrong_turns(voyage, replace(moment, in_force=in_force, apart=frozenset(late)))
    steered = {k: _taken_up(tracks[k], in_force.expected[k], t_s) for k in obeying}
    onward = (tracks[k] if k in manned else steered.get(k, track) for k, track in enumerate(moment.tracks))
    return replace(moment, tracks=tuple(onward))


def with_next_look(voyage: Voyage, moment: Moment) -> Moment:
    """On the minute; sooner if a ship is seen to do what a plan does not expect, or the weather changes."""
    if moment.in_force is None:
        return moment
    t_s = moment.t_s
    step_s = 2 * _GLANCE_EVERY_S if moment.in_force.plan.status == "unsafe" else _GLANCE_EVERY_S
    next_s = step_s * (t_s // step_s + 1)
    while next_s % _LOOK_EVERY_S and not any(
        _surprises(in_force, moment, next_s) for in_force in moment.plans_in_force
    ):
        next_s += step_s
    if t_s < voyage.change_s < next_s:
        next_s = voyage.change_s
    last_s = min(moment.tracks[voyage.scene.own].end_s - _ARRIVING_S, voyage.limit_s)
    return replace(moment, next_look_s=next_s if next_s < last_s else math.inf)


class _WouldSearchError(Exception):
    pass


def _has_kept_up(session: Session, picture: Picture) -> bool:
    """A plan that all keep to stands as it is. Its session is only shown the picture, for when it no longer does."""

    def refuse(*_: object) -> None:
        raise _WouldSearchError

    every_s = _LOOK_EVERY_S * min(math.ceil(len(picture.scenario.ships) / _FEW_SHIPS), _MOST_MINUTES_UNSHOWN)
    try:
        return picture.clock_s % every_s == 0 and bool(session.planned(picture, progress=refuse))
    except _WouldSearchError:
        return False


def _taking_advice(voyage: Voyage, moment: Moment, just_ordered: bool) -> Moment:
    """Every ship that goes by a plan takes up her track in it, if the plan or own ship's order to follow it is new."""
    scene, tracks, t_s = voyage.scene, list(moment.tracks), moment.t_s
    for in_force in (each for each in moment.plans_in_force if just_ordered or each.t_s == t_s):
        for index, part in in_force.parts.items():
            obeys = scene.scenario.ships[index].behaviour is None or index in moment.apart
            if part.cooperates and (moment.con == "advice" if index == scene.own else obeys):
                tracks[index] = _taken_up(tracks[index], in_force.expected[index], t_s)
    return replace(moment, tracks=tuple(tracks))


def _taken_up(track: Track, expected: Track, t_s: float) -> Track:
    if expected.end_s <= t_s or _agree(track, expected):
        return track
    return spliced(track, t_s, part_of(expected, t_s, math.inf))


def _agree(track: Track, onward: Track, until_s: float = math.inf) -> bool:
    t_s = np.union1d(onward.knots["t_s"], track.knots["t_s"]).clip(onward.knots["t_s"][0], until_s)
    one, other = track.sample(t_s), onward.sample(t_s)
    return bool(np.hypot(one.x_nm - other.x_nm, one.y_nm - other.y_nm).max() < _SAME_TRACK_NM)


def _is_kept_to(in_force: PlanInForce, moment: Moment) -> bool:
    """Whether every ship is just where the plan has her."""
    return not _surprises(in_force, moment, moment.t_s) and all(
        _agree(moment.tracks[index], track, moment.t_s) for index, track in in_force.expected.items()
    )


def _surprises(in_force: PlanInForce, moment: Moment, t_s: float) -> set[int]:
    """The ships that have not done by this time what the plan expects of them."""
    found = set()
    for index, expected in in_force.expected.items():
        real, planned = moment.tracks[index].knots, expected.knots
        for what, noticed in (("course_deg", _NOTICED_DEG), ("speed_kn", _NOTICED_KN)):
            if abs(np.interp(t_s, real["t_s"], real[what]) - np.interp(t_s, planned["t_s"], planned[what])) > noticed:
                found.add(index)
    return found


def _with_parts_cast(voyage: Voyage, moment: Moment, ships: dict[int, Ship]) -> Moment:
    """Who can no longer be foreseen, and who now plans apart from own ship."""
    if moment.in_force is None:
        return moment
    own = voyage.scene.own
    unforeseen = moment.unforeseen | _surprises(moment.in_force, moment, moment.t_s)
    apart = moment.apart | acting_late(voyage, moment, ships)
    if own in unforeseen:
        apart |= {k for k, ship in ships.items() if ship.cooperates and ship.behaviour is None and k != own}
    return replace(moment, unforeseen=unforeseen, apart=apart)
