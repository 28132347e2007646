"""The one order of solutions and runs. The solver, the report and the tuner all sort by it."""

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
