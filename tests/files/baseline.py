"""Judging plans for DNV's baseline situations, for a test and a benchmark."""

from itertools import permutations

import numpy as np

from searoom.files import Options
from searoom.model import WGS84, Scene, relative_bearing_deg, wrap_deg
from searoom.rules import Threat
from searoom.rules._duties import with_duty_in_sight
from searoom.rules._threat import Sighting

OPTIONS = Options("good", "coldwell", 1.0)
_TITLES = {"head-on": "HO", "overtaking": "OT-GW", "overtaken": "OT-SO", "give way": "CR-GW", "stand on": "CR-SO"}


def baseline_paths(shared):
    return sorted((shared / "real" / "dnv" / "baseline").glob("*.json"))


def title_of(scenario):
    """Own ship's encounters, in the words of the files' titles."""
    (own, *others), titles = Scene.of(scenario).starts, []
    for ship, hers in zip(scenario.ships[1:], others, strict=True):
        bearings_deg = (wrap_deg(relative_bearing_deg(*pair)) for pair in ((own, hers), (hers, own)))
        seen = Sighting(*bearings_deg, own.course_deg, hers.course_deg)
        threat = with_duty_in_sight(Threat(1, ship.name, 0.0, 0.0, "give way", ""), scenario.own, ship, seen, None)
        titles.append(_TITLES.get(threat.encounter) or _TITLES[threat.duty])
    return ", ".join(titles)


def least_factor(scenario, planned):
    """Own ship's least approach factor, stepping the printed tracks second by second, with no kernel's help."""
    least = np.inf
    for (k, ship), (other_k, other) in permutations(enumerate(planned["ships"]), 2):
        if 0 in (k, other_k):
            t_s = np.arange(min(ship["track"][-1][0], other["track"][-1][0]))
            (lat, lon, course_deg), (her_lat, her_lon, _) = (_sampled(each["track"], t_s) for each in (ship, other))
            bearing_deg, _, range_m = WGS84.inv(lon, lat, her_lon, her_lat)
            offset_nm = range_m / 1852 * np.exp(1j * np.radians(bearing_deg - course_deg))
            least = min(least, _scale_to_touch(offset_nm, *scenario.domain_of(scenario.ships[k])).min())
    return least


def _sampled(rows, t_s):
    times_s, lat, lon, course_deg, _ = np.array(rows).T
    return (np.interp(t_s, times_s, column) for column in (lat, lon, np.unwrap(course_deg, period=360)))


def _scale_to_touch(offset_nm, ahead_nm, astern_nm, starboard_nm, port_nm):
    """The f at which |point - f centre| = f, once the ellipse is squeezed to a unit circle."""
    half_length_nm, half_width_nm = (ahead_nm + astern_nm) / 2, (starboard_nm + port_nm) / 2
    point = offset_nm.real / half_length_nm + 1j * offset_nm.imag / half_width_nm
    centre = complex(ahead_nm / half_length_nm - 1, starboard_nm / half_width_nm - 1)
    along, room = (point * centre.conjugate()).real, 1 - abs(centre) ** 2
    return (np.sqrt(along**2 + room * abs(point) ** 2) - along) / room
