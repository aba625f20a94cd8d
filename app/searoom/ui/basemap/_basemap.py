"""The chart under the traffic. It is loaded and drawn off the window's thread, which only shows the pictures."""

import math
import time

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QPainter

from searoom.chart import Chart, load_chart
from searoom.io import InputError
from searoom.model import Plane, Scenario
from searoom.ui.basemap._colours import chart_colours
from searoom.ui.basemap._frame import Category, Content, Frame
from searoom.ui.basemap._pick import caption_of, objects_at
from searoom.ui.basemap._pictures import show_pictures
from searoom.ui.basemap._render import Rendering, render
from searoom.ui.common import PaletteName, Request, View, Worker

_LOOK_AT_FILES_EVERY_S = 2.0
_PICTURES_KEPT = 3


class Basemap(QObject):
    changed = Signal()
    progress = Signal(str)  # empty once there is no more to wait for
    failed = Signal(str)

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self._loader, self._drawer = Worker(self, "chart loader"), Worker(self, "chart drawer")
        self._scenario: Scenario | None = None
        self._chart: Chart | None = None
        self._palette: PaletteName = "day"
        self._category: Category = "standard"
        self._plane: Plane | None = None
        self._frame: Frame | None = None
        self._renderings: list[Rendering] = []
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
        old, self._scenario, self._plane = self._scenario, scenario, plane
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

    def paint(self, painter: QPainter, view: View) -> None:
        """Shows the pictures that there are, and has a new one drawn if none serves this view."""
        self._frame = Frame(view, painter.device().devicePixelRatio())
        self._draw()
        if self._renderings:
            show_pictures(painter, view, self._renderings)
        else:
            painter.fillRect(view.rect, chart_colours(self._palette)["deep"])

    def set_palette(self, palette: PaletteName) -> None:
        self._palette = palette
        self._draw()

    def set_category(self, category: Category) -> None:
        self._category = category
        self._draw()

    def describe(self, x_nm: float, y_nm: float, nm_per_px: float) -> list[str]:
        """Plain text for each object at a place: a line that says what it is, then its particulars."""
        latest = self._latest()
        return objects_at(latest, x_nm, y_nm, nm_per_px) if latest else []

    def caption(self) -> str:
        latest, frame = self._latest(), self._frame
        if self._fault:
            return "THE CHART COULD NOT BE READ: no depths"
        return caption_of(latest, frame) if latest and frame else "Loading the chart…" if self.busy else ""

    def close(self) -> None:
        self._loader.close()
        self._drawer.close()

    def _latest(self) -> Rendering | None:
        for latest in self._renderings[-1:]:
            if latest.content.chart is self._chart and latest.content.plane == self._plane:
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
        frame, scenario = self._frame, self._scenario
        if not (frame and scenario and self._chart and frame.view.plane == self._plane):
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
        alike = [old for old in self._renderings if old.content == rendering.content]
        self._renderings = [*alike, rendering][-_PICTURES_KEPT:]
        self._settle()
        for fault in rendering.faults:
            self._tell(fault)
        self.changed.emit()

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
