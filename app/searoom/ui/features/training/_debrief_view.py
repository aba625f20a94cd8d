"""A debrief on the screen: the tracks, the two graphs, and each encounter in words."""

from PySide6.QtCore import QEvent, QPointF, Qt, QUrl, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QTextBrowser, QWidget

from searoom.training import Debrief
from searoom.ui.common import ElidedLabel, Theme, Worker, font, label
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
        self.tracks, self.graphs = _Tracks(self, drawer), [_Graph(self, "ranges_nm"), _Graph(self, "factors")]
        self.account = QTextBrowser(openLinks=False)
        self.account.anchorClicked.connect(self._follow_link)
        self._lay_out()
        theme.changed.connect(self._take_palette)
        self.show_debrief(debrief)

    def show_debrief(self, debrief: Debrief) -> None:
        self.figures = Figures(debrief, self._theme.colours)
        self.verdict.setText(verdict(debrief))
        self.verdict.setStyleSheet(f"color: {verdict_ink(self.figures).name()}")
        self._title.say(debrief.sailed.run.scenario.name)
        self.account.setHtml(AccountText(self.figures, links=True).html())
        self.tracks.draw_chart()
        self.update()

    def point_at(self, t_s: float | None) -> None:
        self.cursor_s = t_s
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


class _Tracks(QWidget):
    def __init__(self, view: DebriefView, drawer: Worker) -> None:
        super().__init__()
        self._view, self._drawer = view, drawer
        self._chart: QImage | None = None
        self.setMinimumSize(300, 300)

    def draw_chart(self) -> None:
        figures, size, ratio, self._chart = self._view.figures, self.size(), self.devicePixelRatioF(), None
        self._drawer.submit(lambda _: figures.chart(size, ratio), self._take_chart, lambda _: None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.draw_chart()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._view.figures.colours.panel)
            if self._chart:
                painter.drawImage(QPointF(), self._chart)
            self._view.figures.paint_tracks(painter, self.size(), self._view.cursor_s)

    def _take_chart(self, chart: QImage) -> None:
        self._chart = chart
        self.update()


class _Graph(QWidget):
    def __init__(self, view: DebriefView, measure: Measure) -> None:
        super().__init__()
        self._view, self._measure = view, measure
        self.setMinimumSize(300, 110)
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
