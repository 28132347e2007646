"""Find the first feasible timetable: by tabu search, then by annealing the unplaced events."""

import numpy as np

from etp_exp.algorithms.auto.ejection import needs_ejection
from etp_exp.algorithms.auto.greedy import place_greedily
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.schools import place_by_ejection
from etp_exp.algorithms.auto.sweeping import sweeping
from etp_exp.algorithms.goh.tssp import TabuSearch
from etp_exp.algorithms.hmer.tabu_construction import TabuConstruction
from etp_exp.problem import Problem, Timetable
from etp_exp.search.rooms import rooms_are_matched
from etp_exp.search.sweep.sweep import new_sweep
from etp_exp.solver.cooling import falling
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_TSSP = TabuSearch(sample=1)
_DICTIONARY = TabuConstruction(ordering="none", path_consistency=False)
_MANY_EVENTS = 3000  # a tabu search takes time in their square just to place them once

# Each spell has a share of the budget that remains.
_TABU_SHARES = (0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32)
_COOLING_SHARES = (0.04, 0.97)
_FEW_UNPLACED_SHARE = 0.15  # of the events

# For the annealing, in which an unplaced event's price is about 1.
_HOTTEST, _COLDEST = 0.33, 0.1
_UNPLACING_RATE, _INSERTION_RATE = 0.15, 0.3
_REINFORCEMENT = 1.5  # the discount on an event's usual period, in temperatures
_MEMORY = 3000  # the trials for each event in which that discount fades
_PRICE_SHARE_BY_CONFLICTS = 0.45  # this part of an event's price is in proportion to its conflicts
_PRICE_GROWTH = 7.0  # for an event that stays out for a whole cooling


def make_feasible(problem: Problem, timetable: Timetable, run: Run, without: Without) -> Timetable:
    if needs_ejection(problem):
        return place_by_ejection(problem, timetable, run, without)
    if not rooms_are_matched(problem):
        if len(problem.events) > _MANY_EVENTS:
            timetable = place_greedily(problem, timetable, run)
            if timetable.complete or run.done:
                return timetable
        return _DICTIONARY(problem, timetable, run)
    timetable = _tabu_while_it_gains(problem, timetable, run)
    if timetable.complete or run.done:
        return timetable
    search = Search(problem, timetable, run, soft=False)
    for share in _COOLING_SHARES:
        if search.best_score.unplaced:
            search.run = run.portion(share)
            _anneal_unplaced(search, without)
    return _TSSP(problem, search.best(), run)


def _tabu_while_it_gains(problem: Problem, timetable: Timetable, run: Run) -> Timetable:
    """Tabu runs of doubling length. Once few events are unplaced, each must halve them."""
    before = len(problem.events)
    for share in _TABU_SHARES:
        for tabu in (_TSSP, _DICTIONARY):
            timetable = tabu(problem, timetable, run.portion(share))
            if timetable.complete or run.done:
                return timetable
        after = int(np.count_nonzero(~timetable.placed))
        if before / 2 < after < _FEW_UNPLACED_SHARE * len(problem.events):
            break
        before = after
    return timetable


def _anneal_unplaced(search: Search, without: Without) -> None:
    """An unplaced event costs about 1: more if it has many conflicts, or has often been out."""
    degree = np.diff(search.state.hard.neighbours.start)
    sweep, progress = new_sweep(search.state), 0.0
    sweep.rates.unplacings, sweep.rates.insertions = _UNPLACING_RATE, _INSERTION_RATE
    by_conflicts = _PRICE_SHARE_BY_CONFLICTS * degree / max(degree.mean(), 1)
    sweep.penalty[:] = 1 - _PRICE_SHARE_BY_CONFLICTS + by_conflicts
    for temperature in sweeping(search, sweep, falling(_HOTTEST, _COLDEST), without, _MEMORY):
        if search.best_score.unplaced == 0:
            return
        sweep.rates.reinforcement = _REINFORCEMENT * temperature
        before, progress = progress, search.run.progress
        sweep.penalty[~search.placed] += _PRICE_GROWTH * (progress - before)
        sweep.penalty[:] /= sweep.penalty.mean()
