"""Which single manoeuvres the rules ask for: the display's white area."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from searoom.model import Floats, Scene, Track, relative_bearing_deg, three_figures
from searoom.rules import (
    SECTORS,
    STAND_ON_LEAD_S,
    Threat,
    bars_port_turn,
    diagram_turn_deg,
    governing,
    keeps_speed_in_turn,
)

SAME_SPEED_KN = 0.5
SAME_COURSE_DEG = 2.5


@dataclass(frozen=True)
class Asked:
    """Alterations between the pairs in `turns_deg`, at present speed if `same_speed`; and perhaps slowing alone."""

    by: str
    turns_deg: tuple[tuple[float, float], ...] = ((-180.0, 180.0),)
    same_speed: bool = False
    or_slowing: bool = False
    limit_kn: float = np.inf

    def allows(self, alterations_deg: Floats, speeds_kn: Floats, present_kn: float) -> NDArray[np.bool_]:
        allowed = np.zeros(len(speeds_kn), bool)
        for least_deg, most_deg in self.turns_deg:
            allowed |= (least_deg <= alterations_deg) & (alterations_deg <= most_deg)
        if self.same_speed:
            allowed &= abs(speeds_kn - present_kn) <= SAME_SPEED_KN
        if self.or_slowing:
            allowed |= (abs(alterations_deg) <= SAME_COURSE_DEG) & (speeds_kn < present_kn - SAME_SPEED_KN)
        return allowed & (speeds_kn <= self.limit_kn)

    def in_words(self, course_deg: float) -> str:
        if not self.turns_deg and not self.or_slowing:
            return self.by
        arcs = [f"{three_figures(course_deg + a)} to {three_figures(course_deg + b)}" for a, b in self.turns_deg]
        turn = " or ".join(arcs) + (" at present speed" if self.same_speed else "")
        ways = [way for way in (turn if arcs else "", "slowing down" if self.or_slowing else "") if way]
        return f"{self.by} asks for {', or '.join(ways)}"


def asked_in_fog(scene: Scene, threats: Sequence[Threat], tracks: Sequence[Track], delay_s: float) -> Asked:
    original, own = scene.scenario.settings.diagram == "original", tracks[scene.own].at(delay_s)
    bearings_deg = {threat: relative_bearing_deg(own, tracks[threat.index].at(delay_s)) for threat in threats}
    threat = governing(threats)
    sector = SECTORS.index(threat.sector or "A")
    least_deg, most_deg = diagram_turn_deg(sector, bearings_deg[threat], original)
    if any(bars_port_turn(bearing_deg, original) for bearing_deg in bearings_deg.values()):
        least_deg = max(least_deg, -SAME_COURSE_DEG)
    if least_deg > most_deg:
        return Asked("Rule 19(d) bars the diagram's turn to port", ())
    return Asked("the diagram", ((least_deg, most_deg),), *[keeps_speed_in_turn(sector)] * 2)


def asked_in_sight(scene: Scene, threats: Sequence[Threat], delay_s: float) -> Asked:
    settings, threat = scene.scenario.settings, governing(threats)
    if any(each.in_extremis for each in threats):
        return Asked("Rule 17(b)")
    if not threat.owed and threat.breach_s - delay_s > STAND_ON_LEAD_S:
        return Asked("Rule 17 asks her to stand on for now", ())
    starboard = settings.min_turn_deg, settings.max_turn_deg
    if any(each.bars_port_turn for each in threats):
        return Asked(threat.rule, (starboard,), same_speed=True)
    return Asked(threat.rule, (starboard, (-starboard[1], -starboard[0])), same_speed=True)
