"""The median and quartiles over time of each algorithm's runs on one instance."""

from typing import NamedTuple

import numpy as np

from etp_exp.report.measures import Measure
from etp_exp.report.results import ReportedAlgorithm, ReportedInstance, Results
from etp_exp.report.stats.curves import LONGEST_SPAN, Curve, clock_of, curves_of, quartiles

MOMENTS = 120


class Band(NamedTuple):
    """A quartile is nan while it would rest on a run that has no value."""

    times: np.ndarray
    low: np.ndarray
    median: np.ndarray
    high: np.ndarray


class Convergence(NamedTuple):
    bands: dict[ReportedAlgorithm, Band]
    absent: dict[ReportedAlgorithm, str]  # why the others have none


def convergence(
    results: Results, instance: ReportedInstance, measure: Measure, moments: int = MOMENTS
) -> Convergence:
    clock, samples = clock_of(results), results.on(instance)
    curves = {sample: curves_of(sample, measure, clock) for sample in samples}
    ends = {s: max((getattr(run.outcome, clock) for run in s.runs), default=0) for s in samples}
    last = max(ends.values())
    starts = (_first_moment(curve, measure) for group in curves.values() for curve in group)
    start = min(max(min(starts, default=0), last / LONGEST_SPAN), last / 2)
    found = Convergence({}, {})
    for sample, group in curves.items():
        valued = sum(np.isfinite(curve.values).any() for curve in group)
        if not valued:
            found.absent[sample.algorithm] = sample.why_no_value
        elif 2 * valued <= len(group):
            found.absent[sample.algorithm] = "too few feasible runs for a median"
        elif last <= 0:
            found.absent[sample.algorithm] = "ended at the start"
        else:
            times = np.geomspace(start, max(ends[sample], start), moments)
            found.bands[sample.algorithm] = Band(times, *quartiles(group, times))
    return found


def _first_moment(curve: Curve, measure: Measure) -> float:
    """Where a plot starts: at the first cost, or shortly before the first event is placed."""
    first = float(curve.time_to(np.finfo(float).max))
    places_events = measure.name in ("unplaced", "infeasibility")
    if places_events and curve.values.size and curve.values[-1] < curve.values[0]:
        return max(first, float(curve.time_to(curve.values[0] - 1)) / 2)
    return first
