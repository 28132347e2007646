"""Annealing in which events may be unplaced, at a price.

Leaving an event out for a while opens paths that a search of feasible timetables lacks, and no
construction is needed. Without soft costs it is a search for feasibility.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.problem import UNPLACED
from etp_exp.search.bits import count
from etp_exp.search.board import CROWDED, blocker
from etp_exp.search.draws import random_period, room_change, transfer_or_swap
from etp_exp.search.insertion import ejected_weight, insert, make_room
from etp_exp.search.jit import Array, Fields, fields, inline, kernel
from etp_exp.search.moves import kempe, unplace
from etp_exp.search.pool import Pool, follow, pool_of
from etp_exp.search.random import below, exponential, uniform
from etp_exp.search.state import State, attempt, perfect


class Mix(NamedTuple):
    """The shares of the trials. What remains goes to transfers and swaps."""

    insert: float = 0.0  # falls to the others while no event is unplaced
    unplace: float = 0.0
    kempe: float = 0.0
    room: float = 0.0
    displace: float = 0.5  # of the moves to a period without conflict: swap with an event there
    longest_chain: int = 1 << 30


class Open(NamedTuple):
    pool: Pool
    penalty: Array  # [event], while it is unplaced
    rule: Fields  # the running sums of a mix


def new_open(state: State, penalty: Array, mix: Mix) -> Open:
    bounds = np.cumsum([mix.unplace, mix.kempe, mix.room, mix.insert]).tolist()
    rule = fields(
        **dict(zip(("unplace", "kempe", "room", "insert"), map(float, bounds), strict=True)),
        displace=float(mix.displace),
        longest_chain=mix.longest_chain,
    )
    return Open(pool_of(state.board.period), np.array(penalty, np.float64), rule)


@kernel
def anneal_openly(state: State, open_: Open, trials: int, temperature: float) -> int:
    """Apply the Metropolis rule to the cost plus the penalties. Returns the trials made."""
    for trial in range(trials):
        limit, unplaced = temperature * exponential(state.rng), state.tally.unplaced
        if not _propose(state, open_, limit):
            continue
        head = state.move.head
        pooled = min(head.a, head.b) == UNPLACED
        if pooled:
            limit -= ejected_weight(state.move, open_.penalty)
        if attempt(state, limit):
            if pooled:
                follow(open_.pool, state.move, unplaced)
            if perfect(state.tally):
                return trial + 1
    return trials


@inline
def _propose(state: State, open_: Open, limit: float) -> bool:
    rules, board, rng, rule = state.rules, state.board, state.rng, open_.rule
    kind, event = uniform(rng), below(rng, len(board.period))
    if state.tally.unplaced and rule.room <= kind < rule.insert:
        event = open_.pool.events[below(rng, state.tally.unplaced)]
    if board.period[event] == UNPLACED:
        return count(rules.periods, event) > 0 and _insertion(state, open_, event, limit)
    if kind >= rule.room:
        return transfer_or_swap(state, event, rule.displace)
    if kind >= rule.kempe:
        return room_change(state, event)
    if kind >= rule.unplace:
        return kempe(state, event, random_period(rules, rng, event), False, rule.longest_chain)
    return unplace(state, event)


@inline
def _insertion(state: State, open_: Open, event: int, limit: float) -> bool:
    """To eject two events or more is worth staging only when the limit is unusually high."""
    rules, board = state.rules, state.board
    period = random_period(rules, state.rng, event)
    if blocker(board, event, period) == CROWDED and limit < 0.5 * open_.penalty[event]:
        return False
    return insert(rules, board, state.move, event, period) and make_room(state)
