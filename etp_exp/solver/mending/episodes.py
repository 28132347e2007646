"""An episode: one attempt to mend a timetable near one event, by the Metropolis rule.

Only that event and those that it displaces are drawn, so the rest of the timetable stays as it is.
An unplaced event is inserted with ejection, and has a price that grows while it is out. A placed
one is now and then sent back to where it was published.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, count, item
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel
from etp_exp.compiled.random import below, exponential, uniform
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.search.ejection.chains import Chains, chain, new_chains
from etp_exp.search.moves.draws import room_change
from etp_exp.search.moves.insertion import ejected_weight, make_room
from etp_exp.search.state.state import State, attempt

_LONGEST_CHAIN, _WIDEST_CHAIN = 12, 4
_BACK = 0.03  # the share of draws that take an event to its published period
_ELSEWHERE = 0.01  # of the other draws of a placed event, those that move it


class Episodes(NamedTuple):
    chains: Chains
    period: Array  # [event], as published
    room: Array
    drawn: Array  # the events that an episode draws from come first
    is_drawn: Array  # [event]
    rates: Fields  # the temperature, and the growth of a price each time that its event is drawn


def new_episodes(problem: Problem, state: State, published: Timetable) -> Episodes:
    events = len(problem.events)
    return Episodes(
        chains=new_chains(problem, state.hard, np.ones(events), _LONGEST_CHAIN, _WIDEST_CHAIN),
        period=published.period,
        room=published.room,
        drawn=np.zeros(events, np.int64),
        is_drawn=np.zeros(events, np.bool_),
        rates=fields(temperature=1.0, growth=0.0),
    )


@kernel
def episode(state: State, work: Episodes, first: int, trials: int) -> int:
    """Returns the number of trials made, which is lower if it finds a new best timetable."""
    tally, move, rates, price = state.tally, state.move, work.rates, work.chains.price
    unplaced, cost, size, trial = tally.best_unplaced, tally.best_cost, 1, 0
    work.drawn[0], work.is_drawn[first] = first, True
    while trial < trials and tally.best_unplaced == unplaced and tally.best_cost == cost:
        trial += 1
        at = below(state.rng, size)
        event = work.drawn[at]
        if state.schedule.period[event] == UNPLACED:
            price[event] += rates.growth
        elif size > 1 and _is_as_published(state, work, event):
            size -= 1
            work.drawn[at], work.is_drawn[event] = work.drawn[size], False
            continue
        if not _prepare(state, work, event):
            continue
        if attempt(state, rates.temperature * exponential(state.rng) - ejected_weight(move, price)):
            for i in range(move.head.size):
                other = move.steps[i].event
                if not work.is_drawn[other]:
                    work.drawn[size], work.is_drawn[other] = other, True
                    size += 1
    for i in range(size):
        work.is_drawn[work.drawn[i]] = False
    return trial


@inline
def _is_as_published(state: State, work: Episodes, event: int) -> bool:
    in_room = work.room[event] == UNPLACED or work.room[event] == state.rooms.room[event]
    return in_room and work.period[event] == state.schedule.period[event]


@inline
def _prepare(state: State, work: Episodes, event: int) -> bool:
    """A move to the event's published period or to a random one, or a change of its room."""
    blocks, rng, period = work.chains.blocks, state.rng, work.period[event]
    origin, periods = state.schedule.period[event], count(blocks.periods, event)
    if uniform(rng) > _BACK or period == UNPLACED or not blocks.allowed[event, period]:
        if periods == 0 or (origin != UNPLACED and uniform(rng) > _ELSEWHERE):
            return False
        period = item(blocks.periods, event, below(rng, periods))
    if period == origin:
        return room_change(state, event)
    return chain(state, work.chains, event, period, NONE) and make_room(state)
