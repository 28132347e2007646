"""The moves between two periods. Each prepares itself, and says whether it may be attempted."""

from etp_exp.compiled.bits import NONE, ONE, lowest_bit
from etp_exp.compiled.jit import inline
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.legality import add_with_partners, clash_free, relations_hold
from etp_exp.search.moves.move import ANY_ROOM, add, begin, moving
from etp_exp.search.rooms.interface import occupant
from etp_exp.search.state.constraints import Constraints
from etp_exp.search.state.schedule import SEVERAL, Schedule, blocker, clear_but_for
from etp_exp.search.state.state import State


@inline
def transfer(state: State, event: int, period: int) -> bool:
    """An event, placed or not, goes to another period."""
    return exchange(state, event, period, NONE)


@inline
def swap(state: State, event: int, other: int) -> bool:
    """Two events trade periods. The second must be placed."""
    return exchange(state, event, state.schedule.period[other], other)


@inline
def may_exchange(
    hard: Constraints, schedule: Schedule, event: int, period: int, other: int
) -> bool:
    """A test of `exchange`: exact for simple events, relations aside. `other` may be SEVERAL.

    Most draws end here, so it has no branch: a mispredicted one costs more than the whole test.
    """
    origin, back = schedule.period[event], max(other, 0)
    alone = (other < 0) | (origin == UNPLACED)
    there = clear_but_for(schedule, event, period, other)
    home = alone | clear_but_for(schedule, back, max(origin, 0), event)
    simple = hard.event[event].simple & ((other < 0) | hard.event[back].simple)
    return (origin != period) & (other != SEVERAL) & ((there & home) | (not simple))


@inline
def exchange(state: State, event: int, period: int, other: int) -> bool:
    """An event goes to another period, and `other`, unless NONE, comes back from there."""
    hard, schedule, move = state.hard, state.schedule, state.move
    origin = schedule.period[event]
    if not may_exchange(hard, schedule, event, period, other):
        return False
    begin(move, origin, period)
    if hard.event[event].simple & hard.event[event if other == NONE else other].simple:
        add(move, event, origin, period, ANY_ROOM)
        if other != NONE:
            add(move, other, period, origin, ANY_ROOM)
    else:
        add_with_partners(move, hard.event, event, origin, period)
        if other != NONE:
            if schedule.period[other] != period:  # a long event that only runs into the period
                return False
            add_with_partners(move, hard.event, other, period, origin)
        if not clash_free(hard, schedule, move):
            return False
    return relations_hold(hard, schedule.period, move)


@inline
def kempe(state: State, event: int, period: int, keep_rooms: bool, longest: int) -> bool:
    """A placed event goes to another period, and whatever is in the way trades periods in turn.

    With `keep_rooms` every event stays in its room, so two that need the same room are in each
    other's way too. Such a move is its own inverse. A chain of more than `longest` is given up.
    """
    hard, schedule, move = state.hard, state.schedule, state.move
    origin = schedule.period[event]
    if origin == period:
        return False
    begin(move, origin, period)
    add_with_partners(move, hard.event, event, origin, period)
    done, simple = 0, True
    while done < move.head.size:
        step = move.steps[done]
        done += 1
        if move.head.size > longest or not hard.allowed[step.event, step.period]:
            return False
        simple &= hard.event[step.event].simple
        other = blocker(schedule, step.event, step.period)
        if other >= 0:
            _add_to_chain(state, other, step.period, step.origin)
        elif other == SEVERAL:
            for w in range(hard.adjacent.shape[1]):
                word = hard.adjacent[step.event, w] & schedule.present[step.period, w]
                while word:
                    _add_to_chain(state, 64 * w + lowest_bit(word), step.period, step.origin)
                    word &= word - ONE
        if keep_rooms:
            step.room = state.rooms.room[step.event]
            if hard.event[step.event].exclusive:
                holder = occupant(state.rooms, schedule.present, step.period, step.room)
                if holder != NONE and hard.event[holder].exclusive:
                    _add_to_chain(state, holder, step.period, step.origin)
    legal = simple or clash_free(hard, schedule, move)
    return legal and relations_hold(hard, schedule.period, move)


@inline
def _add_to_chain(state: State, event: int, origin: int, period: int) -> None:
    if not moving(state.move, event) and state.schedule.period[event] == origin:
        add_with_partners(state.move, state.hard.event, event, origin, period)


@inline
def swap_periods(state: State, a: int, b: int) -> bool:
    """All events of two periods trade them. Every event must last one period."""
    hard, schedule, move = state.hard, state.schedule, state.move
    begin(move, a, b)
    for w in range(schedule.present.shape[1]):
        word = schedule.present[a, w] ^ schedule.present[b, w]
        while word:
            event = 64 * w + lowest_bit(word)
            word &= word - ONE
            origin = schedule.period[event]
            if not hard.allowed[event, a + b - origin]:
                return False
            add(move, event, origin, a + b - origin, state.rooms.room[event])
    return move.head.size > 0 and relations_hold(hard, schedule.period, move)


@inline
def change_room(state: State, event: int, room: int, other: int) -> bool:
    """A placed event changes room, and `other`, unless NONE, takes the room that it leaves."""
    period, old_room = state.schedule.period[event], state.rooms.room[event]
    begin(state.move, period, period)
    add(state.move, event, period, period, room)
    if other != NONE:
        there = state.schedule.period[other]
        add(state.move, other, there, there, old_room)
    return room != old_room and other != event


@inline
def unplace(state: State, event: int) -> bool:
    """A placed event leaves the timetable."""
    origin = state.schedule.period[event]
    begin(state.move, origin, UNPLACED)
    add_with_partners(state.move, state.hard.event, event, origin, UNPLACED)
    return origin != UNPLACED
