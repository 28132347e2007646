"""Random periods, rooms and moves for an event."""

from etp_exp.compiled.bits import NONE, count, item
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.random import below, draw, scaled, stirred, uniform
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.standard import change_room, exchange
from etp_exp.search.rooms.interface import fits, occupant
from etp_exp.search.state.board import FREE, Board, blocker
from etp_exp.search.state.rules import Rules
from etp_exp.search.state.state import State

_DRAWS = 24


@inline
def random_period(rules: Rules, rng: Array, event: int) -> int:
    return item(rules.periods, event, below(rng, count(rules.periods, event)))


@inline
def random_room(rules: Rules, rng: Array, event: int) -> int:
    return item(rules.rooms, event, below(rng, count(rules.rooms, event)))


@inline
def promising_period(rules: Rules, board: Board, rng: Array, event: int) -> int:
    """A random period that a placed event might reach by a transfer or a swap, or NONE.

    Most draws fail, so the test has no branch: a mispredicted one costs more than all of it.
    """
    events, origin, word = len(board.period), board.period[event], draw(rng)
    if not rules.event[event].simple:
        return random_period(rules, rng, event)
    for _ in range(_DRAWS):
        period, word = scaled(word, len(board.present)), stirred(word)
        other = signed(board.blockers[period, event]) - events
        back = board.blockers[origin, other if 0 <= other < events else event]
        if (other < 0) | (back == events + event):
            return period
    return NONE


@inline
def transfer_or_swap(state: State, event: int, displace: float) -> bool:
    """Without a conflict in the period drawn, swap with an event there at the odds `displace`."""
    rules, board, rng = state.rules, state.board, state.rng
    period = promising_period(rules, board, rng, event)
    if period == NONE:
        return False
    other = blocker(board, event, period)
    if other == FREE and uniform(rng) < displace:
        other = occupant(state.rooms, board.present, period, random_room(rules, rng, event))
    return exchange(state, event, period, other)


@inline
def room_change(state: State, event: int) -> bool:
    """Take a random suitable room, trading with an occupant if there is no space."""
    period, room = state.board.period[event], random_room(state.rules, state.rng, event)
    other = NONE
    if not fits(state.rooms, event, period, room):
        other = occupant(state.rooms, state.board.present, period, room)
    return change_room(state, event, room, other)


@inline
def random_move(state: State) -> bool:
    """Prepare a transfer, a swap or a change of room of a random event, if it is placed."""
    event = below(state.rng, len(state.board.period))
    if state.board.period[event] == UNPLACED:
        return False
    if below(state.rng, 10) == 0:
        return room_change(state, event)
    return transfer_or_swap(state, event, 0.5)


@inline
def free_period(state: State, event: int) -> int:
    """The first other period without a conflict, from a random one on; else the event's own."""
    periods, own = state.rules.periods, state.board.period[event]
    size = count(periods, event)
    start = below(state.rng, size)
    for i in range(start - size, start):
        period = item(periods, event, i + size if i < 0 else i)
        if period != own and not state.board.blockers[period, event]:
            return period
    return own


@inline
def spare_room(state: State, event: int, period: int) -> int:
    """The first room that the event fits, from a random one on, or NONE."""
    rooms = state.rules.rooms
    size = count(rooms, event)
    start = below(state.rng, size)
    for i in range(start - size, start):
        room = item(rooms, event, i + size if i < 0 else i)
        if fits(state.rooms, event, period, room):
            return room
    return NONE
