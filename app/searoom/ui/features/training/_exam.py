"""An exam: the cadet's name, and a file that follows her every order."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from searoom.files import clean_name
from searoom.ui.common import label
from searoom.ui.dialogs import CheckedDialog
from searoom.ui.features.training._keeper import RunKeeper
from searoom.ui.features.training._source import Simulation

_KEPT_EVERY_S = 60.0


class NameDialog(CheckedDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Exam")
        self.name = QLineEdit(maxLength=60)
        form = QFormLayout(self)
        form.addRow(label("Your first run is the one that counts. It is saved as you go,\nand leaving hands it in."))
        form.addRow("Your name", self.name)
        form.addRow(self.message)
        form.addRow(self.buttons)

    def fault(self) -> str:
        return "" if clean_name(self.name.text()) else "Give your name."


class Sitting(QObject):
    """Until the exam is handed in, its file opens as an exam that goes on, as after a crash."""

    def __init__(self, simulation: Simulation, keeper: RunKeeper, path: Path) -> None:
        super().__init__(simulation)
        self._simulation, self._keeper, self.path = simulation, keeper, path
        self._kept_s = simulation.sailed_s
        self.kept = keeper.keep(simulation.saved, None, path)
        simulation.changed.connect(self._keep)
        simulation.shown.connect(self._keep_if_due)
        simulation.stopping.connect(self.hand_in)

    def hand_in(self) -> None:
        if self._simulation.exam:
            self.kept = self._keeper.keep(replace(self._simulation.saved, exam=False), self._simulation.run, self.path)

    def _keep(self) -> None:
        if self._simulation.exam and self.kept:
            self._kept_s = self._simulation.sailed_s
            self.kept = self._keeper.keep(self._simulation.saved, None, self.path)

    def _keep_if_due(self) -> None:
        if self._simulation.sailed_s > self._kept_s + _KEPT_EVERY_S:
            self._keep()
