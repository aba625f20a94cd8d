"""Own ship's advice, as it would be spoken: when, which side, the course, how long, the rule, the ship, the cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from searoom.ctpa import SAME_COURSE_DEG, SAME_SPEED_KN, Display, Trial
from searoom.model import (
    countdown_text,
    minutes_text,
    range_nm,
    relative_bearing_deg,
    side_of,
    speed_text,
    three_figures,
)
from searoom.planner._plan import Order, Plan, PlanStatus
from searoom.planner._standing import manoeuvres
from searoom.rules import LATEST_RANGE_NM, STAND_ON_LEAD_S, WAITING_RANGE_NM, forward_of_beam, governing

_HOLD = "Hold course and speed"
_NOW_S = 3.0
_SOON_S = 6 * 60.0


@dataclass(frozen=True)
class Advice:
    """Plain text. `warnings` are the plan's findings, worst first, and then its notes."""

    status: PlanStatus
    headline: str
    lines: tuple[str, ...]
    warnings: tuple[str, ...]
    way_out: Trial | None = None  # the single manoeuvre that is advised instead of own ship's planned track


def advise(plan: Plan, display: Display | None = None, elapsed_s: float = 0.0) -> Advice:
    """The advice `elapsed_s` into a plan. Where the plan does not keep own ship clear, the display leads."""
    own, warnings = plan.own, (*(finding.text for finding in plan.findings), *plan.notes)
    in_danger = any(each.unsafe and own.name in (each.ship, each.other) for each in plan.findings)
    if in_danger and display is not None and display.threats and elapsed_s == 0:
        headline, way_out, reasons = _way_out(display)
        return Advice(plan.status, headline, reasons, warnings, way_out)
    grounding = next(
        (each for each in plan.findings if each.unsafe and (each.ship, each.other) == (own.name, None)), None
    )
    if grounding and own.cooperates and not any(order.cause == "ship" for order in own.orders):
        return Advice(
            plan.status, "No safe track was found", (grounding.text, "Check the route and the draught"), warnings
        )
    orders = [order for order in own.orders if order.end_s > elapsed_s]
    if elapsed_s >= own.track.end_s > 0 and own.cooperates:
        return Advice(plan.status, "The plan ends here", (), warnings)
    if not orders:
        in_vain = "No way out was found" if own.cooperates else "Own ship is not clear"
        return Advice(plan.status, in_vain if in_danger else _HOLD, tuple(_holding(plan, elapsed_s)), warnings)
    first = orders[0]
    spoken = f"{_when(first.t_s - elapsed_s)} {_spoken(first, own.track.at(first.t_s).speed_kn)}"
    waits = any(threat.closest_s >= elapsed_s for threat in own.threats) and not manoeuvres(own)
    if waits and first.t_s - elapsed_s > _SOON_S:  # a distant bend must not hide that she is to hold on for a threat
        return Advice(plan.status, _HOLD, (*_holding(plan, elapsed_s), spoken), warnings)
    rest = _holding(plan, elapsed_s) if waits else _outcome(plan, elapsed_s)
    return Advice(plan.status, spoken, (*_what_follows(plan, orders, elapsed_s), first.reason, *rest), warnings)


def _when(in_s: float) -> str:
    return "Now" if in_s < _NOW_S else f"In {countdown_text(in_s)}"


def _spoken(order: Order, present_kn: float) -> str:
    if order.course_deg is None:
        return _speed_order(order.speed_kn or 0.0, present_kn)
    return _helm_order(order.alteration_deg, order.course_deg)


def _helm_order(alteration_deg: float, course_deg: float) -> str:
    verb = "make a round turn" if abs(alteration_deg) > 180 else "alter"
    return f"{verb} to {side_of(alteration_deg).upper()}, {three_figures(course_deg)}"


def _speed_order(speed_kn: float, present_kn: float) -> str:
    if speed_kn < SAME_SPEED_KN:
        return "take all way off"
    return f"{'slow' if speed_kn < present_kn else 'increase'} to {speed_text(speed_kn)}"


