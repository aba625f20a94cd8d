"""The Cockcroft diagram: which way to turn, and how far, for a ship seen only by radar."""

from typing import get_args

from searoom.model import BEAM_DEG, DEAD_ASTERN_DEG, jitable, wrap_deg
from searoom.rules._threat import Sector

SECTORS: tuple[Sector, ...] = get_args(Sector)
A, B, C, D, E, F, G = range(7)


_ORIGINAL_B_END_DEG = 67.5


def sector_ends(original: bool) -> tuple[tuple[float, Sector], ...]:
    """The relative bearing at which each sector ends. A begins where G ends."""
    ends = 30.0, _ORIGINAL_B_END_DEG if original else BEAM_DEG, 112.5, 150.0, 210.0, 292.5, 330.0
    return tuple(zip(ends, SECTORS, strict=True))


def sector_of(relative_bearing_deg: float, original: bool = False) -> Sector:
    return next((name for end_deg, name in sector_ends(original) if relative_bearing_deg % 360 < end_deg), "A")


@jitable
def must_act_for(sector: int) -> bool:
    return sector <= C or sector == G


@jitable
def keeps_speed_in_turn(sector: int) -> bool:
    """Whether slowing is an alternative to the sector's turn, never to be joined with it."""
    return sector in (A, G)


@jitable
def forward_of_beam(relative_bearing_deg: float) -> bool:
    return abs(wrap_deg(relative_bearing_deg)) < BEAM_DEG


@jitable
def bars_port_turn(relative_bearing_deg: float, original: bool) -> bool:
    """Rule 19(d)(i), which the original diagram overlooks just forward of the starboard beam."""
    return forward_of_beam(relative_bearing_deg) and not (
        original and _ORIGINAL_B_END_DEG <= relative_bearing_deg < 180
    )


@jitable
def turns_toward(relative_bearing_deg: float, alteration_deg: float) -> bool:
    """Rule 19(d)(ii): whether a turn is toward a ship that is abeam or abaft the beam."""
    off_bow_deg = wrap_deg(relative_bearing_deg)
    return BEAM_DEG <= abs(off_bow_deg) < 180 - DEAD_ASTERN_DEG and off_bow_deg * alteration_deg > 0


@jitable
def diagram_turn_deg(sector: int, relative_bearing_deg: float, original: bool) -> tuple[float, float]:
    """The least and the greatest first alteration for a threat that bears so, 0 to 360, as the turn begins."""
    q = relative_bearing_deg
    if sector == A:
        return 60.0, 90.0
    if sector == B or (sector == C and q < (_ORIGINAL_B_END_DEG if original else BEAM_DEG)):
        return min(q + 30.0, 97.5), 120.0
    if sector == C:
        return q - 190.0, q - 160.0
    if sector == E:
        return -40.0, -20.0
    if sector == G:
        return (q - 270.0 if q >= 180 else 88.0), 90.0  # one that has crossed ahead still calls for starboard
    return q - 190.0, q - 170.0
