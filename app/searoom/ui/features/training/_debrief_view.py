"""A debrief on the screen: the tracks, the two graphs, and each encounter in words."""

from typing import Protocol

from PySide6.QtCore import QEvent, QPointF, QSize, Qt, QUrl, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QTextBrowser, QWidget
from shiboken6 import isValid

from searoom.training import Debrief
from searoom.ui.common import Colours, ElidedLabel, Theme, Worker, font, label
from searoom.ui.features.training._account import AccountText, verdict, verdict_ink
from searoom.ui.features.training._figures import Figures, Measure


class DebriefView(QWidget):
    sought = Signal(float)  # a time of the run

    def __init__(self, theme: Theme, drawer: Worker, debrief: Debrief) -> None:
        super().__init__()
        self._theme = theme
        self.cursor_s: float | None = None
        self.verdict, self._title = label(), ElidedLabel(align=Qt.AlignmentFlag.AlignRight)
        self.verdict.setFont(font(20, bold=True))
        self._title.setFont(font(15))
        self.tracks, self.graphs = TrackView(drawer), [_Graph(self, "ranges_nm"), _Graph(self, "factors")]
        self.account = QTextBrowser(openLinks=False)
        self.account.anchorClicked.connect(self._follow_link)
        self._lay_out()
        theme.changed.connect(self._take_palette)
        self.show_debrief(debrief)

    def show_debrief(self, debrief: Debrief) -> None:
        self.figures = Figures(debrief, self._theme.colours)
        self.verdict.setText(verdict(debrief))
        self.verdict.setStyleSheet(f"color: {verdict_ink(self.figures).name()}")
        self._title.say(debrief.title)
        self.account.setHtml(AccountText(self.figures, links=True).html())
        self.tracks.show_figure(self.figures)
        self.update()

    def point_at(self, t_s: float | None) -> None:
        self.cursor_s = self.tracks.cursor_s = t_s
        self.update()

    def _lay_out(self) -> None:
        top, grid = QHBoxLayout(), QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        top.addWidget(self.verdict)
        top.addWidget(self._title, stretch=1)
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(self.tracks, 1, 0, 3, 1)
        grid.addWidget(self.account, 1, 1)
        for row, graph in enumerate(self.graphs, 2):
            grid.addWidget(graph, row, 1)
            grid.setRowStretch(row, 2)
        grid.setRowStretch(1, 5)
        grid.setColumnStretch(0, 5)
        grid.setColumnStretch(1, 6)

    def _take_palette(self) -> None:
        self.show_debrief(self.figures.debrief)

    def _follow_link(self, address: QUrl) -> None:
        self.sought.emit(float(address.toString()))


class TrackFigure(Protocol):
    @property
    def colours(self) -> Colours: ...
    def chart(self, size: QSize, pixel_ratio: float) -> QImage: ...
    def paint_tracks(self, painter: QPainter, size: QSize, cursor_s: float | None = None) -> None: ...


class TrackView(QWidget):
    """Tracks over a chart, which is drawn on another thread."""

    def __init__(self, drawer: Worker) -> None:
        super().__init__()
        self._drawer = drawer
        self._figure: TrackFigure | None = None
        self._chart: QImage | None = None
        self.cursor_s: float | None = None
        self.setMinimumSize(300, 140)

    def show_figure(self, figure: TrackFigure) -> None:
        size, ratio, self._figure, self._chart = self.size(), self.devicePixelRatioF(), figure, None
        self._drawer.submit(lambda _: figure.chart(size, ratio), self._take_chart, lambda _: None)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._figure:
            self.show_figure(self._figure)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._figure:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), self._figure.colours.panel)
                if self._chart:
                    painter.drawImage(QPointF(), self._chart)
                self._figure.paint_tracks(painter, self.size(), self.cursor_s)

    def _take_chart(self, chart: QImage) -> None:
        if isValid(self):
            self._chart = chart
            self.update()


class _Graph(QWidget):
    def __init__(self, view: DebriefView, measure: Measure) -> None:
        super().__init__()
        self._view, self._measure = view, measure
        self.setMinimumSize(300, 90)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._view.figures.paint_graph(painter, self.size(), self._measure, self._view.cursor_s)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._view.point_at(self._view.figures.time_at(event.position().x(), self.size()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._view.sought.emit(round(self._view.figures.time_at(event.position().x(), self.size())))

    def leaveEvent(self, event: QEvent) -> None:
        self._view.point_at(None)
