"""The editor's handles and forms, undo, and recovery after a crash."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox, QMenu, QMessageBox

from searoom.model import TimedOrder
from searoom.training import ROLES, course_and_distance
from searoom.ui._launch import dispose, make_bridge
from searoom.ui.common import state_folder
from searoom.ui.features.training._collision import CollisionDialog
from ui.encounters import LEFT, choose, click, drag, head_on, point_of, press
from ui.features.training.hands import CTRL, at_miles, press_button, type_in, when_asked


@pytest.fixture
def editor(show, school, settle, active):
    show(head_on())
    click(school.buttons[0])
    settle()
    active()
    return school.editor


def target(bridge):
    return bridge.document.scenario.ships[-1]


def pick(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def right_click(bridge, editor, point, text):
    menu = QMenu(bridge.chart)
    editor.handles.fill_menu(menu, point, bridge.chart.view)
    choose(menu, text)
    menu.deleteLater()


def test_the_display_follows_a_drag_which_is_one_step_of_undo(bridge, editor, wait_until):
    before, snapshot_worker = bridge.document.scenario, bridge.situation.snapshot_worker
    QTest.mousePress(bridge.chart, LEFT, pos=point_of(bridge, "Nordic").toPoint())
    for east_nm in (3, 7):
        QTest.mouseMove(bridge.chart, at_miles(bridge, east_nm, 8).toPoint())
    wait_until(lambda: snapshot_worker.display is not None and not snapshot_worker.display.threats)
    QTest.mouseRelease(bridge.chart, LEFT)
    after = bridge.document.scenario
    press(bridge, Qt.Key.Key_Z, CTRL)
    assert bridge.document.scenario == before
    press(bridge, Qt.Key.Key_Y, CTRL)
    assert bridge.document.scenario == after != before


def test_a_click_selects_a_ship_without_moving_her_and_delete_removes_her(bridge, editor):
    click(bridge.chart, point_of(bridge, "Nordic"))
    assert (editor.ship.name.text(), bridge.document.unsaved) == ("Nordic", False)
    QTest.keyClick(bridge.chart, Qt.Key.Key_Delete)
    click(bridge.chart, point_of(bridge, "Own"))
    QTest.keyClick(bridge.chart, Qt.Key.Key_Delete)
    assert [ship.name for ship in bridge.document.scenario.ships] == ["Own"]
    assert "cannot be deleted" in editor.refusal.text()


def test_a_double_click_adds_a_ship_only_while_the_editor_is_open(bridge, editor, school):
    QTest.mouseDClick(bridge.chart, LEFT, pos=at_miles(bridge, -4, 4).toPoint())
    click(school.buttons[0])
    QTest.mouseDClick(bridge.chart, LEFT, pos=at_miles(bridge, 4, 4).toPoint())
    assert [ship.name for ship in bridge.document.scenario.ships] == ["Own", "Nordic", "Target 1"]


def test_a_route_is_laid_dragged_typed_and_shortened(bridge, editor):
    bridge.situation.select("Nordic")
    right_click(bridge, editor, at_miles(bridge, 3, 4), "Add a waypoint here")
    drag(bridge.chart, at_miles(bridge, 3, 4), at_miles(bridge, 4, 3))
    assert course_and_distance(bridge.document.scenario.own, target(bridge).route[0])[1] == pytest.approx(5, abs=0.1)
    click(editor.ship.route.add)
    editor.ship.route.table.item(1, 0).setText("55 50.5 N")
    editor.ship.route.table.item(1, 2).setText("7,5")
    right_click(bridge, editor, at_miles(bridge, 4, 3), "Delete this waypoint")
    assert [(each.lat, each.speed_kn) for each in target(bridge).route] == [(pytest.approx(55 + 50.5 / 60), 7.5)]


def test_the_forms_set_behaviour_script_particulars_and_weather(bridge, editor):
    bridge.situation.select("Nordic")
    pick(editor.ship.role, ROLES["script"])
    editor.ship.script.table.item(0, 0).setText("2:30")
    editor.ship.script.table.item(0, 2).setText("4")
    type_in(editor.particulars.fields["length_m"], "300")
    pick(editor.particulars.fields["status"], "Fishing")
    type_in(editor.exercise.fields["visibility_changes_min"], "15")
    pick(editor.exercise.fields["visibility"], "In sight")
    QTest.keyClicks(editor.exercise.briefing, "Look out")
    ship, scenario = target(bridge), bridge.document.scenario
    assert (ship.script, ship.length_m, ship.status) == ((TimedOrder(150, 210, 4),), 300, "fishing")
    assert (scenario.visibility, scenario.visibility_changes_min, scenario.briefing) == ("good", 15, "Look out")
    bridge.document.history.undo()
    assert editor.exercise.briefing.toPlainText() == ""


@pytest.mark.parametrize(
    ("field", "text", "cause"), [("name", "Own", "name of her own"), ("position", "95 N 10 E", "position")]
)
def test_what_cannot_be_taken_is_refused_with_the_cause(bridge, editor, field, text, cause):
    bridge.situation.select("Nordic")
    entry = getattr(editor.ship, field)
    shown = entry.text()
    type_in(entry, text)
    assert cause in editor.refusal.text()
    assert (entry.text(), bridge.document.unsaved) == (shown, False)


def test_a_ship_is_put_on_a_collision_course(bridge, editor, settle):
    click(editor.collision)
    dialog = bridge.window.findChild(CollisionDialog)
    ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
    dialog.bearing.setValue(250)
    dialog.speed.setValue(5)
    assert (ok.isEnabled(), "kn or more" in dialog.outcome.text()) == (False, True)
    dialog.speed.setValue(20)
    click(ok)
    settle()
    row = next(row for row in bridge.situation.snapshot_worker.rows if row.name == "Target 1")
    assert (row.bearing_deg, row.range_nm, row.cpa_nm) == pytest.approx((250, 9, 0), abs=0.03)


def test_unsaved_work_outlives_a_crash_but_is_not_taken_from_a_live_window(
    bridge, show, make_window, wait_until, tmp_path
):
    show(head_on())
    bridge.document.path = tmp_path / "mine.json"
    bridge.document.edit("title", edited := replace(head_on(), name="<b>Mine</b>"))
    wait_until(lambda: list(state_folder("drafts").glob("*.json")))
    assert make_window().window.findChild(QMessageBox) is None
    bridge.shut_down()
    again = make_bridge()
    try:
        wait_until(lambda: again.window.findChild(QMessageBox))
        press_button(again.window.findChild(QMessageBox), "Restore")
        assert (again.document.scenario, again.document.unsaved) == (edited, True)
        assert again.document.path == tmp_path / "mine.json"
        when_asked(lambda box: click(box.button(QMessageBox.StandardButton.Discard)))
        again.window.close()
        assert list(state_folder("drafts").iterdir()) == []
    finally:
        dispose(again)
