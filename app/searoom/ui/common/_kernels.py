"""Compiling the kernels on a first start, in a child process so that the window stays usable."""

import logging
import os
import sys
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, QProcessEnvironment, Signal

import searoom
from searoom.planner import is_warm
from searoom.ui.common._worker import Worker

_RUN_COMMAND = "import sys; from searoom.cli import main; sys.exit(main())"


class Kernels(QObject):
    """Makes the workers, and holds back those that need the kernels until these are compiled."""

    became_ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.ready = is_warm()
        self._workers: list[Worker] = []
        self._child = QProcess(self)
        self._child.finished.connect(self._release)
        self._child.errorOccurred.connect(self._release)

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self._workers)

    def worker(self, name: str, *, needs_kernels: bool = True) -> Worker:
        self._workers.append(Worker(self, name, held=needs_kernels and not self.ready))
        return self._workers[-1]

    def compile(self) -> None:
        arguments = ["compile"]
        if not getattr(sys, "frozen", False):
            environment = QProcessEnvironment.systemEnvironment()
            folders = str(Path(searoom.__file__).parents[1]), environment.value("PYTHONPATH")
            environment.insert("PYTHONPATH", os.pathsep.join(filter(None, folders)))
            self._child.setProcessEnvironment(environment)
            arguments = ["-P", "-c", _RUN_COMMAND, *arguments]
        self._child.start(sys.executable, arguments)

    def close(self) -> None:
        self._child.blockSignals(True)
        self._child.kill()
        self._child.waitForFinished()
        for worker in self._workers:
            worker.drop()
        for worker in self._workers:
            worker.close()

    def _release(self) -> None:
        """If the child has failed, the workers compile what they need themselves."""
        if self.ready:
            return
        if not is_warm():
            output = bytes(self._child.readAllStandardError().data()).decode(errors="replace")
            logging.getLogger("searoom").warning("The kernels were not compiled beforehand. %s", output)
        self.ready = True
        for worker in self._workers:
            worker.release()
        self.became_ready.emit()
