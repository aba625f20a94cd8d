"""Reading a route, whichever format it is in."""

from dataclasses import replace
from pathlib import Path

from searoom.files._geojson import route_from_geojson
from searoom.files._gpx import route_from_gpx
from searoom.files._kinds import routes_in_zip, sniff
from searoom.files._route import Route, route_of
from searoom.files._route_table import route_from_table
from searoom.files._rtz import route_from_rtz
from searoom.files._scenario import scenario_from_dict
from searoom.io import MAX_ROUTE_BYTES, InputError, is_zip, parse_xml, read_bytes, read_head, read_member


def read_route(path: Path) -> Route:
    """From RTZ, RTZP, GPX, GeoJSON or a table, or own ship's from a scenario."""
    kind, document, assumed, is_table = sniff(path)
    notes = list(assumed)
    if kind == "scenario":
        route = route_of(scenario_from_dict(document, path), path)
    elif kind != "route":
        raise InputError(path, None, "is not a route: give an RTZ, RTZP or GPX file, or a table of waypoints")
    elif is_table:
        route = route_from_table(path, notes)
    elif document is not None:
        route = route_from_geojson(document, path)
    elif is_zip(read_head(path, 4)):
        name, *others = routes_in_zip(path)
        if others:
            notes.append(f"The ZIP holds {len(others) + 1} routes; the first, {name}, is taken.")
        route = _from_xml(read_member(path, name, MAX_ROUTE_BYTES), f"{path}/{name}", notes)
    else:
        route = _from_xml(read_bytes(path, MAX_ROUTE_BYTES), path, notes)
    return replace(route, notes=tuple(notes))


def _from_xml(data: bytes, source: str | Path, notes: list[str]) -> Route:
    root = parse_xml(data, source, notes)
    if root.tag == "route":
        return route_from_rtz(root, notes)
    if root.tag == "gpx":
        return route_from_gpx(root, notes)
    raise root.fault(f"is XML, but neither RTZ nor GPX: it begins with <{root.tag[:60]}>")
