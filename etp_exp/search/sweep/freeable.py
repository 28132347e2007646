"""Which rooms a matching could free, so that one AND tells whether a move will find rooms."""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import NONE, ONE
from etp_exp.compiled.jit import Array, inline, kernel
from etp_exp.compiled.vectors import INTS, load, store, whole_lanes
from etp_exp.problem import UNPLACED
from etp_exp.search.moves.move import Move
from etp_exp.search.rooms.matched import MatchedRooms

_EVERY_ROOM = -1
_MOST_ROOMS = 32


class FreeableRooms(NamedTuple):
    """Sets of rooms, in 32 bits. With more rooms, every set is full and rules out nothing.

    They are exact for matched rooms. They know of no closed rooms and no long events.
    """

    suitable: Array  # [event]
    spare: Array  # [period]: the rooms that rematching can free
    without: Array  # [event]: the same in its period, were it to leave
    suits: Array  # [event + 1, room]: all ones, or 0
    sources: Array  # scratch: [0] each room alone, [1] the rooms whose events can shift into it


def new_freeable_rooms(rooms: MatchedRooms) -> FreeableRooms:
    (periods, count), events = rooms.occupant.shape, len(rooms.room)
    count = count if count <= _MOST_ROOMS else 0
    alone = ONE << np.arange(count, dtype=np.uint64)
    suits = np.pad(rooms.suitable[:, :1] & alone != 0, ((1, 0), (0, 0)))
    suitable = rooms.suitable[:, 0].astype(np.int32) if count else np.full(events, _EVERY_ROOM)
    freeable = FreeableRooms(
        suitable=suitable.astype(np.int32),
        spare=np.full(periods, _EVERY_ROOM, np.int32),
        without=np.full(events, _EVERY_ROOM, np.int32),
        suits=whole_lanes(-suits.astype(np.int32)),
        sources=whole_lanes(np.array([alone, alone]).astype(np.int32)),
    )
    refresh(freeable, rooms.occupant)
    return freeable


def refresh(freeable: FreeableRooms, occupant: Array) -> None:
    """Call this after anything but the sweep has changed the state."""
    freeable.without[:] = _EVERY_ROOM
    _update_all(freeable, occupant)


@kernel
def _update_all(freeable: FreeableRooms, occupant: Array) -> None:
    for period in range(len(occupant)):
        _update(freeable, occupant, period)


@inline
def follow_move(freeable: FreeableRooms, occupant: Array, move: Move) -> None:
    """Bring the sets up to date with an exchange that has been made."""
    for i in range(move.head.size):
        freeable.without[move.steps[i].event] = _EVERY_ROOM  # stays so if it is now unplaced
    for i in range(2):
        period = move.head.b if i else move.head.a
        if period != UNPLACED:
            _update(freeable, occupant, period)


@inline
def _update(freeable: FreeableRooms, occupant: Array, period: int) -> None:
    """Bring a period up to date, by Warshall's closure of "its event suits that room"."""
    sources, rooms = freeable.sources, occupant.shape[1]
    if rooms > _MOST_ROOMS:
        return
    for first in range(0, rooms, INTS):
        direct = load(sources, (0, first))
        for room in range(rooms):
            direct |= load(freeable.suits, (occupant[period, room] + 1, first)) & sources[0, room]
        store(sources, (1, first), direct)
    for via in range(rooms):
        earlier = sources[1, via]
        for first in range(0, rooms, INTS):
            known = load(sources, (1, first))
            store(sources, (1, first), known | ((known << (31 - via) >> 31) & earlier))
    spare = 0
    for room in range(rooms):
        spare |= sources[1, room] * (occupant[period, room] == NONE)
    freeable.spare[period] = spare
    for room in range(rooms):
        if occupant[period, room] != NONE:
            freeable.without[occupant[period, room]] = spare | sources[1, room]
