"""Hosting a class, and joining one."""

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QRadioButton, QSpinBox, QWidget

from searoom.classroom import CLASS_PORT, MOST_CADET_CHARS, ClassTerms, Journal, Ticket
from searoom.io import InputError
from searoom.model import Scenario
from searoom.training import NOT_APPROVED, role_of
from searoom.ui.common import label, menu_text
from searoom.ui.dialogs import CheckedDialog


class HostDialog(CheckedDialog):
    def __init__(self, parent: QWidget, scenario: Scenario | None, unfinished: Journal | None) -> None:
        super().__init__(parent, "Host a class")
        self._has_exercise = scenario is not None
        self.same_water = QRadioButton("Each cadet commands one ship in the same water")
        self.own_copies = QRadioButton("Each cadet sails a copy of the exercise")
        ships = scenario.ships if scenario else ()
        (self.same_water if sum(role_of(ship) == "rules" for ship in ships) > 2 else self.own_copies).setChecked(True)
        self.exam = QCheckBox("It is an exam: no advice, and no answer")
        self.to_network = QCheckBox("Let other computers join, with a code")
        self.port, self.resumes = QSpinBox(minimum=0, maximum=65_535, value=CLASS_PORT), QCheckBox()
        self.port.setSpecialValueText("any")
        form = QFormLayout(self)
        if unfinished:
            self.resumes.setText(menu_text(f"Go on with the class that was cut off: {unfinished.path.parent.name}"))
            form.addRow(self.resumes)
        form.addRow(label(f"Exercise: {scenario.name}" if scenario else "No exercise is open.", wrap=True))
        for widget in (self.same_water, self.own_copies, self.exam, self.to_network):
            form.addRow(widget)
        form.addRow("Port", self.port)
        form.addRow(label(f"The link is not encrypted. {NOT_APPROVED}", role="faint"))
        form.addRow(self.message)
        form.addRow(self.buttons)
        for each in (self.same_water, self.own_copies, self.exam, self.to_network, self.port):
            self.resumes.toggled.connect(each.setDisabled)
        self.resumes.setChecked(unfinished is not None)

    @property
    def terms(self) -> ClassTerms:
        return ClassTerms(self.own_copies.isChecked(), self.exam.isChecked())

    def fault(self) -> str:
        return "" if self._has_exercise or self.resumes.isChecked() else "Open an exercise first."


class JoinDialog(CheckedDialog):
    def __init__(self, parent: QWidget, address: str, name: str, refusal: str = "") -> None:
        super().__init__(parent, "Join a class")
        self.address = QLineEdit(address, placeholderText=f"such as 192.168.1.20:{CLASS_PORT}")
        self.name = QLineEdit(name, maxLength=MOST_CADET_CHARS)
        self.code = QLineEdit(placeholderText="if the host shows one")
        self.address.setMinimumWidth(240)
        self.message.setText(refusal)
        form = QFormLayout(self)
        for title, field in (("Host", self.address), ("Code", self.code), ("Your name", self.name)):
            form.addRow(title, field)
        form.addRow(self.message)
        form.addRow(self.buttons)

    def ticket(self) -> Ticket:
        return Ticket.typed(self.address.text(), self.name.text(), self.code.text())

    def fault(self) -> str:
        try:
            self.ticket()
        except InputError as error:
            return f"{error.cause[0].upper()}{error.cause[1:]}."
        return ""
