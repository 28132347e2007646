"""What a period's rooms cost if its k-th largest lecture takes the k-th largest room.

Courses are numbered by falling size, and rooms by falling capacity. So the rooms that cost a course
nothing are the first few, and a *level* is the number of them for some course.
"""

from typing import NamedTuple

import numpy as np

from etp_exp.compiled.bits import ONE, ZERO, lowest_bit
from etp_exp.compiled.jit import Array, inline, signed
from etp_exp.compiled.vectors import INTS, at_most, load, store, whole_lanes

FORBIDDEN = 1 << 60
_SHORTS = 2 * INTS


class SortedRooms(NamedTuple):
    cost: Array  # [course, room], above its least; then zeros, as two periods' lectures may meet
    number: int
    needs: Array  # [course, level]: 1 if only rooms within the level cost it nothing
    spare: Array  # [period, level]: its rooms, less the lectures that need one
    paid: Array  # [period]


def build_sorted_rooms(table: Array, meets: Array) -> SortedRooms:
    """From the costs by [course, room], and the timetable as [period, course]."""
    cost, rooms = table - table[:, :1], table.shape[1]
    free = np.count_nonzero(cost == 0, axis=1)
    levels = np.unique([*free, rooms])
    needs = (free[:, None] <= levels).astype(np.int16)
    return SortedRooms(
        cost=np.ascontiguousarray(np.pad(cost, ((0, 0), (0, rooms)))),
        number=rooms,
        needs=whole_lanes(needs),
        spare=whole_lanes((levels - meets @ needs).astype(np.int16)),
        paid=np.array([cost[courses].trace() for courses in meets]),
    )


@inline
def shift_needs(rooms: SortedRooms, course: int, origin: int, period: int) -> None:
    for first in range(0, rooms.needs.shape[1], _SHORTS):
        needs = load(rooms.needs, (course, first))
        store(rooms.spare, (origin, first), load(rooms.spare, (origin, first)) + needs)
        store(rooms.spare, (period, first), load(rooms.spare, (period, first)) - needs)


@inline
def least_cost(rooms: SortedRooms, period: int) -> int:
    """A quick bound: 0 if the period's rooms cost nothing, and else 1."""
    short = ZERO
    for first in range(0, rooms.needs.shape[1], _SHORTS):
        short |= at_most(load(rooms.spare, (period, first)), -1)
    return signed(short != ZERO)


@inline
def exact_cost(rooms: SortedRooms, present: Array, period: int) -> int:
    """FORBIDDEN if the period has more lectures than there are rooms."""
    total = room = 0
    for w in range(present.shape[1]):
        word = present[period, w]
        while word:
            total += rooms.cost[64 * w + lowest_bit(word), room]
            word &= word - ONE
            room += 1
    return total if room <= rooms.number else FORBIDDEN
