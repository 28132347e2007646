"""One event per room and period, assigned by bipartite matching."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE, ZERO, bit, flip, has, lists_of, lowest_bit, sets_of
from etp_exp.compiled.jit import Array, implements, inline
from etp_exp.compiled.random import below
from etp_exp.problem import Problem
from etp_exp.search.rooms import interface
from etp_exp.search.state.constraints import Constraints


class MatchedRooms(NamedTuple):
    room: Array
    occupant: Array  # [period, room]: the event there, or NONE
    suitable: Array  # [event]: a set of rooms
    free: Array  # [period]: a set of rooms; the last row is scratch, for the rooms not yet seen
    path: Array  # scratch: [0] a queue of events, [1] the event that wants each room
    rng: Array
    rematch: bool  # whether placed events may change rooms to let another in


def build_matched(problem: Problem, hard: Constraints, rng: Array, rematch: bool) -> MatchedRooms:
    rooms, periods = len(problem.rooms), hard.allowed.shape[1]
    return MatchedRooms(
        room=np.full(len(problem.events), NONE, np.int64),
        occupant=np.full((periods, rooms), NONE, np.int64),
        suitable=sets_of(hard.rooms, rooms),
        free=sets_of(lists_of(np.ones((periods, rooms))), rooms, spare_rows=1),
        path=np.zeros((2, rooms + 1), np.int64),
        rng=rng,
        rematch=rematch,
    )


@implements(interface.fits, MatchedRooms)
def _fits(rooms: MatchedRooms, event: int, period: int, room: int) -> bool:
    return rooms.occupant[period, room] == NONE and has(rooms.suitable, event, room)


@implements(interface.choose, MatchedRooms)
def _choose(rooms: MatchedRooms, event: int, period: int) -> int:
    room = _free_room(rooms, event, period)
    return _augment(rooms, event, period) if room == NONE and rooms.rematch else room


@inline
def _free_room(rooms: MatchedRooms, event: int, period: int) -> int:
    for w in range(rooms.free.shape[1]):
        word = rooms.suitable[event, w] & rooms.free[period, w]
        if word:
            later = word & ~(bit(below(rooms.rng, min(rooms.occupant.shape[1] - 64 * w, 64))) - ONE)
            return 64 * w + lowest_bit(later if later else word)
    return NONE


@inline
def _augment(rooms: MatchedRooms, event: int, period: int) -> int:
    """Search breadth first for a chain of room changes that frees a room for the event."""
    unseen, any_free = len(rooms.free) - 1, ZERO
    for w in range(rooms.free.shape[1]):
        rooms.free[unseen, w] = ~ZERO
        any_free |= rooms.free[period, w]
    rooms.path[0, 0], head, tail = event, 0, 1
    while any_free and head < tail:
        seeker = rooms.path[0, head]
        head += 1
        for w in range(rooms.free.shape[1]):
            word = rooms.suitable[seeker, w] & rooms.free[unseen, w]
            if word & rooms.free[period, w]:
                room = 64 * w + lowest_bit(word & rooms.free[period, w])
                return _shift_along_path(rooms, event, period, seeker, room)
            rooms.free[unseen, w] ^= word
            while word:
                room = 64 * w + lowest_bit(word)
                word &= word - ONE
                rooms.path[0, tail], rooms.path[1, room] = rooms.occupant[period, room], seeker
                tail += 1
    return NONE


@inline
def _shift_along_path(rooms: MatchedRooms, event: int, period: int, mover: int, room: int) -> int:
    flip(rooms.free, period, room)
    while mover != event:
        rooms.occupant[period, room] = mover
        rooms.room[mover], room = room, rooms.room[mover]
        mover = rooms.path[1, room]
    rooms.occupant[period, room] = NONE
    flip(rooms.free, period, room)
    return room


@implements(interface.enter, MatchedRooms)
def _enter(rooms: MatchedRooms, event: int, period: int, room: int) -> int:
    rooms.room[event], rooms.occupant[period, room] = room, event
    flip(rooms.free, period, room)
    return 0


@implements(interface.leave, MatchedRooms)
def _leave(rooms: MatchedRooms, event: int, period: int) -> int:
    room = rooms.room[event]
    rooms.room[event] = rooms.occupant[period, room] = NONE
    flip(rooms.free, period, room)
    return 0


@implements(interface.occupant, MatchedRooms)
def _occupant(rooms: MatchedRooms, present: Array, period: int, room: int) -> int:
    return rooms.occupant[period, room]


@implements(interface.next_event, MatchedRooms)
def _next_event(rooms: MatchedRooms, present: Array, period: int, cursor: int) -> tuple[int, int]:
    for room in range(cursor, rooms.occupant.shape[1]):
        if rooms.occupant[period, room] != NONE:
            return rooms.occupant[period, room], room + 1
    return NONE, cursor
