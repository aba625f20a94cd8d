"""Writes small S-57 cells, updates and catalogues, so that the tests need nobody else's charts."""

import json
import struct
import zlib

import numpy as np
import shapely

from searoom.model import Plane, Scenario, Ship

CLASSES = {"ACHARE": 4, "BCNCAR": 5, "BCNLAT": 7, "BOYCAR": 14, "BOYISD": 16, "BOYLAT": 17, "BOYSPP": 19} | {
    "DEPARE": 42, "DRGARE": 46, "FAIRWY": 51, "ISTZNE": 68, "LNDARE": 71, "LIGHTS": 75, "OBSTRN": 86, "OFSPLF": 87,
    "PILBOP": 91, "PRCARE": 96, "RESARE": 112, "SLCONS": 122, "SOUNDG": 129, "TSELNE": 145, "TSSBND": 146,
    "TSSLPT": 148, "TSEZNE": 150, "UWTROC": 153, "UNSARE": 154, "WRECKS": 159, "M_COVR": 302, "depare": 17003,
    "BRIDGE": 11, "CBLOHD": 21, "DWRTPT": 41, "LITFLT": 76, "LITVES": 77, "LOGPON": 80, "MARCUL": 82, "MIPARE": 83,
    "MORFAC": 84, "OSPARE": 88, "RCTLPT": 110, "NEWOBJ": 163, "M_NSYS": 306, "UNHEARD_OF": 9999,
}  # fmt: skip
ATTRIBUTES = {"BOYSHP": 4, "CATCAM": 13, "CATCOV": 18, "CATLAM": 36, "CATWRK": 71, "COLOUR": 75, "DRVAL1": 87} | {
    "DRVAL2": 88, "LITCHR": 107, "OBJNAM": 116, "ORIENT": 117, "RESTRN": 131, "SCAMIN": 133, "SECTR1": 136,
    "SECTR2": 137, "SIGGRP": 141, "SIGPER": 142, "VALNMR": 178, "VALSOU": 179, "WATLEV": 187,
    "CATBRG": 9, "CATMOR": 40, "CATOBS": 42, "CATREA": 56, "EXPSOU": 93, "TRAFIC": 172, "VERCLR": 181, "VERCCL": 182,
    "VERCSA": 184, "MARSYS": 109,
}  # fmt: skip
UNIT, FIELD = b"\x1f", b"\x1e"
INSERT, DELETE, MODIFY = 1, 2, 3
FEATURE, LONE_NODE, NODE, EDGE = 100, 110, 120, 130

CELL_FIELDS = {
    "0001": ("0500", "", "b12"),
    "DSID": (
        "1600",
        "RCNM!RCID!EXPP!INTU!DSNM!EDTN!UPDN!UADT!ISDT!STED!PRSP!PSDN!PRED!PROF!AGEN!COMT",
        "b11,b14,2b11,3A,2A(8),R(4),b11,2A,b11,b12,A",
    ),
    "DSSI": ("1600", "DSTR!AALL!NALL!NOMR!NOCR!NOGR!NOLR!NOIN!NOCN!NOED!NOFA", "3b11,8b14"),
    "DSPM": (
        "1600",
        "RCNM!RCID!HDAT!VDAT!SDAT!CSCL!DUNI!HUNI!PUNI!COUN!COMF!SOMF!COMT",
        "b11,b14,3b11,b14,4b11,2b14,A",
    ),
    "VRID": ("1600", "RCNM!RCID!RVER!RUIN", "b11,b14,b12,b11"),
    "VRPT": ("2600", "*NAME!ORNT!USAG!TOPI!MASK", "B(40),4b11"),
    "SGCC": ("1600", "CCUI!CCIX!CCNC", "b11,2b12"),
    "SG2D": ("2500", "*YCOO!XCOO", "2b24"),
    "SG3D": ("2500", "*YCOO!XCOO!VE3D", "3b24"),
    "FRID": ("1600", "RCNM!RCID!PRIM!GRUP!OBJL!RVER!RUIN", "b11,b14,2b11,2b12,b11"),
    "FOID": ("1600", "AGEN!FIDN!FIDS", "b12,b14,b12"),
    "ATTF": ("2600", "*ATTL!ATVL", "b12,A"),
    "FSPT": ("2600", "*NAME!ORNT!USAG!MASK", "B(40),3b11"),
}
CATALOGUE_FIELDS = {
    "0001": ("0100", "", "I(5)"),
    "CATD": ("1600", "RCNM!RCID!FILE!LFIL!VOLM!IMPL!SLAT!WLON!NLAT!ELON!CRCS!COMT", "A(2),I(10),3A,A(3),4R,2A"),
}


