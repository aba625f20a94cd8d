"""The layout and the view, kept from one start to the next. Whatever cannot be read is left at its default."""

from dataclasses import asdict

from PySide6.QtCore import QByteArray, Qt

from searoom.ui.plot import ORIENTATIONS, VECTOR_MINUTES, ChartOptions
from searoom.ui.shell._bridge import Bridge
from searoom.ui.shell._window import SIZE_PX

VERSION = 1
_CHOICES = {"orientation": ORIENTATIONS, "vector_min": VECTOR_MINUTES}


def restore(bridge: Bridge, *, layout: bool) -> None:
    settings, window = bridge.settings, bridge.window
    if not settings.contains("version"):
        settings.setValue("version", VERSION)
    for name, default in asdict(ChartOptions()).items():
        stored = str(settings.value(f"view/{name}", default)).lower()
        choices = _CHOICES.get(name, (False, True))
        bridge.chart.set_options(**{name: next((each for each in choices if str(each).lower() == stored), default)})
    if not layout:
        return
    room = window.screen().availableGeometry()
    if not settings.contains("layout/window") and (room.width() <= SIZE_PX[0] or room.height() <= SIZE_PX[1]):
        window.setWindowState(Qt.WindowState.WindowMaximized)
    for key, apply in (
        ("window", window.restoreGeometry),
        ("split", window.workspace.split.restoreState),
        ("side", window.workspace.side.restoreState),
    ):
        if isinstance(state := settings.value(f"layout/{key}"), QByteArray):
            apply(state)


def remember(bridge: Bridge) -> None:
    settings, window = bridge.settings, bridge.window
    window.display.enlarge.setChecked(False)
    settings.setValue("view/palette", bridge.theme.colours.name)
    for name, value in asdict(bridge.chart.options).items():
        settings.setValue(f"view/{name}", value)
    settings.setValue("layout/window", window.saveGeometry())
    settings.setValue("layout/split", window.workspace.split.saveState())
    if not window.display.isHidden():  # else it would come back with no height
        settings.setValue("layout/side", window.workspace.side.saveState())
