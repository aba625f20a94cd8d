"""The chart: it draws the situation, pans and zooms, and hands the mouse to the tools."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from searoom.ui.basemap import Basemap
from searoom.ui.common import Labels, Situation, Theme, View, font
from searoom.ui.plot._camera import Camera
from searoom.ui.plot._furniture import Graticule, margins, paint_margins
from searoom.ui.plot._kept_layers import KeptLayer, Slide
from searoom.ui.plot._layers import SituationLayers
from searoom.ui.plot._options import ORIENTATIONS, ChartOptions
from searoom.ui.plot._past_positions import PastDots
from searoom.ui.plot._tool import Tool
from searoom.ui.plot._tracks import paint_trial
from searoom.ui.plot._traffic import Traffic

_FLASH_MS = 500
_WHEEL_NOTCH = 120
_PANS_PX: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (80, 0),
    Qt.Key.Key_Right: (-80, 0),
    Qt.Key.Key_Up: (0, 80),
    Qt.Key.Key_Down: (0, -80),
}


class ChartView(QWidget):
    view_changed = Signal()  # its range scale, orientation or options
    pointed = Signal(object)  # the cursor's latitude and longitude, or None

    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation, self._theme = situation, theme
        self.basemap = Basemap(self)
        self.camera, self.options = Camera(), ChartOptions()
        self.labels: Labels | None = None  # as last drawn
        self._traffic: Traffic | None = None
        self.past_dots: PastDots | None = None  # as last drawn
        self._graticule: Graticule | None = None
        self._drawn: tuple[SituationLayers, Labels] | None = None  # and the labels that they asked for
        self._slide, self._kept_layers, self._kept_top = Slide(self), KeptLayer(self), KeptLayer(self)
        self._tools: list[Tool] = []
        self._holder: Tool | None = None
        self._pressed_at: QPointF | None = None
        self._panning, self._afresh, self._lit, self._wheel = False, True, True, 0
        self._flasher = QTimer(self, interval=_FLASH_MS)
        self._flasher.timeout.connect(self._flash)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(320, 240)
        self.setAccessibleName("Chart")
        situation.picture_changed.connect(self._take_picture)
        situation.snapshot_worker.rows_changed.connect(self._take_rows)
        for signal in (
            situation.advice_worker.changed,
            situation.snapshot_worker.snapshot_changed,
            situation.snapshot_worker.display_changed,
        ):
            signal.connect(self._redraw_if_changed)
        theme.changed.connect(self._take_palette)
        for signal in (
            self.basemap.changed,
            situation.selection_changed,
            situation.snapshot_worker.trial_changed,
        ):
            signal.connect(self._redraw)
        self._take_palette()

    @property
    def view(self) -> View:
        return self.camera.view(self.size(), self._theme.colours)

    @property
    def vector_min(self) -> int:
        return self.options.vector_min

    @property
    def up_true_deg(self) -> float:
        """The true direction, at own ship, that points up."""
        return self.camera.up_deg - self._traffic.north_deg if self._traffic else 0.0

    def set_options(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)
        if "orientation" in changes and self.camera.following:
            self.camera.follow()
        self._aim()

    def add_tool(self, tool: Tool) -> None:
        self.remove_tool(tool)
        self._tools.insert(0, tool)
        self._show_cursor()

    def remove_tool(self, tool: Tool) -> None:
        self._tools = [each for each in self._tools if each is not tool]
        self._holder = None if self._holder is tool else self._holder
        self._show_cursor()

    def ship_at(self, point: QPointF) -> str | None:
        return self._traffic.ship_at(point, self.view) if self._traffic else None

    def start_afresh(self) -> None:
        """Choose the range scale for the next picture, and follow own ship."""
        self._afresh = True

    def follow_own_ship(self) -> None:
        self.camera.follow()
        self._aim()

    def look_at(self, lat: float, lon: float, range_nm: float | None = None) -> None:
        """Put a position in the middle. `range_nm` is one of the range scales."""
        self.camera.following, self.camera.range_nm = False, range_nm or self.camera.range_nm
        self.camera.look_at(*self.camera.plane.xy(lat, lon))
        self._aim()

    def set_range(self, range_nm: float) -> None:
        self.camera.range_nm = range_nm
        self._aim()

    def zoom(self, steps: int, about: QPointF | None = None) -> None:
        """Inward for positive steps. Unless own ship is being followed, the point `about` stays where it is."""
        held_nm = self.view.xy(about) if about else None
        self.camera.zoom(steps)
        if about and held_nm and not self.camera.following:
            self._pan(about - self.view.transform.map(QPointF(*held_nm)))
        self._aim()

    def shut_down(self) -> None:
        self._flasher.stop()
        self.basemap.close()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, traffic = self.view, self._traffic
        with QPainter(self) as painter:
            if traffic is None:
                painter.fillRect(self.rect(), view.colours.sea)
                painter.setPen(view.colours.faint)
                painter.setFont(font(16))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.rect.adjusted(40, 0, -40, 0), flags, self._situation.withheld)
                return
            self.basemap.paint(painter, view)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipRect(self.rect())
            draw = partial(self._paint_over_basemap, view=view, layers=self._layers(traffic))
            if self._panning and traffic.is_crowd:
                self._slide.paint(painter, view, draw)
            else:
                draw(painter)
            north_deg = None if self.options.orientation == ORIENTATIONS[0] else -self.up_true_deg
            paint_margins(painter, view, self.basemap.caption(), north_deg)

    def resizeEvent(self, event: QResizeEvent) -> None:
        least_px = max(min(self.width(), self.height()), 1)
        self.camera.shape = self.width() / least_px, self.height() / least_px
        self._aim()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._traffic:
            self._holder = next((tool for tool in self._tools if tool.press(event, self.view)), None)
            if self._holder is None and event.button() == Qt.MouseButton.LeftButton:
                self._pressed_at = event.position()
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._holder:
            self._holder.drag(event, self.view)
            self.update()
        elif self._pressed_at is not None:
            if self._panning or (point - self._pressed_at).manhattanLength() >= QApplication.startDragDistance():
                self._pan(point - self._pressed_at)
                self._panning, self._pressed_at = True, point
                self._aim()
        elif self._traffic:
            for tool in self._tools:
                tool.hover(point, self.view)
        self.pointed.emit(self.view.lat_lon(point) if self._traffic else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point, holder, clicked = event.position(), self._holder, self._pressed_at is not None and not self._panning
        self._holder, self._pressed_at, self._panning = None, None, False
        self._slide.forget()
        if holder:
            holder.release(event, self.view)
        elif clicked and not any(tool.click(point, self.view) for tool in self._tools):
            self._situation.select(self.ship_at(point))
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._traffic and not any(tool.double_click(event.position(), self.view) for tool in self._tools):
            self.mousePressEvent(event)
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._wheel += event.angleDelta().y()  # a touchpad sends small parts of a notch
        if steps := int(self._wheel / _WHEEL_NOTCH):
            self._wheel = 0
            self.zoom(steps, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if any(tool.key(event) for tool in self._tools):
            self.update()
        elif event.key() in _PANS_PX:
            self._pan(QPointF(*_PANS_PX[event.key()]))
            self._aim()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for tool in self._tools if self._traffic else ():
            menu.addSeparator()
            tool.fill_menu(menu, QPointF(event.pos()), self.view)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(event.globalPos())

    def _layers(self, traffic: Traffic) -> SituationLayers:
        if not self.options.past_positions:
            self.past_dots = None
        elif self.past_dots is None or self.past_dots.span_min != self.vector_min:
            self.past_dots = PastDots(self._situation.past_positions, self.vector_min, self.camera.plane)
        return SituationLayers.of(self._situation, traffic, self.options, self.camera.range_nm, self.past_dots)

    def _paint_over_basemap(self, painter: QPainter, view: View, layers: SituationLayers) -> None:
        """In a crowd, only what follows the hand is drawn for every frame: the trial manoeuvre and the tools."""
        keeps = layers.traffic.is_crowd and not self._panning
        if keeps:
            self._kept_layers.paint(painter, view, layers, partial(self._paint_layers, view=view, layers=layers))
        else:
            self._kept_layers.forget()
            self._kept_top.forget()
            self._paint_layers(painter, view, layers)
        assert self._drawn
        labels, snapshot_worker = self._drawn[1].copy(), self._situation.snapshot_worker
        if layers.traffic.has_own and snapshot_worker.display and snapshot_worker.trial:
            paint_trial(painter, view, labels, snapshot_worker.trial, "TRIAL", view.colours.trial)
        for tool in reversed(self._tools):
            painter.save()
            tool.paint_labelled(painter, view, labels)
            painter.restore()
        paint_top = partial(self._paint_flash_and_labels, view=view, layers=layers, labels=labels)
        if keeps:
            self._kept_top.paint(painter, view, (layers, labels, self._lit), paint_top)
        else:
            paint_top(painter)

    def _paint_layers(self, painter: QPainter, view: View, layers: SituationLayers) -> None:
        labels = Labels(view)
        for covered in (*margins(view), *(self._paint_graticule(painter, view) if layers.options.graticule else ())):
            labels.keep_out_of(covered)
        layers.paint(painter, view, labels)
        self._drawn = layers, labels

    def _paint_flash_and_labels(self, painter: QPainter, view: View, layers: SituationLayers, labels: Labels) -> None:
        if self._lit:
            layers.traffic.paint_flash(painter, view, layers.options)
        labels.paint(painter)
        self.labels = labels

    def _paint_graticule(self, painter: QPainter, view: View) -> list[QRectF]:
        if self._graticule is None or self._graticule.view != view:
            self._graticule = Graticule(view)
        self._graticule.paint(painter)
        return self._graticule.name_boxes

    def _pan(self, by: QPointF) -> None:
        self.camera.following = False
        self.camera.look_at(*self.view.xy(self.view.rect.center() - by))

    def _aim(self) -> None:
        if self._traffic:
            self.camera.aim(self._traffic, self.options.orientation)
        self.view_changed.emit()
        self.update()

    def _take_picture(self) -> None:
        picture, last = self._situation.picture, self._traffic
        if picture is None:
            self._traffic = None
            self._aim()
            return
        own = picture.scenario.own
        self.camera.keep_plane_near(own.lat, own.lon, afresh=self._afresh)
        self._traffic, self.past_dots = Traffic(picture, self.camera.plane), None
        self.basemap.set_chart(picture.scenario, self.camera.plane)
        if self._afresh:
            self._afresh = False
            self.camera.fit(self._traffic, self.options.orientation, self.size(), self._theme.colours)
        elif self._holder and last and last.picture.clock_s == picture.clock_s:
            self.camera.following = False  # or the chart would slide from under a ship that is being dragged
        if not self._traffic.flashing.any():
            self._flasher.stop()
        elif not self._flasher.isActive():
            self._flasher.start()
        self._take_rows()
        self._aim()

    def _take_rows(self) -> None:
        if self._traffic:
            self._traffic = self._traffic.with_threats(self._situation.snapshot_worker.rows or ())
            self._redraw_if_changed()

    def _redraw_if_changed(self) -> None:
        if self._traffic and not (self._drawn and self._drawn[0] == self._layers(self._traffic)):
            self.update()

    def _take_palette(self) -> None:
        self.basemap.set_palette(self._theme.colours.name)
        self.update()

    def _show_cursor(self) -> None:
        self.setCursor(next((tool.cursor for tool in self._tools if tool.cursor), Qt.CursorShape.CrossCursor))
        self.update()

    def _flash(self) -> None:
        self._lit = not self._lit
        self.update()

    def _redraw(self) -> None:
        self.update()
