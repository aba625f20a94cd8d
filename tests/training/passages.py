"""A made-up real passage: reports once a minute, with yaw, as a table from ashore."""

from datetime import UTC, datetime

import numpy as np

from sensors.sea import NOON_S, place

OWN, FERRY, STRANGER = 211000001, 211000002, 211000003


def sailed(mmsi, name, north_nm, east_nm, speed_kn, courses):
    """`courses` are by the minute from which they hold."""
    random, course_deg = np.random.default_rng(mmsi), courses[0]
    for minute in range(50):
        course_deg, moment = courses.get(minute, course_deg), datetime.fromtimestamp(NOON_S + 60 * minute, UTC)
        lat, lon = place(north_nm, east_nm)
        told_deg = (course_deg + random.normal(0, 1.5)) % 360
        yield f"{mmsi},{moment:%Y-%m-%d %H:%M:%S},{lat},{lon},{speed_kn},{told_deg:.1f},{name}"
        north_nm, east_nm = (
            north_nm + speed_kn / 60 * np.cos(np.radians(course_deg)),
            east_nm + speed_kn / 60 * np.sin(np.radians(course_deg)),
        )


def written(path, *ships):
    path.write_text("\n".join(["mmsi,time,lat,lon,sog,cog,name", *(row for each in ships for row in each)]))
    return path


def crossing(path, courses=None, name="FERRY"):
    """They would meet after 25 minutes. A third ship is never near."""
    own = sailed(OWN, "OWN", 0, 0, 12, courses or {0: 0, 10: 40, 24: 0})
    return written(
        path, own, sailed(FERRY, name, 5, 5, 12, {0: 270}), sailed(STRANGER, "STRANGER", 0, -3.5, 12, {0: 0})
    )
