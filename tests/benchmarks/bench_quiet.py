"""The processor time of a quiet watch in the window, as on a laptop's battery."""

import multiprocessing
import os
import socket
import tempfile
import time

from bench_watch import _fleet, _report, _spin, _talk, _window

from sensors.sea import rmc

TARGETS, REPORT_EVERY_S, SETTLING_S, MEASURED_S = 50, 5, 12, 30


def run() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ.update({f"XDG_{kind}_HOME": folder for kind in ("CONFIG", "DATA", "STATE")})
        quiet_watch()


def quiet_watch():
    from searoom.ui._launch import dispose

    # All are within 24 nm, and steer with own ship, to one side or the other of her track.
    fleet = [(north, east + (3 if east > 0 else -3), 0, speed) for north, east, _, speed in _fleet(TARGETS, 0, 15)]
    seconds = []
    for t_s in range(SETTLING_S + MEASURED_S + 30):
        lines = [rmc(t_s), *(_report(k, fleet[k], t_s) for k in range(t_s % REPORT_EVERY_S, TARGETS, REPORT_EVERY_S))]
        seconds.append([b"".join(lines[k::10]) for k in range(10)])
    with socket.create_server(("127.0.0.1", 0)) as server:
        talker = multiprocessing.get_context("spawn").Process(target=_talk, args=(server, seconds), daemon=True)
        talker.start()
        bridge = _window(None, (f"tcp://127.0.0.1:{server.getsockname()[1]}",))
        settled_at = time.monotonic() + SETTLING_S
        _spin(lambda: None, lambda: time.monotonic() > settled_at, 500)
        began, began_cpu = time.monotonic(), time.process_time()
        _spin(lambda: None, lambda: time.monotonic() > began + MEASURED_S, 500)
        share, situation = (time.process_time() - began_cpu) / (time.monotonic() - began), bridge.situation
        shown = f"a {situation.advice_worker.plan.status} plan and {'a' if situation.snapshot_worker.display else 'no'}"
        print(f"quiet: {len(situation.scenario.ships) - 1} targets, {shown} display: {share:.1%} of one core")
        talker.terminate()
        talker.join()
        dispose(bridge)