def _what_follows(plan: Plan, orders: Sequence[Order], elapsed_s: float) -> Iterator[str]:
    first, own = orders[0], plan.own
    if first.cause == "ship" and first.t_s >= elapsed_s == 0 and _inside_four_miles(plan):
        yield "Close range: hold until past and clear"
    elif len(orders) > 1:
        second, held_s = orders[1], orders[1].t_s - first.end_s
        then = _speed_order(second.speed_kn or 0.0, own.track.at(second.t_s).speed_kn)
        if second.course_deg is not None:
            then = f"{second.side} {three_figures(second.course_deg)}"
        yield (
            f"Hold {minutes_text(held_s)}, then {then}"
            if held_s > 0
            else f"{_when(second.t_s - elapsed_s)} also {then}"
        )


def _inside_four_miles(plan: Plan) -> bool:
    scene = plan.scene
    ranges_nm = (range_nm(scene.starts[scene.own], scene.starts[threat.index]) for threat in plan.own.threats)
    return scene.scenario.restricted and min(ranges_nm, default=LATEST_RANGE_NM) < LATEST_RANGE_NM


def _outcome(plan: Plan, elapsed_s: float) -> Iterator[str]:
    own = plan.own
    passing = next((each for each in own.passings if each.t_s >= elapsed_s), None)
    passes = [f"Passes {passing.other} at {_miles(passing.cpa_nm)}"] if passing else []
    costs = [f"{'costs' if passes else 'Costs'} {minutes_text(own.time_lost_s)}"] if own.time_lost_s >= 1 else []
    yield from filter(None, [" · ".join(passes + costs)])


def _miles(distance_nm: float) -> str:
    return f"{distance_nm:.1f} nm" if distance_nm >= 1 else f"{distance_nm:.2f} nm"


def _holding(plan: Plan, elapsed_s: float) -> Iterator[str]:
    """Why there is nothing to do."""
    own = plan.own
    threats = [threat for threat in own.threats if threat.closest_s >= elapsed_s]
    waiting = [threat for threat in threats if not threat.owed]
    if not own.cooperates:
        yield "Own ship is stopped" if plan.scene.scenario.own.stopped else "No track is planned for own ship"
    elif waiting and not manoeuvres(own):
        threat = governing(waiting)
        yield threat.grounds
        if threat.sector:
            yield f"She is the one to act. If she has not by {WAITING_RANGE_NM:g} nm, you must"
        else:
            may_s = threat.breach_s - STAND_ON_LEAD_S - elapsed_s
            yield f"Stand on. If she does not give way, you may act {_when(may_s).lower()}"
    elif not threats:
        yield "Past and clear" if own.threats else "No ship is a threat"
    yield from _outcome(plan, elapsed_s)


def _way_out(display: Display) -> tuple[str, Trial, tuple[str, ...]]:
    """One manoeuvre, with no return planned."""
    best, scene = display.best, display.scene
    own, start = scene.scenario.own, scene.starts[scene.own]
    orders = []
    if abs(best.alteration_deg) > SAME_COURSE_DEG:
        orders.append(_helm_order(best.alteration_deg, best.course_deg))
    if abs(best.speed_kn - own.speed_kn) > SAME_SPEED_KN:
        orders.append(_speed_order(best.speed_kn, own.speed_kn))
    headline = f"{_when(best.delay_s)} {' and '.join(orders)}" if orders else "No manoeuvre is better than holding on"
    threat = governing(display.threats)
    ahead = [
        t
        for t in display.threats
        if t.closest_s > 0 and forward_of_beam(relative_bearing_deg(start, scene.starts[t.index]))
    ]
    steerage_kn = scene.scenario.settings.steerage_kn
    if scene.scenario.restricted and ahead and best.factor < 1 and own.speed_kn > steerage_kn + SAME_SPEED_KN:
        rule = f"Rule 19(e): close quarters with {ahead[0].name}. Take all way off if need be"
        return (
            f"Now slow to steerage way, {speed_text(steerage_kn)}",
            display.at_steerage_way,
            (rule, "The display marks the widest pass"),
        )
    return headline, best, (f"Best way out: {best.text}", threat.grounds)
