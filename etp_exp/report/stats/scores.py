"""How runs and samples rank under a measure. Every comparison in a report starts here."""

from collections.abc import Sequence
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from etp_exp.base import FAILED, JointRank, Rank, joint_rank
from etp_exp.report.measures import NOTE, Levels, is_note, measure_for
from etp_exp.report.results import ReportedAlgorithm, Results, Sample, on_common_seeds

# Under a measure of time, runs that never became feasible tie: neither of two was faster.
_CENSORED = Rank(infeasibility=1)


class Lead(NamedTuple):
    """How far one sample is ahead of another. Any lead on an earlier level outweighs a later."""

    level: int  # the first field of `JointRank` in which they differ
    size: float  # from −1 to 1, and positive if the first is ahead


class Scores:
    """One sample under one measure.

    Attributes:
        values: The measure, for each run that has a value. Only a feasible run has a cost.
        infeasible: The runs that lack a value because they are infeasible.
        failed: The number of runs that failed.
    """

    def __init__(self, sample: Sample, name: str | None = None) -> None:
        self.sample, self.name = sample, name
        self.measure = measure_for(sample.instance, name)
        scored = [(run, self.measure.value(run)) for run in sample.runs]
        self.values = [value for _, value in scored if value is not None]
        self.infeasible = [
            run for run, value in scored if value is None and not run.outcome.feasible
        ]
        self.failed = len(sample.failed)
        if is_note(name) and sample.runs and not has_note(sample, self.measure.name):
            self.infeasible, self.failed = [], 0  # the measure does not apply to this algorithm

    @classmethod
    def of(cls, sample: Sample, name: str | None) -> "Scores":
        """The same, but made once for the many tables and pairs in which a sample is."""
        if name not in sample.scores:
            sample.scores[name] = cls(sample, name)
        return sample.scores[name]

    def __len__(self) -> int:
        return len(self.values) + self.unsuccessful

    @property
    def unsuccessful(self) -> int:
        return len(self.infeasible) + self.failed

    @property
    def complete(self) -> bool:
        """Whether every run has a value, and so is in the mean."""
        return bool(self.values) and not self.unsuccessful

    @cached_property
    def mean(self) -> float | None:
        return fmean(self.values) if self.values else None

    @property
    def best(self) -> float | None:
        return min(self.values, default=None)

    @cached_property
    def run_keys(self) -> list[Rank]:
        """Each run's rank. In that of a run with a value, the measure stands for the cost."""
        valued = [Rank(cost=value) for value in self.values]
        return [*valued, *self._infeasible_ranks, *[FAILED] * self.failed]

    @cached_property
    def _infeasible_ranks(self) -> list[Rank]:
        return [_CENSORED if self.measure.clock else run.record.rank for run in self.infeasible]

    @property
    def best_levels(self) -> Levels | None:
        """The best run's pair, if costs have two levels and some run ended."""
        if not (self.measure.two_level and self.sample.runs):
            return None
        best = min(self.run_keys)
        return Levels(best.infeasibility, best.cost)

    @property
    def mean_levels(self) -> Levels | None:
        """The mean of each level on its own, over the runs that ended."""
        if not (self.measure.two_level and self.sample.runs):
            return None
        return Levels(self.rank_key.infeasibility, self.rank_key.cost)

    @cached_property
    def rank_key(self) -> JointRank:
        return joint_rank(self.run_keys, self.measure.two_level)

    def lead_over(self, other: "Scores") -> Lead:
        """The difference of two means, as a share of the range of the runs of both.

        That is free of the instance's scale. A ratio of the means would be too, but costs near 0
        rule it: one run of cost 1 among zeros would count as 100%. Here it counts as one run.
        """
        for level, (own, others) in enumerate(zip(self.rank_key, other.rank_key, strict=True)):
            if own != others:
                both = self._averaged(JointRank._fields[level])
                both += other._averaged(JointRank._fields[level])
                return Lead(level, round((others - own) / (max(both) - min(both)), 10))
        return Lead(len(self.rank_key), 0.0)

    def _averaged(self, field: str) -> list[float]:
        """What a field of `rank_key` is the mean of. A share is a mean of zeros and ones."""
        if field not in ("infeasibility", "cost"):
            return [0, 1]
        if field == "cost" and not self.measure.two_level:
            return list(self.values)
        return [getattr(key, field) for key in self.run_keys if not key.failed]


ScoreGrid = list[list[Scores]]  # [instance][algorithm]


def has_note(sample: Sample, measure: str) -> bool:
    return any(measure.removeprefix(NOTE) in run.outcome.notes for run in sample.runs)


def complete_grid(
    results: Results, algorithms: Sequence[ReportedAlgorithm], measure: str | None
) -> ScoreGrid:
    """The scores on the seeds that none of the algorithms is missing, where each has a run."""
    rows = ([results.samples.get((at, one)) for one in algorithms] for at in results.instances)
    matched = (on_common_seeds(list(filter(None, row))) for row in rows if all(row))
    grid = ([Scores.of(sample, measure) for sample in row] for row in matched)
    return [row for row in grid if row and all(row)]


def measured(results: Results, measure: str | None) -> Results:
    """Without the algorithms that have no run to compare, as when an experiment has just begun."""
    ranked = {sample.algorithm for sample in results if Scores.of(sample, measure)}
    return results.keep(sample for sample in results if sample.algorithm in ranked)


def has_unsuccessful(grid: ScoreGrid) -> bool:
    return any(scores.unsuccessful for row in grid for scores in row)
