"""The alarm's sound."""

from functools import cache

from PySide6.QtCore import QObject, QTimer, Signal

from searoom.ui.common import Loudspeaker, tones

_REPEAT_MS = 3000


@cache
def three_pips() -> bytes:
    """Three short signals are an alarm's on a bridge."""
    return tones(1000, [0.15] * 3, 0.15)


class Siren(QObject):
    sounded = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._loudspeaker, self._timer = Loudspeaker(self), QTimer(self, interval=_REPEAT_MS)
        self._timer.timeout.connect(self.sound_once)

    @property
    def on(self) -> bool:
        return self._timer.isActive()

    def switch(self, on: bool) -> None:
        if not on:
            self._timer.stop()
        elif not self.on:
            self._timer.start()
            self.sound_once()

    def sound_once(self) -> None:
        self._loudspeaker.play(three_pips())
        self.sounded.emit()

    def close(self) -> None:
        self._timer.stop()
        self._loudspeaker.close()
