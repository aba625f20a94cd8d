"""The method's parameters, which are kept with the scenario, the user's own domain, and the current."""

from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QGroupBox,
    QWidget,
)

from searoom.io import RANGES
from searoom.model import Current, Domain, Scenario, Settings, holds_its_ship
from searoom.ui.common import label

_BUTTON = QDialogButtonBox.StandardButton


class _Field(NamedTuple):
    name: str  # in Settings, or else in Scenario
    text: str
    unit: str = ""
    decimals: int = 1
    step: float = 1.0
    unset: str = ""  # what None means, where it is allowed
    choices: tuple[str, ...] = ()


_GROUPS = {
    "Passage": (
        _Field("decision_time_min", "Time to decide", " min", unset="by the visibility"),
        _Field("horizon_min", "Look ahead", " min", 0, 10),
        _Field("safe_speed_kn", "Safe speed", " kn", unset="not set"),
        _Field("steerage_kn", "Steerage way", " kn", step=0.5),
        _Field("under_keel_m", "Under-keel clearance", " m", step=0.5),
        _Field("margin_nm", "Margin from dangers", " nm", 2, 0.05),
    ),
    "Rules": (
        _Field("diagram", "Cockcroft diagram", choices=("modified", "original")),
        _Field("min_turn_deg", "Least alteration", "°", 0, 5),
        _Field("max_turn_deg", "Greatest alteration in sight", "°", 0, 5),
        _Field("rule_penalty", "Penalty for breaking a rule", "", 3, 0.01),
        _Field("scheme_penalty_scale", "Scheme penalties", " ×", 2, 0.1),
        _Field("lane_encouragement", "Lane encouragement", " ×", 2, 0.05),
    ),
    "Search": (
        _Field("population", "Population", "", 0, 4),
        _Field("time_limit_s", "Time limit", " s", unset="30 s in fog, 60 s in sight"),
    ),
    "Fitness": (
        _Field("way_loss", "Way loss", choices=("relative", "total")),
        _Field("alteration_cost", "Cost of an alteration", "", 4, 0.001),
        _Field("slow_below_fitness", "Try slowing below fitness", "", 2, 0.01),
    ),
}


class CheckedDialog(QDialog):
    """Refuses OK for as long as `fault` names one."""

    def __init__(self, parent: QWidget, title: str, more: QDialogButtonBox.StandardButton = _BUTTON.NoButton) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.message = label(role="danger", wrap=True)
        self.buttons = QDialogButtonBox(_BUTTON.Ok | _BUTTON.Cancel | more)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def fault(self) -> str:
        return ""

    def accept(self) -> None:
        self.message.setText(self.fault())
        if not self.message.text():
            super().accept()


class SettingsDialog(CheckedDialog):
    def __init__(self, parent: QWidget, scenario: Scenario) -> None:
        super().__init__(parent, "Settings, kept with the scenario", _BUTTON.RestoreDefaults)
        self._scenario = scenario
        self._fields = {field.name: field for fields in _GROUPS.values() for field in fields}
        self.editors = {name: _editor(field) for name, field in self._fields.items()}
        grid = QGridLayout(self)
        for index, (title, fields) in enumerate(_GROUPS.items()):
            group = QGroupBox(title)
            form = QFormLayout(group)
            for field in fields:
                form.addRow(field.text, self.editors[field.name])
            grid.addWidget(group, *divmod(index, 2))
        grid.addWidget(self.message, 2, 0, 1, 2)
        grid.addWidget(self.buttons, 3, 0, 1, 2)
        defaults = Scenario(scenario.name, scenario.visibility, scenario.ships)  # the style is not set here
        self.buttons.button(_BUTTON.RestoreDefaults).clicked.connect(lambda: self._fill(defaults))
        self._fill(scenario)
        self._as_filled = self._values()

    @property
    def changes(self) -> dict[str, Any]:
        """The scenario's fields that the user changed. The rest keep the decimals that the boxes do not show."""
        changed = {name: value for name, value in self._values().items() if value != self._as_filled[name]}
        method = {name: changed.pop(name) for name in list(changed) if hasattr(Settings, name)}
        return changed | ({"settings": replace(self._scenario.settings, **method)} if method else {})

    def fault(self) -> str:
        values = self._values()
        if values["min_turn_deg"] > values["max_turn_deg"]:
            return "The least alteration is more than the greatest."
        for name, value in values.items():
            if isinstance(value, float) and value < RANGES[name][0]:
                return f"{self._fields[name].text} must be at least {RANGES[name][0]:g}."
        return ""

    def _fill(self, scenario: Scenario) -> None:
        for name, editor in self.editors.items():
            value = getattr(scenario.settings if hasattr(Settings, name) else scenario, name)
            if isinstance(editor, QComboBox):
                editor.setCurrentText(value)
            else:
                editor.setValue(editor.minimum() if value is None else value)

    def _values(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name, editor in self.editors.items():
            if isinstance(editor, QComboBox):
                values[name] = editor.currentText()
            elif editor.specialValueText() and editor.value() == editor.minimum():
                values[name] = None
            else:
                values[name] = round(editor.value()) if name == "population" else editor.value()
        return values


def _editor(field: _Field) -> QComboBox | QDoubleSpinBox:
    if field.choices:
        choice = QComboBox()
        choice.addItems(field.choices)
        return choice
    low, high = RANGES[field.name]
    box = QDoubleSpinBox(suffix=field.unit, decimals=field.decimals, singleStep=field.step)
    box.setRange((0 if low > 0 else -field.step) if field.unset else low, high)
    box.setSpecialValueText(field.unset)
    return box


class DomainDialog(CheckedDialog):
    def __init__(self, parent: QWidget, domain: Domain) -> None:
        super().__init__(parent, "Your own safety zone")
        form = QFormLayout(self)
        form.addRow(label("How far the ellipse reaches from the ship:"))
        self.extents = [QDoubleSpinBox(suffix=" nm", decimals=3, singleStep=0.1) for _ in domain]
        for box, side, extent_nm in zip(self.extents, ("Ahead", "Astern", "Starboard", "Port"), domain, strict=True):
            box.setRange(*RANGES["domain_nm"])
            box.setValue(extent_nm)
            form.addRow(side, box)
        form.addRow(self.message)
        form.addRow(self.buttons)

    @property
    def domain(self) -> Domain:
        return Domain(*(box.value() for box in self.extents))

    def fault(self) -> str:
        return "" if holds_its_ship(self.domain) else "That is so lopsided that the ship lies outside it."


class CurrentDialog(CheckedDialog):
    """`measurable` is for a picture from sensors, which may give the current themselves."""

    def __init__(self, parent: QWidget, current: Current | None, *, measurable: bool) -> None:
        super().__init__(parent, "Current")
        self.measured = QCheckBox("As the instruments measure it")
        self.set = QDoubleSpinBox(suffix="°", decimals=0, singleStep=5, maximum=359)
        self.set.setWrapping(True)
        self.drift = QDoubleSpinBox(suffix=" kn", decimals=1, singleStep=0.5, maximum=RANGES["drift_kn"][1])
        if current:
            self.set.setValue(round(current.set_deg) % 360)
            self.drift.setValue(current.drift_kn)
        form = QFormLayout(self)
        form.addRow("Sets toward", self.set)
        form.addRow("Drift", self.drift)
        form.addRow(self.measured)
        form.setRowVisible(self.measured, measurable)
        form.addRow(self.message)
        form.addRow(self.buttons)
        for box in (self.set, self.drift):
            self.measured.toggled.connect(box.setDisabled)

    @property
    def current(self) -> Current:
        return Current(self.set.value(), self.drift.value())
