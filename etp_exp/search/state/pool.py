"""The unplaced events, as a list that can be drawn from."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.jit import Array, inline
from etp_exp.compiled.random import below
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.move import Move


class Pool(NamedTuple):
    """The first `tally.unplaced` entries of `events` are the unplaced ones."""

    events: Array
    position: Array


def pool_of(period: Array) -> Pool:
    events = np.argsort(period != UNPLACED, kind="stable")
    return Pool(events, np.argsort(events))


@inline
def _put(pool: Pool, event: int, position: int) -> None:
    other, old = pool.events[position], pool.position[event]
    pool.events[old], pool.position[other] = other, old
    pool.events[position], pool.position[event] = event, position


@inline
def draw_unplaced(pool: Pool, rng: Array, drawn: int, size: int) -> int:
    """A random unplaced event, other than the `drawn` that were drawn just before."""
    event = pool.events[drawn + below(rng, size - drawn)]
    _put(pool, event, drawn)
    return event


@inline
def follow(pool: Pool, move: Move, size: int) -> None:
    """Bring the pool up to date with a move that was made when it had `size` events."""
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin == UNPLACED:
            size -= 1
            _put(pool, step.event, size)
        elif step.period == UNPLACED:
            _put(pool, step.event, size)
            size += 1
