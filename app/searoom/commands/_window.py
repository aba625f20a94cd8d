"""searoom [FILE]: the window."""

import os
import sys
from argparse import Namespace

from searoom.commands._common import options_from
from searoom.model._errors import InputError


def run(arguments: Namespace) -> int:
    if arguments.connect:
        from searoom.sensors._address import parse_address

        for url in arguments.connect:
            parse_address(url)
    if not _has_screen():
        if not arguments.screenshot:
            raise InputError(
                None, None, "there is no screen for the window; use --screenshot, or a command (see --help)"
            )
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        from searoom.ui._app import run as run_window
    except ImportError as error:
        if "shared object" not in str(error):
            raise
        advice = "`python packaging/bootstrap.py run` installs what it needs, and the manual's install page lists it"
        raise InputError(None, None, f"the window lacks a system library ({error}); {advice}") from None
    return run_window(arguments.file, options_from(arguments), arguments.screenshot, tuple(arguments.connect))


def _has_screen() -> bool:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")
