"""Where and when each class now meets, and which classes each room holds."""

from typing import NamedTuple

import numpy as np

from etp_exp.itc2019.search.lanes import aligned, block_starts, equal
from etp_exp.itc2019.search.options import Options, places_of
from etp_exp.itc2019.search.times import (
    COLUMNS,
    NONE,
    ROOM,
    ZONE,
    TimeList,
    overlapping,
    put_time,
    scattered,
)
from etp_exp.kit import Array, by_reference, inline


@by_reference
class Placements(NamedTuple):
    """Every class has a time and a room, even if that breaks a hard rule.

    Room r holds `booking_count[r]` classes, listed in `booked` from `first_booking[r]` on.
    """

    time: Array  # the time option of each class
    room: Array  # its room option
    at: Array
    first_booking: Array
    booking_count: Array
    booked: Array
    booked_times: TimeList
    booking: Array  # where each class is listed


def placements_of(options: Options, time: Array, room: Array) -> Placements:
    rooms = options.room[room]
    at = aligned(COLUMNS * len(time), np.int32).reshape(-1, COLUMNS)
    at[:, :ROOM] = np.transpose([column[time] for column in options.times[:ROOM]])
    at[:, ROOM], at[:, ZONE] = rooms, options.zone[rooms]
    size = options.no_room + 1
    first = block_starts(np.bincount(options.room[places_of(options.room_count)], minlength=size))
    classes = np.argsort(rooms, kind="stable")[: np.count_nonzero(rooms != options.no_room)]
    housed = rooms[classes]
    booking, booked = np.full(len(time), NONE), aligned(first[-1], np.int32, NONE)
    booking[classes] = first[housed] + np.arange(len(classes)) - np.searchsorted(housed, housed)
    booked[booking[classes]] = classes
    booked_times = scattered(options.times, time[classes], booking[classes], first[-1])
    count = np.bincount(housed, minlength=size)
    return Placements(time.copy(), room.copy(), at, first, count, booked, booked_times, booking)


@inline
def end_of_bookings(placed: Placements, room: int) -> int:
    return placed.first_booking[room] + placed.booking_count[room]


@inline
def clashing(placed: Placements, first: int, number: int, times: TimeList, time: int) -> int:
    """Which of 16 bookings would overlap the class at a time option. Its own does not count."""
    start, end, days, weeks = (
        times.start[time],
        times.end[time],
        times.days[time],
        times.weeks[time],
    )
    mask = overlapping(placed.booked_times, first, start, end, days, weeks)
    return mask & ~equal(placed.booked, first, number)


@inline
def _copy_time(target: TimeList, place: int, source: TimeList, time: int) -> None:
    target.start[place], target.end[place] = source.start[time], source.end[time]
    target.days[place], target.weeks[place] = source.days[time], source.weeks[time]


@inline
def place(options: Options, placed: Placements, number: int, time: int, room: int) -> None:
    """Give a class one of its time options and one of its room options."""
    old, new = placed.at[number, ROOM], options.room[room]
    if new != old:
        hole, last = placed.booking[number], end_of_bookings(placed, old) - 1
        _copy_time(placed.booked_times, hole, placed.booked_times, last)
        placed.booked[hole], placed.booking[placed.booked[last]] = placed.booked[last], hole
        placed.booked_times.days[last] = 0
        placed.booking_count[old] -= 1
        placed.booking[number] = end_of_bookings(placed, new)
        placed.booked[placed.booking[number]] = number
        placed.booking_count[new] += 1
    if new != options.no_room:
        _copy_time(placed.booked_times, placed.booking[number], options.times, time)
    put_time(placed.at, number, options.times, time)
    placed.at[number, ROOM], placed.at[number, ZONE] = new, options.zone[new]
    placed.time[number], placed.room[number] = time, room
