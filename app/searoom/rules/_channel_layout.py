"""The channels and marks along one ship's way, as they bind her, and her departures from them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from searoom.chart import Geometries, Mark, load_chart, waterways_near
from searoom.model import (
    BEHIND_MARK_NM,
    BUOY_BERTH_NM,
    METRES_PER_NM,
    NARROW_LENGTHS,
    NARROW_NM,
    SEARCH_TOLERANCE_NM,
    SMALL_CRAFT_M,
    TWO_SIDES_LENGTHS,
    Floats,
    Records,
    Scene,
    Ship,
    Track,
    intended_track,
    made_good_state,
    route_nodes,
)
from searoom.rules._channel import BAR, SIDED_REACH, Channels, OffSide, judge_channels, place_in, way_along
from searoom.rules._finding import Finding
from searoom.rules._threat import ChannelWay

BUOYAGE = "Buoyage"
_CHECKED_NM, _SEARCHED_NM = 1.5, 2.5  # either side of a track
_RAGGED = 1.4  # half widths: how far a natural bank may lie from the middle
_MIDDLE = 0.2  # half widths either side, in which a ship that may keep the middle is doing so
_LEAST_MIDDLE_NM = 0.01
_EDGE = 0.85  # half widths
_WIDTHS_TO_CROSS_OVER = 1.5
_BOUND_BEHIND_NM = 0.25  # a goal so near the wrong side of a mark is a reason to go there
_BERTH_SHARE = 1 / 6  # of the water on a mark's proper side
_NO_WAY_ROUND = 3.0  # for the search, a bar that her route crosses is so much longer
_DEPTH_STEP_M = 2.0


@dataclass(frozen=True, eq=False)
class ChannelLayout:
    """`bars` are those of `marks`."""

    reaches: Records
    bars: Records
    marks: tuple[Mark, ...]

    @classmethod
    def along(cls, scene: Scene, index: int, track: Track, within_nm: float = _CHECKED_NM) -> "ChannelLayout":
        ship, line = scene.scenario.ships[index], shapely.linestrings(track.xy_nm)
        depth_m = scene.scenario.depth_needed_m(ship)
        reaches, marks = waterways_near(load_chart(scene.scenario), scene.plane, track.xy_nm, within_nm, depth_m)
        if len(reaches) + len(marks) == 0:
            return cls(np.zeros(0, SIDED_REACH), np.zeros(0, BAR), ())
        reaches = _sided(reaches, ship)
        reaches = reaches[shapely.dwithin(line, _points(reaches), within_nm + reaches["half_width_nm"])]
        bars = np.array([_bar(mark, ship) for mark in marks], BAR)
        layout = cls(reaches, bars, marks)
        return layout._with(reaches, (bars["length_nm"] > 0) & shapely.dwithin(line, _points(bars), within_nm))

    @classmethod
    def to_plan_by(cls, scene: Scene, index: int, track: Track, within_nm: float = _CHECKED_NM) -> "ChannelLayout":
        """Without what she cannot help: where she is until she can act, and where her goal lies."""
        layout, start = cls.along(scene, index, track, within_nm), scene.starts[index]
        reaches, bars, bound_s = layout.reaches, layout.bars, scene.scenario.decision_time_s + scene.hulls[index].lag_s
        if layout.empty:
            return layout
        first, last = map(shapely.Point, track.xy_nm[[0, -1]])
        if scene.scenario.ships[index].route and not scene.scenario.open_ended:  # a run may stop short of her goal
            last = shapely.Point(route_nodes(scene, index)[["x_nm", "y_nm"]][-1].tolist())
        crossing_nm = reaches["half_length_nm"] + 2 * _WIDTHS_TO_CROSS_OVER * reaches["half_width_nm"]
        excused = shapely.dwithin(_points(reaches), last, crossing_nm)
        side, passed = layout.judge(track.until(max(bound_s, 1.0)))
        if side.length_nm > 0:
            excused |= shapely.dwithin(_points(reaches), first, start.speed_kn * bound_s / 3600 + crossing_nm)
        middles = _points(bars, bars["length_nm"] / 2)
        bound_behind = shapely.dwithin(middles, last, np.maximum(bars["length_nm"] / 2, _BOUND_BEHIND_NM))
        return layout._with(reaches[~excused], np.isinf(passed[:, 0]) & ~bound_behind)

    @property
    def empty(self) -> bool:
        return len(self.reaches) + len(self.bars) == 0

    def judge(self, track: Track) -> tuple[OffSide, Floats]:
        """With a row for each bar: when she crosses it, and how far to starboard of her the mark is."""
        passed = np.zeros((len(self.bars), 2))
        if self.empty:
            return OffSide(0.0, 0.0, math.inf, 0.0, 0.0, 0.0), passed
        return judge_channels(self.reaches, self.bars, track.knots, passed), passed

    def _with(self, reaches: Records, kept: NDArray[np.bool_]) -> "ChannelLayout":
        return ChannelLayout(reaches, self.bars[kept], tuple(self.marks[k] for k in np.flatnonzero(kept)))


def keeps_to_channels(scene: Scene, index: int) -> bool:
    """On a watch with no route, her way through a channel is not known: she gets cautions there, and no orders."""
    return not scene.scenario.open_ended or bool(scene.scenario.ships[index].route)


def channel_departures(scene: Scene, index: int, track: Track) -> Iterator[Finding]:
    if not keeps_to_channels(scene, index):
        return
    layout, name = ChannelLayout.to_plan_by(scene, index, track), scene.name(index)
    side, passed = layout.judge(track)
    if side.excess > 1:
        yield Finding(name, "channel_side", "Rule 9(a)", "rule", *track.at(side.worst_s)[:3], value=side.length_nm)
    for mark, (t_s, off_nm) in zip(layout.marks, passed.tolist(), strict=True):
        if t_s < math.inf:
            yield Finding(name, "mark_side", BUOYAGE, "house", *track.at(t_s)[:3], value=abs(off_nm), mark=mark)


def channels_for_search(scene: Scene, tracks: Mapping[int, Track]) -> Channels:
    """Near each ship's track. They are a little stricter than the final check's, and keep her off the buoys."""
    layouts = [ChannelLayout.to_plan_by(scene, index, track, _SEARCHED_NM) for index, track in tracks.items()]
    reaches = np.zeros((len(layouts), max(len(each.reaches) for each in layouts)), SIDED_REACH)
    bars = np.zeros((len(layouts), max(len(each.bars) for each in layouts)), BAR)
    for row, (index, layout) in enumerate(zip(tracks, layouts, strict=True)):
        reaches[row, : len(layout.reaches)], bars[row, : len(layout.bars)] = layout.reaches, layout.bars
        if len(layout.bars):
            crossed = np.isfinite(layout.judge(intended_track(scene, index))[1][:, 0])
            hers, berths_nm = bars[row, : len(layout.bars)], np.array([mark_berth_nm(mark) for mark in layout.marks])
            hers["length_nm"] = hers["length_nm"] * np.where(crossed, _NO_WAY_ROUND, 1.0) + berths_nm
            hers["x_nm"] -= berths_nm * hers["east"]
            hers["y_nm"] -= berths_nm * hers["north"]
    reaches["own_side_nm"] += 2 * SEARCH_TOLERANCE_NM
    return Channels(reaches, bars, np.array([keeps_to_channels(scene, index) for index in tracks]))


def mark_berth_nm(mark: Mark) -> float:
    return float(np.clip(_BERTH_SHARE * mark.water_nm, *BUOY_BERTH_NM))


def way_in_channel(scene: Scene, her: Ship, her_track: Track, track: Track, t_s: float) -> ChannelWay | None:
    """How a track goes at a time, if another ship then follows a channel."""
    hers, own = made_good_state(her_track.at(t_s)), made_good_state(track.at(t_s))
    depth_m = _DEPTH_STEP_M * math.ceil(scene.scenario.depth_needed_m(her) / _DEPTH_STEP_M)  # ships share the work
    reaches = waterways_near(load_chart(scene.scenario), scene.plane, np.array([hers[1:3]]), NARROW_NM[1], depth_m)[0]
    if len(reaches) == 0:
        return None
    reaches = _sided(reaches, her)
    off_nm = np.hypot(reaches["x_nm"] - hers.x_nm, reaches["y_nm"] - hers.y_nm)
    for reach in reaches[off_nm < 1.1 * np.hypot(reaches["half_length_nm"], reaches["far_edge_nm"])]:
        her_way, way = way_along(reach, hers.east, hers.north), way_along(reach, own.east, own.north)
        if her_way and abs(place_in(reach, hers.x_nm, hers.y_nm)[1]) <= -reach.far_edge_nm:
            return "across" if way == 0 else "same way" if way == her_way else "opposite way"
    return None


def _sided(reaches: Records, ship: Ship) -> Records:
    """Those that are narrow for her. Only a fairway with room for two has a middle line exact enough to keep off."""
    narrow_nm = np.clip(NARROW_LENGTHS * ship.length_m / METRES_PER_NM, *NARROW_NM)
    reaches = reaches[reaches["charted"] | (2 * reaches["half_width_nm"] <= narrow_nm)]
    sided, half_nm = np.zeros(len(reaches), SIDED_REACH), reaches["half_width_nm"]
    for name in ("x_nm", "y_nm", "east", "north", "half_length_nm", "half_width_nm"):
        sided[name] = reaches[name]
    two_sides_nm = max(TWO_SIDES_LENGTHS * ship.length_m / METRES_PER_NM, NARROW_NM[0])
    two_sides = reaches["charted"] & (2 * half_nm >= two_sides_nm)
    sided["own_side_nm"] = np.where(two_sides, _MIDDLE / 2 * half_nm, -np.maximum(_MIDDLE * half_nm, _LEAST_MIDDLE_NM))
    sided["far_edge_nm"] = -half_nm * np.where(reaches["charted"], 1.0, _RAGGED)
    sided["near_edge_nm"] = np.where(reaches["charted"] & (ship.length_m >= SMALL_CRAFT_M), _EDGE * half_nm, np.inf)
    return sided


def _bar(mark: Mark, ship: Ship) -> tuple[float, float, float, float, float, bool]:
    """A small craft may keep outside the marks of a ship channel, where there is water for her."""
    lateral = mark.kind in ("port", "starboard")
    open_nm = 0.0 if lateral and ship.length_m < SMALL_CRAFT_M else BEHIND_MARK_NM
    length_nm = min(mark.danger_nm if mark.danger_nm < math.inf else open_nm, mark.room_nm)
    return mark.place.real, mark.place.imag, mark.behind.real, mark.behind.imag, length_nm, lateral


def _points(rows: Records, along_nm: Floats | float = 0.0) -> Geometries:
    points: Geometries = shapely.points(rows["x_nm"] + along_nm * rows["east"], rows["y_nm"] + along_nm * rows["north"])
    return points
