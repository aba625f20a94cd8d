"""The one door for every format. A file is known by its content, never by its name."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from searoom.chart import load_chart, with_sea_room
from searoom.files._bridge_command import read_exercise
from searoom.files._kinds import Kind, Sniffed, sniff
from searoom.files._maritime import read_situation
from searoom.files._options import Options, apply_options, assume_visibility, judge_visibility
from searoom.files._route import scenario_of
from searoom.files._routes import read_route
from searoom.files._scenario import scenario_in_file
from searoom.io import InputError, ReadProgress, unwatched
from searoom.model import Scenario

if TYPE_CHECKING:
    from searoom.sensors import Log


@dataclass(frozen=True, eq=False)
class Opened:
    """`scenario` has the options applied. For a log it is the picture at `at_s`, on the log's clock."""

    path: Path
    options: Options
    scenario: Scenario
    kind: Kind = "scenario"
    log: "Log | None" = None
    at_s: float | None = None

    @property
    def native(self) -> bool:
        """Whether it is a scenario file, which Save may write over."""
        return self.kind == "scenario"

    def picture_at(self, t_s: float) -> Scenario:
        """Another moment of the log, with the same options."""
        return _picture(self.log, t_s, self.options) if self.log else self.scenario


def open_file(path: Path, options: Options | None = None, progress: ReadProgress = unwatched) -> Opened:
    options, sniffed = options or Options(), sniff(path)
    if sniffed.kind == "log":
        from searoom.sensors import read_log  # pyais is slow to import

        log = read_log(path, options.own_mmsi, progress)
        at_s = log.end_s if options.at is None else log.time_of(options.at)
        return Opened(path, options, _picture(log, at_s, options), "log", log, at_s)
    if options.at is not None:
        raise InputError(path, None, "--at picks a time in an NMEA log, and this file is not one")
    scenario = _read(path, sniffed, options)
    scenario = replace(
        scenario, notes=(*sniffed.notes, *(note for note in scenario.notes if note not in sniffed.notes))
    )
    if options.own_mmsi is not None:
        scenario = _seen_from(scenario, options.own_mmsi, path)
    return Opened(path, options, apply_options(scenario, options), sniffed.kind)


def _picture(log: "Log", t_s: float, options: Options) -> Scenario:
    return apply_options(assume_visibility(log.picture_at(t_s), options), options)


def _read(path: Path, sniffed: Sniffed, options: Options) -> Scenario:
    match sniffed.kind:
        case "route":
            return assume_visibility(scenario_of(read_route(path)), options)
        case "maritime-schema":
            return judge_visibility(*read_situation(sniffed.document, path), options)
        case "bridge-command":
            return judge_visibility(*read_exercise(path if path.is_dir() else path.parent), options)
        case "run":
            return scenario_in_file(sniffed.document.get("scenario"), path)
        case "chart":
            raise InputError(path, None, "is a chart, with no ships: add it to a scenario or a log with --chart")
        case _:
            return scenario_in_file(sniffed.document, path)


def _seen_from(scenario: Scenario, mmsi: int, path: Path) -> Scenario:
    for ship in scenario.ships:
        if ship.mmsi == mmsi:
            return scenario.seen_from(ship.name)
    raise InputError(path, None, f"has no ship with MMSI {mmsi}")


def load_scenario(path: Path, options: Options) -> Scenario:
    """Its charts are read too, so that a broken one is refused at once."""
    scenario = open_file(path, options).scenario
    chart = load_chart(scenario)
    notes = chart.notes(scenario.own.lat, scenario.own.lon)
    if chart.cells and not chart.has_depths(scenario.own.lat, scenario.own.lon):
        notes.append("None of the cells covers own ship's position, so the depths there are not known.")
    return with_sea_room(replace(scenario, notes=(*scenario.notes, *notes)))
