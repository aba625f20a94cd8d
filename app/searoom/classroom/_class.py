"""A class at one moment: its clock, its cadets and their waters. It follows from its events, and never changes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from searoom.classroom._water import Deed, Water
from searoom.io import InputError
from searoom.model import Scenario
from searoom.sensors import Instrument
from searoom.training import Casualty, casualty_in, role_of, with_own_at_the_con

MOST_CADETS = 24
MOST_SHIPS = 100
MOST_DEEDS_A_CADET = 2000


@dataclass(frozen=True)
class ClassTerms:
    own_copies: bool = False  # else the cadets share one water
    exam: bool = False


@dataclass(frozen=True)
class Seat:
    """A cadet's place. It outlasts her connection."""

    cadet: str
    key: str  # of her computer. With none, the next station that gives her name has the seat
    water: int
    ship: int
    advised: bool
    failed: frozenset[Instrument] = frozenset()
    began_s: float = 0.0  # the class's clock when her water's began
    casualty: Casualty | None = None


@dataclass(frozen=True)
class Happening:
    """What changes a class. `t_s` is by the class's clock, and `number` is a seat's or a water's."""

    kind: Literal["clock", "back", "seat", "deed", "ended", "closed"]
    t_s: float
    number: int = 0
    seat: Seat | None = None
    deed: Deed | None = None


@dataclass(frozen=True, eq=False)
class ClassState:
    terms: ClassTerms
    unsailed: Water
    waters: tuple[Water, ...] = ()
    seats: tuple[Seat, ...] = ()
    t_s: float = 0.0
    rewinds: int = 0
    endings: int = 0  # only the first counts
    ended: bool = False

    @classmethod
    def of(cls, scenario: Scenario, terms: ClassTerms) -> "ClassState":
        if len(scenario.ships) > MOST_SHIPS:
            raise InputError(
                None, None, f"a class may have {MOST_SHIPS} ships at most, and this has {len(scenario.ships)}"
            )
        unsailed = Water.of(with_own_at_the_con(scenario))
        return cls(terms, unsailed, () if terms.own_copies else (unsailed,))

    @property
    def scenario(self) -> Scenario:
        return self.unsailed.scenario

    def water_of(self, seat: Seat) -> Water:
        return self.waters[seat.water]

    def outcome(self, seat: Seat) -> str:
        """Why her run is over, or nothing while it goes on."""
        water = self.water_of(seat)
        if seat.casualty:
            return f"{seat.casualty}. The run has stopped."
        if water.t_s >= water.tracks[seat.ship].end_s:
            return "You have reached your goal."
        if water.t_s >= water.voyage.seen_from(seat.ship).limit_s:
            return "The time is up."
        return "The exercise is over." if self.ended else ""

    def seat_for(self, cadet: str, key: str) -> Seat:
        """A new one. In one water: own ship, then the ships that obey the rules, then the others that make way."""
        advised, scenario = not self.terms.exam, self.scenario
        if self.ended or len(self.seats) == MOST_CADETS:
            raise ValueError("the exercise is over" if self.ended else f"the class is full, with {MOST_CADETS} cadets")
        if self.terms.own_copies:
            return Seat(cadet, key, len(self.waters), scenario.own_index, advised, began_s=self.t_s)
        water = self.waters[0]
        free = [
            (ship is not scenario.own, role_of(ship) != "rules", index)
            for index, ship in enumerate(scenario.ships)
            if (ship is scenario.own or not ship.stopped) and water.tracks[index].end_s > water.t_s
            if index not in water.cadets and not water.is_stopped(index)
        ]
        if not free:
            raise ValueError("every ship of this exercise has a cadet already")
        return Seat(cadet, key, 0, min(free)[2], advised)

    def after(self, event: Happening) -> "ClassState":
        match event.kind:
            case "clock":
                return self._at(event.t_s)
            case "back":
                return self._back_at(event.t_s)
            case "seat" if event.seat and event.number < len(self.seats):
                return replace(self, seats=_with(self.seats, event.number, event.seat))
            case "seat" if event.seat:
                waters = (*self.waters, self.unsailed) if self.terms.own_copies else self.waters
                seated, water = replace(self, waters=waters, seats=(*self.seats, event.seat)), waters[event.seat.water]
                return seated._with_deed(event.seat.water, Deed("cadet", water.t_s, event.seat.ship))
            case "deed" if event.deed:
                return self._with_deed(event.number, event.deed)
            case "ended":
                return replace(self, ended=True, endings=self.endings + 1)
        return self

    def casualties_since(self, before: "ClassState") -> Iterator[Happening]:
        """A ship that strikes stops her engine, and her cadet's run is over."""
        for number, seat in enumerate(self.seats):
            water, from_s = self.water_of(seat), before.water_of(seat).t_s
            if before.outcome(seat):
                continue
            if casualty := casualty_in(water.voyage.seen_from(seat.ship), water.tracks, from_s, water.t_s):
                yield Happening("seat", self.t_s, number, replace(seat, casualty=casualty))
                yield Happening("deed", self.t_s, seat.water, deed=Deed("stopped", water.t_s, seat.ship))

    def _with_deed(self, number: int, deed: Deed) -> "ClassState":
        return replace(self, waters=_with(self.waters, number, self.waters[number].after(deed)))

    def _began_s(self, water: int) -> float:
        return self.seats[water].began_s if self.terms.own_copies else 0.0

    def _at(self, t_s: float) -> "ClassState":
        waters = tuple(water.at(t_s - self._began_s(k)) for k, water in enumerate(self.waters))
        return replace(self, t_s=t_s, waters=waters)

    def _back_at(self, t_s: float) -> "ClassState":
        seats = []
        for seat in self.seats:
            began_s = min(seat.began_s, t_s)
            undone = seat.casualty and self._stopped_s(seat) > t_s - began_s
            seats.append(replace(seat, began_s=began_s, casualty=None if undone else seat.casualty))
        state = replace(self, seats=tuple(seats), t_s=t_s, rewinds=self.rewinds + 1, ended=False)
        return replace(state, waters=tuple(each.back_at(t_s - state._began_s(k)) for k, each in enumerate(self.waters)))

    def _stopped_s(self, seat: Seat) -> float:
        stops = (deed for deed in self.water_of(seat).deeds if deed.kind == "stopped" and deed.ship == seat.ship)
        return next((deed.t_s for deed in stops), math.inf)


Item = TypeVar("Item")


def _with(items: tuple[Item, ...], place: int, item: Item) -> tuple[Item, ...]:
    return (*items[:place], item, *items[place + 1 :])
