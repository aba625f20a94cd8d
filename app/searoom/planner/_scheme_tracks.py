"""Seeds for a separation scheme: its table of nodes, and the predefined tracks through them.

A track enters a lane at its start, from the side at a small angle, or square across the other lane, and leaves it
in the same three ways. These give the routes A (through), B (leave and cross), D (join), E (cross and join) and
F (leave); route C only crosses.
"""

import cmath
import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise, product
from operator import itemgetter, sub
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from searoom.chart import edges_of
from searoom.model import Floats, wrap_deg
from searoom.rules import INSHORE, LANE, LANE_MIDDLE, SchemeLayout

_PARALLELS = (0.5, 0.3, 0.7)  # across the lane, from port to starboard
_NARROW_NM = 0.6  # room for one track only
_STATION_NM = 1.0
_MOST_STATIONS = 14
_JOINING_DEG = 16.0
_GAP_NM = 3.0  # lanes follow one another across a precautionary area
_MILE_IN_LANE = 0.8
_MOST_CHAINS = 24
_MOST_TRACKS = 400
_MOST_ROUNDING = 150
_DETOUR, _LONG_DETOUR = 1.6, 4.0  # times the straight way
_TURNING_ROOM_NM = 0.4

_Corners = tuple[complex, ...]
_Rim = NDArray[np.complex128]  # the scheme's outline: the starts of its edges, and their ends
_Points = NDArray[np.complex128]


class _Station(NamedTuple):
    """A place at which a track through the lanes can be joined or left."""

    along_nm: float
    leg: int
    place: complex
    flow: complex


@dataclass(frozen=True, eq=False)
class _Lane:
    """Points are complex: east plus i times north."""

    shape: BaseGeometry
    direction_deg: float
    flow: complex
    ends: tuple[tuple[complex, complex], ...]  # of each parallel track

    @classmethod
    def of(cls, shape: BaseGeometry, direction_deg: float) -> "_Lane":
        flow = complex(math.sin(math.radians(direction_deg)), math.cos(math.radians(direction_deg)))
        corners = (shapely.get_coordinates(shape) @ [1, 1j]) / flow  # ahead, and to port
        ahead_nm, centre = corners.real, complex(*shape.centroid.coords[0]) / flow
        width_nm = shape.area / np.ptp(ahead_nm)
        ends = []
        for share in _PARALLELS if width_nm > _NARROW_NM else _PARALLELS[:1] * len(_PARALLELS):
            port_nm = centre.imag + (0.5 - share) * width_nm
            line = [(ahead_nm.min() + 1j * port_nm) * flow, (ahead_nm.max() + 1j * port_nm) * flow]
            inside = (shapely.get_coordinates(_line(line).intersection(shape)) @ [1, 1j]).tolist() or line
            ends.append((min(inside, key=lambda p: (p / flow).real), max(inside, key=lambda p: (p / flow).real)))
        return cls(shape, direction_deg, flow, tuple(ends))

    def leads_to(self, other: "_Lane") -> bool:
        gap = other.ends[0][0] - self.ends[0][1]
        onward = ((other.ends[0][1] - self.ends[0][1]) / self.flow).real > 0 and (gap / self.flow).real > -0.7
        return onward and abs(gap) < _GAP_NM and abs(wrap_deg(other.direction_deg - self.direction_deg)) < 75


def predefined_tracks(layout: SchemeLayout, start: Floats, goal: Floats) -> list[Floats]:
    """The corners, between start and goal, of the likeliest tracks that keep Rule 10."""
    ends, inshore = (complex(*start), complex(*goal)), layout.shapes[layout.scheme.parts["kind"] == INSHORE]
    closed = shapely.union_all(inshore[~shapely.intersects(inshore, shapely.multipoints([start, goal]))])
    shapely.prepare(closed)
    tracks = list(islice(_tracks_within(layout, *ends, _DETOUR), _MOST_TRACKS))
    if closed.intersects(_line(list(ends))):  # then all the shorter tracks are useless
        near = layout.shapes[shapely.dwithin(layout.shapes, _line(list(ends)), _GAP_NM)]
        ways = [*_ways_round(shapely.union_all(near), *ends), *_tracks_within(layout, *ends, _LONG_DETOUR)]
        rounding = [way for track in ways[:_MOST_ROUNDING] for way in _rounding(closed, *ends, track)]
        tracks = [way for way in (*rounding, *ways) if not closed.intersects(_line([ends[0], *way, ends[1]]))] or tracks
    return [np.array(track, complex).view(float).reshape(-1, 2) for track in tracks[:_MOST_TRACKS]]


def _rounding(area: BaseGeometry, start: complex, goal: complex, track: _Corners) -> Iterator[_Corners]:
    """The track, with its first or its last leg led round an area that it would cross."""
    if area.intersects(_line([start, track[0]])):
        yield from ((*way, *track) for way in _ways_round(area, start, track[0]))
    if area.intersects(_line([track[-1], goal])):
        yield from ((*track, *way) for way in _ways_round(area, track[-1], goal))


