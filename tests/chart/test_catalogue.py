"""What each class of S-57 is to a ship: a danger, a caution, a routeing measure or nothing."""

import csv
from pathlib import Path

import pyogrio
import pytest
import shapely

import searoom
from chart import cell_maker as made
from chart.cell_maker import PLANE, feature, point, scenario_on, sea, write_overlay
from searoom.chart import danger_chart, load_chart
from searoom.chart._catalogue import CATALOGUE
from searoom.chart._sheet import AIS_HAZARD, NO_GO
from searoom.model import Bounds, Scenario, Ship, Waypoint

SPOT, PATCH = point(made.DEEP), shapely.box(-30.01, 39.99, -29.99, 40.01)
SPAN = shapely.LineString([(-30.01, 40), (-29.99, 40)])
ROUTE = shapely.box(-30.02, 39.9, -29.98, 40.1)


def cell_with(tmp_path, kind, shape, depth_m=50, **attributes):
    cell = sea("ZZ5TEST1", made.BAY, depth_m)
    cell.add(kind, shape, **attributes)
    return cell.write(tmp_path)


def northbound(path, lon=-30.0, **particulars):
    own = Ship("Own", 39.95, lon, 0.0, 8.0, True, (Waypoint(40.05, lon),), draught_given=True, **particulars)
    return Scenario("Bay", "good", (own,), decision_time_min=0, charts=(path,), shoreline=False)


def told(scenario):
    """Whether she alters, and her cautions."""
    plan = searoom.plan(scenario).to_dict()
    assert plan["status"] == "safe"
    return bool(plan["ships"][0]["orders"]), " ".join(each["text"] for each in plan["advice"]["cautions"])


def test_every_class_of_the_catalogue_is_judged():
    lines = Path(pyogrio.get_gdal_data_path(), "s57objectclasses.csv").read_text("latin-1").splitlines()
    classes = {row[2].split()[0].upper() for row in csv.reader(lines) if row[0].isdecimal() and int(row[0])}
    assert classes == CATALOGUE.keys() - {NO_GO, AIS_HAZARD}
    assert all(meaning.name for meaning in CATALOGUE.values() if meaning.role in ("danger", "caution"))


@pytest.mark.parametrize(
    ("kind", "shape", "attributes", "depth_m", "name"),
    [
        ("LOGPON", PATCH, {}, 9, "a log pond"),
        ("LITVES", SPOT, {}, 9, "a light vessel"),
        ("LITFLT", SPOT, {}, 9, "a light float"),
        ("MORFAC", SPOT, {}, 9, "a dolphin or post"),
        ("MORFAC", SPOT, {"CATMOR": 7}, 9, None),
        ("MARCUL", PATCH, {"VALSOU": 30, "WATLEV": 7}, 9, "a marine farm afloat"),
        ("MARCUL", PATCH, {"VALSOU": 30}, 9, "a marine farm"),
        ("MARCUL", PATCH, {"VALSOU": 30, "WATLEV": 3}, 9, None),
        ("OSPARE", PATCH, {"RESTRN": 7}, 9, "an area where entry is prohibited"),
        ("RESARE", PATCH, {"RESTRN": "1,7"}, 9, "an area where entry is prohibited"),
        ("RESARE", PATCH, {"RESTRN": "1,17"}, 9, None),
        ("OBSTRN", PATCH, {"CATOBS": 7}, 9, None),
        ("OBSTRN", PATCH, {"CATOBS": 7, "VALSOU": 5}, 9, "an obstruction with 5 m over it"),
        ("OBSTRN", PATCH, {"CATOBS": 6}, 9, "an obstruction of unknown depth"),
        ("WRECKS", SPOT, {"CATWRK": 1}, 9, None),
        ("WRECKS", SPOT, {"CATWRK": 1}, 23, "a wreck of unknown depth"),
        ("WRECKS", SPOT, {"CATWRK": 1, "EXPSOU": 1}, 23, None),
        ("WRECKS", SPOT, {"CATWRK": 1, "EXPSOU": 2}, 9, "a wreck of unknown depth"),
        ("WRECKS", SPOT, {"CATWRK": 1, "WATLEV": 4}, 9, "a wreck of unknown depth"),
        ("WRECKS", SPOT, {"CATWRK": 1}, 60, "a wreck of unknown depth"),
        ("BRIDGE", SPAN, {"CATBRG": 6}, 9, "a pontoon bridge"),
    ],
)
def test_what_is_a_danger(tmp_path, kind, shape, attributes, depth_m, name):
    chart = load_chart(scenario_on(cell_with(tmp_path, kind, shape, **attributes), shoreline=False))
    assert chart.what_danger(PLANE, 0, 0, depth_m) == name
    assert shapely.intersects_xy(chart.dangers(PLANE, Bounds(-1, -1, 1, 1), depth_m), 0, 0).any() == bool(name)


