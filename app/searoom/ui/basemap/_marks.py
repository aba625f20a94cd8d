"""Puts symbols, flow arrows, soundings and names on the chart."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import shapely
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from searoom.chart import HAZARDS, Feature, geometries, light_character, one_way_deg, polygons_of
from searoom.ui.basemap._canvas import Canvas
from searoom.ui.basemap._layers import Layers
from searoom.ui.basemap._lettering import Lettering
from searoom.ui.basemap._styles import BASE, FULL, STANDARD
from searoom.ui.basemap._symbols import AREA_SYMBOLS, POINT_SYMBOLS, Symbols

_SOUNDINGS_APART_PX = {STANDARD: 52, FULL: 32}
_ARROWS_APART_PX = 210
_ARROW_PX = (18, 60)
_LEAST_AREA_PX = 36
_SCAMIN_GRACE = 1.6  # producers choose SCAMIN for a larger screen than a laptop's
_SOUNDING_GRACE = 4.0  # soundings are thinned instead
_NAMED = ("BUAARE", "SEAARE", "LNDARE", "LNDRGN", "ISTZNE", "NO_GO")


def in_scale(layers: Layers, scale: float) -> NDArray[np.bool_]:
    return layers.least_scale * _SCAMIN_GRACE >= scale


class Marks:
    """One sheet's marks in one picture. Call `symbols` for every sheet before `words` for any."""

    def __init__(
        self, canvas: Canvas, lettering: Lettering, layers: Layers, above: list[Layers], scale: float, category: int
    ) -> None:
        self._canvas, self._view, self._lettering, self._layers = canvas, canvas.view, lettering, layers
        self._scale, self._category = scale, category
        self._symbols = Symbols(canvas.painter, canvas.colours)
        self._in_scale = in_scale(layers, scale)
        # Seen from far beyond the scale that it was made for, a cell's symbols shrink so as not to bury it.
        self._size = float(np.clip(math.sqrt(1.5 * (layers.sheet.scale or scale) / scale), 0.65, 1.0))
        self._pixels = self._view.pixels((layers.boxes[:, :2] + layers.boxes[:, 2:]) / 2)
        self._is_point = shapely.get_dimensions(layers.shapes) == 0
        self._covers = [other.cover for other in above if other.cover]
        shown = layers.within(self._view.bounds)
        for cover in self._covers:
            points = shown & self._is_point
            shown[points] = ~shapely.contains_xy(cover, *layers.boxes[points, :2].T)
        self._by_kind: dict[str, list[int]] = defaultdict(list)
        for index in np.flatnonzero(shown).tolist():
            self._by_kind[layers.sheet.features[index].kind].append(index)

    def symbols(self) -> None:
        for index, feature in self._each("TSSLPT", "DWRTPT", "RCTLPT", "TWRTPT", "FAIRWY"):
            if "ORIENT" in feature.attributes and self._shows(index, STANDARD if feature.kind == "FAIRWY" else BASE):
                self._arrows(index, feature)
        for index, feature in self._each(*AREA_SYMBOLS):
            symbol, category = AREA_SYMBOLS[feature.kind]
            if self._shows(index, category) and (middle := self._middle(index)):
                with self._at(*middle[:2]):
                    symbol(self._symbols, feature)
        for hazard in HAZARDS:  # the shoalest last, and so on top
            self._by_kind[hazard].sort(key=lambda i: -self._layers.sheet.features[i].attributes.get("VALSOU", -99))
        for index, feature in self._each(*POINT_SYMBOLS):
            if self._is_point[index] and not self._layers.isolated[index]:
                self._point(index, feature)
        for index, feature in self._each(*HAZARDS):
            if self._layers.isolated[index] and (place := self._danger_place(index)):
                with self._at(*place):
                    self._symbols.isolated_danger(feature)

    def words(self) -> None:
        colours = self._canvas.colours
        for index, feature in self._each(*_NAMED):
            if feature.name and self._category >= (FULL if feature.kind == "LNDRGN" else STANDARD):
                place = self._middle(index)
                if self._is_point[index] and self._in_scale[index]:
                    place = (self._pixels[index, 0], self._pixels[index, 1], math.inf)
                if place:
                    water = feature.kind in ("SEAARE", "ISTZNE", "NO_GO")
                    self._lettering.name(*place[:2], feature.name, colours["coast"], of_water=water, room_px=place[2])
        if self._category == FULL:
            for index, feature in self._each(*POINT_SYMBOLS):
                text = light_character(feature.attributes) if feature.kind == "LIGHTS" else _number(feature)
                if text and self._is_point[index] and self._layers.least_scale[index] >= self._scale:
                    self._lettering.beside(self._pixels[index, 0], self._pixels[index, 1], text, colours["ink"])
        self._soundings()

    def _each(self, *kinds: str) -> Iterator[tuple[int, Feature]]:
        return ((index, self._layers.sheet.features[index]) for kind in kinds for index in self._by_kind[kind])

    def _shows(self, index: int, category: int) -> bool:
        return category == BASE or (category <= self._category and bool(self._in_scale[index]))

    @contextmanager
    def _at(self, x: float, y: float, radius_px: float = 6) -> Iterator[None]:
        painter = self._canvas.painter
        painter.translate(x, y)
        painter.scale(self._size, self._size)
        yield
        painter.resetTransform()
        self._lettering.reserve(x, y, radius_px * self._size)

    def _point(self, index: int, feature: Feature) -> None:
        symbol, category = POINT_SYMBOLS[feature.kind]
        dangerous = bool(self._layers.dangerous[index])
        if not self._shows(index, category):
            return
        x, y = self._pixels[index].tolist()
        depth_m = feature.attributes.get("VALSOU")
        if feature.kind in HAZARDS and depth_m is not None and depth_m >= 0:
            if dangerous or (self._size > 0.75 and self._lettering.claim(QRectF(x - 8, y - 6, 16, 12))):
                with self._at(x, y):
                    self._symbols.danger_line(dangerous, 10, 8.5)
                    colour = self._canvas.colours["ink" if dangerous else "sounding"]
                    self._lettering.figures(0, 0, depth_m, colour)
            return
        if "SECTR1" in feature.attributes:
            self._symbols.north_deg = self._view.screen_deg(feature.shape.centroid.y, feature.shape.centroid.x, 0.0)
        with self._at(x, y, 2 if symbol is Symbols.post else 6):
            symbol(self._symbols, feature)

    def _danger_place(self, index: int) -> tuple[float, float] | None:
        if self._is_point[index]:
            return self._pixels[index, 0], self._pixels[index, 1]
        place = shapely.point_on_surface(self._layers.shapes[index])
        if any(cover.contains(place) for cover in self._covers):
            return None
        x, y = self._view.pixels(shapely.get_coordinates(place))[0].tolist()
        return x, y

    def _middle(self, index: int) -> tuple[float, float, float] | None:
        """A pixel well inside an area, and the area's breadth; None if it is too small or hidden there."""
        west, south, east, north = self._layers.boxes[index]
        if min(east - west, north - south) * self._view.px_per_nm < _LEAST_AREA_PX:
            return None
        shape = self._layers.shapes[index]
        place = shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface()
        if any(cover.contains(place) for cover in self._covers):
            return None
        x, y = self._view.pixels(shapely.get_coordinates(place))[0].tolist()
        return x, y, 1.5 * (east - west) * self._view.px_per_nm

    def _arrows(self, index: int, feature: Feature) -> None:
        """On a grid that is fixed to the lane, so that they stay put in a pan and one is always in sight."""
        if one_way_deg(feature) is None:
            return
        view, middle = self._view, feature.shape.centroid
        screen_deg = view.screen_deg(middle.y, middle.x, float(feature.attributes["ORIENT"]))
        sine, cosine = math.sin(math.radians(screen_deg)), math.cos(math.radians(screen_deg))
        axes = np.array([[sine, -cosine], [cosine, sine]])
        reach = math.ceil(math.hypot(view.width_px, view.height_px) / 2 / _ARROWS_APART_PX)
        steps = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T
        for lane in shapely.transform(polygons_of(geometries(self._layers.shapes[index])), view.pixels):
            anchor = lane.centroid if lane.contains(lane.centroid) else lane.point_on_surface()
            origin = shapely.get_coordinates(anchor)[0]
            nearest = np.round(axes @ (np.array([view.width_px, view.height_px]) / 2 - origin) / _ARROWS_APART_PX)
            places = origin + (steps + nearest) * _ARROWS_APART_PX @ axes
            room_px = lane.boundary.distance(anchor)
            length_px = float(np.clip(3 * room_px, *_ARROW_PX))
            for x, y in places[shapely.contains_xy(lane, *places.T)].tolist():
                hidden = any(shapely.contains_xy(cover, *view.xy(QPointF(x, y))) for cover in self._covers)
                if not hidden and lane.boundary.distance(shapely.Point(x, y)) >= min(0.9 * room_px, length_px / 2) > 2:
                    with self._at(x, y, length_px / 4):
                        self._canvas.painter.rotate(screen_deg)
                        self._symbols.arrow(length_px, "contour" if feature.kind == "FAIRWY" else "scheme")

    def _soundings(self) -> None:
        """The shoalest of each square of a grid on the plane, so that thinning never hides the least depth."""
        layers = self._layers
        found = [(index, f.attributes["VALSOU"]) for index, f in self._each("SOUNDG") if "VALSOU" in f.attributes]
        found = [pair for pair in found if layers.least_scale[pair[0]] * _SOUNDING_GRACE >= self._scale]
        if not found or self._category == BASE:
            return
        found.sort(key=lambda pair: pair[1])
        places = layers.boxes[[index for index, _ in found], :2]
        squares = np.floor(places * self._view.px_per_nm / _SOUNDINGS_APART_PX[self._category])
        for first in np.sort(np.unique(squares, axis=0, return_index=True)[1]):
            index, depth_m = found[first]
            colour = self._canvas.colours["ink" if layers.dangerous[index] else "sounding"]
            self._lettering.sounding(self._pixels[index, 0], self._pixels[index, 1], depth_m, colour)


def _number(feature: Feature) -> str:
    """A buoy's or a beacon's number, which ends its name."""
    found = re.search(r"\b[A-Z0-9]{1,4}$", feature.name)
    return f"“{found[0]}”" if found and feature.kind[:3] in ("BOY", "BCN") else ""
