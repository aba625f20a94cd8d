"""Past positions, as dots at equal times."""

import numpy as np
from PySide6.QtGui import QPainter

from searoom.model import Floats, Plane
from searoom.session import PastPositions
from searoom.ui.common import View, faded, pen, polygon

_BOLD_UP_TO = 400  # a dot of more than one pixel is slow to draw, and in a crowd they would hide the ships


class PastDots:
    """They are put on the plane once, and not for every frame."""

    def __init__(self, past: PastPositions, span_min: int, plane: Plane) -> None:
        self.span_min = span_min
        self.own_nm, self.targets_nm = (np.column_stack(plane.xy(*rows.T)) for rows in past.over(span_min))

    def paint(self, painter: QPainter, view: View) -> None:
        for xy_nm, ink in ((self.targets_nm, view.colours.target), (self.own_nm, view.colours.own)):
            pixels = _on_screen(view.pixels(xy_nm), view)
            few = len(pixels) <= _BOLD_UP_TO
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, few)
            painter.setPen(pen(faded(ink, 0.8), 3) if few else pen(ink))
            painter.drawPoints(polygon(pixels))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _on_screen(pixels: Floats, view: View) -> Floats:
    seen: Floats = pixels[((pixels >= 0) & (pixels <= (view.width_px, view.height_px))).all(axis=1)]
    return seen
