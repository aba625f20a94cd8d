"""Ranges and bearings between two ships, at an instant and along their tracks."""

import math
from bisect import bisect_right
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from searoom.model._angles import bearing_deg
from searoom.model._compiled import Records, jitable
from searoom.model._plane import Floats
from searoom.model._track import State, Track


def ranges_nm(track: Track, other: Track) -> tuple[Floats, Floats]:
    """Times, and the range at each, that include every knot and every closest approach of two tracks."""
    t_s = np.union1d(track.knots["t_s"], other.knots["t_s"])
    t_s = t_s[t_s <= min(track.end_s, other.end_s)]
    offset = _offsets_nm(track, other, t_s)
    run = np.diff(offset)
    share = -(offset[:-1] * run.conj()).real / np.maximum(abs(run) ** 2, 1e-18)
    t_s = np.union1d(t_s, t_s[:-1] + share.clip(0, 1) * np.diff(t_s))
    return t_s, abs(_offsets_nm(track, other, t_s))


def time_range_falls_s(track: Track, other: Track, range_nm: float) -> float:
    """When the range first falls to `range_nm`; if it never does, when it is least."""
    t_s = sorted({*track.knots["t_s"].tolist(), *other.knots["t_s"].tolist()})
    t_s = t_s[: max(bisect_right(t_s, min(track.end_s, other.end_s)), 1)]
    offsets_nm = _offsets_nm(track, other, np.array(t_s)).tolist()
    least_nm, least_s = abs(offsets_nm[0]), t_s[0]
    for (from_s, to_s), (start, end) in zip(pairwise(t_s), pairwise(offsets_nm), strict=True):
        if least_nm <= range_nm:
            break
        run = end - start
        run_squared = max(abs(run) ** 2, 1e-18)
        middle = -(start * run.conjugate()).real / run_squared
        share = min(max(middle, 0.0), 1.0)
        if (nearest_nm := abs(start + share * run)) <= range_nm:
            share = middle - math.sqrt(max(middle**2 - (abs(start) ** 2 - range_nm**2) / run_squared, 0.0))
        if nearest_nm < least_nm:
            least_nm, least_s = nearest_nm, from_s + share * (to_s - from_s)
    return float(least_s)


def _offsets_nm(track: Track, other: Track, t_s: Floats) -> Records:
    mine, hers = (np.interp(t_s, each["t_s"], each["x_nm"] + 1j * each["y_nm"]) for each in (track.knots, other.knots))
    offsets_nm: Records = hers - mine
    return offsets_nm


class Passing(NamedTuple):
    """How a ship passes another."""

    other: str
    cpa_nm: float
    t_s: float
    factor: float

    @classmethod
    def of(cls, name: str, track: Track, other: Track, factor: float) -> "Passing":
        t_s, ranges = ranges_nm(track, other)
        return cls(name, float(ranges.min()), float(t_s[ranges.argmin()]), float(factor))


@jitable
def relative_bearing_deg(ship: State, other: State) -> float:
    """The other's bearing from the ship's head, from 0 up to 360."""
    return (bearing_deg(other.x_nm - ship.x_nm, other.y_nm - ship.y_nm) - ship.course_deg) % 360.0


@jitable
def range_nm(ship: State, other: State) -> float:
    return math.sqrt((other.x_nm - ship.x_nm) ** 2 + (other.y_nm - ship.y_nm) ** 2)
