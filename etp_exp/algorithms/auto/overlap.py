"""Measure how far a search has frozen.

The *overlap* of a stretch of a search is the share of the events, by weight, that end it in the
period where they began it. Little is gained where it is near 0, because the search forgets all that
it finds. Little is gained where it is near 1, because nothing moves.
"""

from collections.abc import Iterator

from etp_exp.compiled.jit import Array
from etp_exp.solver.run import Run


class OverlapMeter:
    """`period` is the search's own array, which changes as it goes on."""

    def __init__(self, period: Array, weights: Array) -> None:
        self._period, self._before, self._weights = period, period.copy(), weights / weights.sum()

    def read(self) -> float:
        """The overlap since the last reading."""
        overlap = (self._period == self._before) @ self._weights
        self._before = self._period.copy()
        return round(float(overlap), 6)


def short_steps(run: Run, count: int, least_trials: int) -> Iterator[int]:
    """Like `run.chunks`, but even a short run gets about `count` of them, if they can be so long.

    What is steered between the steps then behaves alike under any budget.
    """
    first = run.trace.iterations
    for left in run.chunks():
        while left > 0 and not run.done:
            whole_run = (run.trace.iterations - first) / max(run.progress, 1 / count)
            trials = min(left, max(least_trials, int(whole_run / count)))
            yield trials
            left -= trials
