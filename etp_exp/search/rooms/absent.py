"""No rooms: one virtual room that holds everything."""

from typing import NamedTuple

from etp_exp.compiled.bits import NONE, next_member
from etp_exp.compiled.jit import Array, implements
from etp_exp.search.rooms import interface


class NoRooms(NamedTuple):
    room: Array
    rng: Array


@implements(interface.fits, NoRooms)
def _fits(rooms: NoRooms, event: int, period: int, room: int) -> bool:
    return True


@implements(interface.choose, NoRooms)
@implements(interface.most_saved, NoRooms)
def _zero(rooms: NoRooms, event: int, period: int) -> int:
    return 0


@implements(interface.enter, NoRooms)
def _enter(rooms: NoRooms, event: int, period: int, room: int) -> int:
    rooms.room[event] = 0
    return 0


@implements(interface.leave, NoRooms)
def _leave(rooms: NoRooms, event: int, period: int) -> int:
    rooms.room[event] = NONE
    return 0


@implements(interface.occupant, NoRooms)
def _occupant(rooms: NoRooms, present: Array, period: int, room: int) -> int:
    return interface.any_occupant(rooms, present, period, room)


@implements(interface.next_resident, NoRooms)
def _next_resident(rooms: NoRooms, present: Array, period: int, cursor: int) -> tuple[int, int]:
    event = next_member(present, period, cursor)
    return event, event + 1
