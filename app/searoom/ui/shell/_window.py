"""The main window: menus, the header and its strips, docks, and the workspace between them."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QDockWidget, QFrame, QMainWindow, QMenu, QScrollArea, QWidget

from searoom.ui.common import Situation, Source, Theme
from searoom.ui.panels import Header
from searoom.ui.shell._workspace import WIDE_PX, Workspace, column_in

SIZE_PX = 1366, 768
_LEAST_PX = 950, 460  # what a 1920 x 1080 screen at 200% leaves for a window
_WIDEST_DOCK_PX = 365
_LOWEST_DOCK_PX = 300
_ONE_ROW_HEADER_PX = 1200


class Window(QMainWindow):
    dropped = Signal(object)  # a list of paths

    def __init__(self, situation: Situation, theme: Theme, may_close: Callable[[], bool]) -> None:
        super().__init__()
        self._situation, self._may_close = situation, may_close
        self.header, self.workspace = Header(situation, theme), Workspace(situation, theme, SIZE_PX[0])
        space = self.workspace
        self.chart, self.chart_bar, self.time_bar = space.chart, space.chart_bar, space.time_bar
        self.advice, self.display, self.targets = space.advice, space.display, space.targets
        self.notices, self.start_page = space.notices, space.start_page
        self.setCentralWidget(space)
        self._chart_docks: list[QDockWidget] = []
        top = self.addToolBar("Header")  # in a tool bar, so that it spans the docks too
        top.setObjectName("header")
        top.setMovable(False)
        top.toggleViewAction().setVisible(False)
        top.addWidget(holder := QWidget())
        self._strips = column_in(holder, self.header)
        self._menus = {title: self.menuBar().addMenu(title) for title in ("&File", "&Edit", "&View", "&Plan", "&Help")}
        self.last_in_menu: dict[QMenu, QAction] = {}
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(True)
        self.setMinimumSize(*_LEAST_PX)
        self.resize(*SIZE_PX)
        self.display.dial.setFocus()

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

    def add_dock(self, title: str, widget: QWidget, *, works_on_chart: bool) -> QDockWidget:
        dock, area = QDockWidget(title, self), Qt.DockWidgetArea.LeftDockWidgetArea
        dock.setObjectName(title)
        dock.setWidget(_scrolling(widget) if widget.minimumSizeHint().height() > _LOWEST_DOCK_PX else widget)
        if works_on_chart:
            self._chart_docks.append(dock)
            dock.visibilityChanged.connect(self._take_docks)
        dock.hide()
        others = [each for each in self.findChildren(QDockWidget) if self.dockWidgetArea(each) == area]
        self.addDockWidget(area, dock)
        if others:  # a laptop has room for one at a time
            self.tabifyDockWidget(others[0], dock)
        dock.toggleViewAction().toggled.connect(lambda shown: dock.raise_() if shown else None)
        return dock

    def show_start_page(self, shown: bool = True) -> None:
        self.header.setVisible(not shown)
        self.workspace.show_start_page(shown)

    def take_source(self, source: Source) -> None:
        self.show_start_page(False)
        self.header.mode.setText(source.mode)
        self.time_bar.drive(source.timeline)
        self.display.take_orders(source.takes_orders)

    def entitle(self, title: str, *, unsaved: bool) -> None:
        self.setWindowTitle(f"{'• ' if unsaved else ''}{title}{' – ' if title else ''}Searoom".replace("[*]", "[*][*]"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.header.use_two_rows(self.width() < _ONE_ROW_HEADER_PX)
        self.workspace.setMinimumSize(min(WIDE_PX, self.width() - _WIDEST_DOCK_PX), 1)  # it folds to fit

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

    def _take_docks(self) -> None:
        self.workspace.put_chart_first(not all(dock.isHidden() for dock in self._chart_docks))


def _scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(widget)
    area.setFixedWidth(widget.minimumWidth() + area.verticalScrollBar().sizeHint().width())
    return area
