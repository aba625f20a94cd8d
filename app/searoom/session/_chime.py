"""An order that falls due chimes once."""

from searoom.model import wrap_deg
from searoom.session._advice import HelmOrder
from searoom.session._snapshot import Snapshot

_SAME_HEADING_DEG = 10.0
_FORGOTTEN_S = 60.0


class Chime:
    def __init__(self) -> None:
        self._sounded: list[tuple[float, HelmOrder]] = []

    def sounds_for(self, snapshot: Snapshot) -> bool:
        now_s, advice = snapshot.picture.clock_s, snapshot.advice
        due = [order for order in advice.leading if order.in_s == 0] if advice else []
        lately = [(t_s, order) for t_s, order in self._sounded if abs(now_s - t_s) < _FORGOTTEN_S]
        fresh = any(not any(_alike(order, old) for _, old in lately) for order in due)
        others = [(t_s, old) for t_s, old in lately if not any(_alike(order, old) for order in due)]
        self._sounded = [*others, *((now_s, order) for order in due)]
        return fresh


def _alike(order: HelmOrder, other: HelmOrder) -> bool:
    apart_deg = abs(wrap_deg((order.heading_deg or 0.0) - (other.heading_deg or 0.0)))
    return (order.side, order.slows) == (other.side, other.slows) and apart_deg < _SAME_HEADING_DEG
