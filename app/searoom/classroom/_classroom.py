"""A class as it is run: what the instructor and the cadets may do. Each change is in the journal before it is seen."""

import secrets
from dataclasses import replace
from typing import Any

from searoom.classroom._class import MOST_DEEDS_A_CADET, ClassState, Happening, Seat
from searoom.classroom._journal import Journal
from searoom.classroom._water import Deed
from searoom.io import quoted, within_range
from searoom.sensors import Instrument
from searoom.training import ConOrder, Whistle

STEP_S = 30.0
_LONGEST_TICK_S = 2.0  # of real time. After a longer stall the clock does not rush on


class Classroom:
    """Only one thread may use it. What cannot be done raises ValueError with the cause."""

    def __init__(self, journal: Journal, state: ClassState) -> None:
        self.journal, self.state = journal, state
        self.playing, self.rate = False, 1

    def apply(self, event: Happening) -> None:
        self.state = self.state.after(event)
        self.journal.write(event)

    def tick(self, real_s: float) -> None:
        if self.playing:
            self._advance(self.rate * min(real_s, _LONGEST_TICK_S))

    def play(self, playing: bool) -> None:
        self.playing = playing and not self.state.ended

    def set_rate(self, rate: int) -> None:
        self.rate = int(within_range("rate", rate))

    def step(self) -> None:
        self.playing = False
        if not self.state.ended:
            self._advance(STEP_S)

    def go_back(self, by_s: float = STEP_S) -> None:
        self.playing = False
        self.apply(Happening("back", max(self.state.t_s - by_s, 0.0)))

    def end(self) -> None:
        self.playing = False
        if not self.state.ended:
            self.apply(Happening("ended", self.state.t_s))

    def change_weather(self) -> None:
        """The fog comes down, or lifts, in every water in which it has not yet."""
        unchanged = [k for k, water in enumerate(self.state.waters) if water.t_s < water.voyage.change_s]
        if not unchanged:
            raise ValueError("the visibility changes only once in an exercise: go back to undo that")
        for number in unchanged:
            self._do(number, "weather")

    def take_con(self, water: int, ship: int, taken: bool) -> None:
        if ship in self.state.waters[water].cadets:
            raise ValueError("a cadet has the con of that ship")
        if taken != (ship in self.state.waters[water].conned):
            self._do(water, "instructor" if taken else "released", ship=ship)

    def order_target(self, water: int, ship: int, order: ConOrder) -> None:
        self.take_con(water, ship, True)
        self._do(water, "order", ship=ship, order=replace(order, t_s=self.state.waters[water].t_s))

    def show_advice(self, number: int, shown: bool) -> None:
        if shown and self.state.terms.exam:
            raise ValueError("no advice is shown in an exam")
        self._change_seat(number, advised=shown)

    def fail(self, number: int, instrument: Instrument, failed: bool) -> None:
        now = self.state.seats[number].failed
        self._change_seat(number, failed=now | {instrument} if failed else now - {instrument})

    def free_seat(self, number: int) -> None:
        """So that she can join from another computer."""
        self._change_seat(number, key="")

    def seat(self, cadet: str, key: str) -> int:
        """Hers from before, or a new one."""
        state = self.state
        for number, seat in enumerate(state.seats):
            if seat.cadet.casefold() == cadet.casefold():
                if seat.key and not secrets.compare_digest(seat.key.encode(), key.encode()):
                    raise ValueError("that name has joined from another computer: ask the instructor to free the seat")
                self._change_seat(number, key=key)
                return number
        self.apply(Happening("seat", state.t_s, len(state.seats), state.seat_for(cadet, key)))
        return len(state.seats)

    def order(self, number: int, ship: str, order: ConOrder) -> None:
        seat = self._at_the_con(number, ship)
        if order.con == "advice":
            raise ValueError("in a class, each cadet steers by hand")
        self._do(seat.water, "order", ship=seat.ship, order=replace(order, t_s=self.state.water_of(seat).t_s))

    def sound(self, number: int, ship: str, signal: Whistle) -> None:
        seat = self._at_the_con(number, ship)
        self._do(seat.water, "signal", ship=seat.ship, signal=signal)

    def _at_the_con(self, number: int, ship: str) -> Seat:
        seat = self.state.seats[number]
        water = self.state.water_of(seat)
        if ship != (own := water.scenario.ships[seat.ship].name):
            raise ValueError(f"this station commands {quoted(own)}, and no other ship")
        if self.state.outcome(seat):
            raise ValueError("the run is over")
        if len(water.orders_of(seat.ship)) + len(water.signals[seat.ship]) >= MOST_DEEDS_A_CADET:
            raise ValueError(f"a run may have {MOST_DEEDS_A_CADET:,} orders and signals at most")
        return seat

    def _advance(self, by_s: float) -> None:
        before = self.state
        self.apply(Happening("clock", round(before.t_s + by_s, 2)))
        for event in list(self.state.casualties_since(before)):
            self.apply(event)
        if self.state.seats and all(map(self.state.outcome, self.state.seats)):
            self.end()

    def _do(self, water: int, kind: Any, **what: Any) -> None:
        self.apply(Happening("deed", self.state.t_s, water, deed=Deed(kind, self.state.waters[water].t_s, **what)))

    def _change_seat(self, number: int, **changes: Any) -> None:
        self.apply(Happening("seat", self.state.t_s, number, replace(self.state.seats[number], **changes)))