def record(fields, leader=" D     ", character_set="   "):
    directory, area = b"", b""
    for tag, data in fields:
        directory += f"{tag}{len(data) + 1:06d}{len(area):06d}".encode()
        area += data + FIELD
    start = 24 + len(directory) + 1
    length = start + len(area)
    return (
        f"{length if length < 100_000 else 0:05d}{leader}{start:05d}{character_set}6604".encode()
        + directory
        + FIELD
        + area
    )


def description(fields):
    described = [
        (tag, f"{kind};&   {tag}\x1f{names}\x1f({form})".encode()) for tag, (kind, names, form) in fields.items()
    ]
    return record([("0000", b"0000;&   " + UNIT), *described], "3LE1 09", " ! ")


def coordinates(shape):
    points = shapely.get_coordinates(shape, include_z=shape.has_z)
    columns = [points[:, 1] * 1e7, points[:, 0] * 1e7, *points[:, 2:].T * 10]
    return [struct.pack(f"<{len(row)}i", *row) for row in np.round(columns).astype(int).T]


class CellMaker:
    """`add`, `delete` and `modify` gather records; `write` saves them as the base cell, or as the next update."""

    def __init__(self, name="ZZ5TEST1", scale=20_000, edition=2, update=0):
        self.name, self.scale, self.edition, self.update, self.depth_unit = name, scale, edition, update, 1
        self.vectors, self.features, self.versions, self.count, self.is_base = [], [], {}, 0, True

    def add(self, kind, shape, **attributes):
        if shapely.get_dimensions(shape) == 0:
            links = [(self._vector(LONE_NODE, ("SG3D" if shape.has_z else "SG2D", b"".join(coordinates(shape)))), 255)]
        elif shape.geom_type == "LineString":
            links = [(self._edge(shape), 255)]
        else:
            links = [(self._edge(shape.exterior), 1), *((self._edge(hole), 2) for hole in shape.interiors)]
        self.count += 1
        self.versions[self.count] = 0, CLASSES[kind], shapely.get_dimensions(shape) + 1
        pointers = b"".join(name + bytes([1, usage, 255]) for name, usage in links)
        self._feature(self.count, INSERT, attributes, ("FSPT", pointers))
        return self.count

    def delete(self, number):
        self._feature(number, DELETE, {})

    def modify(self, number, **attributes):
        self._feature(number, MODIFY, attributes)

    def move(self, number, to):
        """Once, for a point: its node is the record made just before it."""
        node, change = struct.pack("<BIHB", LONE_NODE, number - 1, 2, MODIFY), struct.pack("<BHH", MODIFY, 1, 1)
        self.vectors.append([("VRID", node), ("SGCC", change), ("SG3D" if to.has_z else "SG2D", *coordinates(to))])

    def write(self, folder):
        folder.mkdir(parents=True, exist_ok=True)
        self.update += not self.is_base
        path = folder / f"{self.name}.{0 if self.is_base else self.update:03d}"
        texts = f"{path.name}\x1f{self.edition}\x1f{self.update}\x1f202401012024020303.1".encode()
        identity = struct.pack("<BIBB", 10, 1, 2 - self.is_base, 5) + texts + b"\x01\x1f2.0\x1f\x01\0\0\x1f"
        counts = struct.pack("<3B8I", 2, 1, 1, 0, 0, len(self.features), 0, len(self.vectors), 0, 0, 0)
        records = [[("DSID", identity), ("DSSI", counts)]]
        if self.is_base:
            units = struct.pack("<BI3BI4B2I", 20, 1, 2, 17, 23, self.scale, self.depth_unit, 1, 1, 1, 10**7, 10)
            records.append([("DSPM", units + UNIT)])
        records += self.vectors + self.features
        numbered = (record([("0001", struct.pack("<H", n)), *fields]) for n, fields in enumerate(records, 1))
        path.write_bytes(description(CELL_FIELDS) + b"".join(numbered))
        self.vectors, self.features, self.is_base = [], [], False
        return path

    def _feature(self, number, instruction, attributes, *fields):
        version, kind, primitive = self.versions[number]
        self.versions[number] = version + 1, kind, primitive
        values = b"".join(
            struct.pack("<H", ATTRIBUTES[name]) + str(value).encode("latin-1") + UNIT
            for name, value in attributes.items()
        )
        self.features.append(
            [
                ("FRID", struct.pack("<BIBBHHB", FEATURE, number, primitive, 2, kind, version + 1, instruction)),
                ("FOID", struct.pack("<HIH", 0, number, 1)),
                *([("ATTF", values)] if values else []),
                *fields,
            ]
        )

    def _vector(self, kind, *fields):
        self.count += 1
        self.vectors.append([("VRID", struct.pack("<BIHB", kind, self.count, 1, INSERT)), *fields])
        return struct.pack("<BI", kind, self.count)

    def _edge(self, line):
        first, *between, last = coordinates(line)
        ends = [
            self._vector(NODE, ("SG2D", end)) + bytes([255, 255, which, 255]) for which, end in ((1, first), (2, last))
        ]
        return self._vector(EDGE, ("VRPT", b"".join(ends)), *([("SG2D", b"".join(between))] if between else []))


