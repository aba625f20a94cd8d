"""The simulation: orders, the targets' behaviours, the weather, and going on differently."""

import json
from dataclasses import replace

import pytest

from files.baseline import least_factor as stepped_factor
from searoom.cli import main
from searoom.files import read_scenario
from searoom.files._examples import EXAMPLES
from searoom.model import Settings, TimedOrder, Waypoint
from searoom.rules import actions_of
from searoom.training import ConOrder, Run, new_exercise, simulate_json, typed_order, with_ship
from training.exercises import course_of, least_factor, meeting, same_tracks

ALONE = replace(new_exercise(), shoreline=False, settings=Settings())


def ordered(*orders):
    return Run.of(ALONE, orders=orders).without_idle_advice().sailed(orders[-1].t_s)


def test_she_answers_an_order_at_her_own_rates():
    run = ordered(ConOrder(60, "helm", 60, 6))
    assert [course_of(run, 0, t_s) for t_s in (160, 260, 900)] == pytest.approx([30, 60, 60], abs=0.1)
    assert [run.own_track.at(t_s).speed_kn for t_s in (60, 240, 900)] == pytest.approx([12, 9, 6])


def test_an_order_of_speed_lets_the_turn_go_on_and_a_side_is_kept():
    run = ordered(ConOrder(0, "helm", 270, side="starboard"), ConOrder(30, "helm", speed_kn=8))
    assert (course_of(run, 0, 300), course_of(run, 0, 1000)) == pytest.approx((90, 270), abs=0.1)
    assert run.own_track.at(1000).speed_kn == 8


def test_a_course_and_then_a_speed_in_one_pause_are_one_order():
    run = Run.of(ALONE).sailed(30).with_order(ConOrder(30, "helm", 40)).with_order(ConOrder(30, "helm", speed_kn=5))
    assert run.orders == (ConOrder(30, "helm", 40, 5),)


def test_following_the_route_brings_her_to_her_goal_even_from_a_stop():
    run = ordered(ConOrder(0, "helm", 90, 0), ConOrder(1200, "route"))
    assert run.own_track.at(1199).speed_kn == pytest.approx(0)
    assert run.own_track.xy_nm[-1] == pytest.approx(run.voyage.ways[0][-1], abs=0.01)


def test_she_rejoins_a_bent_route_at_the_next_waypoint():
    route = Waypoint(55.93, 19.0), Waypoint(55.93, 19.2), Waypoint(56.0, 19.2)
    bent = with_ship(ALONE, 0, replace(ALONE.own, route=route))
    run = Run.of(bent, orders=(ConOrder(1000, "helm", 120), ConOrder(1300, "route"))).without_idle_advice().sailed(1300)
    assert [(each.lat, each.lon) for each in run.picture_at(1300).own.route] == [(55.93, 19.2), (56.0, 19.2)]
    assert 45 < course_of(run, 0, 1600) < 90


@pytest.mark.parametrize(
    ("course", "speed", "told"),
    [
        ("075", "", "Steer 075°"),
        ("+30", "8,5 kn", "Starboard 030°, 8.5 kn"),
        ("−20°", "", "Port 340°"),
        ("", "0", "0 kn"),
    ],
)
def test_typed_orders(course, speed, told):
    assert str(typed_order(course, speed, ALONE.own)) == told


@pytest.mark.parametrize(
    ("course", "speed", "cause"),
    [("", " ", "type a course"), ("400", "", "0 to 360"), ("", "16", "top speed is 15"), ("left", "", "left")],
)
def test_orders_that_cannot_be_given(course, speed, cause):
    with pytest.raises(ValueError, match=cause):
        typed_order(course, speed, ALONE.own)


def test_a_script_is_carried_out_and_the_adviser_is_not_told_of_it():
    scenario = meeting(45, "script")
    script = TimedOrder(120, 300), TimedOrder(150, speed_kn=6)
    run = Run.of(with_ship(scenario, 1, replace(scenario.ships[1], script=script))).sailed(0)
    assert (course_of(run, 1, 100), course_of(run, 1, 600)) == pytest.approx((270, 300), abs=0.2)
    assert run.tracks[1].at(600).speed_kn == pytest.approx(6)
    assert run.picture_at(0).ships[1].script == ()
    assert run.scenario_at(130).ships[1].script == (TimedOrder(20, speed_kn=6),)


