"""The built-in shoreline is rough. Where ships are seen to sail over it, a track that only grazes it may be clear."""

from dataclasses import replace

import shapely

from searoom.chart import dangers_within, load_chart
from searoom.model import (
    AFLOAT_KN,
    DANGER_IF_HELD_S,
    SHORELINE_ERROR_NM,
    SHORELINE_WITNESS_NM,
    Bounds,
    Scene,
    Track,
    made_good_state,
    range_nm,
)
from searoom.rules import danger_finding


def sailing_on_land(scene: Scene) -> tuple[str, ...]:
    """The ships near by, own ship too, that make way where the built-in shoreline has land."""
    scenario, own = scene.scenario, scene.starts[scene.own]
    if not (scenario.open_ended and scenario.shoreline):
        return ()
    chart = load_chart(replace(scenario, charts=(), hazards=()))
    land = dangers_within(chart, scene.plane, Bounds.around(own.x_nm, own.y_nm, SHORELINE_WITNESS_NM), 0.0)
    return tuple(
        ship.name
        for ship, start in zip(scenario.ships, scene.starts, strict=True)
        if len(land) and ship.speed_kn >= AFLOAT_KN and range_nm(own, start) < SHORELINE_WITNESS_NM
        if shapely.intersects_xy(land, start.x_nm, start.y_nm).any()
        if not load_chart(scenario).has_depths(ship.lat, ship.lon)
    )


def only_grazes(scene: Scene, track: Track, aground_s: float) -> bool:
    """Whether she grounds on the built-in shoreline alone, and would not if it lay a little to one side."""
    state = made_good_state(track.at(aground_s))
    track = track.until(max(aground_s, 0.0) + DANGER_IF_HELD_S)
    charted = replace(scene, scenario=replace(scene.scenario, shoreline=False))
    if _grounds(charted, track) or not _grounds(scene, track):  # the latter was found beyond this track
        return False
    for side_nm in (-SHORELINE_ERROR_NM, SHORELINE_ERROR_NM):
        beside = track.knots.copy()
        beside["x_nm"] += side_nm * state.north
        beside["y_nm"] -= side_nm * state.east
        if not _grounds(scene, Track(beside)):
            return True
    return False


def _grounds(scene: Scene, track: Track) -> bool:
    found = danger_finding(scene, scene.own, track) if track.end_s > 0 else None
    return found is not None and found.unsafe
