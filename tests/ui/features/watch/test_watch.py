"""A watch in the real window, on a real socket."""

import io
import json
import wave
from dataclasses import replace
from unittest.mock import patch

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

from searoom.cli import main
from searoom.files import Options
from searoom.sensors import parse_address, read_log, recordings_folder
from searoom.session import Limits, LiveThread
from searoom.ui.features.watch import _siren
from searoom.ui.features.watch._dialogs import ParticularsDialog, SourcesDialog
from searoom.ui.features.watch._install import WatchMenu
from searoom.wording import snapshot_json
from sensors.sea import NOON_S, Talker, place, rmc, run_nm, static, ttm, vdm
from ui.legibility import SMALL_SCREEN_PX, illegible

MMSI = 211000001
HEAD_ON = vdm(MMSI, 4.5, 0, 180, 10) + static(MMSI, "<B>TERN")


def desk_of(bridge):
    return bridge.findChild(WatchMenu)


@pytest.fixture(autouse=True)
def _quick_and_quiet(monkeypatch):
    monkeypatch.setattr(LiveThread, "period_s", 0.2)


@pytest.fixture
def talker():
    talker = Talker()
    yield talker
    talker.close()


@pytest.fixture
def live(make_window, talker, wait_until):
    """A window on watch, with a ship coming head-on."""
    bridge = make_window(Options(), (talker.url,))
    talker.send(rmc() + HEAD_ON)
    wait_until(lambda: (snapshot := bridge.situation.snapshot) and len(snapshot.picture.scenario.ships) == 2)
    return bridge


def choose(bridge, text):
    next(action for action in bridge.menu("Watch").actions() if action.text().replace("&", "") == text).trigger()
    return next((dialog for dialog in bridge.window.findChildren(QDialog) if dialog.isVisible()), None)


def let_time_pass(bridge, seconds):
    desk_of(bridge).source.watch_thread.clock._began_s += seconds


def quit_as_an_officer(bridge):
    """A watch that is ended in any other way is offered again."""
    with patch.object(QMessageBox, "exec", return_value=QMessageBox.Yes):
        assert bridge.window.close()


def test_nothing_is_opened_until_the_user_asks_and_then_it_is_remembered(make_window, talker, qtbot, wait_until):
    bridge = make_window()
    assert not desk_of(bridge).strip.isVisible()
    dialog = choose(bridge, "Connect…")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert "needs the host" in dialog.message.text()
    qtbot.keyClicks(dialog.rows[0].place, f"127.0.0.1:{talker.port}")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    talker.send(rmc())
    wait_until(lambda: bridge.situation.scenario)
    assert (bridge.window.header.mode.text(), bridge.situation.scenario.own.speed_kn) == ("LIVE", 10)
    assert desk_of(bridge).strip.sources.text().startswith("Sources 1 of 1")
    quit_as_an_officer(bridge)
    again = make_window()
    assert again.source is None
    assert choose(again, "Connect…").addresses == [parse_address(talker.url)]


def test_a_first_start_leads_to_a_watch_that_says_what_is_missing(bridge, talker, wait_until, photograph):
    bridge.files.open_first(None, pytest.fail)
    bridge.window.start_page.buttons["Stand a watch"].click()
    dialog, desk = bridge.window.findChild(SourcesDialog), desk_of(bridge)
    dialog.rows[0].place.setEditText(f"127.0.0.1:{talker.port}")
    dialog.accept()
    wait_until(lambda: desk.panel.isVisible() and "Position: not heard. No advice" in desk.panel.missing.text())
    photograph(nothing_heard=bridge)
    particulars = {"callsign": "DGHW2", "destination": "WILHELMSHAVEN ROADS", "ship_type": 80}
    talker.send(rmc() + vdm(MMSI, 3, 2, 270, 10) + static(MMSI, "TERN", **particulars))
    wait_until(lambda: bridge.situation.snapshot and bridge.situation.snapshot_worker.rows)
    assert desk.panel.heard.text().splitlines() == ["✓ Position: heard", "✓ AIS: heard"]
    assert desk.strip.sources.text().endswith("Not heard: heading, log, radar")
    assert "Craft without AIS are not seen" in desk.panel.missing.text()
    bridge.situation.select("TERN")
    card = {title: each.text() for title, each in bridge.window.targets.card.facts.items()}
    assert [card[title] for title in ("Call sign", "Type", "Bound for")] == ["DGHW2", "tanker", "WILHELMSHAVEN ROADS"]
    assert (card["Bow crossing"], card["Crosses in"], card["Draught"]) == ("1.0 nm ahead", "12 min", "unknown")
    assert illegible(bridge.window) == []  # at once: on a live watch the workers may never all be idle


def test_an_alarm_is_seen_heard_and_acknowledged(live, qtbot, wait_until):
    desk = desk_of(live)
    assert desk.strip.words.text().strip().startswith("DANGER  <B>TERN: CPA 0.00 nm")
    assert desk.strip.words.textFormat() == Qt.TextFormat.PlainText
    assert desk.siren.on
    assert live.situation.picture.symbol("<B>TERN").flashing
    qtbot.keyClick(live.window, Qt.Key.Key_A)
    wait_until(lambda: not desk.siren.on)
    mark = live.situation.picture.symbol("<B>TERN")
    assert (mark.dangerous, mark.flashing, live.situation.selected) == (True, False, "<B>TERN")


