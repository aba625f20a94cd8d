"""A watch with no window: sentences in, and a snapshot whenever one is asked for."""

import math

from searoom.model import Scenario, Ship
from searoom.session._advice import Advice
from searoom.session._alarms import Alarm
from searoom.session._picture import Picture, Symbol
from searoom.session._session import Session
from searoom.session._snapshot import Snapshot
from searoom.session._watch import Look, Watch


class Lookout:
    """The same `Watch` and `Session` that the window runs in two threads, here in one. The caller keeps the clock."""

    def __init__(self, watch: Watch, session: Session) -> None:
        self.watch, self._session = watch, session

    def look(self, t_s: float) -> Snapshot:
        try:
            look = self.watch.look(t_s)
        except Exception as error:
            return self.failed(t_s, error)
        return self.advise(look)

    def failed(self, t_s: float, error: Exception) -> Snapshot:
        return Snapshot(_without_own_ship(t_s, ()), Advice.withdrawn(""), error)

    def advise(self, look: Look) -> Snapshot:
        picture = look.picture or _without_own_ship(look.sensed.t_s, look.alarms, f"{look.sensed.fault}.")
        return self._session.look(picture)


def _without_own_ship(t_s: float, alarms: tuple[Alarm, ...], withheld: str = "") -> Picture:
    """She stands nowhere, and is marked as lost so that nothing is worked out for her."""
    nobody = Scenario("", "restricted", (Ship("", math.nan, math.nan, math.nan, math.nan),))
    return Picture(nobody, t_s, True, symbols={"": Symbol(lost=True)}, alarms=alarms, withheld=withheld)
