"""Where the panels go."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QDockWidget,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from searoom.ui.common import Situation, Source, Theme
from searoom.ui.panels import AdvicePanel, ChartBar, DisplayPanel, Header, Notices, StartPage, TargetList, TimeBar
from searoom.ui.plot import ChartView

SIZE_PX = 1366, 768
_SIDE_PX = 500
_WORTH_GIVING_BACK_PX = 40
_SIDE_HEIGHTS_PX = 190, 342, 186


class Window(QMainWindow):
    dropped = Signal(object)  # a list of paths

    def __init__(self, situation: Situation, theme: Theme, may_close: Callable[[], bool]) -> None:
        super().__init__()
        self._situation, self._may_close = situation, may_close
        self.header, self.chart = Header(situation, theme), ChartView(situation, theme)
        self.notices, self.chart_bar = Notices(), ChartBar(self.chart, situation)
        self.advice, self.display = AdvicePanel(situation, theme), DisplayPanel(situation, theme)
        self.targets, self.time_bar = TargetList(situation, theme), TimeBar(situation.advice_worker, theme)
        self._stage = QStackedWidget()
        self._stage.addWidget(self.chart)
        self.start_page = StartPage()
        self._stage.addWidget(self.start_page)
        self.start_page.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._bars = _column(self.chart_bar, self.time_bar)
        stage = _column(self.notices, self._stage, self._bars, spare=1)
        self.side = _splitter(Qt.Orientation.Vertical, self.advice, self.display, self.targets)
        self.side.setMinimumWidth(_SIDE_PX - 10)
        self.side.setSizes(list(_SIDE_HEIGHTS_PX))
        self.split = _splitter(Qt.Orientation.Horizontal, stage, self.side)
        self.split.setStretchFactor(0, 1)
        self.split.setSizes([SIZE_PX[0] - _SIDE_PX, _SIDE_PX])
        self.setCentralWidget(self.split)
        self._strips = QVBoxLayout()
        top = self.addToolBar("Header")  # in a tool bar, so that it spans the docks too
        top.setObjectName("header")
        top.setMovable(False)
        top.toggleViewAction().setVisible(False)
        top.addWidget(_column(self.header, layout=self._strips))
        self._menus = {title: self.menuBar().addMenu(title) for title in ("&File", "&Edit", "&View", "&Plan", "&Help")}
        self.last_in_menu: dict[QMenu, QAction] = {}
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(True)
        self.resize(*SIZE_PX)
        self.display.dial.setFocus()
        self._advice_px = self._borrowed_px = 0
        self.advice.wants_height.connect(self._make_room)
        situation.selection_changed.connect(self._take_selection)
        self.display.enlarge.toggled.connect(self._enlarge)
        self.chart.view_changed.connect(lambda: self.display.dial.turn_to(self.chart.up_true_deg))

    def menu(self, title: str) -> QMenu:
        for known, menu in self._menus.items():
            if known.replace("&", "") == title.replace("&", ""):
                return menu
        self._menus[title] = QMenu(title, self)
        self.menuBar().insertMenu(self._menus["&Help"].menuAction(), self._menus[title])
        return self._menus[title]

    def add_to_menu(self, menu: QMenu, action: QAction) -> None:
        if menu in self.last_in_menu:
            menu.insertAction(self.last_in_menu[menu], action)
        else:
            menu.addAction(action)

    def add_strip(self, widget: QWidget) -> None:
        self._strips.addWidget(widget)

    def add_dock(self, title: str, widget: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(widget)
        dock.hide()
        others = [each for each in self.findChildren(QDockWidget) if self.dockWidgetArea(each) == area]
        self.addDockWidget(area, dock)
        if others:  # a laptop has room for one at a time
            self.tabifyDockWidget(others[0], dock)
        dock.toggleViewAction().toggled.connect(lambda shown: dock.raise_() if shown else None)
        return dock

    def show_start_page(self, shown: bool = True) -> None:
        if shown != (self._stage.currentWidget() is self.start_page):
            self._stage.setCurrentWidget(self.start_page if shown else self.chart)
            for widget in (self.side, self._bars, self.header):
                widget.setVisible(not shown)
            (self.start_page if shown else self.display.dial).setFocus()
            self.split.refresh()

    def take_source(self, source: Source) -> None:
        self.show_start_page(False)
        self.header.mode.setText(source.mode)
        self.time_bar.drive(source.timeline)
        self.display.take_orders(source.takes_orders)

    def entitle(self, title: str, *, unsaved: bool) -> None:
        self.setWindowTitle(f"{'• ' if unsaved else ''}{title}{' – ' if title else ''}Searoom".replace("[*]", "[*][*]"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Escape, when no tool wants it, ends one thing at a time."""
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._situation.snapshot_worker.trial_order:
            self._situation.snapshot_worker.try_order(None)
        elif self.display.enlarge.isChecked():
            self.display.enlarge.setChecked(False)
        elif self._situation.advice_worker.searching:
            self._situation.advice_worker.cancel()
        else:
            self._situation.select(None)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.dropped.emit([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._may_close())

    def _take_selection(self) -> None:
        """A target's card takes its room from the display sooner than from the advice."""
        self.display.dial.give_way(self._situation.selected is not None)
        QTimer.singleShot(0, self, lambda: self._make_room(self._advice_px))  # once the panels have their new sizes

    def _make_room(self, advice_px: int) -> None:
        """For the advice, from the panels below. A little is not given back, or they would jump at every change."""
        sizes, self._advice_px = self.side.sizes(), advice_px
        for index in reversed(range(1, len(sizes))):
            panel = self.side.widget(index)
            spare_px = sizes[index] - panel.minimumSizeHint().height() if panel else 0
            taken_px = max(min(advice_px - sizes[0], spare_px), 0)
            sizes[0], sizes[index] = sizes[0] + taken_px, sizes[index] - taken_px
            self._borrowed_px += taken_px
        if (back_px := min(self._borrowed_px, sizes[0] - advice_px)) >= _WORTH_GIVING_BACK_PX:
            sizes[0], sizes[-1] = sizes[0] - back_px, sizes[-1] + back_px
            self._borrowed_px -= back_px
        if sizes != self.side.sizes():
            self.side.setSizes(sizes)

    def _enlarge(self, large: bool) -> None:
        """The display takes the chart's place, and the advice and the targets stay."""
        self.chart_bar.setVisible(not large)
        if large:
            self._side_sizes = self.side.sizes()
            self._stage.setCurrentIndex(self._stage.addWidget(self.display))
        else:
            self._stage.setCurrentWidget(self.chart)
            self._stage.removeWidget(self.display)
            self.side.insertWidget(1, self.display)
            self.display.show()
            self.side.setSizes(self._side_sizes)
        self.display.dial.setFocus()


def _column(*widgets: QWidget, layout: QBoxLayout | None = None, spare: int = 0) -> QWidget:
    """The widget numbered `spare` takes the spare room."""
    holder, layout = QWidget(), QVBoxLayout() if layout is None else layout
    holder.setLayout(layout)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, stretch=widget is widgets[spare])
    return holder


def _splitter(orientation: Qt.Orientation, *widgets: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=1)
    for widget in widgets:
        splitter.addWidget(widget)
    return splitter
