"""What holds for every snapshot, on seeded random pictures: ships, land, short routes, contacts, fog and sight."""

import math
import os
from dataclasses import replace

import numpy as np
import pytest
import shapely

import stepping
from searoom.ctpa import compute_display
from searoom.files import reckon
from searoom.model import Fleet, Scene, Waypoint, holding_on
from searoom.planner import Outcome
from searoom.rules import Memory, Obligations, held_tracks, list_targets, review, sailed_on
from searoom.session import Picture, Session, Snapshot
from searoom.wording import advice_words, finding_text, plan_json
from searoom.wording._orders import order_text
from seaway import EQUATOR, moved, overlay, random_encounter, with_loose_ends

SIZE = 61
SEEDS = range(int(os.environ.get("SEAROOM_PICTURES", 24)))


@pytest.fixture(scope="module", params=SEEDS)
def snapshot(request, tmp_path_factory):
    seed = request.param
    folder = tmp_path_factory.mktemp("islands") if seed % 2 == 0 else None
    scenario = random_encounter(seed, 2 + seed % 4, restricted=seed % 4 < 2, hopeless=seed % 6 == 5, folder=folder)
    scenario = with_loose_ends(scenario, seed, on_watch=seed % 5 > 0)
    found = Session(seed, generations=15).look(Picture(scenario))
    assert found.failure is None
    return found


def advised_track(snapshot):
    plan = snapshot.picture.plan
    return sailed_on(plan.scene, plan.own.track)


def test_a_plan_that_is_called_clear_stays_clear(snapshot):
    faults = stepping.faults_of(snapshot.picture.scenario, plan_json(snapshot.picture.plan))
    assert not faults or (snapshot.advice.status == "unsafe" and snapshot.advice.level in ("close", "danger"))


def test_the_display_is_drawn_for_the_first_order_and_marks_it(snapshot):
    display, own, leading = snapshot.display(SIZE), snapshot.picture.scenario.own, snapshot.advice.leading
    if snapshot.advice.stance != "no_safe_track":
        heading_deg = next((order.heading_deg for order in leading if order.side), own.course_deg)
        speed_kn = next((order.speed_kn for order in leading if not order.side), own.speed_kn)
        assert (display.best.course_deg, display.best.speed_kn) == pytest.approx((heading_deg % 360, speed_kn))
    assert not leading or display.delay_s == pytest.approx(min(leading[0].in_s, 3600))


