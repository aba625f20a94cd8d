"""searoom --join HOST:PORT --headless"""

import queue
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, cast

from searoom.classroom import StationState, StationThread, Ticket
from searoom.commands._common import warn_of_compiling
from searoom.commands._console import say, say_json, say_notes
from searoom.commands._mark import results_table
from searoom.commands._typing import order_from, pass_on_typing
from searoom.commands._watch import snapshot_in_words
from searoom.io import InputError, parse_choice
from searoom.model import Scene, Ship
from searoom.sensors import Particulars
from searoom.session import Limits, Lookout, Session, Snapshot, Watch, WatchReport
from searoom.training import WHISTLES, Whistle, keep_run, mark_runs
from searoom.wording import snapshot_json

_HELP = f"course 075, course +30, speed 8, route, quit, or sound {' | '.join(WHISTLES)}"


def run_station(ticket: Ticket, as_json: bool) -> int:
    warn_of_compiling()
    return _TypedBridge(ticket, as_json).run()


class _TypedBridge:
    """It prints what `searoom watch` would, and at the end her marks."""

    def __init__(self, ticket: Ticket, as_json: bool) -> None:
        self._ticket, self._as_json, self._state = ticket, as_json, StationState()
        self._news: queue.SimpleQueue[StationState | WatchReport | Exception | str | None] = queue.SimpleQueue()
        watch, put = Watch(Particulars(), Limits()), self._news.put
        self._thread, self._lookout = StationThread(ticket, watch, put, put, put), Lookout(watch, Session())
        self._report: WatchReport | None = None
        self._last: Snapshot | None = None
        self._marked = False

    def run(self) -> int:
        self._thread.start()
        pass_on_typing(self._news.put)
        try:
            with suppress(KeyboardInterrupt):
                while not self._state.final and (news := self._news.get()) != "quit":
                    self._take(news)
        finally:
            self._thread.stop()
        if self._state.final and not self._marked:
            raise InputError(str(self._ticket), None, self._state.trouble)
        return 0

    def _take(self, news: StationState | WatchReport | Exception | str | None) -> None:
        match news:
            case Exception():
                raise news
            case StationState():
                self._tell(news)
            case WatchReport():
                self._report = news
            case str():
                self._obey(news)
        if self._report and self._news.empty():
            snapshot, self._report = self._lookout.advise(self._report.look), None
            if not (self._last and snapshot.says_the_same_as(self._last)):
                self._say(snapshot_json(snapshot), [snapshot_in_words(snapshot)])
            self._last = snapshot

    def _tell(self, state: StationState) -> None:
        last, self._state = self._state, state
        notes = [str(each) for each in state.heard if each not in last.heard]
        if state.exercise and state.connected and not (last.exercise and last.connected):
            notes += [f"You have the con of {state.exercise.own.name}. {state.exercise.task}".strip()]
        if state.trouble and last.connected and not state.final:
            notes.append(f"The link is lost: {state.trouble}. Calling again.")
        if state.refusals is not last.refusals:
            notes.append(f"Not done: {state.refusals[-1]}.")
        say_notes(notes)
        if state.run and state.run is not last.run:
            marked, self._marked = mark_runs([keep_run(state.run)]), True
            faults = [f"  {fault.rule}: {fault.text}" for fault in marked[0].debrief.faults]
            self._say({"runs": [marked[0].to_dict()]}, [*results_table(marked), *faults])

    def _say(self, document: dict[str, Any], lines: Sequence[str]) -> bool:
        return say_json(document, ()) if self._as_json else say(*lines)

    def _obey(self, line: str) -> None:
        try:
            match line.lower().split():
                case ["help"]:
                    say_notes([_HELP])
                    return
                case ["sound", signal]:
                    went = self._thread.sound(cast(Whistle, parse_choice(signal, WHISTLES)))
                case words:
                    went = self._last is not None and self._thread.order(order_from(words, self._own_ship(self._last)))
            if not went:
                raise ValueError("there is no link to the host")
        except ValueError as error:
            say_notes([f"Not done: {error}."])

    def _own_ship(self, snapshot: Snapshot) -> Ship:
        picture = snapshot.picture
        return picture.scenario.own if picture.own_lost else Scene.of(picture.scenario).own_ship
