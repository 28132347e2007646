"""Feasibility through artificial periods: Tuga et al.'s HSA, and Mauritsius et al.'s stage 2."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Literal

import numpy as np

from etp_exp.algorithms.construction import Order, construct
from etp_exp.algorithms.mauritsius.e2sa import HybridAnnealing, Level
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.algorithm import added
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search


@dataclass(frozen=True)
class Relax(HybridAnnealing):
    """Construct a timetable with as few extra periods as will do, then anneal events out of them.

    The cost is the number of students in the extra periods. Each time a cooling ends, the next
    starts with `a` larger by its first value. `rise` says which worsening moves have the
    probability `acceptance` at first: the mean one, or all on average.
    """

    coldest: float = 0.02
    order: Order = "least_saturation_degree"
    trials: int = 1  # of the construction, before a number of extra periods is given up
    trials_share: float = 0.1  # of the budget, for trials after the first
    rise: Literal["mean", "all"] = added("mean", old="mean")

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_at_least(1, "trials")
        self._require_shares("trials_share")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        nearest, relaxed = Search(problem, timetable, run, soft=False, rematch=False), None
        if nearest.complete:
            return nearest.best()
        for search, succeeded in self._constructions(problem, run):
            nearest = _nearer(nearest, search)
            relaxed = search if succeeded else relaxed
        if relaxed:
            run.note(extra_periods=len(relaxed.state.schedule.present) - len(problem.periods))
            relaxed.run = run
            if not relaxed.complete:
                self._search(relaxed, self._coolings(self._hottest(relaxed)))
            nearest = _nearer(nearest, relaxed)
        return nearest.best()

    def _constructions(self, problem: Problem, run: Run) -> Iterator[tuple[Search, bool]]:
        """Add periods until one trial succeeds, then take them away while `trials` trials do."""
        most = int(np.sum(problem.events.length))  # by then every event could have its own
        extra, succeeded = 0, False
        while not (succeeded or run.done or extra > most):
            extra += 1 + extra // 20
            search = _empty_search(problem, run, extra)
            succeeded = construct(search, self.order, 1)
            yield search, succeeded
        retrying = run.portion(self.trials_share)
        while succeeded and self.trials > 1 and extra > 1:
            extra -= 1
            search = _empty_search(problem, retrying, extra)
            succeeded = construct(search, self.order, self.trials)
            yield search, succeeded

    def _rise(self, problem: Problem) -> str:
        return self.rise

    def _coolings(self, hottest: float) -> Iterator[Level]:
        for cooling in count(1):
            for level in range(self._level_count(hottest)):
                yield self._temperature(hottest, level), self.a * cooling

    def _finished(self, search: Search) -> bool:
        return search.best_score.unplaced == 0


def _empty_search(problem: Problem, run: Run, extra_periods: int) -> Search:
    empty = Timetable.empty(len(problem.events))
    return Search(problem, empty, run, soft=False, rematch=False, extra_periods=extra_periods)


def _nearer(first: Search, second: Search) -> Search:
    """The one that has come nearer to feasibility, or else the first."""
    return second if second.best_score.beats(first.best_score) else first
