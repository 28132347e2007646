# mypy: disable-error-code="empty-body"
"""What every rooms part does. Each has the field `room`: every event's room, or NONE."""

from typing import Any

from etp_exp.compiled.bits import NONE, next_member
from etp_exp.compiled.jit import Array, generic, inline
from etp_exp.compiled.random import below

Rooms = Any


@generic
def fits(rooms: Rooms, event: int, period: int, room: int) -> bool:
    """Whether the event may enter this room as things stand."""


@generic
def choose(rooms: Rooms, event: int, period: int) -> int:
    """A room that the event fits, or NONE. Others in the period may change rooms to free one."""


@generic
def enter(rooms: Rooms, event: int, period: int, room: int) -> int:
    """Seat the event. Returns the change of cost."""


@generic
def leave(rooms: Rooms, event: int, period: int) -> int:
    """Unseat the event. Returns the change of cost."""


@generic
def most_saved(rooms: Rooms, event: int, period: int) -> int:
    """An upper bound on what a seated event's leaving can save."""


@generic
def occupant(rooms: Rooms, present: Array, period: int, room: int) -> int:
    """An event in the room, at random if there are several, or NONE."""


@generic
def next_resident(rooms: Rooms, present: Array, period: int, cursor: int) -> tuple[int, int]:
    """Walk a period's events, from cursor 0. Returns an event, or NONE, and the next cursor."""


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
