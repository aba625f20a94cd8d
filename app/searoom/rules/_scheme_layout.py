"""A chart's separation schemes, laid out for the Rule 10 kernels."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.chart import Chart, SchemePart, edges_of
from searoom.model import Plane, Records, Track
from searoom.rules._scheme import INSHORE, LANE, LANE_MIDDLE, LINE, PART, VIOLATION, ZONE, Scheme, scheme_violations
from searoom.rules._scheme_flows import Flows

_KINDS: dict[str, int] = {"lane": LANE, "separation_zone": ZONE, "separation_line": LINE, "inshore_zone": INSHORE}
_OFF_THE_SIDE_NM = 0.2  # Rule 10(b)(ii): keep clear of the separation line or zone
_MANY_PARTS = 100  # the North Sea has over a thousand. Nearest first, a leg need look only at the first few
_ORIGIN = shapely.Point(0, 0)


@dataclass(frozen=True, eq=False)
class SchemeLayout:
    """`shapes` are those of `scheme.parts`."""

    scheme: Scheme
    shapes: NDArray[np.object_]

    @classmethod
    def of(cls, parts: tuple[SchemePart, ...]) -> "SchemeLayout":
        lanes = Flows(parts)
        pieces: list[tuple[int, BaseGeometry, float]] = []
        for part in parts:
            kind = _KINDS.get(part.kind)
            if kind == LANE and part.direction_deg is not None:
                pieces.append((LANE, part.shape, part.direction_deg))
                pieces.append((LANE_MIDDLE, _middle(part.shape, part.direction_deg), part.direction_deg))
            elif kind == ZONE:
                pieces += [(ZONE, shape, direction_deg) for shape, direction_deg in lanes.reaches_of(part.shape)]
            elif kind is not None:
                stretches = _segments(part.shape) if kind == LINE else [part.shape]
                pieces += [(kind, shape, lanes.beside(shape)) for shape in stretches]
        if len(pieces) > _MANY_PARTS:
            pieces.sort(key=lambda piece: piece[1].distance(_ORIGIN))
        shapes = np.array([piece[1] for piece in pieces], object)
        beyond_nm = np.minimum.accumulate(shapely.distance(shapes, _ORIGIN)[::-1])[::-1]
        rows, edges, count = [], [np.zeros((0, 4))], 0
        for (kind, shape, direction_deg), off_nm in zip(pieces, beyond_nm, strict=True):
            own_edges = np.vstack(edges_of(np.array([shape])))
            rows.append((kind, count, count + len(own_edges), direction_deg, shape.bounds, off_nm))
            edges.append(own_edges)
            count += len(own_edges)
        return cls(Scheme(np.array(rows, PART), np.vstack(edges)), shapes)

    def open_to(self, track: Track) -> NDArray[np.bool_]:
        """The inshore zones that she may use, because they hold her start or her goal (Rule 10(d))."""
        ends = shapely.multipoints(track.xy_nm[[0, -1]])
        is_open: NDArray[np.bool_] = (self.scheme.parts["kind"] == INSHORE) & shapely.intersects(self.shapes, ends)
        return is_open

    def near(self, track: Track, within_nm: float) -> bool:
        return bool(shapely.dwithin(self.shapes, shapely.linestrings(track.xy_nm), within_nm).any())

    def judge(self, track: Track) -> tuple[Records, float, float]:
        """Her violations, her miles along a lane, and her untidy miles."""
        found = np.zeros(4 * len(track.knots) + len(self.shapes), VIOLATION)
        count, along_nm, untidy_nm = scheme_violations(self.scheme, self.open_to(track), track.knots, found)
        return found[:count], along_nm, untidy_nm


@lru_cache(maxsize=8)
def scheme_layout(chart: Chart, plane: Plane) -> SchemeLayout:
    return SchemeLayout.of(chart.scheme(plane))


def _segments(line: BaseGeometry) -> list[BaseGeometry]:
    return [shapely.LineString(edge.reshape(2, 2)) for edge in np.vstack(edges_of(np.array([line])))]


def _middle(lane: BaseGeometry, direction_deg: float) -> BaseGeometry:
    """The lane without a strip along each side."""
    flow = np.array([math.sin(math.radians(direction_deg)), math.cos(math.radians(direction_deg))])
    edges = edges_of(np.array([lane]))[0].reshape(-1, 2, 2)
    runs = edges[:, 1] - edges[:, 0]
    sides = shapely.multilinestrings(edges[abs(runs @ flow) > 0.8 * np.hypot(*runs.T)])
    width_nm = lane.area / np.ptp(edges[:, 0] @ flow)
    middle = lane.difference(shapely.buffer(sides, min(_OFF_THE_SIDE_NM, width_nm / 4), quad_segs=1))
    return lane if middle.is_empty else middle
