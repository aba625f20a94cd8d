"""The direction of the traffic beside a separation zone or line, which is what a crossing must be square to."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.chart import SchemePart, geometries, polygons_of
from searoom.model import Floats
from searoom.rules._scheme import SQUARE_DEG

_BESIDE_NM = 0.1
_SAMPLE_NM = 0.5


class Flows:
    def __init__(self, parts: tuple[SchemePart, ...]) -> None:
        lanes = [part for part in parts if part.kind == "lane" and part.direction_deg is not None]
        self._directions_deg = np.array([lane.direction_deg for lane in lanes], float)
        self._lanes = shapely.STRtree([lane.shape for lane in lanes])

    def beside(self, shape: BaseGeometry) -> float:
        """That of the lane nearest its middle, or NaN if there are no lanes."""
        nearest = self._lanes.query_nearest(shape.centroid)
        return float(self._directions_deg[nearest.min()]) if len(nearest) else math.nan

    def reaches_of(self, zone: BaseGeometry) -> list[tuple[BaseGeometry, float]]:
        """A zone that bends with its lanes has no one direction, so each part of it takes the nearest lane's."""
        whole = [(zone, self.beside(zone))]
        places, lanes = self._shores(zone)
        directions_deg = self._directions_deg[lanes]
        if len(places) < 2 or not (abs((directions_deg - whole[0][1] + 90) % 180 - 90) > SQUARE_DEG / 2).any():
            return whole
        cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(places), extend_to=zone, ordered=True))
        cells = shapely.make_valid(cells)
        return [
            (part, float(direction_deg))
            for direction_deg in np.unique(directions_deg)
            for part in polygons_of(geometries(shapely.union_all(cells[directions_deg == direction_deg]) & zone))
        ] or whole

    def _shores(self, zone: BaseGeometry) -> tuple[Floats, NDArray[np.intp]]:
        """Places on its outline that have a lane beside them, and that lane."""
        count = max(round(zone.length / _SAMPLE_NM), 8)
        outline = geometries(zone.boundary)
        places = shapely.line_interpolate_point(outline, (np.arange(count) + 0.5) / count, normalized=True)
        found, lanes = self._lanes.query_nearest(places, _BESIDE_NM, all_matches=False)
        xy_nm, first = np.unique(shapely.get_coordinates(places[found]).round(4), axis=0, return_index=True)
        return xy_nm, lanes[first]
