"""The bottom line: play, step and scrub, and how the planner is getting on."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QHBoxLayout, QSlider, QWidget

from searoom.ui.common import AdviceWorker, Choice, Entry, Theme, Timeline, button, font, label

_MESSAGE_MS = 8000
_GRIP_PX = 14

_Outline = tuple[tuple[int, int], ...]  # on a grid of 16


def _bar(left: int) -> _Outline:
    return (left, 3), (left + 2, 3), (left + 2, 13), (left, 13)


def _arrow(base: int, tip: int) -> _Outline:
    return (base, 3), (tip, 8), (base, 13)


_ICONS = {
    "start": (_bar(1), _arrow(9, 3), _arrow(15, 9)),
    "back": (_bar(3), _arrow(13, 5)),
    "play": (_arrow(4, 14),),
    "pause": (_bar(4), _bar(5), _bar(9), _bar(10)),
    "step": (_arrow(3, 11), _bar(11)),
    "event": (_arrow(1, 7), _arrow(7, 13), _bar(13)),
}


class _Scrubber(QSlider):
    """Goes straight to where it is pressed, and marks the events."""

    def __init__(self, theme: Theme) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._theme = theme
        self.events: tuple[float, ...] = ()  # as shares of the whole
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Time")
        self.setMinimumSize(60, 22)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.setValue(round((event.position().x() - _GRIP_PX / 2) / (self.width() - _GRIP_PX) * self.maximum()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            for share in self.events:
                x_px = round(_GRIP_PX / 2 + share * (self.width() - _GRIP_PX))
                painter.fillRect(x_px - 1, 0, 2, 5, self._theme.colours.route)


class TimeBar(QWidget):
    def __init__(self, advice_worker: AdviceWorker, theme: Theme) -> None:
        super().__init__()
        self._advice_worker, self._theme = advice_worker, theme
        self.timeline: Timeline | None = None
        self.buttons = {
            "start": button("", "Back to the start (Ctrl+Home)", self.rewind),
            "back": button("", "Step back (,)", partial(self.step, -1)),
            "play": button("", "Play or pause (Space)", self.toggle),
            "step": button("", "Step (.)", self.step),
            "event": button("", "To the next event (N)", self.next_event),
        }
        self.rate, self.slider, self.time = Choice("Speed of play", self._rates), _Scrubber(theme), label()
        self.status = label(role="faint", wrap=True)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.status.setMinimumWidth(90)
        self.cancel = button("Stop", "Stop planning, and keep the best plan so far (Esc)", advice_worker.cancel)
        self._controls: list[QWidget] = [*self.buttons.values(), self.rate, self.slider, self.time]
        self._icons: dict[str, QIcon] = {}
        self._message = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(6, 1, 8, 2)
        self._row.setSpacing(4)
        for widget in (*self._controls, self.status, self.cancel):
            widget.setFont(font(12))
            self._row.addWidget(widget, stretch=widget in (self.slider, self.status))
        self._row.addStrut(28)  # two lines of a message
        self.slider.valueChanged.connect(self._scrub)
        self._message.timeout.connect(self._show_progress)
        advice_worker.progressed.connect(self._show_progress)
        advice_worker.changed.connect(self._show_progress)
        theme.changed.connect(self._draw_icons)
        self._draw_icons()
        self._show_progress()

    def drive(self, timeline: Timeline | None) -> None:
        if self.timeline:
            self.timeline.changed.disconnect(self._refresh)
        self.timeline = timeline
        if timeline:
            timeline.changed.connect(self._refresh)
        for widget in self._controls:
            widget.setVisible(timeline is not None)
        self._refresh()

    def say(self, text: str) -> None:
        """Show a message for a few seconds."""
        self.status.setText(text)
        self._message.start(_MESSAGE_MS if text else 0)

    def toggle(self) -> None:
        if self.timeline:
            self.timeline.play(not self.timeline.playing)

    def step(self, steps: int = 1) -> None:
        if self.timeline:
            self.timeline.step(steps)

    def rewind(self) -> None:
        if self.timeline:
            self.timeline.play(False)
            self.timeline.seek(self.timeline.start_s)

    def next_event(self) -> None:
        if self.timeline:
            self.timeline.next_event()

    def change_rate(self, steps: int) -> None:
        if self.timeline:
            rates = self.timeline.rates
            index = sum(rate < self.timeline.rate for rate in rates) + steps
            self.timeline.set_rate(rates[min(max(index, 0), len(rates) - 1)])

    def _rates(self) -> Iterable[Entry]:
        if self.timeline:
            for rate in self.timeline.rates:
                yield f"×{rate}", rate == self.timeline.rate, partial(self.timeline.set_rate, rate)

    def _scrub(self, seconds: int) -> None:
        if self.timeline:
            self.timeline.seek(self.timeline.start_s + seconds)

    def _refresh(self) -> None:
        if not (timeline := self.timeline):
            return
        span_s = timeline.end_s - timeline.start_s
        self.slider.blockSignals(True)
        self.slider.setMaximum(round(span_s))
        self.slider.setSingleStep(round(timeline.step_s))
        self.slider.setPageStep(round(10 * timeline.step_s))
        self.slider.setValue(round(timeline.t_s - timeline.start_s))
        self.slider.blockSignals(False)
        self.slider.events = tuple((t_s - timeline.start_s) / span_s for t_s in timeline.events_s if span_s)
        self.slider.update()
        self.rate.say(f"×{timeline.rate}")
        self.time.setText(f"{timeline.write(timeline.t_s)} / {timeline.write(timeline.end_s)}")
        self.time.setMinimumWidth(self.time.fontMetrics().horizontalAdvance(f"{timeline.write(timeline.end_s)} / " * 2))
        self.buttons["play"].setIcon(self._icons["pause" if timeline.playing else "play"])
        for widget in self._controls:
            jumps = widget in (self.slider, self.buttons["start"], self.buttons["event"])
            widget.setEnabled(span_s > 0 and (timeline.jumps or not jumps))

    def _show_progress(self) -> None:
        advice_worker = self._advice_worker
        renewing = advice_worker.following and advice_worker.plan  # a watch would blink every second
        searching = advice_worker.searching and not renewing
        self.cancel.setVisible(searching)
        if not self._message.isActive():
            self.status.setText("Planning…" if searching else "Plan ready" if advice_worker.plan else "")

    def _draw_icons(self) -> None:
        self._icons = {name: _icon(outlines, self._theme.colours.text) for name, outlines in _ICONS.items()}
        for name, each in self.buttons.items():
            each.setIcon(self._icons[name])
            each.setAccessibleName(name)
        self._refresh()


def _icon(outlines: Iterable[_Outline], colour: QColor) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for outline in outlines:
            painter.drawPolygon([QPointF(4 * x, 4 * y) for x, y in outline])
    return QIcon(pixmap)
