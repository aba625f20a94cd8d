"""What the user may say about a file as it is opened, and what is assumed where neither says anything."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from searoom.model._domain import Domain
from searoom.model._errors import InputError
from searoom.model._scenario import Scenario, Visibility


@dataclass(frozen=True)
class Options:
    """None leaves a thing as the file has it."""

    visibility: Visibility | None = None
    domain: str | Domain | None = None
    decision_time_min: float | None = None
    charts: tuple[Path, ...] = ()  # besides the file's own
    route: Path | None = None  # for own ship
    at: str | None = None  # HH:MM:SS in a log; None: its end
    own_mmsi: int | None = None


def apply_options(scenario: Scenario, options: Options) -> Scenario:
    for chart in options.charts:
        if not os.path.exists(chart):  # noqa: PTH110 (Path.exists raises for a name that is too long)
            raise InputError(chart, None, "there is no such chart")
    decision_time_min = scenario.decision_time_min if options.decision_time_min is None else options.decision_time_min
    return replace(
        scenario,
        visibility=options.visibility or scenario.visibility,
        domain=options.domain or scenario.domain,
        decision_time_min=decision_time_min,
        charts=tuple(dict.fromkeys([*scenario.charts, *(chart.resolve() for chart in options.charts)])),
    )


def assume_visibility(scenario: Scenario, options: Options) -> Scenario:
    """For a format that does not state the visibility: restricted, with the coastal domain, and a note to say so."""
    if options.visibility:
        return replace(
            scenario, visibility=options.visibility, domain=None if options.visibility == "good" else "coastal"
        )
    domain = "" if options.domain else ", with the coastal domain"
    note = f"The file does not state the visibility, so it is taken as restricted{domain}."
    return replace(scenario, visibility="restricted", domain="coastal", notes=(*scenario.notes, note))
