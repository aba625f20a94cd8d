"""The con, the exam, saved runs, the PDF and the NMEA port."""

import socket
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from searoom.files import list_examples, read_scenario
from searoom.io import InputError
from searoom.sensors import Encoder
from searoom.training import ConOrder, intercept, mark_runs, read_run, runs_folder, with_intercept, with_ship
from searoom.ui.common import TrialOrder
from searoom.ui.features.training._nmea_output import NmeaOutputDialog
from training.exercises import meeting
from ui.encounters import choose, click, press, white_pixels
from ui.features.training.hands import name_the_file, type_in, when_asked


def own(bridge):
    return bridge.situation.scenario.own


def test_it_plays_steps_back_and_jumps_to_the_advised_turn(bridge, sail, settle, wait_until):
    simulation, buttons = sail(meeting(45)), bridge.time_bar.buttons
    turn_s = bridge.situation.snapshot.advice.orders[0].in_s
    simulation.timeline.set_rate(120)
    click(buttons["play"])
    wait_until(lambda: simulation.t_s > 40)
    click(buttons["start"])
    click(buttons["event"])
    settle()
    assert simulation.t_s == pytest.approx(turn_s)
    assert bridge.window.advice.headline.text().startswith("Now alter to STARBOARD")
    click(buttons["back"])
    assert bridge.situation.picture.clock_s == pytest.approx(turn_s - 30)


def test_the_display_and_the_advice_both_give_orders(bridge, school, sail, settle):
    simulation = sail(meeting(45))
    bridge.situation.snapshot_worker.try_order(TrialOrder(50.0, 9.0, 60.0))
    click(bridge.window.display.order)
    simulation.timeline.seek(360)
    settle()
    assert school.con.standing.text() == "Ordered at 09:00: Starboard 050°, 9 kn, after 1 min"
    assert (own(bridge).course_deg, own(bridge).speed_kn) == pytest.approx((50, 9), abs=0.1)
    simulation.timeline.seek(0)
    click(school.con.advice)
    simulation.timeline.seek(simulation.timeline.end_s)
    settle()
    simulation.timeline.seek(simulation.timeline.end_s)
    settle()
    click(bridge.notices.button("run"))
    settle()
    assert (school.debrief_window.debrief.score, simulation.orders) == (100, (ConOrder(0, "advice"),))


def test_a_click_just_off_her_speed_keeps_it(bridge, sail):
    simulation = sail(meeting(45))
    bridge.situation.snapshot_worker.try_order(TrialOrder(50.0, 11.7, 0.0))
    click(bridge.window.display.order)
    assert simulation.orders == (ConOrder(0, "helm", 50, 12, "starboard"),)


def test_a_bad_order_is_not_given_and_says_why(school, sail):
    simulation = sail(meeting(45))
    type_in(school.con.speed, "40")
    assert (simulation.orders, school.con.standing.text()) == ((), "✕ Not ordered: her top speed is 15 kn")


def test_an_exam_hides_the_advice_and_goes_only_forward_until_it_is_handed_in(bridge, school, sail, settle):
    simulation, buttons = sail(meeting(45), exam=True), bridge.time_bar.buttons
    for name in ("step", "step", "back", "start", "event"):
        click(buttons[name])
    school.con.follow_advice()
    settle()
    assert (simulation.t_s, simulation.orders, simulation.timeline.events_s) == (60, (), ())
    assert (bridge.situation.advice_worker.plan, bridge.situation.snapshot_worker.display) == (None, None)
    assert len(bridge.situation.snapshot_worker.rows) == 1
    hidden = white_pixels(bridge)
    click(school.con.buttons[0])
    settle()
    assert school.debrief_window.debrief.sailed.casualty.kind == "collision"
    assert bridge.window.advice.advice
    assert white_pixels(bridge) > hidden


def test_an_exam_shows_only_its_task_and_its_first_run_is_the_one_that_counts(bridge, school, sail, settle, photograph):
    lesson = read_scenario(list_examples()["Lessons"][0].path)
    simulation = sail(replace(lesson, briefing="Turn to starboard."), exam=True)
    assert (list(bridge.notices.texts.values()), bridge.window.windowTitle()) == ([lesson.task], "Exam – Searoom")
    type_in(school.con.course, "+10")
    click(bridge.time_bar.buttons["step"])
    (path,) = runs_folder().glob("*.json")
    assert (read_run(path).exam, len(read_run(path).orders)) == (True, 1)  # as a crash would leave it
    photograph(exam=bridge)
    school.debrief()
    settle()
    first = school.debrief_window.debrief
    assert (
        first.saved.occasion,
        first.points_lost("bold"),
        lesson.answer in school.debrief_window.view.account.toPlainText(),
    ) == ("exam", 15, True)
    school.debrief_window.view.sought.emit(0.0)
    type_in(school.con.course, "+30")
    school.con.whistle.sound("starboard")
    school.debrief()
    settle()
    assert (school.debrief_window.debrief.saved.occasion, simulation.mode) == ("practice", "PRACTICE")
    assert school.debrief_window.debrief.score > first.score
    (kept,) = mark_runs([runs_folder()])
    assert (kept.cadet, kept.debrief.score, kept.counts, kept.saved.record is not None) == (
        "Åsa",
        first.score,
        True,
        True,
    )


