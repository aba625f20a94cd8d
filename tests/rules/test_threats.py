"""Who is a threat, in which sector or kind of meeting, and whose duty it is to act."""

from dataclasses import replace

import pytest

from searoom.model import Contact, Scene
from searoom.rules import decision_s, diagram_turn_deg, find_threats, held_tracks, list_targets
from searoom.rules._diagram import SECTORS, sector_of
from seaway import converging, in_fog, in_sight, ship

OWN = converging("Own", 0, 10, 30)


def threats(scenario, fixed=None):
    scene = Scene.of(scenario)
    return find_threats(scene, 0, held_tracks(scene), fixed)


@pytest.mark.parametrize(
    ("bearing_deg", "sector", "turn_deg"),
    [
        (345, "A", (60, 90)),
        (45, "B", (75, 120)),
        (85, "B", (97.5, 120)),
        (100, "C", (-90, -60)),
        (130, "D", (-60, -40)),
        (190, "E", (-40, -20)),
        (250, "F", (60, 80)),
        (310, "G", (40, 90)),
    ],
)
def test_the_diagram(bearing_deg, sector, turn_deg):
    assert sector_of(bearing_deg) == sector
    assert diagram_turn_deg(SECTORS.index(sector), bearing_deg, False) == turn_deg


def test_only_the_original_diagram_turns_to_port_for_a_ship_forward_of_the_beam():
    assert sector_of(80, original=True) == "C"
    assert max(diagram_turn_deg(SECTORS.index("C"), 80, True)) < 0
    assert min(diagram_turn_deg(SECTORS.index("C"), 80, False)) > 0


@pytest.mark.parametrize(
    ("course_deg", "speed_kn", "status", "expected"),
    [
        (180, 10, "power", ("head-on", "give way", "Rule 14")),
        (270, 10, "power", ("crossing", "give way", "Rule 15")),
        (90, 10, "power", ("crossing", "stand on", "Rule 17")),
        (0, 5, "power", ("overtaking", "give way", "Rule 13")),
        (10, 16, "power", ("overtaken", "stand on", "Rule 17")),
        (90, 10, "fishing", ("crossing", "give way", "Rule 18")),
        (10, 16, "sailing", ("overtaken", "stand on", "Rule 17")),
        (90, 0.2, "power", ("stopped ship", "give way", "Rule 8")),
    ],
)
def test_duties_in_sight(course_deg, speed_kn, status, expected):
    (threat,) = threats(in_sight(OWN, converging("Other", course_deg, speed_kn, 30, status=status)))
    assert (threat.encounter, threat.duty, threat.rule) == expected


def test_a_hampered_ship_stands_on_for_a_fishing_vessel_to_starboard():
    (threat,) = threats(in_sight(replace(OWN, status="restricted"), converging("F", 270, 10, 30, status="fishing")))
    assert (threat.duty, threat.rule) == ("stand on", "Rule 18")


def test_a_sector_is_taken_at_six_miles_and_then_holds():
    (far,) = threats(in_fog(ship("Own", 0, 0, 0), ship("Other", 2.9, 14, 180)))
    near = in_fog(ship("Own", 0, 0, 0), ship("Other", 2.9, 3, 180))
    assert (far.sector, threats(near)[0].sector) == ("A", "B")
    assert threats(near, {("Own", "Other"): far})[0].sector == "A"


@pytest.mark.parametrize(("range_nm", "expected_s"), [(12, 180), (6.5, 108), (5, 0)])
def test_danger_shortens_the_decision_time(range_nm, expected_s):
    scenario = in_fog(ship("Own", 0, 0, 0), ship("Other", 0, range_nm, 180))
    assert decision_s(Scene.of(scenario), threats(scenario)) == pytest.approx(expected_s, abs=10)


def test_ships_that_lie_together_in_harbour_are_no_threat():
    harbour = in_fog(ship("Own", 0, 0, 0, 0), ship("Berthed", 0.05, 0, 0, 0), ship("Coming", 0, 1, 180, 5))
    assert [threat.name for threat in threats(replace(harbour, open_ended=True))] == ["Coming"]


def test_targets_are_listed_most_dangerous_first_and_the_unknown_is_none():
    others = ship("Past", 0, -9, 180), converging("Later", 90, 10, 45, on=(0, 2.5)), converging("Soon", 270, 10, 30)
    lurker = ship("Lurker", 1, -4, 0)
    rows = list_targets(in_sight(OWN, *others, contacts=(Contact("Lurker", lurker.lat, lurker.lon),)))
    assert [row.name for row in rows] == ["Soon", "Later", "Lurker", "Past"]
    assert (rows[0].cpa_nm, rows[0].tcpa_min, rows[0].bearing_deg) == pytest.approx((0, 30, 45), abs=0.01)
    assert (rows[2].cpa_nm, rows[2].approach_factor) == (None, None)
    assert rows[3].tcpa_min < 0
