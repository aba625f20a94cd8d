"""The chart's point symbols, each drawn upright about the origin, in pixels."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from searoom.chart import NO_GO, Feature, codes
from searoom.ui.basemap._styles import BASE, FULL, MAJOR_LIGHT_NM, STANDARD
from searoom.ui.common import faded

_PAINTS = {1: "white", 2: "black", 3: "red", 4: "green", 6: "yellow", 9: "yellow", 11: "yellow"}
_CAN = 2
_PORT_HAND = (1, 3)
_CONES_UP = {1: (1, 1), 2: (1, -1), 3: (-1, -1), 4: (-1, 1)}  # north, east, south, west: the upper, then the lower
_SHOWING = (1, 2, 4, 5)  # water levels at which it can be seen, at least at low water
_NON_DANGEROUS_WRECK, _HULL_SHOWING = 1, 5
_NO_ANCHORING, _NO_ENTRY = {1, 2}, {7, 8, 14}
_SECTOR_PX = 42


class Symbols:
    def __init__(self, painter: QPainter, colours: dict[str, QColor]) -> None:
        self._painter, self._colours = painter, colours
        self.north_deg = 0.0  # where true north points on the screen

    def isolated_danger(self, _: Feature) -> None:
        self._ink("danger", "danger")
        self._circle(6)
        self._ink("deep", width=1.8)
        self._lines((-3, -3, 3, 3), (-3, 3, 3, -3))

    def danger_line(self, dangerous: bool, wide: float = 8, high: float = 8) -> None:
        self._ink("ink" if dangerous else "contour", "shallow" if dangerous else "", style=Qt.PenStyle.DotLine)
        self._painter.drawEllipse(QPointF(), wide, high)

    def wreck(self, feature: Feature) -> None:
        attributes = feature.attributes
        if attributes.get("CATWRK") == _HULL_SHOWING or attributes.get("WATLEV") in _SHOWING:
            self._ink("ink", "ink")
            self._shape((-6, 2), (-8, -4), (6, 0), (6, 2))
            self._lines((-8, 2, 8, 2), (0, -1, 2, -8))
            return
        if attributes.get("CATWRK") != _NON_DANGEROUS_WRECK:
            self.danger_line(True, 9, 6)
        self._ink("ink")
        self._lines((-6, 0, 6, 0), (0, -4, 0, 4), (-3.5, -2.5, -3.5, 2.5), (3.5, -2.5, 3.5, 2.5))

    def rock(self, feature: Feature) -> None:
        if feature.attributes.get("WATLEV") in _SHOWING:
            self._ink("ink")
            self._lines((-4.5, 0, 4.5, 0), (-2.5, -4, 2.5, 4), (-2.5, 4, 2.5, -4))
        else:
            self.danger_line(True, 6, 6)
            self._ink("ink")
            self._lines((-4, 0, 4, 0), (0, -4, 0, 4))

    def obstruction(self, _: Feature) -> None:
        self.danger_line(True, 4.5, 4.5)

    def islet(self, _: Feature) -> None:
        self._ink("coast", "land")
        self._circle(2.5)

    def post(self, _: Feature) -> None:
        self._ink("", "coast")
        self._circle(1.8)

    def platform(self, _: Feature) -> None:
        self._ink("ink")
        self._painter.drawRect(QRectF(-3, -3, 6, 6))
        self._dot()

    def landmark(self, _: Feature) -> None:
        self._ink("building", width=1.3)
        self._circle(3.5)
        self._dot()

    def buoy(self, feature: Feature) -> None:
        attributes = feature.attributes
        self._painted(_paint(feature, "yellow"))
        if feature.kind != "BOYLAT":
            self._circle(4.5)
        elif attributes.get("BOYSHP") == _CAN or (
            attributes.get("BOYSHP") != 1 and attributes.get("CATLAM") in _PORT_HAND
        ):
            self._shape((-6, 4), (-3, -4), (6, -4), (3, 4))
        else:
            self._shape((-6, 4), (3, -8), (5, 4))
        self._dot()

    def beacon(self, feature: Feature) -> None:
        self._painted(_paint(feature, "yellow"))
        self._painter.drawRect(QRectF(-2.5, -6, 5, 12))
        self._dot()

    def cardinal(self, feature: Feature) -> None:
        cones = _CONES_UP.get(feature.attributes.get("CATCAM", 0))
        if cones is None:
            self.beacon(feature)
            return
        self._painted("yellow")
        for middle, up in zip((-5, 5), cones, strict=True):
            lean = -middle * 0.3 if feature.kind == "BOYCAR" else 0
            self._shape((lean - 4.5, middle + 4 * up), (lean, middle - 4 * up), (lean + 4.5, middle + 4 * up))

    def danger_mark(self, _: Feature) -> None:
        self._painted("red")
        for middle in (-4, 4):
            self._painter.drawEllipse(QPointF(-middle * 0.3, middle), 3.3, 3.3)

    def light(self, feature: Feature) -> None:
        attributes, paint = feature.attributes, _paint(feature, "yellow")
        colour = paint if paint in ("red", "green") else "yellow"
        if "SECTR1" in attributes and "SECTR2" in attributes:
            self._sector(attributes["SECTR1"], attributes["SECTR2"], colour)
        elif attributes.get("VALNMR", 0) >= MAJOR_LIGHT_NM:
            for role, width in (("coast", 3.6), (colour, 2.2)):
                self._ink(role, width=width)
                self._circle(15)
        else:
            flare = QPainterPath(QPointF(1.5, 1.5))
            flare.cubicTo(24, 11, 11, 24, 1.5, 1.5)
            self._ink("coast", width=0.6)
            self._painter.setBrush(faded(self._colours[colour], 0.85))
            self._painter.drawPath(flare)
        self._dot()

    def _sector(self, first_deg: float, last_deg: float, colour: str) -> None:
        """Its limits are bearings from seaward."""
        span_deg = (last_deg - first_deg) % 360 or 360
        self._painter.rotate(self.north_deg + first_deg + 180)
        for role, width in (("coast", 3.6), (colour, 2.2)):
            self._ink(role, width=width)
            box = QRectF(-_SECTOR_PX, -_SECTOR_PX, 2 * _SECTOR_PX, 2 * _SECTOR_PX)
            self._painter.drawArc(box, 90 * 16, round(-span_deg * 16))
        self._ink("coast", style=Qt.PenStyle.DashLine)
        for _ in range(2):
            self._lines((0, 0, 0, -_SECTOR_PX - 12))
            self._painter.rotate(span_deg)

    def anchor(self, _: Feature) -> None:
        self._ink("scheme", width=1.5)
        self._lines((0, -8, 0, 7), (-4, -4, 4, -4))
        self._painter.drawArc(QRectF(-7, -4, 14, 11), 195 * 16, 150 * 16)

    def restriction(self, feature: Feature) -> None:
        restrictions = set(codes(feature.attributes, "RESTRN"))
        if restrictions & _NO_ENTRY:
            self._ink("scheme", width=1.5)
            self._circle(7)
            self._lines((-4, 0, 4, 0))
        elif restrictions & _NO_ANCHORING:
            self.anchor(feature)
            self._lines((-7, 8, 7, -8))
        else:
            self.caution(feature)

    def caution(self, feature: Feature) -> None:
        self._ink("scheme", width=1.3)
        if feature.kind == "PRCARE":
            self._shape((-11, 7), (0, -12), (11, 7))
        else:
            self._circle(7)
        self._lines((0, -4, 0, 1), (0, 3.5, 0, 4))

    def pilot(self, _: Feature) -> None:
        self._ink("scheme", width=1.3)
        self._circle(7)
        self._ink("", "scheme")
        self._shape((0, -6), (3, 0), (0, 6), (-3, 0))

    def no_go(self, _: Feature) -> None:
        self._ink("no_go", width=2)
        self._circle(6)
        self._lines((-4, 4, 4, -4))

    def arrow(self, length_px: float, role: str) -> None:
        """Hollow, pointing up."""
        tip, shaft, head = length_px / 2, length_px / 14, length_px / 5.5
        neck = -tip + length_px / 3
        self._ink(role, width=1.5)
        self._shape((0, -tip), (head, neck), (shaft, neck), (shaft, tip), (-shaft, tip), (-shaft, neck), (-head, neck))

    def _ink(self, line: str, fill: str = "", width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> None:
        self._painter.setPen(QPen(self._colours[line], width, style) if line else QPen(Qt.PenStyle.NoPen))
        self._painter.setBrush(self._colours[fill] if fill else Qt.BrushStyle.NoBrush)

    def _painted(self, colour: str) -> None:
        """A light outline would drown a mark's colour at night."""
        self._ink("ink" if colour == "black" else "black", colour)

    def _circle(self, radius: float) -> None:
        self._painter.drawEllipse(QPointF(), radius, radius)

    def _dot(self) -> None:
        self._ink("", "ink")
        self._circle(1.1)

    def _lines(self, *lines: tuple[float, float, float, float]) -> None:
        for x0, y0, x1, y1 in lines:
            self._painter.drawLine(QPointF(x0, y0), QPointF(x1, y1))

    def _shape(self, *corners: tuple[float, float]) -> None:
        self._painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))


