"""GPX 1.0 and 1.1, with planned speeds as OpenCPN keeps them. Plotters sail its legs as rhumb lines."""

from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

import numpy as np
import shapely

from searoom.files._fields import clean_name, latitude, longitude
from searoom.files._route import Route, RoutePoint, check_count, leg_speed
from searoom.io import Node, decimal, longitude_text, parse_choice, parse_number, xml_bytes
from searoom.model import Waypoint

_STRAY_RAD = 3e-6  # 20 m at the equator, and less elsewhere
_NAMESPACES = {
    "xmlns": "http://www.topografix.com/GPX/1/1",
    "xmlns:opencpn": "http://www.opencpn.org",
    "xmlns:searoom": "urn:searoom:gpx:1",  # for what GPX cannot say, so that a route comes back whole
}


def route_from_gpx(root: Node, notes: list[str]) -> Route:
    routes, tracks = root.all("rte[rtept]"), root.all("trk[trkseg]")
    if not routes and not tracks:
        for node in (root, *root.all("rte"), *root.all("trk")):
            node.check_children("rte", "trk", "rtept", "trkseg")
        raise root.fault("the GPX file holds no route or track; join its waypoints into a route on the plotter")
    chosen = (routes or tracks)[0]
    chosen.check_children("name", "rtept")
    name = chosen.get("", clean_name, "name") or root.get("", clean_name, "metadata/name") or Path(root.source).stem
    if len(routes or tracks) > 1:
        notes.append(f"The file holds {len(routes or tracks)} routes; the first, {name}, is taken.")
    nodes = chosen.all("rtept" if routes else "trkseg/trkpt")
    if not routes:
        nodes = _bends(nodes)
        notes.append("The file holds no route, so its track is taken as one, with a waypoint at each bend.")
    check_count(len(nodes), root.source)
    usual_kn = chosen.get("", leg_speed, "extensions/planned_speed")
    return Route(name, tuple(_point(node, usual_kn, first=node is nodes[0]) for node in nodes))


def _bends(nodes: list[Node]) -> list[Node]:
    """A track has a point every few seconds. Those are kept that hold the route close to it, and those with names."""
    if len(nodes) < 3:
        return nodes
    lat, lon = np.array([(node.require("lat", latitude), node.require("lon", longitude)) for node in nodes]).T
    mercator = np.radians(np.unwrap(lon, period=360)), np.arctanh(np.sin(np.radians(lat)))  # rhumb lines are straight
    line = shapely.LineString(np.column_stack([*mercator, np.arange(len(nodes))]))
    kept = {k for _, _, k in line.simplify(_STRAY_RAD, preserve_topology=False).coords}
    return [node for k, node in enumerate(nodes) if k in kept or node.first("name")]


def _point(node: Node, usual_kn: float | None, first: bool) -> RoutePoint:
    node.check_children("name", "extensions")
    speed_kn = node.get("planned_speed", leg_speed, "extensions/rte_properties") or usual_kn
    line = node.get("line", lambda text: parse_choice(text, ("great_circle", "rhumb_line")), "extensions/passage")
    waypoint = Waypoint(
        node.require("lat", latitude),
        node.require("lon", longitude),
        None if first else speed_kn,
        node.get("", clean_name, "name"),
        "great_circle" if line == "great_circle" else "rhumb_line",
    )
    least_kn, most_kn = (node.get(name, leg_speed, "extensions/passage") for name in ("min_speed_kn", "max_speed_kn"))
    return RoutePoint(waypoint, least_kn, most_kn, node.get("radius_nm", parse_number, "extensions/passage"))


def gpx_bytes(route: Route) -> bytes:
    root = Element("gpx", {"version": "1.1", "creator": "Searoom", **_NAMESPACES})
    line, speeds_kn = SubElement(root, "rte"), route.leg_speeds_kn()
    SubElement(line, "name").text = route.name
    if speeds_kn[1]:
        SubElement(SubElement(line, "extensions"), "opencpn:planned_speed").text = decimal(speeds_kn[1])
    for k, point in enumerate(route.points):
        waypoint, extensions = point.waypoint, Element("extensions")
        node = SubElement(line, "rtept", lat=decimal(waypoint.lat), lon=longitude_text(waypoint.lon))
        if waypoint.name:
            SubElement(node, "name").text = waypoint.name
        if k and (speed_kn := speeds_kn[k]):
            SubElement(extensions, "opencpn:rte_properties", planned_speed=decimal(speed_kn))
        figures = {name: getattr(point, name) for name in ("min_speed_kn", "max_speed_kn", "radius_nm")}
        passage = {name: decimal(figure) for name, figure in figures.items() if figure}
        if k and waypoint.leg == "great_circle":
            passage["line"] = waypoint.leg
        if passage:
            SubElement(extensions, "searoom:passage", passage)
        if len(extensions):
            node.append(extensions)
    return xml_bytes(root)
