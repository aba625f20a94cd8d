"""searoom [FILE]: the window."""

from argparse import Namespace

from searoom.commands._common import options_from
from searoom.sensors._address import parse_address
from searoom.ui._app import run as run_window


def run(arguments: Namespace) -> int:
    for url in arguments.connect:
        parse_address(url)  # a mistake is told here, where it was typed
    return run_window(arguments.file, options_from(arguments), arguments.screenshot, tuple(arguments.connect))
