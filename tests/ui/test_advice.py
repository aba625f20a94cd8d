"""The advice and the display are shown only while they fit the picture."""

import threading
from dataclasses import replace
from typing import get_args

import pytest
from PySide6.QtCore import Qt

from searoom.model import Contact, Settings
from searoom.session import Picture, Symbol
from searoom.session._advice import Level
from searoom.ui.common import Source, _showing
from searoom.ui.panels._targets import DUTY_COLUMN
from searoom.ui.shell import Faults
from searoom.ui.shell._conditions import Conditions
from searoom.ui.shell._faults import log_path
from searoom.wording import finding_text, in_plain_words
from ui.encounters import OPEN_SEA, choose, click, head_on, pixels_of, press, ship, white_pixels


class Feed(Source):
    mode = "FEED"

    def refresh(self):
        pass


def sensed(t_s, *more, **fields):
    run_nm = 10 * t_s / 3600
    ships = ship("Own", 0, run_nm, 0, own=True), ship("Nordic", 0.2, 9 - run_nm, 180, cooperates=False), *more
    return Picture(head_on(ships=ships), t_s, **fields)


@pytest.fixture
def fed(bridge, settle):
    bridge.set_source(Feed(bridge))
    bridge.situation.follow(sensed(0))
    settle()
    assert bridge.window.advice.status == "safe" and white_pixels(bridge)
    return bridge


def assert_withdrawn(bridge):
    advice = bridge.window.advice
    assert advice.status != "safe" and bridge.situation.advice_worker.plan is None
    assert advice.headline.font().strikeOut() or not advice.headline.text()
    assert white_pixels(bridge) == 0 and not advice.arrow.isVisible()


def duty(bridge):
    return bridge.window.targets.model.index(0, DUTY_COLUMN).data().strip()


def test_the_window_answers_who_what_when_and_why(show):
    bridge = show(head_on())
    advice = bridge.window.advice
    assert advice.status == "safe" and "STARBOARD" in advice.headline.text()
    assert "Rule 19" in advice.lines.text() and "Nordic" in advice.lines.text()
    assert advice.band.title == "✓ CLEAR IF YOU ACT"
    assert advice.band.remark.startswith("Last moment to act: ")
    assert duty(bridge) == "keep clear" and "sector A (ahead)" in advice.lines.text()
    assert (advice.threat.name, advice.threat.words) == ("Nordic", "001° 9.0 nm · CPA 0.20 nm in 27 min")
    assert advice.arrow.isVisible() and advice.arrow.side == 1
    click(advice.threat)
    assert bridge.situation.selected == "Nordic"


def test_a_caution_comes_before_all_but_the_worst_finding(show):
    ships = ship("Own", 0, 0, 0, own=True), *(ship(f"Ship {k}", k - 1, 1, 180, cooperates=False) for k in range(3))
    bridge = show(head_on(ships=ships, contacts=(Contact("Echo", *OPEN_SEA.lat_lon(1.0, 3.0)),)))
    plan, (worst, caution, *_) = bridge.situation.advice_worker.plan, bridge.window.advice.warnings.text().splitlines()
    assert worst == in_plain_words(finding_text(plan.findings[0])) and "Echo" in caution


@pytest.mark.parametrize(
    ("control", "item", "field", "value"),
    [
        ("domain", "Fog near a coast", "domain", "coastal"),
        ("decision", "1 min", "decision_time_min", 1),
        ("safe_speed", "8 kn", "safe_speed_kn", 8),
        ("signal", None, "fog_signal_ahead", True),
        ("visibility", None, "visibility", "good"),
    ],
)
def test_a_change_of_terms_strikes_the_advice_out_at_once(show, settle, control, item, field, value):
    bridge = show(head_on())
    widget = getattr(bridge.findChild(Conditions), control)
    choose(widget.menu(), item) if item else click(widget)
    assert_withdrawn(bridge)
    settle()
    assert getattr(bridge.situation.advice_worker.plan.scene.scenario, field) == value
    assert getattr(bridge.situation.snapshot_worker.display.scene.scenario, field) == value
    assert not bridge.window.advice.headline.font().strikeOut()
    press(bridge, Qt.Key_Z, Qt.ControlModifier)
    assert bridge.document.scenario == head_on()


