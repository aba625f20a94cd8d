"""Files, dialogs, menus and what is remembered."""

import warnings
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog, QLabel, QLineEdit, QMessageBox

from searoom.files import read_scenario, write_scenario
from searoom.model import Domain, Settings
from searoom.ui.dialogs import DomainDialog, Gallery, Manual, SettingsDialog
from searoom.ui.shell._conditions import Conditions
from searoom.ui.shell._details import Details
from searoom.wording import reason_text
from ui.encounters import LEFT, choose, click, head_on, pixels_of, press, ship

CTRL = Qt.ControlModifier


def drop(bridge, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    where = QPointF(200, 200)
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # only the newest Qt takes a QPointF
        enter = QDragEnterEvent(where.toPoint(), Qt.CopyAction, data, LEFT, Qt.NoModifier)
    QApplication.sendEvent(bridge.window, enter)
    QApplication.sendEvent(bridge.window, QDropEvent(where, Qt.CopyAction, data, LEFT, Qt.NoModifier))
    QApplication.processEvents()


def answer(choice):
    """The question that is about to be asked."""
    QTimer.singleShot(0, lambda: click(QApplication.activeModalWidget().button(choice)))


def name_file(path):
    """In the file dialog that is about to open."""

    def type_name():
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    QTimer.singleShot(0, type_name)


def type_into(box, text):
    box.selectAll()
    QTest.keyClicks(box, text)
    box.interpretText()


@pytest.fixture
def saved(tmp_path):
    write_scenario(head_on(), path := tmp_path / "meeting.json")
    return path


def test_a_bad_file_is_explained_and_the_open_scenario_stays(bridge, settle, saved, tmp_path):
    drop(bridge, saved)
    settle()
    (bad := tmp_path / "bad.json").write_text(saved.read_text().replace('"restricted"', '"<b>foggy</b>"'))
    drop(bridge, bad)
    settle()
    box = bridge.window.findChild(QMessageBox)
    assert "bad.json: visibility" in box.text() and box.textFormat() == Qt.PlainText
    assert bridge.document.path == saved and bridge.window.advice.status == "safe"


def test_unsaved_work_is_asked_about_and_saved(bridge, settle, saved):
    drop(bridge, saved)
    settle()
    press(bridge, Qt.Key_F, CTRL)
    assert bridge.window.windowTitle() == "• Head-on – Searoom"
    answer(QMessageBox.Cancel)
    assert not bridge.window.close()
    answer(QMessageBox.Save)
    assert bridge.window.close()
    assert read_scenario(saved).fog_signal_ahead


def test_an_example_from_the_gallery_is_never_saved_over(bridge, settle, tmp_path, wait_until):
    press(bridge, Qt.Key_G, CTRL)
    gallery = bridge.window.findChild(Gallery)
    name = gallery.examples.item(1).text()
    click(gallery.examples.viewport(), QPointF(gallery.examples.visualItemRect(gallery.examples.item(1)).center()))
    click(gallery.findChild(QDialogButtonBox).button(QDialogButtonBox.Open))
    wait_until(lambda: bridge.document.scenario)
    assert (bridge.document.scenario.name, bridge.document.path) == (name, None)
    name_file(tmp_path / "mine")
    choose(bridge.menu("File"), "Save")
    assert read_scenario(tmp_path / "mine.json") == bridge.document.scenario


def test_the_view_and_the_last_scenario_are_remembered(bridge, settle, saved, make_window, wait_until):
    drop(bridge, saved)
    settle()
    for key in (Qt.Key_F4, Qt.Key_O, Qt.Key_V, Qt.Key_BracketLeft):
        press(bridge, key)
    options = bridge.chart.options
    bridge.window.close()
    again = make_window()
    again.files.open_first(None, print)
    wait_until(lambda: again.document.path)
    assert (again.theme.colours.name, again.chart.options, again.document.path) == ("night", options, saved)
    assert again.files.recent == [saved]


def test_damaged_settings_and_a_vanished_scenario_give_the_defaults(user_folders, make_window, wait_until):
    (folder := user_folders / "config" / "searoom").mkdir(parents=True)
    text = (
        "[view]\npalette=pink\nvector_min=a,b\norientation=3\n[layout]\nwindow=x\n[files]\nrecent=7\nlast=/gone.json\n"
    )
    (folder / "window.ini").write_text(text)
    bridge = make_window()
    bridge.files.open_first(None, pytest.fail)
    wait_until(lambda: bridge.document.scenario)
    assert (bridge.theme.colours.name, bridge.chart.vector_min, bridge.files.recent) == ("day", 12, [])
    assert bridge.document.scenario.restricted


def test_settings_are_checked_and_kept_with_the_scenario(show):
    bridge = show(head_on(under_keel_m=1.234))
    press(bridge, Qt.Key_Comma, CTRL)
    dialog = bridge.window.findChild(SettingsDialog)
    type_into(dialog.editors["min_turn_deg"], "70")
    click(dialog.buttons.button(QDialogButtonBox.Ok))
    assert dialog.isVisible() and "more than the greatest" in dialog.message.text()
    type_into(dialog.editors["min_turn_deg"], "20")
    type_into(dialog.editors["population"], "30")
    type_into(dialog.editors["decision_time_min"], "0")
    click(dialog.buttons.button(QDialogButtonBox.Ok))
    settings = replace(head_on().settings, min_turn_deg=20, population=30)
    assert bridge.document.scenario == head_on(under_keel_m=1.234, decision_time_min=0, settings=settings)


def test_a_domain_of_ones_own(show):
    bridge = show(head_on())
    choose(bridge.findChild(Conditions).domain.menu(), "Your own")
    dialog = bridge.window.findChild(DomainDialog)
    type_into(dialog.extents[0], "3")
    click(dialog.buttons.button(QDialogButtonBox.Ok))
    assert bridge.document.scenario.domain == Domain(3, 2, 3, 2)


def test_the_details_show_generations_reasons_and_where_a_violation_is(show, settle, wait_until):
    ships = ship("Own", 0, 0, 0, own=True), ship("Nordic", 0.1, 3, 180, cooperates=False)
    bridge = show(head_on(ships=ships))
    press(bridge, Qt.Key_D, CTRL)
    details, plan = bridge.window.findChild(Details), bridge.situation.advice_worker.plan
    wait_until(lambda: details.plot)
    assert details.factors.item(0, 0).text() == "Own"
    assert reason_text(plan.own.orders[0]) in details.orders.item(0).text()
    assert details.plot.curve.getData()[1][-1] == plan.history[-1].fitness
    item = details.findings.item(0)
    click(details.findings.viewport(), QPointF(details.findings.visualItemRect(item).center()))
    view, finding = bridge.chart.view, plan.findings[0]
    assert (view.x_nm, view.y_nm) == pytest.approx((finding.x_nm, finding.y_nm))

    show(head_on(settings=Settings()))  # with no short limit, however slow the machine
    wait_until(lambda: details.slider.maximum() == bridge.situation.advice_worker.plan.generations > 0)
    bridge.chart.repaint()
    assert "ship" in [text for text, _ in bridge.chart.labels.placed]
    QTest.keyClick(details.slider, Qt.Key_PageDown)
    bridge.chart.repaint()
    assert any("not advice" in text for text, _ in bridge.chart.labels.placed)


def test_f1_opens_the_manual_and_it_follows_only_its_own_links(bridge):
    press(bridge, Qt.Key_F1)
    manual = bridge.window.findChild(Manual)
    assert manual.isVisible() and manual.page.source().fileName() == "index.md" and manual.page.toPlainText()
    manual.page.anchorClicked.emit(QUrl("window.md#keys"))
    assert manual.page.toPlainText().startswith("The window") and manual.page.verticalScrollBar().value() > 0
    manual.page.anchorClicked.emit(QUrl("https://example.invalid/index.md"))
    assert manual.page.source().fileName() == "window.md"


def test_names_stay_plain_text(show):
    name = "<h1>A&B</h1>"
    bridge = show(replace(head_on(name), name=name, briefing=name))
    bridge.situation.select(name)
    labels = [each for each in bridge.window.findChildren(QLabel) if name in each.text()]
    assert len(labels) >= 3 and all(each.textFormat() == Qt.PlainText for each in labels)
    assert "&lt;h1&gt;A&amp;B" in bridge.window.targets.model.index(0, 0).data(Qt.ToolTipRole)


def test_at_night_nothing_is_bright(show, settle):
    bridge = show(head_on())
    press(bridge, Qt.Key_F4)
    press(bridge, Qt.Key_Comma, CTRL)
    settle()
    bridge.menu("View").popup(bridge.window.pos())
    for widget in (bridge.window, bridge.window.findChild(SettingsDialog), bridge.menu("View")):
        brightness = pixels_of(widget).view(np.uint8).reshape(-1, 4)[:, :3].mean(axis=1)
        assert brightness.max() < 160 and brightness.mean() < 25
    bridge.menu("View").close()


def test_no_two_actions_share_a_key_and_all_fits_a_laptop(show):
    window = show(head_on("A ship with a very long name " * 6)).window
    keys = Counter(key.toString() for action in window.findChildren(QAction) for key in action.shortcuts())
    assert [key for key, count in keys.items() if count > 1] == []
    assert window.minimumSizeHint().width() <= 1280 and window.minimumSizeHint().height() <= 690
    assert min(window.display.dial.width(), window.display.dial.height()) >= 300
