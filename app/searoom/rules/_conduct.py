"""Judging a ship's conduct by Rule 19, or by Rules 13 to 17. The planner and the debrief both ask here."""

import math
from enum import IntEnum
from typing import NamedTuple

from searoom.model import (
    HOLD_S,
    LEAST_CHANNEL_TURN_DEG,
    LEAST_LANE_TURN_DEG,
    SAME_COURSE_DEG,
    SAME_SPEED_KN,
    TURNED_BACK_DEG,
    Record,
    Records,
    jitable,
    kernel,
    merged,
    range_nm,
    record,
    relative_bearing_deg,
    state_at,
)
from searoom.rules._crossing_ahead import crosses_ahead
from searoom.rules._diagram import (
    G,
    bars_port_turn,
    diagram_turn_deg,
    forward_of_beam,
    keeps_speed_in_turn,
    turns_toward,
)


class Lapse(IntEnum):
    NO_REASON = 0
    NO_ACTION = 1
    LATE = 2
    EARLY = 3
    OFF_DIAGRAM = 4
    TO_PORT = 5
    COURSE_AND_SPEED = 6
    ADDS_SPEED = 7
    SHORT_HOLD = 8
    SLIGHT_TURN = 9
    LARGE_TURN = 10
    CROSSES_AHEAD = 11
    TOO_FAST = 12
    TOWARD = 13  # a ship abeam or abaft the beam
    UNUSUAL_SIDE = 14  # only for the search: it is no finding
    TURNS_BACK = 15


class PortTurn(IntEnum):
    """What a first turn to port is, as to one threat."""

    FREE = 0
    UNUSUAL = 1
    AGAINST_CUSTOM = 2
    AGAINST_RULE = 3


# `threat` is a place among her threats, or -1. `size` is near 1 for a gross fault, and leads the search out of it.
FAULT = record(lapse="i4", threat="i4", t_s="f8", size="f8", value="f8")

DUTIES = record(
    restricted="?",
    original_diagram="?",
    on_bridge="?",
    piloted="?",  # land or a scheme shapes her track, so only a first turn is held to the limits
    in_scheme="?",
    in_channel="?",  # she meets a ship where there is no room for a bold turn, or for holding it
    excused="?",  # she has a reason to act besides her threats
    under_way="?",  # she is in the middle of a manoeuvre already judged
    searching="?",  # the search also avoids what is only needless, and is no finding
    decision_s="f8",
    limit_kn="f8",  # a safe speed
    first_turn_deg="f8",  # the least first alteration, if more than the least of any
    min_turn_deg="f8",
    max_turn_deg="f8",
    lead_s="f8",  # she gives way at least this long before the breach
    latest_nm="f8",  # and in fog, at this range or more
    stand_on_lead_s="f8",
    leeway="f8",  # 0 in the search; each unit pardons half a degree, or 2 s
)

THREAT = record(
    ship="i4",
    sector="i4",
    breach_s="f8",
    closest_s="f8",
    owed="?",
    she_acts="?",
    in_extremis="?",
    port_turn="i4",  # in fog it is against the Rule only while she is forward of the beam
    bars_crossing_ahead="?",
    acted_for="?",  # the manoeuvre under way already answers her
)


class Tracks(NamedTuple):
    """Each ship's knots are the first `counts[row]` of `knots[row]`, where `row` is `rows[ship]`."""

    knots: Records
    counts: Records
    rows: Records


@merged
def knots_of(tracks: Tracks, ship: int) -> Records:
    row = tracks.rows[ship]
    knots: Records = tracks.knots[row, : tracks.counts[row]]
    return knots


@jitable
def _note(faults: Records, count: int, lapse: int, threat: int, t_s: float, size: float, value: float) -> int:
    if count == len(faults):
        return count
    fault = faults[count]
    fault.lapse, fault.threat, fault.t_s, fault.size, fault.value = lapse, threat, t_s, min(size, 1.0), value
    return count + 1


@jitable
def governing_threat(threats: Records, after_s: float) -> int:
    """Among those still to be answered, the soonest that we owe action, else the soonest; -1 if none calls for any."""
    soonest, calls = -1, False
    for k in range(len(threats)):
        threat = threats[k]
        if threat.closest_s >= after_s and not threat.acted_for:
            if threat.owed:
                return k
            if soonest < 0 and (threat.sector >= 0 or threat.in_extremis or not threat.she_acts):
                soonest = k
            calls = calls or threat.in_extremis or not threat.she_acts
    return soonest if calls else -1


