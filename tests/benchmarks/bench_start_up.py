"""How long each command takes from a cold process to its exit, with the kernels cached: the median of five."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = str(ROOT / "resources" / "examples" / "fog" / "02-b-g.json")


def _start_up_s(words):
    began = time.perf_counter()
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "app"), "PYTHONDONTWRITEBYTECODE": ""}  # as once installed
    done = subprocess.run([sys.executable, "-m", "searoom", *words], env=environment, capture_output=True, check=True)
    taken_s = time.perf_counter() - began
    return taken_s - (json.loads(done.stdout).get("compute_s", 0) if "--json" in words else 0)


def run() -> None:
    _start_up_s(["compile"])
    with tempfile.TemporaryDirectory() as folder:
        commands = [["--version"], ["convert", EXAMPLE, f"{folder}/route.rtz"]]
        commands += [[command, EXAMPLE, "--json"] for command in ("targets", "display", "plan")]
        for words in commands:
            median_s = statistics.median(_start_up_s(words) for _ in range(5))
            print(f"start-up of searoom {words[0]}, less its compute_s: {median_s:.2f} s")


if __name__ == "__main__":
    run()
