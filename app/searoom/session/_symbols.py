"""What the sensors show, as a picture with a symbol for each ship."""

from collections.abc import Iterable
from typing import Literal

from searoom.model import Scenario
from searoom.sensors import SensorPicture, Target
from searoom.session._alarms import Alarm
from searoom.session._picture import Aid, Picture, Symbol

_AID_KINDS: dict[str, Literal["station", "aid", "virtual"]] = {
    "base station": "station",
    "aid": "aid",
    "virtual aid": "virtual",
}


def picture_of(scenario: Scenario, sensed: SensorPicture, own_name: str, alarms: tuple[Alarm, ...] = ()) -> Picture:
    own = Symbol(lost=sensed.own is None, heading_deg=sensed.own.heading_deg if sensed.own else None)
    symbols, withheld = _symbols(sensed, alarms) | {own_name: own}, f"{sensed.fault}." if sensed.fault else ""
    return Picture(scenario, sensed.t_s, True, symbols=symbols, aids=_aids(sensed), alarms=alarms, withheld=withheld)


def _symbols(sensed: SensorPicture, alarms: Iterable[Alarm]) -> dict[str, Symbol]:
    """The targets' symbols, by name."""
    sounding: dict[str, bool] = {}
    for alarm in alarms:
        sounding[alarm.key] = sounding.get(alarm.key, False) or not alarm.acknowledged
    return {target.name: _symbol(target, sounding.get(target.key)) for target in sensed.targets}


def _aids(sensed: SensorPicture) -> tuple[Aid, ...]:
    return tuple(Aid(mark.name or "", mark.lat, mark.lon, _AID_KINDS[mark.kind]) for mark in sensed.marks)


def _symbol(target: Target, sounding: bool | None) -> Symbol:
    """`sounding` is None for a target with no alarm."""
    return Symbol(
        "radar" if target.mmsi is None else "both" if target.radar_keys else "ais",
        sleeping=sounding is None and (target.moored or (target.motion_known and not target.making_way)),
        dangerous=sounding is not None,
        flashing=bool(sounding),
        lost=target.lost,
        heading_deg=target.heading_deg,
        age_s=target.age_s,
        sensed=target,
    )
