"""Where a ship is seen to sail over the built-in shoreline."""

from dataclasses import replace

import pytest
import shapely

from searoom.chart import dangers_within, load_chart
from searoom.model import Bounds, Plane, Scenario, Settings
from searoom.session import Picture, Session
from seaway import ship

PLANE = Plane(55.32, 15.19)  # Christiansø, which lies alone in open water


def advice_for(inside_nm, witness_kn):
    """Own ship steers north, half a mile short of a point that lies so far inside the islands' eastern edge."""
    scenario = Scenario("", "good", (ship("Own", 0, 0, 0, plane=PLANE),), "fujii", settings=Settings(style="bridge"))
    land = shapely.union_all(dangers_within(load_chart(scenario), PLANE, Bounds(-2, -2, 2, 2), 0.0))
    land = min(shapely.get_parts(land), key=shapely.Point(0, 0).distance)
    x_nm, y_nm = max(shapely.get_coordinates(land).tolist())
    own = ship("Own", x_nm - inside_nm, y_nm - 0.7, 0, plane=PLANE)
    other = ship(
        "Ferry", *land.representative_point().coords[0], 270, witness_kn, plane=PLANE, cooperates=False, length_m=20
    )
    return Session().look(Picture(replace(scenario, ships=(own, other), open_ended=True))).advice


@pytest.mark.parametrize(("inside_nm", "witness_kn", "red"), [(0.02, 8, False), (0.02, 0, True), (0.14, 8, True)])
def test_only_a_graze_of_a_shore_that_is_seen_to_be_wrong_is_not_red(inside_nm, witness_kn, red):
    advice = advice_for(inside_nm, witness_kn)
    assert (advice.level == "danger") == red
    assert advice.level != "clear"
    assert ("wrong_shoreline" in {each.kind for each in advice.cautions}) == bool(witness_kn)
    assert advice.orders[0].purpose == "danger"
