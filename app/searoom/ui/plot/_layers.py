"""The order in which the situation is drawn over the base map."""

from typing import NamedTuple

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from searoom.ctpa import Trial
from searoom.planner import Plan
from searoom.rules import governing
from searoom.ui.common import Labels, Situation, View
from searoom.ui.plot._options import ChartOptions
from searoom.ui.plot._past_positions import PastDots
from searoom.ui.plot._surroundings import paint_domains, paint_rings, paint_sectors
from searoom.ui.plot._tracks import ADVISED, paint_plan, paint_route, paint_trial
from searoom.ui.plot._traffic import Traffic


class SituationLayers(NamedTuple):
    """All that the situation is drawn from, so two that are equal look the same."""

    traffic: Traffic
    options: ChartOptions
    range_nm: float
    past_dots: PastDots | None
    selected: str | None
    plan: Plan | None
    elapsed_s: float
    way_out: Trial | None  # the advice, where no track is planned for own ship
    trying: bool  # a trial manoeuvre, which takes the place of the way out
    governing_sector: str | None

    @classmethod
    def of(
        cls, situation: Situation, traffic: Traffic, options: ChartOptions, range_nm: float, past_dots: PastDots | None
    ) -> "SituationLayers":
        advice = situation.snapshot.advice if situation.snapshot else None
        way_out, display = advice.way_out if advice else None, situation.snapshot_worker.display
        return cls(
            traffic,
            options,
            range_nm,
            past_dots,
            situation.selected,
            situation.advice_worker.plan,
            situation.elapsed_s,
            way_out,
            bool(way_out and situation.snapshot_worker.trial),
            governing(display.threats).sector if options.sectors and display and display.threats else None,
        )

    def paint(self, painter: QPainter, view: View, labels: Labels) -> None:
        if self.past_dots:
            self.past_dots.paint(painter, view)
        if self.traffic.has_own:
            self._paint_surroundings(painter, view, labels)
            self._paint_tracks(painter, view, labels)
        self.traffic.paint(painter, view, labels, self.options, self.selected)

    def _paint_surroundings(self, painter: QPainter, view: View, labels: Labels) -> None:
        traffic = self.traffic
        if self.options.sectors:
            paint_sectors(painter, view, labels, traffic, self.governing_sector)
        elif self.options.rings:
            paint_rings(painter, view, labels, QPointF(*view.pixels(traffic.xy_nm)[traffic.own]), self.range_nm)
        if self.options.domains:
            paint_domains(painter, view, traffic, self.selected)

    def _paint_tracks(self, painter: QPainter, view: View, labels: Labels) -> None:
        scenario, plan = self.traffic.picture.scenario, self.plan
        own = plan.scene.scenario.own if plan and not (scenario.own.route or scenario.open_ended) else scenario.own
        if own.route:
            paint_route(painter, view, labels, own)
        if self.trying or not self.options.tracks:
            return
        if self.way_out:
            paint_trial(painter, view, labels, self.way_out, ADVISED, view.colours.danger)
        elif plan:
            paint_plan(painter, view, labels, plan, self.elapsed_s, self.selected)
