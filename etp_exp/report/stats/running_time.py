"""Running times when some runs are censored: they failed, or ended with no feasible timetable."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from etp_exp.report.results import Sample
from etp_exp.report.stats.scores import Scores

_PENALTY = 10


class RunningTime(NamedTuple):
    expected: float  # ERT: the time that all runs spent, over the number of successes
    par10: float  # the mean, with ten times the limit for a censored run


def longest_run(samples: Sequence[Sample], clock: str) -> float:
    """The most seconds or iterations that any of their runs took."""
    return max((getattr(run.outcome, clock) for s in samples for run in s.runs), default=0)


def running_time(scores: Scores, longest: float) -> RunningTime:
    """A failed run's time is not known, so it is charged its limit.

    Where the limit is in another unit, the `longest` run on the instance stands in for it.
    """
    clock = scores.measure.clock or "seconds"
    infeasible, failed = (
        sum(getattr(run.record.budget, clock) or longest for run in runs)
        for runs in (scores.infeasible, scores.sample.failed)
    )
    useful, successes = sum(scores.values), len(scores.values)
    spent = useful + failed + sum(getattr(run.outcome, clock) for run in scores.infeasible)
    par10 = (useful + _PENALTY * (infeasible + failed)) / len(scores)
    return RunningTime(spent / successes if successes else inf, par10)
