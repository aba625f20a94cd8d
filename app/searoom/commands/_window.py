"""searoom [FILE]: the window."""

from argparse import Namespace

from searoom.commands._common import options_from
from searoom.sensors import check_port, parse_address
from searoom.ui import open_window


def run(arguments: Namespace) -> int:
    for url in arguments.connect:
        check_port(parse_address(url))  # a mistake is told here, where it was typed
    return open_window(arguments.file, options_from(arguments), arguments.screenshot, tuple(arguments.connect))