@pytest.mark.parametrize(
    ("kind", "shape", "attributes", "alters", "caution"),
    [
        ("OSPARE", PATCH, {"RESTRN": 7}, True, ""),
        ("LITVES", SPOT, {}, True, ""),
        ("LOGPON", PATCH, {}, True, ""),
        ("WRECKS", SPOT, {"CATWRK": 1}, False, ""),
        ("OSPARE", PATCH, {}, False, "a wind farm or production area"),
        ("RESARE", PATCH, {"RESTRN": "4,8"}, False, "an area where entry is restricted"),
        ("RESARE", PATCH, {"RESTRN": 14}, False, "an area to be avoided"),
        ("RESARE", PATCH, {"CATREA": 14}, False, "a minefield"),
        ("RESARE", PATCH, {"RESTRN": 1}, False, ""),
        ("MIPARE", PATCH, {}, False, ""),
        ("UNHEARD_OF", SPOT, {}, False, "does not understand"),
        ("DWRTPT", ROUTE, {"ORIENT": 180, "TRAFIC": 3}, False, "one-way deep-water route, whose traffic goes 180°"),
        ("DWRTPT", ROUTE, {"ORIENT": 180, "TRAFIC": 4}, False, ""),
        ("DWRTPT", ROUTE, {"ORIENT": 0, "TRAFIC": 3}, False, ""),
        ("RCTLPT", ROUTE, {"ORIENT": 180}, False, "against a recommended traffic lane"),
        ("RCTLPT", ROUTE, {"ORIENT": 270}, False, ""),
        ("FAIRWY", ROUTE, {"ORIENT": 180, "TRAFIC": 1}, False, "against a one-way fairway"),
        ("FAIRWY", ROUTE, {"ORIENT": 180}, False, ""),
    ],
)
def test_what_she_is_told_on_her_track_and_not_beside_it(tmp_path, kind, shape, attributes, alters, caution):
    path = cell_with(tmp_path, kind, shape, **attributes)
    altered, cautions = told(northbound(path))
    assert (altered, bool(cautions)) == (alters, bool(caution))
    assert caution in cautions
    assert told(northbound(path, lon=-29.9)) == (False, "")


@pytest.mark.parametrize(
    ("kind", "attributes", "air_draught_m", "alters", "caution"),
    [
        ("BRIDGE", {"VERCLR": 30}, 35, True, ""),
        ("BRIDGE", {"VERCLR": 30}, 30, True, ""),
        ("BRIDGE", {"VERCLR": 30}, 25, False, ""),
        ("BRIDGE", {"VERCCL": 5}, 25, True, ""),
        ("CBLOHD", {"VERCLR": 30, "VERCSA": 24}, 25, True, ""),
        ("BRIDGE", {}, 25, False, "The track passes under a bridge, whose clearance is not charted."),
        ("CBLOHD", {"VERCLR": 30}, None, False, "a cable, whose clearance is 30 m: own air draught is not known"),
    ],
)
def test_what_is_overhead(tmp_path, kind, attributes, air_draught_m, alters, caution):
    altered, cautions = told(northbound(cell_with(tmp_path, kind, SPAN, **attributes), air_draught_m=air_draught_m))
    assert (altered, bool(cautions)) == (alters, bool(caution))
    assert caution in cautions


def test_a_bridge_is_a_danger_only_to_the_ship_that_is_too_tall(tmp_path):
    scenario = northbound(cell_with(tmp_path, "BRIDGE", SPAN, VERCLR=30), air_draught_m=35.0)
    launch = Ship("Launch", 40.05, -30.0, 180.0, 8.0, air_draught_m=4.0)
    assert danger_chart(scenario, scenario.own).what_danger(PLANE, 0, 0, 9) == "a bridge with a clearance of 30 m"
    assert danger_chart(scenario, launch).what_danger(PLANE, 0, 0, 9) is None


def test_what_is_not_understood_is_counted_and_named(tmp_path):
    cell = sea("ZZ5TEST1", made.BAY)
    unknown, new, lane = cell.add("UNHEARD_OF", PATCH), cell.add("NEWOBJ", SPOT), cell.add("RCTLPT", ROUTE)
    (note,) = load_chart(scenario_on(cell.write(tmp_path))).notes(*made.DEEP)
    assert "not understood: 3" in note
    for name in (f"object {unknown}, of class 9999", f"object {new}, of class 163", f"RCTLPT {lane}, which is one-way"):
        assert name in note


def test_fairways_and_dredged_channels_are_joined(tmp_path):
    cell = sea("ZZ5TEST1", made.BAY)
    cell.add("FAIRWY", shapely.box(-30.01, 39.95, -29.99, 40.0))
    cell.add("DRGARE", shapely.box(-30.01, 40.0, -29.99, 40.05), DRVAL1=12)
    drawn = write_overlay(tmp_path / "own.geojson", feature("fairway", shapely.box(-29.9, 39.99, -29.89, 40.01)))
    chart = load_chart(scenario_on(cell.write(tmp_path), drawn))
    (channel,) = chart.fairways(PLANE, Bounds(-1, -1, 1, 1))
    assert channel.bounds == pytest.approx((-0.46, -3, 0.46, 3), abs=0.01)
    assert len(chart.fairways(PLANE, Bounds(-9, -9, 9, 9))) == 2
    assert len(chart.fairways(PLANE, Bounds(30, 30, 40, 40))) == 0


def test_an_unknown_class_hides_no_other(tmp_path):
    cell = made.bay()
    cell.add("UNHEARD_OF", SPOT)
    with_it, without_it = (
        load_chart(scenario_on(each.write(tmp_path / name))).cells[0].sheet().features
        for name, each in (("with", cell), ("without", made.bay()))
    )
    assert sorted(each.kind for each in with_it) == sorted(["GENERIC", *(each.kind for each in without_it)])
