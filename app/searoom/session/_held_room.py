"""Own ship's sea room through a watch. The domain that follows it must change seldom."""

from contextlib import suppress
from dataclasses import replace

from searoom.chart import sea_room_of
from searoom.io import InputError
from searoom.model import AUTO, Scenario, SeaRoom

_MEASURED_EVERY_S = 30.0
_WIDENS_AFTER_S = 5 * 60.0


class HeldRoom:
    """The water narrows when two measures running say so, and widens only when it has stayed wide."""

    def __init__(self) -> None:
        self.room = SeaRoom()
        self._terms: object = None
        self._measured: list[tuple[float, SeaRoom]] = []

    def fitted(self, scenario: Scenario, t_s: float) -> Scenario:
        if scenario.domain != AUTO:
            return scenario
        terms = scenario.charts, scenario.shoreline, scenario.own.name, scenario.depth_needed_m(scenario.own)
        if terms != self._terms:
            self._terms, self._measured = terms, []
        if not self._measured or t_s - self._measured[-1][0] >= _MEASURED_EVERY_S:
            with suppress(InputError):  # a chart that cannot be read withdraws the advice, which says why
                self._measure(scenario, t_s)
        return replace(scenario, sea_room=self.room)

    def _measure(self, scenario: Scenario, t_s: float) -> None:
        recent = (each for each in self._measured if t_s - each[0] <= _WIDENS_AFTER_S)
        self._measured = [*recent, (t_s, sea_room_of(scenario))]
        rooms = [room for _, room in self._measured]
        self.room = min(map(max, rooms, rooms[1:] or rooms))
