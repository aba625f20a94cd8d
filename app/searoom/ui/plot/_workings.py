"""The planner's workings on the chart: a ship's nodes and reference track, an earlier generation, a violation."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from searoom.model import Reason
from searoom.planner import Generation, Plan, ShipPlan
from searoom.ui.common import DASHED, DOTTED, Labels, Situation, View, draw_path, faded, pen
from searoom.ui.plot._tool import Tool


class Workings(Tool):
    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        self.earlier: tuple[Plan, Generation] | None = None
        self.found: tuple[float, float] | None = None  # a violation's latitude and longitude

    def ship(self, plan: Plan) -> ShipPlan:
        """The selected ship's part, or else own ship's."""
        return next((ship for ship in plan.ships if ship.name == self._situation.selected), plan.own)

    def paint_labelled(self, painter: QPainter, view: View, labels: Labels) -> None:
        if not (plan := self._situation.advice_worker.plan):
            return
        if self.earlier:
            self._paint_generation(painter, view, labels, *self.earlier)
        else:
            self._paint_ship(painter, view, labels, plan)
        if self.found:
            painter.setPen(pen(view.colours.danger, 2.5))
            painter.drawEllipse(view.point(*self.found), 22, 22)

    def _paint_generation(self, painter: QPainter, view: View, labels: Labels, plan: Plan, best: Generation) -> None:
        ink = view.colours.tool if best.clear else view.colours.danger
        painter.fillRect(view.rect, faded(view.colours.sea, 0.55))
        painter.setPen(pen(ink, 2, DASHED))
        for track in best.tracks.values():
            draw_path(painter, view.pixels(track.xy_nm, plan.scene.plane))
        text = f"Generation {best.number}: not advice"
        labels.add(-1, QPointF(view.width_px / 2 - 90, view.height_px - 45), text, ink, bold=True)

    def _paint_ship(self, painter: QPainter, view: View, labels: Labels, plan: Plan) -> None:
        ship, plane, ink = self.ship(plan), plan.scene.plane, view.colours.accent
        if ship.reference:
            painter.setPen(pen(ink, 2, DOTTED))
            draw_path(painter, view.pixels(ship.reference.xy_nm, plane))
            middle = ship.reference.at(ship.reference.end_s * 0.6)
            point = QPointF(*view.pixels(np.array([[middle.x_nm, middle.y_nm]]), plane)[0])
            labels.add(4, point, "reference track", ink)
        if ship.nodes is not None:
            painter.setPen(pen(ink, 1.5))
            pixels = view.pixels(np.column_stack([ship.nodes["x_nm"], ship.nodes["y_nm"]]), plane)
            for (x_px, y_px), reason in zip(pixels.tolist()[1:], ship.nodes["reason"].tolist()[1:], strict=True):
                painter.drawRect(QRectF(x_px - 3.5, y_px - 3.5, 7, 7))
                labels.add(3, QPointF(x_px, y_px), Reason(reason).name.lower(), ink, gap_px=8)
