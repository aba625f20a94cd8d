"""The one approach factor: how far a domain must be scaled about its ship to touch the other ship.

Each domain is stretched to a unit circle. The other ship then crosses it on a straight line, and the least factor
is that of the scaled circle which the line touches.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from searoom.model._compiled import Record, Records, inlined, jitable, joined, kernel, record
from searoom.model._stretches import first_stretch, goes_on, near_stretch, next_stretch, offset_nm, stays_beyond
from searoom.model._track import KNOT, State, Track, over_ground_kn


class Approach(NamedTuple):
    """How two tracks meet. The times are infinite where there is no such moment."""

    factor: float
    at_s: float
    breach_s: float  # when the factor first falls below the limit
    exposure_s: float  # the time below the limit, weighted by how far below


APPROACH = record(**dict.fromkeys(Approach._fields, "f8"))


@inlined
def domain_against(hull: Record, other: Record) -> Record:
    return hull.moored_domain if hull.moored or other.moored else hull.domain


@inlined
def reach_between_nm(hull: Record, other: Record) -> float:
    """Of the larger domain of the pair."""
    reach_nm: float = max(domain_against(hull, other).reach_nm, domain_against(other, hull).reach_nm)
    return reach_nm


@inlined
def in_circle(domain: Record, ship: State, other: State) -> tuple[float, float]:
    """Where the other ship lies, ahead and to starboard, in units that make the domain a unit circle."""
    x_nm, y_nm = other.x_nm - ship.x_nm, other.y_nm - ship.y_nm
    return (
        (x_nm * ship.east + y_nm * ship.north) * domain.per_nm_ahead,
        (x_nm * ship.north - y_nm * ship.east) * domain.per_nm_abeam,
    )


@inlined
def _factor_of(domain: Record, ahead: float, abeam: float) -> float:
    room: float = 1 - domain.centre_ahead**2 - domain.centre_abeam**2
    lean: float = ahead * domain.centre_ahead + abeam * domain.centre_abeam
    return (math.sqrt(lean * lean + room * (ahead * ahead + abeam * abeam)) - lean) / room


@inlined
def least_along(domain: Record, start: tuple[float, float], end: tuple[float, float]) -> tuple[float, float]:
    """The least factor on a straight line in the circle's units, and the share of the way at which it falls."""
    run_ahead, run_abeam = end[0] - start[0], end[1] - start[1]
    run_squared = run_ahead * run_ahead + run_abeam * run_abeam
    if run_squared < 1e-20:
        return _factor_of(domain, start[0], start[1]), 0.0
    miss = start[0] * run_abeam - start[1] * run_ahead
    lean: float = domain.centre_ahead * run_abeam - domain.centre_abeam * run_ahead
    factor = abs(miss) / (math.sqrt(run_squared) + (lean if miss > 0 else -lean))
    along: float = (factor * domain.centre_ahead - start[0]) * run_ahead
    along += (factor * domain.centre_abeam - start[1]) * run_abeam
    if along <= 0:
        return _factor_of(domain, start[0], start[1]), 0.0
    if along >= run_squared:
        return _factor_of(domain, end[0], end[1]), 1.0
    return factor, along / run_squared


@jitable
def _inside(domain: Record, start: tuple[float, float], end: tuple[float, float], limit: float) -> tuple[float, float]:
    """The shares of the way between which a line that does enter the domain, scaled by `limit`, is inside it."""
    ahead: float = start[0] - limit * domain.centre_ahead
    abeam: float = start[1] - limit * domain.centre_abeam
    run_ahead, run_abeam = end[0] - start[0], end[1] - start[1]
    run_squared = run_ahead * run_ahead + run_abeam * run_abeam
    if run_squared < 1e-20:
        return 0.0, 1.0
    middle = -(ahead * run_ahead + abeam * run_abeam) / run_squared
    half = math.sqrt(max(middle * middle - (ahead * ahead + abeam * abeam - limit * limit) / run_squared, 0.0))
    return max(middle - half, 0.0), min(middle + half, 1.0)


@jitable
def factor_now(hull: Record, state: State, other_hull: Record, other: State) -> float:
    """The pair's factor at one instant: the smaller of the two ships'."""
    mine, hers = domain_against(hull, other_hull), domain_against(other_hull, hull)
    ahead, abeam = in_circle(mine, state, other)
    her_ahead, her_abeam = in_circle(hers, other, state)
    return min(_factor_of(mine, ahead, abeam), _factor_of(hers, her_ahead, her_abeam))


@inlined
def _worsen(
    so_far: Approach, domain: Record, ship: tuple[State, State], other: tuple[State, State], limit: float
) -> Approach:
    start, end = in_circle(domain, ship[0], other[0]), in_circle(domain, ship[1], other[1])
    factor, share = least_along(domain, start, end)
    from_s, span_s = ship[0].t_s, ship[1].t_s - ship[0].t_s
    least, at_s, breach_s, exposure_s = so_far
    if factor < least:
        least, at_s = factor, from_s + share * span_s
    if factor < limit:
        enters, leaves = _inside(domain, start, end, limit)
        breach_s = min(breach_s, from_s + enters * span_s)
        exposure_s += (leaves - enters) * span_s * (limit - factor)
    return Approach(least, at_s, breach_s, exposure_s)


