"""DNV's 55 baseline situations, planned in sight with the Coldwell domain and a minute to decide."""

import sys
import time
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))

from files.baseline import OPTIONS, baseline_paths, least_factor, title_of
from searoom.files import open_file
from searoom.planner._planner import plan
from searoom.wording import plan_json

SHARED = Path(__file__).resolve().parents[3] / "shared"


def run() -> None:
    if not (paths := baseline_paths(SHARED)):
        print(f"skipped: needs the test data in {SHARED}")
        return
    statuses, unsafe, false_safe, mistitled, began = Counter(), [], [], [], time.perf_counter()
    for path in paths:
        scenario, number = open_file(path, OPTIONS).scenario, path.stem[-2:]
        planned = plan_json(plan(scenario))
        statuses[planned["status"]] += 1
        if planned["status"] == "unsafe":
            unsafe.append(number)
        elif least_factor(scenario, planned) < 0.995:
            false_safe.append(number)
        if title_of(scenario) != scenario.name:
            mistitled.append(f"{number} ({scenario.name} is {title_of(scenario)})")
    print(f"DNV baseline, of {len(paths)}: {dict(statuses)}; unsafe: {', '.join(unsafe) or 'none'}")
    print(f"DNV baseline, called clear but not so by time stepping: {', '.join(false_safe) or 'none'}")
    print(f"DNV baseline, encounters that differ from the title: {', '.join(mistitled) or 'none'}")
    print(f"DNV baseline, mean time: {(time.perf_counter() - began) / len(paths):.2f} s")


if __name__ == "__main__":
    run()
