"""A live watch: how its work grows with the targets, the window's frame rate under load, and memory over 12 hours."""

import math
import multiprocessing
import os
import random
import socket
import sys
import tempfile
import time
from copy import copy
from itertools import pairwise
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from searoom.sensors import Particulars
from searoom.session import Limits, Watch
from sensors.sea import rmc, run_nm, static, vdm

TARGETS, SENTENCES_PER_S, LOADED_S = 1000, 500, 10
REACHES_NM = 60, 24  # each way from own ship. In the second no plan is safe, so the planner never rests
WATCH_H, REPLAY_RATE = 12, 900


def run() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ.update({f"XDG_{kind}_HOME": folder for kind in ("CONFIG", "DATA", "STATE")})
        growth()
        for reach_nm in REACHES_NM:
            frame_rate(reach_nm)
        memory(Path(folder) / "watch.nmea")


def _fleet(count, seed=0, reach_nm=24):
    chance = random.Random(seed)
    return [
        (*(chance.uniform(-reach_nm, reach_nm) for _ in "xy"), chance.randrange(360), chance.randrange(18))
        for _ in range(count)
    ]


def _report(number, ship, t_s, north_of_nm=0.0):
    north_nm, east_nm, course, speed = ship
    way_nm, radians = run_nm(t_s, speed), math.radians(course)
    north_nm, east_nm = north_of_nm + north_nm + way_nm * math.cos(radians), east_nm + way_nm * math.sin(radians)
    return vdm(211_000_000 + number, north_nm, east_nm, course, speed)


def growth():
    """Hearing every target once, and then the picture with its alarms."""
    before_ms = None
    for count in (100, 1000, 10_000):
        lines = [rmc(), *(_report(number, ship, 0) for number, ship in enumerate(_fleet(count)))]
        watch, spent_ms = Watch(Particulars(), Limits()), []
        for t_s in range(7):
            began = time.process_time()
            for line in lines:
                watch.hear(line, "ship", t_s)
            watch.look(t_s)
            spent_ms.append(1000 * (time.process_time() - began))
        ratio = f", {min(spent_ms) / before_ms:.1f} times as long" if before_ms else ""
        print(f"watch: hearing and judging {count} targets: {min(spent_ms):.1f} ms{ratio}")
        before_ms = min(spent_ms)


def _talk(server, seconds):
    """In a process of its own, as the ship's equipment is."""
    connection, _ = server.accept()
    began = time.monotonic()
    with connection:
        for tenth, data in enumerate(data for second in seconds for data in second):
            time.sleep(max(began + tenth / 10 - time.monotonic(), 0))
            connection.sendall(data)


def _window(*arguments):
    from PySide6.QtWidgets import QApplication

    app = QApplication.instance() or QApplication([])

    from searoom.planner import warm_up
    from searoom.ui._launch import keep_responsive, make_bridge
    from searoom.ui.common import _loudspeaker

    warm_up()
    _loudspeaker._PLAYERS = ()
    bridge = make_bridge(*arguments, keeps=False)
    keep_responsive()
    app.processEvents()
    return bridge