def test_the_first_range_scale_shows_the_closing_ship(live):
    assert live.chart.camera.range_nm == 6


def test_the_note_of_what_was_assumed_goes_when_the_officer_has_chosen(live, wait_until):
    assert "not stated" in live.notices.texts["notes"]
    live.change("domain", lambda scenario: replace(scenario, domain="davis"))
    wait_until(lambda: "notes" not in live.notices.texts)


def test_the_sound_is_a_wav_file_of_under_a_second():
    with wave.open(io.BytesIO(_siren.three_pips())) as sound:
        assert 0.5 < sound.getnframes() / sound.getframerate() < 1
        assert len(set(sound.readframes(2000))) > 50


def test_stale_position_withdraws_advice_and_display_until_it_returns(live, talker, wait_until):
    situation = live.situation
    assert situation.advice_worker.plan.own.orders[0].side == "starboard"
    wait_until(lambda: situation.snapshot_worker.display)
    let_time_pass(live, 20)
    wait_until(lambda: situation.withheld)
    assert (situation.advice_worker.plan, situation.snapshot_worker.display) == (None, None)
    assert desk_of(live).strip.words.text().strip().startswith("SENSOR  Own position is 2")
    talker.send(rmc(20))
    wait_until(lambda: situation.advice_worker.plan and situation.snapshot_worker.display)


def test_radar_aids_and_unknown_motion_reach_the_picture(live, talker, wait_until):
    talker.send(ttm(1, 4.5, 0, 10, 180) + ttm(2, 2, 200, 0, 0, status="Q") + vdm(992110001, 1, 1, type=21, name="BUOY"))
    wait_until(lambda: live.situation.picture.aids and live.situation.advice_worker.plan)
    picture = live.situation.picture
    assert (picture.symbol("<B>TERN").sensor, picture.symbol("Radar 2").sensor) == ("both", "radar")
    wait_until(lambda: "Radar 2" in live.window.advice.warnings.text())


def test_particulars_are_checked_used_and_remembered(live, make_window, qtbot, wait_until):
    dialog = choose(live, "Own ship…")
    qtbot.keyClicks(dialog.editors["draught_m"], "95")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.message.text().startswith("Draught, m: 95 is out of range")
    dialog.editors["draught_m"].setText("9,5")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    wait_until(lambda: live.situation.scenario.own.draught_m == 9.5)
    quit_as_an_officer(live)
    assert desk_of(make_window()).memory.particulars.draught_m == 9.5


def test_settings_that_cannot_be_read_are_said_to_be_reset(make_window):
    first = make_window()
    first.settings.setValue("watch/own_ship", '{"draught_m": "deep"}')
    quit_as_an_officer(first)
    assert "reset: own ship" in make_window().notices.texts["watch"]


def test_limits_and_harbour_change_the_alarms(live, qtbot, wait_until):
    desk = desk_of(live)
    live.change("domain", lambda scenario: replace(scenario, domain="fujii"))  # with which she is no danger yet
    wait_until(lambda: desk.source.report.look.picture.scenario.domain == "fujii")
    dialog = choose(live, "Alarm limits…")
    dialog.chosen.setChecked(True)
    dialog.tcpa.setValue(5)
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    wait_until(lambda: not desk.strip.alarm or desk.strip.alarm.state == "ending")
    assert desk.memory.limits == Limits(tcpa_min=5, chosen=True)
    choose(live, "In harbour")
    wait_until(lambda: "HARBOUR" in desk.strip.states.text())


def test_the_officers_terms_hold_for_later_pictures_and_alarms_stay_own_ships(live, qtbot, wait_until):
    qtbot.keyClick(live.window, Qt.Key.Key_I, Qt.KeyboardModifier.ControlModifier)
    live.change("own ship", lambda scenario: scenario.seen_from("<B>TERN"))
    began_s = live.situation.picture.clock_s
    wait_until(lambda: live.situation.picture.clock_s > began_s + 1)
    assert (live.situation.scenario.visibility, live.situation.scenario.own.name) == ("good", "<B>TERN")
    assert desk_of(live).strip.alarm.name == "<B>TERN"


def test_the_first_watch_asks_for_draught_and_length_and_no_later_one_does(make_window, talker, qtbot, wait_until):
    first = make_window(Options(), (talker.url,), asks=True)
    dialog = first.window.findChild(ParticularsDialog)
    assert [name for name, editor in dialog.editors.items() if editor.isVisible()] == ["length_m", "draught_m"]
    qtbot.keyClicks(dialog.editors["draught_m"], "2.1")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    talker.send(rmc())
    wait_until(lambda: first.situation.scenario and first.situation.scenario.own.draught_m == 2.1)
    quit_as_an_officer(first)
    assert make_window(Options(), (talker.url,), asks=True).window.findChild(ParticularsDialog) is None


