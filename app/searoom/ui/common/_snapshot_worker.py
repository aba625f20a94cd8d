"""The snapshot on the screen, with its course/speed display and the trial manoeuvre."""

import time
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from searoom.ctpa import Display, Trial
from searoom.io import InputError
from searoom.rules import TargetRow
from searoom.session import LastMoment, Picture, Snapshot
from searoom.ui.common._kernels import Kernels
from searoom.ui.common._showing import Showing
from searoom.ui.common._worker import Request

_GRACE_S = 2.0
_MOMENTS_EVERY_S = 3.0


class TrialOrder(NamedTuple):
    course_deg: float
    speed_kn: float
    delay_s: float | None = None  # None: the display's


class SnapshotWorker(QObject):
    snapshot_changed = Signal()
    rows_changed = Signal()
    display_changed = Signal()
    trial_changed = Signal()
    moments_changed = Signal()

    def __init__(self, parent: QObject, kernels: Kernels) -> None:
        super().__init__(parent)
        self.snapshot: Snapshot | None = None  # None as soon as it is stale
        self.rows: list[TargetRow] | None = None  # None: not worked out
        self.display: Display | None = None  # None as soon as it is stale
        self.display_of: Snapshot | None = None  # what it is drawn for, unless it is as in the papers
        self.last_display: Display | None = None  # stale or not: only ever to be drawn without its clear pixels
        self.refusal = ""
        self.trial_order: TrialOrder | None = None
        self.trial: Trial | None = None
        self.size, self.grounding, self.as_in_papers = 301, True, False
        self._worker, self._moments_worker = kernels.worker("snapshot"), kernels.worker("last moments")
        self._latest: Showing | None = None
        self._shown: Showing | None = None
        self._displayed: Showing | None = None
        self._moment: tuple[Showing, LastMoment | None] | None = None
        self._moment_asked: tuple[object, float] = None, 0.0
        self._withheld = False
        self._worked: dict[Showing, Snapshot] = {}  # the last, which only the worker's thread touches

    def take(self, showing: Showing, picture: Picture) -> None:
        """`picture` is the one that is showing, with the plan in force."""
        continues = self._latest is not None and self._latest.run == showing.run
        self._latest, withheld = showing, bool(picture.withheld)
        drawn = partial(Snapshot.display, size=self.size, grounding=self.grounding, as_in_papers=self.as_in_papers)
        if picture.own_lost or withheld != self._withheld:
            self._withheld = withheld
            self.clear(rows=picture.own_lost)
        if picture.own_lost:
            return

        def work(request: Request) -> tuple[Snapshot, Display] | None:
            snapshot = Snapshot.of(picture, self._worked.get(showing))
            self._worked = {showing: snapshot}
            rows = snapshot.targets
            request.report(lambda: self._set_snapshot(showing, snapshot, rows))
            return None if withheld or request.cancelled() else (snapshot, drawn(snapshot))

        answered = partial(self._answered, showing, self.as_in_papers)
        self._worker.submit(work, answered, self._refused, supersede=not continues)
        self.check_age()

    def drop_advice(self) -> None:
        """The plan no longer holds, so neither does anything that was made from it."""
        self._worker.drop()
        self._moments_worker.drop()
        self.snapshot = self._moment = None
        self.snapshot_changed.emit()

    def clear(self, *, rows: bool = True) -> None:
        self.drop_advice()
        self.last_display = self.display_of = self._displayed = None
        self.refusal, self._moment_asked = "", (None, 0.0)
        self._set_display(None)
        if rows:
            self._set_rows(None)

    def break_off(self) -> None:
        self._worker.drop()
        self._latest = None
        self.check_age()

    def check_age(self) -> None:
        if self.snapshot and not self._stands(self._shown):
            self.snapshot = None
            self.snapshot_changed.emit()
        if self.display and not self._stands(self._displayed):
            self._set_display(None)

    def try_order(self, order: TrialOrder | None) -> None:
        self.trial_order = order
        self.trial = self.display.trial(*order) if order and self.display else None
        self.trial_changed.emit()

    @property
    def last_moment(self) -> LastMoment | None:
        """It takes long to find, so one from a moment ago serves."""
        if not (self._moment and self.snapshot and self._moment[0].stands_for(self._latest, 3 * _MOMENTS_EVERY_S)):
            return None
        showing, last = self._moment
        return last and self.snapshot.with_time_gone(last, self.snapshot.picture.clock_s - showing.picture.clock_s)

    def _stands(self, showing: Showing | None) -> bool:
        return showing is not None and showing.stands_for(self._latest, _GRACE_S)

    def _answered(self, showing: Showing, as_in_papers: bool, found: tuple[Snapshot, Display] | None) -> None:
        if found is None:
            return
        snapshot, display = found
        self.last_display, self._displayed, self.refusal = display, showing, ""
        self.display_of = None if as_in_papers else snapshot
        self._set_display(display if self._stands(showing) else None)
        plan, (asked_for, asked_at) = snapshot.picture.plan, self._moment_asked
        subject = showing.run, plan and plan.generations
        if plan and (subject != asked_for or self._moment is None or time.monotonic() - asked_at > _MOMENTS_EVERY_S):
            self._moment_asked = subject, time.monotonic()
            self._moments_worker.submit(
                lambda _: (showing, snapshot.last_moment(display)), self._set_moment, supersede=False
            )

    def _refused(self, error: InputError) -> None:
        self.last_display, self.refusal = None, str(error)
        self.drop_advice()
        self._set_display(None)

    def _set_moment(self, moment: tuple[Showing, LastMoment | None]) -> None:
        self._moment = moment
        self.moments_changed.emit()

    def _set_snapshot(self, showing: Showing, snapshot: Snapshot, rows: list[TargetRow]) -> None:
        self.snapshot, self._shown = snapshot if self._stands(showing) else None, showing
        self._set_rows(rows)
        self.snapshot_changed.emit()

    def _set_rows(self, rows: list[TargetRow] | None) -> None:
        self.rows = rows
        self.rows_changed.emit()

    def _set_display(self, display: Display | None) -> None:
        self.display = display
        if self.trial_order:
            self.try_order(self.trial_order)
        self.display_changed.emit()
