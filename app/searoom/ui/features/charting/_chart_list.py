"""The dialog that lists the scenario's charts and the remembered ones."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QVBoxLayout

from searoom.chart import ChartLibrary
from searoom.model import Scenario
from searoom.ui.common import label, tooltip
from searoom.ui.features.charting._opening import Opener
from searoom.ui.features.charting._remembered import RememberedCharts
from searoom.ui.shell import Bridge

_ABOUT = "Remembered charts are used, and planned on, whenever own ship is in their waters. Removing deletes no file."


class ChartList(QDialog):
    def __init__(self, bridge: Bridge, library: RememberedCharts, opener: Opener) -> None:
        super().__init__(bridge.window)
        self._bridge, self._library = bridge, library
        self._rows: list[tuple[Path, str, str]] = []
        self.setWindowTitle("Charts")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(760, 340)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setHeaderLabels(["Chart", "Kept", "Holds", "Folder"])
        self.shoreline = QCheckBox("Use the built-in world &shoreline where no cell covers")
        self.shoreline.clicked.connect(self._use_shoreline)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        role = QDialogButtonBox.ButtonRole.ActionRole
        buttons.addButton("Add &files…", role).clicked.connect(lambda: opener.ask_for_files())
        buttons.addButton("Add a f&older…", role).clicked.connect(lambda: opener.ask_for_folder())
        self.remove = buttons.addButton("&Remove", role)
        self.remove.clicked.connect(self._remove)
        column = QVBoxLayout(self)
        for widget in (label(_ABOUT, role="faint", wrap=True), self.table, self.shoreline, buttons):
            column.addWidget(widget)
        library.changed.connect(self._fill)
        bridge.situation.picture_changed.connect(self._fill)
        self._fill()

    def _own_charts(self) -> tuple[Path, ...]:
        bridge = self._bridge
        if bridge.showing_document:
            return bridge.document.scenario.charts if bridge.document.scenario else ()
        shown = bridge.situation.scenario.charts if bridge.situation.scenario else ()
        return tuple(path for path in shown if not any(path.is_relative_to(known) for known in self._library.paths))

    def _fill(self) -> None:
        scenario, own, remembered = self._bridge.situation.scenario, self._own_charts(), self._library.paths
        rows = []
        for path in dict.fromkeys((*own, *remembered)):
            kept = ", ".join(["with the scenario"] * (path in own) + ["remembered"] * (path in remembered))
            rows.append((path, kept, _holdings(self._library.libraries.get(path))))
        self.shoreline.setEnabled(scenario is not None)
        self.shoreline.setChecked(scenario is None or scenario.shoreline)
        self.remove.setEnabled(bool(rows))
        if rows != self._rows:
            self._rows = rows
            self.table.clear()
            for path, kept, holds in rows:
                item = QTreeWidgetItem(self.table, [path.name, kept, holds, str(path.parent)])
                if library := self._library.libraries.get(path):
                    item.setToolTip(2, tooltip("\n".join(library.faults[:20])))
                self.table.setCurrentItem(item)
            for column in range(3):
                self.table.resizeColumnToContents(column)

    def _remove(self) -> None:
        path = self._rows[self.table.currentIndex().row()][0]

        def without(scenario: Scenario) -> Scenario:
            return replace(scenario, charts=tuple(each for each in scenario.charts if each != path))

        if path in self._own_charts():
            self._bridge.change(f"remove {path.name}", without)
        if path in self._library.paths:
            self._library.forget(path)

    def _use_shoreline(self, on: bool) -> None:
        self._bridge.change("shoreline", lambda scenario: replace(scenario, shoreline=on))


def _holdings(library: ChartLibrary | None) -> str:
    if library is None:
        return ""
    counts = (len(library.cells), "cell"), (len(library.overlay_boxes), "feature"), (len(library.faults), "fault")
    return ", ".join(f"{count} {word}{'s' * (count != 1)}" for count, word in counts if count)
