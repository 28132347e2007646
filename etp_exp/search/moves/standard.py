"""The moves between two periods. Each prepares itself, and says whether it may be attempted."""

from etp_exp.compiled.bits import NONE, ONE, lowest_bit
from etp_exp.compiled.jit import inline
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.legality import add_with_partners, clash_free, ties_hold
from etp_exp.search.moves.move import ANY_ROOM, add, begin, moving
from etp_exp.search.rooms.interface import occupant
from etp_exp.search.state.board import CROWDED, Board, clear_but_for
from etp_exp.search.state.rules import Rules
from etp_exp.search.state.state import State


@inline
def transfer(state: State, event: int, period: int) -> bool:
    """An event, placed or not, goes to another period."""
    return exchange(state, event, period, NONE)


@inline
def swap(state: State, event: int, other: int) -> bool:
    """Two events trade periods. The second must be placed."""
    return exchange(state, event, state.board.period[other], other)


@inline
def may_exchange(rules: Rules, board: Board, event: int, period: int, other: int) -> bool:
    """A test of `exchange` that is exact for simple events, ties aside. `other` may be CROWDED.

    Most draws end here, so it has no branch: a mispredicted one costs more than the whole test.
    """
    origin, back = board.period[event], max(other, 0)
    alone = (other < 0) | (origin == UNPLACED)
    there = clear_but_for(board, event, period, other)
    home = alone | clear_but_for(board, back, max(origin, 0), event)
    simple = rules.event[event].simple & ((other < 0) | rules.event[back].simple)
    return (origin != period) & (other != CROWDED) & ((there & home) | (not simple))


@inline
def exchange(state: State, event: int, period: int, other: int) -> bool:
    """An event goes to another period, and `other`, unless NONE, comes back from there."""
    rules, board, move = state.rules, state.board, state.move
    origin = board.period[event]
    if not may_exchange(rules, board, event, period, other):
        return False
    begin(move, origin, period)
    if rules.event[event].simple & rules.event[event if other == NONE else other].simple:
        add(move, event, origin, period, ANY_ROOM)
        if other != NONE:
            add(move, other, period, origin, ANY_ROOM)
    else:
        add_with_partners(move, rules.event, event, origin, period)
        if other != NONE:
            if board.period[other] != period:  # a long event that only runs into the period
                return False
            add_with_partners(move, rules.event, other, period, origin)
        if not clash_free(rules, board, move):
            return False
    return ties_hold(rules, board.period, move)


@inline
def kempe(state: State, event: int, period: int, keep_rooms: bool, longest: int) -> bool:
    """A placed event goes to another period, and whatever is in the way trades periods in turn.

    With `keep_rooms` every event stays in its room, so two that need the same room are in each
    other's way too. Such a move is its own inverse. A chain of more than `longest` is given up.
    """
    rules, board, move = state.rules, state.board, state.move
    origin = board.period[event]
    if origin == period:
        return False
    begin(move, origin, period)
    add_with_partners(move, rules.event, event, origin, period)
    done, simple = 0, True
    while done < move.head.size:
        step = move.steps[done]
        done += 1
        if move.head.size > longest or not rules.allowed[step.event, step.period]:
            return False
        simple &= rules.event[step.event].simple
        if board.blockers[step.period, step.event]:
            for w in range(rules.adjacent.shape[1]):
                word = rules.adjacent[step.event, w] & board.present[step.period, w]
                while word:
                    _pull(state, 64 * w + lowest_bit(word), step.period, step.origin)
                    word &= word - ONE
        if keep_rooms:
            step.room = state.rooms.room[step.event]
            if rules.event[step.event].exclusive:
                holder = occupant(state.rooms, board.present, step.period, step.room)
                if holder != NONE and rules.event[holder].exclusive:
                    _pull(state, holder, step.period, step.origin)
    return (simple or clash_free(rules, board, move)) and ties_hold(rules, board.period, move)


@inline
def _pull(state: State, event: int, origin: int, period: int) -> None:
    if not moving(state.move, event) and state.board.period[event] == origin:
        add_with_partners(state.move, state.rules.event, event, origin, period)


@inline
def swap_periods(state: State, a: int, b: int) -> bool:
    """All events of two periods trade them. Every event must last one period."""
    rules, board, move = state.rules, state.board, state.move
    begin(move, a, b)
    for w in range(board.present.shape[1]):
        word = board.present[a, w] ^ board.present[b, w]
        while word:
            event = 64 * w + lowest_bit(word)
            word &= word - ONE
            origin = board.period[event]
            if not rules.allowed[event, a + b - origin]:
                return False
            add(move, event, origin, a + b - origin, state.rooms.room[event])
    return move.head.size > 0 and ties_hold(rules, board.period, move)


@inline
def change_room(state: State, event: int, room: int, other: int) -> bool:
    """A placed event changes room, and `other`, unless NONE, takes the room that it leaves."""
    period, old_room = state.board.period[event], state.rooms.room[event]
    begin(state.move, period, period)
    add(state.move, event, period, period, room)
    if other != NONE:
        there = state.board.period[other]
        add(state.move, other, there, there, old_room)
    return room != old_room and other != event


@inline
def unplace(state: State, event: int) -> bool:
    """A placed event leaves the timetable."""
    origin = state.board.period[event]
    begin(state.move, origin, UNPLACED)
    add_with_partners(state.move, state.rules.event, event, origin, UNPLACED)
    return origin != UNPLACED
