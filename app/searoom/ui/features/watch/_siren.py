"""The alarm's sound. Qt's essentials play none, and many desktops have no system beep, so the system's player does."""

import io
import shutil
import sys
import wave
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QProcess, QTemporaryDir, QTimer, Signal
from PySide6.QtWidgets import QApplication

_PLAYERS = ("afplay", "pw-play", "paplay", "aplay")
_REPEAT_MS = 3000
_SAMPLES_PER_S = 22_050


def three_pips() -> bytes:
    """A WAV file. Three short signals are an alarm's on a bridge."""
    t_s = np.arange(int(0.9 * _SAMPLES_PER_S)) / _SAMPLES_PER_S
    loudness = np.clip(8 * np.sin(2 * np.pi * t_s / 0.3), 0, 1)
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 2, _SAMPLES_PER_S, 0, "NONE", ""))
        file.writeframes((24_000 * loudness * np.sin(2 * np.pi * 1000 * t_s)).astype("<i2").tobytes())
    return data.getvalue()


class Siren(QObject):
    sounded = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._folder: QTemporaryDir | None = None
        self._players: list[str] = []
        self._player = QProcess(self)
        self._player.finished.connect(self._check_player)
        self._timer = QTimer(self, interval=_REPEAT_MS)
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
        try:
            path = str(self._file())
            if sys.platform == "win32":
                import winsound

                winsound.PlaySound(path, winsound.SND_FILENAME | winsound.SND_ASYNC)
            elif not self._players:
                QApplication.beep()
            elif self._player.state() == QProcess.ProcessState.NotRunning:
                self._player.start(self._players[0], [path])
        except (OSError, RuntimeError):
            QApplication.beep()
        self.sounded.emit()

    def close(self) -> None:
        self._timer.stop()
        self._player.blockSignals(True)
        self._player.kill()
        self._player.waitForFinished(1000)
        if self._folder:
            self._folder.remove()

    def _file(self) -> Path:
        if self._folder is None:
            self._folder = QTemporaryDir()
            self._players = [found for name in _PLAYERS if (found := shutil.which(name))]
        if not self._folder.isValid():
            raise OSError(self._folder.errorString())
        path = Path(self._folder.filePath("alarm.wav"))
        if not path.exists():
            path.write_bytes(three_pips())
        return path

    def _check_player(self, status: int) -> None:
        """A player whose sound server is not running gives way to the next."""
        if status:
            self._players.append(self._players.pop(0))
            QApplication.beep()
