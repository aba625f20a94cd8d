"""A plan as JSON."""

import math
from typing import Any

import numpy as np

from searoom.model import Scene, Track
from searoom.planner._plan import Order, Plan

_MOST_APART_S = 10.0
_LEAST_APART_S = 0.05


def plan_json(plan: Plan) -> dict[str, Any]:
    ships = [
        {
            "name": part.name,
            "orders": list(map(order_json, part.orders)),
            "track": track_rows(plan.scene, index, part.track),
        }
        for index, part in enumerate(plan.ships)
    ]
    return {
        "status": plan.status,
        "fitness": round(plan.fitness, 4),
        "generations": plan.generations,
        "first_safe_s": None if plan.first_safe_s is None else round(plan.first_safe_s, 3),
        "compute_s": round(plan.compute_s, 3),
        "findings": [
            {
                "ship": each.ship,
                "other": each.other,
                "rule": each.rule,
                "unsafe": each.unsafe,
                "t_s": round(each.t_s, 1),
                "text": each.text,
            }
            for each in plan.findings
        ],
        "notes": list(plan.notes),
        "ships": ships,
    }


def order_json(order: Order) -> dict[str, Any]:
    if order.course_deg is None:
        what: dict[str, Any] = {"speed_kn": round(order.speed_kn or 0.0, 2)}
    else:
        what = {"side": order.side, "course_deg": round(order.course_deg, 1) % 360}
        what["alteration_deg"] = round(order.alteration_deg, 1)  # else a round turn would read as a slight one
    return {"t_s": round(order.t_s, 1), **what, "reason": order.reason}


def track_rows(scene: Scene, index: int, track: Track) -> list[list[float]]:
    """Time, position, true course and speed: at most 10 s apart, and at the start and end of every turn."""
    t_s, x_nm, y_nm, course_deg, speed_kn = track.sample(_sample_times_s(track))
    turning = np.concatenate([[False], abs(np.diff(course_deg)) > 0.05, [False]])
    speed_kn = speed_kn * (1 - scene.hulls[index].turn_speed_loss * (turning[:-1] & turning[1:]))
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
