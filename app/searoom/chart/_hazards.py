"""What AIS reports as fixed in the water, laid over the chart as dangers."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from searoom.chart._chart import Chart, load_chart
from searoom.chart._sheet import AIS_HAZARD, Feature, Sheet
from searoom.model import WGS84, Hazard, Scenario, Ship

_CORNERS = 24


def danger_chart(scenario: Scenario, *ships: Ship) -> Chart:
    """What ships must keep off: the scenario's chart, its hazards, and what is too low for the tallest of `ships`."""
    chart = load_chart(scenario)
    chart = _with_hazards(chart, scenario.hazards) if scenario.hazards else chart
    heights_m = [ship.air_draught_m for ship in ships if ship.air_draught_m is not None]
    return _with_air_draught(chart, max(heights_m)) if heights_m and chart.cells else chart


@lru_cache(maxsize=16)
def _with_air_draught(chart: Chart, air_draught_m: float) -> Chart:
    return replace(chart, air_draught_m=air_draught_m)


@lru_cache(maxsize=4)
def _with_hazards(chart: Chart, hazards: tuple[Hazard, ...]) -> Chart:
    zones = tuple(Feature(AIS_HAZARD, _zone(hazard), {"OBJNAM": hazard.name}) for hazard in hazards)
    return replace(chart, overlays=(*chart.overlays, Sheet("AIS", zones)))


def _zone(hazard: Hazard) -> shapely.Polygon:
    """A polygon that holds the whole circle."""
    ones, reach_m = np.ones(_CORNERS), hazard.radius_m / math.cos(math.pi / _CORNERS)
    bearings_deg = np.arange(_CORNERS) * 360 / _CORNERS
    lon, lat, _ = WGS84.fwd(hazard.lon * ones, hazard.lat * ones, bearings_deg, reach_m * ones)
    return shapely.Polygon(np.column_stack([hazard.lon + (lon - hazard.lon + 180) % 360 - 180, lat]))
