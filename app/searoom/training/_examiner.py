"""From what the rules find wrong with a run to its marks, each under one criterion."""

from collections.abc import Iterator, Sequence

import numpy as np

from searoom.model import LIKELY_COLLISION, side_of
from searoom.rules import HOUSE_LIMIT, Authority, Finding, Lapse
from searoom.training._account import Account
from searoom.training._casualty import Casualty
from searoom.training._encounter import Alteration, Encounter
from searoom.training._score import FULL_MARKS, LIMIT_POINTS, Criterion, Fault, breach_points, lapse_points
from searoom.training._signal_marks import signal_faults
from searoom.training._whistles import Sounded
from searoom.wording import factor_text, finding_text, minutes_text

_AS_DEEP = 0.05  # a breach within this of the model answer's own is no worse
_AS_SOON_S, _AS_SOON_IN_EXTREMIS_S = 120.0, 20.0
_OF_A_KIND: dict[str, Criterion] = {
    "breach": "past_and_clear",
    "not_clear_alone": "past_and_clear",
    "scheme": "routeing",
    "channel_side": "routeing",
    "mark_side": "routeing",
}
_OF_A_LAPSE: dict[Lapse | None, Criterion] = {
    Lapse.NO_ACTION: "early",
    Lapse.LATE: "early",
    Lapse.NO_REASON: "standing_on",
    Lapse.EARLY: "standing_on",
    Lapse.SLIGHT_TURN: "bold",
    Lapse.LARGE_TURN: "bold",
    Lapse.SHORT_HOLD: "past_and_clear",
    Lapse.CROSSES_AHEAD: "across_bow",
    Lapse.TOO_FAST: "safe_speed",
    Lapse.ADDS_SPEED: "safe_speed",
}


def faults_of(sailed: Account, advised: Account, signals: Sequence[Sounded] | None) -> list[Fault]:
    """A criterion is failed once for each ship. Signals are not marked where it is not known which were made."""
    findings = (each for each in sailed.findings if not (_is_good_practice(each) or _is_a_trim(each, sailed)))
    faults = [fault_of(each, sailed, advised) for each in findings]
    for encounter in sailed.encounters:
        model = advised.encounter_with(encounter.name, encounter.from_s)
        faults += *_small_changes(encounter, model, sailed), *_causes_of_close_pass(encounter, model, sailed)
    if signals is not None and sailed.run.scenario.marking.signals:
        faults += signal_faults(sailed, signals)
    if casualty := sailed.casualty:
        faults.insert(0, _casualty_fault(casualty))
    worst: dict[object, Fault] = {}
    for fault in sorted(faults, key=lambda fault: -fault.points):
        worst.setdefault((fault.criterion, sailed.encounter_with(fault.other, fault.t_s)), fault)
    return list(worst.values())


def fault_of(finding: Finding, sailed: Account, advised: Account) -> Fault:
    unavoidable = _kind_of(finding) in map(_kind_of, advised.findings)
    text, points = finding_text(finding), FULL_MARKS if finding.aground else lapse_points(finding.source)
    if finding.kind == "breach" and (met := sailed.encounter_with(finding.other, finding.t_s)):
        factor = met.passing.factor
        what = "Likely collision" if factor < LIKELY_COLLISION else "Close pass"
        text = f"{what} with {met.name}: factor {factor_text(factor)}."
        points = breach_points(factor)
        unavoidable = unavoidable and not _is_closer(met, advised.encounter_with(finding.other, finding.t_s))
    place, points = (finding.t_s, finding.other), 0 if unavoidable else points
    return Fault(finding.rule, text, *place, finding.unsafe, points, finding.source, _criterion_of(finding))


def _criterion_of(finding: Finding) -> Criterion:
    if finding.kind != "lapse":
        return _OF_A_KIND.get(finding.kind, "safe_water")
    if finding.lapse == Lapse.OFF_DIAGRAM and finding.value * sum(finding.limits) > 0:
        return "bold"
    return _OF_A_LAPSE.get(finding.lapse, "side")


def _is_good_practice(finding: Finding) -> bool:
    """The planner avoids doing more than is asked, since that costs time. An examiner has nothing against it."""
    if finding.lapse == Lapse.OFF_DIAGRAM and _criterion_of(finding) == "bold":
        return abs(finding.value) > max(map(abs, finding.limits))
    in_fog = finding.threat is not None and finding.threat.sector is not None
    return finding.lapse in (Lapse.LARGE_TURN, Lapse.COURSE_AND_SPEED) or (in_fog and finding.lapse == Lapse.NO_REASON)


