"""One target for a ship that several sensors see. In doubt she stays two: a ship too many is the safer error."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable

from searoom.model import METRES_PER_NM
from searoom.sensors._picture import Target
from searoom.sensors._plot import Plot, velocity

_GATE_NM = 0.08
_GATE_PER_NM_OF_RANGE = 0.025  # a degree and a half of bearing
_GATE_KN = 2.5
_GATE_PER_KN = 0.2
_WIDER_ONCE_PAIRED = 1.5
_LONGEST_SHIP_NM = 0.25
_AIS_LEADS_FOR_S = 30.0


def fuse(ais: Iterable[Target], radar: Iterable[Target], own: Plot | None, before: Iterable[Target]) -> list[Target]:
    """`before` is the last picture's targets. Pairs that it made hold through a wider gate, so as not to flicker."""
    by_radar = defaultdict(list)
    for echo in radar:
        by_radar[echo.key.rpartition(" ")[0]].append(echo)
    paired = {(target.key, key) for target in before for key in target.radar_keys}
    targets = list(ais)
    for echoes in by_radar.values():
        targets = _add_radar(targets, echoes, own, paired)
    return targets


def _add_radar(
    targets: list[Target], echoes: list[Target], own: Plot | None, paired: set[tuple[str, str]]
) -> list[Target]:
    targets = sorted(targets, key=lambda target: target.plot.lat)
    lats = [target.plot.lat for target in targets]
    candidates = []
    for number, echo in enumerate(echoes):
        gate_nm = _GATE_NM + _GATE_PER_NM_OF_RANGE * (own.distance_nm(echo.plot) if own else 0.0)
        reach_deg = _WIDER_ONCE_PAIRED * (gate_nm + _LONGEST_SHIP_NM) / 60
        for index in range(bisect_left(lats, echo.plot.lat - reach_deg), bisect_right(lats, echo.plot.lat + reach_deg)):
            misfit = _misfit(targets[index], echo, gate_nm)
            if (targets[index].key, echo.key) in paired:
                misfit /= _WIDER_ONCE_PAIRED
            if misfit <= 1:
                candidates.append((echo.lost, targets[index].lost, misfit, index, number))
    taken, single = set(), dict(enumerate(echoes))
    for *_, index, number in sorted(candidates):
        if index not in taken and number in single:
            taken.add(index)
            targets[index] = _joined(targets[index], single.pop(number))
    return targets + list(single.values())


def _misfit(target: Target, echo: Target, gate_nm: float) -> float:
    """1 at the edge of the gate, in position or in motion."""
    if target.beacon:  # the boat that goes to it is a ship of her own
        return math.inf
    gate_nm += min((target.length_m or 0.0) / 2 / METRES_PER_NM, _LONGEST_SHIP_NM)  # her antenna may be at one end
    misfit = target.plot.distance_nm(echo.plot) / gate_nm
    if misfit > _WIDER_ONCE_PAIRED or not (target.motion_known and echo.motion_known):
        return misfit
    hers, its = (velocity(plot.course_deg or 0.0, plot.speed_kn or 0.0) for plot in (target.plot, echo.plot))
    return max(misfit, abs(hers - its) / (_GATE_KN + _GATE_PER_KN * abs(hers)))


def _joined(target: Target, echo: Target) -> Target:
    """AIS shows a turn sooner than radar does, so it leads for as long as it is fresh."""
    joined = target._replace(radar_keys=(*target.radar_keys, echo.key), lost=target.lost and echo.lost)
    stale = target.lost or (target.age_s > echo.age_s + _AIS_LEADS_FOR_S and not target.moored)
    if echo.lost or not (stale or not target.motion_known):
        return joined
    plot = echo.plot if echo.motion_known else Plot(*echo.plot[:3], *target.plot[3:])
    return joined._replace(plot=plot, age_s=echo.age_s, manoeuvring=echo.manoeuvring, error_kn=echo.error_kn)
