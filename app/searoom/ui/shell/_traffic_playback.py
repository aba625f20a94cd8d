"""A log from ashore, with no own ship yet: the traffic, until a click chooses whose bridge to stand on."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from searoom.sensors import LogFile
from searoom.session import Picture, Shore, everyone
from searoom.ui.common import Situation, Source, Timeline, Worker
from searoom.wording import time_of_day

_ALL_HEARD_AFTER_S = 200.0


class TrafficPlayback(Source):
    mode = "TRAFFIC"
    timeline: Timeline
    chosen = Signal(int, float)  # her MMSI, and the time

    def __init__(self, parent: QObject, situation: Situation, file: LogFile, reader: Worker) -> None:
        super().__init__(parent)
        self._situation, self._shore, self._reader, self.title = situation, Shore(file), reader, file.path.name
        self.timeline = Timeline(self, rate=10, step_s=10.0, tick_ms=200)
        self.timeline.write = time_of_day
        start_s = float(file.times_s[0])
        self.timeline.set_span(start_s, float(file.times_s[-1]), start_s + _ALL_HEARD_AFTER_S)
        self.timeline.moved.connect(self._read)

    def start(self) -> None:
        self._situation.clear("Opening…")
        self._situation.selection_changed.connect(self._board)
        self.refresh()

    def stop(self) -> None:
        self._situation.selection_changed.disconnect(self._board)
        self._reader.drop()
        self.deleteLater()

    def refresh(self) -> None:
        self._read(self.timeline.t_s, False)

    def _read(self, t_s: float, continues: bool) -> None:
        job = partial(self._shore.picture_at, t_s, "Click a ship to stand on her bridge.")
        self._reader.submit(lambda _: job(), self._show, supersede=not continues)

    def _show(self, picture: Picture) -> None:
        self._situation.show(picture, continues=True)

    def _board(self) -> None:
        scenario = self._situation.scenario
        for ship in everyone(scenario) if scenario else ():
            if ship.name == self._situation.selected and ship.mmsi:
                self.chosen.emit(ship.mmsi, self.timeline.t_s)
