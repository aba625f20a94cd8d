"""Crossing ahead of another ship, which one that gives way avoids (Rule 15)."""

import math

from searoom.model import (
    AHEAD_NM,
    Records,
    State,
    between,
    jitable,
    kernel,
    state_of,
)


@jitable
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
    start, other_start = state_of(knots[0]), state_of(other_knots[0])
    k = other_k = 1
    while k < len(knots) and other_k < len(other_knots):
        t_s = min(knots[k].t_s, other_knots[other_k].t_s)
        end = between(knots[k - 1], knots[k], t_s)
        other_end = between(other_knots[other_k - 1], other_knots[other_k], t_s)
        inside_nm, share = bow_crossing((start, end), (other_start, other_end))
        if inside_nm > 0:
            return start.t_s + share * (t_s - start.t_s), inside_nm
        start, other_start = end, other_end
        k += knots[k].t_s <= t_s
        other_k += other_knots[other_k].t_s <= t_s
    return math.inf, 0.0


@kernel
def crosses_ahead_s(knots: Records, other_knots: Records) -> float:
    return crosses_ahead(knots, other_knots)[0]
