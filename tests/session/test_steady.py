"""Advice on a bridge: bold, by heading, kept while it is clear, and never leading ashore."""

from dataclasses import replace

import pytest
import shapely

import searoom
from searoom.model import Current, Scene, Settings
from searoom.planner import Order, carried_on, turn_to_deg
from searoom.session import Picture, Session, Symbol
from searoom.session._commitment import Commitment, Told
from searoom.session._prospects import Prospects
from searoom.wording import advice_words, plan_json
from seaway import converging, in_sight, overlay, ship


def on_bridge(*ships, **more):
    return in_sight(*ships, open_ended=True, settings=Settings(style="bridge"), **more)


def look(scenario, session=None, clock_s=0.0):
    snapshot = (session or Session()).look(Picture(scenario, clock_s))
    assert snapshot.failure is None
    return snapshot


def crossing(t_s=0.0, course_deg=270, own_deg=0, **more):
    """Both would be at (0, 4) after 20 minutes. Own ship has held on until now."""
    own = ship("Own", 0, 12 * t_s / 3600, own_deg, 12, **more)
    return on_bridge(own, converging("Nordic", course_deg, 12, 20 - t_s / 60, (0, 4), cooperates=False))


@pytest.mark.parametrize("course_deg", [180, 230, 270, 300])
def test_giving_way_is_one_bold_turn_and_one_return(course_deg):
    turn, back = look(crossing(course_deg=course_deg)).advice.orders
    assert (turn.side, back.side, turn.heading_deg % 5) == ("starboard", "port", 0)
    assert turn.alteration_deg >= 29
    assert back.in_s - turn.steady_s >= 180


@pytest.mark.parametrize("own_deg", [35, 45, 60])
def test_a_ship_that_is_found_to_have_given_way_is_not_told_to_turn_back(own_deg):
    advice = look(crossing(420, own_deg=own_deg, via=[(0, 20)])).advice
    assert advice.status == "safe"
    assert advice.orders[0].in_s >= 180
    assert advice.holding


def test_in_a_stream_the_aspect_and_the_order_go_by_heading():
    """Both head north and south at 12 kn, and are set east at 2."""
    ships = ship("Own", 0, 0, 9.46, 12.17), ship("Nordic", 0, 6, 170.54, 12.17, cooperates=False)
    snapshot = look(on_bridge(*ships, current=Current(90, 2)))
    assert snapshot.targets[0].threat.encounter == "head-on"
    planned = plan_json(snapshot.picture.plan)["ships"][0]["orders"][0]
    assert snapshot.advice.orders[0].heading_deg == pytest.approx(planned["heading_deg"], abs=0.1)
    assert 4 < planned["course_deg"] - planned["heading_deg"] < 10


def test_an_order_that_is_let_go_by_is_planned_again_on_the_same_side():
    session, seen = Session(), []
    for t_s in range(0, 13 * 60, 20):
        seen.append(look(crossing(t_s), session, t_s))
    assert {each.advice.orders[0].side for each in seen} == {"starboard"}
    assert {each.advice.status for each in seen} == {"safe"}
    assert seen[-1].advice.orders[0].alteration_deg > seen[0].advice.orders[0].alteration_deg
    assert any(advice_words(each).headline.startswith("Change of plan") for each in seen)


def test_orders_are_dropped_once_the_other_ship_has_cleared_her():
    session = Session()
    assert look(crossing(), session).advice.orders
    own, away = crossing().ships[0], ship("Nordic", 4, 4, 0, 12, cooperates=False)
    later = [look(on_bridge(own, away), session, t_s) for t_s in (10, 20, 30, 40, 50)]
    assert later[0].advice.orders  # one report is no evidence
    assert not later[-1].advice.orders


@pytest.mark.parametrize(("heading_deg", "left_deg"), [(0, 310), (358, 312), (200, 110), (315, -5)])
def test_a_round_turn_is_not_taken_for_a_short_one(heading_deg, left_deg):
    order = Order(0, 1000, "threat", side="starboard", heading_deg=310, alteration_deg=310)
    assert turn_to_deg(heading_deg, order) == left_deg


def test_a_round_turn_goes_on_past_half_way():
    order = Order(0, 1000, "threat", side="starboard", heading_deg=300, alteration_deg=300)
    commitment = Commitment((Told(0, order, 0, 10),), passage_kn=10)
    for t_s, heading_deg in enumerate([20, 170, 200, 280]):
        commitment = commitment.seeing(ship("Own", 0, 0, heading_deg), t_s)
        assert commitment.is_turning()
    assert not commitment.seeing(ship("Own", 0, 0, 299), 5).pending


