"""The sources, own ship's particulars, and the alarms' limits."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from searoom.io import MAX_NAME_CHARS, InputError
from searoom.sensors import BAUD_RATES, Address, Particulars, parse_address
from searoom.session import LIMIT_RANGES, Limits
from searoom.ui.common import button, label
from searoom.ui.dialogs import CheckedDialog

_USUAL_PORT = 10110
_BLANK = Address("tcp", "", _USUAL_PORT)
_KINDS = {"tcp": "TCP: call", "udp": "UDP: listen", "serial": "Serial port"}
_HINTS = {"tcp": "host, such as 192.168.1.20", "udp": "any address, or a broadcast or multicast one", "serial": "COM3"}
_PARTICULARS = {  # each field's label, and what stands in where it is left empty
    "name": ("Name", "from her AIS"),
    "mmsi": ("MMSI", "from her AIS"),
    "length_m": ("Length, m", "from her AIS, or 150"),
    "draught_m": ("Draught, m", "from her AIS, or 8"),
    "turn_rate_deg_s": ("Rate of turn, ° a second", "0.3, or more if under 150 m long"),
    "turn_lag_s": ("Lag in answering the helm, s", "0.2 for each metre of length"),
    "turn_radius_nm": ("Least turning radius, nm", "no limit"),
    "acceleration_kn_min": ("Change of speed, kn a minute", "1, or more if under 150 m long"),
    "max_speed_kn": ("Top speed, kn", "a quarter above her speed"),
    "air_draught_m": ("Air draught, m", "not known"),
}


def _switch(text: str, on: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(on)
    return box


class SourceRow(QWidget):
    def __init__(self, address: Address) -> None:
        super().__init__()
        self.kind, self.place, self.number = QComboBox(), QComboBox(editable=True), QComboBox(editable=True)
        for kind, text in _KINDS.items():
            self.kind.addItem(text, kind)
        self.kind.setCurrentIndex(self.kind.findData(address.kind))
        self.interface = QLineEdit(address.interface, placeholderText="on interface: any", maxLength=15)
        self.interface.setParent(self)
        self.interface.setToolTip("This computer's address on the network of the multicast group")
        self.place.editTextChanged.connect(lambda text: self.interface.setVisible(Address("udp", text, 0).is_group))
        self._offer()
        self.place.setEditText(address.place)
        self.number.setEditText(str(address.number))
        self.kind.currentIndexChanged.connect(self._offer)
        self.place.setMinimumWidth(260)
        self.number.setMinimumWidth(85)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (
            self.kind,
            self.place,
            self.number,
            self.interface,
            button(" × ", "Remove this source", self.hide),
        ):
            row.addWidget(widget, stretch=widget is self.place)
        self.interface.setVisible(address.is_group)

    @property
    def address(self) -> Address:
        kind, place, number = self.kind.currentData(), self.place.currentText().strip(), self.number.currentText()
        if "://" in place:
            return parse_address(place)
        if not (number.strip().isdecimal() and len(number) < 10):
            raise InputError(None, None, f"The {'baud rate' if kind == 'serial' else 'port'} must be a whole number.")
        if kind == "tcp" and place.count(":") == 1:
            return parse_address(f"tcp://{place}")
        return parse_address(
            str(Address(kind, place, int(number), "" if self.interface.isHidden() else self.interface.text().strip()))
        )

    def _offer(self) -> None:
        kind = self.kind.currentData()
        self.place.clear()
        self.number.clear()
        if edit := self.place.lineEdit():
            edit.setPlaceholderText(_HINTS[kind])
        self.number.setToolTip("Baud rate: 38400 for AIS and a pilot plug" if kind == "serial" else "Port")
        self.number.addItems(list(map(str, BAUD_RATES if kind == "serial" else [_USUAL_PORT])))
        if kind == "serial":
            from serial.tools.list_ports import comports

            self.place.addItems([port.device for port in comports()])
            self.number.setCurrentText("38400")


class SourcesDialog(CheckedDialog):
    def __init__(self, parent: QWidget, addresses: list[Address], records: bool) -> None:
        super().__init__(parent, "Connect to the ship")
        self.rows: list[SourceRow] = []
        self.records = _switch("Record the watch", records)
        self._list = QVBoxLayout()
        self.add = button("Add a source", pressed=self._add)
        column, below = QVBoxLayout(self), QHBoxLayout()
        column.addWidget(label("Where do the ship's instruments send their data (NMEA 0183)? Searoom only listens."))
        column.addLayout(self._list)
        below.addWidget(self.add)
        below.addStretch()
        below.addWidget(self.records)
        column.addLayout(below)
        column.addStretch()
        column.addWidget(self.message)
        column.addWidget(self.buttons)
        for address in addresses or [_BLANK]:
            self._add(address)

    @property
    def addresses(self) -> list[Address]:
        return [row.address for row in self.rows if not row.isHidden()]

    def fault(self) -> str:
        try:
            return "" if self.addresses else "Add a source."
        except InputError as error:
            return str(error)

    def _add(self, address: Address = _BLANK) -> None:
        self.rows.append(row := SourceRow(address))
        self._list.addWidget(row)
        row.show()
        row.place.setFocus()


class ParticularsDialog(CheckedDialog):
    def __init__(self, parent: QWidget, particulars: Particulars, *, first: bool = False) -> None:
        """Before the `first` watch it asks only for what the advice most needs."""
        super().__init__(parent, "Own ship")
        self.editors = {name: QLineEdit(maxLength=MAX_NAME_CHARS) for name in _PARTICULARS}
        self.ashore = _switch("We are not on board: follow her by her AIS reports", particulars.ashore)
        form = QFormLayout(self)
        if first:
            form.addRow(
                label(
                    "Which water is safe depends on these. You are asked once: later, use Watch, Own ship.", wrap=True
                )
            )
        for name, (text, otherwise) in _PARTICULARS.items():
            value = getattr(particulars, name)
            self.editors[name].setText(f"{value:g}" if isinstance(value, float) else str(value or ""))
            self.editors[name].setMinimumWidth(200)
            self.editors[name].setPlaceholderText(otherwise)
            form.addRow(text, self.editors[name])
            form.setRowVisible(self.editors[name], not first or name in ("length_m", "draught_m"))
        for widget in (self.ashore, self.message, self.buttons):
            form.addRow(widget)
        form.setRowVisible(self.ashore, not first)

    @property
    def particulars(self) -> Particulars:
        return Particulars.from_dict(self._typed() | {"ashore": self.ashore.isChecked()})

    def fault(self) -> str:
        for name, text in self._typed().items():
            try:
                Particulars.from_dict({name: text})
            except ValueError as error:
                return f"{_PARTICULARS[name][0]}: {error}."
        return "Give the MMSI of the ship to follow." if self.ashore.isChecked() and not self.particulars.mmsi else ""

    def _typed(self) -> dict[str, Any]:
        return {name: editor.text().strip() or None for name, editor in self.editors.items()}


class LimitsDialog(CheckedDialog):
    def __init__(self, parent: QWidget, limits: Limits) -> None:
        super().__init__(parent, "Alarms")
        self._limits = limits
        self.cpa = QDoubleSpinBox(suffix=" nm", decimals=2, singleStep=0.1)
        self.tcpa = QDoubleSpinBox(suffix=" min", decimals=0)
        for editor, name in ((self.cpa, "cpa_nm"), (self.tcpa, "tcpa_min")):
            editor.setRange(*LIMIT_RANGES[name])
            editor.setValue(getattr(limits, name))
        self.domain = _switch("Also when a ship will enter the safety zone within that time", limits.domain)
        self.chosen = _switch("Also alarm by these limits", limits.chosen)
        for limit in (self.cpa, self.tcpa, self.domain):
            limit.setEnabled(limits.chosen)
            self.chosen.toggled.connect(limit.setEnabled)
        form = QFormLayout(self)
        form.addRow(
            label("A likely collision within 12 minutes always alarms, and so does a grounding within 6.", wrap=True)
        )
        form.addRow(self.chosen)
        form.addRow("A CPA under", self.cpa)
        form.addRow("that comes within", self.tcpa)
        for widget in (self.domain, self.message, self.buttons):
            form.addRow(widget)

    @property
    def limits(self) -> Limits:
        switches = {"domain": self.domain.isChecked(), "chosen": self.chosen.isChecked()}
        return replace(self._limits, cpa_nm=self.cpa.value(), tcpa_min=self.tcpa.value(), **switches)