def _spin(each, until, interval_ms):
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop = QEventLoop()
    timer = QTimer(loop, interval=interval_ms, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: (each(), until() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()


def frame_rate(reach_nm):
    """The chart is painted up to 60 times a second while the planner works: at rest, afresh, and dragged.

    At rest a crowd's layers are drawn again for each new picture, plan or flash. Afresh, as in a zoom, for every frame.
    """
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    from searoom.ui._launch import dispose
    from searoom.ui.features.watch._install import WatchMenu

    fleet, seconds = _fleet(TARGETS, reach_nm=reach_nm), []
    for t_s in range(3 * LOADED_S + 60):
        numbers = [(t_s * SENTENCES_PER_S + k) % TARGETS for k in range(SENTENCES_PER_S - 1)]
        lines = [rmc(t_s), *(_report(number, fleet[number], t_s) for number in numbers)]
        seconds.append([b"".join(lines[k::10]) for k in range(10)])
    with socket.create_server(("127.0.0.1", 0)) as server:
        talker = multiprocessing.get_context("spawn").Process(target=_talk, args=(server, seconds), daemon=True)
        talker.start()
        bridge = _window(None, (f"tcp://127.0.0.1:{server.getsockname()[1]}",))
        situation, chart, deadline = bridge.situation, bridge.chart, time.monotonic() + 40
        _spin(lambda: None, lambda: situation.scenario and len(situation.scenario.ships) > 0.99 * TARGETS, 50)
        _spin(
            lambda: None,
            lambda: (situation.advice_worker.plan and situation.snapshot_worker.display) or time.monotonic() > deadline,
            50,
        )
        chart.set_range(12.0)
        per_s, ships = bridge.findChild(WatchMenu).source.report.sources[0].per_s, len(situation.scenario.ships) - 1
        print(f"watch: {ships} targets within {reach_nm} nm, at {per_s:.0f} sentences a second")
        _count_frames(bridge, "at rest", lambda: None)

        def spoil():
            chart._traffic = copy(chart._traffic)

        _count_frames(bridge, "every layer drawn afresh", spoil)
        QTest.mousePress(chart, Qt.MouseButton.LeftButton, pos=chart.rect().center())

        def drag():
            turn = time.monotonic()
            QTest.mouseMove(
                chart, chart.rect().center() + QPoint(round(60 * math.cos(turn)), round(60 * math.sin(turn)))
            )

        _count_frames(bridge, "dragged", drag)
        QTest.mouseRelease(chart, Qt.MouseButton.LeftButton)
        talker.terminate()
        talker.join()
        dispose(bridge)


def _count_frames(bridge, how, move):
    situation, frames, pictures, began_cpu = bridge.situation, [], [], time.process_time()

    def count_picture():
        pictures.append((bool(situation.snapshot_worker.display), bool(situation.snapshot)))

    def draw():
        move()
        bridge.chart.repaint()
        frames.append((time.perf_counter(), time.thread_time()))

    situation.picture_changed.connect(count_picture)
    _spin(draw, lambda: frames[-1][0] - frames[0][0] > LOADED_S, 16)
    situation.picture_changed.disconnect(count_picture)
    gaps_ms, own_ms = (sorted(1000 * (b - a) for a, b in pairwise(times)) for times in zip(*frames, strict=True))
    print(f"watch: {how}: {1000 * len(gaps_ms) / sum(gaps_ms):.1f} frames a second")
    print(f"watch:   95% of frames in {gaps_ms[int(0.95 * len(gaps_ms))]:.0f} ms, the worst {gaps_ms[-1]:.0f} ms")
    print(
        f"watch:   of the window's own work, half in {own_ms[len(own_ms) // 2]:.1f} ms, the worst {own_ms[-1]:.0f} ms"
    )
    displayed, advised = (sum(each[k] for each in pictures) for k in (0, 1))
    print(f"watch:   {len(pictures)} pictures in {LOADED_S} s, {displayed} with a display up, {advised} with advice")
    print(f"watch:   processor time, {(time.process_time() - began_cpu) / LOADED_S:.2f} of a core")


def memory(path):
    """Every half hour brings 30 ships never heard before."""
    from searoom.ui._launch import dispose
    from searoom.ui.features.watch._install import WatchMenu

    if not Path("/proc/self/statm").exists():
        print("watch: memory is measured on Linux only")
        return
    fleets = [_fleet(30, half_hour, 15) for half_hour in range(2 * WATCH_H + 1)]
    with path.open("wb") as file:
        for t_s in range(0, WATCH_H * 3600 + 1, 2):
            half_hour, since_s = divmod(t_s, 1800)
            file.write(rmc(t_s))
            for k in (since_s % 30, since_s % 30 + 1):
                number = 30 * half_hour + k
                file.write(_report(number, fleets[half_hour][k], since_s, run_nm(1800 * half_hour)))
                file.write(static(211_000_000 + number, f"SHIP {number}") if since_s < 30 else b"")
    bridge, used_mb = _window(), {}
    desk, situation = bridge.findChild(WatchMenu), bridge.situation
    desk.replay(path)
    _spin(lambda: None, lambda: situation.picture, 50)
    desk.strip.speed.setValue(REPLAY_RATE)

    def sample():
        desk.source.acknowledge(desk.source.report.look.alarms)
        hour = int((situation.picture.clock_s - desk.source.timeline.start_s) / 3600)
        used_mb.setdefault(
            hour, int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
        )

    _spin(sample, lambda: WATCH_H in used_mb, 200)
    print("watch: memory after each hour of a 12-hour replay, MB:", *(f"{mb:.0f}" for mb in list(used_mb.values())[1:]))
    dispose(bridge)


if __name__ == "__main__":
    run()
