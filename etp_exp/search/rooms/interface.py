"""What every rooms part does. The bodies here are those for a problem without rooms."""

from typing import Any, NamedTuple

from etp_exp.compiled.bits import NONE, next_member
from etp_exp.compiled.jit import Array, generic, inline
from etp_exp.compiled.random import below

Rooms = Any


class NoRooms(NamedTuple):
    """One virtual room that holds everything. Every other part has these fields too."""

    room: Array  # [event], or NONE
    rng: Array


@generic
def fits(rooms: Rooms, event: int, period: int, room: int) -> bool:
    """Whether the event may enter this room as things stand."""
    return True


@generic
def choose(rooms: Rooms, event: int, period: int) -> int:
    """A room that the event fits, or NONE. Others in the period may change rooms to free one."""
    return 0


@generic
def keep_pushes(rooms: Rooms) -> None:
    """Forget the changes of room that `choose` has made, if the part keeps a list of them."""


@generic
def undo_pushes(rooms: Rooms) -> None:
    """Take back those that it has made since."""


@generic
def enter(rooms: Rooms, event: int, period: int, room: int) -> int:
    """Put the event into the room. Returns the change of cost."""
    rooms.room[event] = 0
    return 0


@generic
def leave(rooms: Rooms, event: int, period: int) -> int:
    """Take the event out of its room. Returns the change of cost."""
    rooms.room[event] = NONE
    return 0


@generic
def most_saved(rooms: Rooms, event: int, period: int) -> int:
    """An upper bound on the cost saved by taking the event out of its room."""
    return 0


@generic
def occupant(rooms: Rooms, present: Array, period: int, room: int) -> int:
    """An event in the room, at random if there are several, or NONE."""
    return any_occupant(rooms, present, period, room)


@generic
def next_event(rooms: Rooms, present: Array, period: int, cursor: int) -> tuple[int, int]:
    """Walk a period's events, from cursor 0. Returns an event, or NONE, and the next cursor."""
    event = next_member(present, period, cursor)
    return event, event + 1


@inline
def any_occupant(rooms: Rooms, present: Array, period: int, room: int) -> int:
    """`occupant` for parts that keep no table of it."""
    start = below(rooms.rng, len(rooms.room))
    for first, last in ((start, len(rooms.room)), (start - start, start)):
        event = next_member(present, period, first)
        while event != NONE and event < last:
            if rooms.room[event] == room:
                return event
            event = next_member(present, period, event + 1)
    return NONE
