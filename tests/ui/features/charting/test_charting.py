"""The Chart menu and the chart's mouse, as an officer uses them."""

import json

import pytest
import shapely
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QContextMenuEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QToolButton

from chart import cell_maker as made
from chart.cell_maker import PLANE, bay, feature, scenario_on, write_overlay
from searoom.chart import load_chart
from searoom.session import Picture
from searoom.ui.common import Source
from searoom.ui.features.charting._asking import Card
from searoom.ui.features.charting._chart_list import ChartList

LEFT = Qt.MouseButton.LeftButton
AHEAD = [(40.03, -30.01), (40.04, -30.01), (40.04, -29.99), (40.03, -29.99)]


class Watch(Source):
    def refresh(self):
        self.parent().situation.follow(Picture(self.with_changes(scenario_on()), 0.0, ""), continues=False)


def choose(bridge, text):
    next(each for each in bridge.window.findChildren(QAction) if each.text().replace("&", "") == text).trigger()


def danger(bridge, place):
    return load_chart(bridge.situation.scenario).what_danger(PLANE, *PLANE.xy(*place), 9.0)


def answer_file_dialog(path):
    def answer():
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QTimer.singleShot(0, answer)


@pytest.fixture
def cell(tmp_path):
    return bay().write(tmp_path / "charts")


@pytest.fixture
def click(bridge, qtbot):
    def on(*places):
        for place in places:
            qtbot.mouseClick(bridge.chart, LEFT, pos=bridge.chart.view.point(*place).toPoint())

    return on


@pytest.fixture
def draw(bridge, qtbot, click, settle):
    def shape(what, corners, save_as=None):
        bridge.chart.look_at(40.02, -30.0, 3.0)
        choose(bridge, what)
        click(*corners)
        if save_as:
            answer_file_dialog(save_as)
        qtbot.keyClick(bridge.chart, Qt.Key.Key_Return)
        settle()

    return shape


def test_an_opened_cell_joins_the_scenario_and_can_be_undone(bridge, show, settle, cell):
    show(scenario_on())
    answer_file_dialog(cell)
    choose(bridge, "Open charts…")
    settle()
    assert bridge.document.scenario.charts == (cell,)
    assert danger(bridge, made.SHOAL) == "a shoal of 5 m"
    bridge.document.history.undo()
    assert bridge.document.scenario.charts == ()


def test_a_chart_opened_alone_gets_a_ship_in_its_deep_water(bridge, settle, cell):
    bridge.files.open_first(cell, pytest.fail)
    settle()
    own = bridge.situation.scenario.own
    assert shapely.box(*made.BAY).contains(shapely.Point(own.lon, own.lat))
    assert danger(bridge, (own.lat, own.lon)) is None


def test_a_chart_of_other_waters_leaves_the_users_scenario_open(bridge, settle, cell, tmp_path):
    mine = scenario_on(at=(20.0, -40.0))
    bridge.open_scenario(mine, tmp_path / "mine.json")
    bridge.files.open(cell)
    settle()
    assert bridge.document.scenario == mine == bridge.situation.scenario
    assert "does not cover" in bridge.notices.texts["chart elsewhere"]


def test_a_broken_chart_is_explained_and_changes_nothing(bridge, show, settle, cell):
    show(scenario_on())
    cell.write_bytes(cell.read_bytes()[:-20])
    bridge.files.open(cell)
    settle()
    box = bridge.window.findChild(QMessageBox)
    assert "ZZ5TEST1.000: it is cut short" in box.text()
    box.accept()
    assert bridge.situation.scenario == scenario_on()


def test_a_remembered_folder_is_planned_on_at_the_next_start(bridge, settle, make_window, wait_until, cell):
    bridge.files.open(cell.parent)
    settle()
    bridge.shut_down()
    again = make_window()
    again.set_source(Watch(again))
    wait_until(lambda: again.situation.scenario.charts and not again.busy)
    assert danger(again, made.WRECK) == "a wreck of unknown depth"
    assert again.situation.advice_worker.plan.scene.scenario.charts == (cell.parent,)
    assert again.situation.amended(scenario_on(at=(20.0, -40.0))).charts == ()


def test_a_remembered_folder_that_goes_is_told_of_and_the_watch_goes_on(bridge, settle, cell):
    bridge.set_source(Watch(bridge))
    bridge.files.open(cell.parent)
    settle()
    assert bridge.situation.scenario.charts == (cell.parent,)
    cell.unlink()
    bridge.chart.basemap.reload()
    settle()
    assert "NOT in use" in bridge.notices.texts["chart library"]
    assert bridge.situation.scenario.charts == ()


