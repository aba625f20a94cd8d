"""The debrief: a run, judged by the rules code that judges the planner, beside the run that the advice would give."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from searoom.model import LIKELY_COLLISION, Fleet, Track
from searoom.rules import Finding, Lapse
from searoom.training._encounter import Encounter, encounters_in
from searoom.training._judge import spells_of
from searoom.training._look_round import Cancelled
from searoom.training._run import Run
from searoom.training._score import DEPARTURE_POINTS, GROUNDING_POINTS, Fault, breach_points, score_of, time_points
from searoom.wording import countdown_text, factor_text, finding_text, time_of_day

_NEAR_FACTOR = 1.5
_PAST_AND_CLEAR_S = 5 * 60.0
_AS_DEEP = 0.05  # a breach within this of the advice's own is no worse


@dataclass(frozen=True, eq=False)
class Account:
    """How a run went until `end_s`. No time is lost or kept by a ship that is bound nowhere."""

    run: Run
    end_s: float
    encounters: tuple[Encounter, ...]
    findings: tuple[Finding, ...]  # own ship's
    time_lost_s: float | None

    @property
    def own_track(self) -> Track:
        return self.run.own_track.until(self.end_s)

    def encounter_with(self, name: str | None, t_s: float) -> Encounter | None:
        """A change of visibility begins a new encounter with the same ship."""
        hers = [each for each in self.encounters if each.name == name]
        return next((each for each in hers if t_s < each.until_s), hers[-1] if hers else None)


@dataclass(frozen=True, eq=False)
class Debrief:
    sailed: Account
    advised: Account
    conned_s: float  # after this she was sailed on under her last order
    faults: tuple[Fault, ...]  # in order of time
    clock_s: float | None = None  # for a real passage, which has no score: the Unix time of its start

    def time_text(self, t_s: float) -> str:
        return countdown_text(t_s) if self.clock_s is None else time_of_day(self.clock_s + t_s)

    @property
    def points_for_time(self) -> int:
        return time_points(self.sailed.time_lost_s, self.advised.time_lost_s)

    @property
    def score(self) -> int:
        return score_of(self.faults, self.points_for_time)

    def faults_in(self, encounter: Encounter | None) -> list[Fault]:
        """With None, those that concern no one ship."""
        return [fault for fault in self.faults if self.sailed.encounter_with(fault.other, fault.t_s) is encounter]


def debrief_of(run: Run, conned_s: float, cancelled: Cancelled | None = None) -> Debrief:
    """The run is first sailed on until every encounter is over, so that stopping early hides nothing."""
    sailed = _account(run.without_idle_advice(), conned_s, cancelled)
    advised = _account(Run.of(run.scenario, run.seed, con="advice"), 0.0, cancelled)
    faults = sorted((fault_of(finding, sailed, advised) for finding in sailed.findings), key=lambda fault: fault.t_s)
    return Debrief(sailed, advised, min(conned_s, sailed.end_s), tuple(faults))


def _account(run: Run, conned_s: float, cancelled: Cancelled | None) -> Account:
    end_s = max([conned_s, *(order.t_s for order in run.orders)])
    while (over_s := _over_s(run := run.sailed(end_s, cancelled))) > end_s:
        end_s = over_s
    end_s = max(min(end_s, run.end_s), 1.0)
    return replace(account_until(run, end_s), time_lost_s=_time_lost_s(run, end_s))


def account_until(run: Run, end_s: float, always: str | None = None) -> Account:
    """With an encounter for each threat, each ship that a finding names, and the one that is `always` to have one."""
    findings, encounters = list[Finding](), list[Encounter]()
    for spell in spells_of(run, end_s):
        found = [finding for finding in spell.findings() if finding.ship == run.scenario.own.name]
        encounters += encounters_in(spell, {always, *(finding.other for finding in found)})
        findings += found
    return Account(run, end_s, tuple(encounters), tuple(_in_earnest(findings, encounters)), None)


def _over_s(run: Run) -> float:
    """When she arrives or, if her last helm order leads elsewhere, is steady and past every ship that comes near."""
    scene, own = run.voyage.scene, run.own_track
    if own.end_s <= run.voyage.limit_s or run.moments[-1].con != "helm":
        return run.end_s
    meetings = Fleet(scene.hulls, run.tracks).approaches(scene.hulls[scene.own], own.until(run.end_s))
    meetings["factor"][scene.own] = math.inf
    last_s = meetings["at_s"][meetings["factor"] < _NEAR_FACTOR].max(initial=own.knots["t_s"][-2])
    return min(math.ceil(last_s + _PAST_AND_CLEAR_S), run.end_s)


def _in_earnest(findings: list[Finding], encounters: list[Encounter]) -> Iterator[Finding]:
    """Our limits are for avoiding action, and say nothing of how a ship regains her route once all are past."""
    past_s = max((encounter.passing.t_s for encounter in encounters), default=0.0)
    return (each for each in findings if each.other or each.lapse in (None, Lapse.TOO_FAST) or each.t_s < past_s)


def _time_lost_s(run: Run, end_s: float) -> float | None:
    """Against her best track with no other ship there. One that has not arrived makes for her route at the end."""
    voyage, own, first = run.voyage, run.voyage.scene.own, run.moment_at(0.0).in_force
    if not voyage.scene.scenario.own.route:
        return None
    track = run.own_track
    if track.end_s > end_s:
        track = voyage.back_to_route(own, run.tracks, end_s, run.moment_at(end_s).passed)
    reference = (first and first.plan.own.reference) or voyage.unhindered[own]
    return max(track.end_s - reference.end_s, 0.0)


def _kind_of(finding: Finding) -> tuple[object, ...]:
    """What two findings share if they differ only in their figures."""
    return finding.rule, finding.other, finding.unsafe or (finding.kind, finding.lapse, finding.violation)


def fault_of(finding: Finding, sailed: Account, advised: Account) -> Fault:
    unavoidable = _kind_of(finding) in map(_kind_of, advised.findings)
    text, points = finding_text(finding), GROUNDING_POINTS if finding.unsafe else DEPARTURE_POINTS
    if finding.kind == "breach" and (met := sailed.encounter_with(finding.other, finding.t_s)):
        factor, best = met.passing.factor, advised.encounter_with(finding.other, finding.t_s)
        what = "Likely collision" if factor < LIKELY_COLLISION else "Close pass"
        text = f"{what} with {met.name}: factor {factor_text(factor)}."
        points = breach_points(factor)
        unavoidable = unavoidable and best is not None and factor > best.passing.factor - _AS_DEEP
    return Fault(
        finding.rule, text, finding.t_s, finding.other, finding.unsafe, 0 if unavoidable else points, finding.source
    )
