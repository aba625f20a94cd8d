"""A cadet's station as the window's source of pictures."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

from PySide6.QtCore import Qt, Signal

from searoom.classroom import StationState, StationThread, Ticket
from searoom.ctpa import Trial
from searoom.model import Scene
from searoom.sensors import Particulars
from searoom.session import Limits
from searoom.training import ConOrder, Whistle, order_of
from searoom.ui.common import Change, is_confirmed
from searoom.ui.features.training import ConState, HasCon
from searoom.ui.features.watch import WatchSource
from searoom.ui.shell import Bridge

_EXPIRES_S = 5.0


class StationSource(WatchSource, HasCon):
    marked = Signal(object)  # her SavedRun
    refused = Signal(str)  # she never got in
    _told = Signal(object)

    mode = "CLASS"
    takes_orders = True
    expires_s = _EXPIRES_S
    watch_thread: StationThread

    def __init__(self, bridge: Bridge, ticket: Ticket) -> None:
        super().__init__(bridge, Particulars(), Limits(), ticket.cadet)
        self.ticket, self.state = ticket, StationState()
        self.watch_thread = StationThread(ticket, self._watch, *self._callbacks, self._told.emit)
        self._told.connect(self._take_state, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        self._bridge.situation.clear(f"Joining {self.ticket}…")
        super().start()

    def stop(self) -> None:
        self._bridge.notices.clear("class")
        super().stop()

    def may_stop(self) -> bool:
        if not self.state.connected or self.state.run:
            return True
        return is_confirmed(
            self._bridge.window, "Leave the class", "Leave the class? Your ship holds on until you join again."
        )

    def change(self, what: str, change: Change) -> None:
        if what == "fog signal":
            super().change(what, change)
        else:
            self._bridge.say("The instructor sets the terms of the exercise.")

    def take_order(self, trial: Trial) -> None:
        self.order(order_of(trial))

    def con_state(self) -> ConState:
        state, picture = self.state, self.report.look.picture if self.report else None
        if not (state.connected and state.last and state.exercise and picture) or state.last.outcome:
            return ConState(None, remark=state.last.outcome if state.last else "")
        clock = f"The clock runs at ×{state.last.rate}" if state.last.playing else "The instructor has paused the clock"
        own = Scene.of(replace(picture.scenario, ships=(picture.scenario.own,))).own_ship
        return ConState(own, state.order, clock, fog_signal=state.last.fog_signal)

    def order(self, order: ConOrder) -> None:
        self._check(self.watch_thread.order(order))

    def sound(self, signal: Whistle) -> None:
        self._check(self.watch_thread.sound(signal))

    def _check(self, went: bool) -> None:
        if not went:
            self._bridge.say("Not done: there is no link to the host.")

    def _terms(self, more_charts: tuple[Path, ...]) -> Change:
        changed, thread = self.terms(), self.watch_thread
        return lambda sensed: changed(thread.on_the_hosts_terms(sensed))

    def _show(self) -> None:
        super()._show()
        self.shown.emit()

    def _take_state(self, state: StationState) -> None:
        if not self._running:
            return
        last, self.state, bridge = self.state, state, self._bridge
        bridge.window.header.mode.setText("EXAM" if state.exam else self.mode)
        for heard in (each for each in state.heard if not any(each is old for old in last.heard)):
            self.heard.emit(heard)
        if state.refusals is not last.refusals:
            bridge.say(f"Not done: {state.refusals[-1]}.")
        if state.final and not state.exercise:
            bridge.situation.clear(f"Could not join {self.ticket}: {state.trouble}.")
            self.refused.emit(f"Could not join {self.ticket}: {state.trouble}.")
            return
        bridge.notices.post("class", *_notice(state))
        if state.run and state.run is not last.run:
            self.marked.emit(state.run)
        self.shown.emit()


def _notice(state: StationState) -> tuple[str, Literal["note", "warning", "fault"]]:
    if state.trouble:
        after = "" if state.final else " Your ship holds on, and Searoom is calling again."
        return f"No link: {state.trouble}.{after}", "warning"
    outcome = state.last.outcome if state.last and not state.run else ""
    return outcome and f"{outcome} Your debrief comes when the exercise is over for all.", "note"
