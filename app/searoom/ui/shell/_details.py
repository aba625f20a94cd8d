"""How the plan was found and judged: fitness by generation, each ship's factors and orders, and each violation."""

import importlib
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QSlider,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from searoom.planner import Order, Plan, ShipPlan
from searoom.ui.common import font, label, tooltip
from searoom.ui.plot import Workings
from searoom.ui.shell._bridge import Bridge
from searoom.wording import (
    duration,
    factor_text,
    finding_text,
    generations,
    note_text,
    reason_text,
    speed_text,
    three_figures,
)

if TYPE_CHECKING:
    from searoom.ui.panels import FitnessPlot

_FACTORS = (
    ("economy", "Econ", "Economy: the direct time over the time taken"),
    ("static_constraints", "Land", "Static constraints: the share of the track that is clear of dangers, squared"),
    ("collision_avoidance", "Ships", "Collision avoidance: the product of the approach factors below 1"),
    ("rules_compliance", "Rules", "Compliance with the steering rules"),
    ("scheme_compliance", "TSS", "Compliance with the traffic separation scheme"),
    ("reference", "Ref", "The fitness of her reference track: her best with no other ship there"),
    ("fitness", "Fit", "Her fitness: the product of the five factors, over the reference"),
)
_REFRESH_MS = 150


def install_details(bridge: Bridge) -> None:
    action = bridge.add_dock("Plan details", Details(bridge)).toggleViewAction()
    action.setText("&Details")
    action.setShortcut("Ctrl+D")
    bridge.menu("Plan").addAction(action)


class Details(QWidget):
    def __init__(self, bridge: Bridge) -> None:
        super().__init__()
        self._bridge, self._situation = bridge, bridge.situation
        self._plan: Plan | None = None
        self._loader = bridge.worker("plots", needs_kernels=False)
        self.plot: FitnessPlot | None = None
        self.workings = Workings(bridge.situation)
        self.summary, self.generation = label(wrap=True), label(role="faint")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip("Show on the chart the best set of tracks after any generation")
        self.factors = _factor_table()
        self._orders_title, self.orders, self.findings = label(role="faint"), _sentences(), _sentences()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(6, 2, 6, 6)
        self._column.setSpacing(3)
        violations = label("Violations: click one to find it", role="faint")
        for widget in (self.summary, self.slider, self.generation, self.factors, self._orders_title, self.orders):
            self._column.addWidget(widget)
        self._column.addWidget(violations)
        self._column.addWidget(self.findings)
        self.setFont(font(12))
        self.setMinimumWidth(350)
        self._soon = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._soon.timeout.connect(self._refresh)
        self._situation.advice_worker.changed.connect(self._take_plan)
        self._situation.selection_changed.connect(self._list_orders)
        bridge.theme.changed.connect(self._refresh)
        self.slider.valueChanged.connect(self._show_generation)
        self.factors.cellClicked.connect(self._select_ship)
        self.findings.currentRowChanged.connect(self._find)
        self.findings.clicked.connect(lambda index: self._find(index.row()))

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def showEvent(self, event: QShowEvent) -> None:
        if self.plot is None:
            self._loader.submit(lambda _: importlib.import_module("pyqtgraph"), lambda _: self._add_plot())
        self._bridge.chart.add_tool(self.workings)
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._bridge.chart.remove_tool(self.workings)

    def _add_plot(self) -> None:
        from searoom.ui.panels import FitnessPlot

        self.plot = FitnessPlot()
        self.plot.setFixedHeight(110)
        self._column.insertWidget(1, self.plot)
        self._refresh()

    def _take_plan(self) -> None:
        plan = self._situation.advice_worker.plan
        if plan is None and self._plan is not None:
            self._refresh()
        elif plan is not self._plan and not self._soon.isActive():
            self._soon.start()

    def _refresh(self) -> None:
        plan = self._situation.advice_worker.plan if self.isVisible() else None
        if plan is not self._plan:
            self.workings.found = None
        self._plan = plan
        self.summary.setText(_summary(plan) if plan else "There is no plan.")
        at_end = self.slider.value() == self.slider.maximum()
        self.slider.setMaximum(plan.generations if plan and plan.history else 0)
        self.slider.setValue(self.slider.maximum() if at_end else self.slider.value())
        self.slider.setEnabled(self.slider.maximum() > 0)
        if self.plot:
            self.plot.show_plan(plan, self._bridge.theme.colours)
        self._show_generation()
        self._list_factors()
        self._list_orders()
        self._list_findings()

    def _show_generation(self) -> None:
        number, history = self.slider.value(), self._plan.history if self._plan else ()
        best = next((each for each in reversed(history) if each.number <= number), history[0] if history else None)
        earlier = best if number < self.slider.maximum() else None
        self.workings.earlier = (self._plan, earlier) if self._plan and earlier else None
        text = f"Generation {number}: fitness {best.fitness:.3f}{'' if best.clear else ', not clear'}" if best else ""
        self.generation.setText(text)
        if self.plot:
            self.plot.mark(number)
        self._bridge.chart.update()

    def _list_factors(self) -> None:
        ships = [ship for ship in self._plan.ships if ship.factors] if self._plan else []
        self.factors.setRowCount(len(ships))
        for row, ship in enumerate(ships):
            values = (getattr(ship.factors, field) for field, _, _ in _FACTORS)
            for column, text in enumerate((ship.name, *(factor_text(value + 1e-9) for value in values))):
                self.factors.setItem(row, column, cell := QTableWidgetItem(text))
                cell.setToolTip(tooltip(f"{ship.name} loses {duration(ship.time_lost_s)}"))

    def _list_orders(self) -> None:
        ship: ShipPlan | None = self.workings.ship(self._plan) if self._plan else None
        self.orders.clear()
        self._orders_title.setText(f"Orders of {ship.name[:30]}" if ship else "Orders")
        if ship:
            none = "She holds on." if ship.cooperates else "She does not cooperate."
            self.orders.addItems([_in_words(order) for order in ship.orders] or [none])

    def _list_findings(self) -> None:
        colours, findings = self._bridge.theme.colours, self._plan.findings if self._plan else ()
        self.findings.blockSignals(True)
        self.findings.clear()
        for finding in findings:
            item = QListWidgetItem(
                f"After {duration(finding.t_s)}, {finding.rule}: {finding_text(finding)}", self.findings
            )
            item.setForeground(colours.danger if finding.unsafe else colours.caution)
        if self._plan:
            self.findings.addItems([*(() if findings else ("None.",)), *map(note_text, self._plan.notes)])
        self.findings.blockSignals(False)

    def _select_ship(self, row: int) -> None:
        if cell := self.factors.item(row, 0):
            self._situation.select(cell.text())

    def _find(self, row: int) -> None:
        if self._plan and 0 <= row < len(self._plan.findings):
            finding = self._plan.findings[row]
            self.workings.found = self._plan.scene.plane.lat_lon(finding.x_nm, finding.y_nm)
            self._situation.select(finding.ship)
            self._bridge.chart.look_at(*self.workings.found)


