"""How runs and samples rank under a measure. Every comparison in a report starts here."""

from collections.abc import Sequence
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from etp_exp.report.measures import NOTE, is_note, measure_for
from etp_exp.report.results import RecordedRun, ReportedAlgorithm, Results, Sample, on_common_seeds

_VALUE, _PARTIAL, _INVALID, _FAILED = range(4)  # the classes of run, from best to worst


class RankKey(NamedTuple):
    """How a sample ranks. Each field only breaks the ties of those before it."""

    unsuccessful: float = 0  # the share of runs that failed or, being infeasible, have no value
    failed: float = 0  # the share of runs
    invalid: float = 0  # of the infeasible runs, the share that break a hard constraint
    violations: float = 0  # their mean number of unplaced events and broken constraints
    mean: float = 0


class Scores:
    """One sample under one measure."""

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
        """The same, but made once for the many pairs in which a sample is."""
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
    def run_keys(self) -> list[tuple[int, float]]:
        """A sort key for each run: values, then partial timetables, invalid ones and failures."""
        keys = [(_VALUE, value) for value in self.values]
        return [*keys, *map(self._infeasibility, self.infeasible), *[(_FAILED, 0)] * self.failed]

    @cached_property
    def rank_key(self) -> RankKey:
        infeasible = list(map(self._infeasibility, self.infeasible)) or [(_PARTIAL, 0)]
        return RankKey(
            self.unsuccessful / len(self),
            self.failed / len(self),
            fmean(kind == _INVALID for kind, _ in infeasible),
            fmean(violations for _, violations in infeasible),
            float(f"{self.mean or 0:.12g}"),
        )

    def _infeasibility(self, run: RecordedRun) -> tuple[int, float]:
        """Censored runs tie: of two that never arrived, neither was faster."""
        if self.measure.clock:
            return _PARTIAL, 0
        broken = sum(run.outcome.hard.values())
        return _INVALID if broken else _PARTIAL, run.outcome.unplaced + broken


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
