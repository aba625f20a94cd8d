"""The debrief in words, as rich text. Every word of a user's is escaped on its way in."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from html import escape

from PySide6.QtGui import QColor

from searoom.training import FULL_MARKS, Debrief, Encounter, Fault, Reviewed
from searoom.ui.features.training._figures import Figures
from searoom.wording import countdown_text, factor_text, miles, minutes_text

REVIEW_TITLES = ("UTC", "Ship", "Encounter", "Own duty", "Least range", "Findings")


def review_row(reviewed: Reviewed) -> tuple[str, ...]:
    met, when = reviewed.encounter, f"{datetime.fromtimestamp(reviewed.closest_s, UTC):%d %b %H:%M}"
    duty, rules = met.threat.duty if met.threat else "", dict.fromkeys(each.rule for each in reviewed.debrief.faults)
    return when, met.name, met.kind, duty, f"{miles(met.passing.cpa_nm)} nm", ", ".join(rules) or "none"


def verdict(debrief: Debrief) -> str:
    count = len(debrief.faults)
    if debrief.clock_s is not None:
        least = miles(debrief.sailed.encounters[0].passing.cpa_nm)
        return f"Least range {least} nm · {count or 'no'} finding{'' if count == 1 else 's'}"
    return f"Score {debrief.score} of {FULL_MARKS} · {count or 'no'} fault{'' if count == 1 else 's'}"


def verdict_ink(figures: Figures) -> QColor:
    faults = figures.debrief.faults
    return figures.fault_ink(any(fault.unsafe for fault in faults)) if faults else figures.colours.safe


class AccountText:
    """With `links`, each time is one, whose address is its seconds."""

    def __init__(self, figures: Figures, *, links: bool) -> None:
        self._figures, self._debrief, self._links = figures, figures.debrief, links

    def html(self) -> str:
        debrief = self._debrief
        parts = [self._encounter(encounter) for encounter in debrief.sailed.encounters]
        if not parts:
            parts.append(self._section("Encounters", [("", "No ship was a threat.")]))
        if others := debrief.faults_in(None):
            parts.append(self._section("Other faults", list(map(self._fault, others))))
        if debrief.clock_s is None:
            parts.append(self._section("The passage", list(self._passage())))
        return "".join(parts)

    def _encounter(self, encounter: Encounter) -> str:
        passing, faults = encounter.passing, self._debrief.faults_in(encounter)
        advised = self._debrief.advised.encounter_with(encounter.name, encounter.from_s)
        since = f", from {countdown_text(encounter.from_s)}" if encounter.from_s else ""
        rows = [("Duty", escape(encounter.duty)), ("You", self._actions(encounter.actions))]
        rows.append(("She", self._actions(encounter.her_actions)))
        if advised:
            rows.append(("Advice", self._actions(advised.actions)))
        how = f"{miles(passing.cpa_nm)} nm off at {self._time(passing.t_s)}, factor {factor_text(passing.factor)}"
        if encounter.cut_short and encounter.until_s < self._debrief.sailed.end_s:
            rows.append(("Range", f"{how}, when the visibility changed"))
        elif encounter.cut_short and self._debrief.clock_s is not None:
            rows.append(("Range", f"{how}, and still closing when the reports end"))
        else:
            rows.append(("Passed", how + (f" (advice: {miles(advised.passing.cpa_nm)} nm)" if advised else "")))
        rows += map(self._fault, faults)
        if not faults:
            rule = encounter.threat.rule if encounter.threat else "Rule 8"
            rows.append((_inked("✓ Kept", self._figures.colours.safe), f"{rule}, with the domains clear"))
        name = _inked(escape(encounter.name), self._figures.ink(encounter.index))
        return self._section(f"{name} · {encounter.kind}{since}", rows)

    def _actions(self, actions: Sequence[tuple[float, str]]) -> str:
        told = (f"{self._time(t_s)} {what}" for t_s, what in actions)
        return "<br>".join(told) or "held course and speed"

    def _fault(self, fault: Fault) -> tuple[str, str]:
        ink = self._figures.fault_ink(fault.unsafe)
        cost = f"<b>−{fault.points}</b>" if fault.points else "No points lost: the advice could not avoid this either."
        cost *= self._debrief.clock_s is None
        text = f"{_inked(escape(fault.rule), ink)}, {self._time(fault.t_s)}. {escape(fault.text)} {cost}"
        return _inked("✕ Unsafe" if fault.unsafe else "▲ Broken" if fault.source == "rule" else "▲ Custom", ink), text

    def _passage(self) -> Iterator[tuple[str, str]]:
        debrief, sailed = self._debrief, self._debrief.sailed
        orders = [f"{self._time(order.t_s)} {escape(str(order))}" for order in sailed.run.orders]
        if sailed.end_s > debrief.conned_s + 1:
            orders.append(f"From {countdown_text(debrief.conned_s)} she was sailed on with no further order.")
        yield "Orders", "<br>".join(orders) or "None"
        if sailed.time_lost_s is not None and debrief.advised.time_lost_s is not None:
            cost = f" <b>−{debrief.points_for_time}</b>" if debrief.points_for_time else ""
            advised = minutes_text(debrief.advised.time_lost_s)
            yield "Time lost", f"{minutes_text(sailed.time_lost_s)} (advice: {advised}){cost}"
        costs = [points for points in (*(fault.points for fault in debrief.faults), debrief.points_for_time) if points]
        working = "".join(f" − {points}" for points in costs)
        floor = ", and never below 0:" if sum(costs) > FULL_MARKS else " ="
        yield "Score", f"{FULL_MARKS}{working}{floor} <b>{debrief.score}</b>" if costs else f"<b>{FULL_MARKS}</b>"

    def _section(self, title: str, rows: list[tuple[str, str]]) -> str:
        faint = self._figures.colours.faint.name()
        cells = "".join(
            f'<tr><td width="78" style="color: {faint}">{head}</td><td>{text}</td></tr>' for head, text in rows
        )
        heading = f'<tr><td colspan="2"><big><b>{title}</b></big></td></tr>'
        return (
            f'<table width="100%" cellpadding="2" cellspacing="0" style="margin-bottom: 9px">{heading}{cells}</table>'
        )

    def _time(self, t_s: float) -> str:
        text = self._debrief.time_text(t_s)
        return f'<a href="{t_s:.0f}">{text}</a>' if self._links else text


def _inked(html: str, ink: QColor) -> str:
    return f'<b style="color: {ink.name()}">{html}</b>'
