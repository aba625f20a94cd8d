"""Settings that version 1 stored."""

import shutil
from pathlib import Path

from platformdirs import user_config_path

from searoom.sensors import Particulars
from searoom.session import Limits
from searoom.ui.features.watch._install import WatchMenu
from searoom.ui.plot import ChartOptions


def test_they_are_all_taken_up(make_window):
    folder = user_config_path("searoom", appauthor=False, roaming=True, ensure_exists=True)
    shutil.copy(Path(__file__).parents[1] / "stored" / "v1" / "window.ini", folder)
    bridge = make_window()
    memory = bridge.findChild(WatchMenu).memory
    assert (bridge.theme.colours.name, bridge.files.recent) == ("night", [Path("passage.rtz")])
    assert bridge.chart.options == ChartOptions("course up", True, 6, False, False, False, True, False)
    assert memory.particulars == Particulars("Gannet", 219000009, False, 90, 4.5, 0.5, 0.3, 2, 14)
    assert (memory.limits, memory.records) == (Limits(0.5, 12, domain=False, chosen=True), False)
    assert list(map(str, memory.addresses)) == ["tcp://127.0.0.1:10110", "serial://COM3?baud=38400"]
