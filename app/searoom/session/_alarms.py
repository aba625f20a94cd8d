"""Alarms: each is raised once, and ends only when its cause is well and lastingly gone."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from searoom.model import STOPPED_BELOW_KN, minutes_text
from searoom.sensors import OwnShip, Target
from searoom.session._risk import Risk

Kind = Literal["danger", "lost target", "sensor"]

LIMIT_RANGES = {"cpa_nm": (0.01, 10.0), "tcpa_min": (1.0, 60.0)}
_CLEAR_BY = 1.2  # times each limit
_CLEAR_FOR_S = 30.0
_MUCH_CLOSER_NM = 0.15  # and half the CPA that was acknowledged
_HARBOUR_CPA_NM, _HARBOUR_TCPA_MIN = 0.05, 3.0
_HARBOUR_WITHIN_NM, _HARBOUR_SHIPS, _HARBOUR_BELOW_KN = 1.0, 3, 1.0
_ORDER: tuple[Kind, ...] = ("sensor", "danger", "lost target")


@dataclass(frozen=True)
class Limits:
    cpa_nm: float = 1.0
    tcpa_min: float = 20.0  # also the warning of a domain's breach
    domain: bool = True
    harbour: bool = False  # said by the officer; lying still among ships at rest says it too

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Limits":
        """From what `dataclasses.asdict` gave. Raises ValueError."""
        numbers = {name: float(stored.get(name, getattr(cls, name))) for name in LIMIT_RANGES}
        if not all(low <= numbers[name] <= high for name, (low, high) in LIMIT_RANGES.items()):
            raise ValueError("an alarm's limit is out of range")
        return cls(numbers["cpa_nm"], numbers["tcpa_min"], stored.get("domain") is not False)


@dataclass(frozen=True)
class Alarm:
    kind: Kind
    key: str  # the target's or the sensor's
    text: str
    raised_s: float
    acknowledged: bool = False
    name: str | None = None  # the target's
    tcpa_s: float = math.inf
    cpa_nm: float = math.inf
    known_cpa_nm: float = math.inf  # when the officer last took note of it
    held_s: float = 0.0  # when its cause was last there


class Alarms:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.in_harbour = False
        self.raised = 0  # since the watch began
        self._active: dict[tuple[Kind, str], Alarm] = {}
        self._given_up: set[str] = set()  # lost targets whose alarm was acknowledged

    @property
    def active(self) -> tuple[Alarm, ...]:
        """Those not yet acknowledged first, then the most urgent."""
        return tuple(sorted(self._active.values(), key=lambda a: (a.acknowledged, _ORDER.index(a.kind), a.tcpa_s)))

    @property
    def watched_keys(self) -> frozenset[str]:
        """The targets that must stay in the reckoning, heard or not."""
        return frozenset(key for kind, key in self._active if kind != "sensor")

    def set_limits(self, limits: Limits) -> None:
        """What the new limits do not call a danger ends at the next look, without the usual wait."""
        if limits != self.limits:
            self._active = {key: replace(alarm, held_s=-math.inf) for key, alarm in self._active.items()}
        self.limits = limits

    def keeps(self, target: Target) -> bool:
        """Whether a target belongs in the picture."""
        if not target.lost or ("lost target", target.key) in self._active:
            return True
        return target.key not in self._given_up and target.lately_heard

    def acknowledge(self, seen: Alarm) -> None:
        """Only the alarm as the officer saw it: one that has been raised anew since then goes on."""
        alarm = self._active.get((seen.kind, seen.key))
        if alarm is None or alarm.raised_s != seen.raised_s:
            return
        self._active[alarm.kind, alarm.key] = replace(alarm, acknowledged=True, known_cpa_nm=seen.cpa_nm)
        if alarm.kind == "lost target":
            self._given_up.add(alarm.key)
            self._active.pop(("danger", alarm.key), None)
            del self._active[alarm.kind, alarm.key]

    def judge_sensors(self, t_s: float, faults: Mapping[str, str]) -> None:
        """`faults` has a text for each sensor that is not working. A fault that comes and goes alarms once."""
        for key, text in faults.items():
            self._hold(Alarm("sensor", key, text, t_s, held_s=t_s))
        for alarm in [alarm for alarm in self._active.values() if alarm.kind == "sensor" and alarm.key not in faults]:
            if t_s - alarm.held_s >= _CLEAR_FOR_S:
                del self._active["sensor", alarm.key]
            elif not alarm.text.startswith("Over: "):
                self._active["sensor", alarm.key] = replace(alarm, text=f"Over: {alarm.text}")

    def suspend(self) -> None:
        """Without own position no danger can be judged. Its alarm stays, but its figures are no longer true."""
        for key, alarm in self._active.items():
            if alarm.kind == "danger":
                self._active[key] = replace(alarm, text=f"{alarm.name}: dangerous when own position was lost")

    def judge_targets(self, t_s: float, own: OwnShip, targets: tuple[Target, ...], risks: Mapping[str, Risk]) -> None:
        self.in_harbour = self.limits.harbour or _lies_in_harbour(own, targets, risks, self.in_harbour)
        self._given_up &= {target.key for target in targets if target.lost}
        self._follow_fusion(targets)
        present = set()
        for target in targets:
            if target.key not in self._given_up and target.name in risks:
                present.add(target.key)
                self._judge(t_s, own, target, risks[target.name])
        self._active = {key: alarm for key, alarm in self._active.items() if key[0] == "sensor" or key[1] in present}

    def _follow_fusion(self, targets: tuple[Target, ...]) -> None:
        """A radar target that turns out to have AIS is the same danger, not a new one."""
        for target in targets:
            for key in target.radar_keys:
                if key != target.key and (alarm := self._active.pop(("danger", key), None)):
                    self._active.setdefault(("danger", target.key), replace(alarm, key=target.key))

    def _judge(self, t_s: float, own: OwnShip, target: Target, risk: Risk) -> None:
        old = self._active.get(("danger", target.key))
        if cause := self._danger(own, target, risk, _CLEAR_BY if old else 1.0):
            tcpa_s = risk.tcpa_s if risk.tcpa_s > 0 else math.inf
            cpa_nm = risk.cpa_nm if risk.tcpa_s > 0 else risk.range_nm
            text = f"{target.name}: {cause}"
            alarm = Alarm("danger", target.key, text, t_s, False, target.name, tcpa_s, cpa_nm, cpa_nm, t_s)
            if old and old.acknowledged and self._much_closer(old, alarm):
                del self._active["danger", target.key]
            self._hold(alarm)
        elif old and t_s - old.held_s >= _CLEAR_FOR_S:
            del self._active["danger", target.key]
        elif old:
            self._active["danger", old.key] = replace(old, text=f"{target.name}: drawing clear", name=target.name)
        if not target.lost:
            self._active.pop(("lost target", target.key), None)
        elif cause or ("lost target", target.key) in self._active or (risk.coming_breach and not self.in_harbour):
            text = f"{target.name}: lost, last heard {minutes_text(target.age_s)} ago"
            self._hold(Alarm("lost target", target.key, text, t_s, name=target.name, held_s=t_s))

    def _much_closer(self, old: Alarm, new: Alarm) -> bool:
        return new.cpa_nm < min(self.limits.cpa_nm, old.known_cpa_nm / 2, old.known_cpa_nm - _MUCH_CLOSER_NM)

    def _danger(self, own: OwnShip, target: Target, risk: Risk, slack: float) -> str | None:
        cpa_nm, tcpa_min = self.limits.cpa_nm, self.limits.tcpa_min
        if self.in_harbour:
            cpa_nm, tcpa_min = min(cpa_nm, _HARBOUR_CPA_NM), min(tcpa_min, _HARBOUR_TCPA_MIN)
        cpa_nm, within_s = slack * cpa_nm, slack * 60 * tcpa_min
        if not target.motion_known:
            near = risk.range_nm < cpa_nm and not self.in_harbour
            return f"{risk.range_nm:.2f} nm off, motion unknown" if near else None
        if not target.making_way and own.speed_kn < (_HARBOUR_BELOW_KN if self.in_harbour else STOPPED_BELOW_KN):
            return None
        # The CPA limit is for ships that may move. A moored one is passed as her own small domain allows.
        if risk.cpa_nm < cpa_nm and 0 < risk.tcpa_s < within_s and (risk.factor < slack or not target.moored):
            return f"CPA {risk.cpa_nm:.2f} nm in {minutes_text(risk.tcpa_s)}"
        if self.limits.domain and not self.in_harbour and risk.factor < slack and risk.worst_s > 0:
            if risk.breach_s == 0:
                return f"inside the domain and closing, {risk.range_nm:.2f} nm off"
            if min(risk.breach_s, risk.worst_s) < within_s:
                return f"breaches the domain in {minutes_text(min(risk.breach_s, risk.worst_s))}"
        return None

    def _hold(self, alarm: Alarm) -> None:
        if old := self._active.get((alarm.kind, alarm.key)):
            alarm = replace(alarm, raised_s=old.raised_s, acknowledged=old.acknowledged, known_cpa_nm=old.known_cpa_nm)
        else:
            self.raised += 1
        self._active[alarm.kind, alarm.key] = alarm


def _lies_in_harbour(own: OwnShip, targets: tuple[Target, ...], risks: Mapping[str, Risk], did: bool) -> bool:
    if own.speed_kn >= (_HARBOUR_BELOW_KN if did else STOPPED_BELOW_KN):
        return False
    at_rest = (t for t in targets if t.motion_known and not t.making_way)
    return sum(t.name in risks and risks[t.name].range_nm < _HARBOUR_WITHIN_NM for t in at_rest) >= _HARBOUR_SHIPS
