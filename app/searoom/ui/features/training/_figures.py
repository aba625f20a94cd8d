"""The debrief's pictures, drawn alike on the screen and on paper."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from searoom.chart import load_chart
from searoom.model import Floats, Plane, Scenario
from searoom.training import Debrief, Encounter
from searoom.ui.basemap import Content, Frame, render
from searoom.ui.common import (
    DASHED,
    DOTTED,
    Colours,
    Labels,
    View,
    draw_centred,
    draw_cross,
    draw_path,
    faded,
    font,
    heading,
    pen,
)
from searoom.ui.plot import paint_margins, track_point
from searoom.wording import in_plain_words, miles

Measure = Literal["ranges_nm", "factors"]

_MOST_DRAWN = 6
_HUES = (150, 275, 205, 325, 45, 180)
_TOP_FACTOR = 3.0
_MARKS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 360, 720)
_RANGE_STEPS_NM = (0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 50, 100, 1000)
_TITLES = {"ranges_nm": "Range, nm", "factors": "Room: below 1, a ship is inside the safety zone"}


@dataclass(frozen=True)
class Figures:
    debrief: Debrief
    colours: Colours

    @property
    def drawn(self) -> list[int]:
        """The ships that have a colour and a curve: those that came closest."""
        closest = sorted(self.debrief.sailed.encounters, key=lambda encounter: encounter.passing.factor)
        return sorted(list(dict.fromkeys(encounter.index for encounter in closest))[:_MOST_DRAWN])

    def ink(self, index: int) -> QColor:
        if index not in self.drawn:
            return self.colours.faint
        usual = self.colours.target
        return QColor.fromHsv(_HUES[self.drawn.index(index)], usual.saturation(), min(round(1.2 * usual.value()), 255))

    def view(self, size: QSize) -> View:
        """Own ship's two tracks while they matter, and the others where they began and passed."""
        sailed = self.debrief.sailed
        ours = [account.own_track.until(self._span_s).xy_nm for account in (sailed, self.debrief.advised)]
        passed = [sailed.run.tracks[each.index].at(each.passing.t_s)[1:3] for each in sailed.encounters]
        starts = [sailed.run.tracks[index].xy_nm[0] for index in self.drawn]
        points = np.vstack([*ours, *passed, *starts])
        return view_round(sailed.run.voyage.scene.plane, points, size, self.colours)

    def chart(self, size: QSize, pixel_ratio: float) -> QImage:
        """What lies under the tracks. This may take a moment."""
        return chart_under(self.debrief.sailed.run.scenario, self.view(size), pixel_ratio)

    def paint_tracks(self, painter: QPainter, size: QSize, cursor_s: float | None = None) -> None:
        view, colours, sailed = self.view(size), self.colours, self.debrief.sailed
        labels, run, plane = Labels(view), sailed.run, view.plane
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(colours.advised, 2.2, DASHED))
        draw_path(painter, view.pixels(self.debrief.advised.own_track.xy_nm))
        for index, whole in enumerate(run.tracks):
            own, track = index == run.voyage.scene.own, whole.until(sailed.end_s)
            ink, told = colours.own if own else self.ink(index), own or index in self.drawn
            painter.setPen(pen(ink if told else faded(ink, 0.5), 2.4 if own else 1.5 if told else 1))
            draw_path(painter, view.pixels(track.xy_nm))
            state = track.at(cursor_s or 0.0)
            at = track_point(view, track, plane, state.t_s)
            painter.drawPolygon([at + heading(state.course_deg + turn) * 8 for turn in (0, 145, 215)])
            labels.add(1 if told else 6, at, run.voyage.scene.name(index), ink, bold=told, gap_px=10)
            for t_s in filter(None, self._marks_s(8, track.end_s)) if told else ():
                mark = track_point(view, track, plane, t_s)
                painter.drawEllipse(mark, 1.6, 1.6)
                labels.add(4 if own else 5, mark, self._mark_text(t_s), ink, gap_px=4)
        for each in (each for each in sailed.encounters if each.index in self.drawn):
            ends = [
                track_point(view, track, plane, each.passing.t_s) for track in (run.own_track, run.tracks[each.index])
            ]
            painter.setPen(pen(self.ink(each.index), 1.2, DOTTED))
            painter.drawLine(*ends)
            labels.add(2, ends[1], f"CPA {miles(each.passing.cpa_nm)} nm", self.ink(each.index), gap_px=5)
        for fault in self.debrief.faults:
            at, ink = track_point(view, run.own_track, plane, fault.t_s), self.fault_ink(fault.unsafe)
            painter.setPen(pen(ink, 2.5))
            draw_cross(painter, at, 5)
            labels.add(0, at, in_plain_words(fault.rule), ink, bold=True, gap_px=9, side_deg=270)
        labels.paint(painter)
        paint_margins(painter, view, "", None)
        self._paint_key(painter, QPointF(10, 14), pen(colours.own, 2.4), pen(colours.advised, 2.2, DASHED))

    def fault_ink(self, unsafe: bool) -> QColor:
        return self.colours.danger if unsafe else self.colours.caution

    def time_at(self, x_px: float, size: QSize) -> float:
        box = _plot_box(size)
        return min(max((x_px - box.left()) / box.width(), 0.0), 1.0) * self._span_s

    def paint_graph(self, painter: QPainter, size: QSize, measure: Measure, cursor_s: float | None = None) -> None:
        colours, box, drawn = self.colours, _plot_box(size), self.drawn
        sailed = [each for each in self.debrief.sailed.encounters if each.index in drawn]
        top, step = (_TOP_FACTOR, 1.0) if measure == "factors" else _range_scale(sailed)

        def pixels(t_s: float | Floats, values: float | Floats) -> Floats:
            return np.column_stack(
                [box.left() + t_s / self._span_s * box.width(), box.bottom() - values / top * box.height()]
            )

        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(0, 0, size.width(), size.height()), colours.panel)
        if measure == "factors":
            painter.fillRect(QRectF(QPointF(*pixels(0, 1)[0]), box.bottomRight()), faded(colours.danger, 0.13))
        painter.setFont(font(11))
        for value in np.arange(0, top + step / 2, step).tolist():
            y_px = pixels(0, value)[0, 1]
            self._paint_rule(painter, QPointF(box.left(), y_px), QPointF(box.right(), y_px), f"{value:g}", (-15, 0))
        for t_s in self._marks_s(10, self._span_s):
            x_px = pixels(t_s, 0)[0, 0]
            self._paint_rule(
                painter, QPointF(x_px, box.bottom()), QPointF(x_px, box.top()), self._mark_text(t_s), (0, 10)
            )
        painter.setPen(colours.text)
        painter.setFont(font(12, bold=True))
        painter.drawText(QPointF(box.left(), 14), _TITLES[measure])
        if measure == "ranges_nm":
            self._paint_key(painter, QPointF(box.right() - 170, 10), pen(colours.text, 2), pen(colours.text, 1, DASHED))
        painter.save()
        painter.setClipRect(box)
        for account, style in ((self.debrief.advised, DASHED), (self.debrief.sailed, Qt.PenStyle.SolidLine)):
            for each in (each for each in account.encounters if each.index in drawn):
                painter.setPen(pen(self.ink(each.index), 1 if style == DASHED else 2, style))
                draw_path(painter, pixels(each.t_s, getattr(each, measure)))
        painter.restore()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours.accent)
        for order in self.debrief.sailed.run.orders:
            foot = QPointF(*pixels(order.t_s + order.delay_s, 0)[0])
            painter.drawPolygon([foot + QPointF(-4, 0), foot + QPointF(4, 0), foot + QPointF(0, -8)])
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if cursor_s is not None:
            x_px = pixels(cursor_s, 0)[0, 0]
            painter.setPen(pen(colours.text))
            painter.drawLine(QPointF(x_px, box.top()), QPointF(x_px, box.bottom()))
            draw_centred(
                painter, QPointF(min(x_px + 26, box.right() - 20), box.top() + 9), self.debrief.time_text(cursor_s)
            )

    @property
    def _span_s(self) -> float:
        """Until a while after the last ship is past, the last order and the last fault."""
        sailed = self.debrief.sailed
        passed_s = max((each.passing.t_s for each in sailed.encounters), default=math.inf)
        last_s = max([passed_s, *(order.t_s for order in sailed.run.orders), *(f.t_s for f in self.debrief.faults)])
        return min(1.3 * last_s + 300, sailed.end_s)

    def _mark_text(self, t_s: float) -> str:
        return self.debrief.time_text(t_s)[:5]

    def _marks_s(self, most: int, until_s: float) -> list[float]:
        """On whole minutes of the clock."""
        step_s = self._step_s(most)
        marks_s: list[float] = np.arange(-(self.debrief.clock_s or 0.0) % step_s, until_s, step_s).tolist()
        return marks_s

    def _step_s(self, most: int) -> float:
        return 60.0 * next((step for step in _MARKS_MIN if self._span_s / 60 / step <= most), _MARKS_MIN[-1])

    def _paint_rule(self, painter: QPainter, start: QPointF, end: QPointF, text: str, off_px: tuple[int, int]) -> None:
        painter.setPen(pen(faded(self.colours.line, 0.6)))
        painter.drawLine(start, end)
        painter.setPen(self.colours.faint)
        draw_centred(painter, start + QPointF(*off_px), text)

    def _paint_key(self, painter: QPainter, at: QPointF, sailed: QPen, advised: QPen) -> None:
        painter.setFont(font(11))
        for line, text, left in ((sailed, "sailed", at), (advised, "advised", at + QPointF(85, 0))):
            painter.setPen(line)
            painter.drawLine(left, left + QPointF(28, 0))
            painter.setPen(self.colours.text)
            painter.drawText(left + QPointF(33, 4), text)