def test_in_sight_the_duties_and_the_domain_follow(show, settle):
    bridge = show(head_on(ships=(ship("Own", 0, 0, 0, own=True), ship("Port", -5, 5, 90)), domain="coastal"))
    assert duty(bridge) == "keep clear"
    press(bridge, Qt.Key_I, Qt.ControlModifier)
    settle()
    assert (duty(bridge), bridge.situation.scenario.domain_in_use) == ("stand on", "davis")
    press(bridge, Qt.Key_I, Qt.ControlModifier)
    assert bridge.situation.scenario.domain_in_use == "coastal"


def test_withdrawn_advice_stays_struck_out_in_another_palette(fed):
    fed.situation.set_fault("Something is wrong.")
    fed.theme.choose("night")
    assert fed.window.advice.headline.font().strikeOut()


def test_the_levels_look_nothing_alike(bridge):
    band, commonest = bridge.window.advice.band, set()
    for level, due in (("clear", True), *((each, False) for each in get_args(Level))):
        band.say(level, due=due)
        pixels = pixels_of(band).ravel().tolist()
        commonest.add(max(set(pixels), key=pixels.count))
    assert len(commonest) == 6


def test_the_time_bar_plays_steps_and_scrubs_with_the_display_following(show, settle, wait_until):
    bridge = show(head_on())
    timeline, first = bridge.source.timeline, bridge.window.advice.headline.text()
    for _ in range(3):
        press(bridge, Qt.Key_Period)
    settle()
    assert timeline.t_s == 90 and bridge.window.advice.headline.text() != first
    press(bridge, Qt.Key_Space)
    wait_until(lambda: timeline.t_s > 95)
    press(bridge, Qt.Key_Space)
    assert not timeline.playing
    click(bridge.time_bar.slider)
    assert timeline.t_s == pytest.approx(timeline.end_s / 2, rel=0.02)
    assert white_pixels(bridge) == 0
    settle()
    expected = bridge.situation.advice_worker.plan.picture_at(timeline.t_s)
    assert bridge.situation.snapshot_worker.display.scene.scenario.ships == expected.ships


