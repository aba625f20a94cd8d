"""Rule 9(a): whether a track keeps to her own side of a channel, and to the proper side of each mark."""

import math
from typing import NamedTuple

from searoom.model import ALONG_CHANNEL_DEG, OFF_SIDE_NM, Floats, Record, Records, jitable, kernel, record

# A reach of a channel, as one ship must use it. Distances across it are to starboard of its middle, as she goes.
SIDED_REACH = record(
    x_nm="f8",
    y_nm="f8",
    east="f8",
    north="f8",
    half_length_nm="f8",
    half_width_nm="f8",
    own_side_nm="f8",  # where her side begins
    far_edge_nm="f8",  # beyond this she is not in the channel at all
    near_edge_nm="f8",  # and beyond this she has left a fairway that she had better keep to
)
# The line from a mark that she does not cross.
BAR = record(x_nm="f8", y_nm="f8", east="f8", north="f8", length_nm="f8", lateral="?")

_ALONG = math.cos(math.radians(ALONG_CHANNEL_DEG))
_PASSING = 0.7  # the sine of the least angle at which she passes a lateral mark, and is not crossing its channel
_AIM = 0.4  # of the half width: where she is well on her side
_OUTSIDE = 4.0  # half widths: running outside an edge is lawful, but no way to mend her side


class Channels(NamedTuple):
    """For the search, with a row for each ship. A reach or a bar of no length only fills its row."""

    reaches: Records
    bars: Records
    binding: Records  # whether a departure is a finding for her


class OffSide(NamedTuple):
    excess: float  # over 1, it is a departure from the Rule
    length_nm: float
    worst_s: float
    aside_nm: float  # how far to starboard she should then be
    astray_nm: float  # the miles to port of the middle or outside the fairway, weighted by how far
    middling_nm: float  # and the same for being short of well on her side


@jitable
def _between(start: float, end: float, low: float, high: float, first: float, last: float) -> tuple[float, float]:
    """The part of a leg, from `first` to `last`, in which a value that runs from `start` to `end` is within limits."""
    if abs(end - start) < 1e-12:
        return (first, last) if low <= start <= high else (first, first)
    one, other = (low - start) / (end - start), (high - start) / (end - start)
    return max(first, min(one, other)), min(last, max(one, other))


@jitable
def place_in(reach: Record, x_nm: float, y_nm: float) -> tuple[float, float]:
    """Along a reach, and to starboard of one who goes the way of its `east` and `north`."""
    x_nm, y_nm = x_nm - reach.x_nm, y_nm - reach.y_nm
    return x_nm * reach.east + y_nm * reach.north, x_nm * reach.north - y_nm * reach.east


@jitable
def way_along(reach: Record, east: float, north: float) -> int:
    """1 or -1 for a ship that follows it one way or the other; else 0."""
    along = east * reach.east + north * reach.north
    return 0 if along * along <= _ALONG**2 * (east * east + north * north) else 1 if along > 0 else -1


@jitable
def off_side(reaches: Records, knots: Records) -> OffSide:
    excess, total_nm, worst, worst_s, aside_nm, astray_nm, middling_nm = 0.0, 0.0, 0.0, math.inf, 0.0, 0.0, 0.0
    for k in range(1, len(knots) if len(reaches) else 0):
        start, end = knots[k - 1], knots[k]
        run_x_nm, run_y_nm = end.x_nm - start.x_nm, end.y_nm - start.y_nm
        leg_nm = math.sqrt(run_x_nm**2 + run_y_nm**2)
        for reach in reaches:
            half_nm, wide_nm = reach.half_length_nm, reach.half_width_nm
            if abs(start.x_nm - reach.x_nm) + abs(start.y_nm - reach.y_nm) > 1.5 * (
                leg_nm + half_nm + _OUTSIDE * wide_nm
            ):
                continue
            way = way_along(reach, run_x_nm, run_y_nm)
            from_nm, from_side_nm = place_in(reach, start.x_nm, start.y_nm)
            to_nm, to_side_nm = place_in(reach, end.x_nm, end.y_nm)
            first, last = _between(from_nm, to_nm, -half_nm, half_nm, 0.0, 1.0)
            if way == 0 or last <= first:
                continue
            side_nm = way * (from_side_nm + (to_side_nm - from_side_nm) * (first + last) / 2)
            if abs(side_nm) < _OUTSIDE * wide_nm:
                outside = 5 * (side_nm - reach.near_edge_nm) / wide_nm
                astray_nm += leg_nm * (last - first) * min(max(-side_nm / wide_nm, outside, 0.0), 1.0)
                middling_nm += leg_nm * (last - first) * min(max(_AIM - side_nm / wide_nm, outside, 0.0), 1.0)
            first, last = _between(
                way * from_side_nm, way * to_side_nm, reach.far_edge_nm, reach.own_side_nm, first, last
            )
            if last > first:
                wrong_nm, short_nm = leg_nm * (last - first), _AIM * wide_nm - side_nm
                excess, total_nm = excess + wrong_nm / max(2 * wide_nm, OFF_SIDE_NM), total_nm + wrong_nm
                if wrong_nm * short_nm > worst:
                    worst, aside_nm = wrong_nm * short_nm, short_nm
                    worst_s = start.t_s + (end.t_s - start.t_s) * (first + last) / 2
    return OffSide(excess, total_nm, worst_s, aside_nm, astray_nm, middling_nm)


@jitable
def passes_behind(bar: Record, knots: Records) -> tuple[float, float]:
    """When she first crosses it, or infinity; and how far to starboard of her the mark then is."""
    from_nm, from_side_nm = place_in(bar, knots[0].x_nm, knots[0].y_nm)
    for k in range(1, len(knots)):
        to_nm, to_side_nm = place_in(bar, knots[k].x_nm, knots[k].y_nm)
        if (from_side_nm > 0) != (to_side_nm > 0):
            across_nm = to_side_nm - from_side_nm
            share = -from_side_nm / across_nm
            behind_nm = from_nm + share * (to_nm - from_nm)
            passing = not bar.lateral or abs(across_nm) > _PASSING * math.hypot(across_nm, to_nm - from_nm)
            if passing and 0 < behind_nm < bar.length_nm:
                return knots[k - 1].t_s + share * (knots[k].t_s - knots[k - 1].t_s), math.copysign(behind_nm, across_nm)
        from_nm, from_side_nm = to_nm, to_side_nm
    return math.inf, 0.0


@kernel
def judge_channels(reaches: Records, bars: Records, knots: Records, passed: Floats) -> OffSide:
    """Also fills `passed` with what `passes_behind` gives for each bar."""
    for k in range(len(bars)):
        passed[k, 0], passed[k, 1] = passes_behind(bars[k], knots)
    return off_side(reaches, knots)
