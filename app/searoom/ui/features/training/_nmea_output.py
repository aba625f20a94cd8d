"""The simulator's picture as NMEA 0183 on a TCP port, for a classroom's plotters or a second Searoom."""

import time
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtNetwork import QHostAddress, QTcpServer, QTcpSocket
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QSpinBox, QWidget

from searoom.files import reckon
from searoom.io import InputError
from searoom.model import Scenario
from searoom.sensors import Encoder
from searoom.training import course_and_distance
from searoom.ui.common import label
from searoom.ui.features.training._fields import form_in

USUAL_PORT = 10110
_TICK_MS, _REPEAT_S, _REST_A_SHIP_S = 100, 0.95, 0.002
_GLIDE_NM, _FARTHEST_GLIDE_NM = 0.3, 60.0  # in one sending; and in all, beyond which it is another exercise
_MOST_UNSENT_BYTES = 2**20  # a listener that has stopped reading is dropped


class NmeaOutput(QObject):
    """Sends the latest picture each second, and oftener while it moves on.

    After a jump in time the ships glide to their new places, or a plotter would keep their old selves as targets.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._server, self._encoder = QTcpServer(self), Encoder()
        self.listeners: list[QTcpSocket] = []
        self._picture: Scenario | None = None
        self._sent: Scenario | None = None
        self._sent_at = 0.0
        self._repeat = QTimer(self, interval=_TICK_MS)
        self._repeat.timeout.connect(self._send_if_due)
        self._server.newConnection.connect(self._welcome)

    @property
    def address(self) -> str:
        """Empty while the port is closed."""
        server = self._server
        return f"tcp://{server.serverAddress().toString()}:{server.serverPort()}" if server.isListening() else ""

    def open(self, number: int, *, to_network: bool = False) -> None:
        self.close()
        place = QHostAddress.SpecialAddress.AnyIPv4 if to_network else QHostAddress.SpecialAddress.LocalHost
        if not self._server.listen(QHostAddress(place), number):
            raise InputError(f"Port {number}", None, f"cannot be opened: {self._server.errorString().lower()}")
        self._repeat.start()
        self.changed.emit()

    def close(self) -> None:
        self._repeat.stop()
        self._server.close()
        for listener in list(self.listeners):
            listener.abort()
        self.changed.emit()

    def put(self, picture: Scenario | None) -> None:
        self._picture = picture

    def _send_if_due(self) -> None:
        moved_on = self._picture is not None and self._picture != self._sent
        ships = len(self._picture.ships) if self._picture else 0
        if time.monotonic() - self._sent_at > (ships * _REST_A_SHIP_S if moved_on else _REPEAT_S):
            self._send()

    def _welcome(self) -> None:
        while listener := self._server.nextPendingConnection():
            listener.setReadBufferSize(1)  # nothing is ever read
            listener.disconnected.connect(self._drop_the_gone)
            self.listeners.append(listener)
        self._send(static=True)
        self.changed.emit()

    def _drop_the_gone(self) -> None:
        for gone in [each for each in self.listeners if each.state() != QTcpSocket.SocketState.ConnectedState]:
            self.listeners.remove(gone)
            gone.deleteLater()
        self._sent = self._sent if self.listeners else None
        self.changed.emit()

    def _send(self, *, static: bool = False) -> None:
        if self._picture and self.listeners:
            self._sent_at, self._sent = time.monotonic(), _glided(self._sent or self._picture, self._picture)
            lines = self._encoder.encode(self._sent, time.time(), static=static)
            for listener in list(self.listeners):
                if listener.bytesToWrite() > _MOST_UNSENT_BYTES:
                    listener.abort()
                else:
                    listener.write(lines)


def _glided(sent: Scenario, wanted: Scenario) -> Scenario:
    last, ships = {ship.name: ship for ship in sent.ships}, []
    for ship in wanted.ships:
        was = last.get(ship.name, ship)
        course_deg, distance_nm = course_and_distance(was, ship)
        if _GLIDE_NM < distance_nm < _FARTHEST_GLIDE_NM:
            lat, lon = reckon(was.lat, was.lon, course_deg, _GLIDE_NM)
            ship = replace(ship, lat=lat, lon=lon)
        ships.append(ship)
    return replace(wanted, ships=tuple(ships))


class NmeaOutputDialog(QDialog):
    def __init__(self, parent: QWidget, number: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Send the picture as NMEA")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.number = QSpinBox(minimum=1, maximum=65_535, value=number)
        self.to_network = QCheckBox("Let other computers connect")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = form_in(self)
        form.setContentsMargins(12, 12, 12, 12)
        form.addRow(label("While a simulation runs, RMC, HDT, VHW, VDM and TTM go to\nevery plotter that connects."))
        form.addRow("TCP port", self.number)
        form.addRow(self.to_network)
        form.addRow(label("These ships are not real: never on a ship's own network.", role="caution"))
        form.addRow(self.buttons)
