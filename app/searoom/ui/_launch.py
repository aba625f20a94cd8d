"""Putting the window together, and running it."""

import gc
import signal
import sys
from pathlib import Path

from platformdirs import user_config_path
from PySide6.QtCore import QBuffer, QEvent, QEventLoop, QSettings, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from searoom.files import Options
from searoom.io import RESOURCES, InputError, write_atomically
from searoom.ui._features import FEATURES
from searoom.ui._start import Start
from searoom.ui.features.classroom import enter_class
from searoom.ui.features.watch import WatchSource
from searoom.ui.shell import Bridge, Faults, remember, restore

_POLL_MS = 30
_QUIET_POLLS = 3
_LIVE_WAIT_MS = 15_000  # for a first picture
# How long a worker may keep the window waiting for the interpreter. Windows times that wait in whole milliseconds.
_SWITCH_INTERVAL_S = 0.001 if sys.platform == "win32" else 0.0002
_COLLECT_AFTER_OBJECTS = 50_000  # more than a crowd's picture holds, which is freed without the collector
_COMPILING = (
    "First start: the planner is being compiled for this computer, which takes a minute or two. "
    "The chart can be used meanwhile; the target list, the display and the advice will follow."
)


def make_bridge(options: Options | None = None, connect: tuple[str, ...] = (), *, keeps: bool = True) -> Bridge:
    """The window with every feature, shown. Unless it `keeps`, it has its usual size and remembers no layout."""
    path = user_config_path("searoom", appauthor=False, roaming=True) / "window.ini"
    bridge = Bridge(QSettings(str(path), QSettings.Format.IniFormat), options or Options(), connect, attended=keeps)
    try:
        restore(bridge, layout=keeps)
        for install in FEATURES:
            install(bridge)
        bridge.window.show()
    except BaseException:
        dispose(bridge)
        raise
    if keeps:
        bridge.closing.connect(lambda: remember(bridge))
    if not bridge.kernels.ready:
        bridge.notices.post("compiling", _COMPILING)
        bridge.kernels.became_ready.connect(lambda: bridge.notices.clear("compiling"))
        bridge.kernels.compile()
    return bridge


def dispose(bridge: Bridge) -> None:
    bridge.shut_down()
    bridge.window.deleteLater()
    bridge.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def keep_responsive() -> None:
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.set_threshold(_COLLECT_AFTER_OBJECTS)
    gc.freeze()  # or a full collection would walk all that the imports made, and stall the window


def run_window(start: Start, options: Options, screenshot: Path | None) -> int:
    QApplication.setWindowIcon(QIcon(str(RESOURCES / "icons" / "searoom.png")))
    QApplication.setDesktopFileName("searoom")
    bridge = make_bridge(options, start.connect, keeps=screenshot is None)
    keep_responsive()
    loop = QEventLoop()
    bridge.closing.connect(loop.quit)
    usual_handler = signal.signal(signal.SIGINT, lambda *_: loop.exit(130))
    try:
        with Faults(bridge) as faults:
            enter_class(bridge, start.joins, start.hosts)
            if screenshot:
                return _take_screenshot(bridge, faults, loop, start.path, screenshot)
            bridge.files.open_first(start.path, bridge.complain)
            return loop.exec()
    finally:
        signal.signal(signal.SIGINT, usual_handler)
        dispose(bridge)


def _take_screenshot(bridge: Bridge, faults: Faults, loop: QEventLoop, path: Path | None, out: Path) -> int:
    errors: list[InputError] = []
    quiet_polls = 0

    def poll() -> None:
        nonlocal quiet_polls
        situation = bridge.situation
        live = isinstance(bridge.source, WatchSource) and bridge.source.timeline is None
        awaited = live and situation.picture is None and patience.isActive()
        quiet_polls = 0 if bridge.busy or awaited or not bridge.kernels.ready else quiet_polls + 1
        bridge.chart.repaint()  # the base map makes only what has been asked for
        if errors or faults.last or quiet_polls >= _QUIET_POLLS or (live and not patience.isActive()):
            loop.quit()

    patience, timer = QTimer(loop, singleShot=True, interval=_LIVE_WAIT_MS), QTimer(loop, interval=_POLL_MS)
    timer.timeout.connect(poll)
    bridge.files.open_first(path, errors.append, remembered=False)
    patience.start()
    timer.start()
    status = loop.exec()
    timer.stop()
    if error := next(filter(None, (*errors, bridge.situation.advice_worker.refusal, faults.last)), None):
        raise error
    if status == 0:
        picture = QBuffer()
        bridge.window.grab().save(picture, "PNG")
        write_atomically(out, bytes(picture.data().data()))
    return status
