"""The style of advice, the current and the papers' display, as the officer sets them."""

from dataclasses import replace

from searoom.model import Current
from searoom.ui.dialogs import CurrentDialog
from ui.encounters import choose, click, head_on, pixels_of


def test_a_typed_current_reaches_the_plan_and_vectors_can_leave_it_out(show, settle):
    bridge = show(head_on())
    choose(bridge.menu("Plan"), "Current")
    dialog = bridge.window.findChild(CurrentDialog)
    dialog.set.setValue(90)
    dialog.drift.setValue(3)
    dialog.accept()
    settle()
    assert bridge.situation.advice_worker.plan.scene.scenario.current == Current(90, 3)
    over_ground = pixels_of(bridge.chart)
    choose(bridge.menu("View"), "Vectors through the water")
    assert bridge.chart.options.sea_stabilised
    assert (pixels_of(bridge.chart) != over_ground).any()


def test_the_bridge_style_allows_for_lag(show, settle):
    bridge = show(head_on())
    styles = next(each.menu() for each in bridge.menu("Plan").actions() if "yle of advice" in each.text())
    choose(styles, "Bridge")
    settle()
    plan = bridge.situation.advice_worker.plan
    assert plan.scene.scenario.settings.style == "bridge"
    assert plan.lag_s > 0


def test_the_papers_display_is_one_click_away(show, settle):
    scenario = head_on()
    bridge = show(replace(scenario, decision_time_min=1.0, domain="coastal"))
    worker = bridge.situation.snapshot_worker
    assert worker.display.delay_s > 90
    click(bridge.window.display.papers)
    settle()
    assert worker.display.delay_s == 60
