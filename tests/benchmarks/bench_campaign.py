"""The safety campaign: random encounters are planned, and each plan is checked by plain time stepping.

Half are in fog. Each has 2 to 8 ships; one in four is among islands, and one in ten begins hopelessly close.
One in three is a watch. Routes may be short or absent, and every ship is sailed on past the end of hers.
"""

import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import stepping
from searoom.planner._planner import plan
from searoom.wording import plan_json
from seaway import random_encounter, with_loose_ends

ENCOUNTERS = 3000
TIME_LIMIT_S = 2.0  # far less than the product allows itself, so that the campaign ends within the hour


def run(count=ENCOUNTERS) -> None:
    statuses, losses, false_safe = {}, [], []
    with ProcessPoolExecutor() as pool:
        for seed, (kind, status, faults, lost) in enumerate(pool.map(_try, range(count), chunksize=5)):
            statuses.setdefault(kind, Counter())[status] += 1
            losses += lost if status == "safe" else []
            if faults and status != "unsafe":
                false_safe.append(seed)
                print(f"seed {seed} is called {status}: {faults}")
    for kind, tally in sorted(statuses.items()):
        shares = ", ".join(f"{tally[status] / tally.total():.1%} {status}" for status in ("safe", "departs", "unsafe"))
        print(f"{kind}, {tally.total()} encounters: {shares}")
    median_s, high_s = np.percentile(losses, [50, 95])
    print(f"time lost by a manoeuvre in a safe plan: median {median_s / 60:.1f} min, 95% under {high_s / 60:.1f}")
    print(f"called clear but not so: {len(false_safe)} of {count}")
    if false_safe:
        sys.exit(1)


def _try(seed):
    hopeless, near_land = seed % 10 == 9, seed % 4 == 0
    with tempfile.TemporaryDirectory() as folder:
        scenario = random_encounter(seed, hopeless=hopeless, folder=Path(folder) if near_land else None)
        scenario = with_loose_ends(scenario, seed, on_watch=seed % 3 == 0)
        found = plan(scenario, seed=seed, time_limit_s=TIME_LIMIT_S)
        faults = stepping.faults_of(scenario, plan_json(found))
    weather = f"{'in fog' if scenario.restricted else 'in sight'}{', among islands' * near_land}"
    weather += ", on watch" * scenario.open_ended
    lost_s = [part.time_lost_s for part in found.ships if any(order.for_ships for order in part.orders)]
    return "hopeless" if hopeless else weather, found.status, faults, lost_s


if __name__ == "__main__":
    run(int(sys.argv[1]))
