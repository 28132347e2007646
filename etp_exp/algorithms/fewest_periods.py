"""Graph colouring: Carter's problem of the fewest periods."""

from dataclasses import dataclass, replace

import numpy as np

from etp_exp.algorithms.cliques import largest_clique
from etp_exp.algorithms.construction import Construct
from etp_exp.algorithms.run import Run
from etp_exp.algorithms.stage import Stage
from etp_exp.algorithms.trace import Score
from etp_exp.algorithms.tssp import TabuSearch
from etp_exp.problem import UNPLACED, Problem, Timetable


@dataclass(frozen=True)
class FewestPeriods(Stage):
    """Empty the smallest period, place its events again by tabu search, and repeat.

    The run ends when the number of periods meets a clique's size, which proves it optimal.
    """

    clique_share: float = 0.1

    def __post_init__(self) -> None:
        self.require(0 < self.clique_share < 1, "clique_share", "between 0 and 1")

    def refusal(self, problem: Problem) -> str | None:
        return None if problem.goal == "periods" else "it only minimises the number of periods"

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        best = Construct()(problem, timetable, run)
        if not best.complete:
            return best
        best = _packed(best)
        run.report(Score(0, _used(best)))
        run.prove(len(largest_clique(problem, run.portion(self.clique_share))))
        while not run.done:
            fewer = _used(best) - 1
            start = Timetable(np.where(best.period < fewer, best.period, UNPLACED), best.room)
            found = TabuSearch()(_first_periods(problem, fewer), start, run)
            if found.complete:
                best = _packed(found)
                run.report(Score(0, _used(best)))
        return best


def _used(timetable: Timetable) -> int:
    return len(np.unique(timetable.period))


def _packed(timetable: Timetable) -> Timetable:
    """The same classes in periods 0, 1, ..., the largest first."""
    number = np.argsort(np.argsort(-np.bincount(timetable.period), kind="stable"))
    return Timetable(number[timetable.period], timetable.room)


def _first_periods(problem: Problem, count: int) -> Problem:
    periods = problem.periods
    return replace(
        problem,
        periods=replace(periods, names=periods.names[:count], day=periods.day[:count]),
        domains=replace(problem.domains, periods=problem.domains.periods[:, :count]),
    )
