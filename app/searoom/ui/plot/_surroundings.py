"""What is laid round a ship: range rings, domains and the Cockcroft sectors."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from searoom.model import Domain, Ship, resolve_domain
from searoom.rules import sector_ends
from searoom.ui.common import DASHED, Labels, View, draw_centred, faded, font, heading, pen
from searoom.ui.plot._traffic import Traffic

_RING_STEP_NM = {0.25: 0.1, 0.5: 0.25, 0.75: 0.25, 1.5: 0.5, 3.0: 1, 6.0: 2, 12.0: 4, 24.0: 8, 48.0: 16}
_DIAGRAM_RINGS_NM = (3, 4, 6)
_THREATS_WITH_DOMAINS = 3


def paint_rings(painter: QPainter, view: View, labels: Labels, centre: QPointF, range_nm: float) -> None:
    painter.setPen(pen(faded(view.colours.faint, 0.4)))
    for count in (1, 2, 3):
        radius_nm = count * _RING_STEP_NM[range_nm]
        _paint_ring(painter, view, labels, centre, radius_nm)


def _paint_ring(painter: QPainter, view: View, labels: Labels, centre: QPointF, radius_nm: float) -> None:
    radius_px = radius_nm * view.px_per_nm
    painter.drawEllipse(centre, radius_px, radius_px)
    labels.add(9, centre + heading(255) * radius_px, f"{radius_nm:g} nm", view.colours.faint, gap_px=2)


def paint_sectors(painter: QPainter, view: View, labels: Labels, traffic: Traffic, governing: str | None) -> None:
    colour, centre = view.colours.accent, QPointF(*view.pixels(traffic.xy_nm)[traffic.own])
    course_deg, radius_px = traffic.course_deg[traffic.own] - view.up_deg, _DIAGRAM_RINGS_NM[-1] * view.px_per_nm
    box = QRectF(centre.x() - radius_px, centre.y() - radius_px, 2 * radius_px, 2 * radius_px)
    ends = sector_ends(traffic.picture.scenario.settings.diagram == "original")
    for (start_deg, _), (end_deg, letter) in zip([ends[-1], *ends], ends, strict=False):
        span_deg = (end_deg - start_deg) % 360
        if letter == governing:
            wedge = QPainterPath(centre)
            wedge.arcTo(box, 90 - course_deg - start_deg, -span_deg)
            painter.fillPath(wedge, faded(colour, 0.2))
        painter.setPen(pen(faded(colour, 0.6)))
        painter.drawLine(centre, centre + heading(course_deg + end_deg) * radius_px)
        painter.setPen(colour)
        painter.setFont(font(16 if letter == governing else 12, bold=letter == governing))
        middle = heading(course_deg + start_deg + span_deg / 2)
        draw_centred(painter, centre + middle * min(radius_px * 5 / 6, view.height_px * 0.3), letter)
    painter.setPen(pen(faded(colour, 0.6)))
    for radius_nm in _DIAGRAM_RINGS_NM:
        _paint_ring(painter, view, labels, centre, radius_nm)


def paint_domains(painter: QPainter, view: View, traffic: Traffic, selected: str | None) -> None:
    """Own ship's, the selected ship's and those of the worst threats."""
    scenario, colours, pixels = traffic.picture.scenario, view.colours, view.pixels(traffic.xy_nm)
    threats = traffic.threats[:_THREATS_WITH_DOMAINS]
    for index in {traffic.own, *threats, traffic.index.get(selected or "", traffic.own)}:
        if isinstance(ship := traffic.ships[index], Ship):
            domain = resolve_domain("fujii", ship.length_m) if ship.moored else scenario.domain_of(ship)
            colour = traffic.threat_ink(index, colours) if index in traffic.threats else colours.target
            colour = colours.own if index == traffic.own else colour
            _paint_domain(painter, view, QPointF(*pixels[index]), traffic.course_deg[index], domain, colour)


def _paint_domain(
    painter: QPainter, view: View, centre: QPointF, course_deg: float, domain: Domain, colour: QColor
) -> None:
    ahead, astern, starboard, port = (extent_nm * view.px_per_nm for extent_nm in domain)
    painter.save()
    painter.translate(centre)
    painter.rotate(course_deg - view.up_deg)
    painter.setPen(pen(faded(colour, 0.55), 1, DASHED))
    painter.setBrush(faded(colour, 0.045))
    painter.drawEllipse(QRectF(-port, -ahead, port + starboard, ahead + astern))
    painter.restore()
    painter.setBrush(Qt.BrushStyle.NoBrush)
