"""How tracks meet, when only factors below a ceiling are wanted."""

import numpy as np
import pytest

from searoom.model import Fleet, Scene, approach_within, manoeuvre
from seaway import random_encounter


@pytest.mark.parametrize("seed", range(6))
def test_a_ceiling_changes_no_factor_below_it(seed):
    scene = Scene.of(random_encounter(seed, 8))
    turning = [manoeuvre(*each, 300.0, 70.0, 6.0, 3600.0) for each in zip(scene.hulls, scene.starts, strict=True)]
    fleet = Fleet(scene.hulls[1:], turning[1:])
    walked = [
        approach_within(scene.hulls[0], turning[0].knots, hull, track.knots, 1.0, 1e9, np.inf).factor
        for hull, track in zip(scene.hulls[1:], turning[1:], strict=True)
    ]
    for ceiling in (1.0, 1.8, 1e9):
        assert fleet.approaches(scene.hulls[0], turning[0], ceiling)["factor"] == pytest.approx(
            np.minimum(walked, ceiling)
        )
