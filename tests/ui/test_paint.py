"""The quick ways of drawing give the same picture as the plain ones."""

import numpy as np
import pytest
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QImage, QPainter

from searoom.ui.common import draw_segments, polygon

POINTS = np.random.default_rng(0).uniform(0, 60, (40, 2))
LAYOUTS = [POINTS, np.asfortranarray(POINTS), POINTS[::-2], POINTS.astype(np.float32), POINTS.astype(int), POINTS[:0]]


def painted(draw):
    image = QImage(60, 60, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        draw(painter)
    return image


@pytest.mark.parametrize("starts", LAYOUTS)
def test_segments_are_drawn_from_any_array(qapp, starts):
    ends = starts[::-1] + 3
    lines = [QLineF(*row) for row in np.hstack([starts, ends]).tolist()]
    plain = painted(lambda painter: [painter.drawLine(line) for line in lines])
    assert painted(lambda painter: draw_segments(painter, starts, ends)) == plain


@pytest.mark.parametrize("pixels", LAYOUTS)
def test_a_polygon_has_the_points_of_any_array(pixels):
    assert polygon(pixels).toList() == [QPointF(*row) for row in pixels.tolist()]
