"""What the chart has at a place, and what must be said of the chart there."""

import numpy as np
import shapely

from searoom.chart import SKIN_OF_THE_EARTH, danger_of, headline, particulars
from searoom.model import Bounds
from searoom.ui.basemap._frame import Frame
from searoom.ui.basemap._layers import Layers
from searoom.ui.basemap._render import Rendering

_REACH_PX = 9
_MOST_OBJECTS = 16
_NOT_TOLD = ("M_COVR", "M_NPUB", "M_NSYS", "M_SDAT", "M_VDAT", "M_CSCL", "MAGVAR", "COALNE", "ADMARE", "SEAARE")
_ONLY_NEAREST = ("SOUNDG", "DEPCNT", "SBDARE")
_SHORELINE_SCALE = 100_000
_OVERSCALED_FROM = 1.2


def objects_at(rendering: Rendering, x_nm: float, y_nm: float, nm_per_px: float) -> list[str]:
    """One text an object, the most particular first. Its first line says what it is."""
    place, reach_nm = shapely.Point(x_nm, y_nm), _REACH_PX * nm_per_px
    cell = _top_cell(rendering, x_nm, y_nm)
    found: dict[str, tuple[int, float, str]] = {}
    for layers in rendering.layers:
        if cell and cell.sheet.hides(layers.sheet):
            continue
        for index in np.flatnonzero(layers.within(Bounds.around(x_nm, y_nm, reach_nm))):
            feature, shape = layers.sheet.features[index], layers.shapes[index]
            is_large = shape.area > reach_nm**2
            distance_nm = shape.distance(place)
            if feature.kind not in _NOT_TOLD and distance_nm <= (0 if is_large else reach_nm):
                lines = [headline(feature), *particulars(feature)]
                if feature.kind != "LNDARE" and danger_of(feature, rendering.content.depth_m):
                    lines.insert(1, f"A danger to own ship, which needs {rendering.content.depth_m:g} m")
                if layers.sheet.credit:
                    lines.append(f"Not official. {layers.sheet.credit}")
                text = "\n".join(lines)
                key = feature.kind if feature.kind in _ONLY_NEAREST else text
                entry = _rank(feature.kind, is_large), distance_nm, text
                found[key] = min(entry, found.get(key, entry))
    texts = [text for *_, text in sorted(found.values())[:_MOST_OBJECTS]]
    if cell:
        about = f"Cell {cell.sheet.name}, 1:{cell.sheet.scale:,}", cell.sheet.edition.capitalize(), *cell.sheet.notes
        texts.append("\n".join(about))
    elif shapely.intersects(rendering.shore, place).any():
        texts.append("Land\nFrom the built-in world shoreline")
    return texts


def _rank(kind: str, is_large: bool) -> int:
    """Marks and hazards; the depth; lines and areas; and last what is said of the survey."""
    if kind in SKIN_OF_THE_EARTH or kind in _ONLY_NEAREST:
        return 1 if kind == "SOUNDG" else 2 if is_large else 3
    return 4 if kind.startswith("M_") else 3 if is_large else 0


def caption_of(rendering: Rendering, frame: Frame) -> str:
    """For the middle of the view."""
    view = frame.view
    sources = {each.sheet.credit for each in rendering.layers if each.sheet.credit and each.within(view.bounds).any()}
    notes = [f"Schemes NOT OFFICIAL, {credit}" for credit in sorted(sources)]  # first, since a long caption is cut
    if cell := _top_cell(rendering, view.x_nm, view.y_nm):
        made_for = cell.sheet.scale
        notes += [f"{cell.sheet.name} 1:{made_for:,}", f"depths in metres, safe {rendering.content.depth_m:g} m"]
        notes += ["SOME OBJECTS NOT UNDERSTOOD"] if cell.sheet.notes else []
    else:
        land_in_sight = shapely.intersects(shapely.envelope(rendering.shore), shapely.box(*view.bounds)).any()
        made_for = _SHORELINE_SCALE if land_in_sight else None
        notes.append(_without_cell(rendering, view.x_nm, view.y_nm))
    if made_for and made_for / frame.scale >= _OVERSCALED_FROM:
        notes.append(f"OVERSCALED ×{made_for / frame.scale:.1f}")
    if rendering.faults:
        notes.append("A CELL COULD NOT BE READ")
    if rendering.left_out:
        notes.append(f"zoom in for {rendering.left_out} more cells")
    return " · ".join(notes)


def _without_cell(rendering: Rendering, x_nm: float, y_nm: float) -> str:
    for layers in rendering.layers:
        for index in np.flatnonzero(layers.within(Bounds.around(x_nm, y_nm, 0))) if layers.cover is None else ():
            if layers.sheet.features[index].kind == "DEPARE" and shapely.intersects_xy(
                layers.shapes[index], x_nm, y_nm
            ):
                return f"Depths from {layers.sheet.name} only"
    chart = rendering.content.chart
    if chart.cells:
        return "No cell covers this place: no depths"
    return "World shoreline only: no depths" if chart.shoreline else "No shoreline and no depths"


def _top_cell(rendering: Rendering, x_nm: float, y_nm: float) -> Layers | None:
    covering = (
        each for each in reversed(rendering.layers) if each.cover and shapely.intersects_xy(each.cover, x_nm, y_nm)
    )
    return next(covering, None)
