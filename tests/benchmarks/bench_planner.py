"""How long plans take, and what the specialised operators and the predefined tracks are worth."""

import math
from statistics import mean, median

from searoom.planner import SearchOptions
from searoom.planner._planner import plan, plan_with
from seaway import example

SEEDS = range(5)
TIMED = ("imazu/15", "fog/01-a-a", "fog/02-b-g", "in-sight/open-water-six", "in-sight/restricted-water-six")
TIMED_IN_SCHEMES = ("tss/five-ships", "tss/slow-down")
CROWDS = ("crowd/20", "crowd/60")
COMPARED = ("fog/02-b-g", "in-sight/open-water-six", "tss/route-e-cross-and-join", "tss/five-ships")
HELPS = {
    "both": (True, True),
    "no specialised operators": (False, True),
    "no predefined tracks": (True, False),
    "neither": (False, False),
}


def run() -> None:
    for name in (*TIMED, *TIMED_IN_SCHEMES, *CROWDS):
        plans = [plan(example(name), seed=seed) for seed in (SEEDS[:1] if name in CROWDS else SEEDS)]
        print(f"{name}: {_times(plans)}; {_merit(plans)}")
    for name in COMPARED:
        for label, (specialised, seeded) in HELPS.items():
            if seeded or name.startswith("tss"):
                options = (SearchOptions(seed, 10.0, specialised=specialised, seeded=seeded) for seed in SEEDS)
                plans = [plan_with(example(name), each) for each in options]
                print(f"{name}, {label}: {_times(plans)}; {_merit(plans)}")


def _times(plans):
    first_s, times_s = median(each.first_safe_s or math.inf for each in plans), [each.compute_s for each in plans]
    return f"first clear {first_s:.2f} s, done {median(times_s):.2f} s (worst {max(times_s):.2f})"


def _merit(plans):
    parts = [part for each in plans for part in each.ships if part.cooperates]
    safe, economy = sum(each.status == "safe" for each in plans), mean(part.factors.economy for part in parts)
    orders = mean(len(part.orders) for part in parts)
    scheme = mean(part.factors.scheme_compliance for part in parts)
    return f"{safe} of {len(plans)} safe, economy {economy:.3f}, scheme factor {scheme:.3f}, {orders:.1f} orders a ship"
