"""Boxes and shapes in degrees, and how they come onto a plane."""

import contextlib
import copy
import math
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.model import Bounds, Plane

Geometries = NDArray[np.object_]

_SAMPLES_A_SIDE = 17
_PAD_SHARE = 0.02
_PAD_DEG = 0.001


class GeoBox(NamedTuple):
    """Degrees. Across the 180th meridian, west is below -180 or east above 180."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def covering(cls, plane: Plane, bounds: Bounds) -> "GeoBox":
        """A box that holds all of `bounds`, and a little more."""
        west, south, east, north = bounds
        x, y = np.meshgrid(np.linspace(west, east, _SAMPLES_A_SIDE), np.linspace(south, north, _SAMPLES_A_SIDE))
        lat, lon = plane.lat_lon(x.ravel(), y.ravel())
        middle = lon[len(lon) // 2]
        lon = middle + (lon - middle + 180) % 360 - 180
        pad_lat, pad_lon = (_PAD_SHARE * float(np.ptp(degrees)) + _PAD_DEG for degrees in (lat, lon))
        low, high = max(float(lat.min()) - pad_lat, -90.0), min(float(lat.max()) + pad_lat, 90.0)
        if np.ptp(lon) < 170:
            return cls(float(lon.min()) - pad_lon, low, float(lon.max()) + pad_lon, high)
        return cls(-180.0, low, 180.0, 90.0) if high > -low else cls(-180.0, -90.0, 180.0, high)  # round a pole

    def turns(self) -> tuple["GeoBox", ...]:
        """This box, and the same place a turn of the globe to the west and to the east."""
        return tuple(GeoBox(self.west + turn, self.south, self.east + turn, self.north) for turn in (0, -360, 360))

    def meets(self, boxes: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Which rows of west, south, east and north touch this box, on either side of 180°."""
        west, south, east, north = boxes.T
        in_longitude = [(west <= box.east) & (east >= box.west) for box in self.turns()]
        found: NDArray[np.bool_] = (south <= self.north) & (north >= self.south) & np.any(in_longitude, axis=0)
        return found


def geometries(*shapes: BaseGeometry) -> Geometries:
    return np.array(shapes, dtype=object)


def mend(shapes: Geometries) -> Geometries:
    """The same shapes, valid. An area with no width is kept as a line or a point."""
    shapes = shapes.copy()
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure")
    return shapes


def simple_parts(shapes: Geometries) -> Geometries:
    """The single points, lines and polygons that the shapes are made of."""
    parts: Geometries = shapely.get_parts(shapely.get_parts(shapes))
    return parts[~shapely.is_empty(parts)]


def polygons_of(shapes: Geometries) -> Geometries:
    parts = simple_parts(shapes)
    polygons: Geometries = parts[shapely.get_dimensions(parts) == 2]
    return polygons


def merged(polygons: Geometries) -> BaseGeometry:
    """Their union, which is many times quicker where they tile an area edge to edge, as a cell's depth areas do."""
    with contextlib.suppress(shapely.errors.GEOSException):
        union = shapely.coverage_union_all(polygons)
        if union.is_valid and math.isclose(union.area, shapely.area(polygons).sum(), rel_tol=1e-11):
            return union
    return shapely.union_all(polygons)


def onto(plane: Plane, shapes: Geometries, longest_deg: float = 1.0) -> Geometries:
    """Valid shapes on the plane. An edge longer than `longest_deg` is straight in degrees, and so bends."""
    if not len(shapes):
        return shapes
    long = shapely.length(shapes) > longest_deg
    shapes = shapes.copy()
    shapes[long] = shapely.segmentize(shapes[long], longest_deg)
    # Neighbours on a chart share their corners, and finding each once is quicker than projecting it again.
    lon, lat = shapely.get_coordinates(shapes).T
    corners, which = np.unique(lon + 1j * lat, return_inverse=True)
    xy_nm = np.column_stack(plane.xy(corners.imag, corners.real))
    return mend(shapely.set_coordinates(shapes, xy_nm[which]))


def without(shapes: Geometries, area: BaseGeometry) -> Geometries:
    """Each shape less what lies in `area`; it may be empty."""
    area = copy.copy(area)  # threads may not share a prepared shape
    shapely.prepare(area)
    shapes = shapes.copy()
    hidden = shapely.contains_properly(area, shapes)
    cut = ~hidden & (shapely.get_dimensions(shapes) > 0) & shapely.intersects(area, shapes)
    shapes[hidden] = shapely.Polygon()
    shapes[cut] = shapely.difference(shapes[cut], area)
    return shapes
