"""Small exercises, built as the editor builds them."""

from dataclasses import replace

import numpy as np

from searoom.model import Fleet, Settings
from searoom.training import intercept, new_exercise, with_role, with_ship


def meeting(relative_deg, role="holds_on", range_nm=6.0, speed_kn=12.0, **terms):
    """Own ship steers 000° at 12 kn, and Nordic is on a collision course from this bearing."""
    alone = replace(
        new_exercise(), **{"shoreline": False, "horizon_min": 45.0, "settings": Settings(population=6)} | terms
    )
    target = intercept(alone, relative_deg, range_nm, speed_kn).ship
    return with_ship(alone, 1, replace(with_role(target, role), name="Nordic"))


def least_factor(run):
    hulls = run.voyage.scene.hulls
    return Fleet(hulls[1:], run.tracks[1:]).approaches(hulls[0], run.own_track.until(run.end_s))["factor"].min()


def course_of(run, index, t_s):
    return run.voyage.scene.true_course(run.tracks[index].at(t_s))


def same_tracks(run, other):
    return all(np.array_equal(one.knots, two.knots) for one, two in zip(run.tracks, other.tracks, strict=True))
