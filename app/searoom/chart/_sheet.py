"""What one chart file holds. Overlays and S-57 cells alike speak in S-57's classes and attributes."""

from collections.abc import Mapping, Sequence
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
ASSUMED_WIDTH = "width_assumed"  # our own attribute of a lane whose limits were not found, in miles
# S-57's group 1, which must tile a cell's cover with no gap.
SKIN_OF_THE_EARTH = {"DEPARE", "DRGARE", "LNDARE", "UNSARE", "FLODOC", "HULKES", "PONTON"}

_NAMES_GIVEN = 3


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
    credit: str = ""  # of schemes that are not official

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


def codes(attributes: Mapping[str, Any], name: str) -> list[int]:
    """An attribute that is one code or a list of them."""
    value = attributes.get(name, "")
    if isinstance(value, int | float):
        return [int(value)]
    return [int(part) for part in str(value).split(",") if part.strip().isdecimal()]


def tally(what: str, names: Sequence[str], count: int | None = None) -> list[str]:
    """A sheet's note that counts some features and names the first few; none if there are none."""
    more = "; and others" if len(names) > _NAMES_GIVEN else ""
    return [f"{what}: {count or len(names):,} ({'; '.join(names[:_NAMES_GIVEN])}{more})."] if names else []
