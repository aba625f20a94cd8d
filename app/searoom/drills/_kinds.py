"""The three drills, by number."""

from random import Random

from searoom.drills._drill import Drill, DrillKind
from searoom.drills._duty import duty_drill
from searoom.drills._fog import fog_drill
from searoom.drills._plot import plot_drill

DRILLS: dict[DrillKind, str] = {"plot": "Radar plot", "duty": "Who gives way?", "fog": "Fog"}
_MAKERS = {"plot": plot_drill, "duty": duty_drill, "fog": fog_drill}


def drill(kind: DrillKind, number: int) -> Drill:
    """The same number gives the same drill, on every computer. An encounter that would be unfair is drawn again."""
    random = Random(f"{kind} {number}")
    while (made := _MAKERS[kind](random)) is None:
        pass
    return made
