"""Keeping the turn for home: a ship that is off her course is brought back as soon as that is clear, and no sooner."""

import math
from dataclasses import dataclass, replace

from searoom.model import HEADING_STEP_DEG, OFF_ROUTE_DEG, RADAR_EVIDENCE_S, UNHEEDED_S, wrap_deg
from searoom.planner import Order
from searoom.session._commitment import Commitment, is_return
from searoom.session._prospects import Prospects, without_return

_SOUGHT_EVERY_S, _SOUGHT_ANEW_S = 60.0, 20.0  # with a return, and without
_WORTH_BRINGING_FORWARD_S = 150.0
_NEAR_S = 120.0
_LEAST_RETURN_DEG = 1.5 * HEADING_STEP_DEG  # or she would hunt between two round figures
_ROOM_WHEN_NEAR = 0.25  # of the room to spare, since the turn cannot be taken back


@dataclass(frozen=True)
class WayHome:
    sought_s: float = -math.inf
    doubted_s: float = math.inf  # since when the return has failed its check

    def kept(self, prospects: Prospects, commitment: Commitment) -> tuple["WayHome", Commitment]:
        now_s, outward = prospects.now_s, without_return(commitment.pending)
        if len(outward) == len(commitment.pending):
            return self._found(prospects, commitment)
        back = commitment.pending[-1]
        if commitment.home_deg is not None and now_s - back.clock_s > UNHEEDED_S:
            return WayHome(), commitment.ended()  # she means to keep her new course
        if not _holds(prospects, commitment):
            put_off = prospects.with_return(commitment, notice_s=min(back.clock_s - now_s, _NEAR_S))
            if len(put_off.pending) == len(commitment.pending):  # to put a return off costs nothing, and needs no proof
                return WayHome(now_s), put_off
            doubted = replace(self, doubted_s=min(self.doubted_s, now_s))
            turning = any(prospects.scene.scenario.ships[threat.index].manoeuvring for threat in commitment.given_way)
            if back.clock_s - now_s > _NEAR_S and (turning or now_s - doubted.doubted_s < RADAR_EVIDENCE_S):
                return doubted, commitment
            return WayHome(now_s), put_off
        if outward or back.clock_s - now_s < _WORTH_BRINGING_FORWARD_S or now_s - self.sought_s < _SOUGHT_EVERY_S:
            return WayHome(self.sought_s), commitment
        sooner = prospects.with_return(commitment, notice_s=_NEAR_S)  # in which one lucky picture is found out
        worth_it = sooner.pending and sooner.pending[-1].clock_s < back.clock_s - _WORTH_BRINGING_FORWARD_S
        return WayHome(now_s), sooner if worth_it else commitment

    def _found(self, prospects: Prospects, commitment: Commitment) -> tuple["WayHome", Commitment]:
        """For a ship that has been told no return."""
        now_s, pending, steering = prospects.now_s, commitment.pending, prospects.check(commitment).steering
        if (pending and is_return(pending[-1])) or now_s - self.sought_s < _SOUGHT_ANEW_S:
            return WayHome(self.sought_s), commitment
        if not (pending or commitment.given_way):
            home = steering.return_order(prospects.scene.starts[prospects.scene.own])
            if home is None or abs(home.alteration_deg) < _LEAST_RETURN_DEG or not commitment.is_steady(now_s):
                return WayHome(self.sought_s), commitment
            commitment = _as_she_is_found(prospects, commitment, home)
        return WayHome(now_s), prospects.with_return(commitment)


def _holds(prospects: Prospects, commitment: Commitment) -> bool:
    check, (*outward, back) = prospects.check(commitment), prospects.orders(commitment.pending)
    if back.heading_deg is None:
        return True  # a change of speed comes after it
    wanted = check.steering.return_order(check.steering.away(outward)[0].at(back.t_s))
    if wanted is None or wanted.heading_deg is None:
        return back.purpose == "route"  # a bend
    near_enough_deg = OFF_ROUTE_DEG if back.t_s < _NEAR_S else HEADING_STEP_DEG + 1  # one that is due is not trimmed
    leads_home = back.purpose == "route" or abs(wrap_deg(wanted.heading_deg - back.heading_deg)) <= near_enough_deg
    told_now = commitment.pending[-1].clock_s <= prospects.now_s  # only a breach is worth a countermand
    room = _ROOM_WHEN_NEAR * (back.t_s < _NEAR_S and not told_now)
    return leads_home and check.return_is_clear(outward, back, room, commitment.given_way)


def _as_she_is_found(prospects: Prospects, commitment: Commitment, home: Order) -> Commitment:
    """A ship on a bold new course, with a ship closing that her old course would meet, has given way."""
    check = prospects.check(commitment)
    threats = check.threats_on(check.steering.sail([home]).track)
    former = tuple(threat for threat in threats if threat.index not in {each.index for each in check.threats})
    if not former:
        return commitment
    steady_s = max(commitment.moved_s, commitment.steady_s)
    steady_s = steady_s if math.isfinite(steady_s) else prospects.now_s
    side = -math.copysign(1, home.alteration_deg)
    return replace(commitment, given_way=former, side=side, announced=True, found_so=True, steady_s=steady_s)
