"""What the readers of other simulators' exercises share."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from searoom.io import MAX_NAME_CHARS, RANGES
from searoom.model import METRES_PER_NM, WGS84, Scenario, Ship


class Exercise(NamedTuple):
    """Its scenario's visibility is yet to be set. A range of None is not stated."""

    scenario: Scenario
    visibility_nm: float | None


def reckon(lat: float, lon: float, course_deg: float, run_nm: float) -> tuple[float, float]:
    """Where a run ends, kept within the latitudes that a scenario may have."""
    lon, lat, _ = WGS84.fwd(lon, lat, course_deg, run_nm * METRES_PER_NM)
    return min(max(lat, RANGES["lat"][0]), RANGES["lat"][1]), lon


def unique_names(ships: Iterable[Ship]) -> tuple[Ship, ...]:
    """A second Yacht becomes Yacht 2."""
    named: dict[str, Ship] = {}
    counts: dict[str, int] = {}
    for ship in ships:
        name = ship.name
        while name in named:
            counts[ship.name] = counts.get(ship.name, 1) + 1
            name = f"{ship.name[: MAX_NAME_CHARS - 8]} {counts[ship.name]}"
        named[name] = replace(ship, name=name)
    return tuple(named.values())
