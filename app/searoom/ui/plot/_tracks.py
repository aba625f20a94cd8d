"""Routes, planned tracks and the trial manoeuvre."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from searoom.ctpa import Trial
from searoom.model import METRES_PER_NM, WGS84, Floats, Plane, Ship, Track, holding_on
from searoom.planner import Plan
from searoom.ui.common import DASHED, DOTTED, Labels, View, directions, draw_cross, draw_path, draw_segments, faded, pen
from searoom.wording import in_plain_words, miles, minutes_text, three_figures

ADVISED = "ADVISED"
_MARK_STEPS_MIN = (1, 2, 3, 6, 10, 15, 30, 60, 120)
_MARKS_APART_PX = 45
_RIBBON_PX = 13
_PASSINGS_SHOWN = 3
_FEW_SHIPS = 12
_FINDINGS_SHOWN = 8
_ORDERS_NAMED = 2  # of an unsafe plan, whose later turns will never be sailed
_ROUTE_REACH_NM = 400  # further off, a leg is out of sight and the plane is poor


def track_point(view: View, track: Track, plane: Plane, t_s: float) -> QPointF:
    state = track.at(t_s)
    return QPointF(*view.pixels(np.array([[state.x_nm, state.y_nm]]), plane)[0])


def way_of(ship: Ship) -> tuple[Floats, Floats]:
    """The latitudes and longitudes of her position and her waypoints."""
    lat, lon = np.array([(ship.lat, ship.lon), *((point.lat, point.lon) for point in ship.route)], float).T
    return lat, lon


def paint_route(painter: QPainter, view: View, labels: Labels, ship: Ship) -> None:
    lat, lon = way_of(ship)
    courses_deg, _, legs_m = WGS84.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
    reach_m = _ROUTE_REACH_NM * METRES_PER_NM
    beyond = np.flatnonzero(np.cumsum(legs_m) > reach_m)
    count = len(ship.route) if len(beyond) == 0 else int(beyond[0])
    if count < len(ship.route):
        lon[count + 1], lat[count + 1], _ = WGS84.fwd(lon[count], lat[count], courses_deg[count], reach_m / 4)
    pixels = view.pixels(np.column_stack(view.plane.xy(lat[: count + 2], lon[: count + 2])))
    painter.setPen(pen(faded(view.colours.route, 0.8), 1, DOTTED))
    draw_path(painter, pixels)
    painter.setPen(pen(view.colours.route, 1.3))
    for waypoint, at in zip(ship.route[:count], pixels[1:].tolist(), strict=False):
        painter.drawEllipse(QPointF(*at), 5, 5)
        if waypoint.name:
            labels.add(7, QPointF(*at), waypoint.name, view.colours.route, gap_px=8)


def paint_plan(painter: QPainter, view: View, labels: Labels, plan: Plan, now_s: float, selected: str | None) -> None:
    colours, plane, own = view.colours, plan.scene.plane, plan.own
    step_s = _mark_step_s(view, plan.scene.scenario.own.speed_kn)
    passings = [passing for passing in own.passings if passing.t_s > now_s]
    passings = [each for rank, each in enumerate(passings) if rank < _PASSINGS_SHOWN or each.other == selected]
    of_note, few = {selected, *(passing.other for passing in passings)}, len(plan.ships) <= _FEW_SHIPS
    others = [ship for ship in plan.ships if (ship.cooperates or ship.name in of_note) and ship is not own]
    tracks = {ship.name: ship.track for ship in others}
    for ship in others:
        ink = faded(colours.target, 0.9 if few or ship.name in of_note else 0.45)
        painter.setPen(pen(ink, 1.5 if few else 1) if ship.cooperates else pen(ink, 1, DOTTED))
        draw_path(painter, view.pixels(ship.track.xy_nm, plane))
        if few or ship.name in of_note:
            painter.setPen(pen(ink))
            _paint_time_marks(painter, view, ship.track, plane, step_s, now_s)
    ink = colours.danger if plan.status == "unsafe" else colours.advised
    here, sailed = track_point(view, own.track, plane, now_s), own.passage.knots["t_s"] <= now_s
    pixels = view.pixels(own.passage.xy_nm, plane)
    painter.setPen(pen(faded(ink, 0.45), 1.5))
    draw_path(painter, np.vstack([pixels[sailed], (here.x(), here.y())]))
    ahead = np.vstack([(here.x(), here.y()), pixels[~sailed]])
    _paint_ribbon(painter, ahead, ink, safe=plan.status != "unsafe")
    painter.setPen(pen(ink, 1.5))
    marks = _paint_time_marks(painter, view, own.passage, plane, step_s, now_s)[:12]
    seen = [t_s for t_s, point in marks if view.rect.contains(point)]
    for t_s, point in marks:
        side_deg = own.track.at(now_s + t_s).course_deg - view.up_deg + 90
        labels.add(6, point, minutes_text(t_s), ink, gap_px=9, side_deg=side_deg)
        if seen and t_s == seen[len(seen) // 2]:
            title = "Best track: NOT CLEAR" if plan.status == "unsafe" else "Advised track"
            labels.add(3, point, title, ink, bold=True, gap_px=10, side_deg=side_deg + 180)
    for rank, order in enumerate(order for order in own.orders if order.end_s >= now_s):
        point = track_point(view, own.track, plane, order.t_s)
        painter.setBrush(colours.sea)
        painter.drawEllipse(point, 3.5, 3.5)
        painter.setBrush(QColor(0, 0, 0, 0))
        if rank < _ORDERS_NAMED or plan.status != "unsafe":
            text = f"{order.speed_kn:.0f} kn" if order.heading_deg is None else three_figures(order.heading_deg)
            outside_deg = own.track.at(order.t_s).course_deg - view.up_deg + (90 if order.side == "port" else -90)
            labels.add(2, point, text, ink, bold=True, gap_px=9, side_deg=outside_deg)
    for passing in passings:
        _paint_passing(painter, view, labels, plane, (own.track, tracks[passing.other]), passing.t_s, passing.cpa_nm)
    _paint_findings(painter, view, labels, plan)


def _paint_ribbon(painter: QPainter, pixels: Floats, ink: QColor, *, safe: bool) -> None:
    """Only the advised track is a broad band, so that it is told from a vector without its colour."""
    band = pen(faded(ink, 0.25), _RIBBON_PX)
    band.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    for stroke in (band, pen(ink, 2.5) if safe else pen(ink, 2.5, DASHED)):
        painter.setPen(stroke)
        draw_path(painter, pixels)


def _paint_findings(painter: QPainter, view: View, labels: Labels, plan: Plan) -> None:
    """A cross for each, and its rule beside the first of a kind."""
    findings, named = plan.findings[:_FINDINGS_SHOWN], set()
    places_nm = np.array([(finding.x_nm, finding.y_nm) for finding in findings]).reshape(-1, 2)
    for finding, at in zip(findings, view.pixels(places_nm, plan.scene.plane).tolist(), strict=True):
        ink = view.colours.danger if finding.unsafe else view.colours.caution
        painter.setPen(pen(ink, 2.5))
        draw_cross(painter, QPointF(*at), 5)
        if finding.rule not in named:
            named.add(finding.rule)
            labels.add(3, QPointF(*at), in_plain_words(finding.rule), ink, gap_px=8)


def paint_trial(painter: QPainter, view: View, labels: Labels, trial: Trial, title: str, ink: QColor) -> None:
    scene = trial.outlook.scene
    pixels = view.pixels(trial.track.xy_nm, scene.plane)
    if title == ADVISED:
        _paint_ribbon(painter, pixels, ink, safe=False)
    else:
        painter.setPen(pen(ink, 2.5, DASHED))
        draw_path(painter, pixels)
    where_s = min(trial.delay_s + 0.25 * view.height_px / view.px_per_nm / max(trial.speed_kn, 1) * 3600, 3600)
    text = f"{title} {three_figures(trial.course_deg)} {trial.speed_kn:.1f} kn"
    labels.add(0, track_point(view, trial.track, scene.plane, where_s), text, ink, bold=True, gap_px=8)
    starts = dict(zip((ship.name for ship in scene.scenario.ships), scene.starts, strict=True))
    for passing in trial.passings[:_PASSINGS_SHOWN]:
        other = holding_on(starts[passing.other], passing.t_s + 1)
        painter.setPen(pen(faded(ink, 0.7), 1, DOTTED))
        draw_path(painter, view.pixels(other.xy_nm, scene.plane))
        colour = ink if passing.factor >= 1 else view.colours.danger
        _paint_passing(painter, view, labels, scene.plane, (trial.track, other), passing.t_s, passing.cpa_nm, colour)


def _paint_passing(
    painter: QPainter,
    view: View,
    labels: Labels,
    plane: Plane,
    tracks: Sequence[Track],
    t_s: float,
    cpa_nm: float,
    trial_colour: QColor | None = None,
) -> None:
    ink = trial_colour or view.colours.faint
    ends = [track_point(view, track, plane, t_s) for track in tracks]
    painter.setPen(pen(ink))
    painter.drawLine(*ends)
    for end in ends:
        painter.drawEllipse(end, 2.5, 2.5)
    text = f"CPA {miles(cpa_nm)} nm" + (f" in {minutes_text(t_s)}" if trial_colour else "")
    labels.add(2 if trial_colour else 4, (ends[0] + ends[1]) / 2, text, trial_colour or view.colours.text, gap_px=4)


def _mark_step_s(view: View, speed_kn: float) -> float:
    px_a_minute = max(speed_kn, 3) / 60 * view.px_per_nm
    return 60.0 * next((step for step in _MARK_STEPS_MIN if step * px_a_minute >= _MARKS_APART_PX), _MARK_STEPS_MIN[-1])


def _paint_time_marks(
    painter: QPainter, view: View, track: Track, plane: Plane, step_s: float, now_s: float
) -> list[tuple[float, QPointF]]:
    """Ticks at the same times from now on every track. Returns those times, and where they are."""
    ahead_s = np.arange(step_s, min(track.end_s - now_s, 40 * step_s), step_s)
    marks = track.sample(now_s + ahead_s)
    pixels = view.pixels(np.column_stack([marks.x_nm, marks.y_nm]), plane)
    across = 4 * directions(marks.course_deg - view.up_deg + 90)
    draw_segments(painter, pixels - across, pixels + across)
    return [(t_s, QPointF(*at)) for t_s, at in zip(ahead_s.tolist(), pixels.tolist(), strict=True)]
