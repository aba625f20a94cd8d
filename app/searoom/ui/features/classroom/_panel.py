"""The instructor's panel: every station, and what can be done to the chosen one."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QListWidget, QSizePolicy, QVBoxLayout, QWidget

from searoom.classroom import Classroom, StationRow, station_rows, where_to_join
from searoom.sensors import INSTRUMENTS, Instrument
from searoom.ui.common import button, font, is_confirmed, label
from searoom.ui.features.classroom._instructor import InstructorSource
from searoom.ui.shell import Bridge

_WIDTH_PX = 310
_ROWS_EVERY_S = 0.4
_SENSORS = {"position": "GPS", "heading": "Gyro", "log": "Log", "ais": "AIS", "radar": "Radar"}
_LEVELS = {"clear": "clear", "caution": "▲ caution", "close": "▲ close", "danger": "✕ danger"}


class ClassPanel(QWidget):
    def __init__(self, bridge: Bridge, show_results: Callable[[], object]) -> None:
        super().__init__()
        self._bridge, self._worker = bridge, bridge.worker("class")
        self.source: InstructorSource | None = None
        self._asked: tuple[object, float] = None, 0.0
        self.address, self.stations = label(wrap=True), QListWidget()
        self.address.setFont(font(15, bold=True))
        self.address.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.stations.setFont(font(12))
        self.stations.setWordWrap(True)
        self.stations.setAlternatingRowColors(True)
        self.stations.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.stations.setAccessibleName("Stations")
        self.advice, self.for_all = QCheckBox("Show the advice"), QCheckBox("For every cadet")
        self.sensors = {each: button(_SENSORS[each], f"Fail the {_SENSORS[each]}, or mend it") for each in INSTRUMENTS}
        self.free = button("Other computer", "Let this cadet join from another computer", self._free)
        self.restart = button("Start again", "Back to the start, for all", self._restart)
        self.end = button("End and mark", "End the exercise, and give every cadet a debrief", self._end)
        self.results = button("Results", "The class table", show_results)
        self._lay_out()
        self.stations.currentRowChanged.connect(lambda row: self.source and row >= 0 and self.source.choose(row))
        self.advice.clicked.connect(lambda shown: self._for_the_chosen(lambda room, k: room.show_advice(k, shown)))
        for instrument, switch in self.sensors.items():
            switch.setCheckable(True)
            switch.setProperty("alert", True)
            switch.released.connect(partial(self._fail, instrument))

    def serve(self, source: InstructorSource | None) -> None:
        self.source, self._asked = source, (None, 0.0)
        self._worker.drop()
        self.stations.clear()
        if source:
            self.address.setText(f"Join at {where_to_join(source.host.journal)}")
            source.viewed.connect(self._refresh)

    def _lay_out(self) -> None:
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 6)
        column.addWidget(self.address)
        column.addWidget(self.stations, stretch=1)
        for widgets in (
            (self.advice, self.for_all),
            (label("Fail"), *self.sensors.values()),
            (self.free, self.restart),
            (self.end, self.results),
        ):
            column.addLayout(row := QHBoxLayout())
            for widget in widgets:
                widget.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
                row.addWidget(widget)
        self.setFixedWidth(_WIDTH_PX)

    def _for_the_chosen(self, act: Callable[[Classroom, int], None]) -> None:
        if source := self.source:
            seats = range(len(source.view.state.seats)) if self.for_all.isChecked() else [source.chosen]
            for number in seats:
                source.host.ask(lambda classroom, number=number: act(classroom, number))  # type: ignore[misc]

    def _fail(self, instrument: Instrument) -> None:
        failed = self.sensors[instrument].isChecked()
        self._for_the_chosen(lambda classroom, number: classroom.fail(number, instrument, failed))

    def _free(self) -> None:
        if source := self.source:
            number = source.chosen
            source.host.ask(lambda classroom: classroom.free_seat(number))
            self._bridge.say(f"{source.view.state.seats[number].cadet} can now join from another computer.")

    def _restart(self) -> None:
        if self.source and is_confirmed(self, "Start again", "Go back to the start? Every order is forgotten."):
            self.source.host.ask(lambda classroom: classroom.go_back(math.inf))

    def _end(self) -> None:
        question = "End the exercise? Each ship sails on under her last order until all are past, and is then marked."
        if self.source and is_confirmed(self, "End and mark", question):
            self.source.host.ask(Classroom.end)

    def _refresh(self) -> None:
        if not (source := self.source):
            return
        view, state = source.view, source.view.state
        seat = state.seats[source.chosen] if state.seats else None
        for widget in (self.for_all, self.free, self.restart, *self.sensors.values()):
            widget.setEnabled(seat is not None)
        self.advice.setEnabled(seat is not None and not state.terms.exam)
        self.advice.setChecked(seat is not None and seat.advised)
        for instrument, switch in self.sensors.items():
            switch.setChecked(seat is not None and instrument in seat.failed)
        self.end.setEnabled(seat is not None and not state.ended)
        self.end.setText("Marking…" if state.ended and view.runs is None else "End and mark")
        self.results.setEnabled(bool(view.runs))
        subject, (asked_for, asked_at) = (state, view.connected), self._asked
        if subject != asked_for and time.monotonic() - asked_at > _ROWS_EVERY_S:
            self._asked = subject, time.monotonic()
            self._worker.submit(lambda _: station_rows(view), self._list, supersede=False)

    def _list(self, rows: Sequence[StationRow]) -> None:
        colours = self._bridge.theme.colours
        inks = {"danger": colours.danger, "close": colours.caution, "caution": colours.caution}
        self.stations.addItems([""] * (len(rows) - self.stations.count()))
        for number, row in enumerate(rows):
            sailing, item = row.state in ("", "dropped out"), self.stations.item(number)
            head = f"{row.cadet}, {row.ship}", _LEVELS[row.level] * sailing, row.state.upper()
            details = row.order or "No order yet", f"CPA {row.passing}" * (sailing and bool(row.passing))
            item.setText("\n".join(" · ".join(filter(None, line)) for line in (head, details)))
            ink = inks.get(row.level, colours.text) if sailing else colours.faint
            item.setForeground(colours.danger if row.state in ("collision", "grounding") else ink)
        if self.source and rows:
            self.stations.setCurrentRow(self.source.chosen)
