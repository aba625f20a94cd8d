"""Passing over the time in which two ships are far apart."""

import math

import numpy as np
import pytest

from searoom.model import Scenario, Scene, Ship, approach_within, make_state, manoeuvre


def test_a_known_closing_speed_skips_nothing_that_matters():
    random = np.random.default_rng(4)
    hull, breaches = Scene.of(Scenario("", "good", (Ship("A", 0, 0, 0, 15),), domain="davis")).hulls[0], 0
    for _ in range(40):
        starts = (make_state(0.0, *random.uniform(-1.5, 1.5, 2), random.uniform(0, 360), 15.0) for _ in range(2))
        one, other = (manoeuvre(hull, each, *random.uniform((0, -170, 3), (500, 170, 15)), 1500.0) for each in starts)
        told, untold = (approach_within(hull, one.knots, hull, other.knots, 1.0, 1.2, kn) for kn in (30.0, math.inf))
        assert told == pytest.approx(untold, rel=1e-6)
        breaches += told.factor < 1
    assert breaches > 5
