"""What every drill has."""

import cmath
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from random import Random
from typing import Any, Literal, NamedTuple

from searoom.files import reckon
from searoom.model import Plane, Scenario, Ship, Visibility

DrillKind = Literal["plot", "duty", "fog"]

_OPEN_SEA = 47.0, -30.0


@dataclass(frozen=True)
class Question:
    text: str
    answer: str
    is_right: Callable[[str], bool]
    choices: tuple[str, ...] = ()  # with none, she types it

    @classmethod
    def of_choices(cls, text: str, answer: str, choices: Iterable[str]) -> "Question":
        return cls(text, answer, answer.__eq__, tuple(choices))


class PlotLines(NamedTuple):
    """A radar plot, in miles from own ship, as north + i east."""

    plots: tuple[complex, ...]  # the first is O, and the last is A
    way: complex  # W: from there to O is own ship's run, and to A is hers
    closest: complex
    closest_after_turn: complex


@dataclass(frozen=True, eq=False)
class Drill:
    kind: DrillKind
    scenario: Scenario
    brief: str
    questions: tuple[Question, ...]
    working: tuple[str, ...]
    lines: PlotLines | None = None


def encounter_of(visibility: Visibility, own: Ship, place_nm: complex, way_kn: complex, **particulars: Any) -> Scenario:
    """With one target, which holds on. Her place and her velocity are north + i east."""
    lat, lon = reckon(own.lat, own.lon, direction_deg(place_nm), abs(place_nm))
    course_deg = Plane(own.lat, own.lon).true_course(place_nm.imag, place_nm.real, direction_deg(way_kn))
    target = Ship("Target", lat, lon, course_deg, abs(way_kn), cooperates=False, **particulars)
    domain = "coastal" if visibility == "restricted" else None
    return Scenario("Drill", visibility, (own, target), domain, decision_time_min=0.0, shoreline=False)


def own_ship(random: Random, **particulars: Any) -> Ship:
    return Ship(
        "Own ship", *_OPEN_SEA, 5.0 * random.randrange(72), float(random.randint(9, 18)), own=True, **particulars
    )


def collision_course(random: Random, own: Ship, place_nm: complex, minutes: tuple[float, float]) -> complex | None:
    """The velocity with which a ship there meets own ship in about so long, if a ship can have it."""
    way_kn = vector(own.course_deg, own.speed_kn) - place_nm * 60 / random.uniform(*minutes)
    return way_kn if 4 < abs(way_kn) < 24 else None


def vector(true_deg: float, size: float) -> complex:
    return cmath.rect(size, math.radians(true_deg))


def direction_deg(north_east: complex) -> float:
    return math.degrees(cmath.phase(north_east)) % 360
