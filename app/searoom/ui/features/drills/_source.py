"""A drill as the window's source of pictures, and its radar plot on the chart."""

import math
from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from searoom.drills import Drill, direction_deg
from searoom.session import Picture
from searoom.ui.common import DASHED, DOTTED, Change, Labels, Source, View, draw_cross, pen
from searoom.ui.plot import Tool
from searoom.ui.shell import Bridge

_WITHHELD = "Drill: answer the questions first."


class DrillSource(Source, Tool):
    mode, title = "DRILL", "Drills"

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._bridge = bridge
        self.drill: Drill | None = None
        self.answered = False

    def start(self) -> None:
        self._bridge.chart.add_tool(self)
        self._bridge.window.display.papers.setChecked(True)  # the display that marks the answer

    def stop(self) -> None:
        self._bridge.chart.remove_tool(self)
        self._bridge.window.display.papers.setChecked(False)
        self._bridge.window.display.dial.leave_blank(None)
        self.deleteLater()

    def change(self, what: str, change: Change) -> None:
        self._bridge.say("The terms of a drill cannot be changed.")

    def ask(self, drill: Drill) -> None:
        self.drill, self.answered = drill, False
        self._bridge.situation.clear()
        self._bridge.chart.start_afresh()
        self.refresh()
        if drill.lines:
            self._bridge.chart.look_at(drill.scenario.own.lat, drill.scenario.own.lon, 12.0)

    def reveal(self) -> None:
        self.answered = True
        self.refresh()

    def refresh(self) -> None:
        if not (drill := self.drill):
            return
        scenario, situation = drill.scenario, self._bridge.situation
        self._bridge.window.display.dial.leave_blank(
            scenario.own if drill.kind == "fog" and not self.answered else None
        )
        if not self.answered:
            situation.show(
                Picture(replace(scenario, ships=scenario.ships[: 1 if drill.lines else 2]), withheld=_WITHHELD)
            )
        elif drill.lines:
            situation.show(Picture(scenario, withheld="Drill: the worked answer is on the chart."))
        else:
            situation.follow(Picture(scenario), continues=False)

    def paint_labelled(self, painter: QPainter, view: View, labels: Labels) -> None:
        if not (self.drill and (lines := self.drill.lines)):
            return
        own, colours = self.drill.scenario.own, view.colours

        def at(place_nm: complex) -> QPointF:
            return view.towards(own.lat, own.lon, direction_deg(place_nm), abs(place_nm))

        first, last, centre = at(lines.plots[0]), at(lines.plots[-1]), at(0j)
        painter.setPen(pen(colours.own, 1.6))
        for plot in lines.plots:
            labels.keep_clear(at(plot), 4)
            draw_cross(painter, at(plot), 3.5)
        labels.add(0, first, "O", colours.own, bold=True)
        labels.add(0, last, "A", colours.own, bold=True, gap_px=14, side_deg=270)
        if not self.answered:
            return
        way, closest, after = at(lines.way), at(lines.closest), at(lines.closest_after_turn)
        for ink, style, ends in (
            (colours.own, DASHED, (first, closest)),
            (colours.own, DOTTED, (centre, closest)),
            (colours.accent, Qt.PenStyle.SolidLine, (way, first)),
            (colours.target, Qt.PenStyle.SolidLine, (way, last)),
            (colours.route, DASHED, (last, after)),
        ):
            painter.setPen(pen(ink, 2, style))
            painter.drawLine(*ends)
        wanted_px = abs(lines.closest_after_turn) * view.px_per_nm
        painter.setPen(pen(colours.route))
        painter.drawEllipse(centre, wanted_px, wanted_px)
        middle = (first + last) / 2  # each letter goes outside the triangle
        outward_deg = math.degrees(math.atan2(way.x() - middle.x(), middle.y() - way.y()))
        labels.add(0, way, "W", colours.accent, bold=True, gap_px=8, side_deg=outward_deg)
        labels.add(1, closest, f"CPA {abs(lines.closest):.1f} nm", colours.own, gap_px=16, side_deg=180)
        labels.add(1, after, f"{abs(lines.closest_after_turn):.1f} nm after the turn", colours.route, side_deg=270)
