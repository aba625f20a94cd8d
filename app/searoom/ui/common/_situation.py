"""The picture on the screen and all that follows from it. Every panel reads this, and nothing else."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from searoom.chart import with_sea_room
from searoom.model import Scenario
from searoom.rules import TargetRow
from searoom.session import PastPositions, Picture, Snapshot, everyone
from searoom.ui.common._advice_worker import AdviceWorker
from searoom.ui.common._kernels import Kernels
from searoom.ui.common._showing import Showing
from searoom.ui.common._snapshot_worker import SnapshotWorker

_AGE_CHECK_MS = 250


class Situation(QObject):
    picture_changed = Signal()
    selection_changed = Signal()
    cleared = Signal()

    def __init__(self, parent: QObject, kernels: Kernels) -> None:
        super().__init__(parent)
        self.snapshot_worker, self.advice_worker = SnapshotWorker(self, kernels), AdviceWorker(self, kernels)
        self.selected: str | None = None
        self.past_positions = PastPositions()
        self.amendments: list[Callable[[Scenario], Scenario]] = []
        self._showing: Showing | None = None
        self._runs = 0
        self._absent = self._fault = ""
        self._expired = self._taking = self._has_plan = False
        self.advice_worker.changed.connect(self._take_plan)
        self._clock = QTimer(self, interval=_AGE_CHECK_MS)
        self._clock.timeout.connect(self._check_age)
        self._clock.start()
        self.snapshot_worker.rows_changed.connect(lambda: self.advice_worker.heed(self.snapshot_worker.rows or ()))

    @property
    def picture(self) -> Picture | None:
        return self._showing.picture if self._showing else None

    @property
    def shown_picture(self) -> Picture | None:
        """With the window's own reasons for withholding advice."""
        picture, withheld = self.picture, self.withheld
        return replace(picture, withheld=withheld) if picture and withheld != picture.withheld else picture

    @property
    def scenario(self) -> Scenario | None:
        return self._showing.picture.scenario if self._showing else None

    @property
    def snapshot(self) -> Snapshot | None:
        """The one whose advice is in force."""
        snapshot = self.snapshot_worker.snapshot
        return (
            snapshot if snapshot and snapshot.picture.plan and self.advice_worker.plan and not self.withheld else None
        )

    @property
    def withheld(self) -> str:
        """Why neither advice nor display may be shown, if so."""
        if self._fault or self.picture is None:
            return self._fault or self._absent or "There is no picture."
        if self._expired:
            return "The picture is no longer being renewed."
        return self.picture.withheld or ("Own position is lost." if self.picture.own_lost else "")

    @property
    def elapsed_s(self) -> float:
        """The time since the start of the plan in force."""
        held = self.advice_worker.held
        return self.picture.clock_s - held.clock_s if held and self.picture else 0.0

    def is_dangerous(self, row: TargetRow) -> bool:
        return self.picture is not None and self.picture.is_dangerous(row)

    def is_urgent(self, row: TargetRow) -> bool:
        return self.picture is not None and self.picture.is_urgent(row)

    def amended(self, scenario: Scenario) -> Scenario:
        """With what the features add to every picture, such as charts. A source plans for this."""
        for amend in self.amendments:
            scenario = amend(scenario)
        return with_sea_room(scenario)

    def show(self, picture: Picture, *, continues: bool = False) -> None:
        """Show a picture with the plan that it carries, if any.

        One that `continues` the last is the same traffic a moment on, so the display stays up until it is renewed.
        """
        showing = self._begin(picture, continues)
        if self.withheld:
            showing.picture = replace(showing.picture, plan=None)
        with self._changing():
            self.advice_worker.take(showing)

    def follow(self, picture: Picture, *, continues: bool = True) -> None:
        """Show a picture, and keep up advice for it through a `Session`, which starts afresh unless it continues."""
        showing = self._begin(picture, continues)
        with self._changing():
            if self.withheld:
                self.advice_worker.stop()
            else:
                self.advice_worker.follow(showing)

    def break_off(self) -> None:
        """Strike out the advice and the display now: the next picture will take a moment, and will not continue."""
        if self._showing:
            self.advice_worker.stop()
            self._runs += 1
            self._showing = Showing(replace(self._showing.picture, plan=None), self._runs)
            self.snapshot_worker.break_off()

    def clear(self, reason: str = "") -> None:
        """Show no picture, and say why."""
        self._showing, self._absent, self.past_positions = None, reason, PastPositions()
        self.advice_worker.stop()
        self.snapshot_worker.try_order(None)
        self.snapshot_worker.clear()
        self.select(None)
        self.cleared.emit()
        self.picture_changed.emit()

    def set_fault(self, reason: str) -> None:
        """Withdraw advice and display, whatever pictures come, until the reason is set to nothing."""
        self._fault = reason
        if reason:
            self._withdraw()

    def select(self, name: str | None) -> None:
        if name != self.selected:
            self.selected = name
            self.selection_changed.emit()

    def redraw_display(self) -> None:
        """After a change of the display's size or options."""
        self._take_snapshot()

    def close(self) -> None:
        self._clock.stop()

    def _begin(self, picture: Picture, continues: bool) -> Showing:
        picture, last = replace(picture, scenario=self.amended(picture.scenario)), self._showing
        if not (continues and last and not self._expired and picture.has_terms_of(last.picture)):
            self._runs += 1
        if last:
            last.replaced_at = time.monotonic()
            self._keep_selection(last.picture.scenario, picture.scenario)
        self.past_positions.take(picture)
        self._showing, self._expired = Showing(picture, self._runs), False
        return self._showing

    def _keep_selection(self, last: Scenario, new: Scenario) -> None:
        """A target goes by her MMSI until her name is heard."""
        if self.selected and all(ship.name != self.selected for ship in everyone(new)):
            mmsi = next((ship.mmsi for ship in everyone(last) if ship.name == self.selected), None)
            if name := next((ship.name for ship in everyone(new) if mmsi and ship.mmsi == mmsi), None):
                self.selected = name

    def _take_snapshot(self) -> None:
        """Of the picture that is showing, with the plan in force."""
        if self._showing and not (self._expired or self._taking):
            picture, held = self._showing.picture, self.advice_worker.held
            picture = replace(picture, plan=held.plan if held else None, plan_clock_s=held.clock_s if held else 0.0)
            picture = replace(picture, fixed=picture.fixed or self.advice_worker.fixed, withheld=self.withheld)
            self.snapshot_worker.take(self._showing, picture)

    def _take_plan(self) -> None:
        had, self._has_plan = self._has_plan, self.advice_worker.plan is not None
        if had and not self._has_plan:
            self.snapshot_worker.drop_advice()
        if had or self._has_plan:
            self._take_snapshot()

    @contextmanager
    def _changing(self) -> Iterator[None]:
        """One snapshot for a new picture and its plan together."""
        self._taking = True
        try:
            yield
        finally:
            self._taking = False
        self._take_snapshot()
        self.picture_changed.emit()

    def _check_age(self) -> None:
        showing = self._showing
        expires_s = showing.picture.expires_s if showing and not self._expired else None
        if showing and expires_s is not None and time.monotonic() - showing.shown_at > expires_s:
            self._expired = True
            self._withdraw()
        self.snapshot_worker.check_age()
        self.advice_worker.check_age()

    def _withdraw(self) -> None:
        self.advice_worker.stop()
        self.snapshot_worker.clear()
        self.picture_changed.emit()
