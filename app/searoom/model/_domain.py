"""Ship domains: the water round a ship that others should keep out of."""

from typing import NamedTuple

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


def resolve_domain(domain: str | Domain, length_m: float) -> Domain:
    """The extents of a named domain for a ship of this length. The user's own domain is returned as it is."""
    if isinstance(domain, Domain):
        return domain
    if domain in _FIXED:
        return _FIXED[domain]
    return Domain(*(lengths * length_m / METRES_PER_NM for lengths in _IN_SHIP_LENGTHS[domain]))
