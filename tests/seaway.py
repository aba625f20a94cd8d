"""Scenarios laid out in miles, and seeded random encounters."""

import json
import math
from dataclasses import replace

import numpy as np
import shapely

from searoom.files import read_scenario, reckon
from searoom.io import RESOURCES
from searoom.model import Contact, Plane, Scenario, Ship, Waypoint

EQUATOR = Plane(0.0, -30.0)  # where grid north is true north
OCEANS = (EQUATOR, Plane(72.0, 5.0), Plane(-45.0, 180.0), Plane(10.0, -179.95), Plane(-30.0, 80.0), Plane(45.0, -40.0))


def example(name):
    return read_scenario(RESOURCES / "examples" / f"{name}.json")


def ship(name, x_nm, y_nm, course_deg, speed_kn=10.0, *, via=(), plane=EQUATOR, **more):
    """`via` is her route: x, y and perhaps the speed on the leg."""
    route = tuple(Waypoint(*plane.lat_lon(float(x), float(y)), *speed) for x, y, *speed in via)
    true_deg = float(plane.true_course(float(x_nm), float(y_nm), float(course_deg)))
    return Ship(name, *plane.lat_lon(float(x_nm), float(y_nm)), true_deg, float(speed_kn), route=route, **more)


def converging(name, course_deg, speed_kn, minutes, on=(0.0, 0.0), **more):
    """A ship that will be at a point in so many minutes."""
    run_nm, radians = speed_kn * minutes / 60, math.radians(course_deg)
    x_nm, y_nm = on[0] - run_nm * math.sin(radians), on[1] - run_nm * math.cos(radians)
    return ship(name, x_nm, y_nm, course_deg, speed_kn, **more)


def in_fog(*ships, **more):
    return Scenario("Fog", "restricted", ships, shoreline=False, **more)


def in_sight(*ships, **more):
    return Scenario("In sight", "good", ships, shoreline=False, **more)


def overlay(path, *features, plane=EQUATOR):
    """Write (kind, shape in miles, other properties) as GeoJSON, and return what a scenario's `charts` takes."""

    def in_degrees(points):
        return np.column_stack(plane.lat_lon(points[:, 0], points[:, 1])[::-1])

    entries = [
        {
            "type": "Feature",
            "properties": {"kind": kind, **(more[0] if more else {})},
            "geometry": shapely.geometry.mapping(shapely.transform(shape, in_degrees)),
        }
        for kind, shape, *more in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": entries}))
    return (path,)


def moved(scenario, plane, turn_deg):
    """The same open-water encounter somewhere else, turned about own ship."""
    old, turn = Plane(scenario.own.lat, scenario.own.lon), np.exp(-1j * math.radians(turn_deg))

    def place(each):
        point = complex(*old.xy(each.lat, each.lon)) * turn
        return point.real, point.imag

    def afloat(each):
        course_deg = old.grid_course(each.lat, each.lon, each.course_deg) + turn_deg
        new = ship(each.name, *place(each), course_deg, via=map(place, each.route), plane=plane)
        return replace(each, lat=new.lat, lon=new.lon, course_deg=new.course_deg, route=new.route)

    return replace(scenario, ships=tuple(map(afloat, scenario.ships)), shoreline=False)


def random_encounter(seed, count=None, restricted=None, hopeless=False, folder=None):
    """Ships that meet near one point. With a `folder` for the chart, there are islands about."""
    random = np.random.default_rng(seed)
    count = count or int(random.integers(2, 9))
    restricted = random.random() < 0.5 if restricted is None else restricted
    plane = EQUATOR if folder else OCEANS[random.integers(len(OCEANS))]
    domain = random.choice(["fog", "coastal"] if count < 4 else ["coastal"]) if restricted else "davis"
    apart_nm = 0.2 if hopeless else {"fog": 7.0, "coastal": 4.0, "davis": 2.5}[domain]
    minutes = random.uniform(2, 8) if hopeless else random.uniform(25, 40) * (1.5 if restricted else 1)
    ships, places = [], []
    while len(ships) < count:
        course_deg, speed_kn = random.uniform(0, 360), random.uniform(7, 20)
        spread_nm = (0.05 if hopeless else 0.12 * apart_nm) * count
        heading = np.array([math.sin(math.radians(course_deg)), math.cos(math.radians(course_deg))])
        start = random.normal(0, spread_nm / 2, 2) - heading * speed_kn * minutes * random.uniform(0.9, 1.1) / 60
        if all(math.dist(start, other) > apart_nm for other in places[::2]):
            goal = start + heading * speed_kn * minutes * random.uniform(2.0, 2.6) / 60
            handling = {"turn_rate_deg_s": random.uniform(0.25, 0.6), "length_m": random.uniform(60, 250)}
            cooperates = not ships or random.random() < 0.8
            via = [goal] if cooperates and not hopeless else []
            name = f"Ship {len(ships) + 1}"
            ships.append(
                ship(name, *start, course_deg, speed_kn, via=via, plane=plane, cooperates=cooperates, **handling)
            )
            places += [start, goal]
        else:
            minutes *= 1.01
    charts = overlay(folder / f"islands-{seed}.geojson", *_islands(random, places)) if folder else ()
    return (in_fog if restricted else in_sight)(*ships, domain=str(domain), charts=charts)


def _islands(random, clear_of):
    wanted, ends = random.integers(1, 5), shapely.multipoints(clear_of)
    while wanted:
        corners = random.normal(0, 4, 2) + random.normal(0, random.uniform(0.05, 0.8), (7, 2))
        island = shapely.multipoints(corners).convex_hull
        if island.distance(ends) > 1.5:
            wanted -= 1
            yield "land", island


def with_loose_ends(scenario, seed, on_watch):
    """With short routes and with none. On a watch only own ship cooperates, and contacts may be about."""
    random, plane, ships = np.random.default_rng([seed, 1]), Plane(scenario.own.lat, scenario.own.lon), []
    for each in scenario.ships:
        own = each is scenario.own
        each = replace(each, cooperates=own or (each.cooperates and not on_watch))
        if not each.cooperates or on_watch:
            run_nm = each.speed_kn * random.uniform(1, 25) / 60
            short = (Waypoint(*reckon(each.lat, each.lon, each.course_deg, run_nm)),)
            each = replace(each, route=(each.route, short, ())[random.integers(3)] if own or not on_watch else ())
        ships.append(each)
    places = random.normal(0, 3, (on_watch * random.integers(2), 2))
    contacts = tuple(Contact(f"Echo {k}", *plane.lat_lon(*place)) for k, place in enumerate(places.tolist()))
    return replace(scenario, ships=tuple(ships), contacts=contacts, open_ended=on_watch)
