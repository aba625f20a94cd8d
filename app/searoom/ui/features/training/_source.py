"""A simulation as the window's source of pictures. The run is worked out ahead of the clock, on another thread."""

import time
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMessageBox

from searoom.ctpa import Trial
from searoom.io import InputError
from searoom.model import Scenario
from searoom.planner import load_kernels
from searoom.session import Picture
from searoom.training import ConOrder, Run, SavedRun, order_of, write_run
from searoom.ui.common import Change, Request, Source, Timeline, Worker, message_box
from searoom.ui.shell import Bridge, ask_save_path

_AHEAD_S = 10 * 60.0
_ANSWER_EVERY_S = 0.15
_OF_THE_VIEW = ("own ship", "fog signal")  # changes that hold from now on, and leave the run as it is
_WITHHELD = "Exam: the advice and the display are hidden until the end."


class Simulation(Source):
    shown = Signal()
    ended = Signal()  # the clock has come to the end of the run
    stopped = Signal()

    takes_orders = True
    timeline: Timeline

    def __init__(self, bridge: Bridge, worker: Worker, saved: SavedRun) -> None:
        super().__init__(bridge)
        self._bridge, self._worker, self._begun_as = bridge, worker, saved
        self._scenario = _with_own_at_the_con(saved.scenario)
        self.title, self.exam = saved.scenario.name, saved.exam
        self.mode = "EXAM" if saved.exam else "SIMULATION"
        self.run: Run | None = None
        self.t_s = 0.0  # of the picture, which lags the time bar while the ships are still deciding
        self.sailed_s = saved.sailed_s
        self.kept_orders = saved.orders  # those that are saved or debriefed
        self.timeline = Timeline(self, rate=10)
        self.timeline.moved.connect(self._moved)

    @property
    def orders(self) -> tuple[ConOrder, ...]:
        return self.run.orders if self.run else self._begun_as.orders

    @property
    def at_end(self) -> bool:
        return self.run is not None and self.t_s >= self.run.end_s

    def start(self) -> None:
        self._bridge.situation.show(Picture(self._scenario, withheld=_WITHHELD if self.exam else ""))
        self.refresh()

    def stop(self) -> None:
        self._worker.drop()
        self.stopped.emit()
        self.deleteLater()

    def may_stop(self) -> bool:
        if self.orders == self.kept_orders:
            return True
        self.timeline.play(False)
        choice = QMessageBox.StandardButton
        box = message_box(self._bridge.window, "End the simulation", "Save this run, to replay or debrief it later?")
        box.setStandardButtons(choice.Save | choice.Discard | choice.Cancel)
        answer = box.exec()
        return self.save() if answer == choice.Save else answer == choice.Discard

    def refresh(self) -> None:
        scenario, seed, orders = self._bridge.situation.amended(self._scenario), self._begun_as.seed, self.orders
        if self.run and self.run.scenario == scenario:
            self._show(continues=False)
            return

        def begin(_: Request) -> Run:
            load_kernels()
            return Run.of(scenario, seed, orders)

        def take(run: Run) -> None:
            resumed_s = self.sailed_s if self.exam else self.timeline.t_s
            self.timeline.set_span(0.0, run.voyage.limit_s, resumed_s)
            self._take(run, continues=False)

        self._begun_as, self.run = replace(self._begun_as, orders=orders), None
        self._bridge.situation.break_off()
        self._worker.submit(begin, take, self._refused)

    def change(self, what: str, change: Change) -> None:
        """The fog comes down or lifts now, if it has not yet. Any other term holds for the whole run."""
        scenario = self._scenario
        if self.exam:
            self._bridge.say("The terms of an exam cannot be changed.")
        elif what in _OF_THE_VIEW:
            super().change(what, change)
        else:
            if what != "visibility":
                self._scenario = change(scenario)
            elif self.run and 0 < self.t_s < self.run.voyage.change_s:
                self._scenario = replace(scenario, visibility_changes_min=int(self.t_s) / 60)
            else:
                self._scenario = replace(change(scenario), visibility_changes_min=None)
            self.refresh()

    def take_order(self, trial: Trial) -> None:
        shown = self._bridge.situation.scenario
        if shown and shown.own.name == self._scenario.own.name:
            self.order(order_of(trial))
        else:
            self._bridge.say("Only own ship takes orders.")

    def order(self, order: ConOrder) -> None:
        """At the time of the picture. Whatever was ordered later is forgotten."""
        if self.run is None or self.at_end or (self.exam and order.con == "advice"):
            return
        if any(each.t_s > self.t_s for each in self.orders):
            self._bridge.say("Going on differently from here.")
        self._worker.drop()
        self.timeline.t_s = self.sailed_s = self.t_s
        self._take(self.run.with_order(replace(order, t_s=self.t_s)))

    def end_exam(self) -> None:
        if self.exam:
            self.exam, self.mode = False, "SIMULATION"
            self._bridge.window.header.mode.setText(self.mode)
            if self.run:
                self._take(self.run, continues=False)

    def save(self) -> bool:
        self.timeline.play(False)
        bridge, scenario = self._bridge, self._bridge.situation.amended(self._scenario)
        name, kinds = f"{self.title} (run)", {"json": "Searoom run"}
        if not (path := ask_save_path(bridge.window, "Save the run", name, kinds, bridge.files.folder)):
            return False
        try:
            write_run(SavedRun(scenario, self._begun_as.seed, self.orders, self.sailed_s, self.exam), path)
        except InputError as error:
            bridge.complain(error)
            return False
        self.kept_orders = self.orders
        bridge.say(f"Saved: {path.name}")
        return True

    def _moved(self, _t_s: float, continues: bool) -> None:
        if self.exam and not continues:
            self.timeline.t_s = self.t_s
            self._bridge.say("An exam only goes forward: play or step.")
        else:
            self._show(continues)

    def _take(self, run: Run, continues: bool = True) -> None:
        last, self.run = self.run, run
        self.timeline.events_s = () if self.exam else run.events_s()
        self.timeline.set_span(0.0, run.end_s)
        if last is None or not continues or last.settled_s <= self.timeline.t_s or last.orders != run.orders:
            self._show(continues)
        else:
            self._work_ahead(run)

    def _show(self, continues: bool) -> None:
        if (run := self.run) is None:
            return
        last_s, self.t_s = self.t_s, min(self.timeline.t_s, run.settled_s)
        if self.timeline.playing:
            self.timeline.t_s = self.t_s
        self.sailed_s = max(self.sailed_s, self.t_s)
        traffic, in_force = run.picture_at(self.t_s), run.plan_at(self.t_s)
        viewed = self.with_changes(traffic)
        picture = Picture(viewed, self.t_s, withheld=_WITHHELD if self.exam else "")
        if viewed != traffic:  # the run's advice is not for this
            self._bridge.situation.follow(picture, continues=continues)
        else:
            if in_force:
                picture = replace(picture, plan=in_force.plan, plan_clock_s=in_force.t_s, fixed=in_force.session.fixed)
            self._bridge.situation.show(picture, continues=continues)
        self._work_ahead(run)
        self.shown.emit()
        if self.at_end and last_s < self.t_s:
            self.ended.emit()

    def _work_ahead(self, run: Run) -> None:
        until_s = self.timeline.t_s + _AHEAD_S

        def work(request: Request) -> Run:
            further, due = run, time.monotonic() + _ANSWER_EVERY_S
            while further.settled_s <= until_s and time.monotonic() < due and not request.cancelled():
                further = further.advanced(request.cancelled)
            return further

        if run.settled_s <= until_s and not self._worker.busy:
            self._worker.submit(work, self._take, self._refused)

    def _refused(self, error: InputError) -> None:
        self.timeline.play(False)
        self._begun_as, self.run = replace(self._begun_as, orders=self.orders), None
        self._bridge.situation.clear(str(error))


def _with_own_at_the_con(scenario: Scenario) -> Scenario:
    """Whatever part she was given as a target, own ship is advised, and judged by the rules."""
    own = replace(scenario.own, cooperates=True, behaviour=None, script=())
    return replace(scenario, ships=tuple(own if ship is scenario.own else ship for ship in scenario.ships))
