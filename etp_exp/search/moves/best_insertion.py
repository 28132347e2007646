"""Choose the cheapest of several insertions, and make it: the step of every tabu search here."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import Array, Fields, fields, inline
from etp_exp.compiled.random import below
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.insertion import eject, ejected_weight, insert, make_room
from etp_exp.search.moves.move import Move
from etp_exp.search.state.schedule import SEVERAL, blocker
from etp_exp.search.state.state import State, attempt


class BestInsertion(NamedTuple):
    events: Array  # the `tally.unplaced` unplaced ones come first
    position: Array  # [event]: its index in `events`
    weight: Array  # what each event costs while it is unplaced
    best: Fields  # event, period, cost, ejected; and the least weight
    ejected: Array  # by the best insertion


def new(state: State, weight: Array) -> BestInsertion:
    weight = np.array(weight, np.float64)
    best = fields(event=NONE, period=0, cost=0.0, ejected=0, lightest=float(weight.min()))
    events = np.argsort(state.schedule.period != UNPLACED, kind="stable")
    return BestInsertion(events, np.argsort(events), weight, best, np.zeros_like(events))


@inline
def draw_unplaced(insertion: BestInsertion, rng: Array, drawn: int, unplaced: int) -> int:
    """A random unplaced event, other than the `drawn` that were drawn just before."""
    event = insertion.events[drawn + below(rng, unplaced - drawn)]
    _put(insertion.events, insertion.position, event, drawn)
    return event


@inline
def _put(events: Array, position: Array, event: int, index: int) -> None:
    other, old = events[index], position[event]
    events[old], position[other] = other, old
    events[index], position[event] = event, index


@inline
def reset(insertion: BestInsertion) -> None:
    insertion.best.event, insertion.best.cost = NONE, np.inf


@inline
def consider(state: State, insertion: BestInsertion, event: int, period: int, extra: float) -> None:
    """Keep this insertion if, at an `extra` cost, it is the cheapest so far."""
    best, move, weight = insertion.best, state.move, insertion.weight
    state.tally.evaluations += 1
    if blocker(state.schedule, event, period) == SEVERAL:
        hopeless = extra + 2 * best.lightest - weight[event] >= best.cost
        if hopeless and state.hard.event[event].simple:
            return
    if not insert(state.hard, state.schedule, move, event, period):
        return
    if extra + ejected_weight(move, weight) >= best.cost or not make_room(state):
        return
    cost = extra + ejected_weight(move, weight)
    if cost < best.cost:
        best.event, best.period, best.cost, best.ejected = event, period, cost, 0
        for i in range(move.head.size):
            if move.steps[i].period == UNPLACED:
                insertion.ejected[best.ejected] = move.steps[i].event
                best.ejected += 1


@inline
def make_best(state: State, insertion: BestInsertion) -> bool:
    """Make the cheapest insertion, if there was one. It stays prepared, for the caller to read."""
    best, unplaced = insertion.best, state.tally.unplaced
    if best.event == NONE:
        return False
    insert(state.hard, state.schedule, state.move, best.event, best.period)
    for i in range(best.ejected):
        eject(state.hard.event, state.schedule.period, state.move, insertion.ejected[i])
    if not attempt(state, np.inf):
        return False
    follow_unplaced(insertion, state.move, unplaced)
    return True


@inline
def follow_unplaced(insertion: BestInsertion, move: Move, unplaced: int) -> None:
    """Bring the list up to date with a move that was made when so many events were unplaced."""
    for i in range(move.head.size):
        step = move.steps[i]
        if min(step.origin, step.period) == UNPLACED:
            unplaced -= step.origin == UNPLACED
            _put(insertion.events, insertion.position, step.event, unplaced)
            unplaced += step.origin != UNPLACED
