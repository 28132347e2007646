"""The schedules of the ejection search: for a feasible timetable, and for the costs of a school."""

import math

from etp_exp.algorithms.auto.cooling import CoolingSchedule, cooling, falling
from etp_exp.algorithms.auto.ejection import EjectionSearch
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.run import Run

# For feasibility, in units of the price of an average event of one period.
_PLACING_TEMPERATURE, _PLACING_GROWTH, _PLACING_MEMORY = 0.1, 0.003, 0.7
_PLACING_EAGERNESS = 4.0  # times the number of events

_DESCENT, _PILOT, _MAIN, _CLOSING = 0.005, 0.02, 0.97, 0.7  # shares of what remains
_HOT, _WARM, _COOL = 0.8, 0.1, 0.035  # in units of the mean rise
_FROZEN = 0.14  # in units of the least rise
_COOLED = 0.9
_HIGHEST_PRICE, _STEERING = 10.0, 0.03
_OUT = 0.002  # the share of the events that the price lets be unplaced
_UNPLACINGS, _GROWTH, _MEMORY = 0.05, 0.03, 0.5


def place_by_ejection(problem: Problem, start: Timetable, run: Run, without: Without) -> Timetable:
    """Anneal the price of the unplaced events, which grows for each while it is out."""
    search = EjectionSearch(problem, start, run, without, soft=False)
    search.rates.eagerness = _PLACING_EAGERNESS * len(problem.events)
    search.rates.memory = _PLACING_MEMORY
    search.set_prices(search.difficulty)
    for size in run.chunks():
        if search.complete:
            break
        search.rates.growth = _PLACING_GROWTH * (1 - run.progress)
        search.anneal(size, _PLACING_TEMPERATURE, until_complete=True)
    return search.best()


def anneal_school(problem: Problem, start: Timetable, run: Run, without: Without) -> Timetable:
    """Descend to measure the moves, cool briefly for an early result, then in full."""
    search = EjectionSearch(problem, start, run.portion(_DESCENT), without)
    for size in search.run.chunks():
        search.anneal(size, 0.0)
    rises = search.tables.rises
    rise, least = (rises.total / rises.count, rises.least) if rises.count else (1.0, 1)
    frozen = _FROZEN * least
    search.run = run.portion(_PILOT)
    _cool(search, falling(_WARM * rise, frozen))
    search.run = run.portion(_MAIN)
    schedule = (0, _HOT * rise), (_COOLED, max(_COOL * rise, frozen)), (1, frozen)
    if "relaxation" in without:
        _cool(search, schedule)
    else:
        _cool_relaxed(search, schedule, _HIGHEST_PRICE * rise)
        search.run = run.portion(_CLOSING)
        _close(search, frozen, rise)
    if not run.done:
        search.run = run.portion(1)
        search.load(search.best())
        _cool(search, falling(frozen, frozen))
    return search.best()


def _cool(search: EjectionSearch, schedule: CoolingSchedule) -> None:
    for size, temperature in cooling(search.run, schedule):
        search.anneal(size, temperature)


def _cool_relaxed(search: EjectionSearch, schedule: CoolingSchedule, highest: float) -> None:
    """Events may be unplaced, at a price that is steered by how many are."""
    wanted, price = max(_OUT * len(search.difficulty), 0.5), highest / 2
    search.rates.unplacings, search.rates.memory = _UNPLACINGS, _MEMORY
    for size, temperature in cooling(search.run, schedule):
        price *= math.exp(_STEERING * min(search.score.unplaced / wanted - 1, 3))
        price = min(max(price, temperature), highest)
        search.set_prices(price * search.difficulty)
        search.rates.growth = _GROWTH * temperature
        search.anneal(size, temperature)
    search.rates.unplacings = 0.0


def _close(search: EjectionSearch, temperature: float, rise: float) -> None:
    """Place the events that are still out, by prices that grow ever faster."""
    search.rates.eagerness = len(search.difficulty)
    for size, scale in cooling(search.run, ((0, temperature), (1, 30 * rise))):
        if search.complete:
            break
        search.rates.growth = _PLACING_GROWTH * scale
        search.anneal(size, temperature, until_complete=True)
