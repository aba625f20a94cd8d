"""The con: the line under the header from which own ship is ordered, and her wake and ordered track on the chart."""

import time

from PySide6.QtGui import QAction, QPainter
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QToolButton, QWidget

from searoom.training import ConOrder, part_of, typed_order
from searoom.ui.common import DASHED, View, WrappedLabel, button, draw_path, faded, label, pen, tooltip
from searoom.ui.features.training._fields import button_for
from searoom.ui.features.training._has_con import HasCon
from searoom.ui.features.training._source import Simulation
from searoom.ui.features.training._whistle import WhistleButton
from searoom.ui.plot import Tool
from searoom.ui.shell import Bridge
from searoom.wording import exercise_time, speed_text, three_figures

_MOST_WAKES = 20
_REFUSAL_SHOWN_S = 5.0
_ORDERED_SHOWN_S = 45 * 60.0


class ConStrip(QWidget):
    def __init__(self, bridge: Bridge, on_the_right: list[QAction]) -> None:
        super().__init__()
        self._bridge = bridge
        self.source: HasCon | None = None
        self._refused_until = 0.0
        self.whistle = WhistleButton(bridge, lambda: self.source)
        self.course = self._entry("Course", "A true course, such as 075; or +30 for 30° to starboard, -30 to port (H)")
        self.speed = self._entry("Speed", "In knots; 0 takes all way off")
        self.give = button("Order", "Give this order now (Enter)", self._give_typed)
        self.route = button("Follow the route", "Make for the next waypoint, at the route's speed", self.follow_route)
        self.advice = button("Follow the advice", "Do as advised, until the next order", self.follow_advice)
        self.standing = WrappedLabel()
        self.buttons: list[QToolButton] = [button_for(action) for action in on_the_right]
        row = QHBoxLayout(self)
        row.setContentsMargins(7, 0, 5, 1)
        row.setSpacing(5)
        for widget in (label("Course"), self.course, label("Speed"), self.speed, self.give):
            row.addWidget(widget)
        row.addSpacing(10)
        for choice in (self.route, self.advice):
            choice.setCheckable(True)
            row.addWidget(choice)
        row.addWidget(self.whistle)
        row.addSpacing(10)
        row.addWidget(self.standing, stretch=1)
        for widget in self.buttons:
            row.addWidget(widget)
        self.hide()
        bridge.source_changed.connect(self._take_source)

    def _take_source(self) -> None:
        source = self._bridge.source
        self.source = source if isinstance(source, HasCon) else None
        self.setVisible(self.source is not None)
        self.course.clear()
        self.speed.clear()
        if self.source:
            self.source.shown.connect(self._refresh)
            self.source.heard.connect(self.whistle.hear)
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
        if not (self.source and (ship := self.source.con_state().ship)):
            return
        try:
            order = typed_order(self.course.text(), self.speed.text(), ship)
        except ValueError as error:
            if isinstance(self.source, Simulation):
                self.source.timeline.play(False)
            self._refused_until = time.monotonic() + _REFUSAL_SHOWN_S
            self.standing.say(f"✕ Not ordered: {error}")
            return
        self.course.clear()
        self.speed.clear()
        self._bridge.window.display.dial.setFocus()
        self._give(order)

    def _give(self, order: ConOrder) -> None:
        if self.source:
            self._refused_until = 0.0
            self.source.order(order)
            self._refresh()

    def _refresh(self) -> None:
        if not self.source:
            return
        state = self.source.con_state()
        ship, order = state.ship, state.order
        for widget in (self.course, self.speed, self.give, self.route, self.advice, self.whistle):
            widget.setEnabled(ship is not None)
        self.advice.setVisible(state.offers_advice)
        self.whistle.setVisible(state.has_whistle)
        self.whistle.say("Fog signal on" if state.fog_signal else "Whistle")
        self.route.setChecked(ship is not None and (order is None or order.con == "route"))
        self.advice.setChecked(order is not None and order.con == "advice")
        self.course.setPlaceholderText(three_figures(ship.course_deg) if ship else "")
        self.speed.setPlaceholderText(speed_text(ship.speed_kn) if ship else "")
        if time.monotonic() > self._refused_until:
            ordered = f"Ordered at {exercise_time(order.t_s)[:5]}: {order}" if order and ship else ""
            self.standing.say(" · ".join(filter(None, (ordered, state.remark))))


class Wakes(Tool):
    """Where the ships have been, and where a last helm order takes a ship."""

    def __init__(self, strip: ConStrip) -> None:
        self._strip = strip

    def paint(self, painter: QPainter, view: View) -> None:
        if not (self._strip.source and (wakes := self._strip.source.wakes())):
            return
        scene, tracks, t_s, under_helm = wakes
        for index, track in enumerate(tracks):
            if index == scene.own or len(tracks) <= _MOST_WAKES:
                painter.setPen(pen(faded(view.colours.own if index == scene.own else view.colours.target, 0.25), 1))
                draw_path(painter, view.pixels(part_of(track, 0.0, t_s).xy_nm, scene.plane))
            if index in under_helm:
                painter.setPen(pen(view.colours.accent, 1.5, DASHED))
                draw_path(painter, view.pixels(part_of(track, t_s, t_s + _ORDERED_SHOWN_S).xy_nm, scene.plane))
