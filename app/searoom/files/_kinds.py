"""Tells what a file is from its content."""

import os
import re
from pathlib import Path
from typing import Any, Literal, NamedTuple

from searoom.files._bridge_command import files_in, looks_like_ini
from searoom.files._geojson import holds_route
from searoom.files._route_table import route_header
from searoom.io import InputError, is_zip, marked_encoding, member_names, misspelling_of, name_key, read_head, read_json

Kind = Literal["scenario", "run", "maritime-schema", "bridge-command", "route", "log", "chart"]

_HEAD_BYTES = 65_536
_FORMATS = "a scenario, an NMEA log, an AIS table, a route, a maritime-schema situation or a Bridge Command folder"


class Sniffed(NamedTuple):
    kind: Kind
    document: Any = None  # the JSON, if it had to be read to tell
    notes: tuple[str, ...] = ()
    is_table: bool = False


def kind_of(path: Path) -> Kind:
    """Raises InputError for a file that is missing, broken past telling, or none of these."""
    return sniff(path).kind


def sniff(path: Path) -> Sniffed:
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
        if files_in(path).keys() & {"ownship.ini", "othership.ini"}:
            return Sniffed("bridge-command")
        return _chart(path, "is a folder, and holds neither a Bridge Command scenario nor S-57 cells")
    head = read_head(path, _HEAD_BYTES)
    if is_zip(head):
        return Sniffed("route") if routes_in_zip(path) else _chart(path, "the ZIP holds no route and no S-57 cell")
    text = head_text(head)
    if not text and len(head) < _HEAD_BYTES:
        raise InputError(path, None, "the file is empty")
    if not re.match(r'\{\s*("|$)|<\?', text) or "searoom-recording" in text[:100]:
        from searoom.sensors import looks_like_log  # pyais is slow to import

        if looks_like_log(head):
            return Sniffed("log")
    if re.match(r"<[?!a-zA-Z]", text):
        return Sniffed("chart" if re.search(r"<osm[\s>]", text[:4096]) else "route")
    if not text or re.match(r'\{|\[\s*([][{"]|$)|//|/\*', text):
        notes: list[str] = []
        document = read_json(path, notes)
        return Sniffed(_json_kind(document), document, tuple(notes))
    if looks_like_ini(text):
        return Sniffed("bridge-command")
    if route_header(text):
        return Sniffed("route", is_table=True)
    return _chart(path, f"is not a file that Searoom reads: give {_FORMATS}")


def head_text(head: bytes) -> str:
    """A file's first bytes as text, good enough to tell its kind."""
    return head.decode(marked_encoding(head) or "utf-8", errors="replace").lstrip("\ufeff \t\r\n")


def routes_in_zip(path: Path) -> list[str]:
    """The members that are routes. One at the top comes before any that are attached."""
    names = [name for name in member_names(path) if name.lower().endswith((".rtz", ".gpx"))]
    return sorted(names, key=lambda name: ("/" in name, not name.lower().endswith(".rtz")))


def _chart(path: Path, otherwise: str) -> Sniffed:
    from searoom.chart import looks_like_chart

    if looks_like_chart(path):
        return Sniffed("chart")
    raise InputError(path, None, otherwise)


def _json_kind(document: Any) -> Kind:
    """Whatever is nothing else is taken for a scenario, whose reader says best what is wrong with it."""
    members = {name_key(key): value for key, value in document.items()} if isinstance(document, dict) else {}
    if name_key(str(members.get("format"))) == "searoomrun":
        return "run"
    if "format" in members or "ships" in members:
        return "scenario"
    if any(key in ("ownship", "targetships") or misspelling_of(key, ["ownship"]) for key in members):
        return "maritime-schema"
    if name_key(str(members.get("type"))) in ("feature", "featurecollection"):
        return "route" if holds_route(document) else "chart"
    return "scenario"
