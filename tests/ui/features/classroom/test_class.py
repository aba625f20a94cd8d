"""A class in real windows: the instructor's and two cadets'."""

import socket
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from classroom.cadets import THREE_BRIDGES
from searoom.classroom import Ticket
from searoom.files import read_scenario
from searoom.model import Settings
from searoom.ui.features.classroom._dialogs import HostDialog, JoinDialog
from searoom.ui.features.classroom._install import ClassMenu
from searoom.ui.features.classroom._instructor import InstructorSource
from searoom.ui.features.training._install import ExerciseMenu
from searoom.ui.features.watch._install import WatchMenu
from searoom.ui.shell._conditions import Conditions
from ui.encounters import choose, click
from ui.features.training.hands import name_the_file, type_in, when_asked
from ui.legibility import SMALL_SCREEN_PX

BEN = "=<b>Ben</b>"


def yes(box):
    click(box.button(QMessageBox.StandardButton.Yes))


@pytest.fixture
def hosting(bridge, show, wait_until):
    def host(exam=False):
        scenario = read_scenario(THREE_BRIDGES)
        ships = *scenario.ships[:2], replace(scenario.ships[2], cooperates=False)
        show(replace(scenario, ships=ships, horizon_min=40.0, settings=Settings(population=4), answer="The answer"))
        choose(bridge.menu("Class"), "Host this exercise")
        dialog = bridge.window.findChild(HostDialog)
        dialog.port.setValue(0)
        dialog.same_water.setChecked(True)
        dialog.exam.setChecked(exam)
        dialog.accept()
        wait_until(lambda: isinstance(bridge.source, InstructorSource))
        return bridge.findChild(ClassMenu).panel

    return host


@pytest.fixture
def join(make_window, wait_until):
    def station(panel, name):
        window = make_window()
        choose(window.menu("Class"), "Join a class")
        dialog = window.window.findChild(JoinDialog)
        dialog.address.setText(panel.address.text().removeprefix("Join at "))
        dialog.name.setText(name)
        dialog.accept()
        wait_until(lambda: len(window.situation.snapshot_worker.rows or ()) == 2)
        return window

    return station


def con(window):
    return window.findChild(ExerciseMenu).con


def test_a_class_is_run_and_marked(bridge, hosting, join, wait_until, tmp_path, photograph):
    panel = hosting()
    ann, ben = join(panel, "Ann"), join(panel, BEN)
    wait_until(lambda: ann.situation.snapshot and "Rule 14: BITTERN" in ann.window.advice.lines.text())
    assert not ann.time_bar.buttons["play"].isVisible()

    def step(count):
        t_s = bridge.source.view.state.t_s + 30 * count
        for _ in range(count):
            click(bridge.time_bar.buttons["step"])
        wait_until(
            lambda: (
                all(each.source.state.last.t_s == t_s for each in (ann, ben)) and bridge.source.view.state.t_s == t_s
            )
        )

    step(16)
    type_in(con(ann).course, "+35")
    con(ann).whistle.sound("starboard")
    type_in(con(ben).course, "-20")
    wait_until(lambda: panel.stations.count() == 2 and "09:08 Port 160°" in panel.stations.item(1).text())
    assert panel.stations.item(1).text().startswith(f"{BEN}, Bittern")
    wait_until(lambda: con(ann).standing.text().startswith("Ordered at 09:08: Starboard 035°"))

    panel.stations.setCurrentRow(1)
    click(panel.advice)
    click(panel.sensors["heading"])
    wait_until(lambda: "instructor has hidden" in ben.situation.withheld and bridge.source.view.state.seats[1].failed)
    bridge.situation.select("Curlew")
    type_in(con(bridge).speed, "8")
    step(6)
    wait_until(lambda: "heading is lost" in ben.findChild(WatchMenu).strip.words.text())
    wait_until(lambda: {row.name: row.speed_kn for row in ann.situation.snapshot_worker.rows}["CURLEW"] < 10)
    assert (bridge.situation.scenario.own.name, ann.situation.withheld) == (f"Bittern ({BEN})", "")
    photograph(instructor=bridge, ann=ann, ben=ben)

    click(bridge.findChild(Conditions).visibility)
    wait_until(lambda: ann.situation.scenario and ann.situation.scenario.restricted)
    click(bridge.time_bar.buttons["back"])
    wait_until(lambda: not ann.situation.scenario.restricted)

    when_asked(yes)
    click(panel.end)
    menus = [each.findChild(ClassMenu) for each in (bridge, ann, ben)]
    wait_until(lambda: all(menu.report for menu in menus))
    results, hers, his = (menu.report for menu in menus)
    assert (hers.debrief.saved.cadet, his.debrief.saved.cadet) == ("Ann", BEN)
    assert "The right side: Rule 14" in his.view.account.toPlainText()
    assert "The right side:" not in hers.view.account.toPlainText()
    assert [run.cadet for run in results.runs] == [BEN, "Ann"]
    results.list.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    assert [run.cadet for run in results.runs] == ["Ann", BEN]
    photograph(results=results, debrief=his)
    photograph(SMALL_SCREEN_PX, small_results=results, small_debrief=his, small_instructor=bridge)
    click(results.open_debrief)
    assert results.debrief_window.debrief.score == his.debrief.score
    results.debrief_window.close()
    for export, name in ((results.csv, "class.csv"), (results.pdf, "class.pdf")):
        name_the_file(tmp_path / name)
        click(export)
    assert f"'{BEN}" in (tmp_path / "class.csv").read_text("utf-8-sig")
    assert (tmp_path / "class.pdf").read_bytes().count(b"/Subtype /Image") == 1 + 2 * 3

    path = results.chosen.path
    bridge.files.open(path)
    wait_until(lambda: "closed the class" in ann.notices.texts.get("class", ""))
    wait_until(lambda: not bridge.busy)
    bridge.source.timeline.seek(900)
    wait_until(lambda: bridge.source.t_s == 900)
    assert [round(ship.course_deg) for ship in bridge.situation.scenario.ships] == [35, 160, 270]


def test_an_exams_station_shows_the_task_and_no_advice(bridge, hosting, join, wait_until, photograph):
    panel = hosting(exam=True)
    ann = join(panel, "Ann")
    wait_until(lambda: not ann.busy)
    assert (ann.window.header.mode.text(), ann.situation.advice_worker.plan, ann.situation.snapshot_worker.display) == (
        "EXAM",
        None,
        None,
    )
    assert (ann.notices.texts["briefing"], panel.advice.isEnabled()) == (read_scenario(THREE_BRIDGES).task, False)
    photograph(exam_station=ann)


def test_a_station_that_is_refused_is_asked_again(bridge, wait_until):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    bridge.findChild(ClassMenu).join(Ticket("127.0.0.1", port, "Ann"))
    wait_until(lambda: bridge.window.findChild(JoinDialog))
    dialog = bridge.window.findChild(JoinDialog)
    assert (dialog.name.text(), "does not answer" in dialog.message.text()) == ("Ann", True)
    dialog.reject()
