"""Sounds. Qt's essentials play none, and many desktops have no system beep, so the system's player does."""

import io
import shutil
import sys
import wave
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QProcess, QTemporaryDir
from PySide6.QtWidgets import QApplication

_PLAYERS = ("afplay", "pw-play", "paplay", "aplay")
_SAMPLES_PER_S = 22_050
_RISE_S = 0.01


def tones(pitch_hz: float, lengths_s: Sequence[float], gap_s: float) -> bytes:
    """A WAV file."""
    parts = []
    for length_s in lengths_s:
        t_s = np.arange(int((length_s + gap_s) * _SAMPLES_PER_S)) / _SAMPLES_PER_S
        loudness = np.clip(np.minimum(t_s, length_s - t_s) / _RISE_S, 0, 1)
        parts.append(24_000 * loudness * np.sin(2 * np.pi * pitch_hz * t_s))
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 2, _SAMPLES_PER_S, 0, "NONE", ""))
        file.writeframes(np.concatenate(parts).astype("<i2").tobytes())
    return data.getvalue()


class Loudspeaker(QObject):
    """It plays one sound at a time."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._folder: QTemporaryDir | None = None
        self._players: list[str] = []
        self._player = QProcess(self)
        self._player.finished.connect(self._check_player)

    def play(self, sound: bytes) -> None:
        try:
            path = str(self._file(sound))
            if sys.platform == "win32":
                import winsound

                winsound.PlaySound(path, winsound.SND_FILENAME | winsound.SND_ASYNC)
            elif not self._players:
                QApplication.beep()
            elif self._player.state() == QProcess.ProcessState.NotRunning:
                self._player.start(self._players[0], [path])
        except (OSError, RuntimeError):
            QApplication.beep()

    def close(self) -> None:
        self._player.blockSignals(True)
        self._player.kill()
        self._player.waitForFinished(1000)
        if self._folder:
            self._folder.remove()

    def _file(self, sound: bytes) -> Path:
        if self._folder is None:
            self._folder = QTemporaryDir()
            self._players = [found for name in _PLAYERS if (found := shutil.which(name))]
        if not self._folder.isValid():
            raise OSError(self._folder.errorString())
        path = Path(self._folder.filePath(f"{zlib.crc32(sound):08x}.wav"))
        if not path.exists():
            path.write_bytes(sound)
        return path

    def _check_player(self, status: int) -> None:
        """A player whose sound server is not running gives way to the next."""
        if status:
            self._players.append(self._players.pop(0))
            QApplication.beep()
