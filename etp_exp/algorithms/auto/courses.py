"""Anneal a course timetable by sweeps of its periods.

If it has long events or other rules that the sweep cannot list, chain moves take turns with it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from etp_exp.algorithms.auto.cooling import CoolingSchedule, cooling, falling, least_weight
from etp_exp.algorithms.auto.ejection import EjectionSearch, needs_ejection
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.thinning import Thinning, capped
from etp_exp.problem import Problem, Timetable, check
from etp_exp.problem.objective import post_enrolment, post_enrolment_weights
from etp_exp.search.state.schedule import unblocked
from etp_exp.search.sweep.freeable import refresh
from etp_exp.search.sweep.sweep import Sweep, new_sweep, resample, sweep_can_price, sweep_periods
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_WALK, _PILOT, _MAIN = 0.002, 0.02, 0.985  # shares of what remains; the rest polishes the best

# Temperatures and penalties are in units of the mean event size, times the `_scale`.
_HOT, _WARM, _MILD, _COOL = 0.55, 0.2, 0.13, 0.055
_SLACK, _HOT_SHARE = (0.7, 1.2), (0.45, 0.03)
# Where events are small, single units of cost matter, and so the cold end is longer and colder.
_SMALL, _COLD_SHARE, _FROZEN = (9, 12), (0.5, 0.18), (0.04, 0.06)
_PENALTY, _PENALTY_PER_DEGREE = 1.5, 7
_BY_SIZE = 0.3
_GROWTH, _DECAY = 0.05, 0.99

_UNPLACINGS = 0.3
_CHAINS = 0.2  # at the temperature below, and in proportion to its cube
_CHAINS_AT = 0.3
_PERIOD_SWAPS = 0.05
_CHAIN_SHARE = (0.8, 0.03)  # of the trials, if no event is short and alone, and if all are
_CHUNKS_PER_STEP = 8
_MEMORY, _THINNED_ABOVE, _LEAST_PROBABILITY = 0.7, 0.6, 0.04


def anneal_courses(problem: Problem, timetable: Timetable, run: Run, without: Without) -> Timetable:
    """Walk at random to measure the slack, cool briefly for an early result, then in full."""
    size, scale = _mean_size(problem), _scale(problem, timetable)
    unit, strictly = size * scale, (*without, "relaxation")
    frozen = float(np.interp(size, _SMALL, _FROZEN)) * size**0.55 * least_weight(problem)
    if sweep_can_price(problem) and not needs_ejection(problem):
        search = Search(problem, timetable, run.portion(_WALK))
    else:
        search = EjectionSearch(problem, timetable, run.portion(_WALK), without)
    _cool(search, scale, falling(unit, unit), strictly)
    hot_share = 0.0 if "hot_start" in without else np.interp(_slack(search), _SLACK, _HOT_SHARE)
    search.run = run.portion(_PILOT)
    _cool(search, scale, falling(_WARM * unit, frozen), strictly)
    search.run = run.portion(_MAIN)
    _cool(search, scale, _main_schedule(size, unit, float(hot_share), frozen), without)
    search.run = run.portion(1)
    search.load(search.best())
    _cool(search, scale, falling(_COOL * unit, frozen), strictly)
    return search.best()


def _mean_size(problem: Problem) -> float:
    return max(float(problem.events.size.mean()), 1.0)


def _scale(problem: Problem, timetable: Timetable) -> float:
    """The timetable's cost, over what it would be under the standard objective."""
    if weights := post_enrolment_weights(problem):
        return max(sum(weights), 1) / 3
    standard = replace(problem, objective=post_enrolment())
    own, usual = (check(each, timetable).cost + len(problem.events) for each in (problem, standard))
    return own / usual


def _slack(search: Search) -> float:
    """To how many other periods an event could go without a clash: the mean over enrolments."""
    size = search.problem.events.size
    clear = np.count_nonzero(unblocked(search.state.schedule), axis=0)
    return float((clear - 1) @ size / max(size.sum(), 1))


def _main_schedule(size: float, unit: float, hot_share: float, frozen: float) -> CoolingSchedule:
    """A tight problem gets a long hot phase: that is when its few good timetables are found."""
    cold_share = np.interp(size, _SMALL, _COLD_SHARE)
    progress = hot_share + (1 - hot_share) * np.array([0, 0.05 + hot_share / 2, 1 - cold_share, 1])
    temperatures = [max(degree * unit, frozen) for degree in (_WARM, _MILD, _COOL, 0)]
    return [(0, _HOT * unit), *zip(progress, temperatures, strict=True)]


def _cool(search: Search, scale: float, schedule: CoolingSchedule, without: Without) -> None:
    events, size, sweep = search.problem.events, _mean_size(search.problem), new_sweep(search.state)
    usual = ((1 - _BY_SIZE) * size + _BY_SIZE * events.size) * scale * events.length
    surcharge = np.zeros(len(usual))
    chains = "chains" not in without and not isinstance(search, EjectionSearch)
    sweep.rates.unplacings = _UNPLACINGS * ("relaxation" not in without)
    sweep.rates.period_swaps = _PERIOD_SWAPS * chains
    for temperature in sweeping(search, sweep, schedule, without):
        degree = temperature / (size * scale)
        sweep.rates.chains = chains * _CHAINS * min(degree / _CHAINS_AT, 1) ** 3
        if degree < _MILD:
            surcharge = _DECAY * surcharge + _GROWTH * ~search.placed
        sweep.penalty[:] = usual * (max(_PENALTY, _PENALTY_PER_DEGREE * degree) + surcharge)


def sweeping(
    search: Search, sweep: Sweep, schedule: CoolingSchedule, without: Without
) -> Iterator[float]:
    """Cool once. Yields the temperature every few chunks, for setting rates and penalties."""
    run, thinning = search.run, Thinning(sweep.moved, _MEMORY)
    probability, rank = np.ones(len(sweep.moved)), int(_THINNED_ABOVE * (len(sweep.moved) - 1))
    for chunk, (size, temperature) in enumerate(cooling(run, schedule)):
        if chunk % _CHUNKS_PER_STEP == 0:
            if "thinning" not in without:
                activity = thinning.activity(probability)
                ceiling = np.partition(activity, rank)[rank] + 1
                probability = np.maximum(capped(activity, ceiling), _LEAST_PROBABILITY)
                resample(sweep, np.maximum(probability, ~search.placed), run.rng)
            yield temperature
        left = size - _try_chains(search, sweep, size, temperature)
        search.account(sweep_periods(search.state, sweep, left, temperature), temperature)


def _try_chains(search: Search, sweep: Sweep, size: int, temperature: float) -> int:
    """Spend a share of a chunk on chain moves, if the search has them. Returns the trials."""
    if not isinstance(search, EjectionSearch):
        return 0
    share = np.interp(search.state.hard.event["simple"].mean(), (0, 1), _CHAIN_SHARE)
    trials = int(share * size + search.run.rng.random())
    search.set_prices(sweep.penalty)
    search.anneal(trials, temperature)
    refresh(sweep.candidates.freeable, search.state.rooms.occupant)
    return trials
