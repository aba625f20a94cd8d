"""Fog: the Cockcroft sector, and the turn, picked on a blank display. A white pixel is right."""

import re
from dataclasses import replace
from random import Random

from searoom.ctpa import Display, compute_display
from searoom.drills._drill import Drill, Question, collision_course, encounter_of, own_ship, vector
from searoom.model import OVERTAKING_DEG, Scenario, side_of, wrap_deg
from searoom.rules import SECTORS, sector_ends
from searoom.wording import SECTOR_PLACES, SECTOR_TURNS, speed_text, three_figures

_SIZE = 41
_CLEAR_OF_AN_EDGE_DEG = 3.0
_SAME_SPEED_KN = 1.0  # a pick on a blank display is no nearer than this
_LEAST_WHITE_PIXELS = 4


def fog_drill(random: Random) -> Drill | None:
    own, ends = own_ship(random), sector_ends(original=False)
    (from_deg, _), (to_deg, _) = random.choice(list(zip((ends[-1], *ends), ends, strict=False)))
    off_bow_deg = from_deg + random.uniform(_CLEAR_OF_AN_EDGE_DEG, (to_deg - from_deg) % 360 - _CLEAR_OF_AN_EDGE_DEG)
    abaft = abs(wrap_deg(off_bow_deg)) > OVERTAKING_DEG
    own = replace(own, speed_kn=own.speed_kn - 3 * abaft)
    place_nm = vector(own.course_deg + off_bow_deg, random.uniform(3, 3.5) if abaft else random.uniform(4.5, 5.8))
    if (way_kn := collision_course(random, own, place_nm, (14, 40))) is None:
        return None
    scenario = encounter_of("restricted", own, place_nm, way_kn)
    display = _display(scenario)
    best, (threat,) = display.best, display.threats
    if best.verdict != "W" or (display.classes == ord("W")).sum() < _LEAST_WHITE_PIXELS or not threat.sector:
        return None

    def is_white(picked: str) -> bool:
        order = picked_order(picked, scenario)
        return order is not None and display.trial(*order).verdict == "W"

    if not is_white(answer := pick_text(best.course_deg, best.speed_kn)):  # in round figures
        return None
    questions = (
        Question.of_choices("The sector", threat.sector, SECTORS),
        Question("Your course and speed", answer, is_white),
    )
    side = f"{abs(wrap_deg(off_bow_deg)):.0f}° to {side_of(wrap_deg(off_bow_deg))}"
    working = (
        f"The target bears {side} of your bow. That is sector {threat.sector}, {SECTOR_PLACES[threat.sector]}.",
        f"The diagram says: {SECTOR_TURNS[threat.sector]}.",
        "Every white point of the display is right.",
    )
    brief = "Thick fog. The target is on a steady bearing, and does nothing. Click your manoeuvre on the blank display."
    return Drill("fog", scenario, brief, questions, working)


def pick_text(course_deg: float, speed_kn: float) -> str:
    return f"{three_figures(course_deg)}, {speed_text(speed_kn)}"


def picked_order(text: str, scenario: Scenario) -> tuple[float, float] | None:
    """A course, and perhaps a speed. One that is near her own means to keep it, unless it is white as it is."""
    own = scenario.own
    figures = [float(each) for each in re.findall(r"\d{1,3}(?:\.\d+)?", text)]
    if not 0 < len(figures) < 3:
        return None
    course_deg, speed_kn = (*figures, own.speed_kn)[:2]
    if course_deg > 360 or speed_kn > own.top_speed_kn + _SAME_SPEED_KN:
        return None
    speed_kn = min(speed_kn, own.top_speed_kn)
    if (
        0 < abs(speed_kn - own.speed_kn) <= _SAME_SPEED_KN
        and _display(scenario).trial(course_deg, speed_kn).verdict != "W"
    ):
        return course_deg, own.speed_kn
    return course_deg, speed_kn


def _display(scenario: Scenario) -> Display:
    return compute_display(scenario, _SIZE, grounding=False)
