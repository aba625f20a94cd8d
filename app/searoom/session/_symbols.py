"""How the sensors' picture is to be drawn."""

from collections.abc import Iterable
from typing import Literal

from searoom.sensors import SensorPicture, Target
from searoom.session._alarms import Alarm
from searoom.session._picture import Aid, Symbol

_AID_KINDS: dict[str, Literal["station", "aid", "virtual"]] = {
    "base station": "station",
    "aid": "aid",
    "virtual aid": "virtual",
}


def symbols_of(sensed: SensorPicture, alarms: Iterable[Alarm] = ()) -> dict[str, Symbol]:
    """The targets' marks, by name."""
    sounding: dict[str, bool] = {}
    for alarm in alarms:
        sounding[alarm.key] = sounding.get(alarm.key, False) or not alarm.acknowledged
    return {target.name: _mark(target, sounding.get(target.key)) for target in sensed.targets}


def aids_of(sensed: SensorPicture) -> tuple[Aid, ...]:
    return tuple(Aid(mark.name or "", mark.lat, mark.lon, _AID_KINDS[mark.kind]) for mark in sensed.marks)


def _mark(target: Target, sounding: bool | None) -> Symbol:
    """`sounding` is None for a target with no alarm."""
    return Symbol(
        "radar" if target.mmsi is None else "both" if target.radar_keys else "ais",
        sleeping=sounding is None and (target.moored or (target.motion_known and not target.making_way)),
        dangerous=sounding is not None,
        flashing=bool(sounding),
        lost=target.lost,
        heading_deg=target.heading_deg,
        age_s=target.age_s,
    )