def long_search():
    ships = [ship(f"Ship {k}", 1.5 * (k % 6), 14 * (k % 2) + k // 6, 180 * (k % 2), domain="davis") for k in range(24)]
    ships = [replace(each, course_deg=each.course_deg + 7 * (k % 5)) for k, each in enumerate(ships)]
    return head_on(ships=tuple(ships), visibility="good", settings=Settings(population=400, time_limit_s=600))


def test_stop_keeps_the_best_plan_so_far(bridge, wait_until, settle):
    bridge.open_scenario(long_search())
    advice_worker = bridge.situation.advice_worker
    assert bridge.time_bar.cancel.isVisible() and bridge.window.advice.status == "planning"
    click(bridge.time_bar.cancel)
    settle()
    assert advice_worker.plan and advice_worker.plan.generations < 5 and not bridge.time_bar.cancel.isVisible()


def test_closing_in_mid_plan_is_clean(bridge, wait_until):
    bridge.open_scenario(long_search())
    wait_until(lambda: bridge.situation.advice_worker.generations > 0)
    assert bridge.situation.advice_worker.searching
    assert bridge.window.close()
    assert not bridge.busy


def test_advice_that_holds_does_not_flicker(fed, settle):
    seen = []
    fed.situation.advice_worker.changed.connect(lambda: seen.append(fed.situation.advice_worker.plan is not None))
    fed.situation.snapshot_worker.display_changed.connect(
        lambda: seen.append(fed.situation.snapshot_worker.display is not None)
    )
    for t_s in range(1, 5):
        fed.situation.follow(sensed(t_s))
        settle()
    assert len(seen) >= 8 and all(seen)


def test_advice_is_struck_out_when_a_new_ship_spoils_it(fed, settle):
    statuses = []
    fed.situation.advice_worker.changed.connect(lambda: statuses.append(fed.window.advice.status))
    fed.situation.follow(sensed(1, ship("New", 0.5, 1, 200, cooperates=False)))
    settle()
    assert statuses[0] != "safe" and fed.window.advice.status == "unsafe"


@pytest.mark.parametrize("fields", [{"withheld": "Exam"}, {"symbols": {"Own": Symbol(lost=True)}}])
def test_what_is_withheld_stays_so_even_if_an_answer_was_on_its_way(fed, settle, fields):
    fed.situation.follow(sensed(1))
    fed.situation.follow(sensed(2, **fields))
    assert_withdrawn(fed)
    settle()
    assert_withdrawn(fed)
    assert fed.window.advice.reason.text() in ("Exam", "Own position is lost.")
    assert not fed.situation.snapshot_worker.rows or duty(fed) == ""
    fed.situation.follow(sensed(3))
    settle()
    assert fed.window.advice.status == "safe"


def test_a_jump_in_time_is_not_taken_for_a_continuation(fed):
    fed.situation.follow(sensed(300))
    assert_withdrawn(fed)


def test_a_picture_that_is_not_renewed_expires(fed, wait_until):
    fed.situation.follow(sensed(1, expires_s=0.1))
    wait_until(lambda: fed.situation.withheld)
    assert_withdrawn(fed)


def test_answers_that_fall_behind_the_pictures_are_withdrawn(fed, monkeypatch):
    fed.situation.follow(sensed(1))
    later = _showing.time.monotonic() + 10
    with monkeypatch.context() as patch:
        patch.setattr(_showing.time, "monotonic", lambda: later)
        fed.situation.follow(sensed(2))
    assert_withdrawn(fed)


def test_a_chart_that_cannot_be_read_gives_no_advice(show, tmp_path):
    (chart := tmp_path / "broken.geojson").write_text("{")
    bridge = show(head_on(charts=(chart,)))
    assert_withdrawn(bridge)
    assert "broken.geojson" in bridge.window.advice.reason.text()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_is_logged_and_shown_and_withdraws_the_advice(show, settle, wait_until):
    bridge = show(head_on())
    with Faults(bridge):
        bridge.worker("faulty").submit(lambda _: 1 / 0, print)
        wait_until(lambda: "fault" in bridge.notices.texts)
    assert "ZeroDivisionError" in bridge.notices.texts["fault"] and "1 / 0" in log_path().read_text()
    press(bridge, Qt.Key_F5)
    settle()
    assert_withdrawn(bridge)
    click(bridge.notices.button("fault"))
    settle()
    assert bridge.window.advice.status == "safe"


def test_the_planner_and_the_display_run_off_the_windows_thread(show, monkeypatch):
    from searoom.session import _snapshot
    from searoom.ui.common import _advice_worker

    threads = {}

    def spy(module, name):
        real = getattr(module, name)

        def noted(*arguments, **keywords):
            threads[name] = threading.current_thread()
            return real(*arguments, **keywords)

        monkeypatch.setattr(module, name, noted)

    for module, name in (
        (_advice_worker, "first_plan"),
        (_snapshot, "compute_display"),
        (_snapshot, "list_targets"),
    ):
        spy(module, name)
    show(head_on())
    assert len(threads) == 3 and threading.main_thread() not in threads.values()


@pytest.mark.parametrize(("visibility", "signal"), [("good", "one short blast"), ("restricted", "one prolonged blast")])
def test_the_sound_signal_is_in_sight_without_scrolling(show, visibility, signal):
    ships = ship("Own", 0, 0, 0, own=True), ship("Nordic", 0, 7, 180, cooperates=False)
    lines = show(head_on(ships=ships, visibility=visibility)).window.advice.lines
    assert signal in lines.text() and lines.visibleRegion().boundingRect().height() == lines.height()
