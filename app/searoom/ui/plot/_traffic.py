"""The ships, in the symbols of IMO SN.1/Circ.243. However many they are, they take a handful of drawing calls."""

import math
from collections.abc import Sequence
from copy import copy

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from searoom.model import SPARE_ERRORS, Floats, Plane, Ship
from searoom.rules import TargetRow
from searoom.session import PLAIN, Picture, everyone
from searoom.ui.common import DASHED, Colours, Labels, View, directions, draw_cross, draw_segments, faded, heading, pen
from searoom.ui.plot._options import ChartOptions
from searoom.wording import miles

Chosen = NDArray[np.bool_]

_TRIANGLE = np.array([(0, 11), (6, -7), (-6, -7)], float)  # to starboard and ahead, in pixels
_DIAMOND = np.array([(0, 6), (6, 0), (0, -6), (-6, 0)], float)
_SQUARE = np.array([(5, 5), (5, -5), (-5, -5), (-5, 5)], float)
_PICK_PX = 14
_MOST_NAMED, _NAMED_IN_A_CROWD = 30, 12
_MOST_POINTED_AT = 4
_EDGE_PX = 24
_DASHED_UP_TO = 60  # dashes are slow to draw
_SMOOTH_UP_TO = 150  # and so are smooth lines


class Traffic:
    """A picture on the chart's plane. What is not known is NaN."""

    def __init__(self, picture: Picture, plane: Plane) -> None:
        self.picture, self.own = picture, picture.scenario.own_index
        self.ships = everyone(picture.scenario)
        self.index = {ship.name: index for index, ship in enumerate(self.ships)}
        symbols, current = picture.symbols, picture.scenario.current
        marks = [symbols.get(ship.name, PLAIN) for ship in self.ships]
        rows = [(s.lat, s.lon, s.course_deg, s.speed_kn, m.heading_deg) for s, m in zip(self.ships, marks, strict=True)]
        lat, lon, course_deg, self.speed_kn, heading_deg = np.array(rows, float).T
        if current:
            unreported = np.flatnonzero(np.isnan(heading_deg))
            heading_deg[unreported] = np.array([picture.heading_deg(self.ships[k]) for k in unreported.tolist()], float)
        self.xy_nm = np.column_stack(plane.xy(lat, lon))
        north_deg = plane.grid_course(lat, lon, np.zeros(len(lat)))
        self.north_deg = float(north_deg[self.own])
        self.course_deg = course_deg + north_deg
        self.heading_deg = np.where(np.isnan(heading_deg), course_deg, heading_deg) + north_deg
        self.drift_kn, self.set_deg = (current.drift_kn, current.set_deg + self.north_deg) if current else (0.0, 0.0)
        self.error_kn = np.array([ship.error_kn if isinstance(ship, Ship) else 0.0 for ship in self.ships])
        flags = [(m.sensor != "radar", m.sensor != "ais", m.sleeping, m.dangerous, m.flashing, m.lost) for m in marks]
        self.ais, self.radar, self.sleeping, self.alarming, self.flashing, self.lost = np.array(flags, bool).T
        self.has_own = not marks[self.own].absent
        self.threats: list[int] = []  # most dangerous first
        self.urgent = self.alarming.copy()
        aids = np.array([(aid.lat, aid.lon) for aid in picture.aids], float).reshape(-1, 2)
        self.aids_xy_nm = np.column_stack(plane.xy(aids[:, 0], aids[:, 1]))

    @property
    def is_crowd(self) -> bool:
        return len(self.ships) > _SMOOTH_UP_TO

    def with_threats(self, rows: Sequence[TargetRow]) -> "Traffic":
        """This very one, unless a ship now looks different."""
        breaching = [row for row in rows if row.breach_s is not None and row.name in self.index]
        breaching.sort(key=lambda row: not self.picture.is_urgent(row))
        threats, urgent = [self.index[row.name] for row in breaching], self.alarming.copy()
        urgent[[self.index[row.name] for row in breaching if self.picture.is_urgent(row)]] = True
        if threats == self.threats and np.array_equal(urgent, self.urgent):
            return self
        judged = copy(self)
        judged.threats, judged.urgent = threats, urgent
        return judged

    def threat_ink(self, index: int, colours: Colours) -> QColor:
        return colours.danger if self.urgent[index] else colours.caution

    def ship_at(self, point: QPointF, view: View) -> str | None:
        distances = np.hypot(*(view.pixels(self.xy_nm) - (point.x(), point.y())).T)
        distances[self.own] += 0 if self.has_own else np.inf
        return self.ships[int(distances.argmin())].name if distances.min() <= _PICK_PX else None

    def paint(self, painter: QPainter, view: View, labels: Labels, options: ChartOptions, selected: str | None) -> None:
        """A flashing ship is drawn dim. `paint_flash` lights her."""
        colours, pixels, run = view.colours, view.pixels(self.xy_nm), self._vectors_px(view, options)
        dangerous = self.alarming.copy()
        dangerous[self.threats] = True
        awake = ~self.sleeping | dangerous
        if selected in self.index:
            awake[self.index[selected]] = True
        seen = _within(pixels, view, 20 + np.nan_to_num(np.hypot(*run.T)))
        seen[self.own] = False
        self._paint_aids(painter, view, labels)
        for chosen, ink, bold in (
            (~dangerous, colours.target, False),
            (dangerous & ~self.urgent, colours.caution, True),
            (self.urgent & ~self.flashing, colours.danger, True),
            (self.urgent & self.flashing, faded(colours.danger, 0.35), True),
        ):
            self._paint_targets(painter, view, pixels, run, seen & chosen, awake, ink, bold=bold)
        if options.errors:
            self._paint_errors(painter, view, pixels + run, seen & awake, _px_per_kn(view, options))
        if self.has_own:
            arrowheads = 1 if self._through_water(options) else 2
            self._paint_own(painter, view, QPointF(*pixels[self.own]), QPointF(*run[self.own]), arrowheads)
        if selected in self.index:
            _paint_corners(painter, QPointF(*pixels[self.index[selected]]), colours.own)
        on_screen = _within(pixels, view, 0)
        self._name(view, labels, pixels, on_screen & seen & awake, dangerous, selected)
        beyond = dict.fromkeys([*self.threats, *np.flatnonzero(self.alarming).tolist()])
        for index in [index for index in beyond if not on_screen[index]][:_MOST_POINTED_AT]:
            self._point_at(painter, view, labels, pixels, index)

    def paint_flash(self, painter: QPainter, view: View, options: ChartOptions) -> None:
        if self.flashing.any():
            pixels, run, ink = view.pixels(self.xy_nm), self._vectors_px(view, options), view.colours.danger
            self._paint_targets(painter, view, pixels, run, self.flashing, self.flashing, ink, bold=True)

    def _through_water(self, options: ChartOptions) -> bool:
        return options.sea_stabilised and self.drift_kn > 0

    def _vectors_px(self, view: View, options: ChartOptions) -> Floats:
        run: Floats = directions(self.course_deg - view.up_deg) * self.speed_kn[:, None]
        if self._through_water(options):
            run -= directions(np.array([self.set_deg - view.up_deg])) * self.drift_kn
        run *= _px_per_kn(view, options)
        if options.relative_vectors:
            run -= run[self.own].copy()
        return run

    def _point_at(self, painter: QPainter, view: View, labels: Labels, pixels: Floats, index: int) -> None:
        """No range scale may hide a dangerous ship: an arrow at the edge gives her direction, name and range."""
        middle = np.array([view.width_px, view.height_px]) / 2
        reach = middle - _EDGE_PX
        start = pixels[self.own] if (np.abs(pixels[self.own] - middle) < reach).all() else middle
        run = pixels[index] - start
        with np.errstate(divide="ignore"):
            share = np.abs((middle + np.copysign(reach, run) - start) / run).min()
        tip, screen_deg = QPointF(*(start + share * run)), math.degrees(math.atan2(run[0], -run[1]))
        ink, range_nm = self.threat_ink(index, view.colours), math.dist(self.xy_nm[index], self.xy_nm[self.own])
        painter.setPen(pen(ink, 3))
        for point in (tip, tip - heading(screen_deg) * 7):
            painter.drawPolyline(
                [point + heading(screen_deg - 135) * 11, point, point + heading(screen_deg + 135) * 11]
            )
        labels.keep_clear(tip, 10)
        text = f"{self.ships[index].name} {miles(range_nm)} nm"
        labels.add(1, tip, text, ink, bold=True, gap_px=20, side_deg=screen_deg + 180)

    def _paint_targets(
        self,
        painter: QPainter,
        view: View,
        pixels: Floats,
        run: Floats,
        chosen: Chosen,
        awake: Chosen,
        ink: QColor,
        *,
        bold: bool,
    ) -> None:
        if not chosen.any():
            return
        which = np.flatnonzero(chosen)
        few, pixels, run, awake = len(which) <= _DASHED_UP_TO, pixels[which], run[which], awake[which]
        width_px = (2.4 if bold else 1.4) if few else 1.0
        heading_deg, ais = self.heading_deg[which], self.ais[which]
        ahead = directions(np.nan_to_num(heading_deg - view.up_deg))
        size = np.where(awake, 1.2 if bold else 1.0, 0.6)
        moving, pointing = awake & ~np.isnan(run[:, 0]), ais & awake & ~np.isnan(heading_deg)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(which) <= _SMOOTH_UP_TO)
        painter.setPen(pen(ink, width_px * 0.75, DASHED) if few else pen(ink))
        draw_segments(painter, pixels[moving], pixels[moving] + run[moving])
        painter.setPen(pen(ink, width_px))
        _draw_shapes(painter, _TRIANGLE, pixels[ais], ahead[ais] * size[ais, None])
        draw_segments(painter, (pixels + ahead * 11 * size[:, None])[pointing], (pixels + ahead * 24)[pointing])
        for index in np.flatnonzero(self.radar[which]):
            radius_px = size[index] * (12 if ais[index] else 7)
            painter.drawEllipse(QPointF(*pixels[index]), radius_px, radius_px)
        if len(lost := pixels[self.lost[which]]):
            for arm in ((11, 11), (11, -11)):
                draw_segments(painter, lost - arm, lost + arm)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _paint_errors(self, painter: QPainter, view: View, ends: Floats, chosen: Chosen, px_per_kn: float) -> None:
        painter.setPen(pen(faded(view.colours.target, 0.7)))
        for index in np.flatnonzero(chosen & (self.error_kn > 0))[:_DASHED_UP_TO]:
            radius_px = SPARE_ERRORS * self.error_kn[index] * px_per_kn
            painter.drawEllipse(QPointF(*ends[index]), radius_px, radius_px)

    def _paint_own(self, painter: QPainter, view: View, centre: QPointF, run: QPointF, arrowheads: int) -> None:
        """Two arrowheads are for over the ground, and one for through the water."""
        colours, heading_deg = view.colours, self.heading_deg[self.own] - view.up_deg
        painter.setPen(pen(faded(colours.own, 0.45)))
        painter.drawLine(centre, centre + heading(heading_deg) * (view.width_px + view.height_px))
        painter.setPen(pen(colours.own, 2, DASHED))
        painter.drawLine(centre, centre + run)
        painter.setPen(pen(colours.own, 1.6))
        painter.drawLine(centre + heading(heading_deg - 90) * 13, centre + heading(heading_deg + 90) * 13)
        for radius_px in (4.5, 9):
            painter.drawEllipse(centre, radius_px, radius_px)
        if run.manhattanLength() > 24:
            course_deg = math.degrees(math.atan2(run.x(), -run.y()))
            for tip in (centre + run - heading(course_deg) * 5 * k for k in range(arrowheads)):
                for side_deg in (-145, 145):
                    painter.drawLine(tip, tip + heading(course_deg + side_deg) * 7)
        if self.lost[self.own]:
            painter.setPen(pen(colours.danger, 2.5))
            draw_cross(painter, centre, 14)

    def _paint_aids(self, painter: QPainter, view: View, labels: Labels) -> None:
        if not self.picture.aids:
            return
        aids, pixels = self.picture.aids, view.pixels(self.aids_xy_nm)
        seen, kinds = _within(pixels, view, 8), np.array([aid.kind for aid in aids], str)
        for kind, shape in (("aid", _DIAMOND), ("virtual", _DIAMOND), ("station", _SQUARE)):
            centres = pixels[seen & (kinds == kind)]
            painter.setPen(pen(view.colours.accent, 1, DASHED) if kind == "virtual" else pen(view.colours.accent))
            _draw_shapes(painter, shape, centres, np.tile((0.0, -1.0), (len(centres), 1)))
        painter.setPen(pen(view.colours.accent))
        for arm in ((2.5, 0), (0, 2.5)):
            draw_segments(painter, pixels[seen] - arm, pixels[seen] + arm)
        if seen.sum() <= _MOST_NAMED:
            for index in np.flatnonzero(seen):
                labels.add(8, QPointF(*pixels[index]), aids[index].name, view.colours.accent, gap_px=8)

    def _name(
        self, view: View, labels: Labels, pixels: Floats, chosen: Chosen, dangerous: Chosen, selected: str | None
    ) -> None:
        colours = view.colours
        labels.keep_clear(QPointF(*pixels[self.own]), 12)
        if self.lost[self.own] and self.has_own:
            labels.add(0, QPointF(*pixels[self.own]), "POSITION LOST", colours.danger, bold=True, gap_px=16)
        urgency = np.hypot(*(self.xy_nm - self.xy_nm[self.own]).T) - 1e3 * dangerous - 1e3 * self.urgent
        if selected in self.index:
            urgency[self.index[selected]] = -1e4
        order = np.argsort(urgency)
        most = _MOST_NAMED if chosen.sum() <= _DASHED_UP_TO else _NAMED_IN_A_CROWD
        for index in order[chosen[order]][:most].tolist():
            ship, point, bold = self.ships[index], QPointF(*pixels[index]), bool(dangerous[index])
            name, beacon = ship.name, getattr(ship, "beacon", None)
            unknown = np.isnan(self.course_deg[index] + self.speed_kn[index]) and not beacon
            text = f"{name} · motion unknown" if unknown else name
            labels.keep_clear(point, 10)
            side_deg = 270 if 30 < (self.course_deg[index] - view.up_deg) % 360 < 150 else 90  # off her vector
            rank = 0 if name == selected else 1 if bold else 5
            ink = self.threat_ink(index, colours) if bold else colours.target
            labels.add(rank, point, text, ink, bold=bold, gap_px=15, side_deg=side_deg)


