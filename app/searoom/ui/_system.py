"""What the window needs of the computer, explained when it is missing. Qt itself would only abort."""

import ctypes
import os
import re
import sys
from pathlib import Path

from searoom.io import InputError

_DEBIAN_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libx11-xcb1 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-shape0 libxcb-xkb1 "
    "fonts-dejavu-core"
)
_WITHOUT_A_SCREEN = "The other commands, and --screenshot, need none."


def prepare_qt(*, needs_screen: bool) -> bool:
    """Choose Qt's platform. Returns True if it must then be checked that Qt did reach a screen."""
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        raise missing_library(error) from None
    if sys.platform != "linux" or os.environ.get("QT_QPA_PLATFORM"):
        return False
    screens = [name for name, key in (("wayland", "WAYLAND_DISPLAY"), ("xcb", "DISPLAY")) if os.environ.get(key)]
    if needs_screen and not screens:
        raise InputError(None, None, f"there is no screen for the window: DISPLAY is not set. {_WITHOUT_A_SCREEN}")
    if needs_screen and screens == ["xcb"]:
        _load_x11_plugin()
    os.environ["QT_QPA_PLATFORM"] = ";".join([*screens, "offscreen"]) if needs_screen else "offscreen"
    return needs_screen


def screen_out_of_reach() -> InputError:
    name = os.environ.get("WAYLAND_DISPLAY") or os.environ.get("DISPLAY")
    return InputError(None, None, f"the screen {name} does not answer, so the window cannot open. {_WITHOUT_A_SCREEN}")


def missing_library(error: Exception) -> InputError:
    library = re.search(r"lib[\w+.-]+\.so[.\d]*", str(error))
    if library is None:
        return InputError(None, None, f"the window needs Qt (PySide6), which did not load: {error}")
    remedy = f"On Debian and Ubuntu, install it with: sudo apt-get install {_DEBIAN_PACKAGES}"
    return InputError(None, None, f"the window needs the system library {library[0]}, which did not load. {remedy}")


def _load_x11_plugin() -> None:
    from PySide6.QtCore import QLibraryInfo

    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)) / "platforms" / "libqxcb.so"
    try:
        if plugin.exists():
            ctypes.CDLL(str(plugin))
    except OSError as error:
        raise missing_library(error) from None
