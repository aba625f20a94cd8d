"""The display's classes as a picture."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QImage

from searoom.ctpa import Display
from searoom.ui.common import Colours

_CONTOURS = np.array([0.25, 0.5, 0.75, 0.95])  # of the best factor, so that they show however bad that is
_HATCH_PX = 7


def class_colours(colours: Colours) -> dict[str, QColor]:
    return {"W": colours.clear, "L": colours.against, "D": colours.close, "K": colours.collision, "G": colours.aground}


def nothing_clear(display: Display) -> bool:
    return not ((display.classes == ord("W")) | (display.classes == ord("L"))).any()


def dial_image(display: Display, colours: Colours, *, stale: bool) -> QImage:
    """North up. A stale display keeps its shape for the eye, but none of it is shown as clear."""
    inks = class_colours(colours)
    if stale:
        inks |= {"W": colours.close, "L": colours.close}
    table = np.zeros(256, np.uint32)
    for letter, ink in inks.items():
        table[ord(letter)] = ink.rgba()
    classes = display.classes
    pixels = table[classes]
    across = np.arange(len(classes), dtype=np.int16)
    if (aground := classes == ord("G")).any():
        pixels[aground & ((across[:, None] + across) % _HATCH_PX < 2)] = inks["G"].darker(190).rgba()
    inside = classes != ord(".")
    if not stale and colours.name != "day":  # greys dark enough not to dazzle need a line between them
        pixels[_edges(classes, inside)] = colours.faint.rgba()
    if not stale and nothing_clear(display):
        levels = np.digitize(display.factors, _CONTOURS * min(display.best.factor, 1.0))
        pixels[_edges(levels, inside)] = colours.caution.rgba()
    size = len(classes)
    return QImage(pixels.tobytes(), size, size, 4 * size, QImage.Format.Format_ARGB32_Premultiplied).copy()


def _edges(levels: NDArray[np.integer], inside: NDArray[np.bool_]) -> NDArray[np.bool_]:
    down, across = ((levels != np.roll(levels, 1, axis)) & np.roll(inside, 1, axis) for axis in (0, 1))
    edges: NDArray[np.bool_] = (down | across) & inside
    return edges
