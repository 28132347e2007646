"""Lower the cost of a school's timetable, by annealing on chain moves.

An unplaced event costs a price. Each failed try to place it adds a surcharge, of which the search
remembers only a share once the event is in.
"""

from functools import partial

import numpy as np

from etp_exp.algorithms.auto.ejection import EjectionSearch
from etp_exp.algorithms.auto.prices import price_factor
from etp_exp.algorithms.auto.settings import ChainSettings, SchoolSettings
from etp_exp.problem import Problem, Timetable
from etp_exp.solver.cooling import CoolingSchedule, cooling, falling
from etp_exp.solver.phases import Phase, anneal_in_phases
from etp_exp.solver.run import Run

_PROHIBITIVE_PRICE = 2.0**36  # above any change of cost


def anneal_school(
    problem: Problem, start: Timetable, run: Run, settings: SchoolSettings, moves: ChainSettings
) -> Timetable:
    """Descend to measure how much a move can cost, and then anneal in phases.

    If the start is not complete, it lowers the cost with as many events placed.
    """
    search = EjectionSearch(problem, start, run, moves)
    search.set_prices(np.full(len(problem.events), _PROHIBITIVE_PRICE))
    mean_rise, least_rise = _descend(search, run.portion(settings.pilot_share / 2))
    frozen, highest_price = settings.frozen * least_rise, settings.highest_price * mean_rise
    cool = max(settings.cool * mean_rise, frozen)
    schedule = (0, settings.hot * mean_rise), (settings.share_until_cool, cool), (1, frozen)
    if settings.unplaced and start.complete:
        relaxed = partial(_cool_relaxed, search, settings, schedule, highest_price)
        main = [
            Phase(settings.main_share, relaxed),
            Phase(settings.main_share, partial(_close, search, frozen, highest_price)),
        ]
    else:
        main = [Phase(settings.main_share, partial(_cool, search, schedule))]
    pilot = falling(settings.warm * mean_rise, frozen)
    anneal_in_phases(
        run,
        pilot=Phase(settings.pilot_share, partial(_cool, search, pilot)),
        main=main,
        restore_best=lambda: search.load(search.best()),
        polish=partial(_cool, search, falling(frozen, frozen)),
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
    search: EjectionSearch,
    settings: SchoolSettings,
    schedule: CoolingSchedule,
    highest_price: float,
    run: Run,
) -> None:
    """Events may be unplaced, at a price that is steered by how many are."""
    search.run = run
    most_out, price = max(settings.unplaced * len(search.difficulty), 0.5), highest_price / 2
    search.rates.unplacings, search.rates.memory = settings.unplacings, search.settings.memory
    for trials, temperature in cooling(run, schedule):
        wanted_out = most_out * min((1 - run.progress) / settings.tapering_share, 1)
        price *= price_factor((search.score.unplaced - wanted_out) / most_out)
        price = min(max(price, temperature), highest_price)
        search.set_prices(price * search.difficulty)
        search.rates.growth = settings.surcharge * temperature
        search.anneal(trials, temperature)
    search.rates.unplacings = 0.0


def _close(search: EjectionSearch, temperature: float, highest_price: float, run: Run) -> None:
    """Place the events that are still out, by surcharges that grow ever faster."""
    search.run, moves = run, search.settings
    search.rates.eagerness, search.rates.memory = len(search.difficulty), moves.urgent_memory
    rising = (0, temperature), (0.5, highest_price), (1, highest_price)
    for trials, scale in cooling(run, rising):
        if search.complete:
            break
        search.rates.growth = moves.urgent_surcharge * scale
        search.anneal(trials, temperature, until_complete=True)