@jitable
def _next(actions: Records, first: int, is_turn: bool) -> int:
    """The next turn or change of speed that is no routine, before she is back on her route; else -1."""
    for k in range(first, len(actions)):
        if actions[k].is_turn == is_turn and not actions[k].routine:
            return k
        if actions[k].is_turn and actions[k].routine and k > first:
            break
    return -1


@jitable
def _is_last_turn(actions: Records, k: int) -> bool:
    """Before she is back on her route."""
    for later in actions[k + 1 :]:
        if later.is_turn:
            return bool(later.routine)
    return True


@jitable
def judge_conduct(
    duties: Record, threats: Records, actions: Records, knots: Records, tracks: Tracks, faults: Records
) -> int:
    """Fill `faults` with what she does wrong, and return their count."""
    count, acted, turned, unbound = _judge_speed(duties, actions, knots, faults), False, False, False
    if len(threats) == 0 and not duties.searching:
        return count  # with no risk of collision she may steer as she likes
    judged = duties.under_way and governing_threat(threats, 0.0) < 0  # the manoeuvre that she is in
    on_route = not judged
    for threat in threats:
        unbound = unbound or threat.in_extremis
    for k in range(len(actions)):
        action = actions[k]
        if action.routine:
            if action.is_turn:
                judged, on_route = False, True
            continue
        if not judged and not unbound:
            after_s = action.t_s if acted else 0.0
            count = _judge_manoeuvre(duties, threats, actions[k:], knots, tracks, after_s, faults, count)
        continues = duties.under_way and action.t_s < 2
        by_diagram = duties.restricted and not acted and not duties.searching  # which gives the size itself
        returns = (
            duties.on_bridge and (turned or (acted and duties.under_way)) and _is_last_turn(actions, k)
        )  # in one turn, whatever its size
        if action.is_turn and not (unbound or continues or by_diagram or returns) and (on_route or not duties.piloted):
            count = _judge_size(duties, action, not turned, faults, count)
        acted, turned = True, turned or action.is_turn
        judged, on_route = True, on_route and not action.is_turn
    for k in range(len(threats)):
        threat = threats[k]
        keeps_her_side = duties.in_channel and threat.she_acts  # it may be all that is asked of her
        if threat.owed and not (acted or threat.acted_for or keeps_her_side) and k == governing_threat(threats, 0.0):
            count = _note(faults, count, Lapse.NO_ACTION.value, k, threat.breach_s, 1.0, 0.0)
        if threat.bars_crossing_ahead:
            t_s, inside_nm = crosses_ahead(knots, knots_of(tracks, threat.ship))
            if inside_nm > 0.01 * duties.leeway:
                count = _note(faults, count, Lapse.CROSSES_AHEAD.value, k, t_s, 0.5, inside_nm)
    return count


@kernel
def judge(duties: Record, threats: Records, actions: Records, knots: Records, tracks: Tracks, faults: Records) -> int:
    return judge_conduct(duties, threats, actions, knots, tracks, faults)


@jitable
def _judge_speed(duties: Record, actions: Records, knots: Records, faults: Records) -> int:
    """Above a safe speed she must be slowing to it."""
    last = knots[len(knots) - 1]
    t_s, speed_kn = 0.0, last.speed_kn
    for action in actions:
        if not action.is_turn and action.change > 0 and action.outcome > duties.limit_kn + 0.05:
            t_s, speed_kn = action.t_s, action.outcome
            break
        if not action.is_turn and action.change < 0 and action.end_s >= last.t_s:
            speed_kn = 0.0
    too_fast = speed_kn > duties.limit_kn + 0.05
    return _note(faults, 0, Lapse.TOO_FAST.value, -1, t_s, 0.5, speed_kn) if too_fast else 0


@jitable
def least_turn_deg(duties: Record) -> float:
    least_deg: float = min(duties.min_turn_deg, LEAST_LANE_TURN_DEG) if duties.in_scheme else duties.min_turn_deg
    return min(least_deg, LEAST_CHANNEL_TURN_DEG) if duties.in_channel else least_deg


