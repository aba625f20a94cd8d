"""Which charted things a ship must keep off or be told of, and what to call them. An unknown depth is a danger."""

from searoom.chart._catalogue import kinds_that_are, meaning_of
from searoom.chart._sheet import AIS_HAZARD, Feature, codes

HAZARDS = kinds_that_are("danger", "shoal_or_showing")
OVERHEAD = kinds_that_are("danger", "low")

HARMLESS_WRECK_M = 20.0  # ours: the water that we trust to be over a wreck charted as not dangerous

# The codes of S-57's attributes.
_ENTRY_PROHIBITED = 7  # RESTRN
_RESTRICTIONS = {8: "an area where entry is restricted", 14: "an area to be avoided"}  # RESTRN
_RISKY_AREAS = {1: "a safety zone", 14: "a minefield", 18: "a swimming area"}  # CATREA
_SUBMERGED, _FLOATING, _SHOWING = 3, 7, (1, 2, 4, 5)  # WATLEV
_FOUL_GROUND = 7  # CATOBS: bad for anchoring only, unlike a foul area
_NOT_DANGEROUS = 1  # CATWRK
_AS_DEEP_AS_AROUND, _SHOALER_THAN_AROUND = (1, 3), 2  # EXPSOU
_CHAINS_AND_BUOYS = (6, 7)  # CATMOR
_PONTOON_BRIDGE = 6  # CATBRG


def danger_of(feature: Feature, depth_m: float, air_draught_m: float | None = None) -> str | None:
    """What the feature is to a ship that needs `depth_m`, or None if she can sail over or under it."""
    role, name, when = meaning_of(feature.kind)
    if "RESTRN" in feature.attributes and _ENTRY_PROHIBITED in _restrictions(feature):
        return "an area where entry is prohibited"
    if role != "danger":
        return None
    match when:
        case "shoal":
            return _shoal(feature, depth_m)
        case "shoal_or_showing":
            return _hazard(feature, name, depth_m)
        case "low":
            return _low(feature, name, air_draught_m)
        case "fixed":
            return None if feature.attributes.get("CATMOR") in _CHAINS_AND_BUOYS else name
    return f"{name} {feature.name}" if feature.kind == AIS_HAZARD else name


def caution_of(feature: Feature) -> str | None:
    """What to call it, if a ship may pass through it but ought to know."""
    role, name, when = meaning_of(feature.kind)
    if role == "caution" and when != "restricted":
        return name
    if role == "routeing" or not ("RESTRN" in feature.attributes or "CATREA" in feature.attributes):
        return None
    names = [*map(_RISKY_AREAS.get, codes(feature.attributes, "CATREA"))]
    return next(filter(None, [*names, *map(_RESTRICTIONS.get, _restrictions(feature))]), None)


def clearance_m(feature: Feature) -> float | None:
    """The least that is charted: an opening bridge may be shut, and a power cable needs room beyond its own height."""
    given = (feature.attributes[name] for name in ("VERCLR", "VERCCL", "VERCSA") if name in feature.attributes)
    return min(given, default=None)


def _restrictions(feature: Feature) -> list[int]:
    return codes(feature.attributes, "RESTRN")


def _shoal(feature: Feature, depth_m: float) -> str | None:
    least_m = feature.attributes.get("VALSOU" if feature.kind == "SOUNDG" else "DRVAL1")
    if least_m is None:
        return "water of unknown depth"
    if least_m >= depth_m:
        return None
    return "a drying bank" if least_m < 0 else f"a shoal of {least_m:g} m"


def _hazard(feature: Feature, name: str, depth_m: float) -> str | None:
    least_m, level = feature.attributes.get("VALSOU"), feature.attributes.get("WATLEV")
    if level == _FLOATING:  # its sounding is of the water under it
        return f"{name} afloat"
    if least_m is None:
        return f"{name} of unknown depth" if level in _SHOWING or not _harmless(feature, depth_m) else None
    if least_m < depth_m:
        return f"{name} that dries" if least_m < 0 else f"{name} with {least_m:g} m over it"
    may_float = feature.kind == "MARCUL" and level != _SUBMERGED
    return name if may_float or level in _SHOWING else None


def _harmless(feature: Feature, depth_m: float) -> bool:
    """Of a hazard with no sounding. Where the water round it is too shallow, that water is the danger."""
    exposition = feature.attributes.get("EXPSOU")
    if exposition == _SHOALER_THAN_AROUND:
        return False
    if feature.attributes.get("CATWRK") == _NOT_DANGEROUS:
        return exposition in _AS_DEEP_AS_AROUND or depth_m <= HARMLESS_WRECK_M
    return feature.attributes.get("CATOBS") == _FOUL_GROUND


def _low(feature: Feature, name: str, air_draught_m: float | None) -> str | None:
    if _PONTOON_BRIDGE in codes(feature.attributes, "CATBRG"):
        return "a pontoon bridge"
    height_m = clearance_m(feature)
    if height_m is None or air_draught_m is None or height_m > air_draught_m:
        return None
    return f"{name} with a clearance of {height_m:g} m"
