"""The command line. Commands and flags are public: once released, they keep working."""

import argparse
import os
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, TypeVar

from searoom import __version__
from searoom.io import InputError, misspelling_of, nearest_name, parse_choice, ranged, ranged_whole
from searoom.model import DOMAIN_CHOICES, Domain

if TYPE_CHECKING:
    from searoom.model import Current

Value = TypeVar("Value")

COMMANDS = {
    "plan": "plan a safe and lawful track for every cooperating ship",
    "display": "show which courses and speeds are clear",
    "targets": "list the targets, most dangerous first",
    "simulate": "sail the scenario, with the advice planned anew as time passes",
    "watch": "stand a watch with no window, and print the advice whenever it changes",
    "review": "look back on a passage: judge every encounter of a log, a recording or an AIS table",
    "host": "run an exercise for a class, whose stations join with --join",
    "mark": "mark saved runs, one row each",
    "convert": "save a file in another format",
    "compile": "compile the planner beforehand, so that the first plan is quick",
}
_FILES = "a scenario, an NMEA log, an AIS table, a route, a maritime-schema situation or a Bridge Command folder"
_URLS = "tcp://HOST:PORT, udp://:PORT or serial://DEVICE?baud=4800"
_EXITS = "Exit 0: done. 1: the plan is unsafe. 2: bad input. 3: a fault in Searoom."


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(None, None, f"{message.removeprefix('argument ')} (see {self.prog} --help)")

    def parse(self, words: list[str]) -> argparse.Namespace:
        arguments, unknown = self.parse_known_args(words)
        if flags := [word.partition("=")[0] for word in unknown if word.startswith("-") and word != "-"]:
            nearest = nearest_name(flags[0], self._option_string_actions)
            self.error(f"{flags[0]} is not a flag here" + (f"; did you mean {nearest}?" if nearest else ""))
        if unknown:
            self.error(f"{unknown[0]} is one name too many; put a name with spaces in quotes")
        return arguments


def parse_arguments(words: list[str]) -> argparse.Namespace:
    """`command` is one of COMMANDS, or "window"."""
    first = words[0] if words else ""
    if first.lower() in COMMANDS:
        return _command_parser(first.lower()).parse(words[1:])
    if first.isalpha() and not os.path.lexists(first) and (meant := misspelling_of(first, COMMANDS)):
        raise InputError(first, None, f'is neither a command nor a file; did you mean "{meant}"?')
    late = [word for flag, word in pairwise(words) if word in COMMANDS and flag not in ("--join", "--name")]
    if first.startswith("-") and late and not os.path.lexists(late[0]):
        raise InputError(None, None, f"the command comes before the flags: searoom {late[0]} ...")
    return _window_parser().parse(words)


