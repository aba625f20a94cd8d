"""An unexpected exception is logged and shown, and withdraws the advice. The window carries on."""

import logging
import sys
import threading
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType
from typing import Self

from platformdirs import user_log_path
from PySide6.QtCore import QObject, Qt, Signal

from searoom import __version__
from searoom.io import InputError
from searoom.ui.shell._bridge import Bridge

_LOG = logging.getLogger("searoom")
_LOG_BYTES = 2**20


def log_path() -> Path:
    return user_log_path("searoom", appauthor=False) / "searoom.log"


class Faults(QObject):
    """Catches what no one else does, on any thread, for as long as it is entered."""

    _raised = Signal(object)

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self.last: BaseException | None = None
        self._handler: logging.Handler = logging.NullHandler()
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __enter__(self) -> Self:
        with suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            self._handler = RotatingFileHandler(log_path(), "a", _LOG_BYTES, 2, "utf-8", delay=True)
        self._handler.setFormatter(logging.Formatter(f"%(asctime)s Searoom {__version__} %(levelname)s %(message)s"))
        _LOG.addHandler(self._handler)
        self._usual_hooks = sys.excepthook, threading.excepthook
        sys.excepthook = self._catch
        threading.excepthook = lambda raised: self._catch(raised.exc_type, raised.exc_value or raised.exc_type(), None)
        return self

    def __exit__(self, *_: object) -> None:
        sys.excepthook, threading.excepthook = self._usual_hooks
        _LOG.removeHandler(self._handler)
        self._handler.close()

    def _catch(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if repr(error) != repr(self.last):  # a fault in drawing comes again with every frame
            self.last = error
            with suppress(OSError):
                _LOG.error("Unexpected error", exc_info=error)
            self._raised.emit(error)

    def _show(self, error: BaseException) -> None:
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        text = f"Searoom met an unexpected error, and has withdrawn its advice. {cause}\nThe log is {log_path()}"
        self._bridge.notices.post("fault", text, "fault", ("Try again", self._resume))
        self._bridge.situation.set_fault("Withdrawn after an error in the program.")

    def _resume(self) -> None:
        self.last = None
        self._bridge.notices.clear("fault")
        self._bridge.situation.set_fault("")
        self._bridge.refresh()
