"""The middle of a channel, found from its two banks and cut into short, straight reaches."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.chart._geo import Geometries, geometries
from searoom.model import CHANNEL_WIDTHS, OFF_SIDE_NM, Floats, Records, record

# `east` and `north` run along it, either way. A fairway is `charted`; narrow water is only worked out from its banks.
REACH = record(x_nm="f8", y_nm="f8", east="f8", north="f8", half_length_nm="f8", half_width_nm="f8", charted="?")
Places = NDArray[np.complexfloating]  # x + iy

_OPPOSITE_DEG = 105.0  # two banks are at least so far apart as seen from the middle. Else it is a corner or a cove
_SHORTEST_REACH_NM = 0.1


def reaches_in(water: BaseGeometry, banks: BaseGeometry, step_nm: float, widest_nm: float) -> Records:
    """Of the parts of `water` that are narrow and long. The banks are sampled at every step."""
    xy_nm = np.unique(shapely.get_coordinates(banks.simplify(step_nm / 4).segmentize(step_nm)).round(6), axis=0)
    xy_nm += np.random.default_rng(0).normal(0, step_nm / 500, xy_nm.shape)  # GEOS may fail on points in a line
    found = [np.zeros(0, REACH)]
    if len(xy_nm) > 3:
        samples = shapely.STRtree(np.asarray(shapely.points(xy_nm)))
        found += [_cut(line, samples) for line in _middle_lines(water, xy_nm, step_nm, widest_nm)]
    return np.concatenate(found, dtype=REACH)


def _middle_lines(water: BaseGeometry, xy_nm: Floats, step_nm: float, widest_nm: float) -> Geometries:
    """The centres of the circles that touch both banks: the part of the Voronoi diagram that lies between them."""
    rings = shapely.get_coordinates(shapely.delaunay_triangles(shapely.multipoints(xy_nm))) @ (1, 1j)
    rings = rings.reshape(-1, 4)
    centres = _circle_centres(rings[:, 0], rings[:, 1], rings[:, 2])
    radii_nm = abs(centres - rings[:, 0])
    fits = radii_nm <= widest_nm / 2
    fits[fits] = shapely.contains_xy(water, centres[fits].real, centres[fits].imag)
    rings, centres, radii_nm = rings[fits], centres[fits].round(6), radii_nm[fits]
    starts, ends = rings[:, :3].ravel(), rings[:, 1:].ravel()
    order = np.argsort(starts + ends)  # which brings together the two triangles that share a side
    shared = np.flatnonzero(np.diff((starts + ends)[order]) == 0)
    one, other, chords_nm = order[shared] // 3, order[shared + 1] // 3, abs(ends - starts)[order[shared]]
    least_nm = 2 * np.maximum(radii_nm[one], radii_nm[other]) * math.sin(math.radians(_OPPOSITE_DEG / 2))
    kept = (chords_nm >= np.maximum(least_nm, 1.5 * step_nm)) & (centres[one] != centres[other])
    links = np.column_stack([centres[one[kept]], centres[other[kept]]])
    if len(links) == 0:
        return geometries()
    lines: Geometries = shapely.get_parts(
        shapely.line_merge(shapely.multilinestrings(np.stack([links.real, links.imag], axis=-1)))
    )
    return lines[shapely.length(lines) > OFF_SIDE_NM]


def _circle_centres(first: Places, second: Places, third: Places) -> Places:
    """NaN or infinite for three places in a line."""
    one, other = second - first, third - first
    with np.errstate(divide="ignore", invalid="ignore"):
        centres: Places = first + (abs(one) ** 2 * other - abs(other) ** 2 * one) / (2j * (one.conj() * other).imag)
    return centres


def _cut(line: shapely.LineString, banks: shapely.STRtree) -> Records:
    """No reaches, if the line is too short for a channel."""

    def along(count: int) -> Places:
        places: Places = shapely.get_coordinates(
            shapely.line_interpolate_point(line, np.linspace(0, 1, count), normalized=True)
        ) @ (1, 1j)
        return places

    def off_banks_nm(places: Places) -> Floats:
        points = shapely.points(places.real, places.imag)
        off_nm: Floats = banks.query_nearest(points, return_distance=True, all_matches=False)[1]
        return off_nm

    width_nm = 2 * float(np.median(off_banks_nm(along(9))))
    if line.length + width_nm < CHANNEL_WIDTHS * width_nm:  # the line stops half a width short of each end
        return np.zeros(0, REACH)
    corners = along(math.ceil(line.length / max(width_nm, _SHORTEST_REACH_NM)) + 1)
    runs, middles = np.diff(corners), (corners[1:] + corners[:-1]) / 2
    reaches = np.zeros(len(runs), REACH)
    reaches["x_nm"], reaches["y_nm"], reaches["half_length_nm"] = middles.real, middles.imag, abs(runs) / 2
    reaches["east"], reaches["north"] = runs.real / abs(runs), runs.imag / abs(runs)
    reaches["half_width_nm"] = np.median(off_banks_nm(along(3 * len(runs))).reshape(-1, 3), axis=1)
    return reaches
