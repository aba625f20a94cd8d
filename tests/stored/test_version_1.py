"""What users have stored must open, whole, in every later release. The files in v1 are never to be written again."""

from dataclasses import replace
from pathlib import Path

from files.samples import everything_at_first
from searoom.chart._kinds import read_overlay
from searoom.files import read_scenario
from searoom.sensors import read_log
from searoom.training import ConOrder, read_run

V1 = Path(__file__).resolve().parent / "v1"


def test_a_scenario():
    assert read_scenario(V1 / "scenario.json") == everything_at_first(V1 / "drawings.geojson")


def test_drawings():
    no_go, lane = read_overlay(V1 / "drawings.geojson").features
    assert (no_go.kind, no_go.shape.bounds) == ("NO_GO", (2.1, 1.0, 2.2, 1.1))
    assert (lane.kind, lane.attributes["ORIENT"], lane.shape.bounds) == ("TSSLPT", 0, (2.3, 1.0, 2.32, 1.1))


def test_a_run():
    run = read_run(V1 / "run.json")
    assert (run.seed, run.sailed_s, run.exam) == (7, 1500, True)
    assert run.orders == (ConOrder(240, "helm", 30, 11, "starboard", 15), ConOrder(1050, "route"))
    assert [(ship.name, ship.cooperates) for ship in run.scenario.ships] == [("Own", True), ("Tern", False)]


def test_a_recording():
    log = read_log(V1 / "recording.nmea")
    own, target = log.picture_at(log.end_s).ships
    handling = {"turn_rate_deg_s": 0.5, "turn_radius_nm": 0.3, "acceleration_kn_min": 2, "max_speed_kn": 14}
    assert own == replace(own, name="Gannet", mmsi=219000009, speed_kn=10, length_m=90, draught_m=4.5, **handling)
    assert (target.name, target.mmsi, log.counts.damaged) == ("TERN", 219000001, 0)
    assert log.file.advice_at(log.end_s)[1:] == (
        "safe",
        "Now alter to STARBOARD, 060°",
        ("Rule 19(d): TERN, sector A",),
    )
