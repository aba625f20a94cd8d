"""Plans, advice and displays as JSON."""

import math
from datetime import UTC, datetime
from typing import Any

import numpy as np

from searoom.ctpa import Display
from searoom.model import Scene, Track
from searoom.planner import Order, Plan
from searoom.rules import Finding, TargetRow
from searoom.sensors import GivenAdvice
from searoom.session import Advice, HelmOrder, Snapshot, snapshot_of_plan
from searoom.wording._advice import advice_words
from searoom.wording._findings import finding_text
from searoom.wording._orders import duty_text, reason_text, trial_text
from searoom.wording._remarks import alarm_text, caution_text, note_text
from searoom.wording._signals import signal_rule, signal_text

_OF_A_TARGET = (
    "name",
    "mmsi",
    "range_nm",
    "bearing_deg",
    "course_deg",
    "speed_kn",
    "cpa_nm",
    "tcpa_min",
    "approach_factor",
    "sector",
)
_MOST_APART_S = 10.0
_LEAST_APART_S = 0.05


def plan_json(plan: Plan, snapshot: Snapshot | None = None) -> dict[str, Any]:
    """`snapshot` is that of the plan's start."""
    snapshot = snapshot or snapshot_of_plan(plan)
    cautions = snapshot.advice.cautions if snapshot.advice else ()
    ships = [
        {
            "name": part.name,
            "orders": list(map(order_json, part.orders)),
            "track": track_rows(plan.scene, index, part.passage),
        }
        for index, part in enumerate(plan.ships)
    ]
    return {
        "status": plan.status,
        "fitness": round(plan.fitness, 4),
        "generations": plan.generations,
        "first_safe_s": None if plan.first_safe_s is None else round(plan.first_safe_s, 3),
        "compute_s": round(plan.compute_s, 3),
        "findings": list(map(_finding_json, plan.findings)),
        "notes": [*map(caution_text, cautions), *map(note_text, plan.notes)],
        "advice": advice_json(snapshot),
        "ships": ships,
    }


def advice_json(snapshot: Snapshot) -> dict[str, Any]:
    advice, words = snapshot.advice or Advice.withdrawn(""), advice_words(snapshot)
    return {
        "level": advice.level,
        "headline": words.headline,
        "lines": list(words.lines),
        "notes": list(map(note_text, advice.notes)),
        "orders": list(map(_helm_order_json, advice.orders)),
        "cautions": [{"kind": caution.kind, "text": caution_text(caution)} for caution in advice.cautions],
        "signals": [{"kind": each, "rule": signal_rule(each), "text": signal_text(each)} for each in advice.signals],
    }


def snapshot_json(snapshot: Snapshot) -> dict[str, Any]:
    """A line of a watch."""
    advice, moment = snapshot.advice or Advice.withdrawn(""), datetime.fromtimestamp(snapshot.picture.clock_s, UTC)
    alarms = [{"kind": each.kind, "mmsi": each.mmsi, "text": alarm_text(each)} for each in snapshot.picture.alarms]
    head = {"time": f"{moment:%Y-%m-%dT%H:%M:%SZ}", "status": advice.status, "alarms": alarms}
    return head | advice_json(snapshot) | {"findings": list(map(_finding_json, advice.findings))}


def given_advice(snapshot: Snapshot) -> GivenAdvice:
    """For a recording."""
    words, status = advice_words(snapshot), snapshot.advice.status if snapshot.advice else "withdrawn"
    return GivenAdvice(snapshot.picture.clock_s, status, words.headline, (*words.lines, *words.warnings))


def display_json(display: Display) -> dict[str, Any]:
    best = display.best
    order = {"course_deg": best.course_deg, "speed_kn": best.speed_kn, "class": best.verdict, "text": trial_text(best)}
    figures = {"max_speed_kn": display.max_speed_kn, "compute_s": display.compute_s, "delay_s": display.delay_s}
    return {**figures, "best": order, "rows": display.rows()}


def _finding_json(finding: Finding) -> dict[str, Any]:
    named = {name: getattr(finding, name) for name in ("ship", "other", "rule", "source", "unsafe")}
    return named | {"t_s": round(finding.t_s, 1), "text": finding_text(finding)}


def _helm_order_json(order: HelmOrder) -> dict[str, Any]:
    if order.heading_deg is None:
        what: dict[str, Any] = {"speed_kn": round(order.speed_kn or 0.0, 1)}
    else:
        what = {"side": order.side, "heading_deg": round(order.heading_deg) % 360}
    return {"in_s": round(order.in_s), **what, "reason": reason_text(order), "signal": order.signal}


def order_json(order: Order) -> dict[str, Any]:
    if order.course_deg is None:
        what: dict[str, Any] = {"speed_kn": round(order.speed_kn or 0.0, 2)}
    else:
        what = {"side": order.side, "course_deg": round(order.course_deg, 1) % 360}
        what["heading_deg"] = round(order.heading_deg or 0.0, 1) % 360
        what["alteration_deg"] = round(order.alteration_deg, 1)  # else a round turn would read as a slight one
    return {"t_s": round(order.t_s, 1), **what, "reason": reason_text(order)}


def track_rows(scene: Scene, index: int, track: Track) -> list[list[float]]:
    """Time, position, course and speed over the ground: at most 10 s apart, and at the start and end of every turn."""
    t_s, x_nm, y_nm, course_deg, speed_kn = track.sample(_sample_times_s(track))
    turning = np.concatenate([[False], abs(np.diff(course_deg)) > 0.05, [False]])
    speed_kn = speed_kn * (1 - scene.hulls[index].turn_speed_loss * (turning[:-1] & turning[1:]))
    if scene.scenario.current:
        start = scene.starts[index]
        over_ground = speed_kn * np.exp(1j * np.radians(course_deg)) + complex(start.set_north_kn, start.set_east_kn)
        course_deg, speed_kn = np.degrees(np.angle(over_ground)), abs(over_ground)
    lat, lon = scene.plane.lat_lon(x_nm, y_nm)
    true_deg = scene.plane.true_course(x_nm, y_nm, course_deg).round(3) % 360
    rows: list[list[float]] = np.column_stack(
        [t_s.round(3), lat.round(7), lon.round(7), true_deg, speed_kn.round(3)]
    ).tolist()
    return rows


def _sample_times_s(track: Track) -> Any:
    knots = track.knots
    way = np.sign(np.diff(knots["course_deg"]).round(7))
    marks_s = [0.0]
    for t_s in knots["t_s"][1:-1][way[1:] != way[:-1]].tolist():
        if t_s - marks_s[-1] > _LEAST_APART_S and track.end_s - t_s > _LEAST_APART_S:
            marks_s.append(t_s)
    ends_s = [*marks_s[1:], max(track.end_s, _LEAST_APART_S)]
    steps = [math.ceil((end - start) / (_MOST_APART_S - 0.002)) for start, end in zip(marks_s, ends_s, strict=True)]
    return np.concatenate(
        [*map(lambda a, b, n: np.linspace(a, b, n, endpoint=False), marks_s, ends_s, steps), ends_s[-1:]]
    )


def target_json(row: TargetRow) -> dict[str, Any]:
    duty = {name: getattr(row.threat, name, None) for name in ("encounter", "duty", "rule", "not_to_impede")}
    duty["why"] = (duty_text(row.threat) or None) if row.threat else None
    return {name: getattr(row, name) for name in _OF_A_TARGET} | duty
