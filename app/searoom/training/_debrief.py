"""The debrief: a run with its marks, beside the model answer, which is the run that the advice would give."""

from dataclasses import dataclass, replace
from functools import cached_property

from searoom.model import Scenario, ranges_nm
from searoom.training._account import Account, account_until
from searoom.training._casualty import casualty_in
from searoom.training._encounter import Encounter
from searoom.training._examiner import faults_of
from searoom.training._helm import ConOrder
from searoom.training._look_round import Cancelled
from searoom.training._record import Sailing
from searoom.training._run import Run
from searoom.training._saved import SavedRun
from searoom.training._score import Criterion, Fault, score_of, time_points
from searoom.training._voyage import Voyage
from searoom.wording import exercise_time, time_of_day


@dataclass(frozen=True, eq=False)
class Debrief:
    sailed: Account
    advised: Account
    conned_s: float  # after this she was sailed on under her last order
    faults: tuple[Fault, ...]  # in order of time
    clock_s: float | None = None  # for a real passage, which has no score: the Unix time of its start
    saved: SavedRun | None = None  # for an exercise, with its record

    def time_text(self, t_s: float) -> str:
        return exercise_time(t_s) if self.clock_s is None else time_of_day(self.clock_s + t_s)

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.saved.cadet if self.saved else "", self.sailed.run.scenario.name)))

    @property
    def points_for_time(self) -> int:
        return time_points(self.sailed.time_lost_s, self.advised.time_lost_s)

    @property
    def score(self) -> int:
        return score_of(self.faults, self.points_for_time)

    @property
    def passed(self) -> bool:
        return self.sailed.casualty is None and self.score >= self.sailed.run.scenario.marking.pass_mark

    @cached_property
    def least_nm(self) -> float | None:
        """To any ship, a threat or not."""
        run, track = self.sailed.run, self.sailed.own_track
        others = (each for index, each in enumerate(run.tracks) if index != run.voyage.scene.own)
        return min((float(ranges_nm(track, each)[1].min()) for each in others), default=None)

    def points_lost(self, criterion: Criterion) -> int:
        return sum(fault.points for fault in self.faults if fault.criterion == criterion)

    def faults_in(self, encounter: Encounter | None) -> list[Fault]:
        """With None, those that concern no one ship."""
        return [fault for fault in self.faults if self.sailed.encounter_with(fault.other, fault.t_s) is encounter]


def debrief_of(saved: SavedRun, run: Run | None = None, cancelled: Cancelled | None = None) -> Debrief:
    """A run that was saved with no record is sailed for one. `run` is that run, as far as it is worked out."""
    saved = saved.recorded(run, cancelled)
    assert saved.record
    voyage = replace(Voyage.of(saved.scenario, saved.record.plane), piloted=saved.record.piloted)
    sailed = _account(saved.scenario, voyage, saved.record.sailed, saved.orders)
    advised = _account(saved.scenario, voyage, saved.record.advised, (ConOrder(0.0, "advice"),))
    faults = sorted(faults_of(sailed, advised, saved.signals), key=lambda fault: fault.t_s)
    return Debrief(sailed, advised, min(saved.sailed_s, sailed.end_s), tuple(faults), saved=saved)


def _account(scenario: Scenario, voyage: Voyage, sailing: Sailing, orders: tuple[ConOrder, ...]) -> Account:
    ships, own = voyage.scene.scenario.ships, voyage.scene.own
    unhindered = tuple(
        sailing.tracks[k] if k != own and ships[k].behaviour == "script" else track
        for k, track in enumerate(voyage.unhindered)
    )
    run = Run.as_sailed(scenario, replace(voyage, unhindered=unhindered), sailing.tracks, orders)
    casualty = casualty_in(voyage, sailing.tracks, 0.0, sailing.end_s)
    return replace(account_until(run, sailing.end_s), time_lost_s=sailing.time_lost_s, casualty=casualty)
