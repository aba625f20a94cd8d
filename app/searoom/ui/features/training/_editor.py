"""The editor: a panel of forms beside the chart, and handles on it, for as long as the panel is open."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from searoom.ui.common import button, font, label
from searoom.ui.features.training._collision import CollisionDialog
from searoom.ui.features.training._edits import ScenarioEdits
from searoom.ui.features.training._fields import button_for
from searoom.ui.features.training._forms import ExerciseForm, ParticularsForm, ShipForm
from searoom.ui.features.training._handles import Handles
from searoom.ui.features.training._lesson_form import LessonForm
from searoom.ui.shell import Bridge

_WIDTH_PX = 312
_HINT = (
    "Drag a ship to move her, or the dot on her vector for course and speed. "
    "Double-click the sea to add a ship; right-click it for a waypoint."
)
_PLACING_HINT = "Click the chart where she is. Keep the button down and drag to give her a course and speed."


class Editor(QWidget):
    def __init__(self, bridge: Bridge, when_done: list[QAction]) -> None:
        super().__init__()
        self._bridge, self.edits = bridge, ScenarioEdits(bridge)
        self.handles = Handles(self.edits, lambda: self.add.setChecked(False))
        self.add = button("Add ship", "Then click on the chart")
        self.add.setCheckable(True)
        self.collision = button("Collision course…", "Put a ship on a collision course from a bearing", self._ask)
        self.delete = button("Delete", "Delete the selected ship (Del)", self.edits.delete_ship)
        self.ship, self.particulars = ShipForm(self.edits), ParticularsForm(self.edits)
        self.exercise, self.pages = ExerciseForm(self.edits), QTabWidget()
        self.lesson = LessonForm(self.edits)
        pages = {"Ship": self.ship, "Particulars": self.particulars, "Exercise": self.exercise, "Lesson": self.lesson}
        for title, page in pages.items():
            self.pages.addTab(page, title)
        self._hint, self.refusal = label(_HINT, role="faint", wrap=True), label(role="danger", wrap=True)
        self._hint.setFont(font(11))
        self.buttons = [button_for(action) for action in when_done]
        self._lay_out()
        self.dock = bridge.add_dock("Editor", self, works_on_chart=True)
        self.dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self.dock.visibilityChanged.connect(self._take_the_chart)
        self.add.toggled.connect(self._set_placing)
        self.edits.edited.connect(self._tell)
        bridge.document.changed.connect(self._refresh)
        bridge.situation.selection_changed.connect(self._refresh)
        bridge.source_changed.connect(self._refresh)

    def set_open(self, wanted: bool) -> None:
        self.dock.setVisible(wanted and self._bridge.show_document() and self._bridge.document.scenario is not None)
        self.dock.raise_()

    def _lay_out(self) -> None:
        tools, done = QHBoxLayout(), QHBoxLayout()
        for each in (self.add, self.collision, self.delete):
            tools.addWidget(each)
        tools.addStretch()
        done.addStretch()
        for each in self.buttons:
            done.addWidget(each)
        column = QVBoxLayout(self)
        column.setContentsMargins(5, 4, 5, 5)
        column.addLayout(tools)
        column.addWidget(self._hint)
        column.addWidget(self.pages, stretch=1)
        column.addWidget(self.refusal)
        column.addLayout(done)
        self.setFixedWidth(_WIDTH_PX)

    def _take_the_chart(self, shown: bool) -> None:
        chart = self._bridge.chart
        self.add.setChecked(False)
        if shown:
            self._bridge.time_bar.rewind()
            chart.set_options(relative_vectors=False)  # the dot is at the tip of a true vector
            chart.add_tool(self.handles)
            self._tell("")
        else:
            chart.remove_tool(self.handles)

    def _set_placing(self, placing: bool) -> None:
        self.handles.placing = placing
        self._hint.setText(_PLACING_HINT if placing else _HINT)
        if placing:
            self._bridge.time_bar.rewind()
            self._bridge.chart.setFocus(Qt.FocusReason.OtherFocusReason)

    def _ask(self) -> None:
        CollisionDialog(self.edits).open()

    def _tell(self, refusal: str) -> None:
        self.refusal.setText(refusal)
        self.refusal.setVisible(bool(refusal))
        self._refresh()

    def _refresh(self) -> None:
        if not (self._bridge.showing_document and self._bridge.document.scenario):
            self.dock.hide()
        elif not self.dock.isHidden():
            for page in (self.ship, self.particulars, self.exercise, self.lesson):
                page.refresh()
            self.delete.setEnabled(self._bridge.situation.selected not in (None, self.edits.scenario.own.name))
