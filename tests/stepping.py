"""A second opinion by plain time stepping. It shares no geometry with the product, and reads only its output."""

import json
from itertools import combinations

import numpy as np
import shapely
from pyproj import Geod

from searoom.model import resolve_domain

_EARTH = Geod(ellps="WGS84")
_WATCHED_S = 30 * 60


def factor_at(domain, ahead_nm, starboard_nm):
    """The scale at which a domain, scaled about its ship, passes through a point: a root of a quadratic."""
    half_length, half_width = (domain.ahead_nm + domain.astern_nm) / 2, (domain.starboard_nm + domain.port_nm) / 2
    x, y = ahead_nm / half_length, starboard_nm / half_width
    centre_x, centre_y = domain.ahead_nm / half_length - 1, domain.starboard_nm / half_width - 1
    a, b, c = centre_x**2 + centre_y**2 - 1, -2 * (x * centre_x + y * centre_y), x**2 + y**2
    return (-b - np.sqrt(b**2 - 4 * a * c)) / (2 * a)


def pair_factor(domain, course_deg, her_domain, her_course_deg, east_nm, north_nm):
    """On a plane, with the other ship so far east and north."""
    range_nm, bearing_deg = np.hypot(east_nm, north_nm), np.degrees(np.arctan2(east_nm, north_nm))
    return np.minimum(
        _by_bearing(domain, range_nm, bearing_deg - course_deg),
        _by_bearing(her_domain, range_nm, bearing_deg + 180 - her_course_deg),
    )


def _by_bearing(domain, range_nm, relative_deg):
    return factor_at(domain, range_nm * np.cos(np.radians(relative_deg)), range_nm * np.sin(np.radians(relative_deg)))


def sail(course_deg, speed_kn, alteration_deg, new_speed_kn, ship, delay_s, t_s):
    """East, north, course and speed at evenly spaced times, for one manoeuvre from the origin."""
    rate_deg_s = ship.turn_rate_deg_s
    if ship.turn_radius_nm:
        rate_deg_s = min(rate_deg_s, np.degrees(speed_kn / 3600 / ship.turn_radius_nm))

    def state(t_s):
        acting_s = np.maximum(t_s - delay_s, 0)
        turned_deg = np.minimum(acting_s * rate_deg_s, abs(alteration_deg))
        gained_kn = np.minimum(acting_s * ship.acceleration_kn_min / 60, abs(new_speed_kn - speed_kn))
        kept = 1 - ship.turn_speed_loss * ((turned_deg > 0) & (turned_deg < abs(alteration_deg)))
        speeds_kn = speed_kn + np.sign(new_speed_kn - speed_kn) * gained_kn
        return course_deg + np.sign(alteration_deg) * turned_deg, speeds_kn, kept

    courses_deg, speeds_kn, kept = state((t_s[1:] + t_s[:-1]) / 2)
    runs = kept * speeds_kn * np.diff(t_s) / 3600 * np.exp(1j * np.radians(courses_deg))
    places = np.concatenate([[0], np.cumsum(runs)])
    return places.imag, places.real, *state(t_s)[:2]


def faults_of(scenario, planned, step_s=2.0):
    """Why the JSON of a plan is not clear, if it is not: a breach, a grounding, or a track that no ship can sail."""
    rows = [np.array(entry["track"]) for entry in planned["ships"]]
    faults = [fault for ship, track in zip(scenario.ships, rows, strict=True) for fault in _unsailable(ship, track)]
    until_s = max(_WATCHED_S, *(track[-1, 0] for track in rows))
    whole = [_sailed_on(scenario, ship, track, until_s) for ship, track in zip(scenario.ships, rows, strict=True)]
    for (one, her_rows), (other, other_rows) in combinations(zip(scenario.ships, whole, strict=True), 2):
        if one.cooperates or other.cooperates:
            least = _least_factor(scenario, one, her_rows, other, other_rows, step_s)
            faults += [f"{one.name} and {other.name}: factor {least:.3f}"] if not least > 0.998 else []
    features = [feature for path in scenario.charts for feature in json.loads(path.read_text())["features"]]
    land = [shapely.geometry.shape(each["geometry"]) for each in features if each["properties"]["kind"] == "land"]
    for ship, track in zip(scenario.ships, rows, strict=True):
        if ship.cooperates and shapely.intersects(shapely.linestrings(track[:, [2, 1]]), land).any():
            faults.append(f"{ship.name} runs aground")
    return faults


def _sailed_on(scenario, ship, rows, until_s):
    """Only a cooperating ship of a scenario leaves at her goal. Own ship on a watch goes on for half an hour."""
    if ship.cooperates:
        until_s = _WATCHED_S * scenario.open_ended
    end_s, lat, lon, course_deg, speed_kn = rows[-1]
    t_s = np.arange(end_s + 60, until_s + 60, 60)
    ones = np.ones_like(t_s)
    lon, lat, back_deg = _EARTH.fwd(lon * ones, lat * ones, course_deg * ones, speed_kn * (t_s - end_s) * 1852 / 3600)
    return np.vstack([rows, np.column_stack([t_s, lat, lon, back_deg + 180, speed_kn * ones])])


def _least_factor(scenario, one, rows, other, other_rows, step_s):
    t_s = np.arange(0, min(rows[-1, 0], other_rows[-1, 0]), step_s)
    (lat, lon, course_deg), (her_lat, her_lon, her_course_deg) = _at(rows, t_s), _at(other_rows, t_s)
    bearing_deg, back_bearing_deg, range_m = _EARTH.inv(lon, lat, her_lon, her_lat)
    domains = [
        resolve_domain("fujii", ship.length_m) if one.moored or other.moored else scenario.domain_of(ship)
        for ship in (one, other)
    ]
    mine = _by_bearing(domains[0], range_m / 1852, bearing_deg - course_deg)
    return np.minimum(mine, _by_bearing(domains[1], range_m / 1852, back_bearing_deg - her_course_deg)).min(initial=99)


def _at(rows, t_s):
    return [np.interp(t_s, rows[:, 0], np.unwrap(rows[:, k], period=360)) for k in (1, 2, 3)]


def _unsailable(ship, rows):
    t_s, lat, lon, course_deg, speed_kn = rows.T
    steps_s, turned_deg = np.diff(t_s), np.diff(np.unwrap(course_deg, period=360))
    bearing_deg, _, run_m = _EARTH.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
    made_good = run_m / 1852 * np.exp(1j * np.radians(bearing_deg - course_deg[:-1] - turned_deg / 2))
    dip_kn = ship.turn_speed_loss * speed_kn.max()
    faults = {
        "starts elsewhere": _EARTH.inv(lon[0], lat[0], ship.lon, ship.lat)[2] > 5,
        "turns too fast": (abs(turned_deg) > ship.turn_rate_deg_s * steps_s * 1.01 + 0.05).any(),
        "changes speed too fast": (
            abs(np.diff(speed_kn)) > ship.acceleration_kn_min * steps_s / 59 + dip_kn + 0.01
        ).any(),
        "jumps": (abs(made_good - (speed_kn[1:] + speed_kn[:-1]) * steps_s / 7200) > 0.001 + dip_kn / 360).any(),
    }
    return [f"{ship.name} {fault}" for fault, holds in faults.items() if holds]
