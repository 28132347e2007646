"""Visit the most restless events less often.

A few light events make most of the moves that are accepted, which are the dear ones, and gain
nothing by them.
"""

import numpy as np

from etp_exp.compiled.jit import Array

_MEMORY = 0.7
_LEAST_ODDS = 0.04
_MOVING_ODDS, _ODDS_STEPS = 0.1, 20


class Thinning:
    """Sets each event's `odds` so that none moves more often than the one at `quantile`."""

    def __init__(self, events: int, quantile: float) -> None:
        self.odds = np.ones(events)
        self._activity = np.zeros(events)
        self._rank = int(quantile * (events - 1))

    def learn(self, moved: Array) -> None:
        """Take in, and reset, the count of each event's moves under the present odds."""
        self._activity = _MEMORY * self._activity + moved / self.odds
        moved[:] = 0
        ceiling = np.partition(self._activity, self._rank)[self._rank] + 1
        self.odds = np.maximum(ceiling / np.maximum(self._activity, ceiling), _LEAST_ODDS)


class VisitList:
    """The list that exams are drawn from. One that often moves is in it less often."""

    def __init__(self, units: Array, moved: Array) -> None:
        self.exams, self.count = units, 0
        self._units, self._fresh = units, moved
        self._visited, self._moved = np.zeros((2, len(moved)))
        self._fresh[:] = 0

    def thin(self) -> None:
        share = np.bincount(self.exams, minlength=len(self._moved)) / len(self.exams)
        self._visited = self._visited / 2 + self.count * share
        self._moved = self._moved / 2 + self._fresh
        self._fresh[:] = self.count = 0
        odds = np.minimum(_MOVING_ODDS * (self._visited + 1) / (self._moved + 0.01), 1)
        self.exams = np.repeat(self._units, np.ceil(_ODDS_STEPS * odds[self._units]).astype(int))
