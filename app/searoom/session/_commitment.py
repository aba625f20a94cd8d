"""What own ship has been told, and how far she has got with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from searoom.model import SAME_SPEED_KN, Ship, wrap_deg
from searoom.planner import Order, turn_to_deg
from searoom.rules import Finding, Threat

_BEGUN_DEG, _DONE_DEG = 3.5, 5.0
_BEGUN_KN = 0.3
_NEXT_DUE_S = 15.0  # an order under way gives place to the next
_SETTLES_S = 90.0  # the last degrees of a turn come slowly
_MOVED_DEG = 4.0
_STEADY_AFTER_S = 45.0
_REGAINS_S = 4 * 60.0  # the speed that a turn took
_LOST_IN_A_TURN = 0.25  # at most; more is the officer's doing
_LEAST_LAG = 0.3  # of her lag, for as long as she has not begun


class Told(NamedTuple):
    """An order, the clock at which it is to be given, and her heading and speed until then."""

    clock_s: float
    order: Order
    from_deg: float
    from_kn: float
    begun: bool = False


@dataclass(frozen=True)
class Commitment:
    """Times are on the pictures' clock."""

    pending: tuple[Told, ...] = ()
    announced: bool = False
    side: float = 0.0  # of the manoeuvre; starboard is positive
    given_way: tuple[Threat, ...] = ()  # whom it is for
    found_so: bool = False  # she gave way to them without being told
    lapses: tuple[Finding, ...] = ()  # that it was made with
    home_deg: float | None = None
    passage_kn: float = 0.0
    ordered_kn: float | None = None  # where a speed was ordered, and is being kept
    last_turn: Told | None = None  # that she carried out
    steady_s: float = -math.inf  # when she did
    heading_deg: float | None = None
    moved_s: float = -math.inf  # when that last changed
    log_kn: float = 0.0
    log_moved_s: float = -math.inf

    def seeing(self, own: Ship, now_s: float) -> "Commitment":
        """With own ship as she is now: her heading, and her speed through the water."""
        seen, pending = self, list[Told]()
        if self.heading_deg is None:
            seen = replace(self, heading_deg=own.course_deg)
        elif abs(wrap_deg(own.course_deg - self.heading_deg)) >= _MOVED_DEG:
            seen = replace(self, heading_deg=own.course_deg, moved_s=now_s)
        if abs(own.speed_kn - self.log_kn) >= SAME_SPEED_KN:
            seen = replace(seen, log_kn=own.speed_kn, log_moved_s=now_s)
        for k, told in enumerate(self.pending):
            first_of_its_kind = not any((each.order.side is None) == (told.order.side is None) for each in pending)
            told, done = _progress(told, own, now_s) if first_of_its_kind else (told, False)
            alike = (each for each in self.pending[k + 1 :] if (each.order.side is None) == (told.order.side is None))
            overtaken = told.begun and any(each.clock_s <= now_s + _NEXT_DUE_S for each in alike)
            if not (done or overtaken):
                pending.append(told)
            elif told.order.side:
                seen = replace(seen, side=math.copysign(1, told.order.alteration_deg)) if told.order.for_ships else seen
                seen = replace(
                    seen, last_turn=told, steady_s=now_s, home_deg=None if told.order.returns else seen.home_deg
                )
            else:
                seen = replace(seen, ordered_kn=None if told.order.returns else told.order.speed_kn)
        turning = now_s - max(seen.moved_s, seen.steady_s) < _REGAINS_S
        regains = turning and 1 - _LOST_IN_A_TURN < own.speed_kn / max(self.passage_kn, 1e-9) < 1
        held_back = seen.ordered_kn is not None or any(
            each.order.side is None and each.clock_s <= now_s for each in pending
        )
        return replace(
            seen, pending=tuple(pending), passage_kn=self.passage_kn if regains or held_back else own.speed_kn
        )

    def ended(self) -> "Commitment":
        """With only what is known of her own motion, and any speed that she has yet to resume."""
        resuming = tuple(told for told in self.pending if told.order.side is None and told.order.returns)
        last_turn = self.last_turn if self.last_turn and self.last_turn.order.for_route else None
        freed = replace(
            self, last_turn=last_turn, found_so=False, announced=False, side=0.0, given_way=(), lapses=(), home_deg=None
        )
        return replace(
            freed, pending=resuming if self.is_slowed() else (), ordered_kn=self.ordered_kn if resuming else None
        )

    def unheeded(self) -> "Commitment":
        """Without the orders that she has let go by. It keeps its side, and whatever she has really done."""
        turned = self.found_so or (self.last_turn is not None and not self.last_turn.order.for_route)
        if turned or self.ordered_kn is not None:
            return replace(self, pending=())
        return replace(self, pending=(), given_way=(), lapses=(), home_deg=None)

    def overdue_s(self, now_s: float) -> float:
        """How long ago an order for a ship should have been begun; or, if it was, since she last gained on it."""
        return now_s - min((self._awaited_s(told) for told in self.pending if not is_return(told)), default=now_s)

    def gaining_on(self, now_s: float) -> tuple[Told, ...]:
        """The orders that she is seen to be carrying out."""
        return tuple(told for told in self.pending if told.begun and now_s < self._awaited_s(told))

    def _awaited_s(self, told: Told) -> float:
        """A turn takes away the speed that she would gain."""
        gained_s = self.moved_s if told.order.side else max(self.moved_s, self.log_moved_s)
        return max(told.clock_s, gained_s) + _STEADY_AFTER_S if told.begun else told.clock_s

    def is_tangled(self, now_s: float) -> bool:
        """Whether two turns, or two speeds, are due together."""
        kinds = [told.order.side is None for told in self.pending if told.clock_s <= now_s + _NEXT_DUE_S]
        return len(set(kinds)) < len(kinds)

    def has_acted(self) -> bool:
        """Whether she has made a manoeuvre for these ships already."""
        turned = self.last_turn is not None and not self.last_turn.order.for_route
        return bool(self.given_way) and (turned or self.is_slowed() or self.found_so)

    def is_slowed(self) -> bool:
        """Whether she has begun or made a change of speed that was ordered."""
        return self.ordered_kn is not None or any(each.order.side is None and each.begun for each in self.pending)

    def stays_slowed(self) -> bool:
        """Whether her orders leave her below her passage speed for the sake of ships."""
        last = next((told.order for told in reversed(self.pending) if told.order.side is None), None)
        speed_kn = last.speed_kn if last else self.ordered_kn
        for_ships = last.for_ships if last else bool(self.given_way)
        return for_ships and speed_kn is not None and speed_kn < self.passage_kn - SAME_SPEED_KN

    def speed_kn(self, own: Ship) -> float:
        """What she is making or regaining, until the next order."""
        return own.speed_kn if self.is_slowed() else self.passage_kn

    def is_steady(self, now_s: float) -> bool:
        return now_s - self.moved_s > _STEADY_AFTER_S

    def is_turning(self) -> bool:
        return any(told.begun and told.order.side for told in self.pending)

    def settling(self, own: Ship, now_s: float) -> list[Order]:
        """The end of a turn that counts as made. She is judged as steady on its heading."""
        order = self.last_turn.order if self.last_turn and now_s - self.steady_s < _SETTLES_S else None
        near = self.ordered_deg(own) is not None
        return [replace(order, t_s=0.0)] if order and near and not self.is_turning() else []

    def ordered_deg(self, own: Ship) -> float | None:
        """The heading of her last turn, if she is on it but for her yaw."""
        heading_deg = self.last_turn.order.heading_deg if self.last_turn else None
        near = heading_deg is not None and abs(wrap_deg(heading_deg - own.course_deg)) <= _DONE_DEG
        return heading_deg if near else None


