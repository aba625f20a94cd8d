"""Which charted things a ship must keep off, and what to call them. An unknown depth is a danger."""

from searoom.chart._sheet import AIS_HAZARD, NO_GO, Feature

HAZARDS = {"WRECKS": "a wreck", "UWTROC": "a rock", "OBSTRN": "an obstruction", "MARCUL": "a marine farm"}

OVERHEAD = {"BRIDGE": "a bridge", "CBLOHD": "a cable", "PIPOHD": "a pipeline", "CONVYR": "a conveyor"}
_DEPTH_AREAS = {"DEPARE", "DRGARE"}
_ALWAYS = {
    "LNDARE": "land",
    NO_GO: "a no-go area",
    "UNSARE": "an unsurveyed area",
    "SLCONS": "a pier or breakwater",
    "CAUSWY": "a causeway",
    "DAMCON": "a dam",
    "DYKCON": "a dyke",
    "FLODOC": "a floating dock",
    "HULKES": "a hulk",
    "PONTON": "a pontoon",
    "OFSPLF": "a platform",
    "PILPNT": "a pile",
    "PYLONS": "a pylon or bridge pier",
    "FSHFAC": "fishing stakes",
    "OILBAR": "an oil barrier",
    "LNDMRK": "a fixed structure",  # at sea, a wind turbine or a light tower
} | dict.fromkeys(("BCNCAR", "BCNISD", "BCNLAT", "BCNSAW", "BCNSPP"), "a beacon")
_FIXED_MOORINGS = {1, 2, 3, 4, 5}  # dolphins, bollards, walls and posts; not chains and buoys

DANGER_KINDS: set[str] = {*_ALWAYS, *_DEPTH_AREAS, *HAZARDS, "SOUNDG", "MORFAC"}


def danger_of(feature: Feature, depth_m: float) -> str | None:
    """What the feature is to a ship that needs `depth_m`, or None if she can sail over it."""
    kind, attributes = feature.kind, feature.attributes
    if kind in _DEPTH_AREAS or kind == "SOUNDG":
        least_m = attributes.get("VALSOU" if kind == "SOUNDG" else "DRVAL1")
        if least_m is None:
            return "water of unknown depth"
        if least_m < depth_m:
            return "a drying bank" if least_m < 0 else f"a shoal of {least_m:g} m"
    elif kind in HAZARDS:
        least_m = attributes.get("VALSOU")
        if least_m is None:
            return f"{HAZARDS[kind]} of unknown depth"
        if least_m < depth_m:
            return f"{HAZARDS[kind]} that dries" if least_m < 0 else f"{HAZARDS[kind]} with {least_m:g} m over it"
    elif kind == AIS_HAZARD:
        return f"the zone round {feature.name}"
    elif kind == "MORFAC" and attributes.get("CATMOR") in _FIXED_MOORINGS:
        return "a dolphin or post"
    return _ALWAYS.get(kind)
