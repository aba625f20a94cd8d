"""Saving in any format. The name's ending picks it."""

import re
from dataclasses import replace
from pathlib import Path

from searoom.files._advised import advised_route
from searoom.files._geojson import plan_geojson, route_geojson
from searoom.files._gpx import gpx_bytes
from searoom.files._maritime import situation_bytes
from searoom.files._route import Route, route_of
from searoom.files._rtz import VERSIONS, rtz_bytes
from searoom.files._scenario import write_scenario
from searoom.io import InputError, write_atomically, zip_bytes
from searoom.model import Scenario
from searoom.planner import Plan

# What each ending is called in a file dialog.
ROUTE_ENDINGS = {".rtz": "RTZ route", ".rtzp": "RTZ route, zipped", ".gpx": "GPX route", ".geojson": "GeoJSON"}
SCENARIO_ENDINGS = {".json": "Searoom scenario", ".maritime.json": "maritime-schema situation", **ROUTE_ENDINGS}


def ending_of(path: Path, endings: dict[str, str]) -> str:
    if found := [ending for ending in endings if path.name.lower().endswith(ending)]:
        return max(found, key=len)
    raise InputError(path, None, f"the name's ending picks the format: use one of {', '.join(endings)}")


def save_scenario(scenario: Scenario, path: Path, rtz_version: str = VERSIONS[-1]) -> None:
    """In a route's format, this saves own ship's route."""
    match ending_of(path, SCENARIO_ENDINGS):
        case ".json":
            write_scenario(scenario, path)
        case ".maritime.json":
            write_atomically(path, situation_bytes(scenario))
        case _:
            save_route(route_of(scenario, path), path, rtz_version)


def save_route(route: Route, path: Path, rtz_version: str = VERSIONS[-1]) -> None:
    named = replace(route, name=path.stem)  # RTZ asks that the two names agree
    match ending_of(path, ROUTE_ENDINGS):
        case ".rtz":
            data = rtz_bytes(named, rtz_version)
        case ".rtzp":
            data = zip_bytes(f"{named.name}.rtz", rtz_bytes(named, rtz_version))
        case ".gpx":
            data = gpx_bytes(route)
        case _:
            data = route_geojson(route)
    write_atomically(path, data)


def save_plan(plan: Plan, path: Path, rtz_version: str = VERSIONS[-1]) -> None:
    """As GeoJSON the whole plan; else own ship's advised track, as a route."""
    if ending_of(path, ROUTE_ENDINGS) == ".geojson":
        write_atomically(path, plan_geojson(plan))
    else:
        save_route(advised_route(plan, path.stem), path, rtz_version)


def file_stem(title: str) -> str:
    """For a file that is named after a title, which may hold anything."""
    return re.sub(r"[^\w ,()-]+", "-", title)[:80].strip(" -")
