"""Crossing ahead of another ship, which one that gives way avoids (Rule 15)."""

import math

from searoom.model import (
    AHEAD_NM,
    Records,
    State,
    first_stretch,
    goes_on,
    inlined,
    jitable,
    kernel,
    near_stretch,
    next_stretch,
)

_WORTH_A_LOOK_NM = 1.05 * AHEAD_NM


@inlined
def bow_crossing(ship: tuple[State, State], other: tuple[State, State]) -> tuple[float, float]:
    """How far inside 3 nm the ship crosses the other's bow between two states, else 0; and the share of the way."""
    ahead_nm, abeam_nm = _from_bow_nm(ship[0], other[0])
    next_ahead_nm, next_abeam_nm = _from_bow_nm(ship[1], other[1])
    if (abeam_nm > 0) == (next_abeam_nm > 0):
        return 0.0, 0.0
    share = abeam_nm / (abeam_nm - next_abeam_nm)
    crosses_nm = ahead_nm + share * (next_ahead_nm - ahead_nm)
    return (AHEAD_NM - crosses_nm if 0 < crosses_nm < AHEAD_NM else 0.0), share


@jitable
def _from_bow_nm(ship: State, other: State) -> tuple[float, float]:
    x_nm, y_nm = ship.x_nm - other.x_nm, ship.y_nm - other.y_nm
    return x_nm * other.east + y_nm * other.north, x_nm * other.north - y_nm * other.east


@jitable
def crosses_ahead(knots: Records, other_knots: Records) -> tuple[float, float]:
    """About when a track first crosses another ship's bow inside 3 nm, and how far inside; else infinity and 0."""
    now = first_stretch(knots, other_knots)
    while goes_on(knots, other_knots, now):
        start = near_stretch(knots, other_knots, now, _WORTH_A_LOOK_NM, math.inf)
        if not goes_on(knots, other_knots, start):
            break
        now = next_stretch(knots, other_knots, start)
        inside_nm, share = bow_crossing((start.ship, now.ship), (start.other, now.other))
        if inside_nm > 0:
            return start.ship.t_s + share * (now.ship.t_s - start.ship.t_s), inside_nm
    return math.inf, 0.0


@kernel
def crosses_ahead_s(knots: Records, other_knots: Records) -> float:
    return crosses_ahead(knots, other_knots)[0]
