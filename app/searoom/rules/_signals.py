"""Rules 34 and 35: the sound signals that go with the advice."""

from collections.abc import Sequence
from typing import Literal

from searoom.model import (
    LIKELY_COLLISION,
    STOPPED_BELOW_KN,
    WHISTLE_NM,
    Fleet,
    Scenario,
    Scene,
    Ship,
    holding_on,
    range_nm,
)
from searoom.rules._threat import Threat

SoundSignal = Literal[
    # In sight, by Rule 34.
    "starboard",
    "port",
    "astern",
    "overtaking_to_starboard",
    "overtaking_to_port",
    "doubt",
    # In restricted visibility, by Rule 35.
    "making_way",
    "stopped",
    "hampered",
    "at_anchor",
]


FOG_SIGNALS: tuple[SoundSignal, ...] = ("making_way", "stopped", "hampered", "at_anchor")


def manoeuvring_signal(scenario: Scenario, alteration_deg: float, speed_kn: float | None) -> SoundSignal | None:
    """Rule 34(a), for an order that is given because of a ship. It is only for a power-driven vessel in sight."""
    if scenario.restricted or scenario.own.status == "sailing":
        return None
    if alteration_deg:
        return "starboard" if alteration_deg > 0 else "port"
    return "astern" if speed_kn is not None and speed_kn < STOPPED_BELOW_KN else None


def overtaking_signal(threat: Threat | None, alteration_deg: float) -> SoundSignal | None:
    """Rule 34(c), for the turn with which she begins to overtake in a channel."""
    if threat and threat.encounter == "overtaking" and threat.channel == "same way" and alteration_deg:
        return "overtaking_to_starboard" if alteration_deg > 0 else "overtaking_to_port"
    return None


def doubt_signal(scene: Scene, threats: Sequence[Threat]) -> SoundSignal | None:
    """Rule 34(d): a ship that should give way is within hearing, and still on course for close quarters."""
    own = scene.starts[scene.own]
    held = holding_on(own, scene.horizon_s)
    places = {ship.name: index for index, ship in enumerate(scene.scenario.ships)}
    for threat in threats:
        k = places.get(threat.name)
        if k is not None and threat.duty == "stand on" and not threat.she_acts:
            hers = Fleet(scene.hulls[[k]], [holding_on(scene.starts[k], scene.horizon_s)])
            meeting = hers.approaches(scene.hulls[scene.own], held)[0]
            if range_nm(own, scene.starts[k]) <= WHISTLE_NM and meeting.factor < LIKELY_COLLISION and meeting.at_s > 0:
                return "doubt"
    return None


def fog_signal(own: Ship) -> SoundSignal:
    """Rule 35. A vessel that fishes or is restricted makes the same signal at anchor as under way."""
    if own.moored and own.status not in ("fishing", "restricted"):
        return "at_anchor"
    return "hampered" if own.status != "power" else "stopped" if own.stopped else "making_way"
