"""The debrief in words, as rich text. Every word of a user's is escaped on its way in."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from html import escape

from PySide6.QtGui import QColor

from searoom.training import CRITERIA, FULL_MARKS, Debrief, Encounter, Fault, Reviewed
from searoom.ui.features.training._figures import Figures
from searoom.wording import factor_text, in_plain_words, miles, minutes_text, signal_name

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
    casualty = debrief.sailed.casualty
    result = f"Fail: {casualty.kind}" if casualty else "Pass" if debrief.passed else "Fail"
    return f"{result} · {debrief.score} of {FULL_MARKS} · {count or 'no'} fault{'' if count == 1 else 's'}"


def verdict_ink(figures: Figures) -> QColor:
    debrief, faults = figures.debrief, figures.debrief.faults
    if debrief.clock_s is None:
        return figures.colours.safe if debrief.passed else figures.colours.danger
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
            parts = [self._marks(), *parts, self._section("The passage", list(self._passage()))]
        return "".join(parts)

    def _marks(self) -> str:
        """Every criterion with its source: those that lost marks, and then those that were met."""
        debrief, scenario, colours = self._debrief, self._debrief.sailed.run.scenario, self._figures.colours
        unmarked = not scenario.marking.signals or debrief.saved is None or debrief.saved.signals is None
        lost = {name: debrief.points_lost(name) for name in CRITERIA if not (unmarked and name == "signals")}
        rows = [
            (_inked(f"−{points}", colours.danger), f"<b>{CRITERIA[name].title}</b> ({CRITERIA[name].rules})")
            for name, points in lost.items()
            if points
        ]
        rows += [(_inked(f"−{debrief.points_for_time}", colours.danger), "<b>Time lost</b>")] * bool(
            debrief.points_for_time
        )
        met = (f"{CRITERIA[name].title} ({CRITERIA[name].rules})" for name, points in lost.items() if not points)
        rows.append((_inked("✓ No fault", colours.safe), f"<small>{' · '.join(met)}</small>"))
        return self._section(f"Marks: {debrief.score}, and {scenario.marking.pass_mark:g} passes", rows)

    def _encounter(self, encounter: Encounter) -> str:
        passing, faults = encounter.passing, self._debrief.faults_in(encounter)
        advised = self._debrief.advised.encounter_with(encounter.name, encounter.from_s)
        since = f", from {self._debrief.time_text(encounter.from_s)}" if encounter.from_s else ""
        rows = [("Duty", escape(encounter.duty)), ("You", self._actions(encounter.actions))]
        rows.append(("Target", self._actions(encounter.her_actions)))
        if advised:
            rows.append(("Advice", self._actions(advised.actions)))
        how = f"{miles(passing.cpa_nm)} nm off at {self._time(passing.t_s)}"
        how += in_plain_words(f", factor {factor_text(passing.factor)}") * (passing.factor < 1)
        if encounter.cut_short and encounter.until_s < self._debrief.sailed.end_s:
            rows.append(("Range", f"{how}, when the visibility changed"))
        elif encounter.cut_short and self._debrief.clock_s is not None:
            rows.append(("Range", f"{how}, and still closing when the reports end"))
        else:
            rows.append(("Passed", how + (f" (advice: {miles(advised.passing.cpa_nm)} nm)" if advised else "")))
        rows += map(self._fault, faults)
        if not faults:
            rule = encounter.threat.rule if encounter.threat else "Rule 8"
            rows.append((_inked("✓ Kept", self._figures.colours.safe), f"{rule}, with the safety zones clear"))
        name = _inked(escape(encounter.name), self._figures.ink(encounter.index))
        return self._section(f"{name} · {encounter.kind}{since}", rows)

    def _actions(self, actions: Sequence[tuple[float, str]]) -> str:
        told = (f"{self._time(t_s)} {what}" for t_s, what in actions)
        return "<br>".join(told) or "held course and speed"

    def _fault(self, fault: Fault) -> tuple[str, str]:
        ink = self._figures.fault_ink(fault.unsafe)
        cost = f"<b>−{fault.points}</b>" if fault.points else "No points lost: the model answer has this too."
        cost *= self._debrief.clock_s is None
        title = f"{CRITERIA[fault.criterion].title}: " * (self._debrief.clock_s is None) + in_plain_words(fault.rule)
        text = f"{_inked(escape(title), ink)}, {self._time(fault.t_s)}. {escape(in_plain_words(fault.text))} {cost}"
        return _inked("✕ Unsafe" if fault.unsafe else "▲ Broken" if fault.source == "rule" else "▲ Limit", ink), text

    def _passage(self) -> Iterator[tuple[str, str]]:
        debrief, sailed = self._debrief, self._debrief.sailed
        made = (debrief.saved and debrief.saved.signals) or ()
        done = [(t_s, "Fog signal off" if each == "silence" else signal_name(each)) for t_s, each in made]
        done += [(order.t_s, str(order)) for order in sailed.run.orders]
        orders = [f"{self._time(t_s)} {escape(text)}" for t_s, text in sorted(done, key=lambda each: each[0])]
        if sailed.end_s > debrief.conned_s + 1:
            orders.append(f"From {debrief.time_text(debrief.conned_s)} the ship was sailed on with no further order.")
        yield "Orders", "<br>".join(orders) or "None"
        if sailed.time_lost_s is not None and debrief.advised.time_lost_s is not None:
            cost = f" <b>−{debrief.points_for_time}</b>" if debrief.points_for_time else ""
            advised = minutes_text(debrief.advised.time_lost_s)
            yield "Time lost", f"{minutes_text(sailed.time_lost_s)} (advice: {advised}){cost}"
        if answer := sailed.run.scenario.answer:
            yield "Answer", escape(answer)

    def _section(self, title: str, rows: list[tuple[str, str]]) -> str:
        faint = self._figures.colours.faint.name()
        cells = "".join(
            f'<tr><td width="84" style="color: {faint}; white-space: nowrap">{head}</td><td>{text}</td></tr>'
            for head, text in rows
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
