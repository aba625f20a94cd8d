"""From the plan in force to the advice for one moment."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from searoom.ctpa import Trial, compute_display
from searoom.model import (
    ANNOUNCED_S,
    DUE_S,
    HELD_CLEAR_S,
    SAME_COURSE_DEG,
    SAME_SPEED_KN,
    Fleet,
    Passing,
    Scene,
    Ship,
    Track,
    holding_on,
    over_ground_kn,
    side_of,
)
from searoom.planner import Order, Plan
from searoom.rules import Threat, danger_finding, governing, sailed_on
from searoom.session._advice import Advice, HelmOrder, Stance
from searoom.session._cautions import cautions_for, cautions_in_channel, cautions_under_sail
from searoom.session._level import level_of
from searoom.session._picture import Picture
from searoom.session._signals import with_signals
from searoom.session._slowing import slowing_notes

_WAY_OUT_SIZE = 61
_FRESH_S = 5.0
_SETTLED_S = 20.0  # by when the last degrees of a turn are made
_LONGEST_PASSING_S = 3 * 3600.0
_SAMPLES, _NEAREST_TRIED = 360, 6


def advice_for(picture: Picture, plan: Plan) -> Advice:
    elapsed_s = picture.clock_s - picture.plan_clock_s
    scene, own = Scene.of(picture.scenario, plan.scene.plane), plan.own
    pending = (
        order for order in own.orders if order.end_s > elapsed_s or order.t_s >= elapsed_s or elapsed_s < _FRESH_S
    )
    orders = tuple(sorted((_helm_order(order, own.track, elapsed_s, plan.lag_s) for order in pending), key=_precedence))
    track, way_out = sailed_on(plan.scene, own.track).after(elapsed_s), _way_out(picture, plan, elapsed_s)
    if way_out:
        orders, track = tuple(_orders_of(way_out, way_out.outlook.scene.own_ship)), way_out.track
    threats = tuple(_aged(threat, elapsed_s) for threat in own.threats if threat.closest_s >= elapsed_s)
    stance = _stance(plan, orders, elapsed_s)
    cautions = cautions_for(scene, track.until(max(own.goal_s - elapsed_s, 1.0)))
    headings_deg = [order.heading_deg for order in orders if order.heading_deg is not None and order.threat]
    cautions += (*cautions_in_channel(scene, track, plan.findings), *cautions_under_sail(scene, threats, headings_deg))
    advice = Advice(
        plan.status,
        level_of(picture, scene, plan, track, elapsed_s, cautions),
        stance,
        () if stance in ("no_safe_track", "watching") else _with_deadlines(orders, scene, track, plan.lag_s),
        threats,
        _closest_passing(scene, track),
        own.time_lost_s,
        plan.findings,
        (*plan.notes, *(slowing_notes(scene, track, orders) if plan.findings else ())),
        cautions,
        way_out,
        picture.scenario.own.stopped,
        plan.scene.true_course(own.track.at(elapsed_s + _SETTLED_S)) if plan.ordered_deg is None else plan.ordered_deg,
    )
    return with_signals(advice, scene)


def _helm_order(order: Order, track: Track, elapsed_s: float, lag_s: float) -> HelmOrder:
    in_s = order.t_s - lag_s - elapsed_s
    timed = HelmOrder(in_s if in_s >= DUE_S else 0.0, order.end_s - elapsed_s, order.purpose, order.threat, order.side)
    slows = order.speed_kn is not None and order.speed_kn < track.at(order.t_s).speed_kn
    turned = replace(timed, heading_deg=order.heading_deg, alteration_deg=order.alteration_deg)
    return replace(turned, speed_kn=order.speed_kn, slows=slows, returns=order.returns)


def _precedence(order: HelmOrder) -> tuple[float, bool]:
    """Of orders that are due together the turn comes first, whichever she has begun."""
    return order.in_s, order.side is None


def _with_deadlines(orders: tuple[HelmOrder, ...], scene: Scene, track: Track, lag_s: float) -> tuple[HelmOrder, ...]:
    """In the bridge style, the next two orders are marked if the course before them is not clear if held."""
    if not scene.scenario.on_bridge:
        return orders
    marked, fleet = list(orders), Fleet(scene.hulls, [holding_on(start, 3 * scene.horizon_s) for start in scene.starts])
    for k, order in enumerate(orders[:2]):
        if order.side and (k or order.returns):
            held = holding_on(track.at(order.in_s + lag_s), HELD_CLEAR_S)
            ashore, met = danger_finding(scene, scene.own, held), fleet.approaches(scene.hulls[scene.own], held)
            breached = (met["factor"] < 1) & (met["at_s"] > order.in_s + lag_s) & (np.arange(len(met)) != scene.own)
            marked[k] = replace(order, binding=bool(ashore and ashore.unsafe) or bool(breached.any()))
    return tuple(marked)


def _aged(threat: Threat, elapsed_s: float) -> Threat:
    return replace(threat, breach_s=max(threat.breach_s - elapsed_s, 0.0), closest_s=threat.closest_s - elapsed_s)


def _stance(plan: Plan, orders: Sequence[HelmOrder], elapsed_s: float) -> Stance:
    own = plan.own
    if any(each.aground for each in plan.own_dangers) and all(order.for_route for order in own.orders):
        return "no_safe_track" if own.cooperates or not orders else "order"
    if own.cooperates and elapsed_s >= own.track.end_s > 0:
        return "ended"
    if not orders:
        return "no_way_out" if not plan.in_doubt and any(each.t_s > elapsed_s for each in plan.own_dangers) else "hold"
    if (
        plan.scene.scenario.on_bridge
        and plan.scene.scenario.open_ended
        and orders[0].threat
        and orders[0].in_s > ANNOUNCED_S
    ):
        return "watching"
    bend = orders[0].purpose in ("route", "channel_side", "mark_side") and not orders[0].returns
    return "hold" if bend and orders[0].in_s > ANNOUNCED_S else "order"


def _way_out(picture: Picture, plan: Plan, elapsed_s: float) -> Trial | None:
    """With no track planned for own ship, the display is all that can show her a way out."""
    if plan.own.cooperates or picture.scenario.own.moored or not plan.own_dangers or elapsed_s > _FRESH_S:
        return None
    display = compute_display(picture.scenario, _WAY_OUT_SIZE)
    own = display.scene.own_ship
    held = display.trial(own.course_deg, own.speed_kn)
    better = (display.best.danger_s, min(display.best.factor, 1.0)) > (held.danger_s, min(held.factor, 1.0))
    return display.best if better else None


def _orders_of(trial: Trial, own: Ship) -> Iterator[HelmOrder]:
    threats, in_s = trial.outlook.threats, trial.delay_s if trial.delay_s >= DUE_S else 0.0
    steady_s = float(trial.track.knots["t_s"][-2])
    order = HelmOrder(in_s, steady_s, "threat", governing(threats)) if threats else HelmOrder(in_s, steady_s, "danger")
    if abs(turn_deg := trial.alteration_deg) > SAME_COURSE_DEG:
        yield replace(order, side=side_of(turn_deg), heading_deg=trial.course_deg, alteration_deg=turn_deg)
    if abs(trial.speed_kn - own.speed_kn) > SAME_SPEED_KN:
        yield replace(order, speed_kn=trial.speed_kn, slows=trial.speed_kn < own.speed_kn)


def _closest_passing(scene: Scene, track: Track) -> Passing | None:
    """Of the ships that have yet to pass."""
    track = track.until(_LONGEST_PASSING_S)
    if len(scene.starts) == 1 or track.end_s <= 0:
        return None
    own = track.sample(np.linspace(0, track.end_s, _SAMPLES))
    x_nm, y_nm, east_kn, north_kn = np.array([(*each[1:3], *over_ground_kn(each)) for each in scene.starts]).T[
        :, :, None
    ]
    hours = own.t_s / 3600
    ranges_nm = np.hypot(x_nm + hours * east_kn - own.x_nm, y_nm + hours * north_kn - own.y_nm)
    ranges_nm[scene.own] = math.inf
    hull, least_nm, passings = scene.hulls[scene.own], ranges_nm.min(axis=1), list[Passing]()
    for k in np.argsort(least_nm).tolist():
        if math.isfinite(least_nm[k]) and len(passings) < _NEAREST_TRIED:
            hers = holding_on(scene.starts[k], track.end_s)
            factor = Fleet(scene.hulls[k : k + 1], [hers]).approaches(hull, track)[0].factor
            passings += [each for each in [Passing.of(scene.name(k), track, hers, factor)] if each.t_s > 0]
    return min(passings, key=lambda passing: passing.cpa_nm, default=None)