def _is_a_trim(finding: Finding, sailed: Account) -> bool:
    """Only the first turn for a ship must be bold. Those that follow it are judged together."""
    firsts = (turn.t_s for each in sailed.encounters if each.threat and (turn := each.first_turn))
    return finding.lapse == Lapse.SLIGHT_TURN and all(abs(t_s - finding.t_s) > 1 for t_s in firsts)


def _kind_of(finding: Finding) -> tuple[object, ...]:
    """What two findings share if they differ only in their figures."""
    how = finding.unsafe or (finding.kind, finding.lapse, finding.violation, _is_good_practice(finding))
    return _criterion_of(finding), finding.rule, finding.other, how


def _is_closer(encounter: Encounter, model: Encounter | None) -> bool:
    factor = encounter.passing.factor
    return factor < 1 and (model is None or model.passing.factor >= 1 or factor < model.passing.factor - _AS_DEEP)


def _casualty_fault(casualty: Casualty) -> Fault:
    collision = casualty.kind == "collision"
    other, title = casualty.what if collision else None, casualty.kind.capitalize()
    criterion: Criterion = "past_and_clear" if collision else "safe_water"
    return Fault(title, f"{casualty}.", casualty.t_s, other, True, FULL_MARKS, "house", criterion)


def _small_changes(encounter: Encounter, model: Encounter | None, sailed: Account) -> Iterator[Fault]:
    def small_steps(met: Encounter | None) -> list[Alteration]:
        first = met and met.first_turn
        steps = [step for turn in met.turns for step in turn] if met else []
        return [step for step in steps if first and 0 < step.change_deg * np.sign(first.change_deg) < bold_deg - 1]

    bold_deg = sailed.run.scenario.marking.bold_deg
    steps = small_steps(encounter)
    if encounter.threat and not encounter.confined and len(steps) > max(len(small_steps(model)), 1):
        sizes = ", ".join(f"{abs(step.change_deg):.0f}°" for step in steps)
        text = f"Small alterations, one after another ({sizes}), are hard for {encounter.name} to see."
        yield Fault("Rule 8(b)", text, steps[1].t_s, encounter.name, False, LIMIT_POINTS, "rule", "small_changes")


def _causes_of_close_pass(encounter: Encounter, model: Encounter | None, sailed: Account) -> Iterator[Fault]:
    """Where a pass was closer than the model answer's, what was done worse than there."""
    threat, name, turn = encounter.threat, encounter.name, encounter.first_turn

    def fault(criterion: Criterion, t_s: float, text: str, rule: str = HOUSE_LIMIT) -> Fault:
        source: Authority = "house" if rule == HOUSE_LIMIT else "rule"
        return Fault(rule, text, t_s, name, False, lapse_points(source), source, criterion)

    if not _is_closer(encounter, model):
        return
    if threat is None:
        if turn and not encounter.her_actions:
            yield fault(
                "side", turn.t_s, f"The turn led to close quarters with {name}, who was no threat.", "Rule 8(c)"
            )
        return
    timing: Criterion = "standing_on" if threat.duty == "stand on" else "early"
    if not encounter.actions:
        broken = sailed.casualty is not None and sailed.casualty.what == name
        rule = ("Rule 17(b)" if timing == "standing_on" else threat.rule) if broken else HOUSE_LIMIT
        yield fault(timing, encounter.from_s + threat.breach_s, f"No action was taken to keep clear of {name}.", rule)
    elif model and encounter.acted_s > model.acted_s + (_AS_SOON_IN_EXTREMIS_S if threat.in_extremis else _AS_SOON_S):
        later = minutes_text(encounter.acted_s - model.acted_s)
        yield fault(
            timing, encounter.acted_s, f"The action for {name} came {later} after the model answer's: too late."
        )
    if turn and model and (better := model.first_turn):
        told = f"The turn of {abs(turn.change_deg):.0f}° to {side_of(turn.change_deg)}"
        if turn.change_deg * better.change_deg < 0:
            yield fault("side", turn.t_s, f"{told} did not clear {name}. The other side does better.")
        elif abs(turn.change_deg) < min(sailed.run.scenario.marking.bold_deg, abs(better.change_deg)) - 1:
            yield fault("bold", turn.t_s, f"{told} was too small to clear {name}.")
