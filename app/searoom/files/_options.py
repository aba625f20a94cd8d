"""What the user may say about a file as it is opened, and what is assumed where neither says anything."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from searoom.chart import load_chart
from searoom.files._route import FollowedRoute, take_up
from searoom.files._routes import read_route
from searoom.io import InputError
from searoom.model import AUTO, Current, Domain, PlanStyle, Scenario, Ship, Visibility, with_current

RESTRICTED_UP_TO_NM = 3.0  # the rules give no figure; this is the range of a large ship's sidelights (Rule 22)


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
    draught_m: float | None = None  # own ship's
    length_m: float | None = None
    style: PlanStyle | None = None
    current: Current | None = None


def apply_options(scenario: Scenario, options: Options) -> Scenario:
    for chart in options.charts:
        if not os.path.exists(chart):  # noqa: PTH110 (Path.exists raises for a name that is too long)
            raise InputError(chart, None, "there is no such chart")
    decision_time_min = scenario.decision_time_min if options.decision_time_min is None else options.decision_time_min
    own = scenario.own
    if options.draught_m is not None:
        own = replace(own, draught_m=options.draught_m, draught_given=True)
    if options.length_m is not None:
        own = replace(own, length_m=options.length_m)
    if own is not scenario.own:
        scenario = replace(scenario, ships=tuple(own if ship is scenario.own else ship for ship in scenario.ships))
    if options.current:
        scenario = with_current(scenario, options.current)
    if options.route:
        scenario = take_up(scenario, read_route(options.route))
    return replace(
        scenario,
        visibility=options.visibility or scenario.visibility,
        domain=options.domain or scenario.domain,
        decision_time_min=decision_time_min,
        settings=replace(scenario.settings, style=options.style or scenario.settings.style),
        charts=tuple(dict.fromkeys([*scenario.charts, *(chart.resolve() for chart in options.charts)])),
    )


def assume_visibility(scenario: Scenario, options: Options) -> Scenario:
    """For a format that states no visibility and no domain: restricted, with the auto domain, and a note to say so."""
    domain = "" if options.domain else ", with the auto domain"
    notes = () if options.visibility else (f"The visibility is not stated, so it is taken as restricted{domain}.",)
    return replace(
        scenario, visibility=options.visibility or "restricted", domain=AUTO, notes=(*scenario.notes, *notes)
    )


def judge_visibility(scenario: Scenario, range_nm: float | None, options: Options) -> Scenario:
    """For a format that gives the visibility as a range, or leaves it out."""
    if range_nm is None or options.visibility:
        return assume_visibility(scenario, options)
    visibility: Visibility = "good" if range_nm > RESTRICTED_UP_TO_NM else "restricted"
    scenario = replace(
        scenario, notes=(*scenario.notes, f"The visibility of {range_nm:g} nm is taken as {visibility}.")
    )
    return assume_visibility(scenario, replace(options, visibility=visibility))


def watch_terms(options: Options) -> Callable[[Scenario], Scenario]:
    """What the options make of each picture from sensors. Their files are read now, so a bad one is refused now."""
    route, rest = FollowedRoute(read_route(options.route)) if options.route else None, replace(options, route=None)
    load_chart(apply_options(Scenario("", "restricted", (Ship("", 0, 0, 0, 0),)), rest))

    def terms(sensed: Scenario) -> Scenario:
        scenario = apply_options(assume_visibility(sensed, rest), rest)
        return route(scenario) if route else scenario

    return terms