def test_the_window_on_a_socket_shows_what_the_command_prints(live, tmp_path, capsys):
    (tmp_path / "log").write_bytes(rmc() + HEAD_ON)
    assert main(["watch", str(tmp_path / "log"), "--json"]) == 0
    printed, panel = json.loads(capsys.readouterr().out.splitlines()[-1]), live.window.advice
    shown = snapshot_json(live.situation.snapshot)
    assert (panel.headline.text(), panel.band.level) == (shown["headline"], shown["level"])
    assert [shown[key] for key in ("status", "level", "cautions")] == [
        printed[key] for key in ("status", "level", "cautions")
    ]
    assert [alarm["mmsi"] for alarm in shown["alarms"]] == [alarm["mmsi"] for alarm in printed["alarms"]] == [MMSI]
    ours, its = shown["orders"][0], printed["orders"][0]
    assert (ours["side"], ours["heading_deg"]) == (its["side"], pytest.approx(its["heading_deg"], abs=2))
    assert ours["in_s"] == pytest.approx(its["in_s"], abs=15)


def test_a_route_from_the_command_line_is_followed(make_window, talker, tmp_path, wait_until):
    points = "".join('<rtept lat="{}" lon="{}"/>'.format(*place(*at)) for at in ((-1, 0), (8, 0), (12, 4)))
    (tmp_path / "route.gpx").write_text(f"<gpx><rte>{points}</rte></gpx>")
    bridge = make_window(Options(route=tmp_path / "route.gpx"), (talker.url,))
    talker.send(rmc())
    wait_until(lambda: bridge.situation.scenario and len(bridge.situation.scenario.own.route) == 2)


def test_what_she_ought_to_do_and_whether_she_does(live, talker, wait_until):
    desk = desk_of(live)
    choose(live, "Instruments, alarms and sources")
    wait_until(lambda: "<B>TERN ought to turn to starboard: due" in desk.panel.conduct.text())
    talker.send(rmc() + vdm(MMSI, 4.5, 0, 160, 10))
    wait_until(lambda: "has turned 20° to port instead" in desk.panel.conduct.text())
    assert not live.chart.grab().isNull()


def test_the_recording_has_the_advice_and_replays(live, wait_until):
    desk, headline = desk_of(live), live.window.advice.headline.text()
    path = desk.recording.path
    assert path.parent == recordings_folder()
    choose(live, "Record")
    assert desk.recording.path is None
    log = read_log(path)
    assert log.picture_at(log.end_s).ships[1].name == "<B>TERN"
    assert headline[-4:] in [given.headline[-4:] for given in log.file.advice if given.status == "safe"]


def test_a_live_watch_is_not_ended_without_asking(live):
    for answer, ended in ((QMessageBox.StandardButton.No, False), (QMessageBox.StandardButton.Yes, True)):
        QTimer.singleShot(0, lambda answer=answer: QApplication.activeModalWidget().button(answer).click())
        choose(live, "End the watch")
        assert (desk_of(live).source is None, desk_of(live).siren.on) == (ended, not ended)


def test_a_log_replays_at_any_speed_with_its_alarms(bridge, tmp_path, wait_until):
    lines = (rmc(t_s) + vdm(MMSI, 14 - run_nm(t_s), 0, 180, 10) for t_s in range(0, 1805, 5))
    (tmp_path / "log").write_bytes(b"".join(lines))
    desk = desk_of(bridge)
    desk.replay(tmp_path / "log")
    wait_until(lambda: bridge.situation.picture)
    assert (bridge.window.header.mode.text(), desk.strip.alarm) == ("REPLAY", None)
    desk.strip.speed.setValue(2000)
    wait_until(lambda: bridge.situation.picture.clock_s == NOON_S + 1800)
    assert desk.strip.alarm.raised_s < NOON_S + 1660
    bridge.source.timeline.seek(NOON_S + 60)
    wait_until(lambda: bridge.situation.picture.clock_s == NOON_S + 60)
    assert desk.strip.alarm is None


def test_a_fault_in_the_watchs_thread_is_raised_in_the_window_and_can_be_retried(live, qtbot, wait_until):
    with qtbot.captureExceptions() as raised:
        desk_of(live).source.watch_thread.ask(lambda _watch, _t_s: 1 / 0)
        wait_until(lambda: raised)
    assert raised[0][0] is ZeroDivisionError
    assert "not running" in desk_of(live).strip.words.text()
    began_s = live.situation.picture.clock_s
    live.refresh()
    wait_until(lambda: live.situation.picture.clock_s > began_s + 0.5)


def test_on_a_small_screen_the_alarm_and_the_advice_stay_whatever_else_is_opened(live, wait_until, photograph):
    window, menu = live.window, desk_of(live)
    wait_until(lambda: menu.strip.alarm)
    photograph(SMALL_SCREEN_PX, small_watch=live)
    live.situation.select("<B>TERN")
    menu.dock.show()
    photograph(SMALL_SCREEN_PX, small_watch_with_dock=live)
    assert menu.strip.isVisible() and window.advice.isVisible() and not live.chart.isVisible()
    menu.dock.hide()
    wait_until(live.chart.isVisible)
