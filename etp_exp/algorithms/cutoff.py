"""Single-stage annealing with a cut-off, the usual baseline of curriculum-based timetabling."""

from dataclasses import dataclass

from etp_exp.problem import Problem, Timetable
from etp_exp.search.annealing import anneal
from etp_exp.search.moves.neighbourhoods import SimpleOrSwap
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage


@dataclass(frozen=True)
class CutoffAnnealing(Stage):
    """Anneal by moves and swaps, and hurry through the temperatures at which many are accepted.

    T falls geometrically from `hottest` to `coldest`, at the pace that fills the rest of the
    budget. While a share a > `accepted` of the trials is accepted, the pace is a / `accepted`
    times that.
    """

    hottest: float = 30.0
    coldest: float = 0.15
    accepted: float = 0.04

    def __post_init__(self) -> None:
        self._require_positive("coldest")
        self.require(self.hottest >= self.coldest, "hottest", "at least coldest")
        self._require_shares("accepted")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run, rematch=False)
        if not search.complete:
            return search.best()
        run, tally, moves = run.portion(1), search.state.tally, SimpleOrSwap(len(problem.events))
        ahead, left = 1.0, 1.0  # the shares of the cooling, and of the budget, that remain
        for size in run.chunks():
            temperature, tally.accepted = self.coldest * (self.hottest / self.coldest) ** ahead, 0
            search.account(anneal(search.state, moves, size, temperature), temperature)
            before, left = left, 1 - run.progress
            pace = max(tally.accepted / size / self.accepted, 1)
            ahead *= (left / before) ** pace if before else 0
        return search.best()
