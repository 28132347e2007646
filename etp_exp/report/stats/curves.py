"""A run's best value over time, and the quartiles of several such curves."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from etp_exp.report.measures import Measure
from etp_exp.report.results import RecordedRun, Results, Sample

LONGEST_SPAN = 1e5  # from the first moment drawn to the last


class Curve(NamedTuple):
    """A step function. It is infinite while the run has no value, as before it is feasible."""

    times: np.ndarray
    values: np.ndarray

    def at(self, times: np.ndarray) -> np.ndarray:
        """A run that has stopped keeps its last value."""
        return np.concatenate([[inf], self.values])[self.times.searchsorted(times, side="right")]

    def time_to(self, target: float | np.ndarray) -> np.ndarray:
        """When it first reached the target, or each of several: infinity if it never did."""
        return np.concatenate([self.times, [inf]])[(-self.values).searchsorted(-target - 1e-9)]


_NEVER = Curve(np.empty(0), np.empty(0))


def clock_of(results: Results) -> str:
    """Runs that were limited in iterations are compared in iterations."""
    return "iterations" if all(sample.budget.iterations for sample in results) else "seconds"


def curves_of(sample: Sample, measure: Measure, clock: str) -> list[Curve]:
    """A curve for each run. That of a failed run never has a value."""
    return [best_so_far(run, measure, clock) for run in sample.runs] + [_NEVER] * len(sample.failed)


def best_so_far(run: RecordedRun, measure: Measure, clock: str) -> Curve:
    """The unplaced events or the cost, against the `clock`: "seconds" or "iterations".

    A trajectory is thinned and may be empty, so the checked result is added to it.
    """
    outcome, points = run.outcome, run.progress
    final = measure.value(run)
    if final is None:  # the checker rejects it, whatever the search claimed on its way
        return _NEVER
    column, reached = "best_cost", outcome.seconds_to_best
    if measure.name in ("unplaced", "infeasibility"):
        column, reached = "unplaced", outcome.seconds_to_feasible
    end = getattr(outcome, clock) if clock != "seconds" or reached is None else reached
    if not points:
        return Curve(np.array([end], dtype=float), np.array([final], dtype=float))
    before = points[clock].searchsorted(end, side="right")
    values = np.concatenate([points[column][:before] / measure.divisor, [final]])
    lowest = np.minimum.accumulate(np.fmin(values, inf))  # fmin turns nan into infinity
    return Curve(np.concatenate([points[clock][:before], [end]]), lowest)


def quartiles(curves: Sequence[Curve], times: np.ndarray) -> np.ndarray:
    """[quartile, time], with nan where it would rest on a run that has no value yet."""
    values = np.sort([curve.at(times) for curve in curves], axis=0)
    places = (len(curves) - 1) * np.array([0.25, 0.5, 0.75])
    below, above = values[np.floor(places).astype(int)], values[np.ceil(places).astype(int)]
    below, above = (np.where(np.isinf(above), np.nan, side) for side in (below, above))
    return below + (places % 1)[:, None] * (above - below)
