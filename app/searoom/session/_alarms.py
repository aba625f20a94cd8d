"""Alarms: each is raised once, and ends only when its cause is well and lastingly gone."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from searoom.model import (
    CLOSE_PASS_ALARM_S,
    CONTACT_ALARM_NM,
    DANGER_ALARM_S,
    GROUNDING_ALARM_S,
    LIKELY_COLLISION,
    STOPPED_BELOW_KN,
)
from searoom.rules import Finding
from searoom.sensors import OwnShip, Target
from searoom.session._risk import Risk

AlarmKind = Literal["danger", "grounding", "distress", "lost", "sensor"]
AlarmCause = Literal[
    "collision",  # likely, in `ahead_s`
    "cpa",
    "breach",
    "inside",
    "contact",
    "beacon",
    "lost",  # `ahead_s` is less than nought: when she was last heard
    "aground",  # `detail` is what on
    "position",  # and the sensors: `detail` is what the sensor or the system said
    "heading",
    "change_of_source",
    "datum",
    "ais",
    "recording",
    "disk",
    "source",
]

LIMIT_RANGES = {"cpa_nm": (0.01, 10.0), "tcpa_min": (1.0, 60.0)}
_CLEAR_BY = 1.2  # times each limit
_CLEAR_FOR_S = 30.0
_LOST_KEPT_S = 3600.0  # unacknowledged and no longer a danger; a watch with no window acknowledges nothing
_MUCH_CLOSER_NM = 0.15  # and half the CPA that was acknowledged
_HARBOUR_CPA_NM, _HARBOUR_TCPA_MIN = 0.05, 3.0
_HARBOUR_WITHIN_NM, _HARBOUR_SHIPS, _HARBOUR_BELOW_KN = 1.0, 3, 1.0
_ORDER: tuple[AlarmKind, ...] = ("sensor", "grounding", "danger", "distress", "lost")


@dataclass(frozen=True)
class Limits:
    """A likely collision always alarms. These add to that, once the officer has `chosen` them."""

    cpa_nm: float = 1.0
    tcpa_min: float = 20.0  # also the warning of a domain's breach
    domain: bool = True
    harbour: bool = False  # said by the officer; lying still among ships at rest says it too
    chosen: bool = False

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Limits":
        """From what `dataclasses.asdict` gave. Raises ValueError."""
        numbers = {name: float(stored.get(name, getattr(cls, name))) for name in LIMIT_RANGES}
        if not all(low <= numbers[name] <= high for name, (low, high) in LIMIT_RANGES.items()):
            raise ValueError("an alarm's limit is out of range")
        return cls(
            numbers["cpa_nm"],
            numbers["tcpa_min"],
            stored.get("domain") is not False,
            chosen=stored.get("chosen") is not False,
        )


@dataclass(frozen=True)
class Alarm:
    kind: AlarmKind
    key: str  # the target's or the sensor's
    cause: AlarmCause
    raised_s: float
    held_s: float  # when its cause was last there
    state: Literal["standing", "ending", "suspended"] = "standing"  # the last while own position is lost
    acknowledged: bool = False
    name: str | None = None  # the target's
    mmsi: int | None = None
    detail: str = ""
    ahead_s: float = math.inf
    cpa_nm: float = math.inf
    known_cpa_nm: float = math.inf  # when the officer last took note of it


class Alarms:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.in_harbour = False
        self.raised = 0  # since the watch began
        self._active: dict[tuple[AlarmKind, str], Alarm] = {}
        self._given_up: set[str] = set()  # lost targets whose alarm was acknowledged

    @property
    def active(self) -> tuple[Alarm, ...]:
        """Those not yet acknowledged first, then the most urgent."""
        return tuple(sorted(self._active.values(), key=_precedence))

    @property
    def watched_keys(self) -> frozenset[str]:
        """The targets that must stay in the reckoning, heard or not."""
        return frozenset(key for kind, key in self._active if kind in ("danger", "lost"))

    def set_limits(self, limits: Limits) -> None:
        """What the new limits do not call a danger ends at the next look, without the usual wait."""
        if limits != self.limits:
            self._active = {key: replace(alarm, held_s=-math.inf) for key, alarm in self._active.items()}
        self.limits = limits

    def keeps(self, target: Target) -> bool:
        """Whether a target belongs in the picture."""
        if not target.lost or ("lost", target.key) in self._active:
            return True
        return target.key not in self._given_up and target.lately_heard

    def acknowledge(self, seen: Alarm) -> None:
        """Only the alarm as the officer saw it: one that has been raised anew since then goes on."""
        alarm = self._active.get((seen.kind, seen.key))
        if alarm is None or alarm.raised_s != seen.raised_s:
            return
        self._active[alarm.kind, alarm.key] = replace(alarm, acknowledged=True, known_cpa_nm=seen.cpa_nm)
        if alarm.kind == "lost":
            self._given_up.add(alarm.key)
            self._active.pop(("danger", alarm.key), None)
            del self._active[alarm.kind, alarm.key]

    def judge_sensors(self, t_s: float, faults: Iterable[Alarm]) -> None:
        """With an alarm for each sensor that is not working. A fault that comes and goes alarms once."""
        self._judge_kind("sensor", t_s, faults)

    def judge_grounding(self, t_s: float, aground: Finding | None) -> None:
        """`aground` is what comes of holding on for `grounding_within_s`."""
        alarm = Alarm("grounding", "", "aground", t_s, t_s)
        standing = (
            [replace(alarm, detail=aground.danger, ahead_s=aground.t_s)] if aground and not self.in_harbour else []
        )
        self._judge_kind("grounding", t_s, standing)

    @property
    def grounding_within_s(self) -> float:
        return GROUNDING_ALARM_S * (_CLEAR_BY if ("grounding", "") in self._active else 1.0)

    def _judge_kind(self, kind: AlarmKind, t_s: float, standing: Iterable[Alarm]) -> None:
        keys = {self._hold(alarm).key for alarm in standing}
        for alarm in [alarm for alarm in self._active.values() if alarm.kind == kind and alarm.key not in keys]:
            self._let_go(alarm, t_s)

    def _let_go(self, alarm: Alarm, t_s: float) -> None:
        if t_s - alarm.held_s >= _CLEAR_FOR_S:
            del self._active[alarm.kind, alarm.key]
        else:
            self._active[alarm.kind, alarm.key] = replace(alarm, state="ending")

    def suspend(self) -> None:
        """Without own position no danger can be judged. Its alarm stays, but its figures are no longer true."""
        for key, alarm in self._active.items():
            if alarm.kind in ("danger", "grounding"):
                self._active[key] = replace(alarm, state="suspended")

    def judge_targets(self, t_s: float, own: OwnShip, targets: tuple[Target, ...], risks: Mapping[str, Risk]) -> None:
        self.in_harbour = self.limits.harbour or _lies_in_harbour(own, targets, risks, self.in_harbour)
        self._given_up &= {target.key for target in targets if target.lost}
        self._follow_fusion(targets)
        present = set()
        for target in targets:
            if target.key not in self._given_up and target.name in risks and not target.beacon:
                present.add(target.key)
                self._judge(t_s, own, target, risks[target.name])
        self._active = {
            key: alarm for key, alarm in self._active.items() if key[0] not in ("danger", "lost") or key[1] in present
        }

    def judge_beacons(self, t_s: float, targets: Iterable[Target]) -> None:
        """However far off, and whether or not own position is known."""
        calling = (each for each in targets if each.beacon == "distress" and not each.lost)
        self._judge_kind(
            "distress", t_s, (Alarm("distress", t.key, "beacon", t_s, t_s, name=t.name, mmsi=t.mmsi) for t in calling)
        )

    def _follow_fusion(self, targets: tuple[Target, ...]) -> None:
        """A radar target that turns out to have AIS is the same danger, not a new one."""
        for target in targets:
            for key in target.radar_keys:
                if key != target.key and (alarm := self._active.pop(("danger", key), None)):
                    self._active.setdefault(("danger", target.key), replace(alarm, key=target.key))

    def _judge(self, t_s: float, own: OwnShip, target: Target, risk: Risk) -> None:
        old, lost = self._active.get(("danger", target.key)), ("lost", target.key) in self._active
        hers = Alarm("danger", target.key, "lost", t_s, t_s, name=target.name, mmsi=target.mmsi)
        if danger := self._danger(own, target, risk, _CLEAR_BY if old and old.held_s > -math.inf else 1.0):
            cpa_nm = risk.cpa_nm if risk.tcpa_s > 0 else risk.range_nm
            alarm = replace(hers, cause=danger[0], ahead_s=danger[1], cpa_nm=cpa_nm, known_cpa_nm=cpa_nm)
            if old and old.acknowledged and self._much_closer(old, alarm):
                del self._active["danger", target.key]
            self._hold(alarm)
        elif old:
            self._let_go(replace(old, name=target.name), t_s)
        threatens = danger or (risk.coming_breach and not self.in_harbour)
        if target.lost and (threatens or (lost and target.age_s < _LOST_KEPT_S)):
            self._hold(replace(hers, kind="lost", ahead_s=-target.age_s))
        else:
            self._active.pop(("lost", target.key), None)

    def _much_closer(self, old: Alarm, new: Alarm) -> bool:
        return new.cpa_nm < min(self.limits.cpa_nm, old.known_cpa_nm / 2, old.known_cpa_nm - _MUCH_CLOSER_NM)

    def _danger(self, own: OwnShip, target: Target, risk: Risk, slack: float) -> tuple[AlarmCause, float] | None:
        """Why she is a danger, and in how long."""
        limits = self.limits
        cpa_nm, tcpa_min = (limits.cpa_nm, limits.tcpa_min) if limits.chosen else (0.0, 0.0)
        if self.in_harbour:
            cpa_nm, tcpa_min = _HARBOUR_CPA_NM, _HARBOUR_TCPA_MIN
        cpa_nm, within_s = slack * cpa_nm, slack * 60 * tcpa_min
        if not target.motion_known:
            near = risk.range_nm < max(cpa_nm, slack * CONTACT_ALARM_NM) and not self.in_harbour
            return ("contact", math.inf) if near else None
        if not target.making_way and own.speed_kn < (_HARBOUR_BELOW_KN if self.in_harbour else STOPPED_BELOW_KN):
            return None
        # The CPA limit is for ships that may move. A moored one is passed as her own small domain allows.
        if risk.cpa_nm < cpa_nm and 0 < risk.tcpa_s < within_s and (risk.factor < slack or not target.moored):
            return "cpa", risk.tcpa_s
        if self.in_harbour or risk.worst_s <= 0:
            return None
        if risk.factor < slack * LIKELY_COLLISION and min(risk.collision_s, risk.worst_s) < slack * DANGER_ALARM_S:
            return "collision", risk.tcpa_s if risk.tcpa_s > 0 else risk.worst_s
        close = risk.cpa_nm < slack * risk.close_nm and 0 < risk.tcpa_s < slack * CLOSE_PASS_ALARM_S
        if close and target.making_way:
            return "cpa", risk.tcpa_s
        if limits.chosen and limits.domain and risk.factor < slack:
            if risk.breach_s == 0:
                return "inside", risk.worst_s
            if min(risk.breach_s, risk.worst_s) < within_s:
                return "breach", min(risk.breach_s, risk.worst_s)
        return None

    def _hold(self, alarm: Alarm) -> Alarm:
        if old := self._active.get((alarm.kind, alarm.key)):
            alarm = replace(alarm, raised_s=old.raised_s, acknowledged=old.acknowledged, known_cpa_nm=old.known_cpa_nm)
        else:
            self.raised += 1
        self._active[alarm.kind, alarm.key] = alarm
        return alarm


def _precedence(alarm: Alarm) -> tuple[bool, bool, int, float]:
    """An alarm about the recording may stand for days, and must not hide one about the ship's safety."""
    return alarm.acknowledged, alarm.cause in ("recording", "disk"), _ORDER.index(alarm.kind), alarm.ahead_s


def _lies_in_harbour(own: OwnShip, targets: tuple[Target, ...], risks: Mapping[str, Risk], did: bool) -> bool:
    if own.speed_kn >= (_HARBOUR_BELOW_KN if did else STOPPED_BELOW_KN):
        return False
    at_rest = (t for t in targets if t.motion_known and not t.making_way)
    return sum(t.name in risks and risks[t.name].range_nm < _HARBOUR_WITHIN_NM for t in at_rest) >= _HARBOUR_SHIPS
