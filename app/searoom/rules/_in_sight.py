"""Rules 13 to 18: who keeps out of the way when ships see one another."""

import math

from searoom.model import (
    AHEAD_NM,
    HEAD_ON_DEG,
    OVERTAKING_DEG,
    STATUSES,
    Records,
    Ship,
    State,
    between,
    jitable,
    kernel,
    relative_bearing_deg,
    state_of,
    wrap_deg,
)
from searoom.rules._threat import Duty, Encounter


def duty_in_sight(ship: Ship, state: State, other: Ship, other_state: State) -> tuple[Encounter, Duty, str]:
    """The kind of meeting, the ship's duty in it, and the rule that gives it."""
    bearing_deg = wrap_deg(relative_bearing_deg(state, other_state))
    aspect_deg = wrap_deg(relative_bearing_deg(other_state, state))
    if other.stopped:
        return "stopped ship", "give way", "Rule 8"
    if ship.stopped and not ship.route:
        return "stopped ship", "stand on", "Rule 8"
    if abs(aspect_deg) > OVERTAKING_DEG:
        return "overtaking", "give way", "Rule 13"
    if abs(bearing_deg) > OVERTAKING_DEG:
        return "overtaken", "stand on", "Rule 17"
    head_on = abs(bearing_deg) <= HEAD_ON_DEG and abs(aspect_deg) <= HEAD_ON_DEG
    if privilege := STATUSES.index(other.status) - STATUSES.index(ship.status):
        return "head-on" if head_on else "crossing", "give way" if privilege > 0 else "stand on", "Rule 18"
    if head_on:
        return "head-on", "give way", "Rule 14"
    if bearing_deg >= aspect_deg:
        return "crossing", "give way", "Rule 15"
    return "crossing", "stand on", "Rule 17"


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
