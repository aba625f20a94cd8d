"""Draws the chart into an image. It runs off the window's thread."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from PySide6.QtGui import QImage, QPainter

from searoom.chart import CHART_EDGE_DEG, MAX_CELLS_IN_MEMORY, Cell, GeoBox, Geometries, geometries, onto
from searoom.io import InputError
from searoom.model import Bounds
from searoom.ui.basemap._canvas import Canvas
from searoom.ui.basemap._colours import chart_colours
from searoom.ui.basemap._frame import CATEGORIES, Content, Frame
from searoom.ui.basemap._layers import FARTHEST_NM, Layers, layers_of, shore_in
from searoom.ui.basemap._lettering import Lettering
from searoom.ui.basemap._marks import Marks, in_scale
from searoom.ui.basemap._styles import BASE, CELL_LIMIT, SAFETY_CONTOUR, SHORE

_MOST_CELLS = MAX_CELLS_IN_MEMORY - 4  # with room for overlays


@dataclass(frozen=True, eq=False)
class Rendering:
    content: Content
    frame: Frame
    image: QImage
    shore: Geometries
    layers: tuple[Layers, ...]  # bottom first
    faults: tuple[str, ...]  # of cells that could not be read
    left_out: int  # cells too many to draw at this scale


def render(content: Content, frame: Frame, progress: Callable[[str], None], cancelled: Callable[[], bool]) -> Rendering:
    chart, plane, view = content.chart, content.plane, frame.view
    bounds = Bounds(*np.clip(view.bounds, -FARTHEST_NM, FARTHEST_NM).tolist())
    cells = sorted(chart.cells_in(GeoBox.covering(plane, bounds)), key=_size, reverse=True)
    sheets, faults = [], []
    for cell in cells[:_MOST_CELLS]:
        try:
            if not cancelled():
                sheets.append(cell.sheet(progress))
        except InputError as error:
            faults.append(str(error))
    sheets.sort(key=lambda sheet: -(sheet.scale or 0))
    layers = tuple(layers_of(sheet, plane, content.depth_m) for sheet in (*sheets, *chart.overlays) if not cancelled())
    shore = shore_in(plane, bounds, 1 / view.px_per_nm) if chart.shoreline else geometries()

    size = (round(view.width_px * frame.pixel_ratio), round(view.height_px * frame.pixel_ratio))
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(frame.pixel_ratio)
    colours = chart_colours(content.palette)
    image.fill(colours["no_data" if chart.cells else "deep"])
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        canvas, category = Canvas(painter, view, colours), CATEGORIES.index(content.category)
        canvas.draw(shore, SHORE)
        for each in layers:
            _draw_shapes(canvas, each, frame.scale, category)
        limits = geometries(*(shapely.box(*cell.box) for cell in cells[_MOST_CELLS:]))
        canvas.draw(onto(plane, limits, CHART_EDGE_DEG), CELL_LIMIT)
        lettering = Lettering(painter, view.width_px, view.height_px)
        marks = [Marks(canvas, lettering, each, _above(each, layers), frame.scale, category) for each in layers]
        for mark in marks:
            mark.symbols()
        for mark in reversed(marks):
            mark.words()
    return Rendering(content, frame, image, shore, layers, tuple(faults), len(cells[_MOST_CELLS:]))


def _size(cell: Cell) -> float:
    return (cell.box.east - cell.box.west) * (cell.box.north - cell.box.south)


def _above(one: Layers, layers: tuple[Layers, ...]) -> list[Layers]:
    return [other for other in layers if other.sheet.hides(one.sheet)]


def _draw_shapes(canvas: Canvas, layers: Layers, scale: float, category: int) -> None:
    near = layers.within(canvas.view.bounds)
    shown = near & in_scale(layers, scale)
    for style, indices in layers.styled.items():
        if style.category <= category:
            canvas.draw(layers.shapes[indices[(near if style.category == BASE else shown)[indices]]], style)
        if style == SAFETY_CONTOUR:
            canvas.draw(layers.safety_contour, style)
