"""Graph colouring: Carter's problem of the fewest periods."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from etp_exp.algorithms.hmer.tabu_construction import TabuConstruction
from etp_exp.algorithms.mauritsius.cliques import largest_clique
from etp_exp.base import Score
from etp_exp.problem import UNPLACED, Problem, Timetable, check
from etp_exp.solver.run import Run
from etp_exp.solver.stage import Stage

# The long memory singles out the few exams that make a colouring hard.
_REPAIR = TabuConstruction(
    ordering="none", path_consistency=False, distance=20_000, random_choice=1.0
)


@dataclass(frozen=True)
class FewestPeriods(Stage):
    """Empty the smallest period, place its events again by tabu search, and repeat.

    The run ends when the number of periods meets a clique's size, which proves it optimal.
    """

    clique_share: float = 0.1

    def __post_init__(self) -> None:
        self._require_fractions("clique_share")

    def refusal(self, problem: Problem) -> str | None:
        return None if problem.goal == "periods" else "it only minimises the number of periods"

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        best = _packed(timetable if check(problem, timetable).feasible else _first_fit(problem))
        run.report(Score(0, _used(best)))
        run.prove(len(largest_clique(problem, run.portion(self.clique_share))))
        while not run.done:
            fewer = _used(best) - 1
            start = Timetable(np.where(best.period < fewer, best.period, UNPLACED), best.room)
            found = _REPAIR(_first_periods(problem, fewer), start, run)
            if found.complete:
                best = _packed(found)
                run.report(Score(0, _used(best)))
        return best


def _first_fit(problem: Problem) -> Timetable:
    """Each event takes the first period that its neighbours leave it, largest degree first."""
    conflicts, timetable = problem.graph.conflicts, Timetable.empty(len(problem.events))
    for event in np.argsort(-np.diff(conflicts.indptr), kind="stable"):
        neighbours = conflicts.indices[conflicts.indptr[event] : conflicts.indptr[event + 1]]
        taken = set(timetable.period[neighbours].tolist())
        timetable.period[event] = next(period for period in count() if period not in taken)
    return timetable


def _used(timetable: Timetable) -> int:
    return len(np.unique(timetable.period))


def _packed(timetable: Timetable) -> Timetable:
    """The same classes in periods 0, 1, ..., the largest first."""
    number = np.argsort(np.argsort(-np.bincount(timetable.period), kind="stable"))
    return Timetable(number[timetable.period], timetable.room)


def _first_periods(problem: Problem, periods_kept: int) -> Problem:
    names, day = problem.periods.names[:periods_kept], problem.periods.day[:periods_kept]
    domains = replace(problem.domains, periods=problem.domains.periods[:, :periods_kept])
    return replace(problem, periods=replace(problem.periods, names=names, day=day), domains=domains)
