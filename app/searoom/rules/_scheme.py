"""Rule 10: the fourteen ways in which a leg can violate a traffic separation scheme, and their penalties."""

import math
from enum import IntEnum
from typing import NamedTuple

from searoom.model import Floats, Record, Records, bearing_deg, inlined, jitable, kernel, record, wrap_deg

ALONG_DEG, JOINING_DEG, SQUARE_DEG, AGAINST_DEG = 10.0, 20.0, 10.0, 135.0
LANE = 0
ZONE = 1
LINE = 2
INSHORE = 3
LANE_MIDDLE = 4

_LINE_WIDTH_NM = 0.2  # what crossing a separation line counts as
_TURNING_IN_ZONE_NM = 0.5


class Violation(IntEnum):
    INSHORE_ENTERED = 0
    INSHORE_TRANSITED = 1
    INSHORE_EXITED = 2
    INSHORE_CROSSED = 3
    ZONE_ENTERED = 4
    ZONE_TRANSITED = 5
    ZONE_EXITED = 6
    ZONE_CROSSED = 7
    LANE_ENTERED = 8
    LANE_TRANSITED = 9
    LANE_EXITED = 10
    LANE_CROSSED = 11
    LANE_CROSS_TRANSITED = 12
    LANE_WRONG_DIRECTION = 13


# A few yards on a wrong heading are no departure from Rule 10. The miles that are pardoned, by kind of fault:
IN_INSHORE, IN_ZONE, AGAINST, ASKEW, DRIFTING = range(5)
PARDONED_NM = (0.01, 0.05, 0.02, 0.15, 3.0)

# No part from this one on is nearer the plane's origin than `beyond_nm`.
PART = record(kind="i4", first_edge="i4", last_edge="i4", direction_deg="f8", box_nm=("f8", 4), beyond_nm="f8")

VIOLATION = record(
    kind="i4", fault="i4", part="i4", t_s="f8", x_nm="f8", y_nm="f8", course_deg="f8", length_nm="f8", penalty="f8"
)


class Scheme(NamedTuple):
    """Edges are rows of x, y, x, y with the inside to their left. A zone's direction is that of its lanes."""

    parts: Records
    edges: Floats


class _Overlap(NamedTuple):
    share: float  # of the leg
    middle: float  # where along it
    starts_in: bool
    ends_in: bool


@inlined
def _overlap(scheme: Scheme, part: Record, start: Record, end: Record) -> _Overlap:
    west, south, east, north = part.box_nm[0], part.box_nm[1], part.box_nm[2], part.box_nm[3]
    x_nm, y_nm, run_x_nm, run_y_nm = start.x_nm, start.y_nm, end.x_nm - start.x_nm, end.y_nm - start.y_nm
    if (
        max(x_nm, end.x_nm) < west
        or min(x_nm, end.x_nm) > east
        or max(y_nm, end.y_nm) < south
        or min(y_nm, end.y_nm) > north
    ):
        return _Overlap(0.0, 0.0, False, False)
    run_squared = max(run_x_nm**2 + run_y_nm**2, 1e-18)
    share, moment, before_start, before_end = 0.0, 0.0, 0, 0
    for k in range(part.first_edge, part.last_edge):
        x0, y0 = scheme.edges[k, 0] - x_nm, scheme.edges[k, 1] - y_nm
        x1, y1 = scheme.edges[k, 2] - x_nm, scheme.edges[k, 3] - y_nm
        left0, left1 = run_x_nm * y0 - run_y_nm * x0, run_x_nm * y1 - run_y_nm * x1
        if (left0 > 0) != (left1 > 0):
            weight = left0 / (left0 - left1)
            at = ((x0 + weight * (x1 - x0)) * run_x_nm + (y0 + weight * (y1 - y0)) * run_y_nm) / run_squared
            if part.kind == LINE:
                crossed = min(_LINE_WIDTH_NM / math.sqrt(run_squared), 1.0) if 0 <= at < 1 else 0.0
                return _Overlap(crossed, at, False, False)
            enters, within = 1 if left0 > 0 else -1, min(max(at, 0.0), 1.0)
            share, moment = share - enters * within, moment - enters * within * within / 2
            before_start, before_end = before_start + enters * (at <= 0), before_end + enters * (at < 1)
    if share < 1e-9:
        return _Overlap(0.0, 0.0, False, False)
    return _Overlap(share, moment / share, before_start > 0, before_end > 0)


@jitable
def _off_deg(part: Record, course_deg: float) -> float:
    return abs(wrap_deg(course_deg - part.direction_deg))


@inlined
def _off_flow_deg(part: Record, start: Record, end: Record, heading_off_deg: float) -> float:
    """A lane is followed over the ground (Rule 10(b)), and crossed by heading (Rule 10(c))."""
    if start.set_east_kn == 0 and start.set_north_kn == 0:
        return heading_off_deg
    off_deg = _off_deg(part, bearing_deg(end.x_nm - start.x_nm, end.y_nm - start.y_nm))
    return off_deg if off_deg < 45 and abs(heading_off_deg - 90) > SQUARE_DEG else heading_off_deg


@jitable
def _square(part: Record, course_deg: float) -> bool:
    return abs(_off_deg(part, course_deg) - 90) <= SQUARE_DEG


@jitable
def _untidiness(off_deg: float, turning: bool) -> float:
    """Rule 10 asks for the lane's direction, or a right angle "as nearly as practicable", not for their limits."""
    if off_deg < 45:
        return 0.0 if turning else 0.5 * min(off_deg / ALONG_DEG, 1.0) ** 2
    return 0.0 if turning and off_deg < 90 else 3 * min(abs(off_deg - 90) / SQUARE_DEG, 3.0) ** 2


