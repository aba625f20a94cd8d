"""Each drill's worked answer, against plain time stepping on the globe, for 1,000 numbers."""

import re
from collections import Counter

import numpy as np
import pytest
from pyproj import Geod

import stepping
from searoom.drills import DRILLS
from searoom.drills._kinds import drill

EARTH = Geod(ellps="WGS84")
NUMBERS = range(1, 1001)
T_S, LONG_S = np.arange(0.0, 3600, 4), np.arange(0.0, 4 * 3600, 5)


def figure(text):
    return float(re.search(r"[\d.]+", text)[0])


def wrap(degrees):
    return (degrees + 180) % 360 - 180


def run_nm(course_deg, speed_kn, t_s=T_S):
    return speed_kn * t_s / 3600 * np.exp(1j * np.radians(course_deg))


def place_and_course(scenario):
    """The target's, with own ship's north for north."""
    own, target = scenario.ships
    bearing_deg, back_deg, range_m = EARTH.inv(own.lon, own.lat, target.lon, target.lat)
    return range_m / 1852 * np.exp(1j * np.radians(bearing_deg)), target.course_deg - (back_deg + 180 - bearing_deg)


def test_the_radar_plot():
    briefs = set()
    for number in NUMBERS:
        made = drill("plot", number)
        own = made.scenario.own
        plots = np.array(re.findall(r"(\d\d):(\d\d) +(\d+)° +([\d.]+) nm", made.brief), float)
        times_s, places = 60 * (60 * plots[:, 0] + plots[:, 1]), plots[:, 3] * np.exp(1j * np.radians(plots[:, 2]))
        run = places[2] + run_nm(own.course_deg, own.speed_kn, times_s[2] - times_s[0]) - places[0]
        course_deg, speed_kn = np.degrees(np.angle(run)), abs(run) / (times_s[2] - times_s[0]) * 3600
        hers = places[2] + run_nm(course_deg, speed_kn, LONG_S)
        ranges_nm = abs(hers - run_nm(own.course_deg, own.speed_kn, LONG_S))
        aspect_deg = wrap(np.degrees(np.angle(-places[2])) - course_deg)
        stepped = ranges_nm.min(), LONG_S[ranges_nm.argmin()] / 60, course_deg % 360, speed_kn, abs(aspect_deg)
        cpa, tcpa, course, speed, aspect, turn = made.questions
        for question, value, within in zip(made.questions, stepped, (0.06, 0.6, 0.51, 0.06, 0.51), strict=False):
            assert abs(wrap(figure(question.answer) - value)) < within, (number, question.text)
        assert aspect.answer.startswith("green" if aspect_deg >= 0 else "red")
        new_deg, wanted_nm = figure(turn.answer), figure(turn.text)
        short, enough = (abs(hers - run_nm(new_deg + off, own.speed_kn, LONG_S)).min() for off in (-1, 1))
        assert short < wanted_nm < enough, number
        assert all(question.is_right(question.answer) for question in made.questions)
        for question, off in ((cpa, 0.6), (tcpa, 4), (course, 6), (speed, 2.2), (turn, -6)):
            assert not question.is_right(f"{figure(question.answer) + off:.1f}")
        briefs.add(made.brief)
    assert len(briefs) == len(NUMBERS)


@pytest.mark.parametrize("typed", ["", "soon", "nan", "1e999", "1.2.3", "-"])
def test_what_is_no_answer_is_wrong(typed):
    assert not any(question.is_right(typed) for kind in DRILLS for question in drill(kind, 5).questions)


def test_who_gives_way():
    met = set()
    for number in NUMBERS:
        made = drill("duty", number)
        (own, target), (place, course_deg) = made.scenario.ships, place_and_course(made.scenario)
        offsets = place + run_nm(course_deg, target.speed_kn) - run_nm(own.course_deg, own.speed_kn)
        assert abs(offsets).min() < 0.03, number
        bearing, aspect = wrap(np.degrees(np.angle([offsets[1], -offsets[1]])) - [own.course_deg, course_deg])
        head_on = max(abs(bearing), abs(aspect)) < 10
        if abs(aspect) > 112.5 or abs(bearing) > 112.5:
            expected = (
                ("You overtake", "Give way", "Rule 13")
                if abs(aspect) > 112.5
                else ("You are overtaken", "Stand on", "Rule 17")
            )
        elif target.status != "power":
            expected = "Head-on" if head_on else "Crossing", "Give way", "Rule 18"
        elif head_on:
            expected = "Head-on", "Give way", "Rule 14"
        else:
            expected = ("Crossing", "Give way", "Rule 15") if bearing > 0 else ("Crossing", "Stand on", "Rule 17")
        turning = "two short" if "only to port" in made.brief else "one short"
        signal = turning if expected[1] == "Give way" else "five short" if abs(place) < 2 else "None"
        *answers, sounded = (question.answer for question in made.questions)
        assert (tuple(answers), signal in sounded) == (expected, True), number
        assert all(question.answer in question.choices for question in made.questions)
        met |= {*expected, signal}
    assert len(met) == 4 + 2 + 5 + 4


def test_fog():
    edges = {"A": 30, "B": 90, "C": 112.5, "D": 150, "E": 210, "F": 292.5, "G": 330}
    sectors = Counter()
    for number in NUMBERS:
        made = drill("fog", number)
        (own, target), (place, course_deg) = made.scenario.ships, place_and_course(made.scenario)
        sector, turn = made.questions
        q = (np.degrees(np.angle(place)) - own.course_deg) % 360
        assert sector.answer == next((name for name, edge in edges.items() if q < edge), "A"), number
        new_deg, new_kn = map(figure, turn.answer.split(","))
        by_deg, domain = wrap(new_deg - own.course_deg), made.scenario.domain_of(own)
        east, north, headings, _ = stepping.sail(own.course_deg, own.speed_kn, by_deg, new_kn, own, 0.0, T_S)
        offsets = place + run_nm(course_deg, target.speed_kn) - (north + 1j * east)
        assert stepping.pair_factor(domain, headings, domain, course_deg, offsets.imag, offsets.real).min() > 0.99, (
            number
        )
        asked = {
            "A": (60, 90),
            "B": (min(q + 30, 97.5), 120),
            "C": (q - 190, q - 160),
            "E": (-40, -20),
            "G": (q - 270, 90),
        }
        least, most = asked.get(sector.answer, (q - 190, q - 170))
        slows = sector.answer in "AG" and abs(by_deg) < 3 and new_kn < own.speed_kn
        assert slows or least - 0.6 <= by_deg <= most + 0.6, number
        assert turn.is_right(turn.answer), number
        assert not turn.is_right(f"{own.course_deg:.0f}")
        assert slows or not turn.is_right(f"{(own.course_deg - by_deg) % 360:.0f}")
        sectors[sector.answer] += 1
    assert min(sectors[name] for name in edges) > 20
