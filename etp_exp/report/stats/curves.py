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
        return np.append(inf, self.values)[np.searchsorted(self.times, times, side="right")]

    def time_to(self, target: float | np.ndarray) -> np.ndarray:
        """When it first reached the target, or each of several: infinity if it never did."""
        return np.append(self.times, inf)[np.searchsorted(-self.values, -target - 1e-9)]


def clock_of(results: Results) -> str:
    """Runs that were limited in iterations are compared in iterations."""
    return "iterations" if all(sample.budget.iterations for sample in results) else "seconds"


def curves_of(sample: Sample, measure: Measure, clock: str) -> list[Curve]:
    """A curve for each run. That of a failed run never has a value."""
    never = Curve(np.empty(0), np.empty(0))
    return [best_so_far(run, measure, clock) for run in sample.runs] + [never] * len(sample.failed)


def best_so_far(run: RecordedRun, measure: Measure, clock: str) -> Curve:
    """The unplaced events or the cost, against the `clock`: "seconds" or "iterations".

    A trajectory is thinned and may be empty, so the checked result is added to it.
    """
    outcome, points = run.outcome, run.progress
    times = points.get(clock, np.empty(0))
    if measure.name in ("unplaced", "infeasibility"):
        values, reached = points.get("unplaced", times), outcome.seconds_to_feasible
    else:
        values, reached = points.get("best_cost", times) / measure.divisor, outcome.seconds_to_best
    final = measure.value(run)
    if final is None:  # the checker rejects it, whatever the search claimed on its way
        return Curve(np.empty(0), np.empty(0))
    end = getattr(outcome, clock) if clock != "seconds" or reached is None else reached
    times, values = np.append(times, end), np.append(values, final)
    order = np.argsort(times, kind="stable")
    return Curve(
        times[order], np.minimum.accumulate(np.nan_to_num(values[order], nan=inf, posinf=inf))
    )


def quartiles(curves: Sequence[Curve], times: np.ndarray) -> np.ndarray:
    """[quartile, time], with nan where it would rest on a run that has no value yet."""
    values = np.sort([curve.at(times) for curve in curves], axis=0)
    places = (len(curves) - 1) * np.array([0.25, 0.5, 0.75])
    below, above = values[np.floor(places).astype(int)], values[np.ceil(places).astype(int)]
    below, above = (np.where(np.isinf(above), np.nan, side) for side in (below, above))
    return below + (places % 1)[:, None] * (above - below)
