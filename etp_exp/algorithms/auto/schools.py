"""The schedules of the ejection search: for a feasible timetable, and for the costs of a school.

An unplaced event costs a price. Each failed try to place it adds a surcharge, of which the search
remembers only a share once the event is in.
"""

import math
from functools import partial

import numpy as np

from etp_exp.algorithms.auto.ejection import EjectionSearch
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.cooling import CoolingSchedule, cooling, falling
from etp_exp.solver.phases import Phase, anneal_in_phases
from etp_exp.solver.run import Run

# For feasibility. Temperatures and surcharges are multiples of the price of a one-period event.
# The quench is a short, cold spell, which is all that most problems need.
_QUENCH_TRIALS_PER_EVENT = 500
_QUENCH_TEMPERATURE = 0.1
_QUENCH_SURCHARGE = 0.02
_QUENCH_MEMORY = 0.85
_PLACING_SCHEDULE = (0, 0.19), (0.9, 0.14), (1, 0.07)
_PLACING_SURCHARGE = 0.002
_PLACING_SHARES = 0.05, 0.25, 1  # of the budget that remains, for each cooling
_MEMORY = 0.5  # outside a quench

# For the cost. Each phase has a share of the budget that remains.
_DESCENT_SHARE = 0.005
_PILOT_SHARE = 0.02
_MAIN_SHARE = 0.88
_CLOSING_SHARE = 0.8

# Temperatures and prices, as multiples of the mean rise in cost that the descent met.
_HOT, _WARM, _COOL = 0.8, 0.1, 0.035
_HIGHEST_PRICE = 10.0
_FROZEN = 0.14  # the last temperature, as a multiple of the least rise
_POLISHING = 1.5  # the polish starts at this multiple of the last temperature
_SHARE_UNTIL_COOL = 0.9  # of the main cooling

_UNPLACED_SHARE = 0.003  # of the events: the price is steered to keep so many out
_TAPERING_SHARE = 0.3  # the last part of the main cooling, in which that number falls to 0
_PRICE_STEERING = 0.03  # how fast the price rises, in a chunk, when too many events are out
_PROHIBITIVE_PRICE = 2.0**36  # above any change of cost
_UNPLACING_RATE = 0.05
_SURCHARGE = 0.03  # as a multiple of the temperature


def place_by_ejection(problem: Problem, start: Timetable, run: Run, without: Without) -> Timetable:
    """Find a feasible timetable, by annealing the prices of the unplaced events."""
    search, events = EjectionSearch(problem, start, run, without, soft=False), len(problem.events)
    rates, left = search.rates, _QUENCH_TRIALS_PER_EVENT * events
    rates.eagerness, rates.growth, rates.memory = 2 * events, _QUENCH_SURCHARGE, _QUENCH_MEMORY
    search.set_prices(search.difficulty)
    for trials in run.chunks():
        if search.complete or left <= 0:
            break
        search.anneal(trials, _QUENCH_TEMPERATURE, until_complete=True)
        left -= trials
    rates.growth, rates.memory = _PLACING_SURCHARGE, _MEMORY
    for share in _PLACING_SHARES:
        for trials, temperature in cooling(run.portion(share), _PLACING_SCHEDULE):
            if search.complete:
                return search.best()
            search.anneal(trials, temperature, until_complete=True)
    return search.best()


def anneal_school(problem: Problem, start: Timetable, run: Run, without: Without) -> Timetable:
    """Descend to measure how much a move can cost, and then anneal in phases.

    If the start is not complete, it lowers the cost with as many events placed.
    """
    search = EjectionSearch(problem, start, run, without)
    search.set_prices(np.full(len(problem.events), _PROHIBITIVE_PRICE))
    mean_rise, least_rise = _descend(search, run.portion(_DESCENT_SHARE))
    frozen, highest_price = _FROZEN * least_rise, _HIGHEST_PRICE * mean_rise
    cool = max(_COOL * mean_rise, frozen)
    schedule = (0, _HOT * mean_rise), (_SHARE_UNTIL_COOL, cool), (1, frozen)
    if "relaxation" in without or not start.complete:
        main = [Phase(_MAIN_SHARE, partial(_cool, search, schedule))]
    else:
        main = [
            Phase(_MAIN_SHARE, partial(_cool_relaxed, search, schedule, highest_price)),
            Phase(_CLOSING_SHARE, partial(_close, search, frozen, highest_price)),
        ]
    anneal_in_phases(
        run,
        pilot=Phase(_PILOT_SHARE, partial(_cool, search, falling(_WARM * mean_rise, frozen))),
        main=main,
        restore_best=lambda: search.load(search.best()),
        polish=partial(_cool, search, falling(_POLISHING * frozen, frozen)),
    )
    return search.best()


def _descend(search: EjectionSearch, run: Run) -> tuple[float, float]:
    """Accept no rise in cost. Returns the mean and the least of the rises that it turned down."""
    search.run = run
    for trials in run.chunks():
        search.anneal(trials, 0.0)
    rises = search.tables.rises
    return (rises.total / rises.count, rises.least) if rises.count else (1.0, 1)


def _cool(search: EjectionSearch, schedule: CoolingSchedule, run: Run) -> None:
    search.run = run
    for trials, temperature in cooling(run, schedule):
        search.anneal(trials, temperature)


def _cool_relaxed(
    search: EjectionSearch, schedule: CoolingSchedule, highest_price: float, run: Run
) -> None:
    """Events may be unplaced, at a price that is steered by how many are."""
    search.run = run
    most_out, price = max(_UNPLACED_SHARE * len(search.difficulty), 0.5), highest_price / 2
    search.rates.unplacings, search.rates.memory = _UNPLACING_RATE, _MEMORY
    for trials, temperature in cooling(run, schedule):
        wanted_out = most_out * min((1 - run.progress) / _TAPERING_SHARE, 1)
        excess = (search.score.unplaced - wanted_out) / most_out
        price *= math.exp(_PRICE_STEERING * min(excess, 3))
        price = min(max(price, temperature), highest_price)
        search.set_prices(price * search.difficulty)
        search.rates.growth = _SURCHARGE * temperature
        search.anneal(trials, temperature)
    search.rates.unplacings = 0.0


def _close(search: EjectionSearch, temperature: float, highest_price: float, run: Run) -> None:
    """Place the events that are still out, by surcharges that grow ever faster."""
    search.run = run
    search.rates.eagerness, search.rates.memory = len(search.difficulty), _QUENCH_MEMORY
    rising = (0, temperature), (0.5, highest_price), (1, highest_price)
    for trials, scale in cooling(run, rising):
        if search.complete:
            break
        search.rates.growth = _QUENCH_SURCHARGE * scale
        search.anneal(trials, temperature, until_complete=True)
