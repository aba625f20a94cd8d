"""The plan in force, and the planner's thread."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from searoom.io import InputError
from searoom.model import Scenario
from searoom.planner import Plan, SearchOptions
from searoom.rules import Fixed, TargetRow
from searoom.session import Picture, Session, first_plan
from searoom.ui.common._kernels import Kernels
from searoom.ui.common._showing import Showing
from searoom.ui.common._worker import Request

_GRACE_S = 4.0
_PROGRESS_EVERY_S = 0.1


@dataclass(frozen=True)
class Held:
    """A plan, the clock at its start, and the last picture in which it was known to hold."""

    plan: Plan
    clock_s: float
    showing: Showing


class AdviceWorker(QObject):
    changed = Signal()
    progressed = Signal()

    def __init__(self, parent: QObject, kernels: Kernels) -> None:
        super().__init__(parent)
        self.held: Held | None = None  # None as soon as it is stale
        self.refusal: InputError | None = None
        self.searching = False
        self.generations = 0
        self.fixed: Fixed | None = None  # the session's
        self._worker = kernels.worker("planner")
        self._session = Session()
        self._latest: Showing | None = None
        self.following = False
        self._rows: Sequence[TargetRow] = ()

    @property
    def plan(self) -> Plan | None:
        return self.held.plan if self.held else None

    def search(self, scenario: Scenario, improved: Callable[[Plan], object]) -> None:
        """Plan once. `improved` gets each better plan and the last, to put into the source's pictures."""

        def finish(found: Plan) -> None:
            self._progress(found.generations, searching=False)
            improved(found)

        def work(request: Request) -> Plan:
            options = SearchOptions(progress=self._reporter(request, improved), cancelled=request.cancelled)
            return first_plan(scenario, options)

        self.refusal, self.following = None, False
        self._worker.submit(work, finish, self._refused)
        self._progress(0, searching=True)

    def take(self, showing: Showing) -> None:
        """Hold the plan that comes with the picture, or none."""
        if self.following:
            self.stop()
        picture, self._latest = showing.picture, showing
        self._hold(Held(picture.plan, picture.plan_clock_s, showing) if picture.plan else None)

    def follow(self, showing: Showing) -> None:
        """Hand the picture to the session, which keeps its plan or makes another."""
        if not (self.following and self._latest and self._latest.run == showing.run):
            self.stop()
        self._latest, self.following, session = showing, True, self._session

        def finish(planned: Picture) -> None:
            assert planned.plan
            self.refusal, self.fixed = None, planned.fixed
            self._progress(planned.plan.generations, searching=False)
            held = Held(planned.plan, planned.clock_s, showing)
            self._hold(held if self._stands(held) else None)

        def work(request: Request) -> Picture:
            progress = self._reporter(request, lambda _: None)
            return session.planned(showing.picture, progress=progress, cancelled=request.cancelled)

        self._worker.submit(work, finish, self._refused, supersede=False)
        self.check_age()

    def heed(self, rows: Sequence[TargetRow]) -> None:
        """A plan from a moment ago does not stand, even until it is checked, against a threat that it never saw."""
        self._rows = rows
        self.check_age()

    def cancel(self) -> None:
        """End the search with the best plan so far."""
        self._worker.hurry()

    def stop(self) -> None:
        """End the search, and forget the advice."""
        self._worker.drop()
        self._session, self.fixed, self.following, self.refusal = Session(), None, False, None
        self._latest = None
        self._progress(0, searching=False)
        self._hold(None)

    def check_age(self) -> None:
        if self.held and not self._stands(self.held):
            self._hold(None)

    def _stands(self, held: Held) -> bool:
        if held.showing is self._latest:
            return True
        return held.showing.stands_for(self._latest, _GRACE_S) and held.plan.allows_for(self._rows)

    def _reporter(self, request: Request, improved: Callable[[Plan], object]) -> Callable[[int, Plan | None], None]:
        """The planner's `progress`, which runs on its thread."""
        reported_at: float | None = None

        def report(generations: int, best: Plan | None) -> None:
            nonlocal reported_at
            if reported_at is None:  # a search has begun, so the last plan no longer holds
                request.report(self._doubt)
            if reported_at is None or time.monotonic() - reported_at > _PROGRESS_EVERY_S:
                reported_at = time.monotonic()
                request.report(lambda: self._progress(generations, searching=True))
            if best:
                request.report(lambda: improved(best))

        return report

    def _doubt(self) -> None:
        """An unsafe plan promises nothing and is planned anew for every picture, so it stays until the next comes."""
        if self.plan and self.plan.status != "unsafe":
            self._hold(None)

    def _progress(self, generations: int, *, searching: bool) -> None:
        self.generations, self.searching = generations, searching
        self.progressed.emit()

    def _refused(self, error: InputError) -> None:
        self.refusal = error
        self._progress(0, searching=False)
        self._hold(None)

    def _hold(self, held: Held | None) -> None:
        self.held = held
        self.changed.emit()
