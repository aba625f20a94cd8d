"""How wide own ship's water is. The auto domain goes by this and the ships, never by whether a plan was found."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
import shapely

from searoom.chart._chart import load_chart
from searoom.chart._geo import Geometries, geometries, simple_parts
from searoom.chart._raster import dangers_within
from searoom.io import InputError
from searoom.model import AUTO, UNSOUNDED_BERTH_NM, Bounds, Floats, Plane, Scenario, SeaRoom

_LOOK_AHEAD_S, _PLACES = 10 * 60.0, 5
_LEAST_BANK_NM = 0.4  # round its outline
_REACH_NM = 5.0  # on each side: the width of the largest domain


def with_sea_room(scenario: Scenario) -> Scenario:
    """Measured, if its domain needs that and it has not been. A chart that cannot be read is left to the planner."""
    if scenario.domain == AUTO and scenario.sea_room is None:
        with suppress(InputError):
            return replace(scenario, sea_room=sea_room_of(scenario))
    return scenario


def sea_room_of(scenario: Scenario) -> SeaRoom:
    """The narrowest of the water along her course, and of the lane or the fairway that she is in."""
    own, chart = scenario.own, load_chart(scenario)
    plane = Plane.near(own.lat, own.lon)
    here = np.array(plane.xy(own.lat, own.lon))
    course = math.radians(plane.grid_course(own.lat, own.lon, own.course_deg))
    ahead, abeam = np.array([math.sin(course), math.cos(course)]), np.array([math.cos(course), -math.sin(course)])
    places = here + np.linspace(0, own.speed_kn * _LOOK_AHEAD_S / 3600, _PLACES)[:, None] * ahead
    bounds = Bounds.around(places[:, 0], places[:, 1], _REACH_NM)
    banks = _banks(dangers_within(chart, plane, bounds, scenario.depth_needed_m(own)))
    afloat_nm = [width for place in places if (width := _between_nm(banks, place, abeam)) > 0]
    lanes = geometries(*(part.shape for part in chart.scheme(plane) if part.kind == "lane"))
    berth_nm = scenario.settings.margin_nm if chart.has_depths(own.lat, own.lon) else UNSOUNDED_BERTH_NM
    water_nm = float(np.median(afloat_nm)) if afloat_nm else math.inf
    return min(
        SeaRoom(max(water_nm - 2 * berth_nm, water_nm / 2), "water"),
        SeaRoom(_across_nm(lanes, here, abeam), "lane"),
        SeaRoom(_across_nm(chart.fairways(plane, bounds), here, abeam), "fairway"),
        key=lambda room: room.width_nm,
    )


def _banks(dangers: Geometries) -> Geometries:
    """A buoy or a rock can be passed on either side, and makes no channel."""
    banks: Geometries = dangers[shapely.length(shapely.envelope(dangers)) > _LEAST_BANK_NM]
    return banks


def _between_nm(banks: Geometries, place: Floats, abeam: Floats) -> float:
    """Nothing if the place is on a bank, and infinite if one side is open."""
    width_nm, point = 0.0, shapely.Point(place)
    for side in (-1, 1):
        ray = shapely.LineString([place, place + side * _REACH_NM * abeam])
        shapely.prepare(ray)
        met = shapely.intersection(ray, banks[shapely.intersects(ray, banks)])
        width_nm += float(np.nanmin(shapely.distance(met, point), initial=math.inf))
    return width_nm


def _across_nm(areas: Geometries, place: Floats, abeam: Floats) -> float:
    """From side to side, along her beam. To a ship that crosses it, an area is as wide as it is long."""
    point = shapely.Point(place)
    if not shapely.intersects(areas, point).any():
        return math.inf
    beam = shapely.LineString([place - _REACH_NM * abeam, place + _REACH_NM * abeam])
    hers = shapely.union_all(areas[shapely.intersects(areas, point)])
    cuts = simple_parts(geometries(shapely.intersection(beam, hers)))
    return float(shapely.length(cuts[shapely.distance(cuts, point).argmin()])) or math.inf
