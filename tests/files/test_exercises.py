import json
from copy import deepcopy
from dataclasses import replace

import jsonschema
import pytest

from files.samples import BRIDGE_COMMAND, SCENARIO, SITUATION, saved, saved_folder
from searoom.files import Options, open_file, read_scenario, save_scenario, scenario_from_dict
from searoom.io import InputError
from searoom.model import Ship, TimedOrder, Waypoint


def test_a_situation(tmp_path):
    scenario = open_file(saved(tmp_path, SITUATION)).scenario
    own, target = scenario.ships
    assert own == Ship(
        "Ferry", 57, 5, 0, 10, True, (Waypoint(57.2, 5, 10),), length_m=120, draught_m=5.5, mmsi=257000001
    )
    assert target == Ship(
        "Ferry 2", 57.08, 5.15, 270, 8, False, (Waypoint(57.08, 4.8),), False, status="fishing", length_m=40
    )
    assert (scenario.visibility, scenario.domain, len(scenario.notes)) == ("restricted", "auto", 1)


def test_the_oldest_layout(tmp_path):
    pose = {"speed": 12.0, "course": 183.0, "position": {"north": 0, "east": 0, "latitude": 57.1, "longitude": 5.0}}
    ship = {"static": {"length": 90.0, "speed_max": 17.0, "name": "A"}, "start_pose": pose}
    waypoints = [{"latitude": 57.1, "longitude": 5.0}, {"latitude": 57.0, "longitude": 5.0}]
    scenario = open_file(saved(tmp_path, {"own_ship": ship | {"waypoints": waypoints}, "target_ship": [ship]})).scenario
    assert scenario.own == Ship("A", 57.1, 5, 183, 12, True, (Waypoint(57, 5),), length_m=90, max_speed_kn=17)
    assert scenario.ships[1].name == "A 2"


@pytest.mark.parametrize(
    ("weather", "option", "wanted"),
    [
        ({"visibility": 8}, None, ("good", "davis")),
        ({"visibility": 1, "conditions": "Clear"}, None, ("restricted", "coastal")),
        ({"conditions": "Clear"}, None, ("good", "davis")),
        ({"conditions": "Snowy"}, None, ("restricted", "coastal")),
        ({"visibility": 1}, "good", ("good", "davis")),
    ],
)
def test_visibility(tmp_path, weather, option, wanted):
    scenario = open_file(saved(tmp_path, SITUATION | {"environment": weather}), Options(option)).scenario
    assert (scenario.visibility, scenario.domain_in_use) == wanted
    assert len(scenario.notes) == (option is None)


