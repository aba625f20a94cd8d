"""The closed forms of motion and of the approach factor, held against plain time stepping."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stepping
from searoom.model import (
    DOMAIN_NAMES,
    WGS84,
    Domain,
    Fleet,
    Scene,
    closest_point,
    factor_now,
    holding_on,
    intended_track,
    manoeuvre,
    route_nodes,
)
from searoom.model._route import REACH_NM
from seaway import OCEANS, in_fog, in_sight, ship

courses, speeds, offsets = st.floats(0, 360), st.floats(1, 25), st.floats(-6, 6)
alterations = st.floats(-180, 180)
domains = st.sampled_from([*DOMAIN_NAMES, Domain(1.0, 0.3, 0.4, 0.9)])
handling = st.fixed_dictionaries(
    {
        "turn_rate_deg_s": st.floats(0.1, 2),
        "turn_radius_nm": st.none() | st.floats(0.1, 1),
        "acceleration_kn_min": st.floats(0.3, 4),
        "turn_speed_loss": st.floats(0, 0.4),
    }
)
T_S = np.arange(0, 3600.1, 0.25)


@given(courses, speeds, alterations, st.floats(0, 25), st.floats(0, 400), handling)
def test_a_manoeuvre_is_sailed_as_by_small_steps(course_deg, speed_kn, alteration_deg, new_kn, delay_s, handling):
    own = ship("Own", 0, 0, course_deg, speed_kn, **handling)
    scene = Scene.of(in_sight(own))
    sailed = manoeuvre(scene.hulls[0], scene.starts[0], delay_s, alteration_deg, new_kn, 3600).sample(T_S)
    x_nm, y_nm, _, speeds_kn = stepping.sail(course_deg, speed_kn, alteration_deg, new_kn, own, delay_s, T_S)
    assert np.hypot(sailed.x_nm - x_nm, sailed.y_nm - y_nm).max() < 0.001
    assert sailed.speed_kn == pytest.approx(speeds_kn, abs=0.001)


@given(domains, speeds, alterations, offsets, offsets, courses, speeds)
def test_the_least_factor_is_that_of_small_steps(domain, speed_kn, alteration_deg, x_nm, y_nm, her_deg, her_kn):
    own, other = ship("Own", 0, 0, 0, speed_kn), ship("Other", x_nm, y_nm, her_deg, her_kn, length_m=300)
    scene = Scene.of(scenario := in_sight(own, other, domain=domain))
    track = manoeuvre(scene.hulls[0], scene.starts[0], 60, alteration_deg, speed_kn, 3600)
    found = Fleet(scene.hulls[1:], [holding_on(scene.starts[1], 3600)]).approaches(scene.hulls[0], track)[0]
    east_nm, north_nm, courses_deg, _ = stepping.sail(0, speed_kn, alteration_deg, speed_kn, own, 60, T_S)
    her_east_nm, her_north_nm, *_ = stepping.sail(her_deg, her_kn, 0, her_kn, other, 0, T_S)
    apart_nm = x_nm + her_east_nm - east_nm, y_nm + her_north_nm - north_nm
    factors = stepping.pair_factor(scenario.domain_of(own), courses_deg, scenario.domain_of(other), her_deg, *apart_nm)
    assert found.factor == pytest.approx(factors.min(), rel=0.002, abs=0.005)
    if factors.min() < 0.98:
        assert found.breach_s == pytest.approx(T_S[np.argmax(factors < 1)], abs=5)


@pytest.mark.parametrize(("x_nm", "y_nm"), [(0, 4), (0, -2), (3, 0), (-2, 0)])
def test_the_fog_domain_reaches_a_little_short_of_its_box(x_nm, y_nm):
    scene = Scene.of(in_fog(ship("Own", 0, 0, 0), ship("Small", x_nm, y_nm, 0, domain="fujii")))
    assert 1 < factor_now(scene.hulls[0], scene.starts[0], scene.hulls[1], scene.starts[1]) < 1.1


def test_a_breach_can_fall_where_the_cpa_shows_none():
    own, other = ship("Own", 0, 0, 0, 2), ship("Other", 8, 6, 255, 20, domain="fujii")
    scene = Scene.of(in_fog(own, other))
    tracks, tcpa_s = [holding_on(start, 3600) for start in scene.starts], closest_point(*scene.starts)[1]
    least = Fleet(scene.hulls[1:], tracks[1:]).approaches(scene.hulls[0], tracks[0])[0]
    assert least.factor < factor_now(scene.hulls[0], tracks[0].at(tcpa_s), scene.hulls[1], tracks[1].at(tcpa_s)) - 0.04
    assert least.at_s < tcpa_s - 120


def test_a_moored_ship_makes_both_domains_small():
    scene = Scene.of(in_fog(ship("Own", 0, 0, 0), ship("Moored", 0.26, 0, 0, 0, moored=True)))
    assert factor_now(scene.hulls[0], scene.starts[0], scene.hulls[1], scene.starts[1]) == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("plane", OCEANS)
def test_a_track_holds_the_geodesic_in_every_ocean(plane):
    own = ship("Own", 3, 4, 80, 20, plane=plane)
    scene = Scene.of(in_sight(own))
    end = holding_on(scene.starts[0], 3600).at(3600)
    lon, lat, _ = WGS84.fwd(own.lon, own.lat, own.course_deg, 20 * 1852)
    assert (end.x_nm, end.y_nm) == pytest.approx(scene.plane.xy(lat, lon), abs=0.002)


def test_a_route_is_sailed_round_its_bends_at_its_speeds():
    scene = Scene.of(in_sight(ship("Own", 0, 0, 0, via=[(0, 5), (5, 5, 6.0), (5, 10)])))
    track = intended_track(scene, 0)
    assert track.xy_nm[-1] == pytest.approx((5, 10), abs=0.001)
    assert (track.at(3600).course_deg, track.at(3600).speed_kn) == pytest.approx((90, 6), abs=1.5)
    assert abs(np.diff(track.knots["course_deg"]) / np.diff(track.knots["t_s"])).max() <= 0.3001


def test_a_plan_reaches_only_so_far_along_a_long_route():
    scene = Scene.of(in_sight(ship("Own", 0, 0, 0, 20, via=[(0, 50), (0, 900)])))
    assert intended_track(scene, 0).xy_nm[-1, 1] == pytest.approx(REACH_NM, abs=0.1)


def test_points_of_a_route_that_are_no_bends_are_left_out():
    via = [(0, y) for y in np.linspace(0.1, 10, 300)] + [(x, 10) for x in np.linspace(0.1, 10, 300)]
    nodes = route_nodes(Scene.of(in_sight(ship("Own", 0, 0, 0, via=via))), 0)
    assert np.column_stack([nodes["x_nm"], nodes["y_nm"]]) == pytest.approx(
        np.array([(0, 0), (0, 10), (10, 10)]), abs=1e-3
    )
