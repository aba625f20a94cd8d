"""The target list: each ship as own ship sees her, if both hold on."""

import math
from dataclasses import dataclass

import numpy as np

from searoom.model import (
    LIKELY_COLLISION,
    METRES_PER_NM,
    SECTOR_RANGE_NM,
    WGS84,
    Contact,
    Fleet,
    Scenario,
    Scene,
    Ship,
    closest_point,
)
from searoom.rules._diagram import sector_of
from searoom.rules._threat import Fixed, Sector, Threat
from searoom.rules._threats import find_threats, held_tracks, sector_on


@dataclass(frozen=True)
class TargetRow:
    """None is unknown. `sector` is where she is, or will be, at 6 nm; for a ship that stays farther off, now."""

    name: str
    mmsi: int | None
    range_nm: float
    bearing_deg: float
    course_deg: float | None
    speed_kn: float | None
    cpa_nm: float | None = None
    tcpa_min: float | None = None
    approach_factor: float | None = None
    sector: Sector | None = None
    breach_s: float | None = None
    threat: Threat | None = None


def list_targets(scenario: Scenario, fixed: Fixed | None = None) -> list[TargetRow]:
    """Most dangerous first."""
    scene, own = Scene.of(scenario), scenario.own
    tracks = held_tracks(scene)
    fleet = Fleet(scene.hulls, tracks)
    factors = fleet.approaches(scene.hulls[scene.own], tracks[scene.own])["factor"].tolist()
    threats = {threat.index: threat for threat in find_threats(scene, scene.own, tracks, fixed, fleet)}
    everyone: tuple[Ship | Contact, ...] = (*scenario.ships, *scenario.contacts)
    lat, lon = np.array([(each.lat, each.lon) for each in everyone], float).T
    azimuths_deg, _, ranges_m = WGS84.inv(np.full_like(lon, own.lon), np.full_like(lat, own.lat), lon, lat)
    rows = []
    for index, each in enumerate(everyone):
        if index == scene.own:
            continue
        range_nm, bearing_deg = float(ranges_m[index]) / METRES_PER_NM, float(azimuths_deg[index]) % 360
        course_deg = each.course_deg if isinstance(each, Contact) or each.course_known else None
        seen = each.name, each.mmsi, range_nm, bearing_deg, course_deg, each.speed_kn
        sector = sector_of(bearing_deg - scene.own_ship.course_deg, scenario.settings.diagram == "original")
        if index >= len(scenario.ships):
            rows.append(TargetRow(*seen, sector=sector))
            continue
        cpa_nm, tcpa_s = closest_point(scene.starts[scene.own], scene.starts[index])
        threat = threats.get(index)
        if threat and threat.sector:
            sector = threat.sector
        elif cpa_nm < SECTOR_RANGE_NM < range_nm and 0 < tcpa_s < scene.horizon_s:
            sector = sector_on(scene, tracks[scene.own], tracks[index])
        tcpa_min, breach_s = None if math.isnan(tcpa_s) else tcpa_s / 60, threat.breach_s if threat else None
        rows.append(TargetRow(*seen, cpa_nm, tcpa_min, factors[index], sector, breach_s, threat))
    return sorted(rows, key=_danger_rank)


def _danger_rank(row: TargetRow) -> tuple[int, float]:
    """Likely collisions, soonest first; other breaches to come; breaches that are easing; then the rest."""
    if row.approach_factor is None:
        return (3, row.range_nm) if row.range_nm < SECTOR_RANGE_NM else (5, row.range_nm)
    if row.threat is None and row.approach_factor >= 1:
        return 4, row.approach_factor
    if row.threat is None or row.threat.closest_s <= 0:
        return 2, row.approach_factor
    # A near miss in ten minutes weighs as much as a collision in twenty.
    weight_s = row.threat.closest_s * (1 + 4 * row.approach_factor) + 600 * row.approach_factor
    return int(row.approach_factor >= LIKELY_COLLISION), weight_s
