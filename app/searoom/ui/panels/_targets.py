"""The target list, most dangerous first."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QTableView, QVBoxLayout, QWidget

from searoom.rules import TargetRow
from searoom.session import PLAIN, Symbol
from searoom.ui.common import Situation, Theme, font, tooltip
from searoom.ui.panels._target_card import TargetCard
from searoom.wording import UNKNOWN, bow_crossing_figure, miles, own_duty_text, standing_text, three_figures

Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_ROLE = Qt.ItemDataRole
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


def _minutes(minutes: float) -> str:
    return "past" if minutes < 0 else f"{minutes:.1f}" if minutes < 9.95 else f"{min(minutes, 999):.0f}"


# The heading, its meaning, the row's field, and how that is written.
_FIGURES: tuple[tuple[str, str, str, Callable[[float], str]], ...] = (
    ("BRG", "True bearing", "bearing_deg", three_figures),
    ("RNG", "Range, nm", "range_nm", miles),
    ("COG", "Course over ground", "course_deg", three_figures),
    ("SOG", "Speed over ground, kn", "speed_kn", "{:.1f}".format),
    ("CPA", "Closest point of approach, nm", "cpa_nm", miles),
    ("TCPA", "Time to the closest point, min", "tcpa_min", _minutes),
)
_HEADINGS = (
    ("Target", "Most dangerous first"),
    *(each[:2] for each in _FIGURES),
    ("BCR", "Bow crossing range, nm: how far ahead she will cross. With a minus, astern"),
    ("  Your duty", "What the rules ask of own ship"),
)
_CROSSING_COLUMN, DUTY_COLUMN = len(_HEADINGS) - 2, len(_HEADINGS) - 1


class TargetModel(QAbstractTableModel):
    def __init__(self, parent: QObject, situation: Situation, theme: Theme) -> None:
        super().__init__(parent)
        self._situation, self._theme = situation, theme
        self.rows: list[TargetRow] = []
        self._bold = font(12, bold=True)

    def take(self, rows: list[TargetRow]) -> None:
        """Change the rows in place, so that the list keeps its scroll position."""
        old, new = len(self.rows), len(rows)
        if new > old:
            self.beginInsertRows(_TOP, old, new - 1)
            self.rows = rows
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(_TOP, new, old - 1)
            self.rows = rows
            self.endRemoveRows()
        self.rows = rows

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        heading, meaning = _HEADINGS[section]
        answers: dict[int, Any] = {
            _ROLE.DisplayRole: heading,
            _ROLE.ToolTipRole: meaning,
            _ROLE.TextAlignmentRole: _alignment(section),
        }
        return answers.get(role)

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        answer = _ANSWERS.get(role)
        return answer(self, self.rows[index.row()], index.column()) if answer else None

    def describe(self, row: TargetRow) -> str:
        picture = self._situation.shown_picture
        return " · ".join(filter(None, (row.name, standing_text(picture, row) if picture else "")))

    def _symbol(self, row: TargetRow) -> Symbol:
        return self._situation.picture.symbol(row.name) if self._situation.picture else PLAIN

    def _text(self, row: TargetRow, column: int) -> str:
        if column == 0:
            return row.name.removeprefix("MMSI ")  # until her name is heard; the digits must all show
        if column == DUTY_COLUMN:
            return f"  {self._duty(row)}"
        if column == _CROSSING_COLUMN:
            return bow_crossing_figure(picture, row) if (picture := self._situation.picture) else UNKNOWN
        _, _, field, write = _FIGURES[column - 1]
        value = getattr(row, field)
        return UNKNOWN if value is None else write(value)

    def _duty(self, row: TargetRow) -> str:
        picture = self._situation.shown_picture
        return own_duty_text(picture, row) if picture else ""

    def _colour(self, row: TargetRow, column: int) -> Any:
        colours = self._theme.colours
        if self._situation.is_dangerous(row):
            return colours.danger if self._situation.is_urgent(row) else colours.caution
        return colours.faint if self._symbol(row).sleeping else None

    def _font(self, row: TargetRow, column: int) -> Any:
        return self._bold if column == 0 and self._situation.is_dangerous(row) else None


def _alignment(column: int) -> int:
    return _LEFT if column in (0, DUTY_COLUMN) else _RIGHT


_ANSWERS: dict[int, Callable[[TargetModel, TargetRow, int], Any]] = {
    _ROLE.DisplayRole.value: TargetModel._text,
    _ROLE.ForegroundRole.value: TargetModel._colour,
    _ROLE.FontRole.value: TargetModel._font,
    _ROLE.TextAlignmentRole.value: lambda model, row, column: _alignment(column),
    _ROLE.ToolTipRole.value: lambda model, row, column: tooltip(model.describe(row)),
}


class _TargetTable(QTableView):
    def paintEvent(self, event: QPaintEvent) -> None:
        """Painted from Python, it holds the interpreter. Else each of hundreds of calls to the model waits for it."""
        super().paintEvent(event)


class TargetList(QWidget):
    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation, self._refreshing = situation, False
        self._shown: object = None
        self.model, self.table, self.card = TargetModel(self, situation, theme), _TargetTable(), TargetCard(situation)
        table = self.table
        table.setModel(self.model)
        table.setFont(font(12))
        table.setAccessibleName("Targets")
        table.setShowGrid(False)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.verticalHeader().hide()
        table.verticalHeader().setMinimumSectionSize(16)
        table.verticalHeader().setDefaultSectionSize(19)
        header, measure = table.horizontalHeader(), table.fontMetrics().horizontalAdvance
        header.setMinimumSectionSize(20)
        header.setHighlightSections(False)
        header.setDefaultSectionSize(measure("000°") + 9)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(DUTY_COLUMN, measure("  keep clear") + 9)
        header.resizeSection(_CROSSING_COLUMN, measure("−00.0") + 7)
        header.setFixedHeight(19)
        table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(table)
        column.addWidget(self.card)
        table.selectionModel().selectionChanged.connect(self._choose)
        situation.snapshot_worker.rows_changed.connect(self._refresh)
        situation.selection_changed.connect(self._reveal)
        self._refresh()

    def _refresh(self) -> None:
        rows, selected = self._situation.snapshot_worker.rows, self._situation.selected
        shown, self._shown = self._shown, (self._situation.picture, self._situation.withheld, selected, rows)
        if shown == self._shown:  # as after a new plan for the same picture
            return
        self._refreshing = True
        self.model.take(rows or [])
        at = next((index for index, row in enumerate(self.model.rows) if row.name == selected), None)
        self.table.setAutoScroll(False)
        if at is None:
            self.table.clearSelection()
        else:
            self.table.selectRow(at)
        self.table.setAutoScroll(True)
        self._refreshing = False
        self.table.viewport().update()
        self.card.show_row(None if at is None else self.model.rows[at])
        self.table.setMinimumHeight(19 * (4 if at is None else 2))

    def _reveal(self) -> None:
        self._refresh()
        QTimer.singleShot(0, self, self._scroll_to_selection)  # once the card has taken its room

    def _scroll_to_selection(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            self.table.scrollTo(index)

    def _choose(self) -> None:
        if not self._refreshing:
            chosen = self.table.selectionModel().selectedRows()
            self._situation.select(self.model.rows[chosen[0].row()].name if chosen else None)
