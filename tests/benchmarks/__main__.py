"""`python tests/benchmarks [NAME ...]` runs the benchmarks, each in a process of its own, and prints every figure."""

import os
import platform
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
ROOT = FOLDER.parents[1]


def main(wanted):
    names = [path.stem.removeprefix("bench_") for path in sorted(FOLDER.glob("bench_*.py"))]
    if unknown := set(wanted) - set(names):
        return f"There is no benchmark {', '.join(sorted(unknown))}. There are: {', '.join(names)}."
    paths = [str(path) for path in (ROOT / "app", ROOT / "tests", FOLDER)]
    environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}", flush=True)
    subprocess.run([sys.executable, "-m", "searoom", "compile"], env=environment, check=True)
    failed = []
    for name in wanted or names:
        print(f"\n== {name}", flush=True)
        if subprocess.call([sys.executable, "-u", "-c", f"import bench_{name}; bench_{name}.run()"], env=environment):
            failed.append(name)
    return f"Failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
