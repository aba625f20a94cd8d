"""The middle of the window: the chart beside the advice, the display and the targets, folded to fit a small screen."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from searoom.ui.common import Situation, Theme
from searoom.ui.panels import AdvicePanel, ChartBar, DisplayPanel, Notices, StartPage, TargetList, TimeBar
from searoom.ui.plot import ChartView

WIDE_PX = 985  # the bars fit under the chart
_SIDE_PX = 500
_SIDE_HEIGHTS_PX = 190, 342, 186
_WORTH_GIVING_BACK_PX = 40
_BOTH_PX, _BOTH_WITH_DISPLAY_PX = 815, 945  # the stage fits beside the advice
_TALL_PX = 640  # the display has its full size under the advice
_STACKED_PX, _STACKED_WITH_CARD_PX = 540, 615  # it fits there at all


class Workspace(QWidget):
    """The stage, on the left, has the chart, the start page or the enlarged display. The side is on the right."""

    def __init__(self, situation: Situation, theme: Theme, width_px: int) -> None:
        super().__init__()
        self._situation = situation
        self.chart, self.start_page, self.notices = ChartView(situation, theme), StartPage(), Notices()
        self.chart_bar, self.time_bar = ChartBar(self.chart, situation), TimeBar(situation.advice_worker, theme)
        self.advice, self.display = AdvicePanel(situation, theme), DisplayPanel(situation, theme)
        self.targets = TargetList(situation, theme)
        self.start_page.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._stage, self._left, self._bars = QStackedWidget(), QWidget(), QWidget()
        self._stage.addWidget(self.chart)
        self._stage.addWidget(self.start_page)
        self.side = _splitter(Qt.Orientation.Vertical, self.advice, self.display, self.targets)
        self.side.setMinimumWidth(_SIDE_PX - 10)
        self.side.setSizes(list(_SIDE_HEIGHTS_PX))
        self.split = _splitter(Qt.Orientation.Horizontal, self._left, self.side)
        self.split.setStretchFactor(0, 1)
        self.split.setSizes([width_px - _SIDE_PX, _SIDE_PX])
        column_in(self._bars, self.chart_bar, self.time_bar)
        self._stage_column = column_in(self._left, self.notices, self._stage, self._bars, spare=self._stage)
        self._whole_column = column_in(self, self.split, spare=self.split)
        self._advice_px = self._borrowed_px = 0
        self._stacked_sizes = list(_SIDE_HEIGHTS_PX)
        self._starting = self._chart_first = False
        self.advice.wants_height.connect(self._make_room)
        situation.selection_changed.connect(self._fold)
        self.display.enlarge.toggled.connect(self._enlarge)
        self.chart_bar.show_display.clicked.connect(self.display.enlarge.click)
        self.chart.view_changed.connect(lambda: self.display.dial.turn_to(self.chart.up_true_deg))

    def show_start_page(self, shown: bool) -> None:
        if shown != self._starting:
            self._starting = shown
            self._fold()
            (self.start_page if shown else self._first_focus).setFocus()
            self.split.refresh()

    def put_chart_first(self, first: bool) -> None:
        """Where a dock leaves room for only one of them, the chart stays and the advice goes. Else the reverse."""
        self._chart_first = first
        self._fold()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold()

    @property
    def _first_focus(self) -> QWidget:
        return self.display.dial if self.display.isVisibleTo(self) else self.chart

    def _enlarge(self) -> None:
        self._fold()
        self._first_focus.setFocus()

    def _fold(self) -> None:
        enlarged, has_card = self.display.enlarge.isChecked(), self._situation.selected is not None
        stacked = self.height() >= (_STACKED_WITH_CARD_PX if has_card else _STACKED_PX)
        both = self.width() >= (_BOTH_WITH_DISPLAY_PX if enlarged else _BOTH_PX)
        self._left.setVisible(both or self._chart_first or self._starting)
        self.side.setVisible((both or not self._chart_first) and not self._starting)
        self._place_bars(self._stage_column if self.width() >= WIDE_PX else self._whole_column)
        self._place_display(in_side=stacked and not enlarged, on_stage=enlarged)
        self._stage.setCurrentWidget(self.start_page if self._starting else self.display if enlarged else self.chart)
        self._bars.setVisible(not self._starting)
        self.chart_bar.setVisible(not enlarged and not self._left.isHidden())
        folded = not stacked or self.side.isHidden()
        self.chart_bar.show_display.setVisible(folded)
        self.display.enlarge.setText("Chart" if enlarged else "Enlarge")
        self.display.dial.give_way(has_card or self.height() < _TALL_PX)
        QTimer.singleShot(0, self, lambda: self._make_room(self._advice_px))  # once the panels have their new sizes

    def _place_bars(self, column: QVBoxLayout) -> None:
        if column.indexOf(self._bars) < 0:
            column.insertWidget(0, self.notices)
            column.addWidget(self._bars)
            self.notices.setVisible(bool(self.notices.texts))

    def _place_display(self, *, in_side: bool, on_stage: bool) -> None:
        was_in_side = self.side.indexOf(self.display) >= 0 and not self.display.isHidden()
        if was_in_side and not in_side and self.height() >= _STACKED_PX:
            self._stacked_sizes = self.side.sizes()
        if on_stage and self._stage.indexOf(self.display) < 0:
            self._stage.addWidget(self.display)
        elif not on_stage:
            if self.side.indexOf(self.display) < 0:
                self._stage.removeWidget(self.display)
                self.side.insertWidget(1, self.display)
            self.display.setVisible(in_side)
        if in_side and not was_in_side:
            self.side.setSizes(self._stacked_sizes)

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


def column_in(holder: QWidget, *widgets: QWidget, spare: QWidget | None = None) -> QVBoxLayout:
    """One above the other, with no gaps. `spare` takes the spare room."""
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for widget in widgets:
        column.addWidget(widget, stretch=widget is spare)
    return column


def _splitter(orientation: Qt.Orientation, *widgets: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=1)
    for widget in widgets:
        splitter.addWidget(widget)
    return splitter
