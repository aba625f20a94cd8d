"""What a watch costs with no window: a moment whose advice still holds, and a real log against its own length."""

import json
import subprocess
import sys
import time
from datetime import datetime
from pathlib import Path

import numpy as np

from searoom.model import Settings
from searoom.session import Picture, Session
from seaway import converging, in_sight, ship

LOG = Path(__file__).resolve().parents[3] / "shared" / "real" / "nmea" / "20130801-first-34000.nmea"
TARGETS = 20


def run() -> None:
    kept_moment()
    if LOG.exists():
        real_log()
    else:
        print(f"advice: the real log needs {LOG}")


def _picture(t_s):
    """One ship must be given way to. The others are within 12 nm, and pass clear."""
    random, minutes = np.random.default_rng(0), 22 - t_s / 60
    others = [converging("Threat", 270, 12, minutes, (0, 4.4), cooperates=False)]
    for k in range(TARGETS - 1):
        on = random.choice([-1, 1]) * random.uniform(4, 10), random.uniform(-2, 9)
        others.append(converging(f"Ship {k}", 180 * (k % 2), random.uniform(8, 18), minutes, on, cooperates=False))
    own = ship("Own", 0, 12 * t_s / 3600, 0, 12, via=[(0, 20)])
    return Picture(in_sight(own, *others, open_ended=True, settings=Settings(style="bridge")), t_s)


def kept_moment():
    session, spent_ms = Session(), []
    for picture in map(_picture, range(240)):
        began = time.perf_counter()
        snapshot = session.look(picture)
        if snapshot.advice.orders and not snapshot.picture.plan.generations:
            spent_ms.append(1000 * (time.perf_counter() - began))
    median_ms, high_ms = np.percentile(spent_ms, [50, 95])
    print(f"advice: {len(spent_ms)} moments with {TARGETS} targets and a kept order: ", end="")
    print(f"median {median_ms:.1f} ms, 95% under {high_ms:.1f} ms")


def real_log():
    outputs = []
    for _ in range(2):
        began = time.perf_counter()
        command = [sys.executable, "-m", "searoom", "watch", LOG, "--visibility", "good", "--json"]
        outputs.append(subprocess.run(command, capture_output=True, check=True).stdout.splitlines())
        spent_s = time.perf_counter() - began
        first, last = (datetime.fromisoformat(json.loads(outputs[-1][k])["time"]) for k in (0, -1))
        length_s = (last - first).total_seconds()
        print(f"advice: {length_s / 3600:.1f} h of log in {spent_s:.0f} s: {length_s / spent_s:.0f} times real time")
    if outputs[0] != outputs[1]:
        sys.exit("advice: the two runs gave different lines")
    print(f"advice: both runs gave the same {len(outputs[0])} lines")
