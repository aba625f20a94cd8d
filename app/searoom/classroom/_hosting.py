"""Beginning a class, or going on with one whose host died."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from searoom.chart import load_chart
from searoom.classroom._chart_parcels import pack_charts
from searoom.classroom._class import ClassState, ClassTerms
from searoom.classroom._door import new_code
from searoom.classroom._host import Host
from searoom.classroom._journal import Journal, unfinished_classes
from searoom.classroom._port import ANY_ADDRESS, LOOPBACK, listen
from searoom.files import scenario_to_dict
from searoom.model import Scenario
from searoom.planner import load_kernels
from searoom.training import in_bridge_style

_ANY_LOCAL_NETWORK = "10.254.254.254", 9


def begin_class(scenario: Scenario, terms: ClassTerms, root: Path, port: int, *, to_network: bool = False) -> Host:
    """With `to_network`, other computers can join, and need a code. Port 0 is any that is free."""
    scenario, code = in_bridge_style(scenario), new_code() if to_network else ""
    load_kernels()
    load_chart(scenario)
    pack_charts(ClassState.of(scenario, terms).scenario.charts)  # so that what is refused leaves no journal behind
    with _listening(code, port) as listener:
        return Host(listener, Journal.begin(root, scenario, terms, listener.getsockname()[1], code))


def resume_class(journal: Journal) -> Host:
    """On the same port, with the same code, so that the stations find it again by themselves."""
    with _listening(journal.head.code, journal.head.port) as listener:
        return Host(listener, journal)


def class_to_resume(
    scenario: Scenario, terms: ClassTerms, root: Path, port: int | None, *, to_network: bool
) -> Journal | None:
    wanted = scenario_to_dict(in_bridge_style(scenario)), terms, to_network
    same = (
        each for each in unfinished_classes(root) if (each.head.scenario, each.terms, bool(each.head.code)) == wanted
    )
    return next((journal for journal in same if port in (None, 0, journal.head.port)), None)


def where_to_join(journal: Journal) -> str:
    """What a cadet types."""
    head = journal.head
    return f"{_own_address()}:{head.port}, code {head.code}" if head.code else f"{LOOPBACK}:{head.port}"


@contextmanager
def _listening(code: str, port: int) -> Iterator[socket.socket]:
    listener = listen(ANY_ADDRESS if code else LOOPBACK, port)
    try:
        yield listener
    except BaseException:
        listener.close()
        raise


def _own_address() -> str:
    """On the local network. Connecting a UDP socket only asks the system for its route, and sends nothing."""
    with suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.connect(_ANY_LOCAL_NETWORK)
        return str(probe.getsockname()[0])
    return socket.gethostname()
