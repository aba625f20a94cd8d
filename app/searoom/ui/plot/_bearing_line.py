"""The electronic bearing line and variable range marker."""

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu

from searoom.model import METRES_PER_NM, WGS84, Ship
from searoom.session import everyone
from searoom.ui.common import DASHED, Situation, View, faded, font, heading, pen
from searoom.ui.plot._tool import Tool

_GRIP_PX = 14


def bearing_and_range(own: Ship, lat: float, lon: float) -> tuple[float, float]:
    bearing_deg, _, distance_m = WGS84.inv(own.lon, own.lat, lon, lat)
    return bearing_deg % 360, distance_m / METRES_PER_NM


class BearingLine(Tool):
    """A true bearing and a range that move with own ship, so that a steady bearing shows."""

    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        self.setting: tuple[float, float] | None = None

    def toggle(self, view: View) -> None:
        """On, it is laid on the selected ship, or else on the starboard bow."""
        scenario = self._situation.scenario
        if self.setting or scenario is None:
            self.setting = None
            return
        self.setting = (scenario.own.course_deg + 45) % 360, view.height_px / 4 / view.px_per_nm
        for ship in everyone(scenario):
            if ship.name == self._situation.selected and ship is not scenario.own:
                self.setting = bearing_and_range(scenario.own, ship.lat, ship.lon)

    def paint(self, painter: QPainter, view: View) -> None:
        if not (self.setting and self._situation.scenario):
            return
        own, (bearing_deg, range_nm) = self._situation.scenario.own, self.setting
        centre, grip = view.point(own.lat, own.lon), view.towards(own.lat, own.lon, *self.setting)
        painter.setPen(pen(view.colours.tool, 1.3, DASHED))
        painter.drawLine(centre, grip + heading(view.screen_deg(own.lat, own.lon, bearing_deg)) * view.width_px)
        painter.drawEllipse(centre, range_nm * view.px_per_nm, range_nm * view.px_per_nm)
        painter.setPen(pen(view.colours.tool, 1.5))
        painter.setBrush(faded(view.colours.tool, 0.4))
        painter.drawEllipse(grip, 5, 5)
        painter.setFont(font(12, bold=True))
        painter.drawText(grip + QPointF(10, 20), f"EBL {bearing_deg:05.1f}°  VRM {range_nm:.2f} nm")

    def press(self, event: QMouseEvent, view: View) -> bool:
        if not (self.setting and self._situation.scenario):
            return False
        own = self._situation.scenario.own
        return QLineF(event.position(), view.towards(own.lat, own.lon, *self.setting)).length() < _GRIP_PX

    def drag(self, event: QMouseEvent, view: View) -> None:
        self.lay_on(*view.lat_lon(event.position()))

    def fill_menu(self, menu: QMenu, point: QPointF, view: View) -> None:
        def lay() -> None:
            self.lay_on(*view.lat_lon(point))
            if chart := menu.parentWidget():
                chart.update()

        menu.addAction("Bearing line and range marker to here", lay)

    def lay_on(self, lat: float, lon: float) -> None:
        if self._situation.scenario:
            self.setting = bearing_and_range(self._situation.scenario.own, lat, lon)
