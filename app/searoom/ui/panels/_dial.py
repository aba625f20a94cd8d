"""The round course/speed display: a point's bearing is a new course, and its distance from the middle a new speed."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from searoom.ctpa import Display
from searoom.model import Ship, bearing_deg
from searoom.ui.common import (
    DASHED,
    Colours,
    Situation,
    Theme,
    TrialOrder,
    directions,
    draw_centred,
    draw_cross,
    draw_segments,
    faded,
    font,
    heading,
    pen,
)
from searoom.ui.panels._dial_image import dial_image
from searoom.wording import minutes_text

RING_PX = 19
_LEAST_PX, _LEAST_GIVING_WAY_PX = 300, 240
_SPEED_STEPS_KN = (1, 2, 5, 10, 20, 50)
_THREATS_SHOWN = 6
_STAMP_PX = 136, 48
_NUDGES: dict[int, tuple[float, float]] = {
    Qt.Key.Key_Left: (-5, 0),
    Qt.Key.Key_Right: (5, 0),
    Qt.Key.Key_Up: (0, 0.5),
    Qt.Key.Key_Down: (0, -0.5),
}


class Dial(QWidget):
    hovered = Signal()
    entered = Signal()
    picked = Signal(float, float)  # a course and a speed, on a blank display

    def __init__(self, situation: Situation, theme: Theme) -> None:
        super().__init__()
        self._situation, self._snapshot_worker, self._theme = situation, situation.snapshot_worker, theme
        self.up_deg = 0.0
        self.delay_s: float | None = None
        self._cursor: QPointF | None = None
        self._image: QImage | None = None
        self._blank_for: Ship | None = None
        self._pick: TrialOrder | None = None
        self.give_way(False)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setAccessibleName("Course and speed display")
        for signal in (self._snapshot_worker.display_changed, theme.changed):
            signal.connect(self._spoil)
        for signal in (
            self._snapshot_worker.trial_changed,
            situation.selection_changed,
            situation.advice_worker.changed,
        ):
            signal.connect(self._redraw)

    @property
    def radius_px(self) -> float:
        return min(self.width(), self.height()) / 2 - RING_PX

    @property
    def pointed_at(self) -> TrialOrder | None:
        return self._order_at(self._cursor) if self._cursor is not None else None

    def give_way(self, gives: bool) -> None:
        self.setMinimumSize(_LEAST_PX, _LEAST_GIVING_WAY_PX if gives else _LEAST_PX)

    def turn_to(self, up_deg: float) -> None:
        if up_deg != self.up_deg:
            self.up_deg = up_deg
            self.update()

    def leave_blank(self, own: Ship | None) -> None:
        """For a drill: while there is no display, a manoeuvre of this ship can be picked on the bare rings."""
        self._blank_for, self._pick = own, None
        self.update()

    def point_of(self, course_deg: float, speed_kn: float) -> QPointF:
        display = self._snapshot_worker.last_display
        own = self._blank_for or (display.scene.own_ship if display else None)
        return self._on_ring(course_deg, speed_kn / own.top_speed_kn * self.radius_px if own else 0.0)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, display, last = self._theme.colours, self._snapshot_worker.display, self._snapshot_worker.last_display
        radius_px, centre = self.radius_px, QRectF(self.rect()).center()
        with QPainter(self) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            if last:
                self._image = self._image or dial_image(last, colours, stale=display is None)
                painter.save()
                painter.translate(centre)
                painter.rotate(-self.up_deg)
                painter.drawImage(QRectF(-radius_px, -radius_px, 2 * radius_px, 2 * radius_px), self._image)
                painter.restore()
            else:
                painter.setBrush(colours.sea if self._blank_for else colours.close)
                painter.drawEllipse(centre, radius_px, radius_px)
                painter.setBrush(Qt.BrushStyle.NoBrush)
            self._paint_bearings(painter)
            if display:
                stamp = self._stamp_box(display)
                self._paint_speeds(painter, display.scene.own_ship, stamp)
                self._paint_stamp(painter, display, stamp)
                self._paint_threats(painter, display)
                self._paint_manoeuvres(painter, display)
            elif self._blank_for:
                self._paint_speeds(painter, self._blank_for, None)
                self._paint_own_vector(painter, self._blank_for)
                if self._pick:
                    self._paint_trial(painter, *self._pick[:2])
            else:
                withdrawn = self._situation.withheld or self._snapshot_worker.refusal
                painter.setPen(colours.panel if colours.name == "day" else colours.text)
                painter.setFont(font(15, bold=True))
                draw_centred(painter, centre, "WITHDRAWN" if withdrawn else "WORKING…")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._cursor = event.position()
        if event.buttons() & Qt.MouseButton.LeftButton and (pointed := self.pointed_at):
            if self._blank_for:
                self._pick = pointed
                self.picked.emit(*pointed[:2])
                self.update()
            else:
                self._snapshot_worker.try_order(pointed)
        self.hovered.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        if self.pointed_at:
            self.entered.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self._cursor = None
        self.hovered.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        display = self._snapshot_worker.display
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()
        elif event.key() in _NUDGES and display:
            own = display.scene.own_ship
            order = self._snapshot_worker.trial_order or TrialOrder(round(own.course_deg), own.speed_kn)
            fine = 0.2 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1.0
            turn_deg, gain_kn = (fine * step for step in _NUDGES[event.key()])
            speed_kn = min(max(order.speed_kn + gain_kn, 0.0), display.max_speed_kn)
            self._cursor = None
            self._snapshot_worker.try_order(TrialOrder((order.course_deg + turn_deg) % 360, speed_kn, self.delay_s))
        else:
            super().keyPressEvent(event)

    def _order_at(self, point: QPointF) -> TrialOrder | None:
        """To the degree and the tenth of a knot, as it would be ordered and as it is written."""
        display, offset = self._snapshot_worker.display, point - QRectF(self.rect()).center()
        share = math.hypot(offset.x(), offset.y()) / self.radius_px
        own = self._blank_for or (display.scene.own_ship if display else None)
        if own is None or share > 1:
            return None
        course_deg = round(bearing_deg(offset.x(), -offset.y()) + self.up_deg) % 360
        speed_kn = min(round(share * own.top_speed_kn, 1), own.top_speed_kn)
        return TrialOrder(float(course_deg), speed_kn, self.delay_s)

    def _on_ring(self, true_deg: float, radius_px: float) -> QPointF:
        return QRectF(self.rect()).center() + heading(true_deg - self.up_deg) * radius_px

    def _paint_bearings(self, painter: QPainter) -> None:
        colours, radius_px = self._theme.colours, self.radius_px
        painter.setPen(pen(colours.faint, 1.5))
        painter.drawEllipse(QRectF(self.rect()).center(), radius_px, radius_px)
        ticks_deg = np.arange(0.0, 360, 5)
        outward, middle = directions(ticks_deg - self.up_deg), np.array([self.width(), self.height()]) / 2
        lengths_px = np.where(ticks_deg % 10, 2.5, 5.0)[:, None]
        painter.setPen(pen(colours.faint))
        draw_segments(painter, middle + outward * radius_px, middle + outward * (radius_px + lengths_px))
        painter.setFont(font(10))
        painter.setPen(colours.text)
        for true_deg in range(0, 360, 30 if radius_px < 250 else 10):
            screen_deg = (true_deg - self.up_deg) % 360
            painter.save()
            painter.translate(self._on_ring(true_deg, radius_px + 12))
            painter.rotate(screen_deg + 180 * (90 < screen_deg < 270))
            draw_centred(painter, QPointF(), f"{true_deg:03d}")
            painter.restore()

    def _paint_speeds(self, painter: QPainter, own: Ship, stamp: QRectF | None) -> None:
        colours, centre = self._theme.colours, QRectF(self.rect()).center()
        step_kn = next((step for step in _SPEED_STEPS_KN if own.top_speed_kn / step <= 4), _SPEED_STEPS_KN[-1])
        tags_deg = own.course_deg + 205 if stamp is None else self.up_deg + 282
        painter.setFont(font(10))
        for speed_kn in range(step_kn, math.ceil(own.top_speed_kn * 0.96), step_kn):
            radius_px = speed_kn / own.top_speed_kn * self.radius_px
            painter.setPen(pen(faded(colours.accent, 0.55)))
            painter.drawEllipse(centre, radius_px, radius_px)
            self._tag(painter, self._on_ring(tags_deg, radius_px), f"{speed_kn} kn", colours.text)

    def _stamp_box(self, display: Display) -> QRectF | None:
        """For a display that is for later: on the half of the circle that the ring is not on."""
        drawn_for = self._snapshot_worker.display_of
        if not (drawn_for and drawn_for.is_for_later):
            return None
        box, centre = QRectF(0, 0, *_STAMP_PX), QRectF(self.rect()).center()
        above = self.point_of(display.best.course_deg, display.best.speed_kn).y() > centre.y()
        box.moveCenter(centre + QPointF(0, (-1 if above else 1) * self.radius_px / 2))
        return box

    def _paint_stamp(self, painter: QPainter, display: Display, box: QRectF | None) -> None:
        if box is None:
            return
        colours = self._theme.colours
        painter.setPen(pen(colours.caution, 2.5))
        painter.setBrush(faded(colours.panel, 0.85))
        painter.drawRoundedRect(box, 4, 4)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setFont(font(20, bold=True))
        draw_centred(painter, box.center() - QPointF(0, 9), "NOT NOW")
        painter.setFont(font(12, bold=True))
        draw_centred(painter, box.center() + QPointF(0, 12), f"but in {minutes_text(display.delay_s)}")

    def _paint_threats(self, painter: QPainter, display: Display) -> None:
        """Each threat's bearing, as a pointer on the ring, and her own course and speed, as a vector."""
        colours, centre, radius_px = self._theme.colours, QRectF(self.rect()).center(), self.radius_px
        names = {threat.name for threat in display.threats[:_THREATS_SHOWN]}
        selected = self._situation.selected
        for row in self._snapshot_worker.rows or ():
            if row.name in names or row.name == selected:
                threatening = colours.danger if self._situation.is_urgent(row) else colours.caution
                ink = threatening if row.name in names or self._situation.is_dangerous(row) else colours.target
                if row.course_deg is not None and row.speed_kn is not None:
                    painter.setPen(pen(ink, 2.5) if row.name == selected else pen(ink, 1.5, DASHED))
                    tip = self.point_of(row.course_deg, min(row.speed_kn, display.max_speed_kn))
                    painter.drawLine(centre, tip)
                    self._arrowhead(painter, tip, row.course_deg, ink)
                self._arrowhead(painter, self._on_ring(row.bearing_deg, radius_px - 6), row.bearing_deg + 180, ink, 14)

    def _paint_manoeuvres(self, painter: QPainter, display: Display) -> None:
        self._paint_own_vector(painter, display.scene.own_ship)
        best = self.point_of(display.best.course_deg, display.best.speed_kn)
        for ink, width_px in (
            (self._theme.colours.panel, 5.0),
            (best_colour(self._situation, self._theme.colours), 2.6),
        ):
            painter.setPen(pen(ink, width_px))
            painter.drawEllipse(best, 7, 7)
        if trial := self._snapshot_worker.trial:
            self._paint_trial(painter, trial.course_deg, trial.speed_kn)

    def _paint_own_vector(self, painter: QPainter, own: Ship) -> None:
        colours, tip = self._theme.colours, self.point_of(own.course_deg, min(own.speed_kn, own.top_speed_kn))
        for ink, width_px in ((colours.panel, 4.0), (colours.accent, 2.2)):
            painter.setPen(pen(ink, width_px))
            painter.drawLine(QRectF(self.rect()).center(), tip)
        self._arrowhead(painter, tip, own.course_deg, colours.accent)

    def _paint_trial(self, painter: QPainter, course_deg: float, speed_kn: float) -> None:
        colours, point = self._theme.colours, self.point_of(course_deg, speed_kn)
        painter.setPen(pen(colours.trial, 1.5, DASHED))
        painter.drawLine(QRectF(self.rect()).center(), point)
        for ink, width_px in ((colours.panel, 5.0), (colours.trial, 2.6)):
            painter.setPen(pen(ink, width_px))
            draw_cross(painter, point, 6)

    def _arrowhead(self, painter: QPainter, tip: QPointF, true_deg: float, ink: QColor, size_px: float = 10) -> None:
        painter.setPen(pen(self._theme.colours.panel))
        painter.setBrush(ink)
        painter.drawPolygon([tip, *(tip + heading(true_deg - self.up_deg + side) * size_px for side in (-155, 155))])
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _tag(self, painter: QPainter, centre: QPointF, text: str, ink: QColor) -> None:
        box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(text) + 4, painter.fontMetrics().height())
        box.moveCenter(centre)
        painter.fillRect(box, faded(self._theme.colours.panel, 0.75))
        painter.setPen(ink)
        draw_centred(painter, centre, text)

    def _spoil(self) -> None:
        self._image = None
        self.update()

    def _redraw(self) -> None:
        self.update()


def is_advised_for_a_time(situation: Situation) -> bool:
    """Whether the ring is on a course that is clear only because a later order ends it."""
    display, drawn_for = situation.snapshot_worker.display, situation.snapshot_worker.display_of
    return bool(display and drawn_for and situation.snapshot and drawn_for.order_that_averts(display.best))


def best_colour(situation: Situation, colours: Colours) -> QColor:
    """Green only where the ring is on white."""
    if (display := situation.snapshot_worker.display) is None:
        return colours.faint
    if display.best.verdict == "W":
        return colours.safe
    return colours.caution if display.best.verdict == "L" or is_advised_for_a_time(situation) else colours.danger
