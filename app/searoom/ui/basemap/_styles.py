"""How each class of object is drawn, and from which display category on. After S-52's simplified symbols."""

from typing import NamedTuple

from searoom.chart import ASSUMED_WIDTH, HAZARDS, NO_GO, Feature, danger_of

BASE, STANDARD, FULL = range(3)
SHALLOW_M, LEAST_DEEP_M = 2.0, 10.0
MAJOR_LIGHT_NM = 10


class Style(NamedTuple):
    """Colours are roles in `_colours.py`. Styles are drawn in the order in which they sort."""

    layer: int
    category: int = STANDARD
    fill: str = ""
    opacity: float = 1.0
    hatch: str = ""
    line: str = ""
    width_px: float = 1.0
    dashes: tuple[float, ...] = ()


# Limits lie under the land, since many of them follow the coast.
_WATER, _LIMITS, _LAND, _TOWNS, _INLAND_WATER, _WASH, _LINES, _STRUCTURES, _ROUTEING = range(9)
_DASH, _DOT = (6.0, 4.0), (1.5, 2.0)

SHORE = Style(_LAND, BASE, fill="land", line="coast")
SAFETY_CONTOUR = Style(_STRUCTURES, BASE, line="safety", width_px=2)
CELL_LIMIT = Style(_LIMITS, BASE, line="contour", dashes=_DASH)

_STRUCTURE = Style(_STRUCTURES, BASE, fill="town", line="coast")
_LIMIT = Style(_LIMITS, line="scheme", dashes=_DASH)
_SCHEME_LIMIT = Style(_ROUTEING, BASE, line="scheme", width_px=1.6, dashes=(5.0, 3.0))
_GREY_LIMIT = Style(_LIMITS, line="contour", dashes=_DASH)

_STYLES = {
    kind: style
    for kinds, style in {
        "LNDARE": SHORE,
        "UNSARE": Style(_WATER, BASE, fill="no_data", hatch="contour", line="contour"),
        "BUAARE AIRARE": Style(_TOWNS, fill="town"),
        "LAKARE RIVERS CANALS DOCARE LOKBSN": Style(_INLAND_WATER, fill="shallow", line="contour"),
        "BUISGL SILTNK FORSTC LNDMRK": Style(_LINES, FULL, fill="town", line="building"),
        "ROADWY RAILWY RUNWAY SLOTOP FNCLNE": Style(_LINES, FULL, line="building"),
        "DEPCNT": Style(_LINES, line="contour"),
        "COALNE": Style(_LINES, BASE, line="coast"),
        "SLCONS PONTON HULKES FLODOC DRYDOC DAMCON DYKCON CAUSWY GATCON": _STRUCTURE,
        "OFSPLF PYLONS MORFAC FSHFAC OILBAR": _STRUCTURE,
        "BRIDGE CONVYR": Style(_STRUCTURES, BASE, line="safety", width_px=2),
        "CBLOHD PIPOHD": Style(_STRUCTURES, BASE, line="safety", dashes=(8.0, 3.0, 2.0, 3.0)),
        "ICEARE": Style(_WASH, BASE, fill="white", opacity=0.5, line="contour", dashes=_DASH),
        "FAIRWY TUNNEL": _GREY_LIMIT,
        "LOGPON": Style(_WASH, BASE, hatch="contour", line="ink", dashes=_DOT),
        "NAVLNE": Style(_LINES, line="coast", dashes=_DASH),
        "RECTRC": Style(_LIMITS, line="coast"),
        "ACHARE ACHBRT CTNARE MIPARE OSPARE SUBTLN FERYRT PILBOP": _LIMIT,
        "GENERIC NEWOBJ": _LIMIT._replace(category=BASE),
        "RESARE": _LIMIT._replace(width_px=1.4),
        "CBLARE PIPARE CBLSUB PIPSOL": _LIMIT._replace(category=FULL, dashes=(3.0, 3.0)),
        "DMPGRD": _GREY_LIMIT._replace(category=FULL),
        "TSEZNE": Style(_WASH, BASE, fill="scheme", opacity=0.3),
        "TSELNE": Style(_WASH, BASE, opacity=0.45, line="scheme", width_px=5),
        "TSSBND ISTZNE PRCARE TSSRON TSSCRS RCTLPT DWRTPT TWRTPT": _SCHEME_LIMIT,
        NO_GO: Style(_ROUTEING, BASE, hatch="no_go", line="no_go", width_px=2),
    }.items()
    for kind in kinds.split()
}


def style_of(feature: Feature, depth_m: float, *, in_overlay: bool, with_limits: bool = False) -> Style | None:
    """For an area or a line. An overlay `with_limits` has its lanes' limits as objects of their own, as a cell has."""
    if feature.kind in ("DEPARE", "DRGARE"):
        shade = depth_shade(feature.attributes.get("DRVAL1"), depth_m)
        if feature.kind == "DRGARE":
            return Style(_WATER, BASE, fill=shade, line="contour", dashes=_DASH)
        if in_overlay:  # which lies over other charts, and must not paint out their dangers
            unsafe = danger_of(feature, depth_m)
            return SAFETY_CONTOUR._replace(layer=_WATER, fill=shade, opacity=0.7) if unsafe else _STYLES["DEPCNT"]
        return Style(_WATER, BASE, fill=shade)
    if feature.kind in HAZARDS:
        if danger_of(feature, depth_m):
            return Style(_WASH, BASE, fill="shallow", line="ink", dashes=_DOT)
        return Style(_WASH, line="contour", dashes=_DOT)
    if ASSUMED_WIDTH in feature.attributes:
        return Style(_ROUTEING, BASE, line="scheme", dashes=_DOT)
    if feature.kind == "TSSLPT" and in_overlay:
        return Style(_WASH, BASE, fill="scheme", opacity=0.06) if with_limits else _SCHEME_LIMIT
    if "RESTRN" in feature.attributes and feature.kind != "LNDARE" and danger_of(feature, depth_m):
        return _STYLES[NO_GO]
    return _STYLES.get(feature.kind)


def depth_shade(least_m: float | None, depth_m: float) -> str:
    if least_m is None:
        return "shallow"
    if least_m < depth_m:
        return "drying" if least_m < 0 else "shallow" if least_m < SHALLOW_M else "unsafe"
    return "safe" if least_m < max(2 * depth_m, LEAST_DEEP_M) else "deep"
