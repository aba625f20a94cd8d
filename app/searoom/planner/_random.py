"""Random numbers for the kernels. Each individual has its own generator, so threads cannot change a seed's plan."""

import math

from searoom.model import Record, jitable, record

RANDOM_STATE = record(state="i8")
MODULUS = 2**31 - 1


@jitable
def uniform(random: Record, low: float, high: float) -> float:
    random.state = random.state * 48271 % MODULUS  # Park and Miller's generator
    share: float = random.state / MODULUS
    return low + (high - low) * share


@jitable
def chance(random: Record, probability: float) -> bool:
    return uniform(random, 0.0, 1.0) < probability


@jitable
def pick(random: Record, count: int) -> int:
    return int(uniform(random, 0.0, float(count)))


@jitable
def any_scale(random: Record, low: float, high: float) -> float:
    """As likely in one order of magnitude as in another."""
    return low * math.exp(uniform(random, 0.0, math.log(high / low)))


@jitable
def noise(random: Record, spread: float) -> float:
    return spread * (uniform(random, -1.0, 1.0) + uniform(random, -1.0, 1.0))
