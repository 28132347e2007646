"""Rooms that one event holds for its whole length. They may be closed at times, and have costs.

An event takes the cheapest free room. If none is free, others are pushed along an augmenting path.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE, ZERO, bit, flip, lists_of, lowest_bit, sets_of
from etp_exp.compiled.jit import Array, Fields, fields, implements, inline, signed
from etp_exp.problem import Problem, Relation
from etp_exp.problem.objective import summed, terms_of
from etp_exp.problem.shapes import RoomTerm
from etp_exp.search.rooms import interface
from etp_exp.search.rooms.booked import relations_allow
from etp_exp.search.state.constraints import Constraints, Relations

_EVENT = np.dtype([(name, np.int64) for name in ("start", "length", "row", "related")])
_PUSH = np.dtype([("event", np.int64), ("room", np.int64)])


class HeldRooms(NamedTuple):
    """The last room is virtual, and always free."""

    room: Array
    event: Array  # of _EVENT. One that is `related` to another by its room is never pushed
    occupant: Array  # [period, room]: the event there, or NONE
    suitable: Array  # [event]: a set of rooms
    free: Array  # [period]: a set of rooms; the last row is scratch, for the rooms not yet seen
    cost: Array  # [event.row, room]
    relations: Relations
    path: Array  # scratch: [0] a queue of events, [1] the event that wants each room
    pushing: Fields  # how many have been made for this move, and the cost not yet reported
    pushes: Array  # of _PUSH, with the room that was left
    rng: Array


def build_held(problem: Problem, hard: Constraints, rng: Array) -> HeldRooms:
    events, periods, rooms = len(problem.events), len(problem.periods), len(problem.rooms) + 1
    event, cost = np.zeros(events, _EVENT), np.zeros((1, rooms), np.int64)
    event["length"] = problem.events.length
    for relation in (Relation.SAME_ROOM, Relation.DIFFERENT_ROOM):
        event["related"][problem.graph.relations[relation]] = 1
    if terms_of(problem, RoomTerm):
        event["row"], cost = np.arange(events), np.pad(summed(problem, RoomTerm), ((0, 0), (0, 1)))
    is_open = np.vstack([problem.rooms.open, np.ones(periods, np.bool_)]).T
    return HeldRooms(
        room=np.full(events, NONE, np.int64),
        event=event,
        occupant=np.full((periods, rooms), NONE, np.int32),
        suitable=sets_of(hard.rooms, rooms),
        free=sets_of(lists_of(is_open), rooms, spare_rows=1),
        cost=cost,
        relations=hard.relations,
        path=np.zeros((2, rooms + 1), np.int64),
        pushing=fields(made=0, cost=0),
        pushes=np.zeros(events + rooms, _PUSH),
        rng=rng,
    )


@inline
def _spare(rooms: HeldRooms, event: int, period: int, w: int) -> np.uint64:
    """Of 64 rooms, those that suit the event and are free for its whole length."""
    word = rooms.suitable[event, w]
    for covered in range(period, period + rooms.event[event].length):
        word &= rooms.free[covered, w]
    return word


@inline
def _permitted(rooms: HeldRooms, event: int, room: int) -> bool:
    related = rooms.event[event].related
    return not related or relations_allow(rooms.relations, rooms.room, event, room)


@implements(interface.fits, HeldRooms)
def _fits(rooms: HeldRooms, event: int, period: int, room: int) -> bool:
    spare = _spare(rooms, event, period, room >> 6) & bit(room) != ZERO
    return spare and _permitted(rooms, event, room)


@implements(interface.choose, HeldRooms)
def _choose(rooms: HeldRooms, event: int, period: int) -> int:
    """Search breadth first. A room is on the way if one event alone keeps the seeker from it."""
    unseen, any_free = len(rooms.free) - 1, 0
    rooms.path[0, 0], rooms.event[event].start, head, tail = event, period, 0, 1
    for w in range(rooms.free.shape[1]):
        rooms.free[unseen, w] = ~ZERO
    while head < tail:
        seeker = rooms.path[0, head]
        room = _cheapest_free(rooms, seeker)
        if room != NONE:
            return _push_along_path(rooms, event, seeker, room)
        if head == 0:
            for w in range(rooms.free.shape[1]):
                any_free += rooms.free[period, w] & ~_virtual(rooms, w) != ZERO
            if not any_free or rooms.pushing.made > len(rooms.room):
                return NONE
        head += 1
        for w in range(rooms.free.shape[1]):
            word = rooms.suitable[seeker, w] & rooms.free[unseen, w]
            while word:
                room = 64 * w + lowest_bit(word)
                word &= word - ONE
                holder = _sole_holder(rooms, seeker, room)
                if holder != NONE and _permitted(rooms, seeker, room):
                    flip(rooms.free, unseen, room)
                    rooms.path[0, tail], rooms.path[1, room] = holder, seeker
                    tail += 1
    return NONE


@inline
def _virtual(rooms: HeldRooms, w: int) -> np.uint64:
    last = rooms.occupant.shape[1] - 1
    return bit(last) if last >> 6 == w else ZERO


@inline
def _cheapest_free(rooms: HeldRooms, event: int) -> int:
    """Among the unseen rooms, as a longer event on the path may be about to take a seen one."""
    needs, best, least = rooms.event[event], NONE, 1 << 62
    for w in range(rooms.free.shape[1]):
        word = _spare(rooms, event, needs.start, w) & rooms.free[len(rooms.free) - 1, w]
        while word and least:
            room = 64 * w + lowest_bit(word)
            word &= word - ONE
            if rooms.cost[needs.row, room] < least and _permitted(rooms, event, room):
                best, least = room, rooms.cost[needs.row, room]
    return best


@inline
def _sole_holder(rooms: HeldRooms, seeker: int, room: int) -> int:
    """The one event that is in the seeker's way in this room, if it may be pushed; or NONE."""
    needs, holder = rooms.event[seeker], NONE
    for covered in range(needs.start, needs.start + needs.length):
        if not rooms.free[covered, room >> 6] & bit(room):
            there = signed(rooms.occupant[covered, room])
            if there == NONE or rooms.event[there].related or NONE != holder != there:
                return NONE
            holder = there
    return holder


