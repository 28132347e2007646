"""The moves of Mauritsius et al.'s Pseudocode 2 and Tuga et al.'s Fig. 2, as they are printed."""

from typing import NamedTuple

from etp_exp.compiled.bits import NONE, span
from etp_exp.compiled.jit import implements, inline, signed
from etp_exp.compiled.random import below
from etp_exp.search.moves.draws import random_period, random_room
from etp_exp.search.moves.neighbourhoods import propose
from etp_exp.search.moves.standard import change_room, exchange, transfer
from etp_exp.search.rooms.interface import fits
from etp_exp.search.state.constraints import Constraints
from etp_exp.search.state.state import State

_DRAWS = 24


class SpareElseSwap(NamedTuple):
    """Draw an event, and give it a random spare resource: a period and a room that it can take.

    Only if it has none does it trade resources, with the first event that can from a random one on.
    """

    events: int


@implements(propose, SpareElseSwap)
def _spare_else_swap(neighbourhood: SpareElseSwap, state: State) -> bool:
    period_of, room_of, events = state.schedule.period, state.rooms.room, neighbourhood.events
    event, other = below(state.rng, events), NONE
    period, room = _spare_resource(state, event)
    if period == period_of[event]:
        return change_room(state, event, room, NONE)
    swapping, first = period == NONE, below(state.rng, events)
    for turn in range(events if swapping else 1):
        if swapping:
            other = (first + turn) % events
            period, room = period_of[other], room_of[other]
        if not exchange(state, event, period, other):
            continue
        state.move.steps[0].room = room
        if not swapping:
            return True
        if _suits(state.hard, event, room) and _suits(state.hard, other, room_of[event]):
            state.move.steps[state.move.position[other]].room = room_of[event]
            return True
    return False


@inline
def _spare_resource(state: State, event: int) -> tuple[int, int]:
    """A period and a room, each pair as likely as any other; or NONE twice.

    A few blind draws mostly find one, and save listing them all.
    """
    hard, rng = state.hard, state.rng
    for _ in range(_DRAWS):
        period, room = random_period(hard, rng, event), random_room(hard, rng, event)
        if _may_start(state, event, period) and _may_enter(state, event, period, room):
            return period, room
    chosen, found = (signed(NONE), signed(NONE)), 0
    for i in span(hard.periods, event):
        period = signed(hard.periods.items[i])
        if _may_start(state, event, period):
            for j in span(hard.rooms, event):
                room = signed(hard.rooms.items[j])
                if _may_enter(state, event, period, room):
                    found += 1
                    chosen = (period, room) if below(rng, found) == 0 else chosen
    return chosen


@inline
def _may_start(state: State, event: int, period: int) -> bool:
    return period == state.schedule.period[event] or transfer(state, event, period)


@inline
def _may_enter(state: State, event: int, period: int, room: int) -> bool:
    own = period == state.schedule.period[event] and room == state.rooms.room[event]
    return not own and fits(state.rooms, event, period, room)


@inline
def _suits(hard: Constraints, event: int, room: int) -> bool:
    for i in span(hard.rooms, event):
        if hard.rooms.items[i] == room:
            return True
    return False