@pytest.mark.parametrize(
    "shore", [shapely.box(2, -9, 9, 9), shapely.Point(0, 0).buffer(9) - shapely.Point(0, 0).buffer(3)]
)
def test_with_no_route_an_order_that_leads_ashore_is_followed_by_one_that_does_not(shore, tmp_path):
    scenario = on_bridge(ship("Own", 0, 0, 0, 12), charts=overlay(tmp_path / "land.geojson", ("land", shore)))
    order = Order(60, 260, "traffic", side="starboard", heading_deg=60, alteration_deg=60)
    commitment = Commitment((Told(60, order, 0, 12),), passage_kn=12)
    prospects = Prospects(carried_on(Scene.of(scenario)), commitment, {}, 0.0)
    ashore = prospects.course(commitment)
    afloat = prospects.off_danger(ashore)
    assert (ashore.grounds, afloat.grounds) == (True, False)
    assert afloat.commitment.pending[-1].order.purpose == "danger"


def test_lag_delays_the_turn_by_the_officer_and_the_ships_length():
    lags_s = [
        look(crossing(**own)).picture.plan.lag_s for own in ({"length_m": 100}, {"length_m": 300}, {"turn_lag_s": 5})
    ]
    assert lags_s == [35, 75, 20]


def test_an_uncertain_ship_is_given_more_room():
    def passes_nm(error_kn):
        own, other = crossing().ships
        return look(on_bridge(own, replace(other, error_kn=error_kn))).advice.passing.cpa_nm

    assert passes_nm(1.2) > passes_nm(0.0) + 0.1


@pytest.mark.parametrize("at", ["09:24:40", "09:25:00", "09:25:10"])
def test_in_a_real_fjord_the_advice_is_as_clear_as_the_plan_that_was_found(shared, at):
    scenario = searoom.load(shared / "real" / "nmea" / "Hakefjord-Sweden-1m.txt", at=at, visibility="good")
    advice = look(scenario).advice
    assert (advice.status, advice.level, advice.orders[0].side) == ("safe", "caution", "starboard")


@pytest.mark.parametrize(("course_deg", "goal"), [(3.5, (0, 10)), (0, (0.035, 0.33))])
def test_a_ship_that_is_near_enough_on_her_way_is_not_trimmed(course_deg, goal):
    scenario = in_sight(ship("Own", 0, 0, course_deg, 12, via=[goal]), settings=Settings(style="bridge"))
    assert [order for order in look(scenario).advice.orders if order.in_s < 60] == []


@pytest.mark.parametrize(("own_deg", "her_turn_deg"), [(15, -25), (15, -30), (23, -20), (23, -25), (23, -30)])
def test_a_turn_that_is_under_way_is_enlarged_and_not_reversed_when_she_turns_the_wrong_way(own_deg, her_turn_deg):
    def head_on(t_s, heading_deg=0, turned_deg=0):
        run_nm, aside_nm = 12 * t_s / 3600, 0.05 * (heading_deg != 0)
        own = ship("Own", aside_nm, run_nm, heading_deg, 12, via=[(0, 12)])
        return on_bridge(own, ship("Nordic", 0.05 + aside_nm, 9 - run_nm, 180 + turned_deg, 12, cooperates=False))

    session = Session()
    assert look(head_on(480), session, 480).advice.orders[0].side == "starboard"
    look(head_on(540, own_deg - 3), session, 540)
    advice = look(head_on(600, own_deg, her_turn_deg), session, 600).advice
    assert (advice.orders[0].side, advice.status) == ("starboard", "safe")


def test_only_a_quiet_picture_may_stand_for_the_next_and_only_for_seconds():
    scenario = on_bridge(ship("Own", 0, 0, 0, 12), ship("Nordic", 6, 0, 0, 12, cooperates=False))
    symbols = {"Own": Symbol(), "Nordic": Symbol()}
    quiet = Session().look(Picture(scenario, 0.0, symbols=symbols))
    later = Picture(scenario, 2.0, symbols=symbols)
    assert quiet.may_stand_for(later)
    for news in (
        {"clock_s": 3.0},
        {"alarms": ("any",)},
        {"withheld": "An exam"},
        {"symbols": symbols | {"Newcomer": Symbol()}},
        {"symbols": symbols | {"Own": Symbol(lost=True)}},
    ):
        assert not quiet.may_stand_for(replace(later, **news)), news
    assert not look(crossing()).may_stand_for(Picture(crossing(1.0), 1.0))
