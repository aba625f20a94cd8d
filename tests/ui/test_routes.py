"""Routes in and out of the window."""

import json
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from files.samples import GPX, SCENARIO, saved
from searoom.files import read_route, scenario_from_dict
from ui.features.charting.test_charting import answer_file_dialog, choose

FOG = scenario_from_dict(SCENARIO)


def drop(bridge, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    bridge.window.dropEvent(QDropEvent(QPointF(50, 200), Qt.DropAction.CopyAction, data, *keys))


@pytest.mark.parametrize("dropped", [False, True])
def test_a_route_is_taken_up_from_the_leg_ahead_and_can_be_left(bridge, show, settle, tmp_path, dropped):
    show(replace(FOG, ships=FOG.ships[:1]))
    if dropped:
        drop(bridge, saved(tmp_path, GPX, "north.gpx"))
    else:
        answer_file_dialog(saved(tmp_path, GPX, "north.gpx"))
        choose(bridge, "Take up a route…")
    settle()
    assert [(point.name, point.speed_kn) for point in bridge.situation.scenario.own.route] == [("Top", 9), (None, 6.5)]
    choose(bridge, "Leave the route")
    settle()
    assert bridge.situation.scenario.own.route == ()


def test_the_advice_and_the_route_are_exported(bridge, show, tmp_path):
    show(FOG)
    exports = {"Advised track…": "a.rtz", "Own ship's route…": "b.gpx", "Whole plan as GeoJSON…": "c.geojson"}
    for item, name in exports.items():
        answer_file_dialog(tmp_path / name)
        choose(bridge, item)
    advised, route = read_route(tmp_path / "a.rtz"), read_route(tmp_path / "b.gpx")
    assert advised.waypoints[1].name.startswith("Alter to")
    assert [point.lat for point in route.waypoints] == [55.9, 56.2]
    assert (
        json.loads((tmp_path / "c.geojson").read_text("utf-8"))["status"] == bridge.situation.advice_worker.plan.status
    )
