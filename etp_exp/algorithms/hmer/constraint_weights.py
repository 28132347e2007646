"""Learn which events are hard to place (Hmer and Mouhoub 2016, 3.1.1).

A cheap search over complete assignments runs for some cycles, and a conflict gains weight each
time that it is violated. An event's weighted degree is the sum over its conflicts.
"""

from typing import Literal, NamedTuple

import numpy as np

from etp_exp.compiled.bits import span
from etp_exp.compiled.jit import Array, inline, kernel
from etp_exp.compiled.random import below, uniform
from etp_exp.search.state.constraints import Constraints
from etp_exp.solver.search import Search

Learner = Literal["hill_climbing", "ant_colony"]

_SWEEPS = 3  # of hill climbing over all events, from a random assignment
_ANTS = 3
_EVAPORATION = 0.1
_LEAST_PHEROMONE = 0.01


class _Assignment(NamedTuple):
    period: Array
    clashes: Array  # scratch: by period, for one event
    degree: Array


def weighted_degrees(search: Search, learner: Learner, cycles: int) -> Array:
    hard, rng = search.state.hard, search.state.rng
    events, periods = hard.allowed.shape
    degree = np.diff(hard.neighbours.start).astype(np.int64)
    work = _Assignment(np.zeros(events, np.int64), np.zeros(periods), degree)
    pheromone = hard.allowed.astype(np.float64)
    for _ in range(cycles):
        if search.run.done:
            break
        if learner == "hill_climbing":
            work.period[:] = search.run.rng.integers(periods, size=events)
            _climb(hard, rng, work)
            continue
        tours = []
        for _ in range(_ANTS):
            work.period[:] = -1
            tours.append((_walk(hard, rng, work, pheromone), work.period.copy()))
        pheromone[:] = np.maximum((1 - _EVAPORATION) * pheromone, _LEAST_PHEROMONE) * hard.allowed
        pheromone[np.arange(events), min(tours, key=lambda tour: tour[0])[1]] += _EVAPORATION
    return degree


@inline
def _count_clashes(hard: Constraints, work: _Assignment, event: int) -> None:
    for period in range(len(work.clashes)):
        work.clashes[period] = 0
    for i in span(hard.neighbours, event):
        period = work.period[hard.neighbours.items[i]]
        if period >= 0:
            work.clashes[period] += 1


@inline
def _weigh(hard: Constraints, work: _Assignment) -> int:
    """Add one to the weight of each violated conflict, and count them."""
    violated = 0
    for event in range(len(work.period)):
        for i in span(hard.neighbours, event):
            if work.period[hard.neighbours.items[i]] == work.period[event]:
                work.degree[event] += 1
                violated += 1
    return violated // 2


@kernel
def _climb(hard: Constraints, rng: Array, work: _Assignment) -> None:
    """Move each event to a period of fewest clashes."""
    for _ in range(_SWEEPS):
        for event in range(len(work.period)):
            _count_clashes(hard, work, event)
            least, ties = np.inf, 0
            for i in span(hard.periods, event):
                clashes = work.clashes[hard.periods.items[i]]
                if clashes <= least:
                    least, ties = clashes, 1 if clashes < least else ties + 1
                    if below(rng, ties) == 0:
                        work.period[event] = hard.periods.items[i]
        _weigh(hard, work)


@kernel
def _walk(hard: Constraints, rng: Array, work: _Assignment, pheromone: Array) -> int:
    """One ant draws each event's period in proportion to pheromone / (1 + clashes)⁴."""
    for event in range(len(work.period)):
        _count_clashes(hard, work, event)
        total = 0.0
        for i in span(hard.periods, event):
            period = hard.periods.items[i]
            probability = pheromone[event, period] / (1 + work.clashes[period]) ** 4
            total += probability
            if uniform(rng) * total < probability:
                work.period[event] = period
    return _weigh(hard, work)
