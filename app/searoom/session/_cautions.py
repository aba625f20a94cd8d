"""What is near enough to matter, and the advice could not allow for. One that is always up would never be read."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from searoom.chart import Notice, NoticeKind, load_chart
from searoom.model import (
    CONTACT_AHEAD_NM,
    CONTACT_ASTERN_NM,
    DANGER_ALARM_S,
    DANGERS_AHEAD_S,
    DEEPEST_DRAUGHT_M,
    GROUNDING_S,
    BlindSpot,
    Fleet,
    Scene,
    SeaRoom,
    Track,
    holding_on,
    make_state,
    range_nm,
    relative_bearing_deg,
    under_way,
)
from searoom.rules import forward_of_beam, held_tracks, unsounded_pass_nm

CautionKind = BlindSpot | NoticeKind | Literal["unknown_motion", "assumed_draught", "no_depths", "small_domain"]


class Caution(NamedTuple):
    kind: CautionKind
    names: tuple[str, ...] = ()  # of the contacts, or of what is on the chart
    value: float | None = None  # the draught or the clearance in metres, a direction, or miles


def cautions_for(scene: Scene, track: Track) -> tuple[Caution, ...]:
    """`track` is own ship's if she follows the advice."""
    blind = map(Caution, scene.scenario.blind_spots)
    charted = _of_the_chart(scene, track) if under_way(scene, scene.own) and track.end_s > 0 else ()
    return *_of_contacts(scene), *blind, *charted, *_of_the_domain(scene, track)


def _of_contacts(scene: Scene) -> Iterator[Caution]:
    own, near = scene.starts[scene.own], []
    for contact in scene.scenario.contacts:
        place = make_state(0.0, *scene.plane.xy(contact.lat, contact.lon), 0.0, 0.0)
        within_nm = CONTACT_AHEAD_NM if forward_of_beam(relative_bearing_deg(own, place)) else CONTACT_ASTERN_NM
        if range_nm(own, place) < within_nm:
            near.append((range_nm(own, place), contact.name))
    if near:
        yield Caution("unknown_motion", tuple(name for _, name in sorted(near)))


def _of_the_domain(scene: Scene, track: Track) -> Iterator[Caution]:
    """Only where she will soon pass a ship nearer than open water would allow."""
    if room := scene.scenario.narrowed_by:
        wide = Scene.of(replace(scene.scenario, sea_room=SeaRoom()), scene.plane)
        met = Fleet(wide.hulls, held_tracks(wide)).approaches(wide.hulls[wide.own], track.until(DANGER_ALARM_S))
        if np.delete((met["factor"] < 1) & (met["at_s"] > 0), wide.own).any():
            yield Caution("small_domain", (room.bound,), room.width_nm)


def _of_the_chart(scene: Scene, track: Track) -> Iterator[Caution]:
    scenario, own = scene.scenario, scene.scenario.own
    if scenario.open_ended:  # a watch comes to the rest in its time
        track = track.until(DANGERS_AHEAD_S)
    if scenario.charts:
        chart, held = load_chart(scenario), holding_on(scene.starts[scene.own], GROUNDING_S)
        lines = (_in_degrees(scene, each) for each in (track, held))
        if own.draught_assumed and any(chart.has_soundings_under(DEEPEST_DRAUGHT_M, line) for line in lines):
            yield Caution("assumed_draught", value=own.draught_m)
        yield from _of_notices(chart.notices(scene.plane, shapely.LineString(track.xy_nm)), own.air_draught_m)
    if (off_nm := unsounded_pass_nm(scene, scene.own, track)) is not None:
        yield Caution("no_depths", value=off_nm)


def _of_notices(notices: list[Notice], air_draught_m: float | None) -> Iterator[Caution]:
    """One of each kind. Where both heights are known, what is overhead is either clear or a danger."""
    spans = [each for each in notices if each.kind == "overhead" and None in (each.value, air_draught_m)]
    if spans:
        lowest = min(spans, key=lambda each: each.value or 0.0)
        yield Caution("overhead", (lowest.name,), lowest.value)
    if areas := [each.name for each in notices if each.kind == "charted_area"]:
        yield Caution("charted_area", tuple(dict.fromkeys(areas)))
    for kind in ("against_route", "lane_width"):
        yield from [Caution(each.kind, (each.name,), each.value) for each in notices if each.kind == kind][:1]


def _in_degrees(scene: Scene, track: Track) -> shapely.LineString:
    lat, lon = scene.plane.lat_lon(*shapely.get_coordinates(shapely.LineString(track.xy_nm).segmentize(2.0)).T)
    return shapely.LineString(np.column_stack([np.unwrap(lon, period=360), lat]))
