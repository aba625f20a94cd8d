"""The final check, on tracks that are sailed right and wrong by hand."""

from dataclasses import replace

import pytest
import shapely

from rules.by_hand import sailed
from searoom.model import Scene, manoeuvre
from searoom.rules import actions_of, review, steps_of
from searoom.wording import finding_text
from seaway import converging, in_fog, in_sight, overlay, ship

OWN = converging("Own", 0, 10, 30)
CROSSING = in_sight(OWN, converging("Other", 270, 10, 30, cooperates=False))
STANDING_ON = in_sight(OWN, converging("Other", 90, 10, 30, cooperates=False))
OVERTAKING = in_sight(OWN, converging("Other", 0, 5, 30, cooperates=False))
MEETING_IN_FOG = in_fog(OWN, converging("Other", 180, 10, 30, cooperates=False), domain="coastal")


def findings(scenario, *orders):
    scene, tracks = sailed(scenario, *orders)
    return [f"{'UNSAFE ' * each.unsafe}{each.rule}: {finding_text(each)}" for each in review(scene, tracks)]


@pytest.mark.parametrize(
    ("scenario", "orders"),
    [
        (CROSSING, [(8, 40)]),
        (CROSSING, [(8, 0, 5)]),
        (OVERTAKING, [(8, -30)]),
        (STANDING_ON, [(15, 60)]),
        (MEETING_IN_FOG, [(14, 70)]),
        (in_sight(OWN), []),
        (in_sight(OWN), [(10, 5)]),
    ],
)
def test_good_conduct_has_no_findings(scenario, orders):
    assert findings(scenario, *orders) == []


@pytest.mark.parametrize(
    ("scenario", "orders", "expected"),
    [
        (CROSSING, [], "UNSAFE Domain: Own and Other: domain breached in 2"),
        (CROSSING, [], "Rule 15: Own must keep clear of Other and does not act"),
        (CROSSING, [(8, -50)], "House limit: Own turns to port first"),
        (CROSSING, [(21, 60)], "House limit: Own gives way to Other only"),
        (CROSSING, [(7, 12)], "House limit: Own alters only 12° to starboard"),
        (CROSSING, [(8, 80)], "more than Searoom's limit of 60°"),
        (CROSSING, [(8, 30), (11, 20)], "House limit: Own holds her first new course for only"),
        (CROSSING, [(7, 0, 14)], "Rule 15: Own crosses"),
        (CROSSING, [(7, 0, 14)], "House limit: Own adds speed"),
        (STANDING_ON, [(7, 60)], "House limit: Own stops standing on"),
        (STANDING_ON, [(15, -50)], "Rule 17(c): Own turns to port first"),
        (in_sight(OWN, converging("Other", 90, 10, 30)), [(15, 60)], "manoeuvres though she is the stand-on ship"),
        (in_sight(OWN, safe_speed_kn=8), [], "Rule 6: Own makes 10 kn, above the safe speed of 8 kn"),
        (MEETING_IN_FOG, [(14, 40)], "where the diagram asks for 60° to 90° to starboard"),
        (MEETING_IN_FOG, [(14, -70)], "Rule 19(d)(i): Own turns to port with Other forward of the beam"),
        (MEETING_IN_FOG, [(20, 80)], "waits until Other is 3.3 nm off"),
        (MEETING_IN_FOG, [(14, 70, 7)], "changes both course and speed"),
    ],
)
def test_each_fault_is_named(scenario, orders, expected):
    assert any(expected in text for text in findings(scenario, *orders)), findings(scenario, *orders)


def test_giving_way_to_a_fishing_vessel_on_the_port_bow_may_be_to_port():
    assert findings(in_sight(OWN, converging("Other", 90, 6, 30, status="fishing", cooperates=False)), (8, -30)) == []


def test_in_fog_each_manoeuvre_must_be_enough_alone():
    scene = Scene.of(in_fog(OWN, converging("Other", 180, 10, 30), domain="coastal"))
    stopping = manoeuvre(scene.hulls[0], scene.starts[0], 800, 0, 3, 3600)
    turning = manoeuvre(scene.hulls[1], scene.starts[1], 800, 80, 10, 3600)
    (finding,) = review(scene, [stopping, turning])
    assert not finding.unsafe and "Own is not clear of Other if she holds on" in finding_text(finding)


@pytest.mark.parametrize(
    ("west_nm", "expected"),
    [(-0.001, "UNSAFE Danger: Own runs onto"), (0.03, "Danger: Own passes 0.03 nm off"), (0.06, None)],
)
def test_the_true_shape_of_a_tiny_danger_is_checked(tmp_path, west_nm, expected):
    charts = overlay(tmp_path / "rock.geojson", ("land", shapely.box(west_nm, 3, west_nm + 0.002, 3.002)))
    assert [text[: len(expected)] for text in findings(in_sight(OWN, charts=charts))] == [expected] * bool(expected)


def test_a_shoal_is_a_danger_by_draught(tmp_path):
    charts = overlay(tmp_path / "shoal.geojson", ("depth_area", shapely.box(-1, 3, 1, 4), {"depth_m": 8.5}))
    assert findings(in_sight(ship("Own", 0, 0, 0, draught_m=8), charts=charts))[0].startswith("UNSAFE")
    assert findings(in_sight(replace(OWN, draught_m=7), charts=charts)) == []


def test_a_turn_made_with_a_pause_is_one_to_the_rules_and_two_to_the_helmsman():
    track = sailed(CROSSING, (8, 9), (9, 30))[1][0]
    (turn,) = actions_of(track)
    assert steps_of(track, turn) == [pytest.approx((480, 510, 9)), pytest.approx((540, 640, 30))]
