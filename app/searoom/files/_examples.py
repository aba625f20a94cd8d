"""The examples and lessons that come with the program, by group, for the gallery."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from searoom.io import RESOURCES, read_json

EXAMPLES = RESOURCES / "examples"
LESSONS = RESOURCES / "lessons"
FIRST_EXAMPLE = EXAMPLES / "fog" / "09-b-g-island.json"  # what a newcomer sees: fog, and a real coast

_FOLDERS = {
    "Fog": EXAMPLES / "fog",
    "Course/speed display": EXAMPLES / "display",
    "In sight": EXAMPLES / "in-sight",
    "Imazu problems": EXAMPLES / "imazu",
    "Traffic separation scheme": EXAMPLES / "tss",
    "Crowded water": EXAMPLES / "crowd",
    "Lessons": LESSONS,
    "For a class": EXAMPLES / "class",
}


@dataclass(frozen=True)
class Example:
    name: str
    path: Path
    briefing: str


def list_examples() -> dict[str, list[Example]]:
    """By the group's title, in the order to show them."""
    groups = {title: [_example(path) for path in sorted(folder.glob("*.json"))] for title, folder in _FOLDERS.items()}
    return {title: examples for title, examples in groups.items() if examples}


def _example(path: Path) -> Example:
    document = read_json(path)
    return Example(document["name"], path, document.get("aim") or document.get("briefing", ""))


def lesson_after(name: str) -> Example | None:
    """The next of the course, if this is the name of a lesson."""
    lessons = [_example(path) for path in sorted(LESSONS.glob("*.json"))]
    return next((later for lesson, later in pairwise(lessons) if lesson.name == name), None)
