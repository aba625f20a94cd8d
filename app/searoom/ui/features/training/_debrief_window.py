"""The windows that show a debrief: that of a run, and those of a real passage."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QHBoxLayout,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
)

from searoom.io import InputError
from searoom.training import Debrief, Review, Reviewed, write_run
from searoom.ui.common import ElidedLabel, Worker, message_box
from searoom.ui.features.training._account import REVIEW_TITLES, review_row
from searoom.ui.features.training._debrief_view import DebriefView
from searoom.ui.features.training._pdf import write_pdf, write_review_pdf
from searoom.ui.shell import Bridge, ask_save_path

_LIST_PX = 130


class ReportWindow(QDialog):
    """Most of the screen, with a hint and buttons along its foot."""

    def __init__(self, bridge: Bridge, title: str, hint: str) -> None:
        super().__init__(bridge.window)
        self._bridge = bridge
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(bridge.window.size() * 0.92)
        self.status, self.column, self._foot = ElidedLabel("faint"), QVBoxLayout(), QHBoxLayout()
        self.status.say(hint)
        self._foot.addWidget(self.status, stretch=1)
        whole = QVBoxLayout(self)
        whole.addLayout(self.column, stretch=1)
        whole.addLayout(self._foot)
        self.add_button("Close", self.close)

    def add_button(self, text: str, slot: Callable[[], object]) -> QPushButton:
        """Before those that are there already."""
        button = QPushButton(text, autoDefault=False)
        button.clicked.connect(lambda: slot())
        self._foot.insertWidget(1, button)
        return button

    def export_to(self, name: str, kind: str, write: Callable[[Path], None]) -> None:
        if path := ask_save_path(self, "Export", name, {kind.lower(): kind}, self._bridge.files.folder):
            try:
                write(path)
            except InputError as error:
                message_box(self, "Not written", str(error)).open()
            else:
                self.status.say(f"Written: {path}")


def list_of(titles: Sequence[str]) -> QTreeWidget:
    made = QTreeWidget()
    made.setRootIsDecorated(False)
    made.setHeaderLabels(list(titles))
    made.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    made.header().setSectionResizeMode(made.header().ResizeMode.ResizeToContents)
    return made


class DebriefWindow(ReportWindow):
    def __init__(self, bridge: Bridge, drawer: Worker, debrief: Debrief, *, resumable: bool = False) -> None:
        hint = "Point at a graph to move the ships." + " Click it, or a time, to practise from there." * resumable
        super().__init__(bridge, "Debrief", hint)
        self.debrief, self.view = debrief, DebriefView(bridge.theme, drawer, debrief)
        self.column.addWidget(self.view)
        name = f"Debrief, {debrief.title}"
        if saved := debrief.saved:
            self.save = self.add_button(
                "&Save the run…", partial(self.export_to, debrief.title, "JSON", partial(write_run, saved))
            )
        self.export = self.add_button("Export &PDF…", partial(self.export_to, name, "PDF", partial(write_pdf, debrief)))
        self.finished.connect(drawer.drop)


class ReviewWindow(ReportWindow):
    sought = Signal(float)  # in Unix time
    exercise_asked = Signal(object)  # for the Reviewed

    def __init__(self, bridge: Bridge, drawer: Worker, review: Review) -> None:
        """The review has an encounter."""
        name = f"Review, {review.opened.path.stem}"
        super().__init__(bridge, name, "Click a graph, or a time, to see that moment in the log.")
        self.review, self.list = review, list_of(REVIEW_TITLES)
        self.view = DebriefView(bridge.theme, drawer, review.encounters[0].debrief)
        self.list.addTopLevelItems([QTreeWidgetItem(list(review_row(each))) for each in review.encounters])
        self.list.setFixedHeight(min(_LIST_PX, self.height() // 5))
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self.list.currentItemChanged.connect(lambda: self.view.show_debrief(self.chosen.debrief))
        self.view.sought.connect(self._seek)
        self.column.addWidget(self.list)
        self.column.addWidget(self.view, stretch=1)
        self.export = self.add_button(
            "Export &PDF…", partial(self.export_to, name, "PDF", partial(write_review_pdf, review))
        )
        self.exercise = self.add_button("Make it an &exercise", lambda: self.exercise_asked.emit(self.chosen))
        self.go = self.add_button("&Go to this moment", partial(self._seek, 0.0))
        self.finished.connect(drawer.drop)

    @property
    def chosen(self) -> Reviewed:
        return self.review.encounters[self.list.currentIndex().row()]

    def _seek(self, t_s: float) -> None:
        self.sought.emit((self.chosen.debrief.clock_s or 0.0) + t_s)
