"""The con: the line under the header from which own ship is ordered, and her wake and ordered track on the chart."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QPainter
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QToolButton, QWidget

from searoom.model import Scene
from searoom.training import ConOrder, part_of, typed_order
from searoom.ui.common import DASHED, ElidedLabel, View, button, draw_path, faded, font, label, pen, tooltip
from searoom.ui.features.training._fields import button_for
from searoom.ui.features.training._source import Simulation
from searoom.ui.plot import Tool
from searoom.wording import countdown_text, speed_text, three_figures

_MOST_WAKES = 20
_ORDERED_SHOWN_S = 45 * 60.0


class ConStrip(QWidget):
    def __init__(self, on_the_right: list[QAction], done_typing: Callable[[], object]) -> None:
        super().__init__()
        self._done_typing = done_typing
        self.simulation: Simulation | None = None
        self.course = self._entry("Course", "A true course, such as 075; or +30 for 30° to starboard, -30 to port (H)")
        self.speed = self._entry("Speed", "In knots; 0 takes all way off")
        self.give = button("Order", "Give this order now (Enter)", self._give_typed)
        self.route = button("Follow the route", "Make for the next waypoint, at the route's speed", self.follow_route)
        self.advice = button("Follow the advice", "Do as advised, until the next order", self.follow_advice)
        self.standing = ElidedLabel()
        self.standing.setFont(font(bold=True))
        self.buttons: list[QToolButton] = [button_for(action) for action in on_the_right]
        row = QHBoxLayout(self)
        row.setContentsMargins(7, 0, 5, 3)
        row.setSpacing(5)
        for widget in (label("Course"), self.course, label("Speed"), self.speed, self.give):
            row.addWidget(widget)
        row.addSpacing(10)
        for choice in (self.route, self.advice):
            choice.setCheckable(True)
            row.addWidget(choice)
        row.addSpacing(10)
        row.addWidget(self.standing, stretch=1)
        for widget in self.buttons:
            row.addWidget(widget)
        self.hide()

    def serve(self, simulation: Simulation | None) -> None:
        self.simulation = simulation
        self.setVisible(simulation is not None)
        self.course.clear()
        self.speed.clear()
        if simulation:
            simulation.shown.connect(self._refresh)
            self._refresh()

    def follow_route(self) -> None:
        self._give(ConOrder(0.0, "route"))

    def follow_advice(self) -> None:
        self._give(ConOrder(0.0, "advice"))

    def _entry(self, name: str, tip: str) -> QLineEdit:
        entry = QLineEdit(maxLength=20)
        entry.setFixedWidth(66)
        entry.setAccessibleName(name)
        entry.setToolTip(tooltip(tip))
        entry.returnPressed.connect(self._give_typed)
        return entry

    def _give_typed(self) -> None:
        if not (self.simulation and (run := self.simulation.run)):
            return
        try:
            order = typed_order(
                self.course.text(), self.speed.text(), Scene.of(run.scenario_at(self.simulation.t_s)).own_ship
            )
        except ValueError as error:
            self.simulation.timeline.play(False)
            self.standing.say(f"✕ Not ordered: {error}")
            return
        self.course.clear()
        self.speed.clear()
        self._done_typing()
        self._give(order)

    def _give(self, order: ConOrder) -> None:
        if self.simulation:
            self.simulation.order(order)
            self._refresh()

    def _refresh(self) -> None:
        if not (simulation := self.simulation):
            return
        run, t_s = simulation.run, simulation.t_s
        order = run.order_at(t_s) if run else None
        for widget in (self.course, self.speed, self.give, self.route, self.advice):
            widget.setEnabled(run is not None and not simulation.at_end)
        self.advice.setVisible(not simulation.exam)
        self.route.setChecked(order is None or order.con == "route")
        self.advice.setChecked(order is not None and order.con == "advice")
        if run:
            state = run.own_track.at(t_s)
            self.course.setPlaceholderText(three_figures(run.voyage.scene.true_course(state)))
            self.speed.setPlaceholderText(speed_text(state.speed_kn))
        if simulation.at_end:
            self.standing.say("The run is over.")
        elif order:
            self.standing.say(f"Ordered at {countdown_text(order.t_s)}: {order}")
        else:
            self.standing.say("You have the con. Space plays, the full stop steps.")


class Wakes(Tool):
    """Where the ships have been, and where own ship's last order takes her."""

    def __init__(self, strip: ConStrip) -> None:
        self._strip = strip

    def paint(self, painter: QPainter, view: View) -> None:
        simulation = self._strip.simulation
        if not (simulation and simulation.run):
            return
        scene, t_s, moment = simulation.run.voyage.scene, simulation.t_s, simulation.run.moment_at(simulation.t_s)
        for index, track in enumerate(moment.tracks):
            if index == scene.own or len(moment.tracks) <= _MOST_WAKES:
                painter.setPen(pen(faded(view.colours.own if index == scene.own else view.colours.target, 0.4), 1.5))
                draw_path(painter, view.pixels(part_of(track, 0.0, t_s).xy_nm, scene.plane))
        if moment.con == "helm":
            painter.setPen(pen(view.colours.accent, 1.5, DASHED))
            ordered = part_of(moment.tracks[scene.own], t_s, t_s + _ORDERED_SHOWN_S)
            draw_path(painter, view.pixels(ordered.xy_nm, scene.plane))
