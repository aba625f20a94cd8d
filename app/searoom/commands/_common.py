"""What the commands share."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from searoom.commands._console import complain
from searoom.files import Options, load_scenario
from searoom.io import InputError
from searoom.model import Scenario, format_position
from searoom.wording import three_figures

UNSAFE = 1  # the exit code


def options_from(arguments: Namespace) -> Options:
    return Options(
        visibility=arguments.visibility,
        domain=arguments.domain,
        decision_time_min=arguments.decision_time,
        charts=tuple(arguments.chart),
        route=arguments.route,
        at=arguments.at,
        own_mmsi=arguments.own_mmsi,
        draught_m=arguments.draught,
        length_m=arguments.length,
        style=arguments.style,
        current=arguments.current,
    )


def scenario_from(arguments: Namespace) -> Scenario:
    return load_scenario(arguments.file, options_from(arguments))


def heading(scenario: Scenario) -> list[str]:
    own, domain = scenario.own, scenario.domain_in_use
    domain_name = f"{domain} domain" if isinstance(domain, str) else f"domain {'/'.join(f'{nm:g}' for nm in domain)} nm"
    motion = f"{three_figures(own.course_deg)} at {own.speed_kn:.1f} kn"
    return [
        f"{scenario.name} ({scenario.visibility} visibility, {domain_name})",
        f"{own.name}: {format_position(own.lat, own.lon)}, {motion}",
        "",
    ]


@contextmanager
def planning(path: Path) -> Iterator[None]:
    """The planner knows no file, so what it refuses is put down to this one."""
    warn_of_compiling()
    try:
        yield
    except InputError as error:
        raise InputError(error.source or path, error.place, error.cause) from None


def warn_of_compiling() -> None:
    """Only to a person: a program reads standard error for the one message about bad input."""
    from searoom.planner import is_warm

    if sys.stderr and sys.stderr.isatty() and not is_warm():
        complain(
            "The first run compiles for this computer, which takes a minute or two. `searoom compile` does it all."
        )
