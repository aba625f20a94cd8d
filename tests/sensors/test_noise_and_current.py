"""Noise is averaged out and a real turn is followed. A current is measured, and never invented."""

from dataclasses import astuple

import numpy as np
import pytest

from searoom.model import wrap_deg
from searoom.sensors import Particulars
from searoom.sensors._encode import sentence
from searoom.sensors._filter import AIS_NOISE, RADAR_NOISE, Filtered
from searoom.sensors._plot import Plot
from sensors.sea import HandFedWatch, rmc, vdm


def filtered(courses_deg, noise, step_s):
    state, seen = None, []
    for k, course_deg in enumerate(courses_deg):
        plot = Plot(k * step_s, 10.0, -40.0, course_deg % 360, 14.0)
        state = Filtered.of(state, plot, noise)
        seen.append(wrap_deg(state.applied_to(plot).course_deg))
    return np.array(seen), state


@pytest.mark.parametrize("noise", [AIS_NOISE, RADAR_NOISE])
def test_noise_is_averaged_out(noise):
    readings = np.random.default_rng(0).normal(0, 0.8 * noise.course_deg, 200)
    seen, state = filtered(readings, noise, 3)
    assert seen[50:].std() < readings.std() / 2
    assert state.error_kn > 0


@pytest.mark.parametrize("noise", [AIS_NOISE, RADAR_NOISE])
def test_a_real_turn_is_followed_within_half_a_minute(noise):
    courses_deg = np.clip(0.3 * (3 * np.arange(200) - 300), 0, 45)
    seen, _ = filtered(courses_deg, noise, 3)
    assert abs(courses_deg - seen).max() <= 0.3 * 30
    assert seen[-30] == pytest.approx(45, abs=noise.course_deg)


def instruments(heading_deg, water_kn):
    return sentence("HEHDT", heading_deg, "T"), sentence("VDVHW", "", "T", "", "M", water_kn, "N", "", "K")


def after(lines_at, until_s=120):
    watch = HandFedWatch()
    for t_s in range(0, until_s, 2):
        watch.hear(t_s, *lines_at(t_s))
    return watch.scenario


def test_set_and_drift_come_from_the_log_and_the_compass():
    scenario = after(lambda t_s: (rmc(t_s, 11.31, 10.2), *instruments(0, 10)))
    assert astuple(scenario.current) == pytest.approx((90, 2), abs=0.1)
    assert "no_current" not in scenario.blind_spots


def test_or_from_vdr():
    scenario = after(lambda t_s: (rmc(t_s), sentence("IIVDR", 250, "T", "", "M", 1.5, "N")))
    assert astuple(scenario.current) == pytest.approx((250, 1.5), abs=0.1)


@pytest.mark.parametrize(
    "lines_at",
    [
        pytest.param(lambda t_s: (rmc(t_s), *instruments(0, 0)), id="a log that reads nought"),
        pytest.param(lambda t_s: (rmc(t_s), *instruments(70, 10)), id="a compass far out"),
        pytest.param(lambda t_s: (rmc(t_s, 0, 10 + t_s / 40), *instruments(0, 10)), id="a stuck log"),
        pytest.param(lambda t_s: (rmc(t_s, t_s / 4), *instruments(0, 10)), id="a stuck compass"),
        pytest.param(lambda t_s: (rmc(t_s, 11, 10), *instruments(0, 10)[: 1 + (t_s < 40)]), id="a log that is lost"),
    ],
)
def test_instruments_that_cannot_be_trusted_give_a_caution_and_no_current(lines_at):
    scenario = after(lines_at)
    assert scenario.current is None
    assert "no_current" in scenario.blind_spots


@pytest.mark.parametrize(("kind", "length_m"), [(1, 150), (18, 20)])
def test_a_ship_of_unknown_length_is_sized_by_her_class_of_ais(kind, length_m):
    scenario = HandFedWatch().hear(0, rmc(), vdm(211000001, 3, 0, 180, 6, type=kind)).scenario
    assert scenario.ships[1].length_m == length_m


@pytest.mark.parametrize(
    ("given", "rate_deg_s"),
    [({}, 0.3), ({"length_m": 300}, 0.3), ({"length_m": 50}, 0.9), ({"length_m": 50, "turn_rate_deg_s": 0.4}, 0.4)],
)
def test_a_short_own_ship_is_taken_to_be_handy(given, rate_deg_s):
    assert HandFedWatch(Particulars(**given)).hear(0, rmc()).scenario.own.turn_rate_deg_s == pytest.approx(rate_deg_s)
