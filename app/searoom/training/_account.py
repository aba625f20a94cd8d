"""How a run went: its encounters, and what the rules code that judges the planner finds wrong with it."""

from collections.abc import Iterator
from dataclasses import dataclass

from searoom.model import Track
from searoom.rules import Finding, Lapse
from searoom.training._casualty import Casualty
from searoom.training._encounter import Encounter, encounters_in
from searoom.training._judge import spells_of
from searoom.training._run import Run


@dataclass(frozen=True, eq=False)
class Account:
    """How a run went until `end_s`. No time is lost or kept by a ship that is bound nowhere."""

    run: Run
    end_s: float
    encounters: tuple[Encounter, ...]
    findings: tuple[Finding, ...]  # own ship's
    time_lost_s: float | None = None
    casualty: Casualty | None = None

    @property
    def own_track(self) -> Track:
        return self.run.own_track.until(self.end_s)

    def encounter_with(self, name: str | None, t_s: float) -> Encounter | None:
        """A change of visibility begins a new encounter with the same ship."""
        hers = [each for each in self.encounters if each.name == name]
        return next((each for each in hers if t_s < each.until_s), hers[-1] if hers else None)


def account_until(run: Run, end_s: float, always: str | None = None) -> Account:
    """With an encounter for each threat, each ship that a finding names, and the one that is `always` to have one."""
    findings, encounters = list[Finding](), list[Encounter]()
    for spell in spells_of(run, end_s, on_bridge=True):
        found = [finding for finding in spell.findings() if finding.ship == run.scenario.own.name]
        encounters += encounters_in(spell, {always, *(finding.other for finding in found)})
        findings += found
    return Account(run, end_s, tuple(encounters), tuple(_in_earnest(findings, encounters)))


def _in_earnest(findings: list[Finding], encounters: list[Encounter]) -> Iterator[Finding]:
    """Our limits are for avoiding action, and say nothing of how a ship regains her route once all are past."""
    past_s = max((encounter.passing.t_s for encounter in encounters), default=0.0)
    return (each for each in findings if each.other or each.lapse in (None, Lapse.TOO_FAST) or each.t_s < past_s)
