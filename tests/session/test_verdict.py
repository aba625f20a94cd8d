"""Nobody vanishes, dangers get orders, and the level and the cautions tell what the plan cannot."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from searoom.ctpa import compute_display
from searoom.sensors import Particulars
from searoom.sensors._encode import sentence
from searoom.session import Chime, Limits, Lookout, Picture, Session, Snapshot, Watch
from searoom.training import Run
from searoom.wording import advice_words, trial_text
from seaway import EQUATOR, converging, in_fog, in_sight, overlay, ship
from sensors.sea import NOON_S, rmc, ttm, vdm

HEAD_ON = ship("Other", 0, 4.9, 180, cooperates=False)


def look(scenario):
    snapshot = Session().look(Picture(scenario))
    assert snapshot.failure is None
    return snapshot


def on_watch(*ships, weather=in_fog, **more):
    return weather(*ships, open_ended=True, **{"domain": "coastal" if weather is in_fog else None} | more)


def land(tmp_path, *shapes):
    return overlay(tmp_path / "land.geojson", *(("land", shape) for shape in shapes))


def first_side(snapshot):
    return snapshot.advice.orders[0].side


def heard(*lines, at_s=60):
    """After a minute of own position, with these lines at its start and its end."""
    lookout = Lookout(Watch(Particulars(), Limits()), Session())
    for t_s in range(0, at_s + 1, 5):
        for line in (rmc(t_s), *(lines if t_s in (0, 60) else ())):
            lookout.watch.hear(line.strip(), "test", NOON_S + t_s)
    return lookout.look(NOON_S + at_s)


@pytest.mark.parametrize("route_nm", [0.05, 0.5, 1.4, 3])
def test_own_ship_is_judged_past_the_end_of_her_route(route_nm):
    snapshot = look(on_watch(ship("Own", 0, 0, 0, via=[(0, route_nm)]), HEAD_ON))
    assert (snapshot.advice.status, first_side(snapshot)) == ("safe", "starboard")


def test_land_beyond_the_end_of_a_route_is_her_berth(tmp_path):
    charts = land(tmp_path, shapely.box(-9, 3.1, 9, 9))
    snapshot = look(on_watch(ship("Own", 0, 0, 0, via=[(0, 3)]), charts=charts))
    assert (snapshot.advice.status, snapshot.advice.orders) == ("safe", ())
    assert snapshot.picture.plan.own.passage.xy_nm[-1] == pytest.approx((0, 3), abs=0.01)


def test_a_manoeuvre_near_the_end_of_a_route_is_still_kept_off_the_land(tmp_path):
    charts = land(tmp_path, shapely.box(0.5, -2, 9, 9), shapely.box(-9, 6, 9, 9))
    found = look(on_watch(ship("Own", 0, 0, 0, via=[(0, 0.5)]), HEAD_ON, charts=charts)).picture.plan
    assert found.status == "unsafe" or found.own.track.until(found.own.orders[-1].end_s).xy_nm[:, 0].max() < 0.5


def test_an_islet_near_the_bow_hides_no_ship(tmp_path):
    snapshot = look(on_watch(ship("Own", 0, 0, 0), HEAD_ON, charts=land(tmp_path, shapely.box(-0.3, 1.5, 0.01, 1.7))))
    assert (snapshot.advice.status, first_side(snapshot)) == ("safe", "starboard")


def test_a_target_goes_on_from_the_end_of_her_route_unless_she_stops_there():
    other = ship("Other", 0, 12, 180, via=[(0, 10)], cooperates=False)
    own = ship("Own", 0, 0, 0, via=[(0, 7)])
    assert first_side(look(in_fog(own, other, domain="coastal"))) == "starboard"
    found = look(in_fog(own, replace(other, stops_at_end=True), domain="coastal")).picture.plan
    assert (found.status, found.own.orders) == ("safe", ())
    assert found.ships[1].track.at(found.end_s)[1:5] == pytest.approx((0, 10, 180, 0), abs=0.01)


def test_a_target_does_not_leave_a_simulation_at_the_end_of_her_route():
    other = ship("Other", 0, 8, 180, via=[(0, 7)], cooperates=False)
    run = Run.of(in_sight(ship("Own", 0, 0, 0, via=[(0, 9)]), other), con="advice").sailed(900)
    (_, hers) = run.picture_at(900).ships
    assert (hers.route, EQUATOR.xy(hers.lat, hers.lon)[1]) == ((), pytest.approx(5.5, abs=0.01))


@pytest.mark.parametrize("minutes", [5, 8, 15, 25])
def test_with_no_route_a_danger_ahead_gets_an_order_and_a_last_moment(tmp_path, minutes):
    charts = land(tmp_path, shapely.box(-0.6, minutes / 6, 0.2, minutes / 6 + 1))
    snapshot = look(on_watch(ship("Own", 0, 0, 0), charts=charts))
    order, last = snapshot.advice.orders[0], snapshot.last_moment(snapshot.display(61))
    assert (snapshot.advice.status, order.side, order.purpose) == ("safe", "starboard", "danger")
    assert order.in_s <= last.in_s < 60 * minutes
    assert (snapshot.advice.level == "danger") == (minutes < 6)


def test_at_the_head_of_a_fjord_she_is_told_to_stop(tmp_path):
    charts = land(tmp_path, shapely.box(-3, -3, 3, 6).difference(shapely.box(-0.3, -4, 0.3, 2.5)))
    snapshot = look(on_watch(ship("Own", 0, 0, 0), charts=charts))
    assert snapshot.advice.status == "safe" and advice_words(snapshot).headline.endswith("take all way off")
    assert 2 < snapshot.picture.plan.own.track.xy_nm[-1, 1] < 2.4


def test_a_danger_far_ahead_is_noted_and_the_track_does_not_run_over_it(tmp_path):
    snapshot = look(on_watch(ship("Own", 0, 0, 0), charts=land(tmp_path, shapely.box(-9, 8, 9, 12))))
    assert (snapshot.advice.status, snapshot.advice.orders) == ("safe", ())
    assert "A danger lies 48 min ahead" in advice_words(snapshot).warnings[0]
    assert snapshot.picture.plan.own.passage.xy_nm[-1, 1] < 8


@pytest.mark.parametrize(
    ("aid_type", "virtual", "off_m"), [(3, False, 500), (4, True, 200), (24, False, 40), (24, True, 0)]
)
def test_what_ais_reports_as_fixed_is_kept_off(aid_type, virtual, off_m):
    snapshot = heard(vdm(992110001, 3, 0, type=21, aid_type=aid_type, virtual_aid=virtual, name="MARK"))
    found = snapshot.picture.plan
    (aid,) = snapshot.picture.aids
    passes_m = 1852 * shapely.LineString(found.own.track.xy_nm).distance(
        shapely.Point(found.scene.plane.xy(aid.lat, aid.lon))
    )
    assert found.status == "safe" and passes_m >= off_m and bool(found.own.orders) == bool(off_m)


FAR_SHIP = vdm(211000001, -9, 9, 180, 10)


@pytest.mark.parametrize(
    ("lines", "at_s", "kinds"),
    [
        ((FAR_SHIP,), 60, []),
        ((), 60, ["not_heard_yet"]),
        ((FAR_SHIP,), 10, ["not_heard_yet"]),
        ((FAR_SHIP,), 500, ["ais_silent"]),
        ((ttm(1, 9, 170, 10, 170),), 120, ["radar_silent"]),
        ((FAR_SHIP, sentence("RATTD", "01", "01", "", "0P0000", "0").replace(b"$", b"!")), 60, ["unread_traffic"]),
        ((vdm(211000002, 1, 0, 360, 102.3),), 60, ["unknown_motion"]),
        ((vdm(211000002, -5, 0, 360, 102.3),), 60, []),
    ],
)
def test_silence_and_unknown_motion_are_not_an_empty_sea(lines, at_s, kinds):
    advice = heard(*lines, at_s=at_s).advice
    assert ([caution.kind for caution in advice.cautions], advice.level) == (kinds, "caution" if kinds else "clear")


@pytest.mark.parametrize(("depth_m", "given", "cautioned"), [(12, False, True), (12, True, False), (40, False, False)])
def test_an_assumed_draught_is_a_caution_only_where_depth_decides(tmp_path, depth_m, given, cautioned):
    charts = overlay(tmp_path / "c.geojson", ("depth_area", shapely.box(-5, -5, 5, 15), {"depth_m": depth_m}))
    advice = look(on_watch(ship("Own", 0, 0, 0, draught_given=given), charts=charts)).advice
    assert [caution.kind for caution in advice.cautions] == ["assumed_draught"] * cautioned


@pytest.mark.parametrize(
    ("other", "level"),
    [
        (ship("Other", 0, 8, 180), "clear"),
        (ship("Other", 0, 1.9, 180), "danger"),
        (ship("Other", 0.5, 0.9, 180), "close"),
        (ship("Other", 0.3, -0.2, 180), "close"),
    ],
)
def test_the_level_is_the_verdict_on_the_situation(other, level):
    assert (
        look(on_watch(ship("Own", 0, 0, 0), replace(other, cooperates=False), weather=in_sight)).advice.level == level
    )


def test_a_ship_that_is_past_and_opening_has_no_duty_and_gets_no_order():
    snapshot = look(on_watch(ship("Own", 0, 0, 0), ship("Other", 0.3, -0.4, 180, cooperates=False)))
    assert (snapshot.targets[0].threat, snapshot.advice.threats, snapshot.advice.orders) == (None, (), ())


def test_slowing_is_not_advised_where_it_is_worse_than_a_turn():
    others = ship("Ahead", 0.9, 2.2, 215, 14, cooperates=False), ship("Astern", 0.1, -1.5, 0, 11, cooperates=False)
    snapshot = look(on_watch(ship("Own", 0, 0, 0), *others))
    scenario, plan = snapshot.picture.scenario, snapshot.picture.plan
    assert snapshot.advice.status == "unsafe" and any(order.side for order in snapshot.advice.orders)
    assert min(each.factor for each in plan.own.passings) > compute_display(scenario, 61).best.factor - 0.04


def test_no_manoeuvre_above_the_safe_speed_is_white():
    for others in ((), (converging("Other", 270, 10, 30),)):
        display = compute_display(in_fog(converging("Own", 0, 10, 30), *others, domain="coastal", safe_speed_kn=6), 61)
        radii = np.hypot(*((np.argwhere(display.classes == ord("W")) + 0.5) / 61 * 2 - 1).T)
        assert 5 < radii.max() * display.max_speed_kn <= 6
        assert trial_text(display.trial(180, 10)).endswith("above the safe speed of 6 kn")


def test_a_cause_is_named_only_when_there_is_a_lawful_way_without_it(tmp_path):
    own, other = converging("Own", 0, 10, 25, via=[(0, 8)]), converging("Other", 180, 10, 25, cooperates=False)
    shut = in_sight(own, other, charts=land(tmp_path, shapely.box(0.15, -9, 5, 9)))
    (finding,) = look(shut).advice.findings  # she neither feints to starboard nor shaves the shore
    assert (finding.rule, finding.obstacle) == ("Rule 14", ("danger", ""))


def test_a_failure_withdraws_the_advice_and_the_next_picture_begins_afresh(tmp_path):
    session, scenario = Session(), on_watch(ship("Own", 0, 0, 0), HEAD_ON)
    assert session.look(Picture(scenario)).advice.orders
    (tmp_path / "broken.geojson").write_text("{")
    failed = session.look(Picture(replace(scenario, charts=(tmp_path / "broken.geojson",)), 1))
    assert (failed.advice.level, failed.advice.orders, failed.picture.plan) == ("withdrawn", (), None)
    assert "broken.geojson" in advice_words(failed).headline
    assert session.look(Picture(scenario, 2)).advice.orders


def test_an_order_chimes_once_when_it_falls_due():
    found, chime = (
        look(in_fog(ship("Own", 0, 0, 0), replace(HEAD_ON, lat=HEAD_ON.lat + 0.05), domain="coastal")).picture.plan,
        Chime(),
    )
    pictures = (Picture(found.picture_at(t_s), t_s, plan=found) for t_s in range(0, int(found.own.orders[0].end_s), 20))
    chimed_s = [each.clock_s for each in pictures if chime.sounds_for(Snapshot.of(each))]
    assert chimed_s == [pytest.approx(found.own.orders[0].t_s + 7, abs=10)]
