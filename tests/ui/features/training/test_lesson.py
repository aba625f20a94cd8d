"""From an empty chart to a debrief, with the mouse and the keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QApplication

from searoom.files import read_scenario
from searoom.model import Settings
from ui.encounters import choose, click, drag, press
from ui.features.training.hands import CTRL, at_miles, name_the_file, type_in


def test_an_exercise_is_built_saved_reopened_sailed_badly_and_then_well(bridge, school, settle, active, tmp_path):
    chart, bar, con, path = bridge.chart, bridge.time_bar, school.con, tmp_path / "crossing.json"

    def step(count):
        for _ in range(count):
            click(bar.buttons["step"])
        settle()

    def debrief():
        click(con.buttons[0])
        settle()
        return school.debrief_window

    choose(bridge.menu("Exercise"), "New exercise")
    settle()
    click(school.editor.add)
    click(chart, at_miles(bridge, 2, 2))
    drag(chart, at_miles(bridge, 2, 2), at_miles(bridge, 4.2, 4.2))
    drag(chart, school.editor.handles.tip_of(bridge.document.scenario.ships[1], chart.view), at_miles(bridge, 1.8, 4.2))
    quick = replace(bridge.document.scenario, settings=Settings(population=4))
    bridge.document.edit("settings", quick)
    type_in(school.editor.ship.name, "Nordic")
    settle()
    (row,) = bridge.situation.snapshot_worker.rows
    assert (row.name, row.threat.rule) == ("Nordic", "Rule 15")
    assert (row.course_deg, row.speed_kn, row.cpa_nm) == pytest.approx((270, 12, 0), abs=1.01)

    built = bridge.document.scenario
    active()
    name_the_file(path)
    press(bridge, Qt.Key.Key_S, CTRL)
    assert read_scenario(path) == built
    choose(bridge.menu("Exercise"), "New exercise")
    assert len(bridge.document.scenario.ships) == 1
    bridge.files.open(path)
    settle()
    assert bridge.document.scenario == built

    click(school.buttons[1])
    settle()
    step(26)
    type_in(con.course, "345")  # late, to port, and across her bow
    step(2)
    first = debrief()
    assert {"early", "bold", "side", "across_bow", "past_and_clear"} <= {
        each.criterion for each in first.debrief.faults
    }
    assert "turns to port first for Nordic" in first.view.account.toPlainText()
    assert first.view.verdict.text().startswith("Fail")
    assert first.debrief.score < 50

    first.view.account.anchorClicked.emit(QUrl("780"))
    QApplication.processEvents()
    assert (school.debrief_window, school.simulation.t_s) == (None, 780)
    click(bar.buttons["start"])
    step(8)
    type_in(con.course, "+30")
    con.whistle.sound("starboard")
    step(27)
    click(con.route)
    second = debrief()
    assert second.debrief.faults == ()
    assert second.debrief.score >= 95
    assert "09:04:45 altered 30° to starboard, to 030°" in second.view.account.toPlainText()
    assert "✓ Kept" in second.view.account.toPlainText()
