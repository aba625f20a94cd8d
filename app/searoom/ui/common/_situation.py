"""The picture on the screen and all that follows from it. Every panel reads this, and nothing else."""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from searoom.model import Scenario
from searoom.rules import Fixed, TargetRow
from searoom.session import Picture, everyone
from searoom.ui.common._advice_worker import AdviceWorker
from searoom.ui.common._display_worker import DisplayWorker
from searoom.ui.common._kernels import Kernels
from searoom.ui.common._showing import Showing

_AGE_CHECK_MS = 250


class Situation(QObject):
    picture_changed = Signal()
    selection_changed = Signal()
    cleared = Signal()

    def __init__(self, parent: QObject, kernels: Kernels) -> None:
        super().__init__(parent)
        self.display_worker, self.advice_worker = DisplayWorker(self, kernels), AdviceWorker(self, kernels)
        self.selected: str | None = None
        self.amendments: list[Callable[[Scenario], Scenario]] = []
        self._showing: Showing | None = None
        self._runs = 0
        self._absent = self._fault = ""
        self._expired = False
        self._clock = QTimer(self, interval=_AGE_CHECK_MS)
        self._clock.timeout.connect(self._check_age)
        self._clock.start()
        self.display_worker.rows_changed.connect(lambda: self.advice_worker.heed(self.display_worker.rows or ()))

    @property
    def picture(self) -> Picture | None:
        return self._showing.picture if self._showing else None

    @property
    def scenario(self) -> Scenario | None:
        return self._showing.picture.scenario if self._showing else None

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
        """A threat, or a ship whose alarm is up."""
        return row.breach_s is not None or bool(self.picture and self.picture.symbol(row.name).dangerous)

    def amended(self, scenario: Scenario) -> Scenario:
        """With what the features add to every picture, such as charts. A source plans for this."""
        for amend in self.amendments:
            scenario = amend(scenario)
        return scenario

    def show(self, picture: Picture, *, continues: bool = False) -> None:
        """Show a picture with the plan that it carries, if any.

        One that `continues` the last is the same traffic a moment on, so the display stays up until it is renewed.
        """
        showing = self._begin(picture, continues)
        if self.withheld:
            showing.picture = replace(showing.picture, plan=None)
        self.advice_worker.take(showing)
        self._display_worker(showing, picture.fixed)

    def follow(self, picture: Picture, *, continues: bool = True) -> None:
        """Show a picture, and keep up advice for it through an `Adviser`, which starts afresh unless it continues."""
        showing = self._begin(picture, continues)
        if self.withheld:
            self.advice_worker.stop()
        else:
            self.advice_worker.follow(showing)
        self._display_worker(showing, self.advice_worker.fixed)

    def break_off(self) -> None:
        """Strike out the advice and the display now: the next picture will take a moment, and will not continue."""
        if self._showing:
            self.advice_worker.stop()
            self._runs += 1
            self._showing = Showing(replace(self._showing.picture, plan=None), self._runs)
            self.display_worker.break_off()

    def clear(self, reason: str = "") -> None:
        """Show no picture, and say why."""
        self._showing, self._absent = None, reason
        self.advice_worker.stop()
        self.display_worker.try_order(None)
        self.display_worker.clear()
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
        if self._showing and not self._expired:
            self._display_worker(self._showing, self._showing.picture.fixed or self.advice_worker.fixed)

    def close(self) -> None:
        self._clock.stop()

    def _begin(self, picture: Picture, continues: bool) -> Showing:
        picture, last = replace(picture, scenario=self.amended(picture.scenario)), self._showing
        if not (continues and last and not self._expired and _same_terms(last.picture.scenario, picture.scenario)):
            self._runs += 1
        if last:
            last.replaced_at = time.monotonic()
            self._keep_selection(last.picture.scenario, picture.scenario)
        self._showing, self._expired = Showing(picture, self._runs), False
        return self._showing

    def _keep_selection(self, last: Scenario, new: Scenario) -> None:
        """A target goes by her MMSI until her name is heard."""
        if self.selected and all(ship.name != self.selected for ship in everyone(new)):
            mmsi = next((ship.mmsi for ship in everyone(last) if ship.name == self.selected), None)
            if name := next((ship.name for ship in everyone(new) if mmsi and ship.mmsi == mmsi), None):
                self.selected = name

    def _display_worker(self, showing: Showing, fixed: Fixed | None) -> None:
        self.display_worker.take(showing, fixed, self._delay_s(showing.picture.scenario), withheld=bool(self.withheld))
        self.picture_changed.emit()

    def _delay_s(self, scenario: Scenario) -> float | None:
        """Advice once given keeps its time, so the display counts down to the next order. None: the usual delay."""
        orders = self.advice_worker.plan.own.orders if self.advice_worker.plan else ()
        due_s = next((order.t_s - self.elapsed_s for order in orders if order.end_s > self.elapsed_s), None)
        return max(due_s, 0.0) if due_s is not None and due_s < scenario.decision_time_s else None

    def _check_age(self) -> None:
        showing = self._showing
        expires_s = showing.picture.expires_s if showing and not self._expired else None
        if showing and expires_s is not None and time.monotonic() - showing.shown_at > expires_s:
            self._expired = True
            self._withdraw()
        self.display_worker.check_age()
        self.advice_worker.check_age()

    def _withdraw(self) -> None:
        self.advice_worker.stop()
        self.display_worker.clear()
        self.picture_changed.emit()


def _same_terms(last: Scenario, new: Scenario) -> bool:
    """Whether only the traffic differs: advice does not carry over to other rules, charts or another bridge."""
    return (last.own.name, last.own.draught_m) == (new.own.name, new.own.draught_m) and last == replace(
        new,
        name=last.name,
        ships=last.ships,
        contacts=last.contacts,
        visibility_changes_min=last.visibility_changes_min,
    )
