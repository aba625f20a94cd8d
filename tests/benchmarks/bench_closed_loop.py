"""What happens when the advice is obeyed, for an hour, in every water, with every sensor and every habit of officer.

Run as a script, it takes the first and the last seed, and lists each passage.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

from closed_loop import HABITS, SENSORS, WATERS, exercise, sail

BREACH = 0.95
CASES = list(product(HABITS, SENSORS, WATERS))
SEEDS = range(2 * len(CASES))


def run(seeds=SEEDS, verbose=False) -> None:
    rows = []
    with ProcessPoolExecutor() as pool:
        for row in pool.map(_try, seeds):
            rows.append(row)
            if verbose or row["breaches"] or row["aground"] or row["failures"] or row["unnamed rules"]:
                print(row, flush=True)
    for name in (*WATERS, *SENSORS, *HABITS, None):
        if chosen := [row for row in rows if name in (*row["case"], None)]:
            _report(name or "all", chosen)


def _report(name, rows):
    counted = ("breaches", "aground", "countermands", "unnamed rules", "failures")
    counts = ", ".join(f"{sum(bool(row[key]) for row in rows)} {key}" for key in counted)
    orders, lost_min = [len(row["given"]) for row in rows], np.mean([row["lost_min"] for row in rows])
    print(f"{name}, {len(rows)} passages: {counts}; least factor {min(row['factor'] for row in rows):.2f}; ", end="")
    print(f"{np.mean(orders):.1f} orders, {max(orders)} at most; {lost_min:.1f} min lost")


def _try(seed):
    habit, sensor, water = case = CASES[(seed + seed // len(CASES)) % len(CASES)]
    with tempfile.TemporaryDirectory() as folder:
        passage = sail(exercise(seed, water, sensor, Path(folder)), habit, seed)
        return {
            "seed": seed,
            "case": case,
            "factor": round(float(passage.least_factor), 2),
            "breaches": bool(passage.least_factor < BREACH),
            "aground": passage.aground,
            "countermands": passage.countermands,
            "unnamed rules": passage.unnamed_rules,
            "failures": len(passage.failures),
            "lost_min": round(passage.lost_min, 1),
            "given": [(round(t_s), turn_deg and round(turn_deg)) for t_s, turn_deg in passage.given],
        }


if __name__ == "__main__":
    run(range(int(sys.argv[1]), int(sys.argv[2]) + 1), verbose=True)
