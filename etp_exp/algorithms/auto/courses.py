"""Lower the cost of a course timetable: the temperatures, and the price of an unplaced event."""

import math
from dataclasses import dataclass, replace

import numpy as np

from etp_exp.algorithms.auto.ejection import EjectionSearch, needs_ejection
from etp_exp.algorithms.auto.ingredients import Without
from etp_exp.algorithms.auto.sweeping import sweeping
from etp_exp.algorithms.auto.weights import least_weight
from etp_exp.problem import Problem, Timetable, check
from etp_exp.problem.objective import post_enrolment, post_enrolment_weights
from etp_exp.search.state.schedule import unblocked
from etp_exp.search.sweep.sweep import new_sweep, sweep_can_price
from etp_exp.solver.cooling import CoolingSchedule, falling
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

# Shares of what remains; the rest polishes the best. The short cooling solves easy problems.
_WALK, _PILOT, _COOLINGS = 0.008, 0.01, (0.04, 0.985)

# Temperatures and prices are in units of the mean event size, times the `_scale`.
_PILOT_HEAT, _COOL = 0.2, 0.055
_BY_OVERLAP, _MOST_OVERLAP, _HOTTEST = 1.2, 0.3, 0.85
# Strong habits trap events that can hardly move. Between these overlaps the settings go to these.
_TIGHT_OVERLAP = (0.05, 0.2)
_TIGHT = {"reinforcement": 0.9, "memory": 600, "unplaced": 0.035}
# Where events are small, single units of cost matter, and so the cold end is longer and colder.
_SMALL, _WARM_SHARE, _FROZEN = (9, 12), (0.55, 0.72), (0.04, 0.06)
_FIRST_PRICE, _BY_SIZE = 6, 0.3  # the first is per degree of temperature
_STEERING, _CLOSING = 0.02, 1.05  # for each chunk

_UNPLACINGS, _PERIOD_SWAPS = 0.3, 0.05
_CHAINS, _CHAINS_AT = 0.2, 0.3  # at that temperature, and in proportion to its cube


@dataclass(frozen=True)
class CourseSettings:
    """What analysis/tuning searches over."""

    heat: float = 0.12  # the first temperature, if there is endless slack
    heat_by_slack: float = 0.105
    fall: float = 2.7  # by this factor during the warm share of a cooling
    unplaced: float = 0.016  # the share of events that the price is steered to keep out
    closed: float = 0.85  # the share of a cooling after which none should be
    insertions: float = 0.42
    reinforcement: float = 1.4  # in units of the temperature
    memory: float = 2000  # in trials for each event


_TUNED = CourseSettings()


def anneal_courses(
    problem: Problem,
    timetable: Timetable,
    run: Run,
    without: Without,
    settings: CourseSettings = _TUNED,
) -> Timetable:
    """Walk at random to see how tight it is, cool briefly for an early result, then in full."""
    size, scale = _mean_size(problem), _scale(problem, timetable)
    unit, strictly = size * scale, (*without, "relaxation", "reinforcement")
    frozen = float(np.interp(size, _SMALL, _FROZEN)) * size**0.55 * least_weight(problem)
    if sweep_can_price(problem) and not needs_ejection(problem):
        search = Search(problem, timetable, run)
    else:
        search = EjectionSearch(problem, timetable, run, without)
    for _ in range(2):
        search.run, before = run.portion(_WALK), search.current()
        _cool(search, scale, falling(unit, unit), (*without, "reinforcement"), settings)
    if "hot_start" not in without:
        settings = _for_tightness(settings, search, before)
    search.run = run.portion(_PILOT)
    search.load(search.best())
    _cool(search, scale, falling(_PILOT_HEAT * unit, frozen), strictly, settings)
    schedule = _schedule(size, unit, frozen, settings)
    for share in _COOLINGS:
        search.run = run.portion(share)
        _cool(search, scale, schedule, without, settings)
    search.run = run.portion(1)
    search.load(search.best())
    _cool(search, scale, falling(_COOL * unit, frozen), strictly, settings)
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


def _for_tightness(settings: CourseSettings, search: Search, before: Timetable) -> CourseSettings:
    """The tighter the problem, the hotter it is when its large events settle.

    The slack is the number of other periods where an event would not clash, and the overlap is
    whether a random walk from `before` has left it in its period. Both are means over enrolments.
    """
    size, schedule = search.problem.events.size, search.state.schedule
    weights = size / max(size.sum(), 1)
    slack = (np.count_nonzero(unblocked(schedule), axis=0) - 1) @ weights
    overlap = min((schedule.period == before.period) @ weights, _MOST_OVERLAP)
    heat = settings.heat + (settings.heat_by_slack + _BY_OVERLAP * overlap) / max(slack, 0.01)
    others = {
        name: float(np.interp(overlap, _TIGHT_OVERLAP, (getattr(settings, name), tight)))
        for name, tight in _TIGHT.items()
    }
    return replace(settings, heat=float(min(heat, _HOTTEST)), **others)


def _schedule(size: float, unit: float, frozen: float, settings: CourseSettings) -> CoolingSchedule:
    """The large events settle during the warm share."""
    hot = settings.heat
    warm, warm_share = hot / settings.fall, float(np.interp(size, _SMALL, _WARM_SHARE))
    degrees = {0: hot, warm_share: warm, (1 + warm_share) / 2: min(_COOL, warm / 2), 1: 0}
    return [(progress, max(degree * unit, frozen)) for progress, degree in degrees.items()]


def _cool(
    search: Search,
    scale: float,
    schedule: CoolingSchedule,
    without: Without,
    settings: CourseSettings,
) -> None:
    events, size, sweep = search.problem.events, _mean_size(search.problem), new_sweep(search.state)
    chains = "chains" not in without and not isinstance(search, EjectionSearch)
    rates, price = sweep.rates, sweep.penalty
    rates.unplacings = _UNPLACINGS * ("relaxation" not in without)
    rates.period_swaps, rates.insertions = _PERIOD_SWAPS * chains, settings.insertions
    by_size = 1 - _BY_SIZE + _BY_SIZE * events.size / size
    price[:] = _FIRST_PRICE * schedule[0][1] * by_size * events.length
    for temperature in sweeping(search, sweep, schedule, without, settings.memory):
        rates.chains = chains * _CHAINS * min(temperature / (size * scale) / _CHAINS_AT, 1) ** 3
        # 1 until the last quarter before the closing, in which it falls to 0.
        openness = min(max(4 * (1 - search.run.progress / settings.closed), 0), 1)
        rates.reinforcement = settings.reinforcement * temperature * min(3 * openness, 1)
        if wanted := settings.unplaced * len(price) * openness * bool(rates.unplacings):
            excess = (search.score.unplaced - wanted) / max(wanted, 0.5)
            price *= math.exp(_STEERING * min(excess, 3))
        elif not search.complete:
            price[~search.placed] *= _CLOSING
