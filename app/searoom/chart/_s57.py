"""Reads an S-57 cell with its updates, through GDAL."""

import re
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from searoom.chart._catalogue import NOT_UNDERSTOOD, kinds_that_are, meaning_of
from searoom.chart._exchange import CellFiles
from searoom.chart._geo import GeoBox, Geometries, geometries, mend, merged, polygons_of
from searoom.chart._passage import ONE_WAY
from searoom.chart._scheme import SCHEME_KINDS
from searoom.chart._sheet import SKIN_OF_THE_EARTH, Feature, Sheet, tally
from searoom.chart._updates import Part, check_records, ordered_parts
from searoom.io import InputError

_OPTIONS = {"UPDATES": "APPLY", "LIST_AS_STRING": "ON", "LNAM_REFS": "OFF", "RECODE_BY_DSSI": "ON"}
_BOOKKEEPING = {"PRIM", "GRUP", "OBJL", "RVER", "AGEN", "FIDN", "FIDS", "SORIND", "RECDAT", "RECIND"}
_REQUIRED = {
    "DSPM_HDAT": (2, "its positions are not on WGS 84"),
    "DSPM_DUNI": (1, "its depths are not in metres"),
    "DSPM_COUN": (1, "its positions are not latitudes and longitudes"),
}
_KINDS_A_QUERY = 8  # GDAL reads the whole cell anew for each query, but no other thread runs during one
_UNKNOWN_CLASSES = "Generic"  # GDAL's layer for them. A query that joins it to others silently finds nothing
_VITAL = {*kinds_that_are("danger"), *SCHEME_KINDS, "M_COVR"} - kinds_that_are("danger", "low").keys()
_BROKEN = "the cell is damaged: this object's outline is broken"
_COVERED = 1
_NO_GEOMETRY = 255
_LEAST_GAP_DEG2 = 1e-10  # about a square metre
_GDAL = threading.Lock()


def read_cell(cell: CellFiles) -> Sheet:
    parts = ordered_parts(cell)
    check_records(cell, parts)
    place, (edition, update, _) = str(parts[0].source), parts[-1].identity
    with _opened(parts) as (path, complaints):
        header = _header(path)
        if int(header.get("DSID_UPDN", -1)) != update:
            raise InputError(place, None, f"its updates up to number {update} could not all be applied")
        for key, (value, cause) in _REQUIRED.items():
            if header.get(key, value) != value:
                raise InputError(place, None, f"{cause}, as an ENC's must be")
        doubts: list[str] = []
        features = list(_features(path, place, complaints, doubts))
    cover = _cover(features)
    if cover.is_empty:
        raise InputError(place, None, "the cell covers no area")
    scale = int(header.get("DSPM_CSCL", 0))
    if scale <= 0:
        raise InputError(place, None, "the cell does not give its scale")
    issued = str(header.get("DSID_ISDT", ""))
    about = f"edition {edition}, update {update}, issued {issued[:4]}-{issued[4:6]}-{issued[6:]}"
    notes = tuple(tally("Objects that are not understood", list(dict.fromkeys(doubts))))
    return Sheet(cell.name, (*features, *_gaps(features, cover)), cover, scale, about, notes=notes)


def read_extent(cell: CellFiles) -> GeoBox:
    """Where a cell lies, for much less than it costs to read it."""
    import pyogrio

    parts = ordered_parts(cell)
    with suppress(InputError), _opened(parts) as (path, _):
        layers = set(pyogrio.list_layers(path)[:, 0])
        for kinds in (layers & {"M_COVR"}, layers & SKIN_OF_THE_EARTH):
            shapes = _select(path, sorted(kinds))[0] if kinds else geometries()
            if shapely.get_num_coordinates(shapes).any():
                return GeoBox(*map(float, shapely.total_bounds(shapes)))
    return read_cell(cell).box  # which says what is wrong


@contextmanager
def _opened(parts: list[Part]) -> Iterator[tuple[Path, list[warnings.WarningMessage]]]:
    """Copies, named as GDAL looks for them: in one folder and one letter case, with updates from .001 on.

    With them comes the list to which GDAL's warnings are added.
    """
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        with (
            _GDAL,
            tempfile.TemporaryDirectory(prefix="searoom-") as folder,
            warnings.catch_warnings(record=True, action="always", category=RuntimeWarning) as complaints,
        ):
            for number, part in enumerate(parts):
                Path(folder, f"CELL.{number:03d}").write_bytes(part.data)
            yield Path(folder, "CELL.000"), complaints
    except OSError as error:
        cause = f"no working copy of it can be made in the temporary folder ({error.strerror})"
        raise InputError(str(parts[0].source), None, cause) from error
    except (DataLayerError, DataSourceError, shapely.errors.ShapelyError, ValueError, IndexError) as error:
        raise InputError(str(parts[0].source), None, "the cell or one of its updates is damaged") from error


def _header(path: Path) -> dict[str, Any]:
    import pyogrio.raw

    meta, _, _, columns = pyogrio.raw.read(path, layer="DSID", **_OPTIONS)
    return _rows(meta["fields"], columns)[0]


def _select(path: Path, kinds: list[str]) -> tuple[Geometries, list[dict[str, Any]]]:
    import pyogrio.raw

    # Inland cells have classes of their own, named as the sea's but in lower case.
    query = " UNION ALL ".join(f"SELECT *, '{kind.upper()}' AS kind FROM \"{kind}\"" for kind in kinds)
    meta, _, shapes, columns = pyogrio.raw.read(path, sql=query, **_OPTIONS)
    return shapely.from_wkb(shapes, on_invalid="fix"), _rows(meta["fields"], columns)


