"""No text is cut off or covered, on a small laptop, in any state of the window."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QLabel,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QWidget,
)

from searoom.files import read_scenario
from searoom.io import RESOURCES
from searoom.model import Contact, Settings
from searoom.session import Picture, Symbol
from searoom.ui.common import PALETTES, ElidedLabel
from searoom.ui.features.training._exam import NameDialog
from searoom.ui.features.training._install import ExerciseMenu
from ui.encounters import OPEN_SEA, choose, click, head_on, press, ship
from ui.legibility import SCREEN_PX, SMALL_SCREEN_PX, illegible

QUICK = Settings(time_limit_s=0.05, population=4)
OWN = ship("Own", 0, 0, 0, own=True)


def example(name):
    scenario = read_scenario(RESOURCES / "examples" / name)
    return replace(scenario, settings=replace(scenario.settings, time_limit_s=QUICK.time_limit_s))


@pytest.fixture
def screen_px(bridge):
    """At twice the scale, the screen is a small one."""
    size_px = SCREEN_PX if bridge.window.devicePixelRatioF() == 1 else SMALL_SCREEN_PX
    bridge.window.resize(*size_px)
    return size_px


@pytest.fixture
def look(bridge, photograph, screen_px):
    """In every palette, beginning with the one in use, since a change is slow. On the small screen, in that alone."""

    def at_state(state):
        first = PALETTES.index(bridge.theme.colours.name)
        for step in range(len(PALETTES) if screen_px == SCREEN_PX else 1):
            if step:
                bridge.theme.choose(PALETTES[(first + step) % len(PALETTES)])
            photograph(screen_px, **{f"{state}_{bridge.theme.colours.name}_{screen_px[0]}": bridge})
        unfold = bridge.window.chart_bar.show_display
        assert unfold.isVisible() == (screen_px == SMALL_SCREEN_PX and state != "start")
        if unfold.isVisible() and state in ("danger", "holding", "forty_targets"):
            click(unfold)
            assert bridge.window.display.dial.isVisible() and bridge.window.advice.isVisible()
            photograph(screen_px, **{f"{state}_display_{screen_px[0]}": bridge})
            click(bridge.window.display.enlarge)

    return at_state


def test_every_state(bridge, show, settle, look, monkeypatch):
    advice = bridge.window.advice
    bridge.files.open_first(None, pytest.fail)
    look("start")
    unknown = tuple(Contact(f"Echo {k}", *OPEN_SEA.lat_lon(k - 2.0, 3.0)) for k in range(2))
    coming = {"cooperates": False, "speed_kn": 18.0}
    for level, scenario in {
        "clear": head_on(settings=QUICK),
        "caution": head_on(settings=QUICK, contacts=unknown),
        "close": head_on(settings=QUICK, ships=(OWN, ship("Nordic Ambassador", 1.2, 2, 180, **coming))),
        "danger": head_on(settings=QUICK, ships=(OWN, ship("Nordic Ambassador", 0, 0.9, 180, **coming))),
    }.items():
        show(scenario)
        assert advice.band.level == level
        look(level)
    bridge.situation.select("Nordic Ambassador")
    look("danger_with_card")

    show(example("in-sight/crossing.json"))
    turn = bridge.situation.advice_worker.plan.own.orders[0]
    for state, t_s in (("turning", turn.t_s + 20), ("holding", turn.end_s + 30)):
        bridge.source.timeline.seek(t_s)
        settle()
        look(state)

    bridge.findChild(ExerciseMenu).sail(exam=True)
    dialog = bridge.window.findChild(NameDialog)
    dialog.name.setText("Ann")
    dialog.accept()
    settle()
    assert bridge.window.header.mode.text() == "EXAM"
    look("exam")
    monkeypatch.setattr(bridge.source, "may_stop", lambda: True)

    show(replace(example("display/forty-targets.json"), settings=QUICK, shoreline=False))
    bridge.situation.select(bridge.situation.snapshot_worker.rows[0].name)
    look("forty_targets")

    bridge.situation.show(Picture(bridge.situation.scenario, symbols={"Own ship": Symbol(lost=True)}))
    assert advice.reason.text() == "Own position is lost."
    look("no_position")


def test_every_state_on_a_small_screen_at_twice_the_scale():
    """Qt takes its scale once, as it starts."""
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", f"{__file__}::test_every_state"]
    done = subprocess.run(command, env=os.environ | {"QT_SCALE_FACTOR": "2"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("size_px", [SCREEN_PX, SMALL_SCREEN_PX], ids=str)
def test_the_dialogs_and_the_docks(bridge, show, photograph, size_px):
    def look(name, window=bridge):
        photograph(size_px, **{f"{name.lower()}_{size_px[0]}": window})

    bridge.window.resize(*size_px)
    show(replace(example("in-sight/crossing.json"), aim="Give way", task="Keep clear of her", answer="Turn early"))
    for menu, item in (
        ("Watch", "Connect"),
        ("Class", "Host"),
        ("Class", "Join"),
        ("Plan", "Settings"),
        ("File", "Examples"),
        ("Help", "Manual"),
    ):
        choose(bridge.menu(menu), item)
        dialog = next(each for each in bridge.window.findChildren(QDialog) if each.isVisible())
        look(f"dialog_{item}", dialog)
        dialog.reject()
    choose(bridge.menu("Exercise"), "Edit")
    pages = next(each for each in bridge.window.findChildren(QTabWidget) if each.isVisible())
    for index in range(pages.count()):
        pages.setCurrentIndex(index)
        look(f"editor_{pages.tabText(index)}")
    assert bridge.chart.isVisible() and bridge.chart.width() > 500
    choose(bridge.menu("Exercise"), "Drills")
    look("drills")
    bridge.show_document()
    press(bridge, Qt.Key_D, Qt.ControlModifier)
    bridge.notices.post("test", "A warning stays in view, whatever is folded away.", "warning")
    look("details")
    assert bridge.window.advice.isVisible() and bridge.notices.isVisible()


def test_a_window_that_is_made_small_and_large_again_is_as_it_was(bridge, show, settle):
    window = show(head_on(settings=QUICK)).window
    panels = window.chart, window.advice, window.display, window.targets, window.time_bar
    before = [(each.mapTo(window, QPoint()), each.size()) for each in panels]
    for size_px in (SMALL_SCREEN_PX, SCREEN_PX):
        window.resize(*size_px)
        settle()
        assert window.display.isVisible() == (size_px == SCREEN_PX)
    assert [(each.mapTo(window, QPoint()), each.size()) for each in panels] == before


def test_what_has_no_room_in_the_advice_is_counted_and_one_click_away(bridge, show, photograph):
    ring = (ship(f"Ship {k}", x_nm, 0.8, 180, cooperates=False) for k, x_nm in enumerate(range(-4, 5)))
    show(
        head_on(settings=QUICK, ships=(OWN, *(replace(each, lon=OWN.lon + (each.lon - OWN.lon) / 4) for each in ring)))
    )
    bridge.situation.select("Ship 0")
    photograph(many_warnings=bridge)
    advice = bridge.window.advice
    shown, left_out = advice.warnings.text().splitlines(), int(advice.more.text().split()[1])
    click(advice.more)
    box = advice.findChild(QDialog)
    listed = [line[2:] for line in box.text().splitlines() if line.startswith("▲")]
    assert shown and listed[: len(shown)] == shown and len(listed) == len(shown) + left_out
    box.reject()


class Scribble(QWidget):
    def paintEvent(self, event):
        with QPainter(self) as painter:
            for x_px, text in ((0, "one word"), (20, "another"), (180, "over the edge")):
                painter.drawText(QPointF(x_px, 20), text)


def test_the_check_finds_each_kind_of_fault(qtbot):
    window, elided, table = QWidget(), ElidedLabel(), QTableWidget(1, 1)
    qtbot.addWidget(window)
    elided.say("a warning that ends in dots")
    table.setItem(0, 0, QTableWidgetItem("a cell that is far too long for its column"))
    for widget, box in (
        (QLabel("a label too narrow"), (0, 0, 40, 20)),
        (QLabel("a label that wraps to many lines", wordWrap=True), (0, 30, 60, 20)),
        (QPushButton("a button too narrow"), (0, 60, 50, 24)),
        (QLabel("off the foot"), (0, 395, 100, 20)),
        (QLabel("under"), (0, 90, 60, 20)),
        (QLabel("over"), (10, 95, 60, 20)),
        (QLabel("sound"), (100, 90, 60, 20)),
        (elided, (0, 120, 80, 20)),
        (Scribble(), (0, 150, 200, 30)),
        (table, (0, 200, 200, 100)),
    ):
        widget.setParent(window)
        widget.setGeometry(*box)
    window.resize(1400, 400)
    window.show()
    QApplication.processEvents()
    found = "\n".join(illegible(window))
    for fault in (
        "too large for the screen",
        "cut off: a label too narrow",
        "cut off: a label that wraps",
        "cut off: a button",
        "cut off: off the foot",
        "overlap: under | over",
        "cut off: a warning",
        "overlap: one word | another",
        "cut off: over the edge",
        "cut off in a table: a cell",
    ):
        assert fault in found
    assert "sound" not in found
