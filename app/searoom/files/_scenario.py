"""Searoom's own scenario file."""

import json
import os
from dataclasses import MISSING, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from searoom.chart import with_sea_room
from searoom.files._fields import clean_name, validate
from searoom.files._route import course_toward
from searoom.files._scenario_schema import ScenarioEntry, ShipEntry
from searoom.io import InputError, name_key, parse_number, quoted, read_json, write_atomically
from searoom.model import (
    AUTO,
    Contact,
    Current,
    Domain,
    Hazard,
    Marking,
    Scenario,
    Settings,
    Ship,
    TimedOrder,
    Waypoint,
)

FORMAT = "searoom-scenario"
VERSION = 1


def read_scenario(path: Path) -> Scenario:
    notes: list[str] = []
    return replace(scenario_in_file(read_json(path, notes), path), notes=tuple(notes))


def scenario_in_file(document: Any, path: Path) -> Scenario:
    """As `scenario_from_dict`, and its charts must be there."""
    scenario = scenario_from_dict(document, path)
    for number, chart in enumerate(scenario.charts):
        if not os.path.exists(chart):  # noqa: PTH110 (Path.exists raises for a name that is too long)
            raise InputError(path, f"charts[{number}]", f"the chart {chart} is missing")
    return scenario


def write_scenario(scenario: Scenario, path: Path) -> None:
    document = scenario_to_dict(scenario, path)
    scenario_from_dict(document, path)  # never save what could not be opened again
    write_atomically(path, json.dumps(document, indent=1, ensure_ascii=False) + "\n")


def check_format(document: Any, source: Path | None, name: str, newest: int) -> None:
    """Refuse a JSON document that says it is of another format, or of a version that this release does not know."""
    if not isinstance(document, dict):
        raise InputError(source, None, f'must be a JSON object with "format": "{name}"')
    head = {name_key(key): value for key, value in document.items() if value is not None}
    if name_key(str(head.get("format", name))) != name_key(name):
        raise InputError(source, "format", f'is {quoted(head["format"])}, not "{name}"')
    try:
        version = parse_number(head.get("version", 1))
    except ValueError as error:
        raise InputError(source, "version", str(error)) from None
    if version > newest:
        cause = f"{version:g} is newer than version {newest}, the last that this Searoom reads: update Searoom"
        raise InputError(source, "version", cause)
    if version < 1 or not version.is_integer():
        raise InputError(source, "version", f"there is no version {version:g}")


def scenario_from_dict(document: Any, path: Path | None = None) -> Scenario:
    """`path` is the file that holds the document: messages name it, and charts are relative to it."""
    check_format(document, path, FORMAT, VERSION)
    entry = validate(ScenarioEntry, document, path)
    _check_ships(entry, path)
    given = {name: value for name, value in entry.given().items() if name not in ("format", "version")}
    given["name"] = entry.name or (clean_name(path.stem[:100]) if path else "Scenario")
    given["ships"] = tuple(_ship(ship) for ship in entry.ships)
    given["contacts"] = tuple(Contact(**contact.given()) for contact in entry.contacts)
    given["hazards"] = tuple(Hazard(**hazard.given()) for hazard in entry.hazards)
    given["current"] = Current(**entry.current.given()) if entry.current else None
    given["charts"] = tuple(_chart_path(chart, number, path) for number, chart in enumerate(entry.charts))
    given["settings"] = Settings(**entry.settings.given()) if entry.settings else Settings()
    given["marking"] = Marking(**entry.marking.given()) if entry.marking else Marking()
    return Scenario(**given)


def scenario_to_dict(scenario: Scenario, path: Path | None = None) -> dict[str, Any]:
    """Defaults are left out. Charts are relative to `path`, the file that will hold the document, or else absolute."""
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION, **_plain(scenario, path)}
    document["ships"] = document.pop("ships")  # the long part last
    return document


def with_domains_fixed(scenario: Scenario) -> Scenario:
    """The auto domain as it stands, for another program, which cannot work it out."""
    if scenario.domain != AUTO:
        return scenario
    scenario = with_sea_room(scenario)
    fixed = replace(scenario, domain=scenario.domain_in_use)
    ships = (
        ship if fixed.domain_of(ship) == scenario.domain_of(ship) else replace(ship, domain=scenario.domain_of(ship))
        for ship in scenario.ships
    )
    return replace(fixed, ships=tuple(ships))


def _check_ships(entry: ScenarioEntry, path: Path | None) -> None:
    names: set[str] = set()
    own: str | None = None
    for number, ship in enumerate(entry.ships):
        if ship.name in names:
            raise InputError(path, f"ships[{number}].name", f"two ships are named {quoted(ship.name)}")
        if ship.own and own:
            raise InputError(path, f"ships[{number}].own", f"only one ship can be own ship, and {quoted(own)} is")
        names.add(ship.name)
        own = ship.name if ship.own else own


def _ship(entry: ShipEntry) -> Ship:
    route = tuple(Waypoint(**waypoint.given()) for waypoint in entry.route)
    script = tuple(TimedOrder(**order.given()) for order in entry.script)
    given: dict[str, Any] = entry.given() | {"route": route, "script": script}
    given["draught_given"] = entry.draught_m is not None
    if entry.course_deg is None:
        given["course_deg"] = course_toward(entry.lat, entry.lon, route)
    return Ship(**given)


def _chart_path(text: str, number: int, path: Path | None) -> Path:
    if not text.strip() or "\0" in text:
        raise InputError(path, f"charts[{number}]", f"{quoted(text)} is not a file's name")
    return Path(os.path.realpath(_folder_of(path) / text.strip().replace("\\", "/")))


def _folder_of(path: Path | None) -> Path:
    return Path(os.path.realpath(path)).parent if path else Path.cwd()


def _plain(value: Any, path: Path | None) -> Any:
    if isinstance(value, Domain):
        return {name: float(extent) for name, extent in value._asdict().items()}
    if isinstance(value, tuple | list):
        return [_plain(item, path) for item in value]
    if isinstance(value, Path):
        return _chart_name(value, path)
    if is_dataclass(value):
        kept = (f for f in fields(value) if f.compare)  # the others, such as notes, are not part of the scenario
        defaults = {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in kept}
        if getattr(value, "draught_given", False):
            defaults["draught_m"] = None
        stated = (name for name, default in defaults.items() if getattr(value, name) != default)
        return {name: _plain(getattr(value, name), path) for name in stated}
    return value.item() if hasattr(value, "item") else value  # a numpy number


def _chart_name(chart: Path, path: Path | None) -> str:
    try:
        return Path(os.path.relpath(chart, _folder_of(path)) if path else chart).as_posix()
    except ValueError:  # on another drive
        return chart.as_posix()
