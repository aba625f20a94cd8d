"""Ship domains: the water round a ship that others should keep out of."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

from searoom.model._thresholds import SMALL_DOMAIN_UNDER_M

METRES_PER_NM = 1852.0


class Domain(NamedTuple):
    """An ellipse along the ship's course, given by how far its bounding box reaches from her."""

    ahead_nm: float
    astern_nm: float
    starboard_nm: float
    port_nm: float


_FIXED = {
    "fog": Domain(4.0, 2.0, 3.0, 2.0),
    "coastal": Domain(2.0, 1.0, 1.5, 1.0),
    "davis": Domain(0.84, 0.51, 0.76, 0.58),
}
_IN_SHIP_LENGTHS = {"coldwell": (6.1, 3.9, 3.25, 1.75), "fujii": (4.0, 4.0, 1.6, 1.6)}

DOMAIN_NAMES = (*_FIXED, *_IN_SHIP_LENGTHS)  # largest first
FOG_DOMAINS = ("fog", "coastal")
AUTO = "auto"  # by the water and the ships
DOMAIN_CHOICES = (AUTO, *DOMAIN_NAMES)

_SMALL_CRAFT = Domain(0.3, 0.2, 0.25, 0.2)
_LEAST_LENGTH_M = 50.0  # by a yacht's own length, a domain would be smaller than the errors of her position


class SeaRoom(NamedTuple):
    """How wide own ship's water is, and what bounds it."""

    width_nm: float = math.inf
    bound: Literal["water", "lane", "fairway"] = "water"


def resolve_domain(domain: str | Domain, length_m: float) -> Domain:
    """The extents of a named domain for a ship of this length. The user's own domain is returned as it is."""
    if isinstance(domain, Domain):
        return domain
    if domain in _FIXED:
        return _FIXED[domain]
    return Domain(*(lengths * length_m / METRES_PER_NM for lengths in _IN_SHIP_LENGTHS[domain]))


def name_for_room(room: SeaRoom, restricted: bool, length_m: float) -> str:
    """The largest domain that leaves room for two such ships to pass. It is never smaller than the last there is."""
    *larger, smallest = DOMAIN_NAMES[DOMAIN_NAMES.index("coastal" if restricted else "davis") :]
    fitting = (name for name in larger if width_nm(_extents(name, restricted, length_m)) <= room.width_nm)
    return next(fitting, smallest)


@lru_cache(maxsize=1024)
def auto_domain(room: SeaRoom, restricted: bool, length_m: float) -> Domain:
    return _extents(name_for_room(room, restricted, length_m), restricted, length_m)


def _extents(name: str, restricted: bool, length_m: float) -> Domain:
    if name == "davis" and not restricted and length_m < SMALL_DOMAIN_UNDER_M:
        return _SMALL_CRAFT
    return resolve_domain(name, max(length_m, _LEAST_LENGTH_M))


def width_nm(domain: Domain) -> float:
    return domain.starboard_nm + domain.port_nm