def _summary(plan: Plan) -> str:
    clear = "never clear" if plan.first_safe_s is None else f"first clear after {plan.first_safe_s:.2f} s"
    return f"Fitness {plan.fitness:.3f} after {generations(plan.generations)} in {plan.compute_s:.1f} s; {clear}."


def _in_words(order: Order) -> str:
    if order.heading_deg is not None:
        turn = f"{order.side} round turn" if abs(order.alteration_deg) > 180 else order.side
        return f"After {duration(order.t_s)}, {turn} to {three_figures(order.heading_deg)}: {reason_text(order)}"
    return f"After {duration(order.t_s)}, speed {speed_text(order.speed_kn or 0.0)}: {reason_text(order)}"


def _factor_table() -> QTableWidget:
    table = QTableWidget(0, 1 + len(_FACTORS))
    for column, (_, heading, meaning) in enumerate((("", "Ship", "Click a ship for her orders"), *_FACTORS)):
        table.setHorizontalHeaderItem(column, cell := QTableWidgetItem(heading))
        cell.setToolTip(meaning)
    table.setFont(font(11))
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
    table.verticalHeader().hide()
    table.verticalHeader().setMinimumSectionSize(16)
    table.verticalHeader().setDefaultSectionSize(18)
    table.horizontalHeader().setDefaultSectionSize(38)
    table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    return table


def _sentences() -> QListWidget:
    sentences = QListWidget()
    sentences.setFont(font(12))
    sentences.setWordWrap(True)
    sentences.setResizeMode(QListWidget.ResizeMode.Adjust)
    sentences.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    sentences.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return sentences
