"""Walking along two tracks together, from knot to knot, and passing over the time in which the ships are far apart."""

import math
from typing import NamedTuple

from searoom.model._compiled import Records, inlined
from searoom.model._track import State, between, state_at, state_of


@inlined
def stays_beyond(start_nm: tuple[float, float], end_nm: tuple[float, float], range_nm: float) -> bool:
    """Whether the range stays above `range_nm` while the other ship's offset goes evenly from start to end."""
    x_nm, y_nm = start_nm
    run_x_nm, run_y_nm = end_nm[0] - x_nm, end_nm[1] - y_nm
    closing, run_squared = -(x_nm * run_x_nm + y_nm * run_y_nm), run_x_nm**2 + run_y_nm**2
    spare = x_nm**2 + y_nm**2 - range_nm**2
    if closing <= 0:
        return spare > 0
    if closing >= run_squared:
        return spare - 2 * closing + run_squared > 0
    return spare * run_squared > closing * closing


@inlined
def offset_nm(ship: State, other: State) -> tuple[float, float]:
    return other.x_nm - ship.x_nm, other.y_nm - ship.y_nm


class Stretch(NamedTuple):
    """Two ships at one time, and the knots that they will reach next."""

    ship: State
    other: State
    k: int
    other_k: int


@inlined
def first_stretch(knots: Records, other_knots: Records) -> Stretch:
    """At the start of the first track."""
    start, other_start, other_k = state_of(knots[0]), state_of(other_knots[0]), min(1, len(other_knots) - 1)
    if start.t_s > other_start.t_s:
        other_start = state_at(other_knots, start.t_s)
        while other_k < len(other_knots) and other_knots[other_k].t_s <= start.t_s:
            other_k += 1
    return Stretch(start, other_start, min(1, len(knots) - 1), other_k)


@inlined
def goes_on(knots: Records, other_knots: Records, now: Stretch) -> bool:
    return now.k < len(knots) and now.other_k < len(other_knots)


@inlined
def next_stretch(knots: Records, other_knots: Records, now: Stretch) -> Stretch:
    """When either ship next reaches a knot."""
    k, other_k = now.k, now.other_k
    t_s = min(knots[k].t_s, other_knots[other_k].t_s)
    end, other_end = between(knots[k - 1], knots[k], t_s), between(other_knots[other_k - 1], other_knots[other_k], t_s)
    return Stretch(end, other_end, k + (knots[k].t_s <= t_s), other_k + (other_knots[other_k].t_s <= t_s))


@inlined
def near_stretch(knots: Records, other_knots: Records, now: Stretch, range_nm: float, closing_kn: float) -> Stretch:
    """This stretch, or the first after it, in which the range may fall to `range_nm`.

    If they are known to close no faster than `closing_kn`, the time that they need to get there is passed over.
    """
    k, other_k, from_s, start_nm = now.k, now.other_k, now.ship.t_s, offset_nm(now.ship, now.other)
    while True:
        t_s = min(knots[k].t_s, other_knots[other_k].t_s)
        end_nm = _offset_between_nm(knots, k, other_knots, other_k, t_s)
        if not stays_beyond(start_nm, end_nm, range_nm):
            break
        from_s = t_s + max(math.sqrt(end_nm[0] ** 2 + end_nm[1] ** 2) - range_nm, 0.0) * (3600 / closing_kn)
        while k < len(knots) and knots[k].t_s <= from_s:
            k += 1
        while other_k < len(other_knots) and other_knots[other_k].t_s <= from_s:
            other_k += 1
        if k == len(knots) or other_k == len(other_knots):
            return Stretch(now.ship, now.other, k, other_k)
        start_nm = _offset_between_nm(knots, k, other_knots, other_k, from_s) if from_s > t_s else end_nm
    if k == now.k and other_k == now.other_k:
        return now
    start = between(knots[k - 1], knots[k], from_s)
    return Stretch(start, between(other_knots[other_k - 1], other_knots[other_k], from_s), k, other_k)


@inlined
def _offset_between_nm(knots: Records, k: int, other_knots: Records, other_k: int, t_s: float) -> tuple[float, float]:
    return offset_nm(between(knots[k - 1], knots[k], t_s), between(other_knots[other_k - 1], other_knots[other_k], t_s))