def test_leaving_an_exam_hands_it_in(bridge, school, sail, settle):
    sail(meeting(45), exam=True)
    type_in(school.con.course, "40")
    when_asked(lambda box: click(box.button(QMessageBox.StandardButton.Yes)))
    click(school.con.buttons[1])
    bridge.shut_down()
    (saved,) = map(read_run, runs_folder().glob("*.json"))
    assert (saved.exam, saved.occasion, saved.orders[0].course_deg, len(saved.record.sailed.tracks)) == (
        False,
        "exam",
        40,
        2,
    )


def test_a_collision_stops_the_run_and_signals_are_heard_on_the_way(
    bridge, school, sail, settle, wait_until, active, photograph
):
    simulation = sail(meeting(0, range_nm=2.0, visibility="restricted", domain="coastal", horizon_min=15.0))
    active()
    press(bridge, Qt.Key.Key_7)
    assert (simulation.signals, school.con.whistle.text()) == (((0, "making_way"),), "Fog signal on ▾")
    heard = []
    simulation.heard.connect(heard.append)
    simulation.timeline.set_rate(120)
    simulation.timeline.play()
    wait_until(lambda: simulation.at_end)
    assert bridge.notices.texts["run"] == "Collision with Nordic. The run has stopped, and fails."
    assert (simulation.timeline.playing, simulation.t_s) == (False, pytest.approx(273, abs=2))
    assert {str(each) for each in heard} == {
        "Own ship sounds — one prolonged blast",
        "Heard — one prolonged blast, bearing about 000°",
    }
    photograph(collision=bridge)


def test_the_instructor_brings_the_fog_down_in_mid_run(bridge, sail, settle, active):
    simulation = sail(meeting(45, range_nm=12.0))
    simulation.timeline.seek(90)
    settle()
    active()
    press(bridge, Qt.Key.Key_I, Qt.KeyboardModifier.ControlModifier)
    settle()
    assert (simulation.t_s, bridge.situation.scenario.visibility) == (90, "restricted")
    simulation.timeline.seek(60)
    assert bridge.situation.scenario.visibility == "good"


def test_a_run_is_asked_about_saved_and_replayed(bridge, school, sail, settle, tmp_path):
    simulation, path = sail(meeting(45)), tmp_path / "run.json"
    type_in(school.con.course, "40")
    simulation.timeline.seek(200)
    settle()
    sailed = own(bridge)
    when_asked(lambda box: click(box.button(QMessageBox.StandardButton.Cancel)))
    click(school.con.buttons[1])
    assert school.simulation is simulation
    name_the_file(path)
    choose(bridge.menu("Exercise"), "Save the run")
    click(school.con.buttons[1])
    assert (bridge.showing_document, read_run(path).sailed_s) == (True, 200)
    bridge.files.open(path)
    settle()
    school.simulation.timeline.seek(200)
    settle()
    assert own(bridge) == sailed
    assert sailed.course_deg == pytest.approx(40, abs=0.1)


def test_the_debrief_keeps_names_as_text_and_exports_its_pictures(bridge, school, sail, settle, tmp_path):
    scenario, path = meeting(45), tmp_path / "debrief.pdf"
    sail(with_ship(scenario, 1, replace(scenario.ships[1], name="<i>A&B</i>")))
    school.debrief()
    settle()
    assert "Collision with <i>A&B</i>" in school.debrief_window.view.account.toPlainText()
    name_the_file(path)
    click(school.debrief_window.export)
    assert path.read_bytes().startswith(b"%PDF")
    assert path.read_bytes().count(b"/Subtype /Image") == 3


def test_a_moment_of_a_log_becomes_an_exercise(bridge, school, settle, tmp_path):
    log, encoder = tmp_path / "voyage.nmea", Encoder()
    log.write_bytes(b"".join(encoder.encode(meeting(45), 1_700_000_000 + second) for second in range(4)))
    bridge.files.open(log)
    settle()
    seen = bridge.situation.scenario
    choose(bridge.menu("Exercise"), "Make this moment an exercise")
    assert (bridge.document.scenario.ships, bridge.document.unsaved) == (seen.ships, True)
    assert school.editor.isVisible()
    school.sail()
    settle()
    assert bridge.situation.advice_worker.plan.own.threats[0].name == "NORDIC"


def test_a_second_searoom_shows_the_same_cpas(bridge, school, sail, settle, make_window, wait_until):
    scenario = meeting(45)
    simulation = sail(with_intercept(scenario, intercept(scenario, -20, 7, 15)))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        number = probe.getsockname()[1]
    choose(bridge.menu("Exercise"), "Send the picture")
    dialog = bridge.window.findChild(NmeaOutputDialog)
    dialog.number.setValue(number)
    dialog.accept()
    assert school.port.address == f"tcp://127.0.0.1:{number}"
    second = make_window(connect=(school.port.address,))
    wait_until(lambda: second.situation.snapshot_worker.rows)
    type_in(school.con.course, "35")

    def cpas(window):
        return {
            row.name.upper(): (row.cpa_nm, row.tcpa_min / 10) for row in window.situation.snapshot_worker.rows or ()
        }

    for t_s in (420, 60):  # a jump of more than a mile, each way, must leave no ghost behind
        settle()
        simulation.timeline.seek(t_s)
        settle()
        expected = {name: pytest.approx(figures, abs=0.02) for name, figures in cpas(bridge).items()}
        assert len(expected) == 2
        wait_until(lambda expected=expected: cpas(second) == expected)
    second.shut_down()
    wait_until(lambda: not school.port.listeners)


def test_a_port_in_use_is_refused(school):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="cannot be opened"):
        school.port.open(taken.getsockname()[1])
    assert school.port.address == ""