def test_a_white_pixel_sailed_gets_no_finding(snapshot):
    display, scenario = snapshot.display(SIZE), snapshot.picture.scenario
    held = tuple(replace(each, route=(), cooperates=each is scenario.own) for each in scenario.ships)
    scene = Scene.of(replace(scenario, ships=held, open_ended=False))
    obligations, whites = (
        Obligations.of(scene, memory=Memory(snapshot.picture.fixed)),
        np.argwhere(display.classes == ord("W")),
    )
    whites = whites[(whites != SIZE // 2).any(axis=1)]  # the very middle has no course
    for row, column in np.random.default_rng(0).permutation(whites)[:25]:
        east, north = (column + 0.5) / SIZE * 2 - 1, 1 - (row + 0.5) / SIZE * 2
        trial = display.trial(math.degrees(math.atan2(east, north)), math.hypot(east, north) * display.max_speed_kn)
        found = review(scene, [trial.track, *held_tracks(scene)[1:]], obligations)
        beyond_its_sight = [each for each in found if each.rule == "Danger" and each.t_s > display.delay_s + 1200]
        assert [finding_text(each) for each in found if each not in beyond_its_sight] == []


def test_no_order_is_timed_after_the_last_moment(snapshot):
    last = snapshot.last_moment(snapshot.display(SIZE))
    avoiding = [order for order in snapshot.advice.orders if order.threat or order.purpose == "danger"]
    assert last is None or last.kind == "none" or not avoiding or avoiding[0].in_s <= last.in_s


def test_the_advice_is_never_worse_than_holding_on(snapshot):
    plan = snapshot.picture.plan
    scene, fleet = plan.scene, Fleet(plan.scene.hulls, [part.track for part in plan.ships])
    held, advised = (Outcome.of(scene, fleet, t) for t in (holding_on(scene.starts[0], 3600), advised_track(snapshot)))
    assert advised.afloat_min >= held.afloat_min
    assert advised.factor >= held.factor - 1e-3 or advised.afloat_min > held.afloat_min


def test_passes_at_is_the_closest_of_all_ships_if_they_hold_on(snapshot):
    track, scene = advised_track(snapshot), snapshot.picture.plan.scene
    t_s = np.arange(0, min(track.end_s, 3 * 3600), 1.0)
    own, least_nm = track.sample(t_s), {}
    for index, start in enumerate(scene.starts[1:], 1):
        hers = holding_on(start, t_s[-1]).sample(t_s)
        ranges_nm = np.hypot(own.x_nm - hers.x_nm, own.y_nm - hers.y_nm)
        least_nm |= {scene.name(index): ranges_nm.min()} if ranges_nm.argmin() > 0 else {}
    passing = snapshot.advice.passing
    assert (passing.cpa_nm if passing else None) == pytest.approx(min(least_nm.values(), default=None), abs=0.01)


def test_every_order_that_is_due_is_in_the_headline(snapshot):
    headline = advice_words(snapshot).headline
    assert [order for order in snapshot.advice.orders if order.in_s == 0 and order_text(order) not in headline] == []


def test_a_ship_that_is_named_is_a_threat_and_one_that_is_past_is_not(snapshot):
    threats = {threat.name for threat in snapshot.picture.plan.own.threats}
    assert {order.threat.name for order in snapshot.advice.orders if order.threat} <= threats
    later = snapshot.picture.plan.picture_at(
        min((each.t_s for each in snapshot.picture.plan.own.passings), default=0) + 45
    )
    for picture in (snapshot.picture, Picture(later)):
        for row in Snapshot(picture, None).targets:
            past = row.tcpa_min is not None and row.tcpa_min <= 0 and (row.threat is None or row.threat.closest_s <= 0)
            assert not (past and (row.threat or picture.is_dangerous(row)))


def test_without_a_cause_that_is_named_there_is_a_lawful_way(snapshot):
    scenario = snapshot.picture.scenario
    for obstacle in filter(None, (finding.obstacle for finding in snapshot.advice.findings)):
        ships = tuple(
            replace(each, cooperates=each is scenario.own) for each in scenario.ships if each.name != obstacle.name
        )
        without = replace(scenario, ships=ships, charts=scenario.charts if obstacle.kind == "ship" else ())
        delays_s = (None, snapshot.advice.orders[0].in_s)
        assert any(compute_display(without, SIZE, delay_s=delay_s).best.verdict == "W" for delay_s in delays_s)


def test_a_contact_that_is_near_is_never_clear(snapshot):
    near = [row for row in snapshot.targets if row.cpa_nm is None and row.range_nm < 3]
    assert not near or (snapshot.advice.level != "clear" and snapshot.advice.cautions[0].kind == "unknown_motion")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_danger_or_a_shorter_route_never_hides_a_threat(seed, tmp_path):
    whole = moved(random_encounter(seed, 2 + seed % 2), EQUATOR, 0)
    ships = (replace(whole.own, route=()), *(replace(each, cooperates=False, route=()) for each in whole.ships[1:]))
    whole, random = replace(whole, ships=ships, open_ended=True), np.random.default_rng(seed)
    threats = {row.name for row in list_targets(whole) if row.threat}
    ahead = np.exp(1j * math.radians(90 - whole.own.course_deg)) * random.uniform(0.5, 4) * (1 + 0.1j * random.normal())
    short = replace(
        whole.own, route=(Waypoint(*reckon(whole.own.lat, whole.own.lon, whole.own.course_deg, abs(ahead))),)
    )
    islet = overlay(tmp_path / "islet.geojson", ("land", shapely.Point(ahead.real, ahead.imag).buffer(0.1)))
    for changed in (replace(whole, ships=(short, *ships[1:])), replace(whole, charts=islet)):
        found = Session(seed, generations=15).look(Picture(changed))
        assert {row.name for row in found.targets if row.threat} == threats
        planned = plan_json(found.picture.plan)
        assert found.advice.status == "unsafe" or stepping.faults_of(changed, planned) == []
        assert not threats or found.advice.orders or found.advice.level != "clear"
