"""Two rooms exchange their lectures, in one period or in all that some courses need."""

from etp_exp.compiled.bits import NONE, Lists, count, item, span
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.random import below
from etp_exp.search.moves.draws import random_room
from etp_exp.search.moves.move import add, begin, moving
from etp_exp.search.state.state import State

_MOST_LECTURES = 30


@inline
def draw_room(state: State, course: Array, lectures: Lists, event: int) -> int:
    """The room of a random lecture of the same course; or, if that is its own, any suitable one."""
    other = item(lectures, course[event], below(state.rng, count(lectures, course[event])))
    room, any_room = state.rooms.room[other], random_room(state.hard, state.rng, event)
    return any_room if (room == NONE) | (room == state.rooms.room[event]) else room


@inline
def exchange_rooms(
    state: State, course: Array, lectures: Lists, event: int, room: int, followed: int
) -> bool:
    """Exchange a placed lecture's room with another in its period.

    The first `followed` lectures that change room take along those of their course that shared it.
    With 1 a course changes room; with no limit, no course ends up in more rooms than before.
    """
    move, room_of, period_of = state.move, state.rooms.room, state.schedule.period
    both, done = room_of[event] + room, 0
    if room == room_of[event]:
        return False
    begin(move, period_of[event], period_of[event])
    _add_period(state, event, both)
    while done < min(move.head.size, followed):
        leader = move.steps[done].event
        done += 1
        for i in span(lectures, course[leader]):
            other = signed(lectures.items[i])
            if room_of[other] == room_of[leader] and not moving(move, other):
                _add_period(state, other, both)
        if move.head.size > _MOST_LECTURES:
            return False
    return True


@inline
def _add_period(state: State, event: int, both: int) -> None:
    """Add a lecture, and the one in the other room in its period. `both` is the rooms' sum."""
    period, room = state.schedule.period[event], state.rooms.room[event]
    add(state.move, event, period, period, both - room)
    other = signed(state.rooms.occupant[period, both - room])
    if other != NONE:
        add(state.move, other, period, period, room)
