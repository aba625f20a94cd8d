"""All that a station is sent while she sails: what her own sensors would tell her, and nothing of what is to come."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from searoom.classroom._class import ClassState, Seat
from searoom.classroom._messages import Message, OwnTerms, Sensing
from searoom.classroom._water import Water
from searoom.files import scenario_to_dict
from searoom.sensors import Encoder
from searoom.training import (
    SignalHeard,
    Sounded,
    TimedOrderFields,
    as_sensed,
    course_and_distance,
    exam_paper,
    fog_signal_at,
    order_to_dict,
    signals_heard,
)

_PAST_S = 180.0  # a station that joins is given so much, to settle her tracks and the current
_MOST_APART_S = 10.0
_REAL_S_APART = 0.4
_IN_RANGE_NM = 24.0


class Instruments:
    """One station's, for as long as she is connected."""

    def __init__(self, day_s: float) -> None:
        self._day_s, self._encoder = day_s, Encoder()
        self._sent: tuple[int, float] | None = None  # the count of rewinds, and the time
        self._signals_told, self._reported_s, self._turning = 0, 0.0, set[int]()
        self._terms: object = None

    def messages(self, state: ClassState, seat: Seat, playing: bool, rate: int) -> Iterator[Message]:
        water, outcome = state.water_of(seat), state.outcome(seat)
        t_s = min(water.t_s, water.tracks[seat.ship].end_s)
        last_s = self._sent[1] if self._sent and self._sent[0] == state.rewinds else None
        self._sent, terms = (state.rewinds, t_s), (water.voyage.restricted_at(t_s), water.passed[seat.ship])
        if terms != self._terms:
            self._terms = terms
            yield OwnTerms(scenario=_own_terms(water, seat.ship, state.terms.exam))
        afresh = last_s is None
        times_s = self._times_to_report_s(water, t_s, afresh, rate if playing and not outcome else 0)
        orders, made = water.orders_of(seat.ship), water.signals[seat.ship]
        yield Sensing(
            t_s=t_s,
            rewinds=state.rewinds,
            playing=playing,
            rate=rate,
            advised=seat.advised,
            sentences=[
                (each_s, self._sentences(water, seat, each_s, afresh and k == 0)) for k, each_s in enumerate(times_s)
            ],
            heard=self._heard(water, seat.ship, last_s, t_s),
            order=TimedOrderFields(**order_to_dict(orders[-1])) if orders else None,
            fog_signal=fog_signal_at(made, t_s),
            outcome=outcome,
        )

    def _times_to_report_s(self, water: Water, t_s: float, afresh: bool, rate: int) -> list[float]:
        """About as often as real sensors speak, and at once when a ship begins a turn or ends it."""
        from_s = t_s - _PAST_S if afresh else max(self._reported_s, t_s - _PAST_S)
        turning = {index for index, turn in enumerate(water.turns_deg_min(t_s)) if turn}
        if not afresh and rate and turning == self._turning and t_s - from_s < max(1.0, rate * _REAL_S_APART):
            return []
        self._reported_s, self._turning = t_s, turning
        times_s: list[float] = np.linspace(from_s, t_s, math.ceil((t_s - from_s) / _MOST_APART_S) + 1)[1:].tolist()
        return times_s

    def _sentences(self, water: Water, seat: Seat, t_s: float, static: bool) -> str:
        true, names = water.picture(seat.ship, t_s), (ship.name for ship in water.scenario.ships)
        own, turns_deg_min = true.own, dict(zip(names, water.turns_deg_min(t_s), strict=True))
        near = (ship for ship in true.ships if course_and_distance(own, ship)[1] <= _IN_RANGE_NM)
        ships = [ship if ship is own else as_sensed(ship, own, true.sensor_error, seat.water, t_s) for ship in near]
        sensed, failed = replace(true, ships=tuple(ships)), seat.failed
        utc_s = self._day_s + t_s
        return self._encoder.encode(sensed, utc_s, static=static, failed=failed, turns_deg_min=turns_deg_min).decode()

    def _heard(self, water: Water, ship: int, last_s: float | None, t_s: float) -> list[SignalHeard]:
        """A signal may have been made at the very time of the last report, as it is while the clock stands."""
        made = [deed for deed in water.deeds if deed.signal]
        fresh, self._signals_told = made[self._signals_told :], len(made)
        if last_s is None:
            return []
        voyage, at_once = water.voyage.seen_from(ship), {index: list[Sounded]() for index in range(len(water.tracks))}
        for deed in fresh:
            at_once[deed.ship] += [Sounded(deed.t_s, deed.signal)] if deed.signal and deed.t_s == last_s else []
        then = signals_heard(voyage, water.tracks, at_once, -math.inf, last_s) if fresh else []
        return then + (signals_heard(voyage, water.tracks, water.signals, last_s, t_s) if t_s > last_s else [])


def _own_terms(water: Water, ship: int, exam: bool) -> dict[str, Any]:
    true = water.picture(ship)
    alone = replace(
        true, ships=(true.own,), contacts=(), charts=(), current=None, visibility_changes_min=None, answer=""
    )
    return scenario_to_dict(exam_paper(alone) if exam else alone)
