# mypy: disable-error-code="empty-body"
"""Ways to draw a random move, for the search rules to be run over."""

from typing import Any, NamedTuple

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import generic, implements
from etp_exp.compiled.random import below, uniform
from etp_exp.search.moves.draws import (
    free_period,
    promising_period,
    random_period,
    random_room,
    room_change,
    spare_room,
    transfer_or_swap,
)
from etp_exp.search.moves.move import ANY_ROOM
from etp_exp.search.moves.standard import change_room, exchange, kempe
from etp_exp.search.rooms.interface import fits, occupant
from etp_exp.search.state.board import CROWDED, FREE, blocker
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
    rules, board, rng = state.rules, state.board, state.rng
    event = below(rng, neighbourhood.events)
    period = promising_period(rules, board, rng, event)
    if period == NONE:
        return False
    other, room = blocker(board, event, period), ANY_ROOM
    if other == FREE:
        room = random_room(rules, rng, event)
        if not fits(state.rooms, event, period, room):
            other = occupant(state.rooms, board.present, period, room)
        if period == board.period[event]:
            return change_room(state, event, room, other)
    prepared = exchange(state, event, period, other)
    state.move.steps[0].room = room
    return prepared


class Seven(NamedTuple):
    """The seven neighbourhoods of Hmer and Mouhoub's Fig. 4, each as likely as any other."""

    events: int


(
    _PERIOD_MOVE,
    _PERIOD_SWAP,
    _NON_CONFLICTING_MOVE,
    _ROOM_MOVE,
    _ROOM_SWAP,
    _EXAM_SWAP,
    _RANDOM_MOVE,
) = range(7)


@implements(propose, Seven)
def _seven(neighbourhood: Seven, state: State) -> bool:
    rules, board, rng, room_of = state.rules, state.board, state.rng, state.rooms.room
    kind, event = below(rng, 7), below(rng, neighbourhood.events)
    other, room = NONE, room_of[event]
    if kind in (_PERIOD_SWAP, _ROOM_SWAP, _EXAM_SWAP):
        other = below(rng, neighbourhood.events)
        period, room = board.period[other], room_of[other]
    elif kind == _RANDOM_MOVE:
        period, room = random_period(rules, rng, event), random_room(rules, rng, event)
    else:
        period = board.period[event] if kind == _ROOM_MOVE else free_period(state, event)
        if kind != _PERIOD_MOVE:
            room = spare_room(state, event, period)
    if kind == _ROOM_SWAP or period == board.period[event]:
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
    rules, rng, events = state.rules, state.rng, len(state.board.period)
    kind, event = uniform(rng), below(rng, events)
    period, other = random_period(rules, rng, event), NONE
    if kind >= shares.transfer + shares.swap:
        return kempe(state, event, period, False, events)
    if kind >= shares.transfer:
        other = blocker(state.board, event, period)
        if other in (FREE, CROWDED):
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
    kind, event = uniform(state.rng), below(state.rng, len(state.board.period))
    if kind < shares.kempe:
        period = random_period(state.rules, state.rng, event)
        return kempe(state, event, period, False, shares.longest_chain)
    if kind < shares.kempe + shares.room:
        return room_change(state, event)
    return transfer_or_swap(state, event, shares.displace)