def write_catalogue(root, boxes):
    """Lists the files of each cell that `boxes` names, with its west, south, east and north."""
    lines = []
    for number, path in enumerate(sorted(path for name in boxes for path in root.rglob(f"{name}.*"))):
        west, south, east, north = boxes[path.stem]
        file = "\\".join(path.relative_to(root).parts)
        parts = (
            f"CD{number:010d}{file}",
            "",
            "V01X01",
            f"BIN{south}",
            west,
            north,
            east,
            f"{zlib.crc32(path.read_bytes()):08X}",
        )
        lines.append(record([("0001", b"%05d" % number), ("CATD", "\x1f".join(map(str, (*parts, "", ""))).encode())]))
    (root / "CATALOG.031").write_bytes(description(CATALOGUE_FIELDS) + b"".join(lines))


# A bay that is really open Atlantic, so that the world shoreline has no part in it.
WEST, SOUTH, EAST, NORTH = BAY = (-30.2, 39.9, -29.8, 40.1)
PLANE = Plane(40.0, -30.0)
LAND, DRYING, SHOAL, DEEP = (40.0, -30.18), (40.0, -30.14), (40.0, -30.08), (40.0, -30.0)
WRECK, DEEP_WRECK, ROCK, BUOY = (40.02, -30.02), (39.98, -30.02), (39.96, -30.02), (40.04, -30.03)


def point(place):
    return shapely.Point(place[1], place[0])


def sea(name, box, depth_m=50, scale=20_000, **keywords):
    cell = CellMaker(name, scale, **keywords)
    cell.add("M_COVR", shapely.box(*box), CATCOV=1)
    cell.add("DEPARE", shapely.box(*box), DRVAL1=depth_m)
    return cell


def bay():
    """From the west: land, a drying bank, a shoal of 5 m, and 20 m of water with hazards and a scheme in it."""
    cell = CellMaker()
    cell.add("M_COVR", shapely.box(*BAY), CATCOV=1)
    cell.add("LNDARE", shapely.box(WEST, SOUTH, -30.16, NORTH), OBJNAM="Île <b>Verte")
    cell.add("DEPARE", shapely.box(-30.16, SOUTH, -30.12, NORTH), DRVAL1=-1.5, DRVAL2=0)
    cell.add("DEPARE", shapely.box(-30.12, SOUTH, -30.05, NORTH), DRVAL1=5, DRVAL2=20)
    cell.add("DEPARE", shapely.box(-30.05, SOUTH, EAST, NORTH), DRVAL1=20, DRVAL2=50)
    cell.wreck = cell.add("WRECKS", point(WRECK), CATWRK=2, VALSOU="")
    cell.deep_wreck = cell.add("WRECKS", point(DEEP_WRECK), VALSOU=15)
    cell.add("UWTROC", point(ROCK), VALSOU=4.2)
    cell.add("SOUNDG", shapely.MultiPoint([(-30.09, 40.03, 7.3), (-29.99, 40.05, 24.5), (-29.99, 39.95, 42)]))
    cell.add("BOYLAT", point(BUOY), OBJNAM="Bay Buoy 2", COLOUR=3, CATLAM=1, BOYSHP=2)
    cell.add("LIGHTS", point(BUOY), COLOUR=3, LITCHR=2, SIGGRP="(2)", SIGPER=6, VALNMR=5)
    cell.add("TSSLPT", shapely.box(-29.94, SOUTH, -29.91, 40.05), ORIENT=180)
    cell.add("TSEZNE", shapely.box(-29.91, SOUTH, -29.90, 40.05))
    cell.add("TSSLPT", shapely.box(-29.90, SOUTH, -29.87, 40.05), ORIENT=0)
    cell.add("TSSLPT", shapely.box(-29.94, 40.05, -29.87, 40.08))
    cell.add("TSELNE", shapely.LineString([(-29.905, 40.08), (-29.905, NORTH)]))
    cell.add("TSSBND", shapely.LineString([(-29.87, SOUTH), (-29.87, 40.05)]))
    cell.add("ISTZNE", shapely.box(-29.87, SOUTH, EAST, 40.05))
    return cell


def scenario_on(*charts, at=DEEP, draught_m=8.0, **keywords):
    return Scenario("Bay", "good", (Ship("Own", *at, 0.0, 10.0, True, draught_m=draught_m),), charts=charts, **keywords)


def feature(kind, shape, **properties):
    return {
        "type": "Feature",
        "properties": {"kind": kind, **properties},
        "geometry": json.loads(shapely.to_geojson(shape)),
    }


def write_overlay(path, *features):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), "utf-8")
    return path
