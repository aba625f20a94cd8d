"""What one picture of the chart shows."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

from PySide6.QtCore import QRectF
from PySide6.QtGui import QTransform

from searoom.chart import Chart
from searoom.model import METRES_PER_NM, Plane, wrap_deg
from searoom.ui.common import PaletteName, View

Category = Literal["base", "standard", "full"]
CATEGORIES: tuple[Category, ...] = get_args(Category)

_PIXEL_M = 0.0254 / 96
_MARGIN_SHARE = 0.2  # drawn beyond each edge, so that a pan shows chart at once
_LEAST_MARGIN_SHARE = 0.06
_SAME_ANGLE_DEG = 0.05


@dataclass(frozen=True)
class Content:
    chart: Chart
    plane: Plane
    depth_m: float
    palette: PaletteName
    category: Category


@dataclass(frozen=True)
class Frame:
    """A view, and the density of the pixels that it is drawn in."""

    view: View
    pixel_ratio: float = 1.0

    @cached_property
    def from_pixels(self) -> QTransform:
        return self.view.transform.inverted()[0]

    @property
    def scale(self) -> float:
        """80000 for 1:80,000."""
        return METRES_PER_NM / self.view.px_per_nm / _PIXEL_M

    def with_margin(self) -> "Frame":
        view = self.view
        width, height = (size + 2 * round(_MARGIN_SHARE * size) for size in (view.width_px, view.height_px))
        return replace(self, view=replace(view, width_px=width, height_px=height))

    def place_of(self, other: "Frame") -> QRectF:
        """Where another frame lies, in this one's pixels."""
        return (other.from_pixels * self.view.transform).mapRect(other.view.rect)

    def serves(self, wanted: "Frame") -> bool:
        """Whether a picture of this frame shows that one sharply, with some room to pan."""
        spare_px = _LEAST_MARGIN_SHARE * min(wanted.view.width_px, wanted.view.height_px)
        return (
            math.isclose(self.view.px_per_nm, wanted.view.px_per_nm, rel_tol=1e-4)
            and abs(wrap_deg(self.view.up_deg - wanted.view.up_deg)) < _SAME_ANGLE_DEG
            and self.pixel_ratio == wanted.pixel_ratio
            and self.view.rect.adjusted(spare_px, spare_px, -spare_px, -spare_px).contains(self.place_of(wanted))
        )
