"""Each algorithm's figures for a whole dataset."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from etp_exp.report.measures import Levels
from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.stats.intervals import Estimate, mean_of
from etp_exp.report.stats.ranking import Friedman
from etp_exp.report.stats.scores import Scores, complete_grid, measured


@dataclass(frozen=True)
class Averages:
    """One algorithm's means, over the instances and seeds that all algorithms have.

    The gap has no interval. It is taken from the best run, which more seeds would improve, so
    there is no true value for an interval to cover.
    """

    column: list[Scores]  # for each of those instances
    rank: float
    gap: Estimate
    mean: Estimate | None  # of the measure, if every run has a value
    levels: Levels | None  # of a cost with two levels, if no run failed

    @property
    def feasible_share(self) -> float:
        samples = [scores.sample for scores in self.column]
        return sum(each.feasible for each in samples) / sum(len(each.recorded) for each in samples)


def averages(
    dataset: Results, measure: str | None, alpha: float
) -> dict[ReportedAlgorithm, Averages]:
    """Nothing for an algorithm without runs, and for none if they share no instance."""
    algorithms = measured(dataset, measure).algorithms
    grid = complete_grid(dataset, algorithms, measure)
    if not grid:
        return {}
    bests = [min((value for each in row for value in each.values), default=0) for row in grid]
    ranks, found = Friedman.of(grid).mean_ranks.tolist(), {}
    for at, algorithm in enumerate(algorithms):
        column, mean = [row[at] for row in grid], None
        gap = fmean(_mean_gap(scores, best) for scores, best in zip(column, bests, strict=True))
        if all(scores.complete for scores in column):
            mean = mean_of([scores.values for scores in column], alpha)
        found[algorithm] = Averages(column, ranks[at], Estimate(gap), mean, mean_levels(column))
    return found


def mean_levels(column: Sequence[Scores]) -> Levels | None:
    """The mean over instances of each level on its own, if costs have two and no run failed."""
    pairs = [each.mean_levels for each in column if each.mean_levels and not each.failed]
    if not pairs or len(pairs) < len(column):
        return None
    return Levels(*map(fmean, zip(*pairs, strict=True)))


def _mean_gap(scores: Scores, best: float) -> float:
    """The primal gap of a run goes from 0, for the best value, to 1 for a run that has none."""
    worse = (value for value in scores.values if value != best)
    gaps = (min((value - best) / max(abs(value), abs(best)), 1) for value in worse)
    return (sum(gaps) + scores.unsuccessful) / len(scores)
