"""searoom [FILE]: the window."""

from argparse import Namespace

from searoom.commands._common import options_from
from searoom.io import InputError
from searoom.sensors import check_port, parse_address
from searoom.ui import Start, open_window


def run(arguments: Namespace) -> int:
    for url in arguments.connect:
        check_port(parse_address(url))  # a mistake is told here, where it was typed
    start = Start(arguments.file, tuple(arguments.connect))
    if arguments.join is not None:
        from searoom.classroom import Ticket

        if arguments.file or arguments.connect:
            raise InputError(None, None, "--join takes no file and no --connect: the host gives the exercise")
        ticket = Ticket.typed(arguments.join, arguments.name or "", arguments.code)
        start = Start(joins=ticket)
        if arguments.headless:
            from searoom.commands._station import run_station

            return run_station(ticket, arguments.json)
    elif arguments.name or arguments.code or arguments.headless or arguments.json:
        raise InputError(None, None, "--name, --code, --headless and --json are for --join (see searoom --help)")
    return open_window(start, options_from(arguments), arguments.screenshot)
