"""The time that the time bar shows and moves."""

import time
from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, QTimer, Signal

from searoom.wording import exercise_time

RATES = (1, 2, 5, 10, 30, 60, 120)


class Timeline(QObject):
    """`moved(t_s, continues)` asks the source for the picture at a time; `continues` is false for a jump."""

    moved = Signal(float, bool)
    changed = Signal()

    def __init__(self, parent: QObject, *, rate: int = 30, step_s: float = 30.0, tick_ms: int = 25) -> None:
        super().__init__(parent)
        self.start_s = self.end_s = self.t_s = 0.0
        self.rate, self.step_s = rate, step_s
        self.events_s: tuple[float, ...] = ()  # marked on the bar, and reached by "next event"
        self.write: Callable[[float], str] = exercise_time
        self.rates: Sequence[int] = RATES
        self.jumps = True  # else it can only be played and stepped
        self._ticked_at = 0.0
        self._timer = QTimer(self, interval=tick_ms)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def set_span(self, start_s: float, end_s: float, t_s: float | None = None) -> None:
        """Set the ends, and perhaps the time, without asking for a picture."""
        self.start_s, self.end_s = start_s, end_s
        self.t_s = self._within(self.t_s if t_s is None else t_s)
        self.changed.emit()

    def set_rate(self, rate: int) -> None:
        self.rate = rate
        self.changed.emit()

    def play(self, playing: bool = True) -> None:
        if playing and self.end_s > self.start_s:
            if self.t_s >= self.end_s:
                self.seek(self.start_s)
            self._ticked_at = time.monotonic()
            self._timer.start()
        else:
            self._timer.stop()
        self.changed.emit()

    def seek(self, t_s: float, *, continues: bool = False) -> None:
        if (t_s := self._within(t_s)) != self.t_s:
            self.t_s = t_s
            self.moved.emit(t_s, continues)
            self.changed.emit()

    def step(self, steps: int = 1) -> None:
        self.play(False)
        self.seek(self.t_s + steps * self.step_s, continues=steps == 1)

    def next_event(self) -> None:
        self.seek(min((t_s for t_s in self.events_s if t_s > self.t_s + 0.5), default=self.end_s))

    def _within(self, t_s: float) -> float:
        return min(max(t_s, self.start_s), self.end_s)

    def _tick(self) -> None:
        last, self._ticked_at = self._ticked_at, time.monotonic()
        self.seek(self.t_s + self.rate * min(self._ticked_at - last, 0.5), continues=True)
        if self.t_s >= self.end_s:
            self.play(False)
        elif self.playing:
            self._timer.start()  # from now, or a crowd's slow pictures would starve the workers
