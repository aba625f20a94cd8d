"""Charts: the shoreline's dangers, the world's schemes, and for each real cell its time to open and frame rate."""

import math
import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CELLS = ROOT.parent / "shared" / "real" / "enc"
SCHEMES = CELLS.parent / "schemes"
FRAMES = 120


def run() -> None:
    """Each in a process of its own, so that nothing is cached."""
    cases = ["shoreline", *map(str, sorted(CELLS.rglob("*.000")))]
    if len(cases) == 1:
        print(f"chart: cells are not measured, since there are none in {CELLS}")
    for case in cases + ["schemes"] * SCHEMES.is_dir():
        with tempfile.TemporaryDirectory() as folder:
            environment = os.environ | {"PYTHONPATH": str(ROOT / "app"), "QT_QPA_PLATFORM": "offscreen"}
            environment |= {f"XDG_{kind}_HOME": folder for kind in ("CONFIG", "DATA", "STATE")}
            environment["QT_LOGGING_RULES"] = "default.warning=false"  # the offscreen platform chatters
            command = [sys.executable, __file__, case]
            print(subprocess.check_output(command, env=environment, text=True), end="")


def _shoreline() -> None:
    from searoom.chart import Chart
    from searoom.model import Bounds, Plane

    places = {"the first use": (54.5, 18.8), "Gdańsk": (54.5, 18.8), "Swedish skerries": (58.0, 11.6)}
    for name, place in (places | {"Åland's archipelago": (60.1, 21.2)}).items():
        began = time.perf_counter()
        Chart().dangers(Plane(*place), Bounds(-30, -30, 30, 30), 9.0)
        print(f"chart: shoreline in a 60 nm box, {name}: {1000 * (time.perf_counter() - began):.0f} ms")


def _schemes() -> None:
    from searoom.chart import load_chart
    from searoom.model import Plane, Scenario, Ship
    from searoom.rules import scheme_layout

    own = Ship("Own", 51.0, 1.5, 0.0, 10.0, own=True)
    began = time.perf_counter()
    chart = load_chart(Scenario("Dover", "good", (own,), charts=tuple(sorted(SCHEMES.glob("*.json")))))
    read = time.perf_counter()
    scheme_layout(chart, Plane(own.lat, own.lon))
    print(f"chart: the world's schemes from OpenStreetMap are read, and their lanes widened, in {read - began:.2f} s")
    print(f"chart: those within reach of Dover are laid out for the planner in {time.perf_counter() - read:.2f} s")


def _cell(path: Path) -> None:
    from PySide6.QtCore import QEventLoop, Qt, QTimer
    from PySide6.QtWidgets import QApplication

    app = QApplication([])

    from searoom.ui._launch import dispose, keep_responsive, make_bridge

    bridge = make_bridge(keeps=False)
    keep_responsive()
    chart = bridge.chart

    def wait(done):
        """The time taken, and the event loop's longest stall."""
        loop, beats = QEventLoop(), [time.perf_counter()]
        timer = QTimer(loop, interval=2, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(lambda: (beats.append(time.perf_counter()), done() and loop.quit()))
        timer.start()
        loop.exec()
        timer.stop()
        return beats[-1] - beats[0], max(later - earlier for earlier, later in pairwise(beats))

    def frames_a_second(move):
        began = time.perf_counter()
        for frame in range(FRAMES):
            move(frame)
            chart.repaint()
            app.processEvents()
        return FRAMES / (time.perf_counter() - began)

    wait(lambda: bridge.kernels.ready and not bridge.busy)
    bridge.files.open(path)
    open_s, stall_s = wait(lambda: path.stem in chart.basemap.caption())
    print(f"chart: {path.stem} read and on the screen in {open_s:.2f} s, longest stall {1000 * stall_s:.0f} ms")
    wait(lambda: not bridge.busy)
    own, view = bridge.situation.scenario.own, chart.view
    x_nm, y_nm = view.plane.xy(own.lat, own.lon)
    reach_nm = 400 / view.px_per_nm

    def pan(frame):
        angle = 4 * math.pi * frame / FRAMES
        chart.look_at(*view.plane.lat_lon(x_nm + reach_nm * math.sin(angle), y_nm + reach_nm * math.cos(angle)))

    chart.basemap.set_category("full")
    panning = frames_a_second(pan)
    chart.look_at(own.lat, own.lon, 0.75)
    zooming = frames_a_second(lambda frame: chart.zoom(1 if frame // 5 % 2 else -1))
    wait(lambda: not bridge.busy)
    chart.set_range(view.height_px / 2 / view.px_per_nm)
    chart.repaint()
    sharp_s, _ = wait(lambda: not chart.basemap.busy)
    print(f"chart: {path.stem}, full display: {panning:.0f} frames a second panning, {zooming:.0f} zooming")
    print(f"chart: {path.stem} is sharp again {1000 * sharp_s:.0f} ms after a zoom")
    dispose(bridge)


if __name__ == "__main__":
    if not sys.argv[1:]:
        run()
    elif sys.argv[1] == "shoreline":
        _shoreline()
    elif sys.argv[1] == "schemes":
        _schemes()
    else:
        _cell(Path(sys.argv[1]))
