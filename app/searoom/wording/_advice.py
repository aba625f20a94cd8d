"""Own ship's advice as it would be spoken: when, which side, the course, how long, the rule, the ship, the cost."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from searoom.io import InputError
from searoom.model import STAND_ON_LEAD_S, WAITING_RANGE_NM
from searoom.rules import Finding, governing
from searoom.session import Advice, HelmOrder, LastMoment, Picture, Snapshot, Stance
from searoom.wording._figures import miles, minutes_text, moment_text, three_figures, time_of_day
from searoom.wording._findings import finding_text
from searoom.wording._orders import duty_text, order_text, reason_text, threat_text
from searoom.wording._remarks import caution_text, note_text
from searoom.wording._signals import signal_text

_HEADLINES: dict[Stance, str] = {
    "hold": "Hold course and speed",
    "watching": "Hold course and speed",
    "no_way_out": "No manoeuvre is better than holding on",
    "no_safe_track": "No safe track was found",
    "ended": "The plan ends here",
}

_AS_GOOD_AS_PAST_S = 90.0  # the ship takes about so long to answer and turn
_AT_CPA_S = 10.0


class AdviceWords(NamedTuple):
    headline: str
    lines: tuple[str, ...]
    warnings: tuple[str, ...]  # the findings, worst first; then the cautions and the notes


def advice_words(snapshot: Snapshot) -> AdviceWords:
    """The sound signals are the last of the lines."""
    words, signals = _words(snapshot), snapshot.advice.signals if snapshot.advice else ()
    return words._replace(lines=(*words.lines, *map(signal_text, signals)))


def _words(snapshot: Snapshot) -> AdviceWords:
    advice, picture = snapshot.advice, snapshot.picture
    if advice is None or advice.stance == "withdrawn":
        return AdviceWords(f"No advice. {why_withdrawn(snapshot)}".strip(), (), ())
    warnings = *map(_cited, advice.findings), *map(caution_text, advice.cautions), *map(note_text, advice.notes)
    if advice.stance == "no_safe_track":
        aground = next(finding_text(each) for each in advice.findings if each.aground)
        return AdviceWords(_HEADLINES[advice.stance], (aground, "Check the route and the draught"), warnings)
    if advice.stance != "order":
        later = [_spoken(advice.orders[:1])] if advice.orders else []
        lines = () if advice.stance == "ended" else (*_why_hold(advice), *_outcome(advice), *later)
        return AdviceWords(_HEADLINES[advice.stance], lines, warnings)
    first = advice.leading[0]
    if advice.holding:
        return AdviceWords(_holding(advice, snapshot), (f"Then {_then(first, picture)}", *_outcome(advice)), warnings)
    waits = first.purpose == "route" and advice.threats and not any(order.threat for order in advice.orders)
    lines = (
        *_what_follows(advice, picture),
        _reason(first, snapshot),
        *filter(None, [duty_text(first.threat) if first.threat else ""]),
        *(_why_hold(advice) if waits else ()),
        *_outcome(advice),
    )
    headline = _spoken(advice.leading)
    if any(note.kind in ("more", "other_side", "shorter", "unheeded") for note in advice.notes):
        headline = f"Change of plan: {headline[0].lower()}{headline[1:]}"
    return AdviceWords(headline, lines, warnings)


def _reason(order: HelmOrder, snapshot: Snapshot) -> str:
    """A ship is past only once her range opens."""
    passings = snapshot.passings_from(order.in_s) if order.purpose == "past_and_clear" else ()
    if closing := next((each for each in passings if each.t_s > _AT_CPA_S), None):
        return f"{reason_text(order)}. {closing.other} is still closing: watch her"
    clear = passings and snapshot.advice and snapshot.advice.status != "unsafe"
    return "Past and clear: back to the route" if clear else reason_text(order)


def _cited(finding: Finding) -> str:
    return f"{finding.rule}: {finding_text(finding)}" if finding.source == "rule" else finding_text(finding)


def _holding(advice: Advice, snapshot: Snapshot) -> str:
    picture, in_s = snapshot.picture, advice.leading[0].in_s
    heading = three_figures(advice.heading_deg or 0.0)
    about = f"about {time_of_day(picture.clock_s + in_s)[:5]}" if picture.utc else moment_text(picture, in_s)
    if advice.threats:
        her = min(advice.threats, key=lambda threat: abs(threat.closest_s - in_s))
        passings_s = (each.t_s for each in snapshot.passings_from(in_s) if each.other == her.name)
        if next(passings_s, her.closest_s - in_s) > _AS_GOOD_AS_PAST_S:
            return f"Hold {heading} until clear of {her.name}, {about}"
        return f"Hold {heading} until {her.name} is past, {about}"
    return f"Hold {heading} until the way back is clear, {about}"


def _then(order: HelmOrder, picture: Picture) -> str:
    then = order_text(order) if order.heading_deg is None else f"{order.side} {three_figures(order.heading_deg)}"
    deadline = (
        f"before {time_of_day(picture.clock_s + order.in_s + 60)[:5]}"
        if picture.utc
        else f"within {minutes_text(order.in_s + 30)}"
    )
    return f"{then} {deadline}" if order.binding else then


def why_withdrawn(snapshot: Snapshot) -> str:
    if isinstance(error := snapshot.failure, InputError):
        return str(error)
    if error:
        return f"Searoom has failed: {type(error).__name__}: {error}"
    return snapshot.picture.withheld or ("Own position is lost." if snapshot.picture.own_lost else "")


def last_moment_text(last: LastMoment, picture: Picture) -> str:
    if last.kind == "none":
        return "No single manoeuvre is clear"
    title = "Last moment to act" if last.kind == "lawful" else "Last clear manoeuvre"
    return f"{title}: {moment_text(picture, last.in_s)}"


def _spoken(orders: Sequence[HelmOrder]) -> str:
    when = f"In {minutes_text(orders[0].in_s)}" if orders[0].in_s else "Now"
    return f"{when} {' and '.join(map(order_text, orders))}"


def _what_follows(advice: Advice, picture: Picture) -> Iterator[str]:
    steady_s = max(order.steady_s for order in advice.leading)
    for order in advice.orders[len(advice.leading) :][:1]:
        then = _then(order, picture)
        if order.in_s > steady_s:
            yield f"Hold {minutes_text(order.in_s - steady_s)}, then {then}"
        else:
            yield f"Also {then}" if order.binding else f"Also {then} {moment_text(picture, order.in_s)}"


def _outcome(advice: Advice) -> Iterator[str]:
    parts = []
    if passing := advice.passing:
        parts.append(f"Passes {passing.other} at {miles(passing.cpa_nm)} nm")
    if advice.time_lost_s >= 1:
        parts.append(f"{'costs' if parts else 'Costs'} {minutes_text(advice.time_lost_s)}")
    yield from filter(None, [" · ".join(parts)])


def _why_hold(advice: Advice) -> Iterator[str]:
    if advice.own_stopped:
        bound = any(threat.owed and threat.encounter != "stopped ship" for threat in advice.threats)
        yield "Own ship is stopped" + ", but under way she has her duties (Rule 3(i))" * bound
    if not advice.threats:
        yield "No ship is a threat"
        return
    threat = governing(advice.threats)
    yield threat_text(threat)
    yield from filter(None, [duty_text(threat)])
    if advice.stance == "watching":
        yield "Watching her. It is too early for an order"
    if threat.owed or advice.stance not in ("hold", "watching"):
        return
    if threat.sector:
        yield f"By the diagram she acts first. If she has not by {WAITING_RANGE_NM:g} nm, you must"
        yield "That is only the diagram's convention: Rule 19 binds both ships"
    elif threat.encounter != "stopped ship":
        may_s = threat.breach_s - STAND_ON_LEAD_S
        yield f"Stand on. If she does not give way, you may act {f'in {minutes_text(may_s)}' if may_s > 0 else 'now'}"
