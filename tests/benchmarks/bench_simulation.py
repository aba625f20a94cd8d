"""A step of the simulator with 20 ships, and how long a debrief takes."""

import time
from dataclasses import replace

import numpy as np

from searoom.files import read_scenario
from searoom.files._examples import EXAMPLES
from searoom.planner import load_kernels
from searoom.rules import list_targets
from searoom.training import ConOrder, Run, debrief_of

STEP_S = 30.0


def steps(title, run, until_s):
    """The window works out the ships' decisions ahead on another thread, so they are timed apart from the step."""
    run, deciding_ms, stepping_ms = run.sailed(0.0), [], []
    for t_s in np.arange(STEP_S, min(until_s, run.end_s), STEP_S).tolist():
        began = time.perf_counter()
        run = run.sailed(t_s)
        decided = time.perf_counter()
        list_targets(run.picture_at(t_s), run.plan_at(t_s).session.fixed)
        deciding_ms.append(1000 * (decided - began))
        stepping_ms.append(1000 * (time.perf_counter() - decided))
    print(f"{title}: a step takes {np.median(stepping_ms):.1f} ms, at worst {max(stepping_ms):.1f} ms")
    print(f"{title}: planning, a step: mean {np.mean(deciding_ms):.0f} ms, at worst {max(deciding_ms):.0f} ms")
    return run


def run() -> None:
    load_kernels()
    crowd = read_scenario(EXAMPLES / "crowd" / "20.json")
    holding_on = replace(crowd, ships=tuple(replace(ship, cooperates=ship is crowd.own) for ship in crowd.ships))
    by_hand = (ConOrder(120.0, "helm", (crowd.own.course_deg + 40) % 360),)
    steps("20 ships that all follow their advice", Run.of(crowd, con="advice"), 3600)
    steps("20 ships that hold on, own ship advised", Run.of(holding_on, con="advice"), 3600)
    sailed = steps("20 ships that hold on, own ship by hand", Run.of(holding_on, orders=by_hand), 900)
    steps("20 ships that keep the rules, own ship by hand", Run.of(crowd, orders=by_hand), 600)
    began = time.perf_counter()
    debrief_of(sailed, 900)
    print(f"The debrief of a run among 20 ships that hold on: {time.perf_counter() - began:.1f} s")


if __name__ == "__main__":
    run()