def test_a_target_that_obeys_the_rules_gives_way_and_a_late_one_does_so_late():
    prompt, late = (Run.of(meeting(-45, role)).sailed(1300) for role in ("rules", "late"))
    prompt_turn, late_turn = (actions_of(run.tracks[1])[0] for run in (prompt, late))
    assert least_factor(prompt) >= 1
    assert prompt_turn.change >= 15
    assert prompt_turn.t_s + 240 < late_turn.t_s < 1200


def test_a_target_plans_for_herself_when_own_ship_does_not_do_her_part():
    run = Run.of(meeting(45, "rules", 5.0)).sailed(1100)
    assert len(actions_of(run.own_track)) == 0
    assert least_factor(run) >= 1


@pytest.mark.parametrize(("relative_deg", "visibility"), [(2, "good"), (45, "good"), (-45, "good"), (3, "restricted")])
def test_own_ship_keeps_clear_of_a_target_that_turns_the_wrong_way(relative_deg, visibility):
    domain = "coastal" if visibility == "restricted" else None
    scenario = meeting(relative_deg, "wrong_way", 8.0, visibility=visibility, domain=domain, horizon_min=60.0)
    sailed = simulate_json(scenario)
    wrong, *_, back = sailed["ships"][1]["orders"]
    assert (wrong["side"], wrong["reason"], back["reason"]) == ("port", "Turning the wrong way", "Back to her route")
    assert sailed["status"] != "unsafe"
    assert stepped_factor(scenario, sailed) >= 0.995


def test_the_advice_is_planned_anew_when_a_target_turns_toward_us():
    scenario = meeting(0)
    passing = replace(scenario.ships[1], lon=19.05, behaviour="script", script=(TimedOrder(60, 215),))
    run = Run.of(with_ship(scenario, 1, passing), con="advice").sailed()
    assert run.plan_at(30).plan.own.orders == ()
    assert len(actions_of(run.own_track)) >= 2
    assert least_factor(run) >= 1


def test_the_fog_comes_down_on_time_and_the_duty_changes():
    run = Run.of(meeting(-45, range_nm=10.0, visibility_changes_min=2.5)).sailed(150)
    assert [run.picture_at(t_s).visibility for t_s in (149, 150)] == ["good", "restricted"]
    assert [run.plan_at(t_s).plan.own.threats[0].duty for t_s in (149, 150)] == ["stand on", "act"]


def test_the_same_seed_and_orders_give_the_same_run_however_it_was_come_by():
    scenario, orders = meeting(2, "rules"), (ConOrder(100, "helm", 20), ConOrder(250, "advice"))
    straight = Run.of(scenario, 7, orders).sailed(900)
    rewound = Run.of(scenario, 7, (ConOrder(130, "helm", 330),)).sailed(200)
    for order in orders:
        rewound = rewound.with_order(order)
    assert rewound.orders == orders
    assert same_tracks(straight, rewound.sailed(900))
    assert not same_tracks(straight, Run.of(scenario, 7, orders[:1]).sailed(300))


def test_a_cancelled_search_leaves_no_trace():
    run = Run.of(meeting(45))
    assert run.sailed(cancelled=lambda: True) is run


def test_the_events_are_the_manoeuvres_and_the_passing():
    run = Run.of(meeting(45), con="advice").sailed()
    own = run.plan_at(0).plan.own
    for t_s in (own.orders[0].t_s, own.passings[0].t_s):
        assert min(abs(event_s - t_s) for event_s in run.events_s()) <= 15


@pytest.mark.parametrize("name", ["imazu/05", "imazu/15", "fog/11-g-holds-on", "fog/12-f-holds-on"])
def test_the_command_sails_clear_to_the_goal(name, capsys):
    path = EXAMPLES / f"{name}.json"
    assert main(["simulate", str(path), "--json"]) == 0
    sailed, scenario = json.loads(capsys.readouterr().out), read_scenario(path)
    assert stepped_factor(scenario, sailed) >= 0.995
    assert sailed["ships"][0]["track"][-1][1:3] == pytest.approx(
        [scenario.own.route[-1].lat, scenario.own.route[-1].lon], abs=1e-3
    )
    assert sailed["ships"][0]["orders"][0]["reason"].startswith("Rule")


def test_a_run_with_a_breach_is_called_unsafe():
    assert simulate_json(meeting(0, range_nm=0.9, horizon_min=10.0))["status"] == "unsafe"