@jitable
def approach_within(
    hull: Record,
    knots: Records,
    other_hull: Record,
    other_knots: Records,
    limit: float,
    ceiling: float,
    closing_kn: float,
) -> Approach:
    """How two tracks meet, from the first's start until either ends. A factor above `ceiling` is given as that.

    `closing_kn` is a speed at which they are sure not to close, or infinity.
    """
    mine, hers = domain_against(hull, other_hull), domain_against(other_hull, hull)
    reach_nm, now = reach_between_nm(hull, other_hull), first_stretch(knots, other_knots)
    found = Approach(ceiling, math.inf, math.inf, 0.0)
    while goes_on(knots, other_knots, now):
        start = near_stretch(knots, other_knots, now, reach_nm * max(found.factor, limit), closing_kn)
        if not goes_on(knots, other_knots, start):
            break
        now = next_stretch(knots, other_knots, start)
        found = _worsen(found, mine, (start.ship, now.ship), (start.other, now.other), limit)
        found = _worsen(found, hers, (start.other, now.other), (start.ship, now.ship), limit)
    return found


@inlined
def least_factor_between(
    hull: Record, ship: tuple[State, State], other_hull: Record, other: tuple[State, State], ceiling: float
) -> float:
    """The least factor while both ships go evenly from one state to the next, or `ceiling` if that is less."""
    mine, hers = domain_against(hull, other_hull), domain_against(other_hull, hull)
    within_nm = ceiling * reach_between_nm(hull, other_hull)
    if stays_beyond(offset_nm(ship[0], other[0]), offset_nm(ship[1], other[1]), within_nm):
        return ceiling
    in_mine = least_along(mine, in_circle(mine, ship[0], other[0]), in_circle(mine, ship[1], other[1]))[0]
    in_hers = least_along(hers, in_circle(hers, other[0], ship[0]), in_circle(hers, other[1], ship[1]))[0]
    return min(ceiling, in_mine, in_hers)


@inlined
def _fastest_kn(knots: Records) -> float:
    """By her positions, which a recorded track need not share with its speeds."""
    fastest_kn = 1e-6
    for k in range(1, len(knots)):
        before, after = knots[k - 1], knots[k]
        run_nm = math.sqrt((after.x_nm - before.x_nm) ** 2 + (after.y_nm - before.y_nm) ** 2)
        fastest_kn = max(fastest_kn, 3600 * run_nm / max(after.t_s - before.t_s, 1e-9))
    return fastest_kn


@kernel
def _approach_each(
    hull: Record, knots: Records, hulls: Records, others: Records, ends: Records, ceiling: float, found: Records
) -> None:
    own_kn = _fastest_kn(knots)
    for k in range(len(hulls)):
        hers, row = others[ends[k] : ends[k + 1]], found[k]
        meeting = approach_within(hull, knots, hulls[k], hers, 1.0, ceiling, own_kn + _fastest_kn(hers))
        row.factor, row.at_s, row.breach_s, row.exposure_s = meeting


class Fleet:
    """Several ships' tracks, packed so that one call meets them all."""

    def __init__(self, hulls: Records, tracks: Sequence[Track]) -> None:
        self._hulls = np.ascontiguousarray(hulls)
        self._knots = joined((track.knots for track in tracks), KNOT)
        self._ends = np.cumsum([0, *(len(track.knots) for track in tracks)], dtype=np.int64)

    def approaches(self, hull: Record, track: Track, ceiling: float = 1e9) -> Records:
        """How a track meets each of these: records with the fields of `Approach`. A low `ceiling` saves time."""
        found = np.empty(len(self._hulls), APPROACH)
        _approach_each(hull, track.knots, self._hulls, self._knots, self._ends, ceiling, found)
        return found


@jitable
def closest_point(own: State, other: State) -> tuple[float, float]:
    """CPA in nautical miles and TCPA in seconds if both hold on. TCPA is negative once past, NaN in company."""
    x_nm, y_nm = other.x_nm - own.x_nm, other.y_nm - own.y_nm
    ours, hers = over_ground_kn(own), over_ground_kn(other)
    east_kn, north_kn = hers[0] - ours[0], hers[1] - ours[1]
    if east_kn**2 + north_kn**2 < 1e-6:
        return math.hypot(x_nm, y_nm), math.nan
    hours = -(x_nm * east_kn + y_nm * north_kn) / (east_kn**2 + north_kn**2)
    return math.hypot(x_nm + hours * east_kn, y_nm + hours * north_kn), hours * 3600
