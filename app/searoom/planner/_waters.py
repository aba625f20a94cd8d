"""The water that the search may use: a danger raster for each depth that its ships need."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart import OPEN_SEA, Raster, danger_chart, danger_raster, sound_along
from searoom.model import DREDGED_MARGIN_NM, NODE, SEARCH_TOLERANCE_NM, Bounds, Records, Scene, Track, joined
from searoom.rules import charted_part, danger_finding, tight_fairways

_CELLS = 2_000_000
_MOST_DEPTHS = 4
_LEAST_ROOM_NM = 3.0
_TURNING_ROOM_NM = 1.0


@dataclass(frozen=True, eq=False)
class Waters:
    """The rasters share `raster`'s corner and cell. `layers` says which is a ship's; one in open water has none."""

    scene: Scene
    raster: Raster
    clearances_nm: Records
    layers: Mapping[int, int]

    @classmethod
    def round(
        cls, scene: Scene, tracks: Mapping[int, Track], room: float = 1.0, detours: Sequence[Records] = ()
    ) -> "Waters":
        """Round these ships' tracks, with room to manoeuvre, and taking in the nodes of some detours."""
        scenario, chart = scene.scenario, danger_chart(scene.scenario, *(scene.scenario.ships[k] for k in tracks))
        x_nm, y_nm = np.vstack([track.xy_nm for track in tracks.values()]).T
        room_nm = max(
            _LEAST_ROOM_NM, 1.8 * scene.hulls["domain"]["reach_nm"].max(), np.hypot(np.ptp(x_nm), np.ptp(y_nm)) / 8
        )
        bounds = Bounds.around(x_nm, y_nm, room * room_nm)
        if detours:
            nodes = joined(detours, NODE)
            wider = Bounds.around(nodes["x_nm"], nodes["y_nm"], _TURNING_ROOM_NM)
            bounds = Bounds(*map(min, bounds[:2], wider[:2]), *map(max, bounds[2:], wider[2:]))
        needs_m = {index: scenario.depth_needed_m(scenario.ships[index]) for index in tracks}
        depths_m = sorted(set(needs_m.values()), reverse=True)[: _MOST_DEPTHS if scenario.charts else 1]
        rasters = [danger_raster(chart, scene.plane, bounds, depth_m, _CELLS) for depth_m in depths_m]
        if rasters[0] is OPEN_SEA:
            return cls(scene, OPEN_SEA, OPEN_SEA.clearance_nm[None], {})
        grids = [raster.clearance_nm for raster in rasters if raster is not OPEN_SEA]
        layers = {index: sum(depth_m >= need_m for depth_m in depths_m) - 1 for index, need_m in needs_m.items()}
        stack = np.stack(grids) if len(grids) > 1 else grids[0][None]
        stack = _opened_in(tight_fairways(scene, bounds), rasters[0], stack, scenario.settings.margin_nm)
        return cls(scene, rasters[0], stack, {index: layer for index, layer in layers.items() if layer < len(grids)})

    def raster_of(self, index: int) -> Raster:
        return (
            self.raster._replace(clearance_nm=self.clearances_nm[self.layers[index]])
            if index in self.layers
            else OPEN_SEA
        )

    def opened_along(self, tracks: Mapping[int, Track]) -> "Waters":
        """The raster errs toward danger. Where a track passes the true chart, so do the cells that it crosses."""
        margin_nm, raster, grids = self.scene.scenario.settings.margin_nm, self.raster, self.clearances_nm
        for index, track in tracks.items():
            if sum(sound_along(self.raster_of(index), track.knots, margin_nm + raster.cell_nm)[:2]) == 0:
                continue
            if (
                finding := danger_finding(self.scene, index, track := charted_part(self.scene, index, track))
            ) and finding.unsafe:
                continue
            points = shapely.get_coordinates(shapely.LineString(track.xy_nm).segmentize(raster.cell_nm / 4))
            corners = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]) * (raster.cell_nm / 8 + 2 * SEARCH_TOLERANCE_NM)
            cells = (points[:, None] + corners - (raster.west_nm, raster.south_nm)) / raster.cell_nm
            columns, rows = np.clip(cells.reshape(-1, 2).astype(int), 0, np.array(grids.shape[:0:-1]) - 1).T
            grids = grids.copy() if grids is self.clearances_nm else grids
            grid = grids[self.layers[index]]
            grid[rows, columns] = np.maximum(grid[rows, columns], 1.001 * margin_nm + 1e-6)
        return replace(self, clearances_nm=grids)


def _opened_in(fairways: BaseGeometry, raster: Raster, grids: Records, margin_nm: float) -> Records:
    """Cells of these fairways that keep the lesser margin are taken to keep the usual one."""
    if fairways.is_empty:
        return grids
    grids = grids.copy()
    layers, rows, columns = np.nonzero((grids > max(DREDGED_MARGIN_NM - raster.cell_nm, 0.0)) & (grids < margin_nm))
    x_nm, y_nm = raster.west_nm + (columns + 0.5) * raster.cell_nm, raster.south_nm + (rows + 0.5) * raster.cell_nm
    inside = shapely.contains_xy(fairways, x_nm, y_nm)
    grids[layers[inside], rows[inside], columns[inside]] = 1.001 * margin_nm
    return grids
