"""What a charted object is, in words. The names of S-57's classes and attributes come from GDAL's tables."""

import csv
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from searoom.chart._dangers import HAZARDS
from searoom.chart._overlay import OVERLAY_KINDS
from searoom.chart._sheet import ASSUMED_WIDTH, NO_GO, Feature, codes

_OVERLAY_TITLES = {kind: name.replace("_", " ").capitalize() for name, kind in OVERLAY_KINDS.items()} | {
    NO_GO: "No-go area",
    "TSSLPT": "Traffic lane",
    "SOUNDG": "Sounding",
    "GENERIC": "An object of an unknown class",
}
_IN_HEADLINE = {"OBJNAM", "DRVAL1", "DRVAL2", "VALSOU", "VALDCO", "ORIENT", "LITCHR", "SIGGRP", "SIGPER", "VALNMR"}
_NOT_FOR_MARINERS = {"SCAMIN", "SCAMAX", "SORDAT", "SIGSEQ", "EXPSOU"}
_UNITS = dict.fromkeys(("HEIGHT", "ELEVAT", "VERCLR", "VERCCL", "VERCOP", "VERCSA", "HORCLR", "VERLEN"), " m") | {
    "SECTR1": "°",
    "SECTR2": "°",
}
_RHYTHMS = {1: "F", 2: "Fl", 3: "LFl", 4: "Q", 5: "VQ", 6: "UQ", 7: "Iso", 8: "Oc", 9: "IQ", 10: "IVQ", 11: "IUQ"} | {
    12: "Mo",
    13: "FFl",
    17: "Al.Oc",
    18: "Al.LFl",
    19: "Al.Fl",
    25: "Q+LFl",
    26: "VQ+LFl",
    27: "UQ+LFl",
    28: "Al",
}
_LIGHT_COLOURS = {1: "W", 3: "R", 4: "G", 5: "Bu", 6: "Y", 9: "Am", 10: "Vi", 11: "Or"}


class _Tables(NamedTuple):
    classes: dict[str, str]
    attributes: dict[str, str]
    meanings: dict[str, dict[int, str]]


def light_character(attributes: Mapping[str, Any]) -> str:
    """As a chart prints it: Fl(2) R 6s 5M."""
    rhythm, _, then = _RHYTHMS.get(attributes.get("LITCHR", 0), "").partition("+")
    group = str(attributes.get("SIGGRP", "")).replace("(1)", "").replace("()", "")
    colours = "".join(_LIGHT_COLOURS.get(code, "") for code in codes(attributes, "COLOUR"))
    parts = [rhythm + group + (f"+{then}" if then else ""), "" if colours == "W" else colours]
    parts += [f"{attributes[name]:g}{unit}" for name, unit in (("SIGPER", "s"), ("VALNMR", "M")) if name in attributes]
    return " ".join(filter(None, parts))


def headline(feature: Feature) -> str:
    attributes = feature.attributes
    title = _OVERLAY_TITLES.get(feature.kind) or _tables().classes.get(feature.kind, feature.kind)
    facts = [feature.name, _depth(feature), light_character(attributes) if feature.kind == "LIGHTS" else ""]
    if "ORIENT" in attributes:
        facts.append(f"{round(attributes['ORIENT']) % 360:03d}°")
    return f"{title}: {', '.join(filter(None, facts))}" if any(facts) else title


def particulars(feature: Feature) -> list[str]:
    """All that the headline leaves out."""
    lines = []
    for name, value in feature.attributes.items():
        if name == ASSUMED_WIDTH:
            lines.append(f"Its width is not charted, and is taken as up to {value:g} nm")
        elif name not in _IN_HEADLINE and name not in _NOT_FOR_MARINERS:
            if meanings := _tables().meanings.get(name):
                value = ", ".join(meanings.get(code, str(code)) for code in codes(feature.attributes, name))
            elif isinstance(value, float):
                value = f"{value:g}{_UNITS.get(name, '')}"
            lines.append(f"{_tables().attributes.get(name, name)}: {value}")
    return lines


def _depth(feature: Feature) -> str:
    attributes = feature.attributes
    least_m = next((attributes[name] for name in ("DRVAL1", "VALSOU", "VALDCO") if name in attributes), None)
    if least_m is None:
        return "depth unknown" if feature.kind in (*HAZARDS, "DEPARE", "DRGARE") else ""
    if least_m < 0:
        return f"dries {-least_m:g} m"
    return f"{least_m:g} to {attributes['DRVAL2']:g} m" if "DRVAL2" in attributes else f"{least_m:g} m"


@cache
def _tables() -> _Tables:
    import pyogrio

    def rows(table: str) -> list[list[str]]:
        lines = Path(pyogrio.get_gdal_data_path(), f"s57{table}.csv").read_text("latin-1").splitlines()
        return [row for row in csv.reader(lines) if len(row) > 2 and row[0].isdecimal()]

    attributes = rows("attributes")
    acronyms = {row[0]: row[2] for row in attributes}
    meanings: dict[str, dict[int, str]] = {}
    for code, number, meaning, *_ in rows("expectedinput"):
        if code in acronyms and number.isdecimal():
            meanings.setdefault(acronyms[code], {})[int(number)] = meaning
    return _Tables({row[2]: row[1] for row in rows("objectclasses")}, {row[2]: row[1] for row in attributes}, meanings)
