"""Find rooms for the events of a prepared move, and undo that."""

from etp_exp.compiled.bits import NONE
from etp_exp.compiled.jit import generic, inline
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.move import ANY_ROOM, Move
from etp_exp.search.rooms import interface
from etp_exp.search.rooms.interface import Rooms, choose, enter, fits, leave, most_saved


@generic
def most_saved_by(rooms: Rooms, move: Move) -> int:
    """An upper bound on what the rooms of the prepared move can save."""
    total = 0
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin != UNPLACED:
            total += most_saved(rooms, step.event, step.origin)
    return total


@inline
def assign_rooms(rooms: Rooms, move: Move) -> tuple[int, int]:
    """Assign rooms in turn until an event finds none. Returns how many did, and their cost."""
    cost = 0
    interface.keep_pushes(rooms)
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin != UNPLACED:
            step.old_room = rooms.room[step.event]
            cost += leave(rooms, step.event, step.origin)
    for i in range(move.head.size):
        step = move.steps[i]
        if step.period != UNPLACED:
            if step.room == ANY_ROOM:
                room = choose(rooms, step.event, step.period)
            else:
                room = step.room if fits(rooms, step.event, step.period, step.room) else NONE
            if room == NONE:
                return i, cost
            cost += enter(rooms, step.event, step.period, room)
    return move.head.size, cost


@inline
def restore_rooms(rooms: Rooms, move: Move, assigned: int) -> None:
    """Undo `assign_rooms`. An event whose old room the matching gave away gets another."""
    for i in range(assigned):
        step = move.steps[i]
        if step.period != UNPLACED:
            leave(rooms, step.event, step.period)
    interface.undo_pushes(rooms)
    for i in range(move.head.size):
        step = move.steps[i]
        if step.origin != UNPLACED:
            room = step.old_room
            if not fits(rooms, step.event, step.origin, room):
                room = choose(rooms, step.event, step.origin)
            enter(rooms, step.event, step.origin, room)


@inline
def first_without_room(rooms: Rooms, move: Move) -> int:
    """The first step of the move that would find no room, or NONE."""
    assigned, _ = assign_rooms(rooms, move)
    restore_rooms(rooms, move, assigned)
    return assigned if assigned < move.head.size else NONE
