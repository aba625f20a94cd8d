from dataclasses import replace

import pytest

from searoom.model import Scenario, Ship
from searoom.planner import predict
from searoom.session import Expectations
from searoom.wording import conduct_text
from sensors.sea import place

OWN = Ship("Own ship", *place(), 0, 10, own=True)
TERN = Ship("TERN", *place(5.5), 180, 10, cooperates=False, mmsi=211000001)
HEAD_ON = Scenario("", "restricted", (OWN, TERN), "coastal")


def expecting(scenario):
    expectations = Expectations()
    assert (expectations.judge(scenario, 0, ["TERN"]), expectations.lacking) == ([], True)
    expectations.expect(predict(scenario), scenario, 0)
    return expectations


@pytest.mark.parametrize(
    ("t_s", "change", "verdict", "does"),
    [
        (10, {"course_deg": 184}, "waiting", "due in"),
        (900, {}, "overdue", "has not"),
        (300, {"course_deg": 240, "name": "TERN II"}, "doing", "has turned 60° to starboard"),
        (300, {"course_deg": 150}, "wrong", "has turned 30° to port instead"),
        (300, {"speed_kn": 4}, "doing", "has slowed instead"),
    ],
)
def test_whether_she_is_doing_it(t_s, change, verdict, does):
    tern = replace(TERN, **change)
    (conduct,) = expecting(HEAD_ON).judge(replace(HEAD_ON, ships=(OWN, tern)), t_s, [tern.name])
    assert (conduct.ought, conduct.verdict) == ("starboard", verdict)
    assert conduct_text(conduct).startswith(f"ought to turn to starboard: {does}")


def test_a_stand_on_ship_ought_to_hold_on():
    crossing = Scenario("", "good", (OWN, replace(TERN, lat=place(4, 4)[0], lon=place(4, 4)[1], course_deg=270)))
    assert conduct_text(expecting(crossing).judge(crossing, 60, ["TERN"])[0]) == "ought to hold on: is doing so"


def test_nothing_is_said_of_a_lost_ship_or_under_other_rules_or_long_after():
    assert expecting(HEAD_ON).judge(HEAD_ON, 900, ["TERN"], lost={"TERN"})[0].verdict == "unknown"
    assert not expecting(HEAD_ON).judge(replace(HEAD_ON, visibility="good"), 10, ["TERN"])
    assert conduct_text(expecting(HEAD_ON).judge(HEAD_ON, 60, [])[0]).endswith("no longer needed")
    assert not expecting(HEAD_ON).judge(HEAD_ON, 600, [])
