"""The Metropolis rule over chain moves, on the cost plus a price for each unplaced event."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, count, item
from etp_exp.compiled.jit import Array, Fields, fields, inline, kernel
from etp_exp.compiled.random import below, exponential, uniform
from etp_exp.problem import UNPLACED, Problem
from etp_exp.search.costs.interface import change
from etp_exp.search.ejection.chains import Chains, chain, new_chains
from etp_exp.search.moves import best_insertion
from etp_exp.search.moves.best_insertion import BestInsertion, follow_unplaced
from etp_exp.search.moves.draws import random_room
from etp_exp.search.moves.insertion import ejected_weight, make_room
from etp_exp.search.moves.move import ANY_ROOM, add, begin, moving
from etp_exp.search.moves.standard import unplace
from etp_exp.search.rooms.interface import occupant
from etp_exp.search.state.schedule import FREE, SEVERAL, blocker, clear_but_for
from etp_exp.search.state.state import State, attempt_evaluated, perfect

_LONGEST_CHAIN, _WIDEST_CHAIN = 16, 5
_DRAWS = 16


class Ejections(NamedTuple):
    """`chains.price` is `usual`, plus a surcharge that grows while the event is unplaced."""

    chains: Chains
    usual: Array
    unplaced: BestInsertion  # for its list of them
    day: Array  # [period]: the first period of its day, and their number
    rates: Fields
    rises: Fields  # of the moves between placed events that would raise the cost


def new_ejections(problem: Problem, state: State) -> Ejections:
    price, day = np.ones(len(problem.events)), state.hard.day
    return Ejections(
        chains=new_chains(problem, state.hard, price, _LONGEST_CHAIN, _WIDEST_CHAIN),
        usual=price.copy(),
        unplaced=best_insertion.new(state, price),
        day=np.column_stack([np.searchsorted(day, day), np.bincount(day)[day]]),
        rates=fields(
            eagerness=1.0,  # how many times as often as a placed event an unplaced one is drawn
            growth=0.0,  # of an unplaced event's surcharge, each time that it is drawn
            memory=0.0,  # the share of its surcharge that an event keeps when it is placed
            leeway=1.0,  # a chain goes on while the ejected cost up to this many times the limit
            unplacings=0.0,  # this and the rest are shares of the draws of placed events
            rooms=0.0,
            chains=0.0,  # to any period. The other draws look for a transfer or a swap
            within_day=0.0,
            displace=0.0,  # of the transfers: swap with the event in a suitable room
        ),
        rises=fields(count=0, total=0, least=np.iinfo(np.int64).max),
    )


def list_unplaced(search: Ejections, state: State) -> None:
    """Call this after anything else has changed the state."""
    events = search.unplaced.events
    events[:] = np.argsort(state.schedule.period != UNPLACED, kind="stable")
    search.unplaced.position[events] = np.arange(len(events))


@kernel
def anneal_chains(
    state: State, search: Ejections, trials: int, temperature: float, until_complete: bool
) -> int:
    """Returns the number of trials made. Without unplacings, only insertions eject."""
    rng, rates, tally, price = state.rng, search.rates, state.tally, search.chains.price
    for trial in range(trials):
        if perfect(tally) or (until_complete and tally.unplaced == 0):
            return trial
        event, limit = _draw_event(state, search), temperature * exponential(rng)
        inserting = state.schedule.period[event] == UNPLACED
        if inserting:
            price[event] += rates.growth
        if not _prepare(state, search, event, limit):
            continue
        if inserting and not make_room(state):
            continue
        tally.evaluations += 1
        delta, before = change(state.costs, state.move), tally.unplaced
        penalty = ejected_weight(state.move, price)
        if delta > 0 and penalty == 0:
            rises = search.rises
            rises.count, rises.total = rises.count + 1, rises.total + delta
            rises.least = min(rises.least, delta)
        if attempt_evaluated(state, delta, limit - penalty):
            follow_unplaced(search.unplaced, state.move, before)
            _forgive(state, search)
    return trials


@inline
def _draw_event(state: State, search: Ejections) -> int:
    events, unplaced = len(state.schedule.period), state.tally.unplaced
    extra = (search.rates.eagerness - 1) * unplaced
    if unplaced and uniform(state.rng) * (extra + events) < extra:
        return search.unplaced.events[below(state.rng, unplaced)]
    return below(state.rng, events)


@inline
def _prepare(state: State, search: Ejections, event: int, limit: float) -> bool:
    rates, chains, rng = search.rates, search.chains, state.rng
    periods, origin = chains.blocks.periods, state.schedule.period[event]
    if count(periods, event) == 0:
        return False
    if origin == UNPLACED:
        period, other = item(periods, event, below(rng, count(periods, event))), NONE
        limit += _price_of_block(state, chains, event)
    else:
        kind = uniform(rng)
        if kind < rates.unplacings:
            return unplace(state, event)
        if kind < rates.unplacings + rates.rooms:
            return _take_room(state, event, random_room(state.hard, rng, event))
        period, other = _destination(state, search, event, kind > 1 - rates.chains)
        limit *= rates.unplacings > 0
    chains.rule.allowance = rates.leeway * limit
    return period != NONE and chain(state, chains, event, period, other)


@inline
def _price_of_block(state: State, chains: Chains, event: int) -> float:
    total, member = 0.0, event
    while True:
        total += chains.price[member] * (state.schedule.period[member] == UNPLACED)
        member = chains.blocks.member[member].next
        if member == event:
            return total


@inline
def _destination(state: State, search: Ejections, event: int, anywhere: bool) -> tuple[int, int]:
    """A period for a placed event, or NONE; and an event there to swap with, or NONE."""
    schedule, blocks, rng = state.schedule, search.chains.blocks, state.rng
    origin, within_day = schedule.period[event], uniform(rng) < search.rates.within_day
    first, periods = search.day[origin, 0], search.day[origin, 1]
    for _ in range(_DRAWS):
        period = first + below(rng, periods) if within_day else below(rng, len(search.day))
        other = blocker(schedule, event, period)
        swappable = (other != SEVERAL) & clear_but_for(schedule, max(other, 0), origin, event)
        promising = anywhere | swappable | (other == FREE)
        if promising & blocks.allowed[event, period] & (period != origin):
            if other == FREE and uniform(rng) < search.rates.displace:
                room = random_room(state.hard, rng, event)
                other = occupant(state.rooms, schedule.present, period, room)
                if other != NONE and blocker(schedule, other, origin) == FREE:
                    return period, other
            return period, NONE
    return NONE, NONE


@inline
def _take_room(state: State, event: int, room: int) -> bool:
    """A placed event takes another room, and those in it look for the cheapest that is free."""
    schedule, move, start = state.schedule, state.move, state.schedule.period[event]
    begin(move, start, start)
    add(move, event, start, start, room)
    for covered in range(start, start + state.hard.event[event].length):
        other = occupant(state.rooms, schedule.present, covered, room)
        if other != NONE and not moving(move, other):
            add(move, other, schedule.period[other], schedule.period[other], ANY_ROOM)
    return room != state.rooms.room[event]


@inline
def _forgive(state: State, search: Ejections) -> None:
    """Lower the surcharge of each event that the move has placed."""
    price, usual = search.chains.price, search.usual
    for i in range(state.move.head.size):
        step = state.move.steps[i]
        if step.origin == UNPLACED:
            surcharge = price[step.event] - usual[step.event]
            price[step.event] = usual[step.event] + search.rates.memory * surcharge
