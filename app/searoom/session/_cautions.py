"""What is near enough to matter, and the advice could not allow for. One that is always up would never be read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from searoom.chart import Mark, Notice, NoticeKind, load_chart
from searoom.model import (
    CLOSE_HAULED_DEG,
    CONTACT_AHEAD_NM,
    CONTACT_ASTERN_NM,
    DANGER_ALARM_S,
    DANGER_IF_HELD_S,
    DANGERS_AHEAD_S,
    DEEPEST_DRAUGHT_M,
    GROUNDING_S,
    ONCOMING_NM,
    BlindSpot,
    Fleet,
    Scene,
    SeaRoom,
    Track,
    holding_on,
    length_nm,
    make_state,
    range_nm,
    relative_bearing_deg,
    under_way,
    wrap_deg,
)
from searoom.rules import (
    ChannelLayout,
    Finding,
    Threat,
    aground_if_held,
    forward_of_beam,
    held_tracks,
    unsounded_pass_nm,
    way_in_channel,
)
from searoom.session._shoreline import sailing_on_land

ChartCautionKind = Literal["assumed_draught", "no_depths", "wrong_shoreline"]
RuleCautionKind = Literal["channel_side", "mark_side", "wind_unknown", "head_to_wind"]
CautionKind = (
    BlindSpot | NoticeKind | RuleCautionKind | ChartCautionKind | Literal["unknown_motion", "distress", "small_domain"]
)
_NOW_S = 60.0


class Caution(NamedTuple):
    kind: CautionKind
    names: tuple[str, ...] = ()  # of the contacts, or of what is on the chart
    value: float | None = None  # the draught or the clearance in metres, a direction, or miles
    mark: Mark | None = None


def cautions_for(scene: Scene, track: Track) -> tuple[Caution, ...]:
    """`track` is own ship's if she follows the advice."""
    blind = map(Caution, scene.scenario.blind_spots)
    charted = _of_the_chart(scene, track) if under_way(scene, scene.own) and track.end_s > 0 else ()
    return *_of_contacts(scene), *blind, *charted, *_of_the_domain(scene, track)


def cautions_in_channel(scene: Scene, track: Track, findings: Sequence[Finding]) -> Iterator[Caution]:
    """What is too near to plan for, or lies on a way that is not known. Her side matters when a ship is coming."""
    if not under_way(scene, scene.own) or track.end_s <= 0:
        return
    soon, found = track.until(DANGER_IF_HELD_S), {each.kind for each in findings if each.ship == scene.name(scene.own)}
    layout = ChannelLayout.along(scene, scene.own, soon)
    now = soon.until(_NOW_S)
    if "channel_side" not in found and layout.judge(now)[0].length_nm > length_nm(now.knots) / 2:
        yield from [Caution("channel_side", (name,)) for name in _oncoming(scene)][:1]
    passed_s = layout.judge(soon)[1][:, 0]
    if "mark_side" not in found and np.isfinite(passed_s).any():
        mark = layout.marks[int(passed_s.argmin())]
        yield Caution("mark_side", (mark.name,), mark=mark)


def _oncoming(scene: Scene) -> Iterator[str]:
    """The ships that come the other way, along her channel."""
    own, ships = scene.starts[scene.own], scene.scenario.ships
    for ship, start in sorted(zip(ships, scene.starts, strict=True), key=lambda each: range_nm(own, each[1])):
        ahead = 0 < range_nm(own, start) < ONCOMING_NM and forward_of_beam(relative_bearing_deg(own, start))
        if ahead and not ship.stopped:
            hers, held = holding_on(start, 1.0), holding_on(own, 1.0)
            if way_in_channel(scene, ship, hers, held, 0.0) == "opposite way":
                yield ship.name


def cautions_under_sail(scene: Scene, threats: Sequence[Threat], headings_deg: Sequence[float]) -> Iterator[Caution]:
    """`headings_deg` are those that she is to steer because of a ship."""
    wind_deg = scene.scenario.wind_from_deg
    if undecided := tuple(threat.name for threat in threats if threat.doubt == "wind" and wind_deg is None):
        yield Caution("wind_unknown", undecided)
    if scene.scenario.own.status == "sailing" and wind_deg is not None:
        pinched = [each for each in headings_deg if abs(wrap_deg(each - wind_deg)) < CLOSE_HAULED_DEG]
        yield from [Caution("head_to_wind", value=each) for each in pinched[:1]]


def _of_contacts(scene: Scene) -> Iterator[Caution]:
    own, near = scene.starts[scene.own], []
    if calling := tuple(each.name for each in scene.scenario.contacts if each.beacon == "distress"):
        yield Caution("distress", calling)
    for contact in (each for each in scene.scenario.contacts if not each.beacon):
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
    if (names := sailing_on_land(scene)) and (off_nm is not None or aground_if_held(scenario, DANGERS_AHEAD_S)):
        yield Caution("wrong_shoreline", names)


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
