"""Choose the cheapest of several insertions, and make it: the step of every tabu search here."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import Array, Fields, fields, inline
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.insertion import eject, ejected_weight, insert, make_room
from etp_exp.search.state.board import CROWDED, blocker
from etp_exp.search.state.pool import Pool, follow, pool_of
from etp_exp.search.state.state import State, attempt


class Placing(NamedTuple):
    pool: Pool
    weight: Array  # what each event costs while it is unplaced
    best: Fields  # event, period, cost, ejected; and the least weight
    ejected: Array  # by the best insertion


def new_placing(state: State, weight: Array) -> Placing:
    weight = np.array(weight, np.float64)
    best = fields(event=NONE, period=0, cost=0.0, ejected=0, lightest=float(weight.min()))
    return Placing(pool_of(state.board.period), weight, best, np.zeros(len(weight), np.int64))


@inline
def forget(placing: Placing) -> None:
    placing.best.event, placing.best.cost = NONE, np.inf


@inline
def consider(state: State, placing: Placing, event: int, period: int, surcharge: float) -> None:
    """Keep this insertion if it is the cheapest so far. Rooms are sought only if it may be."""
    best, move, weight = placing.best, state.move, placing.weight
    state.tally.evaluations += 1
    if blocker(state.board, event, period) == CROWDED:
        hopeless = surcharge + 2 * best.lightest - weight[event] >= best.cost
        if hopeless and state.rules.event[event].simple:
            return
    if not insert(state.rules, state.board, move, event, period):
        return
    if surcharge + ejected_weight(move, weight) >= best.cost or not make_room(state):
        return
    cost = surcharge + ejected_weight(move, weight)
    if cost < best.cost:
        best.event, best.period, best.cost, best.ejected = event, period, cost, 0
        for i in range(move.head.size):
            if move.steps[i].period == UNPLACED:
                placing.ejected[best.ejected] = move.steps[i].event
                best.ejected += 1


@inline
def make_best(state: State, placing: Placing) -> bool:
    """Make the cheapest insertion, if there was one. It stays prepared, for the caller to read."""
    best, unplaced = placing.best, state.tally.unplaced
    if best.event == NONE:
        return False
    insert(state.rules, state.board, state.move, best.event, best.period)
    for i in range(best.ejected):
        eject(state.rules.event, state.board.period, state.move, placing.ejected[i])
    if not attempt(state, np.inf):
        return False
    follow(placing.pool, state.move, unplaced)
    return True