def _window_parser() -> _Parser:
    commands = "\n".join(f"  {name:<10}{purpose}" for name, purpose in COMMANDS.items())
    parser = _Parser(
        "searoom",
        usage="searoom [FILE] [flags]\n       searoom COMMAND FILE [flags]",
        description="A collision-avoidance adviser. With no command it opens the window.",
        epilog=f"commands, of which only host opens a window (searoom COMMAND --help):\n{commands}\n\n{_EXITS}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(command="window")
    parser.add_argument("file", metavar="FILE", type=Path, nargs="?", help=_FILES)
    parser.add_argument("--version", action="version", version=f"searoom {__version__}")
    parser.add_argument(
        "--screenshot", metavar="PNG", type=Path, help="save the window once the plan is ready, and exit"
    )
    parser.add_argument("--connect", metavar="URL", action="append", default=[], help=f"stand a watch on {_URLS}")
    add = parser.add_argument_group("to join a class").add_argument
    add("--join", metavar="HOST:PORT", help="as the host shows it")
    add("--name", help="the cadet's")
    add("--code", metavar="N", default="", help="as the host shows it")
    add("--headless", action="store_true", help="with no window: orders are typed, and the advice is printed")
    add("--json", action="store_true", help="with --headless: print JSON for a program")
    _add_file_flags(parser)
    return parser


def _add_host_flags(parser: _Parser) -> None:
    add = parser.add_argument
    add("file", metavar="EXERCISE", type=Path, help=_FILES)
    add("--port", metavar="N", type=_whole("port"), help="default 10120; 0 is any that is free")
    add("--open", action="store_true", help="let other computers join, with a code")
    add("--own-copies", action="store_true", help="each cadet sails her own copy, and not a ship in the same water")
    add("--exam", action="store_true", help="the stations show the task, and no advice")
    add("--out", metavar="FOLDER", type=Path, help="where the class's folder of runs is made")
    add("--afresh", action="store_true", help="begin again, even if the last class on this exercise was cut off")
    add("--headless", action="store_true", help="with no window: the instructor's commands are typed")
    _add_file_flags(parser)


def _add_mark_flags(parser: _Parser) -> None:
    add = parser.add_argument
    add("runs", metavar="RUN", type=Path, nargs="+", help="a saved run, or a folder of them")
    add("--json", action="store_true", help="print JSON for a program")
    add("--csv", metavar="OUT", type=Path, help="save the table for a spreadsheet")
    add("--pdf", metavar="OUT", type=Path, help="save the table, all the tracks, and each debrief")


def _command_parser(command: str) -> _Parser:
    parser = _Parser(
        f"searoom {command}", description=f"{COMMANDS[command].capitalize()}.", epilog=_EXITS, allow_abbrev=False
    )
    parser.set_defaults(command=command)
    if command in ("compile", "host", "mark"):
        {"host": _add_host_flags, "mark": _add_mark_flags}.get(command, lambda _: None)(parser)
        return parser
    add = parser.add_argument
    if command == "watch":
        add("sources", metavar="SOURCE", nargs="+", help=f"{_URLS}; a log or a recording; or - for standard input")
        add("--record", action="store_true", help="record the watch, as the window does")
    else:
        add("file", metavar="FILE", type=Path, help=_FILES)
    if command == "convert":
        add("out", metavar="OUT", type=Path, help="ends in .json, .maritime.json, .rtz, .rtzp, .gpx or .geojson")
    else:
        add("--json", action="store_true", help="print JSON for a program")
    if command in ("plan", "simulate", "watch"):
        add("--seed", metavar="N", type=_whole("seed"), default=0, help="of the search (default 0)")
    if command in ("plan", "watch"):
        add("--time-limit", metavar="S", type=_number("time_limit_s"), help="default: 30 s in fog, 60 s in sight")
        add("--generations", metavar="N", type=_whole("generations"), help="stop after this many")
        saves = "save the advised track as .rtz, .rtzp or .gpx, or the whole plan as .geojson"
        add("--out", metavar="OUT", type=Path, action="append", default=[], help=saves)
    if command in ("plan", "convert", "watch"):
        add("--rtz-version", choices=("1.0", "1.2"), default="1.2", help="1.0 is for an older ECDIS")
    if command == "review":
        add("--pdf", metavar="OUT", type=Path, help="save it with a picture of each encounter")
    if command == "display":
        add("--size", metavar="N", type=_whole("display_size"), default=401, help="pixels across (default 401)")
        add("--png", metavar="OUT", type=Path, help="save it as a picture")
    _add_file_flags(parser)
    return parser


def _add_file_flags(parser: _Parser) -> None:
    add = parser.add_argument_group("to change what the file says").add_argument
    add("--visibility", metavar="restricted|good", type=_flag(lambda text: parse_choice(text, ("restricted", "good"))))
    domains = f"{', '.join(DOMAIN_CHOICES)}, or nautical miles as AHEAD/ASTERN/STARBOARD/PORT"
    add("--domain", type=_flag(_domain), help=domains)
    add("--decision-time", metavar="MIN", type=_number("decision_time_min"), help="before anybody acts")
    add("--chart", type=Path, action="append", default=[], help="an S-57 cell, folder or ZIP, or GeoJSON; repeatable")
    add("--route", metavar="FILE", type=Path, help="own ship's route, from RTZ, RTZP, GPX or a table")
    add(
        "--at",
        metavar="HH:MM:SS",
        help="the time in an NMEA log, in UTC (default: its end). A date may go before: 2025-06-30T09:30",
    )
    add("--own-mmsi", metavar="MMSI", type=_whole("mmsi"), help="which ship is own ship")
    styles = "papers: the cheapest tracks. bridge: the fewest and boldest orders"
    add(
        "--style",
        metavar="papers|bridge",
        type=_flag(lambda text: parse_choice(text, ("papers", "bridge"))),
        help=styles,
    )
    add("--current", metavar="SET/DRIFT", type=_flag(_current), help="toward where it flows, and its knots")
    add("--draught", metavar="M", type=_number("draught_m"), help="own ship's, in metres")
    add("--length", metavar="M", type=_number("length_m"), help="own ship's, in metres")


def _flag(read: Callable[[str], Value]) -> Callable[[str], Value]:
    """argparse would hide the cause of a ValueError."""

    def checked(text: str) -> Value:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return checked


def _number(field: str) -> Callable[[str], float]:
    return _flag(lambda text: ranged(field, text))


def _whole(field: str) -> Callable[[str], int]:
    return _flag(lambda text: ranged_whole(field, text))


def _domain(text: str) -> str | Domain:
    if "/" not in text:
        return parse_choice(text, DOMAIN_CHOICES)
    from searoom.files import parse_domain  # pydantic is slow to import

    return parse_domain(text)


def _current(text: str) -> "Current":
    from searoom.files import parse_current

    return parse_current(text)
