"""RTZ, the route exchange format of IEC 61174: versions 1.0, 1.1 and 1.2."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal
from xml.etree.ElementTree import Element, SubElement

from searoom.files._fields import clean_name, latitude, longitude
from searoom.files._route import Route, RoutePoint, check_count, leg_length_nm, leg_speed
from searoom.io import RANGES, Node, decimal, longitude_text, parse_choice, parse_number, xml_bytes
from searoom.model import Waypoint

VERSIONS: tuple[str, ...] = ("1.0", "1.2")  # those that IEC has published
_NEWEST = 1.2
_LINES: dict[str, Literal["rhumb_line", "great_circle"]] = {"Loxodrome": "rhumb_line", "Orthodrome": "great_circle"}
_GREATEST_RADIUS_NM = 5.0


def route_from_rtz(root: Node, notes: list[str]) -> Route:
    if (root.get("version", lambda text: parse_number(text.partition(".")[0])) or 1) >= 2:
        raise root.fault(f"this is a newer RTZ than {_NEWEST}, the last that this Searoom reads")
    root.check_children("routeInfo", "waypoints", "schedules")
    for group in root.all("waypoints"):
        group.check_children("waypoint", "defaultWaypoint")
    nodes, default = root.all("waypoints/waypoint"), root.first("waypoints/defaultWaypoint")
    check_count(len(nodes), root.source)
    points = [_point(node, default) for node in nodes]
    speeds_kn = _planned_speeds(root, [node.get("id", _id) for node in nodes], points, notes)
    for k, speed_kn in speeds_kn.items():
        points[k] = replace(points[k], waypoint=replace(points[k].waypoint, speed_kn=speed_kn))
    return Route(root.get("routeName", clean_name, "routeInfo") or Path(root.source).stem, tuple(points))


def _id(text: str) -> str:
    return text.lstrip("+0") or "0"


def _point(node: Node, default: Node | None) -> RoutePoint:
    """Its leg is the one that leads to it, and takes from the default waypoint what it does not state."""
    node.check_children("position", "leg")
    node.check_attributes("name", "radius")
    if (position := node.first("position")) is None:
        raise node.fault("the waypoint has no <position>")
    holders = [holder for holder in (node, default) if holder]
    legs = [leg for holder in holders if (leg := holder.first("leg"))]
    for leg in legs:
        leg.check_attributes("geometryType", "speedMin", "speedMax")
    lines = (leg.get("geometryType", lambda text: parse_choice(text, _LINES)) for leg in legs)
    waypoint = Waypoint(
        position.require("lat", latitude),
        position.require("lon", longitude),
        name=node.get("name", clean_name),
        leg=_LINES[next(filter(None, lines), "Loxodrome")],
    )
    least_kn, most_kn = (_inherited(legs, limit) for limit in ("speedMin", "speedMax"))
    radius_nm = next(filter(None, (holder.get("radius", parse_number) for holder in holders)), None)
    return RoutePoint(waypoint, least_kn, most_kn, radius_nm)


def _inherited(legs: list[Node], limit: str) -> float | None:
    return next((leg.get(limit, leg_speed) for leg in legs if leg.get(limit, str)), None)


def _planned_speeds(root: Node, ids: list[str | None], points: list[RoutePoint], notes: list[str]) -> dict[int, float]:
    """By the waypoint's place in the route, from the first schedule that gives any."""
    counts = Counter(ids)
    if repeated := [name for name, count in counts.items() if name and count > 1]:
        notes.append(
            f"The route is not valid RTZ: it has a duplicate waypoint id, {repeated[0][:20]}. "
            "The waypoints are taken in their order, with no planned speed for those that share an id."
        )
    places = {name: k for k, name in enumerate(ids) if name and counts[name] == 1}
    schedules = root.all("schedules/schedule")
    for number, schedule in enumerate(schedules, 1):
        schedule.check_children("manual", "calculated")
        speeds_kn: dict[int, float] = {}
        parts = [_elements(part, places) for name in ("calculated", "manual") for part in schedule.all(name)]
        named = (node.get("waypointId", _id) for node in schedule.all("*/*"))
        if stray := next((name for name in named if name and name not in counts), None):
            notes.append(f"The route's schedule names a waypoint that the route lacks, id {stray[:20]}.")
        for elements in parts:
            speeds_kn |= _speeds_by_times(elements, points)
        for elements in parts:  # a speed that is stated counts before one worked out, and the officer's own first
            speeds_kn |= {k: speed for k, node in elements.items() if k and (speed := node.get("speed", leg_speed))}
        if speeds_kn:
            if len(schedules) > 1:
                name = schedule.get("name", clean_name) or f"number {number}"
                notes.append(f"The route has {len(schedules)} schedules; its speeds are taken from {name}.")
            return speeds_kn
    return {}


