"""What own ship's sensors make of a target. The errors wander smoothly, and are the same in every run of one seed."""

import math
import zlib
from dataclasses import replace
from functools import lru_cache

import numpy as np

from searoom.files import reckon
from searoom.model import Floats, SensorError, Ship
from searoom.sensors import AIS_NOISE, RADAR_NOISE
from searoom.training._staging import course_and_distance

_WAVES = 6
_SHORTEST_S, _LONGEST_S = 90.0, 900.0
_RADAR_BEARING_DEG, _RADAR_RANGE_NM = 0.5, 0.0135  # one standard deviation


def as_sensed(ship: Ship, own: Ship, sensor: SensorError, seed: int, t_s: float) -> Ship:
    sensor = sensor if ship.ais else "radar"
    if sensor == "none" or ship.stopped:
        return ship
    rates, phases = _waves(seed, ship.name)
    course, speed, bearing, distance = (np.sin(rates * t_s + phases).sum(axis=1) * math.sqrt(2 / _WAVES)).tolist()
    noise = RADAR_NOISE if sensor == "radar" else AIS_NOISE
    sensed = replace(
        ship,
        course_deg=(ship.course_deg + course * noise.course_deg) % 360,
        speed_kn=max(ship.speed_kn + speed * noise.speed_kn, 0.0),
        error_kn=math.hypot(math.radians(noise.course_deg) * ship.speed_kn, noise.speed_kn),
    )
    if sensor == "ais":
        return sensed
    bearing_deg, range_nm = course_and_distance(own, ship)
    lat, lon = reckon(
        own.lat, own.lon, bearing_deg + bearing * _RADAR_BEARING_DEG, max(range_nm + distance * _RADAR_RANGE_NM, 0.0)
    )
    return replace(sensed, lat=lat, lon=lon, mmsi=None)


@lru_cache(maxsize=1024)
def _waves(seed: int, name: str) -> tuple[Floats, Floats]:
    """Radians a second, and phases: a row each for course, speed, bearing and range."""
    rng = np.random.default_rng([seed % 2**32, zlib.crc32(name.encode(errors="replace"))])
    return math.tau / rng.uniform(_SHORTEST_S, _LONGEST_S, (4, _WAVES)), rng.uniform(0, math.tau, (4, _WAVES))
