"""Our own solver. It picks its method from the problem's features; see docs/algorithms/auto.md."""

from dataclasses import dataclass

import numpy as np

from etp_exp.algorithms.fewest_periods import FewestPeriods
from etp_exp.algorithms.run import Run
from etp_exp.algorithms.search import Search
from etp_exp.algorithms.stage import Stage
from etp_exp.algorithms.tabu_construction import TabuConstruction
from etp_exp.algorithms.tssp import TabuSearch
from etp_exp.problem import Problem, Timetable
from etp_exp.search.annealing import temperature_accepting
from etp_exp.search.neighbourhoods import SimpleOrSwap
from etp_exp.search.open_annealing import Mix, anneal_openly, new_open
from etp_exp.search.rooms import rooms_are_matchable


@dataclass(frozen=True)
class Auto(Stage):
    """Find a feasible timetable, then cool once over the rest of the budget."""

    def refusal(self, problem: Problem) -> str | None:
        return None

    def __call__(self, problem: Problem, timetable: Timetable, run: Run) -> Timetable:
        if problem.goal == "periods":
            return FewestPeriods()(problem, timetable, run)
        timetable = _find_feasible(problem, timetable, run)
        return (
            _improve(problem, timetable, run) if timetable.complete and not run.done else timetable
        )


def _find_feasible(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    if not (len(problem.rooms) and rooms_are_matchable(problem)):
        return TabuConstruction(ordering="none", path_consistency=False)(problem, timetable, run)
    timetable = TabuSearch()(problem, timetable, run.portion(0.1))
    if timetable.complete:
        return timetable
    search = Search(problem, timetable, run.portion(1), soft=False)
    open_ = new_open(search.state, np.ones(len(problem.events)), Mix(insert=0.5, kempe=0.01))
    for size in search.run.chunks():
        if search.best_score.unplaced == 0:
            break
        temperature = 0.25 * (0.09 / 0.25) ** search.run.progress
        search.account(anneal_openly(search.state, open_, size, temperature), temperature)
    return search.best()


def _improve(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    search = Search(problem, timetable, run.portion(1))
    hottest = temperature_accepting(0.3, search.state, SimpleOrSwap(len(problem.events)))
    open_ = new_open(search.state, np.ones(len(problem.events)), Mix(kempe=0.1, room=0.05))
    for size in search.run.chunks():
        temperature = hottest * 0.01**search.run.progress
        search.account(anneal_openly(search.state, open_, size, temperature), temperature)
    return search.best()
