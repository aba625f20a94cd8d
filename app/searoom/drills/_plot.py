"""The radar plot: from three ranges and bearings, how she passes and what she does; then the turn for a wanted CPA."""

import math
import re
from random import Random

import numpy as np

from searoom.drills._drill import (
    Drill,
    PlotLines,
    Question,
    collision_course,
    direction_deg,
    encounter_of,
    own_ship,
    vector,
)
from searoom.io import parse_number
from searoom.model import closest_point, make_state, wrap_deg
from searoom.wording import exercise_time, three_figures

_WITHIN_NM, _WITHIN_MIN, _WITHIN_DEG, _WITHIN_KN = 0.5, 3.0, 5.0, 2.0
_TURNS_DEG = 20, 90
_TURN_STEP_DEG = 0.25


def plot_drill(random: Random) -> Drill | None:
    """The answers follow from the figures as they are given, which are rounded as a radar's are read."""
    own, apart_min = own_ship(random), random.choice((3, 6))
    last = vector(own.course_deg + random.uniform(-60, 70), random.uniform(5, 9))
    if (roughly := collision_course(random, own, last + vector(random.uniform(0, 360), 0.9), (15, 35))) is None:
        return None
    ours, hours = vector(own.course_deg, own.speed_kn), 2 * apart_min / 60
    first, last = _as_read(last - (roughly - ours) * hours), _as_read(last)
    plots, hers = (first, _as_read((first + last) / 2), last), ours + (last - first) / hours
    cpa_nm, tcpa_s = _closest(own.course_deg, own.speed_kn, last, hers)
    wanted_nm = random.choice((2.0, 2.5, 3.0))
    turns_deg = np.arange(0, _TURNS_DEG[1], _TURN_STEP_DEG).tolist()
    turn_deg = next((d for d in turns_deg if _closest(own.course_deg + d, own.speed_kn, last, hers)[0] >= wanted_nm), 0)
    if turn_deg < _TURNS_DEG[0] or abs(hers) < 6 or abs(first) > 12:
        return None
    new_deg, course_deg = own.course_deg + turn_deg, direction_deg(hers)
    aspect_deg, new_tcpa_s = wrap_deg(direction_deg(-last) - course_deg), _closest(new_deg, own.speed_kn, last, hers)[1]
    if not 5 * 60 < new_tcpa_s < 3600:
        return None
    aspect = f"{'green' if aspect_deg >= 0 else 'red'} {abs(aspect_deg):.0f}°"
    questions = (
        _figure("CPA, nm", f"{cpa_nm:.1f} nm", cpa_nm, _WITHIN_NM),
        _figure("TCPA from the last plot, min", f"{tcpa_s / 60:.0f} min", tcpa_s / 60, _WITHIN_MIN),
        _angle("The target's course", three_figures(course_deg), course_deg),
        _figure("The target's speed, kn", f"{abs(hers):.1f} kn", abs(hers), _WITHIN_KN),
        _angle("Aspect, as red 20 or green 35", aspect, aspect_deg),
        _angle(f"Course to starboard for CPA {wanted_nm:g} nm", three_figures(new_deg), new_deg),
    )
    told = (
        f"{exercise_time(60 * apart_min * (k - 2))[:5]}   {three_figures(direction_deg(each))}   {abs(each):.1f} nm"
        for k, each in enumerate(plots)
    )
    brief = f"You steer {three_figures(own.course_deg)} at {own.speed_kn:g} kn. The radar gives:\n" + "\n".join(told)
    working = (
        f"O to A is the relative motion: {abs(last - first):.1f} nm in {2 * apart_min} min. Carry it on to the CPA.",
        f"W to O is your own run: {own.speed_kn * hours:.1f} nm. W to A is the target's: {abs(hers) * hours:.1f} nm.",
        f"A turn of {turn_deg:.0f}° swings the relative line until it touches the {wanted_nm:g} nm ring.",
    )
    after = last + (hers - vector(new_deg, own.speed_kn)) * new_tcpa_s / 3600
    lines = PlotLines(plots, first - ours * hours, last + (hers - ours) * tcpa_s / 3600, after)
    brief += "\nTake your turn as made at once, at the last plot."
    return Drill("plot", encounter_of("restricted", own, last, hers), brief, questions, working, lines)


def _as_read(place_nm: complex) -> complex:
    return vector(round(direction_deg(place_nm)), round(abs(place_nm), 1))


def _closest(course_deg: float, speed_kn: float, place_nm: complex, way_kn: complex) -> tuple[float, float]:
    hers = make_state(0.0, place_nm.imag, place_nm.real, direction_deg(way_kn), abs(way_kn))
    return closest_point(make_state(0.0, 0.0, 0.0, course_deg, speed_kn), hers)


def _figure(text: str, answer: str, value: float, within: float) -> Question:
    return Question(text, answer, lambda typed: abs(_number_in(typed) - value) <= within)


def _angle(text: str, answer: str, value_deg: float) -> Question:
    return Question(text, answer, lambda typed: abs((_number_in(typed) - value_deg + 180) % 360 - 180) <= _WITHIN_DEG)


def _number_in(typed: str) -> float:
    """Red, or port, is negative. What is no number is NaN, which is never right."""
    found = re.fullmatch(r"\s*([a-z]*)\s*([-+−]?[\d.,]+)\s*°?\s*([a-z]*)\s*", typed.lower())
    try:
        value = parse_number(found[2].replace("−", "-")) if found else math.nan
    except ValueError:
        return math.nan
    return -abs(value) if found and {found[1], found[3]} & {"r", "red", "p", "port"} else value
