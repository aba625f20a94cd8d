"""Plans and routes as GeoJSON (RFC 7946), for a GIS. Each feature has the property `kind`."""

import json
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from searoom.files._advised import advised_route
from searoom.files._fields import ForeignEntry, Name, choice, latitude, longitude, validate
from searoom.files._route import Route, RoutePoint, check_count, leg_pieces, leg_speed
from searoom.io import InputError, json_place, name_key, parse_number
from searoom.model import Waypoint, wrap_deg
from searoom.planner import Plan, ShipPlan
from searoom.wording import finding_text, reason_text

Feature = dict[str, Any]
LegSpeed = Annotated[float | None, BeforeValidator(leg_speed)]

_PIECE_NM = 50.0


def plan_geojson(plan: Plan) -> bytes:
    """Every ship's track and orders, what is wrong with them, and own ship's advised waypoints."""
    features = [feature for ship in plan.ships for feature in _ship_features(plan, ship)]
    for finding in plan.findings:
        facts = {name: getattr(finding, name) for name in ("ship", "rule", "source", "t_s", "unsafe")}
        facts["text"] = finding_text(finding)
        features.append(_point("finding", *plan.scene.plane.lat_lon(finding.x_nm, finding.y_nm), facts))
    route = advised_route(plan)
    return _collection([*features, *_waypoint_features(route)], name=route.name, status=plan.status)


def route_geojson(route: Route) -> bytes:
    points = [route.waypoints[0]]
    for start, end in pairwise(route.waypoints):
        points += leg_pieces(start, end, _PIECE_NM)
    line = _line("route", [(point.lon, point.lat) for point in points], {"name": route.name})
    return _collection([line, *_waypoint_features(route)], name=route.name)


def _ship_features(plan: Plan, ship: ShipPlan) -> list[Feature]:
    plane, xy = plan.scene.plane, ship.passage.xy_nm
    lat, lon = plane.lat_lon(xy[:, 0], xy[:, 1])
    facts = {"name": ship.name, "own": ship is plan.own, "cooperates": ship.cooperates, "status": plan.status}
    facts |= {"speed_kn": ship.track.at(0.0).speed_kn, "duration_s": round(ship.passage.end_s, 1)}
    features = [_line("track", np.column_stack([lon, lat]).tolist(), facts)]
    for order in ship.orders:
        state = ship.track.at(order.t_s)
        told = {name: getattr(order, name) for name in ("t_s", "side", "course_deg", "speed_kn")}
        told["reason"] = reason_text(order)
        features.append(_point("order", *plane.lat_lon(state.x_nm, state.y_nm), {"ship": ship.name, **told}))
    return features


def _waypoint_features(route: Route) -> list[Feature]:
    features = []
    for point in route.points:
        facts = vars(point.waypoint) | vars(point)
        facts = {name: value for name, value in facts.items() if name not in ("lat", "lon", "waypoint")}
        features.append(_point("waypoint", point.waypoint.lat, point.waypoint.lon, facts))
    return features


def _feature(kind: str, shape: str, coordinates: Any, facts: dict[str, Any]) -> Feature:
    properties = {"kind": kind, **{name: value for name, value in facts.items() if value is not None}}
    return {"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}}


def _point(kind: str, lat: float, lon: float, facts: dict[str, Any]) -> Feature:
    return _feature(kind, "Point", [round(lon, 10), round(lat, 10)], facts)


def _line(kind: str, lon_lat: list[Any], facts: dict[str, Any]) -> Feature:
    """Cut at 180°, or a GIS would draw it round the world."""
    parts = [[lon_lat[0]]]
    for (lon, lat), (next_lon, next_lat) in pairwise(lon_lat):
        if abs(next_lon - lon) > 180:
            edge, span = (180.0 if lon > 0 else -180.0), wrap_deg(next_lon - lon)
            edge_lat = lat + (next_lat - lat) * (edge - lon) / span if span else lat
            parts[-1].append((edge, edge_lat))
            parts.append([(-edge, edge_lat)])
        parts[-1].append((next_lon, next_lat))
    lines = [np.round(part, 7).tolist() for part in parts]
    if len(lines) == 1:
        return _feature(kind, "LineString", lines[0], facts)
    return _feature(kind, "MultiLineString", lines, facts)


def _collection(features: list[Feature], **members: str) -> bytes:
    document = {"type": "FeatureCollection", **members, "features": features}
    return json.dumps(document, ensure_ascii=False, default=lambda number: number.item()).encode() + b"\n"


class _Properties(ForeignEntry):
    kind: Name = ""
    name: Name | None = None
    speed_kn: LegSpeed = None
    leg: Annotated[Any, choice("great_circle", "rhumb_line")] = "rhumb_line"
    min_speed_kn: LegSpeed = None
    max_speed_kn: LegSpeed = None
    radius_nm: Annotated[float | None, BeforeValidator(lambda value: parse_number(value))] = None


class _Geometry(ForeignEntry):
    type: Name = ""
    coordinates: list[Any] = Field(default=[])


class _Feature(ForeignEntry):
    properties: _Properties = Field(default_factory=_Properties)
    geometry: _Geometry = Field(default_factory=_Geometry)


class _Collection(ForeignEntry):
    name: Name | None = None
    features: list[_Feature]


def holds_route(document: dict[str, Any]) -> bool:
    """Whether GeoJSON has our waypoints or is one plain line, rather than a chart overlay."""
    features = _member(document, "features")
    if not isinstance(features, list):
        return False
    kinds = [name_key(str(_member(_member(feature, "properties"), "kind") or "")) for feature in features]
    shapes = [name_key(str(_member(_member(feature, "geometry"), "type"))) for feature in features]
    return "waypoint" in kinds or (shapes == ["linestring"] and kinds[0] in ("", "route"))


def _member(value: Any, name: str) -> Any:
    return (
        next((inner for key, inner in value.items() if name_key(key) == name), None)
        if isinstance(value, dict)
        else None
    )


def route_from_geojson(document: dict[str, Any], path: Path) -> Route:
    collection = validate(_Collection, document, path)
    first = collection.features[0]
    places = [
        (k, feature.geometry.coordinates, feature.properties)
        for k, feature in enumerate(collection.features)
        if name_key(feature.properties.kind) == "waypoint"
    ] or [(0, position, _Properties(speed_kn=first.properties.speed_kn)) for position in first.geometry.coordinates]
    check_count(len(places), path)
    points = []
    for k, position, facts in places:
        try:
            if not isinstance(position, list) or len(position) < 2:
                raise ValueError("a position must be [longitude, latitude]")
            waypoint = Waypoint(latitude(position[1]), longitude(position[0]), facts.speed_kn, facts.name, facts.leg)
        except ValueError as error:
            raise InputError(path, json_place(("features", k, "geometry")), str(error)) from None
        points.append(RoutePoint(waypoint, facts.min_speed_kn, facts.max_speed_kn, facts.radius_nm))
    return Route(collection.name or first.properties.name or path.stem, tuple(points))
