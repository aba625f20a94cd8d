"""A crowd that is being dragged: its picture slides with the hand, and is drawn afresh a few times a second."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from searoom.ui.common import View

_KEPT_MS = 250


class Slide:
    def __init__(self, chart: QWidget) -> None:
        self._chart = chart
        self._kept: tuple[View, QPixmap] | None = None
        self._expiry = QTimer(chart, singleShot=True, interval=_KEPT_MS)
        self._expiry.timeout.connect(self.forget)

    def paint(self, painter: QPainter, view: View, draw: Callable[[QPainter, View], None]) -> None:
        if self._kept is None or replace(self._kept[0], x_nm=view.x_nm, y_nm=view.y_nm) != view:
            self._kept = view, self._drawn(view, draw)
            self._expiry.start()
        drawn_for, picture = self._kept
        shift = view.transform.map(QPointF(drawn_for.x_nm, drawn_for.y_nm)) - view.rect.center()
        painter.drawPixmap(shift.toPoint(), picture)

    def forget(self) -> None:
        """Even under a hand that is still, the ships must move and those at the edge must appear."""
        self._kept = None
        self._chart.update()

    def _drawn(self, view: View, draw: Callable[[QPainter, View], None]) -> QPixmap:
        ratio = self._chart.devicePixelRatioF()
        picture = QPixmap(self._chart.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw(painter, view)
        return picture
