"""A run's best value over time, and the quartiles of several such curves."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from etp_exp.report.measures import Measure
from etp_exp.report.results import Run


class Curve(NamedTuple):
    """A step function. It is infinite while the run has no value, as before it is feasible."""

    times: np.ndarray
    values: np.ndarray

    def at(self, times: np.ndarray) -> np.ndarray:
        """A run that has stopped keeps its last value."""
        return np.append(inf, self.values)[np.searchsorted(self.times, times, side="right")]

    def time_to(self, target: float) -> float:
        return float(self.times[self.values <= target + 1e-9].min(initial=inf))


def best_so_far(run: Run, measure: Measure, clock: str) -> Curve:
    """The unplaced events or the cost, against the `clock`: "seconds" or "iterations".

    A trajectory is thinned and may be empty, so the checked result is added to it.
    """
    outcome, points = run.outcome, run.trajectory
    times = points.get(clock, np.empty(0))
    if measure.name == "unplaced":
        values, reached = points.get("unplaced", times), outcome.seconds_to_feasible
    else:
        values, reached = points.get("best_cost", times) / measure.divisor, outcome.seconds_to_best
    final = measure.value(run)
    if final is not None:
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
