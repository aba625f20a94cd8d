"""The order in which the situation is drawn over the base map."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from searoom.rules import governing
from searoom.ui.common import Labels, Situation, View
from searoom.ui.plot._options import ChartOptions
from searoom.ui.plot._surroundings import paint_domains, paint_rings, paint_sectors
from searoom.ui.plot._tracks import ADVISED, paint_plan, paint_route, paint_trial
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
    labels, plan, snapshot_worker, selected = (
        Labels(view),
        situation.advice_worker.plan,
        situation.snapshot_worker,
        situation.selected,
    )
    if not traffic.has_own:
        traffic.paint(painter, view, labels, options, selected, lit)
        return labels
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
    way_out = situation.snapshot.advice.way_out if situation.snapshot and situation.snapshot.advice else None
    if way_out:  # the chart shows what the advice says
        if options.tracks and not snapshot_worker.trial:
            paint_trial(painter, view, labels, way_out, ADVISED, view.colours.danger)
    elif plan and options.tracks:
        paint_plan(painter, view, labels, plan, situation.elapsed_s, selected)
    if snapshot_worker.display and snapshot_worker.trial:
        paint_trial(painter, view, labels, snapshot_worker.trial, "TRIAL", view.colours.trial)
    traffic.paint(painter, view, labels, options, selected, lit)
    return labels


def _governing_sector(situation: Situation) -> str | None:
    threats = situation.snapshot_worker.display.threats if situation.snapshot_worker.display else ()
    return governing(threats).sector if threats else None
