"""Tells the kinds of chart file apart, by content where that can be done."""

import re
from pathlib import Path

from searoom.chart._exchange import CATALOGUE, ChartFile, is_cell_file, members_of, sources_at
from searoom.chart._iso8211 import is_iso8211
from searoom.chart._osm import osm_sheet
from searoom.chart._osm_files import geojson_elements, is_osm_xml, xml_elements
from searoom.chart._overlay import overlay_sheet
from searoom.chart._sheet import Sheet
from searoom.io import InputError, is_zip, read_json

_HEAD_BYTES = 65_536
_GEOJSON = re.compile(rb'"type"\s*:\s*"feature(collection)?"', re.IGNORECASE)


def looks_like_chart(path: Path) -> bool:
    """Whether a file or folder is meant as a chart, even as a broken one. It never raises."""
    try:
        if path.is_dir():
            sources = sources_at(path)
            return any(source.name.endswith(".000") for source in sources) or bool(cell_files_in(path, sources))
        if _named_as_s57(path) or path.suffix.lower() in (".geojson", ".osm"):
            return path.suffix in {".000", ".031"} or _not_a_numbered_log(path)
        head = ChartFile(path).read(_HEAD_BYTES)
        if is_zip(head):
            return bool(cell_files_in(path, sources_at(path)))
    except (InputError, OSError):
        return False
    return is_iso8211(head) or is_osm_xml(head) or bool(_GEOJSON.search(head.replace(b"\0", b"")))


def is_overlay(path: Path) -> bool:
    if path.is_dir() or _named_as_s57(path):
        return False
    head = ChartFile(path).read(_HEAD_BYTES)
    if is_zip(head):
        return False
    if is_iso8211(head):
        raise InputError(path, None, "an S-57 cell's name must end in .000, so that its updates can be found")
    if head.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] in b"{[" or path.suffix.lower().endswith("json"):
        return True
    if is_osm_xml(head):
        return True
    cause = "this is not a chart: give an S-57 cell, a folder or ZIP of cells, GeoJSON, or OpenStreetMap's XML"
    raise InputError(path, None, cause)


def read_overlay(path: Path) -> Sheet:
    """Our own GeoJSON, or OpenStreetMap's schemes, whose lanes are still lines."""
    notes: list[str] = []
    if is_osm_xml(ChartFile(path).read(_HEAD_BYTES)):
        return osm_sheet(path, xml_elements(path, notes), notes)
    document = read_json(path, notes)
    elements = geojson_elements(document, path)
    return osm_sheet(path, elements, notes) if elements else overlay_sheet(document, path, notes)


def cell_files_in(path: Path, sources: tuple[ChartFile, ...]) -> list[ChartFile]:
    """The cells, updates and catalogues among the sources found at `path`, with those inside ZIPs."""
    files: list[ChartFile] = []
    for source in sources:
        packed = source.name.endswith(".ZIP") or (source.path == path and not _named_as_s57(path))
        files += members_of(source) if packed else [source]
    if path.is_dir():  # which may hold other numbered files, such as logs
        bases = {source.name[:-4] for source in files if source.name.endswith(".000")}
        files = [s for s in files if not is_cell_file(s.name) or s.name[:-4] in bases or is_iso8211(s.read(64))]
    if not any(is_cell_file(source.name) for source in files):
        raise InputError(path, None, "no S-57 cell (a file ending in .000) was found in it")
    return files


def _named_as_s57(path: Path) -> bool:
    return is_cell_file(path.name) or path.name.upper() == CATALOGUE


def _not_a_numbered_log(path: Path) -> bool:
    return not is_cell_file(path.name) or is_iso8211(ChartFile(path).read(64)) or path.with_suffix(".000").exists()
