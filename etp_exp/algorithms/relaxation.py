"""Feasibility through artificial periods: Tuga et al.'s HSA, and Mauritsius et al.'s stage 2."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from etp_exp.algorithms.construction import Order, construct
from etp_exp.algorithms.e2sa import HybridAnnealing, Level
from etp_exp.algorithms.run import Run
from etp_exp.algorithms.search import Search
from etp_exp.problem import Problem, Timetable


@dataclass(frozen=True)
class Relax(HybridAnnealing):
    """Construct a timetable with as few extra periods as will do, then anneal events out of them.

    The cost is the number of students in the extra periods. Each time a cooling ends, the next
    starts with `a` larger by its first value.
    """

    coldest: float = 0.02
    order: Order = "least_saturation_degree"
    trials: int = 1  # of the construction, before a number of extra periods is given up
    trials_share: float = 0.1  # of the budget, for trials after the first

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require(self.trials >= 1, "trials", "1 or more")
        self.require(0 < self.trials_share <= 1, "trials_share", "above 0 and at most 1")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        given = Search(problem, timetable, run, soft=False, rematch=False)
        searches = [given]
        if not given.complete and (relaxed := self._relax(searches, run)):
            run.note(extra_periods=len(relaxed.state.board.present) - len(problem.periods))
            relaxed.run = run
            if not relaxed.complete:
                self._search(relaxed, self._coolings(self._hottest(relaxed)))
            searches.append(relaxed)
        return min(searches, key=lambda search: search.best_score.unplaced).best()

    def _relax(self, searches: list[Search], run: Run) -> Search | None:
        """Add periods until one trial succeeds, then take them away while `trials` trials do."""
        problem = searches[0].problem
        most = int(np.sum(problem.events.length))  # by then every event could have its own
        extra, found = 0, None
        while not (found or run.done or extra > most):
            extra += 1 + extra // 20
            found = self._construct(searches, run, extra, 1)
        retrying = run.portion(self.trials_share)
        while found and self.trials > 1 and extra > 1:
            extra -= 1
            if not (fewer := self._construct(searches, retrying, extra, self.trials)):
                break
            found = fewer
        return found

    def _construct(
        self, searches: list[Search], run: Run, extra: int, trials: int
    ) -> Search | None:
        """One construction. `searches[0]` stays the one that has come nearest to feasibility."""
        problem = searches[0].problem
        empty = Timetable.empty(len(problem.events))
        search = Search(problem, empty, run, soft=False, rematch=False, extra_periods=extra)
        succeeded = construct(search, self.order, trials)
        if search.best_score.beats(searches[0].best_score):
            searches[0] = search
        return search if succeeded else None

    def _coolings(self, hottest: float) -> Iterator[Level]:
        for cooling in count(1):
            for level in range(self._level_count(hottest)):
                yield self._temperature(hottest, level), self.a * cooling

    def _finished(self, search: Search) -> bool:
        return search.best_score.unplaced == 0
