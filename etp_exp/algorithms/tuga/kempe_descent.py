"""Tuga et al.'s KCHeuristic (Fig. 4): a descent over k-pair Kempe chains."""

import numpy as np

from etp_exp.compiled.jit import Array, inline, kernel
from etp_exp.compiled.random import below
from etp_exp.search.moves.draws import random_period
from etp_exp.search.moves.standard import kempe
from etp_exp.search.state.state import State, attempt
from etp_exp.solver.search import Search

_CHAIN = np.dtype([("event", np.int64), ("origin", np.int64), ("period", np.int64)])
_TRIALS_PER_CALL = 100


def descend(search: Search, trials: int, most_pairs: int) -> None:
    """Try so many k-pair moves, k up to `most_pairs`, and keep those that cost nothing."""
    chains, run = np.zeros(most_pairs, _CHAIN), search.run
    while trials > 0 and not run.done:
        size = int(min(trials, _TRIALS_PER_CALL, run.remaining if run.counted else trials))
        _descend(search.state, chains, size)
        run.count(size)
        trials -= size


@kernel
def _descend(state: State, chains: Array, trials: int) -> None:
    for _ in range(trials):
        _k_pair_move(state, chains, 1 + below(state.rng, len(chains)))


@inline
def _k_pair_move(state: State, chains: Array, pairs: int) -> None:
    """Move a chain in each of some disjoint pairs of periods, and back if the cost rose."""
    events, before, made = len(state.schedule.period), state.tally.cost, 0
    while pairs > 0 or (made > 0 and (pairs < 0 or state.tally.cost > before)):  # all or none
        if pairs > 0:
            event = below(state.rng, events)
            origin = state.schedule.period[event]
            period = random_period(state.hard, state.rng, event)
        else:
            made -= 1
            event, origin, period = chains[made].event, chains[made].period, chains[made].origin
        limit = before - state.tally.cost if pairs == 1 else np.inf
        moved = (
            _unvisited(chains, made, origin, period)
            and kempe(state, event, period, True, events)
            and attempt(state, limit)
        )
        if moved and pairs > 0:
            chains[made].event, chains[made].origin, chains[made].period = event, origin, period
            made += 1
        pairs -= 1


@inline
def _unvisited(chains: Array, made: int, a: int, b: int) -> bool:
    for i in range(made):
        if chains[i].origin in (a, b) or chains[i].period in (a, b):
            return False
    return True
