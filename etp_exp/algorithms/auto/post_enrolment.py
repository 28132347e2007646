"""Lower the cost of a post-enrolment timetable, in which each student has chosen their own events.

An event may be unplaced during the search, for a price. This module sets the temperatures and those
prices. Both are given in *units*: the mean number of students at an event, times `_cost_scale`.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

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
from etp_exp.solver.phases import Phase, anneal_in_phases
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

# Each phase has a share of the budget that remains.
_WALK_SHARE = 0.008
_PILOT_SHARE = 0.01
_COOLING_SHARES = (0.04, 0.985)  # the short cooling often solves an easy problem

_PILOT_TEMPERATURE = 0.2
_COOL_TEMPERATURE = 0.055  # the polish starts here, and the main cooling passes it near its end

# An unplaced event's price starts at this multiple of the first temperature.
_FIRST_PRICE = 6
_PRICE_SHARE_BY_SIZE = 0.3  # this part of the price is in proportion to the event's size
_PRICE_STEERING = 0.02  # how fast all prices rise, in a chunk, when too many events are out
_CLOSING_PRICE_GROWTH = 1.05  # in a chunk, for an event that is still out near the end

# The rates of the sweep's other moves.
_UNPLACING_RATE = 0.3
_PERIOD_SWAP_RATE = 0.05
_CHAIN_RATE = 0.2
_FULL_CHAIN_TEMPERATURE = 0.3  # below it, the rate of chains falls with the temperature's cube


@dataclass(frozen=True)
class PostEnrolmentSettings:
    """The settings that analysis/tuning searches over."""

    heat: float = 0.12  # the first temperature, if every event had endless free periods
    heat_by_slack: float = 0.105  # this is added to it, divided by the mean number of free periods
    fall: float = 2.7  # the temperature falls by this factor during the warm part of a cooling
    unplaced: float = 0.016  # the share of events that the price is steered to keep out
    closed: float = 0.85  # the share of a cooling after which none should be out
    insertions: float = 0.42  # the share of visits that go to an unplaced event
    reinforcement: float = 1.4  # the discount on an event's usual period, in temperatures
    memory: float = 2000  # the trials for each event in which that discount fades


_TUNED = PostEnrolmentSettings()


def anneal_post_enrolment(
    problem: Problem,
    timetable: Timetable,
    run: Run,
    without: Without,
    settings: PostEnrolmentSettings = _TUNED,
) -> Timetable:
    """Walk at random to see how tight the problem is, and then anneal it in phases."""
    size, scale = _mean_size(problem), _cost_scale(problem, timetable)
    unit, frozen = size * scale, _last_temperature(problem)
    if sweep_can_price(problem) and not needs_ejection(problem):
        search = Search(problem, timetable, run)
    else:
        search = EjectionSearch(problem, timetable, run, without)
    walk = partial(_cool, search, unit, settings, (*without, "reinforcement"), falling(unit, unit))
    walk(run.portion(_WALK_SHARE))  # this one only leaves the start behind
    before = search.current()
    walk(run.portion(_WALK_SHARE))
    if "hot_start" not in without:
        settings = _for_tightness(settings, search, before)

    def restore_best() -> None:
        search.load(search.best())

    cool = partial(_cool, search, unit, settings, without)
    cool_strictly = partial(
        _cool, search, unit, settings, (*without, "relaxation", "reinforcement")
    )
    schedule = _main_schedule(size, unit, frozen, settings)
    restore_best()
    anneal_in_phases(
        run,
        pilot=Phase(
            _PILOT_SHARE, partial(cool_strictly, falling(_PILOT_TEMPERATURE * unit, frozen))
        ),
        main=[Phase(share, partial(cool, schedule)) for share in _COOLING_SHARES],
        restore_best=restore_best,
        polish=partial(cool_strictly, falling(_COOL_TEMPERATURE * unit, frozen)),
    )
    return search.best()


def _mean_size(problem: Problem) -> float:
    return max(float(problem.events.size.mean()), 1.0)


def _cost_scale(problem: Problem, timetable: Timetable) -> float:
    """How many times larger the costs are than under the standard objective."""
    weights = post_enrolment_weights(problem)
    if weights:
        return max(sum(weights), 1) / 3
    standard = replace(problem, objective=post_enrolment())
    own, usual = (check(each, timetable).cost + len(problem.events) for each in (problem, standard))
    return own / usual


def _by_event_size(size: float, *, small: float, large: float) -> float:
    """One value for events of up to 9 students, another from 12, and a blend between them.

    Where events are small, single units of cost matter. The cold end is then longer and colder.
    """
    return float(np.interp(size, (9, 12), (small, large)))


def _last_temperature(problem: Problem) -> float:
    size = _mean_size(problem)
    return float(_by_event_size(size, small=0.04, large=0.06) * size**0.55 * least_weight(problem))


def _for_tightness(
    settings: PostEnrolmentSettings, search: Search, before: Timetable
) -> PostEnrolmentSettings:
    """Adapt the settings to how freely the events can move. `before` is from before a random walk.

    The *slack* is the number of other periods in which an event would not clash. The *overlap* is
    the share of events that the walk has left in their periods. Both are weighted by students.

    The large events of a tight problem settle at a higher temperature, so it starts hotter. Strong
    reinforcement would trap events that can hardly move. It therefore gets less, and more events
    are kept out to make room.
    """
    size, schedule = search.problem.events.size, search.state.schedule
    weights = size / max(size.sum(), 1)
    slack = (np.count_nonzero(unblocked(schedule), axis=0) - 1) @ weights
    overlap = min((schedule.period == before.period) @ weights, 0.3)
    heat = settings.heat + (settings.heat_by_slack + 1.2 * overlap) / max(slack, 0.01)

    def by_overlap(loose: float, tight: float) -> float:
        return float(np.interp(overlap, (0.05, 0.2), (loose, tight)))

    return replace(
        settings,
        heat=float(min(heat, 0.85)),
        reinforcement=by_overlap(settings.reinforcement, tight=0.9),
        memory=by_overlap(settings.memory, tight=600),
        unplaced=by_overlap(settings.unplaced, tight=0.035),
    )


def _main_schedule(
    size: float, unit: float, frozen: float, settings: PostEnrolmentSettings
) -> CoolingSchedule:
    """Most of the time goes to the warm part, because the large events settle there."""
    hot, warm = settings.heat, settings.heat / settings.fall
    cool = min(_COOL_TEMPERATURE, warm / 2)
    warm_share = _by_event_size(size, small=0.55, large=0.72)
    in_units = (0, hot), (warm_share, warm), ((1 + warm_share) / 2, cool), (1, 0)
    return [(progress, max(temperature * unit, frozen)) for progress, temperature in in_units]


def _cool(
    search: Search,
    unit: float,
    settings: PostEnrolmentSettings,
    without: Without,
    schedule: CoolingSchedule,
    run: Run,
) -> None:
    """One cooling. Its prices are steered to keep a few events out, and none near the end."""
    search.run = run
    events, sweep = search.problem.events, new_sweep(search.state)
    rates, price = sweep.rates, sweep.penalty
    has_chains = "chains" not in without and not isinstance(search, EjectionSearch)
    is_relaxed = "relaxation" not in without
    rates.insertions = settings.insertions
    if has_chains:
        rates.period_swaps = _PERIOD_SWAP_RATE
    if is_relaxed:
        rates.unplacings = _UNPLACING_RATE
    by_size = _PRICE_SHARE_BY_SIZE * events.size / _mean_size(search.problem)
    price[:] = _FIRST_PRICE * schedule[0][1] * (1 - _PRICE_SHARE_BY_SIZE + by_size) * events.length
    for temperature in sweeping(search, sweep, schedule, without, settings.memory):
        if has_chains:
            rates.chains = _CHAIN_RATE * min(temperature / unit / _FULL_CHAIN_TEMPERATURE, 1) ** 3
        # This is 1 until the last quarter before the closing, in which it falls to 0.
        openness = min(max(4 * (1 - run.progress / settings.closed), 0), 1)
        rates.reinforcement = settings.reinforcement * temperature * min(3 * openness, 1)
        wanted_out = settings.unplaced * len(price) * openness
        if is_relaxed and wanted_out:
            excess = (search.score.unplaced - wanted_out) / max(wanted_out, 0.5)
            price *= math.exp(_PRICE_STEERING * min(excess, 3))
        elif not search.complete:
            price[~search.placed] *= _CLOSING_PRICE_GROWTH