@inline
def _push_along_path(rooms: HeldRooms, event: int, mover: int, room: int) -> int:
    """Returns the room that comes free for the event."""
    while mover != event:
        push = rooms.pushes[rooms.pushing.made]
        push.event, push.room = mover, rooms.room[mover]
        rooms.pushing.made += 1
        rooms.pushing.cost += _put(rooms, mover, room)
        mover, room = rooms.path[1, push.room], push.room
    return room


@inline
def _put(rooms: HeldRooms, event: int, room: int) -> int:
    """Take an event from its room, or from NONE, to another or to NONE. Returns the cost."""
    needs, cost = rooms.event[event], 0
    for entering in range(2):
        where = room if entering else rooms.room[event]
        if NONE < where < rooms.occupant.shape[1] - 1:
            cost += (2 * entering - 1) * rooms.cost[needs.row, where]
            for covered in range(needs.start, needs.start + needs.length):
                rooms.occupant[covered, where] = event if entering else NONE
                flip(rooms.free, covered, where)
    rooms.room[event] = room
    return cost


@implements(interface.keep_pushes, HeldRooms)
def _keep_pushes(rooms: HeldRooms) -> None:
    rooms.pushing.made = 0


@implements(interface.undo_pushes, HeldRooms)
def _undo_pushes(rooms: HeldRooms) -> None:
    while rooms.pushing.made:
        rooms.pushing.made -= 1
        push = rooms.pushes[rooms.pushing.made]
        if rooms.room[push.event] != NONE:  # else it belongs to the move, and has left
            _put(rooms, push.event, push.room)


@implements(interface.enter, HeldRooms)
def _enter(rooms: HeldRooms, event: int, period: int, room: int) -> int:
    pushed, rooms.pushing.cost, rooms.event[event].start = rooms.pushing.cost, 0, period
    return pushed + _put(rooms, event, room)


@implements(interface.leave, HeldRooms)
def _leave(rooms: HeldRooms, event: int, period: int) -> int:
    return _put(rooms, event, NONE)


@implements(interface.most_saved, HeldRooms)
def _most_saved(rooms: HeldRooms, event: int, period: int) -> int:
    """What pushed events may gain is not foreseen, so a few good moves are refused."""
    return rooms.cost[rooms.event[event].row, rooms.room[event]]


@implements(interface.occupant, HeldRooms)
def _occupant(rooms: HeldRooms, present: Array, period: int, room: int) -> int:
    return signed(rooms.occupant[period, room])
