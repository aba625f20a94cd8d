"""A watch that is resumed takes up what was left of her route."""

import pytest

from searoom.files import Options, WatchState
from searoom.model import Scenario, Ship, Waypoint

ROUTE = (Waypoint(10.2, -40.0), Waypoint(10.2, -39.8))


def picture(lat, route=()):
    return Scenario("Watch", "good", (Ship("Own ship", lat, -40.0, 0.0, 10.0, route=route),))


@pytest.mark.parametrize(("lat", "left"), [(9.9999, ROUTE), (9.95, ROUTE), (10.1, ROUTE), (10.21, ROUTE[1:])])
def test_where_she_last_was_is_never_a_waypoint(lat, left):
    state = WatchState.of(("udp://:10110",), picture(10.0, ROUTE), False, Options())
    assert state.changes()["route"](picture(lat)).own.route == left
