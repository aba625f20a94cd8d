"""Fitness by generation. pyqtgraph is slow to import, so this module is loaded only when it is needed."""

import pyqtgraph
from PySide6.QtWidgets import QVBoxLayout, QWidget

from searoom.planner import Plan
from searoom.ui.common import Colours, font


class FitnessPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._plot = pyqtgraph.PlotWidget(enableMenu=False)
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self.curve, self._not_clear = self._plot.plot(antialias=True), self._plot.plot(pen=None, symbol="x")
        self._cursor = self._plot.addLine(x=0)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._plot)

    def show_plan(self, plan: Plan | None, colours: Colours) -> None:
        self._plot.setBackground(colours.panel)
        for side in ("left", "bottom"):
            axis = self._plot.getAxis(side)
            axis.setPen(colours.line)
            axis.setTextPen(colours.faint)
            axis.setTickFont(font(10))
        history = plan.history if plan else ()
        numbers, fitness = [each.number for each in history], [each.fitness for each in history]
        ends = [max(plan.generations, numbers[-1] + 1)] if plan and history else []
        steps = [number for pair in zip(numbers, [*numbers[1:], *ends], strict=True) for number in pair]
        self.curve.setData(steps, [value for value in fitness for _ in range(2)])
        self.curve.setPen(colours.accent, width=2)
        breaching = [each for each in history if not each.clear]
        self._not_clear.setData([each.number for each in breaching], [each.fitness for each in breaching])
        self._not_clear.setSymbolPen(colours.danger)
        self._not_clear.setSymbolBrush(colours.danger)
        self._not_clear.setSymbolSize(7)
        self._plot.setXRange(0, max([10, *ends]))
        self._cursor.setPen(colours.tool)

    def mark(self, generation: int) -> None:
        self._cursor.setValue(generation)