def test_the_list_removes_a_chart_and_switches_the_shoreline(bridge, show, settle, qtbot, cell):
    show(scenario_on())
    bridge.files.open(cell)
    settle()
    choose(bridge, "Charts in use…")
    dialog = bridge.window.findChild(ChartList)
    row = dialog.table.topLevelItem(0)
    assert [row.text(column) for column in range(3)] == [cell.name, "with the scenario, remembered", "1 cell"]
    qtbot.mouseClick(dialog.remove, LEFT)
    qtbot.mouseClick(dialog.shoreline, LEFT, pos=QPoint(8, dialog.shoreline.height() // 2))
    settle()
    assert bridge.situation.scenario == scenario_on(shoreline=False)
    assert not dialog.table.topLevelItemCount() and cell.exists()
    dialog.reject()


def test_a_click_tells_what_is_there_in_plain_text(bridge, show, settle, click, qtbot, cell):
    show(scenario_on(cell))
    bridge.chart.look_at(*made.SHOAL, 6.0)
    bridge.chart.repaint()
    settle()
    card = bridge.chart.findChild(Card)
    click(made.LAND)
    assert "Île <b>Verte" in card.text.toPlainText()
    click(made.WRECK)
    assert card.isVisible() and card.text.toPlainText().startswith("Wreck: depth unknown")
    qtbot.keyClick(bridge.chart, Qt.Key.Key_Escape)
    assert not card.isVisible()
    click(made.DEEP)
    assert not card.isVisible() and bridge.situation.selected == "Own"


def test_the_display_category_is_kept(bridge, qtbot, make_window):
    qtbot.keyClick(bridge.window, Qt.Key.Key_3, Qt.KeyboardModifier.ControlModifier)
    bridge.shut_down()
    ticked = [each.text() for each in make_window().menu("Chart").actions() if each.isChecked()]
    assert ticked == ["&Full display"]


def test_the_plan_keeps_out_of_a_drawn_area_until_it_is_deleted(bridge, show, settle, draw, qtbot, tmp_path):
    show(scenario_on())
    assert not bridge.situation.advice_worker.plan.own.orders
    draw("No-go area", AHEAD, tmp_path / "mine.geojson")
    assert bridge.document.scenario.charts == (tmp_path / "mine.geojson",)
    assert bridge.situation.advice_worker.plan.own.orders

    inside = bridge.chart.view.point(40.035, -30.0).toPoint()
    QApplication.sendEvent(bridge.chart, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, inside, inside))
    menu = QApplication.activePopupWidget()
    delete = next(each for each in menu.actions() if each.text() == "Delete: No-go area")
    qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(delete).center())
    settle()
    assert not bridge.situation.advice_worker.plan.own.orders
    qtbot.mouseClick(next(b for b in bridge.notices.findChildren(QToolButton) if b.text() == "Put it back"), LEFT)
    settle()
    assert danger(bridge, (40.035, -30.0)) == "a no-go area"


def test_a_scheme_is_drawn_into_one_file(bridge, show, draw, tmp_path):
    show(scenario_on())
    draw("Traffic lane", AHEAD[1:] + AHEAD[:1], tmp_path / "scheme.geojson")
    draw("Separation line", [(lat + 0.0004, lon) for lat, lon in AHEAD[1:3]])
    lane, line = json.loads((tmp_path / "scheme.geojson").read_text())["features"]
    assert lane["properties"] == {"kind": "lane", "direction_deg": pytest.approx(90, abs=1)}
    assert line["geometry"]["coordinates"] == lane["geometry"]["coordinates"][0][:2]  # snapped to the lane
    assert [part.kind for part in load_chart(bridge.situation.scenario).scheme(PLANE)] == ["lane", "separation_line"]


def test_a_crossed_outline_is_kept_to_be_mended(bridge, show, draw, qtbot, settle, tmp_path):
    show(scenario_on())
    draw("No-go area", [AHEAD[0], AHEAD[1], AHEAD[3], AHEAD[2]])
    assert "crosses itself" in bridge.notices.texts["drawing"]
    qtbot.keyClick(bridge.chart, Qt.Key.Key_Backspace)
    answer_file_dialog(tmp_path / "mine.geojson")
    qtbot.keyClick(bridge.chart, Qt.Key.Key_Return)
    settle()
    assert danger(bridge, (40.032, -30.008)) == "a no-go area"


def test_what_is_drawn_on_watch_is_remembered(bridge, settle, draw, tmp_path):
    bridge.set_source(Watch(bridge))
    settle()
    draw("No-go area", AHEAD, tmp_path / "mine.geojson")
    assert danger(bridge, (40.035, -30.0)) == "a no-go area"
    assert json.loads(bridge.settings.value("charts/remembered")) == [str(tmp_path / "mine.geojson")]


def test_another_persons_overlay_is_not_written_to(bridge, show, draw, tmp_path):
    theirs = write_overlay(tmp_path / "theirs.geojson", feature("land", shapely.Point(-30.1, 40.0)))
    before = theirs.read_bytes()
    show(scenario_on(theirs))
    draw("No-go area", AHEAD, tmp_path / "mine.geojson")
    assert theirs.read_bytes() == before
    assert bridge.document.scenario.charts == (theirs, tmp_path / "mine.geojson")
