"""How much a plan's economy depends on the seed."""

from statistics import mean

from searoom.planner._planner import plan
from seaway import RESOURCES, example

SEEDS = range(20)
GROUPS = ("fog", "imazu", "in-sight", "tss")


def run() -> None:
    spans = {}
    for path in sorted(path for group in GROUPS for path in (RESOURCES / "examples" / group).glob("*.json")):
        name = f"{path.parent.name}/{path.stem}"
        plans = [plan(example(name), seed=seed) for seed in SEEDS]
        economies = [mean(part.factors.economy for part in each.ships if part.cooperates) for each in plans]
        spans[name], safe = max(economies) - min(economies), sum(each.status == "safe" for each in plans)
        print(f"{name}: {safe} of {len(plans)} safe, economy {min(economies):.3f} to {max(economies):.3f}")
    widest = max(spans, key=spans.get)
    print(f"the widest span of {len(spans)} examples: {spans[widest]:.3f}, in {widest}")