def _rows(names: list[str], columns: list[Any]) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = [{} for _ in columns[0]]
    for name, column in zip(names, columns, strict=True):
        known = np.flatnonzero(column.astype(bool) if column.dtype == object else np.isfinite(column))
        for index, value in zip(known.tolist(), column[known].tolist(), strict=True):
            rows[index][name] = value
    return rows


def _features(
    path: Path, place: str, complaints: list[warnings.WarningMessage], doubts: list[str]
) -> Iterator[Feature]:
    """What cannot be understood is named in `doubts`."""
    import pyogrio

    layers = pyogrio.list_layers(path)[:, 0]
    if "Area" in layers:
        raise InputError(place, None, "GDAL's tables of S-57 classes are missing from this installation")
    kinds = [kind for kind in layers if kind not in ("DSID", _UNKNOWN_CLASSES) and not kind.startswith(("C_", "$"))]
    queries = [kinds[first : first + _KINDS_A_QUERY] for first in range(0, len(kinds), _KINDS_A_QUERY)]
    for query in queries + [[_UNKNOWN_CLASSES]] * (_UNKNOWN_CLASSES in layers):
        shapes, rows = _select(path, query)
        _heed("\n".join(str(complaint.message) for complaint in complaints), rows, place, doubts)
        yield from _checked(shapes, rows, place, doubts)


def _heed(complaints: str, rows: list[dict[str, Any]], place: str, doubts: list[str]) -> None:
    """GDAL only warns, and goes on, where an update cannot be made or a part of an outline is missing."""
    if failed := re.search(r"An update to RCNM=\d+,RCID=(\d+) failed", complaints):
        raise InputError(place, f"record {failed[1]}", "an update to it cannot be applied")
    holed = re.findall(r"Feature OBJL=(\w+), RCID=(\d+) may have corrupt", complaints)
    unclosed = {tuple(map(int, ids)) for ids in re.findall(r"failed for feature FIDN=(-?\d+),FIDS=(\d+)", complaints)}
    broken = [(row["kind"], row["RCID"]) for row in rows if (row.get("FIDN"), row.get("FIDS")) in unclosed]
    for kind, number in (*holed, *broken):
        if kind.upper() in _VITAL:
            raise InputError(place, f"{kind} {number}", _BROKEN)
        if meaning_of(kind.upper()).role != "nothing":
            doubts.append(f"{kind.upper()} {int(number)}, whose outline is broken")


def _checked(shapes: Geometries, rows: list[dict[str, Any]], place: str, doubts: list[str]) -> Iterator[Feature]:
    drawn = shapely.get_num_coordinates(shapes) > 0
    dimensions = np.where(drawn, shapely.get_dimensions(shapes), -1)
    if (np.abs(shapely.bounds(shapes[drawn])) > (360, 90, 360, 90)).any():
        raise InputError(place, None, "the cell is damaged: it has positions that are not on the globe")
    shapes[drawn] = mend(shapes[drawn])
    for shape, dimension, row in zip(shapes, dimensions, rows, strict=True):
        kind, number, primitive = row.pop("kind"), row.pop("RCID", 0), row.get("PRIM", _NO_GEOMETRY)
        if kind in _VITAL and primitive != _NO_GEOMETRY and dimension < primitive - 1:
            raise InputError(place, f"{kind} {number:g}", _BROKEN)
        if (meaning := meaning_of(kind)) == NOT_UNDERSTOOD:
            doubts.append(f"object {number:.0f}, of class {row.get('OBJL', 0):.0f}")
        elif meaning.role != "nothing" and primitive == _NO_GEOMETRY:
            doubts.append(f"{kind} {number:.0f}, which has no position")
        elif meaning.role != "nothing" and dimension < primitive - 1:
            doubts.append(f"{kind} {number:.0f}, whose outline is broken")
        elif meaning.when == "one_way" and "ORIENT" not in row and (kind == "RCTLPT" or row.get("TRAFIC") in ONE_WAY):
            doubts.append(f"{kind} {number:.0f}, which is one-way but has no direction")
        attributes = {name: value for name, value in row.items() if name not in _BOOKKEEPING}
        if dimension >= 0 and kind == "SOUNDG":
            soundings = shapely.get_coordinates(shape, include_z=True)
            for point, depth_m in zip(np.asarray(shapely.points(soundings[:, :2])), soundings[:, 2], strict=True):
                known = {"VALSOU": round(float(depth_m), 2)} if np.isfinite(depth_m) else {}
                yield Feature(kind, point, attributes | known)
        elif dimension >= 0:
            yield Feature(kind, shape, attributes)


def _cover(features: list[Feature]) -> BaseGeometry:
    stated = [f.shape for f in features if f.kind == "M_COVR" and f.attributes.get("CATCOV") == _COVERED]
    return shapely.union_all(polygons_of(geometries(*stated)) if stated else _skin(features))


def _skin(features: list[Feature]) -> Geometries:
    return polygons_of(geometries(*(feature.shape for feature in features if feature.kind in SKIN_OF_THE_EARTH)))


def _gaps(features: list[Feature], cover: BaseGeometry) -> list[Feature]:
    """Where a cell claims cover but shows neither land nor a depth, the water is unsurveyed."""
    skin = _skin(features)
    if abs(cover.area - shapely.area(skin).sum()) < _LEAST_GAP_DEG2:
        return []
    gaps = polygons_of(geometries(shapely.difference(cover, merged(skin))))
    return [Feature("UNSARE", gap, {}) for gap in gaps if gap.area > _LEAST_GAP_DEG2]
