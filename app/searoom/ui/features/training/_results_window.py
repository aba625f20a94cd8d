"""The class table: a row for each run, and all their tracks on one chart."""

from collections.abc import Sequence
from functools import partial
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidgetItem

from searoom.training import NOT_APPROVED, RESULT_TITLES, MarkedRun, write_results_csv
from searoom.ui.common import Worker, tooltip
from searoom.ui.features.training._all_tracks import AllTracks
from searoom.ui.features.training._debrief_view import TrackView
from searoom.ui.features.training._debrief_window import DebriefWindow, ReportWindow, list_of
from searoom.ui.features.training._pdf import write_results_pdf
from searoom.ui.shell import Bridge

_FIGURES = RESULT_TITLES.index("Score"), RESULT_TITLES.index("Least range, nm")


class _ResultItem(QTreeWidgetItem):
    def __init__(self, run: MarkedRun) -> None:
        super().__init__(list(run.cells()))
        self.run = run
        for column, text in enumerate(run.cells()):
            self.setToolTip(column, tooltip(text))

    def __lt__(self, other: QTreeWidgetItem) -> bool:
        table = self.treeWidget()
        column = table.sortColumn() if table else 0
        ours, theirs = self.text(column), other.text(column)
        return (
            float(ours or "inf") < float(theirs or "inf") if column in _FIGURES else ours.casefold() < theirs.casefold()
        )


class ResultsWindow(ReportWindow):
    def __init__(self, bridge: Bridge, drawers: tuple[Worker, Worker], runs: Sequence[MarkedRun]) -> None:
        """One of the `drawers` is for its own chart, and the other for a debrief's."""
        super().__init__(bridge, "Results", f"Double-click a row for the debrief. {NOT_APPROVED}")
        self._drawer, self._runs = drawers[1], runs
        self.debrief_window: DebriefWindow | None = None
        self.list, self.tracks = list_of(RESULT_TITLES), TrackView(drawers[0])
        self.list.addTopLevelItems(list(map(_ResultItem, runs)))
        self.list.setSortingEnabled(True)
        self.list.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        for column in range(len(RESULT_TITLES) - 1):
            self.list.resizeColumnToContents(column)
            self.list.setColumnWidth(column, min(self.list.columnWidth(column) + 12, 260))
        self.list.setFixedHeight(min(self.list.sizeHintForRow(0) * (len(runs) + 2) + 8, round(0.4 * self.height())))
        self.column.addWidget(self.list)
        self.column.addWidget(self.tracks, stretch=1)
        self.pdf = self.add_button(
            "Export &PDF…", lambda: self.export_to("Results", "PDF", partial(write_results_pdf, self.runs))
        )
        self.csv = self.add_button(
            "Export &CSV…", lambda: self.export_to("Results", "CSV", partial(write_results_csv, self.runs))
        )
        self.open_debrief = self.add_button("&Debrief", self._show_debrief)
        self.list.currentItemChanged.connect(self._draw)
        self.list.itemActivated.connect(self._show_debrief)
        bridge.theme.changed.connect(self._draw)
        self.finished.connect(drawers[0].drop)
        self.list.setCurrentIndex(self.list.model().index(0, 0))

    @property
    def runs(self) -> list[MarkedRun]:
        """In the table's order."""
        return [cast(_ResultItem, self.list.topLevelItem(row)).run for row in range(len(self._runs))]

    @property
    def chosen(self) -> MarkedRun:
        return cast(_ResultItem, self.list.currentItem()).run

    def _draw(self) -> None:
        self.tracks.show_figure(AllTracks(self._runs, self._bridge.theme.colours, self.chosen))

    def _show_debrief(self) -> None:
        if self.debrief_window:
            self.debrief_window.close()
        self.debrief_window = DebriefWindow(self._bridge, self._drawer, self.chosen.debrief)
        self.debrief_window.finished.connect(lambda: setattr(self, "debrief_window", None))
        self.debrief_window.show()
