"""An order that is being carried out is never dropped in silence: the helm and the engine would go on with it."""

from dataclasses import replace

import pytest

from searoom.model import UNHEEDED_S, Scene, Settings
from searoom.planner import Order, SearchOptions, carried_on
from searoom.session._commitment import Commitment, Told
from searoom.session._countermands import allowing_for_given
from searoom.session._dropping_astern import or_dropping_astern
from searoom.session._evidence import Evidence
from searoom.session._prospects import Prospects
from searoom.session._replanning import Replanning
from seaway import converging, in_sight, ship

SLOW = Told(-120, Order(0, 660, "threat", speed_kn=1.0), 0, 12, begun=True)
TURN = Told(-60, Order(0, 200, "threat", side="starboard", heading_deg=60, alteration_deg=60), 0, 12, begun=True)


def prospects_for(commitment, own_deg, own_kn, *others):
    own = ship("Own", 0, 0, own_deg, own_kn, via=[(0, 18)], max_speed_kn=14)
    scenario = in_sight(own, *others, open_ended=True, settings=Settings(style="bridge"))
    return Prospects(carried_on(Scene.of(scenario)), commitment, {}, 0.0)


def without_it(told, own_deg, own_kn, *others, moved_s=0.0):
    before = Commitment((told,), announced=True, passage_kn=12, moved_s=moved_s)
    prospects = prospects_for(before, own_deg, own_kn, *others)
    return allowing_for_given(prospects, before, prospects.course(replace(before, pending=())))


def test_a_slowing_that_would_leave_her_in_the_way_is_countermanded():
    crosser = converging("Nordic", 270, 18, 10, (0, 0.8), cooperates=False)
    course = without_it(SLOW, 0, 10, crosser)
    first = course.commitment.pending[0]
    assert (course.plan.status, first.clock_s, first.order.speed_kn) == ("safe", 0, 12)


def test_a_slowing_that_stands_is_followed_by_an_order_to_resume():
    slow, resume = without_it(SLOW, 0, 10).commitment.pending
    assert (slow, resume.order.speed_kn, resume.order.returns) == (SLOW, 12, True)


@pytest.mark.parametrize(
    "told", [TURN, TURN._replace(clock_s=-20, begun=False), TURN._replace(clock_s=-120, begun=False)]
)
def test_a_turn_that_is_given_stands_while_it_is_clear(told):
    assert without_it(told, 15 * told.begun, 12).commitment.pending[0] == told


def test_a_turn_that_would_lead_into_a_ship_is_checked_by_an_order():
    course = without_it(TURN, 15, 12, ship("Drifter", 1.35, 1.0, 0, 0.0, cooperates=False))
    first = course.commitment.pending[0]
    assert (course.plan.status, first.clock_s, first.order.side) == ("safe", 0, "port")


def test_a_turn_that_the_officer_has_stopped_is_not_held_against_her():
    assert not without_it(TURN._replace(clock_s=-300), 40, 12, moved_s=-200).commitment.pending


@pytest.mark.parametrize("on", [(2.0, 3.4), (2.1, 3.3)])
def test_a_further_turn_away_is_not_taken_for_the_turn_home(on):
    nordic = converging("Nordic", 250, 12, 17, on, cooperates=False)
    holding = Commitment(announced=True, side=1.0, found_so=True, passage_kn=12, steady_s=-400)
    prospects = prospects_for(holding, 35, 12, nordic)
    kept = prospects.course(replace(holding, given_way=prospects.check(holding).threats))
    found = Replanning(prospects, SearchOptions(), 0.0).instead_of(kept)
    first = found.commitment.pending[0].order
    assert (kept.plan.status, found.plan.status, first.side, first.for_ships) == ("unsafe", "safe", "starboard", True)


def test_an_order_is_not_overdue_while_she_is_still_gaining_on_it():
    resume = Told(0, Order(0, 0, "passage_speed", speed_kn=12, returns=True), 0, 3)
    gaining = stalled = Commitment((resume,), passage_kn=12, ordered_kn=3)
    for minute in range(1, 9):
        gaining = gaining.seeing(ship("Own", 0, 0, 0, 3 + 0.6 * minute), 60 * minute)
        stalled = stalled.seeing(ship("Own", 0, 0, 0, 4), 60 * minute)
    assert gaining.overdue_s(480) < 0 < UNHEEDED_S < stalled.overdue_s(480)


def test_a_ship_that_is_left_running_beside_the_other_slows_and_lets_her_go_on():
    beside = ship("Nordic", -0.6, 1.0, 60, 12, cooperates=False)
    holding = Commitment(announced=True, side=1.0, found_so=True, passage_kn=12, steady_s=-400)
    prospects = prospects_for(holding, 60, 12, beside)
    check = prospects.check(holding)
    given_way = check.threats_on(check.steering.sail([check.steering.return_order(prospects.scene.starts[0])]).track)
    kept = prospects.course(prospects.with_return(replace(holding, given_way=given_way)))
    found = or_dropping_astern(prospects, kept)
    slow, back, resume = (told.order for told in found.commitment.pending)
    assert (found.plan.status, slow.speed_kn < 7, back.side, resume.speed_kn) == ("safe", True, "port", 12)
    assert found.cost_s < 40 * 60 < kept.cost_s


def test_orders_that_a_search_has_just_kept_are_not_searched_again_at_every_picture():
    turning = Commitment((TURN,), announced=True, passage_kn=12, moved_s=0.0)
    prospects = prospects_for(turning, 15, 12, ship("Drifter", 1.35, 1.0, 0, 0.0, cooperates=False))
    course = prospects.course(turning)
    kept = Evidence.after_search(prospects, course)
    evidences = kept, replace(kept, searched_s=-40.0), replace(kept, in_extremis=False)
    assert [each.weighed(prospects, course, first=False)[1] for each in evidences] == ["keep", "search", "search"]


@pytest.mark.parametrize("on", [(-0.6, 10), (-0.3, 10.5)])
def test_a_turn_for_home_is_not_reversed_for_a_breach_that_is_far_off(on):
    back = Order(0, 200, "past_and_clear", side="port", heading_deg=0, alteration_deg=-70, returns=True)
    homing = Commitment((Told(-90, back, 70, 12, begun=True),), announced=True, side=1.0, passage_kn=12, moved_s=0.0)
    prospects = prospects_for(homing, 45, 12, converging("Nordic", 345, 13, 50, on, cooperates=False))
    given_way = prospects.check(homing).threats_on(prospects.steered(homing).track)
    kept = prospects.course(replace(homing, found_so=True, given_way=given_way))
    found = Replanning(prospects, SearchOptions(), 0.0).instead_of(kept)
    assert (kept.plan.status, found.plan.status, found.commitment.pending[0]) == ("unsafe", "safe", homing.pending[0])
