"""How the sensors' picture is to be drawn."""

from collections.abc import Iterable
from typing import Literal

from searoom.sensors._alarms import Alarm
from searoom.sensors._picture import Picture, Target
from searoom.ui._picture import Aid, Mark
from searoom.ui._words import duration

_AID_KINDS: dict[str, Literal["station", "aid", "virtual"]] = {
    "base station": "station",
    "aid": "aid",
    "virtual aid": "virtual",
}


def marks_of(sensed: Picture, alarms: Iterable[Alarm] = ()) -> dict[str, Mark]:
    """The targets' marks, by name."""
    sounding: dict[str, bool] = {}
    for alarm in alarms:
        sounding[alarm.key] = sounding.get(alarm.key, False) or not alarm.acknowledged
    return {target.name: _mark(target, sounding.get(target.key)) for target in sensed.targets}


def aids_of(sensed: Picture) -> tuple[Aid, ...]:
    return tuple(Aid(mark.name or "", mark.lat, mark.lon, _AID_KINDS[mark.kind]) for mark in sensed.marks)


def _mark(target: Target, sounding: bool | None) -> Mark:
    """`sounding` is None for a target with no alarm."""
    return Mark(
        "radar" if target.mmsi is None else "both" if target.radar_keys else "ais",
        sleeping=sounding is None and (target.moored or (target.motion_known and not target.making_way)),
        dangerous=sounding is not None,
        flashing=bool(sounding),
        lost=target.lost,
        heading_deg=target.heading_deg,
        remark=f"lost {duration(target.age_s)} ago" if target.lost else "" if target.motion_known else "motion unknown",
    )
