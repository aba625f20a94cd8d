"""Work off the window's thread. A job reads only frozen values, and a stale answer is dropped."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QThread, Signal

from searoom.io import InputError

Answer = TypeVar("Answer")


@dataclass(eq=False)
class Request:
    """A job's handle on its worker."""

    number: int
    job: Callable[["Request"], Any]
    answered: Callable[[Any], object]
    refused: Callable[[InputError], object] | None
    _post: Callable[[int, Callable[[], object]], None]
    _stop: threading.Event = field(default_factory=threading.Event)

    def cancelled(self) -> bool:
        return self._stop.is_set()

    def cancel(self) -> None:
        self._stop.set()

    def report(self, call: Callable[[], object]) -> None:
        """Have `call` run on the window's thread, unless this request is stale by then."""
        self._post(self.number, call)


class Worker(QThread):
    """Runs one job at a time. Of those that wait, only the newest is kept."""

    _posted = Signal(int, object)

    def __init__(self, parent: QObject, name: str, *, held: bool = False) -> None:
        super().__init__(parent)
        self.setObjectName(name)
        self._wake = threading.Condition()
        self._waiting: Request | None = None
        self._running: Request | None = None
        self._held, self._closed = held, False
        self._issued = self._stale_up_to = self._finished = 0
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        """Whether an answer is still to come."""
        return max(self._finished, self._stale_up_to) < self._issued

    def submit(
        self,
        job: Callable[[Request], Answer],
        answered: Callable[[Answer], object],
        refused: Callable[[InputError], object] | None = None,
        *,
        supersede: bool = True,
    ) -> None:
        """Run `job` here, then `answered` or `refused` on the window's thread, where any other exception is raised.

        Unless `supersede` is false, the running job is cancelled and its answer dropped.
        """
        if self._closed:
            return
        if supersede:
            self.drop()
        with self._wake:
            self._issued += 1
            self._waiting = Request(self._issued, job, answered, refused, self._posted.emit)
            self._wake.notify()
        if not self.isRunning():
            self.start()

    def hurry(self) -> None:
        """Cancel what has been submitted, but take its answer."""
        with self._wake:
            for request in filter(None, (self._running, self._waiting)):
                request.cancel()

    def drop(self) -> None:
        """Cancel what has been submitted, and hear no more of it."""
        with self._wake:
            self.hurry()
            self._waiting, self._stale_up_to = None, self._issued

    def release(self) -> None:
        """Let a worker that was made `held` begin."""
        with self._wake:
            self._held = False
            self._wake.notify()

    def close(self) -> None:
        with self._wake:
            self.drop()
            self._closed = True
            self._wake.notify()
        self.wait()

    def run(self) -> None:
        while request := self._next():
            self._carry_out(request)

    def _next(self) -> Request | None:
        with self._wake:
            self._wake.wait_for(lambda: self._closed or (self._waiting and not self._held))
            self._running, self._waiting = self._waiting, None
            return self._running

    def _carry_out(self, request: Request) -> None:
        answer, error = None, None
        try:
            answer = request.job(request)
        except Exception as raised:
            error = raised
        request.report(lambda: self._finish(request, answer, error))

    def _finish(self, request: Request, answer: object, error: Exception | None) -> None:
        self._finished = request.number
        if error is None:
            request.answered(answer)
        elif isinstance(error, InputError) and request.refused:
            request.refused(error)
        else:
            raise error

    def _deliver(self, number: int, call: Callable[[], object]) -> None:
        if number > self._stale_up_to:
            call()
