"""Recording a live watch, with the advice as the window showed it."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject

from searoom.io import InputError
from searoom.sensors import Recorder, new_recorder
from searoom.session import Snapshot
from searoom.ui.features.watch._source import LiveSource
from searoom.ui.shell import Bridge
from searoom.wording import given_advice


class Recording(QObject):
    def __init__(self, parent: QObject, bridge: Bridge) -> None:
        super().__init__(parent)
        self._bridge = bridge
        self._open: tuple[LiveSource, Recorder] | None = None
        self._last: Snapshot | None = None
        situation = bridge.situation
        for signal in (situation.snapshot_worker.snapshot_changed, situation.picture_changed):
            signal.connect(self._note_advice)

    @property
    def path(self) -> Path | None:
        """Where it is being written."""
        return self._open[1].path if self._open and not self._open[1].fault else None

    def begin(self, source: LiveSource) -> None:
        if self.path:
            return
        self.end()
        self._bridge.notices.clear("recording")
        try:
            recorder = new_recorder()
        except InputError as error:
            self._bridge.notices.post("recording", f"This watch is not being recorded. {error}", "warning")
            return
        self._open, self._last = (source, recorder), None
        source.recorded_in = recorder.path
        source.watch_thread.ask(lambda watch, t_s: watch.record_with(recorder, t_s))

    def end(self) -> None:
        if self._open:
            (source, recorder), self._open = self._open, None
            source.watch_thread.ask(lambda watch, t_s: watch.record_with(None, t_s))
            recorder.close()

    def _note_advice(self) -> None:
        situation = self._bridge.situation
        if self._open is None or situation.picture is None:
            return
        snapshot = situation.snapshot or Snapshot(replace(situation.picture, withheld=situation.withheld), None)
        about_to_show = snapshot.advice is None and situation.advice_worker.plan
        if not (about_to_show or (self._last and snapshot.says_the_same_as(self._last))):
            self._last = snapshot
            self._open[1].advice(given_advice(snapshot))
