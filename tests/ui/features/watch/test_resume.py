"""A watch that is killed is offered again, with all that it was set to."""

import json
import subprocess
import sys
from contextlib import closing

import pytest
import shapely
from PySide6.QtWidgets import QMessageBox

from searoom.ui.common import state_folder
from searoom.ui.features.watch._install import WatchMenu
from seaway import overlay
from sensors.sea import Talker, eventually, place, rmc


def kept():
    return [json.loads(path.read_text()) for path in state_folder("watches").glob("*.json")]


@pytest.fixture
def killed(tmp_path, _warm):
    (chart,) = overlay(tmp_path / "chart.geojson", ("no_go", shapely.box(5, 5, 6, 6)))
    (tmp_path / "route.csv").write_text(
        "lat,lon\n" + "".join("{},{}\n".format(*place(*at)) for at in ((0, 0), (9, 0), (9, 9)))
    )
    flags = ["--visibility", "good", "--domain", "coldwell", "--current", "90/2", "--draught", "4.5"]
    flags += ["--chart", chart, "--route", tmp_path / "route.csv"]
    with closing(Talker()) as talker:
        talker._server.settimeout(60)
        with subprocess.Popen([sys.executable, "-m", "searoom", "--connect", talker.url, *flags]) as window:
            try:
                eventually(
                    lambda: talker.send(rmc()) or any(each["terms"]["ships"][0].get("route") for each in kept()), 60
                )
            finally:
                window.kill()
        talker.hang_up()
        yield talker, chart


def test_a_killed_watch_is_resumed_and_one_that_is_ended_is_not(killed, make_window, wait_until, monkeypatch):
    (talker, chart), bridge = killed, make_window()
    wait_until(lambda: bridge.window.findChild(QMessageBox))
    bridge.window.findChild(QMessageBox).defaultButton().click()
    wait_until(lambda: talker.send(rmc()) or (bridge.situation.scenario and bridge.situation.scenario.own.route))
    scenario = bridge.situation.scenario
    assert (scenario.visibility, scenario.domain, scenario.charts) == ("good", "coldwell", (chart,))
    assert (scenario.own.draught_m, scenario.current.drift_kn, len(scenario.own.route), len(kept())) == (4.5, 2, 2, 1)
    monkeypatch.setattr(QMessageBox, "exec", lambda _: QMessageBox.Yes)
    bridge.findChild(WatchMenu)._end.trigger()
    assert kept() == []
