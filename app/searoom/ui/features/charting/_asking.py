"""A click on the chart tells what is there."""

import html

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QTextBrowser, QVBoxLayout

from searoom.model import format_position
from searoom.ui.common import View, button, font, label, pen
from searoom.ui.plot import Tool
from searoom.ui.shell import Bridge

_WIDTH_PX, _MOST_HEIGHT_PX, _EDGE_PX, _ABOVE_FOOT_PX = 300, 280, 8, 44


class Card(QFrame):
    """In a lower corner of the chart, away from the place that it tells of."""

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge.chart)
        self._chart = bridge.chart
        self.place: tuple[float, float] | None = None
        self.setProperty("role", "note")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._title, self.text = label(role="faint"), QTextBrowser()
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.text.setFont(font(12))
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(8, 3, 3, 3)
        column.setSpacing(0)
        row.addWidget(self._title, stretch=1)
        row.addWidget(button("×", "Put this away (Esc)", self.put_away))
        column.addLayout(row)
        column.addWidget(self.text)
        self._chart.installEventFilter(self)
        self.hide()

    def tell(self, lat: float, lon: float, objects: list[str], *, on_right: bool) -> None:
        self.place = lat, lon
        self._title.setText(format_position(lat, lon))
        paragraphs = (html.escape(text).split("\n") for text in objects)
        self.text.setHtml(
            "".join(
                f'<p style="margin: 3px 0"><b>{"<br>".join([f"{first}</b>", *rest])}</p>' for first, *rest in paragraphs
            )
        )
        self.text.document().setTextWidth(_WIDTH_PX - 30)
        height_px = min(round(self.text.document().size().height()) + 40, _MOST_HEIGHT_PX, self._chart.height() - 70)
        left_px = self._chart.width() - _WIDTH_PX - _EDGE_PX if on_right else _EDGE_PX
        self.setGeometry(left_px, self._chart.height() - height_px - _ABOVE_FOOT_PX, _WIDTH_PX, height_px)
        self.show()
        self._chart.update()

    def put_away(self) -> None:
        self.place = None
        self.hide()
        self._chart.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.put_away()
        return False


class Asking(Tool):
    def __init__(self, bridge: Bridge) -> None:
        self._bridge, self._card = bridge, Card(bridge)
        bridge.source_changed.connect(self._card.put_away)

    def click(self, point: QPointF, view: View) -> bool:
        """A click on a ship, or one that lets a selected ship go, is not a question."""
        is_question = not (self._bridge.chart.ship_at(point) or self._bridge.situation.selected)
        self._tell(point, view, self._objects(point, view) if is_question else [])
        return False

    def key(self, event: QKeyEvent) -> bool:
        if taken := event.key() == Qt.Key.Key_Escape and self._card.place is not None:
            self._card.put_away()
        return taken

    def fill_menu(self, menu: QMenu, point: QPointF, view: View) -> None:
        nothing = ["Nothing is charted here\nThe depth is not known."]
        menu.addAction("What is here?", lambda: self._tell(point, view, self._objects(point, view) or nothing))

    def paint(self, painter: QPainter, view: View) -> None:
        if self._card.place:
            painter.setPen(pen(view.colours.tool, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(view.point(*self._card.place), 11, 11)

    def _objects(self, point: QPointF, view: View) -> list[str]:
        return self._bridge.chart.basemap.describe(*view.xy(point), 1 / view.px_per_nm)

    def _tell(self, point: QPointF, view: View, objects: list[str]) -> None:
        if objects:
            self._card.tell(*view.lat_lon(point), objects, on_right=point.x() < view.width_px / 2)
        else:
            self._card.put_away()
