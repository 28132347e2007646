# mypy: disable-error-code="empty-body"
"""Neighbourhoods: ways to draw a random move, for any acceptance rule."""

from typing import Any, NamedTuple

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import generic, implements
from etp_exp.compiled.random import below, uniform
from etp_exp.search.moves import draws
from etp_exp.search.moves.move import ANY_ROOM
from etp_exp.search.moves.standard import change_room, exchange, kempe
from etp_exp.search.rooms.interface import fits, occupant
from etp_exp.search.state.schedule import FREE, SEVERAL, blocker
from etp_exp.search.state.state import State

Neighbourhood = Any


@generic
def propose(neighbourhood: Neighbourhood, state: State) -> bool:
    """Prepare a random move on a complete timetable, and say whether it may be attempted."""


class SimpleOrSwap(NamedTuple):
    """N1 and N2 of Mauritsius et al. and Tuga et al.

    Draw an event, and a resource that at most one other event keeps it from. If the resource is
    spare, the event moves there; if not, the two swap.
    """

    events: int


@implements(propose, SimpleOrSwap)
def _simple_or_swap(neighbourhood: SimpleOrSwap, state: State) -> bool:
    hard, schedule, rng = state.hard, state.schedule, state.rng
    event = below(rng, neighbourhood.events)
    period = draws.promising_period(hard, schedule, rng, event)
    if period == NONE:
        return False
    other, room = blocker(schedule, event, period), ANY_ROOM
    if other == FREE:
        room = draws.random_room(hard, rng, event)
        if not fits(state.rooms, event, period, room):
            other = occupant(state.rooms, schedule.present, period, room)
        if period == schedule.period[event]:
            return change_room(state, event, room, other)
    prepared = exchange(state, event, period, other)
    state.move.steps[0].room = room
    return prepared


class SevenMoves(NamedTuple):
    """The seven neighbourhoods of Hmer and Mouhoub's Fig. 4, each as likely as any other."""

    events: int


_PERIOD_MOVE, _PERIOD_SWAP, _NON_CONFLICTING_MOVE, _ROOM_MOVE = range(4)
_ROOM_SWAP, _EXAM_SWAP, _RANDOM_MOVE = range(4, 7)


@implements(propose, SevenMoves)
def _seven_moves(neighbourhood: SevenMoves, state: State) -> bool:
    hard, schedule, rng, room_of = state.hard, state.schedule, state.rng, state.rooms.room
    kind, event = below(rng, 7), below(rng, neighbourhood.events)
    other, room = NONE, room_of[event]
    if kind in (_PERIOD_SWAP, _ROOM_SWAP, _EXAM_SWAP):
        other = below(rng, neighbourhood.events)
        period, room = schedule.period[other], room_of[other]
    elif kind == _RANDOM_MOVE:
        period, room = draws.random_period(hard, rng, event), draws.random_room(hard, rng, event)
    else:
        period = schedule.period[event] if kind == _ROOM_MOVE else draws.free_period(state, event)
        if kind != _PERIOD_MOVE:
            room = draws.spare_room(state, event, period)
    if kind == _ROOM_SWAP or period == schedule.period[event]:
        return room != NONE and change_room(state, event, room, other)
    if room == NONE or not exchange(state, event, period, other):
        return False
    if kind in (_PERIOD_MOVE, _PERIOD_SWAP):  # these leave the rooms to be found
        return True
    state.move.steps[0].room = room
    if other != NONE:
        state.move.steps[state.move.position[other]].room = room_of[event]
    return True


class TransferSwapKempe(NamedTuple):
    """Dimitsas et al.'s section 6.2: a transfer, a swap of two conflicting events, or a chain."""

    transfer: float = 1 / 3
    swap: float = 1 / 3


@implements(propose, TransferSwapKempe)
def _transfer_swap_kempe(shares: TransferSwapKempe, state: State) -> bool:
    hard, rng, events = state.hard, state.rng, len(state.schedule.period)
    kind, event = uniform(rng), below(rng, events)
    period, other = draws.random_period(hard, rng, event), NONE
    if kind >= shares.transfer + shares.swap:
        return kempe(state, event, period, False, events)
    if kind >= shares.transfer:
        other = blocker(state.schedule, event, period)
        if other in (FREE, SEVERAL):
            return False
    return exchange(state, event, period, other)


class Mixture(NamedTuple):
    """Kempe chains and changes of room in these shares, and otherwise transfers and swaps."""

    kempe: float
    room: float
    displace: float  # of the moves to a period without conflict: swap with an event there
    longest_chain: int


@implements(propose, Mixture)
def _mixture(shares: Mixture, state: State) -> bool:
    kind, event = uniform(state.rng), below(state.rng, len(state.schedule.period))
    if kind < shares.kempe:
        period = draws.random_period(state.hard, state.rng, event)
        return kempe(state, event, period, False, shares.longest_chain)
    if kind < shares.kempe + shares.room:
        return draws.room_change(state, event)
    return draws.transfer_or_swap(state, event, shares.displace)
