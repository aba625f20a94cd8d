"""Random numbers for the kernels. Each individual has its own dice, so threads cannot change a seed's plan."""

import math

from searoom.model._compiled import Record, jitable, record

DICE = record(state="i8")
MODULUS = 2**31 - 1


@jitable
def uniform(dice: Record, low: float, high: float) -> float:
    dice.state = dice.state * 48271 % MODULUS  # Park and Miller's generator
    share: float = dice.state / MODULUS
    return low + (high - low) * share


@jitable
def chance(dice: Record, probability: float) -> bool:
    return uniform(dice, 0.0, 1.0) < probability


@jitable
def pick(dice: Record, count: int) -> int:
    return int(uniform(dice, 0.0, float(count)))


@jitable
def any_scale(dice: Record, low: float, high: float) -> float:
    """As likely in one order of magnitude as in another."""
    return low * math.exp(uniform(dice, 0.0, math.log(high / low)))


@jitable
def noise(dice: Record, spread: float) -> float:
    return spread * (uniform(dice, -1.0, 1.0) + uniform(dice, -1.0, 1.0))