def _ways_round(area: BaseGeometry, start: complex, goal: complex) -> list[_Corners]:
    """On either side of it, as a string would lie; none if an end is in its lee."""
    berth = area.convex_hull.buffer(_TURNING_ROOM_NM, join_style="mitre", mitre_limit=1.5)
    ring = (shapely.get_coordinates(berth.union(_line([start, goal])).convex_hull)[:-1] @ [1, 1j]).tolist()
    if start not in ring or goal not in ring:
        return []
    ring = ring[ring.index(start) :] + ring[: ring.index(start)]
    return [tuple(side) for side in (ring[1 : ring.index(goal)], ring[: ring.index(goal) : -1]) if side]


def _tracks_within(layout: SchemeLayout, start: complex, goal: complex, detour: float) -> Iterator[_Corners]:
    """Those whose gates lie within a detour of so many times the straight way, shortest first."""
    longest_nm = detour * abs(goal - start) + 1
    kinds, directions_deg = layout.scheme.parts["kind"], layout.scheme.parts["direction_deg"]
    near = shapely.dwithin(layout.shapes, _line([start, goal]), 3 + (longest_nm - abs(goal - start)) / 2)
    lanes = [_Lane.of(layout.shapes[k], directions_deg[k]) for k in np.flatnonzero(near & (kinds == LANE))]
    whole = shapely.union_all(layout.shapes[near & (kinds != LANE_MIDDLE) & (kinds != INSHORE)]).buffer(0.02)
    rim = np.ascontiguousarray(edges_of(np.array([whole]))[0]).view(np.complex128).T
    crossings = [track for lane in lanes for track in _crossings(lane, rim, start, goal, longest_nm)]
    kinds_of_track = [iter(sorted(((_length_nm([start, *each, goal]), each) for each in crossings), key=itemgetter(0)))]
    for chain, parallel in product(_chains(lanes), range(len(_PARALLELS))):
        kinds_of_track.append(_along(_track_nodes(chain, parallel), rim, start, goal, longest_nm))
    seen: set[_Corners] = set()
    for _, corners in heapq.merge(*kinds_of_track, key=itemgetter(0)):
        if (track := tuple(corners)) not in seen:
            seen.add(track)
            yield track


def _length_nm(points: list[complex]) -> float:
    return math.fsum(map(abs, map(sub, points[1:], points)))


def _line(points: list[complex]) -> shapely.LineString:
    return shapely.LineString([(point.real, point.imag) for point in points])


def _chains(lanes: list[_Lane]) -> list[list[_Lane]]:
    """Each way through lanes that follow one another."""
    growing = [[lane] for lane in lanes if not any(other.leads_to(lane) for other in lanes if other is not lane)]
    chains: list[list[_Lane]] = []
    while growing and len(chains) < _MOST_CHAINS:
        chain = growing.pop()
        onward = [lane for lane in lanes if lane not in chain and chain[-1].leads_to(lane)]
        growing += [[*chain, lane] for lane in onward]
        chains += [] if onward else [chain]
    return chains


def _track_nodes(chain: list[_Lane], parallel: int) -> list[complex]:
    """One parallel track's transit nodes: where the lanes' lines meet, or else both their ends."""
    nodes = [chain[0].ends[parallel][0]]
    for lane, following in zip(chain, chain[1:], strict=False):  # noqa: RUF007
        leaves, enters = lane.ends[parallel][1], following.ends[parallel][0]
        across = (lane.flow / following.flow).imag
        meet = leaves + lane.flow * ((enters - leaves) / following.flow).imag / across if abs(across) > 0.05 else None
        if meet is not None and max(abs(meet - leaves), abs(meet - enters)) < abs(enters - leaves) + 0.7:
            nodes.append(meet)
        else:
            nodes += [leaves, enters] if abs(enters - leaves) > 0.7 else [(leaves + enters) / 2]
    return [*nodes, chain[-1].ends[parallel][1]]


def _stations_within(nodes: list[complex], start: complex, goal: complex, longest_nm: float) -> list[_Station]:
    return [each for each in _stations(nodes) if abs(each.place - start) + abs(goal - each.place) < longest_nm]


def _stations(nodes: list[complex]) -> Iterator[_Station]:
    lengths_nm = [abs(after - before) for before, after in pairwise(nodes)]
    spacing_nm = max(_STATION_NM, sum(lengths_nm) / _MOST_STATIONS)
    for leg, length_nm in enumerate(lengths_nm):
        flow = (nodes[leg + 1] - nodes[leg]) / max(length_nm, 1e-9)
        for along_nm in np.linspace(0, length_nm, math.ceil(length_nm / spacing_nm) + 1).tolist():
            yield _Station(sum(lengths_nm[:leg]) + along_nm, leg, nodes[leg] + along_nm * flow, flow)