@jitable
def _judge_size(duties: Record, turn: Record, first: bool, faults: Records, count: int) -> int:
    least_deg = max(least_turn_deg(duties), duties.first_turn_deg * first)
    short_deg, over_deg = least_deg - abs(turn.change), abs(turn.change) - duties.max_turn_deg
    if short_deg > 0.5 * duties.leeway + 1e-6:
        return _note(faults, count, Lapse.SLIGHT_TURN.value, -1, turn.t_s, short_deg / 30, turn.change)
    if over_deg > 0.5 * duties.leeway + 1e-6 and not duties.restricted:
        return _note(faults, count, Lapse.LARGE_TURN.value, -1, turn.t_s, over_deg / 90, turn.change)
    return count


@jitable
def _judge_manoeuvre(
    duties: Record,
    threats: Records,
    actions: Records,
    knots: Records,
    tracks: Tracks,
    after_s: float,
    faults: Records,
    count: int,
) -> int:
    """The departure from her route that begins with `actions[0]`."""
    began_s, k = actions[0].t_s, governing_threat(threats, after_s)
    turn, change = _next(actions, 0, True), _next(actions, 0, False)
    if turn >= 0 and not duties.in_channel:
        for later in actions[turn + 1 :]:
            if later.is_turn and abs(later.change) > 1:
                held_s = later.t_s - actions[turn].end_s
                enlarges = duties.on_bridge and not duties.searching and later.change * actions[turn].change > 0
                if held_s < HOLD_S - 2 * duties.leeway and not enlarges:  # more of the same shows on radar no less
                    count = _note(faults, count, Lapse.SHORT_HOLD.value, -1, later.t_s, 1 - held_s / HOLD_S, held_s)
                break
    if k < 0:
        if after_s == 0 and not duties.excused and not duties.under_way:
            count = _note(faults, count, Lapse.NO_REASON.value, min(len(threats), 1) - 1, began_s, 0.5, 0.0)
        return count
    if turn >= 0 and duties.on_bridge and not (duties.piloted or duties.in_channel):
        count = _judge_keeping_side(duties, actions[turn:], threats[k].closest_s, faults, count)
    waited = began_s > duties.decision_s + 2 + 2 * duties.leeway
    if duties.restricted:
        off_nm = range_nm(state_at(knots, began_s), state_at(knots_of(tracks, threats[k].ship), began_s))
        ample = duties.on_bridge and threats[k].breach_s - began_s > duties.lead_s  # though the range is short
        if (
            threats[k].owed
            and waited
            and not (ample or duties.in_channel)
            and off_nm < duties.latest_nm - 0.01 * duties.leeway
        ):
            count = _note(faults, count, Lapse.LATE.value, k, began_s, 1 - off_nm / duties.latest_nm, off_nm)
        if turn >= 0:
            count = _judge_turn_in_fog(duties, threats, k, actions[turn], knots, tracks, after_s, faults, count)
        if turn >= 0 and change >= 0 and keeps_speed_in_turn(threats[k].sector) and not duties.in_channel:
            count = _note(faults, count, Lapse.COURSE_AND_SPEED.value, k, actions[change].t_s, 0.5, 0.0)
    else:
        lead_s = threats[k].breach_s - began_s
        if threats[k].owed and waited and not duties.in_channel and lead_s < duties.lead_s - 2 * duties.leeway:
            count = _note(faults, count, Lapse.LATE.value, k, began_s, 1 - lead_s / duties.lead_s, lead_s)
        if not threats[k].owed and lead_s > duties.stand_on_lead_s + 2 * duties.leeway:
            count = _note(faults, count, Lapse.EARLY.value, k, began_s, lead_s / duties.stand_on_lead_s - 1, lead_s)
        barred = barring_port_turn(threats, after_s)
        if turn >= 0 and actions[turn].change < 0 and barred >= 0:
            unusual = threats[barred].port_turn == PortTurn.UNUSUAL.value
            if duties.searching or not unusual:
                lapse = Lapse.UNUSUAL_SIDE.value if unusual else Lapse.TO_PORT.value
                count = _note(faults, count, lapse, barred, actions[turn].t_s, 0.5, actions[turn].change)
        elif turn >= 0 and barred >= 0 and not duties.in_channel:
            count = _judge_feint(threats, barred, actions[turn:], knots, tracks, faults, count)
    any_speed = duties.restricted and turn >= 0 and not duties.searching  # as the diagram has it
    if change >= 0 and actions[change].change > 0 and not any_speed:
        t_s = actions[change].t_s
        for j in range(len(threats)):
            bearing_deg = relative_bearing_deg(state_at(knots, t_s), state_at(knots_of(tracks, threats[j].ship), t_s))
            if forward_of_beam(bearing_deg):
                return _note(faults, count, Lapse.ADDS_SPEED.value, j, t_s, 0.5, actions[change].outcome)
    return count


