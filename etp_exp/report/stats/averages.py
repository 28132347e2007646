"""Each algorithm's figures for a whole dataset."""

from dataclasses import dataclass

import numpy as np

from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.stats.bootstrap import Estimate, mean_over_instances
from etp_exp.report.stats.formulas import relative_difference
from etp_exp.report.stats.ranking import Friedman
from etp_exp.report.stats.scores import Scores, complete_grid, measured


@dataclass(frozen=True)
class Averages:
    """Over the instances and seeds that all algorithms have."""

    column: list[Scores]  # for each of those instances
    rank: float
    gap: Estimate
    mean: Estimate | None  # of the measure, if every run has a value


def averages(
    dataset: Results, measure: str | None, alpha: float
) -> dict[ReportedAlgorithm, Averages]:
    """Nothing for an algorithm without runs, and for none if they share no instance."""
    algorithms = measured(dataset, measure).algorithms
    if not (grid := complete_grid(dataset, algorithms, measure)):
        return {}
    bests = [min((value for each in row for value in each.values), default=0) for row in grid]
    ranks, found = Friedman.of(grid).mean_ranks.tolist(), {}
    for at, algorithm in enumerate(algorithms):
        column, mean = [row[at] for row in grid], None
        gaps = [[_gaps(scores, best)] for scores, best in zip(column, bests, strict=True)]
        if all(scores.complete for scores in column):
            mean = mean_over_instances([[s.values] for s in column], alpha, fixed_instances=True)
        found[algorithm] = Averages(column, ranks[at], mean_over_instances(gaps, alpha), mean)
    return found


def _gaps(scores: Scores, best: float) -> list[float]:
    """The primal gap of each run: from 0 for the best value to 1 for a run that has none."""
    gaps = np.minimum(relative_difference(np.array(scores.values), best), 1)
    return [*gaps, *[1.0] * scores.unsuccessful]
