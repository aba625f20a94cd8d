"""What one chart file holds. Overlays and S-57 cells alike speak in S-57's classes and attributes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart._geo import GeoBox, Geometries, geometries
from searoom.model import Floats

AIS_HAZARD = "AIS_HAZARD"  # the zone round something that AIS reports
NO_GO = "NO_GO"  # the user's own class, which S-57 lacks
# S-57's group 1, which must tile a cell's cover with no gap.
SKIN_OF_THE_EARTH = {"DEPARE", "DRGARE", "LNDARE", "UNSARE", "FLODOC", "HULKES", "PONTON"}


@dataclass(frozen=True, eq=False, slots=True)
class Feature:
    kind: str  # an S-57 object class such as DEPARE, or NO_GO
    shape: BaseGeometry  # valid, in longitude and latitude
    attributes: Mapping[str, Any]  # by S-57 acronym; what is unknown is absent

    @property
    def name(self) -> str:
        return str(self.attributes.get("OBJNAM", ""))


@dataclass(frozen=True, eq=False)
class Sheet:
    """A cell, which hides the shoreline and smaller scales within its `cover`; or an overlay, which hides nothing."""

    name: str
    features: tuple[Feature, ...]
    cover: BaseGeometry | None = None
    scale: int | None = None  # 80000 for 1:80,000
    edition: str = ""
    path: Path | None = None  # of an overlay
    notes: tuple[str, ...] = ()  # what its reader had to assume
    drawn: bool = False  # an overlay that this program wrote, and so may edit

    @cached_property
    def shapes(self) -> Geometries:
        return geometries(*(feature.shape for feature in self.features))

    @cached_property
    def boxes(self) -> Floats:
        return np.asarray(shapely.bounds(self.shapes)).reshape(-1, 4)

    @property
    def box(self) -> GeoBox:
        return GeoBox(*self.boxes[:, :2].min(axis=0).tolist(), *self.boxes[:, 2:].max(axis=0).tolist())

    def hides(self, other: "Sheet") -> bool:
        """Cells of one scale do not hide each other: where they overlap, the dangers of both count."""
        return self.scale is not None and other.scale is not None and self.scale < other.scale

    def near(self, box: GeoBox) -> list[Feature]:
        return [self.features[index] for index in np.flatnonzero(box.meets(self.boxes))]
