"""The window: time to first show, stalls of the event loop while planning and playing, frame time, and memory."""

import gc
import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

APP = Path(__file__).resolve().parents[2] / "app"
CASES = ("fog/09-b-g-island.json", "tss/five-ships.json", "crowd/20.json")
TARGETS = 1000


def run() -> None:
    """In processes of their own, so that start-up and memory are the window's alone."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"PYTHONPATH": str(APP), "QT_QPA_PLATFORM": "offscreen"}
        environment |= {f"XDG_{kind}_HOME": folder for kind in ("CONFIG", "DATA", "STATE")}
        subprocess.run([sys.executable, "-m", "searoom", "compile"], env=environment, check=True, capture_output=True)
        command = [sys.executable, __file__, repr(time.time())]
        print(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout, end="")


def _measure(started_at: float) -> None:
    from PySide6.QtCore import QEventLoop, Qt, QTimer
    from PySide6.QtWidgets import QApplication

    app = QApplication([])

    from searoom.files._examples import EXAMPLES
    from searoom.ui._launch import dispose, keep_responsive, make_bridge

    bridge = make_bridge(keeps=False)
    keep_responsive()
    app.processEvents()
    print(f"window: up after {time.time() - started_at:.2f} s ({time.process_time():.2f} s of processor time)")

    def longest_stall(done):
        """By the clock, and by the window's own thread's time, which other programs do not add to."""
        loop, beats = QEventLoop(), [(time.perf_counter(), time.thread_time())]
        timer = QTimer(loop, interval=2, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(lambda: (beats.append((time.perf_counter(), time.thread_time())), done() and loop.quit()))
        timer.start()
        loop.exec()
        timer.stop()
        clock_ms, own_ms = (1000 * max(b - a for a, b in pairwise(times)) for times in zip(*beats, strict=True))
        return f"{clock_ms:.0f} ms (of its own work, {own_ms:.0f} ms)"

    for case in CASES:
        bridge.files.open(EXAMPLES / case)
        stall = longest_stall(lambda: not bridge.busy)
        if case == CASES[0]:
            print(f"window: first plan finished after {time.time() - started_at:.2f} s")
        print(f"window: longest stall while opening and planning {case}: {stall}")
    timeline = bridge.source.timeline
    timeline.play()
    print(f"window: longest stall while playing {CASES[-1]}: {longest_stall(lambda: timeline.t_s > 120)}")

    bridge.files.open(EXAMPLES / "display/forty-targets.json")
    longest_stall(lambda: not bridge.busy)
    displays, began, began_cpu = [], time.perf_counter(), time.process_time()
    bridge.situation.snapshot_worker.display_changed.connect(
        lambda: displays.append(bool(bridge.situation.snapshot_worker.display))
    )
    timeline.play()
    longest_stall(lambda: timeline.t_s > 120)
    per_s, each_ms = (
        sum(displays) / (time.perf_counter() - began),
        1000 * (time.process_time() - began_cpu) / sum(displays),
    )
    print(f"window: playing forty targets, {per_s:.0f} displays a second ({each_ms:.0f} ms of processor time each)")
    print(f"window: peak memory {_peak_memory_mb()}")

    bridge.set_source(_crowded_source(bridge))
    longest_stall(lambda: not bridge.busy)
    gc.collect()
    began = time.perf_counter()
    for _ in range(60):
        bridge.chart.repaint()
    print(f"window: a frame of the chart with {TARGETS} targets: {(time.perf_counter() - began) / 60 * 1000:.1f} ms")
    dispose(bridge)


def _crowded_source(bridge):
    import numpy as np

    from searoom.model import Plane, Scenario, Ship
    from searoom.session import Picture
    from searoom.ui.common import Source

    plane, chance = Plane(55.9, 19.0), np.random.default_rng(0)
    rows = chance.uniform((-11, -9, 0, 0), (11, 13, 360, 18), (TARGETS, 4)).tolist()
    targets = [
        Ship(f"Ship {k}", *plane.lat_lon(x, y), *motion, cooperates=False) for k, (x, y, *motion) in enumerate(rows)
    ]
    scenario = Scenario("Crowd", "good", (Ship("Own", 55.9, 19.0, 0, 10, own=True), *targets))

    class Crowd(Source):
        def refresh(self):
            bridge.situation.show(Picture(scenario))
            bridge.chart.set_range(12.0)

    return Crowd(bridge)


def _peak_memory_mb() -> str:
    if sys.platform == "win32":
        return "not measured on Windows"
    import resource

    return (
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"
    )


if __name__ == "__main__":
    _measure(float(sys.argv[1])) if sys.argv[1:] else run()
