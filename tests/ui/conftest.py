"""Fixtures for tests of the window.

`bridge` is the whole window, shown, with every feature installed and nothing open. `show(scenario)` opens a scenario
in it, and `settle()` waits until the workers have answered. A test fails if it leaves a thread or a widget behind.
"""

import gc
import os
import threading
import time

import pytest
from PySide6.QtCore import QEvent, QSize, QThread
from PySide6.QtWidgets import QApplication

from searoom.ui.features.watch._settings import WatchSettings
from searoom.ui.shell import Bridge
from ui.legibility import SCREEN_PX, illegible

WAIT_MS = int(os.environ.get("SEAROOM_WAIT_MS", 90_000))


@pytest.fixture(scope="session")
def _warm():
    from searoom.planner import warm_up

    warm_up()


@pytest.fixture(autouse=True)
def _nothing_left_behind(qapp):
    threads, widgets = set(threading.enumerate()), set(qapp.topLevelWidgets())
    yield
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    if set(qapp.topLevelWidgets()) - widgets:
        gc.collect()  # a widget that Python owns may be held by nothing but a cycle
    assert not set(qapp.topLevelWidgets()) - widgets, "the test left a window behind"
    assert not [thread for thread in qapp.findChildren(QThread) if thread.isRunning()], (
        "the test left a QThread running"
    )
    # Python cannot see the end of a thread that it did not start, and calls it a dummy.
    started = [each for each in set(threading.enumerate()) - threads if not isinstance(each, threading._DummyThread)]
    for thread in started:
        thread.join(2)
    assert not [thread.name for thread in started if thread.is_alive()], "the test left a thread running"


@pytest.fixture
def make_window(qtbot, monkeypatch, _warm, user_folders, _nothing_left_behind):
    """Makes a Bridge, with the arguments of `make_bridge`: for a second window, or a second start.

    Unless it `asks`, its first watch does not ask for own ship's particulars.
    """
    from searoom.ui._launch import dispose, make_bridge

    made = []
    monkeypatch.setattr("searoom.ui.common._loudspeaker._PLAYERS", ())

    def make(*arguments, **keywords):
        if not keywords.pop("asks", False):
            monkeypatch.setattr(WatchSettings, "take_first_asking", lambda _: False)
        made.append(make_bridge(*arguments, **keywords))
        window = made[-1].window
        window.showNormal()
        window.resize(1366, 768)
        window.activateWindow()
        qtbot.waitUntil(lambda: window.isActiveWindow() or bool(QApplication.activeModalWidget()))  # for its shortcuts
        return made[-1]

    yield make
    running = []
    for each in made:
        each.shut_down()
        for thread in [*each.findChildren(QThread), *each.window.findChildren(QThread)]:
            if thread.isRunning():
                running.append(thread.objectName() or type(thread).__name__)
                thread.quit()
                thread.wait(5000)
        dispose(each)
    assert not running, "closing the window left a thread running"


@pytest.fixture
def bridge(make_window):
    return make_window()


@pytest.fixture
def wait_until():
    """Runs the event loop until a condition holds. Unlike `qtbot.waitUntil`, it leaves the workers the interpreter."""

    def wait(condition, timeout_ms=WAIT_MS):
        deadline = time.monotonic() + timeout_ms / 1000
        while QApplication.processEvents() or not condition():
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.002)

    return wait


@pytest.fixture
def settle(bridge, wait_until):
    def wait():
        for _ in range(2):  # an answer may set off more work
            wait_until(lambda: not bridge.busy)

    return wait


@pytest.fixture
def show(bridge, settle):
    def open_and_wait(scenario):
        bridge.document.history.setClean()
        assert bridge.open_scenario(scenario)
        settle()
        return bridge

    return open_and_wait


@pytest.fixture
def photograph(wait_until):
    """Fits a window to a screen, and fails the test if it then has text cut off or covered.

    It saves a picture in SEAROOM_PHOTOGRAPHS, if that is set.
    """
    faults = []

    def take(screen_px=SCREEN_PX, /, **windows):
        for name, each in windows.items():
            bridge = each if isinstance(each, Bridge) else getattr(each, "_bridge", None)
            window = bridge.window if each is bridge else each
            window.resize(window.size().boundedTo(QSize(*screen_px)))
            for _ in range(2):
                if bridge:
                    bridge.chart.repaint()
                wait_until(lambda bridge=bridge: not (bridge and bridge.busy))
            faults.extend(f"{name}: {fault}" for fault in illegible(window, screen_px))
            if folder := os.environ.get("SEAROOM_PHOTOGRAPHS"):
                window.grab().save(f"{folder}/{name}.png")

    yield take
    assert not faults, "\n".join(faults)
