"""A simulation as the window's source of pictures. The run is worked out ahead of the clock, on another thread."""

import math
import time
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMessageBox

from searoom.ctpa import Trial
from searoom.io import InputError
from searoom.model import Scenario
from searoom.planner import load_kernels
from searoom.session import Picture, Symbol
from searoom.training import (
    EXAM_WITHHELD,
    Casualty,
    ConOrder,
    Run,
    SavedRun,
    SignalHeard,
    Sounded,
    Whistle,
    exam_paper,
    fog_signal_at,
    order_of,
    signals_heard,
    with_own_at_the_con,
)
from searoom.ui.common import Change, Request, Source, Timeline, Worker, message_box
from searoom.ui.features.training._has_con import ConState, HasCon, WakesShown, under_way_as
from searoom.ui.features.training._keeper import RunKeeper
from searoom.ui.shell import Bridge, ask_save_path

_AHEAD_S = 10 * 60.0
_ANSWER_EVERY_S = 0.15
_OF_THE_VIEW = ("own ship", "fog signal")  # changes that hold from now on, and leave the run as it is


class Simulation(Source, HasCon):
    ended = Signal()  # the clock has come to the end of the run
    changed = Signal()  # she has given an order, or made a signal
    stopping = Signal()

    takes_orders = True
    timeline: Timeline

    def __init__(self, bridge: Bridge, worker: Worker, keeper: RunKeeper, saved: SavedRun) -> None:
        super().__init__(bridge)
        self._bridge, self._worker, self._keeper, self._begun_as = bridge, worker, keeper, saved
        self._scenario = with_own_at_the_con(saved.scenario)
        self.exam, self.signals, self._orders = saved.exam, saved.signals, saved.orders
        self.title, self.mode = ("Exam", "EXAM") if saved.exam else (saved.scenario.name, "SIMULATION")
        self.run: Run | None = None
        self.t_s = 0.0  # of the picture, which lags the time bar while the ships are still deciding
        self.sailed_s = saved.sailed_s
        self.kept_orders = saved.orders  # those that are saved or debriefed
        self.timeline = Timeline(self, rate=10)
        self.timeline.jumps = not saved.exam
        self.timeline.moved.connect(self._moved)

    @property
    def orders(self) -> tuple[ConOrder, ...]:
        return self.run.orders if self.run else self._orders

    @property
    def casualty(self) -> Casualty | None:
        """Once it has happened."""
        found = self.run.casualty if self.run else None
        return found if found and found.t_s <= self.t_s else None

    @property
    def at_end(self) -> bool:
        return self.run is not None and (self.t_s >= self.run.end_s or self.casualty is not None)

    @property
    def saved(self) -> SavedRun:
        """As it now stands. Whatever is done differently after an exam or a class is practice."""
        begun = self._begun_as
        now = replace(begun, sailed_s=self.sailed_s, exam=self.exam, signals=self.signals)
        if not self.exam and (self.orders, self.signals) != (begun.orders, begun.signals):
            now = replace(now, occasion="practice")
        if begun.record:  # which is made anew from the run, if that differs
            return now
        return replace(now, scenario=self._bridge.situation.amended(self._scenario), orders=self.orders)

    def start(self) -> None:
        self._bridge.situation.show(self._picture_of(self._scenario))
        self.refresh()

    def stop(self) -> None:
        self._worker.drop()
        self.stopping.emit()
        self.deleteLater()

    def may_stop(self) -> bool:
        choice = QMessageBox.StandardButton
        if self.exam:
            question, answers = "Leave the exam? It is handed in as it stands.", choice.Yes | choice.Cancel
        elif self.orders != self.kept_orders:
            question = "Save this run, to replay or debrief it later?"
            answers = choice.Save | choice.Discard | choice.Cancel
        else:
            return True
        self.timeline.play(False)
        box = message_box(self._bridge.window, "End the simulation", question)
        box.setStandardButtons(answers)
        answer = box.exec()
        return self.save() if answer == choice.Save else answer in (choice.Discard, choice.Yes)

    def con_state(self) -> ConState:
        run, t_s = self.run, self.t_s
        if run is None or self.at_end:
            return ConState(
                None, remark=f"{self.casualty or 'The run is over'}." if run else "", offers_advice=not self.exam
            )
        scene, order = run.voyage.scene, run.order_at(t_s)
        remark = "" if order else "You have the con. Space plays, the full stop steps."
        ship = under_way_as(scene, scene.own, run.own_track.at(t_s))
        return ConState(ship, order, remark, not self.exam, fog_signal=fog_signal_at(self.signals or (), t_s))

    def wakes(self) -> WakesShown | None:
        if self.run is None:
            return None
        scene, moment = self.run.voyage.scene, self.run.moment_at(self.t_s)
        return WakesShown(scene, moment.tracks, self.t_s, [scene.own] if moment.con == "helm" else [])

    def refresh(self) -> None:
        scenario = self._bridge.situation.amended(self._scenario)
        wanted = replace(self._begun_as, scenario=scenario, orders=self.orders)
        if self.run and self.run.scenario == scenario:
            self._show(continues=False)
            return

        def begin(_: Request) -> Run:
            load_kernels()
            return wanted.begun()

        def take(run: Run) -> None:
            resumed_s = self.sailed_s if self.exam else self.timeline.t_s
            self.timeline.set_span(0.0, run.voyage.limit_s, resumed_s)
            self._take(run, continues=False)

        self._orders, self.run = self.orders, None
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
        self.signals = self.signals and tuple(each for each in self.signals if each.t_s <= self.t_s)
        self._take(self.run.with_order(replace(order, t_s=self.t_s)))
        self.changed.emit()

    def sound(self, signal: Whistle) -> None:
        if self.run is None or self.at_end:
            return
        self.signals = (*(each for each in self.signals or () if each.t_s <= self.t_s), Sounded(self.t_s, signal))
        if signal != "silence":
            self.heard.emit(SignalHeard(self.t_s, signal))
        self.shown.emit()
        self.changed.emit()

    def end_exam(self) -> None:
        if self.exam:
            self._begun_as = replace(self._begun_as, orders=self.orders, signals=self.signals)
            self.exam, self.mode, self.title = False, "PRACTICE", self._scenario.name
            self.timeline.jumps = True
            self._bridge.window.header.mode.setText(self.mode)
            if self.run:
                self._take(self.run, continues=False)

    def save(self) -> bool:
        """An exam that has not been handed in is saved with no tracks, which would show its answer."""
        self.timeline.play(False)
        bridge, saved, run = self._bridge, self.saved, self.run
        name, kinds = f"{self.title} (run)", {"json": "Searoom run"}
        if not (path := ask_save_path(bridge.window, "Save the run", name, kinds, bridge.files.folder)):
            return False
        if not self._keeper.keep(saved, run, path):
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
        last_s = self.t_s
        self.t_s = min(self.timeline.t_s, run.settled_s, run.casualty.t_s if run.casualty else math.inf)
        if self.timeline.playing or self.casualty:
            self.timeline.t_s = self.t_s
        self.sailed_s = max(self.sailed_s, self.t_s)
        traffic, in_force = run.picture_at(self.t_s), run.plan_at(self.t_s)
        viewed = self.with_changes(traffic)
        picture = self._picture_of(viewed)
        if viewed != traffic:  # the run's advice is not for this
            self._bridge.situation.follow(picture, continues=continues)
        else:
            if in_force:
                picture = replace(picture, plan=in_force.plan, plan_clock_s=in_force.t_s, fixed=in_force.session.fixed)
            self._bridge.situation.show(picture, continues=continues)
        self._work_ahead(run)
        self.shown.emit()
        if continues and last_s < self.t_s:
            self._listen(run, last_s)
        if self.at_end and last_s < self.t_s:
            self.timeline.play(False)
            self.ended.emit()

    def _picture_of(self, scenario: Scenario) -> Picture:
        by_radar = (ship for ship in scenario.ships if not ship.ais or scenario.sensor_error == "radar")
        symbols = {ship.name: Symbol("radar") for ship in by_radar if ship is not scenario.own}
        if self.exam:
            return Picture(exam_paper(scenario), self.t_s, symbols=symbols, withheld=EXAM_WITHHELD)
        return Picture(scenario, self.t_s, symbols=symbols)

    def _listen(self, run: Run, last_s: float) -> None:
        """While she follows the advice, her signals are made for her."""
        moment = run.moment_at(self.t_s)
        made = {} if moment.con == "advice" else {run.voyage.scene.own: self.signals or ()}
        for heard in signals_heard(run.voyage, moment.tracks, made, last_s, self.t_s):
            self.heard.emit(heard)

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
        self._orders, self.run = self.orders, None
        self._bridge.situation.clear(str(error))
