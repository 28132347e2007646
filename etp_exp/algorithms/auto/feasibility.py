"""The first feasible timetable."""

import numpy as np

from etp_exp.algorithms.auto.cooling import falling
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.sweeping import sweeping
from etp_exp.algorithms.run import Run
from etp_exp.algorithms.search import Search
from etp_exp.algorithms.tabu_construction import TabuConstruction
from etp_exp.algorithms.tssp import TabuSearch
from etp_exp.problem import Problem, Timetable
from etp_exp.search.rooms import rooms_are_matched
from etp_exp.search.sweep import new_sweep

_TABU_SHARE = 0.02
_SHARES = (0.04, 0.97)  # of what remains, for each cooling
_HOTTEST, _COLDEST = 0.21, 0.08
_BY_DEGREE = 0.5
_UNPLACINGS = 0.03
_GROWTH, _DECAY = 0.01, 0.99


def make_feasible(problem: Problem, timetable: Timetable, run: Run, without: Without) -> Timetable:
    if not rooms_are_matched(problem):
        return TabuConstruction(ordering="none", path_consistency=False)(problem, timetable, run)
    timetable = TabuSearch()(problem, timetable, run.portion(_TABU_SHARE))
    if timetable.complete:
        return timetable
    search = Search(problem, timetable, run, soft=False)
    for share in _SHARES:
        if search.best_score.unplaced:
            search.run = run.portion(share)
            _anneal_unplaced(search, without)
    return TabuSearch()(problem, search.best(), run)


def _anneal_unplaced(search: Search, without: Without) -> None:
    """An unplaced event costs about 1: more if it has many conflicts, or has been out for long."""
    degree = np.diff(search.state.rules.neighbours.start)
    usual = 1 - _BY_DEGREE + _BY_DEGREE * degree / max(degree.mean(), 1)
    sweep, overdue = new_sweep(search.state), np.zeros(len(degree))
    sweep.rates.unplacings = _UNPLACINGS
    for _ in sweeping(search, sweep, falling(_HOTTEST, _COLDEST), without):
        if search.best_score.unplaced == 0:
            return
        overdue = _DECAY * overdue + _GROWTH * ~search.placed
        sweep.penalty[:] = usual + overdue
