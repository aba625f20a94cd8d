"""The debrief's window: the tracks, the two graphs, and each encounter in words."""

from PySide6.QtCore import QEvent, QPointF, Qt, QUrl, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QHBoxLayout, QPushButton, QTextBrowser, QWidget

from searoom.io import InputError
from searoom.training import Debrief
from searoom.ui.common import ElidedLabel, Worker, font, label, message_box
from searoom.ui.features.training._account import AccountText, verdict, verdict_ink
from searoom.ui.features.training._figures import Figures, Measure
from searoom.ui.features.training._pdf import write_pdf
from searoom.ui.shell import Bridge, ask_save_path

_HINT = "Point at a graph to move the ships. Click it, or a time, to go on differently from there."


class DebriefWindow(QDialog):
    sought = Signal(float)  # a time of the run
    save_asked = Signal()

    def __init__(self, bridge: Bridge, drawer: Worker, debrief: Debrief) -> None:
        super().__init__(bridge.window)
        self._bridge, self.debrief = bridge, debrief
        self.figures = Figures(debrief, bridge.theme.colours)
        self.cursor_s: float | None = None
        self.setWindowTitle("Debrief")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(bridge.window.size() * 0.92)
        self.verdict, self._title = label(verdict(debrief)), ElidedLabel(align=Qt.AlignmentFlag.AlignRight)
        self.verdict.setFont(font(20, bold=True))
        self._title.setFont(font(15))
        self._title.say(debrief.sailed.run.scenario.name)
        self.tracks, self.graphs = _Tracks(self, drawer), [_Graph(self, "ranges_nm"), _Graph(self, "factors")]
        self.account = QTextBrowser(openLinks=False)
        self.account.anchorClicked.connect(self._follow_link)
        self.export, self.save, close = (QPushButton(text) for text in ("Export &PDF…", "&Save the run…", "Close"))
        self.export.clicked.connect(self._export)
        self.save.clicked.connect(self.save_asked)
        close.clicked.connect(self.close)
        self.status = ElidedLabel("faint")
        self.status.say(_HINT)
        self._lay_out([self.export, self.save, close])
        bridge.theme.changed.connect(self._take_palette)
        self.finished.connect(drawer.drop)
        self._take_palette()

    def point_at(self, t_s: float | None) -> None:
        self.cursor_s = t_s
        self.update()

    def _lay_out(self, buttons: list[QPushButton]) -> None:
        top, bottom, grid = QHBoxLayout(), QHBoxLayout(), QGridLayout(self)
        top.addWidget(self.verdict)
        top.addWidget(self._title, stretch=1)
        bottom.addWidget(self.status, stretch=1)
        for each in buttons:
            each.setAutoDefault(False)
            bottom.addWidget(each)
        grid.addLayout(top, 0, 0, 1, 2)
        grid.addWidget(self.tracks, 1, 0, 3, 1)
        grid.addWidget(self.account, 1, 1)
        for row, graph in enumerate(self.graphs, 2):
            grid.addWidget(graph, row, 1)
            grid.setRowStretch(row, 2)
        grid.addLayout(bottom, 4, 0, 1, 2)
        grid.setRowStretch(1, 5)
        grid.setColumnStretch(0, 5)
        grid.setColumnStretch(1, 6)

    def _take_palette(self) -> None:
        self.figures = Figures(self.debrief, self._bridge.theme.colours)
        self.verdict.setStyleSheet(f"color: {verdict_ink(self.figures).name()}")
        self.account.setHtml(AccountText(self.figures, links=True).html())
        self.tracks.draw_chart()

    def _follow_link(self, address: QUrl) -> None:
        self.sought.emit(float(address.toString()))

    def _export(self) -> None:
        name = f"Debrief, {self.debrief.sailed.run.scenario.name}"
        if path := ask_save_path(self, "Export the debrief", name, {"pdf": "PDF"}, self._bridge.files.folder):
            try:
                write_pdf(self.debrief, path)
            except InputError as error:
                message_box(self, "Not written", str(error)).open()
            else:
                self.status.say(f"Written: {path}")


class _Tracks(QWidget):
    def __init__(self, window: DebriefWindow, drawer: Worker) -> None:
        super().__init__()
        self._window, self._drawer = window, drawer
        self._chart: QImage | None = None
        self.setMinimumSize(300, 300)

    def draw_chart(self) -> None:
        figures, size, ratio, self._chart = self._window.figures, self.size(), self.devicePixelRatioF(), None
        self._drawer.submit(lambda _: figures.chart(size, ratio), self._take_chart, lambda _: None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.draw_chart()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._window.figures.colours.panel)
            if self._chart:
                painter.drawImage(QPointF(), self._chart)
            self._window.figures.paint_tracks(painter, self.size(), self._window.cursor_s)

    def _take_chart(self, chart: QImage) -> None:
        self._chart = chart
        self.update()


class _Graph(QWidget):
    def __init__(self, window: DebriefWindow, measure: Measure) -> None:
        super().__init__()
        self._window, self._measure = window, measure
        self.setMinimumSize(300, 110)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._window.figures.paint_graph(painter, self.size(), self._measure, self._window.cursor_s)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._window.point_at(self._window.figures.time_at(event.position().x(), self.size()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._window.sought.emit(round(self._window.figures.time_at(event.position().x(), self.size())))

    def leaveEvent(self, event: QEvent) -> None:
        self._window.point_at(None)
