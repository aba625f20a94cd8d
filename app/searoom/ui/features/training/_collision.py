"""Putting a ship on a collision course from a bearing."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox

from searoom.model import wrap_deg
from searoom.training import ROLES, USUAL_SPEED_KN, Intercept, intercept, with_intercept, with_role
from searoom.ui.common import label
from searoom.ui.features.training._edits import ScenarioEdits
from searoom.ui.features.training._fields import Number, Pick, Tick, form_in
from searoom.wording import minutes_text, three_figures

_BUTTON = QDialogButtonBox.StandardButton


class CollisionDialog(QDialog):
    def __init__(self, edits: ScenarioEdits, relative_deg: float = 45.0, range_nm: float | None = None) -> None:
        super().__init__(edits.bridge.window)
        self._edits = edits
        self._found: Intercept | None = None
        self.setWindowTitle("Put a ship on a collision course")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(380)
        self.bearing = Number("course_deg", "°", 0, self._work_out, 5)
        self.range = Number("domain_nm", " nm", 2, self._work_out, 0.5)
        self.speed = Number("leg_speed_kn", " kn", 1, self._work_out)
        self.role = Pick(ROLES, self._work_out)
        self.overtaken = Tick("Own ship overtakes her", self._work_out)
        self.bearing.put(relative_deg % 360)
        self.range.put(range_nm or (9.0 if edits.scenario.restricted else 6.0))
        self.speed.put(USUAL_SPEED_KN)
        self.role.put("holds_on")
        self.outcome, self.buttons = label(wrap=True), QDialogButtonBox(_BUTTON.Ok | _BUTTON.Cancel)
        self.outcome.setMinimumHeight(56)
        form = form_in(self)
        form.setContentsMargins(12, 12, 12, 12)
        for text, field in (("Bearing from own bow", self.bearing), ("Range", self.range), ("Her speed", self.speed)):
            field.setKeyboardTracking(True)
            form.addRow(text, field)
        form.addRow("", self.overtaken)
        form.addRow("Behaviour", self.role)
        form.addRow(self.outcome)
        form.addRow(self.buttons)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.accepted.connect(self._add)
        self._work_out()

    def _work_out(self, _: object = None) -> None:
        scenario, off_deg = self._edits.scenario, wrap_deg(self.bearing.value())
        side = f"{abs(off_deg):.0f}° to {'starboard' if off_deg > 0 else 'port'}"
        side = {0: "Dead ahead", -180: "Dead astern"}.get(round(off_deg), side)
        where = f"{side}, bearing {three_figures(scenario.own.course_deg + off_deg)} true"
        self.overtaken.setEnabled(abs(off_deg) < 90 and self.speed.value() < scenario.own.speed_kn)
        overtaken = self.overtaken.isEnabled() and self.overtaken.isChecked()
        try:
            found = intercept(scenario, off_deg, self.range.value(), self.speed.value(), overtaken=overtaken)
        except ValueError as error:
            self._found = None
            self.outcome.setText(f"{where}: {error}.")
        else:
            self._found = found._replace(ship=with_role(found.ship, list(ROLES)[self.role.currentIndex()]))
            course, when = three_figures(found.ship.course_deg), minutes_text(found.meets_s)
            self.outcome.setText(f"{where}. She steers {course}, and would hit own ship in {when}.")
        self.buttons.button(_BUTTON.Ok).setEnabled(self._found is not None)

    def _add(self) -> None:
        if found := self._found:
            self._edits.bridge.chart.start_afresh()
            self._edits.edit("add ship", lambda scenario: with_intercept(scenario, found))
            self._edits.bridge.situation.select(found.ship.name)
