"""OpenStreetMap's tagged shapes, from its own XML or from GeoJSON."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart._overlay import OVERLAY_KINDS, entries_of, geojson_shapes, optional_member
from searoom.io import InputError, Node, name_key, parse_xml, read_bytes

TYPE_TAG = "seamark:type"

_TYPE_KEYS = (TYPE_TAG, "other_tags")
_NESTS = ("tags", "other_tags", "all_tags")
_OSM_XML = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*(?=<).*?<osm[\s>]", re.IGNORECASE | re.DOTALL)
_PAIR = re.compile(r'"((?:[^"\\]|\\.)*)"\s*=>\s*"((?:[^"\\]|\\.)*)"')


class Element(NamedTuple):
    place: str  # for a message
    tags: dict[str, str]
    shapes: Callable[[], list[BaseGeometry]]  # raises ValueError


def is_osm_xml(head: bytes) -> bool:
    return bool(_OSM_XML.match(head.replace(b"\0", b"")[:4096]))


def geojson_elements(document: Any, path: Path) -> list[Element] | None:
    """None if it has no seamark tags, or if it has our own kinds: then it is an overlay."""
    try:
        entries = entries_of(document)
        tags = [_tags(optional_member(entry, "properties")) for entry in entries]
    except ValueError as error:
        raise InputError(path, None, str(error)) from None
    ours = set(map(name_key, OVERLAY_KINDS))
    if not any(key in each for each in tags for key in _TYPE_KEYS) or any(
        name_key(each["kind"]) in ours for each in tags if "kind" in each
    ):
        return None
    return [
        Element(f"feature {number}", each, partial(_geometry, entry))
        for number, (entry, each) in enumerate(zip(entries, tags, strict=True), 1)
    ]


def _geometry(entry: Any) -> list[BaseGeometry]:
    if not (geometry := optional_member(entry, "geometry")):
        raise ValueError("it has no position")
    return geojson_shapes(geometry)


def _tags(properties: Any) -> dict[str, str]:
    """They may be plain, under "tags", or in the text of GDAL's "other_tags". A GIS may make a colon an underscore."""
    tags: dict[str, str] = {}
    for key, value in properties.items() if isinstance(properties, dict) else ():
        name = key.strip().lower()
        if name in _NESTS and isinstance(value, str):
            tags |= _tags({inner: re.sub(r"\\(.)", r"\1", text) for inner, text in _PAIR.findall(value)})
        if isinstance(value, dict):
            tags |= _tags(value) if name in _NESTS else {}
        elif value is not None:
            tags[name.replace("seamark_", "seamark:")] = str(value).strip()
    return tags


def xml_elements(path: Path, notes: list[str]) -> Iterator[Element]:
    root = parse_xml(read_bytes(path), path, notes)
    if (remark := root.first("remark")) and "error" in (remark.element.text or ""):
        raise remark.fault("the server that made it stopped with an error, so it is not complete: fetch it again")
    kept = [each for each in root.all("*") if not _deleted(each)]
    known = {(each.tag, each.element.get("id")): each for each in kept}
    for each in kept:
        tags = _tags({tag.get("k", ""): tag.get("v") for tag in each.element.findall("tag")})
        if TYPE_TAG in tags:
            yield Element(f"{each.tag} {each.element.get('id', '')[:20]}", tags, partial(_xml_shapes, each, known))


def _deleted(element: Node) -> bool:
    return element.element.get("action") == "delete" or element.element.get("visible") == "false"


def _xml_shapes(element: Node, known: dict[tuple[str, str | None], Node]) -> list[BaseGeometry]:
    def found(kind: str, pointer: Node, is_whole: bool) -> Node:
        """Overpass can write the positions in place."""
        if not is_whole and (kind, pointer.element.get("ref")) not in known:
            raise ValueError(f"one of its {kind}s is not in the file")
        return pointer if is_whole else known[kind, pointer.element.get("ref")]

    def line(way: Node) -> list[BaseGeometry]:
        nodes = [found("node", each, "lat" in each.element.attrib).element for each in way.all("nd")]
        positions = [[node.get("lon", ""), node.get("lat", "")] for node in nodes]
        return geojson_shapes({"type": "LineString", "coordinates": positions})

    if element.tag != "relation":
        return line(element)
    members = [member for member in element.all("member") if member.element.get("type") == "way"]
    lines = [shape for member in members for shape in line(found("way", member, bool(member.all("nd"))))]
    if not lines:
        raise ValueError("it has no ways")
    if any(tag.get("v") == "multipolygon" for tag in element.element.findall("tag")):
        area = shapely.build_area(shapely.MultiLineString([each.coords for each in lines]))
        return list(shapely.get_parts(area)) or lines
    return lines
