"""The ships that nobody steers. Their planning takes time, so it is done ahead of the clock, on another thread."""

import math
from collections.abc import Iterator
from dataclasses import replace

from searoom.classroom._water import Deed, Water
from searoom.training import Cancelled, Moment, look_round_unmanned, part_of, role_of, rows_of

_LOOK_EVERY_S = 30.0


class Unmanned:
    """Those of one water. `plan` may be called on any thread, and the rest on the host's."""

    def __init__(self) -> None:
        self._last: Moment | None = None
        self._manned: frozenset[int] = frozenset()

    def is_due(self, water: Water, t_s: float) -> bool:
        ships = (ship for index, ship in enumerate(water.voyage.scene.scenario.ships) if index not in water.manned)
        heeding = any(role_of(ship) in ("rules", "late", "wrong_way") for ship in ships)
        return heeding and (self._last is None or self._manned != water.manned or t_s >= self._last.t_s + _LOOK_EVERY_S)

    def plan(self, water: Water, t_s: float, cancelled: Cancelled) -> Moment:
        """For a time to come."""
        erred = frozenset(deed.ship for deed in water.deeds if deed.kind == "steered")
        moment = self._last or Moment(t_s, water.tracks, water.passed, "route", erred=erred)
        t_s = max(t_s, moment.t_s)
        moment = replace(moment, t_s=t_s, tracks=water.tracks, passed=water.at(t_s).passed)
        return look_round_unmanned(water.voyage, moment, water.manned, cancelled)

    def deeds(self, planned: Moment, before: Water, now: Water) -> Iterator[Deed]:
        """A plan that comes too late for its time is begun at once."""
        self._last, self._manned = planned, before.manned
        for index, track in enumerate(planned.tracks):
            if (
                track is not before.tracks[index]
                and now.tracks[index] is before.tracks[index]
                and index not in now.manned
            ):
                onward = part_of(track, planned.t_s, math.inf)
                onward.knots["t_s"] += max(planned.t_s, now.t_s)
                yield Deed("steered", now.t_s, index, rows=rows_of(onward))
