"""The one order of solutions and runs. The solver, the report and the tuner all sort by it."""

from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple, Protocol


class Judged(Protocol):
    """What the checker says of a solution: a `Verdict`, or the `Outcome` of a stored run."""

    @property
    def valid(self) -> bool: ...

    @property
    def infeasibility(self) -> int: ...

    @property
    def objective(self) -> float: ...


class Rank(NamedTuple):
    """A sort key, of which less is better. Each field only breaks the ties of those before it.

    Attributes:
        failed: The run gave no solution.
        invalid: The solution breaks a hard constraint. One that only leaves events out is better,
            since all that it does place can be used.
        infeasibility: The unplaced events plus the hard violations.
        cost: The cost, or 0 where it does not count.
    """

    failed: bool = False
    invalid: bool = False
    infeasibility: int = 0
    cost: float = 0


FAILED = Rank(failed=True)


def rank(judged: Judged | None, two_level: bool) -> Rank:
    """The sort key of a solution, or with None of a run that failed.

    The cost of an infeasible solution counts only in a type of problem that has two levels.
    Elsewhere it says little, because leaving an event out lowers it.
    """
    if judged is None:
        return FAILED
    cost_counts = two_level or judged.infeasibility == 0
    cost = judged.objective if cost_counts else 0
    return Rank(False, not judged.valid, judged.infeasibility, cost)


class JointRank(NamedTuple):
    """The sort key of several runs together, such as an algorithm's on one instance.

    For a single run it gives the same order as `Rank`.

    Attributes:
        without_cost: The share of the runs that have no cost that counts: those that failed, and
            unless the type has two levels, those that are infeasible.
        failed: The share that failed.
        invalid: Of the infeasible runs, the share that break a hard constraint.
        infeasibility: The mean, over the runs that did not fail.
        cost: The average, over the runs whose cost counts.
    """

    without_cost: float = 0
    failed: float = 0
    invalid: float = 0
    infeasibility: float = 0
    cost: float = 0


def joint_rank(
    ranks: Sequence[Rank], two_level: bool, average: Callable[[list[float]], float] = fmean
) -> JointRank:
    """The sort key of these runs together. The two levels are averaged apart, and never added."""
    ended = [each for each in ranks if not each.failed]
    infeasible = [each for each in ended if each.infeasibility]
    costs = [each.cost for each in ended if two_level or each.infeasibility == 0]
    return JointRank(
        without_cost=(len(ranks) - len(costs)) / len(ranks),
        failed=(len(ranks) - len(ended)) / len(ranks),
        invalid=fmean(each.invalid for each in infeasible) if infeasible else 0,
        infeasibility=fmean(each.infeasibility for each in ended) if ended else 0,
        cost=float(f"{average(costs):.12g}") if costs else 0,  # so that equal means tie
    )
