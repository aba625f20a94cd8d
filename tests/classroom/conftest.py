from dataclasses import replace

import pytest

from classroom.cadets import THREE_BRIDGES, Hosted
from searoom.files import read_scenario
from searoom.model import Settings


@pytest.fixture
def hosted(tmp_path):
    made = []

    def host(scenario=None, **how):
        made.append(Hosted(tmp_path / "classes", scenario or unplanned(), **how))
        return made[-1]

    def unplanned():
        """Its ships hold on until a cadet takes them, which keeps a test quick."""
        scenario = read_scenario(THREE_BRIDGES)
        ships = tuple(replace(ship, cooperates=False) for ship in scenario.ships)
        return replace(scenario, ships=ships, horizon_min=30.0, shoreline=False, settings=Settings(population=4))

    yield host
    for each in made:
        each.close()
        assert each.failures == []