@jitable
def _judge_keeping_side(duties: Record, actions: Records, past_s: float, faults: Records, count: int) -> int:
    """A turn to one side, and then far to the other before the ship is past, only misleads her."""
    side, off_deg = math.copysign(1.0, actions[0].change), 0.0
    for action in actions:
        if action.routine or action.t_s > past_s:
            break
        off_deg += side * action.change if action.is_turn else 0.0
        if off_deg < -TURNED_BACK_DEG - 0.5 * duties.leeway:
            return _note(faults, count, Lapse.TURNS_BACK.value, -1, action.t_s, -off_deg / 180, action.change)
    return count


@jitable
def _judge_feint(
    threats: Records, k: int, actions: Records, knots: Records, tracks: Tracks, faults: Records, count: int
) -> int:
    """A turn to starboard does not make it lawful to turn to port across a ship head-on afterwards (Rule 14)."""
    threat, off_deg = threats[k], 0.0
    if not (threat.owed and threat.port_turn == PortTurn.AGAINST_RULE.value):
        return count
    for action in actions:
        if (action.routine and action.is_turn) or action.t_s > threat.closest_s:
            break
        off_deg += action.change if action.is_turn else 0.0
        if off_deg < -SAME_COURSE_DEG:
            own, her = state_at(knots, threat.closest_s), state_at(knots_of(tracks, threat.ship), threat.closest_s)
            if relative_bearing_deg(her, own) < 180:  # they pass starboard to starboard
                return _note(faults, count, Lapse.TO_PORT.value, k, action.t_s, 1.0, action.change)
    return count


@jitable
def barring_port_turn(threats: Records, after_s: float) -> int:
    """The threat that most strongly asks her not to turn to port, or -1."""
    found, strongest = -1, PortTurn.FREE.value
    for k in range(len(threats)):
        threat = threats[k]
        calls = threat.owed or not threat.she_acts
        if threat.port_turn > strongest and calls and threat.closest_s >= after_s and not threat.acted_for:
            found, strongest = k, threat.port_turn
    return found


@jitable
def _judge_turn_in_fog(
    duties: Record,
    threats: Records,
    k: int,
    turn: Record,
    knots: Records,
    tracks: Tracks,
    after_s: float,
    faults: Records,
    count: int,
) -> int:
    own = state_at(knots, turn.t_s)
    bearing_deg = relative_bearing_deg(own, state_at(knots_of(tracks, threats[k].ship), turn.t_s))
    least_deg, most_deg = diagram_turn_deg(threats[k].sector, bearing_deg, duties.original_diagram)
    if threats[k].sector == G and turn.change > 181:
        least_deg, most_deg = 181.0, math.inf  # a round turn
    outside_deg = max(least_deg - turn.change, turn.change - most_deg)
    if outside_deg > 0.5 * duties.leeway + 1e-6:
        toward = turn.change * (least_deg + most_deg) < 0 and turns_toward(bearing_deg, turn.change)
        lapse = Lapse.TOWARD.value if toward else Lapse.OFF_DIAGRAM.value
        if toward or not duties.in_channel:  # the diagram is for open water
            count = _note(faults, count, lapse, k, turn.t_s, outside_deg / 180, turn.change)
    for j in range(len(threats) if turn.change < 0 else 0):
        bearing_deg = relative_bearing_deg(own, state_at(knots_of(tracks, threats[j].ship), turn.t_s))
        binds = threats[j].closest_s >= after_s and threats[j].port_turn == PortTurn.AGAINST_RULE.value
        if binds and bars_port_turn(bearing_deg, duties.original_diagram):
            return _note(faults, count, Lapse.TO_PORT.value, j, turn.t_s, 1.0, turn.change)
    return count


@jitable
def pardon_slight(actions: Records, usual_kn: float) -> None:
    """Where course and speed change together, a degree or two or half a knot is keeping that one as it was."""
    for k in range(1, len(actions)):
        first, second = actions[k - 1], actions[k]
        if first.is_turn != second.is_turn and second.t_s - first.t_s < 1:
            turn, change = (first, second) if first.is_turn else (second, first)
            if abs(change.outcome - usual_kn) <= SAME_SPEED_KN:
                change.routine = True
            elif abs(turn.change) <= SAME_COURSE_DEG:
                turn.routine = True
