"""Readings of "the probability of accepting a worse solution", from which annealing starts."""

import math

import numpy as np

from etp_exp.compiled.jit import Array, kernel
from etp_exp.search.costs.interface import change
from etp_exp.search.moves.neighbourhoods import Neighbourhood, propose
from etp_exp.search.state.state import State, attempt_evaluated
from etp_exp.solver.run import Run
from etp_exp.solver.search import Search

_SAMPLE_SIZE = 1000
_SAMPLE_TRIALS = 50_000
_WALK_TRIALS = 400_000
_MOST_OF_BUDGET = 0.1
_BISECTIONS = 40


def accepting_share(share: float, search: Search, moves: Neighbourhood) -> float:
    """The temperature that accepts this share of the current timetable's worsening moves."""
    rises = np.zeros(_SAMPLE_SIZE)
    found, trials = _sample(search.state, moves, rises, _affordable(search.run, _SAMPLE_TRIALS))
    search.run.count(trials)
    rises = rises[:found] if found else np.ones(1)
    low, high = 0.0, float(rises.max()) / -math.log(share)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if np.exp(-rises / middle).mean() < share else (low, middle)
    return high


def accepting_largest(
    probability: float, search: Search, moves: Neighbourhood, in_budget: bool
) -> float:
    """The temperature that accepts the largest rise along a random walk with this probability.

    The walk goes beyond a tight start, which offers few moves, and only mild ones.
    """
    trials = _affordable(search.run, _WALK_TRIALS) if in_budget else _WALK_TRIALS
    rise = _largest_rise(search.state, moves, trials)
    search.run.count(trials * in_budget)
    search.load(search.best())
    return rise / -math.log(probability)


def _affordable(run: Run, trials: int) -> int:
    return min(trials, int(_MOST_OF_BUDGET * run.remaining)) if run.counted else trials


@kernel
def _sample(state: State, moves: Neighbourhood, rises: Array, trials: int) -> tuple[int, int]:
    """Fill `rises` with those of worsening moves. Returns how many it found, and its trials."""
    found = 0
    for trial in range(trials):
        if found == len(rises):
            return found, trial
        if propose(moves, state):
            rises[found] = change(state.costs, state.move)
            found += rises[found] > 0
    return found, trials


@kernel
def _largest_rise(state: State, moves: Neighbourhood, trials: int) -> int:
    largest = 1
    for _ in range(trials):
        if propose(moves, state):
            rise = change(state.costs, state.move)
            largest = max(largest, rise)
            attempt_evaluated(state, rise, np.inf)
    return largest