def view_round(plane: Plane, points: Floats, size: QSize, colours: Colours) -> View:
    low, high, room_px = points.min(axis=0), points.max(axis=0), np.array([size.width(), size.height()]) - 90
    px_per_nm = float((room_px.clip(20) / np.maximum(high - low, 1)).min())
    x_nm, y_nm = ((low + high) / 2).tolist()
    return View(plane, x_nm, y_nm, px_per_nm, 0, size.width(), size.height(), colours)


def chart_under(scenario: Scenario, view: View, pixel_ratio: float) -> QImage:
    content = Content(
        load_chart(scenario), view.plane, scenario.depth_needed_m(scenario.own), view.colours.name, "standard"
    )
    return render(content, Frame(view, pixel_ratio), lambda _: None, lambda: False).image


def _plot_box(size: QSize) -> QRectF:
    return QRectF(34, 22, size.width() - 44, size.height() - 42)


def _range_scale(encounters: Sequence[Encounter]) -> tuple[float, float]:
    """Its top, which is about the greatest range at the start, and its step."""
    greatest_nm = max((max(each.ranges_nm[0], 2 * each.passing.cpa_nm, 0.1) for each in encounters), default=6.0)
    step_nm = next((step for step in _RANGE_STEPS_NM if greatest_nm / step <= 5), _RANGE_STEPS_NM[-1])
    return step_nm * math.ceil(greatest_nm / step_nm - 0.05), step_nm
