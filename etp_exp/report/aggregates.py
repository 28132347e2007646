"""The figures of each algorithm on one dataset, as MLflow's parent runs show them."""

from math import inf, isnan, nan
from typing import NamedTuple

from etp_exp.report.results import ReportedAlgorithm, Results
from etp_exp.report.settings import check_settings
from etp_exp.report.stats.anytime import anytime
from etp_exp.report.stats.averages import averages
from etp_exp.report.stats.curves import clock_of


class Aggregate(NamedTuple):
    """A figure is nan where the algorithm has no run to compare.

    Attributes:
        mean_rank: That of the table `overview`, as is `mean_gap`.
        targets_reached: The points (time, share) of the plot `anytime`.
        clock: The unit of those times: "seconds" or "iterations".
    """

    instances: int
    runs: int
    failed: int
    feasible_share: float
    mean_rank: float
    mean_gap: float
    targets_reached: list[tuple[float, float]]
    clock: str


def aggregates(dataset: Results) -> dict[ReportedAlgorithm, Aggregate]:
    """The algorithms come in the order of their mean ranks."""
    settings, clock = check_settings(dataset.settings), clock_of(dataset)
    means = averages(dataset, settings.measure, settings.alpha)
    curves = anytime(dataset, settings.standard("anytime").measure)
    found = {}
    for algorithm in dataset.algorithms:
        samples, mean = dataset.of(algorithm), means.get(algorithm)
        runs = sum(len(sample.recorded) for sample in samples)
        found[algorithm] = Aggregate(
            instances=len(samples),
            runs=runs,
            failed=sum(len(sample.failed) for sample in samples),
            feasible_share=sum(sample.feasible for sample in samples) / runs if runs else nan,
            mean_rank=mean.rank if mean else nan,
            mean_gap=mean.gap.value if mean else nan,
            targets_reached=list(zip(curves.times, curves.shares.get(algorithm, ()), strict=False)),
            clock=clock,
        )
    ranks = {one: inf if isnan(each.mean_rank) else each.mean_rank for one, each in found.items()}
    return {one: found[one] for one in sorted(found, key=ranks.__getitem__)}
