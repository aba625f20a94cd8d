"""The chart under the traffic. It is loaded and drawn off the window's thread, which only shows the pictures."""

import math
import time

from PySide6.QtCore import QObject, QSizeF, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QGraphicsItem

from searoom.chart._chart import Chart, load_chart
from searoom.model._errors import InputError
from searoom.model._plane import Bounds, Plane
from searoom.model._scenario import Scenario
from searoom.ui._theme import PaletteName, colours_of
from searoom.ui._worker import Request, Worker
from searoom.ui.basemap._colours import chart_colours
from searoom.ui.basemap._frame import Category, Content, Frame
from searoom.ui.basemap._item import ChartItem, screen_of
from searoom.ui.basemap._pick import caption_of, objects_at
from searoom.ui.basemap._render import Rendering, render
from searoom.ui.plot._view import View

_LOOK_AT_FILES_EVERY_S = 2.0
_LARGEST_PX = 4096
_ANY_COLOURS = colours_of("day")  # a view carries the traffic's colours, which the chart does not use


class Basemap(QObject):
    changed = Signal()
    progress = Signal(str)  # empty once there is no more to wait for
    failed = Signal(str)

    def __init__(self, parent_item: QGraphicsItem) -> None:
        super().__init__()
        self._parent_item = parent_item
        self._item = ChartItem(parent_item, self._painting)
        self._loader, self._drawer = Worker(self, "chart loader"), Worker(self, "chart drawer")
        self._scenario: Scenario | None = None
        self._chart: Chart | None = None
        self._palette: PaletteName = "day"
        self._category: Category = "standard"
        self._view: tuple[Bounds, float] | None = None
        self._screen, self._pixel_ratio = QSizeF(), 1.0
        self._asked: tuple[Content, Frame] | None = None
        self._looked_s = -math.inf
        self._fault = ""
        self._told: set[str] = set()
        self._in_progress = False

    @property
    def busy(self) -> bool:
        return self._loader.busy or self._drawer.busy

    @property
    def chart(self) -> Chart | None:
        return self._chart

    def set_chart(self, scenario: Scenario, plane: Plane) -> None:
        old, self._scenario, self._item.plane = self._scenario, scenario, plane
        if old is None or (old.charts, old.shoreline) != (scenario.charts, scenario.shoreline):
            self._chart, self._asked, self._fault = None, None, ""
            self._told.clear()
            self._drawer.drop()
            self.reload()
        elif scenario.charts and not self._loader.busy and time.monotonic() > self._looked_s + _LOOK_AT_FILES_EVERY_S:
            self.reload()
        self._draw()

    def reload(self) -> None:
        """Look at the chart's files again, and read those that have changed."""
        if scenario := self._scenario:
            self._looked_s = time.monotonic()
            self._loader.submit(
                lambda request: load_chart(scenario, lambda text: self._report(request, text)),
                self._loaded,
                self._refused,
            )

    def set_view(self, bounds: Bounds, nm_per_px: float) -> None:
        self._view = bounds, nm_per_px
        self._draw()

    def set_palette(self, palette: PaletteName) -> None:
        self._palette = palette
        self._draw()

    def set_category(self, category: Category) -> None:
        self._category = category
        self._draw()

    def sea_colour(self) -> QColor:
        return chart_colours(self._palette)["deep"]

    def describe(self, x_nm: float, y_nm: float, nm_per_px: float) -> list[str]:
        """Plain text for each object at a place: a line that says what it is, then its particulars."""
        latest = self._latest()
        return objects_at(latest, x_nm, y_nm, nm_per_px) if latest else []

    def caption(self) -> str:
        latest, frame = self._latest(), self._frame()
        if self._fault:
            return "THE CHART COULD NOT BE READ: no depths"
        return caption_of(latest, frame) if latest and frame else "Loading the chart…" if self.busy else ""

    def close(self) -> None:
        self._loader.close()
        self._drawer.close()

    def _latest(self) -> Rendering | None:
        for latest in self._item.renderings[-1:]:
            if latest.content.chart is self._chart and latest.content.plane == self._item.plane:
                return latest
        return None

    def _loaded(self, chart: Chart) -> None:
        if chart is not self._chart:
            self._told.clear()
        self._chart, self._fault = chart, ""
        self._draw()
        self._settle()

    def _refused(self, error: InputError) -> None:
        if not self._fault:
            self._chart = Chart(shoreline=bool(self._scenario and self._scenario.shoreline))
        self._fault = str(error)
        self._draw()
        self._settle()
        self._tell(self._fault)

    def _draw(self) -> None:
        frame, scenario = self._frame(), self._scenario
        if not (frame and scenario and self._chart):
            return
        depth_m = scenario.depth_needed_m(scenario.own) if scenario.ships else 0.0
        content = Content(self._chart, frame.view.plane, depth_m, self._palette, self._category)
        if self._asked and self._asked[0] == content and self._asked[1].serves(frame):
            return
        self._asked = _, whole = content, frame.with_margin()
        self._drawer.submit(
            lambda request: render(content, whole, lambda text: self._report(request, text), request.cancelled),
            self._drawn,
            supersede=False,  # or a long pan would never see a picture
        )

    def _drawn(self, rendering: Rendering) -> None:
        self._item.add(rendering)
        self._settle()
        for fault in rendering.faults:
            self._tell(fault)
        self.changed.emit()

    def _frame(self) -> Frame | None:
        if self._view is None or self._item.plane is None:
            return None
        (west, south, east, north), nm_per_px = self._view
        to_screen = self._parent_item.sceneTransform()
        up_deg = -math.degrees(math.atan2(to_screen.m12(), to_screen.m11()))
        middle = (west + east) / 2, (south + north) / 2
        size = self._size(QSizeF(east - west, north - south) / nm_per_px, up_deg)
        view = View(self._item.plane, *middle, 1 / nm_per_px, up_deg, *size, _ANY_COLOURS)
        return Frame(view, self._pixel_ratio)

    def _size(self, box: QSizeF, up_deg: float) -> tuple[int, int]:
        """The screen's, if `box` is the box round it; else that of a screen that would hold all of `box`."""
        sine, cosine = abs(math.sin(math.radians(up_deg))), abs(math.cos(math.radians(up_deg)))

        def around(size: QSizeF) -> QSizeF:
            return size * cosine + size.transposed() * sine

        miss = around(self._screen) - box
        size = self._screen if max(abs(miss.width()), abs(miss.height())) < 2 else around(box)
        return min(max(round(size.width()), 1), _LARGEST_PX), min(max(round(size.height()), 1), _LARGEST_PX)

    def _painting(self, painter: QPainter) -> None:
        self._screen, self._pixel_ratio = screen_of(painter).size(), painter.device().devicePixelRatio()
        self._draw()

    def _report(self, request: Request, text: str) -> None:
        request.report(lambda: self._show_progress(text))

    def _show_progress(self, text: str) -> None:
        self._in_progress = bool(text)
        self.progress.emit(text)

    def _settle(self) -> None:
        if self._in_progress and not self.busy:
            self._show_progress("")

    def _tell(self, fault: str) -> None:
        if fault not in self._told:
            self._told.add(fault)
            self.failed.emit(fault)
