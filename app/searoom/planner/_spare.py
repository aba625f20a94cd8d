"""Room to spare: a plan that just clears would fail at the next report, or if the officer is a little late."""

from collections.abc import Sequence

import numpy as np

from searoom.model import MOST_SPARE_FACTOR, SPARE_ERRORS, SPARE_FACTOR, Floats, Scene

_LONGEST_FORESEEN_S = 25 * 60.0  # a ship further off is planned for again before her order is given


def spare_factors(scene: Scene, index: int, others: Sequence[int], closest_s: Floats) -> Floats:
    """What a ship keeps beyond a factor of 1 from each of the others. It grows with her error and the time to go."""
    scenario, others = scene.scenario, list(others)
    if not (scenario.open_ended or scenario.on_bridge):
        return np.zeros(len(others))
    errors_kn = np.array([scenario.ships[other].error_kn for other in others])
    errors_nm = errors_kn * np.minimum(closest_s, _LONGEST_FORESEEN_S) / 3600
    per_nm = np.minimum(scene.hulls["domain"]["per_nm_abeam"][others], scene.hulls[index].domain.per_nm_abeam)
    spares: Floats = np.minimum(SPARE_FACTOR + SPARE_ERRORS * errors_nm * per_nm, MOST_SPARE_FACTOR)
    return spares
