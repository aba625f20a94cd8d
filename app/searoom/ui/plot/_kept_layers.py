"""Layers that are kept from one frame to the next, since a crowd is slow to draw."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from searoom.ui.common import View

_SLIDES_FOR_MS = 250


class KeptLayer:
    """Drawn again as soon as the view, or anything that it is drawn from, differs."""

    def __init__(self, chart: QWidget) -> None:
        self._chart = chart
        self._kept: tuple[object, QPixmap] | None = None

    def paint(self, painter: QPainter, view: View, drawn_from: object, draw: Callable[[QPainter], None]) -> None:
        key = view, self._chart.devicePixelRatioF(), drawn_from
        if self._kept is None or self._kept[0] != key:
            last, self._kept = self._kept, None  # if the drawing fails, nothing old is shown
            self._kept = key, _drawn(self._chart, draw, last[1] if last else None)
        painter.drawPixmap(0, 0, self._kept[1])

    def forget(self) -> None:
        self._kept = None


class Slide:
    """While the chart is dragged its picture slides with the hand, and is drawn afresh a few times a second."""

    def __init__(self, chart: QWidget) -> None:
        self._chart = chart
        self._kept: tuple[View, QPixmap] | None = None
        self._expiry = QTimer(chart, singleShot=True, interval=_SLIDES_FOR_MS)
        self._expiry.timeout.connect(self.forget)

    def paint(self, painter: QPainter, view: View, draw: Callable[[QPainter], None]) -> None:
        if self._kept is None or replace(self._kept[0], x_nm=view.x_nm, y_nm=view.y_nm) != view:
            self._kept = view, _drawn(self._chart, draw)
            self._expiry.start()
        drawn_for, picture = self._kept
        shift = view.transform.map(QPointF(drawn_for.x_nm, drawn_for.y_nm)) - view.rect.center()
        painter.drawPixmap(shift.toPoint(), picture)

    def forget(self) -> None:
        """Even under a hand that is still, the ships must move and those at the edge must appear."""
        self._kept = None
        self._chart.update()


def _drawn(chart: QWidget, draw: Callable[[QPainter], None], used: QPixmap | None = None) -> QPixmap:
    ratio = chart.devicePixelRatioF()
    size = chart.size() * ratio
    picture = used if used is not None and used.size() == size else QPixmap(size)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw(painter)
    return picture
