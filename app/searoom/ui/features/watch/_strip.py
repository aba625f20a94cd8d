"""The line under the header during a watch: the most urgent alarm, and the state of the sources."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QSpinBox, QWidget

from searoom.session import Alarm, Limits, WatchReport
from searoom.ui.common import Theme, WrappedLabel, button, label, tooltip
from searoom.wording import alarm_text, in_plain_words, missing_text

_FLASH_MS = 600
_FASTEST_REPLAY = 3600
_TITLES = {
    "danger": "DANGER",
    "grounding": "GROUNDING",
    "lost": "LOST TARGET",
    "sensor": "SENSOR",
    "distress": "DISTRESS",
}


def alarm_line(alarm: Alarm) -> str:
    return f"{_TITLES[alarm.kind]}  {in_plain_words(alarm_text(alarm))}"


class Strip(QWidget):
    def __init__(self, theme: Theme, acknowledge: Callable[[], object], show_panel: Callable[[], object]) -> None:
        super().__init__()
        self._theme, self._lit = theme, True
        self.alarm: Alarm | None = None
        self.words, self.states = WrappedLabel(14), label()
        self.words.setIndent(8)
        self.acknowledge = button("Acknowledge", "Acknowledge this alarm (A), or all of them (Shift+A)", acknowledge)
        self.sources = button("", "", show_panel)
        self.speed = QSpinBox(minimum=1, maximum=_FASTEST_REPLAY, prefix="×")
        self.speed.setKeyboardTracking(False)
        self.speed.setToolTip("Speed of the replay")
        row = QHBoxLayout(self)
        row.setContentsMargins(5, 0, 5, 1)
        row.setSpacing(6)
        row.addWidget(self.acknowledge)
        row.addWidget(self.words, stretch=1)
        for widget in (self.states, self.speed, self.sources):
            row.addWidget(widget)
        self._flash = QTimer(self, interval=_FLASH_MS)
        self._flash.timeout.connect(self._blink)
        theme.changed.connect(self._colour)
        self.hide()

    def tell(self, report: WatchReport | None, limits: Limits, states: list[str]) -> None:
        """`states` are words such as HARBOUR, for what the officer must not forget is switched on."""
        alarms = report.look.alarms if report else ()
        self.alarm = alarms[0] if alarms else None
        waiting = sum(not alarm.acknowledged for alarm in alarms)
        if self.alarm:
            more = f"   (+{len(alarms) - 1} more)" if len(alarms) > 1 else ""
            words = alarm_line(self.alarm) + more
        elif report is None:
            words = "No alarm can be given: the watch is not running"
        elif report.look.sensed.own is None:
            words = "No alarm can be given without own position"
        elif report.look.in_harbour:
            words = "No alarm. In harbour, it sounds only for a ship about to touch"
        elif limits.chosen:
            limit = f"within {limits.cpa_nm:g} nm in the next {limits.tcpa_min:g} min"
            words = f"No alarm. It sounds if a ship will pass {limit}"
        else:
            words = "No alarm"
        self.words.say(words)
        self.acknowledge.setEnabled(waiting > 0)
        self.states.setText("  ".join(states))
        self._tell_sources(report)
        if not waiting:
            self._flash.stop()
        elif not self._flash.isActive():
            self._lit = True
            self._flash.start()
        self._colour()

    def _tell_sources(self, report: WatchReport | None) -> None:
        sources = report.sources if report else ()
        working = sum(source.working for source in sources)
        count = f"Sources {working} of {len(sources)}"
        self.sources.setText(f"{count} · {missing_text(report.look.sensed.heard if report else ())}")
        self.sources.setToolTip(tooltip("\n".join(f"{source.name}: {source.state}" for source in sources)))

    def _blink(self) -> None:
        self._lit = not self._lit
        self._colour()

    def _colour(self) -> None:
        colours, alarm = self._theme.colours, self.alarm
        ink = (
            (colours.danger if alarm.kind in ("danger", "grounding") else colours.caution).name()
            if alarm
            else colours.faint.name()
        )
        style = f"color: {ink}; border: 1px solid {ink if alarm else 'transparent'}"
        if alarm and not alarm.acknowledged and self._lit:
            style += f"; color: {colours.on_status.name()}; background: {ink}"
        if self.words.styleSheet() != (style := f"QLabel {{ {style}; }}"):
            self.words.setStyleSheet(style)
