"""The Metropolis rule over any neighbourhood. At temperature 0 it is hill climbing."""

import math

from etp_exp.compiled.jit import kernel
from etp_exp.compiled.random import exponential
from etp_exp.search.costs.interface import change
from etp_exp.search.moves.neighbourhoods import Neighbourhood, propose
from etp_exp.search.state.state import State, attempt, perfect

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


def temperature_accepting(probability: float, state: State, neighbourhood: Neighbourhood) -> float:
    """The temperature at which the mean worsening move is accepted with this probability."""
    return _mean_rise(state, neighbourhood) / -math.log(probability)


@kernel
def _mean_rise(state: State, neighbourhood: Neighbourhood) -> float:
    total = found = 0
    for _ in range(_SAMPLE_TRIALS):
        if found < _SAMPLE_SIZE and propose(neighbourhood, state):
            rise = max(change(state.costs, state.move), 0)
            total, found = total + rise, found + (rise > 0)
    return total / found if found else 1.0
