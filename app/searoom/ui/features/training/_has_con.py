"""What a source must offer for a ship to be steered from the con."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal

from searoom.model import Scene, Ship, State, Track
from searoom.training import ConOrder, Whistle


class ConState(NamedTuple):
    ship: Ship | None  # with her heading, and her speed through the water. None while she cannot be ordered
    order: ConOrder | None = None
    remark: str = ""  # in place of the last order
    offers_advice: bool = False
    has_whistle: bool = True
    fog_signal: Whistle | None = None


class WakesShown(NamedTuple):
    scene: Scene
    tracks: Sequence[Track]
    t_s: float
    under_helm: Container[int]


class HasCon:
    """To be mixed into a `Source`."""

    shown = Signal()
    heard = Signal(object)  # a SignalHeard

    def con_state(self) -> ConState:
        raise NotImplementedError

    def order(self, order: ConOrder) -> None:
        """Its time is the source's to set."""
        raise NotImplementedError

    def sound(self, signal: Whistle) -> None:
        pass

    def wakes(self) -> WakesShown | None:
        return None


def under_way_as(scene: Scene, index: int, state: State) -> Ship:
    return replace(scene.scenario.ships[index], course_deg=scene.true_course(state), speed_kn=state.speed_kn)
