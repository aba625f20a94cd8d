"""A clock that nobody can set, and that runs on while the computer sleeps."""

import sys
import time

SLEPT_S = 5.0  # a thread that looks several times a second, and finds so much time gone, has not been running


def elapsed_s() -> float:
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if sys.platform == "darwin":  # where time.monotonic stops in sleep, and this does not
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    return time.monotonic()