def _px_per_kn(view: View, options: ChartOptions) -> float:
    return options.vector_min / 60 * view.px_per_nm


def _within(pixels: Floats, view: View, margin_px: float | Floats) -> Chosen:
    middle = np.array([view.width_px, view.height_px]) / 2
    inside: Chosen = (np.abs(pixels - middle) - middle).max(axis=1) <= margin_px
    return inside


def _draw_shapes(painter: QPainter, shape: Floats, centres: Floats, ahead: Floats) -> None:
    abeam = np.column_stack([-ahead[:, 1], ahead[:, 0]])
    corners = centres[:, None] + shape[None, :, :1] * abeam[:, None] + shape[None, :, 1:] * ahead[:, None]
    draw_segments(painter, corners.reshape(-1, 2), np.roll(corners, 1, axis=1).reshape(-1, 2))


def _paint_corners(painter: QPainter, centre: QPointF, colour: QColor) -> None:
    painter.setPen(pen(colour, 1.6))
    box = QRectF(centre.x() - 15, centre.y() - 15, 30, 30)
    for corner in (box.topLeft(), box.topRight(), box.bottomLeft(), box.bottomRight()):
        inward = (centre - corner) * 0.45
        painter.drawPolyline([corner + QPointF(inward.x(), 0), corner, corner + QPointF(0, inward.y())])
