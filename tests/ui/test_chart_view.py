from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QLineF, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from searoom.model import Contact, Plane
from searoom.session import Picture, Symbol
from searoom.ui.common import TrialOrder
from searoom.ui.plot import BearingLine, Tool
from ui.encounters import choose, click, drag, head_on, pixels_of, point_of, press, ship


def turn_wheel(chart, point, eighths):
    arguments = QPoint(), QPoint(0, eighths), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
    QApplication.sendEvent(chart, QWheelEvent(point, chart.mapToGlobal(point), *arguments))


def test_a_drag_pans_and_home_returns(show):
    bridge = show(head_on())
    press(bridge, Qt.Key_Home)
    before = point_of(bridge, "Own")
    drag(bridge.chart, QPointF(100, 300), QPointF(220, 250))
    assert QLineF(point_of(bridge, "Own"), before + QPointF(120, -50)).length() < 1
    assert not bridge.window.chart_bar.centre.isChecked()
    press(bridge, Qt.Key_Home)
    assert QLineF(point_of(bridge, "Own"), before).length() < 1


def test_no_range_scale_hides_a_dangerous_ship(show):
    chart = show(head_on()).chart
    chart.set_range(1.5)
    chart.repaint()
    assert dict(chart.labels.placed)["Nordic 9.0 nm"].top() < 60


def test_own_ship_stays_in_view_when_a_panel_narrows_the_chart(show, settle):
    bridge = show(head_on(ships=(ship("Own", 0, 0, 90, own=True), ship("Nordic", 25, 0, 270))))
    press(bridge, Qt.Key_D, Qt.ControlModifier)
    settle()
    assert bridge.chart.width() < 600 and 40 < point_of(bridge, "Own").x() < 200


def test_the_wheel_steps_through_the_scales_about_the_cursor(show):
    bridge = show(head_on())
    bridge.chart.set_range(12.0)
    drag(bridge.chart, QPointF(100, 300), QPointF(130, 300))
    target = point_of(bridge, "Nordic")
    for _ in range(4):  # a touchpad's small steps add up to one notch
        turn_wheel(bridge.chart, target, 30)
    assert bridge.window.chart_bar.range.text().startswith("6 nm")
    assert QLineF(point_of(bridge, "Nordic"), target).length() < 1
    for _ in range(12):
        press(bridge, Qt.Key_Minus)
    assert bridge.chart.camera.range_nm == 48


@pytest.mark.parametrize("plane", [Plane(72.1, 10.12), Plane(-40.0, 179.99)])
def test_north_is_true_and_the_display_turns_with_the_chart(show, plane):
    ships = ship("Own", 0, 0, 90, own=True, plane=plane), ship("North", 0, 8, 0, plane=plane)
    bridge = show(head_on(ships=ships))
    assert QLineF(point_of(bridge, "Own"), point_of(bridge, "North")).angle() == pytest.approx(90, abs=0.06)
    press(bridge, Qt.Key_O)
    assert bridge.window.chart_bar.orientation.text().startswith("Course up")
    assert QLineF(point_of(bridge, "Own"), point_of(bridge, "North")).angle() == pytest.approx(180, abs=0.06)
    dial = bridge.window.display.dial
    assert QLineF(dial.point_of(0, 0), dial.point_of(90, 10)).angle() == pytest.approx(90, abs=0.06)


def test_a_click_on_the_chart_or_the_list_selects_in_both(show):
    scenario = head_on()
    bridge = show(replace(scenario, ships=(*scenario.ships, ship("Far", -7, -3, 200))))
    table = bridge.window.targets.table
    click(bridge.chart, point_of(bridge, "Far"))
    assert [index.data() for index in table.selectionModel().selectedRows()] == ["Far"]
    click(table.viewport(), QPointF(table.visualRect(table.model().index(0, 0)).center()))
    assert bridge.situation.selected == "Nordic"
    click(bridge.chart, QPointF(30, 300))
    assert not table.selectionModel().selectedRows()


def test_the_cursor_gives_bearing_range_and_position(show):
    bridge = show(head_on(ships=(ship("Own", 0, 0, 0, own=True), ship("East", 6, 0, 90))))
    QTest.mouseMove(bridge.chart, point_of(bridge, "East").toPoint())
    assert bridge.window.chart_bar.position.text().startswith("090° 6.0 nm   55°5")


