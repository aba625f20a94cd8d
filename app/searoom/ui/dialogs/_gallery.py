"""The gallery: the examples and lessons by group, each with a sketch of its encounter."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QSize, Qt, QTimer
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QListWidget, QListWidgetItem, QWidget

from searoom.files import Example, list_examples, read_scenario
from searoom.model import Plane, Scenario
from searoom.ui.common import DOTTED, Colours, Theme, View, draw_path, faded, font, heading, label, pen
from searoom.ui.plot import way_of

_SKETCH = QSize(150, 104)


class Gallery(QDialog):
    def __init__(self, parent: QWidget, theme: Theme, open_example: Callable[[Path], object], group: str = "") -> None:
        super().__init__(parent)
        self._colours, self._groups = theme.colours, list_examples()
        self._shown: list[Example] = []
        self._sketched = 0
        self.setWindowTitle("Examples")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(QSize(940, 600).boundedTo(parent.size()))
        self.groups, self.examples, self._briefing = QListWidget(), QListWidget(), label(wrap=True)
        self.groups.addItems(list(self._groups))
        self.groups.setFixedWidth(200)
        self.groups.setSpacing(3)
        self.examples.setViewMode(QListWidget.ViewMode.IconMode)
        self.examples.setMovement(QListWidget.Movement.Static)
        self.examples.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.examples.setIconSize(_SKETCH)
        self.examples.setGridSize(_SKETCH + QSize(20, 58))
        self.examples.setWordWrap(True)
        self.examples.setFont(font(12))
        self._briefing.setMinimumHeight(50)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel)
        grid = QGridLayout(self)
        grid.addWidget(self.groups, 0, 0)
        grid.addWidget(self.examples, 0, 1)
        grid.addWidget(self._briefing, 1, 0, 1, 2)
        grid.addWidget(buttons, 2, 0, 1, 2)
        self._sketcher = QTimer(self, interval=0)
        self._sketcher.timeout.connect(self._sketch_next)
        self.groups.currentTextChanged.connect(self._show_group)
        self.examples.currentRowChanged.connect(lambda row: self._briefing.setText(self._shown[row].briefing))
        self.examples.itemDoubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: open_example(self._shown[self.examples.currentRow()].path))
        self.groups.setCurrentRow(list(self._groups).index(group) if group in self._groups else 0)

    def _show_group(self, title: str) -> None:
        self.examples.clear()
        self._shown, self._sketched = self._groups[title], 0
        blank = QPixmap(_SKETCH)
        blank.fill(self._colours.sea)
        for example in self._shown:
            self.examples.addItem(QListWidgetItem(QIcon(blank), example.name))
        self.examples.setCurrentRow(0)
        self._sketcher.start()

    def _sketch_next(self) -> None:
        if self._sketched == len(self._shown):
            self._sketcher.stop()
            return
        index, self._sketched = self._sketched, self._sketched + 1
        sketch = _sketch(read_scenario(self._shown[index].path), self._colours, self.devicePixelRatioF())
        self.examples.item(index).setIcon(QIcon(sketch))


def _sketch(scenario: Scenario, colours: Colours, ratio: float) -> QPixmap:
    plane = Plane(scenario.own.lat, scenario.own.lon)
    ways = [np.column_stack(plane.xy(*way_of(ship))) for ship in scenario.ships]
    points = np.array([way[0] for way in ways]) if len(ways) > 1 else ways[0]
    low, high = points.min(axis=0), points.max(axis=0)
    px_per_nm = float(((np.array([_SKETCH.width(), _SKETCH.height()]) - 44) / np.maximum(high - low, 1)).min())
    x_nm, y_nm = ((low + high) / 2).tolist()
    view = View(plane, x_nm, y_nm, px_per_nm, 0.0, _SKETCH.width(), _SKETCH.height(), colours)
    pixmap = QPixmap(_SKETCH * ratio)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(colours.sea)
    size_px = 5 if len(ways) < 12 else 3
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for ship, way in zip(scenario.ships, ways, strict=True):
            ink, at = colours.own if ship is scenario.own else colours.target, QPointF(*view.pixels(way)[0])
            painter.setPen(pen(faded(ink, 0.5), 1, DOTTED))
            draw_path(painter, view.pixels(way))
            painter.setPen(pen(ink, 1.4))
            painter.drawLine(at, at + heading(ship.course_deg) * min(ship.speed_kn * 0.35, 7) * size_px)
            if ship is scenario.own:
                painter.drawEllipse(at, size_px, size_px)
            else:
                painter.drawPolygon([at + heading(ship.course_deg + turn) * (size_px + 1) for turn in (0, 140, 220)])
    return pixmap
