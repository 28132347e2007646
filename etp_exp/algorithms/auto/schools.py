"""The schedules of the ejection search: for a feasible timetable, and for the costs of a school."""

import math

import numpy as np

from etp_exp.algorithms.auto.ejection import EjectionSearch
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.cooling import CoolingSchedule, cooling, falling
from etp_exp.solver.run import Run

# For feasibility. Temperatures and growths are in units of the price of an event of one period.
_QUENCH_TRIALS = 500  # for each event
_QUENCH, _QUENCH_GROWTH, _QUENCH_MEMORY = 0.1, 0.02, 0.85
_PLACING, _PLACING_GROWTH = ((0, 0.19), (0.9, 0.14), (1, 0.07)), 0.002
_PLACING_SHARES = 0.05, 0.25, 1  # of what remains

_DESCENT, _PILOT, _MAIN, _CLOSING = 0.005, 0.02, 0.88, 0.8  # shares of what remains
_HOT, _WARM, _COOL = 0.8, 0.1, 0.035  # in units of the mean rise
_FROZEN, _POLISHING = 0.14, 1.5  # in units of the least rise; and of that temperature
_COOLED = 0.9  # the share of the main phase after which it is cool
_HIGHEST_PRICE, _STEERING = 10.0, 0.03  # the first, in units of the mean rise
_OUT = 0.003  # the share of the events that the price lets be unplaced
_TAPER = 0.3  # the last share of the main phase, in which that falls to 0
_PROHIBITIVE = 2.0**36  # a price above any change of cost
_UNPLACINGS, _GROWTH, _MEMORY = 0.05, 0.03, 0.5


def place_by_ejection(problem: Problem, start: Timetable, run: Run, without: Without) -> Timetable:
    """Anneal the prices of the unplaced events. Most problems need only the first, cold spell."""
    search, events = EjectionSearch(problem, start, run, without, soft=False), len(problem.events)
    rates, left = search.rates, _QUENCH_TRIALS * events
    rates.eagerness, rates.growth, rates.memory = 2 * events, _QUENCH_GROWTH, _QUENCH_MEMORY
    search.set_prices(search.difficulty)
    for size in run.chunks():
        if search.complete or left <= 0:
            break
        search.anneal(size, _QUENCH, until_complete=True)
        left -= size
    rates.growth, rates.memory = _PLACING_GROWTH, _MEMORY
    for share in _PLACING_SHARES:
        for size, temperature in cooling(run.portion(share), _PLACING):
            if search.complete:
                return search.best()
            search.anneal(size, temperature, until_complete=True)
    return search.best()


def anneal_school(problem: Problem, start: Timetable, run: Run, without: Without) -> Timetable:
    """Descend to measure the moves, cool briefly for an early result, then in full.

    If the start is not complete, it lowers the cost with as many events placed.
    """
    search = EjectionSearch(problem, start, run, without)
    search.set_prices(np.full(len(problem.events), _PROHIBITIVE))
    search.run = run.portion(_DESCENT)
    for size in search.run.chunks():
        search.anneal(size, 0.0)
    rises = search.tables.rises
    rise, least = (rises.total / rises.count, rises.least) if rises.count else (1.0, 1)
    frozen = _FROZEN * least
    search.run = run.portion(_PILOT)
    _cool(search, falling(_WARM * rise, frozen))
    search.run = run.portion(_MAIN)
    schedule = (0, _HOT * rise), (_COOLED, max(_COOL * rise, frozen)), (1, frozen)
    if "relaxation" in without or not start.complete:
        _cool(search, schedule)
    else:
        _cool_relaxed(search, schedule, _HIGHEST_PRICE * rise)
        search.run = run.portion(_CLOSING)
        _close(search, frozen, _HIGHEST_PRICE * rise)
    if not run.done:
        search.load(search.best())
        search.run = run.portion(1)
        _cool(search, falling(_POLISHING * frozen, frozen))
    return search.best()


def _cool(search: EjectionSearch, schedule: CoolingSchedule) -> None:
    for size, temperature in cooling(search.run, schedule):
        search.anneal(size, temperature)


def _cool_relaxed(search: EjectionSearch, schedule: CoolingSchedule, highest: float) -> None:
    """Events may be unplaced, at a price that is steered by how many are."""
    most, price = max(_OUT * len(search.difficulty), 0.5), highest / 2
    search.rates.unplacings, search.rates.memory = _UNPLACINGS, _MEMORY
    for size, temperature in cooling(search.run, schedule):
        wanted = most * min((1 - search.run.progress) / _TAPER, 1)
        price *= math.exp(_STEERING * min((search.score.unplaced - wanted) / most, 3))
        price = min(max(price, temperature), highest)
        search.set_prices(price * search.difficulty)
        search.rates.growth = _GROWTH * temperature
        search.anneal(size, temperature)
    search.rates.unplacings = 0.0


def _close(search: EjectionSearch, temperature: float, highest: float) -> None:
    """Place the events that are still out, by surcharges that grow ever faster."""
    search.rates.eagerness, search.rates.memory = len(search.difficulty), _QUENCH_MEMORY
    for size, scale in cooling(search.run, ((0, temperature), (0.5, highest), (1, highest))):
        if search.complete:
            break
        search.rates.growth = _QUENCH_GROWTH * scale
        search.anneal(size, temperature, until_complete=True)
