"""Every cadet's track on one chart, drawn alike on the screen and on paper."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QImage, QPainter

from searoom.model import Track
from searoom.training import MarkedRun, course_and_distance
from searoom.ui.common import DOTTED, Colours, Labels, View, draw_cross, draw_path, pen
from searoom.ui.features.training._figures import chart_under, view_round
from searoom.ui.plot import paint_margins, track_point

_GOLDEN_ANGLE_DEG = 137  # neighbours in the table get hues far apart
_NEAR_NM = 100.0


@dataclass(frozen=True)
class AllTracks:
    """Those of the runs that are in the same waters as the chosen one, or else as the first."""

    runs: Sequence[MarkedRun]
    colours: Colours
    chosen: MarkedRun | None = None

    @property
    def _lead(self) -> MarkedRun:
        return self.chosen or self.runs[0]

    @property
    def _drawn(self) -> list[MarkedRun]:
        lead = self._lead.saved.scenario
        same = (run for run in self.runs if run.saved.scenario.name == lead.name)
        return [run for run in same if course_and_distance(lead.own, run.saved.scenario.own)[1] < _NEAR_NM]

    def ink(self, run: MarkedRun) -> QColor:
        hue = (210 + _GOLDEN_ANGLE_DEG * self.runs.index(run)) % 360
        return QColor.fromHsv(hue, 220 if self.colours.name == "day" else 150, self.colours.accent.value())

    def view(self, size: QSize) -> View:
        plane, points = self._drawn[0].debrief.sailed.run.voyage.scene.plane, []
        for run in self._drawn:
            hers = run.debrief.sailed.run.voyage.scene.plane
            points.append(np.column_stack(plane.xy(*hers.lat_lon(*run.debrief.sailed.own_track.xy_nm.T))))
        return view_round(plane, np.vstack(points), size, self.colours)

    def chart(self, size: QSize, pixel_ratio: float) -> QImage:
        return chart_under(self._lead.saved.scenario, self.view(size), pixel_ratio)

    def paint_tracks(self, painter: QPainter, size: QSize, cursor_s: float | None = None) -> None:
        view, lead = self.view(size), self._lead.debrief.sailed
        labels, manned = Labels(view), {run.saved.scenario.own.name for run in self._drawn}
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        scene = lead.run.voyage.scene
        for index, track in enumerate(lead.run.tracks):
            if scene.name(index) not in manned:
                painter.setPen(pen(self.colours.faint, 1, DOTTED))
                draw_path(painter, view.pixels(track.until(lead.end_s).xy_nm, scene.plane))
                labels.add(3, track_point(view, track, scene.plane, 0.0), scene.name(index), self.colours.faint)
        for run in sorted(self._drawn, key=lambda run: run is self.chosen):
            sailed, ink, plane = run.debrief.sailed, self.ink(run), run.debrief.sailed.run.voyage.scene.plane
            track = sailed.own_track
            painter.setPen(pen(ink, 3.5 if run is self.chosen else 1.8))
            draw_path(painter, view.pixels(track.xy_nm, plane))
            painter.drawEllipse(track_point(view, track, plane, 0.0), 3, 3)
            if sailed.casualty:
                draw_cross(painter, track_point(view, track, plane, sailed.casualty.t_s), 6)
            widest = track_point(view, track, plane, _widest_s(track))
            labels.add(int(run is not self.chosen), widest, run.cadet, ink, bold=True, gap_px=8)
        labels.paint(painter)
        paint_margins(painter, view, "", None)


def _widest_s(track: Track) -> float:
    """Where she is farthest off her first course, which is where tracks differ most. With no turn, near her start."""
    start, t_s = track.at(0.0), np.linspace(0.15, 1, 50) * track.end_s
    places = track.sample(t_s)
    aside_nm = abs((places.x_nm - start.x_nm) * start.north - (places.y_nm - start.y_nm) * start.east)
    return float(t_s[aside_nm.round(2).argmax()])