def _gates(rim: _Rim, stations: _Points, outward: _Points, toward: complex) -> list[list[complex]]:
    """Where a line from each station is clear of the scheme with room to turn; none if `toward` is nearer than that."""
    starts, ends = (rim[:, None] - stations[:, None]) * outward.conj()[:, None]
    leaving = (starts.imag <= 0) & (ends.imag > 0)  # the inside is to an edge's left
    along_nm = starts.real + (ends.real - starts.real) * starts.imag / np.where(leaving, starts.imag - ends.imag, 1.0)
    out_nm = along_nm.min(axis=1, where=leaving & (along_nm > 0), initial=np.inf)
    out_nm = np.where(np.isinf(out_nm), 0.0, out_nm) + _TURNING_ROOM_NM
    needed = ((toward - stations) / outward).real > out_nm
    return [
        [gate] * is_needed
        for gate, is_needed in zip((stations + out_nm * outward).tolist(), needed.tolist(), strict=True)
    ]


def _ways_in(rim: _Rim, stations: list[_Station], sense: int, end: complex) -> list[tuple[_Station, list[complex]]]:
    """The corners between each station and a ship's start: none, a gate at a small angle, or a gate square across.

    With a `sense` of -1 the flow is reversed, and they are the ways out to her goal.
    """
    places, flows = np.array([(each.place, sense * each.flow) for each in stations], complex).reshape(-1, 2).T
    side = np.where(((end - places) / flows).imag > 0, 1j, -1j)
    slant = -math.cos(math.radians(_JOINING_DEG)) + side * math.sin(math.radians(_JOINING_DEG))
    found: list[tuple[_Station, list[complex]]] = []
    for station, *gates in zip(
        stations, *(_gates(rim, places, way * flows, end) for way in (slant, side)), strict=True
    ):
        found += [(station, []), *((station, gate) for gate in gates if gate)]
    return found


def _along(
    nodes: list[complex], rim: _Rim, start: complex, goal: complex, longest_nm: float
) -> Iterator[tuple[float, list[complex]]]:
    """Tracks that use a lane, shortest first, with their miles. A mile in the lane counts for less."""
    stations = _stations_within(nodes, start, goal, longest_nm)
    last_nm, room_nm = _length_nm(nodes) - 1e-6, 2 * _TURNING_ROOM_NM
    entries = [
        (each, way)
        for each, way in _ways_in(rim, stations, 1, start)
        if way or _lawful_without_gate(each, each.along_nm == 0, each.place - start)
    ]
    exits = [
        (each, way)
        for each, way in _ways_in(rim, stations, -1, goal)
        if way or _lawful_without_gate(each, each.along_nm > last_nm, goal - each.place)
    ]
    # Room to turn beyond the lane's ends, for a start or a goal that lies off to one side.
    entries += [(each, [each.place - room_nm * each.flow]) for each in stations if each.along_nm == 0]
    exits += [(each, [each.place + room_nm * each.flow]) for each in stations if each.along_nm > last_nm]
    to_nm = [_length_nm([start, *way, each.place]) - _MILE_IN_LANE * each.along_nm for each, way in entries]
    from_nm = [_length_nm([each.place, *way, goal]) + _MILE_IN_LANE * each.along_nm for each, way in exits]
    miles = np.add.outer(to_nm, from_nm).ravel()
    for pair in np.argsort(miles, kind="stable").tolist():
        (in_nm, in_leg, enters, _), way_in = entries[pair // len(exits)]
        (out_nm, out_leg, leaves, _), way_out = exits[pair % len(exits)]
        if out_nm > in_nm + _STATION_NM / 2:
            corners = [*way_in, enters, *nodes[in_leg + 1 : out_leg + 1], leaves, *way_out]
            yield (
                miles[pair],
                [corners[0], *(after for before, after in pairwise(corners) if abs(after - before) > 1e-6)],
            )


def _lawful_without_gate(station: _Station, at_lane_end: bool, run: complex) -> bool:
    off_deg = abs(math.degrees(cmath.phase(run / station.flow)))
    return off_deg < (100 if at_lane_end else _JOINING_DEG + 3) or abs(off_deg - 90) < 9


def _crossings(lane: _Lane, rim: _Rim, start: complex, goal: complex, longest_nm: float) -> Iterator[list[complex]]:
    across = lane.flow * (1j if ((goal - start) / lane.flow).imag > 0 else -1j)
    places = np.array([each.place for each in _stations_within(list(lane.ends[0]), start, goal, longest_nm)], complex)
    ways_in, ways_out = (
        _gates(rim, places, np.full_like(places, way), end) for way, end in ((-across, start), (across, goal))
    )
    for place, way_in, way_out in zip(places.tolist(), ways_in, ways_out, strict=True):
        yield [*way_in, *way_out] or [place]
