"""Explorative and exploitative simulated annealing (Mauritsius, Binsar and Legowo 2021).

Its Pseudocode 2 is also the loop of Tuga et al.'s HSA (Fig. 2), on another objective.
"""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from itertools import repeat
from typing import Literal

import numpy as np

from etp_exp.algorithms.mauritsius.first_temperature import accepting_largest, accepting_share
from etp_exp.algorithms.tuga.kempe_descent import descend
from etp_exp.problem import Problem, Relation, Timetable
from etp_exp.search.annealing import anneal, temperature_accepting
from etp_exp.search.moves.neighbourhoods import Neighbourhood, SimpleOrSwap
from etp_exp.search.moves.spare_resources import SpareElseSwap
from etp_exp.solver.algorithm import added
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search
from etp_exp.solver.stage import Stage

_RERUN_TEMPERATURES = {"mean": 0.4, "all": 0.4, "largest": 0.2}  # by `rise`

Level = tuple[float, float]
"""A temperature, and `a`: the trials per event to make at it."""


@dataclass(frozen=True)
class HybridAnnealing(Stage):
    """Anneal with simple and swap moves; when that finds no new best, descend by Kempe chains.

    T starts where a worsening move is accepted with probability `acceptance`, and cools by
    T ← 1 / (1/T + beta) to `coldest` times that. An event swaps whenever one other event blocks
    the resource drawn for it or, as the papers print it, only if it has no spare resource.
    """

    acceptance: float = 0.4
    beta: float = 0.0005
    coldest: float = 0.1
    a: float = 10.0
    patience: float = 200.0  # trials per event
    kempe_trials: float = 0.25  # per event
    most_pairs: int = 3
    _: KW_ONLY
    swaps: Literal["if_blocked", "if_no_spare"] = added("if_blocked", old="if_blocked")

    def __post_init__(self) -> None:
        self._require_fractions("acceptance", "coldest")
        self._require_positive("beta", "a", "patience", "most_pairs")
        self._require_at_least(0, "kempe_trials")

    def _moves(self, problem: Problem) -> Neighbourhood:
        kind = SimpleOrSwap if self.swaps == "if_blocked" else SpareElseSwap
        return kind(len(problem.events))

    @abstractmethod
    def _rise(self, problem: Problem) -> str:
        """Which worsening moves have the probability `acceptance` at first."""

    def _hottest(self, search: Search) -> float:
        moves = self._moves(search.problem)
        if self._rise(search.problem) == "all":
            return accepting_share(self.acceptance, search, moves)
        return temperature_accepting(self.acceptance, search.state, moves)

    def _level_count(self, hottest: float) -> int:
        return math.ceil((1 / self.coldest - 1) / hottest / self.beta) + 1

    def _temperature(self, hottest: float, level: int) -> float:
        return max(1 / (1 / hottest + level * self.beta), self.coldest * hottest)

    def _search(self, search: Search, levels: Iterable[Level]) -> None:
        events, tally = len(search.problem.events), search.state.tally
        moves, chunks = self._moves(search.problem), search.run.chunks()
        best, idle = (tally.best_unplaced, tally.best_cost), 0
        for temperature, a in levels:
            trials = math.ceil(a * events)
            while trials > 0:
                if self._finished(search) or not (size := min(next(chunks, 0), trials)):
                    return
                size = anneal(search.state, moves, size, temperature)
                previous, best = best, (tally.best_unplaced, tally.best_cost)
                trials, idle = trials - size, idle + size if best == previous else 0
                search.account(size, temperature)
                if idle >= self.patience * events:
                    descend(search, math.ceil(self.kempe_trials * events), self.most_pairs)
                    search.account(0, temperature)
                    idle = 0

    def _finished(self, search: Search) -> bool:
        return False


@dataclass(frozen=True)
class E2SA(HybridAnnealing):
    """Stages 3 and 4: one cooling, then a rerun from the best at a low, constant temperature.

    `a` grows linearly, as fast as lets the cooling fill all but `rerun_share` of the budget.
    `rise` says which worsening moves have the probability `acceptance`: all on average, the mean
    one, or the largest along a random walk. By default it is the largest on instances like those
    of ITC-2007, and else the mean. A budget in iterations counts the walk if `walk_in_budget`.
    """

    rise: Literal["all", "mean", "largest"] | None = None
    rerun_share: float = 0.1
    rerun_temperature: float | None = None  # as a share of the coldest
    walk_in_budget: bool = added(False, old=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require(0 <= self.rerun_share < 1, "rerun_share", "at least 0 and below 1")
        self.require((self.rerun_temperature or 0) >= 0, "rerun_temperature", "0 or more")

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        search = Search(problem, timetable, run.portion(1 - self.rerun_share), rematch=False)
        if search.complete and not run.done:
            hottest = self._hottest(search)
            self._search(search, self._cooling(hottest, search.run, len(problem.events)))
            search.run = run
            search.load(search.best())
            cold = self._rerun_temperature(problem) * self.coldest * hottest
            self._search(search, repeat((cold, self.a)))
        return search.best()

    def _rise(self, problem: Problem) -> str:
        return self.rise or ("largest" if _is_tight(problem) else "mean")

    def _rerun_temperature(self, problem: Problem) -> float:
        given = self.rerun_temperature
        return _RERUN_TEMPERATURES[self._rise(problem)] if given is None else given

    def _hottest(self, search: Search) -> float:
        if self._rise(search.problem) != "largest":
            return super()._hottest(search)
        moves = self._moves(search.problem)
        return accepting_largest(self.acceptance, search, moves, self.walk_in_budget)

    def _cooling(self, hottest: float, run: Run, events: int) -> Iterator[Level]:
        """Levels whose `a` lies on the line that ends with the budget, at the pace so far."""
        count, start, began = self._level_count(hottest), run.trace.iterations, run.progress
        a, level = self.a, 0
        while True:
            yield self._temperature(hottest, level), a
            pace = (run.trace.iterations - start) / max(run.progress - began, 1e-9)
            affordable = pace * (1 - run.progress) / events
            left = max(count - 1 - level, 1)
            if affordable >= left * a:
                a += 2 * (affordable - left * a) / (left * (left + 1))
                level += 1
            else:  # too short a budget for every level
                level += math.ceil(left * a / max(affordable, a))


def _is_tight(problem: Problem) -> bool:
    """Whether it has courses of one period, precedences and unavailable periods, as ITC-2007.

    Few moves are legal there. If the costly ones are refused too, the start is never left.
    """
    plain = problem.family == "course" and bool(np.all(problem.events.length == 1))
    ordered = len(problem.graph.relations[Relation.BEFORE]) > 0
    return plain and ordered and not problem.domains.periods.all()
