"""The commands' flags as keywords in Python, and scenarios that were built in code. Both are checked as files are."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any, TypedDict, TypeVar, get_args

from searoom.files._options import Options
from searoom.files._scenario import scenario_from_dict, scenario_to_dict
from searoom.files._scenario_schema import read_domain_or_auto
from searoom.io import InputError, parse_choice, ranged, ranged_whole
from searoom.model import Current, Domain, PlanStyle, Scenario, Visibility

Value = TypeVar("Value")
File = str | os.PathLike[str]


class WatchFlags(TypedDict, total=False):
    visibility: str | None
    domain: str | Mapping[str, float] | None
    decision_time: float | None  # minutes
    chart: File | Sequence[File] | None
    route: File | None
    own_mmsi: int | None
    draught: float | None  # metres
    length: float | None
    style: str | None
    current: str | tuple[float, float] | None  # set and drift


class FileFlags(WatchFlags, total=False):
    at: str | None


def checked(place: str, read: Callable[[Any], Value], value: object) -> Value:
    try:
        return read(value)
    except (ValueError, TypeError) as error:
        raise InputError(None, place, str(error)) from None


def parse_domain(value: object) -> str | Domain:
    """A name, a table of the four extents, or "AHEAD/ASTERN/STARBOARD/PORT"."""
    if isinstance(value, str) and "/" in value:
        if len(extents := [ranged("domain_nm", extent) for extent in value.split("/")]) != len(Domain._fields):
            raise ValueError("needs four distances: AHEAD/ASTERN/STARBOARD/PORT")
        value = Domain(*extents)._asdict()
    return read_domain_or_auto(value)


def parse_current(value: Any) -> Current:
    """A pair, or "SET/DRIFT"."""
    if len(parts := value.split("/") if isinstance(value, str) else value) != 2:
        raise ValueError("needs the set in degrees and the drift in knots: SET/DRIFT")
    return Current(ranged("course_deg", parts[0]), ranged("drift_kn", parts[1]))


def _charts(value: Any) -> tuple[Path, ...]:
    return (Path(value),) if isinstance(value, str | os.PathLike) else tuple(map(Path, value))


# Each keyword's field among the options, and its reader.
_FLAGS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "visibility": ("visibility", partial(parse_choice, choices=get_args(Visibility))),
    "domain": ("domain", parse_domain),
    "decision_time": ("decision_time_min", partial(ranged, "decision_time_min")),
    "chart": ("charts", _charts),
    "route": ("route", Path),
    "own_mmsi": ("own_mmsi", partial(ranged_whole, "mmsi")),
    "draught": ("draught_m", partial(ranged, "draught_m")),
    "length": ("length_m", partial(ranged, "length_m")),
    "style": ("style", partial(parse_choice, choices=get_args(PlanStyle))),
    "current": ("current", parse_current),
    "at": ("at", str),
}


def options_of(flags: Mapping[str, object], allowed: type = FileFlags) -> Options:
    given = {}
    for name, value in flags.items():
        if name not in allowed.__annotations__:
            raise InputError(None, name, f"is not a keyword here: use {', '.join(allowed.__annotations__)}")
        if value is not None:
            given[_FLAGS[name][0]] = checked(name, _FLAGS[name][1], value)
    return Options(**given)


def checked_scenario(scenario: Scenario) -> Scenario:
    """As it would be after saving and opening, with what a file does not keep."""
    if not isinstance(scenario, Scenario):
        raise InputError(None, "scenario", "must be a Scenario, such as `searoom.load` gives")
    unstored = {each.name: getattr(scenario, each.name) for each in fields(scenario) if not each.compare}
    if scenario.open_ended:  # from sensors, which have limits of their own
        return scenario
    return replace(scenario_from_dict(scenario_to_dict(scenario)), **unstored)
