"""Editing on the chart: a ship, the tip of her vector and her waypoints can each be dragged."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QMenu

from searoom.io import RANGES
from searoom.model import Scene, Ship, Waypoint
from searoom.training import course_and_distance, on_chart, scripted_track
from searoom.ui.common import DASHED, Labels, View, draw_path, faded, menu_text, pen
from searoom.ui.features.training._collision import CollisionDialog
from searoom.ui.features.training._edits import ScenarioEdits
from searoom.ui.plot import Tool, paint_route
from searoom.wording import speed_text, three_figures

Move = Callable[[float, float], object]

_GRIP_PX = 9
_LEAST_VECTOR_PX = 20  # or the tip of a slow ship's vector could not be told from the ship
_MOST_WITH_HANDLES = 30
_MOST_WAYPOINT_HANDLES = 200


class Handles(Tool):
    def __init__(self, edits: ScenarioEdits, placed: Callable[[], object]) -> None:
        self._edits, self._bridge, self._placed = edits, edits.bridge, placed
        self.placing = False  # the next press adds a ship
        self._move: Move | None = None
        self._gesture = object()
        self._pressed_at: QPointF | None = None

    def tip_of(self, ship: Ship, view: View) -> QPointF:
        run_nm = max(ship.speed_kn * self._bridge.chart.vector_min / 60, _LEAST_VECTOR_PX / view.px_per_nm)
        return view.towards(ship.lat, ship.lon, ship.course_deg, run_nm)

    def paint_labelled(self, painter: QPainter, view: View, labels: Labels) -> None:
        if not self._at_start:
            return
        chosen, ink = self._edits.ship, view.colours.tool
        if chosen is not self._edits.scenario.own:
            self._paint_intentions(painter, view, labels, chosen)
        painter.setPen(pen(ink, 1.5))
        for ship in self._with_handles():
            painter.setBrush(ink if ship is chosen else faded(ink, 0.25))
            painter.drawEllipse(self.tip_of(ship, view), 5, 5)
        text = f"{three_figures(chosen.course_deg)} {speed_text(chosen.speed_kn)}"
        labels.add(0, self.tip_of(chosen, view), text, ink, bold=True, gap_px=9)

    def press(self, event: QMouseEvent, view: View) -> bool:
        if event.button() != Qt.MouseButton.LeftButton or not self._at_start:
            return False
        point, self._gesture = event.position(), object()
        self._pressed_at = point
        if self.placing:
            self._placed()
            self._edits.add_ship(*view.lat_lon(point), self._gesture)
            self._move = self._aim
        else:
            self._move = self._grip_at(point, view)
        return self._move is not None

    def drag(self, event: QMouseEvent, view: View) -> None:
        point = event.position()
        if self._pressed_at is None or QLineF(point, self._pressed_at).length() > QApplication.startDragDistance() / 2:
            self._pressed_at = None
            lat, lon = view.lat_lon(point)
            if self._move:
                self._move(round(on_chart(lat), 6), round(lon, 6))

    def double_click(self, point: QPointF, view: View) -> bool:
        if not self._at_start or self._grip_at(point, view):
            return False
        self._edits.add_ship(*view.lat_lon(point))
        return True

    def key(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape and self.placing:
            self._placed()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._bridge.situation.selected:
            self._edits.delete_ship()
        else:
            return False
        return True

    def fill_menu(self, menu: QMenu, point: QPointF, view: View) -> None:
        if not self._at_start:
            return
        edits, (lat, lon), name = self._edits, view.lat_lon(point), self._bridge.chart.ship_at(point)
        here, own = Waypoint(on_chart(lat), lon), edits.scenario.own
        if name:
            self._bridge.situation.select(name)
            if name != own.name:
                menu.addAction(f"Delete {menu_text(name)}", edits.delete_ship)
        elif (row := self._waypoint_at(point, view)) is not None:
            menu.addAction("Delete this waypoint", partial(edits.remove_row, "route", row))
        else:
            bearing_deg, range_nm = course_and_distance(own, here)
            menu.addAction("Add a ship here", partial(edits.add_ship, lat, lon))
            menu.addAction(
                "Put a ship on a collision course from here…",
                lambda: CollisionDialog(edits, bearing_deg - own.course_deg, range_nm).open(),
            )
            if edits.ship.behaviour != "script":
                menu.addAction(
                    f"Add a waypoint here for {menu_text(edits.ship.name)}",
                    lambda: edits.edit_ship("route", lambda ship: replace(ship, route=(*ship.route, here))),
                )

    @property
    def _at_start(self) -> bool:
        """While the plan is being played, the ships are not where the scenario has them."""
        picture = self._bridge.situation.picture
        return picture is not None and picture.clock_s == 0

    def _with_handles(self) -> list[Ship]:
        ships, chosen = self._edits.scenario.ships, self._edits.ship
        return [chosen, *(ship for ship in ships if ship is not chosen and len(ships) <= _MOST_WITH_HANDLES)]

    def _grip_at(self, point: QPointF, view: View) -> Move | None:
        """What a drag from here does. The ship that it is for is selected."""
        select, name = self._bridge.situation.select, self._bridge.chart.ship_at(point)
        for ship in self._with_handles():
            if QLineF(point, self.tip_of(ship, view)).length() < _GRIP_PX:
                select(ship.name)
                return self._aim
        if any(ship.name == name for ship in self._edits.scenario.ships):
            select(name)
            return lambda lat, lon: self._edits.edit_ship(
                "move ship", partial(replace, lat=lat, lon=lon), self._gesture
            )
        if (row := self._waypoint_at(point, view)) is not None:
            return lambda lat, lon: self._edits.change_row(
                "route", row, lambda: {"lat": lat, "lon": lon}, self._gesture
            )
        return None

    def _waypoint_at(self, point: QPointF, view: View) -> int | None:
        places = (view.point(each.lat, each.lon) for each in self._edits.ship.route[:_MOST_WAYPOINT_HANDLES])
        return next((row for row, place in enumerate(places) if QLineF(point, place).length() < _GRIP_PX), None)

    def _aim(self, lat: float, lon: float) -> None:
        course_deg, run_nm = course_and_distance(self._edits.ship, Waypoint(lat, lon))
        speed_kn = min(round(2 * run_nm * 60 / self._bridge.chart.vector_min) / 2, RANGES["speed_kn"][1])
        aimed = partial(replace, course_deg=float(round(course_deg) % 360), speed_kn=speed_kn)
        self._edits.edit_ship("course and speed", aimed, self._gesture)

    def _paint_intentions(self, painter: QPainter, view: View, labels: Labels, ship: Ship) -> None:
        kernels_loaded = self._bridge.situation.snapshot_worker.last_display is not None
        if ship.behaviour == "script" and kernels_loaded:
            scene = Scene.of(replace(self._edits.scenario, ships=(ship,)), view.plane)
            painter.setPen(pen(view.colours.tool, 1.3, DASHED))
            draw_path(painter, view.pixels(scripted_track(scene, 0).until(scene.horizon_s).xy_nm))
        elif ship.route:
            paint_route(painter, view, labels, ship)
