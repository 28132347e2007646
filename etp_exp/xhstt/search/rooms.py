"""Find resources for the loose slots, which are mostly rooms, once a move has passed on cost."""

from etp_exp.kit import Array, below, inline
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.search.pieces import (
    assign,
    end_of,
    hand_over,
    is_busy,
    occupy,
    place_of,
    resource_at,
    slot_at,
    slot_count,
)
from etp_exp.xhstt.search.state import SchoolState, lowest

QUEUE_WIDTH = 3
"""An item of `Move.queue` is a piece, one of its slots, and one more number."""


@inline
def seat_lifted(state: SchoolState) -> None:
    """Each piece keeps its room if that is free at its new time. The others then look for one."""
    move, slots = state.move, state.slots
    lifted = move.head.pieces
    for i in range(lifted):
        piece = move.pieces[i]
        for place in range(slot_count(state, piece)):
            room = resource_at(state, piece, place)
            if room != NONE and slots.loose[slot_at(state, piece, place)]:
                if (_free_rooms(state, piece, room >> 6) >> (room & 63)) & 1:
                    occupy(state, piece, room)
                else:
                    assign(state, piece, place, NONE)
    for i in range(lifted):
        piece = move.pieces[i]
        for place in range(slot_count(state, piece)):
            if lacks_room(state, piece, place):
                seat(state, piece, place)


@inline
def lacks_room(state: SchoolState, piece: int, place: int) -> bool:
    slot = slot_at(state, piece, place)
    is_empty = resource_at(state, piece, place) == NONE and state.pieces.length[piece] > 0
    return is_empty and state.slots.loose[slot] != 0 and state.slots.wanted[slot] != 0


@inline
def seat(state: SchoolState, piece: int, place: int) -> None:
    """Fill an empty slot, if need be by moving other pieces to other rooms.

    This is the breadth-first search for an augmenting path in a matching. It finds a room whenever
    there is one, if the pieces involved all last one time.
    """
    move, slots = state.move, state.slots
    if 2 * move.head.logged > len(move.journal):  # the other half is enough for any one path
        return
    queue = move.queue
    for word in range(state.occupancy.words):
        move.visited[word] = 0
    queue[0, 0], queue[0, 1], queue[0, 2] = piece, place, NONE
    at, size = 0, 1
    while at < size:
        seeker = queue[at, 0]
        slot = slot_at(state, seeker, queue[at, 1])
        room = _pick_free(state, seeker, slots.preferred, slot)
        if room == NONE:
            room = _pick_free(state, seeker, slots.suitable, slot)
        if room != NONE:
            while at != NONE:
                vacated = resource_at(state, queue[at, 0], queue[at, 1])
                hand_over(state, queue[at, 0], queue[at, 1], room)
                room, at = vacated, queue[at, 2]
            return
        for word in range(state.occupancy.words):
            rooms = slots.suitable[slot, word] & ~move.visited[word]
            move.visited[word] |= rooms
            while rooms:
                room = 64 * word + lowest(rooms)
                rooms ^= 1 << (room & 63)
                other = _sole_user(state, seeker, room)
                other_place = NONE if other == NONE else place_of(state, other, room)
                if other_place != NONE and slots.loose[slot_at(state, other, other_place)]:
                    queue[size, 0], queue[size, 1], queue[size, 2] = other, other_place, at
                    size += 1
        at += 1


@inline
def _free_rooms(state: SchoolState, piece: int, word: int) -> int:
    occupancy, taken = state.occupancy, 0
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        at = time * occupancy.words + word
        taken |= (occupancy.busy[at] & occupancy.exclusive[word]) | occupancy.closed[at]
    return ~taken


@inline
def _pick_free(state: SchoolState, piece: int, sets: Array, slot: int) -> int:
    """A member of the slot's set that is free throughout the piece, or NONE."""
    for word in range(state.occupancy.words):
        if sets[slot, word]:
            free = sets[slot, word] & _free_rooms(state, piece, word)
            if free:
                upper = free & (-1 << below(state.rng, 64))
                return 64 * word + lowest(upper if upper else free)
    return NONE


@inline
def _sole_user(state: SchoolState, piece: int, room: int) -> int:
    """The one piece that keeps this piece out of a room, or NONE if more is in the way."""
    occupancy, user = state.occupancy, NONE
    for time in range(state.pieces.start[piece], end_of(state, piece)):
        at = time * occupancy.words + (room >> 6)
        if ((occupancy.closed[at] | occupancy.crowded[at]) >> (room & 63)) & 1:
            return NONE
        if is_busy(state, time, room):
            holder = occupancy.holder[time * occupancy.resources + room]
            covers = state.pieces.start[holder] <= time < end_of(state, holder)
            if not covers or (user != NONE and user != holder):
                return NONE
            user = holder
    return user
