"""The parts of the editor's forms. Each tells only of what the user has changed, never of what it is shown."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction, QFocusEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from searoom.io import RANGES
from searoom.ui.common import button, font, label

Edited = Callable[[Any], object]
Row = TypeVar("Row")


def button_for(action: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(action)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setStyleSheet("QToolButton { padding: 2px 5px; }")
    return made


def form_in(widget: QWidget) -> QFormLayout:
    form = QFormLayout(widget)
    form.setContentsMargins(6, 8, 6, 4)
    form.setVerticalSpacing(5)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


class Number(QDoubleSpinBox):
    """Within the range of the model's field `name`. With words for `unset`, the step below that range is None."""

    def __init__(self, name: str, unit: str, decimals: int, edited: Edited, step: float = 1, unset: str = "") -> None:
        super().__init__(suffix=unit, decimals=decimals, singleStep=step)
        self.setKeyboardTracking(False)
        low, high = RANGES[name]
        self.setRange(low - 10**-decimals if unset else low, high)
        self.setSpecialValueText(unset)
        self.setWrapping(name == "course_deg")
        self.setMinimumWidth(70)
        self.valueChanged.connect(lambda value: edited(None if unset and value == self.minimum() else value))

    def put(self, value: float | None) -> None:
        with QSignalBlocker(self):
            self.setValue(self.minimum() if value is None else value)

    def stepBy(self, steps: int) -> None:
        if self.specialValueText() and self.value() == self.minimum() and steps > 0:
            self.setValue(self.singleStep())
        else:
            super().stepBy(steps)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """What is typed replaces the value, after a click too."""
        super().focusInEvent(event)
        QTimer.singleShot(0, self, self.selectAll)


class Text(QLineEdit):
    def __init__(self, edited: Edited, placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self._edited = edited
        self.editingFinished.connect(self._finish)

    def put(self, text: object) -> None:
        self.setText("" if text is None else str(text))
        self.setCursorPosition(0)

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._edited(self.text())


class Pick(QComboBox):
    def __init__(self, choices: Mapping[Any, str], edited: Edited, other: str = "") -> None:
        super().__init__(placeholderText=other)
        self._values = list(choices)
        self.addItems(list(choices.values()))
        self.activated.connect(lambda row: edited(self._values[row]))

    def put(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)


class Tick(QCheckBox):
    def __init__(self, text: str, edited: Edited) -> None:
        super().__init__(text)
        self.clicked.connect(lambda: edited(self.isChecked()))

    def put(self, value: bool) -> None:
        self.setChecked(value)


Field = Number | Text | Pick | Tick


class Rows(QWidget, Generic[Row]):
    """A route or a script as a table. `typed` is given a row, a column and its new text."""

    def __init__(
        self,
        title: str,
        heads: Sequence[str],
        cells: Callable[[Row], Sequence[str]],
        typed: Callable[[int, int, str], object],
        add: Callable[[], object],
        remove: Callable[[int], object],
    ) -> None:
        super().__init__()
        self._cells, self._remove = cells, remove
        self.table = QTableWidget(0, len(heads))
        self.table.setFont(font(11))
        self.table.setHorizontalHeaderLabels(list(heads))
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.horizontalHeader().setDefaultSectionSize(30)  # the last column stretches, but never shrinks below it
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.verticalHeader().setDefaultSectionSize(22)
        self.table.setMinimumHeight(70)
        self.table.cellChanged.connect(lambda row, column: typed(row, column, self._text_at(row, column)))
        self.add, self.remove = button("Add", pressed=add), button("Remove", pressed=self._remove_chosen)
        top = QHBoxLayout()
        top.addWidget(label(title), stretch=1)
        top.addWidget(self.add)
        top.addWidget(self.remove)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 0)
        column.addLayout(top)
        column.addWidget(self.table)

    def put(self, rows: Sequence[Row]) -> None:
        self.remove.setEnabled(bool(rows))
        with QSignalBlocker(self.table):
            self.table.setRowCount(len(rows))
            for row, each in enumerate(rows):
                for column, text in enumerate(self._cells(each)):
                    if item := self.table.item(row, column):
                        item.setText(text)
                    else:
                        self.table.setItem(row, column, QTableWidgetItem(text))

    def _text_at(self, row: int, column: int) -> str:
        item = self.table.item(row, column)
        return item.text().strip() if item else ""

    def _remove_chosen(self) -> None:
        self._remove(self.table.currentRow() % self.table.rowCount())  # with none chosen, the last
