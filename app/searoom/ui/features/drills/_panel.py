"""The drills' panel: the questions, and then the marks and the working."""

import secrets
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDockWidget,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from searoom.drills import DRILLS, Drill, Question, drill, pick_text, picked_order
from searoom.ui.common import TrialOrder, button, label
from searoom.ui.features.drills._source import DrillSource
from searoom.ui.shell import Bridge

_WIDTH_PX = 310
_MOST_NUMBER = 999_999


def install_drills(bridge: Bridge) -> None:
    bridge.action("Exercise", "Dri&lls…", DrillPanel(bridge).begin, "Ctrl+T")


class DrillPanel(QScrollArea):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__(widgetResizable=True)
        self._bridge, self._worker = bridge, bridge.worker("drill")
        self.source: DrillSource | None = None
        self.answers: list[QComboBox | QLineEdit] = []
        self.verdicts: list[QLabel] = []
        self._right = self._asked = 0
        self.kind, self.number = QComboBox(), QSpinBox(prefix="No. ", minimum=1, maximum=_MOST_NUMBER)
        self.kind.addItems(list(DRILLS.values()))
        self.number.setKeyboardTracking(False)
        self.number.setToolTip("The same number gives the same drill on every computer")
        self.number.setValue(1 + secrets.randbelow(1000))
        self.brief, self.working, self.tally = label(wrap=True), label(wrap=True), label(role="faint")
        self.go = QPushButton("Check")
        self._questions = QGridLayout()
        self._lay_out()
        self.dock = bridge.add_dock("Drills", self, works_on_chart=True)
        self.dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self.kind.currentIndexChanged.connect(self._draw)
        self.number.valueChanged.connect(self._draw)
        self.go.clicked.connect(self._check_or_go_on)
        bridge.window.display.dial.picked.connect(self._pick)
        bridge.source_changed.connect(self._take_source)

    def begin(self) -> None:
        if self.source is None and not self._bridge.set_source(source := DrillSource(self._bridge)):
            source.deleteLater()

    def _lay_out(self) -> None:
        page, top, foot = QWidget(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.kind, stretch=1)
        top.addWidget(self.number)
        foot.addWidget(self.tally, stretch=1)
        foot.addWidget(button("Leave", "Back to the scenario", self._bridge.show_document))
        foot.addWidget(self.go)
        column = QVBoxLayout(page)
        column.setContentsMargins(6, 4, 6, 6)
        column.addLayout(top)
        column.addWidget(self.brief)
        column.addLayout(self._questions)
        column.addLayout(foot)
        column.addWidget(self.working)
        column.addStretch()
        self._questions.setVerticalSpacing(2)
        self.setWidget(page)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(_WIDTH_PX)

    def _take_source(self) -> None:
        source = self._bridge.source
        self.source = source if isinstance(source, DrillSource) else None
        self.dock.setVisible(self.source is not None)
        self.dock.raise_()
        self._worker.drop()
        self._draw()

    def _draw(self) -> None:
        if self.source:
            kind, number = list(DRILLS)[self.kind.currentIndex()], self.number.value()
            self.go.setEnabled(False)
            self._worker.submit(lambda _: drill(kind, number), self._ask)

    def _ask(self, drawn: Drill) -> None:
        while item := self._questions.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self.answers, self.verdicts = list(map(self._field_for, drawn.questions)), [label() for _ in drawn.questions]
        for row, question in enumerate(drawn.questions):
            self.answers[row].setAccessibleName(question.text)
            self._questions.addWidget(label(question.text, role="faint"), 2 * row, 0, 1, 2)
            self._questions.addWidget(self.answers[row], 2 * row + 1, 0)
            self._questions.addWidget(self.verdicts[row], 2 * row + 1, 1)
        for one, following in pairwise([*self.answers, self.go]):
            self.setTabOrder(one, following)
        self.brief.setText(drawn.brief)
        self.working.clear()
        self.go.setText("Check")
        self.go.setEnabled(True)
        self.answers[0].setFocus()
        if self.source:
            self.source.ask(drawn)

    def _field_for(self, question: Question) -> QComboBox | QLineEdit:
        if not question.choices:
            typed = QLineEdit(maxLength=20)
            typed.returnPressed.connect(self._go_on_from_typing)
            return typed
        chosen = QComboBox(placeholderText="Choose")
        chosen.addItems(question.choices)
        chosen.setMinimumWidth(110)
        return chosen

    def _go_on_from_typing(self) -> None:
        if self.sender() is self.answers[-1]:
            self._check_or_go_on()
        else:
            self.focusNextChild()

    def _pick(self, course_deg: float, speed_kn: float) -> None:
        if self.source and isinstance(field := self.answers[-1], QLineEdit):
            field.setText(pick_text(course_deg, speed_kn))

    def _check_or_go_on(self) -> None:
        if not (self.source and (asked := self.source.drill)):
            return
        if self.source.answered:
            self.number.setValue(self.number.value() % _MOST_NUMBER + 1)
            return
        given = [each.currentText() if isinstance(each, QComboBox) else each.text() for each in self.answers]
        marks = [each.is_right(text) for each, text in zip(asked.questions, given, strict=True)]
        colours = self._bridge.theme.colours
        for question, right, field, verdict in zip(asked.questions, marks, self.answers, self.verdicts, strict=True):
            field.setEnabled(False)
            verdict.setText("✓" if right and question.choices else f"{'✓' if right else '✕'} {question.answer}")
            verdict.setStyleSheet(f"color: {(colours.safe if right else colours.danger).name()}; font-weight: bold")
        self._right, self._asked = self._right + all(marks), self._asked + 1
        self.tally.setText(f"{self._right} of {self._asked} all right")
        self.working.setText("\n".join(asked.working))
        self.go.setText("Next")
        self.go.setFocus()
        self.source.reveal()
        if asked.kind == "fog" and (order := picked_order(given[-1], asked.scenario)):
            self._bridge.situation.snapshot_worker.try_order(TrialOrder(*order))
