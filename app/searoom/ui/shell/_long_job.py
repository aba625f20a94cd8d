"""Work that may take long: after half a second it shows a progress bar, and can be cancelled."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from searoom.io import CancelledError, InputError, ReadProgress
from searoom.ui.common import Request, Worker, label

Answer = TypeVar("Answer")

_SHOWN_AFTER_MS = 500


class LongJob(QObject):
    """One at a time. One that is cancelled is refused with a `CancelledError`."""

    def __init__(self, window: QWidget, worker: Worker) -> None:
        super().__init__(window)
        self._window, self.worker = window, worker
        self.dialog: QProgressDialog | None = None
        self._title, self._percent = "", 0
        self._refused: Callable[[InputError], object] = lambda _: None
        self._patience = QTimer(self, singleShot=True, interval=_SHOWN_AFTER_MS)
        self._patience.timeout.connect(self._show)

    def start(
        self,
        title: str,
        job: Callable[[ReadProgress], Answer],
        answered: Callable[[Answer], object],
        refused: Callable[[InputError], object],
    ) -> None:
        def run(request: Request) -> Answer:
            told = 0

            def progress(share: float) -> None:
                nonlocal told
                if request.cancelled():
                    raise CancelledError
                if int(100 * share) > told:
                    request.report(partial(self._advance, told := int(100 * share)))

            try:
                return job(progress)
            finally:
                request.report(self._end)

        self._end()
        self._title, self._percent, self._refused = title, 0, refused
        self.worker.submit(run, answered, refused)
        self._patience.start()

    def _advance(self, percent: int) -> None:
        self._percent = percent
        if self.dialog:
            self.dialog.setValue(percent)

    def _show(self) -> None:
        if not self.worker.busy:
            return
        self.dialog = dialog = QProgressDialog(self._window, autoClose=False, autoReset=False, minimumDuration=0)
        dialog.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        dialog.setWindowTitle("Searoom")
        dialog.setLabel(label(self._title))
        dialog.setValue(self._percent)
        dialog.canceled.connect(self._cancel)
        dialog.show()

    def _cancel(self) -> None:
        self.worker.drop()
        self._end()
        self._refused(CancelledError())

    def _end(self) -> None:
        self._patience.stop()
        if dialog := self.dialog:
            self.dialog = None
            dialog.hide()
            dialog.deleteLater()
