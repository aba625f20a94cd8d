"""The course/speed display as a PNG, drawn without Qt so that it needs no screen and no system library."""

import math
import struct
import zlib

import numpy as np
from numpy.typing import NDArray

from searoom.ctpa import Display

_COLOURS = {
    ".": (212, 234, 238),
    "W": (255, 255, 255),
    "L": (196, 196, 196),
    "D": (104, 104, 104),
    "K": (7, 7, 7),
    "G": (241, 84, 105),
}
_HATCH, _RINGS, _OWN, _BEST = (130, 30, 45), (70, 130, 180), (20, 90, 220), (0, 170, 70)
_RING_KN = 5.0
_TICK_DEG = 30


def display_png(display: Display) -> bytes:
    """A pixel for a pixel, with a ring every 5 kn, bearing ticks, own vector in blue and the best in green."""
    size, own, best = len(display.classes), display.scene.own_ship, display.best
    palette = np.zeros((256, 3))
    palette[[ord(letter) for letter in _COLOURS]] = list(_COLOURS.values())
    image, rim = palette[display.classes], size / 2
    row, column = np.indices((size, size))
    image[(display.classes == ord("G")) & ((row + column) % 8 < 2)] = _HATCH
    place = (rim - row - 0.5) + 1j * (column + 0.5 - rim)  # north + i east, so that its angle is a bearing
    radius, per_kn, width = abs(place), rim / display.max_speed_kn, max(size / 400, 0.5)

    def paint(distance: NDArray[np.float64], half_width: float, colour: tuple[int, int, int]) -> None:
        cover = np.clip(half_width + 0.5 - distance, 0, 1)
        near = cover > 0
        image[near] += cover[near, None] * (np.array(colour) - image[near])

    ring = _RING_KN * per_kn
    paint(
        np.minimum(np.where(radius < rim, abs((radius + ring / 2) % ring - ring / 2), np.inf), abs(radius - rim)),
        width / 3,
        _RINGS,
    )
    off_deg = (np.degrees(np.angle(place)) + _TICK_DEG / 2) % _TICK_DEG - _TICK_DEG / 2
    paint(np.where(abs(radius / rim - 0.97) < 0.03, radius * abs(np.radians(off_deg)), np.inf), width, _RINGS)
    along = place * np.exp(-1j * math.radians(own.course_deg))
    paint(abs(along - along.real.clip(0, own.speed_kn * per_kn)), 1.2 * width, _OWN)
    mark = best.speed_kn * per_kn * np.exp(1j * math.radians(best.course_deg))
    paint(abs(abs(place - mark) - 8 * width), 1.5 * width, _BEST)
    return _png(image.round().astype(np.uint8))


def _png(image: NDArray[np.uint8]) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = struct.pack(">IIBBBBB", image.shape[1], image.shape[0], 8, 2, 0, 0, 0)  # 8 bits each of red, green, blue
    pixels = zlib.compress(b"".join(b"\0" + row.tobytes() for row in image))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