def _elements(part: Node, places: dict[str, int]) -> dict[int, Node]:
    part.check_children("scheduleElement", "sheduleElement")  # the second is how the schema of 1.0 spells it
    nodes = part.all("scheduleElement") + part.all("sheduleElement")
    for node in nodes:
        node.check_attributes("waypointId", "speed")
    return {places[name]: node for node in nodes if (name := node.require("waypointId", _id)) in places}


def _speeds_by_times(elements: dict[int, Node], points: list[RoutePoint]) -> dict[int, float]:
    speeds_kn, (slowest_kn, fastest_kn) = {}, RANGES["leg_speed_kn"]
    for k, node in elements.items():
        if k - 1 in elements and not node.get("speed", leg_speed):
            left = elements[k - 1].get("etd", _time) or elements[k - 1].get("eta", _time)
            if left and (arrived := node.get("eta", _time)) and arrived > left:
                hours = (arrived - left).total_seconds() / 3600
                speeds_kn[k] = round(leg_length_nm(points[k - 1].waypoint, points[k].waypoint) / hours, 2)
    return {k: speed_kn for k, speed_kn in speeds_kn.items() if slowest_kn <= speed_kn <= fastest_kn}


def _time(text: str) -> datetime:
    try:
        time = datetime.fromisoformat(text.upper())
    except ValueError:
        raise ValueError("is not a time such as 2030-05-15T15:00:00Z") from None
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def rtz_bytes(route: Route, version: str = VERSIONS[-1]) -> bytes:
    root = Element("route", xmlns=f"http://www.cirm.org/RTZ/{version.replace('.', '/')}", version=version)
    SubElement(root, "routeInfo", routeName=route.name)
    group, names = SubElement(root, "waypoints"), {line: name for name, line in _LINES.items()}
    for number, point in enumerate(route.points, 1):
        waypoint = point.waypoint
        node = SubElement(group, "waypoint", id=str(number), revision="0")
        if waypoint.name:
            node.set("name", waypoint.name)
        if point.radius_nm and 0 < point.radius_nm <= _GREATEST_RADIUS_NM:
            node.set("radius", decimal(point.radius_nm, 3))
        SubElement(node, "position", lat=decimal(waypoint.lat), lon=longitude_text(waypoint.lon))
        if number > 1:
            limits = {"speedMin": point.min_speed_kn, "speedMax": point.max_speed_kn}
            stated = {name: decimal(limit_kn) for name, limit_kn in limits.items() if limit_kn}
            SubElement(node, "leg", {"geometryType": names[waypoint.leg], **stated})
    speeds_kn = route.leg_speeds_kn()
    if any(speeds_kn):
        manual = SubElement(SubElement(SubElement(root, "schedules"), "schedule", id="1", name="Planned"), "manual")
        tag = "sheduleElement" if version == "1.0" else "scheduleElement"
        for number, speed_kn in enumerate(speeds_kn, 1):
            speed = {"speed": decimal(speed_kn)} if speed_kn and number > 1 else {}
            SubElement(manual, tag, {"waypointId": str(number), **speed})
    return xml_bytes(root)
