"""The order in which the situation is drawn over the base map."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from searoom.planner import advise
from searoom.rules import governing
from searoom.ui.common import Labels, Situation, View
from searoom.ui.plot._options import ChartOptions
from searoom.ui.plot._surroundings import paint_domains, paint_rings, paint_sectors
from searoom.ui.plot._tracks import paint_plan, paint_route, paint_trial
from searoom.ui.plot._traffic import Traffic


def paint_situation(
    painter: QPainter,
    view: View,
    situation: Situation,
    traffic: Traffic,
    options: ChartOptions,
    range_nm: float,
    lit: bool,
) -> Labels:
    labels, plan, display_worker, selected = (
        Labels(view),
        situation.advice_worker.plan,
        situation.display_worker,
        situation.selected,
    )
    if options.sectors:
        paint_sectors(painter, view, labels, traffic, _governing_sector(situation))
    elif options.rings:
        paint_rings(painter, view, labels, QPointF(*view.pixels(traffic.xy_nm)[traffic.own]), range_nm)
    if options.domains:
        paint_domains(painter, view, traffic, selected)
    scenario = traffic.picture.scenario
    own = plan.scene.scenario.own if plan and not (scenario.own.route or scenario.open_ended) else scenario.own
    if own.route:
        paint_route(painter, view, labels, own)
    elapsed_s = 0.0 if situation.advice_worker.following else situation.elapsed_s
    way_out = advise(plan, display_worker.display, elapsed_s).way_out if plan and plan.status == "unsafe" else None
    if display_worker.display and way_out:  # the chart shows what the advice says
        if options.tracks and not display_worker.trial:
            paint_trial(painter, view, labels, display_worker.display, way_out, "ADVISED", view.colours.danger)
    elif plan and options.tracks:
        paint_plan(painter, view, labels, plan, situation.elapsed_s, selected)
    if display_worker.display and display_worker.trial:
        paint_trial(painter, view, labels, display_worker.display, display_worker.trial, "TRIAL", view.colours.trial)
    traffic.paint(painter, view, labels, options, selected, lit)
    return labels


def _governing_sector(situation: Situation) -> str | None:
    threats = situation.display_worker.display.threats if situation.display_worker.display else ()
    return governing(threats).sector if threats else None
