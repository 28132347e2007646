"""Steer the price of an unplaced event, so that a wanted number of events stay unplaced."""

import math

_STEERING = 0.03  # how fast the price changes, in one step of a cooling
_MOST_EXCESS = 3


def price_factor(excess: float) -> float:
    """`excess` is how many too many events are out, as a multiple of the wanted number."""
    return math.exp(_STEERING * min(excess, _MOST_EXCESS))