def test_a_ship_that_appears_later_starts_farther_back(tmp_path):
    situation = deepcopy(SITUATION)
    situation["targetShips"][0]["static"]["initDelay"] = 450  # 1 nm at 8 kn
    scenario = open_file(saved(tmp_path, situation)).scenario
    assert scenario.ships[1].lon == pytest.approx(5.15 + 1 / 60 / 0.5452, abs=2e-4)
    assert "appears after 450 s" in scenario.notes[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"lat": 57.2', '"lat": 97.2', r"ownShip.waypoints\[1\].position.lat: 97.2 is out of range"),
        ('"targetShips"', '"targtShips"', 'did you mean "targetShips"'),
        ('"ownShip"', '"ownShp"', 'did you mean "ownShip"'),
        ('"sog": 8.0, ', "", r"targetShips\[0\]: has no speed"),
        ("using engine", "using engin", "did you mean"),
    ],
)
def test_a_bad_situation(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        open_file(saved(tmp_path, json.dumps(SITUATION).replace(old, new)))


def test_a_written_situation_comes_back(tmp_path):
    scenario = scenario_from_dict(SCENARIO)
    hulk = Ship("Hulk", 56, 19.2, 10, 0, cooperates=False, moored=True)
    save_scenario(replace(scenario, ships=(*scenario.ships, hulk)), tmp_path / "a.maritime.json")
    again = open_file(tmp_path / "a.maritime.json").scenario
    assert [replace(ship, route=()) for ship in again.ships] == [replace(s, route=()) for s in (*scenario.ships, hulk)]
    assert (again.name, again.visibility, again.own.route) == (scenario.name, "restricted", (Waypoint(56.2, 19, 10.5),))
    assert again.ships[1].route[0].lat == pytest.approx(56.04 - 11 / 60, abs=0.002)


def test_real_situations_convert(shared, tmp_path):
    paths = [path for path in (shared / "real" / "dnv").glob("*/*.json") if not path.name.startswith("schema")]
    assert len(paths) == 62
    for path in paths:
        scenario = open_file(path).scenario
        if "example" not in path.name:
            assert len(scenario.ships) == 1 + len(scenario.name.split(","))
            assert (scenario.own.lat, scenario.own.lon, scenario.own.speed_kn) == (58.763449, 10.490654, 10)
        save_scenario(scenario, tmp_path / "a.json")
        assert read_scenario(tmp_path / "a.json") == scenario


def test_a_written_situation_keeps_to_the_published_schema(shared, tmp_path):
    folder = shared / "real" / "dnv" / "maritime-schema-0.2.0"
    for scenario in (open_file(folder / "example_traffic_situation.json").scenario, scenario_from_dict(SCENARIO)):
        save_scenario(scenario, tmp_path / "a.maritime.json")
        written, schema = tmp_path / "a.maritime.json", folder / "schema_traffic_situation.json"
        jsonschema.validate(json.loads(written.read_bytes()), json.loads(schema.read_bytes()))


def test_bridge_command(tmp_path):
    scenario = open_file(saved_folder(tmp_path, BRIDGE_COMMAND)).scenario
    own, tug, stopped = scenario.ships
    assert own == Ship("Cadet", 45, -20, 90, 12.5, own=True)
    assert stopped == Ship("Tug 2", 45.1, -19.8, 0, 0, cooperates=False)
    assert (tug.mmsi, tug.course_deg, tug.speed_kn, scenario.visibility) == (232000001, 180, 6, "restricted")
    assert [(round(w.lat, 3), round(w.lon, 3), w.speed_kn) for w in tug.route] == [
        (45.025, -19.9, 6),
        (45.025, -19.912, 3),
    ]
    assert tug.script == (TimedOrder(900, 270, 3), TimedOrder(1500, None, 0))  # astern, then a leg that never ends
    assert tug.stops_at_end
    assert open_file(tmp_path / "ownship.ini").scenario == scenario


def test_bridge_command_as_windows_saves_it(tmp_path):
    (plain := tmp_path / "plain").mkdir()
    saved_as = {
        name.upper(): text.replace(".", ",").replace("=", " = ").replace("\n", "\r\n")
        for name, text in BRIDGE_COMMAND.items()
    }
    saved_as = {name: text.replace("Init", "INIT").encode("utf-16") for name, text in saved_as.items()}
    wanted = open_file(saved_folder(plain, BRIDGE_COMMAND)).scenario.ships
    assert open_file(saved_folder(tmp_path, saved_as)).scenario.ships == wanted


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("InitLat(2)=45.1", "InitLat(2)=north", r"othership.ini: line 23: InitLat\(2\)"),
        ("Speed(1,2)", "Sped(1,2)", r'line 12.*did you mean "Speed\(1,2\)"'),
        ("Number=2", "Number=3", r"InitLat\(3\) is missing"),
        ("Number=2", "Number=1e9", "limit"),
        ("Legs(2)=0", "Legs(2)=0\nlegs(2)=1", "given twice"),
    ],
)
def test_a_bad_bridge_command_file(tmp_path, old, new, message):
    files = BRIDGE_COMMAND | {"othership.ini": BRIDGE_COMMAND["othership.ini"].replace(old, new)}
    with pytest.raises(InputError, match=message):
        open_file(saved_folder(tmp_path, files))


@pytest.mark.parametrize(
    ("name", "own", "legs"),
    [
        ("a) Buoyage", (50.0388, -9.98083, 180, 10), [5, 1, 0]),
        ("f) Out of the estuary", (50.0123, -9.98389, 0, 18), [0, 0, 0, 3, 3, 1]),
    ],
)
def test_real_bridge_command_folders(shared, tmp_path, name, own, legs):
    scenario = open_file(shared / "real" / "bridge-command" / name).scenario
    assert (scenario.own.lat, scenario.own.lon, scenario.own.course_deg, scenario.own.speed_kn) == own
    assert [len(ship.route) for ship in scenario.ships[1:]] == legs
    save_scenario(scenario, tmp_path / "a.json")
    assert read_scenario(tmp_path / "a.json") == scenario
