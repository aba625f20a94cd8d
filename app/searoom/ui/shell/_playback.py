"""The window's own sources: a scenario played along its plan, and a log."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from searoom.files import Opened, Options
from searoom.io import InputError
from searoom.planner import Plan
from searoom.session import Picture, picture_of
from searoom.ui.common import Change, Situation, Source, Timeline, Worker
from searoom.ui.shell._document import Document
from searoom.wording import time_of_day

_REST_MS = 200  # of a drag, before it is planned for


class PlanPlayback(Source):
    """The document. The time bar moves the ships along their planned tracks."""

    mode = "SCENARIO"
    timeline: Timeline

    def __init__(self, parent: QObject, situation: Situation, document: Document) -> None:
        super().__init__(parent)
        self._situation, self._document = situation, document
        self._plan: Plan | None = None
        self._in_charge = False
        self.timeline = Timeline(self)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._search)
        self.timeline.moved.connect(self._show)
        document.changed.connect(self._edited)

    def start(self) -> None:
        self._in_charge = True
        self.refresh()

    def stop(self) -> None:
        self._in_charge, self._plan = False, None
        self._rest.stop()

    def refresh(self) -> None:
        self._edited(False)

    def change(self, what: str, change: Change) -> None:
        if self._document.scenario:
            self._document.edit(what, change(self._document.scenario))

    def _edited(self, continues: bool) -> None:
        scenario = self._document.scenario
        self.title = scenario.name if scenario else ""
        if not self._in_charge:
            return
        self._plan, self.timeline.events_s = None, ()
        self.timeline.play(False)
        self.timeline.set_span(0.0, 0.0)
        if scenario is None:
            self._situation.clear("Open a scenario, a log or an example.")
            return
        self._situation.advice_worker.stop()
        self._show(0.0, continues)
        if continues:
            self._rest.start()
        else:
            self._search()

    def _search(self) -> None:
        self._rest.stop()
        if self._document.scenario:
            self._situation.advice_worker.search(self._situation.amended(self._document.scenario), self._improved)

    def _improved(self, plan: Plan) -> None:
        self._plan = plan
        passings_s = (passing.t_s for passing in plan.own.passings[:3])
        self.timeline.events_s = tuple(sorted([*(order.t_s for order in plan.own.orders), *passings_s]))
        self.timeline.set_span(0.0, plan.own.passage.end_s)
        self._show(self.timeline.t_s, continues=self.timeline.t_s == 0)

    def _show(self, t_s: float, continues: bool) -> None:
        plan, scenario = self._plan, self._document.scenario
        if scenario is None:
            return
        fixed = None
        if plan and t_s > 0:
            scenario = plan.picture_at(t_s)
            fixed = {(ship.name, threat.name): threat for ship in plan.ships for threat in ship.threats}
        self._situation.show(Picture(scenario, t_s, plan=plan, fixed=fixed), continues=continues)


class LogPlayback(Source):
    """A recorded log. The time bar moves through it, and the advice keeps up as it would have on board."""

    mode = "LOG"
    timeline: Timeline

    def __init__(self, parent: QObject, situation: Situation, opened: Opened, reader: Worker) -> None:
        super().__init__(parent)
        assert opened.log is not None and opened.at_s is not None
        self._situation, self._opened, self._reader = situation, opened, reader
        self.title = opened.path.name
        self._jumped = False
        self.timeline = Timeline(self, rate=10, step_s=10.0, tick_ms=200)
        self.timeline.write = time_of_day
        self.timeline.set_span(opened.log.start_s, opened.log.end_s, opened.at_s)
        self.timeline.moved.connect(self._read)

    def start(self) -> None:
        self._situation.clear("Opening…")
        self.refresh()

    def stop(self) -> None:
        self._reader.drop()
        self.deleteLater()

    def refresh(self) -> None:
        self._read(self.timeline.t_s, False)

    def passage(self) -> tuple[Path, Options]:
        return self._opened.path, replace(self._opened.options, at=None)

    def _read(self, t_s: float, continues: bool) -> None:
        if not continues:
            self._jumped = True
            self._situation.break_off()
        job = partial(_log_picture, self._opened, t_s)
        self._reader.submit(lambda _: job(), self._show, self._refused, supersede=not continues)

    def _show(self, picture: Picture) -> None:
        picture = replace(picture, scenario=self.with_changes(picture.scenario))
        jumped, self._jumped = self._jumped, False
        self._situation.follow(picture, continues=not jumped)

    def _refused(self, error: InputError) -> None:
        self._situation.clear(f"{time_of_day(self.timeline.t_s)}: {error.cause}")


def _log_picture(opened: Opened, t_s: float) -> Picture:
    assert opened.log is not None
    scenario = opened.picture_at(t_s)
    return picture_of(scenario, opened.log.sensed_at(t_s), scenario.own.name)
