"""Drawing no-go areas and schemes on the chart. Each is saved as it is finished, and the planner then heeds it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import shapely
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPolygonF
from PySide6.QtWidgets import QMenu

from searoom.chart import Feature, Sheet, headline, onto
from searoom.io import InputError
from searoom.ui.common import DASHED, View, faded, font, menu_text, pen
from searoom.ui.features.charting._drawings import (
    add_drawing,
    copy_drawings,
    drawn_entry,
    flow_deg,
    remove_drawing,
    start_drawings,
)
from searoom.ui.features.charting._opening import with_charts
from searoom.ui.features.charting._remembered import RememberedCharts
from searoom.ui.plot import Tool
from searoom.ui.shell import Bridge, ask_save_path
from searoom.wording import three_figures

DRAWABLE = {
    "no_go": "&No-go area",
    "lane": "Traffic &lane",
    "separation_zone": "Separation &zone",
    "separation_line": "&Separation line",
    "inshore_zone": "&Inshore zone",
    "precautionary_area": "&Precautionary area",
    "fairway": "&Fairway",
}
_SNAP_PX = 7
_KINDS = {"geojson": "GeoJSON overlay"}


class Sketch(Tool):
    """One shape in the making. A drag still pans the chart."""

    cursor = Qt.CursorShape.PointingHandCursor

    def __init__(self, drawing: "Drawing", kind: str, snaps: list[tuple[float, float]]) -> None:
        self._drawing, self.kind, self._snaps = drawing, kind, snaps
        self.corners: list[tuple[float, float]] = []
        self._next: tuple[float, float] | None = None

    def click(self, point: QPointF, view: View) -> bool:
        def on(index: int) -> bool:
            return bool(self.corners) and QLineF(point, view.point(*self.corners[index])).length() < _SNAP_PX

        if len(self.corners) > 2 and on(0) and self.kind != "separation_line":
            self._drawing.finish()
        elif not on(-1):
            self.corners.append(self._snapped(point, view))
        return True

    def double_click(self, point: QPointF, view: View) -> bool:
        self.click(point, view)
        self._drawing.finish()
        return True

    def hover(self, point: QPointF, view: View) -> None:
        self._next = self._snapped(point, view)
        self._drawing.repaint()

    def key(self, event: QKeyEvent) -> bool:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._drawing.finish()
        elif event.key() == Qt.Key.Key_Escape:
            self._drawing.stop()
        elif event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            del self.corners[-1:]
        else:
            return False
        return True

    def paint(self, painter: QPainter, view: View) -> None:
        corners = self.corners + ([self._next] if self._next else [])
        points, colour = [view.point(*corner) for corner in corners], view.colours.tool
        if self.kind != "separation_line":
            painter.setPen(pen(colour, 1, DASHED))
            painter.setBrush(faded(colour, 0.15))
            painter.drawPolygon(QPolygonF(points))
        painter.setPen(pen(colour, 2))
        painter.drawPolyline(QPolygonF(points))
        for point in points:
            painter.drawEllipse(point, 3, 3)
        if self.kind == "lane" and len(corners) > 1 and corners[0] != corners[1]:
            painter.setFont(font(12, bold=True))
            painter.drawText(
                (points[0] + points[1]) / 2 + QPointF(8, 0), f"flow {three_figures(flow_deg(*corners[:2]))}"
            )

    def _snapped(self, point: QPointF, view: View) -> tuple[float, float]:
        """To a corner of an earlier drawing, so that the parts of a scheme meet with no gap."""
        near = ((QLineF(point, view.point(*corner)).length(), corner) for corner in self._snaps)
        distance_px, corner = min(near, default=(_SNAP_PX, (0.0, 0.0)))
        return corner if distance_px < _SNAP_PX else view.lat_lon(point)


class Drawing(Tool):
    def __init__(self, bridge: Bridge, library: RememberedCharts) -> None:
        self._bridge, self._library = bridge, library
        self._sketch: Sketch | None = None
        self._last_path: Path | None = None
        bridge.source_changed.connect(self.stop)

    def begin(self, kind: str) -> None:
        self.stop()
        if self._bridge.situation.picture is None:
            self._bridge.say("Open a scenario or a chart to draw on.")
            return
        corners = (shapely.get_coordinates(sheet.shapes).tolist() for sheet in self._sheets())
        self._sketch = Sketch(self, kind, [(lat, (lon + 180) % 360 - 180) for each in corners for lon, lat in each])
        self._bridge.chart.add_tool(self._sketch)
        self._bridge.chart.setFocus()
        first = "Click the first side in the direction of the traffic, then the other corners."
        how = first if kind == "lane" else "Click each corner."
        name = DRAWABLE[kind].replace("&", "")
        self._say(f"{name}. {how} Enter or a double click finishes, Backspace takes a corner back, Esc gives up.")

    def stop(self) -> None:
        if self._sketch:
            self._bridge.chart.remove_tool(self._sketch)
        self._sketch = None
        self._bridge.notices.clear("drawing")

    def repaint(self) -> None:
        self._bridge.chart.update()

    def finish(self) -> None:
        """A shape that is broken, or that could not be saved, stays on the chart to be mended or tried again."""
        if (sketch := self._sketch) is None:
            return
        least = 2 if sketch.kind == "separation_line" else 3
        if len(sketch.corners) < least:
            self._say(f"It needs {least} corners or more. Click more, or Esc to give up.")
            return
        try:
            entry = drawn_entry(sketch.kind, sketch.corners)
        except InputError as error:
            self._say(f"Not yet: {error.cause}. Backspace takes a corner back.")
            return
        if self._attempt(partial(self._save, entry)):
            self.stop()

    def save_copy(self) -> None:
        if (path := self._path()) is None:
            self._bridge.say("Nothing has been drawn here.")
        elif to := ask_save_path(self._bridge.window, "Save a copy of the drawings", path.stem, _KINDS, path.parent):
            try:
                copy_drawings(path, to)
                self._bridge.say(f"Saved {to.name}")
            except InputError as error:
                self._bridge.complain(error)

    def fill_menu(self, menu: QMenu, point: QPointF, view: View) -> None:
        place = shapely.Point(view.xy(point))
        for sheet in self._sheets():
            distances_px = shapely.distance(onto(view.plane, sheet.shapes), place) * view.px_per_nm
            for feature, distance_px in zip(sheet.features, distances_px, strict=True):
                if distance_px < _SNAP_PX and sheet.path:
                    delete = partial(self._attempt, partial(self._delete, sheet.path, feature))
                    menu.addAction(menu_text(f"Delete: {headline(feature)}"), delete)

    def _sheets(self) -> list[Sheet]:
        chart = self._bridge.chart.basemap.chart
        return [sheet for sheet in chart.overlays if sheet.drawn] if chart else []

    def _path(self) -> Path | None:
        """A scenario's drawings go in a file of its own, and a watch's in one that is remembered."""
        bridge, document = self._bridge, self._bridge.document.scenario
        kept_with = document.charts if bridge.showing_document and document else self._library.paths
        drawn = (self._last_path, *(sheet.path for sheet in self._sheets()))
        return next((path for path in drawn if path in kept_with), None)

    def _save(self, entry: Any) -> bool:
        bridge = self._bridge
        if path := self._path():
            add_drawing(path, entry)
        else:
            name = f"{bridge.source.title} drawings" if bridge.showing_document and bridge.source else "My drawings"
            if not (path := ask_save_path(bridge.window, "Save the drawings", name, _KINDS, bridge.files.folder)):
                return False
            if (path := path.resolve()).exists() and path.stat().st_size:  # drawn on before: nothing in it is lost
                add_drawing(path, entry)
            else:
                start_drawings(path, [entry])
        self._last_path = path
        if bridge.showing_document:
            bridge.change("add drawings", partial(with_charts, (path,)))
        else:
            self._library.remember(path)
        bridge.say(f"Saved in {path.name}")
        return True

    def _delete(self, path: Path, feature: Feature) -> bool:
        if entry := remove_drawing(path, feature):
            put_back = partial(self._attempt, partial(self._put_back, path, entry))
            self._bridge.notices.post("drawing", f"Deleted: {headline(feature)}", remedy=("Put it back", put_back))
        return True

    def _put_back(self, path: Path, entry: Any) -> bool:
        add_drawing(path, entry)
        self._bridge.notices.clear("drawing")
        return True

    def _attempt(self, edit: Callable[[], bool]) -> bool:
        """Edits the file, and then has the chart drawn and the advice worked out anew."""
        try:
            done = edit()
        except InputError as error:
            self._bridge.complain(error)
            return False
        if done:
            self._library.look_again()
            self._bridge.chart.basemap.reload()
            self._bridge.refresh()
        return done

    def _say(self, text: str) -> None:
        self._bridge.notices.post("drawing", text, remedy=("Finish", self.finish))
