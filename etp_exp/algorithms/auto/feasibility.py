"""Find the first feasible timetable: by tabu search, then by annealing the unplaced events.

In that annealing an unplaced event costs about 1, and the temperatures are on that scale.
"""

import numpy as np

from etp_exp.algorithms.auto.ejection import EjectionSearch, needs_ejection
from etp_exp.algorithms.auto.greedy import place_greedily
from etp_exp.algorithms.auto.settings import ChainSettings, FeasibilitySettings
from etp_exp.algorithms.auto.sweeping import Sweeper
from etp_exp.algorithms.auto.weights import relative
from etp_exp.algorithms.goh.tssp import TabuSearch
from etp_exp.algorithms.hmer.tabu_construction import TabuConstruction
from etp_exp.problem import Problem, Timetable
from etp_exp.search.rooms import rooms_are_matched
from etp_exp.solver.cooling import cooling, falling
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_TSSP = TabuSearch(sample=1)
_DICTIONARY = TabuConstruction(ordering="none", path_consistency=False)
_MANY_EVENTS = 3000  # a tabu search takes time in their square just to place them once


def make_feasible(
    problem: Problem,
    timetable: Timetable,
    run: Run,
    settings: FeasibilitySettings,
    moves: ChainSettings,
) -> Timetable:
    if needs_ejection(problem):
        search = EjectionSearch(problem, timetable, run, moves, soft=False)
        return _place_by_ejection(search, run, settings)
    if not rooms_are_matched(problem):
        if len(problem.events) > _MANY_EVENTS:
            timetable = place_greedily(problem, timetable, run)
            if timetable.complete or run.done:
                return timetable
        return _DICTIONARY(problem, timetable, run)
    timetable = _tabu_while_it_gains(problem, timetable, run, settings)
    if timetable.complete or run.done:
        return timetable
    return _place_by_sweeps(Search(problem, timetable, run, soft=False), run, settings)


def _tabu_while_it_gains(
    problem: Problem, timetable: Timetable, run: Run, settings: FeasibilitySettings
) -> Timetable:
    """Tabu runs of doubling length. Once few events are unplaced, each must halve them."""
    before, share = len(problem.events), settings.first_tabu_share
    while share < 0.5:
        for tabu in (_TSSP, _DICTIONARY):
            timetable = tabu(problem, timetable, run.portion(share))
            if timetable.complete or run.done:
                return timetable
        after = int(np.count_nonzero(~timetable.placed))
        if before / 2 < after < settings.few_unplaced * len(problem.events):
            break
        before, share = after, 2 * share
    return timetable


def _place_by_sweeps(search: Search, run: Run, settings: FeasibilitySettings) -> Timetable:
    """A short cooling and a long one. TSSP gets what time is left."""
    for share in (settings.short_share, 0.97):
        if search.best_score.unplaced:
            search.run = run.portion(share)
            _anneal_unplaced(search, settings)
    return _TSSP(search.problem, search.best(), run)


def _anneal_unplaced(search: Search, settings: FeasibilitySettings) -> None:
    """An unplaced event costs more if it has many conflicts, or has often been out."""
    sweeper, progress = Sweeper(search, settings.memory, settings.thinning), 0.0
    rates, price = sweeper.rates, sweeper.price
    rates.unplacings, rates.insertions = settings.unplacings, settings.insertions
    price[:] = relative(np.diff(search.state.hard.neighbours.start), settings.by_conflicts)
    for trials, temperature in cooling(search.run, falling(settings.hot, settings.cold)):
        if search.best_score.unplaced == 0:
            return
        rates.reinforcement = settings.reinforcement * temperature
        before, progress = progress, search.run.progress
        price[~search.placed] += settings.price_growth * (progress - before)
        price /= price.mean()
        sweeper.sweep(trials, temperature)


def _place_by_ejection(
    search: EjectionSearch, run: Run, settings: FeasibilitySettings
) -> Timetable:
    """A short, cold *quench* is all that most problems need. Three ever longer coolings follow."""
    rates, moves, events = search.rates, search.settings, len(search.difficulty)
    rates.eagerness, left = 2 * events, settings.quench_trials * events
    rates.growth, rates.memory = moves.urgent_surcharge, moves.urgent_memory
    search.set_prices(search.difficulty)
    for trials in run.chunks():
        if search.complete or left <= 0:
            break
        search.anneal(trials, settings.cold, until_complete=True)
        left -= trials
    rates.growth, rates.memory = settings.surcharge, moves.memory
    schedule = falling(settings.chain_hot, settings.chain_cold)
    for share in (settings.short_share, 0.25, 1):
        for trials, temperature in cooling(run.portion(share), schedule):
            if search.complete:
                return search.best()
            search.anneal(trials, temperature, until_complete=True)
    return search.best()
