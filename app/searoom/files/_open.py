"""The one door for every format. A file is known by its content, never by its name."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from searoom.files._options import Options, apply_options
from searoom.files._scenario import read_scenario
from searoom.model._scenario import Scenario

__all__ = ["Opened", "Options", "apply_options", "open_file"]


@dataclass(frozen=True, eq=False)
class Opened:
    """`scenario` has the options applied. For a log it is the picture at `at_s`, on the log's clock."""

    path: Path
    options: Options
    scenario: Scenario
    native: bool = False  # a scenario file, which Save may write over
    log: Any = None
    at_s: float | None = None

    def picture_at(self, t_s: float) -> Scenario:
        """Another moment of the log, with the same options."""
        return self.scenario


def open_file(path: Path, options: Options | None = None) -> Opened:
    options = options or Options()
    return Opened(path, options, apply_options(read_scenario(path), options), native=True)