@jitable
def _passage(overlap: _Overlap) -> int:
    """Entered, transited, exited or crossed: the order of each area's violations."""
    if overlap.ends_in:
        return 1 if overlap.starts_in else 0
    return 2 if overlap.starts_in else 3


@jitable
def _sine(degrees: float) -> float:
    return math.sin(math.radians(degrees))


@jitable
def _lane_violation(overlap: _Overlap, off_deg: float) -> tuple[int, float]:
    """The kind, and the penalty for a leg wholly in violation; or -1."""
    passage = _passage(overlap)
    if off_deg > AGAINST_DEG:
        return Violation.LANE_WRONG_DIRECTION.value, 2 * _sine((off_deg - ALONG_DEG) / 2)
    if off_deg <= ALONG_DEG or abs(off_deg - 90) <= SQUARE_DEG:
        return -1, 0.0
    if passage == 1:
        return Violation.LANE_TRANSITED.value, _sine(off_deg - ALONG_DEG)
    if passage != 3:
        kind = Violation.LANE_ENTERED.value + passage if off_deg > JOINING_DEG else -1
        return kind, _sine(off_deg - JOINING_DEG) / 2
    if off_deg < 45:
        return Violation.LANE_CROSS_TRANSITED.value, _sine(off_deg - ALONG_DEG)
    return Violation.LANE_CROSSED.value, _sine(abs(off_deg - 90))


@jitable
def _stretch_end(knots: Records, first: int) -> int:
    """The last knot of the straight leg, or of the turn, that begins at a knot."""
    straight, last = abs(knots[first + 1].course_deg - knots[first].course_deg) < 1e-7, first + 1
    while last + 1 < len(knots) and (abs(knots[last + 1].course_deg - knots[last].course_deg) < 1e-7) == straight:
        last += 1
    return last


@jitable
def judge_scheme(scheme: Scheme, open_to_her: Records, knots: Records, found: Records) -> tuple[int, float, float]:
    """Fill `found`. Returns its count, the miles along a lane, and the weighted miles that are lawful but untidy."""
    count, along_nm, untidy_nm, first, course_before = 0, 0.0, 0.0, 0, knots[0].course_deg
    while len(scheme.parts) > 0 and first + 1 < len(knots):
        last = _stretch_end(knots, first)
        turning = abs(knots[first + 1].course_deg - knots[first].course_deg) >= 1e-7
        course_after = knots[last].course_deg
        if not turning and last + 1 < len(knots):
            course_after = knots[_stretch_end(knots, last)].course_deg
        elif turning:
            course_before = knots[first].course_deg
        stride = 1 if turning else last - first
        for k in range(first, last, stride):
            start, end = knots[k], knots[k + stride]
            length_nm = math.sqrt((end.x_nm - start.x_nm) ** 2 + (end.y_nm - start.y_nm) ** 2)
            farthest_nm = math.sqrt(max(start.x_nm**2 + start.y_nm**2, end.x_nm**2 + end.y_nm**2))
            for index in range(len(scheme.parts)):
                part = scheme.parts[index]
                if part.beyond_nm > farthest_nm:
                    break
                overlap = _overlap(scheme, part, start, end)
                if overlap.share == 0 or open_to_her[index]:
                    continue
                course_deg, inside_nm = (start.course_deg + end.course_deg) / 2, overlap.share * length_nm
                off_deg, kind, fault, weight = _off_deg(part, course_deg), -1, IN_ZONE, 1.0
                off_deg = _off_flow_deg(part, start, end, off_deg)
                along = off_deg <= (JOINING_DEG if turning else ALONG_DEG)
                if part.kind == LANE_MIDDLE:
                    untidy_nm -= inside_nm * along
                elif part.kind == INSHORE:
                    kind, fault, weight = Violation.INSHORE_ENTERED.value + _passage(overlap), IN_INSHORE, 2.0
                elif part.kind == LANE:
                    along_nm += inside_nm * along
                    untidy_nm += inside_nm * (along + _untidiness(off_deg, turning))
                    fault = AGAINST if off_deg > AGAINST_DEG else ASKEW if off_deg > JOINING_DEG else DRIFTING
                    if not turning or fault == AGAINST:
                        kind, weight = _lane_violation(overlap, off_deg)
                elif not _square(part, course_deg):
                    # She may turn in the zone, onto or off a square crossing.
                    crossing = _square(part, course_before) or _square(part, course_after)
                    if not (crossing and (turning or (part.kind == ZONE and inside_nm <= _TURNING_IN_ZONE_NM))):
                        kind = Violation.ZONE_ENTERED.value + _passage(overlap)
                if kind >= 0 and count < len(found):
                    row, at = found[count], overlap.middle
                    row.kind, row.fault, row.part, row.course_deg = kind, fault, index, course_deg
                    row.t_s = start.t_s + at * (end.t_s - start.t_s)
                    row.x_nm = start.x_nm + at * (end.x_nm - start.x_nm)
                    row.y_nm = start.y_nm + at * (end.y_nm - start.y_nm)
                    row.length_nm = _LINE_WIDTH_NM if part.kind == LINE else inside_nm
                    row.penalty = weight * overlap.share / (last - first if turning else 1)
                    count += 1
        first = last
    return count, along_nm, untidy_nm


@kernel
def scheme_violations(scheme: Scheme, open_to_her: Records, knots: Records, found: Records) -> tuple[int, float, float]:
    return judge_scheme(scheme, open_to_her, knots, found)


@jitable
def miles_in(found: Records, fault: int) -> float:
    total_nm = 0.0
    for row in found:
        if row.fault == fault:
            total_nm += row.length_nm
    return total_nm


@jitable
def scheme_factor(penalties: float, along_share: float, lane_encouragement: float) -> float:
    return max(0.0, 1 - penalties) * (1 + along_share * (lane_encouragement - 1))
