"""The Metropolis rule over any neighbourhood. At temperature 0 it is hill climbing."""

import math

import numpy as np

from etp_exp.search.costs.interface import change
from etp_exp.search.jit import Array, kernel
from etp_exp.search.neighbourhoods import Neighbourhood, propose
from etp_exp.search.random import exponential
from etp_exp.search.state import State, attempt, perfect

_SAMPLE_SIZE = 1000
_SAMPLE_TRIALS = 50 * _SAMPLE_SIZE


@kernel
def anneal(state: State, neighbourhood: Neighbourhood, trials: int, temperature: float) -> int:
    """Accept each move with probability exp(−delta / T). Returns the number of trials made."""
    for trial in range(trials):
        if not propose(neighbourhood, state):
            continue
        if attempt(state, temperature * exponential(state.rng)) and perfect(state.tally):
            return trial + 1
    return trials


def temperature_accepting(share: float, state: State, neighbourhood: Neighbourhood) -> float:
    """The temperature at which this share of the worsening moves from here would be accepted."""
    rises = np.zeros(_SAMPLE_SIZE, np.int64)
    values, counts = np.unique(rises[: _sample(state, neighbourhood, rises)], return_counts=True)
    sample = list(zip(values.tolist(), counts.tolist(), strict=True)) or [(1, 1)]

    low, high = (sample[end][0] / -math.log(share) for end in (0, -1))
    while high > 1.001 * low:
        middle = math.sqrt(low * high)
        too_hot = sum(n * (math.exp(-rise / middle) - share) for rise, n in sample) > 0
        low, high = (low, middle) if too_hot else (middle, high)
    return high


@kernel
def _sample(state: State, neighbourhood: Neighbourhood, rises: Array) -> int:
    found = 0
    for _ in range(_SAMPLE_TRIALS):
        if found < len(rises) and propose(neighbourhood, state):
            rises[found] = change(state.costs, state.move)
            found += rises[found] > 0
    return found
