"""searoom host"""

import queue
import shlex
from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import cast

from searoom.classroom import (
    CLASS_PORT,
    Classroom,
    ClassTerms,
    Host,
    HostView,
    begin_class,
    class_to_resume,
    resume_class,
    station_rows,
    where_to_join,
)
from searoom.commands._common import planning, scenario_from
from searoom.commands._console import say, table
from searoom.commands._mark import results_table
from searoom.commands._typing import order_from, pass_on_typing
from searoom.files import Options
from searoom.io import parse_choice, quoted, ranged, ranged_whole
from searoom.model import Scene
from searoom.sensors import INSTRUMENTS, Instrument
from searoom.training import mark_runs, runs_folder
from searoom.ui import Start, open_window
from searoom.wording import exercise_time

_HELP = """play, pause, step, back [MINUTES], rate N     the clock, for all
fog                                           bring the fog down, or lift it
con SHIP course 075 | speed 8 | route | free  steer a target
advice CADET on | off
fail CADET position | heading | log | ais | radar, and mend CADET ...
free CADET                                    let her join from another computer
status, end, quit                             put a name with spaces in quotes"""


def run(arguments: Namespace) -> int:
    scenario, terms = scenario_from(arguments), ClassTerms(arguments.own_copies, arguments.exam)
    root, to_network = arguments.out or runs_folder(), arguments.open
    journal = (
        None if arguments.afresh else class_to_resume(scenario, terms, root, arguments.port, to_network=to_network)
    )
    port = CLASS_PORT if arguments.port is None else arguments.port
    with planning(arguments.file):
        host = resume_class(journal) if journal else begin_class(scenario, terms, root, port, to_network=to_network)
    say(f"Join at {where_to_join(host.journal)}", f"The runs will be in {host.journal.path.parent}")
    if journal:
        say(f"Going on from {exercise_time(host.view.state.t_s)}, paused. To begin again, add --afresh.")
    with closing(host):
        return _Console(host).run() if arguments.headless else open_window(Start(hosts=host), Options())


class _Console:
    """With nobody to type, the clock starts when the first cadet joins, and the host closes at the end."""

    def __init__(self, host: Host) -> None:
        self._host, self._view, self._unattended = host, host.view, False
        self._news: queue.SimpleQueue[HostView | Exception | str | None] = queue.SimpleQueue()

    def run(self) -> int:
        self._host.start(self._news.put, self._news.put)
        pass_on_typing(self._news.put)
        say("Type play to start the clock, or help.")
        with suppress(KeyboardInterrupt):
            while not (self._unattended and self._view.runs is not None):
                match self._news.get():
                    case Exception() as error:
                        raise error
                    case HostView() as view:
                        self._show(view)
                    case None:
                        self._unattended = True
                    case "quit":
                        break
                    case str(line):
                        self._host.ask(partial(self._obey, line))
        return 0

    def _show(self, view: HostView) -> None:
        last, self._view, seats = self._view, view, view.state.seats
        lines = list(view.remarks)
        for number in sorted(view.connected - last.connected):
            lines.append(f"{seats[number].cadet} has joined, on {view.state.scenario.ships[seats[number].ship].name}.")
        lines += [f"{seats[number].cadet} has dropped out." for number in sorted(last.connected - view.connected)]
        struck = (
            seat for seat, was in zip(seats, last.state.seats, strict=False) if seat.casualty and not was.casualty
        )
        lines += [f"{seat.cadet}: {seat.casualty}." for seat in struck]
        if lines:
            say(*lines)
        if view.runs and last.runs is None:
            say(*results_table(mark_runs(view.runs)), f"The runs are in {view.runs[0].parent}")
        if self._unattended and view.connected and not (view.playing or view.state.ended):
            self._host.ask(lambda classroom: classroom.play(True))

    def _obey(self, line: str, classroom: Classroom) -> None:
        """On the host's thread."""
        state = classroom.state

        def seat(name: str) -> int:
            return _place_of(name, [each.cadet for each in state.seats])

        match shlex.split(line):
            case ["play" | "pause" as word]:
                classroom.play(word == "play")
            case ["step"]:
                classroom.step()
            case ["back", *minutes] if len(minutes) < 2:
                classroom.go_back(*(60 * ranged("t_s", each) for each in minutes))
            case ["rate", rate]:
                classroom.set_rate(ranged_whole("rate", rate))
            case ["fog"]:
                classroom.change_weather()
            case ["con", name, *words]:
                _steer(classroom, _place_of(name, [ship.name for ship in state.scenario.ships]), words)
            case ["advice", name, "on" | "off" as switch]:
                classroom.show_advice(seat(name), switch == "on")
            case ["fail" | "mend" as word, name, instrument]:
                classroom.fail(seat(name), cast(Instrument, parse_choice(instrument, INSTRUMENTS)), word == "fail")
            case ["free", name]:
                classroom.free_seat(seat(name))
            case ["end"]:
                classroom.end()
            case ["status"]:
                say(*_status(replace(self._host.view, state=state, playing=classroom.playing, rate=classroom.rate)))
            case ["help"]:
                say(_HELP)
            case _:
                raise ValueError(f"{quoted(line)} is not known: type help")


def _place_of(name: str, names: Sequence[str]) -> int:
    if name.casefold() not in (known := [each.casefold() for each in names]):
        raise ValueError(f"there is no {quoted(name)} here")
    return known.index(name.casefold())


def _steer(classroom: Classroom, ship: int, words: Sequence[str]) -> None:
    """In every copy of the exercise."""
    for number, water in enumerate(classroom.state.waters):
        if words == ["free"]:
            classroom.take_con(number, ship, False)
        else:
            classroom.order_target(number, ship, order_from(words, Scene.of(water.picture(ship)).own_ship))


def _status(view: HostView) -> list[str]:
    clock = f"{exercise_time(view.state.t_s)}, {f'playing at x{view.rate}' if view.playing else 'paused'}"
    rows = [(row.cadet, row.ship, row.order, row.passing, row.level, row.state) for row in station_rows(view)]
    return [clock, *table(("Cadet", "Ship", "Last order", "CPA", "Level", ""), rows)]