def _paint(feature: Feature, otherwise: str) -> str:
    return next((_PAINTS[code] for code in codes(feature.attributes, "COLOUR") if code in _PAINTS), otherwise)


Symbol = Callable[[Symbols, Feature], Any]

# Each class's symbol and display category, in the order of drawing.
POINT_SYMBOLS: dict[str, tuple[Symbol, int]] = {
    kind: (symbol, category)
    for kinds, symbol, category in (
        ("BUISGL SILTNK FORSTC", Symbols.post, FULL),
        ("LNDMRK", Symbols.landmark, STANDARD),
        ("PILPNT MORFAC PYLONS SLCONS FSHFAC HULKES DAMCON OILBAR LOGPON GRIDRN", Symbols.post, BASE),
        ("LNDARE", Symbols.islet, BASE),
        ("OFSPLF", Symbols.platform, BASE),
        ("OBSTRN MARCUL", Symbols.obstruction, STANDARD),
        ("UWTROC", Symbols.rock, STANDARD),
        ("WRECKS", Symbols.wreck, STANDARD),
        ("ACHARE", Symbols.anchor, STANDARD),
        ("ACHBRT", Symbols.anchor, FULL),
        ("CTNARE", Symbols.caution, FULL),
        ("PRCARE", Symbols.caution, BASE),
        ("PILBOP", Symbols.pilot, STANDARD),
        (NO_GO, Symbols.no_go, BASE),
        ("LIGHTS", Symbols.light, STANDARD),
        ("BCNLAT BCNSAW BCNSPP", Symbols.beacon, STANDARD),
        ("BOYLAT BOYSAW BOYSPP", Symbols.buoy, STANDARD),
        ("BOYINB LITFLT LITVES", Symbols.buoy, BASE),
        ("GENERIC NEWOBJ", Symbols.caution, BASE),
        ("BCNCAR BOYCAR", Symbols.cardinal, STANDARD),
        ("BCNISD BOYISD", Symbols.danger_mark, STANDARD),
    )
    for kind in kinds.split()
}
AREA_SYMBOLS: dict[str, tuple[Symbol, int]] = {
    "ACHARE": (Symbols.anchor, STANDARD),
    "RESARE": (Symbols.restriction, STANDARD),
    "MIPARE": (Symbols.caution, STANDARD),
    "PRCARE": (Symbols.caution, BASE),
}
