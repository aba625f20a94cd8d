"""The domain follows the water and the ships, and changes seldom."""

import json
from dataclasses import replace

import pytest
import shapely

from searoom.chart import with_sea_room
from searoom.cli import main
from searoom.files import write_scenario
from searoom.model import resolve_domain
from searoom.session import Picture, Session
from searoom.session._held_room import HeldRoom
from seaway import in_fog, in_sight, overlay, ship
from sensors.sea import HandFedWatch, rmc, run_nm, vdm


def strait(folder, width_nm, *others, weather=in_sight, y_nm=0, **own):
    """It lies between 5 nm south and 5 nm north of the origin."""
    banks = (("land", shapely.box(side * width_nm / 2, -5, side * 9, 5)) for side in (-1, 1))
    path = folder / f"strait-{width_nm}.geojson"
    charts = (path,) if path.exists() else overlay(path, *banks)
    return weather(ship("Own", 0, y_nm, 0, **own), *others, domain="auto", charts=charts)


def domain_in(scenario):
    return with_sea_room(scenario).domain_of(scenario.own)


@pytest.mark.parametrize(
    ("weather", "width_nm", "name"),
    [
        (in_fog, 8, "coastal"),
        (in_fog, 2.5, "davis"),
        (in_sight, 8, "davis"),
        (in_sight, 1.2, "coldwell"),
        (in_sight, 0.5, "fujii"),
    ],
)
def test_it_steps_down_as_the_water_narrows(weather, width_nm, name, tmp_path):
    assert domain_in(strait(tmp_path, width_nm, weather=weather)) == resolve_domain(name, 150)


def test_a_small_craft_has_a_small_domain_only_in_sight(tmp_path):
    assert domain_in(strait(tmp_path, 8, length_m=12)).ahead_nm == 0.3
    assert domain_in(strait(tmp_path, 8, length_m=12, weather=in_fog)).ahead_nm == 2


def test_it_does_not_shrink_because_no_plan_is_found(tmp_path):
    scenario = with_sea_room(strait(tmp_path, 8, ship("Other", 0, 0.5, 180, cooperates=False)))
    snapshot = Session().look(Picture(scenario))
    assert snapshot.advice.status == "unsafe"
    assert snapshot.picture.plan.scene.scenario.domain_of(scenario.own) == resolve_domain("davis", 150)


def test_it_narrows_after_two_measures_and_widens_after_five_minutes(tmp_path):
    held, inside, outside = HeldRoom(), strait(tmp_path, 1), strait(tmp_path, 1, y_nm=20)
    places = [outside, inside, outside, inside, inside, *[outside] * 11]
    narrow = [held.fitted(each, 30 * k).sea_room.width_nm < 1 for k, each in enumerate(places)]
    assert narrow == [False] * 4 + [True] * 10 + [False] * 2


def test_a_saved_scenario_keeps_auto_and_convert_fixes_it(tmp_path):
    write_scenario(strait(tmp_path, 1.2), tmp_path / "auto.json")
    assert main(["convert", str(tmp_path / "auto.json"), str(tmp_path / "fixed.json")]) == 0
    kept, fixed = (json.loads((tmp_path / f"{name}.json").read_text()).get("domain") for name in ("auto", "fixed"))
    assert kept == "auto" != fixed


@pytest.mark.parametrize(("off_nm", "alarms"), [(0.28, True), (0.4, False)])
def test_a_close_pass_alarms_however_small_the_domain(off_nm, alarms):
    watch = HandFedWatch(chosen=False)
    watch.watch.set_terms(
        lambda sensed: replace(
            sensed, visibility="good", ships=tuple(replace(each, length_m=12) for each in sensed.ships)
        )
    )
    for t_s in (0, 10):
        watch.hear(t_s, rmc(t_s), vdm(211000001, 2 - run_nm(t_s), off_nm, 180, 10))
    assert watch.risk.factor >= 1
    assert bool(watch.sounding("danger")) == alarms
