"""The share of (run, target) pairs reached over time, as COCO and IOHprofiler draw it."""

from typing import NamedTuple

import numpy as np

from etp_exp.problem.wording import counted
from etp_exp.report.caveats import common_seeds
from etp_exp.report.measures import measure_title
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.stats.curves import LONGEST_SPAN, Curve, clock_of, curves_of
from etp_exp.report.stats.scores import complete_grid, measured
from etp_exp.report.wording import dataset_title, protocol

TARGETS = 25
_MOMENTS = 200


class Anytime(NamedTuple):
    instances: int
    times: np.ndarray
    shares: dict[ReportedAlgorithm, np.ndarray]  # at those times; none if no run reached any target


def anytime(dataset: Results, measure: str | None) -> Anytime:
    """On the instances and seeds that all algorithms have. Instances weigh the same."""
    algorithms, clock = measured(dataset, measure).algorithms, clock_of(dataset)
    grid = complete_grid(dataset, algorithms, measure)
    hits = []  # [instance][algorithm]: the sorted times at which a run reached a target
    for row in grid:
        groups = [curves_of(scores.sample, scores.measure, clock) for scores in row]
        levels = targets([curve for group in groups for curve in group], row[0].measure.divisor)
        hits.append([np.sort([c.time_to(levels) for c in group], axis=None) for group in groups])
    reached = np.concatenate([[], *(each[each < np.inf] for row in hits for each in row)])
    if not reached.size:
        return Anytime(len(grid), np.empty(0), {})
    ends = (getattr(run.outcome, clock) for row in grid for s in row for run in s.sample.runs)
    last = max(reached.max(), *ends) or 1
    first = max(reached[reached > 0].min(initial=last) / 1.5, last / LONGEST_SPAN)
    times = np.geomspace(first, last, _MOMENTS)
    shares = [[np.searchsorted(each, times, "right") / len(each) for each in row] for row in hits]
    return Anytime(len(grid), times, dict(zip(algorithms, np.mean(shares, axis=0), strict=True)))


def anytime_caption(dataset: Results, measure: str | None, found: Anytime) -> str:
    text = (
        f"Anytime performance over {counted(found.instances, 'instance')} of "
        f"{dataset_title(dataset)}. Each instance has {TARGETS} targets in "
        f"{measure_title(dataset.instances, measure)}. They are spaced logarithmically, from the "
        "highest to the lowest value that any run had. A curve shows the share of the targets that "
        "an algorithm's runs have reached so far."
    )
    return " ".join([text, protocol(dataset), *common_seeds(dataset)])


def targets(curves: list[Curve], divisor: int) -> np.ndarray:
    """From the lowest value of any run to the highest, evenly in the logarithm of total + 1."""
    values = np.concatenate([curve.values for curve in curves])
    totals = values[values < np.inf] * divisor
    low, high = (totals.min(), totals.max()) if totals.size else (0, 0)
    return (np.geomspace(low + 1, high + 1, TARGETS) - 1) / divisor
