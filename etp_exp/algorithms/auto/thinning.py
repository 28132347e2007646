"""Draw the events that move most less often.

A few small events make most of the accepted moves, which take the most time, and gain nothing.
"""

import numpy as np

from etp_exp.compiled.jit import Array


class Thinning:
    """Keeps a decaying sum of each event's moves, which a kernel counts in `moved`."""

    def __init__(self, moved: Array, memory: float) -> None:
        self._moved, self._memory, self._sum = moved, memory, np.zeros(len(moved))
        moved[:] = 0

    def activity(self, probability: Array | float = 1.0) -> Array:
        """Add the new moves, scaled up by the probability with which their events were drawn."""
        self._sum = self._memory * self._sum + self._moved / probability
        self._moved[:] = 0
        return self._sum


def capped(activity: Array, ceiling: Array) -> Array:
    """The probability of drawing each event that brings its activity down to the ceiling."""
    return ceiling / np.maximum(activity, ceiling)
