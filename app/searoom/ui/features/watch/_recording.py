"""Recording a live watch, with the advice as the window showed it."""

import re
from datetime import UTC, datetime
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QObject

from searoom.io import InputError
from searoom.sensors import GivenAdvice, Recorder
from searoom.ui.features.watch._source import LiveSource
from searoom.ui.shell import Bridge

_COUNTDOWN = re.compile(r"\d+(:\d\d)+")


def recordings_folder() -> Path:
    return user_data_path("searoom", appauthor=False) / "recordings"


class Recording(QObject):
    def __init__(self, parent: QObject, bridge: Bridge) -> None:
        super().__init__(parent)
        self._bridge = bridge
        self._open: tuple[LiveSource, Recorder] | None = None
        self._last_said: tuple[str, ...] = ()
        situation = bridge.situation
        for signal in (situation.advice_worker.changed, situation.advice_worker.offered, situation.picture_changed):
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
            recorder = Recorder(recordings_folder() / f"watch-{datetime.now(UTC):%Y%m%d-%H%M%S}.nmea")
        except InputError as error:
            self._bridge.notices.post("recording", f"This watch is not being recorded. {error}", "warning")
            return
        self._open, self._last_said = (source, recorder), ()
        source.watch_thread.ask(lambda watch, t_s: watch.record_with(recorder, t_s))

    def end(self) -> None:
        if self._open:
            (source, recorder), self._open = self._open, None
            source.watch_thread.ask(lambda watch, t_s: watch.record_with(None, t_s))
            recorder.close()

    def _note_advice(self) -> None:
        situation, advice = self._bridge.situation, self._bridge.window.advice.advice
        if self._open is None:
            return
        source, recorder = self._open
        if advice is None and situation.advice_worker.plan:  # it is about to be shown
            return
        if advice and situation.advice_worker.plan and not situation.withheld:
            given = GivenAdvice(
                source.watch_thread.clock(), advice.status, advice.headline, (*advice.lines, *advice.warnings)
            )
        else:
            given = GivenAdvice(source.watch_thread.clock(), "withdrawn", situation.withheld or "No advice.", ())
        said = tuple(_COUNTDOWN.sub("", text) for text in (given.status, given.headline, *given.lines))
        if said != self._last_said:
            self._last_said = said
            recorder.advice(given)
