"""searoom compile"""

import time
from argparse import Namespace

from searoom.commands._console import say
from searoom.planner import is_warm, warm_up


def run(_: Namespace) -> int:
    if is_warm():
        say("The planner is compiled already.")
        return 0
    say("Compiling the planner for this computer. It takes a minute or two, once.")
    began = time.perf_counter()
    warm_up()
    say(f"Done in {time.perf_counter() - began:.0f} s.")
    return 0
