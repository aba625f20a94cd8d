"""Looking back on a passage."""

import json

import pytest

from searoom.cli import main
from searoom.files import Options, open_file
from searoom.training import Run, exercise_of, review_of
from training.exercises import course_of
from training.passages import FERRY, OWN, crossing, sailed, written


def reviewed(capsys, path, own_mmsi=OWN, *flags):
    assert (
        main(["review", str(path), "--own-mmsi", str(own_mmsi), "--visibility", "good", "--json", *map(str, flags)])
        == 0
    )
    return json.loads(capsys.readouterr().out)["encounters"]


def test_a_good_alteration_is_found_and_has_no_finding(tmp_path, capsys):
    (met,) = reviewed(capsys, crossing(tmp_path / "table"))
    assert (met["mmsi"], met["encounter"], met["duty"], met["findings"]) == (FERRY, "crossing", "give way", [])
    (action,) = met["own_actions"]
    assert action["time"][11:16] in ("12:08", "12:09", "12:10")
    assert "to starboard" in action["text"]
    assert (met["her_actions"], met["least_factor"] > 1) == ([], True)
    assert "starboard" in met["advised"][0]["text"]


def test_from_the_other_bridge_the_duty_is_the_other(tmp_path, capsys):
    met = reviewed(capsys, crossing(tmp_path / "table"), FERRY)[0]
    assert (met["mmsi"], met["duty"], met["own_actions"], len(met["her_actions"])) == (OWN, "stand on", [], 1)


def test_doing_nothing_breaks_the_rule(tmp_path, capsys):
    (met,) = reviewed(capsys, crossing(tmp_path / "table", {0: 0}))
    assert (met["time"][11:16], met["least_nm"] < 0.05) in (("12:24", True), ("12:25", True))
    assert {each["source"] for each in met["findings"]} >= {"rule"}
    assert any(each["unsafe"] for each in met["findings"])


def test_a_ship_that_came_up_from_astern_is_overtaking_when_she_turns_across(tmp_path, capsys):
    ships = sailed(OWN, "OWN", -2.2, -1.2, 12, {0: 0, 22: 60}), sailed(FERRY, "SLOW", 0, 0, 6, {0: 0})
    path = written(tmp_path / "table", *ships)
    (met,), (hers,) = reviewed(capsys, path), reviewed(capsys, path, FERRY)
    assert (met["encounter"], met["duty"], hers["encounter"], hers["duty"]) == (
        "overtaking",
        "give way",
        "overtaken",
        "stand on",
    )
    assert "Rule 13" in {each["rule"] for each in met["findings"]}


def test_an_encounter_becomes_an_exercise_in_which_she_does_as_she_did(tmp_path):
    review = review_of(open_file(crossing(tmp_path / "table"), Options("good", own_mmsi=FERRY)))
    exercise = exercise_of(review.encounters[0])
    (turn, *_), run = exercise.ships[1].script, Run.of(exercise)
    assert course_of(run, 1, turn.t_s + 300) == pytest.approx(40, abs=3)


def test_a_scenario_has_no_passage(capsys, tmp_path):
    (tmp_path / "a.json").write_text(
        '{"visibility": "good", "ships": [{"name": "A", "lat": 0, "lon": 0, "speed_kn": 0}]}'
    )
    assert main(["review", str(tmp_path / "a.json")]) == 2
    assert "no passage to review" in capsys.readouterr().err


@pytest.mark.parametrize(("own_mmsi", "duty"), [(232018267, "give way"), (219021240, "stand on")])
def test_the_real_collision(shared, capsys, own_mmsi, duty):
    path = shared / "real" / "ais" / "collision_219021240_232018267.csv"
    (met,) = reviewed(capsys, path, own_mmsi)
    assert (met["encounter"][:7], met["duty"]) == ("overtak", duty)
    assert main(["watch", str(path), "--own-mmsi", str(own_mmsi), "--visibility", "good", "--json"]) == 0
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    first = max(k for k, line in enumerate(lines) if line["time"][11:] <= "02:24:00Z")
    last = [line for line in lines[first:] if line["time"][11:] <= "02:27:00Z"]
    assert {line["level"] for line in last} == {"danger"}
    assert len({(line["orders"][0]["side"], line["orders"][0]["in_s"]) for line in last}) == 1
