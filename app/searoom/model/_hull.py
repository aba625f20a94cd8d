"""What the kernels know of a ship: how she handles, and her domains."""

import math
from functools import lru_cache

from searoom.model._compiled import record
from searoom.model._domain import Domain, resolve_domain
from searoom.model._ship import Ship
from searoom.model._thresholds import STOPPED_BELOW_KN

# A domain, scaled along and across the ship to a unit circle, with its centre in those units.
ELLIPSE = record(per_nm_ahead="f8", per_nm_abeam="f8", centre_ahead="f8", centre_abeam="f8", reach_nm="f8")

HULL = record(
    turn_rate_deg_s="f8",
    turn_radius_nm="f8",  # 0: no limit
    acceleration_kn_s="f8",
    turn_speed_loss="f8",
    lag_s="f8",  # from an order until she answers it
    domain=ELLIPSE,
    moored_domain=ELLIPSE,  # for a pair in which either ship is moored
    moored="?",
)


def make_hull(ship: Ship, domain: Domain, lag_s: float) -> tuple[object, ...]:
    """A row for an array of HULL."""
    rate_deg_s = ship.turn_rate_deg_s
    if ship.turn_radius_nm and ship.speed_kn >= STOPPED_BELOW_KN:
        rate_deg_s = min(rate_deg_s, math.degrees(ship.speed_kn / 3600 / ship.turn_radius_nm))
    handling = (rate_deg_s, ship.turn_radius_nm or 0.0, ship.acceleration_kn_min / 60, ship.turn_speed_loss, lag_s)
    return *handling, _ellipse(domain), _moored_ellipse(ship.length_m), ship.moored


@lru_cache(maxsize=1024)
def _moored_ellipse(length_m: float) -> tuple[float, ...]:
    return _ellipse(resolve_domain("fujii", length_m))


@lru_cache(maxsize=1024)
def _ellipse(domain: Domain) -> tuple[float, ...]:
    half_length_nm = (domain.ahead_nm + domain.astern_nm) / 2
    half_width_nm = (domain.starboard_nm + domain.port_nm) / 2
    ahead_nm, abeam_nm = domain.ahead_nm - half_length_nm, domain.starboard_nm - half_width_nm
    reach_nm = math.hypot(ahead_nm, abeam_nm) + max(half_length_nm, half_width_nm)
    return 1 / half_length_nm, 1 / half_width_nm, ahead_nm / half_length_nm, abeam_nm / half_width_nm, reach_nm


def holds_its_ship(domain: Domain) -> bool:
    """Whether the ship lies inside the ellipse, which a box can be too lopsided for."""
    if min(domain) <= 0:
        return False
    _, _, centre_ahead, centre_abeam, _ = _ellipse(domain)
    return math.hypot(centre_ahead, centre_abeam) < 0.99