def test_the_bearing_line_is_laid_on_a_ship_and_dragged(show):
    bridge = show(head_on())
    line = next(tool for tool in bridge.chart._tools if isinstance(tool, BearingLine))
    click(bridge.chart, point_of(bridge, "Nordic"))
    press(bridge, Qt.Key_B)
    assert line.setting == pytest.approx((1.27, 9.0), abs=0.01)
    drag(
        bridge.chart, point_of(bridge, "Nordic"), point_of(bridge, "Own") - QPointF(4 * bridge.chart.view.px_per_nm, 0)
    )
    assert line.setting == pytest.approx((270, 4.0), abs=0.5)
    assert bridge.chart.camera.following


def test_labels_do_not_cover_each_other_and_name_what_is_unknown(show):
    crowd = [ship(f"Trawler {k}", 6 + 0.2 * (k % 4), 0.2 * (k // 4), 90, cooperates=False) for k in range(16)]
    scenario = head_on()
    bridge = show(replace(scenario, ships=(*scenario.ships, *crowd), contacts=(Contact("Echo", 55.85, 18.85),)))
    bridge.chart.repaint()
    placed = bridge.chart.labels.placed
    assert {"Nordic", "Echo · motion unknown"} <= {text for text, _ in placed}
    assert not any(one.intersects(other) for (_, one), (_, other) in combinations(placed, 2))


@pytest.mark.parametrize("key", "VRCMTG]")
def test_each_key_changes_what_is_drawn(show, key):
    bridge = show(head_on())
    before = pixels_of(bridge.chart)
    press(bridge, key.lower())
    assert (pixels_of(bridge.chart) != before).sum() > 30


def test_a_tool_that_takes_a_press_keeps_the_chart_still(show):
    class Grabber(Tool):
        drags = 0

        def press(self, event, view):
            return True

        def drag(self, event, view):
            self.drags += 1

    bridge, tool = show(head_on()), Grabber()
    before = point_of(bridge, "Own")
    bridge.chart.add_tool(tool)
    drag(bridge.chart, QPointF(100, 300), QPointF(220, 250))
    assert (tool.drags, point_of(bridge, "Own")) == (2, before)


def test_any_ship_can_be_made_own_ship(show, settle):
    scenario = head_on()
    bridge = show(replace(scenario, ships=(scenario.own, replace(scenario.ships[1], cooperates=False))))
    point = point_of(bridge, "Nordic").toPoint()
    QApplication.sendEvent(bridge.chart, QContextMenuEvent(QContextMenuEvent.Mouse, point, point))
    choose(QApplication.activePopupWidget(), "Make Nordic own ship")
    settle()
    assert [row.name for row in bridge.situation.snapshot_worker.rows] == ["Own"]
    plan = bridge.situation.advice_worker.plan
    assert (plan.own.name, plan.own.orders[0].side) == ("Nordic", "starboard")
    assert "COG 180°" in bridge.window.header.motion.text()


def test_a_crowds_kept_layers_never_lag_behind_what_they_show(bridge, show, settle):
    scenario = show(head_on()).situation.scenario
    anchored = [ship(f"Boat {k}", -4 - k % 13 / 4, 2 + k // 13 / 3, 90, 0.0, cooperates=False) for k in range(160)]
    crowd = replace(scenario, ships=(*scenario.ships, *anchored))
    chart, situation = bridge.chart, bridge.situation
    alarming = Picture(crowd, symbols={"Nordic": Symbol(dangerous=True, flashing=True)})
    turned = replace(crowd, ships=(crowd.own, replace(crowd.ships[1], course_deg=250), *anchored))
    before = pixels_of(chart)
    for change in (
        lambda: situation.show(Picture(crowd)),
        lambda: situation.select("Boat 3"),
        lambda: situation.snapshot_worker.try_order(TrialOrder(70, 10)),
        lambda: situation.show(alarming, continues=True),
        chart._flash,
        lambda: situation.show(Picture(turned), continues=True),
        lambda: chart.set_options(relative_vectors=True),
        lambda: chart.zoom(-1),
        lambda: bridge.theme.choose("night"),
    ):
        change()
        chart._flasher.stop()
        chart.repaint()
        settle()
        kept = pixels_of(chart)
        chart._kept_layers.forget()
        chart._kept_top.forget()
        assert (kept == pixels_of(chart)).all() and (kept != before).any()
        before = kept
