"""The Rules as they are written, one by one. Rule 9 has a file of its own."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from rules.by_hand import advised, sailed, the_threat
from searoom.ctpa import compute_display
from searoom.model import Current, Settings
from searoom.rules import Lapse, list_targets, review
from searoom.wording import advice_json, advice_words, finding_text, trial_text
from seaway import converging, in_fog, in_sight, overlay, ship

OWN = converging("Own", 0, 10, 30)
BRIDGE = Settings(style="bridge")


def other(course_deg, speed_kn=10, minutes=30, **more):
    return converging("Other", course_deg, speed_kn, minutes, cooperates=False, **more)


def duty(scenario):
    threat = the_threat(scenario)
    return threat.duty, threat.rule


def cited(scenario, *orders):
    return [(each.rule, each.source) for each in review(*sailed(scenario, *orders)) if each.kind == "lapse"]


def said(snapshot):
    words = advice_words(snapshot)
    return " ".join((words.headline, *words.lines, *words.warnings))


@pytest.mark.parametrize(
    ("her", "moored", "expected"),
    [
        (other(270), False, ("give way", "Rule 15")),
        (other(180), False, ("give way", "Rule 14")),
        (other(90, status="restricted"), False, ("give way", "Rule 18")),
        (other(90), False, ("stand on", "Rule 17")),
        (other(10), False, ("stand on", "Rule 17")),
        (other(270), True, ("stand on", "Rule 8")),
    ],
)
def test_rule_3i_a_ship_that_drifts_has_her_duties_and_one_at_anchor_has_none(her, moored, expected):
    assert duty(in_sight(ship("Own", 0, 0, 0, 0.0, moored=moored), her)) == expected


@pytest.mark.parametrize("weather", [in_sight, in_fog])
@pytest.mark.parametrize("others", [(), (other(270),)])
def test_rule_6_nothing_above_the_safe_speed_is_white(weather, others):
    display = compute_display(weather(OWN, *others, safe_speed_kn=6, domain="davis"), 61)
    radii = np.hypot(*((np.argwhere(display.classes == ord("W")) + 0.5) / 61 * 2 - 1).T)
    assert 4 < radii.max() * display.max_speed_kn <= 6


@pytest.mark.parametrize(
    ("course_deg", "expected"),
    [(180, ("give way", "Rule 14")), (270, ("give way", "Rule 15")), (90, ("stand on", "Rule 17"))],
)
def test_rule_8f_a_ship_constrained_by_her_draught_is_still_bound_by_the_steering_rules(course_deg, expected):
    assert duty(in_sight(replace(OWN, status="constrained"), other(course_deg))) == expected


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        ("power", ("give way", "Rule 18(d)")),
        ("sailing", ("give way", "Rule 18(d)")),
        ("restricted", ("stand on", "Rule 18")),
    ],
)
def test_rule_18d_others_keep_away_early_from_a_constrained_ship(status, expected):
    assert duty(in_sight(replace(OWN, status=status), other(90, status="constrained"))) == expected


def test_rule_8f_not_to_impede_is_no_leave_to_turn_to_port():
    meeting = in_sight(OWN, other(90, status="constrained"))
    assert cited(meeting, (8, -40)) == [("Rule 17(c)", "rule")]
    assert "The steering rules still bind both (Rule 8(f))" in said(advised(meeting, 6))


@pytest.mark.parametrize(
    ("wind_from_deg", "her_course_deg", "expected"),
    [
        (315, 270, ("give way", None)),  # we are on the port tack, and she is on starboard
        (45, 90, ("stand on", None)),
        (100, 300, ("stand on", None)),  # both on the starboard tack, and she is to windward
        (130, 60, ("give way", None)),
        (270, 90, ("give way", "tack")),  # Rule 12(a)(iii): she runs before the wind, to windward of us
        (None, 90, ("give way", "wind")),
    ],
)
def test_rule_12_two_sailing_vessels(wind_from_deg, her_course_deg, expected):
    ships = replace(OWN, status="sailing"), other(her_course_deg, status="sailing")
    threat = the_threat(in_sight(*ships, wind_from_deg=wind_from_deg))
    assert (threat.rule, threat.duty, threat.doubt) == ("Rule 12", *expected)


def test_rule_12_with_no_wind_there_is_a_caution_and_no_rule_is_said_to_be_broken():
    meeting = in_sight(replace(OWN, status="sailing"), other(90, status="sailing"))
    assert [caution.kind for caution in advised(meeting, 6).advice.cautions] == ["wind_unknown"]
    assert cited(meeting) == [("House limit", "house")]


def test_rule_12_an_order_that_cannot_be_sailed_is_cautioned():
    ships = replace(OWN, status="sailing"), other(180, status="fishing")
    assert [each.kind for each in advised(in_sight(*ships, wind_from_deg=45), 6).advice.cautions] == ["head_to_wind"]
    assert advised(in_sight(*ships, wind_from_deg=270), 6).advice.cautions == ()


def test_rule_13_overtaking_is_lawful_on_either_side_and_starboard_is_preferred(tmp_path):
    ships = converging("Own", 0, 14, 30), other(0, 7)
    coast = overlay(tmp_path / "coast.geojson", ("land", shapely.box(0.4, -9, 3, 12)))
    for settings in (Settings(), BRIDGE):
        free, shut_in = (advised(in_sight(*ships, charts=each, settings=settings)).advice for each in ((), coast))
        assert (free.orders[0].side, shut_in.orders[0].side, shut_in.status) == ("starboard", "port", "safe")


def test_rule_14_is_judged_by_headings():
    set_aside = replace(OWN, heading_deg=345.0), other(150, heading_deg=165.0)
    assert duty(in_sight(OWN, other(150))) == ("stand on", "Rule 17")
    assert duty(in_sight(*set_aside)) == ("give way", "Rule 14")
    assert duty(in_sight(OWN, other(150), current=Current(75, 2.6))) == ("give way", "Rule 14")


def test_rule_14_port_is_a_broken_rule_even_where_another_ship_comes_first():
    crosser = converging("Crosser", 270, 10, 25, on=(0, -5 / 6), cooperates=False)
    assert ("Rule 14", "rule") in cited(in_sight(OWN, crosser, other(180)), (8, -50))


def test_rule_14_a_turn_beyond_our_limit_goes_before_one_to_port():
    meeting = in_sight(ship("Own", 0, 0, 0), ship("Other", 0.2, 2.3, 185, cooperates=False))
    display = compute_display(meeting, 61)
    assert display.trial(290, 10).verdict == "L" and display.best.alteration_deg > 0
    assert advised(meeting).advice.orders[0].side == "starboard"


@pytest.mark.parametrize(
    ("minutes", "miss_nm", "expected"),
    [(20, 0, "Rule 17"), (4.5, 0, "Rule 17"), (1.2, 0, "Rule 17(b)"), (1.2, 0.45, "Rule 17")],
)
def test_rule_17b_begins_when_she_alone_cannot_avoid_collision_distance(minutes, miss_nm, expected):
    meeting = in_sight(converging("Own", 0, 10, minutes), other(90, minutes=minutes, on=(0, miss_nm)))
    assert the_threat(meeting).rule == expected


def test_rule_17c_until_then_she_is_not_sent_to_port():
    advice = advised(in_sight(ship("Own", 0, 0, 0, 12), ship("Other", -0.285, 1.78, 120, 6, cooperates=False))).advice
    assert advice.orders[0].side == "starboard"


def test_rule_17c_is_only_for_power_driven_ships_that_cross():
    assert cited(in_sight(OWN, other(90)), (15, -50)) == [("Rule 17(c)", "rule")]
    assert cited(in_sight(replace(OWN, status="fishing"), other(90)), (15, -50)) == [("House limit", "house")]


def test_rule_18_a_status_that_is_learnt_late_changes_the_duty_but_not_the_kind_of_meeting():
    first = the_threat(in_sight(OWN, other(90)))
    turned = in_sight(OWN, other(175, status="fishing"))
    threat = the_threat(turned, {("Own", "Other"): first})
    assert (first.duty, threat.duty, threat.rule, threat.encounter) == ("stand on", "give way", "Rule 18", "crossing")


def test_rule_18_she_is_told_why_she_keeps_clear_of_a_boat_that_may_be_under_power():
    snapshot = advised(in_sight(OWN, other(90, 5, status="sailing", status_assumed=True)), 10)
    assert "may be only under power" in said(snapshot) and snapshot.advice.orders[0].side == "starboard"


def test_rule_19_that_the_other_ship_acts_is_said_to_be_the_diagrams_convention():
    text = said(advised(in_fog(OWN, converging("Other", 0, 18, 30), domain="coastal"), 6))
    assert "only the diagram's convention: Rule 19 binds both ships" in text and "stand" not in text.lower()


def test_rule_19d_i_allows_port_only_for_a_ship_being_overtaken():
    assert cited(in_fog(OWN, other(0, 4), domain="coastal"), (3, -60)) == [("Diagram", "diagram")]
    assert ("Rule 19(d)(i)", "rule") in cited(in_fog(OWN, other(180), domain="coastal"), (14, -70))


def test_rule_19d_i_with_land_to_starboard_she_overtakes_to_port_at_her_speed(tmp_path):
    coast = overlay(tmp_path / "coast.geojson", ("land", shapely.box(0.9, -6, 20, 48)))
    ships = ship("Own", 0, 0, 0, 16, via=[(0, 30)]), ship("Other", 0.16, 4.5, 0, 9, cooperates=False)
    snapshot = advised(in_fog(*ships, domain="coastal", charts=coast, settings=BRIDGE))
    assert [(order.side, order.speed_kn) for order in snapshot.advice.orders] == [("port", None), ("starboard", None)]
    assert "Rule 19(d)(i) allows port" in said(snapshot)


def test_rule_19d_ii_a_turn_away_keeps_the_rule_whatever_the_diagram_says():
    on_port_quarter = in_fog(
        ship("Own", 0, 0, 0, 8), ship("Other", -1.35, -2.9, 12, 15, cooperates=False), domain="coastal"
    )
    (finding,) = (each for each in review(*sailed(on_port_quarter, (3, 60))) if each.kind == "lapse")
    assert finding.source == "diagram" and "keeps Rule 19(d)(ii)" in finding_text(finding)


def test_rule_19d_ii_is_broken_by_a_turn_toward_a_ship_abaft_the_beam():
    assert cited(in_fog(OWN, other(330, 16), domain="coastal"), (5, 60)) == [("Rule 19(d)(ii)", "rule")]


def test_rule_19e_a_fog_signal_slows_her():
    heard = in_fog(OWN, other(180), domain="coastal", fog_signal_ahead=True)
    assert ("Rule 19(e)", "rule") in cited(heard, (14, 70))
    first = advised(heard, 6).advice.orders[0]
    assert (first.purpose, first.speed_kn, first.in_s) == ("fog_signal", pytest.approx(3), 0)


@pytest.mark.parametrize("settings", [Settings(), BRIDGE])
def test_rule_19e_in_close_quarters_slowing_is_joined_with_a_turn(settings):
    own = ship("Own", 0, 0, 0, 12, acceleration_kn_min=6, turn_rate_deg_s=0.1)
    advice = advised(in_fog(own, ship("Other", 0.9, 1.0, 270, 10, cooperates=False), settings=settings), 10).advice
    assert [order.purpose for order in advice.leading if order.slows] == ["close_quarters"]
    assert Lapse.COURSE_AND_SPEED not in [each.lapse for each in advice.findings]


@pytest.mark.parametrize("settings", [Settings(), BRIDGE])
def test_rule_2b_is_cited_where_slowing_would_bring_a_collision_nearer(settings):
    own = ship("Own", 0, 0, 0, 14, acceleration_kn_min=6)
    meeting = in_fog(own, ship("Other", -0.15, 1.7, 180, 14, cooperates=False), domain="coastal", settings=settings)
    snapshot = advised(meeting, 10)
    assert not any(order.slows for order in snapshot.advice.leading)
    assert "slowing would bring Other nearer. Rule 2(b)" in said(snapshot)


@pytest.mark.parametrize("orders", [[(8, 61)], [(7, 12)], [(21, 60)], [(8, 30), (11, 20)], [(8, -50)]])
def test_a_limit_of_ours_is_said_to_be_ours_and_cites_no_rule(orders):
    ours = [each for each in review(*sailed(in_sight(OWN, other(270)), *orders)) if each.rule == "House limit"]
    assert ours and all(each.source == "house" and "Searoom" in finding_text(each) for each in ours)


def test_the_display_does_not_say_that_a_rule_asks_for_our_angles():
    display = compute_display(in_sight(OWN, other(270)), 21)
    assert "but Searoom asks for 015° to 060°" in trial_text(display.trial(80, 10))


@pytest.mark.parametrize(("status", "expected"), [("power", ["starboard", "port"]), ("sailing", [None, None])])
def test_rule_34a_an_order_in_sight_names_its_signal_if_she_is_power_driven(status, expected):
    meeting = in_sight(replace(OWN, status=status), other(180, status="fishing" if status == "sailing" else "power"))
    advice = advice_json(advised(replace(meeting, settings=BRIDGE), 10))
    assert [order["signal"] for order in advice["orders"]] == expected
    assert [(each["kind"], each["rule"]) for each in advice["signals"]] == [("starboard", "Rule 34(a)")] * any(expected)


def test_rule_34a_a_bend_of_the_route_has_no_signal():
    advice = advised(in_sight(ship("Own", 0, 0, 0, via=[(0, 1), (5, 5)]))).advice
    assert advice.leading and not advice.signals


@pytest.mark.parametrize(("minutes", "expected"), [(20, False), (7, True)])
def test_rule_34d_five_short_blasts_for_a_ship_within_hearing_that_does_not_give_way(minutes, expected):
    meeting = in_sight(converging("Own", 0, 10, minutes), other(90, minutes=minutes))
    assert ("doubt" in advised(meeting, 4).advice.signals) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, "one prolonged blast every 2 min, Rule 35(a)"),
        ({"speed_kn": 0.0}, "two prolonged blasts every 2 min, Rule 35(b)"),
        ({"status": "sailing"}, "one prolonged, two short every 2 min, Rule 35(c)"),
        ({"status": "constrained"}, "Rule 35(c)"),
        ({"speed_kn": 0.0, "moored": True}, "ring the bell"),
    ],
)
def test_rule_35_in_fog_the_advice_names_her_signal(change, expected):
    assert expected in advice_words(advised(in_fog(replace(OWN, **change)))).lines[-1]


def test_rule_35_no_manoeuvring_signal_is_made_in_fog():
    advice = advised(in_fog(OWN, other(180), domain="coastal"), 6).advice
    assert advice.signals == ("making_way",) and {order.signal for order in advice.orders} == {None}


def test_rule_8b_a_token_turn_and_then_a_swing_to_the_other_side_is_a_lapse_and_is_not_advised():
    scenario = in_fog(OWN, other(78), settings=BRIDGE)
    lapses = {each.lapse for each in review(*sailed(scenario, (10, 60), (18, -150)))}
    assert Lapse.TURNS_BACK in lapses
    turns_deg = [order.alteration_deg for order in advised(scenario).advice.orders if order.side]
    assert turns_deg[0] > 0 and min(np.cumsum(turns_deg)) > -50


def test_rule_14_a_feint_to_starboard_does_not_excuse_passing_to_port():
    head_on = in_sight(OWN, other(180))
    assert ("Rule 14", "rule") in cited(head_on, (7, 15), (11, -45))
    assert not cited(head_on, (7, 30), (27, -40))


def test_a_ship_that_is_no_threat_has_her_sector_by_heading_too():
    set_aside = in_fog(ship("Own", 0, 0, 0), ship("Other", 2, 4.5, 20, 20, cooperates=False), current=Current(90, 3))
    assert list_targets(set_aside)[0].sector == "B"  # 24° from her course over the ground, and 41° from her head


def test_on_a_bridge_more_of_the_same_need_not_wait_for_the_first_course_to_show():
    crossing = in_sight(OWN, other(270), settings=BRIDGE)
    assert not cited(crossing, (7, 30), (10, 30))
    assert ("House limit", "house") in cited(crossing, (7, 60), (11.5, -30))
