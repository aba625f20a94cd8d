"""The watch in full: every alarm, what each threat ought to do, and each source."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidget, QScrollArea, QVBoxLayout, QWidget

from searoom.sensors import INSTRUMENTS
from searoom.session import Alarm, Conduct, SourceState, WatchReport
from searoom.ui.common import Theme, font, label
from searoom.ui.features.watch._strip import alarm_line
from searoom.wording import UNKNOWN, conduct_text, instrument_text

_MOST_ALARMS = 50
_WIDTH_PX = 290


class Panel(QScrollArea):
    def __init__(self, theme: Theme, select: Callable[[str], object]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._theme, self._select = theme, select
        self._alarms: Sequence[Alarm] = ()
        self.alarms = QListWidget()
        self.alarms.setWordWrap(True)
        self.alarms.setSpacing(3)
        self.alarms.setMinimumHeight(80)
        self.alarms.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.alarms.clicked.connect(lambda index: self._choose(index.row()))
        self.conduct, self.own, self.sources = label(wrap=True), label(wrap=True), label(wrap=True)
        self.heard, self.missing = label(wrap=True), label(role="caution", wrap=True)
        self.setWidget(holder := QWidget())
        self.setMinimumWidth(_WIDTH_PX)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        column = QVBoxLayout(holder)
        parts = {
            "Instruments": (self.heard, self.missing),
            "Alarms": (self.alarms,),
            "The others": (self.conduct,),
            "Own ship": (self.own,),
            "Sources": (self.sources,),
        }
        for title, widgets in parts.items():
            column.addWidget(heading := label(title.upper(), role="faint"))
            heading.setFont(font(11, bold=True))
            for widget in widgets:
                widget.setMinimumWidth(1)  # a long name must not widen the panel
                column.addWidget(widget, stretch=widget is self.alarms)

    def tell(self, report: WatchReport | None, conduct: Sequence[Conduct], recording: str) -> None:
        heard = report.look.sensed.heard if report else ()
        for words, works in ((self.heard, True), (self.missing, False)):
            words.setText("\n".join(instrument_text(each, heard) for each in INSTRUMENTS if (each in heard) == works))
            words.setVisible(bool(words.text()))
        self._tell_alarms(report.look.alarms[:_MOST_ALARMS] if report else ())
        self.conduct.setText("\n".join(f"{each.name} {conduct_text(each)}." for each in conduct) or UNKNOWN)
        self.own.setText(_own_ship(report) if report else "")
        self.sources.setText("\n".join([*map(_source, report.sources if report else ()), recording]).strip())

    def _tell_alarms(self, alarms: Sequence[Alarm]) -> None:
        self._alarms, colours = alarms, self._theme.colours
        while self.alarms.count() > len(alarms):
            self.alarms.takeItem(self.alarms.count() - 1)
        self.alarms.addItems([""] * (len(alarms) - self.alarms.count()))
        for row, alarm in enumerate(alarms):
            item = self.alarms.item(row)
            item.setText(("✓ " if alarm.acknowledged else "") + alarm_line(alarm))
            item.setForeground(colours.danger if alarm.kind in ("danger", "grounding") else colours.caution)
            item.setFont(font(12, bold=not alarm.acknowledged))

    def _choose(self, row: int) -> None:
        if name := self._alarms[row].name:
            self._select(name)


def _own_ship(report: WatchReport) -> str:
    sensed = report.look.sensed
    if sensed.own is None:
        return f"{sensed.fault}."
    turn_deg_min = sensed.own.turn_deg_min
    turn = "" if turn_deg_min is None else f"\nRate of turn {turn_deg_min:+.0f}°/min"
    return f"Position from {sensed.own.sender}{turn}"


def _source(source: SourceState) -> str:
    rate = f", {source.per_s:.0f} sentences a second" * (source.per_s > 0.5)
    return f"{source.name}: {source.state}{rate}\n{source.counts}"