def is_return(told: Told) -> bool:
    return told.order.side is not None and told.order.purpose in ("past_and_clear", "route")


def timed(pending: Sequence[Told], now_s: float, lag_s: float) -> list[Order]:
    """The orders, each at the time from now at which she will answer it. Being late is expected."""
    orders = []
    for told in pending:
        in_s = told.clock_s - now_s
        answers_s = max(in_s + lag_s, _LEAST_LAG * lag_s) if in_s > -2 * lag_s else lag_s
        orders.append(replace(told.order, t_s=0.0 if told.begun else answers_s))
    return orders


def _progress(told: Told, own: Ship, now_s: float) -> tuple[Told, bool]:
    """The order as it now stands, and whether it has been carried out. One that she begins early is due."""
    order = told.order
    if order.heading_deg is None:
        way = math.copysign(1, (order.speed_kn or 0.0) - told.from_kn)
        begun = told.begun or (told.clock_s <= now_s and way * (own.speed_kn - told.from_kn) > _BEGUN_KN)
        return told._replace(begun=begun), told.clock_s <= now_s and way * (
            (order.speed_kn or 0.0) - own.speed_kn
        ) < SAME_SPEED_KN
    way = 1 if order.side == "starboard" else -1
    made_deg = way * wrap_deg(own.course_deg - told.from_deg)
    if told.begun and abs(order.alteration_deg) > 180:
        made_deg = abs(made_deg)  # she may be more than half way round
    begun = made_deg > _BEGUN_DEG * (1 if told.clock_s <= now_s or told.begun else 3)
    left_deg = way * turn_to_deg(own.course_deg, order)
    clock_s = min(told.clock_s, now_s) if begun else told.clock_s
    return told._replace(clock_s=clock_s, begun=begun), clock_s <= now_s and left_deg < _DONE_DEG
